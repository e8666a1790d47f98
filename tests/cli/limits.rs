//! What a user is told when the time or the effort does not suffice.

use crate::{command, selchab};
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};

/// The class group of its field takes PARI minutes.
const LARGE_FIELD: &str = "x^5+812347x^3-654323x^2+912871x+345679";

#[test]
fn the_search_finds_the_points_next_to_a_root_at_its_bound() {
    let curve = "(x+1000)*(x^4-x^3-2x^2-2)";
    selchab(&["points", curve, "--effort", "1", "--method", "descent"]).says("(6, 1006)");
}

#[test]
fn a_curve_of_huge_degree_has_its_small_points_at_the_time_limit() {
    let run = selchab(&["points", "x^4999+x+1", "--time-limit", "0.001"]).exits(3);
    run.says("∞").says("the time limit passed");
}

#[test]
fn effort_one_declines_a_large_class_group_and_names_the_next_command() {
    for flags in [&[][..], &["--method", "selmer"]] {
        let arguments = [&["points", LARGE_FIELD, "--effort", "1", "--json"], flags].concat();
        let report = selchab(&arguments).exits(3).says("degree 5 with a discriminant of 44").json();
        assert_eq!(report["failed_check"], "limit");
        assert!(report["next_command"].as_str().unwrap().ends_with("\" --effort 2"));
    }
    for question in ["jacobian", "selmer"] {
        selchab(&[question, LARGE_FIELD, "--effort", "1"]).exits(3).says("--effort 2 tries it");
    }
}

#[test]
fn effort_one_declines_a_hard_factorization_but_not_an_easy_one() {
    let hard = "x^5 + (10^31 + 7)x^2 - (10^32 + 3)x + 10^30 + 57";
    let run = selchab(&["points", hard, "--effort", "1"]).exits(3);
    run.says("factoring the discriminant is too much for effort 1").says("\" --effort 2");
    // A twist by a prime has a huge discriminant and a small field.
    let easy = selchab(&["selmer", "(10^20 + 39)(x^5 - x + 1)", "--effort", "1"]);
    easy.says("2-Selmer group");
}

#[test]
#[ignore = "slow suite"]
fn effort_one_declines_to_factor_a_polynomial_of_huge_degree() {
    let run = selchab(&["points", "x^4999 + x^2500 + x + 1", "--effort", "1"]).exits(3);
    run.says("is too much for effort 1").says("\" --effort 2");
}

#[test]
fn the_advice_after_a_field_of_the_users_is_the_highest_effort() {
    let curve = "(x^2 + 1)(x^2 + 3)(x^2 + 7)";
    let run = selchab(&["points", curve, "--via-field", "x", "--method", "descent", "--json"]);
    assert!(run.exits(3).json()["next_command"].as_str().unwrap().ends_with("\" --effort 3"));
}

#[test]
fn the_progress_line_names_the_step_and_the_way_out_within_the_terminal() {
    const COLUMNS: u16 = 48;
    let mut size = libc::winsize { ws_row: 24, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 };
    let ([mut ours, mut theirs], name) = ([0; 2], std::ptr::null_mut());
    // SAFETY: the call writes two new descriptors, which nothing else owns.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, name, name.cast(), &raw mut size), 0);
        (std::fs::File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
    };
    let mut points = command(&["points", LARGE_FIELD, "--threads", "1", "--time-limit", "100"]);
    let mut child = points.env("TERM", "xterm").stderr(terminal).spawn().unwrap();
    drop(points);
    let (mut shown, mut buffer) = (Vec::new(), [0; 4096]);
    while !String::from_utf8_lossy(&shown).contains("class group, degree 5: ") {
        let count = screen.read(&mut buffer).expect("the step is shown before the end");
        assert!(count > 0);
        shown.extend(&buffer[..count]);
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let shown = String::from_utf8_lossy(&shown).replace("\x1b[2K", "");
    let lines: Vec<_> = shown.split(['\r', '\n']).filter(|line| !line.is_empty()).collect();
    assert!(lines[0].trim_end().ends_with("Ctrl-C stops"), "{lines:?}");
    assert!(lines.iter().all(|line| line.chars().count() <= COLUMNS.into()), "{lines:?}");
}

#[test]
#[ignore = "slow suite"]
fn a_search_on_coverings_does_not_cost_the_selmer_group() {
    for curve in [&["y^2 = x^3 - 1063^2x"][..], &["y^2 = x^3 - 289x", "--field", "x^2 + 3"]] {
        let run = selchab(&[&["selmer", "--time-limit", "4", "--effort", "3"], curve].concat());
        run.exits(0).says("2-Selmer group");
    }
}

/// The model with 1/x for x has other lines to sieve, and the same Selmer group.
fn assert_both_ends_agree(coefficients: [i32; 6]) {
    let ranks = [[5, 4, 3, 2, 1, 0], [1, 2, 3, 4, 5, 6]].map(|powers| {
        let terms = coefficients.iter().zip(powers).map(|(c, n)| format!("({c})*x^{n}"));
        let curve = format!("y^2 = {}", Vec::from_iter(terms).join(" + "));
        let run = selchab(&["selmer", &curve, "--search-bound", "0", "--json"]);
        run.exits(0).json()["selmer_rank"].as_u64().unwrap()
    });
    assert_eq!(ranks[0], ranks[1], "{coefficients:?}");
}

/// Every relation from a line has a positive valuation above 163 and 233.
#[test]
fn a_large_leading_coefficient_does_not_exhaust_the_precision() {
    assert_both_ends_agree([151916, -834144, 940566, -903782, -112566, 194132]);
}

#[test]
#[ignore = "slow suite"]
fn lines_that_miss_a_unit_or_end_early_still_give_the_selmer_group() {
    assert_both_ends_agree([1, 887282, -790281, 988590, -161904, -189186]);
    assert_both_ends_agree([1, -488092, 635422, 465898, -623001, 665935]);
    assert_both_ends_agree([917649, 38335, 101417, -370331, 204654, -828337]);
}
