//! The safe front end: OpenGL's state, validation and errors, one file a topic.

mod call;
mod list;
mod pipe;
mod pixels;
mod texture;
pub mod token;
