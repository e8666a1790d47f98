//! Ideals as lattices, reduced in floating point.
//!
//! The length of an element is taken after scaling its conjugates at each place, by factors whose
//! product is 1. That changes no norm, and each choice makes other elements short.

use super::conjugates::combine;
use super::order::Order;
use crate::number_fields::modular::dot;
use crate::random::Random;
use crate::word_prime::WordPrime;
use multiversion::multiversion;

/// The constant of Lovász's condition.
const LOVASZ: f64 = 0.99;

/// An ideal with a reduced basis.
pub(super) struct Lattice {
    /// The scaled conjugates of the basis of the order.
    frame: Vec<Vec<f64>>,
    /// The coordinates of the basis of the ideal, which are integers.
    pub basis: Vec<Vec<f64>>,
    /// The base 2 logarithm of the norm of the ideal.
    pub norm_bits: f64,
}

impl Lattice {
    /// The maximal order, with each place scaled by up to e^(±`spread`). It is not yet reduced.
    pub fn new(order: &Order, spread: f64, random: &mut Random) -> Self {
        let weights = random_weights(order.degree(), order.real_places, spread, random);
        let mut frame = order.floating_conjugates();
        frame.iter_mut().for_each(|row| row.iter_mut().zip(&weights).for_each(|(x, w)| *x *= w));
        Lattice::with_basis(frame)
    }

    /// Any lattice of full rank. Coordinates are on this basis.
    pub fn with_basis(frame: Vec<Vec<f64>>) -> Self {
        let n = frame.len();
        let basis = (0..n).map(|i| (0..n).map(|k| f64::from(k == i)).collect()).collect();
        Lattice { frame, basis, norm_bits: 0.0 }
    }

    /// The basis, if its coordinates are short enough for an element.
    pub fn integer_basis(&self) -> Option<Vec<Vec<i32>>> {
        let entry = |&x: &f64| (x.abs() < f64::from(i32::MAX)).then_some(x as i32);
        self.basis.iter().map(|row| row.iter().map(entry).collect()).collect()
    }

    /// The scaled conjugates of the basis.
    pub fn vectors(&self) -> Vec<Vec<f64>> {
        self.basis.iter().map(|row| combine(row, &self.frame)).collect()
    }

    /// Passes to the kernel of a linear form mod p, and reduces it. `None` if floating point fails.
    pub fn restrict(&mut self, form: &[i32], p: u32) -> Option<()> {
        let values: Vec<i32> = self.integer_basis()?.iter().map(|row| dot(row, form, p)).collect();
        let Some(pivot) = values.iter().position(|&value| value != 0) else { return Some(()) };
        let (residues, row) = (WordPrime::vouched(p), self.basis[pivot].clone());
        let inverse = residues.inverse(values[pivot] as u64);
        for (index, target) in self.basis.iter_mut().enumerate() {
            let multiple = match index == pivot {
                true => 1.0 - f64::from(p),
                false => residues.centered(residues.mul(values[index] as u64, inverse)) as f64,
            };
            subtract(target, multiple, &row);
        }
        self.norm_bits += f64::from(p).log2();
        self.reduce()
    }

    /// The algorithm of Lenstra, Lenstra and Lovász. Rounding errors pile up in a pass, so the next
    /// one starts from the coordinates again, until one has next to nothing to do.
    pub fn reduce(&mut self) -> Option<()> {
        const MOST_PASSES: usize = 50;
        (0..MOST_PASSES).find_map(|_| {
            let (mut mu, mut squares) = orthogonalize(self.vectors());
            (reduction_pass(&mut self.basis, &mut mu, &mut squares) < mu.len()).then_some(())
        })
    }
}

/// Factors for n conjugates that scale each place by up to e^(±`spread`), and a complex one by √2 more.
pub(super) fn random_weights(n: usize, r1: usize, spread: f64, random: &mut Random) -> Vec<f64> {
    let mut logarithms = vec![0.0; n];
    for k in 0..n {
        let is_imaginary = k >= r1 && (k - r1) % 2 == 1;
        let uniform = random.word() as i64 as f64 / i64::MAX as f64;
        logarithms[k] = if is_imaginary { logarithms[k - 1] } else { spread * uniform };
    }
    let mean = logarithms.iter().sum::<f64>() / n as f64;
    (0..n).map(|k| (logarithms[k] - mean).exp() * if k < r1 { 1.0 } else { 2f64.sqrt() }).collect()
}

#[inline(always)]
fn subtract(target: &mut [f64], multiple: f64, row: &[f64]) {
    target.iter_mut().zip(row).for_each(|(x, y)| *x -= multiple * y);
}

/// The coefficients μ of Gram and Schmidt, with 1 on the diagonal, and the squared lengths.
#[multiversion(targets = "simd")]
fn orthogonalize(vectors: Vec<Vec<f64>>) -> (Vec<Vec<f64>>, Vec<f64>) {
    let n = vectors.len();
    // Row k has coordinate k of every vector, so that one step treats all later vectors at once.
    let mut rows: Vec<Vec<f64>> = (0..n).map(|k| vectors.iter().map(|v| v[k]).collect()).collect();
    let (mut mu, mut squares) = (vec![vec![0.0; n]; n], vec![0.0; n]);
    for j in 0..n {
        let mut products = vec![0.0; n - j];
        for row in &rows {
            subtract(&mut products, -row[j], &row[j..]);
        }
        squares[j] = products[0];
        for (i, product) in products.iter_mut().enumerate() {
            *product /= squares[j];
            mu[j + i][j] = *product;
        }
        for row in &mut rows {
            let multiple = row[j];
            subtract(&mut row[j..], multiple, &products);
        }
    }
    (mu, squares)
}

/// Reduces the basis as far as μ is to be trusted, and returns the number of swaps.
#[multiversion(targets = "simd")]
fn reduction_pass(basis: &mut [Vec<f64>], mu: &mut [Vec<f64>], squares: &mut [f64]) -> usize {
    let (n, mut k, mut swaps) = (basis.len(), 1, 0);
    while k < n && swaps < 40 * n * n {
        let ((earlier_mu, later_mu), (earlier, later)) =
            (mu.split_at_mut(k), basis.split_at_mut(k));
        let mut is_short = false;
        for j in (0..k).rev() {
            if later_mu[0][j].abs() > 0.51 {
                let multiple = later_mu[0][j].round_ties_even();
                subtract(&mut later_mu[0][..=j], multiple, &earlier_mu[j][..=j]);
                subtract(&mut later[0], multiple, &earlier[j]);
            }
            if j == k - 1 {
                is_short = squares[k] < (LOVASZ - later_mu[0][j].powi(2)) * squares[j];
            }
        }
        if !is_short {
            k += 1;
            continue;
        }
        let old = mu[k][k - 1];
        let square = squares[k] + old * old * squares[k - 1];
        let new = old * squares[k - 1] / square;
        (squares[k - 1], squares[k]) = (square, squares[k - 1] * squares[k] / square);
        basis.swap(k - 1, k);
        mu.swap(k - 1, k);
        (mu[k - 1][k - 1], mu[k - 1][k], mu[k][k - 1], mu[k][k]) = (1.0, 0.0, new, 1.0);
        for row in &mut mu[k + 1..] {
            let lower = row[k - 1] - old * row[k];
            (row[k - 1], row[k]) = (row[k] + new * lower, lower);
        }
        (k, swaps) = ((k - 1).max(1), swaps + 1);
    }
    swaps
}
