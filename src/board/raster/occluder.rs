//! Occluders: opaque triangles that cover a whole tile.
//!
//! In a series of draws that each keep the nearest fragment and replace its colour, order decides only ties. So whatever
//! lies wholly behind an occluder of the series leaves no trace, though it is drawn first. Its fragments need only be counted.

use super::bins::{Bins, Pass};
use super::bounds::Bounds;
use super::pipeline::FragmentPipeline;
use super::precision::DEPTH_MASK;
use super::primitive::{Primitive, PrimitiveKind, triangle_edges};
use super::setup::{InterpolantBatch, distance};
use super::{Buffers, Compare};

/// What is known of the series of draws that a tile has reached.
#[derive(Default)]
pub struct Occlusion {
    /// The buffers that the series writes, and the depth beyond which it draws nothing.
    series: Option<(Buffers, Option<i32>)>,
}

impl Occlusion {
    /// The depth beyond which a pass leaves no trace, if there is one. `ahead` has the tile's
    /// primitives from there on, batch by batch. Call it for every pass.
    pub fn depth<'a>(
        &mut self,
        pass: &Pass,
        tile: Bounds,
        ahead: impl Iterator<Item = (&'a Bins, &'a [u32])>,
    ) -> Option<i32> {
        let buffers = keeping_nearest(pass).map(|pipeline| pipeline.state.output.buffers);
        if self.series.map(|(buffers, _)| buffers) != buffers {
            self.series = buffers.map(|buffers| (buffers, nearest_occluder(buffers, tile, ahead)));
        }
        self.series?.1
    }
}

/// The pass, if it is a draw that may belong to a series.
fn keeping_nearest(pass: &Pass) -> Option<&FragmentPipeline> {
    let Pass::Draw(pipeline) = pass else { return None };
    let is_nearest =
        matches!(pipeline.depth_test, Some(Compare::Less | Compare::LessEqual)) && pipeline.depth_mask == DEPTH_MASK;
    let is_plain = pipeline.stencil_test.is_none() && pipeline.precision.samples == 1 && pipeline.has_own_depths();
    (is_nearest && is_plain && pipeline.is_opaque()).then_some(pipeline)
}

/// The least of the greatest depths of the series' occluders.
fn nearest_occluder<'a>(
    buffers: Buffers,
    tile: Bounds,
    ahead: impl Iterator<Item = (&'a Bins, &'a [u32])>,
) -> Option<i32> {
    let mut nearest = None;
    for (bins, primitives) in ahead {
        let mut current = None;
        for primitive in primitives.iter().map(|&at| &bins.primitives[at as usize]) {
            if current.is_none_or(|(pass, _)| pass != primitive.pass) {
                match keeping_nearest(&bins.passes[usize::from(primitive.pass)]) {
                    Some(pipeline) if pipeline.state.output.buffers == buffers => {
                        current = Some((primitive.pass, pipeline))
                    }
                    _ => return nearest,
                }
            }
            if let Some((_, pipeline)) =
                current.filter(|_| primitive.bounds.right >= tile.right && primitive.bounds.left <= tile.left)
            {
                nearest = nearest.into_iter().chain(greatest_depth(primitive, pipeline, bins, tile)).min();
            }
        }
    }
    nearest
}

/// `None` unless the primitive is an occluder.
fn greatest_depth(primitive: &Primitive, pipeline: &FragmentPipeline, bins: &Bins, tile: Bounds) -> Option<i32> {
    let is_solid = primitive.kind == PrimitiveKind::Triangle && !pipeline.has_holes() && !pipeline.tests_late();
    if !is_solid || primitive.bounds.intersect(tile) != tile {
        return None;
    }
    let (positions, corners) = (primitive.positions(&bins.bus), tile.corners());
    if triangle_edges(positions).iter().any(|edge| corners.iter().any(|&corner| edge.at(corner, [0; 2]) < 0)) {
        return None;
    }
    let mut interpolants = InterpolantBatch::new(0.0);
    interpolants.set_up_depth(0.0, &[primitive; 16], &bins.bus, pipeline);
    // Rounding never reverses an order, so the extremes lie at the corners.
    corners.map(|corner| interpolants.of(0).depth(distance(positions[0], corner), pipeline)).into_iter().max()
}
