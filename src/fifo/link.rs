//! The channel to the board, and the life of the threads behind it.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender, bounded};

use super::unflushed::Unflushed;
use crate::board::{Command, Config, Controller, Monitor, Packet};
use crate::lock::lock;
use crate::simd::FloatMode;
use crate::timing::Model;

/// How many commands the host may be ahead before it waits, on two threads. More threads want more to share.
const DEPTH: usize = 16;

pub struct Link {
    pub config: Config,
    pub unflushed: Unflushed,
    /// How many commands have been sent that [may draw](Command::may_draw), and how many are known to be done.
    pub drawing_sent: AtomicU64,
    pub drawing_done: AtomicU64,
    timing: Arc<Mutex<Model>>,
    monitor: Arc<dyn Monitor>,
    running: Mutex<Option<Running>>,
}

struct Running {
    /// A forked child has the channel, but not the threads.
    process: u32,
    port: Port,
    free_packets: Receiver<Packet>,
    threads: Vec<JoinHandle<()>>,
}

/// Where commands go.
#[derive(Clone)]
enum Port {
    Threads(Sender<Command>),
    Inline(Arc<Mutex<Controller>>),
}

/// It changes in a forked child. WebAssembly has no processes.
pub fn process_id() -> u32 {
    if cfg!(unix) { std::process::id() } else { 0 }
}

impl Link {
    pub fn new(config: Config, timing: Arc<Mutex<Model>>, monitor: Arc<dyn Monitor>) -> Self {
        let (unflushed, drawing_sent, drawing_done, running) = Default::default();
        Self { config, unflushed, drawing_sent, drawing_done, timing, monitor, running }
    }

    pub fn is_running(&self) -> bool {
        self.running().is_some()
    }

    /// Starts the board, unless it is running.
    pub fn start(&self) {
        self.port();
    }

    /// Waits while the FIFO is full or, on an inline board, until the command has been done.
    pub fn send(&self, command: Command) {
        // Until the board has drawn all that came before, a flush cannot tell whether it will have something to show.
        let may_draw = !matches!(command, Command::WaitIdle(_)) && !self.has_drawn_all() || command.may_draw();
        match self.port() {
            // The board's loop outlives every sender.
            Port::Threads(commands) => _ = commands.send(command),
            Port::Inline(controller) => {
                let _mode = FloatMode::standard();
                lock(&controller).run_inline(command);
            }
        }
        self.drawing_sent.fetch_add(may_draw.into(), SeqCst);
    }

    pub fn has_drawn_all(&self) -> bool {
        self.drawing_done.load(SeqCst) == self.drawing_sent.load(SeqCst)
    }

    pub fn empty_packet(&self) -> Packet {
        self.running().as_ref().and_then(|running| running.free_packets.try_recv().ok()).unwrap_or_default()
    }

    fn port(&self) -> Port {
        self.running().get_or_insert_with(|| self.start_threads().unwrap_or_else(|| self.start_inline())).port.clone()
    }

    fn running(&self) -> MutexGuard<'_, Option<Running>> {
        // Call getpid before locking: a handler that ran during it and called `exit` would deadlock.
        let process = process_id();
        let mut running = lock(&self.running);
        std::mem::forget(running.take_if(|running| running.process != process));
        running
    }

    fn controller(&self, threads: usize, depth: usize) -> (Controller, Receiver<Packet>) {
        let ((returns, free_packets), config) = (bounded(2 * depth), Config { threads, ..self.config });
        (Controller::new(config, self.timing.clone(), self.monitor.clone(), returns), free_packets)
    }

    fn start_inline(&self) -> Running {
        let (controller, free_packets) = self.controller(0, 1);
        let port = Port::Inline(Arc::new(Mutex::new(controller)));
        Running { process: process_id(), port, free_packets, threads: Vec::new() }
    }

    #[cfg(not(feature = "threads"))]
    fn start_threads(&self) -> Option<Running> {
        None
    }

    /// `None` if the board is to have none, or they cannot start.
    #[cfg(feature = "threads")]
    fn start_threads(&self) -> Option<Running> {
        let (count, mut threads) = (Some(self.config.threads).filter(|&count| count > 0)?, Vec::new());
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            // A thread inherits its creator's floating-point mode. These keep the standard one for good.
            .start_handler(|_| std::mem::forget(FloatMode::standard()))
            .spawn_handler(|thread| {
                let name = format!("tramline-{}", thread.index());
                threads.push(std::thread::Builder::new().name(name).spawn(|| thread.run())?);
                Ok(())
            })
            .build()
            .inspect_err(|cause| self.monitor.no_threads(&cause.to_string()))
            .ok()?;
        let depth = DEPTH.max(2 * count);
        let ((commands, fifo), (controller, free_packets)) = (bounded(depth), self.controller(count, depth));
        // The pool lasts as long as this job does.
        pool.spawn(move || controller.serve(&fifo));
        Some(Running { process: process_id(), port: Port::Threads(commands), free_packets, threads })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let Some(Running { port, threads, .. }) = self.running().take() else { return };
        drop(port);
        let current = std::thread::current().id();
        if threads.iter().all(|thread| thread.thread().id() != current) {
            threads.into_iter().for_each(|thread| drop(thread.join()));
        }
    }
}
