//! A file or a demo, and playing either from any frame.

use std::num::NonZeroU64;

use super::{DemoPlayer, Input, Player, Replayer};
use crate::board::raster::Rendering;
use crate::demos::Demo;
use crate::formats::image::Image;
use crate::machine::Visual;
use crate::pipe::{Drawable, Pipe};
use crate::timing::Frame;

/// How long a frame is shown that took no emulated time, or is not paced.
pub const USUAL_FRAME_SECONDS: f64 = 1.0 / 60.0;

/// The message of a failure names the cause by itself.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub enum Source {
    /// A scene, capture or image.
    File(Input),
    /// A demo has no end, and can start at any frame.
    Demo(&'static Demo, [u32; 2]),
}

impl Source {
    /// It may be a stranger's text.
    pub fn name(&self) -> &str {
        match self {
            Self::File(input) => input.name(),
            Self::Demo(demo, _) => demo.name,
        }
    }

    /// It may be a stranger's text.
    pub fn about(&self) -> &str {
        match self {
            Self::File(input) => input.about(),
            Self::Demo(demo, _) => demo.about,
        }
    }

    pub fn frames(&self) -> Option<u32> {
        match self {
            Self::File(input) => Some(input.frames()),
            Self::Demo(..) => None,
        }
    }

    /// The frame to stop at. Without a `limit` that is the last, or for a demo `usual`.
    pub fn last_frame(&self, limit: Option<NonZeroU64>, usual: u32) -> u32 {
        let limit = limit.map(|limit| u32::try_from(limit.get()).unwrap_or(u32::MAX));
        [limit, self.frames()].into_iter().flatten().min().unwrap_or(usual)
    }

    /// Starts to play, leaving out the first `skip` frames if later ones do not depend on them.
    pub fn play(&self, pipe: &Pipe, skip: u32) -> Playback {
        match self {
            Self::File(input) => Playback::File(Box::new(input.play(pipe))),
            Self::Demo(demo, size) => Playback::Demo(Box::new(DemoPlayer::new(demo, pipe, *size, skip))),
        }
    }
}

pub enum Playback {
    File(Box<Player>),
    Demo(Box<DemoPlayer>),
}

impl Playback {
    /// The number of the frame that ended last, from 1.
    pub fn frame(&self) -> u32 {
        match self {
            Self::File(player) => player.frames_played(),
            Self::Demo(player) => player.frame,
        }
    }

    pub fn replayer(&mut self) -> &mut Replayer {
        match self {
            Self::File(player) => &mut player.replayer,
            Self::Demo(player) => &mut player.replayer,
        }
    }

    /// [`Self::advance`], where only the last `drawn` frames are drawn in full, and the others as `earlier` says.
    pub fn seek(&mut self, last: u32, drawn: u32, earlier: Rendering) -> Result<bool> {
        let is_early = self.frame().saturating_add(drawn) < last;
        self.replayer().set_rendering(if is_early { earlier } else { Rendering::Full });
        self.advance(last)
    }

    /// Plays one more frame, unless `last` has been reached or there is none.
    pub fn advance(&mut self, last: u32) -> Result<bool> {
        if self.frame() >= last {
            return Ok(false);
        }
        match self {
            Self::File(player) => Ok(player.next_frame()?),
            Self::Demo(player) => Ok(player.next_frame().map(|()| true)?),
        }
    }

    pub fn picture(&self) -> Result<Image> {
        match self {
            Self::File(player) => Ok(player.picture()?),
            Self::Demo(player) => Ok(player.replayer.picture()?),
        }
    }

    /// The buffers that the picture was drawn in.
    pub fn visual(&self) -> Option<Visual> {
        match self {
            Self::File(player) => player.shown().map(Drawable::visual),
            Self::Demo(player) => player.replayer.shown().map(Drawable::visual),
        }
    }
}

/// How long the machine took over a frame, retrace included.
pub fn shown_seconds(frame: Option<&Frame>) -> f64 {
    let frame = frame.filter(|frame| frame.emulated_seconds > 0.0);
    frame.map_or(USUAL_FRAME_SECONDS, |frame| frame.emulated_seconds + frame.retrace_wait_seconds)
}
