//! The claims of `docs/certificates/elliptic.md`, with the means to make their witnesses.

mod charts;
mod pairing;
mod points;

use super::classical::OddPrime;
use super::curve::{EllipticPoint, RootField};
use super::family::{Family, Lifted, Twist};
use super::places::Places;
use super::regions::{Outcome, QuarticAtTwo, SettledBranch};
use crate::curve::{LineDisk, Point};
use crate::mordell_weil::{Classified, Facts, Subgroup};
use crate::proof::{
    Claim, CoverToCurve, CubicRoot, Draft, EllipticBranch, EllipticDisks, EllipticLogarithms,
    GroupOnCover, QuarticFactor, SelmerOverField, Written, object,
};
use crate::{Error, Result};
use charts::Charts;
use series::fp::Vector;
use std::rc::Rc;
use std::slice::from_ref;

impl Family {
    fn claim(&self, facts: &Facts) -> Claim {
        let claim = || {
            let root = |RootField { field, alpha, theta, .. }: &RootField| CubicRoot {
                field: field.polynomial(),
                alpha: alpha.clone(),
                theta: theta.clone(),
            };
            let statement = QuarticFactor {
                field: self.factor.k.polynomial(),
                factor: self.factor.g.clone(),
                primes: self.descent.primes.clone(),
                roots: self.jacobian.roots.iter().map(root).collect(),
            };
            let (units, fields) = (&self.descent.units, &self.descent.units.fields);
            let claims = units.claims(&statement.primes, facts.deadline).into_iter().enumerate();
            let distinct = claims.filter(|(i, _)| !fields[..*i].contains(&fields[*i]));
            facts.claim(Rc::new(statement)).given(distinct.map(|(_, claim)| claim)).claim()
        };
        self.claim.get_or_init(claim).clone()
    }
}

impl Twist {
    /// The claim of kind `elliptic_selmer`, where `cover` is the two-cover of the base.
    pub fn selmer_claim(&self, cover: &Vector, facts: &mut Facts) -> Result<Claim> {
        let (family, group) = (self.family.claim(facts), &self.group);
        let [[z, minus_x], [minus_n, m]] = self.quartic.coordinates.clone();
        let curve = Rc::new(CoverToCurve {
            factor: statement_of(&family),
            base: self.base.clone(),
            cover: cover.clone(),
            matrix: [m, -minus_x, -minus_n, z],
            twist: self.quartic.twist.clone(),
            q: self.quartic.q.clone(),
            coefficients: [group.curve.a.clone(), group.curve.b.clone()],
        });
        let premises = [family, facts.descent_claim()?];
        let quotient = facts.claim(curve.clone()).given(premises).claim();
        let (basis, primes) = (group.selmer.basis.clone(), group.selmer.primes.clone());
        let draft = facts.claim(SelmerOverField { curve, basis, primes: primes.clone() });
        let (curve, descent) = (group.curve.clone(), group.descent.clone());
        let witness = move |_: &mut _| {
            let image = |p| {
                let abscissas = descent.completions[p].compute(|fields| {
                    Places::new(&curve, fields, descent.deadline)?.spanning_abscissas()
                })?;
                Ok::<_, Error>(object! { "prime": p, "abscissas": abscissas })
            };
            Ok(object! { "images": primes.iter().map(image).collect::<Result<Vec<_>>>()? })
        };
        Ok(draft.given([quotient]).witness(witness).claim())
    }

    /// The claim that Theorem 2.1 has `closed` these disks, which `outcome` does not leave open.
    /// `points` are those known on the two-cover.
    pub fn disks_draft(
        &self,
        selmer: &Claim,
        points: Vec<Point>,
        gamma: &Subgroup<EllipticPoint>,
        outcome: &Outcome,
        closed: &[LineDisk],
        at_two: &QuarticAtTwo,
    ) -> Draft {
        let passing = outcome.regions.iter().filter(|region| region.passes);
        let statement = EllipticDisks {
            gamma: self.on_cover(selmer, points, gamma),
            closed: closed.to_vec(),
            nu: passing.clone().filter_map(|region| region.nu).max().unwrap_or(0),
            has_tail: passing.clone().any(|region| region.nu.is_none()),
        };
        let charts = Charts::new(self, gamma, &outcome.charts, closed, at_two);
        resting_on(&self.group.pairing_claim(selmer), statement).witness(move |_| charts.witness())
    }

    /// The claim that Theorem 2.1 holds on the branch of the origin.
    pub fn branch_claim(
        &self,
        selmer: &Claim,
        points: Vec<Point>,
        gamma: &Subgroup<EllipticPoint>,
        SettledBranch { disk, level, chart }: &SettledBranch,
        at_two: &QuarticAtTwo,
    ) -> Claim {
        let charts = Charts::new(self, gamma, from_ref(chart), from_ref(disk), at_two);
        let gamma = self.on_cover(selmer, points, gamma);
        let statement = EllipticBranch { gamma, disk: disk.clone(), level: *level };
        let draft = resting_on(&self.group.pairing_claim(selmer), statement);
        draft.witness(move |_| charts.witness()).claim()
    }

    /// The claim that the logarithms at `prime` vanish only at the `lifted` points.
    pub fn logarithms_draft(
        &self,
        selmer: &Claim,
        points: Vec<Point>,
        OddPrime { prime, multiple }: OddPrime,
        lifted: Vec<Lifted>,
    ) -> Draft {
        let gamma = self.on_cover(selmer, points, &self.group.known);
        let room = self.group.pairing_claim(selmer);
        resting_on(&room, EllipticLogarithms { gamma, prime }).witness(move |_| {
            let pair = |Lifted { point, v }: &Lifted| [point.x.written(), v.written()];
            Ok(object! { "multiple": multiple, "points": Vec::from_iter(lifted.iter().map(pair)) })
        })
    }

    fn on_cover(
        &self,
        selmer: &Claim,
        points: Vec<Point>,
        gamma: &Subgroup<EllipticPoint>,
    ) -> GroupOnCover {
        let terms = |point: &Classified<EllipticPoint>| {
            point.terms.iter().map(EllipticPoint::coordinates).collect::<Vec<_>>()
        };
        let (torsion, free) = gamma.generators().split_at(gamma.two_torsion_rank());
        GroupOnCover {
            curve: statement_of(&selmer.premises()[1]),
            points,
            selmer_rank: self.group.selmer.basis.len(),
            torsion: torsion.iter().flat_map(terms).collect(),
            generators: free.iter().map(terms).collect(),
        }
    }
}

/// A statement about the model of the claim for a Selmer group, given that claim.
fn resting_on(selmer: &Claim, statement: impl crate::proof::Statement) -> Draft {
    selmer.premises()[0].then(statement).given([selmer.clone()])
}

/// The statement of a claim that was made here.
fn statement_of<S: crate::proof::Statement + Clone>(claim: &Claim) -> S {
    claim.statement::<S>().expect("a claim has the kind that it was made with").clone()
}
