//! Where a half of P − P₀ that is divisible enough must be the one near 0 (`docs/elliptic.md`).

use super::{Chart, Patch};
use crate::Result;
use crate::curve::ModelPoint;
use crate::jacobian::{Jacobian, LocalJacobian};

/// No sieve is asked for a congruence modulo a higher power of 2.
const MOST_LEVELS: usize = 10;

/// If P − P₀ = 2R with R in 2^(`level` − 1)·J(Q₂), and x(P) lies in the subdisk of this `depth` around
/// P₀, then P is near P₀ and not its conjugate, and R is the analytic half.
#[derive(Clone, Copy)]
pub(crate) struct SmallHalves {
    pub level: u32,
    pub depth: u32,
}

impl SmallHalves {
    /// For the rational center of a patch, unless it differs from its conjugate by too high a power of 2.
    pub fn around(
        group: &LocalJacobian,
        patch: &Patch,
        center: &ModelPoint,
    ) -> Result<Option<Self>> {
        if patch.center.is_ramified() {
            return Ok(None);
        }
        let (jacobian, torsion) = (Jacobian::rational(&group.f), group.torsion_chain()?);
        let double = group.rational_point(&jacobian.double(&jacobian.divisor(center))?)?;
        let level =
            torsion.trace(group, double, MOST_LEVELS + 1)?.len().max(torsion.stable_level() + 1);
        let depth =
            (level as u32 + 2).saturating_sub(Chart::new(group, patch, false)?.plain_headroom()?);
        Ok((level <= MOST_LEVELS).then_some(SmallHalves { level: level as u32, depth }))
    }
}
