//! Elliptic curves over a number field k: the Selmer group, the points, and the two ways to find
//! those that come from a rational point of C (Section 9). `docs/elliptic.md` has the arguments.

mod algebra;
mod attempts;
mod certify;
mod classical;
mod completions;
mod covering_search;
mod coverings;
mod curve;
mod factors;
mod family;
mod field;
mod given;
mod group;
mod lifts;
mod pairing;
mod places;
mod quartic;
mod rank;
mod records;
mod regions;
mod report;
mod search;
mod selmer;
mod sieve;

pub(crate) use classical::settling_prime;
pub(crate) use curve::EllipticPoint;
pub(crate) use factors::Candidate;
pub(crate) use family::{Family, Lifted, Twist};
pub(crate) use field::NumberField;
pub(crate) use given::GivenCurve;
pub(crate) use rank::find_rank_over_q;
pub(crate) use regions::{OriginBranch, Outcome, QuarticAtTwo};
pub use report::{EllipticRegion, EllipticSelmerReport};
pub(crate) use sieve::LatticeSieve;

#[cfg(test)]
use {curve::EllipticCurve, group::EllipticGroup, selmer::EllipticDescent};
#[cfg(test)]
mod tests;
