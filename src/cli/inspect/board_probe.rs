//! The probe on the board's side. It feeds the ledger, and follows one pixel in every drawable, since the one that will
//! be shown is not known until the frame ends.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, Weak};

use super::ledger::Ledger;
use super::origin::Origin;
use crate::board::raster::{PixelWatch, Visit};
use crate::board::{Command, Config, Effects, Probe, RenderTarget};
use crate::lock::lock;
use crate::timing::{Model, Work};

/// The most visits that are kept, in all drawables together. The earliest give way.
const MAX_VISITS: usize = 4096;

#[derive(Default)]
pub struct BoardProbe {
    ledger: Mutex<Ledger>,
    history: Mutex<Option<History>>,
}

struct History {
    /// From the upper left corner.
    pixel: [u32; 2],
    drawables: Vec<Watched>,
    /// Each with the number of its drawable.
    visits: VecDeque<(u64, Sighting)>,
    next_number: u64,
}

struct Watched {
    number: u64,
    target: Weak<RenderTarget>,
    size: [u32; 2],
    /// `None` if the pixel lies outside it.
    watch: Option<PixelWatch>,
    swaps: u64,
    visits: u64,
}

/// All that has reached the pixel in one drawable.
#[derive(Default)]
pub struct Sightings {
    pub kept: Vec<Sighting>,
    /// How many came before those.
    pub left_out: u64,
    /// Whether its first colour may be wrong, because the replay left out earlier drawing.
    pub began_stale: bool,
}

pub struct Sighting {
    pub origin: Option<Arc<Origin>>,
    pub visit: Visit,
    /// How many times the buffers were exchanged before it or, once it has been taken, after it.
    pub swaps: u64,
}

impl BoardProbe {
    pub fn ledger(&self) -> MutexGuard<'_, Ledger> {
        lock(&self.ledger)
    }

    /// The board must be idle.
    pub fn start_frame(&self, pixel: Option<[u32; 2]>) {
        self.ledger().start_frame();
        *lock(&self.history) =
            pixel.map(|pixel| History { pixel, drawables: Vec::new(), visits: VecDeque::new(), next_number: 0 });
    }

    pub fn take_sightings(&self, target: &Arc<RenderTarget>) -> Sightings {
        let Some(mut history) = lock(&self.history).take() else { return Default::default() };
        let &mut Watched { number, swaps, visits, ref watch, .. } = history.watched(target);
        let mut eyes =
            watch.iter().flat_map(|watch| watch.began_stale.chunks(2)).take(1 + usize::from(target.visual.stereo));
        let began_stale = eyes.any(|buffers| buffers[swaps as usize % 2]);
        let own = history.visits.into_iter().filter(|(drawable, _)| *drawable == number);
        let kept: Vec<_> = own.map(|(_, seen)| Sighting { swaps: swaps - seen.swaps, ..seen }).collect();
        Sightings { left_out: visits - kept.len() as u64, kept, began_stale }
    }
}

/// A pixel's window coordinates, from its place in the picture.
pub fn window_position([x, y]: [u32; 2], [_, height]: [u32; 2]) -> [i32; 2] {
    [x as i32, height as i32 - 1 - y as i32]
}

impl History {
    /// At a drawable's first command, and its first after a change of size, the board has none of its work queued.
    fn watched(&mut self, target: &Arc<RenderTarget>) -> &mut Watched {
        let (weak, size) = (Arc::downgrade(target), target.size());
        let is_target = |watched: &Watched| watched.target.ptr_eq(&weak);
        self.drawables
            .retain(|watched| watched.target.strong_count() > 0 && (!is_target(watched) || watched.size == size));
        let index = self.drawables.iter().position(is_target).unwrap_or_else(|| {
            let watch = target.read(|framebuffer| PixelWatch::new(framebuffer, window_position(self.pixel, size)));
            self.next_number += 1;
            let target = weak.clone();
            self.drawables.push(Watched { number: self.next_number, target, size, watch, swaps: 0, visits: 0 });
            self.drawables.len() - 1
        });
        &mut self.drawables[index]
    }

    fn follow(&mut self, command: &Command, config: &Config) {
        match command {
            Command::Packet(packet) => {
                let mut kept = std::mem::take(&mut self.visits);
                if let Some(Watched { number, watch: Some(watch), swaps, visits, .. }) =
                    packet.target.as_ref().map(|target| self.watched(target))
                {
                    packet.visit(watch, config, |mark, visit| {
                        *visits += 1;
                        kept.drain(..usize::from(kept.len() == MAX_VISITS));
                        kept.push_back((*number, Sighting { origin: Origin::of(mark), visit, swaps: *swaps }));
                    });
                }
                self.visits = kept;
            }
            Command::Swap(target, _) if target.visual.double_buffered => {
                let watched = self.watched(target);
                watched.swaps += 1;
                watched.watch.iter_mut().for_each(PixelWatch::swap);
            }
            _ => {}
        }
    }
}

impl Probe for BoardProbe {
    fn command(&self, command: &Command, config: &Config) {
        if let Command::Packet(packet) = command {
            self.ledger().expect(packet);
        }
        lock(&self.history).iter_mut().for_each(|history| history.follow(command, config));
    }

    fn timed(&self, work: &Work, effects: Effects, model: &Model) {
        self.ledger().enter(work, effects, model);
    }
}
