//! The built-in machine that results are most likely of.

use super::fit;
use super::replay::{Emulation, Survey};
use crate::machine::Machine;

/// Results of no known board are held against plain OpenGL.
const FALLBACK: &str = "reference";
/// `IR` and `RE` are the shortest names of families.
const MIN_PREFIX: usize = 2;

/// Gives the machine, and how it was chosen.
pub fn choose_machine(survey: &Survey<'_>) -> (Machine, String) {
    let renderer = survey.results.about.string("renderer");
    // The end of a string counts too, so that a whole match beats a longer string's start.
    let likeness = |machine: &Machine| {
        let [own, theirs] = [&machine.strings.renderer[..], renderer].map(|text| text.bytes().chain([0]));
        own.zip(theirs).take_while(|(a, b)| a == b).count()
    };
    let mut machines: Vec<_> = Machine::all().collect();
    let best = machines.iter().map(likeness).max().unwrap_or(0);
    machines.retain(|machine| if best < MIN_PREFIX { machine.id() == FALLBACK } else { likeness(machine) == best });

    let mut how = String::from(match best {
        ..MIN_PREFIX => "no machine has such a renderer string",
        _ if best > renderer.len() => "it has the renderer string",
        _ => "its renderer string is the nearest",
    });
    if machines.len() > 1 {
        let ids: Vec<_> = machines.iter().map(Machine::id).collect();
        how += &format!(", and of {} it is the most like the results", ids.join(", "));
        machines.sort_by_cached_key(|machine| distance(survey, machine));
    }
    (machines.swap_remove(0), how)
}

/// How many cases give other errors or values; and then how far off the rates are, in thousandths of a logarithm.
fn distance(survey: &Survey<'_>, machine: &Machine) -> (usize, u64) {
    let has_rates = survey.results.about.doubt_of_rates().is_none() && machine.timing.keeps_time();
    let (mut cases, mut rates) = (0, 0.0);
    for trial in survey.complete().filter(|trial| has_rates || trial.case.rate.is_none()) {
        let (measured, replay) = (trial.measured(), trial.replay(Emulation::plain(machine)));
        let agrees = |replay: &&super::replay::Replay| {
            replay.outcome.errors == measured.errors && replay.outcome.values == measured.values
        };
        match (replay.as_ref().ok().filter(agrees), measured.seconds) {
            (None, _) => cases += 1,
            (Some(replay), Some(seconds)) => {
                rates += libm::log(fit::seconds(&machine.timing, &replay.work) / seconds).abs()
            }
            (Some(_), None) => {}
        }
    }
    (cases, (1000.0 * rates) as u64)
}
