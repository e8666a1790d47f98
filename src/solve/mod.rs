//! The `points` question from end to end.

mod advice;
mod integral;
mod schedule;
mod strategy;
mod twists;

pub(crate) use integral::{in_integers, integral_points};

use crate::deadline::Deadline;
use crate::interim::Interim;
use crate::ledger::{Ledger, Solution};
use crate::model::{KnownPoints, Model};
use crate::mordell_weil::{Facts, RankBounds};
use crate::number_fields::Global;
use crate::proof::object;
use crate::selmer::AtTwo;
use crate::{Certificate, Check, Curve, Error, Options, PointsReport, Result, Status};
use std::rc::Rc;
use strategy::Strategy;

/// C(Q) with a proof, or else the known points and what stays open. The genus is at least 2.
pub(crate) fn points(
    global: &mut Global,
    curve: &Curve,
    options: &Options,
    deadline: Deadline,
) -> Result<PointsReport> {
    let shortcut = global
        .family
        .as_mut()
        .map(|family| twists::without_local_point(family, curve, options, deadline));
    // A cap that stops the shortcut stops the long way too, which then reports what it knows.
    let solution = match shortcut {
        Some(Ok(Some(solution))) => solution,
        Some(Err(cause)) if !cause.is_setback() && cause != Error::TimeLimit => return Err(cause),
        _ => fully(global, curve, options, deadline)?,
    };
    certified(global, curve, options, solution)
}

/// The report of a solution, with its certificate if one is asked for.
pub(crate) fn certified(
    global: &mut Global,
    curve: &Curve,
    options: &Options,
    Solution { report, conclusion }: Solution,
) -> Result<PointsReport> {
    global.interim.note(|| options.certificate.then(|| report.clone()));
    let theorem = || {
        object! {
            "question": "points",
            "curve": curve.to_string(),
            "points": serde_json::json!(report.points),
            "integral": options.integral,
        }
    };
    let certificate =
        Certificate::if_asked(options, conclusion.as_ref(), theorem, &mut global.pari)?;
    Ok(PointsReport { certificate, ..report })
}

/// The same with its last claim, and without a certificate.
fn fully(
    global: &mut Global,
    curve: &Curve,
    options: &Options,
    deadline: Deadline,
) -> Result<Solution> {
    solution_by(|strategy| strategy.solution_or_digits(), global, curve, options, deadline)
}

/// The same for a curve on the way, of which only a proof is of use.
fn solution(
    global: &mut Global,
    curve: &Curve,
    options: &Options,
    deadline: Deadline,
) -> Result<Solution> {
    solution_by(|strategy| strategy.solution(), global, curve, options, deadline)
}

/// Sets up the work on a curve, which `finish` does.
fn solution_by(
    finish: fn(Strategy) -> Result<Solution>,
    global: &mut Global,
    curve: &Curve,
    options: &Options,
    deadline: Deadline,
) -> Result<Solution> {
    let mut known = KnownPoints::default();
    let unreduced = |known| Ledger::new(Rc::new(Model::keeping_x(curve)), known, options.integral);
    let searched = known.search_on(curve, false, options, &mut global.pari, deadline);
    global.interim.note(|| Some(unreduced(known.clone()).report_when_late()));
    let model = searched.and_then(|()| Model::reduced(curve, &mut global.pari, deadline));
    match model
        .and_then(|model| Facts::new(global, Rc::new(model), AtTwo::LeaveOut, options, deadline))
    {
        Ok(facts) => finish(strategy(facts, known)),
        Err(cause) if cause.is_setback() || cause == Error::TimeLimit => {
            let mut ledger = unreduced(known);
            ledger.note_obstacle(Check::Limit, cause.to_string());
            let mut solution = ledger.solution();
            solution.report.advice =
                advice::next_try(&solution.report, options, cause == Error::TimeLimit);
            Ok(solution)
        }
        Err(error) => Err(error),
    }
}

/// The work on the model of these facts.
fn strategy(facts: Facts, mut known: KnownPoints) -> Strategy {
    known.add_weierstrass_points(&facts.model, &facts.factors);
    let mut ledger = Ledger::new(facts.model.clone(), known, facts.options.integral);
    ledger.interim = facts.global.interim.clone();
    ledger.note_so_far();
    Strategy::new(facts, ledger)
}

/// A ledger's report, with the bounds for the rank and with advice.
pub(crate) fn completed(
    mut report: PointsReport,
    rank: Option<RankBounds>,
    options: &Options,
    is_late: bool,
) -> PointsReport {
    if let Some(RankBounds { lower, upper, assumes_grh }) = rank {
        // An unconditional proof is not made to carry a bound that needs GRH.
        report.assumes_grh |= report.status != Status::Proved && assumes_grh;
        report.rank_lower_bound = Some(lower);
        report.rank_bound = Some(upper).filter(|_| report.assumes_grh || !assumes_grh);
    }
    report.advice = advice::next_try(&report, options, is_late);
    report
}

/// The report of a run of [`points`] that is abandoned at its time limit.
pub(crate) fn so_far(interim: &Interim, options: &Options) -> Option<PointsReport> {
    let report = completed(interim.last()?, interim.last(), options, true);
    let is_owed = options.certificate && report.status == Status::Proved;
    Some(PointsReport { certificate: is_owed.then_some(Err(Error::TimeLimit)), ..report })
}

#[cfg(test)]
mod tests;
