//! The kinds of `docs/certificates/elliptic.md`: elliptic curves over a number field k (Section 9).

use super::words::{assumption, disks, list, texts};
use super::{Claim, Object, Statement, Step, Written, object};
use crate::curve::{LineDisk, ModelPoint, Point};
use crate::{IntegerPolynomial, RationalPolynomial};
use num_bigint::BigInt;
use serde_json::{Value, json};
use series::Polynomial;
use series::fp::Vector;
use std::rc::Rc;

/// An element of k in its generator a, as one word that Magma and PARI/GP read.
fn element(a: &RationalPolynomial) -> String {
    a.in_variable("a").replace(' ', "")
}

fn point([x, y]: &[RationalPolynomial; 2]) -> String {
    format!("({}, {})", element(x), element(y))
}

/// One field of the cubic algebra M, with the images of the generator of k and of the root.
pub(crate) struct CubicRoot {
    pub field: IntegerPolynomial,
    pub alpha: RationalPolynomial,
    pub theta: RationalPolynomial,
}

impl Written for CubicRoot {
    fn written(&self) -> Value {
        object! { "field": self.field, "alpha": self.alpha, "theta": self.theta }.into()
    }
}

/// A factor g of f over k, and the fields of the points of order 2 on the Jacobian of v² = g.
pub(crate) struct QuarticFactor {
    pub field: IntegerPolynomial,
    pub factor: Polynomial<RationalPolynomial>,
    pub primes: Vec<BigInt>,
    pub roots: Vec<CubicRoot>,
}

impl QuarticFactor {
    fn field_in_words(&self) -> String {
        format!("k = Q(a) with {} = 0", element(&self.field.to_rational()))
    }

    fn factor_in_json(&self) -> String {
        self.factor.map(|c| c.in_variable("a")).to_string()
    }
}

impl Statement for Rc<QuarticFactor> {
    fn kind(&self) -> &'static str {
        "elliptic_descent"
    }

    fn written(&self) -> Object {
        let QuarticFactor { field, factor, primes, roots } = &**self;
        object! { "field": field, "factor": factor, "primes": primes, "roots": roots }
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let map = "A curve H: v² = h₄u⁴ + h₃u³z + h₂u²z² + h₁uz³ + q²z⁴ is isomorphic to its Jacobian E: η² = ξ³ + Aξ + B, \
                   with (0 : 1 : q) as the origin, by u²ξ = 2qv + 2q²z² + h₁uz + h₂u²/3 and \
                   u³η = (4q²z + h₁u)v + q(4q²z³ + 3h₁uz² + 2h₂u²z + h₃u³).";
        let factor = format!(
            "Over {}, f has the factor {}. Let G(X, Z) be its form of degree 4, for the model's x = X/Z. \
             The points of order 2 on the Jacobian of v² = G have fields of degree {} over Q, whose square classes \
             unramified outside {{{}}} are known, {}.",
            self.field_in_words(),
            self.factor.map(|c| c.in_variable("a")).to_string().replace(' ', ""),
            list(self.roots.iter().map(|root| root.field.degree())),
            list(&self.primes),
            assumption(claim.assumes_grh())
        );
        vec![map.into(), factor]
    }
}

/// The two-cover of `base` maps to H: v² = d·G, and into 2E(k) for its Jacobian E.
pub(crate) struct CoverToCurve {
    pub factor: Rc<QuarticFactor>,
    pub base: ModelPoint,
    pub cover: Vector,
    /// m, X₀, n and Z₀, with X = m·u + X₀·z and Z = n·u + Z₀·z.
    pub matrix: [BigInt; 4],
    /// d.
    pub twist: RationalPolynomial,
    /// The v of the origin.
    pub q: RationalPolynomial,
    /// A and B.
    pub coefficients: [RationalPolynomial; 2],
}

impl Statement for Rc<CoverToCurve> {
    fn kind(&self) -> &'static str {
        "elliptic_quotient"
    }

    fn written(&self) -> Object {
        object! {
            "base": self.base.x, "cover": self.cover,
            "matrix": self.matrix, "coefficients": self.coefficients,
        }
    }

    /// Its Selmer group speaks for both, so that no sentence is left without its curve.
    fn words(&self, _: &Claim) -> Vec<String> {
        Vec::new()
    }
}

/// m·u + n·z.
fn linear_form(m: &BigInt, n: &BigInt) -> String {
    let terms = [(m, "u"), (n, "z")].map(|(c, name)| match c.to_string().as_str() {
        "0" => String::new(),
        "1" => format!("+{name}"),
        "-1" => format!("-{name}"),
        _ => format!("{c:+}*{name}"),
    });
    terms.concat().trim_start_matches('+').into()
}

/// The span of `basis` in M(S, 2) contains Sel₂(E/k).
pub(crate) struct SelmerOverField {
    pub curve: Rc<CoverToCurve>,
    pub basis: Vec<Vector>,
    /// The primes whose conditions removed something.
    pub primes: Vec<BigInt>,
}

impl Statement for SelmerOverField {
    fn kind(&self) -> &'static str {
        "elliptic_selmer"
    }

    fn written(&self) -> Object {
        object! { "basis": self.basis }
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let CoverToCurve { factor, base, matrix: [m, x, n, z], twist, q, coefficients, .. } =
            &*self.curve;
        let [a, b] = coefficients.each_ref().map(element);
        vec![format!(
            "Over {}, the two-cover of {} maps to H: v² = d·G({}, {}), with d = {} and q = {}, \
             and into 2E(k) for E: η² = ξ³ + ({a})ξ + ({b}). The conditions at {} give dim Sel₂(E/k) ≤ {}.",
            factor.field_in_words(),
            claim.model().name(base),
            linear_form(m, x),
            linear_form(n, z),
            element(twist),
            if q == twist { "d" } else { "0" },
            list(self.primes.iter().map(BigInt::to_string).chain(["∞".into()])),
            self.basis.len()
        )]
    }
}

/// The span of `basis` in M(S, 2) holds the class of every point of E(k), by the Cassels–Tate pairing.
pub(crate) struct PairingKernel {
    pub basis: Vec<Vector>,
    /// Its codimension in the Selmer group.
    pub removed: usize,
}

impl Statement for PairingKernel {
    fn kind(&self) -> &'static str {
        "elliptic_pairing"
    }

    fn written(&self) -> Object {
        object! { "basis": self.basis }
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let method = "The Cassels–Tate pairing on Sel₂(E/k) is computed by Fisher's formula for binary quartics. \
                      It vanishes on the classes of points, so what pairs to zero takes the place of the Selmer group.";
        let curve = claim.premise::<SelmerOverField>().map(|selmer| &selmer.curve);
        let name =
            curve.map(|curve| format!(" of the two-cover of {}", claim.model().name(&curve.base)));
        let cut = format!(
            "On the curve E{}, the pairing with {} Selmer element{} leaves a subgroup of dimension {}.",
            name.unwrap_or_default(),
            self.removed,
            if self.removed == 1 { "" } else { "s" },
            self.basis.len()
        );
        vec![method.into(), cut]
    }
}

/// A subgroup Γ of E(k), with what both constraints show of the curve and the two-cover.
pub(crate) struct GroupOnCover {
    pub curve: Rc<CoverToCurve>,
    /// The known points of the two-cover, on the user's equation.
    pub points: Vec<Point>,
    pub selmer_rank: usize,
    pub torsion: Vec<[RationalPolynomial; 2]>,
    /// The other generators, each as a sum.
    pub generators: Vec<Vec<[RationalPolynomial; 2]>>,
}

impl GroupOnCover {
    fn written(&self) -> Object {
        object! { "torsion": self.torsion, "generators": self.generators }
    }

    /// What a step says of the two-cover and of Γ.
    fn step_fields(&self, claim: &Claim) -> serde_json::Value {
        let GroupOnCover { curve, points, selmer_rank, generators, .. } = self;
        json!({
            "cover": points,
            "factor": curve.factor.factor_in_json(),
            "field": curve.factor.field.to_string(),
            "base": claim.model().to_user(&curve.base),
            "selmer_rank": selmer_rank,
            "pairing_rank": claim.premise::<PairingKernel>().map(|kernel| kernel.removed),
            "gamma_rank": generators.len(),
        })
    }

    /// Γ, by its generators.
    fn words(&self) -> String {
        let sum = |terms: &Vec<_>| Vec::from_iter(terms.iter().map(point)).join(" + ");
        let generators = self.generators.iter().map(sum).chain(self.torsion.iter().map(point));
        match (list(generators), self.torsion.len()) {
            (all, _) if all.is_empty() => "Γ = 0".into(),
            (all, 0) => format!("Γ = ⟨{all}⟩"),
            (all, _) if self.generators.is_empty() => format!("the finite group Γ = ⟨{all}⟩"),
            (all, 1) => format!("Γ = ⟨{all}⟩ (the last is torsion)"),
            (all, count) => format!("Γ = ⟨{all}⟩ (the last {count} are torsion)"),
        }
    }
}

/// Theorem 2.1 for E(k ⊗ Q₂) closes some disks of the two-cover.
pub(crate) struct EllipticDisks {
    pub gamma: GroupOnCover,
    /// Those disks, on the model.
    pub closed: Vec<LineDisk>,
    /// The largest ν outside the tail.
    pub nu: usize,
    /// Whether a tail around the origin was used.
    pub has_tail: bool,
}

impl Statement for EllipticDisks {
    fn kind(&self) -> &'static str {
        "elliptic_chabauty"
    }

    fn written(&self) -> Object {
        self.gamma.written()
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let method = "Theorem 2.1 is applied to the points of H(k ⊗ Q₂) that lie above a two-cover and in 2E(k ⊗ Q₂), \
                      up to conjugation. It closes a disk if both its conditions hold there and ν is finite, \
                      except at the origin of E. The two-cover then has no unknown point in that disk.";
        let closes = format!(
            "With {} in E(k), Theorem 2.1 closes {} on the two-cover of {}, and ν ≤ {}{}.",
            self.gamma.words(),
            disks(claim.model(), &self.closed),
            claim.model().name(&self.gamma.curve.base),
            self.nu,
            if self.has_tail { " outside the tail" } else { "" }
        );
        vec![method.into(), closes]
    }

    fn step(&self, claim: &Claim) -> Option<Step> {
        let mut fields = self.gamma.step_fields(claim);
        let mobius = &claim.model().mobius;
        fields["settled_disks"] = json!(texts(self.closed.iter().map(|disk| disk.image(mobius))));
        let summary = "no point but the known ones: on each two-cover above it, Theorem 2.1 holds for an elliptic curve over a number field (Section 9)";
        Step::new(self.kind(), fields, summary)
    }
}

/// Theorem 2.1 for E(k ⊗ Q₂) leaves no other point over k on the branch of the origin, with a rational x in a disk.
pub(crate) struct EllipticBranch {
    pub gamma: GroupOnCover,
    /// That disk, on the model.
    pub disk: LineDisk,
    /// A point in it that is congruent to the base modulo 2^`level`·J(Q) lifts to that branch.
    pub level: u32,
}

impl EllipticBranch {
    /// The point above the origin.
    pub fn base(&self) -> &ModelPoint {
        &self.gamma.curve.base
    }
}

impl Statement for EllipticBranch {
    fn kind(&self) -> &'static str {
        "elliptic_branch"
    }

    fn written(&self) -> Object {
        let mut fields = self.gamma.written();
        let (center, disk) = (self.base().x.clone().unwrap_or_default(), &self.disk);
        let disk = [center.written(), disk.exponent().written(), disk.is_complement().into()];
        fields.extend(object! { "disk": disk });
        fields
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        vec![format!(
            "With {} in E(k), Theorem 2.1 holds above {} on the branch of H(k ⊗ Q₂) through the origin, which lies above {}. \
             So no other point of that branch with a rational x there is defined over k.",
            self.gamma.words(),
            disks(claim.model(), std::slice::from_ref(&self.disk)),
            claim.model().name(self.base()),
        )]
    }

    fn step(&self, claim: &Claim) -> Option<Step> {
        let mut fields = self.gamma.step_fields(claim);
        fields["disk"] = json!(self.disk.image(&claim.model().mobius).to_string());
        let summary = "Theorem 2.1 holds on the branch of the origin of an elliptic curve over a number field";
        Step::new(self.kind(), fields, summary)
    }
}

/// Γ has finite index, and its logarithms at an odd prime close the two-cover (Bruin).
pub(crate) struct EllipticLogarithms {
    pub gamma: GroupOnCover,
    pub prime: u64,
}

impl Statement for EllipticLogarithms {
    fn kind(&self) -> &'static str {
        "elliptic_logarithms"
    }

    fn written(&self) -> Object {
        let mut fields = self.gamma.written();
        fields.extend(object! { "prime": self.prime });
        fields
    }

    fn words(&self, claim: &Claim) -> Vec<String> {
        let (EllipticLogarithms { gamma, prime }, curve) = (self, &self.gamma.curve);
        let rank = gamma.generators.len();
        vec![format!(
            "In E(k), {} has every Selmer class{}, and so finite index. Its logarithms in k ⊗ Q_{prime} have codimension {}. \
             By Strassman's theorem, the forms that kill them have no common zero above C(Q_{prime}) but at known x. \
             So the two-cover of {} has no unknown point (Bruin's elliptic curve Chabauty).",
            gamma.words(),
            claim.premise::<PairingKernel>().map_or("", |_| " that the pairing leaves"),
            curve.factor.field.degree() - rank,
            claim.model().name(&curve.base)
        )]
    }

    fn step(&self, claim: &Claim) -> Option<Step> {
        let GroupOnCover { curve, points, selmer_rank, generators, .. } = &self.gamma;
        let pair = |pair: &[RationalPolynomial; 2]| pair.each_ref().map(|c| c.in_variable("a"));
        let fields = json!({
            "cover": points,
            "field": curve.factor.field.in_variable("a"),
            "factor": curve.factor.factor_in_json(),
            "coefficients": pair(&curve.coefficients),
            "selmer_rank": selmer_rank,
            "pairing_rank": claim.premise::<PairingKernel>().map(|kernel| kernel.removed),
            "generators": Vec::from_iter(generators.iter().flatten().map(pair)),
            "prime": self.prime,
        });
        let summary = "no point but the known ones, by elliptic curve Chabauty at an odd prime";
        Step::new(self.kind(), fields, summary)
    }
}
