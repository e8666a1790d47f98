//! Saturation of planted subgroups, independence, and small generators.

use super::*;
use crate::IntegerPolynomial;
use crate::mordell_weil::reduction::tests::{reductions, with_points};
use crate::mordell_weil::relations::combination;
use crate::testing::{AnyPolynomial, check};
use quickcheck::TestResult;
use series::Ring;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const BUDGET: u64 = 1_000_000;

fn point(reductions: &Reductions, x: i64, y: i64) -> RationalDivisor {
    reductions.jacobian().point(&Rationals.small(x), &Rationals.small(y))
}

/// Whether the points are combinations of the generators and the torsion, with small coefficients.
fn spans(
    saturation: &Saturation,
    generators: &[RationalDivisor],
    points: &[RationalDivisor],
) -> bool {
    let (group, torsion) = (saturation.reductions.witness().unwrap(), saturation.torsion);
    let mut span: Vec<_> = torsion
        .elements(saturation.reductions.jacobian())
        .unwrap()
        .iter()
        .map(|t| group.reduce(t))
        .collect();
    for generator in generators {
        let multiples: Vec<_> =
            (-9..=9).map(|n| group.multiple(&group.reduce(generator), n)).collect();
        span = span.iter().flat_map(|p| multiples.iter().map(|q| group.add(p, q))).collect();
    }
    points.iter().all(|point| span.contains(&group.reduce(point)))
}

#[test]
fn a_subgroup_of_prime_index_is_enlarged() {
    static REACHED: [AtomicUsize; 4] = [const { AtomicUsize::new(0) }; 4];
    fn property(AnyPolynomial(f): AnyPolynomial<1, 3>, choice: u8, c: i8) -> TestResult {
        let Some((reductions, points)) = with_points(&f) else { return TestResult::discard() };
        let (index, jacobian) = (usize::from(choice % 4), reductions.jacobian());
        let (l, torsion) = ([2, 3, 5, 7][index], Torsion::new(&reductions, None, &points).unwrap());
        let saturation = Saturation { reductions: &reductions, torsion: &torsion, budget: BUDGET };
        let basis = saturation.independent(&points, 2).unwrap();
        if basis.len() < 2 || !torsion.is_complete_at(l) {
            return TestResult::discard();
        }
        let (n, c) = (l as i64, i64::from(c % 3));
        let mut generators =
            [[n + c, c], [1, 1]].map(|row| combination(jacobian, &basis, row).unwrap());
        let is_proved = saturation.saturate(&mut generators, l).unwrap();
        REACHED[index].fetch_add(1, Relaxed);
        TestResult::from_bool(is_proved && spans(&saturation, &generators, &basis))
    }
    check(40, property as fn(_, _, _) -> _);
    assert!(REACHED.iter().all(|count| count.load(Relaxed) >= 4), "{REACHED:?}");
}

#[test]
fn a_multiple_in_disguise_needs_the_torsion() {
    // y² = x³ − 25x has the group (Z/2)² × Z, and (−4, 6) generates it modulo torsion.
    let reductions = reductions(&IntegerPolynomial::from_integers(&[0, -25, 0, 1]));
    let (jacobian, generator) = (reductions.jacobian(), point(&reductions, -4, 6));
    let disguised =
        combination(jacobian, &[generator.clone(), point(&reductions, 5, 0)], [4, 1]).unwrap();
    let torsion = Torsion::new(&reductions, None, &[]).unwrap();
    let saturation = Saturation { reductions: &reductions, torsion: &torsion, budget: BUDGET };
    let mut generators = [disguised.clone()];
    assert_eq!(saturation.saturate(&mut generators, 2), Ok(true));
    assert_eq!(generators[0].a, generator.a);

    let withheld = Torsion {
        invariants: vec![2],
        generators: vec![point(&reductions, 0, 0)],
        ..torsion.clone()
    };
    let saturation = Saturation { torsion: &withheld, ..saturation };
    let mut generators = [disguised];
    assert_eq!(saturation.saturate(&mut generators, 2), Ok(false));
    assert_eq!(saturation.saturate(&mut generators, 3), Ok(true));
    assert_eq!(Saturation { budget: 5, ..saturation }.saturate(&mut generators, 29), Ok(false));
}

#[test]
fn twice_an_odd_element_is_divided_only_if_it_is_a_double() {
    // The point is (0, 1). Only the last two have an odd element of order 2: one from the factor
    // x + 1, and one from the factors x³ + x + 1 ± √−3·x².
    for (f, hints, is_double) in [
        (&[1, 3, 2, 0, 1, 1, 2][..], 1, false),
        (&[1, 3, 2, 0, 1, 1, 2], 0, false),
        (&[1, 1, 0, 0, 1, 0, 0, 0, 0, 0, 2], 1, false),
        (&[1, 3, 2, 0, 1, 3, 2], 1, true),
        (&[1, 2, 1, 2, 5, 0, 1], 1, true),
    ] {
        let reductions = reductions(&IntegerPolynomial::from_integers(f));
        let odd = [point(&reductions, 0, 1)];
        let double = reductions.jacobian().double(&odd[0]).unwrap();
        let is_local_double = |group: std::rc::Rc<crate::mordell_weil::Reduction>| {
            group.logarithm(2, &group.reduce(&double)).unwrap().iter().all(|c| c % 2 == 0)
        };
        assert!(reductions.starting_at(3).take(10).all(is_local_double));
        let torsion = Torsion::new(&reductions, None, &odd[..hints]).unwrap();
        let saturation = Saturation { reductions: &reductions, torsion: &torsion, budget: BUDGET };
        let mut generators = [double.clone()];
        assert_eq!(saturation.saturate(&mut generators, 2), Ok(true), "{f:?}");
        assert_eq!(generators[0] != double, is_double, "{f:?}");
        assert_eq!(saturation.has_no_odd_two_torsion(), !is_double);
    }
}

#[test]
fn independent_points_are_picked_from_many_and_made_small() {
    // The curve of conductor 5077 has rank 3.
    let reductions = reductions(&IntegerPolynomial::from_integers(&[25, -28, 0, 4]));
    let (jacobian, torsion) =
        (reductions.jacobian(), Torsion::new(&reductions, None, &[]).unwrap());
    let saturation = Saturation { reductions: &reductions, torsion: &torsion, budget: BUDGET };
    let basis = [(0, 5), (1, 1), (2, 1)].map(|(x, y)| point(&reductions, x, y));
    let points = |rows: &[[i64; 3]]| {
        rows.iter().map(|row| combination(jacobian, &basis, *row).unwrap()).collect::<Vec<_>>()
    };
    let rank = |rows: &[[i64; 3]], most| saturation.independent(&points(rows), most).unwrap().len();
    assert_eq!(rank(&[[0, 0, 0], [1, 0, 0], [-2, 0, 0], [1, 1, 0], [0, 3, 0]], 9), 2);
    assert_eq!(rank(&[[6, 0, 0], [0, 2, 0], [1, 1, 0], [0, 0, 5]], 9), 3);
    assert_eq!(rank(&[[1, 0, 0], [0, 1, 0], [0, 0, 1]], 2), 2);
    assert_eq!((rank(&[[0, 0, 0]], 9), rank(&[], 9)), (0, 0));

    let mut generators = points(&[[1, 3, -2], [0, 1, 2], [0, 1, 3]]);
    saturation.shrink(&mut generators).unwrap();
    assert!(
        generators.iter().all(|point| size(point) < 6.into())
            && spans(&saturation, &generators, &basis)
    );
    assert!(
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
            .iter()
            .all(|&l| saturation.saturate(&mut generators, l) == Ok(true))
    );
}

#[test]
fn torsion_is_never_independent() {
    let reductions = reductions(&IntegerPolynomial::from_integers(&[1, 2, 1, 2, 6, 4, 1]));
    let points = [(0, 1), (0, -1), (-1, 1), (-1, -1)].map(|(x, y)| point(&reductions, x, y));
    let torsion = Torsion::new(&reductions, Some(&[]), &points).unwrap();
    let withheld = Torsion { invariants: vec![], generators: vec![], ..torsion.clone() };
    for torsion in [&torsion, &withheld] {
        let saturation = Saturation { reductions: &reductions, torsion, budget: BUDGET };
        assert_eq!(saturation.independent(&points, 9), Ok(vec![]));
    }
}

#[test]
fn a_kernel_at_a_large_prime_is_not_multiplied_out() {
    // The two points of y² = x⁵ − x + 1 are independent, and one prime leaves a line of their combinations.
    let (l, reductions) =
        (1009, reductions(&IntegerPolynomial::from_integers(&[1, -1, 0, 0, 0, 1])));
    let points = [point(&reductions, 0, 1), point(&reductions, 1, 1)];
    let torsion = Torsion::new(&reductions, None, &points).unwrap();
    let saturation = Saturation { reductions: &reductions, torsion: &torsion, budget: BUDGET };
    let kernel = reductions.starting_at(3).find_map(|group| {
        let mut kernel = Kernel::new(l, &points);
        kernel.restrict(&group).unwrap();
        (kernel.dimension() == 1 && is_too_large(&points, &kernel.coefficients(&[1])))
            .then_some(kernel)
    });
    let outcome = saturation.divide_kernel(&kernel.unwrap(), &[], &mut points.clone(), l, 0);
    assert!(matches!(outcome, Ok(Division::Unknown)));
}
