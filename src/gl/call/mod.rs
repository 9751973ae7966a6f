//! GL commands as values and as methods. Both are generated from the table in core.txt and extensions.txt.
//!
//! Every command takes the same road, whether it comes from C, from [`Gl`] or as a [`Call`]: an observer may record
//! it, a display list may take it, the table's checks run, and then the context's own method.

mod bind;
mod copy;
mod data;
mod field;
pub(crate) mod length;
pub(crate) mod number;
mod record;
mod signature;
#[cfg(test)]
mod tests;

use std::fmt;

pub use bind::Gl;
pub(crate) use data::ClientMemory;
pub use data::Data;
pub(crate) use field::Argument;
use field::{Field, Reader};
pub(super) use record::{ArrayDraw, element_calls};
pub(crate) use signature::{BuildError, Parameter, Shape, Signature};

include!(concat!(env!("OUT_DIR"), "/calls.rs"));

/// As C would have it: `glVertex2f(0.0, 1.0)`.
impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple(self.signature().name);
        self.arguments(&mut |argument| _ = tuple.field(&argument));
        tuple.finish()
    }
}

impl PartialEq for Call {
    fn eq(&self, other: &Self) -> bool {
        let mut is_same = false;
        self.reflect(&mut |command, ours| other.reflect(&mut |row, theirs| is_same = command == row && ours == theirs));
        is_same
    }
}
