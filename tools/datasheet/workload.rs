//! Workloads of the kinds that data sheets quote, drawn through the public API like any program's.

#[path = "../../src/survey/cases/datasheet.rs"]
mod datasheet;

use std::error::Error;

pub use datasheet::{Primitive, State, load_texture};
use datasheet::{WINDOW, band, prepare, send_calls};
use tramline::token::{self, *};
use tramline::{Context, Data, Drawable, Frame, Gl, GlError, Machine, Options, Pipe, Visual};

/// How vertices are sent.
#[derive(Clone, Copy, PartialEq)]
pub enum Path {
    List,
    Immediate,
    Arrays,
}

/// What a data sheet leaves open.
#[derive(Clone, Copy)]
pub struct Shape {
    pub path: Path,
    /// Primitives in all, and between one glBegin and its glEnd.
    pub count: u32,
    pub run: u32,
    /// The length of a primitive's sides, in pixels.
    pub side: u32,
    /// If antialiased.
    pub samples: u8,
    /// If textured: trilinear, or else bilinear.
    pub mipmapped: bool,
}

impl Shape {
    /// Strips of 50-pixel triangles, and of triangles so large that only the fill counts.
    pub const SMALL: Self = Self { path: Path::List, count: 3000, run: 10, side: 10, samples: 4, mipmapped: true };
    pub const LARGE: Self = Self { count: 12, run: 4, side: 256, ..Self::SMALL };
}

/// A machine with a window, whose coordinates are pixels.
pub struct Bench {
    pub context: Context,
    window: Drawable,
    state: State,
}

impl Bench {
    pub fn new(machine: Machine, options: Options, state: State, shape: Shape) -> Result<Self, Box<dyn Error>> {
        let mut visual = Visual::default();
        visual.samples = if state.contains(State::ANTIALIASED) { shape.samples } else { 0 };
        let mut bench = Self::open(machine, options, visual, [WINDOW; 2])?;
        bench.state = state;
        let mut gl = bench.context.gl();
        prepare(&mut gl, state, shape.mipmapped)?;
        gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT)?;
        bench.swap();
        Ok(bench)
    }

    fn open(machine: Machine, options: Options, visual: Visual, size: [u32; 2]) -> Result<Self, Box<dyn Error>> {
        let pipe = Pipe::new(machine, options);
        let window = Drawable::new(&pipe, visual, size)?;
        let mut context = Context::new(&pipe, visual);
        context.make_current(&window);
        let mut gl = context.gl();
        gl.matrix_mode(PROJECTION)?;
        gl.ortho([0.0, size[0].into(), 0.0, size[1].into(), -1.0, 1.0])?;
        gl.matrix_mode(MODELVIEW)?;
        Ok(Self { context, window, state: State::empty() })
    }

    /// Ends the frame, and gives its figures.
    pub fn swap(&mut self) -> Frame {
        self.context.swap_buffers(&self.window);
        self.context.pipe().last_frame().expect("a frame has just ended")
    }

    /// Draws one frame, and gives the primitives or pixels in an emulated second.
    pub fn rate(&mut self, primitive: Primitive, shape: Shape) -> Result<f64, GlError> {
        self.draw(primitive, shape)?;
        let each = if primitive == Primitive::Fill { f64::from(shape.side.pow(2)) / 2.0 } else { 1.0 };
        Ok(f64::from(shape.count) * each / self.swap().emulated_seconds)
    }

    pub fn draw(&mut self, primitive: Primitive, shape: Shape) -> Result<(), GlError> {
        let (state, mut gl) = (self.state, self.context.gl());
        if shape.path == Path::List {
            gl.new_list(1, COMPILE)?;
        }
        for row in 0..shape.count / shape.run {
            let (mode, vertices) = band(primitive, shape.run, shape.side, row);
            let send = if shape.path == Path::Arrays { send_arrays } else { send_calls };
            send(&mut gl, state, mode, &vertices)?;
        }
        if shape.path == Path::List {
            gl.end_list()?;
            gl.call_list(1)?;
        }
        Ok(())
    }
}

fn send_arrays(gl: &mut Gl<'_>, state: State, mode: u32, vertices: &[[f32; 3]]) -> Result<(), GlError> {
    let data = Data::new(vertices);
    gl.vertex_pointer(3, FLOAT, 0, &data)?;
    gl.normal_pointer(FLOAT, 0, &data)?;
    gl.color_pointer(3, FLOAT, 0, &data)?;
    gl.tex_coord_pointer(2, FLOAT, 12, &data)?;
    let arrays = [
        (VERTEX_ARRAY, true),
        (NORMAL_ARRAY, state.contains(State::LIT)),
        (COLOR_ARRAY, !state.intersects(State::LIT | State::FLAT)),
        (TEXTURE_COORD_ARRAY, state.contains(State::TEXTURED)),
    ];
    for (array, is_used) in arrays {
        if is_used { gl.enable_client_state(array)? } else { gl.disable_client_state(array)? }
    }
    gl.draw_arrays(mode, 0, vertices.len() as i32)
}

/// Frames shown in a second by a viewer of a 4096x3072 photo in mipmapped RGB8 tiles: all of it, and then at 1:1.
pub fn photo(machine: Machine) -> Result<[f64; 2], Box<dyn Error>> {
    const TILE: u32 = 256;
    let (photo, screen) = ([4096, 3072], [1024, 768]);
    let mut bench = Bench::open(machine, Options::default(), Visual::default(), screen)?;
    let tiles =
        |[width, height]: [u32; 2]| (0..height / TILE).flat_map(move |y| (0..width / TILE).map(move |x| [x, y]));
    let name = |[x, y]: [u32; 2]| 1 + y * photo[0] / TILE + x;
    tiles(photo).try_for_each(|tile| load_texture(&mut bench.context.gl(), name(tile), RGB8, TILE as i32, true))?;

    let mut show = |part: [u32; 2]| -> Result<f64, GlError> {
        let side = (TILE * screen[0] / part[0]) as f32;
        let mut gl = bench.context.gl();
        gl.clear(COLOR_BUFFER_BIT)?;
        for tile in tiles(part) {
            gl.bind_texture(TEXTURE_2D, name(tile))?;
            gl.begin(QUADS)?;
            for [s, t] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
                gl.tex_coord([s, t, 0.0, 1.0])?;
                gl.vertex([(tile[0] as f32 + s) * side, (tile[1] as f32 + t) * side, 0.0, 1.0])?;
            }
            gl.end()?;
        }
        let frame = bench.swap();
        Ok(1.0 / (frame.emulated_seconds + frame.retrace_wait_seconds))
    };
    // The first frame of each view finds the tiles of the one before in texture memory.
    let mut steady = |part| show(part).and_then(|_| show(part));
    Ok([steady(photo)?, steady(screen)?])
}
