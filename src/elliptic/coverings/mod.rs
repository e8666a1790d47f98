//! The 2-coverings of Selmer elements, minimised and reduced. gp finds them, and whoever rests a
//! proof on one checks its invariants and its class. `docs/coverings.md` has the steps.

mod conic;

use super::curve::RootField;
use super::group::EllipticGroup;
use super::records::Covering;
use super::selmer::EllipticDescent;
use crate::effort::CONIC_TRIALS;
use crate::jacobian::hessian_of_quartic;
use crate::pari::{Pari, Script, Value, wrong_answer};
use crate::{Effort, RationalPolynomial, Result};
use conic::Conic;
use num_traits::ToPrimitive;
use series::fp::Vector;
use series::{Polynomials, Ring};
use std::rc::Rc;

/// The pairing shares the fields and places of these scripts.
pub(super) const COVERINGS: Script = Script(concat!(
    include_str!("base.gp"),
    include_str!("classes.gp"),
    include_str!("norms.gp"),
    include_str!("conics.gp"),
    include_str!("sieved.gp"),
    include_str!("quartics.gp"),
    include_str!("../pairing/points.gp"),
));
/// From this degree of k on, the sums of two vectors of a reduced basis are too long to solve a conic.
const SIEVED_DEGREE: usize = 7;
/// The unit in which gp gives a Gram matrix is 1 over this.
const GRAM_SCALE: f64 = (1_u64 << 32) as f64;

impl EllipticDescent {
    /// For each field of L, small factors whose product has this class in L(S, 2), unless gp
    /// finds none.
    fn small_factors(
        &self,
        element: &Vector,
        pari: &mut Pari,
    ) -> Result<Option<Vec<Vec<RationalPolynomial>>>> {
        let (EllipticDescent { units, primes, deadline, .. }, mut small) =
            (self, self.conics.borrow_mut());
        loop {
            if let Some(coordinates) = small.span.coordinates(element) {
                let factors = |i: usize| {
                    coordinates.support().map(|n| small.elements[n][i].clone()).collect()
                };
                return Ok(Some((0..units.fields.len()).map(factors).collect()));
            }
            let factors = units.short_factors(element, *deadline)?;
            let (bases, rows): (Vec<_>, Vec<_>) =
                factors.into_iter().map(|own| (own.basis, own.rows)).unzip();
            let arguments = [&units.fields as _, &bases as _, &rows as _, primes as _];
            let reply = pari.call(COVERINGS, "small_square_class", &arguments, *deadline)?;
            let Some(found) = reply.list_of(|own| own.list_of(Value::rational_polynomial))?.pop()
            else {
                return Ok(None);
            };
            small.elements.push(found);
            small.span.insert(element);
        }
    }
}

impl EllipticGroup {
    /// Whether [`Self::covering`] has this one at hand.
    pub(super) fn has_covering(&self, class: &Vector) -> bool {
        self.coverings.borrow().get(class).is_some_and(Option::is_some)
    }

    /// The covering of a class, minimised and reduced, unless its conic is too costly.
    pub(super) fn covering(
        &self,
        class: &Vector,
        effort: Effort,
        pari: &mut Pari,
    ) -> Result<Option<Rc<Covering>>> {
        if let Some(covering) = self.coverings.borrow().get(class) {
            return Ok(covering.clone());
        }
        let covering = self.new_covering(class, effort, pari)?.map(Rc::new);
        self.coverings.borrow_mut().insert(class.clone(), covering.clone());
        Ok(covering)
    }

    fn new_covering(
        &self,
        class: &Vector,
        effort: Effort,
        pari: &mut Pari,
    ) -> Result<Option<Covering>> {
        let (curve, k, descent) = (&self.curve, &self.curve.k, &self.descent);
        let root = |RootField { field, alpha, theta, .. }: &RootField| {
            vec![field.polynomial().to_rational(), alpha.clone(), theta.clone()]
        };
        let element = class.combine(&self.selmer.basis, descent.units.dimension());
        let Some(factors) = descent.small_factors(&element, pari)? else { return Ok(None) };
        let roots = Vec::from_iter(curve.roots.iter().map(root));
        let known = descent.conics.borrow().points.get(&element).cloned().unwrap_or_default();
        let (field, trials) = (k.polynomial(), effort.pick(CONIC_TRIALS));
        let data = [
            &field as _,
            &curve.a as _,
            &curve.b as _,
            &roots as _,
            &factors as _,
            &descent.primes as _,
        ];
        let mut conic = Conic { data, pari, deadline: descent.deadline };
        let known = match known.is_empty() && k.degree() >= SIEVED_DEGREE {
            true => conic.sieved_point(k.degree(), effort)?,
            false => Some(known),
        };
        let Some(known) = known else { return Ok(None) };
        let Some(reply) = conic.ask("try_reduced_covering", &[&known, &trials])? else {
            return Ok(None);
        };
        let [form, lattice, gram, primes, point] = reply;
        descent.conics.borrow_mut().points.insert(element, point.list_of(Value::rational)?);
        let (form, twelfth) = (k.read_polynomial(form)?, k.inverse(&k.small(12))?);
        let entry = |entry: Value| {
            let scaled = entry.integer()?.to_f64().filter(|entry| entry.is_finite());
            Ok(scaled.ok_or_else(|| wrong_answer("a short vector is long"))? / GRAM_SCALE)
        };
        Ok(Some(Covering {
            numerator: Polynomials(k.clone()).scale(&hessian_of_quartic(k, &form), &twelfth),
            form,
            lattice: lattice.list_of(|pair| k.read_pair(pair))?,
            gram: gram.list_of(|row| row.list_of(entry))?,
            primes: primes.list_of(Value::integer)?,
        }))
    }
}
