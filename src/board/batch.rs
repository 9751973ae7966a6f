//! Takes a packet through the geometry engines, and keeps count of its work.

use std::ops::Range;
use std::sync::Arc;

use super::geometry::{Bus, Engine, Group, PADDING, Shaper, Transform, Vertex};
use super::raster::{Bins, Emitter, Pass, Program};
use super::{Config, Draw, Op, Packet, Target};
use crate::simd::Job;
use crate::timing::{GeometryWork, Work};

/// A packet that is ready for the raster managers.
#[derive(Default)]
pub struct Batch {
    pub target: Option<Arc<Target>>,
    pub bins: Bins,
    /// Roughly the memory that it holds.
    pub weight: usize,
    ledger: Vec<Entry>,
}

/// A piece of work. A draw's fragments are counted later, in the pass with this index.
enum Entry {
    Counted(Work),
    Draw(GeometryWork, usize),
    Fill(usize),
}

impl Batch {
    /// Empties `packet`.
    pub fn fill(&mut self, packet: &mut Packet, config: &Config) {
        self.target = packet.target.take();
        if let Some(target) = &self.target {
            self.bins.start(target.visual, target.size(), config.color_bits, config.subpixel_bits);
        }
        if !packet.vertices.is_empty() {
            packet.vertices.extend([Vertex::default(); PADDING]);
            self.bins.bus.resize(packet.vertices.len());
        }
        let mut ops = std::mem::take(&mut packet.ops);
        for op in ops.drain(..) {
            let entry = self.run(op, packet, config);
            self.ledger.extend(entry);
        }
        self.bins.sort();
        self.weight = std::mem::take(&mut packet.weight) + self.bins.weight() + size_of_val(&self.ledger[..]);
        packet.ops = ops;
        packet.vertices.clear();
        packet.runs.clear();
        packet.materials.clear();
    }

    fn run(&mut self, op: Op, packet: &Packet, config: &Config) -> Option<Entry> {
        let pass = self.bins.passes.len();
        Some(match (op, self.target.as_ref().map(|target| target.visual)) {
            (Op::Charge(work), _) => Entry::Counted(work),
            (_, None) => return None,
            (Op::Draw(draw), _) => Entry::Draw(self.draw(draw, packet, config), pass),
            (Op::Clear(clear), Some(visual)) => Entry::Counted(Work::Clear {
                pixels: self.bins.sweep(Pass::Clear(clear), clear.output.scissor),
                color: clear.color.is_some() || clear.accum.is_some(),
                depth: clear.depth.is_some() || clear.stencil.is_some(),
                samples: visual.samples,
            }),
            (Op::Accumulate(accumulate), _) => {
                let pixels = self.bins.sweep(Pass::Accumulate(accumulate), accumulate.output.scissor);
                Entry::Counted(Work::Accumulate { pixels })
            }
            (Op::Pixels(pixels, state), _) => {
                self.bins.image(pixels, state);
                Entry::Fill(pass)
            }
        })
    }

    fn draw(&mut self, draw: Draw, packet: &Packet, config: &Config) -> GeometryWork {
        let Packet { vertices, materials, runs, .. } = packet;
        let (state, runs) = (&*draw.geometry, &runs[draw.runs]);
        let range = runs[0].1.start..runs[runs.len() - 1].1.end;
        let mut program = self.bins.program(draw.fragment, Some(state));
        let engine = &Engine::new(&draw.modelview, state, program.groups);
        let (bus, subpixel_bits) = (&mut self.bins.bus, config.subpixel_bits);
        Transform { engine, materials, vertices, range: range.start as usize..range.end as usize, subpixel_bits, bus }
            .run(config.simd);
        report_strays(&program, &self.bins.bus, range.clone());

        let (infinite_lights, local_lights) = engine.light_counts();
        let textured = program.groups.tex.contains(&true);
        let mut work = GeometryWork {
            lit: state.lighting.is_some(),
            infinite_lights,
            local_lights,
            two_sided: engine.is_two_sided(),
            smooth_shaded: !state.flat,
            textured,
            texgen: textured && state.coordinates.iter().any(|unit| unit.texgen.iter().any(Option::is_some)),
            fog: program.has_fog(),
            clip_planes: state.clip_planes.iter().flatten().count() as u8,
            ..draw.work
        };
        let mut shaper = Shaper::new(engine, vertices);
        let mut emitter = Emitter::new(&mut self.bins, engine, vertices, &mut program, &mut work);
        for (mode, vertices) in runs {
            emitter.run(&mut shaper, *mode, vertices.clone());
        }
        self.bins.passes.push(Pass::Draw(program));
        work
    }

    /// Hands over the work, in order, once the tiles have been drawn. The batch is then empty.
    pub fn retire(&mut self, mut each: impl FnMut(&Work)) {
        let raster = |pass: usize| match &self.bins.passes[pass] {
            Pass::Draw(program) => program.work(),
            _ => Default::default(),
        };
        for entry in self.ledger.drain(..) {
            each(&match entry {
                Entry::Counted(work) => work,
                Entry::Draw(geometry, pass) => Work::Draw(geometry, raster(pass)),
                Entry::Fill(pass) => Work::Fill(raster(pass)),
            });
        }
        self.bins.clear();
        self.target = None;
    }
}

/// Tells of a draw whose texture coordinates leave the part of a texture that has been given texels.
fn report_strays(program: &Program, bus: &Bus, vertices: Range<u32>) {
    for (unit, sampler) in program.samplers.iter().enumerate() {
        let Some(texture) = sampler.as_ref().map(|sampler| &sampler.texture) else { continue };
        let Some(defined) = &texture.defined else { continue };
        let [low, high] = defined.bounds;
        let strays = |vertex| {
            let tex = bus.get(Group::Tex(unit), vertex);
            (0..usize::from(texture.dimensions)).any(|axis| !(low[axis]..=high[axis]).contains(&(tex[axis] / tex[3])))
        };
        if vertices.clone().any(strays) {
            (defined.on_stray)();
        }
    }
}
