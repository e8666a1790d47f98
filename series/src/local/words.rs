//! The integers of an extension of Q₂, modulo 2^(64·N): the kernel of dense products and of recurrences.
//!
//! An element is its list of coordinates, as in [`LocalField`]. Nothing here tracks an error.

use super::{Element, LocalField};
use crate::padic::limbs::{Limbs, with_limbs};
use crate::{Padic, Polynomial};
use num_bigint::BigInt;
use num_traits::Zero;

/// The most digits with which a product of balls runs here.
const MOST_DIGITS: u32 = 256;

/// A term of a relation, with its place in a product that has not been reduced.
#[derive(Debug)]
struct Carry {
    place: usize,
    factor: Limbs<16>,
}

/// What ω^f and πᵉ are.
#[derive(Debug)]
pub(crate) struct Table {
    e: usize,
    f: usize,
    omega: Vec<Carry>,
    pi: Vec<Carry>,
}

impl Table {
    /// Z₂ itself.
    pub const TRIVIAL: Table = Table { e: 1, f: 1, omega: Vec::new(), pi: Vec::new() };

    fn new(field: &LocalField) -> Table {
        let (e, f) = (field.ramification_index(), field.residue_degree());
        let carries = |(i, row): (usize, &Polynomial<BigInt>)| -> Vec<_> {
            let terms = row.coefficients().iter().take(f).enumerate().filter(|(_, c)| !c.is_zero());
            let place = |j| i * (2 * f - 1) + j;
            terms.map(|(j, c)| Carry { place: place(j), factor: Limbs::from_bigint(&-c) }).collect()
        };
        let rows = field.eisenstein_polynomial().coefficients()[..e].iter().enumerate();
        let omega = carries((0, field.unramified_polynomial()));
        Table { e, f, omega, pi: rows.flat_map(carries).collect() }
    }

    /// The number of coordinates.
    pub fn degree(&self) -> usize {
        self.e * self.f
    }

    /// Leaves Σ a·b in `sum`, whose former content only lends its memory.
    #[inline(always)]
    pub fn dot<'a, const N: usize>(
        &self,
        pairs: impl Iterator<Item = (&'a [Limbs<N>], &'a [Limbs<N>])>,
        sum: &mut Vec<Limbs<N>>,
    ) {
        let (e, f, width) = (self.e, self.f, 2 * self.f - 1);
        sum.clear();
        sum.resize((2 * e - 1) * width, Limbs::ZERO);
        // Without ω, all coordinates form one run.
        let run = if f == 1 { e } else { f };
        for (a, b) in pairs {
            for (i, left) in a.chunks_exact(run).enumerate() {
                for (k, right) in b.chunks_exact(run).enumerate() {
                    for (j, factor) in left.iter().enumerate() {
                        for (total, term) in sum[(i + k) * width + j..].iter_mut().zip(right) {
                            *total = total.add_product(factor, term);
                        }
                    }
                }
            }
        }
        self.reduce(sum);
    }

    /// Carries the powers from ω^f and from πᵉ on down, and closes the gaps that they leave.
    fn reduce<const N: usize>(&self, sum: &mut Vec<Limbs<N>>) {
        let (e, f, width) = (self.e, self.f, 2 * self.f - 1);
        let mut carry = |relation: &[Carry], from: usize, distance: usize| {
            let (top, below) = (sum[from], &mut sum[from - distance..]);
            for Carry { place, factor } in relation {
                below[*place] = below[*place].add_product(&top, &Limbs::from_slice(&factor.0));
            }
        };
        for row in (0..2 * e - 1).rev() {
            (f..width).rev().for_each(|j| carry(&self.omega, row * width + j, f));
            if row >= e {
                (0..f).for_each(|j| carry(&self.pi, row * width + j, e * width));
            }
        }
        if f > 1 {
            (1..e).for_each(|row| sum.copy_within(row * width..row * width + f, row * f));
        }
        sum.truncate(e * f);
    }

    fn mul<const N: usize>(&self, a: &[Limbs<N>], b: &[Limbs<N>]) -> Vec<Limbs<N>> {
        let mut product = Vec::new();
        self.dot([(a, b)].into_iter(), &mut product);
        product
    }
}

/// The coordinates of a/2ᵏ, which must be integral. Unknown digits are read as 0.
fn words<const N: usize>(a: &[Padic], k: i64) -> Vec<Limbs<N>> {
    let shift = |c: &Padic| u32::try_from(c.valuation_bound() - k).unwrap_or(u32::MAX);
    a.iter().map(|c| c.limbs().shift_left(shift(c))).collect()
}

impl LocalField {
    /// The table of a field over Q₂.
    pub(crate) fn table(&self) -> &Table {
        self.definition.table.get_or_init(|| Table::new(self))
    }

    /// a·b over Q₂, with one π-adic error for all coordinates. It declines a factor with an exact
    /// zero among its coordinates, since the product may have some too, and one with many digits.
    pub(super) fn dense_product(&self, a: &[Padic], b: &[Padic]) -> Option<Element> {
        if !self.base.is_dyadic() || a.iter().chain(b).any(Padic::is_exact_zero) {
            return None;
        }
        let (e, f) = (self.ramification_index() as i64, self.residue_degree());
        let [(size_a, error_a), (size_b, error_b)] =
            [a, b].map(|c| (self.valuation_bound(c), self.absolute_precision(c)));
        let (twos_a, twos_b) = (size_a.div_euclid(e), size_b.div_euclid(e));
        let (twos, precision) = (twos_a + twos_b, self.base.precision());
        let error = (error_a + size_b).min(error_b + size_a) - e * twos;
        // Powers of π can make up two more factors 2.
        let (most, longer_rows) = match (error / e, error % e) {
            (digits, _) if digits >= i64::from(precision) + 2 => (precision + 2, e),
            (digits, 0) => (digits as u32, e),
            (digits, rows) => (digits as u32 + 1, rows),
        };
        (most <= MOST_DIGITS).then(|| {
            with_limbs!(@ most, N, {
                let product = self.table().mul::<N>(&words(a, twos_a), &words(b, twos_b));
                let ball = |(index, word): (usize, &Limbs<N>)| {
                    let digits = most - u32::from(index >= longer_rows as usize * f);
                    Padic::from_limbs(twos, digits.min(precision + word.trailing_zeros()), *word)
                };
                product.iter().enumerate().map(ball).collect()
            }, 1 2 4)
        })
    }

    /// Over Q₂, an approximation to u^(−1/`power`) with some 60 digits, for a power 1 or 2 and a u in
    /// 1 + `power`²·π·O. These are most of Newton's steps, and cheap on single words.
    pub(super) fn rough_inverse_root(&self, u: &[Padic], power: u32) -> Element {
        let (table, u, one) = (self.table(), words::<1>(u, 0), Limbs::small(1));
        let mut y = vec![Limbs::ZERO; u.len()];
        y[0] = one;
        for _ in 0..=(64 * table.e).ilog2() {
            let mut step = (0..power).fold(u.clone(), |product, _| table.mul(&product, &y));
            step[0] = step[0].add(one.neg());
            if step.iter().all(|c| c.trailing_zeros() >= 62) {
                break;
            }
            step.iter_mut().for_each(|c| *c = c.neg().shift_right(power - 1));
            step[0] = step[0].add(one);
            y = table.mul(&y, &step);
        }
        y.into_iter().map(|c| self.base.midpoint(&Padic::from_limbs(0, 64, c))).collect()
    }
}
