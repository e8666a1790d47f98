//! The sieve of [`Vectors`] for lattices that are no ideals: those of a conic and of its planes.

use super::conjugates::combine;
use super::lattice::{Lattice, random_weights};
use super::vectors::Vectors;
use crate::Result;
use crate::deadline::Deadline;
use crate::number_fields::relations::primes::primes_up_to;
use crate::random::Random;
use hashbrown::HashSet;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

const GROWTH: f64 = 1.5;
/// For each dimension, a round of [`NormForm`] sieves for so many vectors, and factors the norms of so many sums.
const VECTORS: usize = 50;
const CANDIDATES: usize = 200;
/// It scales the places by up to e to this power.
const SPREAD: f64 = 1.2;
/// A smooth norm has no prime above this.
const LARGEST_PRIME: u32 = 1 << 13;
/// After so many primes, a norm is dropped unless three more could make up the rest.
const EARLY_PRIMES: usize = 64;
/// The binary places of the conjugates of a [`NormForm`].
const PLACES: usize = 96;

/// The coordinates of about `count` short vectors, on a reduced basis of a lattice in Rⁿ.
pub(crate) fn short_vectors(
    basis: &[Vec<f64>],
    count: usize,
    deadline: Deadline,
) -> Result<Vec<Vec<i32>>> {
    let vectors = Vectors::new(basis, None, count, GROWTH, deadline)?;
    Ok((0..vectors.len()).map(|index| vectors.coordinates(index).to_vec()).collect())
}

/// A lattice on which the product of the conjugates is an integer, with its smooth values so far.
pub(crate) struct NormForm {
    real_places: usize,
    /// Those of each basis vector, the real ones and then both parts of each complex pair.
    conjugates: Vec<Vec<i128>>,
    primes: Vec<u32>,
    random: Random,
    /// Vectors, each with the index of the largest prime of its norm.
    smooth: Vec<(usize, Vec<i32>)>,
    /// The squarefree parts of those norms. The same one mostly comes from a multiple.
    seen: HashSet<Vec<usize>>,
}

impl NormForm {
    /// The conjugates of a reduced basis are in units of 2⁻⁹⁶, and less than 2¹⁶. The rank is at most 200.
    pub fn new(real_places: usize, conjugates: Vec<Vec<i128>>) -> Self {
        let (primes, random) = (primes_up_to(LARGEST_PRIME), Random::seeded(0));
        let (smooth, seen) = Default::default();
        NormForm { real_places, conjugates, primes, random, smooth, seen }
    }

    /// Sieves once more, with other weights at the places.
    pub fn search(&mut self, deadline: Deadline) -> Result<()> {
        let weights =
            random_weights(self.conjugates.len(), self.real_places, SPREAD, &mut self.random);
        let scaled = |row: &Vec<i128>| {
            row.iter().zip(&weights).map(|(&x, w)| x as f64 / (PLACES as f64).exp2() * w).collect()
        };
        let mut lattice = Lattice::with_basis(self.conjugates.iter().map(scaled).collect());
        let Some(()) = lattice.reduce() else { return Ok(()) };
        let vectors =
            Vectors::new(&lattice.vectors(), None, VECTORS * weights.len(), GROWTH, deadline)?;
        let (sums, _) =
            vectors.candidates(self.real_places, CANDIDATES * weights.len(), 0.0, deadline)?;
        for index in 0..sums.len() {
            let factors =
                Vec::from_iter(vectors.sum(sums.summands(index)).into_iter().map(f64::from));
            self.try_vector(
                combine(&factors, &lattice.basis).into_iter().map(|c| c as i32).collect(),
            );
        }
        Ok(())
    }

    fn try_vector(&mut self, vector: Vec<i32>) {
        let primes = self.norm(&vector).and_then(|norm| self.odd_primes(norm));
        if let Some(primes) = primes.filter(|primes| self.seen.insert(primes.clone())) {
            self.smooth.push((primes.last().copied().unwrap_or(0), vector));
        }
    }

    /// The absolute norm, if it is not 0 and fits a word.
    fn norm(&self, vector: &[i32]) -> Option<u64> {
        let (n, mut sums) = (vector.len(), vec![0i128; vector.len()]);
        for (&c, row) in vector.iter().zip(&self.conjugates) {
            let c = i128::from(i8::try_from(c).ok()?);
            sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += c * x);
        }
        let sizes = Vec::from_iter(sums.into_iter().map(|x| BigUint::from(x.unsigned_abs())));
        let (real, complex) = sizes.split_at(self.real_places);
        let pairs = complex.chunks(2).map(|z| &z[0] * &z[0] + &z[1] * &z[1]);
        let twice = pairs.chain(real.iter().cloned()).product::<BigUint>() >> (PLACES * n - 1);
        twice.to_u64().map(|twice| twice.div_ceil(2)).filter(|&norm| norm > 0)
    }

    /// The indices of the primes that divide a smooth norm oddly often. It may miss some.
    fn odd_primes(&self, norm: u64) -> Option<Vec<usize>> {
        let (mut rest, mut odd) = (norm, Vec::new());
        for (index, q) in self.primes.iter().map(|&q| u64::from(q)).enumerate() {
            if q * q > rest || index == EARLY_PRIMES && rest > u64::from(LARGEST_PRIME).pow(3) {
                break;
            }
            let before = odd.len();
            while rest % q == 0 {
                rest /= q;
                if odd.len() > before { odd.truncate(before) } else { odd.push(index) }
            }
        }
        if rest > 1 {
            odd.push(self.primes.binary_search(&u32::try_from(rest).ok()?).ok()?);
        }
        Some(odd)
    }

    /// The fewest of the smoothest vectors that outnumber the ideals in their values by `surplus`, if there
    /// are such. About half of all ideals can occur.
    pub fn smoothest(&mut self, surplus: usize) -> Option<Vec<Vec<i32>>> {
        self.smooth.sort();
        let last = self
            .smooth
            .iter()
            .enumerate()
            .position(|(n, (index, _))| n >= 2 * index / 3 + surplus)?;
        Some(self.smooth[..=last].iter().map(|(_, vector)| vector.clone()).collect())
    }
}
