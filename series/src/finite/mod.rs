//! Finite fields, and factoring polynomials over them.

mod extension;
mod factor;
mod prime;
mod root;

pub use extension::FiniteField;
pub use prime::{PrimeField, Residue};
pub(crate) use root::nonsquare;

use crate::{Failure, Polynomial, Result, Ring};
use num_bigint::BigInt;

/// A monic irreducible factor, and how often it divides.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor<E> {
    /// The irreducible polynomial.
    pub polynomial: Polynomial<E>,
    /// Its exponent in the factorization.
    pub multiplicity: usize,
}

/// What [`PrimeField`] and [`FiniteField`] share. Every method is deterministic.
///
/// ```
/// use selchab_series::{Finite, Polynomials, PrimeField, Ring};
/// let field = PrimeField::new(&7.into());
/// let factors = field.factor(&Polynomials(field.clone()).from_small(&[0, 0, 1, 0, 1]));
/// assert_eq!((factors[0].polynomial.to_string(), factors[0].multiplicity), ("x".into(), 2));
/// assert_eq!(factors[1].polynomial.to_string(), "x^2 + 1");
/// assert_eq!(field.square_root(&field.small(2)), Ok(field.small(3)));
/// assert!(field.square_root(&field.small(-1)).is_err());
/// ```
pub trait Finite: Ring<Element: Ord> {
    /// The prime p.
    fn characteristic(&self) -> &BigInt;

    /// The degree over F_p.
    fn degree(&self) -> usize;

    /// The element whose coordinates over F_p are the lowest digits of `index` in base p. The
    /// indices from 0 to the order less one list the field.
    fn element(&self, index: &BigInt) -> Self::Element;

    /// Whether a is a square; zero is one.
    fn is_square(&self, a: &Self::Element) -> bool;

    /// The number of elements.
    fn order(&self) -> BigInt {
        num_traits::pow(self.characteristic().clone(), self.degree())
    }

    /// The monic irreducible factors, in increasing order of degree. A constant has none.
    fn factor(&self, a: &Polynomial<Self::Element>) -> Vec<Factor<Self::Element>> {
        factor::factor(self, a)
    }

    /// The distinct roots of a nonzero polynomial, in increasing order.
    fn roots(&self, a: &Polynomial<Self::Element>) -> Vec<Self::Element> {
        factor::roots(self, a)
    }

    /// The smaller square root of a.
    fn square_root(&self, a: &Self::Element) -> Result<Self::Element> {
        root::square_root(self, a).ok_or(Failure::DoesNotExist("the square root"))
    }
}
