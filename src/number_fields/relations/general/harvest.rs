//! The relations in one ideal lattice.

use super::conjugates::combine;
use super::field::{GeneralField, PrimeIdeal};
use super::lattice::Lattice;
use super::screen::Screen;
use super::tuning::{Tuning, subfield_gaps};
use super::vectors::Vectors;
use crate::Result;
use crate::deadline::Deadline;
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::field::{Field, Ideal};
use crate::number_fields::relations::primes::factor_below;
use crate::number_fields::relations::proof::{Problem, Relation};
use crate::random::Random;

/// Which lattice to search, and how hard.
pub(super) struct Task {
    /// The lattice is the product of these.
    pub ideals: Vec<PrimeIdeal>,
    /// The places are scaled by up to e to this power.
    pub spread: f64,
    /// Decides that scaling.
    pub seed: u64,
    /// The most relations that are wanted.
    pub quota: usize,
}

/// The tables for one field.
pub(super) struct Harvester<'a> {
    problem: &'a Problem<GeneralField>,
    tuning: Tuning,
    screen: Screen,
    /// The primes below the small ideals of higher degree, which only the survivors are tried in.
    unscreened: Vec<u32>,
    /// On the basis of the order, a linear form that vanishes on a large subfield.
    gaps: Option<Vec<f64>>,
}

impl<'a> Harvester<'a> {
    /// For a field that has its tables up to the bound of the screen.
    pub fn new(problem: &'a Problem<GeneralField>, tuning: Tuning) -> Self {
        let ideals = problem.field.tabulated().map(|(ideal, _)| ideal);
        let is_small =
            |ideal: &PrimeIdeal| ideal.norm().is_some_and(|norm| norm <= tuning.screen_bound);
        let unscreened = ideals
            .filter(|ideal| ideal.degree() > 1 && is_small(ideal))
            .map(Ideal::prime)
            .collect();
        let (screen, gaps) = (Screen::new(&problem.field, &tuning), subfield_gaps(&problem.field));
        Harvester { problem, tuning, screen, unscreened, gaps }
    }

    /// The ideal number `index` of a list that ascends roughly by norm. It runs through the larger
    /// ideals of the screen, and then through their products with each smaller one in turn.
    pub fn ideals(&self, index: usize) -> Vec<PrimeIdeal> {
        let all = &self.screen.ideals;
        let bound = self.problem.class_generators.bound.min(self.tuning.screen_bound);
        let count = |limit: u32| all.partition_point(|ideal| ideal.prime() <= limit);
        let (small, large) = all.split_at(
            count((f64::from(bound) * self.tuning.first_lattice) as u32).min(all.len() / 2),
        );
        let (round, position) = (index / large.len().max(1), index % large.len().max(1));
        let factors = &all[count(8).min(small.len())..];
        let factor =
            round.checked_sub(1).and_then(|round| factors.get(round % factors.len().max(1)));
        large.get(position).into_iter().chain(factor).copied().collect()
    }

    /// The relations that one task finds, those with the least large primes first.
    pub fn relations(&self, task: &Task, deadline: Deadline) -> Result<Vec<Relation<PrimeIdeal>>> {
        deadline.check()?;
        let field = &self.problem.field;
        let mut lattice = Lattice::new(&field.order, task.spread, &mut Random::seeded(task.seed));
        let Some(basis) = self.restrict(&mut lattice, &task.ideals) else { return Ok(Vec::new()) };
        let gap =
            |row: &Vec<f64>, gaps| row.iter().zip(gaps).map(|(c, gap)| c * gap).sum::<f64>() as f32;
        let gaps =
            self.gaps.as_ref().map(|gaps| lattice.basis.iter().map(|row| gap(row, gaps)).collect());
        let Tuning { vectors, growth, .. } = self.tuning;
        let vectors = Vectors::new(&lattice.vectors(), gaps, vectors, growth, deadline)?;
        let count = self.tuning.candidates_per_vector * vectors.len();
        let (batch, sums) =
            vectors.candidates(field.real_places(), count, lattice.norm_bits, deadline)?;
        let screened = self.screen.apply(&basis, &task.ideals, &vectors, &batch, sums, deadline)?;
        let mut relations = Vec::new();
        for on_lattice in screened.survivors() {
            deadline.check()?;
            relations.extend(
                coordinates(&lattice, on_lattice, field.order.largest_coordinate)
                    .and_then(|c| self.factor(&c, screened.primes(on_lattice), &task.ideals)),
            );
            if relations.len() == task.quota {
                break;
            }
        }
        Ok(relations)
    }

    fn restrict(&self, lattice: &mut Lattice, ideals: &[PrimeIdeal]) -> Option<Vec<Vec<i32>>> {
        for ideal in ideals {
            for form in &self.problem.field.forms(ideal)? {
                lattice.restrict(form, ideal.prime())?;
            }
        }
        lattice.integer_basis()
    }

    /// The relation of an element, given the primes of the screen that divide its norm, and its lattice.
    fn factor(
        &self,
        coordinates: &[i32],
        mut primes: Vec<u32>,
        lattice: &[PrimeIdeal],
    ) -> Option<Relation<PrimeIdeal>> {
        let (field, tolerance) = (&self.problem.field, self.tuning.tolerance);
        let mut rest = field.order.approximate_norm(coordinates);
        primes.extend(self.unscreened.iter().copied().chain(lattice.iter().map(Ideal::prime)));
        primes.sort_unstable();
        primes.dedup();
        primes.retain(|&q| {
            let degree = |(ideal, valuation): (PrimeIdeal, usize)| ideal.degree() * valuation;
            // Only the lattice's own large primes have no table.
            let exponent =
                field.table(q).map_or(1, |above| above.divisors(coordinates).map(degree).sum());
            rest /= f64::from(q).powi(exponent as i32);
            exponent > 0
        });
        if !(0.5..tolerance.cofactor_bits.exp2()).contains(&rest)
            || (rest - rest.round()).abs() > 0.2
        {
            return None;
        }
        for q in factor_below(rest.round() as u64, tolerance.large_prime_bits.exp2() as u32)? {
            // Anything but a new ideal of degree one would be slow to check.
            if q <= self.tuning.screen_bound || primes.contains(&q) {
                return None;
            }
            primes.push(q);
        }
        primes.sort_unstable();
        self.problem.relation(Element::new(coordinates), primes)
    }
}

/// The coordinates of a sum on the basis of the order, with the last nonzero one positive.
fn coordinates(lattice: &Lattice, on_lattice: &[i32], largest: u32) -> Option<Vec<i32>> {
    let factors: Vec<f64> = on_lattice.iter().map(|&c| c.into()).collect();
    let coordinates = combine(&factors, &lattice.basis);
    let sign = coordinates.iter().rfind(|&&c| c != 0.0)?.signum();
    coordinates
        .iter()
        .map(|c| (c.abs() < f64::from(largest)).then_some((sign * c) as i32))
        .collect()
}
