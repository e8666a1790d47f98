//! The descent against PARI in genus 1, against published values, and against itself.

use super::*;
use crate::curve::Mobius;
use crate::deadline::Deadline;
use crate::jacobian::{Completion, Jacobian};
use crate::pari::Script;
use crate::testing::{
    AnyPolynomial, EvenPolynomial, OddPolynomial, check, curve_of, made_even, polynomial,
    with_facts,
};
use crate::{IntegerPolynomial, MumfordPoint, Options, Session};
use quickcheck::TestResult;
use series::{Integers, Polynomials, Rationals, Ring};

fn without_search() -> Options {
    Options { search_bound: Some(0), ..Options::default() }
}

fn report(curve: &str, options: &Options) -> SelmerReport {
    Session::new().selmer(&curve.parse().unwrap(), options).unwrap()
}

#[test]
fn genus_one_agrees_with_ellrank() {
    /// `ellrank` gives r₂ = C − T − s and s, where C is the Selmer rank and T that of the 2-torsion.
    const RANK: Script = Script(
        "selmer_rank(f) = my(c = pollead(f), r = ellrank(ellinit([0, polcoef(f, 2), 0, c * polcoef(f, 1), c^2 * polcoef(f, 0)]))); r[2] + r[3] + #factor(f)[, 1] - 1;",
    );
    fn property(coefficients: [i8; 3], leading: u8, is_reducible: bool) -> TestResult {
        let ([a, b, c], leading) =
            (coefficients.map(i64::from), [1, 1, -2, 3, 4, 25][usize::from(leading % 6)]);
        let list = if is_reducible { [0, 4 * b, a, leading] } else { [c, b, a, leading] };
        let f = IntegerPolynomial::from_integers(&list);
        let Some(curve) = curve_of(&f) else { return TestResult::discard() };
        let mut session = Session::new();
        let expected =
            session.global.pari.call(RANK, "selmer_rank", &[&f], Deadline::default()).unwrap();
        TestResult::from_bool(
            session.selmer(&curve, &without_search()).unwrap().selmer_rank
                == expected.size().unwrap(),
        )
    }
    check(40, property as fn(_, _, _) -> _);
}

#[test]
fn published_ranks_are_reproduced() {
    // Computed in Magma by M. Stoll.
    for (genus, rank) in [(1, 0), (2, 1), (3, 0), (4, 1), (5, 0), (6, 2)] {
        let curve = format!("y^2 = x^{} + (x + 1)^2", 2 * genus + 1);
        assert_eq!(report(&curve, &without_search()).selmer_rank, rank, "{curve}");
    }
    // Computed in Magma by T. Fisher and J. Yan. This model has even degree.
    assert_eq!(report("[[0,28,-131,-76,34,12,-3],[]]", &without_search()).selmer_rank, 3);
}

#[test]
fn the_rank_is_invariant_under_changes_of_model() {
    fn property(OddPolynomial(f): OddPolynomial<1, 2>, matrix: [i8; 4], scale: u8) -> TestResult {
        let [a, b, c, d] = matrix.map(|entry| (entry % 7).into());
        let map = Mobius { a, b, c, d };
        if map.determinant() == 0.into() {
            return TestResult::discard();
        }
        let square = Integers.small((1 + i64::from(scale % 6)).pow(2));
        let moved = Polynomials(Integers).scale(&map.pull_back(&f, f.degree() + 1), &square);
        let mut session = Session::new();
        let mut rank =
            |f| session.selmer(&curve_of(f).unwrap(), &without_search()).unwrap().selmer_rank;
        TestResult::from_bool(rank(&f) == rank(&moved))
    }
    check(40, property as fn(_, _, _) -> _);
}

/// The dimension, that of the 2-torsion, the bound on the rank, and the order of the 2-power torsion.
fn invariants(f: &IntegerPolynomial) -> [usize; 4] {
    with_facts(f, &without_search(), |mut facts| {
        let selmer = facts.selmer()?;
        let orders = facts.group()?.torsion.generators().iter().map(|point| {
            let point = point.sum(f).unwrap();
            crate::jacobian::small_order(f, &point).unwrap_or_else(|| panic!("{f}: {point:?}"))
        });
        Ok([
            selmer.dimension() + selmer.unseen,
            selmer.two_torsion_rank()?,
            selmer.rank_bound()?,
            orders.max().unwrap_or(1) as usize,
        ])
    })
}

#[test]
fn moving_the_weierstrass_point_away_from_infinity_changes_nothing() {
    fn property(OddPolynomial(f): OddPolynomial<1, 4>, center: i8) -> TestResult {
        let Some((even, _)) = made_even(&f, (center % 3).into()) else {
            return TestResult::discard();
        };
        TestResult::from_bool(invariants(&f) == invariants(&even))
    }
    check(30, property as fn(_, _) -> _);
}

#[test]
#[ignore = "slow suite"]
fn nor_does_it_in_genus_five() {
    fn property(OddPolynomial(f): OddPolynomial<5, 5>) -> TestResult {
        made_even(&f, 0).map_or(TestResult::discard(), |(even, _)| {
            TestResult::from_bool(invariants(&f) == invariants(&even))
        })
    }
    check(20, property as fn(_) -> _);
}

/// A quartic has the Selmer group of its Jacobian, which is a cubic. Odd genus is where rational
/// classes without divisors occur, so this is the second route for them.
#[test]
fn the_descent_on_a_quartic_agrees_with_that_on_its_jacobian() {
    static WITHOUT_POINTS: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
    fn property(EvenPolynomial(f): EvenPolynomial<1, 1>, kind: u8) -> TestResult {
        let ring = Polynomials(Integers);
        let f = match kind % 4 {
            0 => ring.from(
                f.coefficients().iter().zip([1, 0, 1, 0, 1]).map(|(c, keep)| c * keep).collect(),
            ),
            _ => f,
        };
        let f = ring.scale(&f, &[1, -1, 3, -6, 2][usize::from(kind / 4 % 5)].into());
        let Some(curve) = curve_of(&f) else { return TestResult::discard() };
        let expected = Session::new().selmer(&curve, &without_search()).unwrap();
        TestResult::from_bool(with_facts(&f, &without_search(), |mut facts| {
            let selmer = facts.selmer()?;
            WITHOUT_POINTS.fetch_add(
                selmer.without_odd_divisor.len().min(1),
                std::sync::atomic::Ordering::Relaxed,
            );
            Ok((selmer.dimension()..=selmer.dimension() + selmer.unseen)
                .contains(&expected.selmer_rank)
                && (selmer.unseen == 0 || selmer.without_odd_divisor.len() > 1)
                && selmer.two_torsion_rank()? == expected.two_torsion_rank)
        }))
    }
    check(120, property as fn(_, _) -> _);
    assert!(WITHOUT_POINTS.load(std::sync::atomic::Ordering::Relaxed) > 20);
}

#[test]
fn deficient_places_lower_the_bound() {
    // Poonen and Stoll (1999), Propositions 27 and 28: one deficient place each, and Ш of order 2.
    for (curve, place) in
        [("-3(x^2 + 1)(x^2 - 6x + 1)(x^2 + 6x + 1)", Some(3)), ("-x^6 - x - 1", None)]
    {
        let report = report(curve, &without_search());
        assert_eq!(report.deficient_places, [place.map(Into::into)], "{curve}");
        assert_eq!(report.rank_bound + report.two_torsion_rank + 1, report.selmer_rank);
    }
}

#[test]
fn known_points_map_into_the_selmer_group_and_the_selmer_set() {
    fn property(AnyPolynomial(f): AnyPolynomial<2, 3>) -> TestResult {
        let ring = Polynomials(Integers);
        let f = ring.add(
            &ring.mul(&ring.from_small(&[0, -1, 0, 1]), &ring.from(f.coefficients()[3..].to_vec())),
            &ring.square(&ring.truncate(&f, 3)),
        );
        if curve_of(&f).is_none() {
            return TestResult::discard();
        }
        TestResult::from_bool(classes_are_consistent(&f))
    }
    check(24, property as fn(_) -> _);
    // No prime keeps all factors of even degree here, so the sign of n is found in the field.
    assert!(
        classes_are_consistent(&polynomial("x^6 - 3x^2 + 1"))
            && classes_are_consistent(&polynomial("(x^2 + 1)(x^2 + 4x + 9)(x^2 - 5)*(-5)"))
    );
}

/// Whether the coordinates of some sums of points give their classes at each small prime.
fn classes_are_consistent(f: &IntegerPolynomial) -> bool {
    with_facts(f, &without_search(), |mut facts| {
        let (selmer, points) =
            (facts.selmer()?, crate::model::search_points(f, 50, facts.deadline)?);
        let set = facts.covers(Some(&points[0]))?;
        set.refine(30, |_| true)?;
        points.iter().try_for_each(|point| set.class_of(point).map(drop))?;
        let places = [2, 3, 5, 7, 11, 13, 17].map(|p| selmer.at(&p.into()).unwrap());
        let (jacobian, mut holds) = (Jacobian::rational(f), true);
        for point in points.iter().flat_map(|point| [point.clone(), point.conjugate()]) {
            let sum = jacobian.add(&jacobian.divisor(&point), &jacobian.divisor(&points[0]))?;
            let element = selmer.coordinates(&sum, &mut facts.global.pari)?;
            for place in &places {
                let class =
                    place.completion.compute(|group| Ok(group.rational_point(&sum)?.class))?;
                holds &= element.combine(&place.classes, class.entries().len()) == class;
            }
        }
        Ok(holds)
    })
}

#[test]
fn local_images_are_complete_at_very_large_primes_and_with_many_components() {
    // The roots 0 and p⁴ meet, and the point of order 2 between them is a double.
    let p = (num_bigint::BigInt::from(1) << 127) - 1;
    for p in [3.into(), 101.into(), p] {
        let ring = Polynomials(Integers);
        let roots = [Integers.zero(), Integers.pow(&p, 4), Integers.small(-1)];
        let f = roots.iter().fold(ring.one(), |f, root| ring.mul(&f, &ring.linear(root)));
        let completion = Completion::new(&f, &p, Deadline::default()).unwrap();
        assert!(
            completion.compute(|group| Ok(group.torsion_chain()?.stable_level())).unwrap() >= 2
        );
        assert_eq!(completion.compute(local_image::local_image).unwrap().classes.dimension(), 2);
    }
}

#[test]
fn torsion_of_order_four_and_eight_is_found_by_halving_over_q() {
    // Kubert's family has Z/2 × Z/8 here.
    let f = polynomial("x(x + 81)(x + 256)");
    assert_eq!([invariants(&f), invariants(&made_even(&f, 1).unwrap().0)], [[2, 2, 0, 8]; 2]);
}

#[test]
fn a_given_generator_is_checked_and_saturated() {
    // (3, 5) generates the points of y² = x³ − 2. Four times it has a trivial class.
    let jacobian = Jacobian::rational(&IntegerPolynomial::from_integers(&[-2, 0, 0, 1]));
    let multiple =
        jacobian.multiple(&jacobian.point(&Rationals.small(3), &Rationals.small(5)), 4).unwrap();
    let mut options = without_search();
    assert_eq!(report("y^2 = x^3 - 2", &options).rank(), None);
    options.generators = vec![MumfordPoint { a: multiple.a, b: multiple.b }];
    assert_eq!(report("y^2 = x^3 - 2", &options).rank(), Some(1));
    let wrong = Session::new().selmer(&"y^2 = x^3 - 3".parse().unwrap(), &options);
    assert!(matches!(wrong, Err(crate::Error::Input(cause)) if cause.contains("not a point")));
}

#[test]
fn small_examples_need_no_grh() {
    assert!(!report("y^2 = x^5 - x + 1", &without_search()).assumes_grh);
    let curve = "5y^2 = 4x^11 + 1";
    assert!(report(curve, &without_search()).assumes_grh);
    assert!(!report(curve, &Options { unconditional: true, ..without_search() }).assumes_grh);
}
