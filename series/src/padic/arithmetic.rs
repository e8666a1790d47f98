//! The ring operations on balls. Each one states the precision of its result.

use super::limbs::with_limbs;
use super::{INFINITE_VALUATION, Limbs, Padic, Padics, Residue, Unit};
use crate::{Failure, Result, Ring, Truth};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The digits on which a sum is known: from its terms' least valuation up to their largest error.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub valuation: i64,
    pub error: i64,
}

impl Window {
    pub const EMPTY: Window = Window { valuation: INFINITE_VALUATION, error: INFINITE_VALUATION };

    /// Takes in a term with this valuation and this many digits.
    #[inline(always)]
    pub fn include(self, valuation: i64, digits: u32) -> Window {
        let error = self.error.min(valuation + i64::from(digits));
        Window { valuation: self.valuation.min(valuation), error }
    }

    /// The number of digits to compute.
    #[inline(always)]
    pub fn digits(self, cap: u32) -> u32 {
        (self.error - self.valuation).min(cap.into()) as u32
    }

    /// Where a term with this valuation enters, unless it vanishes in the first `digits` digits.
    #[inline(always)]
    pub fn offset(self, valuation: i64, digits: u32) -> Option<u32> {
        let offset = valuation - self.valuation;
        (offset < digits.into()).then_some(offset as u32)
    }

    /// The n for which a sum without digits is O(pⁿ).
    #[inline(always)]
    pub fn bound(self) -> i64 {
        if self.error > INFINITE_VALUATION / 2 { INFINITE_VALUATION } else { self.error }
    }
}

#[inline(always)]
fn dot_on_limbs<'a, const N: usize>(
    pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>,
    window: Window,
    digits: u32,
) -> Padic {
    let mut sum = Limbs::<N>::ZERO;
    for (a, b) in pairs {
        if let Some(offset) = window.offset(a.valuation + b.valuation, digits) {
            sum = sum.add_product(&a.limbs().shift_left(offset), &b.limbs());
        }
    }
    Padic::from_limbs(window.valuation, digits, sum)
}

#[inline(always)]
fn add_on_limbs<const N: usize>(
    [a, b]: [&Padic; 2],
    subtract: bool,
    window: Window,
    digits: u32,
) -> Padic {
    let term = |c: &Padic| match window.offset(c.valuation, digits) {
        Some(offset) => c.limbs::<N>().shift_left(offset),
        None => Limbs::ZERO,
    };
    let sum = term(a).add(if subtract { term(b).neg() } else { term(b) });
    Padic::from_limbs(window.valuation, digits, sum)
}

impl Padics {
    #[inline(always)]
    fn add_or_subtract(&self, a: &Padic, b: &Padic, subtract: bool) -> Padic {
        let window = Window::EMPTY.include(a.valuation, a.digits).include(b.valuation, b.digits);
        match window.digits(self.precision) {
            0 => Padic::big_oh(window.bound()),
            digits @ ..=64 if self.is_two => add_on_limbs::<1>([a, b], subtract, window, digits),
            digits @ ..=256 if self.is_two => add_on_limbs::<4>([a, b], subtract, window, digits),
            digits if subtract => self.add_residues([a, &self.neg(b)], window, digits),
            digits => self.add_residues([a, b], window, digits),
        }
    }

    fn add_residues(&self, summands: [&Padic; 2], window: Window, digits: u32) -> Padic {
        let [a, b] = summands.map(|c| {
            let offset = window.offset(c.valuation, digits);
            offset.map(|n| self.prime.moduli.shift(c.residue().into_owned(), n)).unwrap_or_default()
        });
        self.normalize(window.valuation, digits, a.add(b))
    }
}

impl Ring for Padics {
    type Element = Padic;

    #[inline]
    fn zero(&self) -> Padic {
        Padic::big_oh(INFINITE_VALUATION)
    }

    fn small(&self, n: i64) -> Padic {
        if n == 0 || !self.fits_limbs(self.precision) {
            return self.integer(&n.into());
        }
        let unit = Limbs::<4>::small(n.unsigned_abs() >> n.trailing_zeros());
        let unit = if n < 0 { unit.neg() } else { unit };
        Padic::from_limbs(n.trailing_zeros().into(), self.precision, unit)
    }

    /// All digits that the ring allows; zero is exact.
    fn integer(&self, n: &BigInt) -> Padic {
        if n.is_zero() {
            return self.zero();
        }
        let mut unit = Residue::from_biguint(n.magnitude());
        let valuation = self.prime.moduli.remove_prime(&mut unit);
        let size = self.normalize(valuation.into(), self.precision, unit);
        if n.is_negative() { self.neg(&size) } else { size }
    }

    /// The larger of the two errors.
    fn add(&self, a: &Padic, b: &Padic) -> Padic {
        self.add_or_subtract(a, b, false)
    }

    fn sub(&self, a: &Padic, b: &Padic) -> Padic {
        self.add_or_subtract(a, b, true)
    }

    #[inline]
    fn neg(&self, a: &Padic) -> Padic {
        let unit = match &a.unit {
            Unit::Fixed(limbs) => Unit::Fixed(limbs.neg().truncate(a.digits)),
            Unit::Large(residue) => Unit::Large(self.prime.moduli.neg(residue.clone(), a.digits)),
        };
        Padic { unit, ..*a }
    }

    /// The smaller of the two numbers of digits.
    fn mul(&self, a: &Padic, b: &Padic) -> Padic {
        let (valuation, digits) = (a.valuation + b.valuation, a.digits.min(b.digits));
        match digits.min(self.precision) {
            0 => Padic::big_oh(valuation),
            digits @ ..=64 if self.is_two => {
                Padic::from_limbs(valuation, digits, a.limbs::<1>().mul(&b.limbs()))
            }
            digits if self.fits_limbs(digits) => {
                let unit = Unit::Fixed(a.limbs::<4>().mul(&b.limbs()).truncate(digits));
                Padic { valuation, digits, unit }
            }
            digits => self.normalize(valuation, digits, a.residue().mul(&b.residue())),
        }
    }

    /// As many digits as `a` has.
    fn inverse(&self, a: &Padic) -> Result<Padic> {
        self.pivot_cost(a)?;
        let digits = a.digits.min(self.precision);
        if self.fits_limbs(digits) {
            let ball = with_limbs!(@ digits, N, {
                Padic::from_limbs(-a.valuation, digits, a.limbs::<N>().inverse())
            }, 1 2 4);
            return Ok(ball);
        }
        let inverse = self.prime.moduli.inverse(&a.residue(), digits);
        let inverse = inverse.ok_or(Failure::DoesNotExist("Q_p for a composite p"))?;
        Ok(self.normalize(-a.valuation, digits, inverse))
    }

    #[inline]
    fn is_zero(&self, a: &Padic) -> Truth {
        match a.digits {
            0 if a.is_exact_zero() => Truth::Yes,
            0 => Truth::Unknown,
            _ => Truth::No,
        }
    }

    #[inline]
    fn pivot_cost(&self, a: &Padic) -> Result<i64> {
        match a.is_exact_zero() {
            true => Err(Failure::DoesNotExist("the inverse of zero")),
            false => a.valuation(),
        }
    }

    /// The largest error of a product.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Padic, &'a Padic)> + Clone) -> Padic {
        let window = pairs.clone().fold(Window::EMPTY, |window, (a, b)| {
            window.include(a.valuation + b.valuation, a.digits.min(b.digits))
        });
        match window.digits(self.precision) {
            0 => Padic::big_oh(window.bound()),
            digits @ ..=64 if self.is_two => dot_on_limbs::<1>(pairs, window, digits),
            digits @ ..=128 if self.is_two => dot_on_limbs::<2>(pairs, window, digits),
            digits @ ..=256 if self.is_two => dot_on_limbs::<4>(pairs, window, digits),
            digits => {
                let terms = pairs.filter_map(|(a, b)| {
                    let offset = window.offset(a.valuation + b.valuation, digits)?;
                    Some(self.prime.moduli.shift(a.residue().mul(&b.residue()), offset))
                });
                let sum = terms.fold(Residue::default(), Residue::add);
                self.normalize(window.valuation, digits, sum)
            }
        }
    }
}
