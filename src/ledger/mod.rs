//! What the methods have shown about the rational points that are not known.
//!
//! Such a point satisfies every constraint in the ledger: it lies on one of these two-covers, in one
//! of these 2-adic disks, in one of these residue classes. A method reads them, and then adds a
//! point or hands in a claim. Only a claim narrows them. The curve is proved when nothing is left
//! open, and nothing but the ledger decides that.

mod covers;
mod open;
mod report;
mod verdict;

pub use covers::{EllipticQuotient, TwoCover};
pub(crate) use open::Part;
pub use report::{InfinitelyMany, OpenDisk, PointsReport, SettledDisk, Status};
pub(crate) use verdict::Solution;

use crate::curve::{LineDisk, Model, ModelPoint};
use crate::interim::Interim;
use crate::model::KnownPoints;
use crate::proof::{Abscissa, Claim, Constraint, Draft, EllipticBranch, Exclusion, Residue};
use crate::selmer::Check;
use crate::word_prime::WordPrime;
use crate::{Error, Method, Result};
use open::Open;
use series::fp::Vector;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The residues that the x of an unknown point may have modulo an odd prime.
#[derive(Clone)]
pub(crate) struct Residues {
    pub open: BTreeSet<Residue>,
    /// What rules out the others.
    pub claim: Claim,
}

/// A claim that said something new, and the method that made it.
struct Entry {
    method: Method,
    claim: Claim,
}

/// Gives the two-cover of a rational point.
pub(crate) type Classifier = Box<dyn Fn(&ModelPoint) -> Result<Vector>>;

/// The two-covers, once a method has listed them.
struct Covers {
    list: BTreeMap<Vector, TwoCover>,
    claim: Claim,
    classify: Classifier,
}

/// The known points of a curve, and all constraints on the others.
pub(crate) struct Ledger {
    model: Rc<Model>,
    known: KnownPoints,
    /// The x on the model of the points that are asked for.
    wanted: Vec<LineDisk>,
    open: Open,
    residues: BTreeMap<u64, Residues>,
    entries: Vec<Entry>,
    covers: Option<Covers>,
    /// What stopped the method that came closest.
    obstacle: Option<(Check, String)>,
    /// Where it leaves its report as it goes.
    pub interim: Interim,
}

impl Ledger {
    /// A ledger in which everything is open, or with `integral` all that has the user's x in Z₂.
    /// The known points include the rational Weierstrass points.
    pub fn new(model: Rc<Model>, known: KnownPoints, integral: bool) -> Self {
        let wanted = LineDisk::whole_line().into_iter().skip(usize::from(integral));
        let wanted: Vec<_> = wanted.map(|disk| disk.image(&model.mobius.inverse())).collect();
        Ledger {
            open: Open::new(&wanted),
            model,
            known,
            wanted,
            residues: BTreeMap::new(),
            entries: Vec::new(),
            covers: None,
            obstacle: None,
            interim: Interim::default(),
        }
    }

    /// Whether the known points are proved to be all that are asked for.
    pub fn is_proved(&self) -> bool {
        self.open().is_empty()
    }

    /// The known points.
    pub fn known(&self) -> &KnownPoints {
        &self.known
    }

    /// One known point of the model above each x, those of small height first.
    pub fn points(&self) -> Vec<ModelPoint> {
        self.known.on_model(&self.model)
    }

    /// Their x-coordinates.
    pub fn abscissas(&self) -> Vec<Abscissa> {
        self.points().into_iter().map(|point| point.x).collect()
    }

    /// The x-coordinates that are asked for, unless that is all of them.
    pub fn restriction(&self) -> Option<&[LineDisk]> {
        (self.wanted.len() == 1).then_some(&self.wanted)
    }

    /// The parts that are open.
    pub fn open(&self) -> &[Part] {
        self.open.parts()
    }

    /// The open x-coordinates on one two-cover, or on any, as few disks.
    pub fn open_disks(&self, cover: Option<&Vector>) -> Vec<LineDisk> {
        self.open.disks(cover)
    }

    /// Whether no known point lies in an open disk.
    pub fn has_isolated_points(&self) -> bool {
        let is_open = |x| self.open().iter().any(|part| part.disk.contains(x));
        !self.points().iter().any(|point| is_open(point.x.as_ref()))
    }

    /// The primes at which some residues are ruled out.
    pub fn residues(&self) -> &BTreeMap<u64, Residues> {
        &self.residues
    }

    /// The two-covers with their known points, once a method has listed them.
    pub fn covers(&self) -> Option<&BTreeMap<Vector, TwoCover>> {
        self.covers.as_ref().map(|covers| &covers.list)
    }

    /// The two-cover of a rational point, if the ledger tells them apart.
    pub fn cover_of(&self, point: &ModelPoint) -> Result<Option<Vector>> {
        // After a setback has cost the list, `None` would match none of the open parts.
        if self.covers.is_none() && self.open().iter().any(|part| part.cover.is_some()) {
            return Err(Error::Undecided("the two-cover of a known point was not found".into()));
        }
        self.covers.as_ref().map(|covers| (covers.classify)(point)).transpose()
    }

    /// Claims that together leave open just what is, none of which can be spared. They are the
    /// premises of a claim that uses which disks and two-covers are open.
    pub fn reasons(&self) -> Vec<Claim> {
        let mut kept: Vec<_> = self.entries.iter().map(|entry| &entry.claim).collect();
        kept.retain(|claim| claim.constraint().is_some());
        let mut doubtful = kept.clone();
        doubtful.sort_by_key(|claim| !claim.assumes_grh());
        for claim in doubtful {
            let mut rest: Vec<_> = kept.iter().copied().filter(|kept| *kept != claim).collect();
            rest.sort_by_key(|claim| after_covers(claim));
            let constraints = rest.iter().flat_map(|claim| claim.constraint());
            if constraints
                .fold(Open::new(&self.wanted), |open, c| open.under(c))
                .is_same(&self.open)
            {
                kept.retain(|kept| *kept != claim);
            }
        }
        kept.into_iter().cloned().collect()
    }

    /// A disk of the model as one of the user's x.
    pub fn to_user(&self, disk: &LineDisk) -> LineDisk {
        disk.image(&self.model.mobius)
    }

    /// Adds a point and its conjugate, and returns whether they are new. It is a contradiction if
    /// they were ruled out.
    pub fn add_point(&mut self, point: &ModelPoint) -> Result<bool> {
        if !self.known.insert(&self.model, point) {
            return Ok(false);
        }
        let (x, cover) = (point.x.as_ref(), self.place_on_cover(point)?);
        let is_open = self.open_disks(cover.as_ref()).iter().any(|disk| disk.contains(x))
            && self.residues.iter().all(|(&p, left)| left.open.contains(&residue(point, p)));
        match is_open || !self.wanted.iter().any(|disk| disk.contains(x)) {
            true => Ok(true),
            false => Err(Error::contradiction("a point turned up where there should be none")),
        }
    }

    /// Lists a known point under its two-cover, if they are told apart, and returns that.
    fn place_on_cover(&mut self, point: &ModelPoint) -> Result<Option<Vector>> {
        // A list that lacks a point is not to be shown.
        let Some(mut covers) = self.covers.take() else { return Ok(None) };
        let class = (covers.classify)(point)?;
        let lost = || Error::contradiction("the descent lost the class of a known point");
        let points = &mut covers.list.get_mut(&class).ok_or_else(lost)?.points;
        points.extend([point, &point.conjugate()].map(|point| self.model.to_user(point)));
        points.sort();
        points.dedup();
        self.covers = Some(covers);
        Ok(Some(class))
    }

    /// Adds the points of a deeper search, and returns whether one is new.
    pub fn add_search(&mut self, found: &KnownPoints) -> Result<bool> {
        let points = found.on_model(&self.model);
        let outcomes: Vec<_> = points.iter().map(|point| self.add_point(point)).collect();
        self.known.height = self.known.height.max(found.height);
        outcomes.into_iter().try_fold(false, |is_new, outcome| Ok(outcome? | is_new))
    }

    /// Accepts that no unknown point is where `exclusion` says, for the reason that `draft` gives.
    pub fn accept(&mut self, method: Method, exclusion: Exclusion, draft: Draft) -> Claim {
        let known = self.abscissas();
        let claim = draft.constraining(Constraint::Unknown { known, exclusion }).claim();
        self.enter(method, &claim);
        claim
    }

    /// Accepts a claim that lists the two-covers.
    pub fn accept_covers(
        &mut self,
        method: Method,
        claim: Claim,
        classify: Classifier,
    ) -> Result<()> {
        let Some(Constraint::Covers(listed)) = claim.constraint() else {
            return Err(Error::contradiction("a claim lists no two-covers"));
        };
        let mut old = self.covers.take().map(|covers| covers.list).unwrap_or_default();
        let list = listed.iter().map(|listed| {
            let quotients = old.remove(&listed.cover).map(|old| old.quotients).unwrap_or_default();
            let disks = listed.disks.iter().map(|disk| self.to_user(disk)).collect();
            (listed.cover.clone(), TwoCover { points: Vec::new(), disks, quotients })
        });
        self.covers = Some(Covers { list: list.collect(), claim: claim.clone(), classify });
        self.points().iter().try_for_each(|point| self.place_on_cover(point).map(drop))?;
        self.enter(method, &claim);
        Ok(())
    }

    /// Keeps a claim of kind `elliptic_branch` for the sieve. By itself it narrows nothing.
    pub fn keep_branch(&mut self, claim: Claim) {
        self.entries.push(Entry { method: Method::Elliptic, claim });
    }

    /// The latest such claim for the x of a point, with its statement.
    pub fn branch_at(&self, point: &ModelPoint) -> Option<(&Claim, &EllipticBranch)> {
        let claims = self.entries.iter().rev().map(|entry| &entry.claim);
        let mut branches =
            claims.filter_map(|claim| Some((claim, claim.statement::<EllipticBranch>()?)));
        branches.find(|(_, branch)| branch.base().x == point.x)
    }

    /// Whether a known point has a neighbourhood on its two-cover that is closed, or that a congruence
    /// would close.
    pub fn is_isolated(&self, point: &ModelPoint) -> Result<bool> {
        let open = self.open_disks(self.cover_of(point)?.as_ref());
        Ok(self.branch_at(point).is_some()
            || !open.iter().any(|disk| disk.contains(point.x.as_ref())))
    }

    /// The one place where anything is narrowed. A claim is kept only if it says something new.
    fn enter(&mut self, method: Method, claim: &Claim) {
        let Some(constraint) = claim.constraint() else { return };
        let left = self.open.under(constraint);
        let mut is_new = !left.is_same(&self.open);
        if let Constraint::Unknown { exclusion: Exclusion::Residues { prime, open }, .. } =
            constraint
        {
            self.residues.insert(*prime, Residues { open: open.clone(), claim: claim.clone() });
            is_new = true;
        }
        self.open = left;
        self.entries.extend(is_new.then(|| Entry { method, claim: claim.clone() }));
        self.note_progress();
    }

    /// Records why the open points in these parts are open. It narrows nothing.
    pub fn mark(&mut self, reasons: &[Part]) {
        self.open.mark(reasons);
    }

    /// Records, for the report alone, an elliptic curve that was tried on a two-cover.
    pub fn note_attempt(&mut self, cover: &Vector, attempt: EllipticQuotient) {
        if let Some(cover) = self.covers.as_mut().and_then(|covers| covers.list.get_mut(cover)) {
            cover.quotients.push(attempt);
        }
    }

    /// Records why a method could not finish. The last such note is the reason that is reported.
    pub fn note_obstacle(&mut self, check: Check, sentence: String) {
        self.obstacle = Some((check, sentence));
    }
}

/// The key to replay claims by: what is said of one two-cover means nothing before they are listed.
fn after_covers(claim: &Claim) -> bool {
    !matches!(claim.constraint(), Some(Constraint::Covers(_)))
}

/// The x of a point modulo p.
pub(crate) fn residue(point: &ModelPoint, p: u64) -> Residue {
    let (p, x) = (WordPrime::vouched(p as u32), point.x.as_ref()?);
    Some(p.reduce(x.denom())).filter(|&z| z != 0).map(|z| p.mul(p.reduce(x.numer()), p.inverse(z)))
}

#[cfg(test)]
mod tests;
