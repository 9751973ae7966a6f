//! Gives fragments their colours.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{CAPACITY, Origins, Stamp, StampQueue};
use crate::board::raster::bounds::{Bounds, LANES};
use crate::board::raster::coverage::Coverage;
use crate::board::raster::formula::apply_coverage;
use crate::board::raster::lighting::FragmentLights;
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::setup::{InterpolantBatch, Interpolants};
use crate::board::raster::{Fog, PixelData};
use crate::board::texture::{Sampler, Workspace};
use crate::simd::{Color, Colors, Floats, Ints, Lanes, Mask, Rgba, Slot, high_halves};

/// The colours of the queue's stamps, and what leads to them.
pub(super) struct Shading<S: Lanes> {
    pub colors: [Colors<S>; CAPACITY],
    /// What lighting adds after texturing.
    lit: [Colors<S>; CAPACITY],
    /// For fog.
    distances: [Floats<S>; CAPACITY],
    texels: [Colors<S>; CAPACITY],
    texturing: Workspace<S>,
}

/// The queue's stamps, and their primitives.
struct Fragments<'a, S: Lanes> {
    stamps: &'a [Stamp],
    joined: &'a [(Stamp, u8)],
    interpolants: &'a InterpolantBatch<Floats<S>>,
    origins: &'a Origins,
}

impl<S: Lanes> Fragments<'_, S> {
    /// Visits each stamp with its slot, its primitive, and how far its lanes lie from that one's first vertex.
    #[inline(always)]
    fn for_each(&self, simd: S, mut visit: impl FnMut(Slot<S>, Interpolants<Floats<S>>, [Floats<S>; 2])) {
        for (index, &stamp) in self.stamps.iter().enumerate().take(CAPACITY) {
            visit(Slot::whole(index), self.interpolants.of(stamp.primitive()), self.origins.distance(simd, stamp));
        }
        for &(stamp, index) in self.joined {
            let slot = Slot::part(usize::from(index) % CAPACITY, Mask::from_bitmask(simd, stamp.live.into()));
            visit(slot, self.interpolants.of(stamp.primitive()), self.origins.distance(simd, stamp));
        }
    }
}

impl<S: Lanes> StampQueue<'_, S> {
    #[simd]
    #[inline(never)]
    pub(super) fn shade(&mut self, simd: S, pipeline: &FragmentPipeline, tile: Bounds) {
        let (stamps, joined, shading) = (&self.stamps[..self.len], &self.joined[..self.joined_len], &mut self.shading);
        let fragments = &Fragments { stamps, joined, interpolants: &self.interpolants, origins: &self.origins };
        // Most textured surfaces are white, and the first texture then gives their colours.
        let mut is_white = self.is_white;
        if !is_white {
            shading.start(simd, fragments, pipeline, tile);
        }
        if let Some(lights) = &pipeline.lights {
            shading.light(simd, fragments, lights);
        }
        for (unit, sampler) in pipeline.samplers.iter().enumerate() {
            if let Some(sampler) = sampler {
                shading.texture(simd, fragments, unit, sampler, std::mem::take(&mut is_white));
            }
        }
        if let Some(lights) = &pipeline.lights {
            for (color, &lit) in shading.colors[..self.len].iter_mut().zip(&shading.lit) {
                *color = lights.combine(*color, lit);
            }
        }
        if pipeline.specular {
            shading.add_specular(simd, fragments);
        }
        if let Some(fog) = &pipeline.state.fog {
            shading.fog(simd, fragments, pipeline, fog);
        }
        if pipeline.covers && !pipeline.is_multisampled() {
            shading.antialias(simd, fragments, &self.coverages, pipeline.precision.index);
        }
    }
}

impl<S: Lanes> Shading<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let black = [Colors::splat(simd, Rgba::default()); CAPACITY];
        Self {
            colors: black,
            lit: black,
            texels: black,
            distances: [Floats::splat(simd, 0.0); CAPACITY],
            texturing: Workspace::new(simd),
        }
    }

    /// The colours that the vertices give, or the image.
    #[inline(always)]
    fn start(&mut self, simd: S, fragments: &Fragments<S>, pipeline: &FragmentPipeline, tile: Bounds) {
        let all_vary = !fragments.interpolants.color_changes().simd_eq(0.0).any_true();
        match pipeline.image.as_ref().map(|image| (image, &image.data)) {
            Some((image, PixelData::Color(colors))) => {
                for (stamp, color) in fragments.stamps.iter().zip(&mut self.colors) {
                    let (sources, _) = image.sources(simd, stamp.corner(tile));
                    let [rg, ba] = simd.gather_two(bytemuck::cast_slice(colors), sources << 3);
                    *color = Colors::from_integers([rg & 0xFFFF, high_halves(rg), ba & 0xFFFF, high_halves(ba)]);
                }
            }
            Some((image, PixelData::Bytes(colors))) => {
                for (stamp, color) in fragments.stamps.iter().zip(&mut self.colors) {
                    let (sources, _) = image.sources(simd, stamp.corner(tile));
                    let words = simd.gather(colors.as_flattened(), sources << 2);
                    *color = Colors { rb: simd.double_bytes(words, [0, 2]), ga: simd.double_bytes(words, [1, 3]) };
                }
            }
            _ if all_vary && fragments.interpolants.is_parallel() => fragments.for_each(
                simd,
                #[inline(always)]
                |slot, primitive, at| slot.set_colors(&mut self.colors, primitive.color(at)),
            ),
            _ if all_vary => fragments.for_each(
                simd,
                #[inline(always)]
                |slot, primitive, at| slot.set_colors(&mut self.colors, primitive.color(primitive.corrected(at))),
            ),
            _ => {
                let [rb, ga] = fragments.interpolants.first_colors::<Colors<S>>().words();
                let [rb, ga] = [rb.to_array(), ga.to_array()];
                fragments.for_each(
                    simd,
                    #[inline(always)]
                    |slot, primitive, at| {
                        let lane = primitive.lane() % LANES;
                        let color = match primitive.has_one_color() {
                            true => Colors::from_words([Ints::splat(simd, rb[lane]), Ints::splat(simd, ga[lane])]),
                            false => primitive.color(primitive.corrected(at)),
                        };
                        slot.set_colors(&mut self.colors, color);
                    },
                );
            }
        }
    }

    #[simd]
    #[inline(never)]
    fn light(&mut self, simd: S, fragments: &Fragments<S>, lights: &FragmentLights) {
        fragments.for_each(
            simd,
            #[inline(always)]
            |slot, primitive, at| {
                slot.set_colors(
                    &mut self.lit,
                    lights.light(primitive, primitive.corrected(at), self.colors[slot.index]),
                );
            },
        );
    }

    #[simd]
    #[inline(never)]
    fn texture(&mut self, simd: S, fragments: &Fragments<S>, unit: usize, sampler: &Sampler, is_white: bool) {
        if fragments.interpolants.is_affine(unit) {
            self.place(simd, fragments, unit, sampler, true);
        } else {
            self.place(simd, fragments, unit, sampler, false);
        }
        let (lanes, len) = (fragments.stamps.iter().map(|stamp| stamp.live), fragments.stamps.len());
        self.texturing.sample(simd, sampler, lanes, if is_white { &mut self.colors } else { &mut self.texels });
        match is_white {
            true => sampler.environment.apply_to_white(simd, &mut self.colors[..len]),
            false => sampler.environment.apply_to_all(simd, &mut self.colors[..len], &self.texels),
        }
    }

    #[inline(always)]
    fn place(&mut self, simd: S, fragments: &Fragments<S>, unit: usize, sampler: &Sampler, is_affine: bool) {
        fragments.for_each(
            simd,
            #[inline(always)]
            |slot, primitive, at| self.texturing.place(sampler, slot, primitive.coordinates(unit), at, is_affine),
        );
    }

    #[simd]
    #[inline(never)]
    fn add_specular(&mut self, simd: S, fragments: &Fragments<S>) {
        fragments.for_each(
            simd,
            #[inline(always)]
            |slot, primitive, at| slot.set_colors(&mut self.lit, primitive.specular(primitive.corrected(at))),
        );
        for (color, &lit) in self.colors[..fragments.stamps.len()].iter_mut().zip(&self.lit) {
            *color = color.plus(lit);
        }
    }

    #[simd]
    #[inline(never)]
    fn fog(&mut self, simd: S, fragments: &Fragments<S>, pipeline: &FragmentPipeline, fog: &Fog) {
        if let Some(lookup) = &pipeline.fog_lookup {
            let leads = Floats::from_fn(simd, |lane| lookup.leads[lane % 2]);
            fragments.for_each(
                simd,
                #[inline(always)]
                |slot, primitive, [x, y]| {
                    slot.set(&mut self.distances[slot.index], primitive.looked_up_distance(lookup, [x + leads, y]));
                },
            );
        } else {
            fragments.for_each(
                simd,
                #[inline(always)]
                |slot, primitive, at| {
                    slot.set(&mut self.distances[slot.index], primitive.eye_distance(primitive.corrected(at)))
                },
            );
        }
        for (color, &distance) in self.colors[..fragments.stamps.len()].iter_mut().zip(&self.distances) {
            *color = fog.apply(*color, distance, pipeline.fog_color, pipeline.precision.index);
        }
    }

    /// Such stamps are never joined.
    #[simd]
    #[inline(never)]
    fn antialias(&mut self, simd: S, fragments: &Fragments<S>, coverages: &[(bool, Coverage); LANES], index: bool) {
        for (&stamp, color) in fragments.stamps.iter().zip(&mut self.colors) {
            let coverage = &coverages[stamp.primitive()].1;
            if coverage.is_antialiased() {
                *color = apply_coverage(*color, coverage.fraction(fragments.origins.distance(simd, stamp)), index);
            }
        }
    }
}
