//! The exact rings Z and Q.

use crate::{Failure, Polynomial, Result, Ring, Truth};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The ring Z.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integers;

/// The field Q.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rationals;

macro_rules! exact_arithmetic {
    ($element:ty, $apply:ident) => {
        type Element = $element;

        fn zero(&self) -> $element {
            <$element>::zero()
        }
        fn integer(&self, n: &BigInt) -> $element {
            n.clone().into()
        }
        fn add(&self, a: &$element, b: &$element) -> $element {
            $apply!(a + b)
        }
        fn sub(&self, a: &$element, b: &$element) -> $element {
            $apply!(a - b)
        }
        fn neg(&self, a: &$element) -> $element {
            -a
        }
        fn mul(&self, a: &$element, b: &$element) -> $element {
            $apply!(a * b)
        }
        fn is_zero(&self, a: &$element) -> Truth {
            a.is_zero().into()
        }
    };
}

macro_rules! plainly {
    ($operation:expr) => {
        $operation
    };
}

/// Between integers there is nothing to cancel, and the gcds would be most of the work.
macro_rules! on_fractions {
    ($a:ident $operator:tt $b:ident) => {
        match $a.is_integer() && $b.is_integer() {
            true => ($a.numer() $operator $b.numer()).into(),
            false => $a $operator $b,
        }
    };
}

impl Ring for Integers {
    exact_arithmetic!(BigInt, plainly);

    fn inverse(&self, a: &BigInt) -> Result<BigInt> {
        self.pivot_cost(a).map(|_| a.clone())
    }

    fn pivot_cost(&self, a: &BigInt) -> Result<i64> {
        match a.abs().is_one() {
            true => Ok(0),
            false => Err(Failure::DoesNotExist("the inverse in Z")),
        }
    }
}

impl Ring for Rationals {
    exact_arithmetic!(BigRational, on_fractions);

    fn inverse(&self, a: &BigRational) -> Result<BigRational> {
        self.pivot_cost(a).map(|_| a.recip())
    }
}

impl Polynomial<BigInt> {
    /// The polynomial with these coefficients, constant term first.
    pub fn from_integers(coefficients: &[i64]) -> Self {
        crate::Polynomials(Integers).from(coefficients.iter().map(|&c| c.into()).collect())
    }

    /// The same polynomial over Q.
    pub fn to_rational(&self) -> Polynomial<BigRational> {
        self.map(|c| c.clone().into())
    }
}

impl Polynomial<BigRational> {
    /// The least positive d such that d times this polynomial has integer coefficients.
    pub fn denominator(&self) -> BigInt {
        let denominators = self.coefficients().iter().map(|c| c.denom());
        // The remainder comes first because the binary gcd is slow on operands of unequal size.
        denominators.fold(BigInt::one(), |lcm, d| d / d.gcd(&(&lcm % d)) * lcm)
    }

    /// This polynomial times its [denominator](Self::denominator).
    pub fn numerator(&self) -> Polynomial<BigInt> {
        let denominator = self.denominator();
        self.map(|c| c.numer() * (&denominator / c.denom()))
    }
}
