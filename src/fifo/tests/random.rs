//! Seeded random state and geometry, over everything that the board can do.

use std::array::from_fn;
use std::sync::Arc;

use fastrand::Rng;

use crate::board::geometry::*;
use crate::board::raster::*;
use crate::board::texture::*;
use crate::fifo::Writer;
use crate::machine::{BaseFormat, ColorModel, Diagonal, Effects, RasterRules, StoredFormat, Visual};
use crate::timing::VertexSource;

pub struct Random(pub Rng);

impl Random {
    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())].clone()
    }

    pub(super) fn one_in(&mut self, odds: u32) -> bool {
        self.0.u32(..odds) == 0
    }

    pub(super) fn maybe<T>(&mut self, odds: u32, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(odds).then(|| make(self))
    }

    pub(super) fn between(&mut self, low: f32, high: f32) -> f32 {
        low + self.0.f32() * (high - low)
    }

    /// As [`Self::between`], but now and then a value that no sane program gives.
    fn rash(&mut self, low: f32, high: f32) -> f32 {
        if self.one_in(25) { self.pick(&[0.0, 1e-30, 5000.0, 1e30, f32::INFINITY]) } else { self.between(low, high) }
    }

    fn rash_rect(&mut self) -> Rect {
        let [x, y] = from_fn(|_| self.pick(&[0, 3, -8000, -16300, i32::MIN, i32::MAX]));
        let [width, height] = from_fn(|_| self.pick(&[0, 1, 16384, 16384, i32::MAX as u32]));
        Rect { x, y, width, height }
    }

    pub(super) fn several<const N: usize>(&mut self, low: f32, high: f32) -> [f32; N] {
        from_fn(|_| self.between(low, high))
    }

    pub(super) fn color(&mut self) -> [u16; 4] {
        from_fn(|_| self.0.u16(..))
    }

    pub fn rules(&mut self) -> RasterRules {
        let [quad_diagonal, strip_diagonal] = from_fn(|_| self.pick(&[Diagonal::Even, Diagonal::Odd]));
        RasterRules {
            color_bits: self.0.u8(8..=16),
            subpixel_bits: self.pick(&[8, 8, 6, 3, 1]),
            quad_diagonal,
            strip_diagonal,
            effects: Effects::from_bits_truncate(self.0.u32(..)),
        }
    }

    pub fn visual(&mut self) -> Visual {
        use ColorModel::{Index, Rgba};
        Visual {
            color: self.pick(&[
                Rgba(8, 8, 8, 8),
                Rgba(16, 16, 16, 16),
                Rgba(12, 12, 12, 0),
                Rgba(5, 5, 5, 1),
                Index(12),
            ]),
            double_buffered: true,
            depth: self.pick(&[0, 15, 23, 24, 24]),
            stencil: self.pick(&[0, 4, 8]),
            accum: 16,
            samples: self.pick(&[0, 0, 0, 0, 2, 4, 8]),
            ..Visual::default()
        }
    }

    /// Writes one clear, accumulation, image or draw.
    pub fn step(&mut self, writer: &mut Writer, visual: Visual, size: [u32; 2]) {
        use AccumOp::*;
        writer.set_fragment(self.fragment());
        if visual.samples > 0 && self.one_in(8) {
            writer.tag_samples();
        }
        match self.0.u32(..16) {
            0 => writer.clear(Clear {
                color: self.maybe(2, Self::color),
                depth: self.maybe(2, |this| this.0.u32(..)),
                stencil: self.maybe(2, |this| this.0.u8(..)),
                accum: self.maybe(2, |this| this.several(-1.0, 1.0)),
                output: self.output(),
            }),
            1 => writer.accumulate(Accumulate {
                op: self.pick(&[Accum, Load, Return, Mult, Add]),
                value: self.rash(0.0, 1.0),
                read: Buffer::Back,
                output: self.output(),
            }),
            2 => writer.pixels(self.pixels()),
            _ => self.draw(writer, size),
        }
    }

    fn draw(&mut self, writer: &mut Writer, size: [u32; 2]) {
        use Mode::*;
        writer.set_geometry(self.geometry(size));
        writer.set_modelview(self.matrix());
        let modes =
            [Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan, Quads, QuadStrip, Polygon];
        writer.begin(self.pick(&modes), VertexSource::Immediate);
        let (count, reach) = self.pick(&[(6, 1.5), (6, 1.0), (40, 0.1), (20, 0.3), (8, 9.0)]);
        let ([x, y], spread) = (self.several(-0.8, 0.8), self.pick(&[0.05, 0.05, 1.0, 1.0, 30.0, 30.0, 1e6]));
        let (is_white, one_r) = (self.one_in(5), self.maybe(3, |this| this.0.f32()));
        for _ in 0..count {
            if self.one_in(8) {
                writer.set_materials(&[self.material(), self.material()]);
            }
            let ([dx, dy, z], w) = (self.several(-reach, reach), self.between(0.7, 1.5));
            let mut vertex = Vertex {
                position: [(x + dx) * w, (y + dy) * w, z / reach.max(1.0), w],
                color: if is_white { [1.0; 4] } else { self.several(-0.1, 1.1) },
                normal: self.several(-1.0, 1.0),
                edge: !self.one_in(5),
                tex: from_fn(|_| {
                    [dx * spread + x, dy * spread + y, one_r.unwrap_or(self.between(-0.2, 1.2)), self.between(0.9, 1.1)]
                }),
                material: 0,
            };
            if let Some(wild) = self.maybe(60, |this| this.pick(&[f32::NAN, f32::INFINITY, -1e30, 0.0])) {
                let values = [&mut vertex.position, &mut vertex.color, &mut vertex.tex[0]];
                values[self.0.usize(..3)][self.0.usize(..4)] = wild;
            }
            writer.vertex(vertex.position, &vertex);
        }
        writer.end(count * 5);
    }

    fn matrix(&mut self) -> Matrix {
        IDENTITY.map(|column| column.map(|entry| entry + self.between(-0.1, 0.1)))
    }

    /// Now and then one like glOrtho's or glFrustum's, which fog and depth treat apart.
    fn projection(&mut self) -> Matrix {
        let [x, y] = [IDENTITY[0], IDENTITY[1]];
        let frustum = [x, y, [0.0, 0.0, -1.2, -1.0], [0.0, 0.0, -0.11, 0.0]];
        let any = self.matrix();
        self.pick(&[any, any, any, IDENTITY, frustum])
    }

    fn material(&mut self) -> Material {
        let [emission, ambient, diffuse, specular] = [0.2, 0.5, 1.0, 1.0].map(|most| self.several(0.0, most));
        Material {
            emission,
            ambient,
            diffuse,
            specular,
            shininess: self.rash(0.0, 60.0),
            indexes: self.several(0.0, 900.0),
        }
    }

    fn light(&mut self) -> Light {
        let [x, y, z] = self.several(-2.0, 2.0);
        Light {
            ambient: self.several(0.0, 0.3),
            diffuse: self.several(0.0, 1.0),
            specular: self.several(0.0, 1.0),
            position: [x, y, z, self.pick(&[0.0, 1.0])],
            spot_direction: [-x, -y, -z],
            spot_exponent: self.between(0.0, 9.0),
            spot_cutoff: self.pick(&[180.0, 40.0]),
            attenuation: self.several(0.1, 0.5),
        }
    }

    fn lighting(&mut self) -> Lighting {
        Lighting {
            lights: (0..self.0.usize(..4)).map(|_| self.light()).collect(),
            ambient: self.several(0.0, 0.5),
            local_viewer: self.0.bool(),
            two_sided: self.0.bool(),
            separate_specular: self.0.bool(),
            color_material: from_fn(|_| Tracked::from_bits_truncate(self.0.u8(..))),
            color_index: self.one_in(8),
        }
    }

    fn fragment_lighting(&mut self) -> Arc<FragmentLighting> {
        Arc::new(FragmentLighting {
            model: self.lighting(),
            materials: from_fn(|_| self.material()),
            flat_normals: self.one_in(3),
            env: self.pick(&[LightEnv::Replace, LightEnv::Modulate, LightEnv::Add]),
        })
    }

    fn geometry(&mut self, size: [u32; 2]) -> GeometryState {
        let texgen = |this: &mut Self| {
            let plane = this.several(-1.0, 1.0);
            let locus =
                Locus { point: plane, direction: this.maybe(2, |this| this.several(-1.0, 1.0)).unwrap_or_default() };
            let (object, eye) = (TexGen::ObjectDistance(locus), TexGen::EyeDistance(locus));
            this.pick(&[TexGen::ObjectLinear(plane), TexGen::EyeLinear(plane), TexGen::SphereMap, object, eye])
        };
        let attenuation = |this: &mut Self| PointAttenuation {
            coefficients: this.several(0.1, 2.0),
            size_range: [0.1, 12.0],
            fade_threshold: this.between(0.0, 4.0),
        };
        let modes = [PolygonMode::Point, PolygonMode::Line];
        let Rect { x, y, width, height } =
            self.maybe(12, Self::rash_rect).unwrap_or(Rect { x: 0, y: 0, width: size[0], height: size[1] });
        GeometryState {
            viewport: [x, y, width as i32, height as i32],
            projection: self.projection(),
            depth_range: self.pick(&[[0.0, 1.0], [0.9, 0.2]]),
            clip_planes: from_fn(|_| self.maybe(25, |this| this.several(-0.5, 1.0))),
            normals: self.pick(&[Normals::AsGiven, Normals::Rescale, Normals::Normalize]),
            lighting: self.maybe(3, Self::lighting).map(Arc::new),
            coordinates: from_fn(|_| Coordinates {
                texgen: from_fn(|_| self.maybe(10, texgen)),
                matrix: self.maybe(4, Self::matrix),
            }),
            flat: self.one_in(4),
            point: PointState {
                size: self.pick(&[1.4, 14.0, 14.0]) * self.rash(0.02, 1.0),
                smooth: self.0.bool(),
                sized_aliased: self.0.bool(),
                attenuation: self.maybe(4, attenuation),
            },
            line: LineState {
                width: self.pick(&[1.4, 7.0]) * self.rash(0.05, 1.0),
                smooth: self.one_in(3),
                stipple: self.maybe(3, |this| (this.0.u16(1..5), this.0.u16(..))),
            },
            polygon: PolygonState {
                front_is_clockwise: self.0.bool(),
                cull: from_fn(|_| self.one_in(8)),
                mode: from_fn(|_| self.maybe(8, |this| this.pick(&modes)).unwrap_or_default()),
                smooth: self.one_in(8),
                offset: from_fn(|_| {
                    self.maybe(4, |this| Offset { factor: this.rash(-2.0, 2.0), bias: 0.01, in_steps: this.0.bool() })
                }),
            },
        }
    }

    fn pixels(&mut self) -> Pixels {
        let size = [self.0.u32(1..40), self.0.u32(1..40)];
        let pixels = 0..size[0] * size[1];
        let data = match self.0.u32(..5) {
            0 => PixelData::Color(pixels.map(|_| self.color()).collect()),
            1 => PixelData::Depth(pixels.map(|_| self.0.u32(..)).collect()),
            2 => PixelData::Stencil(pixels.map(|_| self.0.u8(..)).collect()),
            3 => PixelData::Bytes(pixels.map(|_| self.0.u32(..).to_le_bytes()).collect()),
            _ => PixelData::Bitmap(pixels.map(|_| self.0.bool()).collect()),
        };
        let [x, y] = self.several(-10.0, 90.0);
        let origin = WindowVertex {
            position: [x, y, self.0.f32(), 1.0],
            color: self.several(0.0, 1.0),
            tex: from_fn(|_| self.several(0.1, 1.0)),
            ..WindowVertex::default()
        };
        let zoom = from_fn(|_| if self.0.bool() { 1.0 } else { self.rash(0.3, 3.0) * self.pick(&[1.0, -1.0]) });
        Pixels { origin, zoom, size, interlace: self.one_in(4), data }
    }

    fn output(&mut self) -> Output {
        Output {
            buffers: self.maybe(4, |this| Buffers::from_bits_truncate(this.0.u8(..))).unwrap_or(Buffers::BACK),
            scissor: self
                .maybe(5, |this| Rect { x: this.0.i32(-9..50), y: this.0.i32(-9..50), width: 70, height: 41 })
                .or(self.maybe(20, Self::rash_rect)),
            dither: self.0.bool(),
            color_mask: from_fn(|_| if self.one_in(12) { 0 } else { !0 }),
            depth_mask: self.pick(&[0, 0, 0x5A_F0F0, !0, !0, !0, !0, !0]),
            stencil_mask: self.pick(&[!0, 0x5A]),
        }
    }

    fn compare(&mut self) -> Compare {
        use Compare::*;
        self.pick(&[Never, Less, Less, Equal, LessEqual, LessEqual, Greater, NotEqual, GreaterEqual, Always])
    }

    pub(super) fn blend(&mut self) -> Blend {
        use Factor::*;
        let factors =
            [Zero, One, SrcColor, DstColor, SrcAlpha, DstAlpha, ConstantColor, ConstantAlpha, SrcAlphaSaturate];
        let inverses =
            [OneMinusSrcColor, OneMinusDstColor, OneMinusDstAlpha, OneMinusConstantColor, OneMinusConstantAlpha];
        let factors = [&factors[..], &inverses].concat();
        if self.0.bool() {
            return Blend {
                equation: Equation::Add,
                source: SrcAlpha,
                destination: OneMinusSrcAlpha,
                constant: [0.0; 4],
            };
        }
        Blend {
            equation: self.pick(&[
                Equation::Add,
                Equation::Subtract,
                Equation::ReverseSubtract,
                Equation::Min,
                Equation::Max,
                Equation::AlphaMin,
                Equation::AlphaMax,
            ]),
            source: self.pick(&factors),
            destination: self.pick(&factors),
            constant: self.several(0.0, 1.0),
        }
    }

    pub(super) fn fragment(&mut self) -> FragmentState {
        use StencilOp::*;
        let fog = |this: &mut Self| {
            let (linear, curve) = (FogMode::Linear { start: 0.0, end: 0.8 }, FogMode::Function(this.curve()));
            Fog {
                mode: this.pick(&[linear, FogMode::Exp(2.0), FogMode::Exp2(3.0), curve]),
                offset: this.maybe(3, |this| this.rash(-0.3, 0.5)),
                color: this.several(0.0, 1.0),
            }
        };
        let stencil = |this: &mut Self| {
            let [fail, depth_fail, pass] = from_fn(|_| this.pick(&[Keep, Zero, Replace, Increment, Decrement, Invert]));
            StencilTest {
                compare: this.compare(),
                reference: this.0.u8(..),
                mask: this.0.u8(..),
                fail,
                depth_fail,
                pass,
            }
        };
        let multisample = |this: &mut Self| Multisample {
            alpha_to_mask: this.one_in(4),
            alpha_to_one: this.one_in(4),
            mask: this.maybe(4, |this| (this.0.f32(), this.0.bool())),
            pattern: this.0.u8(..12).saturating_sub(5),
        };
        let (blend, logic) = (Combine::Blend(self.blend()), Combine::Logic(self.0.u8(..16)));
        FragmentState {
            units: [(!self.one_in(4)).then(|| self.unit()), self.maybe(6, Self::unit)],
            lighting: self.maybe(6, Self::fragment_lighting),
            fog: self.maybe(4, fog),
            reference_plane: self.maybe(8, |this| [this.rash(-0.01, 0.01), this.between(-0.01, 0.01), this.0.f32()]),
            polygon_stipple: self.maybe(8, |this| Arc::new(from_fn(|_| this.0.u32(..)))),
            multisample: (!self.one_in(4)).then(|| multisample(self)),
            alpha_test: self.maybe(5, |this| (this.compare(), this.0.f32())),
            stencil_test: self.maybe(5, stencil),
            depth_test: self.maybe(2, Self::compare),
            combine: self.pick(&[Combine::Replace, Combine::Replace, blend, blend, logic]),
            destination: self.maybe(10, |this| this.pick(&[Buffer::Front, Buffer::Back])),
            output: self.output(),
        }
    }

    fn curve(&mut self) -> Curve {
        Curve([-4.0, -1.0, 0.0, 0.6].iter().map(|&x| [x, self.0.f32()]).collect())
    }

    fn base_format(&mut self) -> BaseFormat {
        use BaseFormat::*;
        self.pick(&[Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba, Rgba, Depth])
    }

    pub(super) fn level(&mut self, format: StoredFormat, size: [u32; 3], border: [u32; 3]) -> Level {
        let mut texels = Texels::new(format, size, border).unwrap();
        let [width, height, depth] = from_fn(|axis| size[axis] + 2 * border[axis]);
        for (y, z) in (0..depth).flat_map(|z| (0..height).map(move |y| (y, z))) {
            match format.base {
                BaseFormat::Depth => {
                    texels.write_depths([0, y, z], &Vec::from_iter((0..width).map(|_| self.0.u32(..))))
                }
                _ => texels.write([0, y, z], &Vec::from_iter((0..width).map(|_| self.color()))),
            }
        }
        Level { texels: Arc::new(texels), placement: None }
    }

    fn placement(&mut self, window: Option<[[f32; 2]; 2]>) -> Option<Placement> {
        Some(Placement {
            scale: self.several(1.0, 8.0),
            offset: self.several(0.0, 1.0),
            window,
            snap: self.maybe(3, |_| -1),
        })
    }

    pub(super) fn texture(&mut self) -> Texture {
        let format =
            StoredFormat { base: self.base_format(), bits: [self.pick(&[4, 5, 8, 8, 12, 16]); 4], texel_bits: 32 };
        let (dimensions, bordered) = (self.pick(&[1, 2, 2, 2, 3]), self.one_in(4));
        let size = from_fn(|axis| if axis < usize::from(dimensions) { 1 << self.0.u32(..5) } else { 1_u32 });
        let border = from_fn(|axis| u32::from(bordered && axis < usize::from(dimensions)));
        let mut levels: Vec<_> =
            (0..4).map(|level| self.level(format, size.map(|side| (side >> level).max(1)), border)).collect();
        if dimensions == 2 && self.one_in(10) {
            levels[0].placement = self.placement(Some([[-0.2; 2], [0.3; 2]]));
            levels[1].placement = self.placement(Some([[-0.5; 2], [0.6; 2]]));
        }
        let filter4 = Filter::Filter4((0..17).map(|_| self.between(-0.1, 0.6)).collect());
        let filters = [Filter::Nearest, Filter::Linear, Filter::Linear, Filter::Linear, filter4];
        let filters = &filters[..if dimensions == 3 { 4 } else { 5 }];
        let detail = Level { placement: self.placement(None), ..self.level(format, size, [0; 3]) };
        let kinds = [Enhancement::Sharpen, Enhancement::AddDetail(detail.clone()), Enhancement::ModulateDetail(detail)];
        let enhance = |this: &mut Self| Enhance {
            kind: this.pick(&kinds),
            weights: match this.0.bool() {
                true => Weights::Function(this.curve()),
                false => {
                    Weights::Table { function: Curve([[2.0, 31.0], [this.between(2.0, 40.0), 0.0]].into()), end: 29.0 }
                }
            },
            signed: this.pick(&[[2.0, 1.0], [1.0, 0.53]]),
            color: this.0.bool(),
            alpha: this.0.bool(),
        };
        let wraps = [Wrap::Repeat, Wrap::Clamp, Wrap::ClampToEdge, Wrap::ClampToBorder];
        Texture {
            dimensions,
            levels,
            wrap: if self.one_in(3) { [Wrap::Repeat; 3] } else { from_fn(|_| self.pick(&wraps)) },
            max_clamp: from_fn(|_| self.maybe(4, |this| this.between(-0.1, 1.0).max(0.0)).unwrap_or(1.0)),
            border_color: self.several(0.0, 1.0),
            min: self.pick(filters),
            mipmap: self.pick(&[None, Some(Mipmap::Nearest), Some(Mipmap::Linear)]),
            mag: self.pick(filters),
            enhance: self.maybe(4, enhance),
            switch_over: self.pick(&[0.0, 0.5]),
            lod_range: self.pick(&[[-1000.0, 1000.0], [-1000.0, 1000.0], [0.3, 1.7]]),
            lod_bias: self.maybe(4, |this| this.several(-2.0, 2.0)).unwrap_or_default(),
            shadow: (format.base == BaseFormat::Depth && self.0.bool())
                .then(|| Shadow { less_equal: self.0.bool(), ambient: self.0.f32() }),
            scale_bias: self.maybe(8, |this| [this.several(0.0, 2.0), this.several(-0.5, 0.5)]),
            affine: self.one_in(8),
            zero_beyond_s: self.one_in(8),
            defined: None,
        }
    }

    fn unit(&mut self) -> Unit {
        let table = |this: &mut Self| {
            let entries = (0..1 << this.0.u32(..9)).map(|_| this.color()).collect();
            ColorTable::new(entries, from_fn(|_| this.0.bool()), this.base_format())
        };
        let add = Env::Add { bias: self.several(-0.3, 0.3) };
        Unit {
            texture: Arc::new(self.texture()),
            table: self.maybe(8, table).map(Arc::new),
            env: self.pick(&[Env::Modulate, Env::Modulate, Env::Decal, Env::Blend, Env::Replace, add]),
            env_color: self.several(0.0, 1.0),
        }
    }
}
