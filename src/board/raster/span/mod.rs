//! The fast renderer. It queues 4x4 blocks from any number of primitives in a *span*, and takes the span through one
//! stage at a time: each stage is a short loop, chosen once, and small triangles cost little more than their blocks.

mod backlog;
mod compare;
mod cover;
mod output;
mod shade;
mod walk;

use backlog::Backlog;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::bins::Bins;
use super::bounds::LANES;
use super::cover::Cover;
use super::figure::{Basis, Figures};
use super::framebuffer::{Canvas, Tile};
use super::primitive::Primitive;
use super::program::Program;
use super::samples;
use crate::board::geometry::Bus;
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

/// Up to sixteen primitives that are set up together. Spare lanes repeat the last.
#[derive(Clone, Copy)]
struct Group<'a> {
    program: &'a Program,
    bus: &'a Bus,
    primitives: [&'a Primitive; LANES],
    len: usize,
}

/// One thread's renderer: the queue of stamps, and what each stage leaves for the next, by a stamp's place in it.
pub struct Span<'a, S: Lanes> {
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
    backlog: Backlog<'a, S>,
}

impl<'a, S: Lanes> Span<'a, S> {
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
            backlog: Backlog::new(),
        }
    }

    /// Draws some of `bins`' primitives, but for what it leaves to [`Self::settle`]. `None` if the host is out of memory.
    #[simd]
    pub fn draw(
        &mut self,
        simd: S,
        program: &'a Program,
        bins: &'a Bins,
        primitives: &[u32],
        tile: &mut Tile,
    ) -> Option<()> {
        let late = program.tests_late();
        for some in primitives.chunks(LANES) {
            let mut group = Group {
                program,
                bus: &bins.bus,
                primitives: [&bins.primitives[some[some.len() - 1] as usize]; LANES],
                len: some.len(),
            };
            for (lane, &at) in group.primitives.iter_mut().zip(some) {
                *lane = &bins.primitives[at as usize];
            }
            if !self.backlog.admits(&group) {
                self.settle(simd, tile)?;
            }
            let basis = self.figures.set_up_depth(Floats::splat(simd, 0.0), &group.primitives, group.bus, program);
            self.set_up_covers(&group);
            if late {
                self.set_up_shading(simd, &group, &basis);
            }
            let mut canvas = tile.canvas(program, late)?;
            self.walk(simd, &group, &mut canvas);
            self.drain(simd, program, &mut canvas);
            self.backlog.close(&group, &basis);
        }
        program.count(std::mem::take(&mut self.fragments));
        Some(())
    }

    #[inline(always)]
    fn set_up_covers(&mut self, Group { program, bus, primitives, len }: &Group) {
        if program.has_holes() {
            for (form, primitive) in self.forms.iter_mut().zip(&primitives[..*len]) {
                *form = (primitive.area > 0.0, Cover::new(primitive.form, primitive.positions(bus), program));
            }
        }
    }

    #[simd]
    #[inline(never)]
    fn set_up_shading(&mut self, _: S, group: &Group, basis: &Basis<Floats<S>>) {
        self.figures.set_up_shading(basis, &group.primitives, group.bus, group.program);
    }

    /// Empties the span: into the buffers if it must be shaded before it can be tested, and else into the backlog.
    #[simd]
    #[inline(never)]
    fn drain(&mut self, simd: S, program: &Program, canvas: &mut Canvas) {
        if self.len == 0 {
            return;
        }
        if program.has_holes() {
            self.cover(simd, program, canvas.bounds);
        }
        self.fragments += self.stamps[..self.len].iter().map(|stamp| stamp.live.count_ones()).sum::<u32>();
        let late = program.tests_late();
        if late {
            if let Some(compare) = program.early_depth_test() {
                self.drop_hidden(simd, program, compare, canvas.depth);
            }
            self.shade(simd, program, canvas.bounds);
            self.test_alpha(simd, program);
        }
        self.test(simd, program, canvas);
        if late {
            self.output(simd, program, canvas);
        } else if !program.state.output.buffers.is_empty() {
            self.backlog
                .add(&self.stamps[..self.len], (program.precision.samples > 1).then(|| &self.covered[..self.len]));
        }
        self.len = 0;
    }
}
