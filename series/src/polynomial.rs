//! Dense polynomials in one variable over any [`Ring`].
//!
//! Only exact zeros are trimmed. A leading coefficient O(pⁿ) stays, so the stored degree is an upper
//! bound, and whatever must divide by that coefficient fails instead of guessing.

use crate::ring::less_dot;
use crate::{Failure, Result, Ring, Truth};
use num_bigint::BigInt;
use std::fmt;

/// A polynomial, as its coefficients from the constant term up. [`Polynomials`] does the arithmetic.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Polynomial<E>(Vec<E>);

impl<E> Polynomial<E> {
    /// The coefficients, constant term first. The zero polynomial has none.
    pub fn coefficients(&self) -> &[E] {
        &self.0
    }

    /// The index of the last coefficient that is not an exact zero; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The last coefficient, or `None` for the zero polynomial.
    pub fn leading(&self) -> Option<&E> {
        self.0.last()
    }

    /// Applies a map that sends no nonzero coefficient to an exact zero. For any other map, use
    /// [`Polynomials::from`].
    pub fn map<F>(&self, image: impl FnMut(&E) -> F) -> Polynomial<F> {
        Polynomial(self.0.iter().map(image).collect())
    }
}

/// Prints in the variable x, as PARI/GP reads it.
impl<E: fmt::Display> fmt::Display for Polynomial<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.in_variable("x"))
    }
}

impl<E: fmt::Display> Polynomial<E> {
    /// The polynomial in the named variable, highest term first, as PARI/GP reads it.
    pub fn in_variable(&self, variable: &str) -> String {
        let mut text = String::new();
        for (n, coefficient) in self.0.iter().enumerate().rev() {
            let mut term = coefficient.to_string();
            if term == "0" {
                continue;
            }
            if term.contains(' ') {
                term = format!("({term})");
            }
            let size = term.trim_start_matches('-');
            text += match (text.is_empty(), term.starts_with('-')) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            text += &match (n, size) {
                (0, _) => size.to_string(),
                (1, "1") => variable.to_string(),
                (1, _) => format!("{size}*{variable}"),
                (_, "1") => format!("{variable}^{n}"),
                _ => format!("{size}*{variable}^{n}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// The result of a division with remainder.
#[derive(Clone, Debug)]
pub struct Division<E> {
    /// The quotient.
    pub quotient: Polynomial<E>,
    /// The remainder, of smaller degree than the divisor.
    pub remainder: Polynomial<E>,
}

/// The ring R\[x\].
///
/// ```
/// use selchab_series::{Polynomials, Rationals, Ring};
/// let ring = Polynomials(Rationals);
/// let (a, b) = (ring.from_small(&[-1, 0, 1]), ring.from_small(&[2, 2]));
/// assert_eq!(ring.gcd(&a, &b).unwrap().to_string(), "x + 1");
/// assert_eq!(ring.mul(&a, &b).to_string(), "2*x^3 + 2*x^2 - 2*x - 2");
/// ```
#[derive(Clone, Debug)]
pub struct Polynomials<R>(pub R);

type Poly<R> = Polynomial<<R as Ring>::Element>;

impl<R: Ring> Polynomials<R> {
    /// The polynomial with these coefficients, constant term first.
    pub fn from(&self, mut coefficients: Vec<R::Element>) -> Poly<R> {
        while coefficients.last().is_some_and(|c| self.0.is_zero(c) == Truth::Yes) {
            coefficients.pop();
        }
        Polynomial(coefficients)
    }

    /// The polynomial with these machine integers as coefficients, constant term first.
    pub fn from_small(&self, coefficients: &[i64]) -> Poly<R> {
        self.from(coefficients.iter().map(|&c| self.0.small(c)).collect())
    }

    /// The image of a polynomial over Z.
    pub fn from_integral(&self, a: &Polynomial<BigInt>) -> Poly<R> {
        self.from(a.0.iter().map(|c| self.0.integer(c)).collect())
    }

    /// The image of a polynomial over Q, if its denominators are invertible.
    pub fn from_rational(&self, a: &Polynomial<num_rational::BigRational>) -> Result<Poly<R>> {
        Ok(self.from(a.0.iter().map(|c| self.0.rational(c)).collect::<Result<_>>()?))
    }

    /// The constant polynomial c.
    pub fn constant(&self, c: R::Element) -> Poly<R> {
        self.from(vec![c])
    }

    /// The polynomial x − root.
    pub fn linear(&self, root: &R::Element) -> Poly<R> {
        self.from(vec![self.0.neg(root), self.0.one()])
    }

    /// The coefficient of xⁿ.
    pub fn coefficient(&self, a: &Poly<R>, n: usize) -> R::Element {
        a.0.get(n).cloned().unwrap_or_else(|| self.0.zero())
    }

    /// The coefficients of 1, x, …, x^(length − 1).
    pub fn padded(&self, a: &Poly<R>, length: usize) -> Vec<R::Element> {
        (0..length).map(|n| self.coefficient(a, n)).collect()
    }

    /// a mod x^length.
    pub fn truncate(&self, a: &Poly<R>, length: usize) -> Poly<R> {
        self.from(a.0.iter().take(length).cloned().collect())
    }

    /// a · xⁿ.
    pub fn shift(&self, a: &Poly<R>, n: usize) -> Poly<R> {
        let zeros = std::iter::repeat_n(self.0.zero(), n);
        self.from(zeros.chain(a.0.iter().cloned()).collect())
    }

    /// c · a.
    pub fn scale(&self, a: &Poly<R>, c: &R::Element) -> Poly<R> {
        self.from(a.0.iter().map(|x| self.0.mul(x, c)).collect())
    }

    /// a(point), by Horner's rule.
    pub fn evaluate(&self, a: &Poly<R>, point: &R::Element) -> R::Element {
        let step = |value, c| self.0.add(&self.0.mul(&value, point), c);
        a.0.iter().rev().fold(self.0.zero(), step)
    }

    /// a(b(x)).
    pub fn compose(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let step =
            |value, c: &R::Element| self.add(&self.mul(&value, b), &self.constant(c.clone()));
        a.0.iter().rev().fold(self.zero(), step)
    }

    /// da/dx.
    pub fn derivative(&self, a: &Poly<R>) -> Poly<R> {
        let terms = a.0.iter().enumerate().skip(1);
        self.from(terms.map(|(n, c)| self.0.mul(c, &self.0.small(n as i64))).collect())
    }

    /// a divided by its leading coefficient, which must be a unit.
    pub fn monic(&self, a: &Poly<R>) -> Result<Poly<R>> {
        let (leading, rest) = a.0.split_last().ok_or(Failure::DoesNotExist("a monic zero"))?;
        let inverse = self.0.inverse(leading)?;
        let scaled = rest.iter().map(|c| self.0.mul(c, &inverse));
        Ok(Polynomial(scaled.chain([self.0.one()]).collect()))
    }

    /// Division with remainder by b, whose leading coefficient must be a unit.
    pub fn divide(&self, a: &Poly<R>, b: &Poly<R>) -> Result<Division<R::Element>> {
        let leading = b.leading().ok_or(Failure::DoesNotExist("a quotient by zero"))?;
        let inverse = self.0.inverse(leading)?;
        let division = self.divide_by_monic(a, &self.scale(b, &inverse));
        Ok(Division { quotient: self.scale(&division.quotient, &inverse), ..division })
    }

    /// Division with remainder by a b that the caller knows to be monic.
    pub fn divide_by_monic(&self, a: &Poly<R>, b: &Poly<R>) -> Division<R::Element> {
        let quotient = self.quotient_by_monic(a, b);
        let low_terms = (0..b.degree().min(a.0.len()))
            .map(|n| self.0.sub(&a.0[n], &self.product_coefficient(&quotient.0, &b.0, n)));
        Division { remainder: self.from(low_terms.collect()), quotient }
    }

    /// The quotient of a by a b that the caller knows to be monic.
    pub fn quotient_by_monic(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let degree = b.degree();
        let mut quotient = vec![self.0.zero(); a.0.len().saturating_sub(degree)];
        for n in (0..quotient.len()).rev() {
            let known = quotient[n + 1..].iter().zip(b.0[..degree].iter().rev());
            quotient[n] = less_dot(&self.0, &a.0[n + degree], known);
        }
        self.from(quotient)
    }

    /// a mod b, for a b that the caller knows to be monic.
    pub fn reduce(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        if a.0.len() <= b.degree() { a.clone() } else { self.divide_by_monic(a, b).remainder }
    }

    /// The monic greatest common divisor over a field, or 0 for two zeros. A remainder that is
    /// neither zero nor nonzero for certain gives [`Failure::Precision`].
    pub fn gcd(&self, a: &Poly<R>, b: &Poly<R>) -> Result<Poly<R>> {
        let (mut a, mut b) = (a.clone(), b.clone());
        if b.0.is_empty() {
            std::mem::swap(&mut a, &mut b);
        }
        while !b.0.is_empty() {
            let divisor = self.monic(&b)?;
            b = self.reduce(&a, &divisor);
            a = divisor;
        }
        Ok(a)
    }

    /// The residues of a, a·x, …, a·x^(count − 1) modulo a monic m, as columns of coefficients.
    pub fn multiples_modulo(&self, a: &Poly<R>, m: &Poly<R>, count: usize) -> Vec<Vec<R::Element>> {
        let times_x = |column: &Vec<R::Element>| {
            let Some(top) = column.last().map(|c| self.0.neg(c)) else { return Vec::new() };
            let shifted = std::iter::once(None).chain(column.iter().map(Some));
            let term = |(below, m_n): (Option<_>, _)| {
                let carried = self.0.mul(&top, m_n);
                match below {
                    Some(below) => self.0.add(below, &carried),
                    None => carried,
                }
            };
            shifted.zip(&m.0[..m.degree()]).map(term).collect()
        };
        let mut columns = vec![self.padded(&self.reduce(a, m), m.degree())];
        while columns.len() < count {
            columns.push(times_x(&columns[columns.len() - 1]));
        }
        columns.truncate(count);
        columns
    }

    /// a/b modulo a monic m. It solves a linear system, which loses fewer digits than Euclid's
    /// algorithm and needs no unit but the resultant.
    pub fn divide_modulo(&self, a: &Poly<R>, b: &Poly<R>, m: &Poly<R>) -> Result<Poly<R>> {
        let target = self.padded(&self.reduce(a, m), m.degree());
        let columns = self.multiples_modulo(b, m, m.degree());
        Ok(self.from(crate::linear::solve(&self.0, &columns, &target)?))
    }

    fn product_coefficient(&self, a: &[R::Element], b: &[R::Element], n: usize) -> R::Element {
        let first = (n + 1).saturating_sub(b.len());
        let end = a.len().min(n + 1);
        self.0.dot((first..end).map(|i| (&a[i], &b[n - i])))
    }

    fn zip_with(
        &self,
        a: &Poly<R>,
        b: &Poly<R>,
        operation: impl Fn(&R::Element, &R::Element) -> R::Element,
    ) -> Poly<R> {
        let zero = self.0.zero();
        let term = |n| operation(a.0.get(n).unwrap_or(&zero), b.0.get(n).unwrap_or(&zero));
        self.from((0..a.0.len().max(b.0.len())).map(term).collect())
    }
}

impl<R: Ring> Ring for Polynomials<R> {
    type Element = Poly<R>;

    fn zero(&self) -> Poly<R> {
        Polynomial(Vec::new())
    }

    fn integer(&self, n: &BigInt) -> Poly<R> {
        self.constant(self.0.integer(n))
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.zip_with(a, b, |x, y| self.0.add(x, y))
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.zip_with(a, b, |x, y| self.0.sub(x, y))
    }

    fn neg(&self, a: &Poly<R>) -> Poly<R> {
        a.map(|c| self.0.neg(c))
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        if a.0.is_empty() || b.0.is_empty() {
            return self.zero();
        }
        let degrees = 0..=a.degree() + b.degree();
        self.from(degrees.map(|n| self.product_coefficient(&a.0, &b.0, n)).collect())
    }

    fn inverse(&self, a: &Poly<R>) -> Result<Poly<R>> {
        self.pivot_cost(a)?;
        Ok(self.constant(self.0.inverse(&self.coefficient(a, 0))?))
    }

    fn pivot_cost(&self, a: &Poly<R>) -> Result<i64> {
        if !Truth::all(a.0.iter().skip(1).map(|c| self.0.is_zero(c))).known()? {
            return Err(Failure::DoesNotExist("the inverse of a nonconstant polynomial"));
        }
        self.0.pivot_cost(&self.coefficient(a, 0))
    }

    fn is_zero(&self, a: &Poly<R>) -> Truth {
        Truth::all(a.0.iter().map(|c| self.0.is_zero(c)))
    }
}
