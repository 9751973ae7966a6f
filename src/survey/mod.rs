//! The survey of a real board: a C program for its owner to run, and what Tramline makes of the results.
//!
//! **Contract.** A case is a list of steps. The C program and the replay are both made from that list, so they make the
//! same calls. Results are a stranger's data: reading them is bounded, and whatever is left out is said. They are
//! believed about the board, and [`Origin`] says whether there was one.
//!
//! **Threads and locks.** None of its own. Each replay has a pipe to itself.
//!
//! **Read in this order.** `case` and `cases`; `program`, with `portable` and `pack`; `results`; `replay`; then
//! `findings`, which calls `figures`, `verdicts` and `fit`; and `profile`.

mod case;
pub mod cases;
mod choice;
mod evidence;
mod figures;
mod findings;
mod fit;
mod pack;
mod portable;
mod profile;
pub mod program;
mod record;
mod replay;
mod results;
mod verdicts;

pub use case::Case;
pub use choice::choose_machine;
pub use findings::{CaseFindings, Findings, Request};
pub use profile::profile;
pub use replay::Survey;
#[cfg(any(test, fuzzing))]
pub use results::write as write_records;
pub use results::{MAX_BYTES, Picture, Results};
pub use verdicts::Verdict;
