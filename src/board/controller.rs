//! The board's main loop: it reads the FIFO, queues batches, and decides when the tiles are drawn and shown.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::batch::Batch;
use super::raster::{Presentation, Render, Rendering};
use super::{Command, Config, Loss, Monitor, Packet, Receipt, RenderTarget};
use crate::lock::lock;
use crate::timing::Model;

/// Queued batches are drawn once there are this many, or they hold this many bytes. So memory is bounded however
/// large a frame is, and what the geometry engines made is still in the cache.
const MAX_BATCHES: usize = 48;
const MAX_BYTES: usize = 6 << 20;

/// Enough for a whole screen of one sample, at 48 KB each.
const MAX_RESERVED_TILES: usize = 512;

/// How long drawing in a window's front buffer may stay unseen while the host sends nothing.
const SHOW_TIMEOUT: Duration = Duration::from_millis(20);

pub struct Controller {
    config: Config,
    timing: Arc<Mutex<Model>>,
    monitor: Arc<dyn Monitor>,
    /// Where emptied packets go back to the host.
    free_packets: Sender<Packet>,
    arrived: Vec<Packet>,
    queued: Vec<Batch>,
    free_batches: Vec<Batch>,
    /// What the queued batches draw in, or last drew in.
    target: Option<Arc<RenderTarget>>,
    /// The target has been flushed, and is shown as soon as the FIFO has been read.
    flushed: bool,
    /// Its tiles get their memory until the next command comes.
    unreserved: Option<Arc<RenderTarget>>,
}

impl Controller {
    pub fn new(
        config: Config,
        timing: Arc<Mutex<Model>>,
        monitor: Arc<dyn Monitor>,
        free_packets: Sender<Packet>,
    ) -> Self {
        let (arrived, queued, free_batches) = Default::default();
        Self {
            config,
            timing,
            monitor,
            free_packets,
            arrived,
            queued,
            free_batches,
            target: None,
            flushed: false,
            unreserved: None,
        }
    }

    /// Runs until the host closes the FIFO. Call it inside the thread pool that is to do the work.
    pub fn serve(mut self, fifo: &Receiver<Command>) {
        loop {
            if let Some(target) = self.unreserved.take() {
                let tiles = MAX_RESERVED_TILES / usize::from(target.visual.samples.max(1));
                let reserved = (0..tiles).take_while(|&tile| fifo.is_empty() && target.reserve(tile)).count();
                if reserved < tiles && fifo.is_empty() {
                    target.reserve_screen();
                }
            }
            let first = match if self.is_unseen() {
                fifo.recv_timeout(SHOW_TIMEOUT)
            } else {
                fifo.recv().map_err(Into::into)
            } {
                Ok(command) => Some(command),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => return,
            };
            self.flushed |= first.is_none();
            // Taking all that is waiting lets packets be transformed side by side, and flushes be shown as one.
            self.run(first.into_iter().chain(fifo.try_iter().take(fifo.len())));
        }
    }

    /// Does one command on the caller's thread. With no thread to wait out [`SHOW_TIMEOUT`], a window is shown at once.
    pub fn run_inline(&mut self, command: Command) {
        self.run([command].into_iter());
        if self.is_unseen() {
            self.flushed = true;
            self.run([].into_iter());
        }
    }

    /// Whether a window's front buffer holds drawing that has not been shown.
    fn is_unseen(&self) -> bool {
        self.target.as_ref().is_some_and(|target| target.is_changed() && target.presentation() == Presentation::Window)
    }

    /// After a panic the board drops what it had queued, and goes on.
    fn run(&mut self, commands: impl Iterator<Item = Command>) {
        // The host may read the report as soon as it has a receipt, so receipts outlive the unwinding.
        let mut receipt = None;
        if catch_unwind(AssertUnwindSafe(|| self.execute(commands, &mut receipt))).is_err() {
            self.monitor.loss(Loss::Panic);
            (self.arrived, self.queued, self.target, self.flushed) = Default::default();
        }
    }

    fn execute(&mut self, commands: impl Iterator<Item = Command>, pending: &mut Option<Receipt>) {
        for command in commands {
            self.monitor.probe().inspect(|probe| probe.command(&command, &self.config));
            self.unreserved = None;
            match command {
                Command::Packet(packet) => self.arrived.push(packet),
                Command::Flush(target) => {
                    self.transform();
                    self.select_target(target);
                    self.flushed = true;
                }
                Command::Swap(target, receipt) => {
                    *pending = Some(receipt);
                    self.transform();
                    let swap = target.visual.double_buffered;
                    self.select_target(target);
                    self.render(true, swap);
                }
                Command::Compose(target, composition) => {
                    self.transform();
                    target.set_composition(composition);
                    if target.invalidate() {
                        self.select_target(target);
                    }
                }
                Command::Reserve(target) => self.unreserved = (self.config.threads > 0).then_some(target),
                Command::WaitIdle(receipt) => {
                    *pending = Some(receipt);
                    self.transform();
                    self.draw();
                }
            }
            *pending = None;
        }
        self.transform();
        if self.flushed {
            self.draw();
        }
    }

    /// Takes the packets that have arrived through the geometry engines.
    fn transform(&mut self) {
        let mut batches: Vec<_> = self.arrived.iter().map(|_| self.free_batches.pop().unwrap_or_default()).collect();
        self.config.for_each_pair(&mut batches, &mut self.arrived, |batch, packet| batch.fill(packet, &self.config));
        for packet in self.arrived.drain(..) {
            // If the free list is full, drop the packet.
            let _ = self.free_packets.try_send(packet);
        }
        for batch in batches {
            if let Some(target) = batch.target.as_ref().filter(|_| !batch.bins.is_empty()) {
                self.select_target(target.clone());
                if batch.bins.draws_front() {
                    target.mark_changed();
                }
            }
            self.queued.push(batch);
        }
        if self.queued.len() >= MAX_BATCHES
            || self.queued.iter().map(|batch| batch.retained_bytes).sum::<usize>() >= MAX_BYTES
        {
            self.draw();
        }
    }

    /// Turns to a target, after finishing with the last.
    fn select_target(&mut self, target: Arc<RenderTarget>) {
        if !self.target.as_ref().is_some_and(|current| Arc::ptr_eq(current, &target)) {
            self.flushed |= self.target.as_ref().is_some_and(|current| current.presentation() == Presentation::Window);
            self.draw();
            self.target = Some(target);
        }
    }

    fn draw(&mut self) {
        self.render(self.flushed && self.target.as_ref().is_some_and(|target| target.is_changed()), false);
    }

    fn render(&mut self, show: bool, swap: bool) {
        let bins: Vec<_> = self.queued.iter().map(|batch| &batch.bins).filter(|bins| !bins.is_empty()).collect();
        let _span = tracing::debug_span!("raster", batches = bins.len(), show).entered();
        if let Some(target) = self.target.as_ref().filter(|_| show || !bins.is_empty())
            && target
                .render(
                    &Render {
                        bins: &bins,
                        swap,
                        counts_only: target.rendering() != Rendering::Full,
                        config: &self.config,
                    },
                    show,
                )
                .is_err()
        {
            self.monitor.loss(Loss::OutOfMemory);
        }
        self.flushed = false;
        // Only an unseen picture is a reason to keep a drawable alive.
        self.target.take_if(|target| !target.is_changed() || target.presentation() != Presentation::Window);
        let (mut model, probe) = (lock(&self.timing), self.monitor.probe());
        for mut batch in self.queued.drain(..) {
            batch.retire(|work, effects| {
                if !effects.is_empty() {
                    self.monitor.effects(effects, model.totals().frames + 1);
                }
                self.monitor.counted(work);
                model.run(work);
                probe.inspect(|probe| probe.timed(work, effects, &model));
            });
            self.free_batches.push(batch);
        }
    }
}
