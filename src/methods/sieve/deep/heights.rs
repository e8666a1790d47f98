//! From the deep sieve to a lower bound for an unknown integral point, by canonical heights in genus 2.

use super::bounds::{Confined, Task, height};
use super::cosets::Cosets;
use super::lattice::{Coefficients, Lattice};
use crate::curve::{Mobius, ModelPoint, Ratio};
use crate::deadline::Deadline;
use crate::effort::INTEGRAL_BUDGET;
use crate::mordell_weil::Facts;
use crate::pari::{Pari, Script, Value, wrong_answer};
use crate::proof::{Claim, DeepRun, object};
use crate::{Error, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

const MINIMUM: Script = Script(include_str!("minimum.gp"));

/// A matrix below the height pairing on the free generators, as integers over one denominator.
pub(super) struct Form {
    entries: Vec<Vec<BigInt>>,
    denominator: BigInt,
}

impl Form {
    /// For a pairing whose entries are within `error` of those of `gram`.
    pub fn below(gram: &[Vec<BigRational>], error: &BigRational) -> Self {
        let mut gram = gram.to_vec();
        let margin = error * BigInt::from(gram.len());
        gram.iter_mut().enumerate().for_each(|(n, row)| row[n] -= &margin);
        let denominators = gram.iter().flatten().map(BigRational::denom);
        let denominator = denominators.fold(BigInt::from(1), |a, b| num_integer::lcm(a, b.clone()));
        let scaled =
            |row: &Vec<BigRational>| row.iter().map(|c| (c * &denominator).to_integer()).collect();
        Form { entries: gram.iter().map(scaled).collect(), denominator }
    }

    /// A lower bound for the height of the difference of two points in one coset. There is none
    /// while the lattice may hold torsion, or lacks a cut that the steps make.
    pub fn gap(
        &self,
        cosets: &Cosets,
        torsion: usize,
        pari: &mut Pari,
        deadline: Deadline,
    ) -> Result<Option<BigInt>> {
        let is_ready = cosets.is_torsion_free() && cosets.lattice.is_kernel();
        is_ready.then(|| self.minimum(&cosets.lattice, torsion, pari, deadline)).transpose()
    }

    /// A lower bound for its values on the nonzero vectors of the lattice without its first `torsion`
    /// coordinates: the least Gram–Schmidt norm of a reduced basis, or 0.
    pub fn minimum(
        &self,
        lattice: &Lattice,
        torsion: usize,
        pari: &mut Pari,
        deadline: Deadline,
    ) -> Result<BigInt> {
        let parts: Vec<Vec<Coefficients>> =
            lattice.parts.values().map(|part| part.to_vec()).collect();
        let reply = pari.call(
            MINIMUM,
            "reduced_intersection",
            &[&parts, &torsion, &self.entries],
            deadline,
        )?;
        let (basis, rank) = (reply.list_of(|row| row.list_of(Value::integer))?, self.entries.len());
        if basis.len() != rank || basis.iter().any(|row| row.len() != rank) {
            return Err(wrong_answer("a basis has the wrong size"));
        }
        let dot = |a: &[BigInt], b: &[BigInt]| a.iter().zip(b).map(|(a, b)| a * b).sum::<BigInt>();
        let image = |a: &Vec<BigInt>| Vec::from_iter(self.entries.iter().map(|row| dot(row, a)));
        let row = |a: Vec<BigInt>| Vec::from_iter(basis.iter().map(|b| dot(&a, b)));
        let mut gram: Vec<_> = basis.iter().map(image).map(row).collect();
        // The pivots of Bareiss's elimination are the leading minors, and the norms their quotients.
        let (mut last, mut norms) = (BigInt::from(1), Vec::new());
        for n in 0..rank {
            let pivot = gram[n].clone();
            if !pivot[n].is_positive() {
                return Ok(BigInt::zero());
            }
            for row in &mut gram[n + 1..] {
                let factor = row[n].clone();
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(c, p)| *c = (&*c * &pivot[n] - &factor * p) / &last);
            }
            norms.push(&pivot[n] / (&last * &self.denominator));
            last = pivot[n].clone();
        }
        Ok(norms.into_iter().min().unwrap_or_default())
    }
}

/// The [`Form::gap`] that gives log |x| ≥ 2^`bits`, for the `constant` of the heights on the curve.
pub(super) fn wanted_gap(
    bits: u64,
    constant: &BigInt,
    Mobius { a, b, c, d }: &Mobius,
    centers: &[ModelPoint],
    rank: usize,
) -> BigInt {
    let change = [a, b, c, d].iter().map(|entry| entry.bits() + 1).max().unwrap_or(0);
    let sizes = centers.iter().map(|center| height(Ratio::of(center.x.as_ref())).bits());
    let constants = constant.bits() + 8 * (change + sizes.max().unwrap_or(0));
    // A checker's basis may be worse than ours.
    ((BigInt::from(8) << bits) + constants) << (rank + 2)
}

/// The claim that each integral point beyond the `points` has log |x| ≥ 2^`bits`, or that there is
/// none. It adds the points that it finds. The genus is 2.
pub(crate) fn pass_bound(
    facts: &mut Facts,
    bits: u64,
    points: &mut Vec<ModelPoint>,
) -> Result<Claim> {
    let (effort, deadline, model) = (facts.options.effort, facts.deadline, facts.model.clone());
    let undecided = |reason: &str| Error::Undecided(reason.into());
    let group = facts.finite_index(effort)?.cloned();
    let mut group = group.ok_or_else(|| undecided("the rank of J(Q) is not determined"))?;
    if group.free.is_empty() {
        return Err(undecided("J(Q) is finite"));
    }
    let basis = facts.prove_basis(&mut group)?;
    let basis = basis.ok_or_else(|| undecided("no basis of J(Q) is proved"))?;
    let (pairing, (constant, curve_heights)) =
        (facts.height_pairing(&group.free)?, facts.curve_heights()?);
    let form = Form::below(&pairing.gram.rows, &pairing.gram.error);
    let (rank, torsion) = (group.free.len(), group.torsion.generators.len());

    facts.global.report("the deep sieve");
    let (base, pari) = (facts.group()?.base.clone(), &mut facts.global.pari);
    // The minimum grows like the index to the power 2/r, and is computed only when it may suffice.
    let (half_rank, mut next_look) = (rank as f64 / 2.0, 0.0);
    let mut goal = |cosets: &Cosets, centers: &[ModelPoint]| {
        let wanted = wanted_gap(bits, &constant, &model.mobius, centers, rank);
        let least_index = f64::max(next_look, half_rank * wanted.bits() as f64);
        if cosets.homes.is_empty() {
            return Ok(true);
        } else if cosets.lattice.bits < least_index {
            return Ok(false);
        }
        let Some(minimum) = form.gap(cosets, torsion, pari, deadline)? else { return Ok(false) };
        if minimum < wanted {
            let lack = (wanted.bits() - minimum.bits() + 1) as f64;
            next_look = cosets.lattice.bits + half_rank * lack.min(30.0);
        }
        Ok(minimum >= wanted)
    };
    let (integral, budget) = (Some(model.mobius.clone()), effort.pick(INTEGRAL_BUDGET));
    let task = Task { is_basis: true, integral, base, budget, goal: &mut goal };
    let confined = task.run(&mut group, points)?.filter(|confined| confined.is_reached);
    let Confined { cosets, centers, base, .. } = confined.ok_or_else(|| {
        undecided(
            "the deep sieve has reached its limit below the bound from linear forms in logarithms",
        )
    })?;

    let primes: BTreeSet<_> = cosets.steps.iter().map(|[q, _, _]| *q).collect();
    let run = DeepRun {
        centers,
        bits: (!cosets.homes.is_empty()).then_some(bits),
        primes: Vec::from_iter(primes),
        index_digits: (cosets.lattice.bits * std::f64::consts::LOG10_2) as u64,
    };
    let witness = object! { "base": base, "steps": cosets.steps };
    let draft = facts.claim(run).given([basis, pairing.claim, curve_heights]);
    Ok(draft.witness(move |_| Ok(witness.clone())).claim())
}
