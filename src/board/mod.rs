//! What sits behind the FIFO: the geometry engines, the texture units and the raster managers.
//!
//! **Contract.** The board takes [`Command`]s that a front end has validated, and trusts them. It knows no OpenGL token
//! and no quirk: all that it knows of a machine is the `RasterRules` in its [`Config`], and the state in each draw. The
//! same commands give the same pixels and the same counted work on any number of threads and at any SIMD level. It
//! answers through a [`RenderTarget`]'s buffers, the timing model, and a [`Monitor`], which hears of every loss.
//!
//! **Threads and locks.** One [`Controller`] runs on a thread of the board's pool and shares packets, and then tiles,
//! among the others. An inline board does the same on the thread that sends the command. The controller takes a
//! target's memory while it draws, and then the timing model, never both. The host takes either only after it has
//! waited for the board to go idle.
//!
//! **Read in this order.**
//!
//! 1. `command`: what comes in. `config` and `monitor`: how it is built, and what goes back.
//! 2. `controller`: the main loop, and when tiles are drawn and shown.
//! 3. `batch`: one packet's way through [`geometry`], into the bins of [`raster`].
//! 4. [`geometry`], [`raster`] and [`texture`], which have guides of their own. The last two share `gradient`.
//! 5. `render_target`: a drawable, as the board and the host share it. [`display`]: from its buffers to the monitor.
//! 6. `probe`: how `tramline inspect` watches.

mod batch;
mod command;
mod config;
mod controller;
pub mod display;
pub mod geometry;
mod gradient;
mod monitor;
mod probe;
pub mod raster;
mod render_target;
pub mod texture;

pub use command::*;
pub use config::Config;
pub use controller::Controller;
pub use monitor::{Effects, Loss, Monitor};
pub use probe::{Mark, Marks, Probe};
pub use render_target::RenderTarget;
