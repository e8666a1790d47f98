//! Series that stand for a function on the whole disk t ∈ Z₂.
//!
//! A [`DiskSeries`] is a ball in the Tate algebra Q₂⟨t⟩: a polynomial, plus an unknown series all of
//! whose coefficients are O(2ⁿ). So truncation is rigorous for every t at once. A series is a unit
//! exactly when its constant term strictly dominates. What fails with [`Failure::DiskTooLarge`] is
//! tried again on the two halves of the disk, with [`DiskSeries::restrict`].

mod extension;
mod kernel;
mod recurrence;

pub use extension::DiskExtension;

use crate::local::Table;
use crate::padic::arithmetic::Window;
use crate::padic::limbs::with_limbs;
use crate::{Failure, INFINITE_VALUATION, Padic, PadicAlgebra, Padics, Result, Ring, Truth};
use num_bigint::BigInt;
use std::fmt;

/// A ball in Q₂⟨t⟩. [`DiskRing`] does the arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiskSeries {
    /// The Gauss valuation, or the size of the error if there are no digits.
    valuation: i64,
    digits: u32,
    /// The coefficients divided by 2^valuation, not all even, each in as few words as fit.
    words: Vec<u64>,
}

impl DiskSeries {
    /// The ball of all series whose coefficients are O(2ⁿ).
    pub fn big_oh(n: i64) -> DiskSeries {
        DiskSeries { valuation: Padic::big_oh(n).valuation_bound(), digits: 0, words: Vec::new() }
    }

    /// The number of coefficients up to the last one that exceeds the error.
    #[inline]
    pub fn length(&self) -> usize {
        if self.digits <= 64 { self.words.len() } else { self.words.len() / self.stride() }
    }

    /// The coefficient of tⁿ.
    pub fn coefficient(&self, n: usize) -> Padic {
        with_limbs!(self.digits, N => Padic::from_limbs(self.valuation, self.digits, self.term::<N>(n)))
    }

    /// The least valuation of a coefficient, which bounds that of every value.
    pub fn valuation_bound(&self) -> i64 {
        self.valuation
    }

    /// The n such that every coefficient is known up to O(2ⁿ).
    pub fn absolute_precision(&self) -> i64 {
        self.valuation + i64::from(self.digits)
    }

    /// The series times 2ⁿ.
    pub fn shift(&self, n: i64) -> DiskSeries {
        match self.digits {
            0 => DiskSeries::big_oh(self.valuation + n),
            _ => DiskSeries { valuation: self.valuation + n, ..self.clone() },
        }
    }

    /// (a(t) − a(0))/t. The error bound carries over, since it holds for each coefficient.
    pub fn slope(&self) -> DiskSeries {
        with_limbs!(self.digits, N => {
            DiskSeries::from_terms(self.valuation, self.digits, self.terms::<N>().skip(1).collect())
        })
    }

    /// The [valuation bound](Self::valuation_bound) of the [slope](Self::slope).
    fn slope_valuation(&self) -> i64 {
        let zeros = match self.digits {
            ..=64 => self.words.iter().skip(1).fold(0, |any, word| any | word).trailing_zeros(),
            _ => return self.slope().valuation,
        };
        self.valuation + i64::from(zeros.min(self.digits))
    }

    /// The series on one half of the disk: a(2t), or a(1 + 2t) for the `odd` half.
    pub fn restrict(&self, odd: bool) -> DiskSeries {
        with_limbs!(self.digits, N => kernel::restrict::<N>(self, odd))
    }
}

/// Prints as a polynomial in t with 2-adic coefficients, as PARI/GP reads it.
impl fmt::Display for DiskSeries {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let q2 = Padics::new(&2.into(), self.digits);
        let term = |n| match (n, q2.format(&self.coefficient(n))) {
            (0, ball) => format!("({ball})"),
            (1, ball) => format!("({ball})*t"),
            (_, ball) => format!("({ball})*t^{n}"),
        };
        let known = |&n: &usize| n == 0 || self.coefficient(n).relative_precision() > 0;
        let terms: Vec<_> = (0..self.length().max(1)).filter(known).map(term).collect();
        out.write_str(&terms.join(" + "))
    }
}

/// The ring Q₂⟨t⟩ of series that converge on Z₂, computing with at most a given number of digits.
///
/// ```
/// use selchab_series::{DiskRing, Failure, Ring};
/// let ring = DiskRing::new(4);
/// let unit = ring.add(&ring.one(), &ring.parameter().shift(2));
/// let inverse = ring.inverse(&unit).unwrap();
/// assert_eq!(inverse.to_string(), "(1 + O(2^4)) + (-4 + O(2^4))*t");
/// // 1 + t has a zero in the disk, but none in its even half.
/// let vanishing = ring.add(&ring.one(), &ring.parameter());
/// assert_eq!(ring.inverse(&vanishing), Err(Failure::DiskTooLarge));
/// assert!(ring.inverse(&vanishing.restrict(false)).is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct DiskRing {
    scalars: Padics,
}

impl DiskRing {
    /// The ring with `precision` digits in the Gauss norm, from 1 to 1024.
    pub fn new(precision: u32) -> DiskRing {
        DiskRing { scalars: Padics::new(&2.into(), precision.min(kernel::MOST_DIGITS)) }
    }

    /// The same ring with another precision.
    pub fn with_precision(&self, precision: u32) -> DiskRing {
        DiskRing { scalars: self.scalars.with_precision(precision.min(kernel::MOST_DIGITS)) }
    }

    /// The most digits that a result can have.
    pub fn precision(&self) -> u32 {
        self.scalars.precision()
    }

    /// Q₂ at the same precision.
    pub fn scalars(&self) -> &Padics {
        &self.scalars
    }

    /// The series t.
    pub fn parameter(&self) -> DiskSeries {
        self.polynomial(&[self.scalars.zero(), self.scalars.one()])
    }

    /// Σ coefficientsₙ·tⁿ, with the largest of their errors.
    pub fn polynomial(&self, coefficients: &[Padic]) -> DiskSeries {
        let include = |w: Window, c: &Padic| w.include(c.valuation_bound(), c.relative_precision());
        let window = coefficients.iter().fold(Window::EMPTY, include);
        let digits = window.digits(self.precision());
        with_limbs!(digits, N => {
            let term = |c: &Padic| {
                let offset = window.offset(c.valuation_bound(), digits);
                c.limbs::<N>().shift_left(offset.unwrap_or(u32::MAX))
            };
            DiskSeries::from_terms(window.valuation, digits, coefficients.iter().map(term).collect())
        })
    }

    /// The value at a point of Z₂.
    pub fn specialize(&self, a: &DiskSeries, t: &Padic) -> Result<Padic> {
        self.scalars.residue(t)?;
        let step = |value, n| self.scalars.add(&self.scalars.mul(&value, t), &a.coefficient(n));
        Ok((0..a.length()).rev().fold(Padic::big_oh(a.absolute_precision()), step))
    }

    /// The integral of `a` from 0 to 2t. On the whole disk an integral need not converge, but here
    /// the coefficient of tⁿ gains 2ⁿ/n, which is even.
    pub fn integral_on_even_half(&self, a: &DiskSeries) -> Result<DiskSeries> {
        let mut coefficients = vec![Padic::big_oh(a.absolute_precision() + 1)];
        for n in 1..=a.length() {
            let term = a.coefficient(n - 1).shift(n as i64);
            coefficients.push(self.scalars.div(&term, &self.scalars.small(n as i64))?);
        }
        Ok(self.polynomial(&coefficients))
    }

    /// √(a(t)/a(0)), with the value 1 at t = 0. It converges when a(t)/a(0) lies in 1 + 8·Z₂⟨t⟩,
    /// and has one digit less than that ratio.
    pub fn relative_square_root(&self, a: &DiskSeries) -> Result<DiskSeries> {
        self.pivot_cost(a)?;
        let ratio = self.mul(a, &self.scalar(&self.scalars.inverse(&a.coefficient(0))?));
        match ratio.slope() {
            slope if slope.valuation_bound() >= 3 => {
                Ok(recurrence::square_root(&Table::TRIVIAL, &[ratio], self.precision())?.remove(0))
            }
            slope if slope.absolute_precision() >= 3 => Err(Failure::DiskTooLarge),
            _ => Err(Failure::Precision),
        }
    }

    fn dot_on(
        &self,
        window: Window,
        are_short: bool,
        pairs: &mut dyn Iterator<Item = (&DiskSeries, &DiskSeries)>,
    ) -> DiskSeries {
        match window.digits(self.precision()) {
            0 => DiskSeries::big_oh(window.bound()),
            digits if are_short => kernel::dot_on_words(pairs, window, digits),
            digits => with_limbs!(digits, N => kernel::dot::<N>(pairs, window, digits)),
        }
    }

    fn add_or_subtract(&self, a: &DiskSeries, b: &DiskSeries, subtract: bool) -> DiskSeries {
        let window = Window::EMPTY.include(a.valuation, a.digits).include(b.valuation, b.digits);
        match window.digits(self.precision()) {
            0 => DiskSeries::big_oh(window.bound()),
            digits if a.digits.max(b.digits) <= 64 => {
                kernel::add_on_words(a, b, subtract, window, digits)
            }
            digits => with_limbs!(digits, N => kernel::add::<N>(a, b, subtract, window, digits)),
        }
    }
}

impl Ring for DiskRing {
    type Element = DiskSeries;

    fn zero(&self) -> DiskSeries {
        DiskSeries::big_oh(INFINITE_VALUATION)
    }

    fn small(&self, n: i64) -> DiskSeries {
        self.scalar(&self.scalars.small(n))
    }

    fn integer(&self, n: &BigInt) -> DiskSeries {
        self.scalar(&self.scalars.integer(n))
    }

    /// The larger of the two errors.
    fn add(&self, a: &DiskSeries, b: &DiskSeries) -> DiskSeries {
        self.add_or_subtract(a, b, false)
    }

    fn sub(&self, a: &DiskSeries, b: &DiskSeries) -> DiskSeries {
        self.add_or_subtract(a, b, true)
    }

    fn neg(&self, a: &DiskSeries) -> DiskSeries {
        self.sub(&self.zero(), a)
    }

    /// The smaller of the two numbers of digits, since the Gauss norm is multiplicative.
    fn mul(&self, a: &DiskSeries, b: &DiskSeries) -> DiskSeries {
        self.dot([(a, b)].into_iter())
    }

    /// As many digits as `a` has.
    fn inverse(&self, a: &DiskSeries) -> Result<DiskSeries> {
        self.pivot_cost(a)?;
        let scale = self.scalar(&self.scalars.inverse(&a.coefficient(0))?);
        if a.length() == 1 {
            return Ok(scale);
        }
        let inverse =
            recurrence::inverse(&Table::TRIVIAL, &[self.mul(a, &scale)], self.precision())?;
        Ok(self.mul(&inverse[0], &scale))
    }

    /// Whether `a` is the zero series. A nonzero series may still vanish at some t.
    fn is_zero(&self, a: &DiskSeries) -> Truth {
        match a.digits {
            0 => self.scalars.is_zero(&Padic::big_oh(a.valuation)),
            _ => Truth::No,
        }
    }

    fn pivot_cost(&self, a: &DiskSeries) -> Result<i64> {
        match a.digits {
            0 => self.scalars.pivot_cost(&Padic::big_oh(a.valuation)),
            _ if a.terms::<1>().skip(1).any(|term| term.0[0] & 1 == 1) => {
                Err(Failure::DiskTooLarge)
            }
            _ => Ok(a.valuation),
        }
    }

    fn dot<'a>(
        &self,
        mut pairs: impl Iterator<Item = (&'a DiskSeries, &'a DiskSeries)> + Clone,
    ) -> DiskSeries {
        let window = pairs.clone().fold(Window::EMPTY, |window, (a, b)| {
            window.include(a.valuation + b.valuation, a.digits.min(b.digits))
        });
        let is_short = |a: &DiskSeries| a.digits <= 64 && a.words.len() <= kernel::SHORT;
        let are_short = pairs.clone().all(|(a, b)| is_short(a) && is_short(b));
        self.dot_on(window, are_short, &mut pairs)
    }
}

impl PadicAlgebra for DiskRing {
    fn scalar(&self, a: &Padic) -> DiskSeries {
        match a.relative_precision().min(self.precision()) {
            digits @ 1..=64 => {
                DiskSeries::from_words(a.valuation_bound(), digits, vec![a.unit_word()])
            }
            _ => self.polynomial(std::slice::from_ref(a)),
        }
    }
}
