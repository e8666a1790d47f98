//! The Cassels–Tate pairing on Sel₂(E/k). It vanishes on the classes of points, so each of its rows
//! cuts down the room that they have. `docs/coverings.md` has the arguments.
//!
//! A value costs a conic. So values are computed only on a basis modulo the known points, and only
//! when they are asked for.

mod fisher;
mod symbols;

#[cfg(test)]
pub(super) use symbols::Symbols;

use super::group::EllipticGroup;
use super::records::Soluble;
use crate::pari::Pari;
use crate::{Effort, Result};
use series::fp::{Subspace, Vector};
use std::rc::Rc;

impl EllipticGroup {
    /// The rank of the pairing, as far as it has been computed.
    pub fn pairing_rank(&self) -> Option<usize> {
        self.pairing.has_row.then(|| self.room.ambient_dimension() - self.room.dimension())
    }

    /// Whether two classes have been paired, which a whole row need not follow in a large field.
    #[cfg(test)]
    pub fn has_value(&self) -> bool {
        !self.pairing.pairs.is_empty()
    }

    /// Computes the whole pairing, unless a conic is too costly. Returns whether the room has shrunk.
    pub fn pair_all(&mut self, effort: Effort, pari: &mut Pari) -> Result<bool> {
        let (before, basis) = (self.room.dimension(), self.complement(&[]));
        self.pairing.has_row |= basis.is_empty();
        for class in &basis {
            if self.room.dimension() <= self.known.classes.dimension()
                || !self.cut(class, &basis, effort, pari)?
            {
                break;
            }
        }
        Ok(self.room.dimension() < before)
    }

    /// Takes out of the room each of the `wanted` elements that pairs with anything, unless a conic is
    /// too costly. Returns whether the room has shrunk.
    pub fn pair(&mut self, wanted: &[Vector], effort: Effort, pari: &mut Pari) -> Result<bool> {
        let (before, basis) = (self.room.dimension(), self.complement(wanted));
        'elements: for element in wanted {
            let terms: Vec<_> = self.coordinates(&basis, element).support().collect();
            for partner in &basis {
                if !self.room.contains(element) {
                    break;
                }
                let mut sum = false;
                for &i in &terms {
                    match self.value(partner, &basis[i], effort, pari)? {
                        Some(value) => sum ^= value,
                        None => break 'elements,
                    }
                }
                if sum && !self.cut(partner, &basis, effort, pari)? {
                    break 'elements;
                }
            }
        }
        for class in &basis {
            if basis.iter().all(|other| self.pairing.value(class, other).is_some()) {
                self.cut(class, &basis, effort, pari)?;
            }
        }
        Ok(self.room.dimension() < before)
    }

    /// A basis of the Selmer group modulo the known classes, which reuses what has been computed.
    fn complement(&self, wanted: &[Vector]) -> Vec<Vector> {
        let (mut span, dimension) = (self.known.classes.clone(), self.room.ambient_dimension());
        let paired = self.pairing.quartics.iter().map(|quartic| quartic.class.clone());
        let mut covered = Vec::from_iter(self.coverings.borrow().keys().cloned());
        covered.retain(|class| self.has_covering(class));
        let units = (0..dimension).map(|i| Vector::unit(2, dimension, i));
        let candidates = paired.chain(wanted.iter().cloned()).chain(covered).chain(units);
        candidates.filter(|class| span.insert(class)).collect()
    }

    /// The coordinates of a class on such a basis.
    fn coordinates(&self, basis: &[Vector], class: &Vector) -> Vector {
        let all = basis.iter().chain(self.known.classes.basis());
        let span = Subspace::spanned_by(2, self.room.ambient_dimension(), all);
        let coordinates =
            span.coordinates(class).expect("a complement spans with the known classes");
        Vector::new(2, coordinates.entries()[..basis.len()].iter().copied())
    }

    /// Keeps what pairs to zero with one element of a basis. Returns whether its row could be computed.
    fn cut(
        &mut self,
        class: &Vector,
        basis: &[Vector],
        effort: Effort,
        pari: &mut Pari,
    ) -> Result<bool> {
        let mut row = Vec::new();
        for other in basis {
            let Some(value) = self.value(other, class, effort, pari)? else { return Ok(false) };
            row.push(value);
        }
        self.pairing.has_row = true;
        let pairs = |element: &&Vector| {
            self.coordinates(basis, element).support().fold(false, |sum, i| sum ^ row[i])
        };
        let (odd, even): (Vec<_>, Vec<_>) = self.room.basis().partition(pairs);
        if let Some((&pivot, rest)) = odd.split_first() {
            let kernel =
                rest.iter().map(|&element| element + pivot).chain(even.into_iter().cloned());
            self.room = Subspace::spanned_by(2, pivot.entries().len(), &Vec::from_iter(kernel));
            self.pairing.cuts.extend(self.pairing.index_of(class));
            self.pairing.claim.take();
        }
        Ok(true)
    }

    /// The pairing of two classes, unless one of three conics is too costly.
    pub(super) fn value(
        &mut self,
        a: &Vector,
        b: &Vector,
        effort: Effort,
        pari: &mut Pari,
    ) -> Result<Option<bool>> {
        if let Some(value) = self.pairing.value(a, b) {
            return Ok(Some(value));
        }
        let Some(j) = self.quartic_of(b, effort, pari)? else { return Ok(None) };
        let Some(i) = self.quartic_of(a, effort, pari)? else { return Ok(None) };
        let Some(sum) = self.covering(&(a + b), effort, pari)? else { return Ok(None) };
        let [first, second] = [i, j].map(|index| &self.pairing.quartics[index].covering);
        let primes = [&first.primes[..], &second.primes, &sum.primes].concat();
        let pair = self.fisher([&first.form, &second.form, &sum.form], &primes, pari)?;
        let value = pair.value;
        self.pairing.pairs.push(([i, j], Rc::new(pair)));
        Ok(Some(value))
    }

    fn quartic_of(
        &mut self,
        class: &Vector,
        effort: Effort,
        pari: &mut Pari,
    ) -> Result<Option<usize>> {
        if self.pairing.index_of(class).is_none()
            && let Some(covering) = self.covering(class, effort, pari)?
        {
            let places = self.soluble(&covering.form, class, &covering.primes, pari)?;
            self.pairing.quartics.push(Rc::new(Soluble { class: class.clone(), covering, places }));
        }
        Ok(self.pairing.index_of(class))
    }
}
