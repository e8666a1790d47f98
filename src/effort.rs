//! The levels of effort, and every budget that depends on them.
//!
//! A table has its values from low to high, and [`Effort::pick`] reads it. A budget that runs out
//! leaves a question undecided, so no proof rests on these numbers.

use crate::{Error, Result};
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

/// How much work a computation may take. It is counted in steps and not in seconds, so that answers
/// repeat. The exception is a large class group or factorization, which the lowest effort declines
/// or cuts short.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Only what is cheap, for censuses.
    Low = 1,
    /// Seconds on a small curve.
    #[default]
    Medium = 2,
    /// Large fields and long searches.
    High = 3,
}

impl Effort {
    /// The one of three values, from low to high, that belongs to this effort.
    pub(crate) fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize - 1]
    }
}

/// Reads `1`, `2` or `3`.
impl FromStr for Effort {
    type Err = Error;

    fn from_str(text: &str) -> Result<Effort> {
        let found = [Effort::Low, Effort::Medium, Effort::High]
            .into_iter()
            .find(|effort| effort.to_string() == text.trim());
        found.ok_or_else(|| Error::Input(format!("the effort must be 1, 2 or 3, not {text:?}")))
    }
}

/// Prints `1`, `2` or `3`.
impl fmt::Display for Effort {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (*self as u8).fmt(out)
    }
}

// The search for points of the curve.

/// The height of the deeper search, unless the user sets a bound.
pub(crate) const SEARCH_HEIGHT: [u64; 3] = [1000, 5000, 30_000];
/// Without a proof, the small points of J(Q) from which the search for quadratic points takes a step.
pub(crate) const QUADRATIC_SUMS: [usize; 3] = [10, 30, 300];
/// The height up to which a plane curve of genus 1 is searched for a point that gives it a model.
pub(crate) const PLANE_SEARCH_HEIGHT: [u64; 3] = [30, 100, 300];

// The descent.

/// What the square classes of one field of f may be estimated to cost, in milliseconds.
pub(crate) const SQUARE_CLASS_COST: [f64; 3] = [40_000.0, f64::INFINITY, f64::INFINITY];
/// The time that they get, since the estimate can be off by a factor of ten. Only this table and the
/// next read a clock.
pub(crate) const SQUARE_CLASS_TIME: [Option<Duration>; 3] =
    [Some(Duration::from_secs(20)), None, None];
/// The time for factoring a large discriminant: at first, and again if its primes may be of use.
pub(crate) const FACTORING_TIME: [Option<[Duration; 2]>; 3] =
    [Some([Duration::from_secs(1), Duration::from_secs(10)]), None, None];
/// The bound on the primes of the two-cover descent.
pub(crate) const DESCENT_BOUND: [u64; 3] = [60, 400, 1000];

// The group J(Q).

/// What the orders of the groups J(F_q) for one saturation may cost.
pub(crate) const SATURATION_BUDGET: [u64; 3] = [100_000, 1_000_000, 10_000_000];
/// The bound on the primes at which `jacobian` saturates the generators.
pub(crate) const SATURATION_BOUND: [u64; 3] = [10, 30, 100];
/// The bound on the primes at which they are saturated to prove a basis.
pub(crate) const BASIS_PRIMES: [u64; 3] = [100, 500, 2000];
/// The machine words of the search for all points of small canonical height.
pub(crate) const BASIS_SEARCH_WORDS: [u64; 3] = [1 << 20, 1 << 27, 1 << 32];
/// The bits of the largest part of a discriminant that is factored to shorten that search.
pub(crate) const BASIS_FACTORING_BITS: [u64; 3] = [100, 160, 200];
/// How far the search for points of J(Q) goes.
pub(crate) const JACOBIAN_SEARCH: [Reach; 3] = [
    Reach { rounds: 2, vectors: 0, cells: 0 },
    Reach { rounds: 4, vectors: 1 << 22, cells: 1 << 20 },
    Reach { rounds: 6, vectors: 1 << 27, cells: 1 << 25 },
];

/// The extent of a search for points of J(Q).
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// The rounds of the search for small points.
    pub rounds: u32,
    /// The lattice vectors of the aimed search, which is left out for 0.
    pub vectors: u64,
    /// In genus 2, the lattices of the search on Kummer surfaces. For 0 there is no pairing either.
    pub cells: u64,
}

// Selmer group Chabauty.

/// The most steps of all walks with a Γ of positive rank. In even degree, where a step costs more,
/// they are divided by g, but never fall below the first.
pub(crate) const SELMER_STEPS: [usize; 3] = [300, 4000, 20_000];
/// The same once the rank of J(Q) has reached g, when they seldom pay.
pub(crate) const SELMER_STEPS_AT_HIGH_RANK: [usize; 3] = [300, 600, 1200];

// Coleman's method.

/// How many primes there are to choose from, and what their orders may cost in all.
pub(crate) const COLEMAN_CHOICES: [(usize, u64); 3] =
    [(14, 20_000), (24, 300_000), (40, 5_000_000)];
/// The most primes at which the method hands residues to the sieve.
pub(crate) const COLEMAN_TURNS: [usize; 3] = [2, 3, 5];

// The Mordell–Weil sieve.

/// How many pools of primes are enlisted, each larger than the last.
pub(crate) const SIEVE_ROUNDS: [usize; 3] = [3, 5, 6];
/// The most cosets that are kept.
pub(crate) const SIEVE_COSETS: [usize; 3] = [2_000, 50_000, 1_000_000];
/// The most cosets that are looked at.
pub(crate) const SIEVE_WORK: [u64; 3] = [2_000_000, 100_000_000, 2_000_000_000];

// The deep sieve. Its budgets are in the microseconds of `Reductions::order_cost`.

/// The digits of `complete_to_digits` at which it stops.
pub(crate) const DIGITS_WANTED: [u64; 3] = [0, 100, 1000];
/// What it may spend on them.
pub(crate) const DIGITS_BUDGET: [u64; 3] = [0, 700_000, 10_000_000];
/// What it may spend to pass the upper bound for integral points.
pub(crate) const INTEGRAL_BUDGET: [u64; 3] = [0, 8_000_000, 100_000_000];

// Integral points.

/// The largest |x| of the search, unless the user sets a bound.
pub(crate) const INTEGER_SEARCH: [u64; 3] = [100_000, 1_000_000, 10_000_000];
/// The largest bound from Runge's method, or from the user, up to which all x are tried.
pub(crate) const RUNGE_BOUND: [u64; 3] = [1_000_000, 10_000_000, 100_000_000];

// Maps to curves of lower genus.

/// The most factors that are tried on one two-cover.
pub(crate) const QUOTIENT_FACTORS: [usize; 3] = [15, 100, 500];
/// The most curves that one turn tries: of genus 1, and of higher genus.
pub(crate) const QUOTIENT_CURVES: [[usize; 2]; 3] = [[30, 2], [400, 16], [4000, 64]];

// Elliptic curve Chabauty.

/// The largest degree of a field that is tried unasked.
pub(crate) const ELLIPTIC_DEGREE: [usize; 3] = [0, 10, 20];
/// What the square classes for one elliptic curve may cost, as in `FieldSize::cost`. In degree 45 that is
/// over 20 times too much, since it does not count on the short vectors that k supplies.
pub(crate) const ELLIPTIC_COST: [f64; 3] = [0.0, 8_000.0, 20_000_000.0];
/// The steps of all walks for one base point.
pub(crate) const ELLIPTIC_STEPS: [usize; 3] = [200, 600, 3000];
/// How many primes the classical method tries.
pub(crate) const ELLIPTIC_PRIMES: [usize; 3] = [0, 3, 8];
/// The largest degree of a quartic factor's field over which coverings are made.
pub(crate) const COVERING_DEGREE: [usize; 3] = [0, 6, 20];
/// The searches on the coverings of a two-cover's elliptic curve, once the pairing has had its turn.
pub(crate) const COVER_SEARCHES: [&[Extent]; 3] = [
    &[],
    &[Extent { coverings: 6, vectors: 1 << 27 }],
    &[Extent { coverings: 6, vectors: 1 << 27 }, Extent { coverings: 16, vectors: 1 << 32 }],
];
/// What takes their place in a field of degree above 6.
pub(crate) const LARGE_FIELD_SEARCH: Extent = Extent { coverings: 3, vectors: 1 << 29 };
/// How many values of a norm form may be tested for smoothness, to find a point on one conic.
pub(crate) const CONIC_TRIALS: [usize; 3] = [5_000, 30_000, 200_000];
/// In a large field, the rounds of the lattice sieve that take their place.
pub(crate) const CONIC_ROUNDS: [usize; 3] = [4, 30, 400];
/// The search on coverings for the rank of an elliptic curve, before the pairing.
pub(crate) const RANK_GLANCE: Extent = Extent { coverings: 2, vectors: 1 << 24 };
/// The same after it.
pub(crate) const RANK_SEARCH: [Extent; 3] = [
    Extent { coverings: 0, vectors: 0 },
    Extent { coverings: 24, vectors: 1 << 33 },
    Extent { coverings: 96, vectors: 1 << 37 },
];
/// In the search for points (u : z) of a quartic, the number of u up to sign, and of z.
pub(crate) const QUARTIC_SEARCH: [usize; 2] = [500, 20];

/// The extent of a search on 2-coverings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    /// How many are made in vain. Those that the pairing has made are free.
    pub coverings: usize,
    /// The lattice vectors of all of them together.
    pub vectors: u64,
}
