//! The loops behind disk series, on coefficients of a fixed number of limbs.

use super::DiskSeries;
use crate::padic::arithmetic::Window;
use crate::padic::limbs::Limbs;
use multiversion::multiversion;

/// The most digits that a disk series can carry.
pub(super) const MOST_DIGITS: u32 = Limbs::<16>::BITS;

impl DiskSeries {
    /// The number of words that each stored coefficient takes.
    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.digits.div_ceil(64).max(1) as usize
    }

    /// The coefficients divided by 2^valuation.
    #[inline(always)]
    pub(super) fn terms<const N: usize>(&self) -> impl ExactSizeIterator<Item = Limbs<N>> + '_ {
        self.words.chunks_exact(self.stride()).map(Limbs::from_slice)
    }

    /// One of the [`Self::terms`], or 0 beyond the last.
    #[inline(always)]
    pub(super) fn term<const N: usize>(&self, n: usize) -> Limbs<N> {
        let stride = self.stride();
        let rest = self.words.get(n.saturating_mul(stride)..).unwrap_or_default();
        Limbs::from_slice(rest.get(..stride).unwrap_or_default())
    }

    /// [`Self::from_terms`] for 1 to 64 digits.
    #[inline(always)]
    pub(super) fn from_words(valuation: i64, digits: u32, mut words: Vec<u64>) -> DiskSeries {
        let mask = u64::MAX >> (64 - digits);
        let Some(last) = words.iter().rposition(|word| word & mask != 0) else {
            return DiskSeries::big_oh(valuation + i64::from(digits));
        };
        words.truncate(last + 1);
        let zeros = words.iter().fold(0, |any, word| any | word).trailing_zeros();
        words.iter_mut().for_each(|word| *word = (*word & mask) >> zeros);
        DiskSeries { valuation: valuation + i64::from(zeros), digits: digits - zeros, words }
    }

    /// The series 2^valuation·(Σ termsₙ·tⁿ + O(2^digits)).
    #[inline(always)]
    pub(super) fn from_terms<const N: usize>(
        valuation: i64,
        digits: u32,
        mut terms: Vec<Limbs<N>>,
    ) -> DiskSeries {
        if N == 1 && digits > 0 {
            return Self::from_words(
                valuation,
                digits,
                terms.into_iter().map(|t| t.0[0]).collect(),
            );
        }
        let mut any_bits = Limbs::<N>::ZERO;
        for term in &mut terms {
            *term = term.truncate(digits);
            any_bits = Limbs(std::array::from_fn(|i| any_bits.0[i] | term.0[i]));
        }
        let Some(last) = terms.iter().rposition(|&term| term != Limbs::ZERO) else {
            return DiskSeries::big_oh(valuation + i64::from(digits));
        };
        let zeros = any_bits.trailing_zeros();
        let (valuation, digits) = (valuation + i64::from(zeros), digits - zeros);
        let stride = digits.div_ceil(64) as usize;
        let mut words = Vec::with_capacity((last + 1) * stride);
        for term in &terms[..=last] {
            let shifted = term.shift_right(zeros).0;
            match stride == N {
                true => words.extend_from_slice(&shifted),
                false => words.extend(shifted.into_iter().take(stride)),
            }
        }
        DiskSeries { valuation, digits, words }
    }
}

/// a ± b on the window.
pub(super) fn add<const N: usize>(
    a: &DiskSeries,
    b: &DiskSeries,
    subtract: bool,
    window: Window,
    digits: u32,
) -> DiskSeries {
    let mut sum = vec![Limbs::<N>::ZERO; a.length().max(b.length())];
    for (series, negate) in [(a, false), (b, subtract)] {
        let Some(offset) = window.offset(series.valuation, digits) else { continue };
        for (total, term) in sum.iter_mut().zip(series.terms::<N>()) {
            let term = term.shift_left(offset);
            *total = total.add(if negate { term.neg() } else { term });
        }
    }
    DiskSeries::from_terms(window.valuation, digits, sum)
}

/// [`add`] for summands of at most 64 digits.
pub(super) fn add_on_words(
    a: &DiskSeries,
    b: &DiskSeries,
    subtract: bool,
    window: Window,
    digits: u32,
) -> DiskSeries {
    let power = |c: &DiskSeries| window.offset(c.valuation, digits).map_or(0, |n| 1u64 << n);
    let (left, right) = (power(a), if subtract { power(b).wrapping_neg() } else { power(b) });
    let [(long, first), (short, second)] = match a.words.len() >= b.words.len() {
        true => [(a, left), (b, right)],
        false => [(b, right), (a, left)],
    };
    let mut sum: Vec<_> = long.words.iter().map(|word| word.wrapping_mul(first)).collect();
    for (total, word) in sum.iter_mut().zip(&short.words) {
        *total = total.wrapping_add(word.wrapping_mul(second));
    }
    DiskSeries::from_words(window.valuation, digits, sum)
}

/// Σ a·b on the window. Coefficients shrink quickly, so most products of two of them vanish mod
/// 2^digits and are never formed.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+bmi2", "x86_64+avx2+bmi2"))]
pub(super) fn dot<const N: usize>(
    pairs: &mut dyn Iterator<Item = (&DiskSeries, &DiskSeries)>,
    window: Window,
    digits: u32,
) -> DiskSeries {
    let (mut sum, mut inner) = (Vec::<Limbs<N>>::new(), Vec::new());
    for (a, b) in pairs {
        let Some(offset) = window.offset(a.valuation + b.valuation, digits) else { continue };
        let (short, long) = if a.length() <= b.length() { (a, b) } else { (b, a) };
        inner.clear();
        inner.extend(long.terms::<N>());
        sum.resize(sum.len().max(short.length() + long.length() - 1), Limbs::ZERO);
        let mut reach = inner.len();
        for (i, factor) in short.terms::<N>().enumerate() {
            let factor = factor.shift_left(offset);
            let needed = digits.saturating_sub(factor.trailing_zeros());
            if needed == 0 {
                continue;
            }
            // Valuations mostly grow with i, so the last reach is a good place to look from.
            reach = inner[reach..]
                .iter()
                .rposition(|term| term.trailing_zeros() < needed)
                .map_or(reach, |index| reach + index + 1);
            while reach > 0 && inner[reach - 1].trailing_zeros() >= needed {
                reach -= 1;
            }
            for (total, term) in sum[i..].iter_mut().zip(&inner[..reach]) {
                *total = total.add_product(&factor, term);
            }
        }
    }
    DiskSeries::from_terms(window.valuation, digits, sum)
}

/// The most coefficients of a factor in [`dot_on_words`].
pub(super) const SHORT: usize = 40;

/// [`dot`] for at most 64 digits and factors of at most [`SHORT`] coefficients. For so few, it is
/// quicker to form all products in whole vectors than to find those that vanish.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+bmi2", "x86_64+avx2+bmi2"))]
pub(super) fn dot_on_words(
    pairs: &mut dyn Iterator<Item = (&DiskSeries, &DiskSeries)>,
    window: Window,
    digits: u32,
) -> DiskSeries {
    const LANES: usize = 8;
    let (mut sum, mut length) = ([[0u64; LANES]; 2 * SHORT / LANES], 0);
    // The longer factor, between two margins of zeros.
    let mut padded = [0u64; SHORT + 2 * LANES];
    for (a, b) in pairs {
        let Some(offset) = window.offset(a.valuation + b.valuation, digits) else { continue };
        let (short, long) = if a.words.len() <= b.words.len() { (a, b) } else { (b, a) };
        let (short, long) = (&short.words[..], &long.words[..]);
        if let [scalar] = short {
            length = length.max(long.len());
            for (total, term) in sum.as_flattened_mut().iter_mut().zip(long) {
                *total = total.wrapping_add(term.wrapping_mul(scalar << offset));
            }
            continue;
        }
        padded[LANES..][..long.len()].copy_from_slice(long);
        padded[LANES + long.len()..][..LANES].fill(0);
        let count = short.len() + long.len() - 1;
        length = length.max(count);
        for (start, totals) in (0..count).step_by(LANES).zip(&mut sum) {
            let mut block = [0u64; LANES];
            for i in (start + 1).saturating_sub(long.len())..short.len().min(start + LANES) {
                let terms = &padded[LANES + start - i..][..LANES];
                for (total, term) in block.iter_mut().zip(terms) {
                    *total = total.wrapping_add(term.wrapping_mul(short[i]));
                }
            }
            for (total, term) in totals.iter_mut().zip(block) {
                *total = total.wrapping_add(term << offset);
            }
        }
    }
    DiskSeries::from_words(window.valuation, digits, sum.as_flattened()[..length].to_vec())
}

/// a(2t), or a(1 + 2t) for the odd half.
pub(super) fn restrict<const N: usize>(a: &DiskSeries, odd: bool) -> DiskSeries {
    let mut terms: Vec<_> = a.terms::<N>().collect();
    for done in 0..terms.len() {
        if odd {
            for n in (done..terms.len() - 1).rev() {
                terms[n] = terms[n].add(terms[n + 1]);
            }
        }
        terms[done] = terms[done].shift_left(done as u32);
    }
    DiskSeries::from_terms(a.valuation, a.digits, terms)
}
