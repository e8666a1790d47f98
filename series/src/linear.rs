//! Linear algebra over any [`Ring`], by elimination with the cheapest pivot.
//!
//! A matrix is a list of columns. A column is called dependent only when what is left of it is
//! exactly zero; an entry such as O(pⁿ) is neither a pivot nor zero, and makes the operation fail.

use crate::ring::less_dot;
use crate::{Failure, Result, Ring, Truth};

const SINGULAR: Failure = Failure::DoesNotExist("the inverse of a singular matrix");
/// Shorter columns take less time than a look at the clock is worth.
const LONG_COLUMN: usize = 24;

/// An LU factorization that grows by one column at a time.
struct Elimination<'r, R: Ring> {
    ring: &'r R,
    /// The original indices of the rows, pivot rows first.
    order: Vec<usize>,
    /// The multipliers of each row, in the same order.
    lower: Vec<Vec<R::Element>>,
    /// For each pivot row, its entries to the right of the pivot.
    upper: Vec<Vec<R::Element>>,
    pivot_inverses: Vec<R::Element>,
    swaps: usize,
}

impl<'r, R: Ring> Elimination<'r, R> {
    fn new(ring: &'r R, rows: usize) -> Self {
        let (order, lower) = ((0..rows).collect(), vec![Vec::new(); rows]);
        Elimination { ring, order, lower, upper: Vec::new(), pivot_inverses: Vec::new(), swaps: 0 }
    }

    fn of_square(ring: &'r R, columns: &[Vec<R::Element>]) -> Result<Self> {
        let mut elimination = Self::new(ring, columns.len());
        for column in columns {
            if elimination.push(column)?.is_some() {
                return Err(SINGULAR);
            }
        }
        Ok(elimination)
    }

    fn eliminate(&self, column: &[R::Element]) -> Result<Vec<R::Element>> {
        if column.len() != self.order.len() {
            return Err(Failure::DoesNotExist("a matrix of this shape"));
        }
        if column.len() > LONG_COLUMN {
            crate::interrupt::check()?;
        }
        let mut reduced: Vec<R::Element> = Vec::with_capacity(column.len());
        for (&row, multipliers) in self.order.iter().zip(&self.lower) {
            reduced.push(less_dot(self.ring, &column[row], multipliers.iter().zip(&reduced)));
        }
        Ok(reduced)
    }

    fn back_substitute(&self, mut values: Vec<R::Element>) -> Vec<R::Element> {
        values.truncate(self.upper.len());
        for row in (0..values.len()).rev() {
            let rest =
                less_dot(self.ring, &values[row], self.upper[row].iter().zip(&values[row + 1..]));
            values[row] = self.ring.mul(&rest, &self.pivot_inverses[row]);
        }
        values
    }

    /// The coordinates that a column has if the earlier ones span it, unless they certainly do not.
    fn coordinates_unless_refuted(&self, column: &[R::Element]) -> Result<Option<Vec<R::Element>>> {
        let reduced = self.eliminate(column)?;
        let rest = Truth::all(reduced[self.upper.len()..].iter().map(|c| self.ring.is_zero(c)));
        Ok((rest != Truth::No).then(|| self.back_substitute(reduced)))
    }

    /// Adds a column, or returns its coordinates if the earlier columns span it.
    fn push(&mut self, column: &[R::Element]) -> Result<Option<Vec<R::Element>>> {
        let (ring, rank) = (self.ring, self.upper.len());
        let mut reduced = self.eliminate(column)?;
        if Truth::all(reduced[rank..].iter().map(|c| ring.is_zero(c))) == Truth::Yes {
            return Ok(Some(self.back_substitute(reduced)));
        }
        let pivot = rank + choose_pivot(ring, &reduced[rank..])?;
        reduced.swap(rank, pivot);
        self.order.swap(rank, pivot);
        self.lower.swap(rank, pivot);
        self.swaps += usize::from(pivot != rank);
        let inverse = ring.inverse(&reduced[rank])?;
        for (multipliers, entry) in self.lower.iter_mut().zip(&reduced).skip(rank + 1) {
            multipliers.push(ring.mul(entry, &inverse));
        }
        self.upper.iter_mut().zip(reduced).for_each(|(row, entry)| row.push(entry));
        self.upper.push(Vec::new());
        self.pivot_inverses.push(inverse);
        Ok(None)
    }
}

fn choose_pivot<R: Ring>(ring: &R, entries: &[R::Element]) -> Result<usize> {
    let costs: Vec<_> = entries.iter().map(|entry| ring.pivot_cost(entry)).collect();
    let usable = costs.iter().enumerate().filter_map(|(row, cost)| Some((cost.ok()?, row)));
    usable.min().map(|(_, row)| row).ok_or_else(|| {
        let mut curable = [Failure::DiskTooLarge, Failure::Precision].into_iter();
        let failure = curable.find(|&failure| costs.contains(&Err(failure)));
        failure.unwrap_or(Failure::DoesNotExist("a unit pivot"))
    })
}

/// The solution x of Σ xᵢ·columnᵢ = `target`, for an invertible square matrix.
///
/// ```
/// use selchab_series::{Failure, Padic, Padics, Ring, linear};
/// let q3 = Padics::new(&3.into(), 5);
/// let solution = linear::solve(&q3, &[vec![q3.small(3)]], &[q3.small(6)]).unwrap();
/// assert_eq!(q3.format(&solution[0]), "2 + O(3^5)");
/// let unknown = linear::solve(&q3, &[vec![Padic::big_oh(5)]], &[q3.one()]);
/// assert_eq!(unknown, Err(Failure::Precision));
/// ```
pub fn solve<R: Ring>(
    ring: &R,
    columns: &[Vec<R::Element>],
    target: &[R::Element],
) -> Result<Vec<R::Element>> {
    let elimination = Elimination::of_square(ring, columns)?;
    Ok(elimination.back_substitute(elimination.eliminate(target)?))
}

/// The columns of the inverse of a square matrix.
pub fn invert<R: Ring>(ring: &R, columns: &[Vec<R::Element>]) -> Result<Vec<Vec<R::Element>>> {
    let elimination = Elimination::of_square(ring, columns)?;
    let inverse_column = |index| {
        let mut unit = vec![ring.zero(); columns.len()];
        unit[index] = ring.one();
        Ok(elimination.back_substitute(elimination.eliminate(&unit)?))
    };
    (0..columns.len()).map(inverse_column).collect()
}

/// The determinant of a square matrix. It fails when a pivot is neither a unit nor exactly zero.
pub fn determinant<R: Ring>(ring: &R, columns: &[Vec<R::Element>]) -> Result<R::Element> {
    let elimination = match Elimination::of_square(ring, columns) {
        Err(SINGULAR) => return Ok(ring.zero()),
        other => other?,
    };
    let sign = ring.small(if elimination.swaps % 2 == 0 { 1 } else { -1 });
    ring.inverse(&elimination.pivot_inverses.iter().fold(sign, |all, x| ring.mul(&all, x)))
}

/// The shortest relation Σ cᵢ·columnᵢ = 0, as c₀, …, c_k with c_k = 1. It exists whenever there
/// are more columns than rows.
pub fn first_dependency<R: Ring>(ring: &R, columns: &[Vec<R::Element>]) -> Result<Vec<R::Element>> {
    relation(ring, columns, false)
}

/// [`first_dependency`] for columns that the caller knows to be dependent. Balls cannot confirm a
/// relation between as many columns as rows, but they determine it once the others are independent.
pub fn known_dependency<R: Ring>(ring: &R, columns: &[Vec<R::Element>]) -> Result<Vec<R::Element>> {
    relation(ring, columns, true)
}

fn relation<R: Ring>(
    ring: &R,
    columns: &[Vec<R::Element>],
    is_known: bool,
) -> Result<Vec<R::Element>> {
    let mut elimination = Elimination::new(ring, columns.first().map_or(0, Vec::len));
    for (index, column) in columns.iter().enumerate() {
        let coordinates = match is_known && index + 1 == columns.len() {
            true => elimination.coordinates_unless_refuted(column)?,
            false => elimination.push(column)?,
        };
        if let Some(coordinates) = coordinates {
            return Ok(coordinates.iter().map(|c| ring.neg(c)).chain([ring.one()]).collect());
        }
    }
    Err(Failure::DoesNotExist("a relation between independent columns"))
}
