//! The files that Tramline reads and writes. docs/formats.md describes them.
//!
//! **Contract.** Readers trust nothing, and refuse quickly past a stated limit. A file that a release wrote opens in every
//! later one. An output appears whole or not at all. Nothing here plays a file: see `crate::replay`.
//! Whatever writes a file is built for Unix alone, so that the readers also build for a browser.
//!
//! **Threads and locks.** A capture's recorder is called on every drawing thread, and has one mutex.
//!
//! **Read in this order.** `step`, which captures and scenes are made of, and `mesh`; `read_at`; `capture`; `scene`;
//! `image`; `output`.

pub mod apitrace;
pub mod capture;
pub mod image;
pub mod mesh;
#[cfg(unix)]
pub mod output;
pub mod read_at;
pub mod scene;
pub mod step;

/// The limits on work are divided by this, so that a fuzzer can reach them and still be quick.
pub const FUZZ_DIVISOR: u64 = if cfg!(fuzzing) { 1 << 10 } else { 1 };
