//! The regions that series give, against halving the points above single values of x.

use crate::curve::Ratio;
use crate::disk::{Abscissa, Constraints, cover};
use crate::division::{Chain, Divisible, Quotients};
use crate::elliptic::places::Places;
use crate::elliptic::quartic::{PointedQuartic, QuarticOver};
use crate::elliptic::{Candidate, Family, QuarticAtTwo};
use crate::exact::{evaluate_form, form_at};
use crate::jacobian::LocalPoint;
use crate::model::KnownPoints;
use crate::mordell_weil::{Facts, Subgroup};
use crate::testing::{polynomial, with_facts};
use crate::{Check, LineDisk, Options, Result, parse};
use series::{Padic, Polynomials, Ring, Truth};
use std::cell::Cell;

type Point = Vec<LocalPoint<Vec<Padic>>>;

/// The images on E of all points of H(k ⊗ Q₂) above x.
fn lifts(places: &Places, quartic: &PointedQuartic, x: &Ratio) -> Result<Vec<Point>> {
    let mut lifts = vec![Point::new()];
    for (v, group) in places.groups.iter().enumerate() {
        let field = &group.algebra.base;
        let image = |a| places.images(a).map(|images| images[v].clone());
        let form = quartic.form.iter().map(image).collect::<Result<Vec<_>>>()?;
        let pair =
            quartic.coordinates.each_ref().map(|[m, n]| field.integer(&(m * &x.x + n * &x.z)));
        let root = field.square_root(&form_at(
            field,
            &Polynomials(field.clone()).from(form.clone()),
            4,
            &pair,
        ))?;
        let (local, mut longer) =
            (QuarticOver { ring: field.clone(), form, q: image(&quartic.q)? }, Vec::new());
        for y in [field.neg(&root), root] {
            let point = local.image(pair.each_ref(), &y)?;
            let x = field.div(&point.x, &field.pow(&point.tau, 2))?;
            let y = field.div(&point.y, &field.pow(&point.tau, 3))?;
            assert_ne!(
                field.equal(
                    &group.jacobian.polynomials.evaluate(&group.jacobian.f, &x),
                    &field.square(&y)
                ),
                Truth::No
            );
            let point = group.general_point(group.jacobian.point(&x, &y))?;
            longer.extend(lifts.iter().map(|lift| [lift.clone(), vec![point.clone()]].concat()));
        }
        lifts = longer;
    }
    Ok(lifts)
}

fn quotients(places: &Places, chain: &Chain<Point>, mut point: Point) -> Result<Quotients> {
    let mut nu = 0;
    while let Some(constant) = chain.cancel(places, nu, &places.class(&point)) {
        point = places.divide(&point.iter().zip(&constant).map(|(p, q)| p.plus(q)).collect())?;
        nu += 1;
    }
    Ok(Quotients { nu, class: chain.all_classes().reduce(&places.class(&point)) })
}

/// Compares on every two-cover with a known point, and returns how many lifts were compared.
fn compare(mut facts: Facts, field: &str) -> Result<usize> {
    let (model, deadline, mut known) =
        (facts.model.clone(), facts.deadline, KnownPoints::default());
    known.search(&model, 10, deadline)?;
    let candidate = Candidate::over(
        &parse::polynomial(field)?,
        &model.f,
        true,
        &mut facts.global.pari,
        deadline,
    )?
    .remove(0);
    let (family, points) = (Family::new(candidate, &mut facts)?, known.on_model(&model));
    let (curve, mut compared) = (facts.descent()?.at(&2.into())?.completion.clone(), 0);
    for base in &points {
        let others = points.iter().filter(|point| *point != base);
        let marks: Vec<_> = [base].into_iter().chain(others).map(|point| point.x.clone()).collect();
        let class = facts.covers(None)?.class_of(base)?.at_two.clone();
        let mut twist = family.twist(base, &mut facts)?;
        // Without a Selmer group nothing is obstructed, so the walk finishes every disk.
        twist.group.selmer.sigma.clear();
        twist.group.room = series::fp::Subspace::spanned_by(2, 0, []);
        let (gamma, budget) = (Subgroup::torsion([], 0), Cell::new(5000));
        let at_two = QuarticAtTwo {
            curve: curve.clone(),
            class: &class,
            marks: &marks,
            budget,
            has_sieve: false,
            deadline,
        };
        let outcome = at_two.examine(&twist, &gamma, &LineDisk::whole_line())?;
        assert!(
            outcome.open.iter().all(|(_, check)| matches!(check, Check::Limit | Check::Unbounded))
        );
        let samples = curve.compute(|local| {
            let mut samples = Vec::new();
            for patch in cover(local, Constraints { marks: &marks, within: None })?
                .iter()
                .filter(|patch| patch.class == class)
            {
                let pair = Abscissa::linear(local, patch)?.pair(local.field());
                for step in [1001, 1002, 1003, 1004, 1008, 1013, 1015, 1024] {
                    let short = local.field().with_precision(40);
                    let [x, z] = pair.each_ref().map(|p| {
                        short.to_rational(
                            &Polynomials(short.clone()).evaluate(p, &short.small(step)),
                        )
                    });
                    let Ratio { x, z } = Ratio::of(Some(&(x / z)));
                    let y_squared =
                        evaluate_form(&model.f, model.f.degree().next_multiple_of(2), &x, &z);
                    samples.extend(
                        local
                            .field()
                            .is_square(&local.field().integer(&y_squared))
                            .known()?
                            .then_some(Ratio { x, z }),
                    );
                }
            }
            Ok(samples)
        })?;
        compared += family.descent.dyadic().compute(|fields| {
            let places = Places::new(&twist.group.curve, fields, deadline)?;
            let (chain, mut compared) = (Chain::new(&places, Vec::new(), 0, 20, deadline)?, 0);
            for sample in &samples {
                let x = sample.value();
                if outcome.open.iter().any(|(disk, _)| disk.contains(x.as_ref())) {
                    continue;
                }
                let is_covered = |lift: &Point| -> Result<bool> {
                    let Quotients { nu, class } = quotients(&places, &chain, lift.clone())?;
                    let mut regions = outcome.regions.iter().filter(|r| r.x.contains(x.as_ref()));
                    Ok(regions.any(|r| r.nu.is_none_or(|n| n == nu) && r.classes.contains(&class)))
                };
                let lifts = lifts(&places, &twist.quartic, sample)?;
                let is_double = |lift: &Point| places.class(lift).is_zero();
                // Of two conjugate lifts of class zero, only one is walked.
                for (lift, conjugate) in
                    lifts.iter().zip(lifts.iter().rev()).filter(|(l, _)| is_double(l))
                {
                    assert!(
                        is_covered(lift)? || is_double(conjugate) && is_covered(conjugate)?,
                        "x = {x:?}"
                    );
                    compared += 1;
                }
            }
            Ok(compared)
        })?;
    }
    Ok(compared)
}

#[test]
fn regions_agree_with_sample_points() {
    for (curve, field) in [
        ("x^6 + 3x^5 + 10x^4 + 15x^3 + 24x^2 + 17x + 13", "x^3 - x^2 + x + 1"),
        ("x^8 + 4x^7 + 5x^6 - 2x^5 - 3x^4 - 6x^3 - 2x^2 + 5", "x^2 + 1"),
        ("-2x^5 - 6x^4 - 9x^3 - 7x^2 - 9x + 3", "x"),
        // Weierstrass points as origins, at a root of g and at a root of its cofactor.
        ("x^5 - 2x + 3", "x^5 - 2x + 3"),
        ("(x - 1)(x^4 + x + 3)", "x^2 + 7"),
        // The root of f in Q₂ is a root of g at some of the places above 2, and not at others.
        ("x^6 + 2x^4 - x^2 + 4", "x^3 + 2x^2 - x + 4"),
    ] {
        assert!(
            with_facts(&polynomial(curve), &Options::default(), |facts| compare(facts, field)) > 0,
            "{curve}"
        );
    }
}
