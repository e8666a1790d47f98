//! Residues mod pⁿ beyond the fixed limbs. This is the only module that knows `ibig`.

use super::limbs::Limbs;
use ibig::{UBig, modular::ModuloRing};
use num_bigint::BigUint;
use num_integer::Integer;
use std::sync::OnceLock;

/// A nonnegative integer that stands for its class mod a power of p.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(UBig);

impl Residue {
    pub fn from_biguint(n: &BigUint) -> Self {
        match u64::try_from(n) {
            Ok(word) => Residue(word.into()),
            Err(_) => Residue(UBig::from_le_bytes(&n.to_bytes_le())),
        }
    }

    pub fn to_biguint(&self) -> BigUint {
        BigUint::from_bytes_le(&self.0.to_le_bytes())
    }

    pub fn from_limbs(limbs: Limbs<4>) -> Self {
        Residue(UBig::from_le_bytes(limbs.0.map(u64::to_le_bytes).as_flattened()))
    }

    pub fn low_limbs<const N: usize>(&self) -> Limbs<N> {
        let mut limbs = Limbs::ZERO;
        for (i, byte) in self.0.to_le_bytes().into_iter().take(8 * N).enumerate() {
            limbs.0[i / 8] |= u64::from(byte) << (8 * (i % 8));
        }
        limbs
    }

    pub fn is_zero(&self) -> bool {
        self.0.bit_len() == 0
    }

    pub fn mul(&self, other: &Self) -> Self {
        Residue(&self.0 * &other.0)
    }

    pub fn add(self, other: Self) -> Self {
        Residue(self.0 + other.0)
    }
}

/// The moduli p, p², …, computed on first use.
#[derive(Debug)]
pub(super) struct Moduli {
    prime: UBig,
    is_two: bool,
    powers: Vec<OnceLock<UBig>>,
}

impl Moduli {
    /// The moduli up to p^`largest`.
    pub fn new(prime: &BigUint, largest: u32) -> Self {
        let is_two = *prime == 2u8.into();
        let cached = if is_two { 0 } else { largest as usize + 1 };
        let prime = Residue::from_biguint(prime).0;
        Moduli { prime, is_two, powers: vec![OnceLock::new(); cached] }
    }

    fn with_power<T>(&self, n: u32, operation: impl FnOnce(&UBig) -> T) -> T {
        match self.powers.get(n as usize) {
            Some(cell) => operation(cell.get_or_init(|| self.prime.pow(n as usize))),
            None if self.is_two => operation(&(UBig::from(1u8) << n as usize)),
            None => operation(&self.prime.pow(n as usize)),
        }
    }

    /// a mod pⁿ.
    pub fn reduce(&self, a: Residue, n: u32) -> Residue {
        match self.is_two {
            true if a.0.bit_len() <= n as usize => a,
            true => Residue(a.0 & ((UBig::from(1u8) << n as usize) - 1u8)),
            false => self.with_power(n, |modulus| Residue(a.0 % modulus)),
        }
    }

    /// a·pⁿ.
    pub fn shift(&self, a: Residue, n: u32) -> Residue {
        match (n, self.is_two) {
            (0, _) => a,
            (_, true) => Residue(a.0 << n as usize),
            (_, false) => self.with_power(n, |power| Residue(a.0 * power)),
        }
    }

    /// −a mod pⁿ, for a unit a.
    pub fn neg(&self, a: Residue, n: u32) -> Residue {
        let reduced = self.reduce(a, n);
        self.with_power(n, |modulus| Residue(modulus - reduced.0))
    }

    /// 1/a mod pⁿ. It exists for a unit a, as long as p is prime.
    pub fn inverse(&self, a: &Residue, n: u32) -> Option<Residue> {
        if self.is_two {
            return Some(self.dyadic_inverse(a, n));
        }
        if n > 1 && self.prime.bit_len() * n as usize >= 64 {
            let a = self.reduce(a.clone(), n);
            return Some(self.refined_inverse(&a, &self.inverse(&a, n.div_ceil(2))?, n));
        }
        self.with_power(n, |modulus| {
            if let Ok(word) = i64::try_from(modulus) {
                let bezout = i64::try_from(&a.0 % modulus).ok()?.extended_gcd(&word);
                let inverse = bezout.x.rem_euclid(word).unsigned_abs();
                return (bezout.gcd == 1).then(|| Residue(inverse.into()));
            }
            let ring = ModuloRing::new(modulus);
            ring.from(&a.0).inverse().map(|inverse| Residue(inverse.residue()))
        })
    }

    fn dyadic_inverse(&self, a: &Residue, n: u32) -> Residue {
        let a = self.reduce(a.clone(), n);
        if n <= Limbs::<4>::BITS {
            return Residue::from_limbs(a.low_limbs::<4>().inverse().truncate(n));
        }
        self.refined_inverse(&a, &self.dyadic_inverse(&a, n.div_ceil(2)), n)
    }

    /// 1/a mod pⁿ from an x with half the digits. Newton's step is far quicker than Euclid's algorithm.
    fn refined_inverse(&self, a: &Residue, x: &Residue, n: u32) -> Residue {
        let correction = self.neg(a.mul(x), n).add(Residue(2u8.into()));
        self.reduce(x.mul(&correction), n)
    }

    /// Divides a nonzero a by p as often as possible, and returns how often.
    pub fn remove_prime(&self, a: &mut Residue) -> u32 {
        if self.is_two {
            let zeros = a.0.trailing_zeros().unwrap_or(0);
            a.0 >>= zeros;
            return zeros as u32;
        }
        let mut count = 0;
        while (&a.0 % &self.prime).bit_len() == 0 {
            a.0 /= &self.prime;
            count += 1;
        }
        count
    }
}
