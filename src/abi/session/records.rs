//! The screenshot, report, trace, capture and summary of one process.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::Arc;

use super::{Mark, Roster, Session, Settings, keeper};
use crate::abi::warn;
use crate::formats::capture::Recorder;
use crate::formats::image::Image;
use crate::formats::output;
use crate::gl::{Drawable, Pipe};

pub(super) struct Records {
    /// Where the last frame ended, or before any has, the drawable that was last made current.
    pub shown: Option<Drawable>,
    pub has_failed: bool,
    recorder: Option<Arc<Recorder>>,
    /// A process, and its number among those of the run that have drawn.
    turn: Option<(u32, u32)>,
    /// The process that last saved.
    saved_by: Option<u32>,
    is_finished: bool,
}

impl Records {
    pub fn open(pipe: &Pipe, settings: &Settings, roster: Option<&Roster>) -> Result<Self, String> {
        let mut this =
            Self { shown: None, has_failed: false, recorder: None, turn: None, saved_by: None, is_finished: false };
        if let Some(capture) = &settings.capture {
            if roster.is_some_and(Roster::has_anyone_drawn) {
                this.take_turn(roster);
            }
            let recorder = Recorder::create(&this.numbered(capture), pipe.machine().id());
            let recorder = Arc::new(recorder.map_err(|error| error.to_string())?);
            pipe.observers().attach(recorder.clone());
            this.recorder = Some(recorder);
        }
        Ok(this)
    }

    pub fn take_turn(&mut self, roster: Option<&Roster>) {
        if self.own_turn().is_none() {
            self.turn = Some((process::id(), roster.map_or(1, Roster::take_turn)));
        }
    }

    fn own_turn(&self) -> Option<u32> {
        self.turn.filter(|&(process, _)| process == process::id()).map(|(_, turn)| turn)
    }

    /// The second process of a run writes `shot.2.png` for `shot.png`.
    fn numbered(&self, file: &Path) -> PathBuf {
        let Some(turn) = self.own_turn().filter(|&turn| turn > 1 && !output::is_stream(file)) else {
            return file.to_owned();
        };
        let numbered = file.with_extension(turn.to_string());
        numbered.with_added_extension(file.extension().unwrap_or_default())
    }

    /// Writes the files as they stand. The program may yet go on.
    pub fn save(&mut self, session: &Session) {
        if self.is_finished {
            return;
        }
        let Session { pipe, settings, roster, .. } = session;
        // A process without a frame, such as a script's glxinfo, must not replace the files of one that drew.
        if roster.as_ref().is_some_and(Roster::has_anyone_drawn) {
            self.take_turn(roster.as_ref());
        }
        // A stream cannot take back its first copy, and a pipe's reader has gone.
        let is_again = self.saved_by.replace(process::id()) == Some(process::id());
        let [screenshot, report, trace] = [&settings.screenshot, &settings.report, &settings.trace]
            .map(|file| file.as_ref().filter(|file| !(is_again && output::is_stream(file))));
        if let Some((file, drawable)) = screenshot.zip(self.shown.as_ref()) {
            let image = Image::from_framebuffer(drawable.size(), drawable.visual(), &drawable.read_color());
            self.check(session, image.save(&self.numbered(file)));
        }
        if let Some(file) = report {
            let json = |file: &mut output::Output| {
                serde_json::to_writer_pretty(&mut *file, &pipe.report()).map_err(io::Error::from)?;
                writeln!(file)
            };
            self.check(session, output::write(&self.numbered(file), json));
        }
        if let Some(file) = trace {
            self.check(session, output::write(&self.numbered(file), |file| pipe.write_trace(file)));
        }
        // This also waits for the board, so the last frame reaches its window.
        let summary = pipe.summary();
        if let Some(roster) = roster {
            roster.mark(Mark::Drew);
            if !settings.quiet {
                roster.leave_summary(&summary.to_string());
            }
        }
    }

    pub fn finish(&mut self, session: &Session) {
        self.save(session);
        self.close(session);
    }

    /// Ends the capture, after which nothing more is written.
    pub fn close(&mut self, session: &Session) {
        if std::mem::replace(&mut self.is_finished, true) {
            return;
        }
        if let Some(recorder) = self.recorder.take() {
            self.check(session, if keeper::fatal().is_some() { recorder.interrupt() } else { recorder.finish() });
        }
        if session.roster.is_none() && !session.settings.quiet {
            let _ = writeln!(io::stderr(), "{}", session.pipe.summary().to_string().trim_end());
        }
    }

    fn check(&mut self, session: &Session, outcome: Result<(), impl Display>) {
        if let Err(error) = outcome {
            warn(error);
            self.has_failed = true;
            session.roster.iter().for_each(|roster| roster.mark(Mark::Failed));
        }
    }
}
