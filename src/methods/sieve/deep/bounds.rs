//! A run of the deep sieve to its goal, and the lower bound for an unknown point from congruences.

use super::cosets::Cosets;
use super::{DeepSieve, Ending, Goal};
use crate::Result;
use crate::curve::{Mobius, ModelPoint, Ratio};
use crate::effort::{DIGITS_BUDGET, DIGITS_WANTED};
use crate::jacobian::RationalDivisor;
use crate::mordell_weil::{Facts, Generators};
use crate::proof::{Claim, LargeHeight};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// A run starts again at most this often, with new points or generators.
const MOST_RESTARTS: usize = 8;

/// What a run is asked to do.
pub(super) struct Task<'a> {
    pub is_basis: bool,
    /// The user's x, if only its integer values are meant.
    pub integral: Option<Mobius>,
    pub base: Option<RationalDivisor>,
    pub budget: u64,
    pub goal: &'a mut dyn FnMut(&Cosets, &[ModelPoint]) -> Result<bool>,
}

/// Cosets without strays, and the points that their homes refer to.
pub(super) struct Confined {
    pub cosets: Cosets,
    pub centers: Vec<ModelPoint>,
    pub base: RationalDivisor,
    pub is_reached: bool,
}

impl Task<'_> {
    /// Runs the sieve around these `points`, and adds those that it finds.
    pub fn run(
        self,
        group: &mut Generators,
        points: &mut Vec<ModelPoint>,
    ) -> Result<Option<Confined>> {
        for _ in 0..MOST_RESTARTS {
            let Some(sieve) = DeepSieve::new(group, points, self.base.as_ref(), self.budget) else {
                break;
            };
            let (is_basis, integral) = (self.is_basis, self.integral.clone());
            let mut sieve = DeepSieve { is_basis, integral, ..sieve };
            let centers = sieve.centers.clone();
            let goal: Goal = &mut |cosets| (self.goal)(cosets, &centers);
            match sieve.run(goal)? {
                Ending::Enlarged => {}
                Ending::Found(found) => {
                    for point in found {
                        if points.iter().all(|known| known.x != point.x) {
                            points.push(point);
                        }
                    }
                }
                ending => {
                    let (base, is_reached) =
                        (sieve.base().clone(), matches!(ending, Ending::Reached));
                    let confined = Confined { cosets: sieve.cosets, centers, base, is_reached };
                    return Ok(Some(confined).filter(|confined| confined.cosets.strays() == 0));
                }
            }
        }
        Ok(None)
    }
}

/// The larger of the numerator and the denominator in size, which is 1 at ∞.
pub(super) fn height(Ratio { x, z }: Ratio) -> BigInt {
    x.abs().max(z.abs())
}

/// The largest d for which an integer that is at least `above`/`below` exceeds 10ᵈ, or else 0.
pub(super) fn digits_below(above: &BigInt, below: &BigInt) -> u64 {
    let exceeded: BigInt = (above - 1) / below;
    exceeded.to_string().len() as u64 - 1
}

/// The claim that each rational point beyond the `points` has an x of more than some digits, if the
/// sieve can show it for this subgroup of finite index. It adds the points that it finds.
pub(crate) fn complete_to_digits(
    facts: &mut Facts,
    mut group: Generators,
    points: &mut Vec<ModelPoint>,
) -> Result<Option<Claim>> {
    let (model, effort) = (facts.model.clone(), facts.options.effort);
    let (determinant, wanted) = (model.mobius.determinant(), effort.pick(DIGITS_WANTED));
    let digits = |cosets: &Cosets, centers: &[ModelPoint]| {
        let near = |&center: &u32| {
            let moduli = cosets.moduli[center as usize].iter();
            let product: BigInt = moduli.filter(|&q| !(&determinant % q).is_zero()).product();
            let own = height(Ratio::of(model.to_user(&centers[center as usize]).x().as_ref()));
            digits_below(&product, &(2 * own))
        };
        // Without a coset there is no other point, and any number will do.
        cosets.homes.iter().flatten().map(near).min().unwrap_or(wanted)
    };
    let mut goal = |cosets: &Cosets, centers: &[ModelPoint]| {
        // Each prime gives at most 5 digits.
        let may_do = |&center: &u32| 5 * cosets.moduli[center as usize].len() as u64 >= wanted;
        Ok(cosets.homes.iter().flatten().all(may_do) && digits(cosets, centers) >= wanted)
    };
    facts.global.report("the deep sieve");
    let (base, budget) = (facts.group()?.base.clone(), effort.pick(DIGITS_BUDGET));
    let task = Task { is_basis: false, integral: None, base, budget, goal: &mut goal };
    let Some(Confined { cosets, centers, .. }) = task.run(&mut group, points)? else {
        return Ok(None);
    };
    let digits = digits(&cosets, &centers);
    let primes: BTreeSet<_> = cosets.moduli.iter().flatten().copied().collect();
    let saturated: Vec<_> = cosets.lattice.parts.keys().copied().collect();
    let known: BTreeSet<_> = centers.iter().map(|center| model.to_user(center).x()).collect();
    let statement = LargeHeight { digits, known: Vec::from_iter(known), primes };
    let premise = facts.finite_index_claim(&group, &saturated)?;
    Ok((digits > 0).then(|| facts.claim(statement).given([premise]).claim()))
}
