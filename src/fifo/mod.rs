//! The command FIFO: the host's end of the board.
//!
//! **Contract.** A [`Writer`] gathers one context's commands into packets. Where a packet ends depends on the calls
//! alone. The board does commands in the order that they were sent, and none is ever dropped: if the board's threads
//! cannot start, it runs inline. This is the host's queue, and costs no emulated time; `crate::timing` models the
//! machine's own FIFO.
//!
//! **Threads and locks.** Any thread may send, and waits while the channel is full. The board's threads start with the
//! first command, start again in a forked child, and end with the last handle. The link's mutex is held only to find the
//! channel, never while waiting on it. An inline board has a mutex that is held for the whole of a command.
//!
//! **Read in this order.** `writer`, `surface`, `link`, `unflushed`; then `tests`, which hold the SIMD renderer to the scalar one.

mod link;
mod surface;
#[cfg(test)]
mod tests;
mod unflushed;
mod writer;

use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};

use link::Link;
pub use surface::Surface;
pub use writer::Writer;

pub use crate::board::Config;
use crate::board::raster::Screen;
use crate::board::{Command, Monitor};
use crate::machine::RasterRules;
use crate::machine::Visual;
use crate::timing::Model;

/// The host's end of a board. Its threads start with the first batch, start again in a forked child, and end when
/// the last clone, writer and surface have gone.
#[derive(Clone)]
pub struct Fifo(Arc<Link>);

impl Fifo {
    /// The board runs `timing` over all the work that it counts or is told of.
    pub fn new(config: Config, timing: Arc<Mutex<Model>>, monitor: Arc<dyn Monitor>) -> Self {
        Self(Arc::new(Link::new(config, timing, monitor)))
    }

    /// Starts the threads now, so that they inherit the caller's signal mask.
    pub fn start(&self) {
        self.0.start();
    }

    pub fn rules(&self) -> &RasterRules {
        &self.0.config.rules
    }

    pub fn writer(&self) -> Writer {
        Writer::new(self.clone())
    }

    /// Sides run from 0 to 16384. Tiles get their memory when they are first drawn to, or [reserved](Surface::reserve).
    pub fn surface(&self, visual: Visual, size: [u32; 2], screen: Option<Box<dyn Screen>>) -> Surface {
        Surface::new(self.clone(), visual, size, screen)
    }

    /// Waits until the board has done all that writers have submitted. It takes no emulated time.
    pub fn wait_idle(&self) {
        if self.0.is_running() {
            let ((receipt, done), sent) = (crossbeam_channel::bounded(0), self.0.drawing_sent.load(SeqCst));
            self.0.send(Command::WaitIdle(receipt));
            let _closed = done.recv();
            self.0.drawing_done.fetch_max(sent, SeqCst);
        }
    }

    /// The same, unless all that is left to do is to count time.
    fn wait_until_drawn(&self) {
        if !self.0.has_drawn_all() {
            self.wait_idle();
        }
    }
}
