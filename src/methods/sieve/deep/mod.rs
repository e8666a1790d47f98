//! The deep sieve, after Bugeaud, Mignotte, Siksek, Stoll and Tengely (Algebra & Number Theory 2, 2008).
//!
//! It makes every point congruent to a known one, modulo a lattice of enormous index in J(Q).
//! This file chooses the steps, [`cosets`] takes them, and [`bounds`] and [`heights`] say how large that makes an
//! unknown point. `docs/integral.md` has the arguments.

mod bounds;
mod cosets;
mod heights;
mod lattice;
mod plan;
mod walk;

pub(crate) use bounds::complete_to_digits;
pub(crate) use heights::pass_bound;

use super::witness::{LARGEST_FACTOR, Witness};
use crate::curve::{Mobius, ModelPoint};
use crate::jacobian::RationalDivisor;
use crate::mordell_weil::{Element, Embedding, Generators, Reduction, combination};
use crate::word_prime::{Modulus, WordPrime};
use crate::{Error, Result};
use cosets::{Cosets, DIGIT_BOUND};
use num_traits::ToPrimitive;
use plan::{Levels, Planner, Site};
use std::collections::BTreeSet;
use std::rc::Rc;
use walk::Walk;

/// The bounds on the primes q, stage after stage: for walks, and for tables.
#[rustfmt::skip]
const POOLS: [[u64; 2]; 12] = [
    [150, 150], [300, 300], [600, 600], [1_200, 1_200], [2_500, 1_800], [5_000, 2_500],
    [10_000, 4_000], [16_000, 6_000], [25_000, 10_000], [40_000, 16_000], [65_536, 30_000],
    [65_536, 65_536],
];
/// The most strays that are kept.
const MOST_STRAYS: usize = 3_000_000;
/// A series of rounds may go on for this many more than were planned.
const EXTRA_ROUNDS: usize = 1;
/// So many series may fail with one pool.
const MOST_FAILURES: usize = 4;
/// Up to this prime, strays are so common in the last round that it is kept with them absorbed.
const LAST_STUBBORN: u64 = 3;
/// A table is used if it lets less than this share of the strays pass.
const USEFUL: f64 = 0.85;
/// A walk is tried if it is expected to meet the curve at most this often.
const BOLDEST_WALK: f64 = 1.5;
/// The points at the user's infinity are left out at the primes q below this.
const INTEGRALITY_BOUND: u64 = 500;
/// No more strays than this are searched for points, and with no larger coefficient.
const SEARCHED: (usize, u64) = (500, 60);
/// A combination is formed over Q only if it lies on the curve modulo this many primes.
const SCREENS: usize = 12;

/// Whether some cosets without strays are deep enough.
type Goal<'a> = &'a mut dyn FnMut(&Cosets) -> Result<bool>;

/// Why a run ends.
enum Ending {
    Reached,
    /// The primes or the budget are used up.
    Spent,
    /// A series of rounds has left strays.
    Stuck,
    /// Saturation has changed the generators.
    Enlarged,
    /// These points were not known.
    Found(Vec<ModelPoint>),
}

/// The sieve for one list of generators and of known points.
struct DeepSieve<'a> {
    group: &'a mut Generators,
    /// Whether the generators are known to generate J(Q).
    is_basis: bool,
    /// The user's x, if only the points at which it is an integer are meant.
    integral: Option<Mobius>,
    /// The known points with their conjugates.
    centers: Vec<ModelPoint>,
    /// Their divisors, and then the D of P ↦ P − D.
    anchors: Vec<RationalDivisor>,
    sites: Vec<Site>,
    levels: Levels,
    cosets: Cosets,
    /// Both as they were before the current series of rounds.
    settled: (Cosets, Levels),
    /// What may still be spent, in the microseconds of [`crate::mordell_weil::Reductions::order_cost`].
    budget: f64,
}

impl<'a> DeepSieve<'a> {
    /// The sieve for one of each pair of conjugate `points`. The `base` serves if there is none.
    fn new(
        group: &'a mut Generators,
        points: &[ModelPoint],
        base: Option<&RationalDivisor>,
        budget: u64,
    ) -> Option<Self> {
        let mut centers: Vec<_> = points.iter().flat_map(|p| [p.clone(), p.conjugate()]).collect();
        centers.dedup();
        let jacobian = group.reductions.jacobian();
        let mut anchors: Vec<_> = centers.iter().map(|point| jacobian.divisor(point)).collect();
        anchors.push(anchors.first().or(base)?.clone());
        let cosets = Cosets::new(group.orders().len(), centers.len());
        Some(DeepSieve {
            settled: (cosets.clone(), Levels::trivial()),
            cosets,
            group,
            is_basis: false,
            integral: None,
            centers,
            anchors,
            sites: Vec::new(),
            levels: Levels::trivial(),
            budget: budget as f64,
        })
    }

    fn base(&self) -> &RationalDivisor {
        &self.anchors[self.centers.len()]
    }

    /// About the microseconds of one addition in J(F_q).
    fn addition_cost(&self) -> f64 {
        0.07 * (self.group.reductions.jacobian().genus() as f64).powi(2)
    }

    fn reduction(&self, q: u64) -> Result<Rc<Reduction>> {
        let lost = || Error::contradiction("a prime of the deep sieve is not good");
        self.group.reductions.in_passing(q).ok_or_else(lost)
    }

    /// Deepens the cosets until the goal is reached. Whatever the ending, they are left as they last
    /// were between two series of rounds.
    fn run(&mut self, goal: Goal) -> Result<Ending> {
        for [for_walks, for_tables] in POOLS {
            self.enlist(for_walks)?;
            let count = self.sites.partition_point(|site| site.prime < for_tables);
            // The prime powers that have left strays with this pool.
            let (mut failed, mut failures) = (BTreeSet::new(), 0);
            while self.budget > 0.0 && failures < MOST_FAILURES {
                if self.walks(goal)? {
                    return Ok(Ending::Reached);
                }
                self.settled = (self.cosets.clone(), self.levels.clone());
                for site in &mut self.sites {
                    (site.settled, site.passed) = (site.size(&self.levels), 1.0);
                }
                let Some(rounds) = self.plan(count, &failed, for_tables) else { break };
                let Some(ending) = self.follow(&rounds, count)? else { continue };
                let is_new = |l: &u64| self.levels.power(*l) > self.settled.1.power(*l);
                let culprits: Vec<_> =
                    self.cosets.straying_primes().into_iter().filter(is_new).collect();
                let powers: Vec<_> = culprits.iter().map(|&l| self.levels.power(l)).collect();
                if matches!(ending, Ending::Stuck) && self.absorbs_strays() {
                    for (&l, power) in
                        culprits.iter().zip(powers).filter(|(l, _)| **l > LAST_STUBBORN)
                    {
                        failed.insert(power);
                        self.levels.lower(l);
                    }
                    continue;
                }
                let is_lesson = powers.into_iter().max().is_some_and(|power| failed.insert(power));
                failures += if is_lesson { 1 } else { MOST_FAILURES };
                (self.cosets, self.levels) = self.settled.clone();
                if matches!(ending, Ending::Enlarged | Ending::Found(_)) {
                    return Ok(ending);
                }
            }
        }
        Ok(if self.cosets.strays() == 0 && goal(&self.cosets)? {
            Ending::Reached
        } else {
            Ending::Spent
        })
    }

    /// Undoes the cuts that have left strays, if that keeps most of a series. A witness needs all cuts,
    /// and only those at small primes are sure to be made again.
    fn absorbs_strays(&mut self) -> bool {
        let is_repeated = self.cosets.straying_primes().iter().all(|&l| l <= LAST_STUBBORN);
        if self.centers.is_empty()
            || self.cosets.strays() > SEARCHED.0
            || self.is_basis && !is_repeated
        {
            return false;
        }
        let (before, finest) = (self.settled.0.lattice.bits, self.cosets.lattice.bits);
        self.cosets.absorb_strays();
        finest - self.cosets.lattice.bits <= f64::max(3.2, (finest - before) / 3.0)
    }

    /// Takes in the primes below a bound, for at most half of what is left to spend.
    fn enlist(&mut self, bound: u64) -> Result<()> {
        let (first, floor) =
            (self.sites.last().map_or(3, |site| site.prime + 1), self.budget / 2.0);
        for prime in WordPrime::starting_at(first as u32).map(WordPrime::get) {
            let cost =
                self.group.reductions.order_cost(prime) as f64 + 200.0 * self.addition_cost();
            if prime >= bound || self.budget - cost < floor.max(0.0) {
                break;
            }
            let Some(group) = self.group.reductions.in_passing(prime) else { continue };
            let shape = Witness::new(group)?.shape;
            let mut site = Site { prime, shape, table: None, settled: 1, passed: 1.0, walked: 0 };
            site.settled = site.size(&self.levels);
            self.sites.push(site);
            self.budget -= cost;
        }
        Ok(())
    }

    fn is_usable(&self, l: u64) -> bool {
        self.is_basis || self.group.saturated.get(&l) != Some(&false)
    }

    /// The next series of rounds with the first `count` primes. A small pool is not worth many
    /// strays, and only the first series needs them.
    fn plan(&self, count: usize, failed: &BTreeSet<u64>, pool: u64) -> Option<Vec<u64>> {
        let is_usable = |l, power| self.is_usable(l) && !failed.contains(&power);
        let (sites, orders) = (&self.sites[..count], &self.group.orders());
        let (pool, is_first) = (pool as f64, self.cosets.steps.is_empty());
        let most = if is_first { pool * pool / 50.0 } else { pool / 20.0 };
        let most = most.min(MOST_STRAYS as f64 / 4.0).min(self.budget);
        let cosets = (self.cosets.homes.len() + self.cosets.strays()) as f64;
        Planner { sites, orders, is_usable: &is_usable }.series(&self.levels, cosets, most)
    }

    /// Takes these rounds, and a few more if strays are left. It returns `None` once there is none.
    fn follow(&mut self, rounds: &[u64], count: usize) -> Result<Option<Ending>> {
        for n in 0..rounds.len() + EXTRA_ROUNDS {
            let (sites, orders) = (&self.sites[..count], &self.group.orders());
            let planner = Planner { sites, orders, is_usable: &|l, _| self.is_usable(l) };
            let extra =
                || planner.next_round(&self.levels, 0.0).filter(|(_, growth)| *growth < -1.0);
            let Some(l) = rounds.get(n).copied().or_else(|| Some(extra()?.0)) else { break };
            if !self.is_basis {
                let before = self.group.free.clone();
                let is_saturated = self.group.saturate(l)?;
                if self.group.free != before {
                    return Ok(Some(Ending::Enlarged));
                } else if !is_saturated {
                    continue;
                }
            }
            if !self.round(l, count)? {
                return Ok(Some(Ending::Spent));
            } else if self.cosets.strays() == 0 && n + 1 >= rounds.len() {
                return Ok(None);
            }
        }
        let points = self.points_in_strays()?;
        Ok(Some(if points.is_empty() { Ending::Stuck } else { Ending::Found(points) }))
    }

    /// Raises the level at l. The strongest tables make the cuts, and the cheapest then remove strays.
    /// It returns whether the strays and the budget have stayed within bounds.
    fn round(&mut self, l: u64, count: usize) -> Result<bool> {
        let (before, raised) = (self.levels.clone(), self.levels.raised(l));
        self.levels = raised;
        let (mut cutting, mut testing) = (Vec::new(), Vec::new());
        for (n, site) in self.sites[..count].iter().enumerate() {
            let passing = site.passing(&self.levels);
            if passing < USEFUL * site.passed {
                let [whole, partial] = self.table_costs(site);
                let setup = if site.table.is_some() { 0.0 } else { whole.min(partial) }
                    + 0.3 * site.prime as f64;
                let (gain, cost) =
                    ((site.passed / passing).ln(), setup + 0.1 * self.cosets.strays() as f64);
                testing.push((gain / cost, n));
                if site.size(&self.levels) > site.size(&before) {
                    cutting.push((gain - 0.3 * cost.ln(), n));
                }
            }
        }
        for list in [&mut cutting, &mut testing] {
            list.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        cutting.truncate(Planner::cuts(&self.group.orders(), &self.levels, l));
        testing.retain(|(_, n)| cutting.iter().all(|(_, other)| other != n));
        for (place, (_, n)) in cutting.iter().chain(&testing).enumerate() {
            if place >= cutting.len() && self.cosets.strays() == 0 {
                break;
            } else if self.budget <= 0.0 || !self.sift(*n)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The step with the table of the n-th prime. It returns whether it has left few enough strays.
    fn sift(&mut self, n: usize) -> Result<bool> {
        self.group.reductions.deadline().check()?;
        let table = match self.sites[n].table.take() {
            Some(table) => table,
            None => self.table(n)?,
        };
        let site = &mut self.sites[n];
        let work = self.cosets.sift(&table, site.multiplier(&self.levels), MOST_STRAYS)?;
        self.budget -= 0.05 * (work.unwrap_or(MOST_STRAYS as u64) + site.prime) as f64;
        (site.table, site.passed) = (Some(table), site.passing(&self.levels));
        Ok(work.is_some())
    }

    /// The reductions of the generators and of the anchors.
    fn reduced(&self, group: &Reduction) -> [Vec<Element>; 2] {
        [&self.group.all(), &self.anchors]
            .map(|list| list.iter().map(|p| group.reduce(p)).collect())
    }

    /// About what the logarithms of a site cost: those of C(F_q), and those of the points that a walk
    /// from the last cosets without strays meets.
    fn table_costs(&self, site: &Site) -> [f64; 2] {
        let (q, length) = (site.prime as f64, (site.order() / site.settled) as f64);
        let is_possible = self.settled.0.strays() == 0 && !self.is_restricted(site.prime);
        let logarithms = self.centers.len() as f64 * (2.0 + length / q);
        let partial = if is_possible { 1.5 * length + 60.0 * logarithms } else { f64::INFINITY };
        [28.0 * q, partial].map(|additions| additions * self.addition_cost())
    }

    fn is_restricted(&self, q: u64) -> bool {
        self.integral.is_some() && q < INTEGRALITY_BOUND
    }

    /// The logarithms of the generators, of the anchors, and of the points of C(F_q) that matter.
    fn table(&mut self, n: usize) -> Result<Witness> {
        let (site, (cosets, levels)) = (&self.sites[n], &self.settled);
        let (group, [whole, partial]) = (self.reduction(site.prime)?, self.table_costs(site));
        let [generators, anchors] = self.reduced(&group);
        let (centers, base) = (&anchors[..self.centers.len()], &anchors[self.centers.len()]);
        let from_base = |point: &Element| group.sub(point, base);
        let listed: Vec<_> =
            generators.iter().cloned().chain(anchors.iter().map(from_base)).collect();
        let (j, most) = (site.multiplier(levels), (whole / self.addition_cost()) as u64);
        let walk = (partial < whole)
            .then(|| Walk::new(&group, &cosets.lattice, j, [&generators, centers], most));
        if let Some(walk) = walk.transpose()?.flatten() {
            let points: BTreeSet<_> = walk.points.iter().flatten().map(from_base).collect();
            self.budget -= partial;
            return Witness::partial(group, &|l| l < DIGIT_BOUND, &listed, &Vec::from_iter(points));
        }
        let (q, mut table) = (site.prime, Witness::new(group.clone())?);
        table.prepare(&|l| l < DIGIT_BOUND, |_| listed, &Embedding::From(self.base().clone()))?;
        if let Some(Mobius { a, b, c, d }) =
            self.integral.as_ref().filter(|_| self.is_restricted(q))
        {
            let field = Modulus::new(q);
            let [a, b, c, d] = [a, b, c, d].map(|entry| field.reduce(entry));
            let is_finite = |x: &Option<u64>| {
                let (x, z) = x.map_or((1, 0), |x| (x, 1));
                field.dot([(c, x), (d, z)]) != 0 || field.dot([(a, x), (b, z)]) == 0
            };
            table.restrict(&(0..q).map(Some).chain([None]).filter(is_finite).collect());
        }
        self.budget -= whole;
        Ok(table)
    }

    /// Tries to isolate the centers at each prime where that has become likely, the cheapest first.
    /// It returns whether the goal is reached.
    fn walks(&mut self, goal: Goal) -> Result<bool> {
        if self.cosets.strays() > 0 {
            return Ok(false);
        }
        // A cut needs all pairs of centers to be isolated at once, and a congruence only one.
        let pairs = if self.is_basis { self.cosets.homes.len() as f64 / 2.0 } else { 1.5 };
        let mut likely = Vec::new();
        for (n, site) in self.sites.iter().enumerate() {
            let size = site.size(&self.levels);
            if size > site.walked && site.prime as f64 * pairs <= BOLDEST_WALK * size as f64 {
                likely.push((site.order() / size, n));
            }
        }
        likely.sort();
        for (length, n) in likely {
            if goal(&self.cosets)? || self.budget <= 0.0 {
                break;
            }
            self.group.reductions.deadline().check()?;
            self.sites[n].walked = self.sites[n].size(&self.levels);
            if length as f64 * self.addition_cost() <= self.table_costs(&self.sites[n])[0] {
                self.walk(n, 4 * length)?;
            } else if self.sites[n].walked < LARGEST_FACTOR {
                let before = self.cosets.clone();
                if !self.sift(n)? || self.cosets.strays() > 0 {
                    self.cosets = before;
                }
            }
        }
        goal(&self.cosets)
    }

    /// The walk at the n-th prime. It cuts L only at primes where the generators are saturated.
    fn walk(&mut self, n: usize, most: u64) -> Result<()> {
        let (site, group) = (&self.sites[n], self.reduction(self.sites[n].prime)?);
        let is_saturated = |l| self.is_basis || self.group.saturated.get(&l) == Some(&true);
        let parts = site.shape.largest_summands().filter(|(l, _)| !is_saturated(*l));
        let step = [site.prime, site.shape.exponent(), parts.map(|(_, order)| order).product()];
        let [generators, anchors] = self.reduced(&group);
        let points = [&generators[..], &anchors[..self.centers.len()]];
        let walk = Walk::new(&group, &self.cosets.lattice, step[2], points, most)?;
        let length = walk.as_ref().map_or(0, |walk| walk.length) as f64;
        self.budget -= (1.5 * length + 1500.0) * self.addition_cost();
        if walk.is_some_and(|walk| self.cosets.accept(walk, step)) {
            self.sites[n].walked = u64::MAX;
        }
        Ok(())
    }

    /// The rational points among the least members of the strays, if those are few.
    fn points_in_strays(&self) -> Result<Vec<ModelPoint>> {
        let (reductions, generators) = (&self.group.reductions, self.group.all());
        let (jacobian, mut points) = (reductions.jacobian(), Vec::new());
        if self.cosets.strays() > SEARCHED.0 {
            return Ok(points);
        }
        for (anchor, coefficients) in self.cosets.least_strays(&self.group.orders()) {
            let small =
                coefficients.iter().map(|c| c.to_i64().filter(|c| c.unsigned_abs() <= SEARCHED.1));
            let Some(coefficients) = small.collect::<Option<Vec<_>>>() else { continue };
            let anchor = &self.anchors[anchor as usize];
            let is_on_curve = |group: Rc<Reduction>| {
                let terms = generators.iter().zip(&coefficients);
                let terms = terms.map(|(point, &c)| group.multiple(&group.reduce(point), c));
                let sum: Element = terms.fold(group.reduce(anchor), |a, b| group.add(&a, &b));
                group.is_point(&sum)
            };
            if reductions.starting_at(100).take(SCREENS).all(is_on_curve) {
                let sum =
                    jacobian.add(&combination(jacobian, &generators, coefficients)?, anchor)?;
                points.extend(jacobian.as_point(&sum).filter(|p| !self.centers.contains(p)));
            }
        }
        Ok(points)
    }
}

#[cfg(test)]
mod listing_tests;
#[cfg(test)]
mod tests;
