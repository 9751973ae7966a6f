//! The geometry engines: transform, light, clip.

mod state;
mod vertex;

pub use state::*;
pub use vertex::*;

/// A primitive that has survived clipping and culling, in the polygon mode of its face.
pub enum Shape<'a> {
    Point(&'a WindowVertex),
    /// `reset`: the line stipple starts again here.
    Line {
        ends: [&'a WindowVertex; 2],
        reset: bool,
    },
    Polygon(&'a [WindowVertex]),
}

/// Runs the geometry stage on the caller's thread, for the raster position, selection and feedback.
/// `materials` is indexed by [`Vertex::material`].
pub fn trace(
    _modelview: &Matrix,
    _state: &GeometryState,
    _materials: &[[Material; 2]],
    _mode: Mode,
    _vertices: &[Vertex],
    _sink: &mut dyn FnMut(Shape<'_>),
) {
}
