//! The points of y² = f with x of bounded height, by a sieve on machine words as in Stoll's `ratpoints`.
//!
//! Let F be f as a binary form of even degree. A point has x = a/b for coprime a and b > 0 with
//! F(a, b) a square. A pair is dropped only if F(a, b) is negative, is no square modulo some
//! number or has an odd valuation, and the pairs that remain are tested exactly. So the list is complete.

mod arcs;
mod residues;

use crate::curve::ModelPoint;
use crate::deadline::Deadline;
use crate::word_prime::{Modulus, WordPrime, is_nonresidue};
use crate::{IntegerPolynomial, Result};
use arcs::Arc;
use multiversion::multiversion;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
pub(crate) use residues::Residues;
use residues::{BLOCK, Block, Rows, TWO_POWER, dyadic_masks};

/// Numerators and their positions fit in a word. No search comes near this height.
const GREATEST_HEIGHT: u64 = 1 << 59;
/// The numerators in one block.
const BLOCK_BITS: u64 = 64 * BLOCK as u64;
/// The blocks between two looks at the clock.
const STRETCH: u64 = 1024;
/// Primes are taken until they are expected to leave this many false pairs for the exact test.
const FALSE_PAIRS: f64 = 0.05;
/// No prime is larger than this, and none that sieves whole blocks is larger than the second.
const PRIME_BOUNDS: [u64; 2] = [1 << 12, 1 << 9];

/// The signs of F are worth knowing from this height, and up to this degree.
const SIGNS: (u64, usize) = (10_000, 30);

/// The affine points with y ≥ 0 on y² = f, for a nonconstant f, whose x has numerator and
/// denominator at most `height` in size. They are distinct and ascend by x.
pub(crate) fn search_points(
    f: &IntegerPolynomial,
    height: u64,
    deadline: Deadline,
) -> Result<Vec<ModelPoint>> {
    let height = height.min(GREATEST_HEIGHT);
    if height == 0 {
        return Ok(Vec::new());
    }
    let (mut sieve, mut points) = (Sieve::new(f, height, deadline)?, Vec::new());
    let has_signs = height >= SIGNS.0 && f.degree() <= SIGNS.1;
    let arcs = if has_signs { Arc::cover(f) } else { vec![Arc::WHOLE_LINE] };
    for b in 1..=height {
        if b % STRETCH == 0 {
            deadline.check()?;
        }
        if !sieve.admits_denominator(b) {
            continue;
        }
        let mut next = 0;
        for arc in &arcs {
            let [first, last] = arc.positions(b, height).map(|position| position / BLOCK_BITS);
            next = next.max(first);
            while next <= last {
                let blocks = next..(last + 1).min(next + STRETCH);
                next = blocks.end;
                deadline.check()?;
                for a in sieve.numerators(b, blocks) {
                    deadline.check()?;
                    let x = BigRational::new_raw(a.into(), b.into());
                    points.extend(ModelPoint::above(f, Some(x)));
                }
            }
        }
    }
    points.sort();
    Ok(points)
}

/// The conditions on (a, b). Bit i of a row stands for a = i − `height`.
struct Sieve<'a> {
    f: &'a IntegerPolynomial,
    height: u64,
    /// By b modulo a power of 2, the word that repeats along the row.
    dyadic: [u64; TWO_POWER],
    /// The primes at which b is free: see [`leading_primes`].
    leading_primes: Vec<Modulus>,
    /// The small primes that cannot divide b, since the leading coefficient is no square.
    forbidden: Vec<Modulus>,
    /// The primes that sieve whole blocks, and those that test what is left.
    coarse: Vec<Rows>,
    fine: Vec<Residues>,
}

impl<'a> Sieve<'a> {
    fn new(f: &'a IntegerPolynomial, height: u64, deadline: Deadline) -> Result<Self> {
        let size = height as f64;
        let rows = if f.degree() % 2 == 1 { size.min(3.0 * size.sqrt()) } else { size };
        let (mut primes, mut forbidden, mut left) = (Vec::new(), Vec::new(), 2.0 * size * rows);
        for p in WordPrime::starting_at(3).take_while(|p| p.get() < PRIME_BOUNDS[0]) {
            if left < FALSE_PAIRS {
                break;
            }
            deadline.check()?;
            let residues = Residues::new(f, *p);
            left *= residues.density;
            forbidden.extend((!residues.at_infinity).then_some(*p));
            primes.extend((residues.density < 1.0).then_some(residues));
        }

        // Costs in rough processor cycles: of a prime for whole blocks, and of one pair that is left.
        let blocks = rows * (2.0 * size / BLOCK_BITS as f64).ceil();
        let cost = |r: &Residues| {
            let p = r.p.get() as f64;
            6.0 * blocks + rows.min(p) * (6.0 * p + 400.0)
        };
        let cost_of_pair = 80.0;
        primes.sort_by(|r, s| (r.density.ln() / cost(r)).total_cmp(&(s.density.ln() / cost(s))));
        let (mut coarse, mut fine, mut left) = (Vec::new(), Vec::new(), size * rows);
        for residues in primes {
            let gain = left * (1.0 - residues.density) * cost_of_pair;
            if residues.p.get() < PRIME_BOUNDS[1] && gain > cost(&residues) {
                left *= residues.density;
                coarse.push(Rows::new(residues, height));
            } else {
                fine.push(residues);
            }
        }
        let (dyadic, leading_primes) =
            (dyadic_masks(f, height), leading_primes(f, height, deadline)?);
        Ok(Sieve { f, height, dyadic, leading_primes, forbidden, coarse, fine })
    }

    /// Modulo a prime p that divides b, F is c·aⁿ in even degree, for the leading coefficient c. In
    /// odd degree it is b times that, so b has an even valuation unless p divides c.
    fn admits_denominator(&self, b: u64) -> bool {
        let mut rest = b;
        for p in &self.leading_primes {
            while p.residue(rest) == 0 {
                rest /= p.get();
            }
        }
        let is_square_modulo_rest = || {
            let leading = self.f.leading().map_or(0, |c| Modulus::new(rest).reduce(c));
            !is_nonresidue(leading, rest)
        };
        self.dyadic[b as usize % TWO_POWER] != 0
            && match self.f.degree() % 2 {
                0 => self.forbidden.iter().all(|p| p.residue(rest) != 0) && is_square_modulo_rest(),
                _ => (rest % 8 == 1 || rest.is_multiple_of(4)) && rest.isqrt().pow(2) == rest,
            }
    }

    /// The a in these blocks that are prime to b and meet all conditions.
    fn numerators(&mut self, b: u64, blocks: std::ops::Range<u64>) -> Vec<i64> {
        let mut cursors: Vec<_> =
            self.coarse.iter_mut().map(|rows| rows.cursor(b, blocks.start)).collect();
        let (mask, height, mut found) = (self.dyadic[b as usize % TWO_POWER], self.height, vec![]);
        let mut test = |bit: u64| {
            let a = bit as i64 - height as i64;
            // What passes a few more primes is mostly a multiple of a pair that was found before.
            let (first, others) = self.fine.split_at(self.fine.len().min(3));
            let is_left = bit <= 2 * height
                && first.iter().all(|residues| residues.admits(a, b))
                && a.unsigned_abs().gcd(&b) == 1
                && others.iter().all(|residues| residues.admits(a, b));
            found.extend(is_left.then_some(a));
        };
        sift(&mut cursors, mask, blocks, &mut test);
        found
    }
}

/// All primes up to the height that divide the leading coefficient, and in even degree 2.
fn leading_primes(f: &IntegerPolynomial, height: u64, deadline: Deadline) -> Result<Vec<Modulus>> {
    let mut rest = f.leading().map_or(BigInt::from(1), Signed::abs) << (1 - f.degree() % 2);
    let mut primes = Vec::new();
    for p in (2..=height).map(Modulus::new) {
        if let Some(last) = rest.to_u64().filter(|rest| rest / p.get() < p.get()) {
            primes.extend((2..=height).contains(&last).then(|| Modulus::new(last)));
            break;
        } else if p.get() % STRETCH == 0 {
            deadline.check()?;
        }
        primes.extend((p.reduce(&rest) == 0).then_some(p));
        while p.reduce(&rest) == 0 {
            rest /= p.get();
        }
    }
    Ok(primes)
}

/// Tells `test` the bits that are set in the mask and in all rows.
#[multiversion(targets("x86_64+avx2"))]
fn sift(
    cursors: &mut [residues::Cursor<'_>],
    mask: u64,
    blocks: std::ops::Range<u64>,
    test: &mut dyn FnMut(u64),
) {
    for block in blocks {
        let mut words: Block = [mask; BLOCK];
        for cursor in cursors.iter_mut() {
            // A copy cannot overlap the words, which lets them stay in registers.
            let row = *cursor.next_block();
            words.iter_mut().zip(&row).for_each(|(word, row)| *word &= row);
        }
        if words.iter().fold(0, |any, word| any | word) == 0 {
            continue;
        }
        for (index, mut word) in (0..).zip(words) {
            while word != 0 {
                test(block * BLOCK_BITS + 64 * index + u64::from(word.trailing_zeros()));
                word &= word - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests;
