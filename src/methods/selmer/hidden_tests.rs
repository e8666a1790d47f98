//! The disks with a point kept from them, and with data that contradict a known point.

use super::SelmerChabauty;
use super::site::{Argument, Landmark, Settled};
use super::sites::Sites;
use crate::curve::ModelPoint;
use crate::disk::{Chart, LineDisk};
use crate::ledger::Ledger;
use crate::model::KnownPoints;
use crate::mordell_weil::Facts;
use crate::testing::{polynomial, with_facts};
use crate::{Check, Effort, Error, Options, Result};
use series::fp::Vector;
use std::collections::BTreeMap;

/// The points of small height, and a ledger that knows all but the one with the number `hidden`.
fn without(facts: &mut Facts, hidden: usize) -> Result<(Vec<ModelPoint>, Ledger)> {
    let (mut all, model) = (KnownPoints::default(), facts.model.clone());
    all.search(&model, 150, facts.deadline)?;
    let (points, mut ledger) =
        (all.on_model(&model), Ledger::new(model, Default::default(), false));
    for (_, point) in points.iter().enumerate().filter(|&(index, _)| index != hidden) {
        ledger.add_point(point)?;
    }
    facts.offer(&points);
    Ok((points, ledger))
}

/// Each point in turn is hidden. Then the torsion, all known points and the zeros of a logarithm
/// are tried, and after each the point must be in an open disk.
#[test]
fn a_hidden_point_is_in_the_way_of_each_argument() {
    let curves = [
        "x(x - 1)(x - 2)(x - 5)(x - 6)",
        "x^5 + x^2 + 2x + 5",
        "x^5 - 2x^4 + 2x^3 - 2x^2 - 3x + 9",
        "x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 1",
    ];
    let (mut checks, mut logarithms) = (BTreeMap::<_, usize>::new(), 0);
    for f in curves {
        with_facts(&polynomial(f), &Options::default(), |mut facts| {
            let points = without(&mut facts, 0)?.0;
            facts.find_rank(Effort::Low)?;
            let hidden =
                points.iter().enumerate().filter(|(_, point)| point.y != Default::default());
            for (index, point) in hidden {
                let mut ledger = without(&mut facts, index)?.1;
                let mut sites = Sites::new(&mut facts, &ledger, &[])?;
                let (genus, group) = (facts.genus(), facts.group()?);
                let groups = [group.torsion.clone(), group.known.clone()];
                for gamma in groups.into_iter().filter(|gamma| gamma.rank() < genus) {
                    sites.attempt(gamma)?;
                    sites.record(&mut facts, &mut ledger, false)?;
                    let part =
                        ledger.open().iter().find(|part| part.disk.contains(point.x.as_ref()));
                    *checks.entry(part.expect(f).check).or_default() += 1;
                }
                sites.locate_zeros()?;
                sites.record(&mut facts, &mut ledger, false)?;
                let mut settled = sites.sites.iter().flat_map(|site| &site.settled);
                logarithms +=
                    usize::from(settled.any(|s| matches!(s.argument, Argument::NoZero(_))));
                assert!(ledger.add_point(point)?, "{f}");
            }
            Ok(())
        });
    }
    let count = |check| checks.get(&check).copied().unwrap_or(0);
    assert!(count(Check::Class) >= 2 && count(Check::Q) >= 2, "{checks:?}");
    assert!(count(Check::Unbounded) >= 4 && logarithms >= 4, "{checks:?}, {logarithms}");
}

fn contradiction(f: &str, work: impl FnOnce(&mut Facts, &Ledger) -> Result<()>) -> String {
    with_facts(&polynomial(f), &Options::default(), |mut facts| {
        let ledger = without(&mut facts, usize::MAX)?.1;
        match work(&mut facts, &ledger) {
            Err(error @ Error::Contradiction(_)) => Ok(error.to_string()),
            outcome => panic!("{outcome:?}"),
        }
    })
}

#[test]
fn a_known_point_in_a_disk_with_bounded_nu_is_a_contradiction() {
    let message = contradiction("x^5 + x^4 - x^3 - 3x^2 - 2x - 1", |facts, ledger| {
        let mut sites = Sites::new(facts, ledger, &[])?;
        for site in &mut sites.sites {
            site.landmark = Some(Landmark::Rational(ModelPoint::infinity()));
        }
        sites.attempt(facts.group()?.torsion.clone())
    });
    assert!(message.contains("a disk that should have none"), "{message}");
}

#[test]
fn a_known_point_outside_the_selmer_set_is_a_contradiction() {
    let message = contradiction("x^5 + 1", |facts, ledger| {
        for element in &mut facts.covers(None)?.elements {
            element.at_two = Vector::from_bits(vec![true; element.at_two.entries().len()]);
        }
        Sites::new(facts, ledger, &[]).map(drop)
    });
    assert!(message.contains("outside the Selmer set"), "{message}");
}

#[test]
fn only_a_torsion_point_whose_order_4_does_not_divide_becomes_a_landmark() {
    // The irrational points above 0 differ from ∞ by points of the orders 5, 8 and ∞.
    for (f, count) in [("3x^5 + 3", 1), ("3(x + 1)(2x^4 + x + 1)", 0), ("x^5 + x + 3", 0)] {
        with_facts(&polynomial(f), &Options::default(), |mut facts| {
            let (mut ledger, mut method) =
                (without(&mut facts, usize::MAX)?.1, SelmerChabauty::default());
            let mut sites = Sites::new(&mut facts, &ledger, &[])?;
            sites.zeros = vec![LineDisk::new(&Default::default(), 40); 2];
            let is_new = method.recognize_landmarks(&sites, &facts, &mut ledger)?;
            assert_eq!((usize::from(is_new), method.torsion.len()), (count, count), "{f}");
            Ok(())
        });
    }
}

/// The other route halves single points.
#[test]
fn the_stated_bound_on_nu_holds_at_a_point_of_each_subdisk() {
    let mut divisible = 0;
    for f in ["x^5 + x^4 - x^3 - 3x^2 - 2x - 1", "4x^7 + 1", "20x^5 + 5"] {
        with_facts(&polynomial(f), &Options::default(), |mut facts| {
            let ledger = without(&mut facts, usize::MAX)?.1;
            let mut sites = Sites::new(&mut facts, &ledger, &[])?;
            sites.attempt(facts.group()?.torsion.clone())?;
            let all =
                sites.sites.iter().flat_map(|site| site.settled.iter().map(move |s| (site, s)));
            for (site, Settled { subdisks, argument }) in all {
                let Argument::Theorem { setting, largest_nu, .. } = argument else { continue };
                for subdisk in subdisks.iter().filter(|subdisk| !subdisk.is_central()) {
                    let nu = sites.selmer.dyadic()?.completion.compute(|group| {
                        let chart = Chart::new(group, &site.patch, false)?;
                        let point = chart.point_at(group, &subdisk.residue.clone().into())?;
                        let point = group.difference(point, &setting.base)?;
                        Ok(group.torsion_chain()?.trace(group, point, largest_nu + 2)?.len() - 1)
                    })?;
                    assert!(nu <= *largest_nu, "{f}");
                    divisible += usize::from(nu > 0);
                }
            }
            Ok(())
        });
    }
    assert!(divisible >= 2, "{divisible}");
}
