//! A list of short vectors of a lattice, and the sums and differences of two with the least norms.
//!
//! The list grows in rounds. Each round takes the shortest among all sums and differences, as in the
//! lattice sieve of Nguyen and Vidick. A norm grows like the n-th power of the length, so in high
//! degree this gains many bits over a reduced basis.
//!
//! The elements of a subfield with a small discriminant are short and have smooth norms, but say next
//! to nothing about the field. A linear form that vanishes on them, the *gap*, keeps them from taking over.

use crate::Result;
use crate::deadline::Deadline;
use crate::number_fields::relations::bits::Bits;
use crate::number_fields::relations::screen::{Batch, PER_BIT, Summand, Survivor, logarithm};
use crate::random::Random;
use hashbrown::HashSet;
use multiversion::multiversion;

/// So many vectors are laid side by side, and met by another all at once.
const TILE: usize = 32;
type Tile = Vec<[f32; TILE]>;
/// A smaller gap is 0.
const LEAST_GAP: f32 = 1e-4;
/// The square of such a vector counts so many times. Some are wanted, since they shift the others a little.
const HANDICAP: f32 = 1.2;

/// Short vectors, each up to sign.
pub(super) struct Vectors {
    n: usize,
    /// The scaled conjugates of each vector.
    rows: Vec<f32>,
    /// The coordinates of each on the basis of the lattice.
    coordinates: Vec<i32>,
    /// Their squared lengths.
    squares: Vec<f32>,
    /// The gap of each.
    gaps: Vec<f32>,
    /// A linear hash of each, by which equal sums are recognized.
    hashes: Vec<i64>,
    /// The conjugates are divided by 2 to this power, so that products of them stay in range.
    scale_bits: f64,
}

/// The vector `first` plus `sign` times the vector `second`.
#[derive(Clone, Copy)]
struct Sum {
    square: f32,
    first: u16,
    second: u16,
    sign: i8,
}

impl Vectors {
    /// About `count` short vectors of the lattice with this basis. Each round makes the list longer
    /// by the factor `growth`. The `gaps` are those of the basis, if there is a subfield to avoid.
    pub fn new(
        basis: &[Vec<f64>],
        gaps: Option<Vec<f32>>,
        count: usize,
        growth: f64,
        deadline: Deadline,
    ) -> Result<Self> {
        let (n, mut random) = (basis.len(), Random::seeded(0));
        let square = |v: &Vec<f64>| v.iter().map(|x| x * x).sum::<f64>();
        let scale_bits =
            basis.iter().map(|v| (square(v) / n as f64).log2()).sum::<f64>() / (2 * n) as f64;
        let (scale, hashes) =
            ((-scale_bits).exp2(), (0..n).map(|_| random.word() as i64).collect());
        let mut list = Vectors {
            n,
            rows: Vec::new(),
            coordinates: Vec::new(),
            squares: Vec::new(),
            gaps: gaps.unwrap_or_else(|| vec![f32::NAN; n]),
            hashes,
            scale_bits,
        };
        for (i, v) in basis.iter().enumerate() {
            list.rows.extend(v.iter().map(|x| (x * scale) as f32));
            list.coordinates.extend((0..n).map(|k| i32::from(k == i)));
            list.squares.push((square(v) * scale * scale) as f32);
        }
        let rounds = (count as f64 / n as f64).log(growth).round() as i32;
        for round in (0..rounds).rev() {
            deadline.check()?;
            list = list.shortest_sums((count as f64 / growth.powi(round)) as usize);
        }
        Ok(list)
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.squares.len()
    }

    fn row(&self, index: usize) -> &[f32] {
        &self.rows[self.n * index..][..self.n]
    }

    /// The coordinates of one vector.
    pub fn coordinates(&self, index: usize) -> &[i32] {
        &self.coordinates[self.n * index..][..self.n]
    }

    /// The coordinates of a sum of vectors.
    pub fn sum(&self, summands: &[Summand]) -> Vec<i32> {
        let mut sum = vec![0i32; self.n];
        for &summand in summands {
            let (pairs, sign) = (
                sum.iter_mut().zip(self.coordinates((summand / 2).into())),
                1 - 2 * i32::from(summand % 2),
            );
            pairs.for_each(|(total, c)| *total = total.wrapping_add(c.wrapping_mul(sign)));
        }
        sum
    }

    /// A hash of a sum of vectors, which ignores its sign.
    #[inline(always)]
    fn hash(&self, summands: &[Summand]) -> i64 {
        let term =
            |&s: &Summand| self.hashes[usize::from(s / 2)].wrapping_mul(1 - 2 * i64::from(s % 2));
        summands.iter().map(term).fold(0, i64::wrapping_add).wrapping_abs()
    }

    /// The conjugates of the vectors from `start` on, side by side. The last one fills the gaps.
    fn tile(&self, start: usize) -> Tile {
        let lanes = |k| std::array::from_fn(|lane| self.row((start + lane).min(self.len() - 1))[k]);
        (0..self.n).map(lanes).collect()
    }

    fn sum_hash(&self, Sum { first, second, sign, .. }: Sum) -> i64 {
        let (first, second) = (self.hashes[usize::from(first)], self.hashes[usize::from(second)]);
        first.wrapping_add(second.wrapping_mul(sign.into()))
    }

    fn sum_gap(&self, Sum { first, second, sign, .. }: Sum) -> f32 {
        self.gaps[usize::from(first)] + f32::from(sign) * self.gaps[usize::from(second)]
    }

    /// The `count` shortest among the vectors and the sums and differences of two.
    fn shortest_sums(&self, count: usize) -> Self {
        let handicapped = |sum: Sum| match self.sum_gap(sum).abs() < LEAST_GAP {
            true => Sum { square: sum.square * HANDICAP, ..sum },
            false => sum,
        };
        let single = |(first, &square)| handicapped(Sum { square, first, second: 0, sign: 0 });
        let mut pool: Vec<Sum> = (0..).zip(&self.squares).map(single).collect();
        let mut seen: HashSet<i64> = self.hashes.iter().map(|hash| hash.wrapping_abs()).collect();
        let prune = |pool: &mut Vec<Sum>| {
            let limit =
                pool.select_nth_unstable_by(count, |a, b| a.square.total_cmp(&b.square)).1.square;
            pool.truncate(count);
            limit
        };
        let (mut limit, mut found) = (f32::INFINITY, Vec::new());
        for start in (0..self.len()).step_by(TILE) {
            let tile = self.tile(start);
            let squares = std::array::from_fn(|lane| {
                *self.squares.get(start + lane).unwrap_or(&f32::INFINITY)
            });
            let end = (start + TILE).min(self.len());
            for firsts in (0..end).step_by(4 * TILE) {
                short_sums(
                    self,
                    firsts..end.min(firsts + 4 * TILE),
                    &tile,
                    &squares,
                    start,
                    limit,
                    &mut found,
                );
                for sum in found.drain(..).map(handicapped) {
                    if sum.square < limit && seen.insert(self.sum_hash(sum).wrapping_abs()) {
                        pool.push(sum);
                        if pool.len() > count + count / 2 {
                            limit = prune(&mut pool);
                        }
                    }
                }
            }
        }
        // The order of equal lengths is fixed, so that no answer depends on how `prune` selects.
        pool.sort_unstable_by_key(|sum| (sum.square.to_bits(), sum.first, sum.second));
        pool.truncate(count);
        let mut rows = Vec::with_capacity(self.n * pool.len());
        let mut coordinates = Vec::with_capacity(self.n * pool.len());
        for sum in &pool {
            let pairs = self.row(sum.first.into()).iter().zip(self.row(sum.second.into()));
            rows.extend(pairs.map(|(x, y)| x + f32::from(sum.sign) * y));
            let pairs =
                self.coordinates(sum.first.into()).iter().zip(self.coordinates(sum.second.into()));
            coordinates.extend(pairs.map(|(x, y)| x.wrapping_add(y.wrapping_mul(sum.sign.into()))));
        }
        let square = |row: &[f32]| row.iter().map(|x| x * x).sum();
        let squares = rows.chunks_exact(self.n).map(square).collect();
        Vectors {
            rows,
            coordinates,
            squares,
            gaps: pool.iter().map(|&sum| self.sum_gap(sum)).collect(),
            hashes: pool.iter().map(|&sum| self.sum_hash(sum)).collect(),
            ..*self
        }
    }

    /// About `count` sums and differences of two vectors, those of least norm. The size of each is
    /// that of its norm less `credit` bits.
    pub fn candidates(
        &self,
        real_places: usize,
        count: usize,
        credit: f64,
        deadline: Deadline,
    ) -> Result<(Batch, Vec<Survivor>)> {
        // The real and the imaginary parts were scaled by √2.
        let bits = self.scale_bits * self.n as f64 - ((self.n - real_places) / 2) as f64 - credit;
        let mut scan = Scan {
            list: self,
            real_places,
            limit: f32::INFINITY,
            offset: (bits * PER_BIT) as i32,
            batch: Batch::default(),
            survivors: Vec::new(),
            seen: Bits::with_capacity((16 * count).next_power_of_two()),
        };
        let share = count as f64 / (self.len() * self.len()) as f64;
        if share < 0.5 {
            scan.limit = self.quantile(real_places, share);
        }
        for start in (0..self.len()).step_by(TILE) {
            deadline.check()?;
            small_norms(&mut scan, &self.tile(start), start);
        }
        Ok((scan.batch, scan.survivors))
    }

    /// The norm below which this share of a sample of the sums lies.
    fn quantile(&self, real_places: usize, share: f64) -> f32 {
        let mut random = Random::seeded(1);
        let norm = |_| {
            let (i, step) = (random.below(self.len()), 1 + random.below(self.len() - 1));
            let j = (i + step) % self.len();
            if (self.gaps[i] + self.gaps[j]).abs() < LEAST_GAP {
                return f32::INFINITY;
            }
            let sum = |k: usize| self.row(i)[k] + self.row(j)[k];
            let complex =
                (real_places..self.n).step_by(2).map(|k| sum(k).powi(2) + sum(k + 1).powi(2));
            (0..real_places).map(sum).chain(complex).product::<f32>().abs()
        };
        const RANK: usize = 24;
        let mut norms: Vec<f32> = (0..(RANK as f64 / share) as usize).map(norm).collect();
        *norms.select_nth_unstable_by(RANK, f32::total_cmp).1
    }
}

/// The lanes from `start` on that lie after `first` and before `end`.
#[inline(always)]
fn lanes_between(first: usize, start: usize, end: usize) -> u32 {
    let below = |index: usize| ((1u64 << index.saturating_sub(start).min(TILE)) - 1) as u32;
    below(end) & !below(first + 1)
}

#[inline(always)]
fn lanes_below(values: &[f32; TILE], limit: f32) -> u32 {
    (0..TILE).fold(0, |mask, lane| mask | u32::from(values[lane].abs() < limit) << lane)
}

#[inline(always)]
fn lanes(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// Lists the sums and differences within `limit` of one of `firsts` and a later vector of the tile.
#[multiversion(targets = "simd")]
fn short_sums(
    list: &Vectors,
    firsts: std::ops::Range<usize>,
    tile: &[[f32; TILE]],
    squares: &[f32; TILE],
    start: usize,
    limit: f32,
    found: &mut Vec<Sum>,
) {
    for first in firsts {
        let mut products = [0.0f32; TILE];
        for (&x, row) in list.row(first).iter().zip(tile) {
            (0..TILE).for_each(|lane| products[lane] += x * row[lane]);
        }
        let square = list.squares[first];
        let sums: [f32; TILE] =
            std::array::from_fn(|lane| square + squares[lane] - 2.0 * products[lane].abs());
        for lane in lanes(lanes_below(&sums, limit) & lanes_between(first, start, list.len())) {
            let (second, sign) = ((start + lane) as u16, if products[lane] > 0.0 { -1 } else { 1 });
            found.push(Sum { square: sums[lane].abs(), first: first as u16, second, sign });
        }
    }
}

/// The search for small norms among all sums and differences.
struct Scan<'a> {
    list: &'a Vectors,
    real_places: usize,
    limit: f32,
    offset: i32,
    batch: Batch,
    survivors: Vec<Survivor>,
    /// One bit for each hash that has been met. A short sum arises from many pairs.
    seen: Bits,
}

/// Scans the pairs whose second vector is in the tile.
#[multiversion(targets = "simd")]
fn small_norms(scan: &mut Scan, tile: &[[f32; TILE]], start: usize) {
    let (list, (real, complex)) = (scan.list, tile.split_at(scan.real_places));
    let place = |parts: &[[f32; TILE]]| {
        [
            parts[0],
            parts[1],
            std::array::from_fn(|l| parts[0][l] * parts[0][l] + parts[1][l] * parts[1][l]),
        ]
    };
    let complex: Vec<[[f32; TILE]; 3]> = complex.chunks_exact(2).map(place).collect();
    let gaps: [f32; TILE] = std::array::from_fn(|l| list.gaps[(start + l).min(list.len() - 1)]);
    for first in 0..(start + TILE).min(list.len()) {
        let unless_zero = |gap: f32| if gap.abs() < LEAST_GAP { f32::INFINITY } else { 1.0 };
        let mut sums: [f32; TILE] =
            std::array::from_fn(|l| unless_zero(list.gaps[first] + gaps[l]));
        let mut differences: [f32; TILE] =
            std::array::from_fn(|l| unless_zero(list.gaps[first] - gaps[l]));
        let (real_row, complex_row) = list.row(first).split_at(scan.real_places);
        for (&x, row) in real_row.iter().zip(real) {
            for lane in 0..TILE {
                sums[lane] *= x + row[lane];
                differences[lane] *= x - row[lane];
            }
        }
        for (z, [real, imaginary, squares]) in complex_row.chunks_exact(2).zip(&complex) {
            let (x, y, square) = (2.0 * z[0], 2.0 * z[1], z[0] * z[0] + z[1] * z[1]);
            for lane in 0..TILE {
                let (even, odd) = (square + squares[lane], x * real[lane] + y * imaginary[lane]);
                sums[lane] *= even + odd;
                differences[lane] *= even - odd;
            }
        }
        let wanted = lanes_between(first, start, list.len());
        for (sign, norms) in [(0, sums), (1, differences)] {
            for lane in lanes(lanes_below(&norms, scan.limit) & wanted) {
                let summands = [2 * first, 2 * (start + lane) + sign].map(|s| s as Summand);
                if !scan.seen.put((list.hash(&summands) >> 24) as usize & (scan.seen.len() - 1)) {
                    let size = logarithm(norms[lane].abs()) + scan.offset;
                    scan.survivors.push(Survivor { index: scan.batch.len() as u32, size });
                    scan.batch.push(summands.into_iter());
                }
            }
        }
    }
}
