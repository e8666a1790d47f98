use super::*;
use crate::pari::{Pari, Script};
use crate::proof::{IntegralBound, ModelChange, Runge};
use crate::testing::{AnyPolynomial, EvenPolynomial, check, curve_of, polynomial};
use num_traits::Signed;
use quickcheck::TestResult;
use std::rc::Rc;

fn claim_of(curve: &Curve) -> Claim {
    ModelChange::claim(&Rc::new(Model::keeping_x(curve)), false)
}

#[test]
fn the_search_finds_what_trying_each_x_finds() {
    fn property(AnyPolynomial(f): AnyPolynomial<1, 3>, bound: u8) -> bool {
        let (model, bound) = (Model::keeping_x(&curve_of(&f).unwrap()), i64::from(bound % 80));
        let above = |x| ModelPoint::above(&model.f, Some(BigInt::from(x).into()));
        let all: Vec<_> = (-bound..=bound).filter_map(above).collect();
        search(&model, bound as u64, Deadline::default()).unwrap() == all
    }
    check(15, property as fn(_, _) -> bool);
}

#[test]
fn no_point_lies_beyond_the_bound_of_runge() {
    fn property(EvenPolynomial(f): EvenPolynomial<1, 3>) -> TestResult {
        let model = claim_of(&curve_of(&f).unwrap());
        let Some(claim) = runge(&model, 50_000) else { return TestResult::discard() };
        let bound = claim.statement::<Runge>().unwrap().bound;
        let points = search(model.model(), 2 * bound + 100, Deadline::default()).unwrap();
        let is_small = |p: &ModelPoint| p.x.as_ref().unwrap().numer().abs() < bound.into();
        TestResult::from_bool(points.iter().all(is_small))
    }
    check(15, property as fn(_) -> TestResult);
}

#[test]
fn runge_reaches_a_planted_point_or_declines() {
    // At x = 5000 the first is S², and the second is (S + 1)², for S = x³. The last is (S − 1)², for
    // S = x³ − 2500x².
    for f in ["x^6 + x - 5000", "x^6 + 10000x^2 + 1", "(x^3 - 2500x^2)^2 - 5000x^2 + 1"] {
        let model = claim_of(&f.parse().unwrap());
        assert!(ModelPoint::above(&polynomial(f), "5000".parse().ok()).is_some());
        assert_eq!(runge(&model, 1 << 20).unwrap().statement::<Runge>().unwrap().bound, 5001);
        assert!(runge(&model, 5000).is_none());
    }
    for f in ["2x^6 + 1", "x^5 + 1", "-x^5 + 1"] {
        assert!(runge(&claim_of(&f.parse().unwrap()), 1 << 20).is_none());
    }
}

#[test]
fn a_congruence_is_about_y_too() {
    let modulus = |curve: &str| {
        let claim = local_obstruction(&claim_of(&curve.parse().unwrap()))?;
        Some(claim.statement::<NoIntegralPoint>()?.modulus)
    };
    assert_eq!(modulus("y^2 = x^5/2 + 1/4"), Some(2));
    assert_eq!(modulus("y^2 = x^5 - x + 2"), Some(3));
    assert_eq!(modulus("y^2 = 8x^5 + 5"), Some(8));
    assert_eq!(modulus("y^2/3 = x^5/3 + 1"), None);
}

#[test]
fn the_fields_of_pairs_of_roots_are_the_known_ones() {
    let fields = |f: &str| {
        let (f, mut pari, deadline) = (polynomial(f), Pari::new(), Deadline::default());
        let primes = pari.discriminant_primes(&f, deadline).unwrap();
        let (_, fields) = baker::pair_fields(&f, &primes, &mut pari, deadline).unwrap();
        let mut list: Vec<_> =
            fields.iter().map(|k| (k.degree, k.real_places, k.discriminant.to_string())).collect();
        list.sort();
        list
    };
    assert_eq!(fields("2x^3 - 1"), [(3, 1, "108".into())]);
    assert_eq!(fields("x^4 + x^3 + x^2 + x + 1"), [(2, 2, "5".into()), (4, 0, "125".into())]);
    // A transposition moves 6 of the 10 pairs, and the discriminant is 19·151.
    assert_eq!(fields("x^5 - x + 1"), [(10, 2, 2869_u64.pow(3).to_string())]);
}

#[test]
fn the_upper_bound_grows_with_the_curve() {
    let mut pari = Pari::new();
    let bits = ["x^3 - 2", "x^5 - x + 1", "x^5 - 1000x + 1", "x^6 - 1000x + 1"].map(|f| {
        let claim = upper_bound(&claim_of(&f.parse().unwrap()), &mut pari, Deadline::default());
        claim.unwrap().statement::<IntegralBound>().unwrap().bits
    });
    assert!(bits.is_sorted() && bits[0] > 100 && bits[1] < 1200, "{bits:?}");
}

/// The formulas of `docs/certificates/integral.md`, as they stand there.
const SPECIFIED: Script = Script(
    "specified_bits(G) = {
    my(bits = x -> exponent(x) + 1, n = poldegree(G), c = pollead(G), disc = poldisc(G));
    my(primes = factor(abs(2 * c * disc))[, 1]~, D = 4 * n * (n - 1) * (n - 2), r = 0, U = 0, E = 0);
    my(s = vecprod([p | p <- primes, (2 * c) % p == 0 || disc % p^2 == 0]));
    foreach(pair_fields(G, primes)[2], k,
      my(m = k[1], d = 2 * m, own = m + k[2] - 1, delta = bits(k[3]^2 * (4 * s)^m));
      my(P = own! * d^2 * 2^ceil(delta / 2) * ceil(delta / (2 * d - 2))^(d - 1));
      my(v = ceil(bits(3 * d)^3 / 6));
      r = max(r, own); U = max(U, P * (ceil(D / d) + 4 * v)^own); E = max(E, P * v^own));
    my(t = 2 * r + 1, H = normlp(G, 1));
    my(C = 3 * 30^(t + 4) * (t + 1)^6 * D^4 * U^2 * (E + 4 * bits(H) + 5));
    bits(3 * C * bits(C)); }",
);

#[test]
fn the_upper_bound_is_that_of_the_specification() {
    let (mut pari, deadline) = (Pari::new(), Deadline::default());
    // Only where the fields are as small as those of a shifted x³ − x do the coefficients show.
    let shifted = (0..70).map(|n| format!("(x - {0})^3 - (x - {0})", 1.25f64.powi(n) as u64));
    let others = ["x^3 - 2", "3x^4 + x + 1", "x^5 - x + 1", "(x^2 + 1)(x^4 - 5)", "x^7 + 12"];
    for f in shifted.chain(others.map(String::from)) {
        let model = claim_of(&f.parse().unwrap());
        let claim = upper_bound(&model, &mut pari, deadline).unwrap();
        let bits = pari.call(SPECIFIED, "specified_bits", &[&model.model().f], deadline).unwrap();
        assert_eq!(claim.statement::<IntegralBound>().unwrap().bits, bits.size().unwrap() as u64);
    }
}

#[test]
fn fields_that_cannot_be_those_of_the_pairs_are_refused() {
    let (f, mut pari, deadline) = (polynomial("x^3 - 1"), Pari::new(), Deadline::default());
    assert!(baker::pair_fields(&f, &[3.into()], &mut pari, deadline).is_ok());
    for wrong in [
        "pair_fields(G, primes) = [0, [[2, 0, 3]]];",
        "pair_fields(G, primes) = [0, [[1, 1, 1], [2, 0, 0]]];",
        "pair_fields(G, primes) = [0, [[1, 0, 1], [2, 0, 3]]];",
    ] {
        pari.call(Script(wrong), "pair_fields", &[&f, &f], deadline).unwrap();
        assert!(baker::pair_fields(&f, &[3.into()], &mut pari, deadline).is_err(), "{wrong}");
    }
}
