//! Finds the blocks and lanes that a primitive covers.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{CAPACITY, LANE_X, LANE_Y, Span, Stamp};
use crate::board::geometry::{Bus, SUBPIXEL_BITS};
use crate::board::raster::bounds::{BLOCK, BLOCKS_ACROSS, block_index};
use crate::board::raster::figure::distance;
use crate::board::raster::framebuffer::Canvas;
use crate::board::raster::primitive::{Edge, Form, Primitive, triangle_edges};
use crate::board::raster::program::Program;
use crate::board::raster::samples;
use crate::simd::{Ints, Lanes};

/// An edge's value at a sample, in units of one pixel's step.
///
/// Steps are under 2^23, so across a tile the value moves by less than 2^30: one that is clamped to that keeps its sign.
#[inline(always)]
fn start(edge: &Edge, pixel: [i32; 2], offset: [i32; 2]) -> i32 {
    (edge.at(pixel, offset) >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
}

/// The lanes that lie inside every edge.
#[inline(always)]
fn inside<S: Lanes, const EDGES: usize>(lanes: &[Ints<S>; EDGES], corner: [i32; EDGES]) -> u16 {
    let mut signs = lanes[0] + corner[0];
    for edge in 1..EDGES {
        signs |= lanes[edge] + corner[edge];
    }
    signs.simd_ge(0).to_bitmask() as u16
}

impl<S: Lanes> Span<S> {
    #[inline(always)]
    pub fn draw(&mut self, simd: S, program: &Program, bus: &Bus, primitive: &Primitive, canvas: &mut Canvas) {
        if primitive.form == Form::Triangle && program.precision.samples == 1 {
            self.walk::<3, false>(simd, triangle_edges(primitive.positions(bus)), program, bus, primitive, canvas);
        } else {
            self.draw_any(simd, program, bus, primitive, canvas);
        }
    }

    #[simd]
    #[inline(never)]
    fn draw_any(&mut self, simd: S, program: &Program, bus: &Bus, primitive: &Primitive, canvas: &mut Canvas) {
        let edges = primitive.edges(bus, !program.offsets.is_empty());
        match program.precision.samples {
            1 => self.walk::<4, false>(simd, edges, program, bus, primitive, canvas),
            _ => self.walk::<4, true>(simd, edges, program, bus, primitive, canvas),
        }
    }

    #[inline(always)]
    fn walk<const EDGES: usize, const SAMPLES: bool>(
        &mut self,
        simd: S,
        edges: [Edge; EDGES],
        program: &Program,
        bus: &Bus,
        primitive: &Primitive,
        canvas: &mut Canvas,
    ) {
        let bounds = primitive.bounds.within(canvas.bounds);
        let [columns, rows] = bounds.cells(BLOCK);
        let first = [columns.start * BLOCK, rows.start * BLOCK];
        let origin = distance(bus.position(primitive.vertices[0]), first);
        let (lane_x, lane_y) = (Ints::simd_from(simd, LANE_X), Ints::simd_from(simd, LANE_Y));

        // Each edge's value at the first block's corner, and what each lane and each sample adds to a corner's.
        let (mut corner, mut lanes) = ([0; EDGES], [lane_x; EDGES]);
        let mut samples = [[0; EDGES]; samples::MOST];
        for (at, edge) in edges.iter().enumerate() {
            corner[at] = start(edge, first, [0; 2]);
            lanes[at] = lane_x * edge.a + lane_y * edge.b;
            if SAMPLES {
                for (sample, &offset) in samples.iter_mut().zip(&program.offsets) {
                    sample[at] = start(edge, first, offset) - corner[at];
                }
            }
        }

        let polygon = matches!(primitive.form, Form::Triangle | Form::SmoothTriangle(_));
        // The columns of blocks that the bounds do not cut.
let inner = ((1 << (bounds.right / BLOCK - columns.start)) - 1) & !u32::from(bounds.left % BLOCK != 0);
let (figure, mut is_set_up) = (self.next_figure, false);
        for row in rows.clone() {
            let (before, row_lanes) = (self.len, bounds.row_lanes(row));
            let up = (row - rows.start) * BLOCK;
            let mut stamp = Stamp {
                origin: [origin[0], origin[1] + up as f32],
                live: row_lanes,
                block: block_index(columns.start, row) as u8,
                figure: figure as u8,
                slot: 0,
                polygon,
            };
            let (mut candidates, mut whole, mut len) = ((1_u32 << columns.len()) - 1, 0, before);
            if columns.len() > 3 {
                let [reached, covered] = classify(simd, &edges, corner, up);
                candidates &= u32::from(reached);
                whole = if SAMPLES { 0 } else { u32::from(covered) & inner };
            }
            let first_block = stamp.block;
            while candidates != 0 {
                let step = candidates.trailing_zeros() as i32;
                candidates &= candidates - 1;
                let (across, slot) = (step * BLOCK, len % CAPACITY);
                (stamp.origin[0], stamp.block, stamp.slot) = (origin[0] + across as f32, first_block + step as u8, slot as u8);
                if whole >> step & 1 != 0 {
                    self.stamps[slot] = stamp;
                    len += 1;
                    continue;
                }
                let mut here = corner;
                for (value, edge) in here.iter_mut().zip(&edges) {
                    *value += edge.a * across + edge.b * up;
                }
                let mut live = 0;
                if SAMPLES {
                    for (covered, sample) in self.covered[slot].iter_mut().zip(&samples[..program.precision.samples]) {
                        *covered = inside(&lanes, std::array::from_fn(|at| here[at] + sample[at]));
                        live |= *covered;
                    }
                } else {
                    live = inside(&lanes, here);
                }
                live &= row_lanes & bounds.column_lanes(columns.start + step);
                self.stamps[slot] = Stamp { live, ..stamp };
                len += usize::from(live != 0);
            }
            self.len = len;
            // Many small triangles cover no sample, and need no set-up.
            if !is_set_up && self.len > before {
                self.figures[figure % CAPACITY].set_up(primitive, bus, program);
                (self.next_figure, is_set_up) = ((figure + 1) % CAPACITY, true);
            }
            if self.len > CAPACITY - BLOCKS_ACROSS {
                self.drain(simd, program, canvas);
            }
        }
    }
}

/// The blocks of a row that reach inside every edge, and those that lie wholly inside: a lane to a block.
#[inline(always)]
fn classify<S: Lanes, const EDGES: usize>(simd: S, edges: &[Edge; EDGES], corner: [i32; EDGES], up: i32) -> [u16; 2] {
    let across = Ints::from_fn(simd, |lane| lane as i32 * BLOCK);
    let (mut blocks, mut best, mut worst) = ([across; EDGES], corner, corner);
    for (at, edge) in edges.iter().enumerate() {
        // The best of a block's corners is taken a pixel out, to allow for samples.
        let most = |step: i32| if step > 0 { step * BLOCK } else { -step };
        blocks[at] = across * edge.a + edge.b * up;
        best[at] += most(edge.a) + most(edge.b);
        worst[at] += (edge.a.min(0) + edge.b.min(0)) * (BLOCK - 1);
    }
    [inside(&blocks, best), inside(&blocks, worst)]
}
