//! The sizes that suit a field, and the work that it is expected to need. They affect only the speed.

use super::field::GeneralField;
use super::lines::LineSizes;
use crate::number_fields::FieldSize;
use crate::number_fields::relations::field::Field;
use crate::number_fields::relations::screen::Tolerance;

/// No search is expected to need more lattices, so that a multiple of this is still an index.
const MOST_LATTICES: f64 = 1e7;
/// In low degree, the norms of a lattice's candidates have about so many more bits than the least.
const LATTICE_EXCESS_BITS: f64 = 13.0;
/// Floating point knows no larger cofactor exactly.
const MOST_COFACTOR_BITS: f64 = 45.0;
/// In a lower degree, a subfield gets no attention.
const LEAST_DEGREE_OVER_SUBFIELD: usize = 20;

/// The sizes for one field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The screen tries the prime ideals up to this norm.
    pub screen_bound: u32,
    /// What is asked of a candidate.
    pub tolerance: Tolerance,
    /// The number of short vectors in each lattice.
    pub vectors: usize,
    /// The factor by which each round lengthens their list.
    pub growth: f64,
    /// So many of their sums and differences reach the screen, for each of them.
    pub candidates_per_vector: usize,
    /// The places are scaled by up to e to this power.
    pub spread: f64,
    /// The norm of the first lattice, as a share of the bound on the class generators.
    pub first_lattice: f64,
    /// No lattice gives more relations than this.
    pub quota: usize,
    /// About how many lattices the field needs.
    pub lattices: f64,
    /// The sieve along lines, if it takes the place of all lattices but the aimed ones.
    pub lines: Option<LineSizes>,
}

impl Tuning {
    /// For this field.
    pub fn new(field: &GeneralField) -> Self {
        let (size, order) = (field.size(), &field.order);
        let lines = (size.scarcity() > 1.0 || order.is_skew()).then(|| LineSizes::new(order));
        let lattice_bits = size.log_norm() / std::f64::consts::LN_2 + LATTICE_EXCESS_BITS;
        let tuning = Tuning::for_lattices(field);
        match lines.flatten().filter(|lines| order.is_skew() || lines.norm_bits < lattice_bits) {
            Some(sizes @ LineSizes { bound, tasks, .. }) => {
                Tuning { screen_bound: bound, lattices: tasks, lines: Some(sizes), ..tuning }
            }
            None => tuning,
        }
    }

    /// The same without lines.
    pub fn for_lattices(field: &GeneralField) -> Self {
        let plain = Tuning::of_size(field.size());
        if subfield_gaps(field).is_none() {
            return plain;
        }
        // The subfield makes the lattices near the order far denser than their volume suggests. They
        // are few, so each is searched more thoroughly.
        let Tolerance { large_prime_bits, cofactor_bits, .. } = plain.tolerance;
        let tolerance = Tolerance {
            large_prime_bits: large_prime_bits + 1.0,
            cofactor_bits: (cofactor_bits + 4.0).min(MOST_COFACTOR_BITS),
            patience: 8.0,
        };
        Tuning {
            screen_bound: plain.screen_bound / 3 * 4,
            tolerance,
            vectors: 5 * plain.vectors / 2,
            growth: 1.8,
            candidates_per_vector: 40,
            spread: 0.3,
            first_lattice: 0.1,
            ..plain
        }
    }

    fn of_size(field: FieldSize) -> Self {
        let (n, size) = (field.degree as f64, field.log_norm());
        // In low degree, few vectors are nearly as short as the shortest, so norms run larger.
        let extra = (8.0 * (size - 30.0) / (n * n)).clamp(0.0, 3.0);
        let screen_bits = (9.0 + size / 12.0 + extra).min(17.0);
        let large_prime_bits = (10.5 + size / 7.0 + 2.0 * extra).min(24.0);
        let cofactor_bits = (2.0 * large_prime_bits - 4.0).min(MOST_COFACTOR_BITS);
        let vector_bits = (4.5 + size / 12.0).min(6.0 + size / 24.0).min(4.0 + n / 7.0 + extra);
        let vectors = vector_bits.min(12.0).exp2().max(n + 2.0);
        let pairs = (5.0 + 0.24 * size.min(45.0) + 0.13 * (size - 45.0).max(0.0)).exp();
        Tuning {
            screen_bound: screen_bits.exp2() as u32,
            tolerance: Tolerance { large_prime_bits, cofactor_bits, patience: 6.0 },
            vectors: vectors as usize,
            growth: 1.4,
            candidates_per_vector: 60,
            spread: 0.5,
            first_lattice: 0.25,
            quota: 200,
            lattices: (pairs / (vectors * vectors))
                .max((1.0 + size / 8.0).exp2())
                .min(MOST_LATTICES),
            lines: None,
        }
    }
}

/// If a sixth of the reduced basis lies in one subfield, the difference of two conjugates that agree there.
pub(super) fn subfield_gaps(field: &GeneralField) -> Option<Vec<f64>> {
    let (n, r1) = (field.degree(), field.real_places());
    let basis = (n >= LEAST_DEGREE_OVER_SUBFIELD).then(|| field.order.floating_conjugates())?;
    let real_parts = Vec::from_iter((0..r1).chain((r1..n).step_by(2)));
    let pairs = real_parts.iter().flat_map(|&v| real_parts.iter().map(move |&w| (v, w)));
    let gaps = |(v, w): (usize, usize)| Vec::from_iter(basis.iter().map(|row| row[v] - row[w]));
    let zeros = |gaps: &Vec<f64>| gaps.iter().filter(|gap| gap.abs() < 1e-9).count();
    let best = pairs.filter(|(v, w)| v < w).map(gaps).max_by_key(zeros);
    best.filter(|gaps| 6 * zeros(gaps) >= n)
}
