//! Disk series with coefficients in a finite extension K of Q₂, and their square classes.

use super::{DiskRing, DiskSeries, recurrence};
use crate::fp::Vector;
use crate::{Failure, LocalField, Padic, PadicAlgebra, Result, Ring, Truth};
use num_bigint::BigInt;

/// The ring K⟨t⟩. An element is its list of coordinates in the integral basis of K.
///
/// ```
/// use selchab_series::{DiskExtension, DiskRing, Failure, LocalAlgebra, Polynomial, Ring};
/// let disk = DiskRing::new(20);
/// let cubic = Polynomial::from_integers(&[-2, 0, 0, 1]).to_rational();
/// let algebra = LocalAlgebra::new(disk.scalars(), &cubic).unwrap();
/// let ring = DiskExtension::new(&algebra.components()[0].field, &disk).unwrap();
/// let near_one = |k| ring.add(&ring.one(), &ring.embed(&disk.parameter().shift(k)));
/// assert_eq!(ring.square_class(&near_one(2)), Err(Failure::DiskTooLarge));
/// assert!(ring.square_class(&near_one(3)).unwrap().is_zero());
/// ```
#[derive(Clone, Debug)]
pub struct DiskExtension {
    field: LocalField,
    disk: DiskRing,
}

type Element = Vec<DiskSeries>;

impl DiskExtension {
    /// K⟨t⟩ at the precision of `disk`. The field must lie over Q₂.
    pub fn new(field: &LocalField, disk: &DiskRing) -> Result<Self> {
        match field.base().is_dyadic() {
            true => Ok(DiskExtension { field: field.clone(), disk: disk.clone() }),
            false => Err(Failure::DoesNotExist("a disk series over an odd prime")),
        }
    }

    /// The image of a series over Q₂.
    pub fn embed(&self, a: &DiskSeries) -> Element {
        let mut coordinates = self.zero();
        coordinates[0] = a.clone();
        coordinates
    }

    /// The image of an element of K.
    pub fn constant(&self, a: &[Padic]) -> Element {
        a.iter().map(|coordinate| self.disk.scalar(coordinate)).collect()
    }

    /// a(0).
    pub fn constant_term(&self, a: &[DiskSeries]) -> Vec<Padic> {
        a.iter().map(|coordinate| coordinate.coefficient(0)).collect()
    }

    /// Succeeds if a(t)/a(0) lies in 1 + π^`level`·O⟨t⟩, and returns the valuation of a(0).
    pub fn require_steady(&self, a: &[DiskSeries], level: i64) -> Result<i64> {
        let constant = self.constant_term(a);
        let size = self.field.valuation(&constant);
        let bound = size.unwrap_or_else(|_| self.field.valuation_bound(&constant));
        if self.least(a, DiskSeries::slope_valuation) >= bound + level {
            size
        } else if self.least(a, DiskSeries::absolute_precision) >= bound + level {
            Err(Failure::DiskTooLarge)
        } else {
            Err(Failure::Precision)
        }
    }

    /// The square class of a(t), if it is constant because a(t)/a(0) lies in 1 + 4π·O⟨t⟩.
    pub fn square_class(&self, a: &[DiskSeries]) -> Result<Vector> {
        self.require_steady(a, 2 * self.e() + 1)?;
        self.field.square_class(&self.constant_term(a))
    }

    /// √(a(t)/a(0)), with the value 1 at t = 0, under the condition of [`Self::square_class`]. If
    /// a(t)/a(0) − 1 has the size of 4·2^ε, the root has about 1/ε terms for each digit.
    pub fn relative_square_root(&self, a: &[DiskSeries]) -> Result<Element> {
        self.require_steady(a, 2 * self.e() + 1)?;
        if let [a] = a {
            return Ok(vec![self.disk.relative_square_root(a)?]);
        }
        let scale = self.constant(&self.field.inverse(&self.constant_term(a))?);
        let ratio = self.field.multiply_over(&self.disk, a, &scale);
        recurrence::square_root(self.field.table(), &ratio, self.disk.precision())
    }

    /// The valuation of 2, in units of π.
    fn e(&self) -> i64 {
        self.field.ramification_index() as i64
    }

    /// The least of `valuation` over the coordinates, in units of π.
    fn least(&self, a: &[DiskSeries], valuation: impl Fn(&DiskSeries) -> i64) -> i64 {
        let rows = (0..).zip(a.chunks(self.field.residue_degree()));
        let sizes = rows.flat_map(|(i, row)| row.iter().map(move |c| (i, c)));
        sizes.map(|(i, c)| self.e() * valuation(c) + i).min().unwrap_or(0)
    }
}

impl Ring for DiskExtension {
    type Element = Element;

    fn zero(&self) -> Element {
        vec![self.disk.zero(); self.field.degree()]
    }

    fn integer(&self, n: &BigInt) -> Element {
        self.embed(&self.disk.integer(n))
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(a, b)| self.disk.add(a, b)).collect()
    }

    fn neg(&self, a: &Element) -> Element {
        a.iter().map(|a| self.disk.neg(a)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.field.multiply_over(&self.disk, a, b)
    }

    /// As many digits as a(t)/a(0) has.
    fn inverse(&self, a: &Element) -> Result<Element> {
        self.pivot_cost(a)?;
        let scale = self.constant(&self.field.inverse(&self.constant_term(a))?);
        let inverse =
            recurrence::inverse(self.field.table(), &self.mul(a, &scale), self.disk.precision())?;
        Ok(self.mul(&inverse, &scale))
    }

    fn is_zero(&self, a: &Element) -> Truth {
        Truth::all(a.iter().map(|coordinate| self.disk.is_zero(coordinate)))
    }

    fn pivot_cost(&self, a: &Element) -> Result<i64> {
        match self.is_zero(a) {
            Truth::Yes => Err(Failure::DoesNotExist("the inverse of zero")),
            _ => self.require_steady(a, 1),
        }
    }
}

impl PadicAlgebra for DiskExtension {
    fn scalar(&self, a: &Padic) -> Element {
        self.embed(&self.disk.scalar(a))
    }
}
