//! What one prime q says about the cosets of N·J(Q): their images in J(F_q)/N must meet the curve.

use super::plan::Shape;
use crate::Result;
use crate::mordell_weil::{Element, Embedding, PrimePower, Reduction};
use crate::proof::Residue;
use crate::word_prime::Modulus;
use hashbrown::HashSet;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Cyclic factors stay below this, so that a sum of small multiples fits a word.
pub(super) const LARGEST_FACTOR: u64 = 1 << 40;

/// One coordinate in J(F_q), of the generators and of the points of the curve.
struct Column {
    order: u64,
    generators: Vec<u64>,
    points: Vec<u64>,
}

/// A prime q, with the discrete logarithms that have been needed so far.
pub(super) struct Witness {
    pub group: Rc<Reduction>,
    pub shape: Shape,
    /// The x that an unknown point may have, if another method has restricted them.
    pub residues: Option<BTreeSet<Residue>>,
    /// The order of the quotient of J(F_q) that has been used.
    pub used: u64,
    /// For each l, the summands of the l-primary part, the largest first.
    columns: BTreeMap<u64, Vec<Column>>,
}

/// The map to J(F_q)/N, as a sum of a few cyclic groups, and the image of the curve.
pub(super) struct Test {
    factors: Vec<Column>,
    allowed: HashSet<u64>,
}

impl Witness {
    pub fn new(group: Rc<Reduction>) -> Result<Self> {
        let mut summands = Vec::new();
        for power in group.order_factors()? {
            let orders = match power.exponent {
                1 => vec![power.prime],
                _ => group.primary_part(power.prime)?.invariants().to_vec(),
            };
            summands.extend(orders.into_iter().map(|order| (power.prime, order)));
        }
        let shape = Shape { summands, points: group.prime() as usize + 1 };
        Ok(Witness { group, shape, residues: None, used: 1, columns: BTreeMap::new() })
    }

    /// Takes in what is known of the residues of an unknown point.
    pub fn restrict(&mut self, open: &BTreeSet<Residue>) {
        (self.residues, self.used) = (Some(open.clone()), 0);
        self.shape.points = self.admitted().iter().filter(|is_admitted| **is_admitted).count();
    }

    fn admitted(&self) -> Vec<bool> {
        let is_open = |x: Residue| self.residues.as_ref().is_none_or(|open| open.contains(&x));
        self.group.curve_points().iter().map(|point| is_open(point.x.map(u64::from))).collect()
    }

    /// Takes the logarithms at the wanted primes that are missing, and returns how many those
    /// were. `generators` gives their reductions.
    pub fn prepare(
        &mut self,
        is_wanted: &dyn Fn(u64) -> bool,
        generators: impl FnOnce(&Reduction) -> Vec<Element>,
        embedding: &Embedding,
    ) -> Result<u64> {
        let group = &self.group;
        let primes = group.order_factors()?.iter().map(|power| power.prime);
        let primes: Vec<_> =
            primes.filter(|l| is_wanted(*l) && !self.columns.contains_key(l)).collect();
        if primes.is_empty() || !group.has_points() {
            return Ok(0);
        }
        // Without a rational base, 2P is 2(P − Q) + 2Q for any point Q.
        let (base, shift) = match embedding {
            Embedding::From(base) => (group.reduce(base), None),
            Embedding::Doubling => {
                let point = group.curve_points().swap_remove(0).element;
                (point.clone(), Some(group.multiple(&point, 2)))
            }
        };
        let generators = generators(group);
        for (&l, points) in primes.iter().zip(group.curve_logarithms(&primes, &base)?) {
            let logarithms = generators.iter().map(|point| group.logarithm(l, point));
            let logarithms = logarithms.collect::<Result<Vec<_>>>()?;
            let shift = shift.as_ref().map(|shift| group.logarithm(l, shift)).transpose()?;
            let column = |(n, &order): (usize, &u64)| {
                let image = |c| shift.as_ref().map_or(c, |shift| (2 * c + shift[n]) % order);
                Column {
                    order,
                    generators: logarithms.iter().map(|logarithm| logarithm[n]).collect(),
                    points: points.iter().map(|logarithm| image(logarithm[n])).collect(),
                }
            };
            let part = group.primary_part(l)?;
            self.columns
                .insert(l, part.invariants().iter().enumerate().rev().map(column).collect());
        }
        Ok(group.prime() * primes.len() as u64)
    }

    /// The witness with the logarithms of these generators at the wanted primes, and in the place of
    /// the image of C(F_q) only these elements of it. The caller knows that no others matter.
    pub fn partial(
        group: Rc<Reduction>,
        is_wanted: &dyn Fn(u64) -> bool,
        generators: &[Element],
        points: &[Element],
    ) -> Result<Self> {
        let primes = group.order_factors()?.iter().map(|power| power.prime);
        let primes: Vec<_> = primes.filter(|&l| is_wanted(l)).collect();
        let mut witness = Witness::new(group.clone())?;
        for (&l, all) in
            primes.iter().zip(group.logarithms(&primes, &[generators, points].concat())?)
        {
            let (generators, points) = all.split_at(generators.len());
            let column = |(n, &order): (usize, &u64)| {
                let [generators, points] =
                    [generators, points].map(|list| list.iter().map(|log| log[n]).collect());
                Column { order, generators, points }
            };
            let part = group.primary_part(l)?;
            witness
                .columns
                .insert(l, part.invariants().iter().enumerate().rev().map(column).collect());
        }
        Ok(witness)
    }

    /// For each summand that has been prepared: its prime, its order, and the generators in it.
    pub fn characters(&self) -> impl Iterator<Item = (u64, u64, &[u64])> {
        self.columns.iter().flat_map(|(&l, columns)| {
            columns.iter().map(move |column| (l, column.order, &column.generators[..]))
        })
    }

    /// The test modulo an N for which this has been prepared.
    pub fn test(&mut self, modulus: u64) -> Test {
        self.used = self.shape.size(modulus);
        self.test_by(|order| order.gcd(&modulus))
    }

    /// The test in the quotient in which each summand has this divisor of its order.
    pub fn test_by(&self, divisor: impl Fn(u64) -> u64) -> Test {
        let mut factors: Vec<Column> = Vec::new();
        for (n, column) in self.columns.values().flat_map(|columns| columns.iter().enumerate()) {
            let order = divisor(column.order);
            if n == factors.len() {
                let zeros = |values: &[u64]| vec![0; values.len()];
                let (generators, points) = (zeros(&column.generators), zeros(&column.points));
                factors.push(Column { order: 1, generators, points });
            }
            let factor = &mut factors[n];
            if order > 1 && factor.order.saturating_mul(order) < LARGEST_FACTOR {
                // For coprime orders m and n, (a, b) ↦ an + bm is an isomorphism onto Z/mn.
                let (old, new) = (factor.order, factor.order * order);
                let terms = factor.generators.iter_mut().zip(&column.generators);
                for (a, b) in terms.chain(factor.points.iter_mut().zip(&column.points)) {
                    *a = (*a * order + b % order * old) % new;
                }
                factor.order = new;
            }
        }
        factors.retain(|factor| factor.order > 1);
        let admitted = match factors.first().filter(|_| self.residues.is_none()) {
            Some(factor) => vec![true; factor.points.len()],
            None => self.admitted(),
        };
        let key = |n: usize| factors.iter().fold(0, |key, f| key * f.order + f.points[n]);
        let allowed = (0..admitted.len()).filter(|&n| admitted[n]).map(key).collect();
        Test { factors, allowed }
    }
}

impl Test {
    /// The image of Σ cᵢ·generatorᵢ.
    pub fn image(&self, coset: &[u64]) -> Vec<u64> {
        let coordinate = |factor: &Column| {
            let terms = coset.iter().zip(&factor.generators);
            let sum: u128 = terms.map(|(&c, &g)| u128::from(c) * u128::from(g)).sum();
            (sum % u128::from(factor.order)) as u64
        };
        self.factors.iter().map(coordinate).collect()
    }

    /// The l-primary component of the image of Σ cᵢ·generatorᵢ.
    pub fn primary_image(&self, l: u64, coefficients: &[BigInt]) -> Vec<u64> {
        let coordinate = |factor: &Column| {
            let power = PrimePower::within(factor.order, l).value();
            if power == 1 {
                return 0;
            }
            let (part, cofactor) = (Modulus::new(power), factor.order / power);
            let terms = coefficients.iter().zip(&factor.generators);
            let sum = part.dot(terms.map(|(c, &g)| (part.reduce(c), g % power)));
            part.mul(sum, part.inverse(cofactor % power)) * cofactor
        };
        self.factors.iter().map(coordinate).collect()
    }

    /// `start` + `digit`·`step`, for two images and a digit below 2¹⁶.
    pub fn sum(&self, start: &[u64], step: &[u64], digit: u64) -> Vec<u64> {
        let terms = self.factors.iter().zip(start).zip(step);
        terms.map(|((factor, a), b)| (a + digit * b) % factor.order).collect()
    }

    /// How many points of C(F_q) have this image, where `usize::MAX` stands for all.
    pub fn points_with(&self, image: &[u64]) -> usize {
        let Some(first) = self.factors.first() else { return usize::MAX };
        let has_it = |&n: &usize| self.factors.iter().zip(image).all(|(f, &c)| f.points[n] == c);
        (0..first.points.len()).filter(has_it).count()
    }

    /// Whether `start` + Σ digitsᵢ·stepsᵢ meets the curve, for images and digits below 2¹⁶.
    pub fn admits(&self, start: &[u64], steps: &[Vec<u64>], digits: &[u64]) -> bool {
        let key = self.factors.iter().enumerate().fold(0, |key, (n, factor)| {
            let moves = steps.iter().zip(digits).map(|(step, digit)| step[n] * digit);
            key * factor.order + (start[n] + moves.sum::<u64>()) % factor.order
        });
        self.allowed.contains(&key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mordell_weil::Reductions;
    use crate::testing::polynomial;

    fn witnesses() -> Vec<Witness> {
        let reductions = Reductions::new(&polynomial("2x^6 + x + 2"), Default::default());
        reductions.starting_at(5).take(6).map(|group| Witness::new(group).unwrap()).collect()
    }

    #[test]
    fn without_a_base_the_double_of_each_point_is_admitted() {
        for mut witness in witnesses() {
            let points = witness.group.curve_points();
            let doubles =
                |group: &Reduction| points.iter().map(|p| group.multiple(&p.element, 2)).collect();
            witness.prepare(&|_| true, doubles, &Embedding::Doubling).unwrap();
            let test = witness.test_by(|order| order);
            let image = |n| test.image(&[vec![0; n], vec![1]].concat());
            assert!((0..points.len()).all(|n| test.admits(&image(n), &[], &[])));
        }
    }

    #[test]
    fn a_summand_that_would_overflow_a_word_is_left_out() {
        let column = |order| vec![Column { order, generators: vec![1], points: vec![0] }];
        let columns = [(2, column(1 << 25)), (3, column(3u64.pow(16))), (5, column(5))].into();
        let test = Witness { columns, ..witnesses().remove(0) }.test_by(|order| order);
        assert_eq!(Vec::from_iter(test.factors.iter().map(|factor| factor.order)), [5 << 25]);
    }
}
