//! Witnesses for ν and q on a disk (`docs/certificates/selmer-chabauty.md`).
//!
//! A walk has shown that ν is finite on some subdisks. Here a few points of the disk are written in
//! a basis of the group, to as few digits as let their interpolation show the same.

mod arcs;
mod values;

pub(crate) use arcs::DyadicPoints;

use super::Subdisk;
use crate::division::{Basis, Chain, Digits, Divisible};
use crate::proof::{Object, Written, object};
use crate::{Error, Result};
use num_bigint::BigUint;
use serde_json::Value;
use values::{Forms, Interpolation, sample_count};

/// The most digits of a piece. A walk or a logarithm ends long before.
const MOST_DIGITS: u32 = 160;

/// A group A over Q₂ whose points can be written down, with the open subgroup V of its checker.
pub(crate) trait Writable: Divisible {
    /// −P.
    fn negated(&self, point: &Self::Point) -> Self::Point;

    /// Points whose classes span A/2A.
    fn spanning_points(&self) -> Result<Vec<Self::Point>>;

    /// An exact point that is congruent to this one modulo 2ⁿ·V.
    fn written(&self, point: &Self::Point, n: u32) -> Result<Value>;
}

/// A map from Z₂ to the group.
pub(crate) struct Path<'a, P> {
    /// P(t), for an integer t ≥ 1.
    pub at: &'a dyn Fn(&BigUint) -> Result<P>,
    /// The coordinates are bounded in T = 2^`headroom`·t.
    pub headroom: u32,
    /// Whether P(0) has finite order, so that a subdisk around t = 0 is a tail.
    pub is_anchored: bool,
}

/// The number of a group Γ in its [`Frame`].
#[derive(Clone, Copy)]
pub(crate) struct GroupNumber(usize);

/// The points that go with one Γ.
struct Subgroup<P> {
    generators: Vec<Digits<P>>,
    /// How many of them are not known to have finite order.
    rank: usize,
    /// A point by which each path is also moved.
    translation: Option<Digits<P>>,
}

/// A basis of the group, and the digits that the pieces so far need of it.
pub(crate) struct Frame<'a, G: Writable> {
    group: &'a G,
    basis: Basis<G::Point>,
    subgroups: Vec<Subgroup<G::Point>>,
    digits: u32,
}

impl<'a, G: Writable> Frame<'a, G> {
    /// The frame of a group whose chain for Γ = 0 is `torsion`.
    pub fn new(group: &'a G, torsion: &Chain<G::Point>) -> Result<Self> {
        let basis = Basis::new(group, torsion, &group.spanning_points()?);
        Ok(Frame { group, basis, subgroups: Vec::new(), digits: 1 })
    }

    /// Gives it at least so many digits.
    pub fn require_digits(&mut self, digits: u32) {
        self.digits = self.digits.max(digits);
    }

    /// Takes in a Γ, of whose generators `rank` are not known to have finite order.
    pub fn subgroup(&mut self, generators: Vec<G::Point>, rank: usize) -> GroupNumber {
        let generators = generators.into_iter().map(Digits::of).collect();
        self.subgroups.push(Subgroup { generators, rank, translation: None });
        GroupNumber(self.subgroups.len() - 1)
    }

    /// Takes in Γ = 0, for pieces that hold both for a path and for its sum with this point.
    pub fn translation(&mut self, point: G::Point) -> GroupNumber {
        let number = self.subgroup(Vec::new(), 0);
        self.subgroups[number.0].translation = Some(Digits::of(point));
        number
    }

    /// Pieces whose parts and tails make up these disjoint subdisks.
    pub fn pieces(
        &mut self,
        gamma: GroupNumber,
        path: &Path<G::Point>,
        subdisks: &[Subdisk],
    ) -> Result<Value> {
        let (whole, subdisks) = (Subdisk::default(), Subdisk::join(subdisks.to_vec()));
        let has_room = path.headroom > 0 || subdisks.is_empty();
        let rooms = if has_room { vec![whole] } else { vec![whole.half(false), whole.half(true)] };
        let mut pieces = Vec::new();
        for room in rooms {
            let inside = subdisks.iter().filter_map(|subdisk| room.intersection(subdisk));
            let wanted: Vec<_> = inside.cloned().collect();
            if let Some(window) = wanted.iter().cloned().reduce(|hull, next| hull.hull(&next)) {
                pieces.push(self.piece(gamma, path, &window, &wanted)?);
            }
        }
        Ok(pieces.written())
    }

    /// The piece with the fewest digits.
    fn piece(
        &mut self,
        gamma: GroupNumber,
        path: &Path<G::Point>,
        window: &Subdisk,
        wanted: &[Subdisk],
    ) -> Result<Object> {
        let has_tail = path.is_anchored && wanted.iter().any(Subdisk::is_central);
        let margin = if has_tail { self.last_level(gamma)? } else { 0 };
        let mut samples = Vec::new();
        for digits in 1..=MOST_DIGITS {
            for s in samples.len() + 1..=sample_count(path.headroom + window.depth, digits) {
                let t = &window.residue + (BigUint::from(s) << window.depth);
                samples.push(Digits::of((path.at)(&t)?));
            }
            samples
                .iter_mut()
                .try_for_each(|point| self.basis.expand(self.group, point, digits))?;
            let forms = self.forms(gamma, digits + margin)?;
            let vectors: Vec<_> = samples.iter().map(|point| point.coefficients(digits)).collect();
            let translation = self.subgroups[gamma.0].translation.as_ref();
            let translation = translation.map(|point| point.coefficients(digits));
            let interpolation = Interpolation::new(&forms, window, digits, &vectors, translation);
            let Some(cut) = interpolation.cut(wanted, has_tail) else { continue };
            self.digits = self.digits.max(digits + margin);
            let samples = samples.iter().map(|point| self.position(point, digits));
            return Ok(object! {
                "window": window, "digits": digits, "samples": samples.collect::<Result<Vec<_>>>()?,
                "parts": cut.parts, "tail": cut.tail,
            });
        }
        Err(Error::Undecided(format!("a disk needs more than {MOST_DIGITS} digits")))
    }

    /// The level from which π(Γₙ) is stable.
    fn last_level(&mut self, gamma: GroupNumber) -> Result<u32> {
        let rank = self.subgroups[gamma.0].rank + self.basis.orders.len();
        for digits in 1..=MOST_DIGITS {
            if self.forms(gamma, digits)?.rank() == rank {
                return Ok(digits - 1);
            }
        }
        Err(Error::Undecided("the generators seem to be 2-adically dependent".into()))
    }

    fn expand(&mut self, gamma: GroupNumber, digits: u32) -> Result<()> {
        let Subgroup { generators, translation, .. } = &mut self.subgroups[gamma.0];
        let mut points = generators.iter_mut().chain(translation);
        points.try_for_each(|point| self.basis.expand(self.group, point, digits))
    }

    fn forms(&mut self, gamma: GroupNumber, digits: u32) -> Result<Forms> {
        self.expand(gamma, digits)?;
        let vectors = self.subgroups[gamma.0].generators.iter().map(|p| p.coefficients(digits));
        Ok(Forms::new(self.basis.points.len(), &self.basis.orders, vectors.collect(), digits))
    }

    fn position(&self, point: &Digits<G::Point>, digits: u32) -> Result<Value> {
        let quotient = self.group.written(point.quotient(digits), 0)?;
        Ok([point.coefficients(digits).written(), quotient].written())
    }

    /// The positions of the generators of Γ, or of its translation, once all pieces are made.
    pub fn positions(&mut self, gamma: GroupNumber) -> Result<Value> {
        self.expand(gamma, self.digits)?;
        let Subgroup { generators, translation, .. } = &self.subgroups[gamma.0];
        generators
            .iter()
            .chain(translation)
            .map(|point| self.position(point, self.digits))
            .collect()
    }

    /// The frame itself, once all pieces are made. [`Digits`] are coefficients of the opposites.
    pub fn json(&self) -> Result<Value> {
        let opposite = |point| self.group.written(&self.group.negated(point), self.digits);
        let basis = self.basis.points.iter().map(opposite).collect::<Result<Vec<_>>>()?;
        Ok(object! { "digits": self.digits, "basis": basis, "orders": self.basis.orders }.into())
    }
}

impl Written for Subdisk {
    fn written(&self) -> Value {
        [self.residue.clone().into(), num_bigint::BigInt::from(self.depth)].written()
    }
}

#[cfg(test)]
mod tests;
