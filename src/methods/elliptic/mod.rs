//! Elliptic curve Chabauty without generators (Section 9).
//!
//! Every rational point of C lifts to one of finitely many two-covers. Over a field k where f has a
//! quartic factor, each of them maps to an elliptic curve E, and so to its Weil restriction A. Theorem
//! 2.1 is then applied to A, whose Selmer group is that of E/k. `docs/elliptic.md` has the argument.

mod attempt;

use super::Prover;
use crate::curve::ModelPoint;
use crate::effort::ELLIPTIC_DEGREE;
use crate::elliptic::{Candidate, Family};
use crate::ledger::Ledger;
use crate::mordell_weil::Facts;
use crate::{Check, Effort, Method, Result};
use attempt::{Outlook, attempt};
use std::rc::Rc;

/// The method, with its quartic factors. Each turn tries one.
pub(crate) struct EllipticChabauty {
    /// Whether the Mordell–Weil sieve follows each turn, so that it is enough to isolate the known points.
    pub has_sieve: bool,
    /// The factors that have not been tried. The last is the next.
    candidates: Vec<Candidate>,
    /// The ones that have, which a new point makes worth another turn.
    families: Vec<Rc<Family>>,
    next: usize,
}

impl EllipticChabauty {
    /// The factors over the user's field, or else over all fields that the effort allows.
    pub fn new(facts: &mut Facts) -> Result<Self> {
        let (f, pari, options) = (&facts.model.f, &mut facts.global.pari, facts.options);
        let has_infinity = facts.model.curve.branch_polynomial().degree() % 2 == 1;
        let mut candidates = match &options.via_field {
            Some(field) => Candidate::over(field, f, has_infinity, pari, facts.deadline)?,
            None if options.effort == Effort::Low => Vec::new(),
            None => Candidate::all(f, options.effort.pick(ELLIPTIC_DEGREE), pari, facts.deadline)?,
        };
        candidates.reverse();
        Ok(EllipticChabauty { has_sieve: false, candidates, families: Vec::new(), next: 0 })
    }

    /// Starts again with the first factor.
    pub fn rewind(&mut self) {
        self.next = 0;
    }

    /// Whether a factor is left to try.
    pub fn has_next(&self) -> bool {
        self.next < self.families.len() + self.candidates.len()
    }
}

impl Prover for EllipticChabauty {
    fn method(&self) -> Method {
        Method::Elliptic
    }

    /// The ledger must list the two-covers.
    fn advance(&mut self, facts: &mut Facts, ledger: &mut Ledger) -> Result<()> {
        let (points, mut covers) = (ledger.points(), Vec::new());
        for point in &points {
            covers.push(facts.covers(None)?.class_of(point)?.clone());
        }
        if covers.iter().all(|cover| ledger.open_disks(Some(&cover.squares)).is_empty()) {
            self.next = self.families.len() + self.candidates.len();
            return Ok(());
        }
        if self.next == self.families.len() {
            let Some(candidate) = self.candidates.pop() else { return Ok(()) };
            self.families.push(Family::new(candidate, facts)?);
        }
        let Some(family) = self.families.get(self.next) else { return Ok(()) };
        self.next += 1;
        let mut hopeless = Vec::new();
        for (base, cover) in points.iter().zip(&covers) {
            let others = points
                .iter()
                .zip(&covers)
                .filter(|(point, other)| other.squares == cover.squares && *point != base);
            let marks: Vec<_> = [base]
                .into_iter()
                .chain(others.map(|(point, _)| point))
                .map(|point| point.x.clone())
                .collect();
            let outlook = Outlook {
                is_hopeless: hopeless.contains(&&cover.squares),
                has_sieve: self.has_sieve,
            };
            match attempt(family, base, cover, &marks, outlook, facts, ledger) {
                Err(error) if error.is_setback() => {
                    ledger.note_obstacle(Check::Limit, error.to_string())
                }
                outcome => outcome?,
            }
            let has_failed = !ledger.is_isolated(base)?;
            hopeless.extend(has_failed.then_some(&cover.squares));
            if has_failed && !self.has_next() {
                let check = check_around(base, ledger);
                ledger.note_obstacle(check, failure(base, check, facts));
                // No other field will settle this point, so the rest is not worth its time.
                if facts.options.via_field.is_none() {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// The check that keeps the neighbourhood of a known point open.
fn check_around(point: &ModelPoint, ledger: &Ledger) -> Check {
    let parts = ledger.open().iter().filter(|part| part.disk.contains(point.x.as_ref()));
    parts.map(|part| part.check).min().unwrap_or(Check::Limit)
}

fn failure(point: &ModelPoint, check: Check, facts: &Facts) -> String {
    format!(
        "no elliptic curve over a number field settles the 2-adic neighbourhood of {}: {}",
        facts.model.to_user(point),
        check.meaning()
    )
}

#[cfg(test)]
mod hidden_points;
#[cfg(test)]
mod tests;
