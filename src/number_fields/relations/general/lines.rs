//! Relations a − bθ, from a sieve along lines, as in the number field sieve.
//!
//! In low degree few vectors of a lattice are nearly as short as the shortest. If the polynomial f is
//! small for its discriminant, the values F(a, b) of its form are then the smaller norms.

use super::field::{GeneralField, PrimeIdeal};
use super::order::Order;
use crate::Result;
use crate::deadline::Deadline;
use crate::number_fields::modular::dot;
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::field::Ideal;
use crate::number_fields::relations::primes::{PRIME_LIMIT, factor_below};
use crate::number_fields::relations::products::Multiplication;
use crate::number_fields::relations::proof::{Problem, Relation};
use crate::word_prime::WordPrime;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The lines that a field is expected to need come in about so many tasks.
const TASKS: f64 = 128.0;
/// A relation may have one prime of so many more bits than those of the sieve.
const LARGE_PRIME_BITS: f64 = 4.0;
/// Powers of primes are not sieved, and may account for so many bits.
const UNSIEVED_BITS: f64 = 6.0;
/// An ideal of the sieve costs about as much as so many pairs (a, b).
const PAIRS_PER_IDEAL: f64 = 1000.0;
/// No line is longer than twice this.
const LONGEST: f64 = 1e6;

/// What a plan asks for.
struct Margin {
    /// So many times its lines have coordinates that fit.
    reserve: f64,
    /// It promises so many relations without a large prime for each ideal.
    share: f64,
}

/// The first that some plan meets is taken.
const MARGINS: [Margin; 4] = [
    Margin { reserve: 8.0, share: 1.0 },
    Margin { reserve: 1.0, share: 1.0 },
    Margin { reserve: 1.0, share: 0.5 },
    Margin { reserve: 1.0, share: 0.2 },
];

/// The sizes of the sieve for one polynomial. They affect only the speed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineSizes {
    /// The greatest prime that is sieved, at most.
    pub bound: u32,
    /// The bits of a typical F(a, b).
    pub norm_bits: f64,
    /// About how many tasks the field needs.
    pub tasks: f64,
    /// The greatest |a|.
    width: i64,
    /// The number of b in a task.
    height: i64,
}

impl LineSizes {
    /// The cheapest sizes that promise enough relations, if there are any.
    pub fn new(order: &Order) -> Option<Self> {
        let (f, (scale, root)) = (order.polynomial(), order.scaled_root()?);
        let largest = |w: &[i32]| w.iter().map(|&c| f64::from(c).abs()).fold(0.0, f64::max);
        let steps = [largest(&order.one()) * scale.to_f64()?.abs(), largest(&root)];
        let sizes = f.coefficients().iter().map(|c| Some((c.to_i64()? as f64).abs().log2()));
        let (sizes, n): (Vec<f64>, _) = (sizes.collect::<Option<_>>()?, f.degree() as f64);
        // With a about 2^skew times as large as b, this is the largest term where |ab| = 1.
        let base = |skew: f64| {
            let terms =
                sizes.iter().zip(0..).map(|(size, i)| size + skew * (f64::from(i) - n / 2.0));
            terms.fold(f64::MIN, f64::max)
        };
        // The width, the number of lines and the bits of the norms, for the best skew whose coordinates fit.
        let region = |pair_bits: f64, reserve: f64| {
            let skewed = |skew: f64| {
                let width = ((pair_bits - 1.0 + skew) / 2.0).exp2().clamp(16.0, LONGEST);
                let lines = pair_bits.exp2() / (2.0 * width);
                let fits = steps[0] * width + steps[1] * lines * reserve
                    <= order.largest_coordinate.into();
                fits.then(|| [width, lines, base(skew) + n * (pair_bits - 2.0) / 2.0])
            };
            (-16..=24).map(f64::from).filter_map(skewed).min_by(|a, b| a[2].total_cmp(&b[2]))
        };
        let plan = |bound_bits: f64, &Margin { reserve, share }: &Margin| {
            let ideals = bound_bits.exp2() / (bound_bits * std::f64::consts::LN_2);
            let suffices = |&[width, lines, norm_bits]: &[f64; 3]| {
                let u = (norm_bits / bound_bits).max(1.0);
                2.0 * width * lines * u.powf(-u) > share * ideals
            };
            let [width, lines, norm_bits] =
                (28..=64).filter_map(|k| region(f64::from(k) / 2.0, reserve)).find(suffices)?;
            let height = (lines / TASKS).ceil();
            let cost = 2.0 * width * lines + (PAIRS_PER_IDEAL + lines) * ideals;
            let bound = bound_bits.exp2() as u32;
            let (tasks, width, height) = ((lines / height).ceil(), width as i64, height as i64);
            Some((cost, LineSizes { bound, norm_bits, tasks, width, height }))
        };
        // The generators of the class group should lie within the sieve.
        let least = (2.0 * order.log_discriminant.log2()).ceil().clamp(12.0, 19.0) as i32;
        MARGINS.iter().find_map(|margin| {
            let plans = (least..=19).filter_map(|bits| plan(bits.into(), margin));
            plans.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, sizes)| sizes)
        })
    }
}

/// The prime q divides F(a, b) where a ≡ b·`root`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Progression {
    q: u32,
    root: u32,
    /// Its size, in halves of a bit.
    size: u8,
}

/// The tables for one field. With t = sθ, a pair stands for the algebraic integer s·a − b·t.
pub(super) struct Lines<'a> {
    problem: &'a Problem<GeneralField>,
    sizes: LineSizes,
    form: Vec<i128>,
    /// The coordinates of s and of t.
    basis: [Vec<i64>; 2],
    /// The primes of the leading coefficient c of f, which are not sieved, each with whether it divides
    /// the factor sⁿ/c of every norm.
    leading: Vec<(u32, bool)>,
    progressions: Vec<Progression>,
}

impl<'a> Lines<'a> {
    /// For a field that has its tables up to the bound, unless its numbers are too large.
    pub fn new(problem: &'a Problem<GeneralField>, sizes: LineSizes) -> Option<Self> {
        let order = &problem.field.order;
        let (f, (scale, root)) = (order.polynomial(), order.scaled_root()?);
        let unit = order.one();
        let scalar = unit.iter().map(|&c| c.checked_mul(scale.to_i32()?));
        let (scalar, c): (Vec<i32>, _) = (scalar.collect::<Option<_>>()?, f.leading()?);
        let mut primes =
            factor_below(c.magnitude().to_u64().filter(|c| c >> 62 == 0)?, PRIME_LIMIT - 1)?;
        primes.sort_unstable();
        primes.dedup();
        let factor = scale.pow(f.degree() as u32) / c;
        let mut progressions = Vec::new();
        for (ideal, valuation) in problem.field.tabulated() {
            let (q, p) = (ideal.prime(), WordPrime::vouched(ideal.prime()));
            if ideal.degree() == 1 && q <= sizes.bound && !primes.contains(&q) {
                let [s, t] = [&scalar, &root].map(|w| dot(&valuation.forms[0], w, q) as u64);
                let size = (2.0 * f64::from(q).log2()).round() as u8;
                progressions.push(Progression { q, root: p.mul(t, p.inverse(s)) as u32, size });
            }
        }
        progressions.sort_unstable();
        progressions.dedup();
        Some(Lines {
            problem,
            sizes,
            form: f.coefficients().iter().map(ToPrimitive::to_i128).collect::<Option<_>>()?,
            basis: [scalar, root].map(|w| w.into_iter().map(i64::from).collect()),
            leading: primes.into_iter().map(|q| (q, factor.is_multiple_of(&q.into()))).collect(),
            progressions,
        })
    }

    /// The relations of one task.
    pub fn relations(&self, task: u32, deadline: Deadline) -> Result<Vec<Relation<PrimeIdeal>>> {
        let (LineSizes { width, height, .. }, mut relations) = (self.sizes, Vec::new());
        let first = i64::from(task) * height + 1;
        // Where each progression begins on the line before.
        let start = |Progression { q, root, .. }: &Progression| {
            (width + (first - 1) % i64::from(*q) * i64::from(*root)) as u64 % u64::from(*q)
        };
        let mut starts: Vec<u32> = self.progressions.iter().map(|p| start(p) as u32).collect();
        let mut found = vec![0_u8; 2 * width as usize + 1];
        for b in first..first + height {
            deadline.check()?;
            found.fill(0);
            for (start, Progression { q, root, size }) in starts.iter_mut().zip(&self.progressions)
            {
                *start += root;
                *start -= if *start >= *q { *q } else { 0 };
                let hits = found.iter_mut().skip(*start as usize).step_by(*q as usize);
                hits.for_each(|total| *total = total.saturating_add(*size));
            }
            let mut candidates = self.candidates(b, &mut found);
            for (&start, &Progression { q, .. }) in starts.iter().zip(&self.progressions) {
                for place in
                    (start as usize..found.len()).step_by(q as usize).filter(|&k| found[k] != 0)
                {
                    let index = candidates.partition_point(|(a, _)| *a < place as i64 - width);
                    candidates[index].1.push(q);
                }
            }
            relations.extend(
                candidates.into_iter().filter_map(|(a, primes)| self.relation(a, b, primes)),
            );
        }
        Ok(relations)
    }

    /// The a at which the sieve has `found` most of F(a, b), each with room for its primes. Only their
    /// entries stay nonzero.
    fn candidates(&self, b: i64, found: &mut [u8]) -> Vec<(i64, Vec<u32>)> {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * b as f64));
        let terms: Vec<f64> =
            self.form.iter().rev().zip(powers).map(|(&c, power)| c as f64 * power).collect();
        let allowance = f64::from(self.sizes.bound).log2() + LARGE_PRIME_BITS + UNSIEVED_BITS;
        let limits: [f64; 256] = std::array::from_fn(|size| (size as f64 / 2.0 + allowance).exp2());
        let mut candidates = Vec::new();
        for (a, total) in (-self.sizes.width..).zip(found) {
            let value = terms.iter().fold(0.0, |sum, term| sum * a as f64 + term);
            *total = u8::from(value.abs() < limits[usize::from(*total)] && a.gcd(&b) == 1);
            candidates.extend((*total == 1).then(|| (a, Vec::new())));
        }
        candidates
    }

    /// The relation of a pair, given the primes of the sieve that divide F(a, b).
    fn relation(&self, a: i64, b: i64, mut primes: Vec<u32>) -> Option<Relation<PrimeIdeal>> {
        let (mut value, mut power) = (0_i128, 1_i128);
        for (i, c) in self.form.iter().enumerate().rev() {
            value = value.checked_mul(a.into())?.checked_add(c.checked_mul(power)?)?;
            power = if i > 0 { power.checked_mul(b.into())? } else { power };
        }
        let mut rest = Some(value.unsigned_abs()).filter(|&rest| rest > 0)?;
        let divides = |&&(q, always): &&(u32, bool)| always || rest.is_multiple_of(q.into());
        primes.extend(self.leading.iter().filter(divides).map(|&(q, _)| q));
        for q in primes.iter().map(|&q| u128::from(q)) {
            while rest.is_multiple_of(q) {
                rest /= q;
            }
        }
        if rest > u128::from(self.sizes.bound) << LARGE_PRIME_BITS as u32 {
            return None;
        }
        primes.extend((rest > 1).then_some(rest as u32));
        primes.sort_unstable();
        let [s, t] = &self.basis;
        let coordinate =
            |(s, t): (&i64, &i64)| (s * a).checked_sub(t.checked_mul(b)?)?.try_into().ok();
        let coordinates: Vec<i32> = s.iter().zip(t).map(coordinate).collect::<Option<_>>()?;
        self.problem.relation(Element::new(&coordinates), primes)
    }
}
