//! The ring operations of a local field, and its norm.

use super::{Definition, Element, LocalField};
use crate::{Failure, Padic, PadicAlgebra, Padics, Polynomial, Result, Ring, Truth, linear};
use num_bigint::BigInt;
use num_traits::Zero;
use std::cell::OnceCell;

/// The term c·πⁱωʲ.
#[derive(Debug)]
struct Term<E> {
    i: usize,
    j: usize,
    c: E,
}

/// The nonzero terms of ω^f and of πᵉ in the basis.
#[derive(Debug)]
pub(super) struct Relations<E> {
    omega: Vec<Term<E>>,
    pi: Vec<Term<E>>,
}

impl Relations<Padic> {
    pub fn new(base: &Padics, definition: &Definition) -> Self {
        let negated = |i: usize, row: &[BigInt]| -> Vec<_> {
            let nonzero = row.iter().enumerate().filter(|(_, c)| !c.is_zero());
            nonzero.map(|(j, c)| Term { i, j, c: base.integer(&-c) }).collect()
        };
        let Definition { unramified, eisenstein, .. } = definition;
        let rows = eisenstein.coefficients()[..eisenstein.degree()].iter().enumerate();
        Relations {
            omega: negated(0, &unramified.coefficients()[..unramified.degree()]),
            pi: rows.flat_map(|(i, row)| negated(i, row.coefficients())).collect(),
        }
    }
}

impl LocalField {
    /// The product in this field ⊗ R, whose elements are lists of coordinates in R. It takes about
    /// n² products in R, and n more for each term of a defining polynomial.
    pub fn multiply_over<R: PadicAlgebra>(
        &self,
        ring: &R,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Vec<R::Element> {
        if self.degree() == 1 {
            return vec![ring.mul(&a[0], &b[0])];
        }
        let image = |terms: &[Term<Padic>]| {
            terms
                .iter()
                .map(|term| Term { i: term.i, j: term.j, c: ring.scalar(&term.c) })
                .collect()
        };
        let Relations { omega, pi } = &*self.relations;
        self.product(ring, &Relations { omega: image(omega), pi: image(pi) }, a, b)
    }

    /// Fills in the coefficients of πᵏωᵗ from the top. Each is one dot product, of the factors'
    /// terms and of what the relations carry down from the coefficients above.
    fn product<R: Ring>(
        &self,
        ring: &R,
        relations: &Relations<R::Element>,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Vec<R::Element> {
        let (e, f) = (self.ramification_index(), self.residue_degree());
        let (height, width) = (2 * e - 1, 2 * f - 1);
        let present = |c: &&R::Element| ring.is_zero(c) != Truth::Yes;
        let a: Vec<_> = a.iter().map(|c| Some(c).filter(present)).collect();
        let b: Vec<_> = b.iter().map(|c| Some(c).filter(present)).collect();
        // A cell stays empty when its coefficient is an exact zero.
        let mut table = vec![OnceCell::new(); height * width];
        let mut pairs = Vec::with_capacity(2 * e * f + f);
        for k in (0..height).rev() {
            for t in (0..width).rev() {
                pairs.clear();
                for i in (k + 1).saturating_sub(e)..e.min(k + 1) {
                    for j in (t + 1).saturating_sub(f)..f.min(t + 1) {
                        pairs.extend(a[i * f + j].zip(b[(k - i) * f + t - j]));
                    }
                }
                for Term { i, j, c } in &relations.pi {
                    if *i <= k && k + e - i < height && *j <= t && t - j < f {
                        pairs.extend(table[(k + e - i) * width + t - j].get().map(|q| (c, q)));
                    }
                }
                for Term { j, c, .. } in &relations.omega {
                    if *j <= t && t + f - j < width {
                        pairs.extend(table[k * width + t + f - j].get().map(|q| (c, q)));
                    }
                }
                if !pairs.is_empty() {
                    table[k * width + t].get_or_init(|| ring.dot(pairs.iter().copied()));
                }
            }
        }
        let coordinate =
            |n: usize| table[n / f * width + n % f].take().unwrap_or_else(|| ring.zero());
        (0..e * f).map(coordinate).collect()
    }

    /// c·a for c in Q_p.
    pub fn scale(&self, a: &[Padic], c: &Padic) -> Element {
        a.iter().map(|x| self.base.mul(x, c)).collect()
    }

    /// The norm to Q_p, as a determinant.
    pub fn norm(&self, a: &[Padic]) -> Result<Padic> {
        let multiple = |n| self.mul(&self.placed(n, self.base.one()), &a.to_vec());
        linear::determinant(&self.base, &(0..self.degree()).map(multiple).collect::<Vec<_>>())
    }

    /// The first `count` powers of a, from a⁰.
    pub(super) fn powers(&self, a: &Element, count: usize) -> Vec<Element> {
        let mut powers = vec![self.one(), a.clone()];
        for n in 2..count {
            powers.push(self.mul(&powers[n - 1], a));
        }
        powers.truncate(count);
        powers
    }

    /// Σ cᵢ·elementᵢ, for cᵢ in Q_p.
    pub(super) fn combination(&self, scalars: &[Padic], elements: &[Element]) -> Element {
        let coordinate = |n| self.base.dot(scalars.iter().zip(elements.iter().map(|a| &a[n])));
        (0..self.degree()).map(coordinate).collect()
    }

    /// The value of a polynomial over Q_p at x, given 1, x, …, xᵐ with m ≥ 1. It takes one product
    /// for every m coefficients (Paterson and Stockmeyer).
    pub(super) fn evaluate(&self, a: &Polynomial<Padic>, powers: &[Element]) -> Element {
        let m = powers.len() - 1;
        let blocks = a.coefficients().chunks(m).rev().map(|block| self.combination(block, powers));
        let horner = |value, block| self.add(&self.mul(&value, &powers[m]), &block);
        blocks.reduce(horner).unwrap_or_else(|| self.zero())
    }

    /// Enough steps for Newton's method to get from one π-adic digit to all.
    pub(super) fn newton_steps(&self) -> u32 {
        (self.ramification_index() as u64 * u64::from(self.base.precision())).ilog2() + 3
    }
}

impl Ring for LocalField {
    type Element = Element;

    fn zero(&self) -> Element {
        vec![self.base.zero(); self.degree()]
    }

    fn integer(&self, n: &BigInt) -> Element {
        self.placed(0, self.base.integer(n))
    }

    fn small(&self, n: i64) -> Element {
        self.placed(0, self.base.small(n))
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(x, y)| self.base.add(x, y)).collect()
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(x, y)| self.base.sub(x, y)).collect()
    }

    fn neg(&self, a: &Element) -> Element {
        a.iter().map(|x| self.base.neg(x)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        match self.degree() {
            1 => vec![self.base.mul(&a[0], &b[0])],
            _ => self
                .dense_product(a, b)
                .unwrap_or_else(|| self.product(&self.base, &self.relations, a, b)),
        }
    }

    /// By Newton's method, with the relative precision of `a`.
    fn inverse(&self, a: &Element) -> Result<Element> {
        let valuation = self.pivot_cost(a)?;
        if a[1..].iter().all(Padic::is_exact_zero) {
            return Ok(self.placed(0, self.base.inverse(&a[0])?));
        }
        let digit = self.residue_field().inverse(&self.digit(a, valuation)?)?;
        let (mut y, one) = (self.term(&digit, -valuation), self.one());
        if self.base.is_dyadic() {
            y = self.midpoint(&self.mul(&y, &self.rough_inverse_root(&self.mul(a, &y), 1)));
        }
        for _ in 0..self.newton_steps() {
            // 1/a = y·(1 + r + O(r²)) for r = 1 − a·y in the maximal ideal.
            let r = self.sub(&one, &self.mul(a, &y));
            let (size, better) = (self.valuation_bound(&r), self.add(&y, &self.mul(&y, &r)));
            if size > 0 && 2 * size >= self.absolute_precision(&r) {
                return Ok(self.with_error(&better, 2 * size - valuation));
            }
            y = self.midpoint(&better);
        }
        Err(Failure::Precision)
    }

    fn pivot_cost(&self, a: &Element) -> Result<i64> {
        if self.is_zero(a) == Truth::Yes {
            return Err(Failure::DoesNotExist("the inverse of zero"));
        }
        let valuation = self.valuation(a)?;
        (valuation < self.absolute_precision(a)).then_some(valuation).ok_or(Failure::Precision)
    }

    fn is_zero(&self, a: &Element) -> Truth {
        Truth::all(a.iter().map(|x| self.base.is_zero(x)))
    }
}

impl PadicAlgebra for LocalField {
    fn scalar(&self, a: &Padic) -> Element {
        LocalField::scalar(self, a)
    }
}
