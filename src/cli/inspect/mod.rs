//! `tramline inspect`: one frame's textures and draws, a pixel's history, and advice.
//!
//! **Contract.** It replays the input with a probe on each context and one on the board. They only watch, so the pixels,
//! bytes and times are those of `render`. What they keep is bounded, and the findings say what was left out. Each piece
//! of advice has been tried in a replay of its own.
//!
//! **Threads and locks.** The `Tracker` runs on this thread, and the `BoardProbe` on the board's. Each has its own
//! mutexes, and neither takes the other's: the host speaks to the board's probe only through marks in the FIFO, and
//! while the board is idle.
//!
//! **Read in this order.**
//!
//! 1. `replay`, which drives it all. `origin`: what a mark holds.
//! 2. On the host: `tracker`, `load`, `textures`, `page_map` and `thumbnails`.
//! 3. On the board: `board_probe` and `ledger`.
//! 4. `findings` and `history`, which are the JSON; `names`, `table`, `story` and `page`, which show them.
//! 5. `advice`, and the `remedy` that each piece tries.

mod advice;
mod board_probe;
mod findings;
mod history;
mod ledger;
mod load;
mod names;
mod origin;
mod page;
mod page_map;
mod remedy;
mod replay;
mod story;
mod table;
mod textures;
mod thumbnails;
mod tracker;

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::process::ExitCode;

use findings::Inspection;
use names::Names;
use page::Page;
use replay::Replays;
use table::Tables;

use super::flags::Emulation;
use super::page::NewFolders;
use super::source::{self, Source};
use super::{Result, records, terminal};
use crate::formats::output;
use crate::machine::QuirkSet;
use crate::pipe::Drawable;

/// A demo has no last frame. By this one it has settled, and `compare` stops there too.
const DEMO_FRAME: u32 = 30;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    choice: source::Choice,
    /// The frame to look at, from 1 [default: the last; 30 of a demo]
    #[arg(long, alias = "frames", value_name = "N", value_parser = parse_frame, allow_hyphen_values = true)]
    frame: Option<NonZeroU32>,
    /// Give this pixel's history. It counts from 0,0 at the picture's upper left corner
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel, allow_hyphen_values = true)]
    pixel: Option<[u32; 2]>,
    /// Write a page, DIR/index.html, with the textures' pictures and the page map
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// How many textures and draws the tables show
    #[arg(long, value_name = "N", default_value_t = 12)]
    top: usize,
    /// Leave out the advice, and the replays that check it
    #[arg(long)]
    no_advice: bool,
    /// Print the findings as JSON, in place of the tables
    #[arg(long)]
    json: bool,
    /// Write the findings to a JSON file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    source: source::Flags,
    #[command(flatten)]
    emulation: Emulation,
}

fn parse_frame(frame: &str) -> std::result::Result<NonZeroU32, &'static str> {
    frame.trim().parse().map_err(|_| "expected a frame's number; they count from 1")
}

fn parse_pixel(pixel: &str) -> std::result::Result<[u32; 2], String> {
    let coordinate = |text: &str| text.trim().parse().ok().filter(|&at| at < Drawable::MAX_SIDE);
    let place = pixel.split_once(',').and_then(|(x, y)| Some([coordinate(x)?, coordinate(y)?]));
    place.ok_or_else(|| format!("expected a column and a row such as 320,240, from 0 to {}", Drawable::MAX_SIDE - 1))
}

pub fn run(args: Args) -> Result {
    let (source, machine) = args.choice.open(&args.source)?;
    let frame = args.frame.map_or_else(|| source.frames().unwrap_or(DEMO_FRAME).max(1), NonZeroU32::get);
    if let Some(last) = source.frames().filter(|&last| frame > last.max(1)) {
        return Err(format!("--frame {frame} is past the last frame, which is {last}").into());
    }
    if let Source::Demo(_, size) = source {
        check_pixel(args.pixel, size)?;
    }
    let options = args.emulation.options()?;
    let _made = args.output.as_deref().map(NewFolders::make).transpose()?;
    let page_file = args.output.as_ref().map(|folder| folder.join("index.html"));
    records::claims(Some(&source), [&machine]).claim(page_file.iter().chain(&args.report))?;

    let replays = Replays::new(&source, &machine, options, frame);
    replays.progress.describe(source.name());
    let observed = replays.observe(QuirkSet::default(), args.pixel, page_file.is_some())?;
    check_pixel(args.pixel, observed.played.shown.size())?;
    let names = Names::new(&observed.textures);
    let mut inspection = Inspection::new(&replays, &observed, &names);
    if let Some(place) = args.pixel {
        let (pixel, entries) = history::history(&observed, &names, place, replays.options.stereo);
        (inspection.pixel, inspection.history) = (Some(pixel), entries);
    }
    if !args.no_advice {
        inspection.advice = advice::advise(&replays, &observed, &names)?;
    }
    let page = page_file.as_ref().map(|_| Page::new(&replays, &observed, &inspection, &names)).transpose()?;
    drop(replays);

    // One failure does not stop the other outputs.
    let outcomes = [
        Some(if args.json {
            terminal::print_json(&inspection)
        } else {
            terminal::print(Tables(&inspection, args.top))
        }),
        args.report.as_deref().map(|path| records::write_json(path, &inspection)),
        page.zip(page_file).map(|(page, path)| {
            output::write(&path, |file| page.write(file))?;
            terminal::note(format_args!("Pictures and the page map: {}", path.display()));
            Ok(())
        }),
    ];
    outcomes.into_iter().flatten().collect::<Result<()>>()?;
    Ok(ExitCode::SUCCESS)
}

fn check_pixel(pixel: Option<[u32; 2]>, [width, height]: [u32; 2]) -> Result<()> {
    match pixel.filter(|&[x, y]| x >= width || y >= height) {
        Some([x, y]) => {
            Err(format!("--pixel {x},{y} is outside the picture, which is {width}x{height} and counts from 0,0").into())
        }
        None => Ok(()),
    }
}
