//! Takes a case's steps on an emulated machine, as the C program took them on a board.

use super::case::{Case, Lattice, Query, Step};
use super::program::fingerprint;
use super::results::{About, CaseResult, Ending, MAX_VALUES, Outcome, Picture, Results};
use crate::gl::token::*;
use crate::gl::{Context, Value};
use crate::machine::{ColorModel, Machine, QuirkSet, Visual};
use crate::pipe::{Drawable, DrawableKind, Options, PbufferRequest, Pipe};
use crate::timing::Work;

/// The side of a pbuffer, as in program/observe.c.
const PBUFFER_SIDE: u32 = 64;
/// As large as `readback` there.
const READBACK_BYTES: usize = 4 * 256 * 256;

/// Results, with the cases that they are of.
pub struct Survey<'a> {
    pub results: &'a Results,
    pub trials: Vec<Trial<'a>>,
    /// What is left out.
    pub notes: Vec<String>,
}

/// A case and its result.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub case: &'a Case,
    pub result: &'a CaseResult,
    about: &'a About,
}

/// A machine, and how it is run.
#[derive(Clone, Copy)]
pub struct Emulation<'a> {
    pub machine: &'a Machine,
    pub without: QuirkSet,
    pub strict: bool,
}

pub struct Replay {
    /// Without a time.
    pub outcome: Outcome,
    /// What the stages counted of a rate's work.
    pub work: Vec<Work>,
}

impl<'a> Survey<'a> {
    pub fn new(results: &'a Results, cases: &'a [Case]) -> Self {
        let (mut trials, mut strangers) = (Vec::<Trial>::new(), Vec::new());
        for result in &results.cases {
            let is_new = |case: &&Case| !trials.iter().any(|trial| trial.case.name == case.name);
            let case = cases.iter().find(|case| case.name == result.name).filter(is_new);
            match case.filter(|case| fingerprint(case) == result.fingerprint && fits(case, result)) {
                Some(case) => trials.push(Trial { case, result, about: &results.about }),
                None => strangers.push(result),
            }
        }
        let note = strangers.first().map(|CaseResult { line, name, .. }| {
            let (more, release) = (strangers.len() - 1, &results.release);
            let others = if more > 0 { format!(" and {more} more are") } else { " is".into() };
            format!("line {line}: the case {name}{others} left out, as this release has no such case; {release} had")
        });
        Self { results, trials, notes: results.notes.iter().cloned().chain(note).collect() }
    }

    /// Those that ran to their end.
    pub fn complete(&self) -> impl DoubleEndedIterator<Item = Trial<'a>> + Clone + '_ {
        self.trials.iter().copied().filter(|trial| trial.result.ending == Ending::Ran)
    }

    pub fn named(&self, name: &str) -> Option<Trial<'a>> {
        self.complete().find(|trial| trial.case.name == name)
    }
}

/// Whether the result has the parts that the case gives.
fn fits(case: &Case, CaseResult { ending, visual, outcome, .. }: &CaseResult) -> bool {
    let shape = outcome.picture.as_ref().map(|picture| (picture.size, picture.sample_bytes));
    *ending != Ending::Ran
        || visual.is_some()
            && shape == case.picture.map(|lattice| (lattice.size, lattice.sample_bytes))
            && outcome.seconds.is_some() == case.rate.is_some()
}

impl<'a> Emulation<'a> {
    pub fn plain(machine: &'a Machine) -> Self {
        Self { machine, without: QuirkSet::default(), strict: false }
    }
}

impl Trial<'_> {
    pub fn measured(&self) -> &Outcome {
        &self.result.outcome
    }

    /// Replays the case on the visual that the board gave it. An error says why the machine cannot.
    pub fn replay(&self, Emulation { machine, without, strict }: Emulation<'_>) -> Result<Replay, String> {
        let case = self.case;
        let lacked = case.needs().into_iter().find(|choices| !choices.iter().any(|&feature| machine.has(feature)));
        if let Some(feature) = lacked.and_then(|choices| choices.last().copied()) {
            return Err(format!("the machine lacks {feature}"));
        }
        let pipe = Pipe::new(machine.clone(), Options { threads: Some(1), without, strict, ..Options::default() });
        let visual = self.result.visual.ok_or("it did not start")?;
        let drawable = Drawable::with_screen(&pipe, visual, case.kind, case.size, None).map_err(|e| e.to_string())?;
        let mut context = Context::new(&pipe, visual);
        context.make_current(&drawable);
        let mut player = Player { context, drawables: vec![drawable], screen: self.about.screen };

        let mut outcome = Outcome::default();
        for (number, step, is_checked) in case.numbered_steps() {
            outcome.values.extend(player.take(step).map(|values| (number, values)));
            outcome.errors.extend(is_checked.then(|| player.error()).flatten().map(|code| (number, code)));
        }
        let work = case.rate.as_ref().map(|rate| player.count(&rate.work)).unwrap_or_default();
        outcome.errors.extend(player.error().map(|code| (case.steps.len(), code)));
        outcome.picture = case.picture.map(|lattice| player.picture(lattice));
        Ok(Replay { outcome, work })
    }
}

struct Player {
    context: Context,
    /// The case's own, and then its pbuffers.
    drawables: Vec<Drawable>,
    screen: [u32; 2],
}

impl Player {
    /// Gives the values that the step records. A GL error waits in the context, as it does in C.
    fn take(&mut self, step: &Step) -> Option<Vec<f64>> {
        match *step {
            Step::Call(ref call) => drop(self.context.execute(call)),
            Step::Query(query) => return Some(self.ask(query)),
            Step::Repeat(count, ref steps) => (0..count).for_each(|_| self.take_all(steps)),
            Step::EachTexture(count, ref steps) => (1..=count).for_each(|name| {
                drop(self.context.gl().bind_texture(TEXTURE_2D, name));
                self.take_all(steps);
            }),
            Step::CountResident(count) => {
                let mut is_resident =
                    |name| self.context.gl().are_textures_resident(1, &[name]).is_ok_and(|all| all[0]);
                return Some(vec![(1..=count).filter(|&name| is_resident(name)).count() as f64]);
            }
            Step::ShareContext => {
                self.context = self.context.share(self.context.visual());
                self.context.make_current(&self.drawables[0]);
            }
            Step::Pbuffer { red, has_depth } => return Some(vec![self.make_pbuffer(red, has_depth).into()]),
            Step::LargestPbuffer => {
                return Some(self.context.pipe().report_largest_pbuffer(self.screen).map(f64::from).into());
            }
        }
        None
    }

    fn take_all(&mut self, steps: &[Step]) {
        steps.iter().for_each(|step| drop(self.take(step)));
    }

    fn error(&mut self) -> Option<u32> {
        self.context.gl().get_error().ok().filter(|&code| code != NO_ERROR)
    }

    fn ask(&mut self, query: Query) -> Vec<f64> {
        let (mut gl, mut bytes) = (self.context.gl(), vec![0; query.number_bytes().map_or(0, |_| READBACK_BYTES)]);
        let answer: Option<Value> = match query {
            Query::State(pname) => gl.get(pname).ok(),
            Query::Level { target, pname } => gl.get_tex_level_parameter(target, 0, pname).ok(),
            Query::Texture { target, pname } => gl.get_tex_parameter(target, pname).ok(),
            Query::Convolution { target, pname } => gl.get_convolution_parameter(target, pname).ok(),
            Query::DetailFunction => gl.get_detail_tex_func(TEXTURE_2D).ok(),
            Query::Texels { format, ty } => gl.get_tex_image(TEXTURE_2D, 0, format, ty, &mut bytes).ok().and(None),
            Query::Pixels { width, format, ty } => {
                gl.read_pixels(0, 0, width, 1, format, ty, &mut bytes).ok().and(None)
            }
        };
        match query.number_bytes() {
            Some(size) => bytes.chunks(size).take(MAX_VALUES).map(|number| unsigned(number).into()).collect(),
            None => answer.iter().flat_map(Value::floats).take(MAX_VALUES).map(f64::from).collect(),
        }
    }

    fn make_pbuffer(&mut self, red: u8, has_depth: bool) -> bool {
        let (color, depth) = (ColorModel::Rgba(red, red, red, red), if has_depth { 24 } else { 0 });
        let (pipe, visual, size) =
            (self.context.pipe(), Visual { color, depth, ..Visual::default() }, [PBUFFER_SIDE; 2]);
        let request =
            PbufferRequest { visual, size, takes_largest: false, screen: self.screen, others: &self.drawables };
        let made = pipe.admit_pbuffer(&request);
        let made = made.and_then(|size| Drawable::with_screen(pipe, visual, DrawableKind::Pbuffer, size, None).ok());
        made.map(|pbuffer| self.drawables.push(pbuffer)).is_some()
    }

    /// What the steps cost once they are warm.
    fn count(&mut self, steps: &[Step]) -> Vec<Work> {
        let pipe = self.context.pipe().clone();
        self.take_all(steps);
        self.context.submit();
        pipe.idle_model(None).start_journal();
        self.take_all(steps);
        self.context.submit();
        let mut work = pipe.idle_model(None).take_journal();
        work.retain(|work| !matches!(work, Work::EndFrame { .. }));
        work
    }

    fn picture(&mut self, Lattice { origin: [x, y], size, pitch, sample_bytes }: Lattice) -> Picture {
        let [width, height] = size.map(|count| (count - 1) * pitch + 1);
        let mut bytes = vec![0; 4 * (width * height) as usize * sample_bytes];
        let (ty, scale) = if sample_bytes == 2 { (UNSIGNED_SHORT, 1) } else { (UNSIGNED_BYTE, 257) };
        drop(self.context.gl().read_pixels(x as i32, y as i32, width as i32, height as i32, RGBA, ty, &mut bytes));
        let pixel = |index: u32| {
            let first = 4 * (pitch * (index / size[0] * width + index % size[0])) as usize;
            [0, 1, 2].map(|channel| unsigned(&bytes[(first + channel) * sample_bytes..][..sample_bytes]) as u16 * scale)
        };
        Picture { size, sample_bytes, pixels: (0..size[0] * size[1]).map(pixel).collect() }
    }
}

/// A number of one, two or four bytes, in the host's order.
fn unsigned(bytes: &[u8]) -> u32 {
    match *bytes {
        [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]),
        [a, b] => u16::from_ne_bytes([a, b]).into(),
        _ => bytes[0].into(),
    }
}
