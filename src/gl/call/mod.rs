//! A GL call as data.

mod data;

pub use data::Data;

pub enum Call {}
