//! The raster managers: binning, set-up, the fragment stages and the framebuffer.
//!
//! **Contract.** Each tile sees its primitives in the order of drawing, and no tile depends on another. `scalar` is the
//! specification, and `stamp` must give the same bits. They share set-up and every formula, and differ only in how they
//! find fragments and how many they take at once. The only failure is a lack of memory for a tile's buffers.
//!
//! **Threads and locks.** One thread fills a packet's [`Bins`], which are then only read. [`Render::run`] hands tiles to
//! the threads from a queue behind one mutex, held just to take the next. A [`FragmentPipeline`] counts with atomics.
//!
//! **Read in this order.**
//!
//! 1. `state` and `ops`: what a draw or a clear is given. `pipeline`: that state, prepared for one draw.
//! 2. `emit`: from assembled vertices to each `primitive`, with its exact edges. `bins`: sorted by tile.
//! 3. `framebuffer`, `plane`, `bounds`, `precision`, `depth` and `tags`: how pixels are stored.
//! 4. `tiles`: one tile's way through all that is queued. `occluder`: what it may leave out.
//! 5. `scalar`: a fragment's whole life on one page. It uses `setup`, `coverage`, `stipple`, `samples`, `image`,
//!    `formula`, `lighting`, and for Impact `smooth` and `fog`.
//! 6. `stamp`: the same, sixteen fragments at a time.
//! 7. `buffer_ops`, `readback`, `scanout`, `damage` and `screen`: clears, reads, and showing the picture.
//! 8. `stale`: leaving out the drawing that a later frame does not depend on. `watch`: one pixel's history.

mod bins;
mod bounds;
mod buffer_ops;
mod coverage;
mod damage;
mod depth;
mod emit;
mod fog;
mod formula;
mod framebuffer;
mod image;
mod lighting;
mod occluder;
mod ops;
mod pipeline;
mod plane;
mod precision;
mod primitive;
mod readback;
mod samples;
mod scalar;
mod scanout;
mod screen;
mod setup;
mod smooth;
mod stale;
mod stamp;
mod state;
mod stipple;
mod tags;
mod tiles;
mod watch;

pub use bins::{Bins, Pass};
pub use damage::Damage;
pub use emit::Emitter;
pub use framebuffer::Framebuffer;
pub use ops::*;
pub use pipeline::FragmentPipeline;
pub use screen::*;
pub use stale::{Rendering, Source};
pub use state::*;
pub use tiles::Render;
pub use watch::{Contents, PixelWatch, Step, Test, Visit, Visitor};
