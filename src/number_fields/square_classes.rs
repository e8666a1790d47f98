//! The one interface to the arithmetic of number fields: the group K(S, 2).

use crate::deadline::Deadline;
use crate::pari::Pari;
use crate::proof::Object;
use crate::{IntegerPolynomial, Options, RationalPolynomial, Result};
use num_bigint::BigInt;
use series::fp::Vector;
use std::sync::Arc;

/// How hard to try to remove GRH from a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certification {
    /// Only when it costs next to nothing.
    IfCheap,
    /// However long it takes.
    Always,
}

impl Certification {
    /// What the user asks for.
    pub fn of(options: &Options) -> Self {
        if options.unconditional { Certification::Always } else { Certification::IfCheap }
    }
}

/// A basis of K(S, 2) for K = Q(θ): the square classes with even valuation outside S (Section 4).
#[derive(Clone, Debug)]
pub(crate) struct SquareClassBasis {
    /// Nonzero elements of K, as polynomials in θ. Each occurs in some generator.
    pub factors: Vec<RationalPolynomial>,
    /// Each generator is the product of the factors with these indices. It is too large to expand.
    pub generators: Vec<Vec<usize>>,
    /// Whether the claim that they span rests on GRH. Their independence never does.
    pub assumes_grh: bool,
    /// In a large field, the relations that show that they span.
    pub relations: Option<Arc<dyn SpanWitness>>,
    /// The same classes with short factors, if relations gave them.
    pub short: Option<Arc<dyn ShortProducts>>,
}

/// Square classes as products of short algebraic integers. In a sum of classes most of them cancel.
pub(crate) trait ShortProducts: std::fmt::Debug + Send + Sync {
    /// An integral basis, times a common denominator, and then that denominator.
    fn basis(&self) -> &[RationalPolynomial];

    /// On that basis, short integers whose product has the class with these coordinates. Mostly there
    /// is only one.
    fn factors(&self, coordinates: &Vector, deadline: Deadline) -> Result<Vec<Vec<i32>>>;
}

/// What a source leaves to show that its basis spans.
pub(crate) trait SpanWitness: std::fmt::Debug + Send + Sync {
    /// Its form in a certificate.
    fn written(&self, pari: &mut Pari, deadline: Deadline) -> Result<Object>;
}

/// A way to compute K(S, 2).
pub(crate) trait SquareClassSource {
    /// A basis of K(S, 2). Here θ is a root of `field`, which is irreducible over Q, of any degree
    /// from 1 and not necessarily monic, and S holds the primes of K above `primes`.
    fn square_classes(
        &mut self,
        field: &IntegerPolynomial,
        primes: &[BigInt],
        certification: Certification,
        deadline: Deadline,
    ) -> Result<SquareClassBasis>;
}
