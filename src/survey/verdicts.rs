//! Which quirks a board has.
//!
//! Quirks hide one another: a board that refuses borders shows nothing of how it would draw them. So the set is
//! searched for. Each quirk in turn is switched if that brings its case nearer, until none is; then each is judged.

use std::collections::HashMap;
use std::rc::Rc;

use serde::Serialize;

use super::evidence::{among_times, other_error, position, shows_fault};
use super::figures::{lent, texture_sides};
use super::fit::{self, Sample};
use super::replay::{Emulation, Replay, Survey, Trial};
use crate::gl::token::Named;
use crate::machine::{Machine, OutcomeBasis, Quirk, QuirkSet, Timing};

/// A board must lie within this share of the way from one replay to the other.
const NEAR: f64 = 1.0 / 3.0;
/// The search follows weaker evidence.
const NEARER: f64 = 0.45;
const MAX_ROUNDS: usize = 4;
/// A rate that the quirks of speed change by more is left out of the fit by which they are judged.
const UNAFFECTED_RATIO: f64 = 1.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// The machine has it, and the board does not show it.
    Refuted,
    /// The board shows it, and the machine lacks it.
    Found,
    /// The restriction holds, but has another outcome than ours.
    OtherOutcome,
    /// A fault whose outcome was unknown has shown itself.
    Seen,
    Confirmed,
    NotSeen,
    Undecided,
    /// Neither has it.
    Absent,
}

#[derive(Serialize)]
pub struct QuirkFindings {
    pub id: Quirk,
    pub basis: OutcomeBasis,
    pub in_profile: bool,
    /// Whether a fitted profile has it.
    pub switched_on: bool,
    pub verdict: Verdict,
    pub reason: String,
    /// The case that it was judged by.
    pub case: Option<&'static str>,
}

pub struct Judge<'a> {
    survey: &'a Survey<'a>,
    /// The quirks of the machine's profile.
    own: QuirkSet,
    /// It has the measured figures, and every quirk; those that the board is not thought to have are lifted.
    machine: Machine,
    pub believed: QuirkSet,
    /// The constants by which quirks of speed are judged, or why they cannot be.
    timing: Result<Timing, &'static str>,
    replays: HashMap<(&'static str, QuirkSet, bool), Result<Rc<Replay>, String>>,
    on_replay: &'a dyn Fn(),
}

fn with(mut quirks: QuirkSet, quirk: Quirk, is_on: bool) -> QuirkSet {
    quirks.insert(quirk);
    if is_on { quirks } else { quirks.without([quirk].into_iter().collect()) }
}

impl<'a> Judge<'a> {
    pub fn new(survey: &'a Survey<'a>, machine: &Machine, on_replay: &'a dyn Fn()) -> Self {
        let own = machine.quirks();
        let mut machine = machine.amended(&format!("(quirks: {:?})", Quirk::ALL)).expect("they are named so");
        for &quirk in Quirk::ALL {
            lent(quirk, &machine).into_iter().for_each(|figure| drop(figure.adopt(&mut machine)));
        }
        let timing = Err("the machine keeps no time");
        Self { survey, own, machine, believed: own, timing, replays: HashMap::new(), on_replay }
    }

    /// The machine, for a change to its figures.
    pub fn machine_mut(&mut self) -> &mut Machine {
        self.replays.clear();
        &mut self.machine
    }

    /// The board as it is thought to be, but surely with `quirk`.
    pub fn emulation_with(&self, quirk: Quirk) -> Emulation<'_> {
        Emulation {
            machine: &self.machine,
            without: QuirkSet::all().without(with(self.believed, quirk, true)),
            strict: false,
        }
    }

    fn replay(&mut self, trial: Trial<'_>, quirks: QuirkSet, strict: bool) -> Result<Rc<Replay>, String> {
        let emulation = Emulation { machine: &self.machine, without: QuirkSet::all().without(quirks), strict };
        let replay = || {
            (self.on_replay)();
            trial.replay(emulation).map(Rc::new)
        };
        self.replays.entry((trial.case.name, quirks, strict)).or_insert_with(replay).clone()
    }

    /// Of two cases for one quirk, the later is the larger.
    fn trial(&self, quirk: Quirk) -> Option<Trial<'a>> {
        self.survey.complete().rfind(|trial| trial.case.settles == Some(quirk))
    }

    /// Where the board lies, from 0 with the quirk to 1 without, or why that cannot be said. A rule shows only if it is
    /// enforced.
    fn position(&mut self, quirk: Quirk, trial: Trial<'_>) -> Result<f64, String> {
        if quirk == Quirk::UnderstatedTextureSize {
            let [reported, accepted] = texture_sides(trial).ok_or("no texture was accepted")?;
            return Ok(f64::from(accepted <= reported));
        }
        let on = self.replay(trial, with(self.believed, quirk, true), quirk.is_rule())?;
        let off = self.replay(trial, with(self.believed, quirk, false), quirk.is_rule())?;
        let position = match trial.measured().seconds {
            Some(seconds) => {
                let timing = self.timing.as_ref().map_err(|&reason| reason)?;
                among_times(seconds, fit::seconds(timing, &on.work), fit::seconds(timing, &off.work))
            }
            None => position(trial.measured(), &on.outcome, &off.outcome),
        };
        position.ok_or_else(|| "on such a board, its case comes out the same without it".into())
    }

    /// Switches the quirks that rates show, or else the others, until each is as the board seems to have it.
    pub fn search(&mut self, of_speed: bool) {
        for _ in 0..MAX_ROUNDS {
            let before = self.believed;
            for &quirk in Quirk::ALL.iter().filter(|quirk| !quirk.is_rule() && quirk.basis() != OutcomeBasis::Unknown) {
                let trial = self.trial(quirk).filter(|trial| trial.case.rate.is_some() == of_speed);
                if let Some(Ok(position)) = trial.map(|trial| self.position(quirk, trial))
                    && !(NEARER..=1.0 - NEARER).contains(&position)
                {
                    self.believed = with(self.believed, quirk, position < NEARER);
                }
            }
            if self.believed == before {
                break;
            }
        }
    }

    /// The rates that raised no error, with their work under `quirks`.
    pub fn samples(&mut self, quirks: QuirkSet) -> Vec<Sample> {
        let trials = self.survey.complete().filter(|trial| trial.measured().errors.is_empty());
        let sample = |trial: Trial<'_>| {
            let seconds = trial.measured().seconds?;
            let replay = self.replay(trial, quirks, false).ok().filter(|replay| replay.outcome.errors.is_empty())?;
            Some(Sample { name: trial.case.name, work: replay.work.clone(), seconds })
        };
        trials.filter_map(sample).collect()
    }

    /// A board that is slow everywhere has no quirk for that. So the constants are first fitted to the other rates.
    pub fn fit_unaffected_rates(&mut self) {
        let own = self.machine.timing.clone();
        if let Some(doubt) = self.survey.results.about.doubt_of_rates() {
            self.timing = Err(doubt);
        } else if own.keeps_time() {
            let timed = self.survey.complete().filter(|trial| trial.case.rate.is_some());
            let of_speed: QuirkSet = timed.filter_map(|trial| trial.case.settles).collect();
            let slowed = self.samples(self.believed.iter().chain(of_speed.iter()).collect());
            let mut samples = self.samples(self.believed.without(of_speed));
            samples.retain(|plain| {
                let most = UNAFFECTED_RATIO * fit::seconds(&own, &plain.work);
                slowed.iter().any(|slow| slow.name == plain.name && fit::seconds(&own, &slow.work) < most)
            });
            self.timing = Ok(fit::fit(&own, &samples).timing);
        }
    }

    pub fn judge(&mut self, quirk: Quirk) -> QuirkFindings {
        let (trial, in_profile) = (self.trial(quirk), self.own.contains(quirk));
        let judged = match trial {
            None => Err(self.absence(quirk)),
            Some(trial) if quirk.basis() == OutcomeBasis::Unknown => self.judge_fault(quirk, trial),
            Some(trial) => self.judge_outcome(quirk, trial),
        };
        let (verdict, reason) = judged.unwrap_or_else(|reason| (Verdict::Undecided, reason));
        let switched_on = match verdict {
            Verdict::Found | Verdict::OtherOutcome => true,
            Verdict::Refuted => false,
            _ => in_profile,
        };
        let case = trial.map(|trial| trial.case.name);
        QuirkFindings { id: quirk, basis: quirk.basis(), in_profile, switched_on, verdict, reason, case }
    }

    fn absence(&self, quirk: Quirk) -> String {
        let trial = self.survey.trials.iter().find(|trial| trial.case.settles == Some(quirk));
        format!("its case {}", trial.map_or("is not in the results".into(), |trial| trial.result.ending.describe()))
    }

    fn judge_fault(&mut self, quirk: Quirk, trial: Trial<'_>) -> Result<(Verdict, String), String> {
        let is_seen = shows_fault(trial.measured(), &self.replay(trial, self.believed, false)?.outcome);
        let (verdict, reason) = match (is_seen, self.own.contains(quirk)) {
            (true, true) => (Verdict::Seen, "its case departs from what OpenGL specifies"),
            (true, false) => (Verdict::Undecided, "its case differs, but the fault is known only of other boards"),
            (false, true) => (Verdict::NotSeen, "its case comes out as OpenGL specifies"),
            (false, false) => (Verdict::Absent, "its case comes out as OpenGL specifies"),
        };
        Ok((verdict, reason.into()))
    }

    fn judge_outcome(&mut self, quirk: Quirk, trial: Trial<'_>) -> Result<(Verdict, String), String> {
        let position = self.position(quirk, trial)?;
        if (NEAR..=1.0 - NEAR).contains(&position) {
            return Err("its case is near neither the replay with it nor the one without".into());
        }
        let (shows, is_own) = (position < NEAR, self.own.contains(quirk));
        let replay = self.replay(trial, with(self.believed, quirk, true), quirk.is_rule())?;
        if let Some([measured, ours]) = other_error(trial.measured(), &replay.outcome).filter(|_| shows && is_own) {
            return Ok((Verdict::OtherOutcome, format!("the error is {}, not {}", Named(measured), Named(ours))));
        }
        let (verdict, reason) = match (quirk.is_rule(), shows, is_own) {
            (true, true, true) => (Verdict::OtherOutcome, "the rule is enforced, as under --strict"),
            (true, true, false) => (Verdict::Found, "the rule is enforced, as under --strict"),
            (true, false, true) => (Verdict::Confirmed, "a call that breaks the rule works"),
            (true, false, false) => (Verdict::Absent, "a call that breaks the rule works"),
            (false, true, true) => (Verdict::Confirmed, "its case is near the replay with it"),
            (false, true, false) => (Verdict::Found, "its case is near the replay with it"),
            (false, false, true) => (Verdict::Refuted, "its case is near the replay without it"),
            (false, false, false) => (Verdict::Absent, "its case is near the replay without it"),
        };
        Ok((verdict, reason.into()))
    }
}
