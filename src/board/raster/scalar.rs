//! The scalar renderer: one fragment at a time, in the order of OpenGL 1.2.1, chapters 3 and 4.
//!
//! It is the specification of [`super::stamp`], which must give the same bits. It also says what it does, to
//! [`super::watch`].

use super::bounds::locate;
use super::coverage::Coverage;
use super::formula::{apply_coverage, logic_op};
use super::framebuffer::TileBuffers;
use super::pipeline::FragmentPipeline;
use super::precision::{DEPTH_BITS, DEPTH_MASK};
use super::primitive::Primitive;
use super::samples::{PIXEL, alpha_threshold};
use super::setup::{InterpolantBatch, Interpolants, distance};
use super::{Combine, PixelData, StencilOp, Step, Test};
use crate::board::geometry::VertexBus;
use crate::simd::{Color, Rgba};

pub fn draw(pipeline: &FragmentPipeline, bus: &VertexBus, primitive: &Primitive, buffers: &mut TileBuffers) {
    draw_observed(pipeline, bus, primitive, buffers, &|_| {});
}

pub fn draw_observed(
    pipeline: &FragmentPipeline,
    bus: &VertexBus,
    primitive: &Primitive,
    buffers: &mut TileBuffers,
    see: &impl Fn(Step),
) {
    let (samples, multisampled) = (pipeline.precision.samples, pipeline.is_multisampled());
    let edges = primitive.edges(bus, multisampled);
    let mut batch = InterpolantBatch::new(0.0);
    let barycentrics = batch.set_up_depth(0.0, &[primitive; 16], bus, pipeline);
    batch.set_up_shading(&barycentrics, &[primitive; 16], bus, pipeline);
    let (interpolants, coverage) = (batch.of(0), Coverage::new(primitive.kind, primitive.positions(bus), pipeline));
    let stipple = pipeline.state.polygon_stipple.as_ref().filter(|_| primitive.area > 0.0);

    for pixel @ [x, y] in primitive.bounds.intersect(buffers.bounds).pixels() {
        let centre = distance(bus.position(primitive.vertices[0]), pixel);
        let offset = |sample: usize| pipeline.offsets.get(sample).copied().unwrap_or([0; 2]);
        let at = |sample: usize| [0, 1].map(|axis| centre[axis] + offset(sample)[axis] as f32 / PIXEL as f32);
        let covered = |sample: usize| {
            edges.iter().all(|edge| edge.at(pixel, offset(sample)) >= 0)
                && if multisampled { coverage.holds(at(sample)) } else { coverage.fraction(centre) > 0.0 }
        };
        let source = pipeline.image.as_ref().map(|image| image.source(pixel).map(|at| (&image.data, at)));
        if !(0..samples).any(covered) || matches!(source, Some(None)) {
            continue;
        }
        if stipple.is_some_and(|rows| rows[y as usize % 32] >> (x % 32) & 1 == 0) {
            see(Step::Killed(Test::Stipple));
            continue;
        }
        pipeline.count(1);

        let base = match source.flatten() {
            Some((PixelData::Color(colors), at)) => Rgba(colors[at]),
            Some((PixelData::Bytes(colors), at)) => Rgba(colors[at].map(|byte| u16::from(byte) * 257)),
            _ if interpolants.has_one_color() => interpolants.color([0.0; 2]),
            _ => interpolants.color(interpolants.corrected(centre)),
        };
        let mut color = shade(pipeline, interpolants, &coverage, base, centre, x, see);
        let alpha = |color| i32::from(pipeline.precision.fragment.nearest::<Rgba>(color).0[3]);
        let mask_alpha = alpha(color);
        if pipeline.multisample.alpha_to_one {
            color.0[3] = !0;
        }
        see(Step::Shaded(color));
        if pipeline.alpha_test.is_some_and(|(compare, reference)| !compare.passes(alpha(color), reference)) {
            see(Step::Killed(Test::Alpha));
            continue;
        }
        let (block, lane) = locate(pixel);
        for sample in (0..samples).filter(|&sample| covered(sample)) {
            let masked = pipeline.multisample.allowed(samples) >> sample & 1 == 0;
            if masked || pipeline.multisample.alpha_to_mask && mask_alpha <= alpha_threshold(sample, samples) {
                see(Step::Sample(sample, Err(Test::SampleMask)));
                continue;
            }
            let depth = match source.flatten() {
                Some((PixelData::Depth(depths), at)) => pipeline.precision.narrow_depth(depths[at]),
                _ => interpolants.depth(at(sample), pipeline),
            };
            let slot = block * samples + sample;
            let tagged = buffers.tags.get(slot).is_some_and(|tags| tags >> lane & 1 != 0);
            let word = buffers.depth.get_mut(slot).map(|words| &mut words.0[0][lane]);
            word.as_deref().inspect(|&&word| see(Step::Depth(depth, word)));
            let outcome = word.map_or(Ok(()), |word| test(pipeline, depth, tagged, word));
            see(Step::Sample(sample, outcome));
            if outcome.is_err() {
                continue;
            }
            if tagged && pipeline.writes_color() {
                buffers.tags[slot] ^= 1 << lane;
            }
            let shared = pipeline.state.destination.map(|buffer| buffers.color[buffer as usize][slot].get(lane));
            for words in buffers.written(pipeline).map(|blocks| &mut blocks[slot]) {
                let (stored, destination) = (words.get(lane), shared.unwrap_or(words.get(lane)));
                let result = combine(pipeline, color, Rgba::from_words(destination), lane);
                words.set(lane, Rgba::from_words(stored).merge(result, pipeline.state.output.color_mask).words());
            }
        }
    }
}

/// Texturing, fragment lighting, the colour sum, fog and antialiasing.
fn shade(
    pipeline: &FragmentPipeline,
    interpolants: Interpolants<f32>,
    coverage: &Coverage,
    mut color: Rgba,
    at: [f32; 2],
    column: i32,
    see: &impl Fn(Step),
) -> Rgba {
    see(Step::Color(color));
    let (index, corrected) = (pipeline.precision.index, interpolants.corrected(at));
    let lit = pipeline.lights.as_ref().map(|lights| (lights, lights.light(interpolants, corrected, color)));
    for (unit, sampler) in pipeline.samplers.iter().enumerate() {
        if let Some(sampler) = sampler {
            let texel = sampler.sample(interpolants.coordinates(unit), at, &|step| see(Step::Sampling(unit, step)));
            color = sampler.environment.apply(color, texel);
            see(Step::Textured(texel, color));
        }
    }
    if let Some((lights, lit)) = lit {
        color = lights.combine(color, lit);
        see(Step::Lit(color));
    }
    if pipeline.specular {
        color = color.plus(interpolants.specular(corrected));
        see(Step::Specular(color));
    }
    if let Some(fog) = &pipeline.state.fog {
        let distance = match &pipeline.fog_lookup {
            Some(lookup) => interpolants.looked_up_distance(lookup, [at[0] + lookup.leads[column as usize % 2], at[1]]),
            None => interpolants.eye_distance(corrected),
        };
        color = fog.apply(color, distance, pipeline.fog_color, index);
        see(Step::Fogged { distance, clarity: fog.clarity(distance), color });
    }
    if !pipeline.is_multisampled() && coverage.is_antialiased() {
        color = apply_coverage(color, coverage.fraction(at), index);
        see(Step::Coverage(coverage.fraction(at)));
    }
    color
}

/// The stencil and depth tests, with their updates.
fn test(pipeline: &FragmentPipeline, depth: i32, tagged: bool, word: &mut i32) -> Result<(), Test> {
    let (old, most, output) = ((*word >> DEPTH_BITS) as u8, pipeline.precision.stencil, &pipeline.state.output);
    let depth_passes = tagged || pipeline.depth_test.is_none_or(|compare| compare.passes(depth, *word & DEPTH_MASK));
    let mut outcome = if depth_passes { Ok(()) } else { Err(Test::Depth) };
    if let Some(test) = pipeline.stencil_test {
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
        outcome = if stencil_passes { outcome } else { Err(Test::Stencil) };
    }
    if outcome.is_ok() {
        *word ^= (*word ^ depth) & pipeline.depth_mask;
    }
    outcome
}

/// Blending, dithering and the logic operation.
fn combine(pipeline: &FragmentPipeline, color: Rgba, stored: Rgba, lane: usize) -> Rgba {
    let (rounding, output) = (&pipeline.precision.buffer, &pipeline.state.output);
    let round = |color| rounding.round(color, rounding.threshold(lane, output.dither));
    match &pipeline.state.combine {
        Combine::Replace => round(color),
        Combine::Blend(blend) => {
            round(blend.apply(pipeline.precision.fragment.nearest(color), stored, pipeline.blend_color))
        }
        &Combine::Logic(table) => rounding.widen(logic_op(table, round(color), stored)),
    }
}
