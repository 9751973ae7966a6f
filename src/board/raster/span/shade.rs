//! Gives fragments their colours.

use fearless_simd_macros::simd;

use super::Span;
use crate::board::raster::PixelData;
use crate::board::raster::bounds::Bounds;
use crate::board::raster::formula::apply_coverage;
use crate::board::raster::program::Program;
use crate::board::texture::Sampler;
use crate::simd::{Color, Colors, Lanes, high_halves};

impl<S: Lanes> Span<'_, S> {
    #[simd]
    #[inline(never)]
    pub(super) fn shade(&mut self, simd: S, program: &Program, tile: Bounds) {
        let stamps = self.stamps[..self.len].iter().zip(&mut self.colors);
        match program.image.as_ref().map(|image| (image, &image.data)) {
            Some((image, PixelData::Color(colors))) => {
                for (stamp, color) in stamps {
                    let (sources, _) = image.sources(simd, stamp.corner(tile));
                    let [rg, ba] = simd.gather_two(bytemuck::cast_slice(colors), sources << 3);
                    *color = Colors::from_integers([rg & 0xFFFF, high_halves(rg), ba & 0xFFFF, high_halves(ba)]);
                }
            }
            Some((image, PixelData::Bytes(colors))) => {
                for (stamp, color) in stamps {
                    let (sources, _) = image.sources(simd, stamp.corner(tile));
                    let words = simd.gather(colors.as_flattened(), sources << 2);
                    *color = Colors { rb: simd.double_bytes(words, [0, 2]), ga: simd.double_bytes(words, [1, 3]) };
                }
            }
            _ => {
                for (stamp, color) in stamps {
                    let figure = self.figures.of(stamp.figure());
                    *color = figure.color(figure.corrected(stamp.distance(simd)));
                }
            }
        }
        for (unit, sampler) in program.samplers.iter().enumerate() {
            if let Some(sampler) = sampler {
                self.texture(simd, unit, sampler);
            }
        }
        if program.specular || program.state.fog.is_some() {
            self.add_specular_and_fog(simd, program);
        }
        if program.covers && !program.is_multisampled() {
            self.antialias(simd, program.precision.index);
        }
    }

    #[simd]
    #[inline(never)]
    fn texture(&mut self, simd: S, unit: usize, sampler: &Sampler) {
        for (index, stamp) in self.stamps[..self.len].iter().enumerate() {
            self.texturing.place(
                sampler,
                index,
                self.figures.of(stamp.figure()).coordinates(unit),
                stamp.distance(simd),
                stamp.live,
            );
        }
        self.texturing.apply(simd, sampler, &mut self.colors[..self.len]);
    }

    #[simd]
    #[inline(never)]
    fn add_specular_and_fog(&mut self, simd: S, program: &Program) {
        for (stamp, color) in self.stamps[..self.len].iter().zip(&mut self.colors) {
            let figure = self.figures.of(stamp.figure());
            let at = figure.corrected(stamp.distance(simd));
            if program.specular {
                *color = color.plus(figure.specular(at));
            }
            if let Some(fog) = &program.state.fog {
                *color = fog.apply(*color, figure.eye_distance(at), program.fog_color, program.precision.index);
            }
        }
    }

    #[simd]
    #[inline(never)]
    fn antialias(&mut self, simd: S, index: bool) {
        for (stamp, color) in self.stamps[..self.len].iter().zip(&mut self.colors) {
            let cover = &self.forms[stamp.figure()].1;
            if cover.is_antialiased() {
                *color = apply_coverage(*color, cover.fraction(stamp.distance(simd)), index);
            }
        }
    }
}
