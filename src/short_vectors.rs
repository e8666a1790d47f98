//! The short vectors of a lattice, by the enumeration of Fincke and Pohst.
//!
//! It works in floating point, so it guides searches and proves nothing.

use std::ops::Range;

/// Beyond this rank most branches of the enumeration are dead ends, and the longest are cut off.
const UNPRUNED_RANK: usize = 12;

/// Zⁿ with a positive definite form, for n ≥ 2. The enumeration is quick if the basis is reduced.
#[derive(Clone)]
pub(crate) struct Lattice {
    /// The squared lengths of the Gram–Schmidt vectors.
    lengths: Vec<f64>,
    /// The Gram–Schmidt coefficients of the i-th basis vector, for j < i.
    projections: Vec<Vec<f64>>,
}

impl Lattice {
    /// The lattice with this Gram matrix, unless floating point cannot tell that it is definite.
    pub fn new(gram: &[Vec<f64>]) -> Option<Self> {
        let (mut lengths, mut projections) = (Vec::<f64>::new(), Vec::<Vec<f64>>::new());
        for (i, inner) in gram.iter().enumerate() {
            let mut row: Vec<f64> = Vec::new();
            for j in 0..i {
                let known: f64 = (0..j).map(|k| row[k] * projections[j][k] * lengths[k]).sum();
                row.push((inner[j] - known) / lengths[j]);
            }
            lengths.push(inner[i] - (0..i).map(|k| row[k] * row[k] * lengths[k]).sum::<f64>());
            projections.push(row);
        }
        let is_definite = lengths.iter().all(|length| length.is_normal() && *length > 1e-12);
        (is_definite && lengths.len() > 1).then_some(Lattice { lengths, projections })
    }

    /// The rank n.
    pub fn rank(&self) -> usize {
        self.lengths.len()
    }

    /// The squared lengths of the Gram–Schmidt vectors.
    pub fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    /// The Gram–Schmidt coefficients of the i-th basis vector, for j < i.
    pub fn projections(&self) -> &[Vec<f64>] {
        &self.projections
    }

    /// The sublattice with these multiples of the basis vectors as its basis.
    pub fn stretched(&self, factors: &[i64]) -> Self {
        let factor = |i: usize| factors[i] as f64;
        let row =
            |i: usize| (0..i).map(|j| self.projections[i][j] * factor(i) / factor(j)).collect();
        Lattice {
            lengths: (0..self.rank()).map(|i| self.lengths[i] * factor(i).powi(2)).collect(),
            projections: (0..self.rank()).map(row).collect(),
        }
    }

    /// The squared length of a vector.
    pub fn square(&self, z: &[i64]) -> f64 {
        let above = |j: usize| (j + 1..z.len()).map(move |i| z[i] as f64 * self.projections[i][j]);
        (0..z.len()).map(|j| self.lengths[j] * (z[j] as f64 + above(j).sum::<f64>()).powi(2)).sum()
    }

    /// A squared length up to which there are about `count` vectors, counted up to sign. In a skew
    /// lattice they all lie in the span of the first few basis vectors.
    pub fn bound_for(&self, count: f64) -> f64 {
        let (mut balls, mut volume, mut least) = ([1.0, 2.0_f64], 0.0, f64::INFINITY);
        for (k, length) in (1..).zip(&self.lengths) {
            volume += length.ln() / 2.0;
            least = least.min(((2.0 * count / balls[1]).ln() + volume) * 2.0 / k as f64);
            balls = [balls[1], balls[0] * std::f64::consts::TAU / (k + 1) as f64];
        }
        least.exp()
    }

    /// The vectors of squared length at most `bound`, up to sign and with 0. In high rank it skips
    /// those whose last coordinates take more than their share of it, which can be half of all.
    pub fn walk(&self, bound: f64) -> Walk<'_> {
        let n = self.rank();
        let (z, last, used, centers) = (vec![0; n], vec![0; n], vec![0.0; n], vec![0.0; n * n]);
        let slack = if n > UNPRUNED_RANK { 0.5 / (n as f64).sqrt() } else { 1.0 };
        let shares = (0..n).map(|i| ((n - i) as f64 / n as f64 + slack).min(1.0)).collect();
        let mut walk = Walk { lattice: self, bound, shares, z, last, used, centers, level: n - 1 };
        walk.open(n - 1);
        walk
    }

    /// The same as a list, which is cut off at `most` vectors.
    pub fn vectors(&self, bound: f64, most: usize) -> Vec<Vec<i64>> {
        let (mut walk, mut found) = (self.walk(bound), Vec::new());
        while let Some(row) = walk.next_row().filter(|_| found.len() < most) {
            let firsts = row.firsts.take(most - found.len());
            found.extend(firsts.map(|first| [&[first], &walk.z[1..]].concat()));
        }
        found
    }
}

/// The short vectors that differ only in their first coordinate.
pub(crate) struct Row {
    /// The values of that coordinate. The others are in [`Walk::z`].
    pub firsts: Range<i64>,
    /// No coordinate with a higher index has changed since the last row.
    pub changed: usize,
}

/// An enumeration in progress, from the last coordinate to the first.
pub(crate) struct Walk<'a> {
    lattice: &'a Lattice,
    /// It may be lowered on the way.
    pub bound: f64,
    /// The part of it that the coordinates from each on may use.
    shares: Vec<f64>,
    /// The coordinates of the current row, apart from the first.
    pub z: Vec<i64>,
    /// The last value of each coordinate, given those above it.
    last: Vec<i64>,
    /// The squared length that the coordinates above each have used up.
    used: Vec<f64>,
    /// Row i has, for the coordinates up to i, the real value that adds no length.
    centers: Vec<f64>,
    level: usize,
}

impl Walk<'_> {
    /// Puts coordinate i before its first value. While those above are 0, the sign is still free.
    #[inline(always)]
    fn open(&mut self, i: usize) {
        let center = self.centers[i * self.z.len() + i];
        let room = self.bound * self.shares[i] - self.used[i];
        let reach = (room.max(0.0) / self.lattice.lengths[i]).sqrt();
        self.z[i] = if self.used[i] == 0.0 { -1 } else { -floor(reach - center) - 1 };
        self.last[i] = floor(center + reach);
    }

    /// The next row that is not empty.
    #[inline(always)]
    pub fn next_row(&mut self) -> Option<Row> {
        let (n, mut changed) = (self.z.len(), 0);
        while self.level < n {
            let i = self.level;
            if self.z[i] >= self.last[i] {
                self.level += 1;
                continue;
            }
            self.z[i] += 1;
            changed = changed.max(i);
            let (t, (below, current)) =
                (self.z[i] as f64, self.centers[(i - 1) * n..].split_at_mut(n));
            let projections = &self.lattice.projections[i];
            for j in 0..i {
                below[j] = current[j] - projections[j] * t;
            }
            self.used[i - 1] = self.used[i] + self.lattice.lengths[i] * (t - current[i]).powi(2);
            self.open(i - 1);
            if i > 1 {
                self.level -= 1;
            } else if self.z[0] < self.last[0] {
                return Some(Row { firsts: self.z[0] + 1..self.last[0] + 1, changed });
            }
        }
        None
    }
}

/// `f64::floor` is a library call on processors without a rounding instruction.
#[inline(always)]
fn floor(x: f64) -> i64 {
    let truncated = x as i32;
    i64::from(truncated) - i64::from(f64::from(truncated) > x)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn the_walk_lists_each_short_vector_of_a_box_once_up_to_sign() {
        let gram = [vec![2.0, 1.0, -0.5], vec![1.0, 3.0, 1.0], vec![-0.5, 1.0, 2.5]];
        let (lattice, factors) = (Lattice::new(&gram).unwrap(), [1, 3, 2]);
        let value = |z: &[i64]| {
            let pairs = (0..3).flat_map(|i| (0..3).map(move |j| (i, j)));
            pairs
                .map(|(i, j)| gram[i][j] * (z[i] * factors[i] * z[j] * factors[j]) as f64)
                .sum::<f64>()
        };
        let all = (0..21_i64.pow(3)).map(|n| vec![n % 21 - 10, n / 21 % 21 - 10, n / 441 - 10]);
        let is_positive = |z: &Vec<i64>| z.iter().rfind(|&&c| c != 0).is_none_or(|&c| c > 0);
        let short: BTreeSet<_> = all.filter(|z| value(z) <= 90.1 && is_positive(z)).collect();
        let stretched = lattice.stretched(&factors);
        let listed = stretched.vectors(90.1, usize::MAX);
        assert_eq!((listed.len(), &BTreeSet::from_iter(listed.clone())), (short.len(), &short));
        assert!(listed.iter().all(|z| (stretched.square(z) - value(z)).abs() < 1e-9));
        let count = lattice.vectors(lattice.bound_for(1000.0), usize::MAX).len();
        assert!((900..1100).contains(&count), "{count}");
        assert!(Lattice::new(&[vec![1.0, 2.0], vec![2.0, 1.0]]).is_none());
    }
}
