//! The integration tests, in one binary.

mod calls;
mod common;
mod core;
mod face;
mod formats;
mod machines;
mod textures;
mod timing;
mod window;
