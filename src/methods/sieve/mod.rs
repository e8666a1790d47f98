//! The Mordell–Weil sieve, after N. Bruin and M. Stoll (LMS J. Comput. Math. 13, 2010).
//!
//! The coset of a known point always passes the tests at the primes q. It goes only if another
//! method has shown that no other point has that point's residue or two-cover. Otherwise the sieve
//! confines all rational points to such cosets, and so to small 2-adic disks.
//!
//! This file chooses the goals, [`ascent`] raises N until one is reached, and [`conclude`] says
//! what that proves.

mod ascent;
mod certify;
mod conclude;
mod confine;
mod cosets;
pub(crate) mod deep;
mod plan;
mod points;
mod witness;

use super::Prover;
use crate::ledger::{Ledger, residue};
use crate::mordell_weil::{Embedding, Facts};
use crate::{Check, Effort, Method, Result};
use ascent::{Ending, Goal, Sieve};

/// The n of the congruence modulo 2ⁿ that prepares the ground for another method.
const FIRST_LEVEL: u32 = 3;
/// The largest such n, once it may finish the proof.
const LAST_LEVEL: u32 = 16;

/// The method, with the cosets that it has left so far.
#[derive(Default)]
pub(crate) struct MordellWeilSieve {
    /// Whether it should narrow the 2-adic disks even where that cannot finish the proof.
    pub prepares: bool,
    sieve: Option<Sieve>,
}

impl MordellWeilSieve {
    /// Whether it has had a turn with generators.
    pub fn has_begun(&self) -> bool {
        self.sieve.is_some()
    }

    /// Whether it can confine the points by congruences.
    pub fn can_confine(&self) -> bool {
        self.sieve.as_ref().is_some_and(|sieve| sieve.cosets.embedding != Embedding::Doubling)
    }

    /// Aims to remove all cosets if that seems possible, and else at ever finer congruences.
    fn work(&self, sieve: &mut Sieve, facts: &mut Facts, ledger: &mut Ledger) -> Result<Ending> {
        sieve.enlist(ledger)?;
        let (moduli, is_isolated) = (emptying_moduli(sieve, ledger), are_points_isolated(ledger)?);
        let last = match is_isolated {
            true if !ledger.points().is_empty() => LAST_LEVEL,
            false if self.prepares => FIRST_LEVEL,
            _ => 0,
        };
        let is_hopeful = !moduli.is_empty() || last == LAST_LEVEL;

        let mut ending = Ending::Stuck;
        if !moduli.is_empty() {
            ending = sieve.pursue(&Goal::NoCoset(moduli), facts, ledger)?;
        }
        let is_busy = |sieve: &Sieve| !sieve.cosets.survivors.is_empty();
        while sieve.level < last && ending != Ending::Outdated && is_busy(sieve) {
            ending = sieve.pursue(&Goal::Congruence(sieve.level + 1), facts, ledger)?;
            if ending != Ending::Reached || ledger.is_proved() || !is_busy(sieve) {
                break;
            }
            sieve.level += 1;
            if is_isolated || sieve.level == last {
                conclude::confinement(sieve, facts, ledger)?;
            }
        }
        if ending != Ending::Outdated && !ledger.is_proved() {
            conclude::exclusion(sieve, facts, ledger)?;
        }
        if ending == Ending::Stuck && is_hopeful {
            let (count, modulus) = (sieve.cosets.survivors.len(), sieve.cosets.modulus);
            let sentence = format!(
                "the Mordell-Weil sieve has reached its limit at N = {modulus}, and the cosets of N·J(Q) that it leaves, {count} in all, may hold an unknown point"
            );
            ledger.note_obstacle(Check::Sieve, sentence);
        }
        Ok(ending)
    }
}

/// Numbers whose multiples N can remove the cosets of all known points: the exponents of J(F_p)
/// where their residues are closed.
fn emptying_moduli(sieve: &Sieve, ledger: &Ledger) -> Vec<u64> {
    let points = ledger.points();
    let isolating = ledger.residues().iter().filter(|(p, residues)| {
        points.iter().all(|point| !residues.open.contains(&residue(point, **p)))
    });
    isolating
        .map(|(&p, _)| sieve.cosets.exponent(p))
        .chain(points.is_empty().then_some(1))
        .collect()
}

/// Whether each known point is isolated, so that a congruence may finish the proof.
fn are_points_isolated(ledger: &Ledger) -> Result<bool> {
    ledger.points().iter().try_fold(true, |all, point| Ok(all && ledger.is_isolated(point)?))
}

impl Prover for MordellWeilSieve {
    fn method(&self) -> Method {
        Method::Sieve
    }

    fn advance(&mut self, facts: &mut Facts, ledger: &mut Ledger) -> Result<()> {
        let count = ledger.points().len();
        facts.offer(&ledger.points());
        // A new point may call for other methods first.
        while ledger.points().len() == count {
            let Some(group) = facts.finite_index(Effort::Low)?.cloned() else {
                break;
            };
            let embedding =
                facts.group()?.base.clone().map_or(Embedding::Doubling, Embedding::From);
            let is_current = |Sieve { cosets, .. }: &Sieve| {
                cosets.group.all() == group.all() && cosets.embedding == embedding
            };
            let sieve = self.sieve.take().filter(is_current);
            let mut sieve = sieve.unwrap_or_else(|| Sieve::new(group, embedding));
            facts.global.report("the Mordell-Weil sieve");
            if self.work(&mut sieve, facts, ledger)? != Ending::Outdated {
                self.sieve = Some(sieve);
                break;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
