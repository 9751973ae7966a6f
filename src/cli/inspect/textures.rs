//! A record of each texture: what it is, what it has met, and its life in texture memory through the inspected frame.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::load::Load;
use super::origin::{Key, Place};
use super::page_map::{Holding, PageMap};
use super::thumbnails::Thumbnails;
use crate::gl::TextureView;
use crate::machine::{Quirk, QuirkSet};
use crate::pipe::Pipe;
use crate::tram::{Departure, Placement, TextureId};

/// The most records that the inspected frame adds. Later images count with the one that they replace, or with none.
const MAX_NEW_RECORDS: usize = 8192;
/// So many images are remembered, to tell when one is loaded again.
const MAX_HASHES: usize = 1 << 16;

/// The arguments of the call that defined a texture's finest level.
#[derive(Clone, Copy)]
pub struct Asked {
    level: i32,
    /// With the border.
    pub size: [i32; 3],
    pub border: i32,
    pub format: u32,
}

pub struct Record {
    pub view: TextureView,
    pub placement: Placement,
    pub asked: Option<Asked>,
    /// Of its image at level 0.
    pub hash: Option<u64>,
    pub loaded_by: Option<Place>,
    pub quirks: QuirkSet,
    /// The last call on it that failed, and why.
    pub refusal: Option<String>,
    /// Whether level 0 has been loaded, and not only refused.
    has_base: bool,
    /// It has lost its pages to another texture, and not come back.
    is_evicted: bool,
    pub activity: Activity,
}

/// What has happened to a texture in the inspected frame.
#[derive(Default)]
pub struct Activity {
    pub was_resident: bool,
    /// Calls that gave it texels.
    pub loads: u64,
    /// Whether one of them was in a display list, and whether one brought an image that had been loaded before.
    pub is_listed: bool,
    pub is_repeated: bool,
    /// Returns after an eviction.
    pub reloads: u64,
    pub evictions: u64,
    pub evicted_for: BTreeSet<Key>,
    pub was_refused: bool,
}

/// A call on a texture that is under way.
pub struct PendingCall {
    /// The record that the texture will have if the call succeeds.
    pub key: Key,
    is_load: bool,
    asked: Option<Asked>,
    hash: Option<u64>,
    is_repeated: bool,
}

#[derive(Default)]
pub struct Textures {
    pub records: BTreeMap<Key, Record>,
    /// Each living object's record, by its id and by its serial number.
    by_id: HashMap<TextureId, Key>,
    by_serial: HashMap<u64, Key>,
    /// In the inspected frame: by serial number and hash, the images that an object has had.
    by_image: HashMap<(u64, u64), Key>,
    hashes: HashSet<(u64, u64)>,
    next_key: u64,
    /// The first key of the inspected frame, once that has begun.
    frame_start: Option<u64>,
    pub page_map: PageMap,
    /// Only for a page.
    pub thumbnails: Option<Thumbnails>,
}

impl Textures {
    pub fn new(thumbnails: Option<Thumbnails>) -> Self {
        Self { thumbnails, ..Self::default() }
    }

    pub fn start_frame(&mut self, pipe: &Pipe) {
        self.note_departures(pipe, None, &Place::default());
        self.frame_start = Some(self.next_key);
        for (&key, record) in &mut self.records {
            record.activity = Activity { was_resident: record.is_resident(), ..Activity::default() };
            self.by_image.extend(record.hash.map(|hash| ((record.placement.serial, hash), key)));
            self.page_map.start.extend(record.holding(pipe).map(|holding| (key, holding)));
        }
    }

    /// Drops the records of textures that the frame has left alone. `used` are those that the board has worked for.
    pub fn finish_frame(&mut self, pipe: &Pipe, used: impl Iterator<Item = Key>) {
        self.note_departures(
            pipe,
            None,
            &self.page_map.steps.last().map(|step| step.place.clone()).unwrap_or_default(),
        );
        let used: HashSet<_> = used.collect();
        self.records.retain(|key, Record { activity, asked, view, .. }| {
            let is_active = used.contains(key) || activity.loads + activity.evictions > 0 || activity.was_refused;
            is_active && (asked.is_some() || view.fault.is_some() || view.finest.is_some())
        });
        Vec::from_iter(self.records.keys().copied()).into_iter().for_each(|key| self.photograph(key));
    }

    pub fn key_of(&self, id: TextureId) -> Option<Key> {
        self.by_id.get(&id).copied()
    }

    pub fn first_level(&self, key: Key) -> usize {
        self.records.get(&key).map_or(0, |record| record.view.first_level)
    }

    /// Takes in the textures that have left texture memory. `newcomer` is the one that room was made for, if it was a
    /// texture: the report counts no eviction for a pbuffer.
    pub fn note_departures(&mut self, pipe: &Pipe, newcomer: Option<Option<Key>>, place: &Place) {
        let departures = pipe.tram().take_departures();
        for departure in departures {
            let (Departure::Evicted(serial) | Departure::Deleted(serial)) = departure;
            let Some(&key) = self.by_serial.get(&serial) else { continue };
            let Some(record) = self.records.get_mut(&key) else { continue };
            match departure {
                Departure::Evicted(_) => {
                    record.is_evicted = true;
                    record.quirks.insert(Quirk::TexturePaging);
                    record.activity.evictions += u64::from(newcomer.is_some());
                    record.activity.evicted_for.extend(newcomer.flatten().filter(|_| self.frame_start.is_some()));
                    self.leave(key, place);
                }
                Departure::Deleted(_) => {
                    self.by_id.remove(&record.view.id);
                    self.by_serial.remove(&serial);
                    self.retire(key, place);
                }
            }
        }
    }

    /// Takes in where a texture lies, after a call or a draw that may have moved it.
    pub fn settle(&mut self, pipe: &Pipe, key: Key, place: &Place) {
        let Some(record) = self.records.get_mut(&key) else { return };
        let placement = pipe.tram().placement(record.view.id);
        if placement == record.placement {
            return;
        }
        record.activity.reloads += u64::from(record.is_evicted && placement.is_resident);
        record.is_evicted &= !placement.is_resident;
        record.placement = placement;
        if self.frame_start.is_some() {
            self.page_map.change(place, key, record.holding(pipe));
        }
    }

    /// A draw is about to use the texture, or would if it were complete.
    pub fn note_use(&mut self, pipe: &Pipe, view: TextureView, fired: QuirkSet) {
        // Programs enable a default texture that has no image in order to draw without one.
        let has_fault = view.fault.is_some();
        let Some(key) = self.key_of(view.id).or_else(|| has_fault.then(|| self.add(pipe, &view))?) else { return };
        let Some(record) = self.records.get_mut(&key) else { return };
        record.view = view;
        record.quirks.extend(fired.iter());
        self.photograph(key);
    }

    /// `None` if the texture has no record, and the frame can take no more.
    pub fn before_call(&mut self, pipe: &Pipe, view: TextureView, load: Option<&Load>) -> Option<PendingCall> {
        let current = self.key_of(view.id).or_else(|| self.add(pipe, &view))?;
        let hash = load.filter(|load| load.level == 0).and_then(Load::hash);
        let asked = load.and_then(|load| {
            let (format, border) = load.definition.as_ref()?;
            Some(Asked { level: load.level, size: load.sides(), border: *border, format: **format })
        });
        let serial = self.records.get(&current)?.placement.serial;
        let is_repeated = hash.is_some_and(|hash| load.is_some_and(Load::has_image) && self.remember(serial, hash));
        let record = self.records.get(&current)?;
        let key = match hash.filter(|_| record.has_base && record.hash != hash) {
            Some(hash) => {
                let known = self.by_image.get(&(serial, hash)).copied();
                self.photograph(current);
                known.or_else(|| self.new_key()).unwrap_or(current)
            }
            None => current,
        };
        Some(PendingCall { key, is_load: load.is_some(), asked, hash, is_repeated })
    }

    pub fn after_call(
        &mut self,
        pipe: &Pipe,
        call: PendingCall,
        view: TextureView,
        refusal: Option<String>,
        fired: QuirkSet,
        place: &Place,
    ) {
        let Some(current) = self.key_of(view.id) else { return };
        let key = if refusal.is_some() { current } else { call.key };
        if key != current {
            self.retire(current, place);
            self.enter(pipe, key, &view);
        }
        let Some(record) = self.records.get_mut(&key) else { return };
        let is_finest = |asked: &Asked| record.asked.is_none_or(|old| asked.level <= old.level);
        if let Some(asked) = call.asked.filter(|asked| is_finest(asked) && !(refusal.is_some() && record.has_base)) {
            (record.asked, record.loaded_by) = (Some(asked), Some(place.clone()));
            record.hash = call.hash.or(record.hash);
            record.has_base = refusal.is_none() && asked.level == 0;
        }
        let activity = &mut record.activity;
        if call.is_load && refusal.is_none() {
            activity.loads += 1;
            activity.is_listed |= place.list.is_some() || place.function == "glCallLists";
            activity.is_repeated |= call.is_repeated;
        }
        activity.was_refused |= refusal.is_some();
        record.refusal = refusal.or(record.refusal.take());
        record.quirks.extend(fired.iter());
        record.view = TextureView { first_level: record.view.first_level, ..view };
        if let Some(hash) = record.hash.filter(|_| self.frame_start.is_some()) {
            self.by_image.insert((record.placement.serial, hash), key);
        }
        self.settle(pipe, key, place);
    }

    /// Keeps a picture of the texture as it is now, unless there is one.
    fn photograph(&mut self, key: Key) {
        if let (Some(thumbnails), Some(record), Some(_)) =
            (&mut self.thumbnails, self.records.get(&key), self.frame_start)
            && let Some(texels) = record.view.finest.as_ref().and_then(|image| image.texels.upgrade())
        {
            thumbnails.add(key, &texels);
        }
    }

    /// Whether the object has been given this image before.
    fn remember(&mut self, serial: u64, hash: u64) -> bool {
        if self.hashes.len() == MAX_HASHES {
            self.hashes.clear();
        }
        !self.hashes.insert((serial, hash))
    }

    /// Whether images have gone without a record of their own.
    pub fn is_full(&self) -> bool {
        self.frame_start.is_some_and(|start| self.next_key - start >= MAX_NEW_RECORDS as u64)
    }

    fn new_key(&mut self) -> Option<Key> {
        (!self.is_full()).then(|| {
            self.next_key += 1;
            Key(self.next_key)
        })
    }

    fn add(&mut self, pipe: &Pipe, view: &TextureView) -> Option<Key> {
        self.new_key().inspect(|&key| self.enter(pipe, key, view))
    }

    /// Makes `key` the record of a living object.
    fn enter(&mut self, pipe: &Pipe, key: Key, view: &TextureView) {
        let serial = pipe.tram().placement(view.id).serial;
        self.by_id.insert(view.id, key);
        self.by_serial.insert(serial, key);
        let record = self.records.entry(key).or_insert_with(|| Record {
            view: view.clone(),
            placement: Placement { serial, ..Placement::default() },
            asked: None,
            hash: None,
            loaded_by: None,
            quirks: QuirkSet::default(),
            refusal: None,
            has_base: false,
            is_evicted: false,
            activity: Activity::default(),
        });
        record.is_evicted = false;
    }

    /// Its object has been deleted, or given another image. Only the inspected frame still needs the record.
    fn retire(&mut self, key: Key, place: &Place) {
        self.leave(key, place);
        if self.frame_start.is_none() {
            self.records.remove(&key);
        }
    }

    fn leave(&mut self, key: Key, place: &Place) {
        let Some(record) = self.records.get_mut(&key) else { return };
        if record.is_resident() && self.frame_start.is_some() {
            self.page_map.change(place, key, None);
        }
        record.placement.is_resident = false;
    }
}

impl Record {
    pub fn is_resident(&self) -> bool {
        self.placement.is_resident && self.placement.pages > 0
    }

    /// It is put out of texture memory and brought back within the frame.
    pub fn thrashes(&self) -> bool {
        self.activity.reloads > 0 && self.activity.evictions > 0
    }

    fn holding(&self, pipe: &Pipe) -> Option<Holding> {
        let pages = || pipe.tram().pages_held(self.view.id);
        self.is_resident().then(|| Holding { chips: self.placement.chips.clone(), pages: pages() })
    }
}
