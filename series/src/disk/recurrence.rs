//! Inverses and square roots of disk series, by the recurrences for their coefficients.
//!
//! These are exact modulo 2^digits, over the integers O of any extension of Q₂. A series is given by
//! its coordinates in the integral basis, and its constant term is 1.

use super::DiskSeries;
use crate::local::Table;
use crate::padic::limbs::{Limbs, with_limbs};
use crate::{Failure, Result};
use std::ops::Range;

/// In smaller fields, a coefficient takes less time than a look at the clock is worth.
const LARGE_DEGREE: usize = 8;

/// The first coefficients of a series over O/2^digits.
struct Terms<'a, const N: usize> {
    table: &'a Table,
    degree: usize,
    digits: u32,
    coordinates: Vec<Limbs<N>>,
    /// How often 2 divides each coefficient.
    twos: Vec<u32>,
    /// The number of coefficients up to the last that is not 0.
    length: usize,
}

impl<'a, const N: usize> Terms<'a, N> {
    fn new(table: &'a Table, digits: u32) -> Self {
        let degree = table.degree();
        let (coordinates, twos) = (Vec::with_capacity(48 * degree), Vec::with_capacity(48));
        Terms { table, degree, digits, coordinates, twos, length: 0 }
    }

    fn of(table: &'a Table, series: &[DiskSeries], digits: u32) -> Self {
        let mut terms = Self::new(table, digits);
        for n in 0..series.iter().map(DiskSeries::length).max().unwrap_or(0) {
            let shift = |c: &DiskSeries| u32::try_from(c.valuation).unwrap_or(u32::MAX);
            terms.push(series.iter().map(|c| c.term::<N>(n).shift_left(shift(c))));
        }
        terms
    }

    #[inline(always)]
    fn push(&mut self, coordinates: impl Iterator<Item = Limbs<N>>) {
        let mut twos = self.digits;
        for coordinate in coordinates.map(|c| c.truncate(self.digits)) {
            twos = twos.min(coordinate.trailing_zeros());
            self.coordinates.push(coordinate);
        }
        self.twos.push(twos);
        if twos < self.digits {
            self.length = self.twos.len();
        }
    }

    #[inline(always)]
    fn get(&self, n: usize) -> &[Limbs<N>] {
        &self.coordinates[n * self.degree..][..self.degree]
    }

    /// Leaves Σ aᵢ·bₙ₋ᵢ, for i in this range, in `sum`.
    #[inline(always)]
    fn convolve(&self, other: &Self, n: usize, range: Range<usize>, sum: &mut Vec<Limbs<N>>) {
        let range = range.start.max((n + 1).saturating_sub(other.length))..range.end;
        if self.degree == 1 {
            // Here a product costs less than the test whether it vanishes.
            let pairs = range.map(|i| (&self.coordinates[i], &other.coordinates[n - i]));
            sum.clear();
            return sum.push(pairs.fold(Limbs::ZERO, |sum, (a, b)| sum.add_product(a, b)));
        }
        let counts = |&i: &usize| self.twos[i] + other.twos[n - i] < self.digits;
        self.table.dot(range.filter(counts).map(|i| (self.get(i), other.get(n - i))), sum);
    }

    /// The number of the next coefficient.
    fn next(&self) -> Result<usize> {
        if self.degree >= LARGE_DEGREE {
            crate::interrupt::check()?;
        }
        Ok(self.twos.len())
    }

    fn series(&self, digits: u32) -> Vec<DiskSeries> {
        let terms = |j| (0..self.length).map(|n| self.get(n)[j]).collect();
        (0..self.degree).map(|j| DiskSeries::from_terms(0, digits, terms(j))).collect()
    }
}

/// The n for which all of u is known mod 2ⁿ, if that is at least `least`.
fn known_digits(u: &[DiskSeries], least: u32, most: u32) -> Result<u32> {
    let digits = u.iter().map(DiskSeries::absolute_precision).fold(most.into(), i64::min);
    u32::try_from(digits).ok().filter(|&digits| digits >= least).ok_or(Failure::Precision)
}

/// 1/u with the digits of u, but at most `most`. The caller knows that u lies in 1 + πt·O⟨t⟩.
pub(super) fn inverse(table: &Table, u: &[DiskSeries], most: u32) -> Result<Vec<DiskSeries>> {
    let digits = known_digits(u, 1, most)?;
    with_limbs!(digits, N => {
        let (u, mut sum) = (Terms::<N>::of(table, u, digits), Vec::new());
        let mut inverse = Terms::new(table, digits);
        inverse.push(u.get(0).iter().copied());
        // The coefficients tend to 0, and stay there after a run of zeros as long as u.
        while let n = inverse.next()? && n + 1 < inverse.length + u.length {
            u.convolve(&inverse, n, 1..u.length.min(n + 1), &mut sum);
            inverse.push(sum.iter().map(|c| c.neg()));
        }
        Ok(inverse.series(digits))
    })
}

/// The root in 1 + 2πt·O⟨t⟩ of a u that the caller knows to lie in 1 + 4πt·O⟨t⟩. The polynomial s
/// that it finds has s² = u + O(2ⁿ) with n ≥ 3, so the root is s + O(2ⁿ⁻¹).
pub(super) fn square_root(table: &Table, u: &[DiskSeries], most: u32) -> Result<Vec<DiskSeries>> {
    let digits = known_digits(u, 3, most)?;
    with_limbs!(digits, N => {
        let (u, mut root) = (Terms::<N>::of(table, u, digits), Terms::new(table, digits));
        let (mut mixed, mut square) = (Vec::new(), Vec::new());
        root.push(u.get(0).iter().copied());
        while let n = root.next()? && n < u.length.max(2 * root.length - 1) {
            root.convolve(&root, n, 1..n.div_ceil(2), &mut mixed);
            root.convolve(&root, n, n.div_ceil(2)..n / 2 + 1, &mut square);
            let coordinate = |j: usize| {
                let given = if n < u.length { u.get(n)[j] } else { Limbs::ZERO };
                let twice = given.add(mixed[j].shift_left(1).add(square[j]).neg());
                twice.truncate(digits).shift_right(1)
            };
            root.push((0..table.degree()).map(coordinate));
        }
        Ok(root.series(digits - 1))
    })
}
