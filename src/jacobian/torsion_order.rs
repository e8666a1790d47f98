//! Recognizes rational points of small finite order.

use super::{Jacobian, RationalDivisor};
use crate::IntegerPolynomial;
use num_rational::BigRational;
use num_traits::Zero;
use series::{Integers, Polynomials, PrimeField, Rationals};

/// So large that a point of infinite order hardly ever has a small order modulo it.
const PRIME: u32 = 2_147_483_647;

/// The order of a point, if it is at most 100 + 8g. It is guessed mod p and then proved over Q;
/// `None` proves nothing.
pub(crate) fn small_order(f: &IntegerPolynomial, point: &RationalDivisor) -> Option<u64> {
    let exact = Jacobian::rational(f);
    let mut reduction = Jacobian::new(PrimeField::new(&PRIME.into()), f);
    if let Some(branch) = &exact.branch {
        // ∞₊ must reduce to ∞₊.
        let root = reduction.polynomials.from_rational(&branch.root).ok()?;
        reduction = reduction.split(root.leading()?).ok()?;
    }
    let reduced = point.try_map(|p| reduction.polynomials.from_rational(p)).ok()?;
    let mut multiple = reduced.clone();
    for order in 1..=100 + 8 * reduction.genus() as u64 {
        if multiple.is_zero() {
            return exact.multiple(point, order).ok()?.is_zero().then_some(order);
        }
        multiple = reduction.add(&multiple, &reduced).ok()?;
    }
    None
}

/// [`small_order`] of [P − ∞] for the points P above x, rational or not. On the twist by f(x) they
/// become rational.
pub(crate) fn order_above(f: &IntegerPolynomial, x: &BigRational) -> Option<u64> {
    let value = Polynomials(Rationals).evaluate(&f.to_rational(), x);
    if value.is_zero() {
        return Some(2);
    }
    let twist = Polynomials(Integers).scale(f, &(value.numer() * value.denom()));
    small_order(&twist, &Jacobian::rational(&twist).point(x, &value.numer().clone().into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::ModelPoint;
    use crate::testing::polynomial;

    /// The cusps of X₁(13) generate a group of order 19, by Mazur and Tate.
    #[test]
    fn points_at_infinity_keep_their_signs() {
        for scale in [1, 2, 3] {
            let f = polynomial(&format!("{scale}^2*(x^6 + 2x^5 + x^4 + 2x^3 + 6x^2 + 4x + 1)"));
            let jacobian = Jacobian::rational(&f);
            let [zero, infinity] = [Some(BigRational::zero()), None]
                .map(|x| jacobian.divisor(&ModelPoint::above(&f, x).unwrap()));
            assert_eq!(small_order(&f, &jacobian.sub(&zero, &infinity).unwrap()), Some(19));
        }
    }
}
