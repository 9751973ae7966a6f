//! The board, driven through its FIFO.

mod ordinary;
mod random;

use std::sync::{Arc, LazyLock, Mutex};

use random::Random;

use super::{Config, Fifo, Writer};
use crate::board::geometry::{GeometryState, Mode, Vertex};
use crate::board::raster::{
    Blend, Buffer, Buffers, Combine, Equation, Factor, FragmentState, Output, Presentation, Rect, ScanFormat, Scanout,
    Screen,
};
use crate::board::{Effects, Loss, Monitor};
use crate::machine::{ColorModel, Machine, RasterRules, Visual};
use crate::simd::SimdLevel;
use crate::timing::{Model, Totals, VertexSource, Work};

/// Several tiles, and no whole number of blocks.
const SIZE: [u32; 2] = [135, 83];
const WHOLE: Rect = Rect { x: 0, y: 0, width: SIZE[0], height: SIZE[1] };

#[derive(PartialEq)]
struct Outcome {
    colors: [Vec<[u16; 4]>; 2],
    depths: Vec<u32>,
    stencil: Vec<u8>,
    picture: Vec<u8>,
    emulated_seconds: f64,
    effects: Vec<Effects>,
}

struct Memory(Arc<Mutex<Vec<u8>>>, ScanFormat);

impl Screen for Memory {
    fn show(&mut self, [width, height]: [u32; 2], paint: &mut dyn FnMut(Scanout<'_>)) {
        let (mut bytes, stride) = (self.0.lock().unwrap(), width as usize * 8 + 4);
        bytes.resize(stride * height as usize, 0);
        paint(Scanout { bytes: &mut bytes, stride, top_down: true, format: self.1 });
    }

    fn presentation(&self) -> Presentation {
        Presentation::ClientMemory
    }
}

struct Board {
    fifo: Fifo,
    model: Arc<Mutex<Model>>,
    reports: Arc<Reports>,
}

#[derive(Default)]
struct Reports(Mutex<Vec<Result<Effects, Loss>>>);

impl Monitor for Reports {
    fn effects(&self, effects: Effects, _frame: u64) {
        self.0.lock().unwrap().push(Ok(effects));
    }

    fn loss(&self, loss: Loss) {
        self.0.lock().unwrap().push(Err(loss));
    }

    fn no_threads(&self, cause: &str) {
        panic!("{cause}");
    }
}

impl Board {
    fn new(simd: SimdLevel, threads: usize, rules: RasterRules) -> Self {
        static IR: LazyLock<Machine> = LazyLock::new(|| Machine::load("ir").unwrap());
        let (model, reports) = (Arc::new(Mutex::new(Model::new(&IR.timing, false, false))), Arc::<Reports>::default());
        Self { fifo: Fifo::new(Config { threads, simd, rules }, model.clone(), reports.clone()), model, reports }
    }

    fn frame(&self, visual: Visual, format: ScanFormat, draw: impl FnOnce(&mut Writer)) -> Outcome {
        let picture = Arc::default();
        let surface = self.fifo.surface(visual, SIZE, Some(Box::new(Memory(Arc::clone(&picture), format))));
        let mut writer = self.fifo.writer();
        writer.set_surface(Some(surface.clone()));
        draw(&mut writer);
        writer.charge(Work::EndFrame { swap_interval: None, evictions: 0, tram_bytes: 0 });
        writer.submit();
        surface.swap();
        let count = (WHOLE.width * WHOLE.height) as usize;
        let (mut colors, mut depths, mut stencil) =
            ([0; 2].map(|_| vec![[0; 4]; count]), vec![0; count], vec![0; count]);
        surface.read(|buffers| {
            buffers.read_color(Buffer::Front, WHOLE, &mut colors[0]);
            buffers.read_color(Buffer::Back, WHOLE, &mut colors[1]);
            buffers.read_depth(WHOLE, &mut depths);
            buffers.read_stencil(WHOLE, &mut stencil);
        });
        let Totals { emulated_seconds, .. } = self.model.lock().unwrap().totals();
        let effects = self.reports.0.lock().unwrap().drain(..).collect::<Result<_, _>>().expect("nothing is lost");
        Outcome {
            colors,
            depths,
            stencil,
            picture: std::mem::take(&mut picture.lock().unwrap()),
            emulated_seconds,
            effects,
        }
    }
}

#[test]
fn every_simd_level_and_thread_count_matches_the_scalar_renderer() {
    compare_with_scalar(|random, writer, visual| random.step(writer, visual, SIZE));
}

#[test]
fn every_simd_level_matches_the_scalar_renderer_on_ordinary_scenes() {
    compare_with_scalar(|random, writer, _| random.ordinary_step(writer, SIZE));
}

/// `TRAMLINE_TEST_SEEDS` asks for a longer search.
fn compare_with_scalar(step: fn(&mut Random, &mut Writer, Visual)) {
    let seeds = std::env::var("TRAMLINE_TEST_SEEDS").map_or(200, |seeds| seeds.parse().unwrap());
    let levels = SimdLevel::available().into_iter().skip(1);
    let fast: Vec<_> = levels.flat_map(|simd| [0, 2, 5].map(|threads| (simd, threads))).collect();
    let mut drawn = 0;
    for seed in 0..seeds {
        let frame = |simd, threads| {
            let mut random = Random(fastrand::Rng::with_seed(seed));
            let format = [ScanFormat::Rgba8, ScanFormat::Bgra8, ScanFormat::Rgba16][seed as usize % 3];
            let (rules, visual) = (random.rules(), random.visual());
            Board::new(simd, threads, rules)
                .frame(visual, format, |writer| (0..10).for_each(|_| step(&mut random, writer, visual)))
        };
        let expected = frame(SimdLevel::Scalar, 1);
        drawn += u64::from(expected.colors[0].windows(2).filter(|pair| pair[0] != pair[1]).count() > 100);
        for &(simd, threads) in &fast {
            let found = frame(simd, threads);
            let first = expected.colors[0].iter().zip(&found.colors[0]).enumerate().find(|(_, (a, b))| a != b);
            assert!(found == expected, "seed {seed}, {simd:?} on {threads} threads; first colour: {first:?}");
        }
    }
    assert!(drawn * 4 > seeds * 3, "only {drawn} of the scenes show anything");
}

/// Counts how often each pixel is drawn, in red.
fn overdraw(mode: Mode, runs: &[&[[f32; 2]]]) -> Vec<u16> {
    let visual = Visual {
        color: ColorModel::Rgba(8, 8, 8, 8),
        double_buffered: true,
        depth: 0,
        stencil: 0,
        accum: 0,
        ..Visual::default()
    };
    let outcome = Board::new(SimdLevel::best(), 2, Machine::load("ir").unwrap().raster_rules(Default::default()))
        .frame(visual, ScanFormat::Rgba8, |writer| {
            let add =
                Blend { equation: Equation::Add, source: Factor::One, destination: Factor::One, constant: [0.0; 4] };
            let output = Output { buffers: Buffers::BACK, ..Output::default() };
            writer.set_fragment(FragmentState { combine: Combine::Blend(add), output, ..FragmentState::default() });
            let mut geometry = GeometryState::new(SIZE);
            geometry.polygon.cull = [false, true];
            writer.set_geometry(geometry);
            for run in runs {
                writer.begin(mode, VertexSource::Immediate);
                for &[x, y] in *run {
                    writer.vertex([x, y, 0.0, 1.0], &Vertex { color: [1.0 / 255.0; 4], ..Vertex::default() });
                }
                writer.end(0);
            }
        });
    outcome.colors[0].iter().map(|color| color[0] / 257).collect()
}

#[test]
fn primitives_longer_than_a_packet_cover_each_pixel_once() {
    const STEPS: usize = 3001;
    let x = |step: usize| step as f32 / STEPS as f32 * 2.4 - 1.2;
    let strip: Vec<_> = (0..=STEPS).flat_map(|step| [[x(step), 1.0], [x(step), -1.0]]).collect();
    let quads: Vec<_> = strip.windows(4).step_by(2).flat_map(|quad| [quad[0], quad[1], quad[3], quad[2]]).collect();
    let triangles: Vec<_> = quads.chunks(4).flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|at| quad[at])).collect();
    let rim = (0..=STEPS).map(|step| (step % STEPS) as f32 / STEPS as f32 * std::f32::consts::TAU);
    let fan: Vec<_> = [[0.1, 0.2]].into_iter().chain(rim.map(|angle| [2.0 * angle.cos(), 2.0 * angle.sin()])).collect();
    let cases = [
        (Mode::TriangleStrip, &strip[..]),
        (Mode::QuadStrip, &strip),
        (Mode::Quads, &quads),
        (Mode::Triangles, &triangles),
        (Mode::TriangleFan, &fan),
    ];
    for (mode, vertices) in cases {
        // A stray vertex first makes the packet end at an odd place in the run.
        for lead in [&[][..], &[[0.0; 2]]] {
            assert!(overdraw(mode, &[lead, vertices]).iter().all(|&count| count == 1), "{mode:?}");
        }
    }
}

#[test]
fn a_line_strip_longer_than_a_packet_draws_each_column_once() {
    let strip: Vec<_> = (0..=5000).map(|step| [step as f32 / 2500.0 - 1.0, 0.0]).collect();
    let counts = overdraw(Mode::LineStrip, &[&strip]);
    assert_eq!(counts.chunks(SIZE[0] as usize).nth(41).unwrap(), [1; SIZE[0] as usize]);
    assert_eq!(counts.iter().sum::<u16>(), SIZE[0] as u16);
}

#[test]
fn a_panic_on_the_board_is_reported_before_the_host_goes_on() {
    struct Broken;

    impl Screen for Broken {
        fn show(&mut self, _: [u32; 2], _: &mut dyn FnMut(Scanout<'_>)) {
            panic!("planted");
        }

        fn presentation(&self) -> Presentation {
            Presentation::ClientMemory
        }
    }

    for threads in [0, 2] {
        let board =
            Board::new(SimdLevel::best(), threads, Machine::load("ir").unwrap().raster_rules(Default::default()));
        board.fifo.surface(Visual::default(), SIZE, Some(Box::new(Broken))).swap();
        board.fifo.wait_idle();
        assert_eq!(*board.reports.0.lock().unwrap(), [Err(Loss::Panic)]);
    }
}
