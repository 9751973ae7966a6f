//! The cases, in the order in which they run.

mod datasheet;
mod faults;
pub mod limits;
mod quirks;
mod rates;
mod readbacks;

use super::case::Case;
use crate::gl::{Gl, GlError, token};
use crate::machine::Quirk;

/// A quirk that has no case here gets its built-in scene, read back whole. Risky cases come last, and the rates before
/// them, so that a machine which hangs or runs out of time has given all the rest.
pub fn all() -> Vec<Case> {
    let written = [limits::cases, readbacks::cases, quirks::cases, faults::cases, rates::cases];
    let mut cases: Vec<Case> = written.iter().flat_map(|cases| cases()).collect();
    let settled: Vec<Quirk> = cases.iter().filter_map(|case| case.settles).collect();
    cases.extend(Quirk::ALL.iter().copied().filter(|quirk| !settled.contains(quirk)).filter_map(Case::from_scene));
    cases.sort_by_key(|case| (case.is_risky, case.rate.is_some()));
    cases
}
