//! The short vectors z of a Selmer element ξ for which ξ·z² can be the a of a divisor.
//!
//! If ξ is the class of a point P, then each effective divisor of degree up to 2g in the class of P
//! has a(θ) = ξ·z², up to a rational factor. These z fill a subspace of dimension g + 1, whose
//! shortest vector is much shorter than the a of the reduced divisor. In even degree,
//! ξ·z² must lose its term of degree 2g + 1 to be one of them.

use super::roots::{LARGEST_NORM, RootTest};
use crate::Result;
use crate::deadline::Deadline;
use crate::pari::{Value, wrong_answer};
use crate::short_vectors;
use num_traits::ToPrimitive;

/// gp scales the Gram matrix by this.
const GRAM_SCALE: f64 = (1u64 << 60) as f64;
/// A skew lattice has more short vectors than its volume predicts. The walk stops at this multiple.
const OVERRUN: u64 = 4;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;

/// A reduced basis z₀, z₁, … of the lattice of one Selmer element, of covolume 1.
pub(super) struct Lattice {
    shape: short_vectors::Lattice,
    /// The coefficients of ξ·zᵢ·zⱼ for j ≤ i, doubled where j < i.
    products: Vec<Vec<Vec<i32>>>,
    /// The square class of the leading coefficient in an a of even degree, and of odd degree.
    twists: Top,
}

impl Lattice {
    /// Reads an answer of `selmer_lattice`. It is `None` if the numbers outgrow machine words.
    pub fn read(value: Value, degree: usize) -> Result<Option<Self>> {
        let [gram, products, twists] = value.array()?;
        let entry = |v: Value| Ok(v.integer()?.to_f64().unwrap_or(f64::NAN) / GRAM_SCALE);
        let gram = gram.list_of(|row| row.list_of(entry))?;
        let products = products.list_of(|row| row.list_of(|c| c.list_of(Value::integer)))?;
        let fits = |i: usize| {
            let row = &products[i];
            gram[i].len() == degree && row.len() == i + 1 && row.iter().all(|c| c.len() == degree)
        };
        if gram.len() != degree || products.len() != degree || !(0..degree).all(fits) {
            return Err(wrong_answer("a lattice has the wrong dimension"));
        }
        let small = |i, j, c: &num_bigint::BigInt| {
            c.to_i32().filter(|c| i64::from(*c).abs() < LARGEST_NORM).map(|c| c << u8::from(j < i))
        };
        let row = |i: usize| -> Option<Vec<Vec<i32>>> {
            (0..=i).map(|j| products[i][j].iter().map(|c| small(i, j, c)).collect()).collect()
        };
        let products = (0..degree).map(row).collect::<Option<_>>();
        let [even, odd] = twists.array()?;
        let twists = even.integer()?.to_i64().zip(odd.integer()?.to_i64()).map(Top::from);
        let lattice = |(shape, (products, twists))| Lattice { shape, products, twists };
        Ok(short_vectors::Lattice::new(&gram).zip(products.zip(twists)).map(lattice))
    }

    /// Among about `count` shortest vectors z, those ξ·z² that pass the test, up to `most` of them.
    pub fn survivors(
        &self,
        count: u64,
        most: usize,
        test: &RootTest,
        deadline: Deadline,
    ) -> Result<Vec<Vec<i64>>> {
        let n = self.shape.rank();
        let steps = (2..=n).rev().step_by(2).map(|k| std::f64::consts::TAU / k as f64);
        let half_ball = steps.product::<f64>() / (2 - n % 2) as f64;
        let radius = (count as f64 / half_ball).powf(2.0 / n as f64);
        let pair = |c: &Vec<i32>| [c[n - 1].into(), c[n - 2].into()];
        let mut walk = Walk {
            lattice: self,
            test,
            deadline,
            most,
            steps_left: OVERRUN * count,
            tops: self.products.iter().map(|row| row.iter().map(pair).collect()).collect(),
            z: vec![0; n],
            pending: vec![Coordinate::default(); n * n],
            a: vec![0; n],
            survivors: Vec::new(),
        };
        walk.descend(n - 1, radius, [0; 2], true)?;
        Ok(walk.survivors)
    }
}

/// The two highest coefficients of a polynomial modulo f.
type Top = [i64; 2];

/// What the coordinates chosen so far imply for one that is still free.
#[derive(Clone, Copy, Default)]
struct Coordinate {
    /// The real value that adds no length.
    center: f64,
    /// The terms of ξ·z² that are linear in it.
    slope: Top,
}

/// The enumeration of Fincke and Pohst, from the last coordinate to the first.
struct Walk<'a> {
    lattice: &'a Lattice,
    test: &'a RootTest,
    deadline: Deadline,
    most: usize,
    steps_left: u64,
    tops: Vec<Vec<Top>>,
    z: Vec<i64>,
    /// Row i holds the coordinates up to i, given those above i.
    pending: Vec<Coordinate>,
    a: Vec<i64>,
    survivors: Vec<Vec<i64>>,
}

impl Walk<'_> {
    /// Runs through coordinate i. `room` is the squared length that is left, and `top` belongs to
    /// the coordinates above i. While those are all zero, the sign of z is still free.
    fn descend(&mut self, i: usize, room: f64, top: Top, is_origin: bool) -> Result<()> {
        let n = self.z.len();
        let Coordinate { center, slope } = self.pending[i * n + i];
        let (length, square) = (self.lattice.shape.lengths()[i], self.tops[i][i]);
        let reach = (room / length).sqrt();
        let first = if is_origin { i64::from(i == 0) } else { -floor(reach - center) };
        for t in first..floor(center + reach) + 1 {
            if self.steps_left == 0 {
                break;
            }
            self.steps_left -= 1;
            if self.steps_left.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                self.deadline.check()?;
            }
            self.z[i] = t;
            let value = |k: usize| {
                top[k]
                    .wrapping_add(slope[k].wrapping_add(square[k].wrapping_mul(t)).wrapping_mul(t))
            };
            if i == 0 {
                let leading = usize::from(value(0) == 0);
                let is_square =
                    || is_square(value(leading).saturating_mul(self.lattice.twists[leading]));
                if if n.is_multiple_of(2) { leading == 1 } else { is_square() } {
                    self.examine();
                }
                continue;
            }
            let (below, current) = self.pending[(i - 1) * n..].split_at_mut(n);
            let steps = self.lattice.shape.projections()[i].iter().zip(&self.tops[i]);
            for ((next, old), (projection, cross)) in below.iter_mut().zip(current).zip(steps) {
                next.center = old.center - projection * t as f64;
                next.slope = [0, 1].map(|k| old.slope[k].wrapping_add(cross[k].wrapping_mul(t)));
            }
            let room = room - length * (t as f64 - center).powi(2);
            self.descend(i - 1, room.max(0.0), [value(0), value(1)], is_origin && t == 0)?;
        }
        Ok(())
    }

    /// Tests the whole of ξ·z². An overflow can only cost a find, since each is checked exactly.
    fn examine(&mut self) {
        self.a.fill(0);
        let nonzero = || self.z.iter().zip(&self.lattice.products).filter(|(z, _)| **z != 0);
        for (&zi, row) in nonzero() {
            for (&zj, product) in self.z.iter().zip(row).filter(|(z, _)| **z != 0) {
                let scale = zi.wrapping_mul(zj) as i32;
                for (sum, &c) in self.a.iter_mut().zip(product) {
                    *sum += i64::from(c.wrapping_mul(scale));
                }
            }
        }
        let Some(degree) = self.a.iter().rposition(|&c| c != 0) else { return };
        let a = &self.a[..=degree];
        let leading = a[degree].saturating_mul(self.lattice.twists[degree % 2]);
        let norm: i64 = a.iter().map(|c| c.abs()).sum();
        if norm < LARGEST_NORM
            && (self.z.len().is_multiple_of(2) || is_square(leading))
            && self.test.passes(a)
        {
            self.survivors.push(a.to_vec());
            if self.survivors.len() == self.most {
                self.steps_left = 0;
            }
        }
    }
}

/// `f64::floor` is a library call on processors without a rounding instruction.
fn floor(x: f64) -> i64 {
    let truncated = x as i64;
    truncated
        .saturating_sub(i64::from(truncated as f64 > x))
        .min(i32::MAX.into())
        .max(i32::MIN.into())
}

fn is_square(n: i64) -> bool {
    n >= 0 && ((n as f64).sqrt() as i64).wrapping_pow(2) == n
}
