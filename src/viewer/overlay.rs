//! What the overlay says of a frame: the pages of texture memory, and the load on each stage and FIFO.

use serde::Serialize;

use super::MachinePlayer;
use super::canvas::{Canvas, Color, OPAQUE, Rect};
use crate::text;
use crate::timing::Frame;
use crate::tram::TextureId;

// The comparison page's colours.
pub const BACKGROUND: Color = 0x12121C;
pub const TRACK: Color = 0x30304A;
const TEXTURES: [Color; 10] =
    [0x5FD4C4, 0xFFB454, 0xA395FF, 0xFF6B81, 0x6FB3FF, 0xC3E86D, 0xF48FE0, 0xFFE66D, 0x3FA66B, 0xD98B6A];

const MAP_HEIGHT: usize = 128;
const FEWEST_PAGES: usize = 512;

#[derive(Serialize)]
pub struct Overlay {
    /// How full texture memory is.
    pub usage: String,
    /// Which pages the map covers.
    pub extent: String,
    #[serde(skip)]
    pub map: Canvas,
    pub rows: Vec<Row>,
}

/// A line of the overlay, with a gauge from 0 to 1 if it has a level.
#[derive(Serialize)]
pub struct Row {
    pub label: String,
    pub level: Option<f64>,
    /// It tells of the bottleneck, a stall or an eviction.
    pub is_alarming: bool,
}

impl Overlay {
    /// Of the map, in pixels.
    pub const WIDTH: usize = 256;

    /// `None` until the player has a frame to show.
    pub fn of(player: &MachinePlayer) -> Option<Self> {
        let (still, capacity) = (player.still()?, player.pipe.tram().capacity_bytes());
        // A large memory that is nearly empty would show nothing, so the map covers only as much as is in use.
        let pages: Vec<_> = still.page_map.owners.chunks(still.page_map.chips).collect();
        let last_used = pages.iter().rposition(|page| page.iter().any(Option::is_some)).unwrap_or(0);
        let shown = (last_used + 1).next_power_of_two().max(FEWEST_PAGES).min(pages.len());
        let part = if shown < pages.len() { format!("The first {shown} of ") } else { String::new() };
        Some(Self {
            usage: format!("Textures: {} of {}", text::size(still.tram_used_bytes), text::size(capacity)),
            extent: format!("{part}{} pages", pages.len()),
            map: page_map(&pages[..shown]),
            rows: rows(&still.statistics.clone().unwrap_or_default()),
        })
    }
}

fn rows(frame: &Frame) -> Vec<Row> {
    let gauge = |label: &str, level: f64, is_alarming| Row {
        label: label.to_owned(),
        level: Some(level.clamp(0.0, 1.0)),
        is_alarming,
    };
    let traffic = format!("{} loaded, {} evicted", text::size(frame.texture_bytes_downloaded), frame.texture_evictions);
    let mut rows = vec![Row { label: traffic, level: None, is_alarming: frame.texture_evictions > 0 }];
    if frame.bottleneck.is_none() {
        rows.push(Row { label: "This machine keeps no time".to_owned(), level: None, is_alarming: false });
        return rows;
    }
    rows.extend(
        frame.stages.iter().map(|(&stage, used)| gauge(stage.id(), used.load, frame.bottleneck == Some(stage))),
    );
    for (name, fifo) in [("command FIFO", frame.command_fifo), ("raster FIFO", frame.raster_fifo)] {
        if fifo.capacity > 0 {
            rows.push(gauge(name, f64::from(fifo.high_water) / f64::from(fifo.capacity), fifo.stalls > 0));
        }
    }
    rows
}

/// A square for each page, in the colour of its texture, with a stripe for each chip. A memory with more pages than
/// the map has pixels shows every so many.
fn page_map(pages: &[&[Option<TextureId>]]) -> Canvas {
    let mut map = Canvas::default();
    map.clear((Overlay::WIDTH, MAP_HEIGHT), BACKGROUND);
    let room = |side: usize| (Overlay::WIDTH / side) * (MAP_HEIGHT / side);
    let side = (1..=16).rev().find(|&side| room(side) >= pages.len()).unwrap_or(1);
    let (columns, inside) = (Overlay::WIDTH / side, side - usize::from(side > 2));
    for (cell, page) in pages.iter().step_by(pages.len().div_ceil(room(side)).max(1)).enumerate() {
        for row in 0..inside {
            let stripe = Rect { x: cell % columns * side, y: cell / columns * side + row, width: inside, height: 1 };
            let owner = page[row * page.len() / inside];
            map.fill(stripe, owner.map_or(TRACK, |id| TEXTURES[id.index() % TEXTURES.len()]), OPAQUE);
        }
    }
    map
}
