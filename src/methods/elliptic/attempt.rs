//! One elliptic curve on one two-cover: the choice of Γ, and what the ledger is told.

use crate::curve::{LineDisk, ModelPoint};
use crate::effort::{COVER_SEARCHES, COVERING_DEGREE, ELLIPTIC_STEPS, Extent, LARGE_FIELD_SEARCH};
use crate::elliptic::{
    EllipticPoint, Family, Lifted, OriginBranch, Outcome, QuarticAtTwo, Twist, settling_prime,
};
use crate::ledger::{EllipticQuotient, Ledger, Part};
use crate::mordell_weil::{Facts, Subgroup};
use crate::proof::{Abscissa, Claim, Closed, Exclusion};
use crate::selmer::CoverClass;
use crate::{Check, Effort, EllipticRegion, Method, Options, Point, Result};
use series::fp::Vector;
use std::cell::Cell;
use std::rc::Rc;

/// The most groups Γ that are tried for one base point.
const MOST_GROUPS: usize = 5;

/// Up to this degree of k a covering is cheap. The whole rank is then sought, so that the odd primes
/// may close the two-cover. Beyond it, only the elements in the way are looked at.
const SMALL_DEGREE: usize = 6;
/// That holds in a small field too, beyond this many unexplained dimensions.
const MOST_TO_EXPLAIN: usize = 6;
/// Beyond this many, the coverings over a large field would take too long.
const MOST_UNEXPLAINED: usize = 8;
/// The vectors for each covering that is searched before the pairing.
const GLANCE: u64 = 1 << 22;

/// What may explain a Selmer element that is in the way.
#[derive(Clone, Copy)]
enum Remedy {
    /// The search on the quartic H itself.
    Quartic,
    /// A short search on the coverings that the pairing needs. Each point saves it a row.
    Glance,
    Pairing,
    Coverings(Extent),
}

/// The remedies that the options allow over a field of this degree, the cheapest first.
fn remedies(options: &Options, degree: usize) -> Vec<Remedy> {
    let mut remedies = vec![Remedy::Quartic];
    let is_chosen = options.via_field.is_some() && options.effort == Effort::High;
    if is_chosen || degree <= options.effort.pick(COVERING_DEGREE) {
        let searches = match degree <= SMALL_DEGREE {
            true => options.effort.pick(COVER_SEARCHES),
            false => &[LARGE_FIELD_SEARCH],
        };
        remedies.extend([Remedy::Glance, Remedy::Pairing]);
        remedies.extend(searches.iter().copied().map(Remedy::Coverings));
    }
    remedies.retain(|remedy| match remedy {
        Remedy::Quartic | Remedy::Pairing => !options.torsion_only,
        _ => !options.torsion_only && options.search_bound != Some(0),
    });
    remedies
}

type Gamma = Subgroup<EllipticPoint>;

/// What decides how much an attempt should try.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// Whether the coverings have failed from another base on this two-cover, and are not made again.
    pub is_hopeless: bool,
    /// Whether the sieve will close what is not near a known point, and the other branches near one.
    pub has_sieve: bool,
}

/// The twist for one two-cover, with the claim for its Selmer group.
struct Attempt<'a> {
    twist: Twist,
    cover: &'a Vector,
    selmer: Claim,
    /// The known points of C that lift to H, once it has been searched.
    lifted: Option<Vec<Lifted>>,
    remedies: Vec<Remedy>,
    /// Whether the costly remedies are left out once the base is isolated.
    is_modest: bool,
}

/// Applies Theorem 2.1 to what is open on the two-cover of `base`, first with the torsion, and
/// then with the Selmer elements in the way paired off, or given points. `marks` has the x of the
/// base and of the two-cover's other known points.
pub(super) fn attempt(
    family: &Rc<Family>,
    base: &ModelPoint,
    cover: &CoverClass,
    marks: &[Abscissa],
    Outlook { is_hopeless, has_sieve }: Outlook,
    facts: &mut Facts,
    ledger: &mut Ledger,
) -> Result<()> {
    #[cfg(test)]
    crate::faults::point("elliptic quotient")?;
    let is_own = |disk: &LineDisk| {
        disk.contains(marks[0].as_ref()) || marks.iter().all(|x| !disk.contains(x.as_ref()))
    };
    if !ledger.open_disks(Some(&cover.squares)).iter().any(is_own) {
        return Ok(());
    }
    let twist = family.twist(base, facts)?;
    let selmer = twist.selmer_claim(&cover.squares, facts)?;
    let at_two = QuarticAtTwo {
        curve: facts.descent()?.at(&2.into())?.completion.clone(),
        class: &cover.at_two,
        marks,
        budget: Cell::new(facts.options.effort.pick(ELLIPTIC_STEPS)),
        has_sieve,
        deadline: facts.deadline,
    };
    let degree = twist.group.curve.k.degree();
    let mut remedies = remedies(facts.options, degree);
    let is_modest = facts.options.effort < Effort::High || has_sieve && degree > SMALL_DEGREE;
    remedies.retain(|remedy| !is_hopeless || matches!(remedy, Remedy::Quartic));
    let cover = &cover.squares;
    Attempt { twist, cover, selmer, lifted: None, remedies, is_modest }.run(&at_two, facts, ledger)
}

impl Attempt<'_> {
    fn run(mut self, at_two: &QuarticAtTwo, facts: &mut Facts, ledger: &mut Ledger) -> Result<()> {
        let (mut gamma, mut groups) = (self.twist.group.known.clone(), 1);
        loop {
            let mut outcome =
                at_two.examine(&self.twist, &gamma, &ledger.open_disks(Some(self.cover)))?;
            self.record(&gamma, &outcome, at_two, facts, ledger)?;
            match outcome.branch {
                _ if ledger.is_isolated(&self.twist.base)? => {}
                Some(OriginBranch::Settled(branch)) => {
                    let points = self.points(ledger);
                    ledger.keep_branch(self.twist.branch_claim(
                        &self.selmer,
                        points,
                        &gamma,
                        &branch,
                        at_two,
                    ));
                }
                // A Γ that serves the other disks could only be in the way here.
                Some(OriginBranch::Open(wishes)) if !wishes.is_empty() => outcome.wishes = wishes,
                _ => {}
            }
            if outcome.wishes.is_empty() || groups == MOST_GROUPS {
                return Ok(());
            }
            // Each remedy resumes where it was, so a new obstacle may ask all of them again.
            let mut remedies = self.remedies.clone().into_iter();
            while outcome.wishes.iter().flatten().all(|wish| self.twist.group.room.contains(wish)) {
                if let Some(larger) = self.larger(&gamma, &outcome.wishes) {
                    (gamma, groups) = (larger, groups + 1);
                    break;
                }
                let Some(remedy) = remedies.next() else { return Ok(()) };
                let was_full = self.twist.group.is_full();
                self.apply(remedy, &gamma, &outcome.wishes, facts, ledger)?;
                if !was_full && self.closes(facts, ledger)? {
                    return Ok(());
                }
            }
        }
    }

    /// The least group of known points that has the classes of `gamma` and of one wish.
    fn larger(&self, gamma: &Gamma, wishes: &[Vec<Vector>]) -> Option<Gamma> {
        let with_own = |wish: &Vec<Vector>| {
            let own = gamma.free_generators().iter().map(|point| point.class.clone());
            self.twist.group.known.absorbing(&own.chain(wish.clone()).collect::<Vec<_>>())
        };
        let larger = wishes.iter().filter_map(with_own);
        larger.filter(|larger| self.is_thin(larger.rank())).min_by_key(Subgroup::rank)
    }

    /// Looks for points of E(k) with the classes of the wishes, or pairs those.
    fn apply(
        &mut self,
        remedy: Remedy,
        gamma: &Gamma,
        wishes: &[Vec<Vector>],
        facts: &mut Facts,
        ledger: &Ledger,
    ) -> Result<()> {
        let modest = wishes.iter().filter(|wish| self.is_thin(gamma.rank_with(wish)));
        let (wanted, modest) = (wishes.concat(), Vec::from_iter(modest.flatten().cloned()));
        let (effort, is_isolated) = (facts.options.effort, ledger.is_isolated(&self.twist.base)?);
        let (group, pari) = (&mut self.twist.group, &mut facts.global.pari);
        let (degree, unexplained) = (group.curve.k.degree(), group.unexplained());
        let is_small = degree <= SMALL_DEGREE && unexplained <= MOST_TO_EXPLAIN;
        match remedy {
            Remedy::Quartic if self.lifted.is_some() => {}
            Remedy::Quartic => self.lifted = Some(self.twist.find_points(&ledger.points(), facts)?),
            // The rest is costly, and the sieve mostly closes what is not near a known point.
            _ if self.is_modest && is_isolated => {}
            _ if degree > SMALL_DEGREE && unexplained > MOST_UNEXPLAINED => {}
            Remedy::Glance => {
                let coverings = if is_small { unexplained } else { 1 };
                let extent = Extent { coverings, vectors: GLANCE * coverings as u64 };
                group.search_coverings(&wanted, is_small, extent, effort, pari)?
            }
            Remedy::Pairing if is_small => _ = group.pair_all(effort, pari)?,
            Remedy::Pairing => _ = group.pair(&wanted, effort, pari)?,
            Remedy::Coverings(extent) => {
                let wants_all = is_small && group.report().rank_bound < degree;
                group.search_coverings(&modest, wants_all, extent, effort, pari)?
            }
        }
        #[cfg(test)]
        if self.twist.group.has_value() {
            super::hidden_points::reach(0, &facts.model.to_user(&self.twist.base), degree);
        }
        Ok(())
    }

    /// Whether a rank is below the degree of k, from which on the closure of Γ is open.
    fn is_thin(&self, rank: usize) -> bool {
        rank < self.twist.group.curve.k.degree()
    }

    /// Whether the logarithms of the known points of E(k) close the two-cover.
    fn closes(&self, facts: &mut Facts, ledger: &mut Ledger) -> Result<bool> {
        let (twist, group) = (&self.twist, &self.twist.group);
        let lifted = self.lifted.clone().unwrap_or_default();
        if !group.is_full() || !self.is_thin(group.known.rank()) {
            return Ok(false);
        }
        #[cfg(test)]
        super::hidden_points::reach(1, &facts.model.to_user(&twist.base), group.curve.k.degree());
        let Some(prime) = settling_prime(twist, &lifted, facts)? else { return Ok(false) };
        let draft = twist.logarithms_draft(&self.selmer, self.points(ledger), prime, lifted);
        ledger.accept(Method::Elliptic, Exclusion::all_of(Some(self.cover)), draft);
        Ok(true)
    }

    /// The known points of the two-cover.
    fn points(&self, ledger: &Ledger) -> Vec<Point> {
        let cover = ledger.covers().and_then(|covers| covers.get(self.cover));
        cover.map(|cover| cover.points.clone()).unwrap_or_default()
    }

    /// Closes what the outcome does not leave open, and notes why the rest is.
    fn record(
        &self,
        gamma: &Gamma,
        outcome: &Outcome,
        at_two: &QuarticAtTwo,
        facts: &Facts,
        ledger: &mut Ledger,
    ) -> Result<()> {
        let (twist, cover) = (&self.twist, Some(self.cover.clone()));
        let open: Vec<_> = outcome.open.iter().map(|(disk, _)| disk.clone()).collect();
        let before = ledger.open_disks(cover.as_ref());
        let closed: Vec<_> = before.iter().flat_map(|disk| disk.parts(&open, false)).collect();
        let region = |region: &EllipticRegion| EllipticRegion {
            x: ledger.to_user(&region.x),
            ..region.clone()
        };
        let report = EllipticQuotient {
            quartic: twist.family.factor.of_degree_four()?,
            base: facts.model.to_user(&twist.base),
            selmer: twist.group.report(),
            n_tors: outcome.n_tors,
            rank: gamma.rank(),
            settled_disks: closed.iter().map(|disk| ledger.to_user(disk)).collect(),
            regions: outcome.regions.iter().map(region).collect(),
        };
        ledger.note_attempt(self.cover, report);
        if !closed.is_empty() {
            let points = self.points(ledger);
            let draft = twist.disks_draft(&self.selmer, points, gamma, outcome, &closed, at_two);
            let closed = Closed { cover: cover.clone(), disks: Some(closed) };
            ledger.accept(Method::Elliptic, Exclusion::Closed(vec![closed]), draft);
        }
        let part = |(disk, check): &(LineDisk, Check)| Part {
            cover: cover.clone(),
            disk: disk.clone(),
            check: *check,
        };
        ledger.mark(&outcome.open.iter().map(part).collect::<Vec<_>>());
        Ok(())
    }
}
