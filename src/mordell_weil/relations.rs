//! Linear combinations of points of J(Q), and those that reduction cannot tell from multiples of l.

use super::Reduction;
use crate::Result;
use crate::echelon::Span;
use crate::jacobian::{Jacobian, RationalDivisor};
use crate::word_prime::Modulus;
use series::Rationals;

/// Σ cᵢ·Pᵢ.
pub(crate) fn combination(
    jacobian: &Jacobian<Rationals>,
    points: &[RationalDivisor],
    coefficients: impl IntoIterator<Item = i64>,
) -> Result<RationalDivisor> {
    points.iter().zip(coefficients).try_fold(jacobian.zero(), |sum, (point, c)| {
        let term = jacobian.multiple(point, c.unsigned_abs())?;
        Ok(if c < 0 { jacobian.sub(&sum, &term) } else { jacobian.add(&sum, &term) }?)
    })
}

/// The points that lie in J, and the others with the first of them added. They generate the part in
/// J of the group that all generate.
pub(super) fn even_parts(
    jacobian: &Jacobian<Rationals>,
    points: &[RationalDivisor],
) -> Result<Vec<RationalDivisor>> {
    let first = points.iter().find(|point| jacobian.is_odd(point));
    let even = |point: &RationalDivisor| match first.filter(|_| jacobian.is_odd(point)) {
        Some(odd) => Ok(jacobian.add(point, odd)?),
        None => Ok(jacobian.reduce(point.clone())?),
    };
    points.iter().map(even).collect()
}

/// The combinations mod l of some points that lie in l·J(F_q) for all q so far.
pub(super) struct Kernel<'a> {
    l: u64,
    points: &'a [RationalDivisor],
    /// A basis. Each vector ends in a 1, and their lengths ascend.
    vectors: Vec<Vec<u64>>,
}

impl<'a> Kernel<'a> {
    /// All combinations.
    pub fn new(l: u64, points: &'a [RationalDivisor]) -> Self {
        let vectors = (0..points.len()).map(|n| [vec![0; n], vec![1]].concat()).collect();
        Kernel { l, points, vectors }
    }

    /// The dimension over F_l.
    pub fn dimension(&self) -> usize {
        self.vectors.len()
    }

    /// The indices of the points whose images depend on those of earlier ones, ascending. Each is
    /// the last point of one vector of the basis.
    pub fn dependent(&self) -> impl Iterator<Item = usize> {
        self.vectors.iter().map(|vector| vector.len() - 1)
    }

    /// Imposes the conditions of one more prime, and returns how many those were.
    pub fn restrict(&mut self, group: &Reduction) -> Result<usize> {
        let Some(longest) = self.vectors.last() else { return Ok(0) };
        if group.order()? % self.l != 0 {
            return Ok(0);
        }
        let logarithm = |point| group.logarithm(self.l, &group.reduce(point));
        let logarithms =
            self.points[..longest.len()].iter().map(logarithm).collect::<Result<Vec<_>>>()?;
        let (l, conditions) = (Modulus::new(self.l), logarithms[0].len());
        let mut span = Span::new(self.l, conditions);
        let in_kernel = |vector: &Vec<u64>| {
            let value = |n| l.dot(vector.iter().zip(&logarithms).map(|(&c, log)| (c, log[n])));
            let row = (0..conditions).map(value).chain(vector.iter().copied());
            span.insert(&row.collect::<Vec<_>>())
        };
        self.vectors = self.vectors.iter().filter_map(in_kernel).collect();
        Ok(conditions)
    }

    /// The point of J(Q) with these coordinates in the basis, with its coefficients least in size.
    pub fn point(
        &self,
        jacobian: &Jacobian<Rationals>,
        coordinates: &[u64],
    ) -> Result<RationalDivisor> {
        combination(jacobian, self.points, self.coefficients(coordinates))
    }

    /// The coefficients of that point.
    pub fn coefficients(&self, coordinates: &[u64]) -> Vec<i64> {
        let l = Modulus::new(self.l);
        let coefficient = |n: usize| {
            let entries = self.vectors.iter().map(|vector| vector.get(n).copied().unwrap_or(0));
            l.centered(l.dot(entries.zip(coordinates.iter().copied())))
        };
        (0..self.points.len()).map(coefficient).collect()
    }
}

/// One vector of each line in F_l^`dimension`: the one that ends in 1, without the zeros after it.
pub(super) fn lines(l: u64, dimension: usize) -> impl Iterator<Item = Vec<u64>> {
    (0..dimension).flat_map(move |last| vectors(l, last).map(|vector| [vector, vec![1]].concat()))
}

/// All vectors of F_l^`dimension`, starting with 0.
pub(super) fn vectors(l: u64, dimension: usize) -> impl Iterator<Item = Vec<u64>> {
    std::iter::successors(Some(vec![0; dimension]), move |vector| {
        let carry = vector.iter().position(|&c| c + 1 < l)?;
        Some([&vec![0; carry], &[vector[carry] + 1][..], &vector[carry + 1..]].concat())
    })
}
