//! The integration tests, in one binary.

#![allow(clippy::disallowed_methods, reason = "the host's mathematics is an independent judge")]

mod board;
mod calls;
mod cli;
mod common;
mod core;
mod formats;
mod irisgl;
mod machines;
mod survey;
mod textures;
mod timing;
mod window;
