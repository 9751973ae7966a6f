//! What sits behind the FIFO. The front end has validated every command, so the board trusts them.

pub mod geometry;
pub mod raster;
pub mod texture;
