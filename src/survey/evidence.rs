//! Which of two replays a board's outcome is nearer.
//!
//! No board draws exactly as we do, so only what tells the two replays apart is looked at. Each such error, number and
//! picture has a vote, from 0 for the replay with the quirk to 1 for the one without. One like neither gives 0.5.

use std::collections::BTreeSet;

use super::results::{Outcome, Picture};

/// Pixels that two replays draw within so many steps in 255 of each other are left out: rounding could decide them.
const ROUNDING_STEPS: f64 = 1.5;
/// Two times must be so many times apart for a board to be placed between them.
pub const CLEAR_RATIO: f64 = 1.5;
/// What a fault must exceed: steps in 255 for a pixel, and a share for a number.
const FAULT_STEPS: f64 = 4.0;
const FAULT_SHARE: f64 = 0.02;

/// The mean of the votes, or `None` if the replays are alike.
pub fn position(measured: &Outcome, with: &Outcome, without: &Outcome) -> Option<f64> {
    let mut votes = Vec::new();
    for step in with.errors.keys().chain(without.errors.keys()).collect::<BTreeSet<_>>() {
        // Any refusal shows a restriction, even with another error than we guessed.
        let [measured, with, without] = [measured, with, without].map(|outcome| outcome.errors.contains_key(step));
        votes.extend((with != without).then_some(f64::from(measured != with)));
    }
    for (step, with) in &with.values {
        if let Some((measured, without)) = measured.values.get(step).zip(without.values.get(step)) {
            votes.extend(among_values(measured, with, without));
        }
    }
    if let [Some(measured), Some(with), Some(without)] = [measured, with, without].map(|outcome| &outcome.picture) {
        votes.extend(among_pictures(measured, with, without));
    }
    (!votes.is_empty()).then(|| votes.iter().sum::<f64>() / votes.len() as f64)
}

/// The same for times, by their ratios.
pub fn among_times(measured: f64, with: f64, without: f64) -> Option<f64> {
    let [measured, with, without] = [measured, with, without].map(libm::log);
    ((with - without).abs() >= libm::log(CLEAR_RATIO)).then(|| between(measured, with, without))
}

fn between(measured: f64, with: f64, without: f64) -> f64 {
    ((measured - with) / (without - with)).clamp(0.0, 1.0)
}

fn among_values(measured: &[f64], with: &[f64], without: &[f64]) -> Option<f64> {
    if with.len() != without.len() {
        return Some(f64::from(measured.len() != with.len()));
    }
    let differing = (0..with.len()).filter(|&index| with[index] != without[index]);
    let vote = |index| measured.get(index).map_or(0.5, |&measured| between(measured, with[index], without[index]));
    let votes: Vec<f64> = differing.map(vote).collect();
    (!votes.is_empty()).then(|| votes.iter().sum::<f64>() / votes.len() as f64)
}

fn among_pictures(measured: &Picture, with: &Picture, without: &Picture) -> Option<f64> {
    let distances = measured.differences(with).zip(measured.differences(without));
    let telling = distances.zip(with.differences(without)).filter(|&(_, apart)| apart > ROUNDING_STEPS);
    let (from_with, from_without) = telling.map(|(pair, _)| pair).reduce(|sum, (a, b)| (sum.0 + a, sum.1 + b))?;
    Some(from_with / (from_with + from_without))
}

/// The first step that the board refused with another error than the replay did, and the two errors.
pub fn other_error(measured: &Outcome, replayed: &Outcome) -> Option<[u32; 2]> {
    let pair = |(step, &code): (&usize, &u32)| Some([*measured.errors.get(step)?, code]);
    replayed.errors.iter().filter_map(pair).find(|[measured, replayed]| measured != replayed)
}

/// Whether the board departs from the replay by more than rounding.
pub fn shows_fault(measured: &Outcome, replayed: &Outcome) -> bool {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= (FAULT_SHARE * a.abs().max(b.abs()));
    let agrees = |(step, replayed): (&usize, &Vec<f64>)| {
        measured
            .values
            .get(step)
            .is_some_and(|own| own.len() == replayed.len() && own.iter().zip(replayed).all(is_near))
    };
    let pictures = measured.picture.as_ref().zip(replayed.picture.as_ref());
    measured.errors != replayed.errors
        || !replayed.values.iter().all(agrees)
        || pictures.is_some_and(|(a, b)| a.differences(b).any(|steps| steps > FAULT_STEPS))
}
