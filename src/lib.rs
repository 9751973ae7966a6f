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
