//! The ledger's own rules, with steps that are made up. Each has a number, to be told from the others.

use super::*;
use crate::proof::{Closed, CoverDisks, ModelChange, NoLocalPoint, Object, Statement, Step};
use crate::testing::check;
use crate::{Point, parse};
use num_rational::BigRational;
use num_traits::Signed;

/// It has points above ∞, −2, −1, 0, 1 and 2.
const CURVE: &str = "y^2 = x(x - 1)(x + 1)(x - 2)(x + 2) + 1";

fn ledger(integral: bool) -> Ledger {
    let model = Rc::new(Model::keeping_x(&CURVE.parse().unwrap()));
    let mut known = KnownPoints::default();
    known.add_weierstrass_points(&model, &[]);
    Ledger::new(model, known, integral)
}

fn point(ledger: &Ledger, x: i64) -> ModelPoint {
    ModelPoint::above(&ledger.model.f, Some(BigRational::from_integer(x.into()))).unwrap()
}

/// A claim that is taken for granted.
struct MadeUp {
    number: usize,
    assumes_grh: bool,
}

impl Statement for MadeUp {
    fn kind(&self) -> &'static str {
        "made_up"
    }

    fn written(&self) -> Object {
        Object::new()
    }

    fn words(&self, _: &Claim) -> Vec<String> {
        Vec::new()
    }

    fn assumes_grh(&self) -> bool {
        self.assumes_grh
    }

    fn step(&self, _: &Claim) -> Option<Step> {
        Step::new(self.kind(), serde_json::json!({ "number": self.number }), "no point")
    }
}

fn step(number: usize, assumes_grh: bool) -> Draft {
    Draft::of(MadeUp { number, assumes_grh })
}

fn plain(number: usize) -> Draft {
    step(number, false)
}

impl Ledger {
    fn report(&self) -> PointsReport {
        self.solution().report
    }

    /// Accepts that an unknown point on a two-cover, or on any, lies in these disks.
    fn confine(&mut self, on: Option<usize>, disks: &[LineDisk], draft: Draft) -> Claim {
        let closed = Closed::outside(on.map(cover).as_ref(), disks);
        self.accept(Method::Selmer, Exclusion::Closed(vec![closed]), draft)
    }

    /// Accepts that its x has one of these residues.
    pub(crate) fn assume_residues(&mut self, prime: u64, open: BTreeSet<Residue>) {
        self.accept(Method::Coleman, Exclusion::Residues { prime, open }, plain(0));
    }

    fn restrict(&mut self, prime: u64, open: &[Residue], draft: Draft) -> Claim {
        let open = open.iter().copied().collect();
        self.accept(Method::Coleman, Exclusion::Residues { prime, open }, draft)
    }

    /// Accepts the two-covers with these disks. A point with x < 0 lies on the second.
    fn list(&mut self, disks: &[&[LineDisk]], draft: Draft) -> Result<()> {
        let listed =
            |(disks, on): (&&[_], _)| CoverDisks { cover: cover(on), disks: disks.to_vec() };
        let covers = Constraint::Covers(disks.iter().zip(0..).map(listed).collect());
        let classify = |point: &ModelPoint| {
            Ok(cover(usize::from(point.x.as_ref().is_some_and(Signed::is_negative))))
        };
        self.accept_covers(Method::Descent, draft.constraining(covers).claim(), Box::new(classify))
    }
}

/// The numbers of the steps that the report rests on.
fn used(report: &PointsReport) -> Vec<usize> {
    report.proof.iter().map(|step| step.fields["number"].as_u64().unwrap() as usize).collect()
}

fn disk(center: i64, exponent: i64) -> LineDisk {
    LineDisk::new(&BigRational::from_integer(center.into()), exponent)
}

fn cover(index: usize) -> Vector {
    Vector::unit(2, 2, index)
}

fn part(on: Option<usize>, disk: LineDisk) -> Part {
    Part { cover: on.map(cover), disk, check: Check::Q }
}

fn texts(disks: impl IntoIterator<Item = LineDisk>) -> Vec<String> {
    disks.into_iter().map(|disk| disk.to_string()).collect()
}

fn is_contradiction(outcome: Result<bool>) -> bool {
    matches!(outcome, Err(Error::Contradiction(_)))
}

#[test]
fn a_curve_is_proved_when_the_constraints_of_two_methods_leave_nothing() {
    let mut ledger = ledger(false);
    assert_eq!(ledger.report().status, Status::Undecided);
    assert_eq!(ledger.open_disks(None), LineDisk::whole_line());

    ledger.confine(None, &[disk(1, 1)], plain(1));
    ledger.confine(None, &[disk(0, 1), disk(3, 2)], plain(2));
    ledger.mark(&[part(None, disk(0, 0))]);
    let Solution { report, conclusion } = ledger.solution();
    assert_eq!((report.status, report.failed_check), (Status::Undecided, Some(Check::Q)));
    assert_eq!(texts(report.open_disks.into_iter().map(|open| open.x)), ["x = 3 + O(2^2)"]);
    assert!(conclusion.is_none());

    let rest = Closed { cover: None, disks: Some(vec![disk(3, 2)]) };
    ledger.accept(Method::Sieve, Exclusion::Closed(vec![rest]), plain(3));
    let report = ledger.report();
    assert_eq!((report.status, report.failed_check, &report.reason), (Status::Proved, None, &None));
    assert_eq!(used(&report), [1, 2, 3]);
    assert_eq!(report.methods, [Method::Selmer, Method::Sieve]);
    let settled: Vec<_> = report.settled_disks.into_iter().map(|disk| disk.x).collect();
    assert_eq!(LineDisk::union(&settled), LineDisk::whole_line());
}

#[test]
fn a_step_on_one_two_cover_leaves_the_others_open() {
    let mut ledger = ledger(false);
    // Until the covers are listed, a point may lie on any other.
    ledger.confine(Some(0), &[], plain(1));
    assert_eq!(ledger.open_disks(Some(&cover(1))), LineDisk::whole_line());

    ledger.list(&[&[disk(0, 0)], &[disk(0, 1)]], plain(2)).unwrap();
    ledger.confine(Some(0), &[], plain(3));
    assert!(ledger.open_disks(Some(&cover(0))).is_empty() && !ledger.is_proved());
    assert_eq!(ledger.open_disks(None), [disk(0, 1)]);
    ledger.confine(Some(1), &[], plain(4));
    assert!(ledger.is_proved());
    assert_eq!(used(&ledger.report()), [2, 3, 4]);
}

#[test]
fn a_second_list_of_two_covers_keeps_what_is_open_on_each() {
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&[disk(0, 1)], &[disk(1, 1)]], plain(1)).unwrap();
    ledger.list(&[&line, &[disk(1, 2)]], plain(2)).unwrap();
    let open = [0, 1].map(|on| ledger.open_disks(Some(&cover(on))));
    assert_eq!(open, [[disk(0, 1)], [disk(1, 2)]]);
}

#[test]
fn a_later_list_of_two_covers_serves_an_earlier_claim() {
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&line, &line], plain(1)).unwrap();
    ledger.add_point(&point(&ledger, 1)).unwrap();
    let claim = ledger.confine(Some(0), &[], plain(2));
    let Some(Constraint::Unknown { known, .. }) = claim.constraint() else { panic!("no list") };
    assert_eq!(known, &[None, point(&ledger, 1).x]);
    ledger.list(&[&line], plain(3)).unwrap();
    assert!(ledger.is_proved());
    assert_eq!(used(&ledger.report()), [2, 3]);
}

#[test]
fn a_point_that_cannot_be_classified_is_not_on_no_two_cover() {
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&line, &line], plain(1)).unwrap();
    ledger.covers.as_mut().unwrap().classify = Box::new(|_| Err(Error::Undecided("cap".into())));
    assert!(ledger.add_point(&point(&ledger, 1)).is_err());
    assert!(matches!(ledger.cover_of(&ModelPoint::infinity()), Err(Error::Undecided(_))));
}

#[test]
fn the_open_disks_of_a_report_are_disjoint() {
    let mut ledger = ledger(false);
    ledger.list(&[&[disk(0, 0)], &[disk(0, 1)]], plain(1)).unwrap();
    ledger.mark(&[
        part(Some(0), disk(0, 0)),
        Part { check: Check::Kernel, ..part(Some(1), disk(0, 1)) },
    ]);
    let open = ledger.report().open_disks;
    let open: Vec<_> = open.into_iter().map(|open| (open.x, open.check)).collect();
    assert_eq!(open, [(disk(0, 1), Check::Kernel), (disk(1, 1), Check::Q)]);
}

/// A disk from a few bits.
fn drawn((center, exponent): (i8, u8)) -> LineDisk {
    let exponent = i64::from(exponent % 4);
    match center % 8 {
        0 => LineDisk::around_infinity(exponent),
        _ => disk(center.into(), exponent),
    }
}

/// The other route goes point by point, and never cuts a disk.
#[test]
fn what_stays_open_is_what_meets_every_constraint() {
    type Drawn = (i8, u8);
    fn property(steps: Vec<(u8, Vec<Drawn>)>) -> bool {
        let holds = |parts: &[Part], on: &Vector, x: Option<&BigRational>| {
            parts.iter().any(|p| p.cover.as_ref().is_none_or(|c| c == on) && p.disk.contains(x))
        };
        let (mut ledger, mut constraints) = (ledger(false), Vec::new());
        ledger.list(&[&LineDisk::whole_line(), &LineDisk::whole_line()], plain(0)).unwrap();
        for (scope, parts) in steps.into_iter().take(3) {
            let scope = [None, Some(0), Some(1)][usize::from(scope % 3)];
            let disks: Vec<_> = parts.into_iter().take(3).map(drawn).collect();
            ledger.confine(scope, &disks, plain(1));
            constraints.push((scope.map(cover), disks));
        }
        let reasons = ledger.reasons();
        let replayed = reasons.iter().flat_map(Claim::constraint);
        let replayed = replayed.fold(Open::new(&ledger.wanted), |open, c| open.under(c));
        let samples = (0..16).map(|n| Some(BigRational::new(n.into(), 2.into()))).chain([None]);
        let mut survivors = 0;
        for (x, on) in samples.flat_map(|x| [0, 1].map(|on| (x.clone(), cover(on)))) {
            let survives = constraints.iter().all(|(scope, disks)| {
                scope.as_ref().is_some_and(|scope| *scope != on)
                    || disks.iter().any(|disk| disk.contains(x.as_ref()))
            });
            if [ledger.open(), replayed.parts()].map(|open| holds(open, &on, x.as_ref()))
                != [survives; 2]
            {
                return false;
            }
            survivors += usize::from(survives);
        }
        ledger.is_proved() == (survivors == 0)
    }
    check(300, property as fn(_) -> _);
}

#[test]
fn a_step_that_the_others_make_needless_adds_no_assumption() {
    let mut ledger = ledger(false);
    ledger.confine(None, &[disk(1, 1)], step(1, true));
    ledger.confine(None, &[disk(1, 2)], plain(2));
    ledger.confine(None, &[disk(0, 0)], step(3, true));
    ledger.confine(None, &[disk(3, 2)], plain(4));
    let report = ledger.report();
    assert_eq!(
        (report.status, used(&report), report.assumes_grh),
        (Status::Proved, vec![2, 4], false)
    );
}

#[test]
fn the_assumptions_are_those_of_the_claims_that_are_needed() {
    // Step 1 narrows the disks, steps 2 and 3 the residues at 3 and 5, and step 4 finishes.
    let finished = |conditional: usize, premises: &[usize]| {
        let (mut ledger, step) = (ledger(false), |n| step(n, n == conditional));
        let claims = [
            ledger.confine(None, &[disk(1, 1)], step(1)),
            ledger.restrict(3, &[Some(0)], step(2)),
            ledger.restrict(5, &[None], step(3)),
        ];
        let partial = ledger.report();
        assert_eq!((used(&partial), partial.assumes_grh), (vec![1, 2, 3], conditional < 4));
        ledger.confine(None, &[], step(4).given(premises.iter().map(|n| claims[n - 1].clone())));
        ledger.report()
    };
    for premises in [&[][..], &[1], &[3], &[1, 2, 3]] {
        for conditional in 1..=4 {
            let (report, expected) = (finished(conditional, premises), [premises, &[4]].concat());
            assert_eq!(report.assumes_grh, expected.contains(&conditional));
            assert_eq!((report.status, used(&report)), (Status::Proved, expected));
        }
    }
}

#[test]
fn the_premises_of_a_premise_are_used_too() {
    let mut ledger = ledger(false);
    let residues = ledger.restrict(3, &[Some(0)], step(1, true));
    ledger.confine(None, &[disk(1, 1)], plain(2).given([residues]));
    ledger.confine(None, &[], plain(3).given(ledger.reasons()));
    let report = ledger.report();
    assert_eq!((used(&report), report.assumes_grh), (vec![1, 2, 3], true));
    assert_eq!(report.methods, [Method::Selmer, Method::Coleman]);
}

#[test]
fn a_prime_without_an_open_residue_proves_the_curve_alone() {
    let mut ledger = ledger(false);
    ledger.confine(None, &[disk(1, 1)], step(1, true));
    ledger.restrict(7, &[], plain(2));
    let report = ledger.report();
    assert_eq!(
        (report.status, used(&report), report.assumes_grh),
        (Status::Proved, vec![2], false)
    );
}

#[test]
fn the_two_covers_show_every_known_point_and_no_hidden_assumption() {
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&line, &line], step(1, true)).unwrap();
    assert_eq!(ledger.add_point(&point(&ledger, -2)), Ok(true));
    let report = ledger.report();
    let counts: Vec<_> = report.two_covers.unwrap().iter().map(|c| c.points.len()).collect();
    assert_eq!((counts, report.assumes_grh), (vec![2, 1], true));
    ledger.confine(None, &[], plain(2));
    let report = ledger.report();
    assert!(!report.assumes_grh && report.two_covers.is_none());
}

#[test]
fn a_point_on_a_closed_two_cover_is_a_contradiction() {
    let line = LineDisk::whole_line();
    let add = |covers: &[&[LineDisk]], x| {
        let mut ledger = ledger(false);
        ledger.list(covers, plain(1)).unwrap();
        ledger.confine(Some(0), &[disk(0, 1)], plain(2));
        ledger.add_point(&point(&ledger, x))
    };
    assert_eq!([add(&[&line, &line], -1), add(&[&line, &line], 2)], [Ok(true), Ok(true)]);
    // The disk is open on the other cover only; and the cover is not listed at all.
    assert!(is_contradiction(add(&[&line, &line], 1)) && is_contradiction(add(&[&line], -2)));
    assert!(is_contradiction(ledger(false).list(&[], plain(1)).map(|()| true)));
    let unlisted =
        ledger(false).accept_covers(Method::Descent, plain(1).claim(), Box::new(|_| Ok(cover(0))));
    assert!(is_contradiction(unlisted.map(|()| true)));
}

#[test]
fn a_point_where_none_should_be_is_a_contradiction() {
    let narrowed = || {
        let mut ledger = ledger(false);
        assert_eq!(ledger.add_point(&point(&ledger, -1)), Ok(true));
        ledger.confine(None, &[disk(0, 1)], plain(1));
        ledger.restrict(3, &[Some(0), Some(1)], plain(2));
        ledger
    };
    let add = |x| {
        let mut ledger = narrowed();
        ledger.add_point(&point(&ledger, x))
    };
    assert_eq!([add(0), add(-2), add(-1)], [Ok(true), Ok(true), Ok(false)]);
    // The first is outside the open disk, and the second has a residue that was ruled out.
    assert!(is_contradiction(add(1)) && is_contradiction(add(2)));

    let (mut ledger, mut found) = (narrowed(), KnownPoints::default());
    ledger.confine(None, &[], plain(3));
    found.insert(&ledger.model, &point(&ledger, 0));
    assert!(is_contradiction(ledger.add_search(&found)));
}

#[test]
fn with_integral_points_only_the_others_are_neither_listed_nor_ruled_out() {
    let mut ledger = ledger(true);
    assert_eq!(ledger.restriction(), Some(&[LineDisk::integers()][..]));
    ledger.known.points.clear();
    assert_eq!(ledger.add_point(&point(&ledger, 1)), Ok(true));
    ledger.confine(None, &[LineDisk::around_infinity(0)], plain(1));
    assert_eq!(ledger.add_point(&ModelPoint::infinity()), Ok(true));
    let report = ledger.report();
    assert_eq!(report.status, Status::Proved);
    let abscissas: Vec<_> = report.points.iter().map(Point::x).collect();
    assert_eq!(abscissas, vec![parse::rational("1").ok(); 2]);
}

/// An elliptic curve that was tried. Only what its Selmer group assumes is meant.
fn attempt(ledger: &Ledger, assumes_grh: bool) -> EllipticQuotient {
    let selmer = crate::EllipticSelmerReport {
        field: ledger.model.f.clone(),
        two_division_fields: Vec::new(),
        selmer_rank: 0,
        two_torsion_rank: 0,
        pairing_rank: None,
        rank_bound: 0,
        rank_lower_bound: 0,
        injects_at_two: true,
        bad_primes: Vec::new(),
        assumes_grh,
    };
    EllipticQuotient {
        quartic: ledger.model.f.map(|_| ledger.model.f.to_rational()),
        base: ledger.model.to_user(&ModelPoint::infinity()),
        selmer,
        n_tors: 0,
        rank: 0,
        settled_disks: Vec::new(),
        regions: Vec::new(),
    }
}

#[test]
fn an_elliptic_curve_that_needs_grh_is_shown_only_under_grh() {
    let shown = |ledger: &Ledger| {
        let report = ledger.report();
        let attempts = report.two_covers.into_iter().flatten().flat_map(|cover| cover.quotients);
        (report.assumes_grh, Vec::from_iter(attempts.map(|attempt| attempt.selmer.assumes_grh)))
    };
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&line, &line], plain(1)).unwrap();
    assert_eq!(ledger.covers().map(BTreeMap::len), Some(2));
    ledger.note_attempt(&cover(0), attempt(&ledger, false));
    assert_eq!(shown(&ledger), (false, vec![false]));
    ledger.note_attempt(&cover(0), attempt(&ledger, true));
    assert_eq!(shown(&ledger), (true, vec![false, true]));
    ledger.confine(None, &[], plain(2));
    assert_eq!(shown(&ledger), (false, vec![false]));
}

#[test]
fn a_list_of_two_covers_hides_no_assumption_of_a_later_step() {
    let (mut ledger, line) = (ledger(false), LineDisk::whole_line());
    ledger.list(&[&line, &line], plain(1)).unwrap();
    ledger.confine(Some(0), &[], step(2, true));
    assert!(ledger.report().assumes_grh);
}

#[test]
fn of_two_steps_that_would_do_the_one_without_grh_is_kept() {
    for conditional in [1, 2] {
        let mut ledger = ledger(false);
        ledger.confine(None, &[disk(1, 1)], step(1, conditional == 1));
        ledger.confine(None, &[disk(1, 2), disk(2, 2)], step(2, conditional == 2));
        ledger.confine(None, &[disk(0, 2)], plain(3));
        assert_eq!(used(&ledger.report()), [3 - conditional, 3]);
    }
}

#[test]
fn only_the_curves_own_lack_of_local_points_empties_its_list_of_two_covers() {
    let other = Rc::new(Model::keeping_x(&"y^2 = -x^6 - 1".parse().unwrap()));
    for is_own in [false, true] {
        let mut ledger = ledger(false);
        let model = ModelChange::claim(if is_own { &ledger.model } else { &other }, false);
        let premise = model.then(NoLocalPoint { place: None }).claim();
        ledger.confine(None, &[], plain(1).given([premise]));
        assert_eq!(ledger.report().two_covers.map(|list| list.len()), is_own.then_some(0));
    }
}

#[test]
fn each_open_disk_is_reported_with_its_own_check() {
    let mut ledger = ledger(false);
    ledger.list(&[&[disk(0, 1)], &[disk(1, 1)]], plain(1)).unwrap();
    let mut mark = |on, check| ledger.mark(&[Part { check, ..part(on, disk(0, 0)) }]);
    mark(Some(0), Check::Zero);
    mark(Some(0), Check::Q);
    // A limit says less than those.
    mark(None, Check::Limit);
    let steps = ledger.report().steps;
    for (x, check) in [(disk(0, 1), Check::Q), (disk(1, 1), Check::Limit)] {
        assert!(steps.contains(&format!("{x} stays open: {}.", check.meaning())), "{steps:?}");
    }
}
