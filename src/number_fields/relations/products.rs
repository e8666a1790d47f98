//! Products of relations, multiplied out into few factors, since the caller pays for each factor.

use super::element::Element;
use crate::Result;
use crate::deadline::Deadline;
use crate::parallel;
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// At most so many relations are multiplied into one factor, which keeps its coefficients short.
const RELATIONS_PER_FACTOR: usize = 256;
/// Their forced valuations add up to at most so many bits, which a completion can still tell from 0.
const MOST_FORCED_BITS: usize = 1024;
/// So many relations have their multipliers in memory at once.
const RELATIONS_AT_ONCE: usize = 1024;

/// Multiplication in the maximal order, of a long element by a short one.
pub(crate) trait Multiplication: Sync {
    /// The long element is cut into signed digits of so many bits.
    const DIGIT_BITS: u32;
    /// A short element, made ready to multiply by.
    type Multiplier: Send + Sync;

    /// The coordinates of 1.
    fn one(&self) -> Vec<i32>;

    /// The bits of a number by which most relations are divisible, at some primes above it.
    fn forced_bits(&self) -> usize {
        1
    }

    /// Makes an element ready.
    fn multiplier(&self, element: &Element) -> Self::Multiplier;

    /// Adds its product with the element whose coordinates are `digits` to `sums`.
    fn add_product(&self, multiplier: &Self::Multiplier, digits: &[i32], sums: &mut [i128]);
}

/// Products with shared factors.
pub(crate) struct Factored {
    /// The coordinates of each factor.
    pub factors: Vec<Vec<BigInt>>,
    /// The factors of each product.
    pub generators: Vec<Vec<usize>>,
}

/// The products of the `elements` with these indices.
///
/// A product takes about half of all elements. Within a group of products, the elements that occur in
/// just the same ones are multiplied once, and the products share the result.
pub(super) fn multiply_out<M: Multiplication>(
    order: &M,
    elements: &[Element],
    products: &[Vec<usize>],
    deadline: Deadline,
) -> Result<Factored> {
    let longest = products.iter().map(Vec::len).max().unwrap_or(0);
    let per_factor = (MOST_FORCED_BITS / order.forced_bits()).clamp(1, RELATIONS_PER_FACTOR);
    let group_size = (longest / per_factor).max(1).ilog2() as usize + 1;
    let (mut lists, mut generators) = (Vec::new(), Vec::new());
    for group in products.chunks(group_size) {
        let mut patterns = BTreeMap::<usize, u64>::new();
        for (bit, rows) in group.iter().enumerate() {
            rows.iter().for_each(|&row| *patterns.entry(row).or_default() ^= 1 << bit);
        }
        let mut alike = BTreeMap::<u64, Vec<usize>>::new();
        patterns.into_iter().for_each(|(row, pattern)| alike.entry(pattern).or_default().push(row));
        let mut indices = vec![Vec::new(); group.len()];
        for (pattern, rows) in alike {
            for chunk in rows.chunks(rows.len().div_ceil(rows.len().div_ceil(per_factor))) {
                let users =
                    indices.iter_mut().enumerate().filter(|(bit, _)| pattern >> bit & 1 == 1);
                users.for_each(|(_, indices)| indices.push(lists.len()));
                lists.push(chunk.to_vec());
            }
        }
        generators.append(&mut indices);
    }
    let mut used = lists.concat();
    used.sort_unstable();
    used.dedup();
    let mut factors = vec![Digits(vec![order.one()]); lists.len()];
    for block in used.chunks(RELATIONS_AT_ONCE) {
        let multipliers: Vec<_> =
            parallel::map(block.iter(), |&row| order.multiplier(&elements[row])).collect();
        parallel::map(factors.iter_mut().zip(&lists), |(factor, rows)| {
            let positions = rows.iter().filter_map(|row| block.binary_search(row).ok());
            positions.for_each(|position| factor.multiply(order, &multipliers[position]));
            deadline.check()
        })
        .collect::<Result<()>>()?;
    }
    let factors =
        parallel::map(factors.iter(), |factor| factor.coordinates(M::DIGIT_BITS)).collect();
    Ok(Factored { factors, generators })
}

/// A long element: the lowest digit of each coordinate, then the next one, and so on. Carries are
/// done once for each multiplier, so that multiplying is a pass over flat arrays.
#[derive(Clone)]
struct Digits(Vec<Vec<i32>>);

impl Digits {
    fn multiply<M: Multiplication>(&mut self, order: &M, multiplier: &M::Multiplier) {
        let (n, spare) = (self.0[0].len(), 32 - M::DIGIT_BITS);
        let (mut carries, mut place) = (vec![0; n], 0);
        while place < self.0.len() || carries.iter().any(|&carry| carry != 0) {
            match self.0.get(place) {
                Some(digits) => order.add_product(multiplier, digits, &mut carries),
                None => self.0.push(vec![0; n]),
            }
            for (digit, total) in self.0[place].iter_mut().zip(&mut carries) {
                *digit = (*total as i32) << spare >> spare;
                *total = (*total - i128::from(*digit)) >> M::DIGIT_BITS;
            }
            place += 1;
        }
    }

    fn coordinates(&self, digit_bits: u32) -> Vec<BigInt> {
        let coordinate =
            |e| self.0.iter().rev().fold(BigInt::ZERO, |x, row| (x << digit_bits) + row[e]);
        (0..self.0[0].len()).map(coordinate).collect()
    }
}
