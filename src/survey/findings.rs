//! Results beside a machine. The field names are those of `verify --json`.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::figures::{self, Figure};
use super::fit::{self, Fit};
use super::replay::{Emulation, Survey, Trial};
use super::results::{Ending, Origin, Outcome, Picture, VisualSizes};
use super::verdicts::{Judge, QuirkFindings};
use crate::gl::token::{NO_ERROR, Named};
use crate::machine::{Machine, Quirk, QuirkSet};

const FORMAT: u32 = 1;

pub struct Request<'a> {
    pub machine: &'a Machine,
    /// How the machine was chosen.
    pub chosen_because: String,
    /// Differences of up to so many steps in 255 are overlooked.
    pub tolerance: u8,
    pub fits_constants: bool,
    pub on_replay: &'a dyn Fn(),
}

#[derive(Serialize)]
pub struct Findings {
    format: u32,
    pub origin: Origin,
    /// What was measured, in words.
    pub subject: String,
    pub strings: BTreeMap<String, String>,
    pub visuals: Vec<VisualSizes>,
    pub machine: String,
    pub machine_name: String,
    pub chosen_because: String,
    pub tolerance: u8,
    /// Whether an error, a limit or a picture does.
    pub differs: bool,
    /// What was left out of the results.
    pub notes: Vec<String>,
    pub figures: Vec<Figure>,
    pub quirks: Vec<QuirkFindings>,
    pub cases: Vec<CaseFindings>,
    pub rates: Vec<RateFindings>,
    /// Why the rates settle no quirk and fit no constant, if they do not.
    pub doubt_of_rates: Option<&'static str>,
    pub fit: Option<Fit>,
}

#[derive(Serialize)]
pub struct CaseFindings {
    pub name: &'static str,
    pub about: String,
    /// Why it was not compared, if it was not.
    pub not_compared: Option<String>,
    pub differs: bool,
    /// Each error and answer that differs.
    pub steps: Vec<StepFindings>,
    pub pixels: usize,
    pub pixels_changed: usize,
    /// In steps of 1/255.
    pub largest_difference: f64,
    /// The board's and the machine's.
    #[serde(skip)]
    pub pictures: [Option<Picture>; 2],
}

#[derive(Serialize)]
pub struct StepFindings {
    pub call: String,
    pub measured: String,
    pub modelled: String,
}

/// In units a second.
#[derive(Serialize)]
pub struct RateFindings {
    pub name: &'static str,
    pub about: String,
    pub unit: &'static str,
    pub measured: f64,
    /// `None` if the machine keeps no time, or cannot do the work.
    pub modelled: Option<f64>,
    pub fitted: Option<f64>,
}

impl Findings {
    pub fn new(survey: &Survey<'_>, request: Request<'_>) -> Self {
        let Request { machine, chosen_because, tolerance, fits_constants, on_replay } = request;
        let about = &survey.results.about;
        let (mut cases, mut rates) = (Vec::new(), Vec::new());
        for &trial in &survey.trials {
            on_replay();
            let (case, rate) = compare(trial, machine, tolerance);
            cases.push(case);
            rates.extend(rate);
        }

        let mut adopted = machine.clone();
        let mut figures: Vec<_> = figures::plain(survey, machine).into_iter().map(|f| f.adopt(&mut adopted)).collect();
        let differs = cases.iter().any(|case| case.differs) || figures.iter().any(|figure| figure.differs);
        let mut judge = Judge::new(survey, &adopted, on_replay);
        judge.search(false);
        figures.extend(adopt_memory(&mut judge, survey, machine));
        judge.fit_unaffected_rates();
        judge.search(true);
        let quirks: Vec<_> = Quirk::ALL.iter().map(|&quirk| judge.judge(quirk)).collect();

        let switched_on: QuirkSet = quirks.iter().filter(|quirk| quirk.switched_on).map(|quirk| quirk.id).collect();
        if switched_on.contains(Quirk::TexelWidths) {
            let formats = figures::texel_formats(survey, judge.emulation_with(Quirk::TexelWidths));
            figures.extend(formats.into_iter().map(|figure| figure.adopt(judge.machine_mut())));
        }
        let doubt_of_rates =
            about.doubt_of_rates().or((!machine.timing.keeps_time()).then_some("the machine keeps no time"));
        let is_fitted = fits_constants && doubt_of_rates.is_none() && !rates.is_empty();
        let fit = is_fitted.then(|| fit_rates(&mut judge, switched_on, &mut rates));
        Self {
            format: FORMAT,
            origin: about.origin(),
            subject: about.subject(),
            strings: about.strings.clone(),
            visuals: about.visuals.clone(),
            machine: machine.id().into(),
            machine_name: machine.name().into(),
            chosen_because,
            tolerance,
            differs,
            notes: survey.notes.clone(),
            figures,
            quirks,
            cases,
            doubt_of_rates: doubt_of_rates.filter(|_| !rates.is_empty()),
            rates,
            fit,
        }
    }
}

/// The size of texture memory can be worked out once the texels' widths are known. Some quirks then depend on it.
fn adopt_memory(judge: &mut Judge<'_>, survey: &Survey<'_>, machine: &Machine) -> Vec<Figure> {
    let shape = figures::page_bytes(machine, judge.believed.contains(Quirk::NarrowTram));
    let shape = shape.map(|figure| figure.adopt(judge.machine_mut()));
    let is_same_model = survey.results.about.string("renderer") == machine.strings.renderer;
    let pages = figures::pages(survey, judge.emulation_with(Quirk::TexturePaging), is_same_model);
    let pages = pages.map(|figure| if figure.differs { figure.adopt(judge.machine_mut()) } else { figure });
    judge.search(false);
    shape.into_iter().chain(pages).collect()
}

fn fit_rates(judge: &mut Judge<'_>, quirks: QuirkSet, rates: &mut [RateFindings]) -> Fit {
    let samples = judge.samples(quirks);
    let fit = fit::fit(&judge.machine_mut().timing, &samples);
    for rate in rates {
        let sample = samples.iter().find(|sample| sample.name == rate.name);
        rate.fitted = sample.map(|sample| rate.measured * sample.seconds / fit::seconds(&fit.timing, &sample.work));
    }
    fit
}

fn compare(trial: Trial<'_>, machine: &Machine, tolerance: u8) -> (CaseFindings, Option<RateFindings>) {
    let (case, measured, ending) = (trial.case, trial.measured(), &trial.result.ending);
    let replay = match ending {
        Ending::Ran => trial.replay(Emulation::plain(machine)),
        _ => Err(format!("it {}", ending.describe())),
    };
    let modelled = replay.as_ref().ok().map(|replay| &replay.outcome);
    let pictures = [Some(measured), modelled].map(|outcome| outcome?.picture.clone());
    let differences: Vec<f64> =
        if let [Some(a), Some(b)] = &pictures { a.differences(b).collect() } else { Vec::new() };
    let pixels_changed = differences.iter().filter(|&&steps| steps > tolerance.into()).count();
    let steps = modelled.map(|modelled| differing_steps(trial, modelled)).unwrap_or_default();

    let rate = case.rate.as_ref().zip(measured.seconds).filter(|_| *ending == Ending::Ran).map(|(rate, seconds)| {
        let work = replay.as_ref().ok().filter(|_| machine.timing.keeps_time()).map(|replay| &replay.work);
        let modelled = work.map(|work| f64::from(rate.count) / fit::seconds(&machine.timing, work));
        let measured = f64::from(rate.count) / seconds;
        RateFindings { name: case.name, about: case.about.clone(), unit: rate.unit, measured, modelled, fitted: None }
    });
    let findings = CaseFindings {
        name: case.name,
        about: case.about.clone(),
        not_compared: replay.err(),
        differs: pixels_changed > 0 || !steps.is_empty() || matches!(ending, Ending::Crashed(_)),
        steps,
        pixels: differences.len(),
        pixels_changed,
        largest_difference: differences.iter().copied().fold(0.0, f64::max),
        pictures,
    };
    (findings, rate)
}

fn differing_steps(trial: Trial<'_>, modelled: &Outcome) -> Vec<StepFindings> {
    let outcomes = [trial.measured(), modelled];
    let numbers: BTreeSet<_> =
        outcomes.iter().flat_map(|outcome| outcome.errors.keys().chain(outcome.values.keys())).collect();
    let finding = |&number: &usize| {
        let [measured, modelled] = outcomes.map(|outcome| answer(outcome, number));
        let call = || trial.case.steps.get(number).map_or("the timed work".into(), |step| step.describe());
        (measured != modelled).then(|| StepFindings { call: call(), measured, modelled })
    };
    numbers.into_iter().filter_map(finding).collect()
}

/// A step's error, or else its values.
fn answer(outcome: &Outcome, number: usize) -> String {
    let spell = |&value: &f64| {
        if f64::from(value as f32) == value && value.fract() != 0.0 {
            (value as f32).to_string()
        } else {
            value.to_string()
        }
    };
    match (outcome.errors.get(&number).copied().unwrap_or(NO_ERROR), outcome.values.get(&number)) {
        (NO_ERROR, Some(values)) if !values.is_empty() => values.iter().map(spell).collect::<Vec<_>>().join(" "),
        (NO_ERROR, _) => "no error".into(),
        (code, _) => Named(code).to_string(),
    }
}
