//! Shares a framebuffer's tiles among the threads. Each takes a tile through everything that is queued for it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::bins::{Bins, Pass};
use super::bounds::Bounds;
use super::framebuffer::{Framebuffer, Tile};
use super::occluder::Occlusion;
use super::pipeline::FragmentPipeline;
use super::precision::Precision;
use super::scanout::Rows;
use super::stamp::StampQueue;
use super::{PixelData, ScanFormat, Scanout, scalar};
use crate::board::Config;
use crate::pixel::OutOfMemory;
use crate::simd::{Job, Lanes, prefetch};

/// One visit to every tile.
pub struct Render<'a> {
    pub bins: &'a [&'a Bins],
    /// Exchange the colour buffers after drawing.
    pub swap: bool,
    /// Count the fragments of draws, and write none.
    pub counts_only: bool,
    pub config: &'a Config,
}

impl Render<'_> {
    /// Scans each tile out while it is still in the cache.
    pub fn run(&self, framebuffer: &mut Framebuffer, picture: Option<Scanout>) -> Result<(), OutOfMemory> {
        let format = picture.as_ref().map(|picture| picture.format);
        let mut rows = picture.map_or(Vec::new(), |picture| picture.split(framebuffer.size));
        let mut rows: Vec<_> = rows.iter_mut().map(Some).collect();
        rows.resize_with(framebuffer.tiles.len(), || None);
        let queue = Mutex::new(framebuffer.tiles.iter_mut().zip(rows));
        let out_of_memory = AtomicBool::new(false);
        self.config.on_each_thread(|thread| {
            // Neighbouring tiles share texels, vertices and the picture's cache lines, so threads start from both ends.
            let next = &|| {
                queue.lock().ok().and_then(|mut queue| if thread % 2 == 0 { queue.next() } else { queue.next_back() })
            };
            let precision = &framebuffer.precision;
            Worker { render: self, precision, format, next, out_of_memory: &out_of_memory }.run(self.config.simd);
        });
        if out_of_memory.into_inner() { Err(OutOfMemory) } else { Ok(()) }
    }
}

#[derive(Clone, Copy)]
struct Worker<'a, 'tiles, 'picture> {
    render: &'a Render<'a>,
    precision: &'a Precision,
    format: Option<ScanFormat>,
    next: &'a (dyn Fn() -> Option<(&'tiles mut Tile, Option<&'tiles mut Rows<'picture>>)> + Sync),
    out_of_memory: &'a AtomicBool,
}

/// What differs between the scalar renderer and the fast one.
trait Renderer<'a> {
    fn draw(
        &mut self,
        pipeline: &'a FragmentPipeline,
        bins: &'a Bins,
        primitives: &[u32],
        occluded: Option<i32>,
        tile: &mut Tile,
    ) -> Result<(), OutOfMemory>;
    /// Writes any colours that drawing has held back.
    fn shade_deferred(&mut self, _: &mut Tile) -> Result<(), OutOfMemory> {
        Ok(())
    }
    fn scan_out(&mut self, tile: &mut Tile, precision: &Precision, format: ScanFormat, rows: &mut Rows);
}

struct Scalar;

impl Renderer<'_> for Scalar {
    fn draw(
        &mut self,
        pipeline: &FragmentPipeline,
        bins: &Bins,
        primitives: &[u32],
        _: Option<i32>,
        tile: &mut Tile,
    ) -> Result<(), OutOfMemory> {
        let mut buffers = tile.buffers(pipeline)?;
        primitives
            .iter()
            .for_each(|&at| scalar::draw(pipeline, &bins.bus, &bins.primitives[at as usize], &mut buffers));
        Ok(())
    }

    fn scan_out(&mut self, tile: &mut Tile, precision: &Precision, format: ScanFormat, rows: &mut Rows) {
        tile.scan_out(precision, format, rows);
    }
}

struct Wide<'a, S: Lanes>(S, StampQueue<'a, S>);

impl<'a, S: Lanes> Renderer<'a> for Wide<'a, S> {
    fn draw(
        &mut self,
        pipeline: &'a FragmentPipeline,
        bins: &'a Bins,
        primitives: &[u32],
        occluded: Option<i32>,
        tile: &mut Tile,
    ) -> Result<(), OutOfMemory> {
        self.1.draw(self.0, pipeline, bins, primitives, occluded, tile)
    }

    fn shade_deferred(&mut self, tile: &mut Tile) -> Result<(), OutOfMemory> {
        self.1.shade_deferred(self.0, tile)
    }

    fn scan_out(&mut self, tile: &mut Tile, precision: &Precision, format: ScanFormat, rows: &mut Rows) {
        tile.scan_out_wide(self.0, precision, format, rows);
    }
}

impl Job for Worker<'_, '_, '_> {
    fn scalar(self) {
        self.work(&mut Scalar);
    }

    fn wide<S: Lanes>(self, simd: S) {
        self.work(&mut Wide(simd, StampQueue::new(simd, self.render.counts_only)));
    }
}

impl<'a> Worker<'a, '_, '_> {
    fn work(self, renderer: &mut dyn Renderer<'a>) {
        let has_occluders = !self.render.counts_only && self.render.bins.iter().any(|bins| bins.has_large_triangle);
        while let Some((tile, rows)) = (self.next)() {
            self.prefetch(tile, rows.as_deref());
            let occlusion = (has_occluders && tile.stale.is_none()).then(Occlusion::default);
            self.draw(renderer, tile, occlusion);
            tile.drop_spent_tags();
            if self.render.swap {
                tile.swap();
            }
            if let Some((format, rows)) = self.format.zip(rows) {
                renderer.scan_out(tile, self.precision, format, rows);
            }
        }
    }

    /// A tile's rows and primitives lie far apart, so the processor cannot foresee them.
    fn prefetch(self, tile: &Tile, rows: Option<&Rows>) {
        for row in rows.into_iter().flatten() {
            prefetch(row);
            // A row need not start a cache line.
            prefetch(&row[row.len().saturating_sub(1)..]);
        }
        for bins in self.render.bins {
            for &at in bins.of_tile(tile.place) {
                prefetch(std::slice::from_ref(&bins.primitives[at as usize]));
            }
        }
    }

    fn draw(self, renderer: &mut dyn Renderer<'a>, tile: &mut Tile, mut occlusion: Option<Occlusion>) {
        let (place, bounds) = (tile.place, Bounds::of_tile(tile.place));
        for (index, &bins) in self.render.bins.iter().enumerate() {
            let pass = |at: &u32| bins.primitives[*at as usize].pass;
            // Runs that share a pass. Passes come in order, so equal ends mean one run.
            let mut rest = bins.of_tile(place);
            while let [first, .., last] | [first @ last] = rest {
                let len = if pass(first) == pass(last) {
                    rest.len()
                } else {
                    rest.iter().take_while(|at| pass(at) == pass(first)).count()
                };
                let later = self.render.bins[index + 1..].iter().map(|&bins| (bins, bins.of_tile(place)));
                let (own, ahead) = (&bins.passes[usize::from(pass(first))], [(bins, rest)].into_iter().chain(later));
                let occluded = occlusion.as_mut().and_then(|occlusion| occlusion.depth(own, bounds, ahead));
                let run = rest.split_off(..len).unwrap_or_default();
                self.note(self.pass(renderer, bins, run, occluded, tile));
            }
        }
        self.note(renderer.shade_deferred(tile));
    }

    fn note(self, outcome: Result<(), OutOfMemory>) {
        if outcome.is_err() {
            self.out_of_memory.store(true, Ordering::Relaxed);
        }
    }

    /// Draws a run of primitives that share their pass.
    fn pass(
        self,
        renderer: &mut dyn Renderer<'a>,
        bins: &'a Bins,
        run: &[u32],
        occluded: Option<i32>,
        tile: &mut Tile,
    ) -> Result<(), OutOfMemory> {
        let first = &bins.primitives[run[0] as usize];
        let part = first.bounds.intersect(Bounds::of_tile(tile.place));
        let pass = &bins.passes[usize::from(first.pass)];
        if tile.stale.is_some() && !self.render.counts_only {
            let bounds = run.iter().map(|&at| bins.primitives[at as usize].bounds).fold(part, Bounds::enclosing);
            let reach = bounds.intersect(Bounds::of_tile(tile.place));
            // Fragments that wait to be shaded come before this pass.
            renderer.shade_deferred(tile)?;
            tile.stale.iter_mut().for_each(|stale| stale.before(pass, reach, self.precision));
        }
        match pass {
            Pass::Clear(clear) => renderer.shade_deferred(tile).and_then(|()| tile.clear(clear, part, self.precision)),
            Pass::Accumulate(accumulate) => {
                renderer.shade_deferred(tile).and_then(|()| tile.accumulate(accumulate, part, self.precision))
            }
            Pass::TagSamples => renderer.shade_deferred(tile).and_then(|()| tile.tag(self.precision)),
            Pass::Draw(pipeline) => match pipeline.image.as_deref().map(|image| (image, &image.data)) {
                Some((image, PixelData::Stencil(values))) => {
                    pipeline.count(part.area() as u32);
                    tile.write_stencil(image, values, pipeline.state.output.stencil_mask, part, self.precision)
                }
                _ => renderer.draw(pipeline, bins, run, occluded, tile),
            },
        }
    }
}
