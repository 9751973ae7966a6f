//! The playing of a built-in demo.

#[path = "../../roms-free/demos/mod.rs"]
mod programs;

pub use programs::{DEMOS, Demo};
use programs::{Set, Show};

use super::Result;
use crate::formats::Stage;
use crate::gl::{DrawableKind, Pipe};
use crate::machine::{Visual, text};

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
