//! `tramline render`.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use super::flags::{Emulation, FrameLimit, Records};
use super::progress::Progress;
use super::source::{self, Playback};
use super::{Result, records, terminal};
use crate::formats::capture::Recorder;
use crate::formats::image::{Animation, Image, ImageFormat};
use crate::formats::output;
use crate::gl::Pipe;

/// Two seconds of a demo.
const DEMO_FRAMES: u32 = 120;
/// How long an animation shows a frame that took no emulated time, or was not paced.
const USUAL_DELAY: f64 = 1.0 / 60.0;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    choice: source::Choice,
    /// Write the last frame as a PNG or SGI image. FILE.apng takes every frame, as does a name with %d or %04d
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write every frame to an animated PNG, whatever its name
    #[arg(long, requires = "output")]
    animate: bool,
    /// The first frame of an animation or of numbered files
    #[arg(long, value_name = "N", default_value = "1")]
    from: NonZeroU32,
    #[command(flatten)]
    limit: FrameLimit,
    /// Play at the machine's speed, and give an animation the machine's frame times
    #[arg(long)]
    pace: bool,
    /// Print the report as JSON, in place of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: source::Flags,
    #[command(flatten)]
    emulation: Emulation,
    #[command(flatten)]
    records: Records,
    /// Record the calls as a capture
    #[arg(long, value_name = "FILE")]
    capture: Option<PathBuf>,
}

pub fn run(args: Args) -> Result {
    let (source, machine) = args.choice.open(&args.source)?;
    let first = args.from.get();
    let last = source.last_frame(args.limit.frames, first.saturating_add(DEMO_FRAMES - 1));
    if first > last.max(1) {
        return Err(format!("--from {first} is past the last frame, which is {last}").into());
    }
    let mut options = args.emulation.options()?;
    options.pace = args.pace;
    options.trace = args.records.trace.is_some();
    options.keep_frames = args.json || args.records.report.is_some();
    let mut film = args.output.as_deref().map(|path| Film::create(path, args.animate)).transpose()?;
    args.records.check(&args.choice.input, &[&args.output, &args.capture])?;

    let pipe = Pipe::new(machine, options);
    let recorder = args.capture.as_deref().map(|path| Recorder::create(path, pipe.machine().id())).transpose()?;
    let recorder = recorder.map(Arc::new).inspect(|recorder| pipe.observers().attach(recorder.clone()));
    let mut playback = source.play(&pipe, first - 1);
    let progress = Progress::new((last - playback.frame()).into());
    progress.describe(source.name());
    while playback.advance(last)? {
        if let Some(film) = film.as_mut().filter(|_| playback.frame() >= first) {
            film.expose(&playback, || if args.pace { shown_seconds(&pipe) } else { USUAL_DELAY })?;
        }
        progress.step();
    }
    drop(progress);

    let picture = playback.picture()?;
    let outcomes = [
        film.map(|film| film.finish(&picture)),
        recorder.map(|recorder| Ok(recorder.finish()?)),
        Some(args.records.write(&pipe, &picture)),
    ];
    if args.json {
        terminal::print_json(&pipe.report())?;
    } else {
        terminal::note(pipe.summary());
    }
    outcomes.into_iter().flatten().collect::<Result<()>>()?;
    Ok(ExitCode::SUCCESS)
}

/// How long the machine took over the last frame, retrace included.
pub fn shown_seconds(pipe: &Pipe) -> f64 {
    let frame = pipe.last_frame().filter(|frame| frame.emulated_seconds > 0.0);
    frame.map_or(USUAL_DELAY, |frame| frame.emulated_seconds + frame.retrace_wait_seconds)
}

/// Where the frames go.
enum Film {
    Last(PathBuf),
    Animated(Box<Animation>),
    Numbered(Numbering),
}

impl Film {
    fn create(path: &Path, animate: bool) -> Result<Self> {
        let format = records::image_format(path)?;
        if animate || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("apng")) {
            if format != ImageFormat::Png {
                return Err(format!("cannot write {}: only a PNG can be animated", path.display()).into());
            }
            return Ok(Self::Animated(Box::new(Animation::create(path)?)));
        }
        output::check(path)?;
        Ok(Numbering::parse(path).map_or_else(|| Self::Last(path.into()), Self::Numbered))
    }

    fn expose(&mut self, playback: &Playback, seconds: impl FnOnce() -> f64) -> Result<()> {
        match self {
            Self::Last(_) => {}
            Self::Animated(animation) => animation.push(&playback.picture()?, seconds())?,
            Self::Numbered(names) => playback.picture()?.save(&names.path(playback.frame()))?,
        }
        Ok(())
    }

    fn finish(self, last: &Image) -> Result<()> {
        match self {
            Self::Last(path) => Ok(last.save(&path)?),
            Self::Animated(animation) => Ok(animation.finish()?),
            Self::Numbered(_) => Ok(()),
        }
    }
}

/// A path whose file name holds `%d` or `%0Nd`.
struct Numbering {
    pattern: PathBuf,
    before: String,
    digits: usize,
    after: String,
}

impl Numbering {
    fn parse(path: &Path) -> Option<Self> {
        let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        let (digits, after) = rest.split_once('d')?;
        let digits = if digits.is_empty() { 1 } else { digits.strip_prefix('0')?.parse::<u8>().ok()?.into() };
        Some(Self { pattern: path.into(), before: before.into(), digits, after: after.into() })
    }

    fn path(&self, frame: u32) -> PathBuf {
        let Self { pattern, before, digits, after } = self;
        pattern.with_file_name(format!("{before}{frame:0digits$}{after}"))
    }
}
