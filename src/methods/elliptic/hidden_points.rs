//! A second point is hidden on the two-cover of a known one. No run may close its disk.

use crate::random::Random;
use crate::{Curve, Effort, IntegerPolynomial, Method, Options, Point, Result, Session, parse};
use series::{Integers, Polynomials, Ring};
use std::cell::Cell;

const RING: Polynomials<Integers> = Polynomials(Integers);

thread_local! {
    /// The largest degree of a field over which this run has computed a value of the pairing, and tried
    /// an odd prime, on that two-cover.
    static REACHED: Cell<[usize; 2]> = const { Cell::new([0; 2]) };
}

/// Notes that one of those steps is taken for a base point.
pub(super) fn reach(step: usize, base: &Point, degree: usize) {
    let mut reached = REACHED.get();
    reached[step] = reached[step].max(if base.is_at_infinity() { degree } else { 0 });
    REACHED.set(reached);
}

/// A random monic polynomial whose roots are squares in their own fields.
fn with_square_roots(degree: usize, bound: usize, random: &mut Random) -> IntegerPolynomial {
    let digit = |_| random.below(2 * bound + 1) as i64 - bound as i64;
    let h: Vec<_> = (0..degree).map(digit).chain([1]).collect();
    let part = |parity: usize| {
        let own = Vec::from_iter(h.iter().copied().skip(parity).step_by(2));
        RING.shift(&RING.square(&IntegerPolynomial::from_integers(&own)), parity)
    };
    RING.sub(&part(degree % 2), &part(1 - degree % 2))
}

/// Runs until so many runs have reached each step, over a field of at least this degree. The sextics have
/// factors of the degrees in `shapes`, and with such roots x = 0 and ∞ are on one two-cover. The first is
/// moved to x = 7, beyond the search.
fn run_until(shapes: &[[usize; 2]], degree: usize, wanted: [usize; 2], seed: u64) -> Result<()> {
    let (mut session, mut random, mut counts) = (Session::new(), Random::seeded(seed), [0; 2]);
    let (hidden, shift) = (parse::rational("7")?, IntegerPolynomial::from_integers(&[-7, 1]));
    for shape in shapes.iter().cycle().take(20 * wanted[0]) {
        let bound = match (degree, shape[0]) {
            (15, _) => 1,
            (10, _) => 2,
            (_, 4) => 9,
            _ => 4,
        };
        let [first, second] = shape.map(|degree| with_square_roots(degree, bound, &mut random));
        let f = RING.compose(&RING.mul(&first, &second), &shift);
        let Ok(curve) = f.to_string().parse::<Curve>() else { continue };
        let field = if shape[0] == 4 { parse::polynomial("x")? } else { first.to_rational() };
        let methods = vec![Method::Descent, Method::Elliptic];
        // Without any search more classes are left to the pairing, that of the hidden point among them.
        let (bound, effort) =
            if counts[0] < wanted[0] { (0, Effort::High) } else { (1, Effort::Medium) };
        let (search_bound, via_field) = (Some(bound), (degree == 1).then_some(field));
        let options = Options { methods, effort, search_bound, via_field, ..Options::default() };
        REACHED.take();
        let report = match session.points(&curve, &options) {
            // The polynomial of the field is reducible.
            Err(crate::Error::Input(_)) => continue,
            report => report?,
        };
        if report.points.iter().any(|point| point.x().as_ref() == Some(&hidden)) {
            continue;
        }
        assert!(report.open_disks.iter().any(|disk| disk.x.contains(Some(&hidden))), "{curve}");
        counts = [0, 1].map(|step| counts[step] + usize::from(REACHED.get()[step] >= degree));
        if counts[0] >= wanted[0] && counts[1] >= wanted[1] {
            return Ok(());
        }
    }
    panic!("only {counts:?} runs reached the pairing and the odd primes")
}

#[test]
fn the_pairing_closes_no_hidden_point() -> Result<()> {
    run_until(&[[3, 3]], 1, [2, 0], 1)
}

#[test]
#[ignore = "slow suite"]
fn neither_it_nor_an_odd_prime_does_in_two_hundred_runs_each() -> Result<()> {
    run_until(&[[3, 3], [4, 2], [3, 3], [5, 1]], 1, [200, 200], 2)
}

#[test]
#[ignore = "slow suite"]
fn nor_does_the_pairing_in_degree_ten() -> Result<()> {
    run_until(&[[5, 1]], 10, [10, 0], 3)
}

#[test]
#[ignore = "slow suite"]
fn nor_in_degree_fifteen() -> Result<()> {
    run_until(&[[6, 0]], 15, [5, 0], 4)
}
