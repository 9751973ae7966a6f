//! Plays scenes, captures, images and demos through a pipe, a frame at a time.
//!
//! **Contract.** An [`Input`] is a stranger's data: whatever it holds, playing it ends in frames or in an error, within
//! stated limits. A GL error is no failure, since the program went on too. An input can be played any number of times,
//! on any machine, which gives each drawable its nearest visual.
//!
//! **Threads and locks.** None. A [`Player`] does the work of a program's thread.
//!
//! **Read in this order.** `replayer`, which stands in for a window system; `input`; `scene`, `image` and `demo`;
//! then `source`, which stands for any of them.

mod demo;
mod image;
mod input;
mod replayer;
mod scene;
mod source;

pub use demo::DemoPlayer;
pub use input::{Input, InputError, Player};
#[cfg(any(test, fuzzing))]
pub use replayer::ReplayError;
pub use replayer::Replayer;
pub use scene::draw_scene;
pub use source::{Playback, Result, Source, USUAL_FRAME_SECONDS, shown_seconds};
