use super::bounds::Task;
use super::heights::{Form, wanted_gap};
use super::lattice::{Lattice, value};
use super::*;
use crate::deadline::Deadline;
use crate::mordell_weil::{Facts, Reductions};
use crate::pari::{Pari, Script};
use crate::proof::{DeepRun, LargeHeight};
use crate::testing::{check, curve_of, polynomial, with_facts};
use crate::{Effort, Options, Session, Status};
use num_bigint::BigInt;
use num_rational::BigRational;

/// An integer of 20 digits.
const PLANTED: &str = "31415926535897932384";

fn above(facts: &Facts, x: &str) -> ModelPoint {
    ModelPoint::above(&facts.model.f, x.parse().ok()).unwrap()
}

/// A lattice that is cut by three maps to small cyclic groups.
fn cut_by(values: &[u8]) -> (Lattice, [(u64, Vec<u64>); 3], u64) {
    let value = |n: usize| values.get(n).map_or(1, |&value| u64::from(value));
    let maps = [(8, 0), (4, 2), (9, 4)].map(|(order, n)| (order, vec![value(n), value(n + 1)]));
    let (mut lattice, mut index) = (Lattice::whole(2), 1);
    for (order, values) in &maps {
        let directions = lattice.cut(2 + order % 2, values, *order);
        index *= directions.iter().map(|direction| direction.l).product::<u64>();
    }
    (lattice, maps, index)
}

#[test]
fn a_lattice_has_the_index_and_the_minimum_that_a_search_finds() {
    fn property(values: Vec<u8>) -> bool {
        thread_local!(static PARI: std::cell::RefCell<Pari> = Default::default());
        let (lattice, maps, index) = cut_by(&values);
        let is_inside = |&(a, b): &(i64, i64)| {
            maps.iter().all(|(order, map)| value(&[a.into(), b.into()], map, *order) == 0)
        };
        let square = (-36..36).flat_map(|a| (-36..36).map(move |b| (a, b)));
        let inside: Vec<_> = square.filter(is_inside).collect();
        let norms = inside.iter().map(|(a, b)| 40 * a * a + 20 * a * b + 30 * b * b);
        let least = BigInt::from(norms.filter(|&norm| norm > 0).min().unwrap());
        let gram = [[41, 10], [10, 31]].map(|row| row.map(|c| BigInt::from(c).into()).to_vec());
        let form = Form::below(&gram, &BigRational::new(1.into(), 2.into()));
        let bound =
            PARI.with_borrow_mut(|pari| form.minimum(&lattice, 0, pari, Deadline::default()));
        let bound = bound.unwrap();
        inside.len() as u64 * index == 72 * 72 && bound <= least && 2 * bound >= least
    }
    check(8, property as fn(Vec<u8>) -> bool);
}

/// On y² = xⁿ·(x − N) + 1, the point above N is −n times the one above 0.
#[test]
fn a_planted_point_of_twenty_digits_is_found_or_limits_the_depth() {
    let (mut sieved, mut found) = (0, 0);
    for (n, is_basis) in [(4, true), (4, false), (6, false)] {
        let f = polynomial(&format!("x^{n}*(x - {PLANTED}) + 1"));
        with_facts(&f, &Options::default(), |mut facts| {
            let (known, hidden) =
                ([above(&facts, "oo"), above(&facts, "0")], above(&facts, PLANTED));
            facts.offer(&known);
            let mut group = facts.span_without_descent()?;
            let sieve = DeepSieve::new(&mut group, &known, None, 20_000).unwrap();
            let integral = is_basis.then(Mobius::identity);
            let mut sieve = DeepSieve { is_basis, integral, ..sieve };
            let ending = sieve.run(&mut |cosets| Ok(cosets.lattice.bits > 10.0))?;
            sieved += usize::from(sieve.sites.iter().any(|site| site.table.is_some()));
            // What it has shown must hold of the hidden point, whose coefficient is small.
            assert!(!matches!(ending, Ending::Reached) && sieve.cosets.lattice.bits < 4.0);
            let is_congruent = |&center: &u32| {
                let product: BigInt = sieve.cosets.moduli[center as usize].iter().product();
                product == 1.into() || hidden.x.as_ref().unwrap().numer() % product == 0.into()
            };
            assert!(sieve.cosets.homes.iter().flatten().any(is_congruent));
            found += usize::from(matches!(ending, Ending::Found(list) if list.contains(&hidden)));
            Ok(())
        });
    }
    assert_eq!((sieved, found), (3, 3));
}

#[test]
fn the_run_goes_on_with_a_point_that_it_has_found() {
    let f = polynomial(&format!("x^4*(x - {PLANTED}) + 1"));
    with_facts(&f, &Options::default(), |mut facts| {
        let mut points = vec![above(&facts, "oo"), above(&facts, "0")];
        facts.offer(&points);
        let goal = &mut |cosets: &Cosets, _: &[ModelPoint]| Ok(cosets.lattice.bits > 30.0);
        let task = Task { is_basis: false, integral: None, base: None, budget: 50_000, goal };
        assert!(task.run(&mut facts.span_without_descent()?, &mut points)?.unwrap().is_reached);
        assert_eq!((points.len(), &points[2].x), (3, &above(&facts, PLANTED).x));
        Ok(())
    });
}

#[test]
fn enlarging_a_lattice_undoes_its_cuts() {
    let (mut lattice, _, index) = cut_by(&[1, 3, 0, 1, 2, 1]);
    assert!(lattice.is_kernel() && index == 8 * 4 * 9);
    lattice.enlarge(2, [vec![4.into(), 0.into()]].into_iter());
    assert!(!lattice.is_kernel() && (lattice.bits - 144f64.log2()).abs() < 1e-9);
    assert_eq!(lattice.cut(2, &[1, 3], 8).len(), 1);
    assert!(lattice.is_kernel());
}

#[test]
fn a_group_that_misses_a_known_point_is_a_contradiction() {
    with_facts(&polynomial("x^4*(x - 3) + 1"), &Options::default(), |mut facts| {
        let points = ["oo", "0", "3"].map(|x| above(&facts, x));
        facts.offer(&points[2..]);
        let mut group = facts.span_without_descent()?;
        let mut sieve = DeepSieve::new(&mut group, &points, None, 20_000).unwrap();
        sieve.enlist(150)?;
        // The group has index 4, and these rounds skip the saturation.
        let outcome = (0..4).try_for_each(|_| sieve.round(2, sieve.sites.len()).map(drop));
        assert!(matches!(outcome, Err(Error::Contradiction(_))));
        Ok(())
    });
}

#[test]
fn both_bounds_follow_from_generators_and_cite_them() {
    with_facts(&polynomial("x^5 + 7"), &Options::default(), |mut facts| {
        let mut points = vec![above(&facts, "oo")];
        let group = facts.finite_index(Effort::Medium)?.unwrap().clone();
        let claim = complete_to_digits(&mut facts, group, &mut points)?.unwrap();
        assert!(claim.statement::<LargeHeight>().unwrap().digits >= 100);
        assert!(claim.premise::<crate::proof::FiniteIndex>().is_some() && points.len() == 1);
        // Its one known point is not integral, so no coset is left.
        let claim = pass_bound(&mut facts, 1000, &mut points)?;
        assert_eq!(claim.statement::<DeepRun>().unwrap().bits, None);
        Ok(())
    });
    with_facts(&polynomial("x^5 - x + 1"), &Options::default(), |mut facts| {
        let mut points = vec![above(&facts, "oo"), above(&facts, "0")];
        facts.offer(&points);
        let claim = pass_bound(&mut facts, 60, &mut points)?;
        assert_eq!(claim.statement::<DeepRun>().unwrap().bits, Some(60));
        assert!(
            points.contains(&above(&facts, "1"))
                || points.contains(&above(&facts, "1").conjugate())
        );
        Ok(())
    });
}

/// Theorem 1 of Bugeaud, Mignotte, Siksek, Stoll and Tengely, in rank 3.
#[test]
#[ignore = "slow suite"]
fn the_published_integral_points_are_proved() {
    let options = Options { effort: Effort::High, ..Options::default() };
    let report =
        Session::new().integral_points(&"y^2 - y = x^5 - x".parse().unwrap(), &options).unwrap();
    let mut abscissas: Vec<_> =
        report.points.iter().map(|p| p.projective_x().to_string()).collect();
    abscissas.dedup();
    assert_eq!((report.status, abscissas.join(" ").as_str()), (Status::Proved, "-1 0 1 2 3 30"));
}

#[test]
fn the_index_grows_like_the_gap_to_half_the_rank() {
    with_facts(&polynomial("x^5 - x + 1"), &Options::default(), |mut facts| {
        let mut points = ["oo", "0", "1", "-1"].map(|x| above(&facts, x)).to_vec();
        facts.offer(&points);
        let claim = pass_bound(&mut facts, 200, &mut points)?;
        let expected = facts.rank_bound()? as f64 / 2.0 * 200.0 * 2f64.log10();
        let digits = claim.statement::<DeepRun>().unwrap().index_digits as f64;
        assert!((expected..2.0 * expected).contains(&digits), "{digits}");
        Ok(())
    });
}

#[test]
fn a_lattice_with_torsion_or_with_an_undone_cut_keeps_no_points_apart() {
    let gram = [[1, 0], [0, 1]].map(|row| row.map(|c| BigInt::from(c).into()).to_vec());
    let (form, mut pari) = (Form::below(&gram, &BigInt::from(0).into()), Pari::new());
    let mut has_gap =
        |cosets: &Cosets| form.gap(cosets, 0, &mut pari, Deadline::default()).unwrap().is_some();
    let mut cosets = Cosets::new(2, 1);
    (cosets.lattice, cosets.steps) = (cut_by(&[1, 3, 0, 1, 2, 1]).0, vec![[5, 72, 2]]);
    assert!(!has_gap(&cosets));
    cosets.steps.push([7, 72, 1]);
    assert!(has_gap(&cosets));
    cosets.lattice.enlarge(2, [vec![4.into(), 0.into()]].into_iter());
    assert!(!has_gap(&cosets));
}

#[test]
fn the_digits_allow_for_the_known_point_and_for_the_change_of_model() {
    // This takes the one point of y² = x⁵ + 7 to x = N, and has the determinant N.
    for scale in [1u64, 2, 4, 8] {
        let n = BigInt::from(scale * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43);
        let change = Mobius { c: 1.into(), d: -&n, ..Mobius::identity() };
        let curve = curve_of(&change.pull_back(&polynomial("x^5 + 7"), 6)).unwrap();
        let (mut global, options) = (Default::default(), Options::default());
        let (mut facts, known) =
            Facts::of_curve(&mut global, &curve, &options, Deadline::default()).unwrap();
        let mut points = known.on_model(&facts.model);
        let group = facts.finite_index(Effort::Medium).unwrap().unwrap().clone();
        let claim = complete_to_digits(&mut facts, group, &mut points).unwrap().unwrap();
        let LargeHeight { digits, known, primes } = claim.statement().unwrap();
        let (kept, lost): (Vec<u64>, Vec<u64>) = primes.iter().partition(|&&q| &n % q != 0.into());
        let height = kept.iter().product::<BigInt>() / (&n * 2u8);
        assert!(*known == [Some(n.into())] && !lost.is_empty());
        assert_eq!(height.to_string().len() as u64, digits + 1);
    }
}

#[test]
fn no_cut_is_made_where_the_group_is_not_saturated() {
    with_facts(&polynomial("x^5 + 7"), &Options::default(), |mut facts| {
        let mut group = facts.finite_index(Effort::Medium)?.unwrap().clone();
        // The group gets the index 6, and is never saturated at 3.
        group.free[0] = group.reductions.jacobian().multiple(&group.free[0], 6)?;
        group.saturated = [(3, false)].into();
        let mut points = vec![above(&facts, "oo")];
        let goal = &mut |cosets: &Cosets, _: &[ModelPoint]| {
            assert_eq!(cosets.strays(), 0);
            Ok(cosets.moduli[0].len() >= 10)
        };
        let task = Task { is_basis: false, integral: None, base: None, budget: 500_000, goal };
        let confined = task.run(&mut group, &mut points)?.unwrap();
        let cut = Vec::from_iter(confined.cosets.lattice.parts.keys());
        assert!(confined.is_reached && cut.contains(&&2), "{cut:?}");
        assert!(cut.iter().all(|l| group.saturated.get(l) == Some(&true)), "{cut:?}");
        Ok(())
    });
}

#[test]
fn no_goal_is_reached_while_a_stray_is_left() {
    with_facts(&polynomial("x^4*(x - 3) + 1"), &Options::default(), |mut facts| {
        facts.offer(&[above(&facts, "0")]);
        let (mut group, base) = (facts.span_without_descent()?, facts.jacobian.zero());
        for budget in [0, 20_000] {
            let mut sieve = DeepSieve::new(&mut group, &[], Some(&base), budget).unwrap();
            // Without a center, there is no coset that could take it in.
            assert!(!sieve.absorbs_strays());
            assert!(!matches!(sieve.run(&mut |_| Ok(true))?, Ending::Reached));
        }
        let goal = &mut |_: &Cosets, _: &[ModelPoint]| Ok(true);
        let task = Task { is_basis: true, integral: None, base: Some(base), budget: 0, goal };
        assert!(task.run(&mut group, &mut Vec::new())?.is_none());
        // Without strays it is still for the goal to say.
        let mut sieve = DeepSieve::new(&mut group, &[above(&facts, "0")], None, 0).unwrap();
        assert!(matches!(sieve.run(&mut |_| Ok(false))?, Ending::Spent));
        Ok(())
    });
}

#[test]
fn a_step_that_is_broken_off_ends_its_series() {
    with_facts(&polynomial("x^4*(x - 3) + 1"), &Options::default(), |mut facts| {
        facts.offer(&[above(&facts, "0")]);
        let (mut group, base) = (facts.span_without_descent()?, facts.jacobian.zero());
        let mut sieve = DeepSieve::new(&mut group, &[], Some(&base), 1 << 30).unwrap();
        // A prime at which the generator has too many multiples for one step.
        for group in facts.reductions.starting_at(1200).take(40) {
            let (prime, shape) = (group.prime(), Witness::new(group)?.shape);
            if shape.exponent() < 1 << 20 || shape.summands.iter().any(|part| part.0 > 250) {
                continue;
            }
            for (l, order) in shape.largest_summands() {
                while sieve.levels.power(l) < order {
                    sieve.levels = sieve.levels.raised(l);
                }
            }
            sieve.sites =
                vec![Site { prime, shape, table: None, settled: 1, passed: 1.0, walked: 0 }];
            let whole = sieve.cosets.clone();
            if !sieve.sift(0)? {
                (sieve.cosets, sieve.sites[0].passed, sieve.is_basis) = (whole, 1.0, true);
                assert!(matches!(sieve.follow(&[251], 1)?, Some(Ending::Spent)));
                return Ok(());
            }
            assert!(sieve.cosets.lattice.bits <= 20.0);
            sieve.cosets = whole;
        }
        panic!("no step was broken off")
    });
}

#[test]
fn the_wanted_gap_is_that_of_the_specification() {
    let change = Mobius { b: (-100).into(), ..Mobius::identity() };
    let center = ModelPoint::above(&polynomial("x^4*(x - 17) + 1"), "17".parse().ok()).unwrap();
    // K = 1000, 2M = 200 and H₀ = 17 have 10, 8 and 5 bits, and the room in rank 3 is 2⁵.
    let wanted = wanted_gap(20, &1000.into(), &change, &[ModelPoint::infinity(), center], 3);
    assert_eq!(wanted, (((8 << 20) + 10 + 8 * 8 + 8 * 5) << 5).into());
}

#[test]
fn the_minimum_is_the_least_norm_of_gram_and_schmidt() {
    // On the root lattice A₃ those are 2, 3/2 and 4/3.
    let entry = |i, j| BigRational::new((1000 + 1000 * i32::from(i == j)).into(), 7.into());
    let gram: Vec<Vec<_>> = (0..3).map(|i| (0..3).map(|j| entry(i, j)).collect()).collect();
    let (form, mut lattice) = (Form::below(&gram, &BigInt::ZERO.into()), Lattice::whole(3));
    lattice.cut(2, &[0; 3], 2);
    let (mut pari, deadline) = (Pari::new(), Deadline::default());
    assert_eq!(form.minimum(&lattice, 0, &mut pari, deadline), Ok((4000 / 21).into()));

    let short = Script("reduced_intersection(parts, torsion, form) = [[9, 0], [0, 9], [0, 0]];");
    pari.call(short, "reduced_intersection", &[], deadline).unwrap();
    assert!(form.minimum(&lattice, 0, &mut pari, deadline).is_err());
}

#[test]
fn a_sieve_without_a_budget_claims_no_digits() {
    let options = Options { effort: Effort::Low, ..Options::default() };
    with_facts(&polynomial("x^5 + 7"), &options, |mut facts| {
        let mut points = vec![above(&facts, "oo")];
        let group = facts.finite_index(Effort::Low)?.unwrap().clone();
        assert!(complete_to_digits(&mut facts, group, &mut points)?.is_none());
        Ok(())
    });
}

#[test]
fn a_table_that_lacks_a_center_is_a_contradiction() {
    let group = Reductions::new(&polynomial("x^5 - x + 1"), Deadline::default()).get(5).unwrap();
    let (point, zero) = (group.curve_points().swap_remove(0).element, group.zero());
    let table = Witness::partial(group, &|_| true, &[point.clone(), zero], &[point]).unwrap();
    assert!(matches!(Cosets::new(1, 1).sift(&table, 1, 100), Err(Error::Contradiction(_))));
}

/// In genus 3 a walk may be longer than a table, which then takes its place.
#[test]
fn a_table_in_the_place_of_a_walk_leaves_no_stray() {
    with_facts(&polynomial("x^6*(x - 3) + 1"), &Options::default(), |mut facts| {
        let points = ["oo", "0", "3"].map(|x| above(&facts, x));
        facts.offer(&points[1..2]);
        let mut group = facts.span_without_descent()?;
        let mut sieve = DeepSieve::new(&mut group, &points, None, 1 << 30).unwrap();
        sieve.enlist(120)?;
        // No round has prepared the ground for these levels, so that tables leave strays.
        let (mut strayed, whole) = (0, sieve.cosets.clone());
        for l in [2, 2, 2, 3, 3, 5, 7] {
            sieve.levels = sieve.levels.raised(l);
        }
        sieve.walks(&mut |cosets| Ok(cosets.strays() > 0))?;
        assert_eq!(sieve.cosets.strays(), 0);
        for n in 0..sieve.sites.len() {
            sieve.cosets = whole.clone();
            let is_used = sieve.sites[n].table.is_some();
            strayed += usize::from(is_used && sieve.sift(n)? && sieve.cosets.strays() > 0);
        }
        assert!(strayed > 0);
        // Where there is no coset to stray from, the cuts of a table are kept.
        sieve.cosets = whole;
        sieve.cosets.homes.clear();
        sieve.sites.iter_mut().for_each(|site| site.walked = 0);
        sieve.walks(&mut |_| Ok(false))?;
        assert!(sieve.cosets.lattice.bits > 0.0);
        Ok(())
    });
}

#[test]
fn a_height_of_exactly_a_power_of_ten_does_not_exceed_it() {
    let digits = |above: u32| super::bounds::digits_below(&above.into(), &6.into());
    assert_eq!([5999, 6000, 6001].map(digits), [2, 2, 3]);
}
