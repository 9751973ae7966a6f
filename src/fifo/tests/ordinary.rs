//! Seeded scenes like those of real programs, for which the SIMD renderer has its short cuts. Wholly random state seldom
//! reaches them.

use std::array::from_fn;
use std::sync::Arc;

use super::random::Random;
use crate::board::geometry::{GeometryState, Mode, Vertex};
use crate::board::raster::{Buffers, Combine, Compare, FragmentState, Output};
use crate::board::texture::{ColorTable, Env, Filter, Texture, Unit, Wrap};
use crate::fifo::Writer;
use crate::machine::{BaseFormat, StoredFormat};
use crate::timing::VertexSource;

impl Random {
    /// Draws a sheet that hides whole tiles, a mesh of small triangles, or a slice of a magnified volume.
    pub fn ordinary_step(&mut self, writer: &mut Writer, size: [u32; 2]) {
        let plain = FragmentState {
            depth_test: Some(self.pick(&[Compare::Less, Compare::LessEqual])),
            output: Output { buffers: Buffers::BACK, ..Output::default() },
            ..FragmentState::default()
        };
        let (any, blend) = (self.fragment(), Combine::Blend(self.blend()));
        // With the usual viewport, clipping would cut every sheet into triangles that cover no tile.
        let [width, height] = size.map(u32::cast_signed);
        let viewport = [-9 * width / 2, -9 * height / 2, 10 * width, 10 * height];
        writer.set_geometry(GeometryState { viewport, ..GeometryState::new(size) });
        // Each of the changes ends a series of draws, or keeps a sheet from being an occluder.
        writer.set_fragment(match self.0.u32(..12) {
            0 => FragmentState { combine: blend, ..plain },
            1 => FragmentState { depth_test: any.depth_test, ..plain },
            2 => FragmentState { output: any.output, ..plain },
            3 => FragmentState { alpha_test: Some((Compare::Greater, 0.7)), ..plain },
            4 | 8 => FragmentState { polygon_stipple: Some(Arc::new([0x0F0F_0F0F; 32])), ..plain },
            5..8 => FragmentState { units: [Some(self.volume()), None], ..plain },
            _ => plain,
        });
        let (side, cells) = self.pick(&[(9.0, 1), (9.0, 1), (9.0, 1), (2.0, 1), (0.06, 12), (0.12, 8), (0.02, 12)]);
        let corner: [f32; 2] =
            if cells == 1 { [-side / self.pick(&[4.0, 4.0, 2.0]); 2] } else { self.several(-1.1, 0.6) };
        let (z, tilt, is_parallel) =
            (self.pick(&[-0.6, -0.2, 0.2, 0.2, 0.6]), self.pick(&[0.0, 0.02, 0.2]), self.0.bool());
        let (across, up): ([f32; 3], [f32; 3]) = (self.several(-0.5, 0.5), self.several(-0.5, 0.5));
        for row in 0..cells {
            writer.begin(Mode::TriangleStrip, VertexSource::Immediate);
            for at in (0..=cells).flat_map(|column| [[column, row + 1], [column, row]]) {
                let [x, y] = from_fn(|axis| corner[axis] + side * (at[axis] as f32 + self.between(-0.1, 0.1)));
                let w = if is_parallel { 1.0 } else { 1.0 + 0.05 * y };
                let [s, t, r] = from_fn(|axis| 0.5 + across[axis] * x + up[axis] * y);
                let vertex = Vertex { color: self.several(0.0, 1.0), tex: [[s, t, r, 1.0]; 2], ..Vertex::default() };
                writer.vertex([x * w / 10.0, y * w / 10.0, (z + tilt * x / 4.0) * w, w], &vertex);
            }
            writer.end(0);
        }
    }

    fn volume(&mut self) -> Unit {
        use BaseFormat::*;
        let format = StoredFormat {
            base: self.pick(&[Luminance, LuminanceAlpha, Intensity, Rgba]),
            bits: [8; 4],
            texel_bits: 32,
        };
        let (size, border) = (from_fn(|_| 1 << self.0.u32(1..5)), [u32::from(self.one_in(4)); 3]);
        let texture = Texture {
            dimensions: 3,
            levels: vec![self.level(format, size, border)],
            wrap: from_fn(|_| self.pick(&[Wrap::Repeat, Wrap::Clamp, Wrap::ClampToEdge])),
            min: Filter::Linear,
            mag: Filter::Linear,
            mipmap: None,
            enhance: None,
            shadow: None,
            ..self.texture()
        };
        let table = |this: &mut Self| {
            let entries = (0..1 << this.0.u32(2..8)).map(|_| this.color()).collect();
            Arc::new(ColorTable::new(entries, [true; 4], Rgba))
        };
        Unit { texture: Arc::new(texture), table: self.maybe(2, table), env: Env::Modulate, env_color: [0.0; 4] }
    }
}
