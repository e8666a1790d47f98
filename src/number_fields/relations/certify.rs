//! Relations as the witness that some square classes span K(S, 2) (`docs/certificates/fermat.md`).

use super::element::Element;
use super::field::Field;
use super::header::Header;
use super::proof::Relations;
use crate::deadline::Deadline;
use crate::number_fields::{FieldSize, SpanWitness};
use crate::pari::{Pari, Script, Value};
use crate::proof::{Object, object};
use crate::{IntegerPolynomial, RationalPolynomial, Result};
use num_bigint::BigInt;
use series::{Integers, Polynomials};
use std::sync::Arc;

const PRIMES: Script =
    Script("ramified_primes(n, known) = addprimes(known); factor(abs(n))[, 1]~;");
/// A checker may as well compute a class group of up to this cost, which keeps the certificate small.
const CHEAP_CLASS_GROUP: f64 = 500.0;

/// A field in the terms of its relations.
#[derive(Clone, Debug)]
pub(crate) struct Presentation {
    /// A monic polynomial with the root t.
    pub polynomial: IntegerPolynomial,
    /// The caller's θ, as a polynomial in t.
    pub root: RationalPolynomial,
    /// A number with the same primes as the discriminant of the field.
    pub ramified: BigInt,
}

/// All that it takes to find K(S, 2) again under GRH, without a search.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    presentation: Presentation,
    header: Header,
    bound: u32,
    elements: Vec<Element>,
}

impl Witness {
    /// The witness from relations that give a basis, if the class group would be hard to compute.
    pub(super) fn of<F: Field>(
        relations: &Relations<F>,
        presentation: Presentation,
    ) -> Option<Arc<dyn SpanWitness>> {
        let (field, generators) = (&relations.problem.field, &relations.problem.class_generators);
        let size = FieldSize { degree: field.degree(), log_discriminant: field.log_discriminant() };
        (generators.assumes_grh && size.class_group_cost() > CHEAP_CLASS_GROUP).then(|| {
            let rows = relations.matrix().core().rows.into_iter();
            let elements = rows.map(|row| relations.elements()[row].clone()).collect();
            let (header, bound) = (field.header(), generators.bound);
            Arc::new(Witness { presentation, header, bound, elements }) as _
        })
    }
}

impl SpanWitness for Witness {
    fn written(&self, pari: &mut Pari, deadline: Deadline) -> Result<Object> {
        let Presentation { polynomial, root, ramified } = &self.presentation;
        let ramified =
            pari.call(PRIMES, "ramified_primes", &[ramified, &pari.known_primes()], deadline)?;
        let order: Option<Vec<_>> = match &self.header {
            Header::Pure { .. } => None,
            Header::General { basis, .. } => {
                Some(basis.iter().map(|g| Polynomials(Integers).from(g.clone())).collect())
            }
        };
        Ok(object! {
            "polynomial": polynomial,
            "root": root,
            "order": order,
            "ramified": ramified.list_of(Value::integer)?,
            "bound": self.bound,
            "elements": Vec::from_iter(self.elements.iter().map(Element::coefficients)),
        })
    }
}
