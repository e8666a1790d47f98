//! Theorem 2.1 for the Weil restriction of one elliptic curve, with one Γ in E(k).

use super::algebra::Element;
use super::curve::EllipticPoint;
use super::family::Twist;
use super::lifts::{Branch, Lifts, WeilEngine};
use super::places::Places;
use super::report::EllipticRegion;
use crate::deadline::Deadline;
use crate::disk::{Constraints, Leaf, LineDisk, Patch, SmallHalves, Subdisk, Walk, cover};
use crate::division::Chain;
use crate::jacobian::{Completion, LocalPoint, Refinable};
use crate::mordell_weil::Subgroup;
use crate::selmer::{Criterion, Obstacle};
use crate::{Check, Error, Result};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;
use series::Failure;
use series::fp::Vector;
use std::cell::Cell;
use std::rc::Rc;

/// The largest n_tors that is looked for.
pub(super) const MOST_TORSION_LEVELS: usize = 200;
/// How often a disk is halved beyond the stable level before ν counts as unbounded, away from the
/// base point and near it.
const MOST_DIVISIONS: [usize; 2] = [16, 48];

type Groups = Chain<Vec<LocalPoint<Element>>>;

/// H with its map to E, for the two-cover of one base point.
pub(crate) struct QuarticAtTwo<'a> {
    /// C over Q₂.
    pub curve: Rc<Completion>,
    /// The class at 2 of the two-cover.
    pub class: &'a Vector,
    /// The x of the base point, and then those of the two-cover's other known points.
    pub marks: &'a [Option<BigRational>],
    /// The steps that all walks may take.
    pub budget: Cell<usize>,
    /// Whether the Mordell–Weil sieve will follow.
    pub has_sieve: bool,
    pub deadline: Deadline,
}

/// What Theorem 2.1 says about some disks.
#[derive(Default)]
pub(crate) struct Outcome {
    pub regions: Vec<EllipticRegion>,
    /// An unknown rational point of the two-cover in those disks lies in one of these.
    pub open: Vec<(LineDisk, Check)>,
    /// Lists of Selmer elements. A Γ with all of one list among its classes may settle more.
    pub wishes: Vec<Vec<Vector>>,
    /// n_tors for E(k ⊗ Q₂).
    pub n_tors: usize,
    pub(super) charts: Vec<Walked>,
    /// The branch of the origin, if the sieve could rule out the others and the base is in the disks.
    pub branch: Option<OriginBranch>,
}

/// What Theorem 2.1 says about the branch of the origin alone.
pub(crate) enum OriginBranch {
    Settled(Box<SettledBranch>),
    /// It fails next to the origin, with these of the wishes.
    Open(Vec<Vec<Vector>>),
}

/// No unknown point in the `disk` is congruent to the base modulo 2^`level`·J(Q).
pub(crate) struct SettledBranch {
    pub disk: LineDisk,
    pub level: u32,
    pub(super) chart: Walked,
}

/// A patch, and what was walked above it.
#[derive(Clone)]
pub(super) struct Walked {
    pub patch: Patch,
    pub headroom: u32,
    pub lifts: Vec<Branch>,
    /// The t that are settled on every lift.
    pub settled: Vec<Subdisk>,
}

/// A patch that is ready to be walked.
struct Site {
    patch: Patch,
    whole: LineDisk,
    /// Present if its center is the base, and the sieve could rule out the other branches there.
    halves: Option<SmallHalves>,
}

impl QuarticAtTwo<'_> {
    /// The outcome on these disjoint disks of the model's x.
    pub fn examine(
        &self,
        Twist { family, quartic, group, base }: &Twist,
        gamma: &Subgroup<EllipticPoint>,
        disks: &[LineDisk],
    ) -> Result<Outcome> {
        let (sigma, room) = (&group.selmer.sigma, Vec::from_iter(group.room.basis().cloned()));
        let criterion = &Criterion { sigma, gamma: &gamma.classes, room: Some(&room) };
        let kernel = criterion.kernel_obstructions();
        if !kernel.is_empty() {
            let open = disks.iter().map(|disk| (disk.clone(), Check::Kernel)).collect();
            return Ok(Outcome { open, wishes: vec![kernel], ..Outcome::default() });
        }
        group.descent.dyadic().compute_with_series(|fields, precision| {
            let places = Places::new(&group.curve, fields, self.deadline)?;
            let n_tors = Chain::new(&places, Vec::new(), 0, MOST_TORSION_LEVELS, self.deadline)?
                .stable_level();
            let chain = gamma.chain(&places, |point| places.point(point), n_tors, self.deadline)?;
            let halver = WeilEngine::new(&places, &family.factor, quartic, precision)?;
            let curve = self.curve.group().with_precision(fields.padics().precision())?;
            let mut pending =
                cover(&curve, Constraints { marks: self.marks, within: Some(disks) })?;
            let mut outcome = Outcome { n_tors, ..Outcome::default() };
            while let Some(patch) = pending.pop() {
                self.deadline.check()?;
                if patch.class != *self.class {
                    continue;
                }
                // Another known point is left to the attempt that has it as its base.
                if patch.mark.is_some_and(|mark| mark > 0)
                    || self.budget.replace(self.budget.get().saturating_sub(1)) == 0
                {
                    outcome.open.push((patch.line_disk(&curve)?, Check::Limit));
                    continue;
                }
                match halver.lifts(&curve, &patch, patch.mark.is_some()) {
                    Err(Error::Arithmetic(Failure::DiskTooLarge)) => {
                        pending.extend(patch.halves(&curve, self.marks)?)
                    }
                    lifts => {
                        let halves = patch
                            .mark
                            .filter(|_| self.has_sieve)
                            .map(|_| SmallHalves::around(&curve, &patch, base));
                        let site = Site {
                            whole: patch.line_disk(&curve)?,
                            halves: halves.transpose()?.flatten(),
                            patch,
                        };
                        self.walk(&halver, &chain, criterion, lifts?, &site, &mut outcome)?
                    }
                }
            }
            Ok(outcome)
        })
    }

    fn walk(
        &self,
        halver: &WeilEngine,
        chain: &Groups,
        criterion: &Criterion,
        lifts: Lifts,
        Site { patch, whole, halves }: &Site,
        outcome: &mut Outcome,
    ) -> Result<()> {
        // Beyond an obstructed level the answer is known, so there is no need to divide further.
        let hopeless = criterion.first_obstructed_level(chain).unwrap_or(usize::MAX);
        let [away, near] = MOST_DIVISIONS.map(|most| hopeless.min(chain.stable_level() + most));
        let mut walked = Walked {
            patch: patch.clone(),
            headroom: lifts.headroom,
            lifts: Vec::new(),
            settled: vec![Subdisk::default()],
        };
        for lift in lifts.disks {
            let (mut passing, mut own, mut central) = (Vec::new(), Vec::new(), Vec::new());
            let walk = Walk {
                anchor: lift.anchor,
                most_divisions_at_anchor: near,
                budget: Some(&self.budget),
                ..Walk::new(halver, chain, away, self.deadline)
            };
            for region in walk.regions(lift.point)? {
                let x = match region.subdisk.depth {
                    0 => whole.clone(),
                    _ => lifts.abscissa.line_disk(halver.padics(), &region.subdisk)?,
                };
                let obstacle = criterion.obstacle(chain, &region.leaf);
                outcome.regions.extend(described(
                    chain,
                    &region.leaf,
                    x.clone(),
                    obstacle.is_none(),
                ));
                if let Some(Obstacle { check, obstructions }) = obstacle {
                    outcome.open.push((x, check));
                    if !obstructions.is_empty() && region.subdisk.is_central() {
                        central.push(obstructions.clone());
                    }
                    if !obstructions.is_empty() && !outcome.wishes.contains(&obstructions) {
                        outcome.wishes.push(obstructions);
                    }
                } else {
                    let common =
                        walked.settled.iter().filter_map(|s| s.intersection(&region.subdisk));
                    passing.extend(common.cloned());
                    own.push(region.subdisk);
                }
            }
            if let Some(SmallHalves { level, depth }) = halves.filter(|_| lift.branch.meets_origin)
            {
                outcome.branch =
                    Some(match Subdisk::join(own).into_iter().find(Subdisk::is_central) {
                        None => OriginBranch::Open(central),
                        Some(around) => {
                            let around = Subdisk { depth: around.depth.max(depth), ..around };
                            let disk = lifts.abscissa.line_disk(halver.padics(), &around)?;
                            let (lifts, settled) = (vec![lift.branch.clone()], vec![around]);
                            let chart = Walked { lifts, settled, ..walked.clone() };
                            OriginBranch::Settled(Box::new(SettledBranch { disk, level, chart }))
                        }
                    });
            }
            walked.settled = Subdisk::join(passing);
            walked.lifts.push(lift.branch);
        }
        outcome.charts.push(walked);
        Ok(())
    }
}

fn described(chain: &Groups, leaf: &Leaf, x: LineDisk, passes: bool) -> Option<EllipticRegion> {
    match leaf {
        Leaf::Constant(q) => {
            let classes = vec![chain.all_classes().reduce(&q.class)];
            Some(EllipticRegion { x, nu: Some(q.nu), classes, q_size: chain.count(q), passes })
        }
        Leaf::Tail(annulus) => {
            let classes = chain.tail_classes(annulus);
            let q_size = (BigUint::one() << chain.all_classes().dimension()) * (classes.len() + 1);
            Some(EllipticRegion { x, nu: None, classes, q_size, passes })
        }
        _ => None,
    }
}
