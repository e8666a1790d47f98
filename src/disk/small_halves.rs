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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::disk::{Constraints, cover};
    use crate::model::KnownPoints;
    use crate::testing::{polynomial, with_facts};
    use num_bigint::BigInt;

    /// Against the halving of single points, which knows nothing of the Néron model.
    #[test]
    fn the_subdisk_is_congruent_to_its_center_and_the_conjugate_is_not() {
        let mut count = 0;
        for f in ["x^5 - x + 1", "x^6 + x^2 + 1", "x^6 + 4x^5 + 2x^4 + 2x^3 + x^2 - 2x + 1"] {
            with_facts(&polynomial(f), &Options::default(), |mut facts| {
                let (mut known, exact) = (KnownPoints::default(), facts.jacobian.clone());
                known.search(&facts.model, 1, facts.deadline)?;
                let centers = known.on_model(&facts.model);
                count += facts.descent()?.at(&2.into())?.completion.compute(|group| {
                    let (torsion, mut count) = (group.torsion_chain()?, 0);
                    for center in &centers {
                        let marks = [center.x.clone()];
                        let patches = cover(group, Constraints { marks: &marks, within: None })?;
                        let patch = patches.iter().find(|patch| patch.mark.is_some()).unwrap();
                        let Some(halves) = SmallHalves::around(group, patch, center)? else {
                            continue;
                        };
                        let (base, most) = (
                            group.rational_point(&exact.divisor(center))?,
                            halves.level as usize + 1,
                        );
                        let mut congruent = 0;
                        for is_conjugate in [false, true] {
                            let t = BigInt::from(4097) << halves.depth;
                            let point =
                                Chart::new(group, patch, is_conjugate)?.point_at(group, &t)?;
                            let difference =
                                group.general_point(point)?.plus(&group.negated(&base));
                            congruent +=
                                usize::from(torsion.trace(group, difference, most)?.len() == most);
                        }
                        assert!(
                            congruent == 1 && halves.level as usize > torsion.stable_level(),
                            "{f}"
                        );
                        count += 1;
                    }
                    Ok(count)
                })?;
                Ok(())
            });
        }
        assert!(count >= 6, "{count}");
    }
}
