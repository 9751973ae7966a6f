//! The save thread: a thread that writes the files for a signal handler, which can do next to nothing safely itself.

#![allow(unsafe_code, reason = "only a POSIX semaphore can wake a thread from a handler")]

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant, SystemTime};
use std::{mem, process, thread};

use super::signals::{die_of, this_thread, unsignalled};

/// How long a handler waits for the save thread to save. It may have interrupted a lock that saving needs.
pub(super) const SAVE_TIMEOUT: Duration = Duration::from_secs(10);
/// The same for closing, which is quick.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);
/// A drawing thread gets this long to reach the end of its frame, so that all the files agree on the last one.
const FRAME_GRACE: Duration = Duration::from_millis(200);
/// The longest that the save thread sleeps.
pub(super) const POLL_PERIOD: Duration = Duration::from_millis(100);

/// The process that has a save thread: a forked child has none.
static OWNER: AtomicU32 = AtomicU32::new(0);
static THREAD: AtomicUsize = AtomicUsize::new(0);
/// The signal that this process is to die of, or 0.
static FATAL: AtomicI32 = AtomicI32::new(0);
/// Requests. Each stays set until it has been met.
static SAVE: AtomicBool = AtomicBool::new(false);
static CLOSE: AtomicBool = AtomicBool::new(false);
// SAFETY: a semaphore is plain data, and `start` initialises it before any use.
static mut WAKE: libc::sem_t = unsafe { mem::zeroed() };

pub(super) struct Callbacks {
    /// Writes the files as they stand. The program may yet go on.
    pub save: fn(),
    /// Ends the capture.
    pub close: fn(),
    /// Runs each time that the save thread wakes, after any saving.
    pub poll: Box<dyn FnMut() + Send>,
}

/// Starts this process's save thread.
pub(super) fn start(callbacks: Callbacks) {
    // SAFETY: nothing waits on the semaphore in this process yet.
    unsafe { libc::sem_init(&raw mut WAKE, 0, 0) };
    // A forked child inherits what was asked of its parent's.
    FATAL.store(0, SeqCst);
    SAVE.store(false, SeqCst);
    CLOSE.store(false, SeqCst);
    if unsignalled(|| thread::Builder::new().name("tramline-save".into()).spawn(move || serve(callbacks))).is_ok() {
        OWNER.store(process::id(), SeqCst);
    }
}

pub(super) fn is_running() -> bool {
    OWNER.load(SeqCst) == process::id()
}

pub(super) fn is_this_thread() -> bool {
    THREAD.load(SeqCst) == this_thread()
}

/// The signal that has come to end this process.
pub(crate) fn fatal() -> Option<c_int> {
    Some(FATAL.load(SeqCst)).filter(|&signal| signal != 0 && is_running())
}

/// Has the save thread save, close and die of `signal`. Without a save thread, the process dies now.
pub(super) fn die_soon(signal: c_int) {
    if !is_running() {
        die_of(signal);
    }
    FATAL.store(signal, SeqCst);
    wake();
}

/// False if the save thread is still saving after `timeout`.
pub(super) fn save(timeout: Duration) -> bool {
    ask(&SAVE, timeout)
}

pub(super) fn is_saving() -> bool {
    SAVE.load(SeqCst)
}

/// Saves and closes, for a thread that may have been interrupted in the middle of anything.
pub(super) fn finish() {
    if save(SAVE_TIMEOUT) {
        ask(&CLOSE, CLOSE_TIMEOUT);
    } else {
        const GAVE_UP: &str =
            "tramline: gave up saving; a signal handler that exits may have interrupted malloc or a lock\n";
        // SAFETY: it reads only the text. Unlike `warn`, it neither allocates nor locks.
        unsafe { libc::write(libc::STDERR_FILENO, GAVE_UP.as_ptr().cast(), GAVE_UP.len()) };
    }
}

fn ask(request: &AtomicBool, timeout: Duration) -> bool {
    if !is_running() {
        return true;
    }
    let start = Instant::now();
    request.store(true, SeqCst);
    wake();
    while request.load(SeqCst) && start.elapsed() < timeout {
        thread::sleep(Duration::from_millis(1));
    }
    !request.load(SeqCst)
}

fn serve(mut callbacks: Callbacks) {
    THREAD.store(this_thread(), SeqCst);
    loop {
        sleep();
        if let Some(signal) = fatal() {
            thread::sleep(FRAME_GRACE);
            (callbacks.save)();
            (callbacks.close)();
            die_of(signal);
        }
        for (request, callback) in [(&SAVE, callbacks.save), (&CLOSE, callbacks.close)] {
            if request.load(SeqCst) {
                callback();
                request.store(false, SeqCst);
            }
        }
        (callbacks.poll)();
    }
}

fn sleep() {
    let until = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default() + POLL_PERIOD;
    let until = libc::timespec { tv_sec: until.as_secs() as _, tv_nsec: until.subsec_nanos() as _ };
    // SAFETY: `start` has initialised the semaphore.
    unsafe { libc::sem_timedwait(&raw mut WAKE, &until) };
}

fn wake() {
    // SAFETY: a process that has a save thread has initialised the semaphore, and a handler may post it.
    unsafe { libc::sem_post(&raw mut WAKE) };
}
