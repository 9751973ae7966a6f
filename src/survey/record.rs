//! From scenes, and from code that draws, to a case's steps.

use std::any::Any;
use std::sync::{Arc, LazyLock, Mutex};

use super::case::{Query, Step};
use super::pack::pack;
use crate::formats::scene::{BUILTIN, Clock, Folder, Scene, Script, Statement};
use crate::formats::step::Step as SceneStep;
use crate::gl::{Call, Context, Data, Gl, GlError};
use crate::lock::lock;
use crate::machine::{Machine, Visual};
use crate::pipe::{DrawableKind, Event, Observer, Options, Pipe};

/// An image that packs to more is made of larger blocks until it does not.
const MAX_PACKED_BYTES: usize = 4096;

/// Statements that every case may use by name.
const DEFINITIONS: &str = "
    texturing: [
        Enable(TEXTURE_2D), TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, MODULATE),
        TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR),
    ],
    blending: [Enable(BLEND), BlendFunc(SRC_ALPHA, ONE_MINUS_SRC_ALPHA)],
    in_pixels: [MatrixMode(PROJECTION), Ortho(0, 32, 0, 32, -1, 1), MatrixMode(MODELVIEW)],
    whole_panel: Panel(-1, -1, 1, 1),
";

/// A scene's set-up and first frame.
pub struct Frame {
    pub kind: DrawableKind,
    pub size: [u32; 2],
    pub visual: Visual,
    pub steps: Vec<Step>,
}

pub fn built_in(name: &str) -> Option<Frame> {
    BUILTIN.iter().find(|(own, _)| *own == name).map(|(_, source)| first_frame(source))
}

pub fn statements(text: &str) -> Vec<Step> {
    first_frame(&format!("Scene(define: {{{DEFINITIONS}}}, draw: [{text}])")).steps
}

/// The calls that `draw` makes.
pub fn calls(draw: impl FnOnce(&mut Gl<'_>) -> Result<(), GlError>) -> Vec<Step> {
    #[derive(Default)]
    struct Recorder(Mutex<Vec<Call>>);

    impl Observer for Recorder {
        fn wants_calls(&self) -> bool {
            true
        }

        fn call(&self, _context: u32, call: &dyn Any) {
            lock(&self.0).extend(call.downcast_ref().cloned());
        }
    }

    static MACHINE: LazyLock<Machine> = LazyLock::new(|| Machine::load("reference").expect("it is built in"));
    let pipe = Pipe::new(MACHINE.clone(), Options { threads: Some(1), ..Options::default() });
    let recorder = Arc::new(Recorder::default());
    pipe.observers().attach(recorder.clone());
    draw(&mut Context::new(&pipe, Visual::default()).gl()).expect("the survey's own calls are tested");
    lock(&recorder.0).drain(..).map(step_of).collect()
}

fn first_frame(source: &str) -> Frame {
    let scene = Scene::parse(source, &Folder::none()).unwrap_or_else(|error| panic!("a case's scene is bad: {error}"));
    let clock = Clock { step: 0, steps: scene.frames() };
    let mut frame = Frame { kind: DrawableKind::Window, size: [1, 1], visual: Visual::default(), steps: Vec::new() };
    match &scene.script {
        Script::Loop { window, setup, draw, .. } => {
            (frame.kind, frame.size, frame.visual) = (window.kind, window.size, window.visual);
            setup.iter().chain(draw).for_each(|statement| frame.add(statement, clock));
        }
        Script::Steps(frames) => frames[0].iter().for_each(|statement| frame.add(statement, clock)),
    }
    frame
}

impl Frame {
    fn add(&mut self, statement: &Statement, clock: Clock) {
        match statement {
            &Statement::Step(SceneStep::Event(Event::CreateDrawable { visual, kind, size, .. })) => {
                (self.kind, self.size, self.visual) = (kind, size, visual);
            }
            // The program has made the first context current itself.
            Statement::Step(SceneStep::Event(Event::MakeCurrent { .. })) if !self.steps.is_empty() => {
                self.steps.push(Step::ShareContext);
            }
            Statement::Step(_) => {}
            Statement::Call(_, call) => self.steps.push(step_of(call.clone())),
            Statement::Template(template) => {
                self.steps.push(step_of(template.build(clock, true).expect("the built-in scenes are tested")));
            }
            Statement::Helper(_, helper, numbers) => {
                let numbers: Vec<f64> = numbers.iter().map(|number| number.at(clock)).collect();
                self.steps.extend(calls(|gl| (helper.run)(gl, &numbers)));
            }
            Statement::Block(statements) => statements.iter().for_each(|statement| self.add(statement, clock)),
            &Statement::Repeat(steps, ref body) => (0..steps).for_each(|step| self.add(body, Clock { step, steps })),
            Statement::Each(choices) => self.add(clock.pick(choices), clock),
            // A case runs only where its features are.
            Statement::If(_, branches) => self.add(&branches[0], clock),
        }
    }
}

fn step_of(mut call: Call) -> Step {
    if let Call::TexImage3D(target, level, internal, width, height, depth, border, format, ty, data) = call {
        call = Call::TexImage3DEXT(target, level, internal, width, height, depth, border, format, ty, data);
    }
    match &mut call {
        Call::TexImage3DEXT(_, _, _, width, height, depth, _, _, _, data) => coarsen(data, [*width, *height, *depth]),
        Call::TexImage2D(_, _, _, width, height, _, _, _, data)
        | Call::TexSubImage2D(_, _, _, _, width, height, _, _, data)
        | Call::DrawPixels(width, height, _, _, data) => coarsen(data, [*width, *height, 1]),
        _ => {}
    }
    Query::of(&call).map_or(Step::Call(call), Step::Query)
}

/// Keeps the C file small, though a scene's clouds and gradients hardly pack.
fn coarsen(data: &mut Data, size: [i32; 3]) {
    let [width, height, depth] = size.map(|side| side.max(1) as usize);
    let Some(fine) = data.bytes().filter(|bytes| pack(bytes).len() > MAX_PACKED_BYTES) else { return };
    // The last row may lack its padding.
    let pixel = fine.len() / (width * height * depth);
    let row = (width * pixel).next_multiple_of(4);
    let in_blocks = |side: usize| {
        let mut coarse = fine.to_vec();
        for (z, y) in (0..depth).flat_map(|z| (0..height).map(move |y| (z, y))) {
            let (from, to) = ((z / side * side * height + y / side * side) * row, (z * height + y) * row);
            for x in 0..width {
                coarse[to + x * pixel..][..pixel].copy_from_slice(&fine[from + x / side * side * pixel..][..pixel]);
            }
        }
        coarse
    };
    let coarse = (1..16).map(|power| in_blocks(1 << power)).find(|coarse| pack(coarse).len() <= MAX_PACKED_BYTES);
    *data = coarse.expect("an image of one colour packs well").into();
}
