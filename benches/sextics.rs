//! The whole proof for a sextic of rank 2 and Galois group S₆, beside `bnfinit` alone on its field of
//! degree 45. One core each, and each side runs once.
//!
//! Each argument is a monic sextic: `cargo bench --bench sextics -- "x^6 + 4x^3 - 4x^2 - 4x + 4"`.

mod support;

use selmer_chabauty::{Curve, Effort, Options, Session, Status, parse};
use support::{cpu_time, gp_time};

const DEFAULT_SEXTIC: &str = "x^6 + 4x^5 - 2x^4 - 6x^3 + x^2 + 2x + 1";

/// The field of a pair of roots of f and a split of the other four into pairs. Its reduced polynomial
/// and maximal order are not timed.
const FIELD: &str = "default(realprecision, 300); r = polroots(f); values = List(); \
    forperm(6, s, if(s[1] < s[2] && s[3] < s[4] && s[3] < s[5] && s[5] < s[6], \
        listput(values, r[s[1]] + r[s[2]] + 2 * (r[s[3]] * r[s[4]] + r[s[5]] * r[s[6]])))); \
    g = round(real(vecprod([x - v | v <- Vec(values)]))); bad = factor(abs(poldisc(f)))[, 1]~; \
    default(realprecision, 38); nf = nfinit([polredbest([g, bad]), bad])";

fn proof_time(curve: &Curve) -> f64 {
    let mut options = Options::default();
    options.effort = Effort::High;
    let start = cpu_time();
    let report = Session::new().points(curve, &options).expect("a verdict");
    assert_eq!(report.status, Status::Proved);
    cpu_time() - start
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("the first pool");
    let mut sextics: Vec<_> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if sextics.is_empty() {
        sextics.push(DEFAULT_SEXTIC.into());
    }
    println!("   proof    bnfinit  ratio");
    for text in sextics {
        let f = parse::polynomial(&text).expect("a polynomial");
        let ours = proof_time(&text.parse().expect("a curve"));
        let theirs = gp_time(&format!("f = {f}; {FIELD}"), "bnfinit(nf, 1)");
        println!("{ours:6.1} s {theirs:8.1} s {:6.0}   {f}", theirs / ours);
    }
}
