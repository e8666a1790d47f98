//! The maximal order of a field, on a reduced basis w₀, w₁, … that PARI supplies.
//!
//! The monic T has the root t = sθ. The *numerator* of an algebraic integer w is the polynomial g
//! over Z with w = g(t)/T′(t). The *conjugates* of w are the real ones, and then the real and the
//! imaginary part of each complex pair.

use super::conjugates::{UNIT, combine, exact_sum, inverse, local_norms, product};
use crate::deadline::Deadline;
use crate::number_fields::SquareClassBasis;
use crate::number_fields::cost::logarithm;
use crate::number_fields::modular::dot;
use crate::number_fields::relations::certify::Presentation;
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::header::Header;
use crate::number_fields::relations::products::{Factored, Multiplication};
use crate::parallel;
use crate::pari::{Argument, Pari, Script, Value, wrong_answer};
use crate::word_prime::WordPrime;
use crate::{Error, IntegerPolynomial, Result};
use approx::abs_diff_eq;
use multiversion::multiversion;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use series::{Integers, Polynomials, Rationals};

/// The largest degree, which keeps every sum of n products within its integer type.
const GREATEST_DEGREE: usize = 128;
/// The conjugates are meant to be right to one [`UNIT`], and the proof needs them right to this much.
const ACCURACY: f64 = 1.0 / (1u64 << 48) as f64;
/// The conjugates of the basis are less than this.
const LARGEST_CONJUGATE: f64 = (1u64 << 36) as f64;
/// If they are less than this, the multiplication table can be found by rounding.
const ROUNDED_CONJUGATE: f64 = (1 << 22) as f64;
/// The table, and the matrix of an element, are kept in signed digits of so many bits.
const TABLE_BITS: usize = 31;
/// That matrix has at most so many digits, which keeps its products within 127 bits.
const MATRIX_DIGITS: usize = 3;
/// Beyond this degree a skew order is of no use, and its exact table is slow.
const GREATEST_SKEW_DEGREE: usize = 10;
/// The numerators are kept in digits of so many bits.
const NUMERATOR_BITS: usize = 16;

/// The maximal order.
pub(crate) struct Order {
    field: IntegerPolynomial,
    /// The polynomial T.
    pub monic: IntegerPolynomial,
    scale: BigInt,
    /// The coordinates of t, in low degree.
    root: Vec<BigInt>,
    /// The number r₁.
    pub real_places: usize,
    /// The natural logarithm of the absolute discriminant.
    pub log_discriminant: f64,
    discriminant: BigInt,
    numerators: Vec<Vec<BigInt>>,
    /// For each digit from the highest down, and each basis element, the digits of its numerator.
    digits: Vec<Vec<i32>>,
    /// The conjugates of each basis element.
    conjugates: Vec<Vec<i128>>,
    /// For each digit from the lowest up, and each basis element, the matrix of multiplication by it.
    table: Vec<Vec<Vec<i32>>>,
    one: Vec<i32>,
    /// Whether rounding could not find the table.
    is_skew: bool,
    /// The largest coordinate with which the table and the conjugates can be summed without overflow.
    pub largest_coordinate: u32,
}

impl Order {
    /// The order of an irreducible polynomial of degree at least 2, on the basis with the numerators
    /// `wanted`, or on a reduced one if there are none.
    pub fn new(
        pari: &mut Pari,
        field: &IntegerPolynomial,
        wanted: &[Vec<BigInt>],
        deadline: Deadline,
    ) -> Result<Self> {
        let n = field.degree();
        if n > GREATEST_DEGREE {
            let reason = format!("relations need a field of degree at most {GREATEST_DEGREE}");
            return Err(Error::Undecided(reason));
        }
        let arguments: [&dyn Argument; 4] =
            [field, &pari.known_primes(), &wanted, &(n <= GREATEST_SKEW_DEGREE)];
        let reply = pari.call(Script(""), "reduced_order", &arguments, deadline)?;
        if reply == Value::List(Vec::new()) {
            return Err(Error::Input(
                "the basis in the file is not one of the maximal order".into(),
            ));
        }
        let [monic, scale, discriminant, real_places, numerators, conjugates, root] =
            reply.array()?;
        let matrix = |value: Value| {
            let rows = value.list_of(|row| row.list_of(Value::integer))?;
            let is_square = rows.len() == n && rows.iter().all(|row| row.len() == n);
            is_square.then_some(rows).ok_or_else(|| wrong_answer("a basis has the wrong shape"))
        };
        let (numerators, conjugates) = (matrix(numerators)?, matrix(conjugates)?);
        let small =
            |x: &BigInt| x.to_i128().filter(|&x| (x as f64 * UNIT).abs() < LARGEST_CONJUGATE);
        let conjugates = conjugates.iter().map(|row| row.iter().map(small).collect());
        let discriminant = discriminant.integer()?;
        let mut order = Order {
            field: field.clone(),
            monic: monic.integer_polynomial()?,
            scale: scale.integer()?,
            root: root.list_of(Value::integer)?,
            real_places: real_places.size()?,
            log_discriminant: logarithm(&discriminant),
            discriminant,
            digits: digits(&numerators),
            numerators,
            conjugates: conjugates.collect::<Option<_>>().ok_or_else(too_skew)?,
            table: Vec::new(),
            one: Vec::new(),
            is_skew: false,
            largest_coordinate: 0,
        };
        let is_monic = order.monic.degree() == n && order.monic.leading().is_some_and(One::is_one);
        if !is_monic || order.real_places > n || (n - order.real_places) % 2 == 1 {
            return Err(wrong_answer("an order does not fit its field"));
        }
        let largest_conjugate =
            order.floating_conjugates().concat().into_iter().map(f64::abs).fold(1.0, f64::max);
        if largest_conjugate >= ROUNDED_CONJUGATE || order.round_table().is_none() {
            order.fetch_table(pari, deadline)?;
        }
        let largest = |digit: &Vec<Vec<i32>>| {
            digit.iter().flatten().map(|&x| f64::from(x).abs()).fold(1.0, f64::max)
        };
        let sizes: Vec<f64> = order.table.iter().map(largest).collect();
        let entry =
            sizes.iter().rev().fold(0.0, |sum, size| sum * (TABLE_BITS as f64).exp2() + size);
        let room = [
            0.99 * i64::MAX as f64 / sizes.into_iter().fold(1.0, f64::max),
            ((TABLE_BITS * MATRIX_DIGITS - 3) as f64).exp2() / entry,
            124_f64.exp2() * UNIT / largest_conjugate,
        ];
        order.largest_coordinate =
            room.into_iter().map(|x| x / n as f64).fold(i32::MAX.into(), f64::min) as u32;
        Ok(order)
    }

    /// Has gp multiply the numerators, which is slower than rounding.
    fn fetch_table(&mut self, pari: &mut Pari, deadline: Deadline) -> Result<()> {
        let n = self.degree();
        if n > GREATEST_SKEW_DEGREE {
            return Err(too_skew());
        }
        let reply =
            pari.call(Script(""), "order_table", &[&self.monic, &self.numerators], deadline)?;
        let [one, matrices] = reply.array()?;
        let (one, matrices) =
            (one.list_of(Value::integer)?, matrices.list_of(|m| m.list_of(Value::integer))?);
        if one.len() != n
            || matrices.len() != n
            || matrices.iter().any(|matrix| matrix.len() != n * n)
        {
            return Err(wrong_answer("a multiplication table has the wrong shape"));
        }
        let short = |x: &BigInt| x.to_i128().filter(|_| x.bits() < 100);
        let entries =
            matrices.iter().flatten().map(short).collect::<Option<_>>().ok_or_else(too_skew)?;
        let by_element = |digit: Vec<i32>| digit.chunks(n * n).map(<[_]>::to_vec).collect();
        self.table = signed_digits(entries).into_iter().map(by_element).collect();
        self.one =
            one.iter().map(ToPrimitive::to_i32).collect::<Option<_>>().ok_or_else(too_skew)?;
        self.is_skew = true;
        Ok(())
    }

    /// Finds the multiplication table by rounding, if it fits in one digit. That is exact, because an
    /// algebraic integer whose conjugates are all less than 1 is 0.
    fn round_table(&mut self) -> Option<()> {
        let (n, r1, basis) = (self.degree(), self.real_places, self.floating_conjugates());
        let inverse = inverse(&basis);
        // Rounding moves each side of the comparison by less than 2⁻⁶.
        let coordinates = |values: &[f64]| {
            let rounded = combine(values, &inverse).into_iter().map(f64::round);
            let rounded: Vec<i32> = rounded
                .map(|x| (x.abs() < f64::from(i32::MAX)).then_some(x as i32))
                .collect::<Option<_>>()?;
            let is_close = abs_diff_eq!(self.conjugates_of(&rounded)[..], *values, epsilon = 0.25);
            is_close.then_some(rounded)
        };
        let product = |a: &[f64], b: &[f64]| coordinates(&product(a, b, r1));
        let row =
            |i: usize| (0..=i).map(|j| product(&basis[i], &basis[j])).collect::<Option<Vec<_>>>();
        let products = (0..n).map(row).collect::<Option<Vec<_>>>()?;
        let one: Vec<f64> = (0..n).map(|k| f64::from(k < r1 || (k - r1) % 2 == 0)).collect();
        self.one = coordinates(&one)?;
        let entry = |i: usize, j: usize, k: usize| products[i.max(j)][i.min(j)][k];
        self.table =
            vec![(0..n).map(|i| (0..n * n).map(|x| entry(i, x % n, x / n)).collect()).collect()];
        Some(())
    }

    /// Whether the basis is so uneven that the lattices near the order are of no use.
    pub fn is_skew(&self) -> bool {
        self.is_skew
    }

    /// The polynomial of θ.
    pub fn polynomial(&self) -> &IntegerPolynomial {
        &self.field
    }

    /// s, and the coordinates of t if they are short.
    pub(super) fn scaled_root(&self) -> Option<(&BigInt, Vec<i32>)> {
        let root: Vec<_> = self.root.iter().map(ToPrimitive::to_i32).collect::<Option<_>>()?;
        (root.len() == self.degree()).then_some((&self.scale, root))
    }

    /// The degree n.
    pub fn degree(&self) -> usize {
        self.numerators.len()
    }

    /// The field and this basis.
    pub fn header(&self) -> Header {
        Header::General { polynomial: self.field.clone(), basis: self.numerators.clone() }
    }

    /// The field in terms of t.
    pub fn presentation(&self) -> Presentation {
        let slope = BigRational::new(1.into(), self.scale.clone());
        let root = Polynomials(Rationals).from(vec![BigInt::ZERO.into(), slope]);
        Presentation { polynomial: self.monic.clone(), root, ramified: self.discriminant.clone() }
    }

    /// The conjugates of each basis element.
    pub(super) fn floating_conjugates(&self) -> Vec<Vec<f64>> {
        self.conjugates.iter().map(|row| row.iter().map(|&x| x as f64 * UNIT).collect()).collect()
    }

    /// The conjugates of an element, summed without rounding.
    pub(super) fn conjugates_of(&self, coordinates: &[i32]) -> Vec<f64> {
        exact_sum(coordinates, &self.conjugates)
    }

    /// The absolute norm, to about 48 bits. Only the search uses it.
    pub(super) fn approximate_norm(&self, coordinates: &[i32]) -> f64 {
        local_norms(self.conjugates_of(coordinates), self.real_places, 0.0).product()
    }

    /// An upper bound for the base 2 logarithm of the absolute norm, but for rounding below 2⁻³⁰.
    pub(super) fn norm_bits_at_most(&self, coordinates: &[i32]) -> f64 {
        let error = ACCURACY * coordinates.iter().map(|&c| f64::from(c).abs()).sum::<f64>();
        local_norms(self.conjugates_of(coordinates), self.real_places, error).map(f64::log2).sum()
    }

    /// The matrix of multiplication by an element, row by row, from each digit of the table.
    fn matrices(&self, coordinates: &[i32]) -> impl DoubleEndedIterator<Item = Vec<i64>> {
        self.table.iter().map(move |digit| {
            let mut sums = vec![0; self.degree().pow(2)];
            for (&c, matrix) in coordinates.iter().zip(digit).filter(|&(&c, _)| c != 0) {
                add_multiple(&mut sums, c, matrix);
            }
            sums
        })
    }

    /// That matrix modulo m.
    pub(super) fn matrix_modulo(&self, coordinates: &[i32], modulus: u32) -> Vec<i32> {
        let (modulus, mut matrices) = (i64::from(modulus), self.matrices(coordinates).rev());
        let mut sums = matrices.next().unwrap_or_default();
        for lower in matrices {
            sums.iter_mut()
                .zip(lower)
                .for_each(|(sum, x)| *sum = ((*sum % modulus) << TABLE_BITS) + x % modulus);
        }
        sums.into_iter().map(|x| x.rem_euclid(modulus) as i32).collect()
    }

    /// The numerator of an element mod p.
    pub(super) fn numerator_modulo(&self, coordinates: &[i32], p: WordPrime) -> Vec<u64> {
        let mut sums = vec![0; self.degree()];
        for digits in &self.digits {
            sums.iter_mut().for_each(|sum| *sum <<= NUMERATOR_BITS);
            let rows = coordinates.iter().zip(digits.chunks_exact(self.degree()));
            rows.for_each(|(&c, row)| add_multiple(&mut sums, c, row));
            sums.iter_mut().for_each(|sum| *sum = sum.rem_euclid(p.get() as i64));
        }
        sums.truncate(sums.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        sums.into_iter().map(|sum| sum as u64).collect()
    }

    /// The residues of the basis at the prime ideal where t is `root`, if that is a simple root of
    /// `monic`, which is T mod p. Such a root lifts to Z_p, whatever the index of Z\[t\].
    pub(super) fn residues(&self, p: WordPrime, monic: &[u64], root: u64) -> Option<Vec<i32>> {
        let derivative: Vec<u64> = (0..).zip(monic).skip(1).map(|(k, &c)| p.mul(k, c)).collect();
        let slope = Some(p.evaluate(&derivative, root)).filter(|&slope| slope != 0)?;
        let powers = std::iter::successors(Some(p.inverse(slope)), |&x| Some(p.mul(x, root)));
        let powers: Vec<i32> = powers.take(self.degree()).map(|x| x as i32).collect();
        let mut residues = vec![0; self.degree()];
        for digits in &self.digits {
            for (residue, row) in residues.iter_mut().zip(digits.chunks_exact(self.degree())) {
                let sum = ((*residue as u64) << NUMERATOR_BITS)
                    + dot(row, &powers, p.get() as u32) as u64;
                *residue = (sum % p.get()) as i32;
            }
        }
        Some(residues)
    }

    /// The same products as polynomials in θ. Each factor becomes its numerator, and T′(t) joins the
    /// products that have an odd number of them.
    pub fn square_classes(&self, products: Factored, assumes_grh: bool) -> SquareClassBasis {
        let (ring, Factored { factors, mut generators }) = (Polynomials(Integers), products);
        let numerator = |coordinates: &Vec<BigInt>| {
            let terms =
                |j: usize| coordinates.iter().zip(&self.numerators).map(move |(c, g)| c * &g[j]);
            ring.from((0..self.degree()).map(|j| terms(j).sum()).collect())
        };
        let mut factors: Vec<_> = parallel::map(factors.iter(), numerator).collect();
        let mut odd = generators.iter_mut().filter(|generator| generator.len() % 2 == 1).peekable();
        if odd.peek().is_some() {
            odd.for_each(|generator| generator.push(factors.len()));
            factors.push(ring.derivative(&self.monic));
        }
        let powers: Vec<_> = (0..self.degree() as u32).map(|j| self.scale.pow(j)).collect();
        let in_theta = |g: &IntegerPolynomial| {
            ring.from(g.coefficients().iter().zip(&powers).map(|(c, s)| c * s).collect())
                .to_rational()
        };
        SquareClassBasis {
            factors: factors.iter().map(in_theta).collect(),
            generators,
            assumes_grh,
            relations: None,
            short: None,
        }
    }
}

impl Multiplication for Order {
    const DIGIT_BITS: u32 = 24;
    /// The digits of the matrix, the lowest first.
    type Multiplier = Vec<Vec<i32>>;

    fn one(&self) -> Vec<i32> {
        self.one.clone()
    }

    /// A relation from a line is s·(a − bθ).
    fn forced_bits(&self) -> usize {
        self.scale.bits() as usize
    }

    fn multiplier(&self, element: &Element) -> Self::Multiplier {
        let mut sums = vec![0; self.degree().pow(2)];
        for matrix in self.matrices(&element.coefficients()).rev() {
            sums.iter_mut()
                .zip(matrix)
                .for_each(|(sum, x)| *sum = (*sum << TABLE_BITS) + i128::from(x));
        }
        signed_digits(sums)
    }

    fn add_product(&self, multiplier: &Self::Multiplier, digits: &[i32], sums: &mut [i128]) {
        for (place, matrix) in multiplier.iter().enumerate() {
            add_image(sums, matrix, digits, TABLE_BITS * place);
        }
    }
}

/// The digits of [`TABLE_BITS`] bits of all the numbers, the lowest first.
fn signed_digits(mut rest: Vec<i128>) -> Vec<Vec<i32>> {
    let mut digits = Vec::new();
    while rest.iter().any(|&x| x != 0) {
        let lowest = |x: &mut i128| {
            let digit = (*x as i32) << (32 - TABLE_BITS) >> (32 - TABLE_BITS);
            *x = (*x - i128::from(digit)) >> TABLE_BITS;
            digit
        };
        digits.push(rest.iter_mut().map(lowest).collect());
    }
    digits
}

pub(super) fn too_skew() -> Error {
    Error::Undecided("the maximal order has no basis that is small enough for relations".into())
}

fn digits(numerators: &[Vec<BigInt>]) -> Vec<Vec<i32>> {
    let entries: Vec<_> = numerators.iter().flatten().map(BigInt::to_u32_digits).collect();
    let digit = |(sign, words): &(Sign, Vec<u32>), place: usize| {
        let size =
            words.get(place / 2).map_or(0, |word| word >> (place % 2 * NUMERATOR_BITS) & 0xffff)
                as i32;
        if *sign == Sign::Minus { -size } else { size }
    };
    let bits = numerators.iter().flatten().map(BigInt::bits).max().unwrap_or(0) as usize;
    let places = (0..bits.div_ceil(NUMERATOR_BITS)).rev();
    places.map(|place| entries.iter().map(|entry| digit(entry, place)).collect()).collect()
}

#[multiversion(targets = "simd")]
fn add_multiple(sums: &mut [i64], factor: i32, row: &[i32]) {
    sums.iter_mut().zip(row).for_each(|(sum, &x)| *sum += i64::from(factor) * i64::from(x));
}

#[multiversion(targets = "simd")]
fn add_image(sums: &mut [i128], matrix: &[i32], vector: &[i32], shift: usize) {
    for (sum, row) in sums.iter_mut().zip(matrix.chunks_exact(vector.len())) {
        let image: i64 = row.iter().zip(vector).map(|(&x, &y)| i64::from(x) * i64::from(y)).sum();
        *sum += i128::from(image) << shift;
    }
}
