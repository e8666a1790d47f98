//! From a congruence modulo 2ⁿ·J(Q) to 2-adic disks.

use crate::curve::ModelPoint;
use crate::disk::{Chart, Constraints, DyadicPoints, Halver, Leaf, Patch, Subdisk, Walk, cover};
use crate::jacobian::{Jacobian, LocalJacobian};
use crate::ledger::Ledger;
use crate::mordell_weil::Facts;
use crate::proof::{Claim, Closed, Confinement, EllipticBranch, Exclusion, Object, object};
use crate::selmer::local_image;
use crate::{LineDisk, Method, Result};
use series::Truth;
use series::fp::Vector;
use std::collections::BTreeSet;

/// The open points of C(Q₂), sorted by whether they may be congruent to a center or its conjugate.
struct Neighbourhood {
    center: ModelPoint,
    /// The two-cover of the center, if the ledger tells them apart.
    cover: Option<Vector>,
    /// Disks that hold the x of each that may be.
    near: Vec<LineDisk>,
    /// Subdisks on which none is.
    far: Vec<(Patch, Vec<Subdisk>)>,
    /// The claim of kind `elliptic_branch` that rules out some of the near ones too.
    branch: Option<Claim>,
}

/// Closes all that is not 2-adically close to one of the `centers`, given the `congruence`: that
/// an unknown point or its conjugate differs from one of them by an element of 2^`level`·J(Q).
pub(super) fn confine(
    facts: &mut Facts,
    ledger: &mut Ledger,
    congruence: &Claim,
    centers: &[ModelPoint],
    level: u32,
) -> Result<()> {
    let completion = facts.descent()?.at(&2.into())?.completion.clone();
    let neighbourhood = |center: &ModelPoint| {
        let cover = ledger.cover_of(center)?;
        let open = ledger.open_disks(cover.as_ref());
        let own = completion.compute_with_series(|group, digits| {
            Neighbourhood::new(&Halver::new(group, digits)?, center, &cover, &open, level)
        })?;
        let is_of_use = |branch: &EllipticBranch| {
            branch.level <= level && branch.disk.lies_among(&open) != Truth::No
        };
        let branch = ledger.branch_at(center).filter(|(_, branch)| is_of_use(branch));
        Ok(Neighbourhood { branch: branch.map(|(claim, _)| claim.clone()), ..own })
    };
    let neighbourhoods = centers.iter().map(neighbourhood).collect::<Result<Vec<_>>>()?;

    let covers: BTreeSet<_> = ledger.open().iter().map(|part| part.cover.clone()).collect();
    let close = |cover: Option<Vector>| {
        let own: Vec<_> = neighbourhoods.iter().filter(|own| own.cover == cover).collect();
        let near: Vec<_> = own.iter().flat_map(|own| own.left()).collect();
        let open = ledger.open_disks(cover.as_ref());
        let far: Vec<_> = open.iter().flat_map(|disk| disk.parts(&near, false)).collect();
        Closed { disks: (!own.is_empty()).then(|| LineDisk::union(&far)), cover }
    };
    let closed: Vec<_> = covers.into_iter().map(close).collect();

    let near = neighbourhoods.iter().map(|own| (own.center.clone(), own.near.clone())).collect();
    let descent = ledger.covers().map(|_| facts.descent_claim()).transpose()?;
    let draft = facts.claim(Confinement { level, near }).given([congruence.clone()]).given(descent);
    let draft = draft.given(neighbourhoods.iter().filter_map(|own| own.branch.clone()));
    let exclusion = Exclusion::Closed(closed.clone());
    let certify =
        move |_: &mut _| completion.compute(|group| witness(group, &neighbourhoods, &closed));
    ledger.accept(Method::Sieve, exclusion, draft.witness(certify));
    Ok(())
}

impl Neighbourhood {
    /// Halves the disks above `open`, against the center and its conjugate.
    fn new(
        halver: &Halver,
        center: &ModelPoint,
        two_cover: &Option<Vector>,
        open: &[LineDisk],
        level: u32,
    ) -> Result<Self> {
        let (group, mut bases) = (halver.local, vec![center.clone(), center.conjugate()]);
        bases.dedup();
        let (jacobian, marks) = (Jacobian::rational(&group.f), [center.x.clone()]);
        let (mut near, mut far) = (Vec::new(), Vec::new());
        for patch in cover(group, Constraints { marks: &marks, within: None })? {
            if patch.line_disk(group)?.lies_among(open) == Truth::No {
                continue;
            }
            let chart = Chart::new(group, &patch, false)?;
            let is_open = |subdisk: &_| {
                chart.line_disk(group, subdisk).map_or(true, |x| x.lies_among(open) != Truth::No)
            };
            let walk = Walk {
                wanted: &is_open,
                ..Walk::new(halver, group.torsion_chain()?, level as usize - 1, group.deadline)
            };
            let mut bounded = vec![Subdisk::default()];
            for base in &bases {
                let before = std::mem::take(&mut bounded);
                for region in walk.regions(halver.embed(&chart, &jacobian.divisor(base))?)? {
                    let both =
                        before.iter().filter_map(|other| other.intersection(&region.subdisk));
                    match region.leaf {
                        Leaf::Constant(_) => bounded.extend(both.cloned()),
                        Leaf::Skipped => {}
                        _ => near.push(chart.line_disk(group, &region.subdisk)?),
                    }
                }
            }
            far.push((patch, bounded));
        }
        let (center, cover) = (center.clone(), two_cover.clone());
        Ok(Neighbourhood { center, cover, near: LineDisk::union(&near), far, branch: None })
    }

    fn branch(&self) -> Option<&EllipticBranch> {
        self.branch.as_ref()?.statement()
    }

    /// The disks in which an unknown point may still be congruent to the center.
    fn left(&self) -> Vec<LineDisk> {
        let closed = Vec::from_iter(self.branch().map(|branch| branch.disk.clone()));
        self.near.iter().flat_map(|disk| disk.parts(&closed, false)).collect()
    }
}

/// The witness for these `closed` disks (`docs/certificates/selmer-chabauty.md`).
fn witness(
    group: &LocalJacobian,
    neighbourhoods: &[Neighbourhood],
    closed: &[Closed],
) -> Result<Object> {
    let points = DyadicPoints::new(group, local_image(group)?.points)?;
    let (jacobian, mut frame) = (Jacobian::rational(&group.f), points.frame()?);
    let mut entries = Vec::new();
    for neighbourhood @ Neighbourhood { center, cover, far, .. } in neighbourhoods {
        let own = closed.iter().filter(|closed| closed.cover == *cover);
        let disks: Vec<_> = own.flat_map(|closed| closed.disks.iter().flatten().cloned()).collect();
        let base = jacobian.divisor(center);
        let double = group.rational_point(&jacobian.double(&base)?)?;
        let (number, mut arcs) = (frame.translation(double), Vec::new());
        for (patch, subdisks) in far {
            let subdisks = frame.meeting(patch, subdisks, &disks)?;
            if !subdisks.is_empty() {
                arcs.push(frame.arc(number, patch, &base, None, &subdisks)?);
            }
        }
        let level = neighbourhood.branch().map(|branch| branch.level);
        frame.require_digits(level.unwrap_or(0));
        entries.push(((level.is_some() || !arcs.is_empty()).then_some(number), arcs));
    }
    let mut centers = Vec::new();
    for (number, arcs) in &entries {
        let double = number.map(|number| frame.positions(number)).transpose()?;
        centers.push(object! { "double": double.map(|list| list[0].clone()), "arcs": arcs });
    }
    let has_frame = entries.iter().any(|(number, _)| number.is_some());
    Ok(object! { "frame": has_frame.then(|| frame.with_origin()).transpose()?, "centers": centers })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::{CoverDescent, EllipticChabauty, Prover};
    use crate::model::KnownPoints;
    use crate::testing::{polynomial, with_facts};
    use crate::{Error, Options};

    #[test]
    fn a_branch_closes_its_disk_only_from_its_own_level_on() {
        let f = polynomial("x^6 + 4x^5 - 10x^4 - 14x^3 + 25x^2 + 2x - 3");
        with_facts(&f, &Options::default(), |mut facts| {
            let (mut known, model) = (KnownPoints::default(), facts.model.clone());
            known.search(&model, 3, facts.deadline)?;
            let mut ledger = Ledger::new(model, known, false);
            CoverDescent { method: Method::Descent, bound: 8 }.advance(&mut facts, &mut ledger)?;
            let mut elliptic = EllipticChabauty::new(&mut facts)?;
            elliptic.has_sieve = true;
            while elliptic.has_next() {
                elliptic.advance(&mut facts, &mut ledger)?;
            }
            let (centers, premise) = (ledger.points(), facts.model_claim.clone());
            let center = centers.iter().find(|center| center.x.is_some()).unwrap();
            let (own, cover) =
                (ledger.branch_at(center).unwrap().1.level, ledger.cover_of(center)?);
            for level in [own - 1, own] {
                confine(&mut facts, &mut ledger, &premise, &centers, level)?;
                let open = ledger.open_disks(cover.as_ref());
                assert_eq!(open.iter().any(|disk| disk.contains(center.x.as_ref())), level < own);
            }
            Ok(())
        })
    }

    /// Against the halving of single points of C(Q₂), on both of its branches and near each center.
    #[test]
    fn exactly_the_points_that_are_congruent_to_a_center_stay_open() {
        let mut counts = [0; 2];
        for (f, level) in [("x^5 - x + 1", 4), ("x^6 + x^2 + 1", 3), ("(x^2 + 1)(x^4 + x + 1)", 2)]
        {
            with_facts(&polynomial(f), &Options::default(), |mut facts| {
                let (mut known, model) = (KnownPoints::default(), facts.model.clone());
                known.search(&model, 1, facts.deadline)?;
                let mut ledger = Ledger::new(model, known, false);
                let (centers, premise) = (ledger.points()[..2].to_vec(), facts.model_claim.clone());
                confine(&mut facts, &mut ledger, &premise, &centers, level)?;
                let bases = centers.iter().flat_map(|center| [center.clone(), center.conjugate()]);
                let bases: Vec<_> = bases.map(|base| facts.jacobian.divisor(&base)).collect();
                facts.descent()?.at(&2.into())?.completion.compute(|group| {
                    for patch in cover(group, Constraints::default())? {
                        let chart = Chart::new(group, &patch, false)?;
                        for t in [1u32, 2, 3, 4, 8, 16].map(|t| t + 4096) {
                            let point = group.general_point(chart.point_at(group, &t.into())?)?;
                            let is_near = bases.iter().try_fold(false, |is_near, base| {
                                let sum = point.plus(&group.negated(&group.rational_point(base)?));
                                let most = level as usize + 1;
                                let trace = group.torsion_chain()?.trace(group, sum, most)?;
                                Ok::<_, Error>(is_near || trace.len() == most)
                            })?;
                            let x = chart
                                .line_disk(group, &Subdisk { residue: t.into(), depth: 16 })?;
                            assert_eq!(
                                x.lies_among(&ledger.open_disks(None)),
                                is_near.into(),
                                "{f}"
                            );
                            counts[usize::from(is_near)] += 1;
                        }
                    }
                    Ok(())
                })
            });
        }
        assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
    }
}
