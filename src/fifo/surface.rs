//! The host's handle to a drawable's buffers.

use std::sync::{Arc, Mutex, Weak};

use crossbeam_channel::Receiver;

use super::Fifo;
use super::link::process_id;
use crate::board::display::Composition;
use crate::board::raster::{Framebuffer, Presentation, ScanFormat, Screen};
use crate::board::{Command, RenderTarget};
use crate::lock::lock;
use crate::machine::Visual;

/// A drawable's buffers on the board. They are freed with the last clone.
///
/// Each operation takes effect after all that writers have submitted.
#[derive(Clone)]
pub struct Surface {
    pub(super) target: Arc<RenderTarget>,
    last_swap: Arc<Mutex<Option<Swap>>>,
    pub(super) fifo: Fifo,
}

struct Swap {
    /// One from before a fork will never be done in the child.
    process: u32,
    /// Closes when the board has done it.
    done: Receiver<()>,
}

impl Surface {
    pub(super) fn new(fifo: Fifo, visual: Visual, size: [u32; 2], screen: Option<Box<dyn Screen>>) -> Self {
        let target = Arc::new(RenderTarget::new(visual, size, fifo.0.config.rules));
        target.set_screen(screen);
        Self { target, last_swap: Arc::default(), fifo }
    }

    pub fn size(&self) -> [u32; 2] {
        self.target.size()
    }

    /// Whether a user sees its front buffer as it is drawn.
    pub fn is_on_screen(&self) -> bool {
        self.target.presentation() == Presentation::Window
    }

    /// Keeps the pixels that the two sizes share, from the lower left corner.
    pub fn resize(&self, size: [u32; 2]) {
        if size != self.size() {
            self.fifo.wait_idle();
            self.target.resize(size);
        }
    }

    /// Waits until the board has let go of the old screen.
    pub fn set_screen(&self, screen: Option<Box<dyn Screen>>) {
        self.fifo.wait_idle();
        self.target.set_screen(screen);
    }

    /// Exchanges the colour buffers, if there are two, and shows the front. The host may run one swap ahead.
    pub fn swap(&self) {
        let ((receipt, done), process) = (crossbeam_channel::bounded(0), process_id());
        self.fifo.0.send(Command::Swap(self.target.clone(), receipt));
        let last = lock(&self.last_swap).replace(Swap { process, done });
        if let Some(swap) = last.filter(|swap| swap.process == process) {
            let _closed = swap.done.recv();
        }
    }

    /// Has the board take the buffers' memory while it is idle. Page faults are otherwise most of a first frame.
    pub fn reserve(&self) {
        self.fifo.0.send(Command::Reserve(self.target()));
    }

    /// For a [`Composition`] of which it is a layer.
    pub fn target(&self) -> Arc<RenderTarget> {
        Arc::clone(&self.target)
    }

    /// Makes it a layer of `window`, or of none.
    pub fn set_window(&self, window: Option<&Self>) {
        self.target.set_window(window.map_or_else(Weak::new, |window| Arc::downgrade(&window.target)));
    }

    /// Changes how it is shown in its window.
    pub fn compose(&self, composition: Composition) {
        self.fifo.0.send(Command::Compose(self.target(), composition));
    }

    /// What a monitor would show of it, in rows from the bottom.
    pub fn read_display(&self, composition: &Composition, format: ScanFormat) -> Vec<u8> {
        self.fifo.wait_idle();
        self.target.read_display(composition, format, &self.fifo.0.config)
    }

    /// Whether drawing has been lost, since the last call, because the host ran out of memory.
    pub fn take_out_of_memory(&self) -> bool {
        self.target.take_out_of_memory()
    }

    /// Lends the buffers to be read. It takes no emulated time.
    pub fn read<T>(&self, read: impl FnOnce(&Framebuffer) -> T) -> T {
        self.fifo.wait_idle();
        self.target.read(read)
    }
}
