//! General fields against PARI.

use super::*;
use crate::deadline::Deadline;
use crate::number_fields::characters::characters;
use crate::number_fields::relations::RelationSource;
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::field::{Field, Ideal};
use crate::number_fields::relations::proof::Problem;
use crate::number_fields::{Certification, Global, Progress, SquareClassBasis, SquareClassSource};
use crate::pari::{Argument, Pari, Script, Value};
use crate::random::Random;
use crate::testing::small;
use crate::{IntegerPolynomial, parse};
use num_bigint::BigInt;
use quickcheck::Gen;
use series::fp::{Subspace, Vector};
use series::{Polynomials, Rationals, Ring};
use std::sync::{Arc, Mutex};

const CHECKS: Script = Script(
    "test_is_irreducible(f) = polisirreducible(f);
    test_class_rank(f) = #[c | c <- bnfinit(polredbest(f)).cyc, c % 2 == 0];
    test_ideal_norms(f, bound) =
    {
      my(K = nfinit(monic_form(f)[1]));
      vecsort([N | p <- primes([2, bound]); P <- idealprimedec(K, p); N <- [P.p^P.f], N <= bound]);
    }
    test_factorization(f, basis, coordinates) =
    {
      my(T = monic_form(f)[1], a = Polrev(coordinates * matconcat(Col(basis))) / Mod(T', T));
      my(F = idealfactor(nfinit(T), a), odd = [F[i, 1].p^F[i, 1].f | i <- [1 .. #F~], F[i, 2] % 2]);
      [Set([P.p | P <- F[, 1]]), vecsort(odd)];
    }",
);

/// Fields with many subfields, roots of unity, primes that divide every index, large class groups, or
/// polynomials that are far from reduced.
const AWKWARD: [&str; 14] = [
    "x^2 + 1",
    "x^2 + 1155",
    "x^2 - 510510",
    "x^3 - x^2 - 2x - 8",
    "x^3 - 11",
    "x^3 - 15x^2 - 20023x + 19975",
    "x^4 + 1",
    "x^4 + 2310x^2 + 1",
    "12x^5 + 7x^4 - x^3 + 5x^2 - 18",
    "(1024x + 1)^5 - 1024x - 2",
    "x^6 + 108",
    "x^8 - 40x^6 + 352x^4 - 960x^2 + 576",
    "x^12 - x^11 + x^9 - x^8 + x^6 - x^4 + x^3 - x + 1",
    "x^16 + 12x^8 + 100",
];

fn never() -> Deadline {
    Deadline::default()
}

fn polynomial(text: &str) -> IntegerPolynomial {
    parse::polynomial(text).unwrap().numerator()
}

fn call(pari: &mut Pari, function: &'static str, arguments: &[&dyn Argument]) -> Value {
    pari.call(CHECKS, function, arguments, never()).unwrap()
}

fn field_of(pari: &mut Pari, f: &IntegerPolynomial) -> GeneralField {
    GeneralField::new(Order::new(pari, f, &[], never()).unwrap())
}

/// Both bases have the same length, and are independent under characters that outnumber them by far.
/// If the groups differed, those characters would show it.
fn assert_same_group_as_pari(pari: &mut Pari, f: &IntegerPolynomial, primes: &[i64]) {
    let primes: Vec<BigInt> = primes.iter().map(|&p| p.into()).collect();
    let source = RelationSource { file: None, report: &|_| {}, deadline: never() };
    let ours = source.general(pari, f, &primes).unwrap_or_else(|error| panic!("{f}: {error}"));
    let theirs = pari.square_classes(f, &primes, Certification::IfCheap, never()).unwrap();
    assert_eq!(
        (ours.generators.len(), ours.assumes_grh),
        (theirs.generators.len(), theirs.assumes_grh),
        "{f}"
    );
    assert!((0..ours.factors.len()).all(|i| ours.generators.iter().any(|g| g.contains(&i))));

    let (dimension, SquareClassBasis { mut factors, mut generators, .. }) =
        (ours.generators.len(), ours);
    generators
        .extend(theirs.generators.iter().map(|g| g.iter().map(|i| i + factors.len()).collect()));
    factors.extend(theirs.factors);
    let first_of_each =
        characters(f, &factors, &generators, 1 << 26).filter_map(|mut above| above.pop());
    let rows: Vec<_> = first_of_each.take(dimension + 40).collect();
    let rank = |range: std::ops::Range<usize>| {
        let part = |row: &Vector| Vector::new(2, row.entries()[range.clone()].iter().copied());
        Subspace::spanned_by(2, range.len(), &rows.iter().map(part).collect::<Vec<_>>()).dimension()
    };
    assert_eq!([rank(0..dimension), rank(0..2 * dimension)], [dimension; 2], "{f}");
}

/// Compares fields of each degree from 3 to `greatest`, and counts the even class numbers.
fn compare_random_fields(count: usize, greatest: usize) -> usize {
    let (mut pari, mut source, mut even) = (Pari::new(), Gen::from_size_and_seed(10, 17), 0);
    for round in 0..count {
        let degree = 3 + round % (greatest - 2);
        let size = (1500 / degree.pow(2) as i64 - 3).max(1);
        // Every third field has a subfield, which makes an even class number likely.
        let step = if round % 3 == 0 && degree.is_multiple_of(2) { 2 } else { 1 };
        let f = loop {
            let coefficient = |k: usize| match k {
                _ if k == degree => 1 + small(&mut source, 1).abs(),
                _ if k.is_multiple_of(step) => small(&mut source, size * step as i64),
                _ => 0,
            };
            let f = IntegerPolynomial::from_integers(
                &(0..=degree).map(coefficient).collect::<Vec<_>>(),
            );
            if call(&mut pari, "test_is_irreducible", &[&f]).boolean().unwrap() {
                break f;
            }
        };
        assert_same_group_as_pari(&mut pari, &f, &[2, 3, 100_003, 7][..round % 5]);
        even += call(&mut pari, "test_class_rank", &[&f]).size().unwrap().min(1);
    }
    even
}

#[test]
fn random_fields_have_the_group_of_pari() {
    assert!(compare_random_fields(36, 11) >= 4);
}

#[test]
#[ignore = "slow suite"]
fn five_hundred_random_fields_have_the_group_of_pari() {
    let even = compare_random_fields(500, 20);
    println!("{even} class numbers are even");
    assert!(even >= 50);
}

#[test]
fn awkward_fields_have_the_group_of_pari() {
    let mut pari = Pari::new();
    for f in AWKWARD.map(polynomial) {
        assert_same_group_as_pari(&mut pari, &f, &[]);
        assert_same_group_as_pari(&mut pari, &f, &[2, 5, 536_870_923]);
    }
}

fn assert_lines_give_the_group_of_pari(f: &str, primes: &[i64]) {
    let (mut pari, f) = (Pari::new(), polynomial(f));
    assert!(super::Tuning::new(&field_of(&mut pari, &f)).lines.is_some(), "{f}");
    assert_same_group_as_pari(&mut pari, &f, primes);
}

#[test]
fn a_skew_order_has_the_group_of_pari() {
    assert_lines_give_the_group_of_pari("12x^3 + 812347x^2 - 654323x + 912871", &[2, 3]);
}

#[test]
#[ignore = "slow suite"]
fn fields_that_are_sieved_along_lines_have_the_group_of_pari() {
    for f in [
        "x^3 + 8123471x^2 - 6543231x + 9128717",
        "765432x^3 + 812347x^2 - 654323x + 912871",
        "360360x^4 + 812347x^2 - 654323x + 912871",
        "x^5 + 81234x^4 - 6543x^2 + 91287x + 34567",
    ] {
        assert_lines_give_the_group_of_pari(f, &[2, 5]);
    }
}

#[test]
fn prime_ideals_and_factorizations_agree_with_pari() {
    let (mut pari, mut source, mut compared) = (Pari::new(), Gen::from_size_and_seed(10, 5), 0);
    for f in AWKWARD.map(polynomial) {
        let mut field = field_of(&mut pari, &f);
        let ideals = field.ideals_up_to(700, never()).unwrap();
        let mut norms: Vec<_> = ideals.iter().map(|ideal| ideal.norm().unwrap() as usize).collect();
        norms.sort_unstable();
        assert_eq!(
            Ok(norms),
            call(&mut pari, "test_ideal_norms", &[&f, &700_usize]).list_of(Value::size)
        );

        let crate::number_fields::relations::header::Header::General { basis, .. } = field.header()
        else {
            panic!()
        };
        // Without tables, the answer is the same.
        let problems = [field, field_of(&mut pari, &f)]
            .map(|field| Problem::new(field, vec![], never()).unwrap());
        for scale in [1, 1, 1, 2, 6, 733] {
            let mut coordinates: Vec<i32> =
                (0..f.degree()).map(|_| scale * small(&mut source, 1) as i32).collect();
            coordinates[1] = scale;
            let wide: Vec<i64> = coordinates.iter().map(|&c| c.into()).collect();
            let [primes, odd] =
                call(&mut pari, "test_factorization", &[&f, &basis, &wide]).array().unwrap();
            let (primes, odd) =
                (primes.list_of(Value::size).unwrap(), odd.list_of(Value::integer).unwrap());
            if primes.last().is_none_or(|&q| q >= 1 << 30) {
                continue;
            }
            let (element, primes): (_, Vec<u32>) =
                (Element::new(&coordinates), primes.iter().map(|&q| q as u32).collect());
            let [ideals, again] =
                problems.each_ref().map(|problem| problem.field.odd_ideals(&element, &primes));
            let [ideals, again] =
                [ideals, again].map(|list| hashbrown::HashSet::<_>::from_iter(list.unwrap()));
            assert_eq!(ideals, again);
            let mut norms: Vec<_> = ideals
                .iter()
                .map(|ideal| BigInt::from(ideal.prime()).pow(ideal.degree() as u32))
                .collect();
            norms.sort();
            assert_eq!(norms, odd, "{f}");
            let (fewer, more) = (primes[1..].to_vec(), [&primes[..], &[(1 << 30) - 35]].concat());
            assert!(
                [fewer, more]
                    .into_iter()
                    .all(|primes| problems[0].relation(element.clone(), primes).is_none())
            );
            compared += 1;
        }
        assert!(problems[0].relation(Element::new(&[]), vec![]).is_none());
    }
    assert!(compared >= 60, "{compared}");
}

#[test]
fn the_route_is_chosen_by_the_size_of_the_field() {
    let steps = Arc::new(Mutex::new(String::new()));
    let log = steps.clone();
    let progress = Progress(Box::new(move |step| log.lock().unwrap().push_str(step)));
    let mut global = Global { progress, ..Global::default() };
    // The third is a large polynomial of a small field. The last is too skew, and goes back to PARI.
    for (f, uses_relations, uses_pari) in [
        ("x^5 - x + 1", false, true),
        ("x^6 + 91x^5 - 58x^3 + 77x - 83", true, false),
        ("(1024x + 1)^5 - 1024x - 2", false, true),
        ("x^3 - 9000011x^2 + 1", true, false),
        ("x^3 - 9000000011x^2 + 1", true, true),
    ] {
        let f = polynomial(f);
        let basis = global.square_classes(&f, &[2.into()], Certification::IfCheap, never());
        let steps = std::mem::take(&mut *steps.lock().unwrap());
        assert_eq!(steps.contains("from relations"), uses_relations, "{f}");
        assert_eq!(!steps.contains("multiplying out"), uses_pari, "{f}");
        let theirs = global.pari.square_classes(&f, &[2.into()], Certification::IfCheap, never());
        assert_eq!(basis.unwrap().generators.len(), theirs.unwrap().generators.len());
    }
}

#[test]
fn a_small_integer_has_the_class_of_its_product() {
    let (mut pari, mut random, mut reduced) = (Pari::new(), Random::seeded(1), 0);
    for f in AWKWARD.into_iter().chain(["x^13 - 3x^5 + 2x - 4"]).map(polynomial) {
        let source = RelationSource { file: None, report: &|_| {}, deadline: never() };
        let basis = source.general(&mut pari, &f, &[2.into(), 3.into(), 1009.into()]).unwrap();
        let (short, field) = (basis.short.as_ref().unwrap(), field_of(&mut pari, &f));
        let chosen = Vector::from_bits(basis.generators.iter().map(|_| random.bits(1) == 1));
        let [small] = &short.factors(&chosen, never()).unwrap()[..] else { continue };
        // The primes of S give at most their own share, and the rest is about the discriminant.
        let bound = field.log_discriminant() + f.degree() as f64 * 6054_f64.ln();
        assert!(field.order.approximate_norm(small).ln() < bound, "{f}");
        let (ring, (denominator, integral)) =
            (Polynomials(Rationals), short.basis().split_last().unwrap());
        let factors = Vec::from_iter(small.iter().map(|&c| ring.small(c.into())));
        let element = ring.dot(factors.iter().zip(integral));
        let all = [&basis.factors[..], &[element, denominator.clone()]].concat();
        let product = chosen.support().flat_map(|i| basis.generators[i].clone());
        let square = [Vec::from_iter(product.chain([all.len() - 2, all.len() - 1]))];
        let mut values = characters(&f, &all, &square, 1 << 26).flatten().take(60);
        assert!(values.all(|value| value.is_zero()), "{f}");
        reduced += 1;
    }
    assert!(reduced >= AWKWARD.len(), "only {reduced}");
}

#[test]
fn a_field_over_a_large_subfield_has_the_group_of_pari() {
    let (mut pari, f) = (Pari::new(), polynomial("(x^3 - x)^7 - (x^3 - x) - 1"));
    assert!(tuning::subfield_gaps(&field_of(&mut pari, &f)).is_some());
    assert_same_group_as_pari(&mut pari, &f, &[2, 100_003]);
}
