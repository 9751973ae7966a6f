//! Gives the session time to write its files when a signal is about to end the process.
//!
//! A handler can do next to nothing safely, so it wakes a thread of ours, the keeper.

#![allow(unsafe_code, reason = "std has no signals")]

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, Ordering};
use std::time::{Duration, Instant};
use std::{mem, process, ptr, thread};

const ENDING: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// What the program had set for each of [`ENDING`].
static PREVIOUS: OnceLock<[libc::sigaction; 3]> = OnceLock::new();
/// The process that has a keeper: a forked child has none.
static KEPT: AtomicU32 = AtomicU32::new(0);
/// The signal that this process is to die of, or 0.
static FATAL: AtomicI32 = AtomicI32::new(0);
/// Whether a handler of the program's has called `exit`, and the files have been saved.
static IS_EXITING: AtomicBool = AtomicBool::new(false);
/// How many times the keeper has done as asked.
static ANSWERS: AtomicU32 = AtomicU32::new(0);
// SAFETY: a semaphore is plain data, and `watch` initialises it before any use.
static mut WAKE: libc::sem_t = unsafe { mem::zeroed() };

/// A drawing thread gets this long to reach the end of its frame, so that all the files agree on the last one.
const FRAME_GRACE: Duration = Duration::from_millis(200);
/// How long a handler waits for the keeper to save. It may have interrupted a lock that saving needs.
const SAVE_PATIENCE: Duration = Duration::from_secs(10);
/// The same for closing, which is quick.
const CLOSE_PATIENCE: Duration = Duration::from_secs(1);

/// Starts this process's keeper. It calls `save` and then `close` before a signal kills the process. It calls `save`
/// alone before a handler of the program's runs, since such a handler may never reach `exit`.
pub(super) fn watch(save: fn(), close: fn()) {
    // SAFETY: nothing waits on the semaphore in this process yet.
    unsafe { libc::sem_init(&raw mut WAKE, 0, 0) };
    if unsignalled(|| thread::Builder::new().name("tramline-keeper".into()).spawn(move || keep(save, close))).is_ok() {
        KEPT.store(process::id(), Ordering::SeqCst);
        let mut is_first = false;
        let previous = PREVIOUS.get_or_init(|| {
            is_first = true;
            ENDING.map(action_of)
        });
        if is_first {
            ENDING.iter().zip(previous).for_each(|(&signal, previous)| intercept(signal, previous));
        }
    }
}

/// For a process that looks at [`fatal`] itself, saves, and calls [`die_of`]. The keeper ends it if that takes too long.
pub(crate) fn defer_death() {
    watch(|| thread::sleep(SAVE_PATIENCE), || ());
}

/// The signal that has come to end this process.
pub(crate) fn fatal() -> Option<c_int> {
    Some(FATAL.load(Ordering::SeqCst)).filter(|&signal| signal != 0 && KEPT.load(Ordering::SeqCst) == process::id())
}

/// Ends this process as `signal` does, without a core dump.
pub(crate) fn die_of(signal: c_int) -> ! {
    // SAFETY: these are system calls on plain data, and all may be made in a handler.
    unsafe {
        let mut only: libc::sigset_t = mem::zeroed();
        libc::sigaddset(&mut only, signal);
        libc::prctl(libc::PR_SET_DUMPABLE, 0);
        libc::signal(signal, libc::SIG_DFL);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &only, ptr::null_mut());
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}

/// Runs `spawn`, so that the program's signals are never delivered to the threads that it starts.
pub(super) fn unsignalled<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: the sets are plain data. A thread inherits its mask, and ours is put back at once.
    unsafe {
        let (mut all, mut old): (libc::sigset_t, libc::sigset_t) = mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_BLOCK, &all, &mut old);
        let spawned = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &old, ptr::null_mut());
        spawned
    }
}

/// Whether this thread seems to be in one of the program's handlers, which runs with its own signal blocked.
pub(super) fn is_in_handler() -> bool {
    let has_handler = |signal| !matches!(action_of(signal).sa_sigaction, libc::SIG_DFL | libc::SIG_IGN);
    // SAFETY: the set is plain data for the call to fill.
    unsafe {
        let mut blocked: libc::sigset_t = mem::zeroed();
        libc::pthread_sigmask(libc::SIG_BLOCK, ptr::null(), &mut blocked);
        (1..32).any(|signal| libc::sigismember(&blocked, signal) == 1 && has_handler(signal))
    }
}

/// Has the keeper finish, for a thread that may have been interrupted in the middle of anything.
pub(super) fn finish_on_keeper() {
    if KEPT.load(Ordering::SeqCst) == process::id() && ask_keeper(SAVE_PATIENCE) {
        IS_EXITING.store(true, Ordering::SeqCst);
        ask_keeper(CLOSE_PATIENCE);
    }
}

fn keep(save: fn(), close: fn()) {
    loop {
        // SAFETY: `watch` has initialised the semaphore.
        if unsafe { libc::sem_wait(&raw mut WAKE) } != 0 {
            continue;
        }
        if let Some(signal) = fatal() {
            thread::sleep(FRAME_GRACE);
            save();
            close();
            die_of(signal);
        }
        if IS_EXITING.load(Ordering::SeqCst) {
            close()
        } else {
            save()
        }
        ANSWERS.fetch_add(1, Ordering::SeqCst);
    }
}

fn action_of(signal: c_int) -> libc::sigaction {
    // SAFETY: an action is plain data for the call to fill.
    unsafe {
        let mut action = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action
    }
}

fn intercept(signal: c_int, previous: &libc::sigaction) {
    let mut action = *previous;
    action.sa_sigaction = on_signal as Handler as usize;
    action.sa_flags |= match previous.sa_sigaction {
        libc::SIG_IGN => return,
        libc::SIG_DFL => libc::SA_SIGINFO | libc::SA_RESTART,
        _ => libc::SA_SIGINFO,
    };
    // SAFETY: the handler has the signature that SA_SIGINFO asks for, and the library is never unloaded.
    unsafe { libc::sigaction(signal, &action, ptr::null_mut()) };
}

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, state: *mut c_void) {
    let index = ENDING.iter().position(|&ending| ending == signal);
    let Some((index, previous)) = index.zip(PREVIOUS.get()) else { return };
    let is_kept = KEPT.load(Ordering::SeqCst) == process::id();
    match previous[index].sa_sigaction {
        libc::SIG_DFL if is_kept => {
            FATAL.store(signal, Ordering::SeqCst);
            wake_keeper();
        }
        libc::SIG_DFL => die_of(signal),
        handler => {
            if is_kept {
                ask_keeper(SAVE_PATIENCE);
            }
            // SAFETY: the program installed it. In C, a handler of one argument ignores two more.
            let handler = unsafe { mem::transmute::<usize, Handler>(handler) };
            handler(signal, info, state);
        }
    }
}

/// Says whether the keeper answered in time.
fn ask_keeper(patience: Duration) -> bool {
    let (before, start) = (ANSWERS.load(Ordering::SeqCst), Instant::now());
    wake_keeper();
    while ANSWERS.load(Ordering::SeqCst) == before && start.elapsed() < patience {
        thread::sleep(Duration::from_millis(1));
    }
    ANSWERS.load(Ordering::SeqCst) != before
}

fn wake_keeper() {
    // SAFETY: a process that has a keeper has initialised the semaphore, and a handler may post it.
    unsafe { libc::sem_post(&raw mut WAKE) };
}
