//! `tramline demos`, and the playing of a demo.

#[path = "../../roms-free/demos/mod.rs"]
mod programs;

use std::process::ExitCode;

pub use programs::{DEMOS, Demo};
use programs::{Set, Show};

use super::{Result, terminal};
use crate::formats::{Input, Stage};
use crate::gl::{DrawableKind, Pipe};
use crate::machine::{Visual, text};

pub fn list() -> Result {
    let row = |name: &str, about: &str| vec![format!("  {name}"), about.to_owned()];
    let demos: Vec<_> = DEMOS.iter().map(|demo| row(demo.name, demo.about)).collect();
    let scenes: Vec<_> = Input::scenes().filter_map(|name| Some(row(name, Input::builtin(name)?.about()))).collect();
    terminal::print(format_args!(
        "Demos\n{}\nScenes\n{}\nEach is an INPUT to render, compare and view. Try: tramline view {}\n",
        terminal::table(&demos),
        terminal::table(&scenes),
        DEMOS[0].name
    ))?;
    Ok(ExitCode::SUCCESS)
}

/// A demo on its way through a pipe.
pub struct Screening {
    demo: &'static Demo,
    set: Set,
    show: Option<Box<dyn Show>>,
    pub stage: Stage,
    /// The number of the frame that ended last, from 1.
    pub frame: u32,
}

impl Screening {
    pub fn new(demo: &'static Demo, pipe: &Pipe, size: [u32; 2], skip: u32) -> Self {
        let nearest = |visual| pipe.machine().nearest_visual(visual);
        let visual = match nearest(Visual { samples: 4, ..Visual::default() }) {
            _ if !demo.antialiased => nearest(Visual::default()),
            multisampled if multisampled.samples > 0 => multisampled,
            _ => nearest(Visual { accum: 16, ..Visual::default() }),
        };
        Self { demo, set: Set { pipe: pipe.clone(), size, visual }, show: None, stage: Stage::new(pipe), frame: skip }
    }

    pub fn next_frame(&mut self) -> Result<()> {
        let Self { demo, set, stage, .. } = self;
        let refused =
            |error| format!("{} cannot run on {}: {error}", demo.name, text::printable(set.pipe.machine().id()));
        let show = match &mut self.show {
            Some(show) => show,
            none => {
                let context = stage.open(set.visual, DrawableKind::Window, set.size)?;
                none.insert((demo.start)(&mut context.gl(), set).map_err(refused)?)
            }
        };
        show.draw(&mut stage.context()?.gl(), set, self.frame).map_err(refused)?;
        self.frame += 1;
        Ok(stage.present()?)
    }
}
