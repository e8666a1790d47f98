//! Takes a curve through the [schedule](super::schedule).

use super::schedule::{Case, Row, SCHEDULE, Turn};
use crate::effort::{COLEMAN_TURNS, DESCENT_BOUND};
use crate::ledger::{Ledger, Solution};
use crate::methods::{
    Automorphisms, Coleman, CoverDescent, EllipticChabauty, Images, LocalPoints, MordellWeilSieve,
    Prover, Quotients, RankZero, Route, SelmerChabauty, deep,
};
use crate::mordell_weil::Facts;
use crate::proof::{Claim, LargeHeight, words};
use crate::{Check, Effort, Error, Method, Result};

/// The work on one curve.
pub(super) struct Strategy<'a> {
    facts: Facts<'a>,
    ledger: Ledger,
    /// The number of known points when the current pass began.
    points: usize,
}

/// The methods that remember their work from pass to pass.
#[derive(Default)]
struct Provers {
    selmer: SelmerChabauty,
    elliptic: Option<EllipticChabauty>,
    images: Images,
}

/// What one pass remembers from row to row.
#[derive(Default)]
struct Pass {
    sieve: MordellWeilSieve,
    /// Whether the methods that need generators have had their turn, or would be of no use.
    is_done_with_generators: bool,
}

impl<'a> Strategy<'a> {
    pub fn new(facts: Facts<'a>, ledger: Ledger) -> Self {
        Strategy { facts, points: ledger.known().points.len(), ledger }
    }

    /// Runs the methods, and reads the result off the ledger.
    pub fn solution(mut self) -> Result<Solution> {
        self.verdict()
    }

    /// The same, with a lower bound for the unknown points if the curve stays undecided.
    pub fn solution_or_digits(mut self) -> Result<Solution> {
        let solution = self.verdict()?;
        let is_wanted = self.facts.options.effort > Effort::Low && self.permits(Method::Sieve);
        if self.ledger.is_proved() || !is_wanted || self.facts.deadline.check().is_err() {
            return Ok(solution);
        }
        self.facts.global.interim.note(|| Some(solution.report.clone()));
        let claim = match self.large_height() {
            Err(error) if error.is_setback() || error == Error::TimeLimit => None,
            claim => claim?,
        };
        let mut solution = self.reading(false);
        if let Some(claim) = claim {
            let report = &mut solution.report;
            report.complete_to_digits = claim.statement().map(|large: &LargeHeight| large.digits);
            report.assumes_grh |= claim.assumes_grh();
            let mut steps = words::explain(&[claim], &self.facts.model);
            steps.retain(|step| !report.steps.contains(step));
            report.steps.extend(steps);
        }
        Ok(solution)
    }

    /// The claim of the deep sieve, if there are generators. The points that it finds become known.
    fn large_height(&mut self) -> Result<Option<Claim>> {
        #[cfg(test)]
        crate::faults::point("digits")?;
        let mut points = self.ledger.points();
        self.facts.offer(&points);
        let Some(group) = self.facts.finite_index(Effort::Low)?.cloned() else { return Ok(None) };
        let claim = deep::complete_to_digits(&mut self.facts, group, &mut points);
        points.iter().try_for_each(|point| self.ledger.add_point(point).map(drop))?;
        claim
    }

    fn verdict(&mut self) -> Result<Solution> {
        let outcome = self.run();
        let is_late = self.facts.deadline.check() == Err(Error::TimeLimit);
        match outcome {
            Err(error) if error != Error::TimeLimit => return Err(error),
            _ if is_late => self.ledger.note_obstacle(Check::Limit, Error::TimeLimit.to_string()),
            outcome => outcome?,
        }
        Ok(self.reading(is_late))
    }

    fn reading(&self, is_late: bool) -> Solution {
        let Solution { report, conclusion } = self.ledger.solution();
        let report =
            super::completed(report, self.facts.rank_bounds(), self.facts.options, is_late);
        Solution { report, conclusion }
    }

    /// Whether the user lets a method run.
    fn permits(&self, method: Method) -> bool {
        let options = self.facts.options;
        let is_forced_out = match (options.via_field.is_some(), options.torsion_only) {
            (true, false) => !matches!(method, Method::Descent | Method::Elliptic | Method::Sieve),
            (true, true) => !matches!(method, Method::Descent | Method::Elliptic),
            (false, true) => !matches!(method, Method::Descent | Method::Selmer),
            (false, false) => false,
        };
        !is_forced_out && (options.methods.is_empty() || options.methods.contains(&method))
    }

    /// Whether this pass goes on. A new point ends it, since the cheap methods may now succeed.
    fn is_current(&self) -> bool {
        !self.ledger.is_proved() && self.points == self.ledger.known().points.len()
    }

    fn allows(&self, method: Method) -> bool {
        self.is_current() && self.permits(method)
    }

    /// Gives a method its turn, if it is allowed one.
    fn turn(&mut self, prover: &mut impl Prover) -> Result<()> {
        if !self.allows(prover.method()) {
            return Ok(());
        }
        let outcome = prover.advance(&mut self.facts, &mut self.ledger);
        self.survive(outcome).map(drop)
    }

    /// A setback is noted, and the work goes on.
    fn survive<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        self.ledger.note_progress();
        match outcome {
            Err(error) if error.is_setback() => {
                self.ledger.note_obstacle(Check::Limit, error.to_string());
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn run(&mut self) -> Result<()> {
        let mut provers = Provers::default();
        // A field that does not fit is bad input, whatever else would decide the curve.
        if self.facts.options.via_field.is_some() {
            provers.elliptic = Some(EllipticChabauty::new(&mut self.facts)?);
        }
        self.turn(&mut LocalPoints(self.descent().method))?;
        loop {
            self.pass(&mut provers)?;
            let count = self.ledger.known().points.len();
            if self.ledger.is_proved() || std::mem::replace(&mut self.points, count) == count {
                return Ok(());
            }
        }
    }

    fn pass(&mut self, provers: &mut Provers) -> Result<()> {
        let case = Case {
            genus: self.facts.genus(),
            is_even: self.facts.model.is_even(),
            has_points: self.points > 0,
            effort: self.facts.options.effort,
            uses_generators: self.permits(Method::Coleman) || self.permits(Method::Sieve),
            torsion_only: self.facts.options.torsion_only,
        };
        let mut pass = Pass::default();
        for &Row(turn, least_effort, applies) in SCHEDULE {
            if self.is_current() && case.effort >= least_effort && applies(&case) {
                self.take(turn, provers, &mut pass)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, turn: Turn, provers: &mut Provers, pass: &mut Pass) -> Result<()> {
        match turn {
            Turn::Descent => self.turn(&mut self.descent()),
            Turn::Quotients(route, effort) => self.by_quotients(route, effort, provers),
            Turn::SelmerWithTorsion | Turn::SelmerWithPoints => {
                provers.selmer.uses_points = matches!(turn, Turn::SelmerWithPoints);
                self.turn(&mut provers.selmer)
            }
            Turn::WithGenerators(effort) if !pass.is_done_with_generators => {
                pass.is_done_with_generators = self.with_generators(effort, &mut pass.sieve)?;
                Ok(())
            }
            Turn::Search => self.search_deeper(),
            Turn::SieveAroundPoints if self.ledger.has_isolated_points() && self.can_sieve()? => {
                self.turn(&mut pass.sieve)
            }
            Turn::BlameRank if !pass.sieve.has_begun() => self.note_rank(),
            Turn::Elliptic => self.over_number_fields(provers, &mut pass.sieve),
            Turn::Symmetry => self.turn(&mut Automorphisms),
            Turn::WithGenerators(_) | Turn::SieveAroundPoints | Turn::BlameRank => Ok(()),
        }
    }

    /// The maps to curves of lower genus, each of which gets at most this effort.
    fn by_quotients(&mut self, route: Route, effort: Effort, provers: &mut Provers) -> Result<()> {
        // With no known point, the pass began with the descent.
        if self.points > 0 && self.allows(Method::Quotient) && route.needs_covers(&self.facts) {
            self.turn(&mut self.descent())?;
        }
        self.turn(&mut Quotients {
            route,
            effort: effort.min(self.facts.options.effort),
            solve: super::solution,
            images: &mut provers.images,
        })
    }

    /// A method that cannot do without the descent may take it in its own name.
    fn descent(&self) -> CoverDescent {
        let mut names = [Method::Descent, Method::Elliptic, Method::Quotient].into_iter();
        let method = names.find(|&method| self.permits(method)).unwrap_or(Method::Descent);
        CoverDescent { method, bound: self.facts.options.effort.pick(DESCENT_BOUND) }
    }

    fn search_deeper(&mut self) -> Result<()> {
        let (Facts { global, model, options, deadline, .. }, mut known) =
            (&mut self.facts, self.ledger.known().clone());
        global.report("the search for points");
        known.search_on(&model.curve, true, options, &mut global.pari, *deadline)?;
        self.ledger.add_search(&known)?;
        self.ledger.note_so_far();
        Ok(())
    }

    /// The methods that need generators, if a search with this effort finds them. Returns whether
    /// they have had their turn, or would be of no use.
    fn with_generators(&mut self, effort: Effort, sieve: &mut MordellWeilSieve) -> Result<bool> {
        let (has_coleman, has_sieve) = (self.allows(Method::Coleman), self.allows(Method::Sieve));
        if !has_coleman && !has_sieve || sieve.has_begun() {
            return Ok(true);
        }
        self.facts.offer(&self.ledger.points());
        let is_useful = self.has_small_rank(effort);
        let Some(is_small) = self.survive(is_useful)? else { return Ok(true) };
        if !is_small && self.points > 0 {
            self.note_rank()?;
            let may_pair = self.facts.may_pair(Effort::High);
            return Ok(self.survive(may_pair)? != Some(true));
        }
        let is_found = self.facts.finite_index(effort).map(|group| group.is_some());
        match self.survive(is_found)? {
            Some(true) => {}
            Some(false) => return self.note_rank().map(|()| false),
            None => return Ok(true),
        }
        self.turn(&mut RankZero(if has_coleman { Method::Coleman } else { Method::Sieve }))?;
        if self.points == 0 {
            self.turn(sieve)?;
        }
        let mut coleman = Coleman::new(has_sieve && self.points > 0);
        for _ in 0..self.facts.options.effort.pick(COLEMAN_TURNS) * usize::from(is_small) {
            self.turn(&mut coleman)?;
            self.turn(sieve)?;
            if !coleman.has_next() {
                break;
            }
        }
        Ok(true)
    }

    /// Whether the rank is proved to be below the genus, by the pairing if need be.
    fn has_small_rank(&mut self, effort: Effort) -> Result<bool> {
        // A long search would only find generators, which do not make the rank small.
        let (genus, effort) = (self.facts.genus(), effort.min(Effort::Medium));
        if self.facts.may_pair(effort)? && self.facts.group()?.known.rank() < genus {
            self.facts.find_rank(effort)?;
        }
        Ok(self.facts.rank_bound()? < genus)
    }

    /// Whether the sieve is allowed and has generators, whatever the rank.
    fn can_sieve(&mut self) -> Result<bool> {
        if !self.allows(Method::Sieve) {
            return Ok(false);
        }
        let is_found = self.facts.finite_index(Effort::Medium).map(|group| group.is_some());
        Ok(self.survive(is_found)? == Some(true))
    }

    /// Names the rank as the obstacle, if it is one.
    fn note_rank(&mut self) -> Result<()> {
        let sentence = self.facts.rank_obstacle();
        if let Some(sentence) = self.survive(sentence)?.flatten() {
            self.ledger.note_obstacle(Check::Rank, sentence);
        }
        Ok(())
    }

    /// The two-covers, narrowed by the sieve, and then one elliptic curve after another.
    fn over_number_fields(
        &mut self,
        provers: &mut Provers,
        sieve: &mut MordellWeilSieve,
    ) -> Result<()> {
        if !self.allows(Method::Elliptic) {
            return Ok(());
        }
        let elliptic = match &mut provers.elliptic {
            Some(elliptic) => elliptic,
            none => {
                let elliptic = EllipticChabauty::new(&mut self.facts);
                let Some(elliptic) = self.survive(elliptic)? else { return Ok(()) };
                none.insert(elliptic)
            }
        };
        elliptic.rewind();
        if !elliptic.has_next() {
            return Ok(());
        }
        self.turn(&mut self.descent())?;
        let has_generators = self.can_sieve()?;
        sieve.prepares = true;
        while self.is_current() && self.ledger.covers().is_some() {
            if has_generators {
                self.turn(sieve)?;
            }
            if !elliptic.has_next() {
                break;
            }
            elliptic.has_sieve = sieve.can_confine();
            self.turn(elliptic)?;
            self.turn(&mut Automorphisms)?;
        }
        Ok(())
    }
}
