//! The search for relations: lattice after lattice, and lattices aimed at the dimensions left over.
//!
//! Lattice number k is part k mod 64 of shell k / 64, and depends only on k. In a field that is sieved
//! along lines, some of those take its place. All decisions are taken
//! between batches whose lengths do not depend on the number of threads.

use super::field::{GeneralField, PrimeIdeal};
use super::harvest::{Harvester, Task};
use super::lines::Lines;
use super::order::too_skew;
use super::tuning::Tuning;
use crate::Result;
use crate::number_fields::relations::collection::{Collection, PARTS, Search};
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::field::{Field, Ideal};
use crate::number_fields::relations::file::Work;
use crate::number_fields::relations::matrix::Core;
use crate::number_fields::relations::products::Multiplication;
use crate::number_fields::relations::proof::{Basis, Finding, Relation};
use crate::parallel;
use crate::random::Random;
use hashbrown::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

/// The search gives up after this many times the lattices that it expected to need.
const PATIENCE: f64 = 200.0;
/// More relations than this would take gigabytes.
const MAX_RELATIONS: usize = 3_000_000;
/// An aimed lattice gives at most this many relations.
const AIMED_QUOTA: usize = 4;
/// The new ideals of such a relation are aimed at in their turn, up to this depth.
const DESCENTS: usize = 2;
/// Each of them gets so many lattices.
const DESCENT_LATTICES: usize = 4;
/// So many ideals are aimed at if only units are missing.
const TARGETS_FOR_UNITS: usize = 8;
/// Two elements whose norms differ only at primes up to this are taken to be nearly the same.
const TINY_PRIME: u32 = 32;

/// A search under way.
pub(crate) struct LatticeSearch<'a> {
    tuning: Tuning,
    harvester: Harvester<'a>,
    lines: Option<Lines<'a>>,
    found: Collection<'a, GeneralField>,
    /// The number of aimed lattices so far.
    aimed: u64,
    /// The [`kin`] of the relations from the other lattices.
    kin: HashSet<u64>,
}

impl<'a> Search<'a> for LatticeSearch<'a> {
    type Field = GeneralField;

    fn new(mut found: Collection<'a, GeneralField>) -> Result<Self> {
        let problem = found.problem();
        let multiple = |factor: i32| {
            let coordinates = problem.field.order.one().into_iter().map(|c| c.checked_mul(factor));
            Some(Element::new(&coordinates.collect::<Option<Vec<_>>>()?))
        };
        let rational =
            problem.primes.iter().map(|&q| (q as i32, vec![q])).chain([(-1, Vec::new())]);
        found.add(
            rational.filter_map(|(factor, primes)| problem.relation(multiple(factor)?, primes)),
        )?;
        let mut tuning = Tuning::new(&problem.field);
        let lines = tuning.lines.and_then(|sizes| Lines::new(problem, sizes));
        if lines.is_none() && problem.field.order.is_skew() {
            return Err(too_skew());
        } else if lines.is_none() {
            tuning = Tuning::for_lattices(&problem.field);
        }
        Ok(LatticeSearch {
            tuning,
            harvester: Harvester::new(problem, tuning),
            lines,
            found,
            aimed: 0,
            kin: HashSet::new(),
        })
    }

    fn found(&mut self) -> &mut Collection<'a, GeneralField> {
        &mut self.found
    }

    fn run_parts(&mut self, parts: u64) -> Result<()> {
        self.search(0..self.tuning.lattices.ceil() as u32, parts)
    }

    fn run(&mut self) -> Result<Basis> {
        let (mut done, mut attempted, mut attempted_at) = (0, 0, 0);
        while f64::from(done) < PATIENCE * self.tuning.lattices
            && self.found.count() < MAX_RELATIONS
        {
            let batch = ((self.tuning.lattices / 16.0) as u32).max(done / 16).max(2);
            // Relations from a file may be enough already.
            let batch = done..done.saturating_add(batch);
            let is_due = batch.clone().any(|index| !self.is_finished(index));
            let has_grown = self.found.count() > attempted + attempted / 16;
            if is_due && (has_grown || self.are_lines_late(done) && done > 2 * attempted_at) {
                (attempted, attempted_at) = (self.found.count(), done);
                if let Some(basis) = self.attempt(done)? {
                    return Ok(basis);
                }
            }
            done = batch.end;
            self.search(batch, u64::MAX)?;
        }
        Err(self.found.surrender())
    }
}

impl LatticeSearch<'_> {
    fn is_finished(&self, index: u32) -> bool {
        self.found.finished_parts(index / PARTS) >> (index % PARTS) & 1 == 1
    }

    /// Searches the lattices of this range that belong to these parts and are not finished.
    fn search(&mut self, range: Range<u32>, parts: u64) -> Result<()> {
        let mut range = range.filter(|index| parts >> (index % PARTS) & 1 == 1);
        loop {
            let due = range.by_ref().filter(|&index| !self.is_finished(index));
            let indices: Vec<_> = due.take(8 * rayon::current_num_threads()).collect();
            let Some(&first) = indices.first() else { return Ok(()) };
            let (count, percent) =
                (self.found.count(), 100.0 * f64::from(first) / self.tuning.lattices);
            (self.found.report)(&format!("{count} relations, {percent:.0}% of the expected work"));
            let harvest = |&index: &u32| match &self.lines {
                Some(lines) => lines.relations(index, self.found.deadline),
                None => self.harvester.relations(&self.task(index), self.found.deadline),
            };
            let harvests: Vec<_> = parallel::map(indices.iter(), harvest).collect::<Result<_>>()?;
            for (index, mut relations) in indices.into_iter().zip(harvests) {
                let is_overdue = self.lateness(index) > 1.0;
                relations.retain(|relation| self.kin.insert(kin(relation)) || is_overdue);
                self.found.add(relations)?;
                let (parts, candidates) = (1 << (index % PARTS), self.tuning.vectors.pow(2) as u64);
                self.found.finish(Work { shell: index / PARTS, parts, candidates })?;
            }
        }
    }

    /// How far this lattice is beyond those that were expected to suffice, from 0 to 3.
    fn lateness(&self, index: u32) -> f64 {
        (f64::from(index) / (4.0 * self.tuning.lattices)).max(1.0).log2().min(3.0)
    }

    /// Whether the lines have gone so far that they give little more, if their coordinates still fit.
    fn are_lines_late(&self, done: u32) -> bool {
        self.lines.is_some() && f64::from(done) > 2.0 * self.tuning.lattices
    }

    /// Lattices near the order itself have the smallest norms. The others are a last resort.
    fn task(&self, index: u32) -> Task {
        Task {
            ideals: self.harvester.ideals(index as usize),
            spread: self.tuning.spread + self.lateness(index) * f64::from(index % 2),
            seed: index.into(),
            quota: self.tuning.quota,
        }
    }

    /// Does the linear algebra if it has a chance, and aims at what it leaves open, while that costs
    /// less than the `done` lattices have.
    fn attempt(&mut self, done: u32) -> Result<Option<Basis>> {
        let problem = self.found.problem();
        let mut core = self.found.relations().matrix().core();
        if core.excess() < problem.field.infinite_places() as isize {
            return Ok(None);
        }
        // Once relations abound, more of the same kind would not meet the ideals that are left.
        let required = self.found.relations().required().len();
        let abound = core.excess() > required as isize || self.are_lines_late(done);
        let due = problem.ideals.len() + if abound { required } else { 0 };
        let (mut allowance, mut budget) = (1, (done as usize + 8) / 2 + 4 * due);
        loop {
            let mut gap = match self.found.examine(&core)? {
                Finding::Basis(basis) => return Ok(Some(basis)),
                Finding::Gap(gap) => gap,
            };
            // The elements a − bθ may all lie in a proper subgroup. Any aimed lattice leads out of it.
            let lines_are_spent = abound && self.lines.is_some();
            if gap.targets.is_empty() {
                gap.targets.extend(self.found.relations().required().take(TARGETS_FOR_UNITS));
            }
            if gap.missing_units > 0 && !lines_are_spent
                || gap.targets.len() > budget.min(done as usize / 2 + 8 + 2 * due)
            {
                return Ok(None);
            }
            allowance = (4 * allowance).max(done as usize / 256).min(budget / gap.targets.len());
            (self.found.report)(&format!("{} prime ideals left", gap.targets.len()));
            let aim = |&column: &usize| self.aim(column, &core, allowance);
            let shots: Vec<_> = parallel::map(gap.targets.iter(), aim).collect::<Result<_>>()?;
            for Shot { relations, lattices, .. } in shots {
                (budget, self.aimed) = (budget - lattices, self.aimed + lattices as u64);
                self.found.add(relations)?;
            }
            core = self.found.relations().matrix().core();
        }
    }

    /// Searches up to `allowance` lattices for relations that write the ideal of a column in terms of
    /// those that the core knows well.
    fn aim(&self, column: usize, core: &Core, allowance: usize) -> Result<Shot> {
        let seed = (self.found.count() as u64) << 40 ^ self.aimed << 20 ^ column as u64;
        let mut shot = Shot { relations: Vec::new(), lattices: 0, random: Random::seeded(seed) };
        self.descend(
            self.found.relations().ideals()[column],
            DESCENTS,
            core,
            allowance,
            &mut shot,
        )?;
        Ok(shot)
    }

    /// Searches lattices in the target until one gives a relation that has odd valuation there, and whose
    /// other ideals are known, or are written in that way in their turn, up to `depth` times. The shot
    /// ends at `most` lattices.
    fn descend(
        &self,
        target: PrimeIdeal,
        depth: usize,
        core: &Core,
        most: usize,
        shot: &mut Shot,
    ) -> Result<bool> {
        let known = self.found.relations();
        let is_new = |ideal: &PrimeIdeal| {
            *ideal != target && known.column_of(ideal).is_none_or(|k| core.weights[k] <= 1)
        };
        for turn in 0..most.saturating_sub(shot.lattices) {
            if shot.lattices == most {
                break;
            }
            let random = &mut shot.random;
            let is_alone = turn == 0 && depth < DESCENTS
                || (turn == 0 || self.lines.is_none()) && random.below(2) == 0;
            let mut others =
                if is_alone { Vec::new() } else { self.harvester.ideals(random.below(1 << 8)) };
            // In a skew order, the short vectors of a small ideal are all of the form a − bθ.
            for _ in self.lines.iter().flat_map(|_| 0..1 + turn % 2) {
                others.extend(self.harvester.ideals(random.below(1 << 8)));
            }
            let task = Task {
                ideals: [vec![target], others].concat(),
                spread: self.tuning.spread * (1 + random.below(3)) as f64,
                seed: random.word(),
                quota: AIMED_QUOTA,
            };
            let relations = self.harvester.relations(&task, self.found.deadline)?;
            let hits =
                relations.iter().map(Relation::odd_ideals).filter(|odd| odd.contains(&target));
            let new = hits.map(|odd| Vec::from_iter(odd.iter().copied().filter(is_new)));
            let fewest = new.min_by_key(|new| (new.len(), new.last().map(Ideal::prime)));
            shot.relations.extend(relations);
            shot.lattices += 1;
            let Some(new) = fewest.filter(|new| new.len() <= depth) else { continue };
            let mut is_hit = true;
            for ideal in new {
                let most = most.min(shot.lattices + DESCENT_LATTICES);
                is_hit = is_hit && self.descend(ideal, depth - 1, core, most, shot)?;
            }
            if is_hit {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// What the lattices aimed at one ideal gave.
struct Shot {
    relations: Vec<Relation<PrimeIdeal>>,
    lattices: usize,
    random: Random,
}

/// A hash of the ideals of degree one that are alone above their prime, unless that is tiny. Where a
/// field has small subfields, most smooth elements are multiples of others by their elements. Those
/// share this hash, and would only swell the matrix.
fn kin(relation: &Relation<PrimeIdeal>) -> u64 {
    let above = relation.odd_ideals().chunk_by(|a, b| a.prime() == b.prime());
    let telling = above.filter(|above| {
        above.len() == 1 && above[0].degree() == 1 && above[0].prime() > TINY_PRIME
    });
    BuildHasherDefault::<DefaultHasher>::new().hash_one(Vec::from_iter(telling))
}
