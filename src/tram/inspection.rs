//! What `tramline inspect` asks of texture memory: where a texture lies, which have gone, and what another order of
//! loads would have done.

use std::ops::Range;

use super::{Footprint, TextureId, Tram};

/// A texture's part in texture memory.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// Textures are numbered as they are made, so that two replays of one input agree.
    pub serial: u64,
    /// What it needs, resident or not.
    pub pages: u64,
    pub chips: Range<usize>,
    pub is_resident: bool,
}

/// A texture, by its serial number, has given up its pages.
#[derive(Clone, Copy, Debug)]
pub enum Departure {
    Evicted(u64),
    Deleted(u64),
}

impl Tram {
    /// Pages, the chips that each spans, and one chip's bytes in a page.
    pub fn shape(&self) -> (u64, usize, u64) {
        let chips = self.memory.chips();
        (self.memory.pages.into(), chips as usize, (self.memory.page_bytes / chips).into())
    }

    pub fn placement(&self, id: TextureId) -> Placement {
        let texture = &self.textures[id.index()];
        let (serial, pages, chips) = (texture.serial, texture.needs.pages, texture.chips.clone());
        Placement { serial, pages, chips, is_resident: texture.residence.is_some() }
    }

    /// The pages that it holds now, in runs.
    pub fn pages_held(&self, id: TextureId) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for page in self.textures[id.index()].residence.iter().flat_map(|grant| grant.pages()) {
            match runs.last_mut().filter(|run| run.end == page) {
                Some(run) => run.end += 1,
                None => runs.push(page..page + 1),
            }
        }
        runs
    }

    pub(super) fn note_departure(&mut self, index: usize, departure: fn(u64) -> Departure) {
        self.departures.iter_mut().for_each(|departures| departures.push(departure(self.textures[index].serial)));
    }

    /// Those since the last call. None is recorded before the first.
    pub fn take_departures(&mut self) -> Vec<Departure> {
        self.departures.replace(Vec::new()).unwrap_or_default()
    }

    /// Whether this memory, which must be empty, holds textures of such sizes together if they are loaded in turn.
    pub fn holds_in_turn<'a>(mut self, textures: impl IntoIterator<Item = &'a Placement>) -> bool {
        textures.into_iter().all(|texture| {
            let id = self.create();
            self.set_needs(id, Footprint { pages: texture.pages, chips: texture.chips.len() });
            self.place(id) == 0 && self.is_resident(id)
        })
    }

    /// Gives every texture its chips again, as if those with these serial numbers had been loaded first, and in this
    /// order. Only they are then resident. It does nothing, and says so, unless they all have images.
    pub fn load_again(&mut self, first: &[u64]) -> bool {
        let living = (0..self.textures.len() as u32).map(TextureId);
        let living = living.map(|id| (id, &self.textures[id.index()])).filter(|(_, texture)| texture.needs.pages > 0);
        let place = |serial| first.iter().position(|&other| other == serial).unwrap_or(first.len());
        let mut order: Vec<_> = living.map(|(id, texture)| (place(texture.serial), id, texture.needs)).collect();
        if order.iter().filter(|&&(place, ..)| place < first.len()).count() < first.len() {
            return false;
        }
        order.sort_by_key(|&(place, ..)| place);
        for &(_, id, _) in &order {
            self.evict(id.index());
            self.set_needs(id, Footprint::default());
        }
        for (place, id, needs) in order {
            self.set_needs(id, needs);
            if place < first.len() {
                self.place(id);
            }
        }
        true
    }
}
