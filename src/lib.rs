//! A cycle-approximate emulator of SGI graphics hardware, behind an IRIX-style OpenGL.

mod abi;
mod board;
#[doc(hidden)]
pub mod cli;
mod fifo;
mod formats;
mod gl;
mod machine;
mod pixel;
mod simd;
mod timing;

#[cfg(fuzzing)]
pub use formats::fuzz;
pub use gl::{Context, Data, Drawable, Gl, GlError, SetupError, Value, token};
pub use gl::{ErrorCount, Options, Pipe, QuirkCount, Report, TramUse, Warning};
pub use machine::{ColorModel, Feature, Machine, ProfileError, Quirk, QuirkSet, UnknownQuirk, Visual};
pub use simd::SimdLevel;
pub use timing::{FifoUse, Frame, Stage, StageUse, Totals};
