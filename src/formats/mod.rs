//! Scenes, captures, images and reports.

pub mod image;
pub mod output;
