//! The kinds of `docs/certificates/selmer-chabauty.md`: Theorem 2.1 on the Jacobian, and confinement.

use super::EllipticBranch;
use super::words::{self, list, texts};
use super::{Claim, Object, Settled, Statement, Step};
use crate::curve::{LineDisk, Model, ModelPoint, MumfordPoint};
use num_bigint::BigInt;
use serde_json::{Value, json};

/// The subgroup of S that the Cassels–Tate pairing leaves, which then takes its place.
pub(crate) struct Paired {
    pub dimension: usize,
    /// That of its image at 2.
    pub image_dimension: usize,
}

/// Theorem 2.1 leaves no unknown point in some disks.
pub(crate) struct SelmerDisks {
    pub bad_primes: Vec<BigInt>,
    /// The dimensions of L(Σ, 2), of the group S that contains Sel₂ J, and of its image at 2.
    pub units_dimension: usize,
    pub selmer_dimension: usize,
    pub image_dimension: usize,
    pub paired: Option<Paired>,
    /// The degrees of the factors of f over Q₂.
    pub factor_degrees: Vec<usize>,
    pub two_torsion_rank: usize,
    /// Generators of the 2-power torsion, if any Γ was tried.
    pub torsion: Vec<MumfordPoint>,
    /// For each Γ that was tried, its generators of infinite order.
    pub groups: Vec<Vec<MumfordPoint>>,
    pub disks: Vec<DiskReason>,
}

/// A disk of the model's x, and why it holds no unknown point.
pub(crate) struct DiskReason {
    pub x: LineDisk,
    pub reason: Reason,
}

/// The arguments of Selmer group Chabauty. `gamma` counts the groups that were tried.
pub(crate) enum Reason {
    /// Its class is not that of an element of the Selmer set.
    OutsideSelmerSet,
    /// Both conditions of Theorem 2.1 hold, and ν is at most `nu`.
    Bounded { gamma: usize, base: BasePoint, nu: usize },
    /// They hold, and ν is finite away from the center: a known point, or else an irrational one.
    Tail { gamma: usize, base: BasePoint, center: Option<ModelPoint> },
    /// Γ has finite index, and a logarithm that vanishes on it has no zero but a known point.
    NoZero { gamma: usize },
}

/// What is subtracted from a point of the curve.
#[derive(PartialEq)]
pub(crate) enum BasePoint {
    Point(ModelPoint),
    /// A divisor of odd degree, in words.
    Divisor(String),
}

impl BasePoint {
    fn name(&self, model: &Model) -> String {
        match self {
            BasePoint::Point(point) => model.name(point),
            BasePoint::Divisor(words) => words.clone(),
        }
    }

    /// Its text in a step, where a point has the same form as in the list of points.
    fn text(&self, model: &Model) -> String {
        match self {
            BasePoint::Point(point) => model.to_user(point).to_string(),
            BasePoint::Divisor(words) => words.clone(),
        }
    }
}

impl Reason {
    /// The choices in the argument, which the disks of one sentence share.
    fn setting(&self) -> (Option<usize>, Option<&BasePoint>) {
        match self {
            Reason::OutsideSelmerSet => (None, None),
            Reason::Bounded { gamma, base, .. } | Reason::Tail { gamma, base, .. } => {
                (Some(*gamma), Some(base))
            }
            Reason::NoZero { gamma } => (Some(*gamma), None),
        }
    }

    fn fields(&self, model: &Model, x: String) -> Value {
        match self {
            Reason::OutsideSelmerSet => json!({ "x": x, "argument": "outside_selmer_set" }),
            Reason::Bounded { gamma, base, nu } => json!({
                "x": x, "argument": "bounded", "gamma": gamma, "base": base.text(model), "nu": nu,
            }),
            Reason::Tail { gamma, base, center } => json!({
                "x": x, "argument": "tail", "gamma": gamma, "base": base.text(model),
                "center": center.as_ref().map(|point| model.to_user(point)),
            }),
            Reason::NoZero { gamma } => json!({ "x": x, "argument": "no_zero", "gamma": gamma }),
        }
    }

    /// Why one disk has no unknown point, as what follows "has".
    fn summary(&self, model: &Model) -> String {
        let conditions = |gamma, base: &BasePoint| {
            let base = base.name(model);
            format!("with base point {base} and Γ{gamma}, q meets the image of S only in that of Γ")
        };
        let tail = "away from it ν is finite, by halving the disk and then by Lemmas 3.7 and 3.10 (Theorem 2.1)";
        match self {
            Reason::OutsideSelmerSet => {
                "no point: its class is outside the Selmer set (step 7a)".into()
            }
            Reason::NoZero { gamma } => format!(
                "no unknown point: Γ{gamma} has finite index in J(Q), and a logarithm that vanishes on it has no other zero there (Remark 2.3)"
            ),
            Reason::Bounded { gamma, base, nu } => {
                format!("no point: {}, and ν ≤ {nu} (Theorem 2.1)", conditions(gamma, base))
            }
            Reason::Tail { gamma, base, center: Some(point) } => format!(
                "only {}, up to the involution: {}, and {tail}",
                model.name(point),
                conditions(gamma, base)
            ),
            Reason::Tail { gamma, base, center: None } => format!(
                "no point: its center is an irrational torsion point, as in Proposition 7.3; {}, and {tail}",
                conditions(gamma, base)
            ),
        }
    }
}

impl SelmerDisks {
    fn group(&self, number: usize) -> String {
        let torsion = match &self.torsion[..] {
            [] => "the 2-power torsion of J(Q) (which is trivial)".into(),
            points => format!("the 2-power torsion of J(Q) (spanned by {})", list(points)),
        };
        let gamma = match &self.groups[number][..] {
            [] => torsion,
            points => format!(
                "of rank {}, generated by {torsion} and {}, whose classes in S are independent",
                points.len(),
                list(points)
            ),
        };
        format!("Γ{number} is {gamma}. The kernel of S at 2 lies in δ(Γ{number}) (step 3).")
    }

    /// One sentence for all the disks with the choices of `first`.
    fn conclusion(&self, model: &Model, first: &Reason) -> String {
        let own = self.disks.iter().filter(|disk| disk.reason.setting() == first.setting());
        let place =
            words::disks(model, &own.clone().map(|disk| disk.x.clone()).collect::<Vec<_>>());
        let (gamma, base) = match first.setting() {
            (Some(gamma), Some(base)) => (gamma, base.name(model)),
            (Some(gamma), None) => {
                return format!(
                    "Γ{gamma} has every Selmer class, and so finite index in J(Q). For {place}, a 2-adic logarithm that vanishes on it has no zero at an unknown point (Remark 2.3)."
                );
            }
            (None, _) => {
                return format!(
                    "For {place}, the class at 2 is not that of a two-cover (step 7a)."
                );
            }
        };
        let (mut most, mut bounds) = (None, Vec::new());
        for DiskReason { x, reason } in own {
            let exception = match reason {
                Reason::Tail { center: Some(point), .. } => model.name(point),
                Reason::Bounded { nu, .. } => {
                    most = most.max(Some(nu));
                    continue;
                }
                _ => "an irrational torsion point (Proposition 7.3)".into(),
            };
            bounds.push(format!("finite on {} except at {exception}", x.image(&model.mobius)));
        }
        let rest = if bounds.is_empty() { "" } else { " elsewhere" };
        bounds.extend(most.map(|nu| format!("at most {nu}{rest}")));
        format!(
            "Take the base point {base} and Γ{gamma}, for {place}. Up to the involution, halving shows that q meets the image of S only in that of Γ{gamma}, and that ν is {}. So no unknown point lies there (Theorem 2.1).",
            bounds.join(", and ")
        )
    }
}

impl Statement for SelmerDisks {
    fn kind(&self) -> &'static str {
        "selmer_chabauty"
    }

    fn written(&self) -> Object {
        Object::new()
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let (group, image_dimension) = match self.paired {
            Some(Paired { dimension, image_dimension }) => (
                format!(
                    "the subgroup S of dimension {dimension} that the pairing leaves of the Selmer group"
                ),
                image_dimension,
            ),
            None => ("the Selmer group S".into(), self.image_dimension),
        };
        let mut sentences = vec![format!(
            "Over Q₂ the factors of f have degrees {}, and {group} has an image of dimension {image_dimension} there. C(Q₂) is cut into disks on each of which μ is constant (step 5).",
            list(&self.factor_degrees),
        )];
        let mut reasons: Vec<&Reason> = Vec::new();
        for DiskReason { reason, .. } in &self.disks {
            let is_new = reasons.iter().all(|seen| seen.setting() != reason.setting());
            reasons.extend(is_new.then_some(reason));
        }
        reasons.sort_by_key(|reason| reason.setting().0);
        for alike in reasons.chunk_by(|a, b| a.setting().0 == b.setting().0) {
            sentences.extend(alike[0].setting().0.map(|number| self.group(number)));
            sentences.extend(alike.iter().map(|reason| self.conclusion(claim.model(), reason)));
        }
        sentences
    }

    fn step(&self, claim: &Claim) -> Option<Step> {
        let model = claim.model();
        let disks = self.disks.iter().map(|disk| (disk.x.image(&model.mobius), &disk.reason));
        let fields = json!({
            "model": model.f.to_string(),
            "bad_primes": texts(&self.bad_primes),
            "units_dimension": self.units_dimension,
            "selmer_dimension": self.selmer_dimension,
            "image_dimension": self.image_dimension,
            "paired_dimension": self.paired.as_ref().map(|paired| paired.dimension),
            "factor_degrees": self.factor_degrees,
            "two_torsion_rank": self.two_torsion_rank,
            "groups": Vec::from_iter(self.groups.iter().map(texts)),
            "disks": Vec::from_iter(disks.clone().map(|(x, why)| why.fields(model, x.to_string()))),
        });
        let settled = disks.map(|(x, why)| Settled { x, argument: why.summary(model) }).collect();
        let step = Step::new(self.kind(), fields, "no point but the known ones, by Theorem 2.1")?;
        Some(Step { settled: Some(settled), ..step })
    }
}

/// A congruence modulo 2^`level`·J(Q), which is the second premise, closes some disks.
pub(crate) struct Confinement {
    pub level: u32,
    /// Each center, with disks that hold the x of the open points that are congruent to it.
    pub near: Vec<(ModelPoint, Vec<LineDisk>)>,
}

impl Statement for Confinement {
    fn kind(&self) -> &'static str {
        "confinement"
    }

    fn written(&self) -> Object {
        Object::new()
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let model = claim.model();
        let left = self.near.iter().map(|(center, disks)| match &disks[..] {
            [] => format!("nothing for {}", model.name(center)),
            _ => format!("{} for {}", words::disks(model, disks), model.name(center)),
        });
        let confined = format!(
            "So an unknown P lies on the two-cover of such a P₀, and P − P₀ or ιP − P₀ has ν ≥ {} in J(Q₂). Of the disks that were still open, halving leaves {}.",
            self.level,
            left.collect::<Vec<_>>().join("; ")
        );
        let branches = claim.premises().iter().filter_map(Claim::statement::<EllipticBranch>);
        let lifted = branches.map(|branch| {
            format!(
                "If P₀ is {}, then P is not in {}: there the half of that difference in 2^{}·J(Q) would be the one near 0 in J(Q₂), so P would lift to the branch of the origin.",
                model.name(branch.base()),
                words::disks(model, std::slice::from_ref(&branch.disk)),
                self.level - 1
            )
        });
        [confined].into_iter().chain(lifted).collect()
    }

    /// It shows as the run of the sieve that it completes.
    fn step(&self, claim: &Claim) -> Option<Step> {
        claim.premises().get(1)?.step()
    }
}
