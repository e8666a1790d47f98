//! Square roots in a finite field, by the method of Tonelli and Shanks.

use super::Finite;
use super::factor::power;
use num_bigint::BigInt;
use num_traits::Zero;

/// The smaller root of a, if it is a square.
pub(super) fn square_root<F: Finite>(field: &F, a: &F::Element) -> Option<F::Element> {
    let (one, units) = (field.one(), field.order() - 1u8);
    let raise = |a: &F::Element, n: &BigInt| match n.is_zero() {
        true => one.clone(),
        false => power(a, n, |a, b| field.mul(a, b)),
    };
    if *a == field.zero() {
        return Some(a.clone());
    }
    let mut twos = units.trailing_zeros()?;
    let odd = units >> twos;
    // Throughout, root² = a·excess, and the order of the excess is a power of 2.
    let partial = raise(a, &(&odd >> 1));
    let mut root = field.mul(a, &partial);
    let (mut excess, mut generator) = (field.mul(&root, &partial), None);
    while excess != one {
        let squares = std::iter::successors(Some(excess.clone()), |c| Some(field.square(c)));
        let order = squares.take(twos as usize).position(|c| c == one)? as u64;
        let of_full_order = generator.unwrap_or_else(|| raise(&nonsquare(field), &odd));
        let step = (order + 1..twos).fold(of_full_order, |c, _| field.square(&c));
        let square = field.square(&step);
        (root, excess) = (field.mul(&root, &step), field.mul(&excess, &square));
        (generator, twos) = (Some(square), order);
    }
    Some(field.neg(&root).min(root))
}

/// An element that is no square, in odd characteristic.
pub(crate) fn nonsquare<F: Finite>(field: &F) -> F::Element {
    // All of F_p is square when the degree is even, so the search starts beyond it.
    let mut number = if field.degree() > 1 { field.characteristic().clone() } else { 2.into() };
    while field.is_square(&field.element(&number)) {
        number += 1;
    }
    field.element(&number)
}
