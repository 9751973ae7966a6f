//! Texture memory as an allocator: what fits, what is resident, and what a draw must download first.
//!
//! **Contract.** It tracks places only. The texels stay on the host, whatever is evicted here, so paging changes time and
//! never pixels. Each operation returns the [`Traffic`] that it caused, for the caller to charge.
//!
//! **Threads and locks.** None of its own. Front ends use it on the host's threads, under the pipe's mutex.
//!
//! **Read in this order.** `footprint`: the pages that a texture needs. `pages`: which are free. Then [`Tram`], and
//! `inspection`.

mod footprint;
mod inspection;
mod pages;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use footprint::Extent;
use footprint::{Footprint, footprint};
pub use inspection::{Departure, Placement};
use pages::{Grant, Pages};

use crate::machine::{Layout, Machine, Quirk, QuirkSet, TextureMemory};
use crate::text;

/// What a texture may take once `texture-too-large` is lifted: as much as on `reference`.
const LIFTED_SIDE: u32 = 8192;
const LIFTED_BYTES: u64 = 1 << 30;

/// A texture, as texture memory knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureId(u32);

impl TextureId {
    /// A small number that no other living texture has.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an operation cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// Sent from the host.
    pub bytes: u64,
    /// Textures put out to make room.
    pub evictions: u32,
}

/// Why an image is refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct TooLarge {
    message: String,
    /// `None` where the limit is the emulator's own.
    pub quirk: Option<Quirk>,
}

/// Pages that a drawable has taken from a pooled memory.
pub struct Reserved(Grant);

/// Who holds each page.
#[derive(Clone, Debug)]
pub struct PageMap {
    /// How many chips a page spans.
    pub chips: usize,
    /// Page by page, and within a page chip by chip.
    pub owners: Vec<Option<TextureId>>,
}

#[derive(Default)]
struct Texture {
    levels: Vec<Option<Extent>>,
    /// Whether every level takes the room of the largest.
    is_padded: bool,
    needs: Footprint,
    /// Chosen at the load and kept: Impact reloads an evicted texture into the chips that it had.
    chips: Range<usize>,
    /// Where paging is off, a texture is resident even if there were no pages for it.
    residence: Option<Grant>,
    priority: f32,
    last_use: u64,
    serial: u64,
}

impl Texture {
    fn footprint(&self, memory: &TextureMemory) -> Footprint {
        let levels = || self.levels.iter().flatten().copied();
        let largest = levels().max_by_key(Extent::texels).filter(|_| self.is_padded);
        footprint(memory, &levels().map(|level| largest.unwrap_or(level)).collect::<Vec<_>>())
    }
}

pub struct Tram {
    memory: TextureMemory,
    /// The longest side in 1D and 2D, and in 3D.
    sides: [u32; 2],
    too_large: Option<Quirk>,
    is_size_lifted: bool,
    is_paging: bool,
    pages: Pages,
    reserved_pages: u64,
    /// For each chip, the pages that its textures need, resident or not.
    demand: [u64; TextureMemory::MAX_CHIPS as usize],
    textures: Vec<Texture>,
    unused_ids: Vec<TextureId>,
    clock: u64,
    created: u64,
    /// Kept only once they have been asked for.
    departures: Option<Vec<Departure>>,
}

impl Tram {
    pub fn new(machine: &Machine, lifted: QuirkSet) -> Self {
        let is_lifted = |quirk| machine.has_quirk(quirk) && lifted.contains(quirk);
        let is_active = |quirk| machine.has_quirk(quirk) && !lifted.contains(quirk);
        let mut memory = machine.tram.clone();
        // Wider texels need somewhere to go, so lifting the quirk fits the option card.
        if is_lifted(Quirk::NarrowTram) && memory.layout == Layout::Striped {
            memory.page_bytes = memory.chip_page_bytes * TextureMemory::MAX_CHIPS;
        }
        let limits = &machine.limits;
        Self {
            sides: [limits.longest_texture_side(), limits.texture_3d_size],
            too_large: is_active(Quirk::TextureTooLarge).then_some(Quirk::TextureTooLarge),
            is_size_lifted: is_lifted(Quirk::TextureTooLarge),
            is_paging: is_active(Quirk::TexturePaging),
            pages: Pages::new(memory.pages, memory.chips() as usize),
            memory,
            reserved_pages: 0,
            demand: Default::default(),
            textures: Vec::new(),
            unused_ids: Vec::new(),
            clock: 0,
            created: 0,
            departures: None,
        }
    }

    pub fn capacity_bytes(&self) -> u64 {
        self.memory.bytes()
    }

    /// The bytes in pages that resident textures hold.
    pub fn used_bytes(&self) -> u64 {
        (self.pages.used() - self.reserved_pages) * u64::from(self.memory.page_bytes / self.memory.chips())
    }

    /// Whether an empty memory could hold the image. Above level 0 that asks for its whole mipmap.
    pub fn admit(&self, image: Extent, level: u32) -> Result<(), TooLarge> {
        let levels = if level == 0 { vec![image] } else { image.pyramid(level) };
        let (mut side, mut pages) = (self.sides[usize::from(image.size[2] > 1)], u64::from(self.memory.pages));
        if self.is_size_lifted {
            side = side.max(LIFTED_SIDE);
            pages = pages.max(LIFTED_BYTES / u64::from(self.memory.page_bytes));
        }
        let needed = footprint(&self.memory, &levels).pages;
        let cause = if levels[0].longest_side() > side {
            format!("has a side longer than {side}")
        } else if needed > pages {
            let capacity = text::size(pages * u64::from(self.memory.page_bytes));
            format!("needs {needed} pages at {} bits a texel, and {capacity} has {pages}", image.format.texel_bits)
        } else {
            return Ok(());
        };
        let [width, height, depth] = levels[0].size;
        let depth = if depth > 1 { format!("x{depth}") } else { String::new() };
        let kind = if level == 0 { "image" } else { "mipmap" };
        Err(TooLarge { message: format!("a {width}x{height}{depth} {kind} {cause}"), quirk: self.too_large })
    }

    /// A texture with no image, at priority 1.
    pub fn create(&mut self) -> TextureId {
        let id = self.unused_ids.pop().unwrap_or_else(|| {
            self.textures.push(Texture::default());
            TextureId(self.textures.len() as u32 - 1)
        });
        self.created += 1;
        let (serial, residence) = (self.created, Some(Grant::default()));
        self.textures[id.index()] = Texture { priority: 1.0, residence, serial, ..Texture::default() };
        id
    }

    pub fn delete(&mut self, id: TextureId) {
        self.note_departure(id.index(), Departure::Deleted);
        self.evict(id.index());
        self.set_needs(id, Footprint::default());
        self.unused_ids.push(id);
    }

    /// Loads one level, or with `None` removes it. The texture becomes resident.
    pub fn define(&mut self, id: TextureId, level: u32, image: Option<Extent>) -> Traffic {
        let (texture, slot) = (&mut self.textures[id.index()], level as usize);
        texture.levels.resize(texture.levels.len().max(slot + 1), None);
        texture.levels[slot] = image;
        let needs = texture.footprint(&self.memory);
        let was_resident = texture.residence.is_some();
        let mut evictions = 0;
        if needs != texture.needs {
            self.evict(id.index());
            self.set_needs(id, needs);
            // The levels that were on the board stay there, so only the new one is sent.
            evictions = if was_resident { self.place(id) } else { 0 };
        }
        let traffic = self.update(id, level, image.map_or(0, |image| image.texels()));
        Traffic { evictions: evictions + traffic.evictions, ..traffic }
    }

    /// Replaces so many texels of a level. A texture that was evicted comes back whole.
    pub fn update(&mut self, id: TextureId, level: u32, texels: u64) -> Traffic {
        let texture = &self.textures[id.index()];
        let image = texture.levels.get(level as usize).copied().flatten().filter(|_| texture.residence.is_some());
        let bytes = image.map_or(0, |image| self.download_bytes(image, texels));
        let reload = self.touch(id);
        Traffic { bytes: bytes + reload.bytes, ..reload }
    }

    /// Makes a texture resident for a draw.
    #[inline]
    pub fn touch(&mut self, id: TextureId) -> Traffic {
        let texture = &mut self.textures[id.index()];
        self.clock += 1;
        texture.last_use = self.clock;
        if texture.residence.is_some() { Traffic::default() } else { self.reload(id) }
    }

    /// Gives every level the room of the largest, or stops doing so. A texture whose size changes must be sent again.
    pub fn pad_levels(&mut self, id: TextureId, is_padded: bool) {
        let texture = &mut self.textures[id.index()];
        texture.is_padded = is_padded;
        let needs = texture.footprint(&self.memory);
        if needs.pages != texture.needs.pages {
            self.evict(id.index());
            self.set_needs(id, needs);
        }
    }

    /// Lower priorities are evicted first.
    pub fn prioritize(&mut self, id: TextureId, priority: f32) {
        self.textures[id.index()].priority = priority;
    }

    pub fn is_resident(&self, id: TextureId) -> bool {
        self.textures[id.index()].residence.is_some()
    }

    /// Takes memory for an off-screen drawable, evicting textures for it. Only a pooled memory gives any, or refuses.
    pub fn reserve(&mut self, bytes: u64) -> Option<Reserved> {
        let is_pooled = self.memory.layout == Layout::Pooled && self.is_paging;
        let count = if is_pooled { bytes.div_ceil(self.memory.page_bytes.into()) } else { 0 };
        let grant = self.make_room(0..1, count).0?;
        self.reserved_pages += count;
        Some(Reserved(grant))
    }

    pub fn release(&mut self, reserved: Reserved) {
        self.reserved_pages -= reserved.0.count();
        self.pages.release(reserved.0);
    }

    pub fn page_map(&self) -> PageMap {
        let chips = self.memory.chips() as usize;
        let mut owners = vec![None; self.memory.pages as usize * chips];
        for (id, texture) in (0..).map(TextureId).zip(&self.textures) {
            let Some(grant) = &texture.residence else { continue };
            grant.pages().for_each(|page| owners[page * chips..][grant.chips.clone()].fill(Some(id)));
        }
        PageMap { chips, owners }
    }

    fn download_bytes(&self, image: Extent, texels: u64) -> u64 {
        if self.memory.layout == Layout::Unified { 0 } else { footprint::bytes(&self.memory, image.format, texels) }
    }

    /// A texture whose width changes goes to the chips that are least in demand, and of those the last: the one
    /// that three-component textures leave spare.
    fn set_needs(&mut self, id: TextureId, needs: Footprint) {
        let texture = &mut self.textures[id.index()];
        self.demand[texture.chips.clone()].iter_mut().for_each(|pages| *pages -= texture.needs.pages);
        if needs.chips != texture.chips.len() {
            let starts = (0..self.memory.chips() as usize + 1 - needs.chips).step_by(needs.chips.next_power_of_two());
            let places = starts.rev().map(|start| start..start + needs.chips);
            texture.chips = places.min_by_key(|chips| self.demand[chips.clone()].iter().max()).unwrap_or_default();
        }
        self.demand[texture.chips.clone()].iter_mut().for_each(|pages| *pages += needs.pages);
        texture.needs = needs;
    }

    #[cold]
    fn reload(&mut self, id: TextureId) -> Traffic {
        let levels = self.textures[id.index()].levels.iter().flatten();
        let bytes = levels.map(|&image| self.download_bytes(image, image.texels())).sum();
        Traffic { bytes, evictions: self.place(id) }
    }

    /// Finds pages for a texture that has none, and gives the number of evictions.
    fn place(&mut self, id: TextureId) -> u32 {
        let texture = &self.textures[id.index()];
        let (grant, evictions) = self.make_room(texture.chips.clone(), texture.needs.pages);
        self.textures[id.index()].residence = if self.is_paging { grant } else { Some(grant.unwrap_or_default()) };
        evictions
    }

    /// Evicts from `chips`, by priority and then age, until there are `count` pages to take.
    fn make_room(&mut self, chips: Range<usize>, count: u64) -> (Option<Grant>, u32) {
        let may_evict = self.is_paging && count + self.reserved_pages <= self.memory.pages.into();
        let mut evictions = 0;
        loop {
            let grant = self.pages.take(chips.clone(), count);
            let victim = (grant.is_none() && may_evict).then(|| self.victim(&chips)).flatten();
            let Some(victim) = victim else { return (grant, evictions) };
            self.note_departure(victim, Departure::Evicted);
            self.evict(victim);
            evictions += 1;
        }
    }

    fn victim(&self, chips: &Range<usize>) -> Option<usize> {
        let is_in_the_way = |texture: &Texture| {
            let overlaps = texture.chips.start < chips.end && chips.start < texture.chips.end;
            texture.residence.is_some() && texture.needs.pages > 0 && overlaps
        };
        let candidates = self.textures.iter().enumerate().filter(|(_, texture)| is_in_the_way(texture));
        let first =
            candidates.min_by(|(_, a), (_, b)| a.priority.total_cmp(&b.priority).then(a.last_use.cmp(&b.last_use)));
        first.map(|(index, _)| index)
    }

    fn evict(&mut self, index: usize) {
        if let Some(grant) = self.textures[index].residence.take() {
            self.pages.release(grant);
        }
    }
}
