//! Independent points of J(Q), and saturation of the group that they generate with the torsion.
//!
//! Both rest on the map from Γ/lΓ to a product of groups J(F_q)/l. `docs/jacobian.md` has the
//! arguments.

use super::divider::{Divider, Division, Reach};
use super::relations::{Kernel, even_parts, lines};
use super::{Reductions, Torsion};
use crate::jacobian::{Jacobian, RationalDivisor};
use crate::word_prime::WordPrime;
use crate::{Error, Result};
use num_bigint::BigInt;
use num_traits::Signed;
use series::Rationals;

/// A combination is taken for a multiple of l once the odds against its passing by chance are these.
const CONVINCING: f64 = 1e4;
/// When the primes run out, these odds are worth a division.
const PROMISING: f64 = 8.0;
/// The most divisions by l in one saturation.
const MOST_DIVISIONS: usize = 64;
/// The most divisions that may fail in a row.
const MOST_FAILURES: usize = 3;
/// The most vectors of one kernel that are divided.
const MOST_LINES: usize = 16;
/// A point with more bits is not formed: one addition over Q would take seconds, and heed no time limit.
const MOST_TARGET_BITS: f64 = 30_000.0;
/// How many factorizations of f are looked at for its Galois group.
const FROBENIUS_PRIMES: usize = 60;
/// How many reductions a division may choose from.
const DIVIDER_CHOICES: usize = 12;
/// How many primes l may look for independent points.
const INDEPENDENCE_PRIMES: usize = 4;
/// Up to this order, generators are compared with all their translates by torsion.
const FEW_TORSION_POINTS: u64 = 64;

/// What it takes to find independent points of J(Q) and to saturate their span.
pub(crate) struct Saturation<'a> {
    pub reductions: &'a Reductions,
    pub torsion: &'a Torsion,
    /// What the orders of all groups J(F_q) may cost together, as in [`Reductions::order_cost`].
    pub budget: u64,
}

impl Saturation<'_> {
    /// Points that are proved independent modulo torsion, and at most `most` of them. They are among
    /// the given ones, small ones first, except that the least divisor of odd degree is added to each
    /// such one. That they span as much as all the points is likely, but is not proved.
    pub fn independent(
        &self,
        points: &[RationalDivisor],
        most: usize,
    ) -> Result<Vec<RationalDivisor>> {
        let jacobian = self.reductions.jacobian();
        let mut points = points.to_vec();
        points.sort_by_cached_key(size);
        let mut points = even_parts(jacobian, &points)?;
        points.sort_by_cached_key(size);
        points.dedup();
        let (most, mut best) = (most.min(points.len()), Vec::new());
        let primes = WordPrime::starting_at(2)
            .map(WordPrime::get)
            .filter(|&l| self.torsion.is_complete_at(l));
        for l in primes.take(INDEPENDENCE_PRIMES) {
            if best.len() == most {
                break;
            }
            let all = [self.torsion.primary_basis(jacobian, l)?, points.clone()].concat();
            let (first, mut kernel, mut odds) =
                (all.len() - points.len(), Kernel::new(l, &all), 1.0);
            let chosen = |kernel: &Kernel| {
                let dependent: Vec<_> = kernel.dependent().collect();
                (first..all.len())
                    .filter(|n| dependent.binary_search(n).is_err())
                    .take(most)
                    .collect::<Vec<_>>()
            };
            for group in self.reductions.affordable(self.budget) {
                odds = restrict(&mut kernel, &group, l, odds)?;
                if odds >= CONVINCING || chosen(&kernel).len() == most {
                    break;
                }
            }
            if chosen(&kernel).len() > best.len() {
                best = chosen(&kernel).into_iter().map(|n| all[n].clone()).collect();
            }
        }
        Ok(best)
    }

    /// Whether the group Γ of the torsion and these independent points is proved to be saturated at
    /// the prime l: that is, l·X lies in Γ only for X in Γ. Where that fails, a generator is
    /// replaced, and Γ grows by a power of l. `false` means unknown.
    pub fn saturate(&self, generators: &mut [RationalDivisor], l: u64) -> Result<bool> {
        if !self.torsion.is_complete_at(l) {
            return Ok(false);
        } else if generators.is_empty() {
            return Ok(true);
        }
        let torsion = self.torsion.primary_basis(self.reductions.jacobian(), l)?;
        'larger: for _ in 0..MOST_DIVISIONS {
            let points = [&torsion, &generators[..]].concat();
            let (mut kernel, mut odds, mut failures) = (Kernel::new(l, &points), 1.0, 0);
            let mut groups = self.reductions.affordable(self.budget).peekable();
            while let Some(group) = groups.next().filter(|_| failures < MOST_FAILURES) {
                odds = restrict(&mut kernel, &group, l, odds)?;
                // The torsion is complete, so a combination of it alone does no harm.
                if kernel.dependent().all(|index| index < torsion.len()) {
                    return Ok(true);
                }
                if odds >= if groups.peek().is_some() { CONVINCING } else { PROMISING } {
                    match self.divide_kernel(&kernel, &torsion, generators, l, failures)? {
                        Division::Found(_) => continue 'larger,
                        Division::Impossible => return Ok(true),
                        Division::Unknown => (odds, failures) = (1.0, failures + 1),
                    }
                }
            }
            break;
        }
        Ok(false)
    }

    /// Divides one of the vectors of the kernel that are not torsion, and puts the quotient in the
    /// place of its last generator. Each `attempt` lifts at another prime.
    fn divide_kernel(
        &self,
        kernel: &Kernel,
        torsion: &[RationalDivisor],
        generators: &mut [RationalDivisor],
        l: u64,
        attempt: usize,
    ) -> Result<Division> {
        let groups = self.reductions.affordable(self.budget).skip(attempt * DIVIDER_CHOICES);
        let divider = Divider::new(
            self.reductions,
            l,
            groups.take(DIVIDER_CHOICES),
            self.torsion.odd.as_ref(),
        )?;
        let Some(mut divider) = divider else { return Ok(Division::Unknown) };
        let lasts: Vec<_> = kernel.dependent().collect();
        let mut lines = lines(l, lasts.len());
        let mut outcome = Division::Impossible;
        for line in lines.by_ref().take(MOST_LINES) {
            let Some(index) = lasts[line.len() - 1].checked_sub(torsion.len()) else { continue };
            if is_too_large(generators, &kernel.coefficients(&line)[torsion.len()..]) {
                outcome = Division::Unknown;
                continue;
            }
            let target = kernel.point(self.reductions.jacobian(), &line)?;
            if target.is_zero() {
                return Err(Error::contradiction("the generators of J(Q) are dependent"));
            }
            match self.divide(&mut divider, &target, torsion, l)? {
                Division::Found(quotient) => {
                    generators[index] = quotient.clone();
                    self.shrink(generators)?;
                    return Ok(Division::Found(quotient));
                }
                Division::Impossible => {}
                Division::Unknown => outcome = Division::Unknown,
            }
        }
        Ok(if lines.next().is_some() { Division::Unknown } else { outcome })
    }

    /// Divides one point. In even genus, twice an odd element lies in every 2·J(F_q). It lies in
    /// 2·J(Q) only if some odd element has order 2, so a half of odd degree can rule out the others.
    fn divide(
        &self,
        divider: &mut Divider,
        target: &RationalDivisor,
        torsion: &[RationalDivisor],
        l: u64,
    ) -> Result<Division> {
        let jacobian = self.reductions.jacobian();
        let odd = self.torsion.odd.as_ref().filter(|_| {
            l == 2 && jacobian.genus().is_multiple_of(2) && self.has_no_odd_two_torsion()
        });
        let shifted = odd.map(|odd| jacobian.sub(target, &jacobian.double(odd)?)).transpose()?;
        for reach in [Reach::Near, Reach::Far] {
            if let Some(shifted) = &shifted
                && (shifted.is_zero()
                    || matches!(divider.divide(shifted, torsion, reach)?, Division::Found(_)))
            {
                return Ok(Division::Impossible);
            }
            match divider.divide(target, torsion, reach)? {
                Division::Unknown => {}
                outcome => return Ok(outcome),
            }
        }
        Ok(Division::Unknown)
    }

    /// Whether the factors of f mod p show that G(Q) has no odd element of order 2. One would be a
    /// set of d ≤ g + 1 roots, with d odd, that each Frobenius keeps or exchanges with the others.
    fn has_no_odd_two_torsion(&self) -> bool {
        let half = self.reductions.jacobian().genus() + 1;
        let mut sizes: Vec<_> = (1..=half).step_by(2).collect();
        self.reductions.starting_at(3).take(FROBENIUS_PRIMES).any(|group| {
            let degrees = group.factor_degrees();
            let sums = degrees.iter().fold(BigInt::from(1), |sums, degree| &sums << degree | sums);
            sizes
                .retain(|&d| sums.bit(d as u64) || d == half && degrees.iter().all(|n| n % 2 == 0));
            sizes.is_empty()
        })
    }

    /// Makes the generators smaller by adding torsion and each other, and sorts them by size. With
    /// the torsion they generate the same group as before.
    pub fn shrink(&self, generators: &mut [RationalDivisor]) -> Result<()> {
        let jacobian = self.reductions.jacobian();
        let both_signs = |points: &[RationalDivisor]| -> Vec<_> {
            points.iter().flat_map(|point| [point.clone(), jacobian.neg(point)]).collect()
        };
        let translations = match self.torsion.order() <= FEW_TORSION_POINTS {
            true => self.torsion.elements(jacobian)?,
            false => both_signs(&self.torsion.generators),
        };
        let (mut index, mut settled) = (0, 0);
        while settled < generators.len() {
            let others = [&generators[..index], &generators[index + 1..]].concat();
            let mut has_shrunk = false;
            for step in both_signs(&others).iter().chain(&translations) {
                loop {
                    self.reductions.deadline().check()?;
                    let moved = self.tidy(jacobian, jacobian.add(&generators[index], step)?)?;
                    if size(&moved) >= size(&generators[index]) {
                        break;
                    }
                    (generators[index], has_shrunk) = (moved, true);
                }
            }
            (index, settled) =
                ((index + 1) % generators.len(), if has_shrunk { 0 } else { settled + 1 });
        }
        generators.sort_by_cached_key(size);
        Ok(())
    }

    /// The members of a pencil come in all sizes. One that holds a fixed divisor is as small as the
    /// class.
    fn tidy(
        &self,
        jacobian: &Jacobian<Rationals>,
        point: RationalDivisor,
    ) -> Result<RationalDivisor> {
        let odd = self.torsion.odd.as_ref().filter(|_| point.a.degree() > jacobian.genus());
        let Some(odd) = odd else { return Ok(point) };
        let other = jacobian.sub(&jacobian.add(&point, odd)?, odd)?;
        Ok(std::cmp::min_by_key(point, other, size))
    }
}

/// Imposes the conditions of one prime. `odds` are those against all conditions since the kernel
/// last shrank holding by chance, and it returns the new ones.
fn restrict(kernel: &mut Kernel, group: &super::Reduction, l: u64, odds: f64) -> Result<f64> {
    let dimension = kernel.dimension();
    // Conditions of one prime can be alike for a reason, such as torsion, so they count as one.
    let factor = if kernel.restrict(group)? > 0 { l as f64 } else { 1.0 };
    Ok(if kernel.dimension() == dimension { odds * factor } else { 1.0 })
}

/// Whether a combination of points of infinite order may have too many bits. They grow like a quadratic form.
fn is_too_large(points: &[RationalDivisor], coefficients: &[i64]) -> bool {
    let length = |(point, c): (_, &i64)| c.abs() as f64 * (size(point).bits() as f64).sqrt();
    points.iter().zip(coefficients).map(length).sum::<f64>().powi(2) > MOST_TARGET_BITS
}

/// The naive size: the sum of the absolute values of a as a primitive polynomial over Z.
fn size(point: &RationalDivisor) -> BigInt {
    point.a.numerator().coefficients().iter().map(Signed::abs).sum::<BigInt>()
        + point.infinity.abs()
}

#[cfg(test)]
mod tests;
