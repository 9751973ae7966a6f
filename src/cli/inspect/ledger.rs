//! Shares the frame's emulated time among its draws and textures, as the timing model runs their work.
//!
//! A draw's time is how far it moves the end of the pipeline's work. So the times add up to the frame's, and work that
//! another stage hides costs nothing.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use serde::Serialize;

use super::origin::{Key, Origin, Place};
use crate::board::{Effects, Packet};
use crate::timing::{InSoftware, Model, Stage, Work};

/// The most draws that are listed. The cheapest of any more are added up.
const MAX_DRAWS: usize = 20_000;

/// What a draw is. One that does several things has the last of their kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Wait,
    Transfer,
    Load,
    Clear,
    Accumulate,
    Pixels,
    Primitives,
    EndOfFrame,
}

/// Consecutive work of one call, with one set of textures. The board joins primitives that share their state, so it may
/// take in later calls too.
pub struct Draw {
    pub kind: Kind,
    /// `None` for the end of a frame.
    pub places: Option<[Place; 2]>,
    pub textures: Vec<Key>,
    /// From the start of the frame.
    pub start: f64,
    pub cost: Cost,
}

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    /// Indexed by [`Stage`].
    pub busy: [f64; 4],
    pub vertices: u64,
    pub triangles: u64,
    pub fragments: u64,
    pub bytes: u64,
}

#[derive(Clone, Copy, Default)]
pub struct TextureCost {
    /// Its loads, and its share of the draws that used it.
    pub seconds: f64,
    pub download_seconds: f64,
    pub bytes: u64,
    pub downloads: u64,
    pub draws: u64,
    pub fragments: u64,
    /// What the board says of its draws: one lacked perspective, and one was the host's work.
    pub was_affine: bool,
    pub was_in_software: bool,
}

#[derive(Default)]
pub struct Account {
    pub draws: Vec<Draw>,
    pub textures: HashMap<Key, TextureCost>,
    /// The draws beyond [`MAX_DRAWS`].
    pub left_out: (u64, Cost),
}

#[derive(Default)]
pub struct Ledger {
    /// The first and last origin of each piece of work that the board has yet to time.
    origins: VecDeque<[Option<Arc<Origin>>; 2]>,
    /// The model's clock and busy times after the last piece, and the clock when the frame began.
    clock: f64,
    busy: [f64; 4],
    start: f64,
    /// Since the last end of a frame, and up to that. A report counts work in the frame that ends next.
    open: Account,
    closed: Account,
    is_inspecting: bool,
    /// Whether the frame before the inspected one left work in the pipeline, as only a flush does.
    pub follows_flush: bool,
}

impl Ledger {
    /// The board must be idle.
    pub fn start_frame(&mut self) {
        self.is_inspecting = true;
    }

    /// The frames that have ended since then, with the costliest draws first.
    pub fn take(&mut self) -> Account {
        self.closed.sort();
        std::mem::take(&mut self.closed)
    }

    pub fn expect(&mut self, packet: &Packet) {
        self.origins.extend(packet.marks_of_work().map(|marks| marks.map(Origin::of)));
    }

    pub fn enter(&mut self, work: &Work, effects: Effects, model: &Model) {
        let [first, last] = self.origins.pop_front().unwrap_or_default();
        let (clock, busy) = model.progress();
        let (start, seconds) = (self.clock - self.start, clock - self.clock);
        // Closing a frame sums the stages' times in another order, which may leave a speck.
        let spent = std::array::from_fn(|at| Some(busy[at] - self.busy[at]).filter(|&it| it > 1e-12).unwrap_or(0.0));
        (self.clock, self.busy) = (clock, busy);
        let Some((kind, counted)) = counts(work) else { return };
        let cost = Cost { seconds, busy: spent, ..counted };
        match first.zip(last).filter(|_| kind != Kind::EndOfFrame) {
            Some((first, last)) => self.open.add(kind, &first, &last.place, start, cost, faults(work, effects)),
            None => self.open.push(Draw { kind, places: None, textures: Vec::new(), start, cost }),
        }
        if let Work::EndFrame { swap_interval, .. } = *work {
            let ended = std::mem::take(&mut self.open);
            if self.is_inspecting {
                self.closed.absorb(ended);
            } else {
                (self.start, self.follows_flush) = (clock, swap_interval.is_none());
            }
        }
    }
}

/// `None` for a change of state, which travels with the next draw.
fn counts(work: &Work) -> Option<(Kind, Cost)> {
    let none = Cost::default();
    Some(match *work {
        Work::StateChange(_) => return None,
        Work::Draw(geometry, raster) => {
            let (vertices, triangles) = (geometry.vertices.into(), geometry.triangles.into());
            (Kind::Primitives, Cost { vertices, triangles, fragments: raster.fragments, ..none })
        }
        Work::Fill(raster) => (Kind::Pixels, Cost { fragments: raster.fragments, ..none }),
        Work::Clear { .. } => (Kind::Clear, none),
        Work::Accumulate { .. } => (Kind::Accumulate, none),
        Work::Pixels(_) => (Kind::Transfer, none),
        Work::Download { bytes, .. } | Work::DownloadBesideDraws { bytes } => (Kind::Load, Cost { bytes, ..none }),
        Work::FlushRaster | Work::Drain | Work::Poll | Work::Await { .. } => (Kind::Wait, none),
        Work::EndFrame { .. } => (Kind::EndOfFrame, none),
    })
}

/// As in [`TextureCost`].
fn faults(work: &Work, effects: Effects) -> [bool; 2] {
    let in_software = matches!(work, Work::Draw(geometry, raster)
        if geometry.conditions.in_software == InSoftware::Fragments && raster.texel_bits > 0);
    [effects.contains(Effects::AFFINE_TEXTURE), in_software]
}

impl Account {
    fn add(&mut self, kind: Kind, origin: &Origin, last: &Place, start: f64, cost: Cost, faults: [bool; 2]) {
        let draws = matches!(kind, Kind::Pixels | Kind::Primitives);
        let kind = if origin.loading.is_some() { Kind::Load } else { kind };
        let used: Vec<_> = if draws { origin.textures().collect() } else { origin.loading.into_iter().collect() };
        // A load joins the draw that follows it, and a draw only others like it.
        let joined = self.draws.last_mut().filter(|draw| {
            let is_same_call = draw.places.as_ref().is_some_and(|[_, last]| *last == origin.place);
            is_same_call && (draw.kind <= Kind::Load || draw.kind == kind && draw.textures == used)
        });
        let is_new = draws && joined.as_ref().is_none_or(|draw| draw.kind != kind);
        for key in &used {
            let (texture, share) = (self.textures.entry(*key).or_default(), 1.0 / used.len() as f64);
            *texture += TextureCost {
                seconds: cost.seconds * share,
                download_seconds: cost.busy[Stage::TextureDownload as usize] * share,
                bytes: cost.bytes,
                downloads: u64::from(cost.bytes > 0),
                draws: is_new.into(),
                fragments: cost.fragments,
                was_affine: faults[0],
                was_in_software: faults[1],
            };
        }
        match joined {
            Some(draw) => {
                draw.cost += cost;
                draw.kind = draw.kind.max(kind);
                draw.places.iter_mut().for_each(|places| places[1] = last.clone());
                if draws {
                    draw.textures = used;
                } else {
                    let new: Vec<_> = used.into_iter().filter(|key| !draw.textures.contains(key)).collect();
                    draw.textures.extend(new);
                }
            }
            None => {
                let places = Some([origin.place.clone(), last.clone()]);
                self.push(Draw { kind, places, textures: used, start, cost });
            }
        }
    }

    fn push(&mut self, draw: Draw) {
        if self.draws.len() >= 2 * MAX_DRAWS {
            self.sort();
        }
        self.draws.push(draw);
    }

    fn absorb(&mut self, other: Self) {
        other.draws.into_iter().for_each(|draw| self.push(draw));
        other.textures.into_iter().for_each(|(key, cost)| *self.textures.entry(key).or_default() += cost);
        self.left_out.0 += other.left_out.0;
        self.left_out.1 += other.left_out.1;
    }

    /// On a machine that keeps no time, fragments decide.
    fn sort(&mut self) {
        self.draws
            .sort_by(|a, b| b.cost.seconds.total_cmp(&a.cost.seconds).then(b.cost.fragments.cmp(&a.cost.fragments)));
        for draw in self.draws.drain(MAX_DRAWS.min(self.draws.len())..) {
            self.left_out.0 += 1;
            self.left_out.1 += draw.cost;
        }
    }
}

impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.seconds += other.seconds;
        self.busy = std::array::from_fn(|stage| self.busy[stage] + other.busy[stage]);
        self.vertices += other.vertices;
        self.triangles += other.triangles;
        self.fragments += other.fragments;
        self.bytes += other.bytes;
    }
}

impl std::ops::AddAssign for TextureCost {
    fn add_assign(&mut self, other: Self) {
        self.seconds += other.seconds;
        self.download_seconds += other.download_seconds;
        self.bytes += other.bytes;
        self.downloads += other.downloads;
        self.draws += other.draws;
        self.fragments += other.fragments;
        self.was_affine |= other.was_affine;
        self.was_in_software |= other.was_in_software;
    }
}
