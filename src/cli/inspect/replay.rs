//! Playing the input up to the inspected frame, with the probes attached.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use super::board_probe::{BoardProbe, Sightings};
use super::ledger::Account;
use super::origin::Key;
use super::textures::Textures;
use super::thumbnails::Thumbnails;
use super::tracker::Tracker;
use crate::board::raster::Rendering;
use crate::cli::Result;
use crate::cli::progress::Progress;
use crate::cli::source::Source;
use crate::formats::image::Image;
use crate::gl::Probe;
use crate::machine::{Machine, QuirkSet};
use crate::pipe::{Drawable, Options, Pipe, Report};
use crate::timing::Frame;

/// As for `compare`: two frames for each buffer of a double-buffered window.
const FIRST_DRAWN: u32 = 4;

/// What all the replays of an inspection share.
pub struct Replays<'a> {
    pub source: &'a Source,
    pub machine: &'a Machine,
    pub options: Options,
    pub frame: u32,
    pub progress: Progress,
    /// How many frames, up to that one, are drawn. It grows when the frame is found to depend on more.
    drawn: Cell<u32>,
}

/// The end of a replay.
pub struct Played {
    pub pipe: Pipe,
    pub shown: Drawable,
    pub picture: Image,
    /// Its frames are those that ended during the inspected one: more than one if a scene flushes its front buffer.
    pub report: Report,
}

/// All that the probes have seen.
pub struct Observed {
    pub played: Played,
    pub textures: Textures,
    pub account: Account,
    pub sightings: Sightings,
}

impl Played {
    pub fn total(&self, figure: impl Fn(&Frame) -> u64) -> u64 {
        self.report.frames.iter().map(figure).sum()
    }

    pub fn seconds(&self) -> f64 {
        self.report.frames.iter().fold(0.0, |sum, frame| sum + frame.emulated_seconds)
    }
}

impl Observed {
    pub fn is_drawn(&self, key: Key) -> bool {
        self.account.textures.get(&key).is_some_and(|cost| cost.draws > 0)
    }

    /// For each chip, the pages that would hold all the textures that are drawn. An object holds one image at a time.
    pub fn demand(&self) -> Vec<u64> {
        let mut demand = vec![0; self.played.pipe.tram().shape().1];
        let drawn = self.textures.records.iter().filter(|&(&key, _)| self.is_drawn(key));
        let mut placements: Vec<_> = drawn.map(|(_, record)| &record.placement).collect();
        placements.sort_by_key(|placement| placement.pages);
        let largest: HashMap<_, _> = placements.into_iter().map(|placement| (placement.serial, placement)).collect();
        for placement in largest.values() {
            demand[placement.chips.clone()].iter_mut().for_each(|pages| *pages += placement.pages);
        }
        demand
    }
}

impl<'a> Replays<'a> {
    pub fn new(source: &'a Source, machine: &'a Machine, options: Options, frame: u32) -> Self {
        Self { source, machine, options, frame, progress: Progress::new(0), drawn: FIRST_DRAWN.into() }
    }

    /// Plays the input as it is, but for the quirks to `lift`.
    pub fn observe(&self, lift: QuirkSet, pixel: Option<[u32; 2]>, wants_pictures: bool) -> Result<Observed> {
        let mut earlier = Rendering::Off;
        loop {
            let (pipe, board) = (self.pipe(lift), Arc::new(BoardProbe::default()));
            let tracker = Arc::new(Tracker::new(Textures::new(wants_pictures.then(Thumbnails::default))));
            pipe.log().set_probe(board.clone());
            let start = |frame| {
                tracker.start_frame(frame);
                if frame == self.frame {
                    pipe.fifo().wait_idle();
                    tracker.state().textures.start_frame(&pipe);
                    board.start_frame(pixel);
                }
            };
            let end = |shown: &Drawable| {
                let mut textures = std::mem::take(&mut tracker.state().textures);
                let account = board.ledger().take();
                textures.finish_frame(&pipe, account.textures.keys().copied());
                (textures, account, board.take_sightings(&shown.surface().target()))
            };
            let outcome = self.play(&pipe, tracker.clone(), earlier, start, end)?;
            let Some((played, (textures, account, sightings))) = outcome else { continue };
            if sightings.began_stale && self.leaves_out() {
                self.draw_more();
            } else if earlier == Rendering::Off && board.ledger().follows_flush && self.leaves_out() {
                // Only a swap empties the pipeline, so after a flush the frame's time may depend on all before it.
                earlier = Rendering::CountOnly;
            } else {
                return Ok(Observed { played, textures, account, sightings });
            }
        }
    }

    /// Plays it through the probe that `make` gives, which changes its calls. `start` is told when the frame begins.
    pub fn experiment<P: Probe + 'static>(&self, make: impl Fn() -> P, start: impl Fn(&P)) -> Result<Played> {
        loop {
            let (pipe, probe) = (self.pipe(QuirkSet::default()), Arc::new(make()));
            let start = |frame| {
                if frame == self.frame {
                    start(&probe);
                }
            };
            if let Some((played, ())) = self.play(&pipe, probe.clone(), Rendering::Off, start, |_| ())? {
                return Ok(played);
            }
        }
    }

    fn leaves_out(&self) -> bool {
        self.drawn.get() < self.frame
    }

    fn draw_more(&self) {
        self.drawn.update(|drawn| if drawn == FIRST_DRAWN { 4 * drawn } else { u32::MAX });
    }

    fn pipe(&self, lift: QuirkSet) -> Pipe {
        let mut options = self.options.clone();
        options.without.extend(lift.iter());
        Pipe::new(self.machine.clone(), options)
    }

    /// `end` is called while the contexts still live. `None` means that the frame depends on drawing that was left out,
    /// and that the next try will do more.
    fn play<T>(
        &self,
        pipe: &Pipe,
        probe: Arc<dyn Probe>,
        earlier: Rendering,
        start: impl Fn(u32),
        end: impl FnOnce(&Drawable) -> T,
    ) -> Result<Option<(Played, T)>> {
        let (mut playback, drawn) = (self.source.play(pipe, 0), self.drawn.get());
        playback.replayer().set_probe(probe);
        self.progress.extend(self.frame.into());
        let mut frames_before = 0;
        for frame in 1..=self.frame {
            start(frame);
            frames_before = pipe.frames() as usize;
            playback.seek(self.frame, drawn, earlier)?;
            self.progress.step();
        }
        if self.leaves_out() && !playback.replayer().is_exact() {
            self.draw_more();
            return Ok(None);
        }
        let (picture, mut report) = (playback.picture()?, pipe.report());
        report.check_drawing()?;
        report.frames.drain(..frames_before.min(report.frames.len()));
        let shown = playback.replayer().shown().ok_or("no frame has been drawn")?.clone();
        let seen = end(&shown);
        Ok(Some((Played { pipe: pipe.clone(), shown, picture, report }, seen)))
    }
}
