//! The pairing, against its axioms and against PARI's `ellrank`.

use super::group_of;
use crate::deadline::Deadline;
use crate::elliptic::pairing::Symbols;
use crate::elliptic::{EllipticGroup, EllipticPoint, NumberField};
use crate::exact::form_at;
use crate::jacobian::Poly;
use crate::number_fields::Global;
use crate::pari::{Pari, Script, Value};
use crate::random::Random;
use crate::testing::polynomial;
use crate::{Effort, Error, IntegerPolynomial, RationalPolynomial, Result};
use series::fp::{Subspace, Vector};
use series::{Polynomials, Ring};

fn group(field: &str, coefficients: [&str; 2], global: &mut Global) -> Result<EllipticGroup> {
    let k = NumberField::new(&polynomial(field));
    group_of(&k, coefficients.map(|c| k.element(&polynomial(c).to_rational())), global)
}

fn random_element(k: &NumberField, bound: usize, random: &mut Random) -> RationalPolynomial {
    let digit = |_| random.below(2 * bound + 1) as i64 - bound as i64;
    IntegerPolynomial::from_integers(&Vec::from_iter((0..k.degree()).map(digit))).to_rational()
}

/// Another quartic for a class. Its first vector is another point of the conic, and gp finds other
/// local points on it. It need be neither minimal nor integral.
fn other_quartic(
    group: &EllipticGroup,
    class: &Vector,
    random: &mut Random,
    pari: &mut Pari,
) -> Result<Poly<NumberField>> {
    let (k, ring) = (&group.curve.k, Polynomials(group.curve.k.clone()));
    let form = &group.covering(class, Effort::High, pari)?.expect("a covering").form;
    loop {
        let bound = if k.degree() == 1 { 9 } else { 1 };
        let [a, b, c, d] = [0; 4].map(|_| random_element(k, bound, random));
        let Ok(scale) = k.inverse(&k.square(&k.sub(&k.mul(&a, &d), &k.mul(&b, &c)))) else {
            continue;
        };
        let constants = form.map(|c| ring.constant(k.mul(c, &scale)));
        let g = form_at(&ring, &constants, 4, &[ring.from(vec![b, a]), ring.from(vec![d, c])]);
        let pair = [
            ring.coefficient(&crate::jacobian::hessian_of_quartic(k, &g), 4),
            k.mul(&k.small(12), &ring.coefficient(&g, 4)),
        ];
        if g.degree() == 4 && form_at(k, &group.curve.cubic(), 3, &pair) != k.zero() {
            return Ok(g);
        }
    }
}

/// Compares values at random classes and quartics with the bilinear alternating form that the values
/// on a basis define. Returns the rank of that form, which must vanish on these points.
fn check_axioms(
    group: &mut EllipticGroup,
    points: &[EllipticPoint],
    samples: usize,
    pari: &mut Pari,
) -> Result<usize> {
    let (n, mut random) = (group.selmer.basis.len(), Random::seeded(1));
    let mut rows = Vec::new();
    for i in 0..n {
        let (a, mut row) = (Vector::unit(2, n, i), Vec::new());
        for j in 0..n {
            row.push(
                group.value(&a, &Vector::unit(2, n, j), Effort::High, pari)?.expect("a value"),
            );
        }
        rows.push(Vector::from_bits(row));
    }
    for _ in 0..samples {
        let [a, b] = [0; 2].map(|_| Vector::from_bits((0..n).map(|_| random.bits(1) == 1)));
        let mut quartic = |class| other_quartic(group, class, &mut random, pari);
        let sum = &a + &b;
        let quartics = [quartic(&a)?, quartic(&b)?, quartic(&sum)?];
        let row = a.combine(&rows, n);
        let expected = b.support().filter(|&j| row.entries()[j] == 1).count() % 2 == 1;
        assert_eq!(group.fisher(quartics.each_ref(), &[], pari)?.value, expected);
    }
    for point in points.iter().chain(&group.curve.two_torsion()) {
        let class = group.descent.coordinates(&group.curve, &group.selmer, point)?;
        assert!(class.combine(&rows, n).is_zero());
    }
    let rank = Subspace::spanned_by(2, n, &rows).dimension();
    group.pair_all(Effort::High, pari)?;
    assert_eq!(group.pairing_rank(), Some(rank));
    assert!(group.room.basis().all(|class| class.combine(&rows, n).is_zero()));
    Ok(rank)
}

/// A random curve with a point. Every other one has a point of order 2 too.
fn pointed_curve(
    k: &NumberField,
    bound: usize,
    random: &mut Random,
) -> Option<([RationalPolynomial; 2], EllipticPoint)> {
    let [mut a, x, mut y] = [0; 3].map(|_| random_element(k, bound, random));
    if random.bits(1) == 1 {
        // With the root r, the cubic is (X − r)(X² + rX + r² + a).
        let (r, s) = (a, y);
        y = k.mul(&s, &k.sub(&x, &r));
        let quadratic = k.add(&k.mul(&x, &k.add(&x, &r)), &k.square(&r));
        a = k.sub(&k.mul(&s, &y), &quadratic);
    }
    let b = k.sub(&k.square(&y), &k.mul(&x, &k.add(&k.square(&x), &a)));
    let terms = [k.mul(&k.small(-4), &k.pow(&a, 3)), k.mul(&k.small(27), &k.square(&b))];
    (y != k.zero() && terms[0] != terms[1]).then_some(([a, b], EllipticPoint::General { x, y }))
}

#[test]
fn the_pairing_is_bilinear_and_alternating_and_depends_on_no_choice() -> Result<()> {
    let mut global = Global::default();
    for (field, coefficients, samples) in
        [("x", ["-289", "0"], 6), ("x^2 - 10", ["-x - 10", "219x + 1350"], 3)]
    {
        let mut group = group(field, coefficients, &mut global)?;
        assert_eq!(check_axioms(&mut group, &[], samples, &mut global.pari)?, 2, "{field}");
    }
    Ok(())
}

#[test]
fn it_is_additive_where_the_conics_are_sieved() -> Result<()> {
    let mut global = Global::default();
    let mut group = group("x^7 - x^6 - x^5 + x^4 - x^2 + x + 1", ["-289", "0"], &mut global)?;
    let n = group.selmer.basis.len();
    let [a, b, c] = [n - 1, n - 2, n - 3].map(|i| Vector::unit(2, n, i));
    let mut value = |x: &Vector, y: &Vector| group.value(x, y, Effort::High, &mut global.pari);
    let values = [value(&a, &b)?, value(&a, &c)?, value(&a, &(&b + &c))?];
    assert!(!values.into_iter().fold(false, |sum, value| sum ^ value.expect("a value")));
    Ok(())
}

#[test]
#[ignore = "slow suite"]
fn the_axioms_hold_on_random_curves_with_a_point() -> Result<()> {
    let (mut global, mut random, mut nonzero) = (Global::default(), Random::seeded(2), 0);
    for (field, bound) in
        [("x", 200), ("x^2 + 5", 12), ("x^2 - 10", 12), ("x^3 - 2", 4), ("x^4 + 1", 2)]
    {
        let k = NumberField::new(&polynomial(field));
        for (coefficients, point) in (0..8).filter_map(|_| pointed_curve(&k, bound, &mut random)) {
            let mut group = group_of(&k, coefficients.clone(), &mut global)?;
            let rank = check_axioms(&mut group, &[point], 4, &mut global.pari)?;
            nonzero += usize::from(rank > 0);
        }
    }
    assert!(nonzero >= 3, "{nonzero}");
    Ok(())
}

/// Compares the bound over Q with that of `ellrank`, on curves with 0, 1 and 3 points of order 2. Every
/// third one has a pairing that is not zero.
fn compare_with_ellrank(count: usize) -> Result<()> {
    const CURVES: Script = Script(
        "ranked_curves(count) = vector(count, i, my(E, r, u, v, d); until (#E && (i % 3 || r[3]) && r[2] < 9, \
         [u, v, d] = [random(61) - 30, random(61) - 30, random(200) + 1]; \
         [u, v] = [[u, v], [u - v^2, -u * v], [u * v - (u + v)^2, u * v * (u + v)]][1 + i \\ 3 % 3]; \
         E = ellinit([u * d^2, v * d^3]); if (#E, r = ellrank(E))); [E.a4, E.a6, r[2], r[3]]);",
    );
    let (k, mut global) = (NumberField::new(&polynomial("x")), Global::default());
    let curves = global.pari.call(CURVES, "ranked_curves", &[&count], Deadline::default())?;
    for [a, b, bound, rank] in curves.list_of(Value::array)? {
        let coefficients = [k.integer(&a.integer()?), k.integer(&b.integer()?)];
        let mut group = group_of(&k, coefficients.clone(), &mut global)?;
        group.pair_all(Effort::Low, &mut global.pari)?;
        let (report, [a, b]) = (group.report(), coefficients);
        let expected = (bound.size()?, Some(rank.size()?));
        assert_eq!((report.rank_bound, report.pairing_rank), expected, "[{a}, {b}]");
    }
    Ok(())
}

#[test]
fn bounds_over_q_are_those_of_ellrank() -> Result<()> {
    compare_with_ellrank(9)
}

#[test]
#[ignore = "slow suite"]
fn bounds_over_q_are_those_of_ellrank_on_a_thousand_curves() -> Result<()> {
    compare_with_ellrank(1000)
}

#[test]
fn only_the_wanted_elements_are_paired() -> Result<()> {
    let mut global = Global::default();
    let mut group = group("x", ["-289", "0"], &mut global)?;
    let torsion = group.known.generators()[0].class.clone();
    assert!(!group.pair(&[torsion], Effort::Low, &mut global.pari)?);
    assert!(group.pairing.pairs.is_empty());
    let wanted = group.room.basis().find(|class| !group.known.classes.contains(class)).cloned();
    assert!(group.pair(&Vec::from_iter(wanted), Effort::Low, &mut global.pari)?);
    assert!(group.is_full() && group.pairing.pairs.len() == 1);
    Ok(())
}

#[test]
fn each_wrong_part_of_a_pairing_is_noticed() -> Result<()> {
    let says = |outcome: Result<()>, words: &str| {
        assert!(outcome.is_err_and(|error: Error| error.to_string().contains(words)), "{words}")
    };
    let mut global = Global::default();
    // The rank is 1, and (−4, 6) is a point.
    let (mut group, pari) = (group("x", ["-25", "0"], &mut global)?, &mut global.pari);
    let (k, ring) = (group.curve.k.clone(), Polynomials(group.curve.k.clone()));
    let [a, b] = [0, 1].map(|i| Vector::unit(2, 3, i));
    let mut form =
        |class| Ok::<_, Error>(group.covering(class, Effort::Low, pari)?.unwrap().form.clone());
    let (g, h) = (form(&a)?, form(&b)?);
    says(group.soluble(&g, &b, &[], pari).map(drop), "its Selmer class");
    says(group.soluble(&ring.neg(&ring.add(&g, &g)), &a, &[], pari).map(drop), "the invariants");
    says(group.fisher([&g, &h, &h], &[], pari).map(drop), "do not add up");
    let even = ring.scale(&ring.from_small(&[25, 0, 0, 0, 1]), &k.inverse(&k.small(2))?);
    says(group.soluble(&even, &a, &[], pari).map(drop), "a point of order 2");

    let symbols = Symbols { group: &group, g: &g, s: &k.one(), gamma: &ring.one() };
    for is_real in [true, false] {
        let mut points = symbols.points(&[], pari)?;
        if is_real { &mut points.real } else { &mut points.finite[0].1 }.clear();
        says(symbols.sum(&points).map(drop), "no local point");
    }
    // A room that is too small, and not yet full.
    let point = EllipticPoint::General { x: k.small(-4), y: k.small(6) };
    let class = group.descent.coordinates(&group.curve, &group.selmer, &point)?;
    group.room = Subspace::spanned_by(2, 3, [&(&class + &group.known.generators()[0].class)]);
    says(group.insert(&[vec![k.small(-4), k.small(6), k.one()]], pari), "vanish on a point");
    Ok(())
}
