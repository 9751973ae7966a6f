//! The SIMD renderer. Its unit is the *stamp*: one primitive's fragments in a 4x4 block, which fill one vector.
//!
//! **Contract.** It gives the bits of [`super::scalar`], and counts the same fragments. It queues stamps from any number
//! of primitives, and takes the queue through one stage at a time. So each stage is a short loop that is chosen once,
//! and small triangles cost little more than their blocks. Colours may be written late: call
//! [`StampQueue::shade_deferred`] before anything else touches the tile's colour buffers.
//!
//! **Threads and locks.** Each thread has a [`StampQueue`] of its own, and one tile at a time. There is no lock.
//!
//! **Read in this order.** [`StampQueue::draw`] and `drain`, below; then the stages: `walk` and `small`, `coverage`,
//! `depth_stencil` and `depth_only`, `deferred`, `shade` and `output`.

mod coverage;
mod deferred;
mod depth_only;
mod depth_stencil;
mod output;
mod shade;
mod small;
mod walk;

use bytemuck::{Pod, Zeroable};
use deferred::DeferredShading;
use fearless_simd::f32x4;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use shade::Shading;
use small::SmallTriangles;

use super::bins::Bins;
use super::bounds::{BLOCK, BLOCKS_ACROSS, Bounds, LANES};
use super::coverage::Coverage;
use super::framebuffer::{Tile, TileBuffers};
use super::pipeline::FragmentPipeline;
use super::primitive::Primitive;
use super::samples::{self, HALF, PIXEL};
use super::setup::{Barycentrics, InterpolantBatch};
use crate::board::geometry::VertexBus;
use crate::board::texture::STAMPS;
use crate::pixel::OutOfMemory;
use crate::simd::{Colors, Floats, Ints, Lanes, Rgba};

/// The queue is drained once it is more than half full, so that there is always room for sixteen more.
const CAPACITY: usize = STAMPS;

/// Each lane's place in its block.
const LANE_X: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
const LANE_Y: [i32; LANES] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// The fragments that one primitive has in one block.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(4))]
struct Stamp {
    /// The lanes that are still alive.
    live: u16,
    block: u8,
    /// Its primitive's lane in [`StampQueue::interpolants`].
    primitive: u8,
}

impl Stamp {
    /// Masks for its [bits](Self::bits). Every host with a SIMD level is little-endian.
    const LIVE: u32 = 0xFFFF;
    const BLOCK: u32 = 0xFF << 16;

    /// A loop moves these in one piece, where it would move a stamp field by field.
    #[inline(always)]
    fn bits(self) -> u32 {
        bytemuck::cast(self)
    }

    #[inline(always)]
    fn without(self, lanes: u16) -> Self {
        bytemuck::cast(self.bits() & !u32::from(lanes))
    }

    #[inline(always)]
    fn primitive(&self) -> usize {
        usize::from(self.primitive) % LANES
    }

    /// Whether it has every sample of its live lanes.
    #[inline(always)]
    fn covers_alike(&self, covered: &[u16]) -> bool {
        covered.iter().fold(self.live, |all, lanes| all & lanes) == self.live
    }
}

/// For each primitive of a group, the way from its first vertex to the centre of the tile's first pixel.
#[derive(Clone, Copy, Default)]
struct Origins([[f32; LANES]; 2]);

impl Origins {
    /// It is exact.
    #[inline(always)]
    fn new<S: Lanes>([x, y]: [Ints<S>; 2], tile: Bounds) -> Self {
        let way: [Floats<S>; 2] =
            [(-x + (tile.left * PIXEL + HALF)).to_float(), (-y + (tile.bottom * PIXEL + HALF)).to_float()];
        Self([(way[0] * (1.0 / PIXEL as f32)).to_array(), (way[1] * (1.0 / PIXEL as f32)).to_array()])
    }

    /// From the primitive's first vertex to each lane's centre. The sums are exact.
    #[inline(always)]
    fn distance<S: Lanes>(&self, simd: S, stamp: Stamp) -> [Floats<S>; 2] {
        /// The pixels of each column of blocks along x, and of each row along y.
        #[repr(align(64))]
        struct Places([[f32; 4]; BLOCKS_ACROSS], [[f32; LANES]; BLOCKS_ACROSS]);
        static PLACES: Places = {
            let (mut places, mut at) = (Places([[0.0; 4]; BLOCKS_ACROSS], [[0.0; LANES]; BLOCKS_ACROSS]), 0);
            while at < BLOCKS_ACROSS * LANES {
                let (block, lane) = (at / LANES, at % LANES);
                places.0[block][lane % 4] = (block as i32 * BLOCK + LANE_X[lane]) as f32;
                places.1[block][lane] = (block as i32 * BLOCK + LANE_Y[lane]) as f32;
                at += 1;
            }
            places
        };
        let (x, y, block) = (self.0[0][stamp.primitive()], self.0[1][stamp.primitive()], usize::from(stamp.block));
        let columns = Floats::block_splat(f32x4::load_array_ref(simd, &PLACES.0[block % BLOCKS_ACROSS]));
        [columns + x, Floats::load_array_ref(simd, &PLACES.1[block / BLOCKS_ACROSS]) + y]
    }
}

/// Up to sixteen primitives that are set up together. Spare lanes repeat the last.
#[derive(Clone, Copy)]
struct SetupGroup<'a> {
    pipeline: &'a FragmentPipeline,
    bus: &'a VertexBus,
    primitives: [&'a Primitive; LANES],
    len: usize,
}

/// One thread's renderer: the queue of stamps, and what each stage leaves for the next, by a stamp's place in it.
pub struct StampQueue<'a, S: Lanes> {
    stamps: [Stamp; CAPACITY],
    len: usize,
    /// A bit for each place at which the stamps of a whole patch start, while none has lost a lane.
    patches: u32,
    /// Stamps that are shaded as part of a queued one in their block, each with that one's place.
    joined: [(Stamp, u8); CAPACITY],
    joined_len: usize,
    interpolants: InterpolantBatch<Floats<S>>,
    origins: Origins,
    small: SmallTriangles,
    /// Whether those primitives are all white, and their first texture replaces that.
    is_white: bool,
    /// Whether each of those primitives is a polygon, and its coverage.
    coverages: [(bool, Coverage); LANES],
    /// In a multisample buffer, the lanes in which each sample is covered.
    covered: [[u16; samples::MAX]; CAPACITY],
    depths: [Ints<S>; CAPACITY],
    shading: Shading<S>,
    fragments: u32,
    counts_only: bool,
    deferred: DeferredShading<'a, S>,
}

impl<'a, S: Lanes> StampQueue<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, counts_only: bool) -> Self {
        Self {
            stamps: [Stamp::default(); CAPACITY],
            len: 0,
            patches: 0,
            joined: [Default::default(); CAPACITY],
            joined_len: 0,
            interpolants: InterpolantBatch::new(Floats::splat(simd, 0.0)),
            origins: Origins::default(),
            small: SmallTriangles::default(),
            is_white: false,
            coverages: Default::default(),
            covered: [[0; samples::MAX]; CAPACITY],
            depths: [Ints::splat(simd, 0); CAPACITY],
            shading: Shading::new(simd),
            fragments: 0,
            counts_only,
            deferred: DeferredShading::new(),
        }
    }

    /// Draws some of `bins`' primitives, but for what it leaves to [`Self::shade_deferred`]. Any that lie beyond the
    /// `occluded` depth may be left out.
    #[simd]
    pub fn draw(
        &mut self,
        simd: S,
        pipeline: &'a FragmentPipeline,
        bins: &'a Bins,
        primitives: &[u32],
        occluded: Option<i32>,
        tile: &mut Tile,
    ) -> Result<(), OutOfMemory> {
        let (late, bounds) = (pipeline.tests_late(), Bounds::of_tile(tile.place));
        for some in primitives.chunks(LANES) {
            let mut group = SetupGroup {
                pipeline,
                bus: &bins.bus,
                primitives: [&bins.primitives[some[some.len() - 1] as usize]; LANES],
                len: some.len(),
            };
            for (lane, &at) in group.primitives.iter_mut().zip(some) {
                *lane = &bins.primitives[at as usize];
            }
            if !self.counts_only && !self.deferred.admits(&group) {
                self.shade_deferred(simd, tile)?;
            }
            let barycentrics =
                self.interpolants.set_up_depth(Floats::splat(simd, 0.0), &group.primitives, group.bus, pipeline);
            self.set_up_coverage(&group);
            self.origins = Origins::new(self.interpolants.vertices()[0], bounds);
            if self.counts_only
                || occluded.is_some_and(
                    #[inline(always)]
                    |depth| self.lies_beyond(simd, pipeline, depth),
                )
            {
                self.count(simd, &group, bounds);
                continue;
            }
            if late {
                self.set_up_shading(simd, &group, &barycentrics);
            }
            let mut buffers = tile.shared_buffers(pipeline, late)?;
            self.walk(simd, &group, &mut buffers);
            self.drain(simd, pipeline, &mut buffers);
            self.deferred.close(&group, &barycentrics, &self.origins);
        }
        pipeline.count(std::mem::take(&mut self.fragments));
        Ok(())
    }

    #[simd]
    #[inline(never)]
    fn count(&mut self, simd: S, group: &SetupGroup, bounds: Bounds) {
        let mut buffers = TileBuffers {
            bounds,
            color: Default::default(),
            shared: Default::default(),
            depth: &mut [],
            tags: &mut [],
            stale: None,
        };
        let counted_only = std::mem::replace(&mut self.counts_only, true);
        self.walk(simd, group, &mut buffers);
        self.drain(simd, group.pipeline, &mut buffers);
        self.counts_only = counted_only;
    }

    #[inline(always)]
    fn set_up_coverage(&mut self, SetupGroup { pipeline, bus, primitives, len }: &SetupGroup) {
        if pipeline.has_holes() {
            for (kind, primitive) in self.coverages.iter_mut().zip(&primitives[..*len]) {
                *kind = (primitive.area > 0.0, Coverage::new(primitive.kind, primitive.positions(bus), pipeline));
            }
        }
    }

    #[simd]
    #[inline(never)]
    fn set_up_shading(&mut self, simd: S, group: &SetupGroup, barycentrics: &Barycentrics<Floats<S>>) {
        self.interpolants.set_up_shading(barycentrics, &group.primitives, group.bus, group.pipeline);
        let is_constant = self.interpolants.color_changes().simd_eq(0.0).all_true();
        let first_colors = self.interpolants.first_colors::<Colors<S>>();
        self.is_white =
            group.pipeline.passes_white() && is_constant && first_colors.equals(Colors::splat(simd, Rgba([!0; 4])));
    }

    /// Empties the queue: into the buffers if it must be shaded before it can be tested, and else to be shaded later.
    #[simd]
    #[inline(never)]
    fn drain(&mut self, simd: S, pipeline: &FragmentPipeline, buffers: &mut TileBuffers) {
        if self.len == 0 {
            return;
        }
        if pipeline.has_holes() {
            self.apply_holes(simd, pipeline, buffers.bounds);
        }
        let late = pipeline.tests_late();
        if late || pipeline.has_holes() || self.counts_only {
            self.patches = 0;
        }
        if self.counts_only {
            self.len = 0;
            return;
        }
        if late {
            if let Some(compare) = pipeline.early_depth_test().filter(|_| buffers.tags.is_empty()) {
                self.drop_hidden(simd, pipeline, compare, buffers.depth);
            }
            self.shade(simd, pipeline, buffers.bounds);
            self.test_alpha(simd, pipeline);
        }
        self.test(simd, pipeline, buffers);
        if late {
            self.output(simd, pipeline, buffers);
        } else if !pipeline.state.output.buffers.is_empty() {
            self.deferred
                .add(&self.stamps[..self.len], (pipeline.precision.samples > 1).then(|| &self.covered[..self.len]));
        }
        (self.len, self.patches) = (0, 0);
    }
}
