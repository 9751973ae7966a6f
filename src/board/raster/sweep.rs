//! Operations that write a tile's buffers without making fragments. Each gives `None` if the host is out of memory.

use std::array::from_fn;

use super::bounds::{Bounds, locate};
use super::framebuffer::Tile;
use super::image::Image;
use super::plane::{Block, Plane};
use super::precision::{DEPTH_BITS, DEPTH_MASK, Precision};
use super::{AccumOp, Accumulate, Clear, Output};
use crate::simd::{Color, Rgba};

impl Tile {
    /// OpenGL 1.2.1, 4.2.3.
    pub fn clear(&mut self, clear: &Clear, part: Bounds, precision: &Precision) -> Option<()> {
        let (output, part) = (&clear.output, (part != Bounds::of_tile(self.place)).then_some(part));
        if let Some(color) = clear.color {
            let rounding = &precision.buffer;
            let block =
                Block::from_fn(|lane| rounding.round(Rgba(color), rounding.threshold(lane, output.dither)).words());
            for plane in self.selected(output) {
                fill(plane, part, &block, Rgba(output.color_mask).words())?;
            }
        }
        let depth = clear.depth.filter(|_| output.depth_mask).map(|depth| precision.narrow_depth(depth));
        
        let stencil_mask = clear.stencil.map_or(0, |_| output.stencil_mask & precision.stencil);
        if depth.is_some() || stencil_mask != 0 {
            let word = depth.unwrap_or(0) | i32::from(clear.stencil.unwrap_or(0) & precision.stencil) << DEPTH_BITS;
            let mask = depth.map_or(0, |_| DEPTH_MASK) | i32::from(stencil_mask) << DEPTH_BITS;
            fill(&mut self.depth, part, &Block::from_fn(|_| [word]), [mask])?;
        }
        if let Some(color) = clear.accum {
            let value = color.map(|component| accumulated(component, precision));
            fill(&mut self.accum, part, &Block::from_fn(|_| value), [!0; 4])?;
        }
        Some(())
    }

    /// OpenGL 1.2.1, 4.2.4.
    pub fn accumulate(&mut self, accumulate: &Accumulate, part: Bounds, precision: &Precision) -> Option<()> {
        let &Accumulate { op, value, read, ref output } = accumulate;
        let scale = 1.0 / precision.accum.max(1) as f32;
        for pixel in part.pixels() {
            let (block, lane) = locate(pixel);
            let held = self.accum.get((block, lane), 0).map(|component| component as f32 * scale);
            let weighed =
                || self.resolve(read, pixel, precision).components().map(|component| component * (value / 65535.0));
            let result = match op {
                AccumOp::Load => weighed(),
                AccumOp::Accum => {
                    let weighed = weighed();
                    from_fn(|at| held[at] + weighed[at])
                }
                AccumOp::Mult => held.map(|component| component * value),
                AccumOp::Add => held.map(|component| component + value),
                AccumOp::Return => {
                    let color = Rgba::nearest(held.map(|component| component * value));
                    let color = precision.buffer.round(color, precision.buffer.threshold(lane, output.dither));
                    for plane in self.selected(output) {
                        for sample in &mut plane.open([!0; 2])?[block * precision.samples..][..precision.samples] {
                            sample
                                .set(lane, Rgba::from_words(sample.get(lane)).merge(color, output.color_mask).words());
                        }
                    }
                    continue;
                }
            };
            self.accum.open([!0; 4])?[block].set(lane, result.map(|component| accumulated(component, precision)));
        }
        Some(())
    }

    /// OpenGL 1.2.1, 4.3.1.
    pub fn write_stencil(
        &mut self,
        image: &Image,
        values: &[u8],
        mask: u8,
        part: Bounds,
        precision: &Precision,
    ) -> Option<()> {
        let (blocks, mask) = (self.depth.open([!0])?, i32::from(mask & precision.stencil) << DEPTH_BITS);
        for pixel in part.pixels() {
            let (Some(at), (block, lane)) = (image.source(pixel), locate(pixel)) else { continue };
            for sample in &mut blocks[block * precision.samples..][..precision.samples] {
                sample.0[0][lane] = sample.0[0][lane] & !mask | i32::from(values[at]) << DEPTH_BITS & mask;
            }
        }
        Some(())
    }

    fn selected(&mut self, output: &Output) -> impl Iterator<Item = &mut Plane<2>> {
        let buffers = output.buffers.bits();
        self.color.iter_mut().enumerate().filter(move |(at, _)| buffers >> at & 1 != 0).map(|(_, plane)| plane)
    }
}

fn fill<const N: usize>(plane: &mut Plane<N>, part: Option<Bounds>, value: &Block<N>, mask: [i32; N]) -> Option<()> {
    match part {
        Some(part) => plane.clear_part(part, value, mask)?,
        None => plane.clear(value, mask),
    }
    Some(())
}

/// The nearest value that the accumulation buffer holds.
fn accumulated(component: f32, precision: &Precision) -> i32 {
    let scaled = component.clamp(-1.0, 1.0) * precision.accum as f32;
    (scaled + 0.5_f32.copysign(scaled)) as i32
}
