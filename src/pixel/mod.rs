//! Images in a client's memory, and the transfer and imaging stages that they pass through.
//!
//! A [`Layout`] says where an image's elements lie. A [`ClientImage`] decodes them and a [`ClientImageMut`] encodes them, a row
//! at a time. A [`Pipeline`] carries the rows between the two.
//!
//! **Contract.** It knows layouts and arithmetic, and no OpenGL state or machine. A client's memory comes as a slice, and
//! memory whose size a client chose is reserved in a way that can fail.
//!
//! **Threads and locks.** None. It runs on the thread of the call.
//!
//! **Read in this order.** `layout`, `unpack` and `pack`; then `pipeline`, which chains the imaging operations.

mod convolution;
mod layout;
mod pack;
mod pipeline;
mod row;
mod statistics;
mod subsample;
mod swizzle;
mod table;
mod transfer;
mod unpack;

pub use convolution::{Border, Convolution, Kernel};
pub use layout::{Format, Layout, Store, Type};
pub use pack::{ClientImageMut, Luminance};
pub use pipeline::{Imaging, Pipeline};
pub use row::Row;
pub use statistics::{Histogram, Minmax};
pub use subsample::Subsampling;
pub use table::{ColorTable, for_query, present, reduce};
pub use transfer::{Map, Maps, ScaleBias, Transfer};
pub use unpack::{ClientImage, Copier};

/// A colour on its way through the stages. It may lie outside 0 to 1 until the final clamp.
pub type Rgba = [f32; 4];

/// The host has no memory for an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// An empty vector with room for `count` values, where a client chose `count`.
pub fn reserve<T>(count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut values = Vec::new();
    values.try_reserve_exact(count).map_err(|_| OutOfMemory)?;
    Ok(values)
}
