//! `tramline view`: a window and keys for `crate::viewer`.

mod keys;
mod paint;
mod viewer;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use keys::Action;
use minifb::{MouseButton, MouseMode, ScaleMode, Window, WindowOptions};
use viewer::Viewer;

use super::flags::{Emulation, FrameLimit, Records};
use super::{Result, records, source, terminal};
use crate::abi::session::{defer_death, die_of, fatal};
use crate::viewer::canvas::{Canvas, Rect};

/// How often a window with nothing to do looks for events.
const POLL: Duration = Duration::from_millis(10);
/// How often it is painted all the same, since minifb tells of no exposure.
const REPAINT: Duration = Duration::from_millis(250);
/// The window opens with room for the help and two overlays, but no larger than an SGI's screen.
const SMALLEST: [usize; 2] = [576, 360];
const LARGEST: [usize; 2] = [1280, 1024];

#[derive(clap::Args)]
#[command(after_help = format!("Keys:\n{}", keys::help()))]
pub struct Args {
    #[command(flatten)]
    choice: source::Choice,
    /// Start with a wipe, and this machine on its right
    #[arg(long, value_name = "MACHINE")]
    split: Option<String>,
    /// Start at the machine's own speed, and not at 60 frames a second
    #[arg(long)]
    pace: bool,
    /// Start paused
    #[arg(long)]
    paused: bool,
    /// Start with the overlay on
    #[arg(long)]
    overlay: bool,
    #[command(flatten)]
    limit: FrameLimit,
    #[command(flatten)]
    source: source::Flags,
    #[command(flatten)]
    emulation: Emulation,
    #[command(flatten)]
    records: Records,
}

pub fn run(args: Args) -> Result {
    let (source, machine) = args.choice.open(&args.source)?;
    let rival = args.split.as_deref().map(super::machines::load).transpose()?;
    let last = args.limit.frames.map(|limit| source.last_frame(Some(limit), 0));
    let mut options = args.emulation.options()?;
    options.trace = args.records.trace.is_some();
    options.keep_frames = args.records.report.is_some();
    args.records.claim(&mut records::claims(Some(&source), [&machine].into_iter().chain(&rival)))?;

    let mut viewer = Viewer::new(source, machine, rival, options);
    (viewer.paced, viewer.paused, viewer.overlay) = (args.pace, args.paused, args.overlay);
    viewer.catch_up()?;
    defer_death();
    show(&mut open(&viewer)?, &mut viewer, last)?;

    viewer.catch_up()?;
    if args.records.report.is_some() || args.records.trace.is_some() {
        viewer.player.settle(&viewer.source)?;
    }
    terminal::note(viewer.player.pipe.summary());
    if viewer.player.untimed > 0 {
        terminal::note(format_args!(
            "The totals leave out the drawing of {} frames that were passed over.",
            viewer.player.untimed
        ));
    }
    args.records.write(&viewer.player.pipe, &viewer.picture().ok_or("no frame was drawn")?)?;
    fatal().map_or(Ok(ExitCode::SUCCESS), |signal| die_of(signal))
}

fn open(viewer: &Viewer) -> Result<Window> {
    let picture = [viewer.player.canvas.width, viewer.player.canvas.height].map(|side| side.max(1));
    let wanted = (0..2).map(|axis| SMALLEST[axis].div_ceil(picture[axis])).fold(usize::MAX, usize::min) as f64;
    let scale = (0..2).map(|axis| LARGEST[axis] as f64 / picture[axis] as f64).fold(wanted, f64::min);
    let [width, height] = [0, 1].map(|axis| SMALLEST[axis].max((picture[axis] as f64 * scale) as usize));
    let options = WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..WindowOptions::default() };
    let mut window = Window::new(&viewer.title(), width, height + paint::BAR_HEIGHT, options).map_err(|_| {
        let display = std::env::var("DISPLAY").map_or("is not set".to_owned(), |display| format!("is {display:?}"));
        format!("cannot open a window: DISPLAY {display}. `view` needs an X server; `render` and `compare` do not")
    })?;
    window.set_target_fps(0);
    Ok(window)
}

/// Serves the window until it is closed, a signal comes, or frame `last` has been shown.
fn show(window: &mut Window, viewer: &mut Viewer, last: Option<u32>) -> Result<()> {
    let actions = keys::listen(window);
    let (mut canvas, mut place, mut title) = (Canvas::default(), Rect::default(), viewer.title());
    let mut painted: Option<Instant> = None;
    while window.is_open() && fatal().is_none() {
        let mut is_stale = painted.is_none_or(|at| at.elapsed() > REPAINT);
        // A key waits for those before it to take effect, so that "next machine, then save" saves that machine.
        for action in actions.try_iter() {
            match action {
                Action::Quit => return Ok(()),
                Action::Screenshot => viewer.catch_up()?,
                _ => {}
            }
            viewer.act(action);
            is_stale = true;
        }
        let dragged = window.get_mouse_pos(MouseMode::Clamp).filter(|_| window.get_mouse_down(MouseButton::Left));
        if let Some((x, _)) = dragged {
            viewer.wipe = ((x - place.x as f32) / place.width.max(1) as f32).clamp(0.0, 1.0);
            is_stale = true;
        }
        is_stale |= painted.is_some() && viewer.tick()?;

        if is_stale || window.get_size() != (canvas.width, canvas.height) {
            place = paint::paint(&mut canvas, window.get_size(), viewer);
            window.update_with_buffer(&canvas.pixels, canvas.width, canvas.height)?;
            painted = Some(Instant::now());
        } else {
            window.update();
        }
        if title != viewer.title() {
            title = viewer.title();
            window.set_title(&title);
        }
        if viewer.laggard().is_none() {
            if last == Some(viewer.frame) {
                break;
            }
            let wait = if viewer.is_playing() { viewer.due().saturating_duration_since(Instant::now()) } else { POLL };
            std::thread::sleep(wait.min(POLL));
        }
    }
    Ok(())
}
