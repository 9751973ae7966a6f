//! All that an inspection has found. The serialised field names are the JSON's.

use std::collections::BTreeMap;

use serde::Serialize;

use super::advice::Advice;
use super::history::{Entry, Pixel};
use super::ledger::{self, Kind, TextureCost};
use super::names::{self, Names};
use super::origin::{Key, Place};
use super::replay::{Observed, Replays};
use super::textures::Record;
use crate::gl::token::Named;
use crate::machine::Quirk;
use crate::pipe::{ErrorCount, Warning};
use crate::timing::Stage;

/// Later releases add fields without changing it.
const FORMAT: u32 = 1;

#[derive(Serialize)]
pub struct Inspection {
    format: u32,
    #[serde(flatten)]
    pub heading: Heading,
    pub totals: Totals,
    pub tram: Memory,
    /// The ids of the textures that thrash.
    pub thrashing: Vec<String>,
    pub advice: Vec<Advice>,
    pub textures: Vec<Texture>,
    pub draws: Vec<Draw>,
    pub pixel: Option<Pixel>,
    pub history: Vec<Entry>,
    pub left_out: LeftOut,
    /// Of the whole replay, as in a report.
    pub errors: Vec<ErrorCount>,
    pub warnings: Vec<Warning>,
}

/// What was inspected.
#[derive(Serialize)]
pub struct Heading {
    pub input: String,
    about: String,
    pub machine: String,
    machine_name: String,
    without: Vec<Quirk>,
    pub frame: u32,
    width: u32,
    height: u32,
}

/// The report's figures for the frame.
#[derive(Serialize)]
pub struct Totals {
    pub emulated_seconds: f64,
    pub bottleneck: Option<Stage>,
    pub texture_bytes_downloaded: u64,
    pub texture_evictions: u64,
    triangles: u64,
    fragments: u64,
    /// The part of the time that is no texture's.
    untextured_seconds: f64,
}

#[derive(Serialize)]
pub struct Memory {
    pub capacity_bytes: u64,
    pub pages: u64,
    pub chips: usize,
    /// For each chip, the pages that the textures which are drawn need together.
    pub pages_needed: Vec<u64>,
    /// At the frame's end, and the part of that which textures outside the frame hold.
    used_bytes: u64,
    idle_bytes: u64,
}

#[derive(Serialize)]
pub struct Texture {
    #[serde(skip)]
    pub key: Key,
    pub id: String,
    name: u32,
    pub target: String,
    pub asked: Option<Asked>,
    pub stored: Option<Stored>,
    pub levels: usize,
    pub pages: u64,
    pub chips: usize,
    pub first_chip: usize,
    bytes: u64,
    priority: f32,
    loaded_by: Option<Place>,
    pub residency: &'static str,
    resident_at_start: bool,
    resident: bool,
    thrashes: bool,
    pub draws: u64,
    fragments: u64,
    loads: u64,
    listed: bool,
    pub downloads: u64,
    reloads: u64,
    pub bytes_downloaded: u64,
    pub evictions: u64,
    evicted_for: Vec<String>,
    pub seconds: f64,
    download_seconds: f64,
    pub quirks: Vec<Quirk>,
    pub faults: Vec<String>,
}

#[derive(Serialize)]
pub struct Asked {
    /// With the border.
    pub size: [i32; 3],
    border: i32,
    pub format: String,
}

#[derive(Serialize)]
pub struct Stored {
    /// Without the border.
    pub size: [u32; 3],
    border: u8,
    pub components: &'static str,
    pub bits: Vec<u8>,
    texel_bits: u8,
}

#[derive(Serialize)]
pub struct Draw {
    pub kind: Kind,
    /// For people, such as `lines 12-14, glBegin`.
    pub label: String,
    #[serde(flatten)]
    place: Option<Place>,
    last_call: Option<u64>,
    last_line: Option<u32>,
    pub textures: Vec<String>,
    start_seconds: f64,
    pub seconds: f64,
    pub bottleneck: Option<Stage>,
    busy_seconds: BTreeMap<Stage, f64>,
    pub vertices: u64,
    triangles: u64,
    pub fragments: u64,
    pub texture_bytes_downloaded: u64,
}

/// What the limits have kept out of the arrays.
#[derive(Serialize)]
pub struct LeftOut {
    pub draws: u64,
    pub draw_seconds: f64,
    /// Whether some images have no entry of their own, and the traffic that no entry has.
    pub textures: bool,
    texture_bytes_downloaded: u64,
    texture_evictions: u64,
    pub history: u64,
}

impl Inspection {
    /// Without advice or a pixel.
    pub fn new(replays: &Replays, observed: &Observed, names: &Names) -> Self {
        let Observed { played, account, .. } = observed;
        let (pages, chips, page_bytes) = played.pipe.tram().shape();
        let texture = |(&key, record): (&Key, &Record)| {
            Texture::new(
                key,
                record,
                account.textures.get(&key).copied().unwrap_or_default(),
                observed,
                names,
                page_bytes,
            )
        };
        let mut textures: Vec<_> = observed.textures.records.iter().map(texture).collect();
        let thrashing = textures.iter().filter(|texture| texture.thrashes).map(|texture| texture.id.clone()).collect();
        textures.sort_by(|a, b| b.seconds.total_cmp(&a.seconds).then(b.fragments.cmp(&a.fragments)));
        let sum = |figure: fn(&Texture) -> u64| textures.iter().map(figure).sum::<u64>();

        let mut whole = account.left_out.1;
        account.draws.iter().for_each(|draw| whole += draw.cost);
        let totals = Totals {
            emulated_seconds: played.seconds(),
            bottleneck: Stage::busiest(whole.busy),
            texture_bytes_downloaded: played.total(|frame| frame.texture_bytes_downloaded),
            texture_evictions: played.total(|frame| frame.texture_evictions),
            triangles: played.total(|frame| frame.triangles),
            fragments: played.total(|frame| frame.fragments),
            untextured_seconds: textures.iter().fold(whole.seconds, |rest, texture| rest - texture.seconds).max(0.0),
        };
        let (used_bytes, [width, height]) = (played.report.tram.used_bytes, played.shown.size());
        let held = sum(|texture| if texture.resident { texture.bytes } else { 0 });
        Self {
            format: FORMAT,
            heading: Heading {
                input: replays.source.name().to_owned(),
                about: replays.source.about().to_owned(),
                machine: played.report.machine.clone(),
                machine_name: replays.machine.name().to_owned(),
                without: played.report.without.clone(),
                frame: replays.frame,
                width,
                height,
            },
            tram: Memory {
                capacity_bytes: played.report.tram.capacity_bytes,
                pages,
                chips,
                pages_needed: observed.demand(),
                used_bytes,
                idle_bytes: used_bytes.saturating_sub(held),
            },
            thrashing,
            advice: Vec::new(),
            draws: account.draws.iter().map(|draw| Draw::new(draw, names, replays.frame)).collect(),
            pixel: None,
            history: Vec::new(),
            left_out: LeftOut {
                draws: account.left_out.0,
                draw_seconds: account.left_out.1.seconds,
                textures: observed.textures.is_full(),
                texture_bytes_downloaded: totals.texture_bytes_downloaded.saturating_sub(sum(|it| it.bytes_downloaded)),
                texture_evictions: totals.texture_evictions.saturating_sub(sum(|texture| texture.evictions)),
                history: observed.sightings.left_out,
            },
            totals,
            textures,
            errors: played.report.errors.clone(),
            warnings: played.report.warnings.clone(),
        }
    }
}

impl Texture {
    fn new(key: Key, record: &Record, cost: TextureCost, observed: &Observed, names: &Names, page_bytes: u64) -> Self {
        let Record { view, placement, activity, .. } = record;
        let on_board = [(cost.was_affine, Quirk::NoPerspective3d), (cost.was_in_software, Quirk::SoftTexture)];
        let mut quirks = record.quirks;
        quirks.extend(on_board.iter().filter(|&&(met, quirk)| met && observed.played.pipe.has(quirk)).map(|row| row.1));
        Self {
            key,
            id: names.id(key).unwrap_or_default().to_owned(),
            name: view.name,
            target: Named(view.target).to_string(),
            asked: record.asked.map(|asked| Asked {
                size: asked.size,
                border: asked.border,
                format: names::format_name(asked.format),
            }),
            stored: view.finest.as_ref().map(|image| Stored {
                size: image.size,
                border: image.has_border.into(),
                components: names::components(image.stored.base),
                bits: image.stored.bits.into_iter().filter(|&bits| bits > 0).collect(),
                texel_bits: image.stored.texel_bits,
            }),
            levels: view.levels,
            pages: placement.pages,
            chips: if placement.pages > 0 { placement.chips.len() } else { 0 },
            first_chip: placement.chips.start,
            bytes: placement.pages * placement.chips.len() as u64 * page_bytes,
            priority: view.priority,
            loaded_by: record.loaded_by.clone(),
            residency: residency(record),
            resident_at_start: activity.was_resident,
            resident: record.is_resident(),
            thrashes: record.thrashes(),
            draws: cost.draws,
            fragments: cost.fragments,
            loads: activity.loads,
            listed: activity.is_listed,
            downloads: cost.downloads,
            reloads: activity.reloads,
            bytes_downloaded: cost.bytes,
            evictions: activity.evictions,
            evicted_for: names.ids(&activity.evicted_for),
            seconds: cost.seconds,
            download_seconds: cost.download_seconds,
            quirks: quirks.iter().collect(),
            faults: record.refusal.iter().cloned().chain(view.fault.as_deref().map(str::to_owned)).collect(),
        }
    }
}

/// Its life in the frame, in a word.
fn residency(record: &Record) -> &'static str {
    let activity = &record.activity;
    match (activity.was_resident, record.is_resident()) {
        _ if record.view.finest.is_none() => "empty",
        _ if record.thrashes() => "thrashes",
        _ if activity.is_repeated => "reloaded",
        (_, false) if activity.evictions > 0 => "evicted",
        (_, false) => "replaced",
        (false, true) if activity.reloads > 0 => "paged-in",
        (false, true) => "loaded",
        (true, true) => "resident",
    }
}

impl Draw {
    fn new(draw: &ledger::Draw, names: &Names, frame: u32) -> Self {
        let (ledger::Draw { kind, cost, .. }, places) = (draw, draw.places.as_ref());
        let unplaced =
            || if *kind == Kind::EndOfFrame { "the end of the frame" } else { "the window system" }.to_owned();
        Self {
            kind: *kind,
            label: places.map_or_else(unplaced, |[first, last]| first.through(last, frame)),
            place: places.map(|[first, _]| first.clone()),
            last_call: places.map(|[_, last]| last.call),
            last_line: places.and_then(|[_, last]| last.line),
            textures: names.ids(&draw.textures),
            start_seconds: draw.start,
            seconds: cost.seconds,
            bottleneck: Stage::busiest(cost.busy),
            busy_seconds: Stage::ALL.into_iter().zip(cost.busy).collect(),
            vertices: cost.vertices,
            triangles: cost.triangles,
            fragments: cost.fragments,
            texture_bytes_downloaded: cost.bytes,
        }
    }
}
