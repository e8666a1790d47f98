//! The ring interface, three-valued tests, and the ways in which an operation fails.

use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt::Debug;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The value does not exist, such as 1/0 or √3 in Q₂. More precision will not help.
    #[error("{0} does not exist")]
    DoesNotExist(&'static str),
    /// The inputs have too few digits to decide.
    #[error("not enough precision")]
    Precision,
    /// A disk series varies too much for one answer to hold on the whole disk. Split the disk.
    #[error("the disk is too large")]
    DiskTooLarge,
    /// The caller [asked](crate::interrupt) to stop. Nothing is known about the value.
    #[error("the computation was interrupted")]
    Interrupted,
}

/// The result of an operation that may fail.
pub type Result<T> = std::result::Result<T, Failure>;

/// The answer to a test on inexact values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// It holds for every value in the ball.
    Yes,
    /// It fails for every value in the ball.
    No,
    /// The digits do not decide it.
    Unknown,
}

impl Truth {
    /// The answer as a `bool`, or [`Failure::Precision`] if it is unknown.
    pub fn known(self) -> Result<bool> {
        match self {
            Truth::Yes => Ok(true),
            Truth::No => Ok(false),
            Truth::Unknown => Err(Failure::Precision),
        }
    }

    /// Whether every one of `tests` holds.
    pub fn all(tests: impl IntoIterator<Item = Truth>) -> Truth {
        let mut answer = Truth::Yes;
        for test in tests {
            match test {
                Truth::No => return Truth::No,
                Truth::Unknown => answer = Truth::Unknown,
                Truth::Yes => {}
            }
        }
        answer
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Truth::Yes } else { Truth::No }
    }
}

/// A commutative ring with 1, exact or not. Cloning a ring is cheap.
pub trait Ring: Clone + Debug {
    /// An element, or a ball of elements.
    type Element: Clone + Debug;

    /// The exact zero.
    fn zero(&self) -> Self::Element;
    /// The image of an integer.
    fn integer(&self, n: &BigInt) -> Self::Element;
    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element;
    /// a · b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// 1/a.
    fn inverse(&self, a: &Self::Element) -> Result<Self::Element>;
    /// Whether a = 0. Only an exact zero gives [`Truth::Yes`].
    fn is_zero(&self, a: &Self::Element) -> Truth;

    /// What dividing by `a` costs in precision, lower being better, or why `a` is no pivot. It
    /// succeeds exactly when [`Ring::inverse`] does, and is much cheaper.
    fn pivot_cost(&self, a: &Self::Element) -> Result<i64> {
        match self.is_zero(a).known()? {
            true => Err(Failure::DoesNotExist("the inverse of zero")),
            false => Ok(0),
        }
    }

    /// The element 1.
    fn one(&self) -> Self::Element {
        self.small(1)
    }

    /// The image of a machine integer.
    fn small(&self, n: i64) -> Self::Element {
        self.integer(&n.into())
    }

    /// The image of a rational number, if its denominator is invertible.
    fn rational(&self, q: &BigRational) -> Result<Self::Element> {
        let numerator = self.integer(q.numer());
        if q.is_integer() {
            return Ok(numerator);
        }
        self.div(&numerator, &self.integer(q.denom()))
    }

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// a/b.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        Ok(self.mul(a, &self.inverse(b)?))
    }

    /// a².
    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }

    /// aⁿ.
    fn pow(&self, a: &Self::Element, n: u64) -> Self::Element {
        if n == 0 {
            return self.one();
        }
        let mut power = a.clone();
        for bit in (0..n.ilog2()).rev() {
            power = self.square(&power);
            if n >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// Σ aᵢbᵢ. Rings override it to round once instead of once per term.
    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)> + Clone,
    ) -> Self::Element
    where
        Self::Element: 'a,
    {
        pairs.fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Whether a = b.
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> Truth {
        self.is_zero(&self.sub(a, b))
    }
}

/// a − Σ b·c, at no cost if the sum is empty, as the first one of a triangular system is.
pub(crate) fn less_dot<'a, R: Ring<Element: 'a>>(
    ring: &R,
    a: &R::Element,
    pairs: impl ExactSizeIterator<Item = (&'a R::Element, &'a R::Element)> + Clone,
) -> R::Element {
    if pairs.len() == 0 { a.clone() } else { ring.sub(a, &ring.dot(pairs)) }
}
