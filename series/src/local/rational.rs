//! Squares in Q_p itself.

use crate::{Failure, Finite, Padic, Padics, PrimeField, Result, Ring, Truth, fp::Vector};

impl Padics {
    /// The dimension of Q_p^×/squares over F₂.
    pub fn square_class_dimension(&self) -> usize {
        if self.is_dyadic() { 3 } else { 2 }
    }

    /// The class of a modulo squares: in the basis 2, 3, 5 for p = 2, and otherwise in the basis of
    /// p and a unit that is no square. [`LocalField::trivial`](crate::LocalField::trivial) agrees.
    pub fn square_class(&self, a: &Padic) -> Result<Vector> {
        let odd = a.valuation()? % 2 != 0;
        if !self.is_dyadic() {
            let field = PrimeField::new(self.prime());
            let residue = field.integer(&a.unit_part().into());
            return Ok(Vector::from_bits([odd, !field.is_square(&residue)]));
        }
        match a.relative_precision() {
            3.. => Ok(Vector::from_bits([odd, a.unit_word() & 2 != 0, a.unit_word() & 4 != 0])),
            _ => Err(Failure::Precision),
        }
    }

    /// Whether a is a square; the exact zero is one.
    ///
    /// ```
    /// use selchab_series::{Padics, Ring, Truth};
    /// let q2 = Padics::new(&2.into(), 10);
    /// assert_eq!(q2.is_square(&q2.small(-7)), Truth::Yes);
    /// assert_eq!(q2.is_square(&q2.with_error(&q2.small(1), 2)), Truth::Unknown);
    /// assert_eq!(q2.is_square(&q2.with_error(&q2.small(3), 2)), Truth::No);
    /// ```
    pub fn is_square(&self, a: &Padic) -> Truth {
        match (self.square_class(a), a.valuation()) {
            (Ok(class), _) => class.is_zero().into(),
            (_, Ok(valuation)) if valuation % 2 != 0 || a.unit_word() & 2 != 0 => Truth::No,
            _ if a.is_exact_zero() => Truth::Yes,
            _ => Truth::Unknown,
        }
    }

    /// A square root, with as many digits as a has, or one fewer for p = 2. Its unit part is 1 mod 4
    /// for p = 2, and otherwise has a residue below p/2.
    ///
    /// ```
    /// use selchab_series::{Padics, Ring};
    /// let q2 = Padics::new(&2.into(), 10);
    /// assert_eq!(q2.format(&q2.square_root(&q2.small(17)).unwrap()), "233 + O(2^9)");
    /// assert!(q2.square_root(&q2.small(3)).is_err());
    /// ```
    pub fn square_root(&self, a: &Padic) -> Result<Padic> {
        if a.is_exact_zero() {
            return Ok(self.zero());
        }
        if !self.is_square(a).known()? {
            return Err(Failure::DoesNotExist("the square root"));
        }
        let (valuation, loss) = (a.valuation()?, i64::from(self.is_dyadic()));
        let (unit, digits) = (a.shift(-valuation), a.relative_precision().min(self.precision()));
        let ring = self.with_precision(digits + loss as u32);
        let (mut reciprocal, mut known) = (ring.one(), 2);
        if !self.is_dyadic() {
            let field = PrimeField::new(self.prime());
            let residue = field.square_root(&field.integer(&unit.unit_part().into()))?;
            (reciprocal, known) = (ring.integer(&field.inverse(&residue)?.lift()), 1);
        }
        let (wanted, half) = (i64::from(digits) - loss, ring.inverse(&ring.small(2))?);
        // Newton's method for the reciprocal of the root needs no division.
        let (unit, three) = (ring.midpoint(&unit), ring.small(3));
        while known < wanted {
            let step = ring.sub(&three, &ring.mul(&unit, &ring.square(&reciprocal)));
            reciprocal = ring.midpoint(&ring.mul(&ring.mul(&reciprocal, &step), &half));
            known = 2 * known - loss;
        }
        Ok(self.with_error(&ring.mul(&unit, &reciprocal), wanted).shift(valuation / 2))
    }
}
