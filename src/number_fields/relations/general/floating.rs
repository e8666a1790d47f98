//! A fractional ideal that is known only through the conjugates of a reduced basis.
//!
//! Each place has a scale of its own, so the basis stays balanced however large the ideal gets. This is
//! a walk in Arakelov's class group. It only proposes elements, and no proof rests on it.

use super::conjugates::{combine, dual, inverse, product, reciprocal, rounded};
use super::decomposition::transposed;
use super::lattice::Lattice;
use super::order::Order;
use crate::number_fields::modular::{dot, kernel};
use crate::random::Random;

/// One step changes the scale of a place by at most e to this power.
const STRIDE: f64 = 2.0;
/// So many random elements of a prime ideal are sure to generate it, beside the prime.
const MOST_GENERATORS: usize = 40;

/// A prime ideal, as the common kernel of linear forms on the maximal order modulo p.
pub(super) struct Kernel {
    pub p: u32,
    pub forms: Vec<Vec<i32>>,
}

/// Conjugates, as in [`Order`].
type Conjugates = Vec<f64>;

/// The ideal, times a positive number at each place.
pub(super) struct FloatingIdeal {
    real_places: usize,
    /// A basis of the maximal order.
    order: Vec<Conjugates>,
    /// The basis that is dual to it under the trace.
    codifferent: Vec<Conjugates>,
    /// The ideal's basis, where each conjugate still has to be multiplied by e to the power in `scales`.
    basis: Vec<Conjugates>,
    scales: Vec<f64>,
    random: Random,
}

impl FloatingIdeal {
    /// The dual of the maximal order. Here and below, `None` means that floating point fails.
    pub fn codifferent(order: &Order) -> Option<Self> {
        let (real_places, order) = (order.real_places, order.floating_conjugates());
        let (basis, scales) = (dual(&order, real_places), vec![0.0; order.len()]);
        let (codifferent, random) = (basis.clone(), Random::seeded(0));
        let mut ideal = FloatingIdeal { real_places, order, codifferent, basis, scales, random };
        ideal.reduce()?;
        Some(ideal)
    }

    /// Passes to the dual under the trace, which is the codifferent divided by the ideal.
    pub fn dualize(&mut self) -> Option<()> {
        self.basis = dual(&self.basis, self.real_places);
        self.basis.reverse();
        self.scales.iter_mut().for_each(|scale| *scale = -*scale);
        self.reduce()
    }

    /// Multiplies by distinct prime ideals, whose norms have a few hundred bits in all.
    pub fn multiply(&mut self, primes: &[Kernel]) -> Option<()> {
        let (n, coordinates) = (self.basis.len(), inverse(&self.basis));
        let action = |w: &Conjugates| {
            let image = |b: &Conjugates| rounded(&product(w, b, self.real_places), &coordinates);
            let rows = self.basis.iter().map(image).collect::<Option<Vec<_>>>()?;
            Some(Vec::from_iter((0..n * n).map(|x| rows[x % n][x / n])))
        };
        let actions = self.order.iter().map(action).collect::<Option<Vec<_>>>()?;
        let mut lattice = Lattice::with_basis(self.basis.clone());
        for prime in primes {
            for form in self.forms_on_multiple(prime, &actions)? {
                lattice.restrict(&form, prime.p)?;
            }
        }
        self.settle(lattice.vectors())
    }

    /// The linear forms mod p that vanish on the multiples by elements of the prime ideal. The
    /// `actions` are the matrices of the order on the basis, column by column.
    fn forms_on_multiple(&mut self, prime: &Kernel, actions: &[Vec<f64>]) -> Option<Vec<Vec<i32>>> {
        let (n, p) = (self.basis.len(), prime.p);
        let elements = transposed(&kernel(&transposed(&prime.forms), p));
        let mut columns = vec![Vec::new(); n];
        (0..MOST_GENERATORS).find_map(|_| {
            let factors = Vec::from_iter((0..n).map(|_| self.random.below(p as usize) as i32));
            let element = Vec::from_iter(elements.iter().map(|c| f64::from(dot(c, &factors, p))));
            let matrix =
                if element.is_empty() { vec![0.0; n * n] } else { combine(&element, actions) };
            for (column, more) in columns.iter_mut().zip(matrix.chunks(n)) {
                column.extend(more.iter().map(|&x| (x as i64).rem_euclid(p.into()) as i32));
            }
            Some(kernel(&columns, p)).filter(|forms| forms.len() == prime.forms.len())
        })
    }

    /// The conjugates of z·exp(`weights`), for a z in the ideal that makes them small.
    pub fn short_vector(mut self, weights: &[f64]) -> Option<Conjugates> {
        self.scales.iter_mut().zip(weights).for_each(|(scale, weight)| *scale += weight);
        let mut widest = f64::INFINITY;
        while widest > STRIDE {
            let mean = self.scales.iter().sum::<f64>() / self.scales.len() as f64;
            widest = self.scales.iter().fold(0.0, |widest, scale| (scale - mean).abs().max(widest));
            let share = if widest.is_finite() { (STRIDE / widest).min(1.0) } else { return None };
            self.rescale(&Vec::from_iter(self.scales.iter().map(|scale| (scale - mean) * share)));
            self.reduce()?;
        }
        Some(self.basis[0].iter().zip(&self.scales).map(|(x, scale)| x * scale.exp()).collect())
    }

    /// Moves these logarithms from the scales into the basis.
    fn rescale(&mut self, logarithms: &[f64]) {
        for (k, logarithm) in logarithms.iter().enumerate() {
            self.scales[k] -= logarithm;
            let factor = logarithm.exp();
            self.basis.iter_mut().for_each(|vector| vector[k] *= factor);
        }
    }

    fn reduce(&mut self) -> Option<()> {
        let mut lattice = Lattice::with_basis(self.basis.clone());
        lattice.reduce()?;
        self.settle(lattice.vectors())
    }

    /// Takes a new reduced basis, and rids it of rounding errors, which would grow with each step. A
    /// vector y of the dual lattice multiplies it into the codifferent, where coordinates are integers.
    fn settle(&mut self, basis: Vec<Conjugates>) -> Option<()> {
        let (r1, y) = (self.real_places, dual(&basis, self.real_places).pop()?);
        let (coordinates, reciprocal) = (inverse(&self.codifferent), reciprocal(&y, r1));
        let exact = |b: &Conjugates| {
            let multiple = combine(&rounded(&product(&y, b, r1), &coordinates)?, &self.codifferent);
            Some(product(&multiple, &reciprocal, r1))
        };
        self.basis = basis.iter().map(exact).collect::<Option<_>>()?;
        let length = self.basis[0].iter().map(|x| x * x).sum::<f64>().sqrt();
        self.rescale(&vec![-length.ln(); basis.len()]);
        Some(())
    }
}
