//! Attempts to mislead the sieve: with a group that is too small, and with what an earlier N has left.

use super::MordellWeilSieve;
use super::ascent::{Ending, Goal, Sieve, generators, open_covers};
use super::certify::{Replay, Target};
use super::conclude;
use super::cosets::Cosets;
use super::witness::Witness;
use crate::curve::ModelPoint;
use crate::ledger::{Ledger, residue};
use crate::methods::{CoverDescent, Prover};
use crate::model::KnownPoints;
use crate::mordell_weil::{Embedding, Facts, Generators, Torsion};
use crate::proof::{AllPoints, Exclusion, SieveRun};
use crate::testing::{polynomial, with_facts};
use crate::{Certificate, Effort, Error, Method, Options, Result};
use std::rc::Rc;

/// Curves of rank 1 and 2 with points above several x.
const CURVES: [&str; 4] = [
    "x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 1",
    "-x^6 - 9x^4 - 11x^2 + 37",
    "-3x^6 + 2x^5 - 2x^3 - x^2 - x + 1",
    "x^6 + 4x^5 - 2x^4 - 6x^3 + x^2 + 2x + 1",
];

/// Tells the sieve of one point, and that no other has its residue modulo a prime p for which l
/// divides the order of J(F_p). So a proof would need l in N, and would be false. `spoil` gets at the
/// group first. Returns what the saturation at l came to, if it was asked for.
fn run(f: &str, l: u64, spoil: impl Fn(&mut Generators)) -> Option<bool> {
    with_facts(&polynomial(f), &Options::default(), |mut facts| {
        let (mut all, model) = (KnownPoints::default(), facts.model.clone());
        all.search(&model, 100, facts.deadline)?;
        let points = all.on_model(&model);
        facts.offer(&points);
        facts.find_rank(Effort::Medium)?;
        let group = generators(&mut facts)?;
        spoil(group);
        group.saturated.clear();

        let is_apart =
            |p| points[1..].iter().all(|other| residue(other, p) != residue(&points[0], p));
        let mut primes = facts.reductions.starting_at(5).filter(|group| is_apart(group.prime()));
        let p = primes.find(|group| group.order().unwrap().is_multiple_of(l)).unwrap().prime();
        let open = (0..p).map(Some).chain([None]).filter(|&x| x != residue(&points[0], p));
        let mut ledger = Ledger::new(model, KnownPoints::default(), false);
        ledger.add_point(&points[0])?;
        ledger.assume_residues(p, open.collect());
        drop(primes);

        MordellWeilSieve::default().advance(&mut facts, &mut ledger)?;
        assert!(points.len() > 1 && !ledger.is_proved(), "a false proof for {f}");
        Ok(generators(&mut facts)?.saturated.get(&l).copied())
    })
}

#[test]
#[ignore = "slow suite"]
fn a_subgroup_of_small_index_is_saturated_before_it_is_used() {
    for l in [2, 3, 5] {
        let spoil = |group: &mut Generators| {
            group.free[0] = group.reductions.jacobian().multiple(&group.free[0], l).unwrap();
        };
        let reached = CURVES.iter().filter(|f| run(f, l, spoil) == Some(true)).count();
        assert!(reached >= 2, "only {reached} runs needed the prime {l}");
    }
}

#[test]
fn no_prime_is_used_at_which_torsion_is_missing() {
    let spoil = |group: &mut Generators| {
        let mut torsion = Torsion::clone(&group.torsion);
        (torsion.invariants, torsion.generators) = (Vec::new(), Vec::new());
        group.torsion = Rc::new(torsion);
    };
    let curves =
        [(CURVES[1], 3), ("x(x - 1)(x - 2)(x - 5)(x - 6)", 2), ("(x^2 + 1)(x^4 + x + 1)", 2)];
    let answers = curves.map(|(f, l)| run(f, l, spoil));
    let declined = answers.iter().filter(|answer| **answer == Some(false)).count();
    assert!(!answers.contains(&Some(true)) && declined >= 2, "{answers:?}");
}

#[test]
fn a_restart_leaves_the_cosets_of_a_new_sieve() {
    with_facts(&polynomial(CURVES[3]), &Options::default(), |mut facts| {
        let (mut known, model) = (KnownPoints::default(), facts.model.clone());
        known.search(&model, 100, facts.deadline)?;
        facts.offer(&known.on_model(&model));
        facts.find_rank(Effort::Medium)?;
        let embedding = Embedding::From(facts.group()?.base.clone().unwrap());
        let (group, ledger) = (generators(&mut facts)?.clone(), Ledger::new(model, known, false));
        let [mut new, mut old] = [(); 2].map(|()| Cosets::new(group.clone(), embedding.clone()));
        let raise = |cosets: &mut Cosets, steps: &[u64]| -> Result<()> {
            cosets.enlist(6000, &ledger)?;
            for &l in steps {
                assert!(cosets.lift(l, steps.iter().product(), 1 << 20)?);
                cosets.sift(steps.iter().product(), |_| false)?;
            }
            Ok(())
        };
        raise(&mut old, &[2, 2, 3, 7])?;
        old.restart();
        raise(&mut old, &[2, 3, 5, 2])?;
        raise(&mut new, &[2, 3, 5, 2])?;
        // The 14 points survive, and most of the 60² cosets do not.
        assert!((14..1000).contains(&new.survivors.len()), "{}", new.survivors.len());
        assert_eq!((old.modulus, old.survivors, old.history), (60, new.survivors, new.history));
        Ok(())
    });
}

/// Runs `work` on the small points of y² = f, which the facts have been offered.
fn with_points<T>(f: &str, work: impl FnOnce(Facts, Vec<ModelPoint>) -> Result<T>) -> T {
    with_facts(&polynomial(f), &Options::default(), |mut facts| {
        let mut known = KnownPoints::default();
        known.search(&facts.model, 100, facts.deadline)?;
        let points = known.on_model(&facts.model);
        facts.offer(&points);
        facts.find_rank(Effort::Medium)?;
        work(facts, points)
    })
}

fn ledger_of(facts: &Facts, points: &[ModelPoint]) -> Result<Ledger> {
    let mut ledger = Ledger::new(facts.model.clone(), KnownPoints::default(), false);
    points.iter().try_for_each(|point| ledger.add_point(point).map(drop))?;
    Ok(ledger)
}

/// The steps of the sieve in the proof so far.
fn steps(ledger: &Ledger) -> Vec<serde_json::Value> {
    let steps = ledger.solution().report.proof.into_iter().map(|step| serde_json::json!(step));
    steps.filter(|step| step["step"] == "sieve").collect()
}

#[test]
fn confinement_closes_disks_but_none_that_holds_a_point() {
    let mut recovered = 0;
    for f in [CURVES[0], CURVES[1], "(x^2 + 1)(x^2 + 3)(x^2 + 7)"] {
        with_points(f, |mut facts, points| {
            // The sieve has to find all points but the first. Each new one ends its turn.
            let (mut ledger, mut count) = (ledger_of(&facts, &points[..1])?, 0);
            let mut sieve = MordellWeilSieve { prepares: true, ..Default::default() };
            while std::mem::replace(&mut count, ledger.points().len()) < count {
                sieve.advance(&mut facts, &mut ledger)?;
            }
            assert!(steps(&ledger).iter().any(|step| step["confined_to_power_of_two"] == 3), "{f}");
            let open = ledger.open_disks(None);
            assert!(
                points.iter().all(|p| open.iter().any(|disk| disk.contains(p.x.as_ref()))),
                "{f}"
            );
            recovered += ledger.points().len() - 1;
            Ok(())
        });
    }
    assert!(recovered >= 4, "{recovered} hidden points reached the confinement");
}

#[test]
fn only_two_covers_without_a_point_are_closed() {
    // Of rank 2. Two of its three two-covers have a point.
    with_points("4x^5 - 35x^4 - 28x^3 + 42x^2 - 12x + 1", |mut facts, points| {
        let mut ledger = ledger_of(&facts, &points)?;
        CoverDescent { method: Method::Descent, bound: 60 }.advance(&mut facts, &mut ledger)?;
        let base = Embedding::From(facts.jacobian.zero());
        let mut sieve = Sieve::new(generators(&mut facts)?.clone(), base);
        sieve.enlist(&ledger)?;
        assert_eq!(sieve.pursue(&Goal::Congruence(2), &mut facts, &mut ledger)?, Ending::Reached);
        assert_eq!(open_covers(&ledger).len(), 3);

        conclude::exclusion(&sieve, &mut facts, &mut ledger)?;
        let with_point = points.iter().filter_map(|point| ledger.cover_of(point).unwrap());
        assert_eq!((open_covers(&ledger), points.len()), (with_point.collect(), 2));
        let options = Options { certificate: true, ..Options::default() };
        let (claim, pari) = (ledger.reasons().pop(), &mut facts.global.pari);
        let file = Certificate::if_asked(&options, claim.as_ref(), Default::default, pari)?;
        let file = file.unwrap()?.to_string();
        assert!(file.lines().rev().nth(1).unwrap().contains(r#""factor":2"#), "{file}");
        Ok(())
    });
}

#[test]
fn a_conclusion_that_the_cosets_do_not_bear_out_is_a_contradiction() {
    with_points(CURVES[0], |mut facts, points| {
        let (group, mut ledger) = (generators(&mut facts)?.clone(), ledger_of(&facts, &points)?);
        let embedding = Embedding::From(facts.group()?.base.clone().unwrap());
        let mut sieve = Sieve::new(group.clone(), embedding.clone());
        sieve.cosets.lift(2, 2, usize::MAX)?;
        sieve.level = 1;
        let outcome = conclude::confinement(&sieve, &mut facts, &mut ledger);
        assert_eq!(outcome, Err(Error::contradiction("a coset lost its point")));

        let (history, restrictions) = (sieve.cosets.history, Default::default());
        let target = Target::NoCoset;
        let replay = Replay { group, embedding, history, restrictions, covers: None, target };
        let expected = Error::contradiction("the sieve does not repeat its own run");
        assert_eq!(replay.witness(), Err(expected));
        Ok(())
    });
    let options = Options { search_bound: Some(0), ..Options::default() };
    let outcome = with_facts(&polynomial(CURVES[0]), &options, |mut facts| {
        Ok(generators(&mut facts).map(drop))
    });
    assert_eq!(outcome, Err(Error::contradiction("the sieve lost its group")));
}

#[test]
fn lifting_keeps_the_cosets_that_pass_each_prime_by_themselves() {
    with_points(CURVES[3], |mut facts, _| {
        let (group, base) = (generators(&mut facts)?.clone(), facts.group()?.base.clone().unwrap());
        let (all, embedding) = (group.all(), Embedding::From(base));
        let primes: Vec<_> = facts.reductions.starting_at(5).take(30).collect();
        let mut cosets = Cosets::new(group, embedding.clone());
        primes.iter().try_for_each(|group| cosets.enlist_prime(None, group.clone()))?;
        let choose = |_: &Cosets, _| primes.iter().map(|group| group.prime()).collect();
        for l in [2, 3, 2] {
            let before = (cosets.modulus, cosets.survivors.clone());
            assert!(!cosets.lift_with(l, 12, 0, choose)?);
            assert_eq!((cosets.modulus, cosets.survivors.clone()), before);
            assert!(cosets.lift_with(l, 12, usize::MAX, choose)?);
        }

        let mut listed = vec![Vec::new()];
        for modulus in cosets.moduli(12) {
            let longer = |old: Vec<u64>| (0..modulus).map(move |c| [&old[..], &[c]].concat());
            listed = listed.into_iter().flat_map(longer).collect();
        }
        let count = listed.len();
        for group in &primes {
            let mut witness = Witness::new(group.clone())?;
            let reduced = all.iter().map(|point| group.reduce(point)).collect();
            witness.prepare(&|l| l <= 3, |_| reduced, &embedding)?;
            let test = witness.test(12);
            listed.retain(|coset| test.admits(&test.image(coset), &[], &[]));
        }
        cosets.survivors.sort();
        assert_eq!(cosets.survivors, listed);
        assert!((7..count).contains(&listed.len()), "{} of {count}", listed.len());
        Ok(())
    });
}

#[test]
fn the_cosets_of_a_subgroup_are_given_up_once_it_is_enlarged() {
    with_points(CURVES[0], |mut facts, points| {
        let (mut ledger, base) = (ledger_of(&facts, &points)?, facts.jacobian.divisor(&points[0]));
        let group = generators(&mut facts)?;
        group.free[0] = group.reductions.jacobian().multiple(&group.free[0], 2)?;
        group.saturated.clear();
        let mut sieve = Sieve::new(group.clone(), Embedding::From(base));
        sieve.enlist(&ledger)?;
        let ending = sieve.pursue(&Goal::Congruence(1), &mut facts, &mut ledger)?;
        assert_eq!((ending, sieve.cosets.modulus % 2), (Ending::Outdated, 1));
        Ok(())
    });
}

#[test]
fn two_covers_are_used_only_at_an_even_modulus_and_then_cited() {
    with_points("4x^5 - 35x^4 - 28x^3 + 42x^2 - 12x + 1", |mut facts, points| {
        let mut ledger = ledger_of(&facts, &points)?;
        let (group, base) = (generators(&mut facts)?.clone(), facts.jacobian.zero());
        let at = |steps: &[u64]| {
            let mut sieve = Sieve::new(group.clone(), Embedding::From(base.clone()));
            steps.iter().for_each(|&l| assert_eq!(sieve.cosets.lift(l, l, usize::MAX), Ok(true)));
            sieve
        };
        assert!(at(&[2]).cover_map(&mut facts, &ledger)?.is_none());
        CoverDescent { method: Method::Descent, bound: 60 }.advance(&mut facts, &mut ledger)?;
        for steps in [&[][..], &[3], &[2], &[2, 3]] {
            assert_eq!(at(steps).cover_map(&mut facts, &ledger)?.is_some(), steps.contains(&2));
        }

        // Once the two-covers with a point are taken for closed, the sieve finishes the proof.
        let mut assumed = Vec::new();
        for point in &points {
            let closed = Exclusion::all_of(ledger.cover_of(point)?.as_ref());
            let draft = facts.claim(AllPoints { known: Vec::new() });
            assumed.push(ledger.accept(Method::Selmer, closed, draft));
        }
        assumed.push(facts.descent_claim()?);
        let mut sieve = at(&[]);
        sieve.enlist(&ledger)?;
        sieve.pursue(&Goal::Congruence(2), &mut facts, &mut ledger)?;
        conclude::exclusion(&sieve, &mut facts, &mut ledger)?;
        let last = ledger.reasons().pop().unwrap();
        let run = last.statement::<SieveRun>().unwrap();
        assert_eq!((run.cosets, run.uses_covers, run.uses_residues), (0, true, false));
        assert!(assumed.iter().all(|claim| last.premises().contains(claim)));

        // With every two-cover open, none is used.
        let (mut ledger, mut sieve) = (ledger_of(&facts, &points)?, at(&[2]));
        CoverDescent { method: Method::Descent, bound: 60 }.advance(&mut facts, &mut ledger)?;
        sieve.cosets.survivors.retain(|coset| coset.iter().all(|&c| c == 0));
        sieve.pursue(&Goal::Congruence(1), &mut facts, &mut ledger)?;
        assert!(!sieve.uses_covers);
        Ok(())
    });
}
