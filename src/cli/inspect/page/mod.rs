//! The inspection as a page.

use std::collections::HashMap;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::findings::Inspection;
use super::names::Names;
use super::origin::Key;
use super::page_map::Holding;
use super::replay::{Observed, Replays};
use super::textures::Record;
use super::thumbnails::{MAX_THUMBNAILS, reduced};
use crate::cli::Result;
use crate::cli::page::{Images, Template};
use crate::formats::image::Image;
use crate::machine::{Quirk, QuirkSet};

const TEMPLATE: Template = Template {
    title: "Tramline inspection",
    body: include_str!("body.html"),
    style: include_str!("style.css"),
    script: concat!(
        include_str!("frame.js"),
        include_str!("textures.js"),
        include_str!("map.js"),
        include_str!("draws.js"),
        include_str!("history.js"),
    ),
};

const MAX_DRAWS: usize = 200;
const MAX_ENTRIES: usize = 500;
/// A larger picture is shown reduced.
const MAX_SIDE: u32 = 2048;

/// The data of the page's script.
pub struct Page(Value);

/// A texture's pictures, as keys to the page's images.
#[derive(Serialize)]
struct Figures {
    asked: Option<String>,
    stored: Option<String>,
}

impl Page {
    pub fn new(replays: &Replays, observed: &Observed, inspection: &Inspection, names: &Names) -> Result<Self> {
        let Inspection { textures, draws, history, pixel, left_out, .. } = inspection;
        let (mut images, picture) = (Images::default(), &observed.played.picture);
        let textures = &textures[..textures.len().min(MAX_THUMBNAILS)];
        let lifted = as_asked(replays, observed)?;
        let asked = lifted.as_ref().unwrap_or(observed);
        let twins: HashMap<_, _> =
            asked.textures.records.iter().map(|(&key, record)| (identity(record), key)).collect();
        let mut figures = Vec::new();
        for key in textures.iter().map(|texture| texture.key) {
            let twin =
                if lifted.is_some() { twins.get(&identity(&observed.textures.records[&key])) } else { Some(&key) };
            let mut keep = |image: Option<&Image>| image.map(|image| images.keep(image)).transpose();
            let asked = keep(twin.and_then(|&twin| thumbnail(asked, twin)))?;
            figures.push(Figures { asked, stored: keep(thumbnail(observed, key))? });
        }
        let picture = match picture.size() {
            [0, _] | [_, 0] => None,
            size => Some(images.keep(&reduced(size, MAX_SIDE, |x, y| picture.pixel(x, y)))?),
        };
        let (earlier, entries) = history.split_at(history.len().saturating_sub(MAX_ENTRIES));
        let entries = entries.iter().map(|entry| {
            let lines = entry.lines(pixel.as_ref().map_or(0, |pixel| pixel.samples));
            json!({ "heading": entry.heading(), "killed": entry.killed_by.is_some(), "after": entry.after, "lines": lines })
        });
        let (shown_draws, other_draws) = draws.split_at(draws.len().min(MAX_DRAWS));
        let quirks: QuirkSet = textures.iter().flat_map(|texture| texture.quirks.iter().copied()).collect();
        Ok(Self(json!({
            "heading": inspection.heading,
            "totals": inspection.totals,
            "tram": inspection.tram,
            "verdicts": inspection.verdicts(),
            "advice": inspection.advice,
            "picture": picture,
            "textures": textures,
            "figures": figures,
            "causes": HashMap::<_, _>::from_iter(quirks.iter().map(|quirk| (quirk.id(), quirk.cause()))),
            "map": page_map(observed, names),
            "draws": shown_draws,
            "pixel": pixel,
            "summary": pixel.as_ref().map(|pixel| pixel.summary()),
            "entries": Vec::from_iter(entries),
            "omitted": {
                "textures": inspection.textures.len() - textures.len(),
                "draws": other_draws.len() as u64 + left_out.draws,
                "drawSeconds": other_draws.iter().fold(left_out.draw_seconds, |sum, draw| sum + draw.seconds),
                "entries": earlier.len() as u64 + left_out.history,
            },
            "images": images,
        })))
    }

    pub fn write(&self, file: &mut impl Write) -> io::Result<()> {
        TEMPLATE.write(&self.0, file)
    }
}

fn thumbnail(observed: &Observed, key: Key) -> Option<&Image> {
    observed.textures.thumbnails.as_ref()?.get(key)
}

/// What tells a texture in another replay: the program gave it the same image, under the same name.
fn identity(record: &Record) -> (u32, u32, Option<u64>) {
    (record.view.name, record.view.target, record.hash)
}

/// A replay without the quirks that touched the textures, in which they are as the program asked. `None` if they are so
/// already.
fn as_asked(replays: &Replays, observed: &Observed) -> Result<Option<Observed>> {
    // These change no texel, and an input that finds more extensions makes other calls.
    let kept = [Quirk::TexturePaging, Quirk::ListedTextureReload, Quirk::MissingFeature].into_iter().collect();
    let met: QuirkSet = observed.textures.records.values().flat_map(|record| record.quirks.iter()).collect();
    let mut lifted = met.without(kept);
    if lifted.is_empty() {
        return Ok(None);
    }
    // One that refused an image has kept these from it.
    lifted.extend([Quirk::TexelWidths, Quirk::UniformComponentBits, Quirk::NarrowTram]);
    replays.progress.describe("the textures as asked");
    replays.observe(lifted, None, true).map(Some)
}

/// Textures go by their keys, since those outside the frame have no id.
fn page_map(observed: &Observed, names: &Names) -> Value {
    let map = &observed.textures.page_map;
    let holder = |(key, holding): &(Key, Holding)| json!({ "key": key.0, "id": names.id(*key), "holding": holding });
    let steps = map.steps.iter().map(|step| {
        let left = Vec::from_iter(step.left.iter().map(|key| key.0));
        json!({ "label": step.place.to_string(), "left": left, "came": step.came.as_ref().map(holder) })
    });
    json!({ "start": Vec::from_iter(map.start.iter().map(holder)), "steps": Vec::from_iter(steps), "cut": map.is_cut })
}
