//! From a command to the context's method for it.

#![allow(clippy::too_many_arguments, reason = "they are OpenGL's")]

use super::{Call, Data, length};
use crate::gl::error::unsigned;
use crate::gl::pixels::{PackRequest, UnpackRequest};
use crate::gl::token::{BITMAP, COLOR_INDEX, INVALID_OPERATION};
use crate::gl::{Context, GlError, Value};
use crate::machine::Feature;
use crate::simd::FloatMode;

include!(concat!(env!("OUT_DIR"), "/methods.rs"));

/// The most that a [`Call`] reads back, to throw away: 8192 x 8192 pixels of four floats.
const MAX_SCRATCH_BYTES: usize = 1 << 30;

/// OpenGL's commands on one context, with the arguments that they have in C.
///
/// One method stands for all the forms of a command: [`vertex`](Self::vertex) is `glVertex2i`, `glVertex3fv` and the
/// rest. A command that is refused returns why, and sets the error flag as well. One that goes into a display list is
/// checked only when the list runs.
#[derive(Debug)]
pub struct Gl<'a>(&'a mut Context);

impl Gl<'_> {
    pub(crate) fn context(&self) -> &Context {
        self.0
    }

    pub(crate) fn context_mut(&mut self) -> &mut Context {
        self.0
    }
}

impl Context {
    /// OpenGL's commands.
    #[inline]
    pub fn gl(&mut self) -> Gl<'_> {
        Gl(self)
    }

    /// Takes a call as if from the program, and drops its reply.
    pub(crate) fn execute(&mut self, call: &Call) -> Result<(), GlError> {
        if self.recorded {
            self.observe(call);
        }
        let is_only_compiled = self.compile(call).map_err(|error| self.refuse(call.command().name, error))?;
        if is_only_compiled { Ok(()) } else { self.run(call) }
    }

    /// [`Self::execute`], with the dropping of the call kept out of the methods that are inlined.
    #[cold]
    #[inline(never)]
    fn take(&mut self, call: Call) -> Result<(), GlError> {
        // Their C forms leave the program's mode in force, and recording does arithmetic.
        let _mode = FloatMode::standard();
        self.execute(&call)
    }

    /// Runs a call without recording or compiling it, as a display list does.
    pub(in crate::gl) fn run(&mut self, call: &Call) -> Result<(), GlError> {
        match self.probe.clone() {
            None => self.run_unprobed(call),
            Some(probe) => probe.run(self, call),
        }
    }

    pub(crate) fn run_unprobed(&mut self, call: &Call) -> Result<(), GlError> {
        dispatch(self, call).map_err(|error| self.refuse(call.command().name, error))
    }

    /// Sets the error flag for a command that never reached its method.
    #[cold]
    pub(crate) fn refuse(&mut self, command: &'static str, error: GlError) -> GlError {
        self.raise(command, error.clone());
        error
    }

    #[inline(always)]
    fn conclude<T>(&mut self, command: &'static str, outcome: Result<T, GlError>) -> Result<T, GlError> {
        outcome.map_err(|error| self.refuse(command, error))
    }

    /// Whether a command must become a [`Call`], to be recorded or compiled.
    #[inline(always)]
    pub(crate) fn needs_call_value(&self) -> bool {
        self.recorded | self.lists.is_compiling()
    }
}

impl Gl<'_> {
    /// See [`Context::execute`].
    pub(crate) fn execute(&mut self, call: &Call) -> Result<(), GlError> {
        self.0.execute(call)
    }
}

/// The `n` values that a command says that it has.
fn first<T>(n: i32, values: &[T]) -> Result<&[T], GlError> {
    values.get(..unsigned("count", n)? as usize).ok_or(GlError::bad_value("count for so short a list", n))
}

fn source(format: u32, ty: u32, bytes: Option<&[u8]>) -> UnpackRequest<'_> {
    UnpackRequest { format, ty, bytes }
}

fn sink(format: u32, ty: u32, bytes: &mut [u8]) -> PackRequest<'_> {
    PackRequest { format, ty, bytes }
}

fn scratch(bytes: usize) -> Result<Vec<u8>, GlError> {
    if bytes > MAX_SCRATCH_BYTES { Err(GlError::OutOfMemory("the pixels to read back")) } else { Ok(vec![0; bytes]) }
}
