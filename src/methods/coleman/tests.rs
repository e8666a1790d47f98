//! Coleman's method and rank 0, told of too few points or of a wrong group.

use super::*;
use crate::methods::RankZero;
use crate::model::KnownPoints;
use crate::testing::{polynomial, with_facts};
use crate::{Options, Session};

/// Of rank 1, with points above ∞, 0 and −3. The last two are congruent modulo 3.
const POONEN: &str = "x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 1";

/// Runs `work` on the small points of y² = f and a subgroup of finite index.
fn with_group<T>(f: &str, work: impl FnOnce(Facts, Vec<ModelPoint>, Generators) -> Result<T>) -> T {
    with_facts(&polynomial(f), &Options::default(), |mut facts| {
        let mut known = KnownPoints::default();
        known.search(&facts.model, 100, facts.deadline)?;
        let points = known.on_model(&facts.model);
        facts.offer(&points);
        let group = facts.finite_index(Effort::Medium)?.unwrap().clone();
        work(facts, points, group)
    })
}

#[test]
fn the_residue_of_a_hidden_point_is_never_closed() {
    // In genus 2 and 3, with one and two forms, and with points in the disks of Weierstrass points.
    let curves = [POONEN, "x(x - 1)(x - 2)(x - 5)(x - 6)", "x^6 + 40x^3 - 32", "x^7 + 4x^2 + 4"];
    let (mut left_open, mut declined) = (0, 0);
    for f in curves {
        with_group(f, |facts, points, group| {
            let primes = facts.reductions.starting_at(3).map(|group| group.prime());
            for p in primes.take(3) {
                for hidden in points.iter().filter(|point| !point.y.is_zero()) {
                    let known: Vec<_> = points.iter().filter(|p| *p != hidden).cloned().collect();
                    match Coleman::new(false).examine(&facts, &group, &known, p)? {
                        Some(Outcome { open, .. }) => {
                            assert!(open.contains(&residue(hidden, p)), "{f} at {p}: {hidden:?}");
                            left_open += 1;
                        }
                        None => declined += 1,
                    }
                }
            }
            Ok(())
        });
    }
    assert!(left_open >= 8 && declined >= 2, "{left_open} left open, {declined} declined");
}

#[test]
fn a_group_of_too_low_rank_contradicts_the_known_points() {
    let outcome = with_group(POONEN, |facts, points, group| {
        let group = Generators { free: Vec::new(), ..group };
        Ok(Coleman::new(false).examine(&facts, &group, &points, 3).map(drop))
    });
    assert_eq!(
        outcome,
        Err(Error::contradiction("a Coleman integral does not vanish at a known point"))
    );
}

#[test]
fn a_part_of_a_residue_disk_is_not_taken_for_the_whole() {
    let completion = Completion::new(&polynomial(POONEN), &3.into(), Default::default()).unwrap();
    let outcome = completion.compute(|local| {
        let patch = cover(local, Constraints { marks: &[], within: None })?.remove(0);
        residue_of(local, &Patch { exponent: 2, ..patch })
    });
    assert_eq!(outcome, Err(Error::contradiction("a residue disk was cut")));
}

#[test]
fn rank_zero_finds_every_point_or_says_nothing() {
    // X₁(13), then a Jacobian of rank 1, and one of rank 0 whose torsion is not proved.
    let curves =
        [("x^6 + 4x^5 + 6x^4 + 2x^3 + x^2 + 2x + 1", true), (POONEN, false), ("x^7 - 1575", false)];
    for (f, is_proved) in curves {
        with_group(f, |mut facts, points, _| {
            let mut ledger = Ledger::new(facts.model.clone(), KnownPoints::default(), false);
            RankZero(Method::Coleman).advance(&mut facts, &mut ledger)?;
            assert_eq!(ledger.is_proved(), is_proved, "{f}");
            assert!(!is_proved || points.len() == 3 && ledger.points() == points, "{f}");
            Ok(())
        });
    }
}

#[test]
fn torsion_that_is_not_proved_is_never_called_so() {
    let options = Options { methods: vec![Method::Coleman], ..Options::default() };
    let report = Session::new().points(&"x^7 - 1575".parse().unwrap(), &options).unwrap();
    let step = serde_json::json!(report.proof[0]);
    assert_eq!(
        (&step["step"], &step["group"]["torsion_proved"]),
        (&"coleman".into(), &false.into())
    );
    assert!(!report.steps.join(" ").contains("torsion"), "{:?}", report.steps);

    let words = with_group("x^7 - 1575", |mut facts, _, group| {
        let claim = facts.finite_index_claim(&group, &[2])?;
        Ok(crate::proof::words::explain(&[claim], &facts.model).join(" "))
    });
    assert!(words.contains("there may be others") && !words.contains("trivial"), "{words}");
}

#[test]
fn no_prime_is_tried_if_the_rank_is_the_genus() {
    with_group("x^6 + x^2 + 1", |mut facts, _, group| {
        let mut ledger = Ledger::new(facts.model.clone(), KnownPoints::default(), false);
        let mut method = Coleman::new(false);
        method.advance(&mut facts, &mut ledger)?;
        assert!(group.free.len() == 2 && method.primes.is_none());
        Ok(())
    });
}
