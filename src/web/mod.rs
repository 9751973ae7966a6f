//! The emulator's side of the browser player. `page` holds the other side, and `tools/web` puts the two in a folder.
//!
//! **Contract.** One instance plays one input, on one machine at a time, in a Web Worker. It answers a request in JSON
//! with JSON and attached bytes, and plays at most one frame for each. Requests come from a link, so nothing in them is
//! trusted. A panic or a failed allocation traps, after which the page discards the instance.
//!
//! **Threads and locks.** One thread, and none.
//!
//! **Read in this order.** `page/worker.js` and `host`, the two ends of the boundary; this file; `catalog`; then
//! `page/main.js`.

mod catalog;
mod host;

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::demos::DEMOS;
use crate::formats::image::ImageFormat;
use crate::formats::scene::Folder;
use crate::machine::{Machine, QuirkSet};
use crate::pipe::Options;
use crate::replay::{Input, Result, Source, shown_seconds};
use crate::viewer::canvas::Canvas;
use crate::viewer::overlay::Overlay;
use crate::viewer::{Budget, MachinePlayer, Roster};

/// An instance never gives memory back, and a phone has little.
const BUDGET: Budget = Budget { parked: 1, remembered_pixels: 12 << 20 };

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "kebab-case")]
enum Request {
    /// Lists what is built in.
    Catalog,
    /// Opens a built-in demo, at this size, or a built-in scene.
    OpenBuiltIn { name: String, size: [u32; 2] },
    /// Opens the file that the worker holds.
    OpenFile { name: String, bytes: u64 },
    /// Plays one frame on the way to `frame`. On arrival it attaches the picture, and the overlay's map if asked.
    Approach { machine: String, without: String, frame: u32, overlay: bool },
    /// Attaches the frame last arrived at as a PNG file, at its own depth.
    Save,
}

#[derive(Default)]
struct Server {
    playing: Option<Playing>,
}

struct Playing {
    source: Source,
    roster: Roster,
    player: Option<MachinePlayer>,
}

impl Server {
    fn answer(&mut self, request: &[u8]) -> Value {
        let outcome = serde_json::from_slice(request).map_err(Into::into).and_then(|request| self.serve(request));
        outcome.unwrap_or_else(|error| json!({ "error": error.to_string() }))
    }

    fn serve(&mut self, request: Request) -> Result<Value> {
        match request {
            Request::Catalog => Ok(catalog::catalog()),
            Request::OpenBuiltIn { name, size } => {
                let demo = DEMOS.iter().find(|demo| demo.name == name).map(|demo| Source::Demo(demo, size));
                let source = demo.or_else(|| Input::builtin(&name).map(Source::File));
                Ok(self.open(source.ok_or_else(|| format!("there is no demo or built-in scene `{name}`"))?))
            }
            Request::OpenFile { name, bytes } => {
                Ok(self.open(Source::File(Input::read(Path::new(&name), host::Blob { bytes }, Folder::none())?)))
            }
            Request::Approach { machine, without, frame, overlay } => {
                let player = self.playing()?.approach(&machine, without.parse()?, frame.max(1))?;
                Ok(if player.frame() == frame { arrival(player, overlay) } else { json!({ "frame": player.frame() }) })
            }
            Request::Save => {
                let (picture, mut file) =
                    (self.playing()?.player.as_ref().and_then(MachinePlayer::picture), Vec::new());
                picture.ok_or("no frame has been drawn")?.encode(ImageFormat::Png, &mut file)?;
                host::attach(&file);
                Ok(json!({}))
            }
        }
    }

    fn playing(&mut self) -> Result<&mut Playing> {
        Ok(self.playing.as_mut().ok_or("no input is open")?)
    }

    fn open(&mut self, source: Source) -> Value {
        let input = if let Source::File(input) = &source { Some(input) } else { None };
        let description = json!({
            "name": source.name(),
            "about": source.about(),
            "frames": source.frames(),
            "machine": input.and_then(|input| input.machine().or(input.shown_on())),
            "notice": input.and_then(Input::notice),
        });
        let roster = Roster::new(Options { keep_frames: false, ..Options::default() }, BUDGET);
        self.playing = Some(Playing { source, roster, player: None });
        description
    }
}

impl Playing {
    fn approach(&mut self, machine: &str, without: QuirkSet, frame: u32) -> Result<&MachinePlayer> {
        let index = Machine::ids().position(|id| id == machine);
        let index = index.ok_or_else(|| format!("there is no machine `{machine}`"))?;
        let unwanted = self.player.take_if(|player| (player.index, player.without()) != (index, without));
        let player = self.player.get_or_insert_with(|| self.roster.take(index, without));
        if let Some(unwanted) = unwanted {
            self.roster.park(unwanted);
        }
        player.approach(&self.source, frame)?;
        Ok(player)
    }
}

/// What the page shows of the frame that `player` has reached.
fn arrival(player: &MachinePlayer, with_overlay: bool) -> Value {
    let overlay = with_overlay.then(|| Overlay::of(player)).flatten();
    let canvases = [&player.canvas].into_iter().chain(overlay.as_ref().map(|overlay| &overlay.map));
    json!({
        "frame": player.frame(),
        "sizes": Vec::from_iter(canvases.map(attach_canvas)),
        "statistics": player.statistics(),
        "shown_seconds": shown_seconds(player.statistics()),
        "overlay": overlay,
        "report": player.pipe.summary(),
    })
}

/// Attaches the bytes of an `ImageData`, and gives its size.
fn attach_canvas(canvas: &Canvas) -> [usize; 2] {
    let rgba = Vec::from_iter(canvas.pixels.iter().map(|color| (color << 8 | 0xFF).to_be()));
    host::attach(bytemuck::cast_slice(&rgba));
    [canvas.width, canvas.height]
}
