//! One machine playing the input. Calls cannot be undone, so it remembers its recent frames to step back through.

use std::collections::VecDeque;

use super::canvas::Canvas;
use crate::board::raster::Rendering;
use crate::formats::image::Image;
use crate::machine::{Machine, QuirkSet};
use crate::pipe::{Options, Pipe};
use crate::replay::{Playback, Result, Source};
use crate::timing::Frame;
use crate::tram::PageMap;

/// On the way to a far frame only the last few are drawn: more of them going back, where the next steps will want them.
const DRAWN_FORWARD: u32 = 4;
const DRAWN_BACK: u32 = 32;

/// What the viewer shows of a frame.
pub struct Still {
    frame: u32,
    pub picture: Image,
    pub statistics: Option<Frame>,
    pub tram_used_bytes: u64,
    pub page_map: PageMap,
}

pub struct MachinePlayer {
    /// Its place in the roster.
    pub index: usize,
    pub pipe: Pipe,
    options: Options,
    playback: Option<Playback>,
    /// How many frames up to the goal are drawn.
    drawn: u32,
    /// How many frames it has passed over since it started, without timing them.
    pub untimed: u32,
    stills: VecDeque<Still>,
    /// The most pixels in them.
    remembered_pixels: u64,
    /// The frame that is shown or, on the way to another, the one that was played last.
    frame: u32,
    pub canvas: Canvas,
}

impl MachinePlayer {
    pub(super) fn new(index: usize, machine: &Machine, options: Options, remembered_pixels: u64) -> Self {
        let (pipe, drawn) = (Pipe::new(machine.clone(), options.clone()), DRAWN_FORWARD);
        let (playback, untimed, stills, frame, canvas) = Default::default();
        Self { index, pipe, options, playback, drawn, untimed, stills, remembered_pixels, frame, canvas }
    }

    /// The quirks that are lifted.
    pub fn without(&self) -> QuirkSet {
        self.options.without
    }

    pub fn id(&self) -> &str {
        self.pipe.machine().id()
    }

    pub fn frame(&self) -> u32 {
        self.frame
    }

    /// The frame that is shown, or on the way to another the newest.
    pub fn still(&self) -> Option<&Still> {
        self.stills.iter().rfind(|still| still.frame == self.frame).or(self.stills.back())
    }

    pub fn statistics(&self) -> Option<&Frame> {
        self.still()?.statistics.as_ref()
    }

    pub fn picture(&self) -> Option<&Image> {
        self.still().map(|still| &still.picture)
    }

    fn played(&self) -> u32 {
        self.playback.as_ref().map_or(0, Playback::frame)
    }

    /// Shows `goal` if it remembers it, and otherwise plays one frame on the way there.
    pub fn approach(&mut self, source: &Source, goal: u32) -> Result<()> {
        if self.stills.iter().all(|still| still.frame != goal) {
            self.play_toward(source, goal)?;
        }
        self.frame = self.played().min(goal - 1);
        if let Some(still) = self.stills.iter().rfind(|still| still.frame == goal) {
            (self.frame, self.canvas) = (goal, Canvas::from(&still.picture));
        }
        Ok(())
    }

    /// Makes the pipe's own records end at the frame that is shown.
    pub fn settle(&mut self, source: &Source) -> Result<()> {
        while self.played() != self.frame {
            self.play_toward(source, self.frame)?;
        }
        Ok(())
    }

    fn play_toward(&mut self, source: &Source, goal: u32) -> Result<()> {
        let is_demo = source.frames().is_none();
        if self.played() >= goal {
            self.restart(DRAWN_BACK);
        } else if is_demo && self.playback.is_some() && self.played() + DRAWN_FORWARD < goal {
            self.restart(DRAWN_FORWARD);
        }
        // The frame before gives the goal its usual statistics, without the set-up's.
        let playback = self.playback.get_or_insert_with(|| source.play(&self.pipe, goal.saturating_sub(2)));
        // A demo's frame needs no earlier one to be drawn, so players that take turns at its frames share the work.
        let drawn = if is_demo && self.drawn != u32::MAX { 1 } else { self.drawn };
        let is_timed = is_demo || self.options.keep_frames || self.options.trace;
        if !playback.seek(goal, drawn, if is_timed { Rendering::CountOnly } else { Rendering::Off })? {
            return Err(format!("the input ends before frame {goal}").into());
        }
        let frame = playback.frame();
        if frame.saturating_add(drawn) <= goal {
            self.untimed += u32::from(!is_timed);
        } else if !playback.replayer().is_exact() {
            if frame == goal {
                self.restart(u32::MAX);
            }
        } else if frame == goal || !is_demo && goal - frame < DRAWN_BACK {
            let picture = playback.picture()?;
            self.pipe.summary().check_drawing()?;
            self.remember(frame, picture);
        }
        Ok(())
    }

    fn restart(&mut self, drawn: u32) {
        (self.playback, self.untimed, self.drawn) = (None, 0, self.drawn.max(drawn));
        self.pipe = Pipe::new(self.pipe.machine().clone(), self.options.clone());
    }

    fn remember(&mut self, frame: u32, picture: Image) {
        let (statistics, [width, height]) = (self.pipe.last_frame(), picture.layout().size.map(u64::from));
        // The page map and the statistics weigh as much as a small picture.
        let room = (self.remembered_pixels / (width * height).max(1 << 16)) as usize;
        self.stills.retain(|still| still.frame != frame);
        self.stills.drain(..self.stills.len().saturating_sub(room));
        let tram = self.pipe.tram();
        let still = Still { frame, picture, statistics, tram_used_bytes: tram.used_bytes(), page_map: tram.page_map() };
        self.stills.push_back(still);
    }
}
