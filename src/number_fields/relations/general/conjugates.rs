//! Arithmetic on lists of conjugates: the real ones, and then both parts of each complex pair.

use multiversion::multiversion;

/// Conjugates are integers in units of 2⁻⁶⁴, this being that unit.
pub(super) const UNIT: f64 = 1.0 / (1u128 << 64) as f64;

/// Σ cᵢ·rowᵢ for rows in that unit, summed without rounding.
pub(super) fn exact_sum(coordinates: &[i32], rows: &[Vec<i128>]) -> Vec<f64> {
    let mut sums = vec![0i128; rows.len()];
    for (&c, row) in coordinates.iter().zip(rows).filter(|&(&c, _)| c != 0) {
        sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += i128::from(c) * x);
    }
    // The halves convert much faster than the whole.
    let convert =
        |x: i128| (x >> 62) as i64 as f64 / 4.0 + (x as i64 & (i64::MAX >> 1)) as f64 * UNIT;
    sums.into_iter().map(|x| convert(x.abs()).copysign(x.signum() as i8 as f64)).collect()
}

/// The factors of the absolute norm at the infinite places, with `error` added to each conjugate.
pub(super) fn local_norms(
    mut values: Vec<f64>,
    real_places: usize,
    error: f64,
) -> impl Iterator<Item = f64> {
    values.iter_mut().for_each(|x| *x = x.abs() + error);
    let complex = values.split_off(real_places);
    let starts = (0..complex.len()).step_by(2);
    let pair = move |k: usize| complex[k] * complex[k] + complex[k + 1] * complex[k + 1];
    values.into_iter().chain(starts.map(pair))
}

/// The conjugates of a product.
pub(super) fn product(a: &[f64], b: &[f64], real_places: usize) -> Vec<f64> {
    let mut values: Vec<f64> = a.iter().zip(b).map(|(x, y)| x * y).collect();
    for k in (real_places..a.len()).step_by(2) {
        (values[k], values[k + 1]) = (values[k] - values[k + 1], a[k] * b[k + 1] + a[k + 1] * b[k]);
    }
    values
}

/// The absolute value at the place of each conjugate.
pub(super) fn moduli(values: &[f64], real_places: usize) -> Vec<f64> {
    let (real, complex) = values.split_at(real_places);
    let pairs = complex.chunks(2).flat_map(|z| [(z[0] * z[0] + z[1] * z[1]).sqrt(); 2]);
    real.iter().map(|x| x.abs()).chain(pairs).collect()
}

/// The conjugates of the inverse.
pub(super) fn reciprocal(values: &[f64], real_places: usize) -> Vec<f64> {
    let moduli = moduli(values, real_places).into_iter().enumerate();
    moduli.map(|(k, size)| values[k] * sign_in_trace(k, real_places) / (size * size)).collect()
}

/// −1 for an imaginary part, and otherwise 1.
fn sign_in_trace(k: usize, real_places: usize) -> f64 {
    if k >= real_places && (k - real_places) % 2 == 1 { -1.0 } else { 1.0 }
}

/// The basis that is dual under the trace.
pub(super) fn dual(basis: &[Vec<f64>], real_places: usize) -> Vec<Vec<f64>> {
    let (n, inverse) = (basis.len(), inverse(basis));
    let weight = |k| if k < real_places { 1.0 } else { sign_in_trace(k, real_places) / 2.0 };
    (0..n).map(|j| (0..n).map(|k| inverse[k][j] * weight(k)).collect()).collect()
}

/// The coordinates on the basis whose matrix has this inverse, if they are plainly small integers.
pub(super) fn rounded(values: &[f64], inverse: &[Vec<f64>]) -> Option<Vec<f64>> {
    const LARGEST: f64 = (1 << 30) as f64;
    let integer = |x: f64| Some(x.round()).filter(|n| (x - n).abs() < 0.01 && n.abs() < LARGEST);
    combine(values, inverse).into_iter().map(integer).collect()
}

/// Σ factorᵢ·rowᵢ.
#[multiversion(targets = "simd")]
pub(super) fn combine(factors: &[f64], rows: &[Vec<f64>]) -> Vec<f64> {
    let mut sums = vec![0.0; rows[0].len()];
    for (&factor, row) in factors.iter().zip(rows).filter(|&(&factor, _)| factor != 0.0) {
        sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += factor * x);
    }
    sums
}

/// The inverse of a matrix, by Gauss and Jordan with partial pivoting.
pub(super) fn inverse(matrix: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let n = matrix.len();
    let extend = |i: usize| matrix[i].iter().copied().chain((0..n).map(move |k| f64::from(k == i)));
    let mut rows: Vec<Vec<f64>> = (0..n).map(|i| extend(i).collect()).collect();
    for k in 0..n {
        let best = (k..n).max_by(|&i, &j| rows[i][k].abs().total_cmp(&rows[j][k].abs()));
        rows.swap(k, best.unwrap_or(k));
        let pivot: Vec<f64> = rows[k].iter().map(|x| x / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= factor * y);
        }
        rows[k] = pivot;
    }
    rows.into_iter().map(|mut row| row.split_off(n)).collect()
}
