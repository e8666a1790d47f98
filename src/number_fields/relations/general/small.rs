//! A small integer in the square class of a product of thousands of relations.
//!
//! The product α is never formed. Its ideal is 𝔰·𝔞² with 𝔰 squarefree, so α·z² is integral for z in
//! 1/𝔞, and small if z is short. The caller checks the class of whatever it makes of the answer.

use super::conjugates::{inverse, moduli, product, reciprocal, rounded};
use super::field::{GeneralField, PrimeIdeal};
use super::floating::{FloatingIdeal, Kernel};
use crate::deadline::Deadline;
use crate::number_fields::ShortProducts;
use crate::number_fields::relations::field::{Field, Ideal};
use crate::number_fields::relations::products::Factored;
use crate::number_fields::relations::proof::Relations;
use crate::random::Random;
use crate::{RationalPolynomial, Result};
use hashbrown::HashMap;
use series::fp::Vector;
use std::fmt;
use std::sync::OnceLock;

/// The ideal is multiplied by primes of about so many bits for each conjugate at once.
const BITS_AT_ONCE: f64 = 8.0;
/// The signs of the exponents are annealed in so many passes, from a temperature of so many bits.
const PASSES: usize = 80;
const HOTTEST: f64 = 16.0;

/// A relation that some generator needs.
pub(crate) struct Factor {
    coordinates: Vec<i32>,
    odd_ideals: Vec<PrimeIdeal>,
    valuations: OnceLock<Vec<(PrimeIdeal, usize)>>,
}

/// A basis of K(S, 2), as products of relations.
pub(crate) struct RelationProducts {
    field: GeneralField,
    basis: OnceLock<Vec<RationalPolynomial>>,
    factors: Vec<Factor>,
    /// The factors of each generator.
    generators: Vec<Vector>,
}

impl fmt::Debug for RelationProducts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "products of {} relations", self.factors.len())
    }
}

impl RelationProducts {
    /// What makes the `products` of these rows into such a basis, once the search has let go of its field.
    pub fn of(
        relations: &Relations<GeneralField>,
        products: &[Vec<usize>],
    ) -> impl FnOnce(GeneralField) -> Self + use<> {
        let mut rows = products.concat();
        rows.sort_unstable();
        rows.dedup();
        let factor = |&row: &usize| {
            let mut coordinates = relations.elements()[row].coefficients();
            coordinates.resize(relations.problem.field.degree(), 0);
            let columns = relations.matrix().rows[row].iter();
            let odd_ideals = columns.map(|&column| relations.ideals()[column as usize]).collect();
            Factor { coordinates, odd_ideals, valuations: OnceLock::new() }
        };
        let generator = |product: &Vec<usize>| {
            let mut is_odd = vec![false; rows.len()];
            product.iter().flat_map(|row| rows.binary_search(row)).for_each(|i| is_odd[i] ^= true);
            Vector::from_bits(is_odd)
        };
        let factors = rows.iter().map(factor).collect();
        let generators = products.iter().map(generator).collect();
        |field| RelationProducts { field, basis: OnceLock::new(), factors, generators }
    }

    /// The coordinates of the small integer, unless floating point fails.
    fn small(&self, factors: &[&Factor], deadline: Deadline) -> Result<Option<Vec<i32>>> {
        let (order, r1) = (&self.field.order, self.field.real_places());
        let (mut ideals, mut columns, mut terms) = (Vec::new(), HashMap::new(), Vec::new());
        for Factor { coordinates, odd_ideals, valuations } in factors {
            let valuations =
                valuations.get_or_init(|| self.field.valuations(coordinates, odd_ideals));
            let entry = |&(ideal, valuation): &(PrimeIdeal, usize)| {
                let column = *columns.entry(ideal).or_insert(ideals.len());
                ideals.extend((column == ideals.len()).then_some(ideal));
                (column, valuation as i32)
            };
            let conjugates = order.conjugates_of(coordinates);
            let logarithms = moduli(&conjugates, r1).into_iter().map(f64::ln).collect();
            let valuations = valuations.iter().map(entry).collect();
            terms.push(Term { valuations, conjugates, logarithms, sign: 0 });
        }
        let bits = Vec::from_iter(ideals.iter().map(Ideal::bits));
        let Divisor { exponents, logarithms } = cancel(&mut terms, &bits, deadline)?;

        let root = |side: i32| {
            let pairs =
                ideals.iter().zip(&exponents).map(|(&ideal, e)| (ideal, side * e.div_euclid(2)));
            Vec::from_iter(pairs.filter(|&(_, exponent)| exponent > 0))
        };
        let walk = || {
            let mut ideal = FloatingIdeal::codifferent(order)?;
            self.multiply(&mut ideal, root(1), deadline)?;
            ideal.dualize()?;
            self.multiply(&mut ideal, root(-1), deadline)?;
            let z = ideal.short_vector(&Vec::from_iter(logarithms.iter().map(|x| x / 2.0)))?;
            let times_phase = |value: Vec<f64>, Term { conjugates, sign, .. }: &Term| {
                let sizes = conjugates.iter().zip(moduli(conjugates, r1));
                let phase = Vec::from_iter(sizes.map(|(x, size)| x / size));
                product(&value, &if *sign < 0 { reciprocal(&phase, r1) } else { phase }, r1)
            };
            let value = terms.iter().fold(product(&z, &z, r1), times_phase);
            let coordinates = rounded(&value, &inverse(&order.floating_conjugates()))?;
            Some(Vec::from_iter(coordinates.into_iter().map(|c| c as i32)))
        };
        let small = walk().filter(|coordinates| coordinates.iter().any(|&c| c != 0));
        deadline.check().map(|()| small)
    }

    fn multiply(
        &self,
        ideal: &mut FloatingIdeal,
        mut powers: Vec<(PrimeIdeal, i32)>,
        deadline: Deadline,
    ) -> Option<()> {
        powers.sort_by_key(|&(_, exponent)| std::cmp::Reverse(exponent));
        while !powers.is_empty() {
            deadline.check().ok()?;
            let (mut room, mut primes) = (BITS_AT_ONCE * self.field.degree() as f64, Vec::new());
            for (prime, exponent) in &mut powers {
                primes.push(Kernel { p: prime.prime(), forms: self.field.forms(prime)? });
                (*exponent, room) = (*exponent - 1, room - prime.bits());
                if room < 0.0 {
                    break;
                }
            }
            ideal.multiply(&primes)?;
            powers.retain(|&(_, exponent)| exponent > 0);
        }
        Some(())
    }
}

impl ShortProducts for RelationProducts {
    fn basis(&self) -> &[RationalPolynomial] {
        self.basis.get_or_init(|| {
            let n = self.field.degree();
            let unit = |i| (0..n).map(|j| u8::from(i == j).into()).collect();
            let (factors, generators) = ((0..n).map(unit).collect(), vec![vec![0]]);
            self.field.order.square_classes(Factored { factors, generators }, true).factors
        })
    }

    fn factors(&self, coordinates: &Vector, deadline: Deadline) -> Result<Vec<Vec<i32>>> {
        let chosen = coordinates.combine(&self.generators, self.factors.len());
        let factors = Vec::from_iter(chosen.support().map(|index| &self.factors[index]));
        let is_long = factors.len() > 1 && !self.field.order.is_skew();
        Ok(match is_long.then(|| self.small(&factors, deadline)).transpose()?.flatten() {
            Some(small) => vec![small],
            None => factors.iter().map(|factor| factor.coordinates.clone()).collect(),
        })
    }
}

/// A factor with its exponent, which may be 1 or −1.
struct Term {
    /// The index of each of its ideals, with the valuation there.
    valuations: Vec<(usize, i32)>,
    conjugates: Vec<f64>,
    /// Those of their absolute values.
    logarithms: Vec<f64>,
    sign: i32,
}

/// The valuations of a product, and the logarithms of its absolute values.
struct Divisor {
    exponents: Vec<i32>,
    logarithms: Vec<f64>,
}

impl Divisor {
    fn add(&mut self, term: &Term, times: i32) {
        term.valuations.iter().for_each(|&(column, v)| self.exponents[column] += times * v);
        let pairs = self.logarithms.iter_mut().zip(&term.logarithms);
        pairs.for_each(|(total, x)| *total += f64::from(times) * x);
    }

    /// By how many bits adding the term makes this longer than subtracting it.
    fn excess(&self, term: &Term, bits: &[f64]) -> f64 {
        let excess = |total: f64, x: f64| (total + x).abs() - (total - x).abs();
        let finite = term.valuations.iter();
        let finite = finite.map(|&(k, v)| bits[k] * excess(self.exponents[k].into(), v.into()));
        let infinite = self.logarithms.iter().zip(&term.logarithms).map(|(&t, &x)| excess(t, x));
        finite.sum::<f64>() + infinite.sum::<f64>() / 2.0
    }
}

/// Chooses signs with which most primes cancel, since each that is left costs a lattice reduction.
fn cancel(terms: &mut [Term], bits: &[f64], deadline: Deadline) -> Result<Divisor> {
    let (n, mut random) = (terms[0].logarithms.len(), Random::seeded(0));
    let mut total = Divisor { exponents: vec![0; bits.len()], logarithms: vec![0.0; n] };
    for pass in (0..PASSES.min(2 + terms.len() / 16)).rev() {
        deadline.check()?;
        for term in terms.iter_mut() {
            total.add(term, -term.sign);
            let uniform = random.word() as i64 as f64 / i64::MAX as f64;
            let noise = HOTTEST * pass as f64 / PASSES as f64 * 2.0 * uniform.atanh();
            term.sign = if total.excess(term, bits) > noise { -1 } else { 1 };
            total.add(term, term.sign);
        }
    }
    // The rounding errors of the passes are left behind.
    let mut total = Divisor { exponents: vec![0; bits.len()], logarithms: vec![0.0; n] };
    terms.iter().for_each(|term| total.add(term, term.sign));
    Ok(total)
}
