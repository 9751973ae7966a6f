//! What the viewer is showing, and what each key does to that.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::keys::Action;
use crate::cli::source::{Source, USUAL_FRAME_SECONDS, shown_seconds};
use crate::cli::{Result, terminal};
use crate::formats::image::{Image, Layout};
use crate::machine::{Machine, QuirkSet};
use crate::pipe::Options;
use crate::text;
use crate::timing::Pacer;
use crate::viewer::{Budget, MachinePlayer, Roster};

/// The longest that a machine may spend catching up before the window is served.
const TURN: Duration = Duration::from_millis(40);
const BUDGET: Budget = Budget { parked: 4, remembered_pixels: 32 << 20 };
const NOTICE_TIME: Duration = Duration::from_secs(3);

pub struct Viewer {
    pub source: Source,
    roster: Roster,
    /// The quirks that the command line lifts.
    without: QuirkSet,
    pub player: MachinePlayer,
    /// The machine right of the wipe.
    pub rival: Option<MachinePlayer>,
    /// The rival to come back to.
    rival_index: usize,
    /// From 0 at the picture's left edge to 1 at its right.
    pub wipe: f32,
    /// The frame to show, from 1.
    pub frame: u32,
    pub paused: bool,
    pub paced: bool,
    pub lifted: bool,
    pub overlay: bool,
    pub help: bool,
    notice: Option<(String, Instant)>,
    clock: Clock,
}

/// Says when the next frame is due.
struct Clock {
    pacer: Pacer,
    emulated: f64,
    due: Instant,
}

impl Clock {
    fn start() -> Self {
        Self { pacer: Pacer::new(0.0, Instant::now()), emulated: 0.0, due: Instant::now() }
    }

    /// Holds a frame for `seconds`. Gives false if the host is too late for that.
    fn hold(&mut self, seconds: f64) -> bool {
        self.emulated += seconds;
        let lead = self.pacer.lead(self.emulated, Instant::now());
        self.due = Instant::now() + lead.unwrap_or_default();
        lead.is_ok()
    }
}

impl Viewer {
    /// Profiles from files join the built-in machines.
    pub fn new(source: Source, machine: Machine, rival: Option<Machine>, options: Options) -> Self {
        let (without, mut roster) = (options.without, Roster::new(options, BUDGET));
        let (index, rival) = (roster.enlist(machine), rival.map(|rival| roster.enlist(rival)));
        let plainest = roster.machines().iter().position(|machine| machine.quirks().is_empty());
        Self {
            source,
            player: roster.take(index, without),
            rival: rival.map(|index| roster.take(index, without)),
            rival_index: plainest.filter(|&plainest| plainest != index).unwrap_or(0),
            roster,
            without,
            wipe: 0.5,
            frame: 1,
            paused: false,
            paced: false,
            lifted: false,
            overlay: false,
            help: false,
            notice: None,
            clock: Clock::start(),
        }
    }

    pub fn players(&self) -> impl Iterator<Item = &MachinePlayer> {
        std::iter::once(&self.player).chain(&self.rival)
    }

    /// The machine, if any, that has yet to reach the frame.
    pub fn laggard(&self) -> Option<&MachinePlayer> {
        self.players().find(|player| player.frame() != self.frame)
    }

    pub fn is_playing(&self) -> bool {
        !self.paused && self.source.frames() != Some(1)
    }

    pub fn due(&self) -> Instant {
        self.clock.due
    }

    /// Does a turn's work. Gives whether there was any.
    pub fn tick(&mut self) -> Result<bool> {
        let start = Instant::now();
        if self.laggard().is_none() {
            if !self.is_playing() || start < self.clock.due {
                return Ok(false);
            }
            self.step(1);
        }
        for player in std::iter::once(&mut self.player).chain(&mut self.rival) {
            while player.frame() != self.frame {
                player.approach(&self.source, self.frame)?;
                if player.frame() != self.frame && start.elapsed() > TURN {
                    self.clock = Clock::start();
                    return Ok(true);
                }
            }
        }
        let slowest = self.players().map(|player| shown_seconds(player.statistics())).fold(0.0, f64::max);
        if !self.clock.hold(if self.paced { slowest } else { USUAL_FRAME_SECONDS }) && self.paced {
            self.say("this host cannot keep the machine's pace".to_owned());
        }
        Ok(true)
    }

    /// Brings every machine to the frame, however long that takes.
    pub fn catch_up(&mut self) -> Result<()> {
        while self.laggard().is_some() {
            self.tick()?;
        }
        Ok(())
    }

    pub fn act(&mut self, action: Action) {
        match action {
            Action::Machine(by) => self.change_player(by),
            Action::Rival(by) => {
                let (index, by) = self.rival.as_ref().map_or((self.rival_index, 0), |rival| (rival.index, by));
                let rival = self.player(index, by);
                if let Some(old) = self.rival.replace(rival) {
                    self.roster.park(old);
                }
            }
            Action::Split => match self.rival.take() {
                Some(rival) => {
                    self.rival_index = rival.index;
                    self.roster.park(rival);
                }
                None => self.act(Action::Rival(0)),
            },
            Action::Wipe(by) => self.wipe = (self.wipe + by).clamp(0.0, 1.0),
            Action::Lift => {
                self.lifted ^= true;
                self.change_player(0);
                if self.rival.is_some() {
                    self.act(Action::Rival(0));
                }
            }
            Action::Pause => self.paused ^= true,
            Action::Step(by) => {
                self.paused = true;
                self.step(by);
            }
            Action::Restart => self.frame = 1,
            Action::Pace => self.paced ^= true,
            Action::Overlay => self.overlay ^= true,
            Action::Help => self.help ^= true,
            Action::Screenshot => {
                let notice = self.save().map_or_else(|error| error.to_string(), |at| format!("saved {}", at.display()));
                terminal::note(&notice);
                self.say(notice);
            }
            Action::Quit => {}
        }
        self.clock = Clock::start();
    }

    /// After the last frame comes the first.
    fn step(&mut self, by: i32) {
        let frame = self.frame.saturating_add_signed(by).max(1);
        self.frame = if self.source.frames().is_some_and(|frames| frame > frames) { 1 } else { frame };
    }

    fn change_player(&mut self, by: isize) {
        let player = self.player(self.player.index, by);
        self.roster.park(std::mem::replace(&mut self.player, player));
    }

    fn player(&mut self, index: usize, by: isize) -> MachinePlayer {
        let count = self.roster.machines().len();
        let index = (index + count).wrapping_add_signed(by) % count;
        self.roster.take(index, if self.lifted { QuirkSet::all() } else { self.without })
    }

    fn say(&mut self, notice: String) {
        self.notice = Some((notice, Instant::now() + NOTICE_TIME));
    }

    pub fn notice(&self) -> Option<&str> {
        self.notice.as_ref().filter(|(_, until)| Instant::now() < *until).map(|(notice, _)| notice.as_str())
    }

    /// The frame and the switches, in words.
    pub fn status(&self) -> String {
        let total = self.source.frames().map_or(String::new(), |frames| format!("/{frames}"));
        let switches = [(self.paused, ", paused"), (self.paced, ", paced"), (self.lifted, ", quirks lifted")];
        let switches: String = switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, word)| word).collect();
        format!("frame {}{total}{switches}", self.frame)
    }

    /// A frame number would keep the window manager busy, so it shows only when the picture stands still.
    pub fn title(&self) -> String {
        let ids: Vec<_> = self.players().map(MachinePlayer::id).collect();
        let stands = !self.is_playing() && self.laggard().is_none();
        let status = if stands { format!(", {}", self.status()) } else { String::new() };
        text::printable(&format!("{} on {}{status} - Tramline", self.source.name(), ids.join(" | ")))
    }

    /// What is shown, at its own size and depth and without the overlays.
    pub fn picture(&self) -> Option<Image> {
        let left = self.player.picture()?;
        let Some(right) = self.rival.as_ref().and_then(MachinePlayer::picture) else {
            return Some(left.clone());
        };
        let layout =
            Layout { sample_bytes: left.layout().sample_bytes.max(right.layout().sample_bytes), ..left.layout() };
        let ([width, height], seam) = (layout.size, (self.wipe * layout.size[0] as f32) as u32);
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| if x < seam { left } else { right }.pixel(x, y)));
        Some(Image::from_samples(layout, pixels.flat_map(|pixel| pixel.into_iter().take(layout.channels))))
    }

    /// Never replaces a file, and never lets a scene's name choose the folder.
    fn save(&self) -> Result<PathBuf> {
        let picture = self.picture().ok_or("no frame has been drawn")?;
        let tame = |word: &str| word.chars().take(32).map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        let words: Vec<String> =
            [self.source.name()].into_iter().chain(self.players().map(MachinePlayer::id)).map(tame).collect();
        let stem = format!("{}-{}", words.join("-").trim_start_matches('-'), self.frame);
        let names = (1..).map(|copy| if copy == 1 { format!("{stem}.png") } else { format!("{stem}-{copy}.png") });
        let path = names.map(PathBuf::from).find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
        picture.save(&path)?;
        Ok(path)
    }
}
