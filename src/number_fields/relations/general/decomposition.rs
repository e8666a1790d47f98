//! The prime ideals above any p, from the multiplication table of A = O/pO.
//!
//! Frobenius is linear on A. Its fixed points are spanned by the primitive idempotents e, one for each
//! prime ideal, and a high power Φ of it kills just the nilpotent elements. So x lies in the ideal of
//! e exactly if e·Φ(x) = 0.

use super::order::{Order, too_skew};
use crate::echelon::Span;
use crate::number_fields::modular::{apply, dot, kernel, unit};
use crate::number_fields::relations::products::Multiplication;
use crate::random::Random;
use crate::{Error, Result};

/// The means to find valuations at one prime ideal P above p.
pub(super) struct Valuation {
    p: u32,
    /// Independent linear forms mod p whose common kernel is P. Their number is the residue degree.
    pub forms: Vec<Vec<i32>>,
    /// The matrix, modulo the highest power of p that fits, of a τ outside pO with τP ⊆ pO. Then τ/p
    /// has the valuation −1 at P, and no other pole. Without it, only membership is tested.
    divider: Option<Vec<i32>>,
}

/// The number of digits in base p that a residue may have. Residues of 24 bits are faster.
fn digit_count(p: u32) -> u32 {
    (1u32 << 24).ilog(p).max((i32::MAX as u32).ilog(p).min(4))
}

impl Valuation {
    /// For the ideal of degree one at which the basis has these residues.
    pub fn of_degree_one(p: u32, residues: Vec<i32>) -> Self {
        Valuation { p, forms: vec![residues], divider: None }
    }

    fn contains(&self, coordinates: &[i32]) -> bool {
        self.forms.iter().all(|form| dot(form, coordinates, self.p) == 0)
    }

    /// A lower bound for the valuation, which is exact unless it is 1 without τ, or the digits end.
    pub fn at_least(&self, coordinates: &[i32]) -> usize {
        if !self.contains(coordinates) {
            return 0;
        }
        let Some(divider) = &self.divider else { return 1 };
        let (digits, mut rest) = (digit_count(self.p), coordinates.to_vec());
        let divides_again = |_: &u32| {
            rest = apply(divider, &rest, self.p.pow(digits));
            rest.iter_mut().for_each(|c| *c /= self.p as i32);
            self.contains(&rest)
        };
        1 + (1..digits).take_while(divides_again).count()
    }
}

/// The ring A. Elements are residues of coordinates.
struct Algebra<'a> {
    order: &'a Order,
    p: u32,
    one: Vec<i32>,
}

/// All prime ideals above the prime p < 2³¹, in an order that depends only on the basis.
pub(super) fn decompose(order: &Order, p: u32) -> Result<Vec<Valuation>> {
    if p > order.largest_coordinate {
        return Err(too_skew());
    }
    let one = order.one().into_iter().map(|c| c.rem_euclid(p as i32)).collect();
    let (n, algebra) = (order.degree(), Algebra { order, p, one });
    let frobenius = algebra.frobenius();
    let moved: Vec<_> = (0..n).map(|k| algebra.difference(&frobenius[k], &unit(n, k))).collect();
    let idempotents = algebra.idempotents(&kernel(&moved, p))?;
    let (mut high_power, matrix) = (frobenius.clone(), transposed(&frobenius).concat());
    for _ in 0..(n as u32 - 1).ilog(p) {
        high_power.iter_mut().for_each(|image| *image = apply(&matrix, image, p));
    }
    let radical = kernel(&high_power, p);
    let valuation = |idempotent: Vec<i32>| {
        let mut multiplier = algebra.matrix(&idempotent);
        let images: Vec<_> = high_power.iter().map(|image| apply(&multiplier, image, p)).collect();
        let mut forms = Span::new(p.into(), n);
        transposed(&images).iter().for_each(|form| drop(forms.insert(form)));
        // The last nonzero multiple of e by nilpotent elements is killed by all of them, and by 1 − e.
        let mut tau = idempotent;
        for nilpotent in &radical {
            while let Some(next) = Some(apply(&multiplier, nilpotent, p)).filter(|x| !is_zero(x)) {
                (multiplier, tau) = (algebra.matrix(&next), next);
            }
        }
        let divider =
            (digit_count(p) > 1).then(|| order.matrix_modulo(&tau, p.pow(digit_count(p))));
        Valuation { p, forms: forms.basis(), divider }
    };
    let ideals: Vec<_> = idempotents.into_iter().map(valuation).collect();
    match ideals.iter().map(|ideal| ideal.forms.len()).sum::<usize>() + radical.len() == n {
        true => Ok(ideals),
        false => Err(Error::contradiction("the residue degrees above a prime do not add up")),
    }
}

fn is_zero(x: &[i32]) -> bool {
    x.iter().all(|&c| c == 0)
}

/// The columns of a matrix.
pub(super) fn transposed(rows: &[Vec<i32>]) -> Vec<Vec<i32>> {
    (0..rows.first().map_or(0, Vec::len)).map(|k| rows.iter().map(|row| row[k]).collect()).collect()
}

impl Algebra<'_> {
    fn matrix(&self, x: &[i32]) -> Vec<i32> {
        self.order.matrix_modulo(x, self.p)
    }

    fn difference(&self, x: &[i32], y: &[i32]) -> Vec<i32> {
        x.iter().zip(y).map(|(a, b)| (a - b).rem_euclid(self.p as i32)).collect()
    }

    fn power(&self, x: &[i32], exponent: u32) -> Vec<i32> {
        let multiplier = self.matrix(x);
        (0..exponent.ilog2()).rev().fold(x.to_vec(), |power, bit| {
            let square = apply(&self.matrix(&power), &power, self.p);
            if exponent >> bit & 1 == 1 { apply(&multiplier, &square, self.p) } else { square }
        })
    }

    /// The p-th powers of the basis. Frobenius is multiplicative, so only the few elements that
    /// generate A are raised to that power. Each vector here is an x followed by its image.
    fn frobenius(&self) -> Vec<Vec<i32>> {
        let (n, p) = (self.one.len(), self.p);
        let (mut span, mut known) = (Span::new(p.into(), n), vec![self.one.repeat(2)]);
        span.insert(&known[0]);
        let rest = |span: &Span<i32>, k: usize| span.reduce(&[unit(n, k), vec![0; n]].concat());
        for k in (0..n).rev() {
            if is_zero(&rest(&span, k)[..n]) {
                continue;
            }
            let (left, right) =
                (self.matrix(&unit(n, k)), self.matrix(&self.power(&unit(n, k), p)));
            let mut next = 0;
            while let Some(pair) = known.get(next) {
                let product = [apply(&left, &pair[..n], p), apply(&right, &pair[n..], p)].concat();
                known.extend(span.insert(&product).is_none().then_some(product));
                next += 1;
            }
        }
        (0..n).map(|k| self.difference(&vec![0; n], &rest(&span, k)[n..])).collect()
    }

    /// The primitive idempotents, given a basis of their span.
    fn idempotents(&self, fixed: &[Vec<i32>]) -> Result<Vec<Vec<i32>>> {
        const MOST_ROUNDS: usize = 1000;
        let (p, mut found, mut random) = (self.p, vec![self.one.clone()], Random::seeded(0));
        let coordinates = transposed(fixed);
        for _ in 0..MOST_ROUNDS {
            if found.len() == fixed.len() {
                return Ok(found);
            }
            let factors: Vec<i32> = fixed.iter().map(|_| random.below(p as usize) as i32).collect();
            let mut selector: Vec<i32> =
                coordinates.iter().map(|row| dot(row, &factors, p)).collect();
            if p > 2 {
                // Each component of s is 0, 1 or −1, and (s² + s)/2 is 1 where s is.
                let s = self.power(&selector, p / 2);
                let half = [p.div_ceil(2) as i32; 2];
                selector =
                    self.power(&s, 2).iter().zip(s).map(|(&a, b)| dot(&[a, b], &half, p)).collect();
            }
            let multiplier = self.matrix(&selector);
            let split = |e: &Vec<i32>| {
                let part = apply(&multiplier, e, p);
                [self.difference(e, &part), part]
            };
            found = found.iter().flat_map(split).filter(|e| !is_zero(e)).collect();
        }
        Err(Error::contradiction("the idempotents above a prime do not split"))
    }
}
