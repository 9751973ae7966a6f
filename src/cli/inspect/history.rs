//! A pixel's history, from what the scalar renderer told of it. The serialised field names are the JSON's.

use serde::Serialize;

use super::board_probe::{Sighting, window_position};
use super::names::Names;
use super::origin::{Origin, Place};
use super::replay::Observed;
use crate::board::display::Stereo;
use crate::board::raster::{AccumOp, Buffer, Combine, Contents, Rect, Step, Test, Visitor};
use crate::board::texture::Sampling;
use crate::formats::image::narrow;
use crate::machine::{ColorModel, Visual};
use crate::simd::Rgba;

const BUFFERS: [(Buffer, &str); 4] = [
    (Buffer::Front, "front"),
    (Buffer::Back, "back"),
    (Buffer::FrontRight, "front-right"),
    (Buffer::BackRight, "back-right"),
];

/// RGBA from 0 to [`Pixel::full_scale`], or a colour index.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Color {
    Rgba([u16; 4]),
    Index(u16),
}

#[derive(Serialize)]
pub struct Pixel {
    /// From the picture's upper left corner, and as OpenGL counts.
    pub x: u32,
    pub y: u32,
    pub window: [i32; 2],
    /// 255, or 65535 if the visual has more than 8 bits.
    pub full_scale: u16,
    pub samples: u8,
    /// What the board drew, and what a monitor shows after colour maps, overlays and gamma.
    pub color: Color,
    pub shown: [u16; 3],
}

/// An operation or a fragment.
#[derive(Serialize)]
pub struct Entry {
    pub kind: &'static str,
    #[serde(flatten)]
    pub place: Option<Place>,
    /// The colour buffers that it is bound for.
    pub buffers: Vec<&'static str>,
    /// In the buffer that is shown at the frame's end.
    pub before: Color,
    pub after: Color,
    /// If it is bound for other colour buffers alone, what the first of them then holds.
    pub elsewhere: Option<Color>,
    pub killed_by: Option<&'static str>,
    pub fragment: Option<Fragment>,
    pub depth: Option<Change<f32>>,
    pub stencil: Option<Change<u8>>,
    pub accumulation: Option<Change<[f32; 4]>>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Change<T> {
    pub before: T,
    pub after: T,
}

/// Each colour is the fragment's after that stage. A stage that did not run is `None`.
#[derive(Default, Serialize)]
pub struct Fragment {
    pub color: Option<Color>,
    pub textures: Vec<Texturing>,
    pub lit: Option<Color>,
    pub specular: Option<Color>,
    pub fog: Option<Fog>,
    pub coverage: Option<f32>,
    pub shaded: Option<Color>,
    /// Of its first covered sample, and what that met.
    pub depth: Option<f32>,
    pub stored_depth: Option<f32>,
    pub samples: Vec<Sample>,
    pub combined_by: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Fog {
    pub distance: f32,
    /// OpenGL's: 1 is no fog.
    pub factor: f32,
    pub color: Color,
}

#[derive(Serialize)]
pub struct Sample {
    pub sample: usize,
    pub killed_by: Option<&'static str>,
}

#[derive(Default, Serialize)]
pub struct Texturing {
    pub unit: usize,
    pub texture: Option<String>,
    pub coordinates: [f32; 3],
    /// `None` if both filters are the same, so that it is not worked out.
    pub lod: Option<f32>,
    pub levels: Vec<Lookup>,
    pub detail: Option<Detail>,
    /// Filtered, with any detail.
    pub texel: Option<Color>,
    pub color: Option<Color>,
}

/// The texels that a filter read from one image.
#[derive(Serialize)]
pub struct Lookup {
    pub level: usize,
    pub share: f32,
    pub texels: Vec<Texel>,
}

#[derive(Serialize)]
pub struct Texel {
    /// `None` for the border colour.
    pub at: Option<[i32; 3]>,
    pub color: Color,
    pub weight: f32,
}

/// Detail or sharpening.
#[derive(Serialize)]
pub struct Detail {
    pub kind: &'static str,
    pub texture: Option<String>,
    /// The filtered texel without it.
    pub base: Color,
    #[serde(flatten)]
    pub lookup: Lookup,
}

struct Historian<'a> {
    names: &'a Names,
    visual: Visual,
    is_deep: bool,
    /// The front buffer of the eye that is shown.
    eye: usize,
}

/// `[x, y]` lies in the picture.
pub fn history(observed: &Observed, names: &Names, [x, y]: [u32; 2], stereo: Stereo) -> (Pixel, Vec<Entry>) {
    let (shown, picture) = (&observed.played.shown, &observed.played.picture);
    let (visual, window @ [column, row]) = (shown.visual(), window_position([x, y], shown.size()));
    let eye = if visual.stereo && stereo == Stereo::Right { Buffer::FrontRight } else { Buffer::Front };
    let historian = Historian { names, visual, is_deep: picture.layout().sample_bytes > 1, eye: eye as usize };
    let mut drawn = [[0; 4]];
    shown
        .surface()
        .read(|buffers| buffers.read_color(eye, Rect { x: column, y: row, width: 1, height: 1 }, &mut drawn));
    let [red, green, blue, _] = historian.scaled(picture.pixel(x, row as u32));
    let pixel = Pixel {
        x,
        y,
        window,
        full_scale: historian.scaled([!0; 4])[0],
        samples: visual.samples,
        color: historian.color(Rgba(drawn[0])),
        shown: [red, green, blue],
    };
    (pixel, observed.sightings.kept.iter().map(|sighting| historian.entry(sighting)).collect())
}

impl Historian<'_> {
    fn scaled(&self, color: [u16; 4]) -> [u16; 4] {
        if self.is_deep { color } else { color.map(|component| narrow(component).into()) }
    }

    fn color(&self, Rgba(color): Rgba) -> Color {
        match self.visual.color {
            ColorModel::Index(_) => Color::Index(color[0]),
            ColorModel::Rgba(..) => Color::Rgba(self.scaled(color)),
        }
    }

    fn entry(&self, Sighting { origin, visit, swaps }: &Sighting) -> Entry {
        let shown = self.eye + *swaps as usize % 2;
        let held = |contents: &Contents, buffer: usize| self.color(Rgba(contents.colors[buffer]));
        let buffers = BUFFERS.iter().filter(|&&(buffer, _)| visit.buffers.bits() >> buffer as u8 & 1 != 0);
        let other = buffers.clone().next().filter(|_| visit.buffers.bits() >> shown & 1 == 0);
        let (before, after) = (&visit.before, &visit.after);
        let uses_accum = matches!(visit.visitor, Visitor::Accumulate(_)) || before.accum != after.accum;
        let mut fragment = Fragment {
            depth: visit.depths.map(|[own, _]| own as f32),
            stored_depth: visit.depths.map(|[_, stored]| stored as f32),
            combined_by: match visit.combine {
                Combine::Replace => None,
                Combine::Blend(_) => Some("blend"),
                Combine::Logic(_) => Some("logic-op"),
            },
            ..Fragment::default()
        };
        visit.steps.iter().for_each(|&step| self.take_step(&mut fragment, step, origin.as_deref()));
        Entry {
            kind: kind(visit.visitor),
            place: origin.as_ref().map(|origin| origin.place.clone()),
            buffers: buffers.map(|&(_, name)| name).collect(),
            before: held(before, shown),
            after: held(after, shown),
            elsewhere: other.map(|&(buffer, _)| held(after, buffer as usize)),
            killed_by: killer(&visit.steps).map(test_name),
            fragment: fragment.color.is_some().then_some(fragment),
            depth: (self.visual.depth > 0).then_some(Change { before: before.depth as f32, after: after.depth as f32 }),
            stencil: (self.visual.stencil > 0).then_some(Change { before: before.stencil, after: after.stencil }),
            accumulation: uses_accum.then_some(Change { before: before.accum, after: after.accum }),
        }
    }

    fn take_step(&self, fragment: &mut Fragment, step: Step, origin: Option<&Origin>) {
        let color = |color| Some(self.color(color));
        match step {
            Step::Color(own) => fragment.color = color(own),
            Step::Sampling(unit, sampling) => {
                if fragment.textures.last().is_none_or(|last| last.unit != unit) {
                    fragment.textures.push(Texturing { unit, ..Texturing::default() });
                }
                let texturing = fragment.textures.last_mut().into_iter();
                texturing.for_each(|texturing| self.take_sampling(texturing, sampling, origin));
            }
            Step::Textured(texel, result) => {
                fragment
                    .textures
                    .last_mut()
                    .into_iter()
                    .for_each(|it| (it.texel, it.color) = (color(texel), color(result)));
            }
            Step::Lit(lit) => fragment.lit = color(lit),
            Step::Specular(sum) => fragment.specular = color(sum),
            Step::Fogged { distance, clarity, color } => {
                fragment.fog = Some(Fog { distance, factor: clarity.clamp(0.0, 1.0), color: self.color(color) });
            }
            Step::Coverage(share) => fragment.coverage = Some(share),
            Step::Shaded(shaded) => fragment.shaded = color(shaded),
            Step::Sample(sample, outcome) => {
                fragment.samples.push(Sample { sample, killed_by: outcome.err().map(test_name) });
            }
            Step::Killed(_) | Step::Depth(..) => {}
        }
    }

    fn take_sampling(&self, texturing: &mut Texturing, sampling: Sampling, origin: Option<&Origin>) {
        let unit = texturing.unit;
        let id = |which: usize| Some(self.names.id(origin?.units[unit][which]?)?.to_owned());
        let first = origin.map_or(0, |origin| origin.first_levels[unit]);
        let lookup = |level, share| Lookup { level, share, texels: Vec::new() };
        match sampling {
            Sampling::Coordinates(at) => (texturing.texture, texturing.coordinates) = (id(0), at),
            Sampling::Lod(lod) => texturing.lod = Some(lod),
            Sampling::Level(level, share) => texturing.levels.push(lookup(first + level, share)),
            Sampling::Enhancement { sharpens, base, weight } => {
                let (kind, which, level) = if sharpens { ("sharpen", 0, first + 1) } else { ("detail", 1, 0) };
                let (texture, base) = (id(which), self.color(base));
                texturing.detail = Some(Detail { kind, texture, base, lookup: lookup(level, weight) });
            }
            // The filter reads one texel twice along an axis that the texture lacks, and at a clamped edge.
            Sampling::Texel { at, color, weight } => {
                let detail = texturing.detail.as_mut().map(|detail| &mut detail.lookup);
                let Some(Lookup { texels, .. }) = detail.or(texturing.levels.last_mut()) else { return };
                match texels.iter_mut().find(|texel| texel.at == at) {
                    Some(texel) => texel.weight += weight,
                    None => texels.push(Texel { at, color: self.color(color), weight }),
                }
            }
        }
    }
}

/// The test that left no sample alive: of several, the last.
fn killer(steps: &[Step]) -> Option<Test> {
    let outcomes = steps.iter().filter_map(|step| match *step {
        Step::Killed(test) => Some(Some(test)),
        Step::Sample(_, outcome) => Some(outcome.err()),
        _ => None,
    });
    outcomes.collect::<Option<Vec<_>>>()?.into_iter().max()
}

fn test_name(test: Test) -> &'static str {
    match test {
        Test::Scissor => "scissor",
        Test::Stipple => "stipple",
        Test::Alpha => "alpha",
        Test::SampleMask => "sample-mask",
        Test::Stencil => "stencil",
        Test::Depth => "depth",
    }
}

fn kind(visitor: Visitor) -> &'static str {
    match visitor {
        Visitor::Clear => "clear",
        Visitor::Accumulate(AccumOp::Return) => "accumulation-return",
        Visitor::Accumulate(_) => "accumulation",
        Visitor::TagSamples => "tag-samples",
        Visitor::Point => "point",
        Visitor::Line => "line",
        Visitor::Triangle => "triangle",
        Visitor::Pixels => "pixels",
        Visitor::Bitmap => "bitmap",
    }
}
