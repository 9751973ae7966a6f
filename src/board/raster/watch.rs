//! One pixel's history: a copy of its tile, in which the scalar renderer draws that pixel alone and says what it does.

use std::cell::RefCell;

use super::bins::{Bins, Pass};
use super::bounds::{Bounds, TILE, locate};
use super::framebuffer::{Framebuffer, Tile, TileBuffers};
use super::pipeline::FragmentPipeline;
use super::precision::{DEPTH_BITS, Precision};
use super::primitive::{Primitive, PrimitiveKind};
use super::{AccumOp, Buffer, Buffers, Combine, PixelData, Rect, Source, scalar};
use crate::board::texture::Sampling;
use crate::pixel::OutOfMemory;
use crate::simd::Rgba;

const BUFFERS: [Buffer; 4] = [Buffer::Front, Buffer::Back, Buffer::FrontRight, Buffer::BackRight];

/// What the scalar renderer tells an observer of a fragment, in the order that it happens.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Its colour before texturing.
    Color(Rgba),
    Sampling(usize, Sampling),
    /// A unit's filtered texel, and the colour that the environment has made with it.
    Textured(Rgba, Rgba),
    Lit(Rgba),
    Specular(Rgba),
    /// `clarity` is OpenGL's fog factor, before it is clamped.
    Fogged {
        distance: f32,
        clarity: f32,
        color: Rgba,
    },
    /// The share of the pixel that an antialiased primitive covers.
    Coverage(f32),
    Shaded(Rgba),
    /// All of it fails a test.
    Killed(Test),
    /// A sample's depth, and the word of depth and stencil that it is about to meet.
    Depth(i32, i32),
    /// How a covered sample fares.
    Sample(usize, Result<(), Test>),
}

/// What can kill a fragment, or one of its samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    Scissor,
    Stipple,
    Alpha,
    SampleMask,
    Stencil,
    Depth,
}

/// What has reached the pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visitor {
    Clear,
    Accumulate(AccumOp),
    TagSamples,
    Point,
    Line,
    Triangle,
    Pixels,
    Bitmap,
}

/// What a pixel's buffers hold. Colours are the mean of its samples, and the first stands for depth and stencil.
#[derive(Clone, Copy, Debug)]
pub struct Contents {
    /// Indexed by [`Buffer`].
    pub colors: [[u16; 4]; 4],
    pub depth: f64,
    pub stencil: u8,
    pub accum: [f32; 4],
}

/// One operation or fragment at the pixel.
pub struct Visit {
    pub visitor: Visitor,
    /// The colour buffers that it is bound for.
    pub buffers: Buffers,
    pub combine: Combine,
    /// Empty unless it is a fragment.
    pub steps: Vec<Step>,
    /// The first [`Step::Depth`], as window depths.
    pub depths: Option<[f64; 2]>,
    pub before: Contents,
    pub after: Contents,
}

impl Visit {
    /// Makes it a fragment that the scissor box killed.
    pub(in crate::board) fn scissor(&mut self) {
        (self.steps, self.depths) = (vec![Step::Killed(Test::Scissor)], None);
    }
}

pub struct PixelWatch {
    pixel: Bounds,
    precision: Precision,
    tile: Tile,
    /// For each colour buffer, whether the pixel was [stale](super::stale) at the start.
    pub began_stale: [bool; 4],
}

impl PixelWatch {
    /// Starts from what `framebuffer` holds now. `None` if the pixel lies outside it.
    pub fn new(framebuffer: &Framebuffer, [x, y]: [i32; 2]) -> Option<Self> {
        let rect = Rect { x, y, width: 1, height: 1 };
        let pixel = Bounds::from(rect).intersect(Bounds::of_size(framebuffer.size));
        let Tile { place, color, depth, accum, tags, .. } =
            framebuffer.tiles.iter().find(|tile| !pixel.is_empty() && tile.place == [x / TILE, y / TILE])?;
        let (color, depth, accum, tags) = (color.clone(), depth.clone(), accum.clone(), tags.clone());
        let tile = Tile { place: *place, color, depth, accum, tags, stale: None };
        let began_stale = BUFFERS.map(|buffer| framebuffer.is_stale(Source::Color(buffer), rect));
        Some(Self { pixel, precision: framebuffer.precision, tile, began_stale })
    }

    pub fn swap(&mut self) {
        self.tile.swap();
    }

    pub fn contents(&self) -> Contents {
        let (block, lane) = locate([self.pixel.left, self.pixel.bottom]);
        let [word] = self.tile.depth.block(block, 0).get(lane);
        let most = self.precision.accum.max(1) as f32;
        Contents {
            colors: BUFFERS.map(|buffer| self.tile.colors(buffer, block, &self.precision)[lane]),
            depth: self.window_depth(word),
            stencil: (word >> DEPTH_BITS) as u8,
            accum: self.tile.accum.block(block, 0).get(lane).map(|steps| steps as f32 / most),
        }
    }

    pub(in crate::board) fn is_outside(&self, scissor: Option<Rect>) -> bool {
        self.pixel.scissored(scissor).is_empty()
    }

    /// Draws the pixel's part of `bins`, and tells `each` of every visit, with the index of its pass.
    pub(in crate::board) fn run(&mut self, bins: &Bins, mut each: impl FnMut(usize, Visit)) {
        for &at in bins.of_tile(self.tile.place) {
            let primitive = &bins.primitives[at as usize];
            // Without the memory for one tile, the board itself reports lost drawing.
            if !primitive.bounds.intersect(self.pixel).is_empty()
                && let Ok(Some(visit)) = self.visit(bins, primitive)
            {
                each(primitive.pass.into(), visit);
            }
        }
    }

    fn visit(&mut self, bins: &Bins, primitive: &Primitive) -> Result<Option<Visit>, OutOfMemory> {
        let (before, pass) = (self.contents(), &bins.passes[usize::from(primitive.pass)]);
        let (Self { pixel, precision, tile, .. }, steps) = (&mut *self, RefCell::new(Vec::new()));
        let visitor = match pass {
            Pass::Clear(clear) => tile.clear(clear, *pixel, precision).map(|()| Visitor::Clear)?,
            Pass::Accumulate(op) => tile.accumulate(op, *pixel, precision).map(|()| Visitor::Accumulate(op.op))?,
            Pass::TagSamples => tile.tag(precision).map(|()| Visitor::TagSamples)?,
            Pass::Draw(pipeline) => match pipeline.image.as_deref().map(|image| (image, &image.data)) {
                Some((image, _)) if image.source([pixel.left, pixel.bottom]).is_none() => return Ok(None),
                Some((image, PixelData::Stencil(values))) => {
                    tile.write_stencil(image, values, pipeline.state.output.stencil_mask, *pixel, precision)?;
                    Visitor::Pixels
                }
                _ => {
                    let mut buffers = TileBuffers { bounds: *pixel, ..tile.buffers(pipeline)? };
                    let see = |step| steps.borrow_mut().push(step);
                    scalar::draw_observed(pipeline, &bins.bus, primitive, &mut buffers, &see);
                    if steps.borrow().is_empty() {
                        return Ok(None);
                    }
                    visitor_of(pipeline, primitive)
                }
            },
        };
        let (steps, pipeline) =
            (steps.into_inner(), if let Pass::Draw(pipeline) = pass { Some(pipeline) } else { None });
        let depths = steps.iter().find_map(|step| match *step {
            Step::Depth(depth, word) if self.precision.depth != 0 => Some([depth, word].map(|z| self.window_depth(z))),
            _ => None,
        });
        Ok(Some(Visit {
            visitor,
            buffers: pass.color_buffers(),
            combine: pipeline.map_or(Combine::Replace, |pipeline| pipeline.state.combine),
            steps,
            depths,
            before,
            after: self.contents(),
        }))
    }

    fn window_depth(&self, word: i32) -> f64 {
        f64::from(self.precision.widen_depth(word)) / f64::from(u32::MAX)
    }
}

fn visitor_of(pipeline: &FragmentPipeline, primitive: &Primitive) -> Visitor {
    match (pipeline.image.as_ref().map(|image| &image.data), primitive.kind) {
        (Some(PixelData::Bitmap(_)), _) => Visitor::Bitmap,
        (Some(_), _) => Visitor::Pixels,
        (_, PrimitiveKind::Triangle | PrimitiveKind::SmoothTriangle(_)) => Visitor::Triangle,
        (_, PrimitiveKind::Box | PrimitiveKind::Disc(_) | PrimitiveKind::SoftDisc(_)) => Visitor::Point,
        _ => Visitor::Line,
    }
}
