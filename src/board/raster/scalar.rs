//! The plain renderer: one fragment at a time, in the order of OpenGL 1.2.1, chapters 3 and 4.
//!
//! It is the specification of [`super::span`], which must give the same bits.

use super::bounds::locate;
use super::cover::Cover;
use super::figure::{Figure, Figures, distance};
use super::formula::{apply_coverage, logic_op};
use super::framebuffer::Canvas;
use super::precision::{DEPTH_BITS, DEPTH_MASK};
use super::primitive::Primitive;
use super::program::Program;
use super::samples::{PIXEL, alpha_threshold};
use super::{Combine, PixelData, StencilOp};
use crate::board::geometry::Bus;
use crate::simd::{Color, Rgba};

pub fn draw(program: &Program, bus: &Bus, primitive: &Primitive, canvas: &mut Canvas) {
    let (samples, multisampled) = (program.precision.samples, program.is_multisampled());
    let edges = primitive.edges(bus, multisampled);
    let mut figures = Figures::new(0.0);
    let basis = figures.set_up_depth(0.0, &[primitive; 16], bus, program);
    figures.set_up_shading(&basis, &[primitive; 16], bus, program);
    let (figure, cover) = (figures.of(0), Cover::new(primitive.form, primitive.positions(bus), program));
    let stipple = program.state.polygon_stipple.as_ref().filter(|_| primitive.area > 0.0);

    for pixel @ [x, y] in primitive.bounds.within(canvas.bounds).pixels() {
        let centre = distance(bus.position(primitive.vertices[0]), pixel);
        let offset = |sample: usize| program.offsets.get(sample).copied().unwrap_or([0; 2]);
        let at = |sample: usize| [0, 1].map(|axis| centre[axis] + offset(sample)[axis] as f32 / PIXEL as f32);
        let covered = |sample: usize| {
            edges.iter().all(|edge| edge.at(pixel, offset(sample)) >= 0)
                && if multisampled { cover.holds(at(sample)) } else { cover.fraction(centre) > 0.0 }
        };
        let source = program.image.as_ref().map(|image| image.source(pixel).map(|at| (&image.data, at)));
        let stippled = stipple.is_some_and(|rows| rows[y as usize % 32] >> (x % 32) & 1 == 0);
        if !(0..samples).any(covered) || stippled || matches!(source, Some(None)) {
            continue;
        }
        program.count(1);

        let base = match source.flatten() {
            Some((PixelData::Color(colors), at)) => Rgba(colors[at]),
            Some((PixelData::Bytes(colors), at)) => Rgba(colors[at].map(|byte| u16::from(byte) * 257)),
            _ => figure.color(figure.corrected(centre)),
        };
        let mut color = shade(program, figure, &cover, base, centre);
        let alpha = |color| i32::from(program.precision.fragment.nearest::<Rgba>(color).0[3]);
        let coverage = alpha(color);
        if program.multisample.alpha_to_one {
            color.0[3] = !0;
        }
        if program.alpha_test.is_some_and(|(compare, reference)| !compare.passes(alpha(color), reference)) {
            continue;
        }
        let (block, lane) = locate(pixel);
        for sample in (0..samples).filter(|&sample| covered(sample)) {
            let masked = program.multisample.allowed(samples) >> sample & 1 == 0;
            if masked || program.multisample.alpha_to_mask && coverage <= alpha_threshold(sample, samples) {
                continue;
            }
            let depth = match source.flatten() {
                Some((PixelData::Depth(depths), at)) => program.precision.narrow_depth(depths[at]),
                _ => figure.depth(at(sample), program.precision.depth as f32),
            };
            let slot = block * samples + sample;
            if canvas.depth.get_mut(slot).is_some_and(|words| !test(program, depth, &mut words.0[0][lane])) {
                continue;
            }
            for words in canvas.color.iter_mut().filter_map(|blocks| blocks.get_mut(slot)) {
                words.set(lane, write(program, color, Rgba::from_words(words.get(lane)), lane).words());
            }
        }
    }
}

/// Texturing, the colour sum, fog and antialiasing.
fn shade(program: &Program, figure: Figure<f32>, cover: &Cover, mut color: Rgba, at: [f32; 2]) -> Rgba {
    let (index, corrected) = (program.precision.index, figure.corrected(at));
    for (unit, sampler) in program.samplers.iter().enumerate() {
        if let Some(sampler) = sampler {
            color = sampler.environment.apply(color, sampler.sample(figure.coordinates(unit), at));
        }
    }
    if program.specular {
        color = color.plus(figure.specular(corrected));
    }
    if let Some(fog) = &program.state.fog {
        color = fog.apply(color, figure.eye_distance(corrected), program.fog_color, index);
    }
    if !program.is_multisampled() && cover.is_antialiased() {
        color = apply_coverage(color, cover.fraction(at), index);
    }
    color
}

/// The stencil and depth tests, with their updates.
fn test(program: &Program, depth: i32, word: &mut i32) -> bool {
    let (old, most, output) = ((*word >> DEPTH_BITS) as u8, program.precision.stencil, &program.state.output);
    let depth_passes = program.depth_test.is_none_or(|compare| compare.passes(depth, *word & DEPTH_MASK));
    let mut passes = depth_passes;
    if let Some(test) = program.stencil_test {
        let stencil_passes = test.compare.passes((test.reference & test.mask).into(), (old & test.mask).into());
        let op = if !stencil_passes {
            test.fail
        } else if depth_passes {
            test.pass
        } else {
            test.depth_fail
        };
        let new = match op {
            StencilOp::Keep => old,
            StencilOp::Zero => 0,
            StencilOp::Replace => test.reference,
            StencilOp::Increment => old.saturating_add(1).min(most),
            StencilOp::Decrement => old.saturating_sub(1),
            StencilOp::Invert => !old,
        };
        *word ^= i32::from((old ^ new) & output.stencil_mask & most) << DEPTH_BITS;
        passes &= stencil_passes;
    }
    if passes && program.depth_test.is_some() && output.depth_mask {
        *word = *word & !DEPTH_MASK | depth;
    }
    passes
}

/// Blending, dithering, the logic operation and the write mask.
fn write(program: &Program, color: Rgba, stored: Rgba, lane: usize) -> Rgba {
    let (rounding, output) = (&program.precision.buffer, &program.state.output);
    let round = |color| rounding.round(color, rounding.threshold(lane, output.dither));
    let result = match &program.state.combine {
        Combine::Replace => round(color),
        Combine::Blend(blend) => {
            round(blend.apply(program.precision.fragment.nearest(color), stored, program.blend_color))
        }
        &Combine::Logic(table) => rounding.widen(logic_op(table, round(color), stored)),
    };
    stored.merge(result, output.color_mask)
}
