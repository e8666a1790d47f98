//! Proofs as graphs of claims: data only, with their words and their JSON.
//!
//! A kind of claim is a struct that implements [`Statement`], and has a section in
//! `docs/certificates.md`. A [`Claim`] joins a statement to its premises and to the means of making
//! its witness, which is made only for a certificate that needs it. Everything that is shown of a
//! proof comes from this graph, and so does what it assumes.

mod certificate;
mod constraint;
mod descent;
mod elliptic;
mod fermat;
mod genus_one;
mod heights;
mod integral;
mod jacobian;
mod plane;
mod quadratic;
mod quotients;
mod selmer_chabauty;
mod sieve;
mod step;
pub(crate) mod words;
mod written;

pub use certificate::Certificate;
pub(crate) use constraint::{Abscissa, Closed, Constraint, CoverDisks, Exclusion, Residue};
pub(crate) use descent::{
    AllPoints, DescentBasis, JacobianPairing, LocalDivisors, ModelChange, NoLocalPoint, RankBound,
    SelmerBasis, SquareClasses, TwoCoverList,
};
pub(crate) use elliptic::{
    CoverToCurve, CubicRoot, EllipticBranch, EllipticDisks, EllipticLogarithms, GroupOnCover,
    PairingKernel, QuarticFactor, SelmerOverField,
};
pub(crate) use fermat::FermatCriterion;
pub(crate) use genus_one::{EllipticRank, InfiniteGroup};
pub(crate) use heights::{Basis, CurveHeights, HeightBound, LeastHeight, PairingMatrix};
pub(crate) use integral::{
    AllIntegralPoints, DeepRun, IntegralBound, LargeHeight, NoIntegralPoint, Runge,
};
pub(crate) use jacobian::{
    FiniteIndex, GroupSummary, Independence, JacobianGroup, NamedPoints, Refinement, Saturated,
    TorsionGroup,
};
pub(crate) use plane::Birational;
pub(crate) use quadratic::QuadraticPairs;
pub(crate) use quotients::{Automorphism, Isogeny, IsogenyFactor, MapKind, MapTo, Quotient};
pub(crate) use selmer_chabauty::{BasePoint, Confinement, DiskReason, Paired, Reason, SelmerDisks};
pub(crate) use sieve::{ColemanZeros, Congruence, FiniteJacobian, SieveRun};
pub use step::ProofStep;
pub(crate) use step::{Settled, Step};
pub(crate) use written::{Object, Written, object};

use crate::Result;
use crate::curve::Model;
use crate::pari::Pari;
use hashbrown::HashSet;
use std::any::Any;
use std::rc::Rc;

/// What a claim says: all that later claims may use.
pub(crate) trait Statement: Any {
    /// The name of its section in the specification.
    fn kind(&self) -> &'static str;

    /// Its fields in a certificate, apart from those of [`Draft::stating`] and of a constraint.
    fn written(&self) -> Object;

    /// Its sentences for a referee, which follow those of its premises. They give points, divisors
    /// and disks on the user's equation, which [`Claim::model`] leads to.
    fn words(&self, claim: &Claim) -> Vec<String>;

    /// Whether it assumes GRH by itself, whatever its premises do.
    fn assumes_grh(&self) -> bool {
        false
    }

    /// How it shows in the field `proof`, if the ledger accepts it.
    fn step(&self, _claim: &Claim) -> Option<Step> {
        None
    }
}

/// Fields that are computed only for a certificate.
type Deferred = Box<dyn Fn(&mut Pari) -> Result<Object>>;

/// A claim that is being put together.
pub(crate) struct Draft {
    statement: Box<dyn Statement>,
    premises: Vec<Claim>,
    constraint: Option<Constraint>,
    stated: Option<Deferred>,
    witness: Option<Deferred>,
    assumes_grh: bool,
}

impl Draft {
    /// A statement with no premise yet, not even a model.
    pub fn of(statement: impl Statement) -> Self {
        Draft {
            assumes_grh: statement.assumes_grh(),
            statement: Box::new(statement),
            premises: Vec::new(),
            constraint: None,
            stated: None,
            witness: None,
        }
    }

    /// The same with further premises.
    pub fn given(mut self, premises: impl IntoIterator<Item = Claim>) -> Self {
        self.premises.extend(premises);
        self.assumes_grh |= self.premises.iter().any(Claim::assumes_grh);
        self
    }

    /// The same with fields of the statement that only a certificate shows.
    pub fn stating(self, make: impl Fn(&mut Pari) -> Result<Object> + 'static) -> Self {
        Draft { stated: Some(Box::new(make)), ..self }
    }

    /// The same with a witness.
    pub fn witness(self, make: impl Fn(&mut Pari) -> Result<Object> + 'static) -> Self {
        Draft { witness: Some(Box::new(make)), ..self }
    }

    /// The same as a constraint on the rational points.
    pub fn constraining(self, constraint: Constraint) -> Self {
        Draft { constraint: Some(constraint), ..self }
    }

    /// The finished claim.
    pub fn claim(self) -> Claim {
        Claim(Rc::new(self))
    }
}

/// One lemma of a proof. Its copies are the same node of the graph.
#[derive(Clone)]
pub(crate) struct Claim(Rc<Draft>);

impl PartialEq for Claim {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Claim {
    /// A statement whose first premise is this claim, which is usually a model.
    pub fn then(&self, statement: impl Statement) -> Draft {
        Draft::of(statement).given([self.clone()])
    }

    /// Its statement, if that is of this kind.
    pub fn statement<S: Statement>(&self) -> Option<&S> {
        (&*self.0.statement as &dyn Any).downcast_ref()
    }

    /// The claims that it cites.
    pub fn premises(&self) -> &[Claim] {
        &self.0.premises
    }

    /// The statement of its first premise of this kind.
    pub fn premise<S: Statement>(&self) -> Option<&S> {
        self.premises().iter().find_map(Claim::statement)
    }

    /// What it says of the rational points, if anything.
    pub fn constraint(&self) -> Option<&Constraint> {
        self.0.constraint.as_ref()
    }

    /// Whether it, or anything that it rests on, assumes GRH.
    pub fn assumes_grh(&self) -> bool {
        self.0.assumes_grh
    }

    fn try_model(&self) -> Option<&Model> {
        let own = self.statement().or_else(|| self.premises().first()?.statement());
        own.map(|change: &ModelChange| &*change.model)
    }

    /// The model that a claim about a curve speaks of.
    pub fn model(&self) -> &Model {
        self.try_model().expect("a claim about a curve has its model as the first premise")
    }

    /// These claims and all that they rest on, each once and after its premises.
    pub fn closure(claims: &[Claim]) -> Vec<Claim> {
        fn visit(claim: &Claim, seen: &mut HashSet<*const Draft>, order: &mut Vec<Claim>) {
            if seen.insert(Rc::as_ptr(&claim.0)) {
                claim.premises().iter().for_each(|premise| visit(premise, seen, order));
                order.push(claim.clone());
            }
        }
        let (mut seen, mut order) = (HashSet::new(), Vec::new());
        claims.iter().for_each(|claim| visit(claim, &mut seen, &mut order));
        order
    }
}
