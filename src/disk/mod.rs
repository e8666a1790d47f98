//! The disks of C(Q_p), and the regions of C(Q₂) on which ν and q are constant (Section 3).

mod certify;
mod chart;
mod cover;
mod halver;
mod integral;
mod plans;
mod regions;
mod sampling;
mod small_halves;
mod solubility;
mod zeros;

pub(crate) use crate::curve::{LineDisk, line};
pub(crate) use certify::DyadicPoints;
pub(crate) use certify::{Frame, GroupNumber, Path, Writable};
pub(crate) use chart::{Abscissa, Chart, Parametrization, is_conjugate};
pub(crate) use cover::{Center, Constraints, Patch, classes_of_points, cover, reads_units};
pub(crate) use halver::{Halver, Shifted};
pub(crate) use integral::{Integrand, integral_tail};
pub(crate) use regions::{Anchor, DiskGroup, Leaf, Region, Subdisk, Walk};
pub(crate) use sampling::sampled_regions;
pub(crate) use small_halves::SmallHalves;
pub(crate) use solubility::has_local_point;
pub(crate) use zeros::{Expansion, annihilator, isolate_zeros};

#[cfg(test)]
mod tests;
