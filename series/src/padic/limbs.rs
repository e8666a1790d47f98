//! Integers mod 2^(64·N) on fixed limbs: the kernel of all 2-adic arithmetic.

use num_bigint::{BigInt, BigUint, Sign};

/// Runs `$body` with the constant `$n` set to a number of limbs that holds `$digits` bits.
macro_rules! with_limbs {
    ($digits:expr, $n:ident => $body:expr) => {
        with_limbs!(@ $digits, $n, $body, 1 2 3 4 6 8)
    };
    (@ $digits:expr, $n:ident, $body:expr, $($count:literal)*) => {
        match $digits {
            $(digits if digits <= 64 * $count => {
                const $n: usize = $count;
                $body
            })*
            _ => {
                const $n: usize = 16;
                $body
            }
        }
    };
}
pub(crate) use with_limbs;

/// A residue mod 2^(64·N), least significant limb first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limbs<const N: usize>(pub [u64; N]);

impl<const N: usize> Limbs<N> {
    pub const ZERO: Self = Limbs([0; N]);
    pub const BITS: u32 = 64 * N as u32;

    #[inline(always)]
    pub fn small(n: u64) -> Self {
        let mut limbs = [0; N];
        limbs[0] = n;
        Limbs(limbs)
    }

    /// Truncates, or extends by zeros.
    #[inline(always)]
    pub fn from_slice(words: &[u64]) -> Self {
        Limbs(std::array::from_fn(|i| words.get(i).copied().unwrap_or(0)))
    }

    pub fn from_bigint(n: &BigInt) -> Self {
        let size = Self::from_slice(&n.magnitude().to_u64_digits());
        if n.sign() == Sign::Minus { size.neg() } else { size }
    }

    pub fn to_biguint(self) -> BigUint {
        BigUint::new(self.0.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect())
    }

    #[inline(always)]
    pub fn add(mut self, other: Self) -> Self {
        let mut carry = 0;
        for (word, addend) in self.0.iter_mut().zip(other.0) {
            let sum = u128::from(*word) + u128::from(addend) + carry;
            (*word, carry) = (sum as u64, sum >> 64);
        }
        self
    }

    #[inline(always)]
    pub fn neg(self) -> Self {
        Limbs(self.0.map(|word| !word)).add(Self::small(1))
    }

    /// self + a·b.
    #[inline(always)]
    pub fn add_product(mut self, a: &Self, b: &Self) -> Self {
        for i in 0..N {
            let mut carry = 0;
            for j in 0..N - 1 - i {
                let product = u128::from(a.0[i]) * u128::from(b.0[j]);
                let sum = product + u128::from(self.0[i + j]) + u128::from(carry);
                (self.0[i + j], carry) = (sum as u64, (sum >> 64) as u64);
            }
            let top = a.0[i].wrapping_mul(b.0[N - 1 - i]).wrapping_add(carry);
            self.0[N - 1] = self.0[N - 1].wrapping_add(top);
        }
        self
    }

    #[inline(always)]
    pub fn mul(&self, other: &Self) -> Self {
        Self::ZERO.add_product(self, other)
    }

    /// The inverse of an odd residue, by Newton's iteration.
    pub fn inverse(self) -> Self {
        let odd = self.0[0];
        let word = (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))));
        let (mut inverse, mut bits) = (Self::small(word), 64);
        while bits < Self::BITS {
            inverse = inverse.mul(&Self::small(2).add(self.mul(&inverse).neg()));
            bits *= 2;
        }
        inverse
    }

    #[inline(always)]
    pub fn shift_left(mut self, mut bits: u32) -> Self {
        if bits >= Self::BITS {
            return Self::ZERO;
        }
        while bits >= 64 {
            self = Limbs(std::array::from_fn(|i| if i == 0 { 0 } else { self.0[i - 1] }));
            bits -= 64;
        }
        let below = |i: usize| if i == 0 { 0 } else { self.0[i - 1] >> 1 >> (63 - bits) };
        Limbs(std::array::from_fn(|i| self.0[i] << bits | below(i)))
    }

    #[inline(always)]
    pub fn shift_right(mut self, mut bits: u32) -> Self {
        while bits >= 64 {
            self = Limbs(std::array::from_fn(|i| if i + 1 == N { 0 } else { self.0[i + 1] }));
            bits -= 64;
        }
        let above = |i: usize| if i + 1 == N { 0 } else { self.0[i + 1] << 1 << (63 - bits) };
        Limbs(std::array::from_fn(|i| self.0[i] >> bits | above(i)))
    }

    /// The residue mod 2^bits.
    #[inline(always)]
    pub fn truncate(self, bits: u32) -> Self {
        let mask = |i: usize| match bits.saturating_sub(64 * i as u32) {
            kept @ 0..64 => (1 << kept) - 1,
            _ => u64::MAX,
        };
        Limbs(std::array::from_fn(|i| self.0[i] & mask(i)))
    }

    /// The 2-adic valuation, which is [`Self::BITS`] for zero.
    #[inline(always)]
    pub fn trailing_zeros(&self) -> u32 {
        let first = self.0.iter().position(|&word| word != 0);
        first.map_or(Self::BITS, |i| 64 * i as u32 + self.0[i].trailing_zeros())
    }
}
