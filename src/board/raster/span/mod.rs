//! The fast renderer. It queues 4x4 blocks from any number of primitives in a *span*, and takes the span through one
//! stage at a time: each stage is a short loop, chosen once, and small triangles cost little more than their blocks.

mod compare;
mod cover;
mod output;
mod shade;
mod walk;

use fearless_simd::prelude::*;

use super::bounds::LANES;
use super::cover::Cover;
use super::figure::Figures;
use super::framebuffer::Canvas;
use super::program::Program;
use super::samples;
use crate::board::texture::{SPAN, Workspace};
use crate::simd::{Colors, Floats, Ints, Lanes, Rgba};

/// A span is drained once it is more than half full, so that there is always room for sixteen more.
const CAPACITY: usize = SPAN;

/// Each lane's place in its block.
const LANE_X: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
const LANE_Y: [i32; LANES] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// The fragments that one primitive has in one block.
#[derive(Clone, Copy, Default)]

struct Stamp {
    /// From the primitive's first vertex to the first lane's centre.
    origin: [f32; 2],
    /// The lanes that are still alive.
    live: u16,
    block: u8,
    /// Its primitive's lane in [`Span::figures`].
    figure: u8,
}

impl Stamp {
    /// From the primitive's first vertex to each lane's centre.
    #[inline(always)]
    fn distance<S: Lanes>(&self, simd: S) -> [Floats<S>; 2] {
        let (x, y) = (
            Ints::simd_from(simd, LANE_X).to_float::<Floats<S>>(),
            Ints::simd_from(simd, LANE_Y).to_float::<Floats<S>>(),
        );
        [x + self.origin[0], y + self.origin[1]]
    }

    #[inline(always)]
    fn figure(&self) -> usize {
        usize::from(self.figure) % LANES
    }
}

pub struct Span<S: Lanes> {
    stamps: [Stamp; CAPACITY],
    len: usize,
    figures: Figures<Floats<S>>,
    /// Whether each of those primitives is a polygon, and its cover.
    forms: [(bool, Cover); LANES],
    /// In a multisample buffer, the lanes in which each sample is covered.
    covered: [[u16; samples::MOST]; CAPACITY],
    /// The depths of an image.
    depths: [[i32; LANES]; CAPACITY],
    texturing: Workspace<S>,
    colors: [Colors<S>; CAPACITY],
    fragments: u32,
}

impl<S: Lanes> Span<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self {
            stamps: [Stamp::default(); CAPACITY],
            len: 0,
            figures: Figures::new(Floats::splat(simd, 0.0)),
            forms: Default::default(),
            covered: [[0; samples::MOST]; CAPACITY],
            depths: [[0; LANES]; CAPACITY],
            texturing: Workspace::new(simd),
            colors: [Colors::splat(simd, Rgba::default()); CAPACITY],
            fragments: 0,
        }
    }

    /// Ends a run of primitives that share their program.
    #[inline(always)]
    pub fn finish(&mut self, program: &Program) {
        program.count(std::mem::take(&mut self.fragments));
    }

    #[fearless_simd_macros::simd]
    #[inline(never)]
    fn drain(&mut self, simd: S, program: &Program, canvas: &mut Canvas) {
        if self.len == 0 {
            return;
        }
        if program.covers || program.image.is_some() || program.state.polygon_stipple.is_some() {
            self.cover(simd, program, canvas.bounds);
        }
        self.fragments += self.stamps[..self.len].iter().map(|stamp| stamp.live.count_ones()).sum::<u32>();
        // Where colour cannot kill a fragment, hidden ones are dropped before they are shaded.
        let late = program.alpha_test.is_some() || program.multisample != Default::default();
        if !late {
            self.test(simd, program, canvas);
            self.compact(program.precision.samples > 1);
        }
        if self.len > 0 && (late || !program.state.output.buffers.is_empty()) {
            self.shade(simd, program, canvas.bounds);
            if late {
                self.test_alpha(simd, program);
                self.test(simd, program, canvas);
            }
            self.output(simd, program, canvas);
        }
        self.len = 0;
    }
}
