//! What `tramline view` and the browser player share: showing any frame of an input, on any machine.
//!
//! **Contract.** A frame is shown as `render` would draw it, however it was reached. Each call plays at most one frame,
//! so the caller stays in control. Nothing here has a window, a clock or a file.
//!
//! **Threads and locks.** None.
//!
//! **Read in this order.** `machine_player`; `roster`, which makes and keeps them; `overlay`; `canvas`.

pub mod canvas;
mod machine_player;
pub mod overlay;
mod roster;

pub use machine_player::MachinePlayer;
pub use roster::{Budget, Roster};
