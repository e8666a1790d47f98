//! Square classes and square roots in a local field.

use super::dyadic::{self, Dyadic};
use super::{Element, LocalField};
use crate::finite::nonsquare;
use crate::{Failure, Finite, Padic, Result, Ring, Truth, fp::Vector};

impl LocalField {
    fn dyadic(&self) -> &Dyadic {
        self.definition.dyadic.get_or_init(|| Dyadic::new(self))
    }

    /// v(2).
    fn valuation_of_two(&self) -> i64 {
        if self.base.is_dyadic() { self.ramification_index() as i64 } else { 0 }
    }

    /// The dimension of K^×/squares over F₂: n + 2 for p = 2, and otherwise 2.
    pub fn square_class_dimension(&self) -> usize {
        if self.base.is_dyadic() { self.degree() + 2 } else { 2 }
    }

    /// The basis of K^×/squares that [`Self::square_class`] refers to. It starts with π, and ends
    /// with a unit whose square root generates the unramified quadratic extension. For p = 2, the
    /// elements between are 1 + πⁿωʲ for odd n < e, then 1 + 2πⁿ⁻ᵉωʲ for odd n from e to 2e − 1.
    pub fn square_class_basis(&self) -> Vec<Element> {
        (0..self.square_class_dimension()).map(|n| self.square_class_generator(n)).collect()
    }

    pub(super) fn square_class_generator(&self, index: usize) -> Element {
        let (e, f, residues) =
            (self.ramification_index(), self.residue_degree(), self.residue_field());
        if index == 0 {
            return self.uniformizer();
        }
        if !self.base.is_dyadic() {
            return self.term(&nonsquare(residues), 0);
        }
        let (level, j) = match index > e * f {
            true => (2 * e, self.dyadic().odd_trace()),
            false => (2 * ((index - 1) / f) + 1, (index - 1) % f),
        };
        self.add(&self.one(), &self.placed(level % e * f + j, self.base.small(1 << (level / e))))
    }

    /// The first coordinates of the square class: as many as the ball decides.
    fn decided_bits(&self, a: &[Padic]) -> Result<Vec<bool>> {
        let valuation = self.valuation(a)?;
        let (mut bits, digits) = (vec![valuation % 2 != 0], self.absolute_precision(a) - valuation);
        if digits > 0 && !self.base.is_dyadic() {
            bits.push(!self.residue_field().is_square(&self.digit(a, valuation)?));
        } else if digits > 0 {
            bits.extend(self.dyadic().unit_bits(a, valuation));
            if digits <= 2 * self.valuation_of_two() {
                bits.truncate(1 + digits as usize / 2 * self.residue_degree());
            }
        }
        Ok(bits)
    }

    /// The class of a in K^×/squares, in the [basis](Self::square_class_basis). The first coordinate
    /// is the valuation mod 2. It needs a/πᵛ mod 4π, and fails with [`Failure::Precision`] otherwise.
    pub fn square_class(&self, a: &[Padic]) -> Result<Vector> {
        let bits = self.decided_bits(a)?;
        match bits.len() == self.square_class_dimension() {
            true => Ok(Vector::from_bits(bits)),
            false => Err(Failure::Precision),
        }
    }

    /// Whether a is a square; the exact zero is one.
    pub fn is_square(&self, a: &[Padic]) -> Truth {
        match self.decided_bits(a) {
            Ok(bits) if bits.contains(&true) => Truth::No,
            Ok(bits) if bits.len() == self.square_class_dimension() => Truth::Yes,
            _ if a.iter().all(Padic::is_exact_zero) => Truth::Yes,
            _ => Truth::Unknown,
        }
    }

    /// A square root, whose relative precision is that of a less v(2). The sign does not depend on
    /// the precision.
    ///
    /// ```
    /// use selchab_series::{LocalField, Padics, Polynomial, Ring, Truth};
    /// let q2 = Padics::new(&2.into(), 20);
    /// let field = LocalField::unramified(&q2, &Polynomial::from_integers(&[1, 1, 1])).unwrap();
    /// let root = field.square_root(&field.small(5)).unwrap();
    /// assert_ne!(field.equal(&field.square(&root), &field.small(5)), Truth::No);
    /// assert_eq!(field.absolute_precision(&root), 19);
    /// assert!(field.square_root(&field.small(-1)).is_err());
    /// ```
    pub fn square_root(&self, a: &[Padic]) -> Result<Element> {
        if self.degree() == 1 {
            return Ok(vec![self.base.square_root(&a[0])?]);
        }
        if !self.is_square(a).known()? {
            return Err(Failure::DoesNotExist("the square root"));
        }
        let Ok(valuation) = self.valuation(a) else { return Ok(self.zero()) };
        let (a, two, one) = (a.to_vec(), self.valuation_of_two(), self.one());
        let half = self.base.inverse(&self.base.small(2))?;
        let mut y = self.first_inverse_root(&a, valuation)?;
        for _ in 0..self.newton_steps() {
            // 1/√a = y·(1 + r/2 + O(r²/8)) for r = 1 − a·y² in 4πO.
            let root = self.mul(&a, &y);
            let r = self.sub(&one, &self.mul(&root, &y));
            let (size, step) = (self.valuation_bound(&r), self.scale(&r, &half));
            if size > 2 * two && 2 * (size - two) >= self.absolute_precision(&r) {
                let root = self.add(&root, &self.mul(&root, &step));
                return Ok(self.with_error(&root, valuation / 2 + 2 * size - 3 * two));
            }
            y = self.midpoint(&self.add(&y, &self.mul(&y, &step)));
        }
        Err(Failure::Precision)
    }

    /// A y with a·y² = 1 mod 4π, for a square a.
    fn first_inverse_root(&self, a: &Element, valuation: i64) -> Result<Element> {
        let residues = self.residue_field();
        if !self.base.is_dyadic() {
            let digit = residues.square_root(&residues.inverse(&self.digit(a, valuation)?)?)?;
            return Ok(self.term(&digit, -valuation / 2));
        }
        let scale = self.term(&residues.one(), -valuation / 2);
        let unit = self.mul(a, &self.square(&scale));
        if self.absolute_precision(&unit) <= 2 * self.valuation_of_two() {
            return Err(Failure::Precision);
        }
        let (tables, mut roots) = (self.dyadic(), dyadic::bytes(&self.one(), 0));
        let rest = tables.clear(dyadic::bytes(&unit, 0), Some(&mut roots)).rest;
        let z = tables.solve_artin_schreier(&rest).ok_or(Failure::Precision)?;
        // The unit has become 1 + 4(z² + z), which is (1 + 2z)² mod 4π.
        tables.times_one_plus(&mut roots, 0, &z.iter().map(|c| c << 1).collect::<Vec<_>>());
        let y = roots.iter().map(|&c| self.base.small(c.into())).collect();
        let rough = self.rough_inverse_root(&self.mul(&unit, &self.square(&y)), 2);
        Ok(self.midpoint(&self.mul(&self.mul(&y, &rough), &scale)))
    }
}
