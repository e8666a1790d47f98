//! Whole proofs.

use crate::{Check, Error, Method, Options, Point, PointsReport, Result, Session, Status, parse};
use std::collections::BTreeSet;

const CURVE: &str = "81x^10 + 420x^9 + 1380x^8 + 1860x^7 + 3060x^6 - 66x^5 + 3240x^4 - 1740x^3 + 1320x^2 - 480x + 69";
const FIELD: &str = "x^10 + 75x^6 - 50x^5 + 100x^3 + 625x^2 + 1250x + 645";

fn run(curve: &str, field: &str, options: Options) -> Result<PointsReport> {
    let options = Options { via_field: Some(parse::polynomial(field)?), ..options };
    Session::new().points(&curve.parse()?, &options)
}

fn proved_points(curve: &str, field: &str) -> Vec<String> {
    let report = run(curve, field, Options::default()).unwrap();
    assert_eq!(report.status, Status::Proved, "{curve}: {:?}", report.reason);
    report.points.iter().map(Point::to_string).collect()
}

#[test]
fn theorem_9_1_with_its_intermediate_values() {
    let report = run(CURVE, FIELD, Options::default()).unwrap();
    assert_eq!((report.status, report.assumes_grh), (Status::Proved, true));
    assert!(report.points.len() == 2 && report.points.iter().all(Point::is_at_infinity));
    let [cover] = report.two_covers.as_deref().unwrap() else { panic!("one two-cover") };
    assert_eq!(cover.disks.iter().map(ToString::to_string).collect::<Vec<_>>(), ["v(x) <= -3"]);
    let quotient = cover.quotients.last().unwrap();
    let selmer = &quotient.selmer;
    assert_eq!((selmer.selmer_rank, selmer.two_torsion_rank, selmer.injects_at_two), (6, 1, true));
    assert_eq!(quotient.n_tors, 1);

    // P_τ has x = 1/(2τ). The other point above that x has the opposite sign at one place, and ν = 1.
    let classes = |tau: i64, nu: Option<usize>| -> Vec<_> {
        let x = parse::rational(&format!("1/({})", 2 * tau)).unwrap();
        let above = quotient.regions.iter().filter(|region| region.x.contains(Some(&x)));
        above.filter(|region| region.nu == nu).flat_map(|region| region.classes.clone()).collect()
    };
    let [y8] = &classes(8, Some(2))[..] else { panic!("one region has ν = 2") };
    for tau in [4_i64, -4, 8, -8, 16, -16] {
        // For ν > n_tors, q holds all torsion classes, so the union is Y₈ if the cosets agree.
        assert!(classes(tau, Some(tau.trailing_zeros() as usize - 1)).contains(y8), "τ = {tau}");
    }
    assert_eq!(classes(1 << 40, None), std::slice::from_ref(y8));
}

#[test]
#[ignore = "slow suite"]
fn theorem_9_1_after_a_shift() {
    assert_eq!(
        proved_points(&CURVE.replace('x', "(x + 1)"), FIELD),
        ["(1 : -9 : 0)", "(1 : 9 : 0)"]
    );
}

#[test]
fn further_curves() {
    let sextic = "x^6 + 3x^5 + 10x^4 + 15x^3 + 24x^2 + 17x + 13";
    assert_eq!(proved_points(sextic, "x^3 - x^2 + x + 1"), ["(1 : -1 : 0)", "(1 : 1 : 0)"]);
    let octic = "x^8 + 4x^7 + 5x^6 - 2x^5 - 3x^4 - 6x^3 - 2x^2 + 5";
    assert_eq!(proved_points(octic, "x^2 + 1"), ["(1 : -1 : 0)", "(1 : 1 : 0)"]);
    // The origin is a Weierstrass point, and g is a cubic.
    assert_eq!(proved_points("-2x^5 - 6x^4 - 9x^3 - 7x^2 - 9x + 3", "x"), ["∞"]);
    assert_eq!(proved_points("-2x^6 + x^5 + 8x^4 + 6x^3 - 4x^2 - 7x - 2", "x").len(), 2);
}

/// Curves, with a field and the x of a point that a search up to height 1 misses.
const HIDDEN: [(&str, &str, &str); 5] = [
    // The hidden point shares its two-cover with a known one.
    ("x^6 + 3x^5 + 4x^4 + 3x^3 - x + 1", "x^3 + 2x^2 - 2", "-11/3"),
    ("x^8 + 2x^7 - 5x^6 - 6x^5 - 2x^4 - 6x^3 + 7x^2 + 2x - 1", "x^2 - 2", "5/2"),
    ("-6x^5 - 2x^4 - 5x^3 - 9x^2 + 4x + 4", "x", "-11/8"),
    // It has a two-cover of its own, and in the last curve it is a Weierstrass point.
    ("x^6 + 2x^5 - 3x^4 - 7x^3 + x - 3", "x^3 + x^2 + 1", "-7/2"),
    ("-6x^5 + 9x^4 - 3x", "x", "-1/2"),
];

#[test]
#[ignore = "slow suite"]
fn with_the_sieve_a_hidden_point_is_found_or_left_open() {
    for (curve, field, x) in HIDDEN {
        let options = Options { search_bound: Some(1), ..Options::default() };
        let (report, x) = (run(curve, field, options).unwrap(), parse::rational(x).unwrap());
        assert!(
            report.points.iter().any(|p| p.x().as_ref() == Some(&x))
                || report.open_disks.iter().any(|disk| disk.x.contains(Some(&x))),
            "{curve}"
        );
    }
}

#[test]
fn hidden_points_stay_in_open_disks() {
    let mut checks = BTreeSet::new();
    for (curve, field, x) in HIDDEN {
        let (x, options) =
            (parse::rational(x).unwrap(), Options { search_bound: Some(1), ..Options::default() });
        let methods = vec![Method::Descent, Method::Elliptic];
        let report = run(curve, field, Options { methods, ..options }).unwrap();
        assert!(
            report.status == Status::Undecided
                && report.points.iter().all(|p| p.x().as_ref() != Some(&x))
        );
        assert!(report.open_disks.iter().any(|disk| disk.x.contains(Some(&x))), "{curve}");
        assert!(report.settled_disks.iter().all(|disk| !disk.x.contains(Some(&x))), "{curve}");
        checks.extend(
            report
                .open_disks
                .iter()
                .filter(|disk| disk.x.contains(Some(&x)))
                .map(|disk| disk.check),
        );
    }
    assert!(checks.contains(&Check::Cover) && checks.contains(&Check::Q), "{checks:?}");
}

#[test]
fn integral_points_need_only_their_own_disks() {
    let methods = vec![Method::Descent, Method::Elliptic];
    let report =
        run(CURVE, FIELD, Options { integral: true, methods, ..Options::default() }).unwrap();
    assert_eq!((report.status, report.points.len()), (Status::Proved, 0));
    assert!(report.two_covers.unwrap()[0].quotients.is_empty());
}

#[test]
fn unsuitable_fields_are_refused_with_the_cause() {
    for (curve, field, cause) in [
        (CURVE, "x^2 - 1", "reducible: it has the factor x"),
        (CURVE, "x^2 + 1", "no factor of degree 4: its irreducible factors have degrees 10"),
        (
            "x^5 - x + 1",
            "x^2 + 1",
            "no factor of degree 3 or 4: its irreducible factors have degrees 5",
        ),
        ("x^6 + 1 + x^3 + 1", "x^2 + 7", "a cubic factor serves only if f has odd degree"),
    ] {
        let error = run(curve, field, Options::default()).unwrap_err();
        assert!(matches!(&error, Error::Input(message) if message.contains(cause)), "{error}");
    }
}

/// The two-covers that the logarithms at an odd prime close, on a curve over some field.
fn closed_at_odd_primes(curve: &str, options: &Options) -> (PointsReport, usize) {
    let report = Session::new().points(&curve.parse().unwrap(), options).unwrap();
    let is_classical = |step: &&crate::ProofStep| step.name == "elliptic_logarithms";
    let count = report.proof.iter().filter(is_classical).count();
    (report, count)
}

#[test]
fn odd_primes_close_two_covers_but_never_one_with_a_hidden_point() {
    let options =
        Options { methods: vec![Method::Descent, Method::Elliptic], ..Options::default() };
    let (mut closed, mut reached) = (0, 0);
    // Each x shares its two-cover with a point of height 1.
    for (curve, field, x) in [
        ("y^2 + x^3 y = -9x^4 - 21x^3 + 26x^2 - 9x + 1", "x^3 - x^2 - x - 1", "1/3"),
        ("y^2 + x^3 y = 2x^4 - 3x^3 - x^2 + 3x - 1", "x^3 - x^2 - 5x - 5", "1/2"),
    ] {
        let (x, via_field) = (parse::rational(x).unwrap(), parse::polynomial(field).ok());
        let options = Options { via_field, ..options.clone() };
        closed += closed_at_odd_primes(curve, &options).1;
        let (report, _) =
            closed_at_odd_primes(curve, &Options { search_bound: Some(1), ..options });
        // The odd primes are tried once the known points of E(k) reach the Selmer bound.
        let mut tried = report.two_covers.iter().flatten().flat_map(|cover| &cover.quotients);
        reached += usize::from(tried.any(|e| e.selmer.rank_lower_bound == e.selmer.rank_bound));
        assert!(report.open_disks.iter().any(|disk| disk.x.contains(Some(&x))), "{curve}");
    }
    assert!(closed >= 2 && reached == 2, "{closed} were closed, and {reached} runs got there");
}

/// Without a search, the point of E(k) above the hidden point is missing from Γ.
#[test]
fn logarithms_close_nothing_while_a_class_has_no_point() {
    let (methods, mut reached) = (vec![Method::Descent, Method::Elliptic], 0);
    for (curve, field, x) in HIDDEN {
        let options =
            Options { search_bound: Some(0), methods: methods.clone(), ..Options::default() };
        let (report, x) = (run(curve, field, options).unwrap(), parse::rational(x).unwrap());
        assert!(report.open_disks.iter().any(|disk| disk.x.contains(Some(&x))), "{curve}");
        let own = report.two_covers.iter().flatten();
        let own = own.filter(|cover| cover.disks.iter().any(|disk| disk.contains(Some(&x))));
        let mut tried = own.flat_map(|cover| &cover.quotients);
        reached += usize::from(tried.any(|e| e.selmer.rank_lower_bound < e.selmer.rank_bound));
    }
    assert!(reached >= 2, "{reached} runs got there");
}

#[test]
fn two_factors_over_one_field_are_both_tried() {
    let curve = "-79x(x^2 + 1)(x^2 - 2x - 1)".parse().unwrap();
    let report = Session::new().points(&curve, &Options::default()).unwrap();
    assert_eq!((report.status, report.points.len()), (Status::Proved, 2));
}

#[test]
fn words_and_certificate_name_the_field_the_curve_and_the_group() {
    let options = Options { certificate: true, ..Options::default() };
    let curve = "x^6 + 3x^5 + 10x^4 + 15x^3 + 24x^2 + 17x + 13";
    let report = run(curve, "x^3 - x^2 + x + 1", options).unwrap();
    let (words, text) = (report.steps.join(" "), report.certificate.unwrap().unwrap().to_string());
    for phrase in ["k = Q(a) with a^3-a^2+a+1 = 0", "E: η² = ξ³ + (", "u²ξ = ", "Γ = "] {
        assert!(words.contains(phrase), "{phrase} is not in {words}");
    }
    for kind in ["descent", "quotient", "selmer", "chabauty"] {
        assert!(text.contains(&format!("\"kind\":\"elliptic_{kind}\"")), "{kind}");
    }
}

/// The search on H alone misses a point of E(k) that this proof needs.
#[test]
#[ignore = "slow suite"]
fn a_point_on_a_covering_completes_a_proof() {
    let curve = "x^6 + 4x^5 - 2x^4 + 9x^2 + 4x".parse().unwrap();
    let report = Session::new().points(&curve, &Options::default()).unwrap();
    assert_eq!((report.status, report.points.len()), (Status::Proved, 10));
}

#[test]
fn a_two_cover_is_reported_with_its_points_and_on_the_users_model() {
    let curve = "x^6 + 3x^5 + 10x^4 + 15x^3 + 24x^2 + 17x + 13".replace('x', "(1024x)");
    let report = run(&curve, "x^3 - x^2 + x + 1", Options::default()).unwrap();
    let mut regions = 0;
    for cover in report.two_covers.iter().flatten() {
        for region in cover.quotients.iter().flat_map(|quotient| &quotient.regions) {
            assert!(region.x.parts(&cover.disks, false).is_empty(), "{}", region.x);
            regions += 1;
        }
    }
    let named = Vec::from_iter(report.proof.iter().filter_map(|step| step.fields.get("cover")));
    assert!(regions > 0 && named.contains(&&serde_json::json!(report.points)), "{named:?}");
}

#[test]
fn the_sieve_rules_out_the_branches_on_which_the_theorem_fails() -> Result<()> {
    let curve = "y^2 + (x^3 + x + 1)*y = x^5 - 3x^4 - 4x^3 + 6x^2 - 1".parse()?;
    let report = Session::new().points(&curve, &Options::default())?;
    assert_eq!((report.status, report.points.len()), (Status::Proved, 4));
    assert!(report.proof.iter().any(|step| step.name == "elliptic_branch"));
    let attempts = report.two_covers.iter().flatten().flat_map(|cover| cover.quotients.last());
    assert!(attempts.flat_map(|attempt| &attempt.regions).any(|region| !region.passes));
    Ok(())
}
