//! Operations that write a tile's buffers without making fragments. Each gives

use std::array::from_fn;

use super::bounds::{Bounds, LANES, locate};
use super::framebuffer::Tile;
use super::image::PlacedImage;
use super::plane::{Block, Plane};
use super::precision::{DEPTH_BITS, Precision};
use super::tags::shown;
use super::{AccumOp, Accumulate, Clear};
use crate::pixel::OutOfMemory;
use crate::simd::{Real, Rgba};

impl Tile {
    /// OpenGL 1.2.1, 4.2.3.
    pub fn clear(&mut self, clear: &Clear, part: Bounds, precision: &Precision) -> Result<(), OutOfMemory> {
        let (output, part) = (&clear.output, (part != Bounds::of_tile(self.place)).then_some(part));
        if let Some(color) = clear.color {
            let rounding = &precision.buffer;
            let block =
                Block::from_fn(|lane| rounding.round(Rgba(color), rounding.threshold(lane, output.dither)).words());
            for plane in self.selected(output.buffers) {
                fill(plane, part, &block, Rgba(output.color_mask).words())?;
            }
            if !output.buffers.is_empty() {
                self.untag(part.unwrap_or(Bounds::of_tile(self.place)), precision.samples);
            }
        }
        let depth_mask = clear.depth.map_or(0, |_| precision.writable_depth(output.depth_mask));
        let stencil_mask = clear.stencil.map_or(0, |_| output.stencil_mask & precision.stencil);
        if depth_mask != 0 || stencil_mask != 0 {
            let depth = clear.depth.map_or(0, |depth| precision.narrow_depth(depth));
            let word = depth | i32::from(clear.stencil.unwrap_or(0) & precision.stencil) << DEPTH_BITS;
            let mask = depth_mask | i32::from(stencil_mask) << DEPTH_BITS;
            fill(&mut self.depth, part, &Block::from_fn(|_| [word]), [mask])?;
        }
        if let Some(color) = clear.accum {
            let most = precision.accum as f32;
            let value = color.map(|component| whole(component * most, -most, most));
            fill(&mut self.accum, part, &Block::from_fn(|_| value), [!0; 4])?;
        }
        Ok(())
    }

    /// OpenGL 1.2.1, 4.2.4.
    pub fn accumulate(
        &mut self,
        accumulate: &Accumulate,
        part: Bounds,
        precision: &Precision,
    ) -> Result<(), OutOfMemory> {
        let &Accumulate { op, value, read, ref output } = accumulate;
        let (most, rounding) = (precision.accum.max(1) as f32, &precision.buffer);
        // Each operation but the return is `held * kept + color * weight + added`.
        let [kept, weight, added] = match op {
            AccumOp::Load => [0.0, value * most / 65535.0, 0.0],
            AccumOp::Accum => [1.0, value * most / 65535.0, 0.0],
            AccumOp::Mult => [value, 0.0, 0.0],
            AccumOp::Add => [1.0, 0.0, value * most],
            AccumOp::Return => {
                let thresholds: [_; LANES] = from_fn(|lane| rounding.threshold(lane, output.dither));
                for (index, lanes) in part.blocks() {
                    let (held, mut components) = (self.accum.block(index, 0), [[0; LANES]; 4]);
                    for (component, &steps) in components.as_flattened_mut().iter_mut().zip(held.0.as_flattened()) {
                        *component = whole(steps as f32 * (value * 65535.0 / most), 0.0, 65535.0) as u16;
                    }
                    let mut colors = Block([[0; LANES]; 2]);
                    for (lane, &threshold) in thresholds.iter().enumerate() {
                        let [red, green, blue, alpha] = &components;
                        colors.set(
                            lane,
                            rounding.round(Rgba([red[lane], green[lane], blue[lane], alpha[lane]]), threshold).words(),
                        );
                    }
                    let mask = Block::mask(lanes, Rgba(output.color_mask).words());
                    for plane in self.selected(output.buffers) {
                        let samples = &mut plane.open([!0; 2])?[index * precision.samples..][..precision.samples];
                        samples.iter_mut().for_each(|sample| sample.merge(&colors, &mask));
                    }
                }
                return Ok(());
            }
        };
        let blocks = self.accum.open([!0; 4])?;
        for (index, lanes) in part.blocks() {
            let held = &mut blocks[index];
            let colors = if weight == 0.0 {
                [[0; 4]; LANES]
            } else {
                shown(&self.color[read as usize], &self.tags, index, precision)
            };
            let mut result = *held;
            for (at, plane) in result.0.iter_mut().enumerate() {
                for (steps, color) in plane.iter_mut().zip(&colors) {
                    *steps = whole(*steps as f32 * kept + f32::from(color[at]) * weight + added, -most, most);
                }
            }
            if lanes == !0 { *held = result } else { held.merge(&result, &Block::mask(lanes, [!0; 4])) }
        }
        Ok(())
    }

    /// OpenGL 1.2.1, 4.3.1.
    pub fn write_stencil(
        &mut self,
        image: &PlacedImage,
        values: &[u8],
        mask: u8,
        part: Bounds,
        precision: &Precision,
    ) -> Result<(), OutOfMemory> {
        let (blocks, mask) = (self.depth.open([!0])?, i32::from(mask & precision.stencil) << DEPTH_BITS);
        for pixel in part.pixels() {
            let (Some(at), (block, lane)) = (image.source(pixel), locate(pixel)) else { continue };
            for sample in &mut blocks[block * precision.samples..][..precision.samples] {
                sample.0[0][lane] = sample.0[0][lane] & !mask | i32::from(values[at]) << DEPTH_BITS & mask;
            }
        }
        Ok(())
    }
}

fn fill<const N: usize>(
    plane: &mut Plane<N>,
    part: Option<Bounds>,
    value: &Block<N>,
    mask: [i32; N],
) -> Result<(), OutOfMemory> {
    match part {
        Some(part) => plane.clear_part(part, value, mask)?,
        None => plane.clear(value, mask),
    }
    Ok(())
}

/// The nearest integer within limits of less than 2^22, by a sum that vectorises where a conversion does not.
#[inline(always)]
fn whole(value: f32, least: f32, most: f32) -> i32 {
    const SHIFT: f32 = (3 << 22) as f32;
    (value.vclamp(least, most) + SHIFT).to_bits() as i32 - SHIFT.to_bits() as i32
}
