//! What the quadratic twists of a curve share: their local points depend only on a square class.

use crate::deadline::Deadline;
use crate::exact::{content, primitive_part};
use crate::ledger::{Ledger, Solution};
use crate::methods::LocalPoints;
use crate::model::{KnownPoints, Model};
use crate::number_fields::Family;
use crate::proof::{Exclusion, ModelChange, NoLocalPoint};
use crate::word_prime::WordPrime;
use crate::{Curve, Method, Options, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::rc::Rc;

/// The proof for a twist without a point over R or over Q_p for a small p, which needs no search and
/// no reduced model. Each square class of each place is tested once for the family.
pub(super) fn without_local_point(
    family: &mut Family,
    curve: &Curve,
    options: &Options,
    deadline: Deadline,
) -> Result<Option<Solution>> {
    #[cfg(test)]
    crate::faults::point("twist")?;
    let model = Model::keeping_x(curve);
    let is_steered = !options.methods.is_empty()
        || options.via_field.is_some()
        || !options.generators.is_empty();
    if is_steered || !model.is_even() {
        return Ok(None);
    }
    let (f, primitive) = (&model.f, primitive_part(&model.f));
    if family.primitive.as_ref() != Some(&primitive) {
        *family = Family { primitive: Some(primitive), ..Family::default() };
    }
    let factor = content(f) * f.leading().map_or_else(BigInt::default, Signed::signum);
    for place in LocalPoints::small_places(curve.genus()) {
        let (key, prime) = (
            (place.map(WordPrime::get), square_class(&factor, place)),
            place.map(|p| p.get().into()),
        );
        let has_point = match family.has_point.get(&key) {
            Some(&known) => known,
            None => LocalPoints::has_point(f, std::slice::from_ref(f), &prime, deadline)?,
        };
        family.has_point.insert(key, has_point);
        if !has_point {
            let model = Rc::new(model);
            let draft =
                ModelChange::claim(&model, options.integral).then(NoLocalPoint { place: prime });
            let mut ledger = Ledger::new(model, KnownPoints::default(), options.integral);
            ledger.accept(Method::Descent, Exclusion::all_of(None), draft);
            return Ok(Some(ledger.solution()));
        }
    }
    Ok(None)
}

/// A number that names the class of n ≠ 0 modulo squares, in Q_p or else in R.
fn square_class(n: &BigInt, place: Option<WordPrime>) -> u64 {
    let Some(p) = place else { return n.is_negative().into() };
    let (mut unit, mut is_odd) = (n.clone(), false);
    while p.reduce(&unit) == 0 {
        (unit, is_odd) = (unit / p.get(), !is_odd);
    }
    let class = match p.get() {
        2 => unit.mod_floor(&8.into()).iter_u64_digits().sum(),
        _ => p.pow(p.reduce(&unit), p.get() / 2),
    };
    2 * class + u64::from(is_odd)
}

#[cfg(test)]
mod tests {
    use crate::testing::{EvenPolynomial, check, curve_of};
    use crate::{Method, Options, Session, Status};

    #[test]
    fn a_family_gives_the_answers_of_its_curves() {
        fn property(EvenPolynomial(f): EvenPolynomial<2, 2>) {
            let (curve, mut family) = (curve_of(&f).unwrap(), super::Family::default());
            let options = Options::default();
            for d in (-40..40).filter(|d| *d != 0) {
                let twist = curve.quadratic_twist(&d.into()).unwrap();
                let ask = |family: &mut _| {
                    let proof =
                        super::without_local_point(family, &twist, &options, options.deadline());
                    proof.unwrap().map(|solution| solution.report.steps)
                };
                assert_eq!(ask(&mut family), ask(&mut super::Family::default()), "{twist}");
            }
        }
        check(3, property as fn(_));
    }

    #[test]
    fn a_kept_class_group_changes_no_report() {
        let curve: crate::Curve = "x^6 + 4x^5 + 6x^4 + 2x^3 + x^2 + 2x + 1".parse().unwrap();
        let (mut family, mut plain) = (Session::new().for_twists(), Session::new());
        let options = Options { methods: vec![Method::Descent], ..Options::default() };
        let mut undecided = 0;
        for d in [1, 17, 113, 193] {
            let twist = curve.quadratic_twist(&d.into()).unwrap();
            let [ours, theirs] =
                [&mut family, &mut plain].map(|s| s.points(&twist, &options).unwrap());
            undecided += usize::from(ours.status == Status::Undecided);
            assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
        }
        assert_eq!(undecided, 4, "each has points, so its descent ran");
    }
}
