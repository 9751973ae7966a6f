//! Whole-framebuffer operations: choosing and masking buffers, clearing and accumulation (OpenGL 1.2.1, 4.2).

use super::enable::Enabled;
use super::error::index_from;
use super::registers::Dirty;
use super::state::clamp_unit;
use super::token::*;
use super::{Context, GlError, Value};
use crate::board::raster::{AccumOp, Accumulate, Buffer, Buffers, Clear, Output};
use crate::machine::{ColorModel, Visual};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct ColorBuffer {
    draw: u32,
    mask: [bool; 4],
    /// IRIS GL's, which masks each bit: 0xAABBGGRR.
    bit_mask: u32,
    /// IRIS GL's: the buffer that blending and logical operations read, or NONE.
    destination: u32,
    index_mask: u32,
    clear: [f32; 4],
    clear_index: f32,
}

impl ColorBuffer {
    pub fn new(draw: u32) -> Self {
        Self {
            draw,
            mask: [true; 4],
            bit_mask: !0,
            destination: NONE,
            index_mask: !0,
            clear: [0.0; 4],
            clear_index: 0.0,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct DepthBuffer {
    mask: bool,
    /// IRIS GL's, which masks each of 24 bits.
    bit_mask: u32,
    clear: f64,
}

impl Default for DepthBuffer {
    fn default() -> Self {
        Self { mask: true, bit_mask: !0, clear: 1.0 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct StencilBuffer {
    mask: u32,
    clear: i32,
}

impl Default for StencilBuffer {
    fn default() -> Self {
        Self { mask: !0, clear: 0 }
    }
}

fn first(buffers: Buffers) -> Option<Buffer> {
    let in_order = [Buffer::Front, Buffer::Back, Buffer::FrontRight, Buffer::BackRight];
    in_order.get(buffers.bits().trailing_zeros() as usize).copied()
}

/// Those of a visual's buffers that a token names (table 4.4). No visual has auxiliary buffers.
fn named_buffers(token: u32, visual: Visual) -> Buffers {
    const LEFTS: Buffers = Buffers::FRONT.union(Buffers::BACK);
    let named = match token {
        FRONT_LEFT => Buffers::FRONT,
        FRONT_RIGHT => Buffers::FRONT_RIGHT,
        BACK_LEFT => Buffers::BACK,
        BACK_RIGHT => Buffers::BACK_RIGHT,
        FRONT => Buffers::FRONTS,
        BACK => !Buffers::FRONTS,
        LEFT => LEFTS,
        RIGHT => !LEFTS,
        FRONT_AND_BACK => Buffers::all(),
        _ => Buffers::empty(),
    };
    let unless = |has_all, some| if has_all { Buffers::all() } else { some };
    named & unless(visual.double_buffered, Buffers::FRONTS) & unless(visual.stereo, LEFTS)
}

/// Passes a token that names at least one of a visual's buffers.
fn existing_buffer(token: u32, visual: Visual) -> Result<u32, GlError> {
    if !(FRONT_LEFT..=AUX3).contains(&token) {
        Err(GlError::bad_enum("colour buffer", token))
    } else if named_buffers(token, visual).is_empty() {
        Err(GlError::Operation("the drawable has no such colour buffer"))
    } else {
        Ok(token)
    }
}

impl Context {
    /// Where one buffer stands in for a double-buffered context's two, as in an EGL pbuffer, it has both names.
    fn nameable(&self, visual: Visual) -> Visual {
        if self.has_stand_in() { self.visual() } else { visual }
    }

    fn has_stand_in(&self) -> bool {
        self.allows_stand_in && self.visual().double_buffered && !self.draw_visual().double_buffered
    }

    /// Follows GLX 1.3, 3.3.7, by which a buffer that the drawable lacks is not drawn in and cannot be named.
    pub(crate) fn forbid_stand_in(&mut self) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.allows_stand_in, false);
    }

    /// Whether drawing reaches the framebuffer, and not a feedback or selection buffer.
    pub(crate) fn is_rendering(&self) -> bool {
        self.render_mode.is_render()
    }

    pub(crate) fn draw_buffer(&mut self, buffer: u32) -> Result<(), GlError> {
        if buffer != NONE {
            existing_buffer(buffer, self.nameable(self.draw_visual()))?;
        }
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.color_buffer.draw, buffer);
        Ok(())
    }

    pub(crate) fn read_buffer(&mut self, buffer: u32) -> Result<(), GlError> {
        if buffer == FRONT_AND_BACK && self.pipe.is_strict() {
            return Err(GlError::bad_enum("colour buffer to read", buffer));
        }
        self.state.read_buffer = existing_buffer(buffer, self.nameable(self.read_visual()))?;
        Ok(())
    }

    pub(crate) fn color_mask(&mut self, mask: [bool; 4]) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.color_buffer.mask, mask);
        Ok(())
    }

    pub(crate) fn iris_color_mask(&mut self, mask: u32) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.color_buffer.bit_mask, mask);
        Ok(())
    }

    pub(crate) fn iris_depth_mask(&mut self, mask: u32) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.depth_buffer.bit_mask, mask);
        Ok(())
    }

    pub(crate) fn iris_destination(&mut self, buffer: u32) -> Result<(), GlError> {
        if ![NONE, FRONT, BACK].contains(&buffer) {
            return Err(GlError::bad_enum("colour buffer", buffer));
        }
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.color_buffer.destination, buffer);
        Ok(())
    }

    pub(crate) fn index_mask(&mut self, mask: u32) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.color_buffer.index_mask, mask);
        Ok(())
    }

    pub(crate) fn depth_mask(&mut self, mask: bool) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.depth_buffer.mask, mask);
        Ok(())
    }

    pub(crate) fn stencil_mask(&mut self, mask: u32) -> Result<(), GlError> {
        self.dirty.update(Dirty::FRAGMENT, &mut self.state.stencil_buffer.mask, mask);
        Ok(())
    }

    pub(crate) fn clear_color(&mut self, color: [f32; 4]) -> Result<(), GlError> {
        self.state.color_buffer.clear = color.map(clamp_unit);
        Ok(())
    }

    pub(crate) fn clear_index(&mut self, index: f32) -> Result<(), GlError> {
        self.state.color_buffer.clear_index = index;
        Ok(())
    }

    pub(crate) fn clear_depth(&mut self, depth: f64) -> Result<(), GlError> {
        self.state.depth_buffer.clear = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
        Ok(())
    }

    pub(crate) fn clear_stencil(&mut self, value: i32) -> Result<(), GlError> {
        self.state.stencil_buffer.clear = value;
        Ok(())
    }

    pub(crate) fn clear_accum(&mut self, color: [f32; 4]) -> Result<(), GlError> {
        self.state.clear_accum = color.map(|component| clamp_unit(component.abs()).copysign(component));
        Ok(())
    }

    pub(crate) fn clear(&mut self, mask: u32) -> Result<(), GlError> {
        if mask & !(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT | ACCUM_BUFFER_BIT) != 0 {
            return Err(GlError::bad_value("mask of buffers", mask));
        }
        let (state, visual) = (&self.state, self.draw_visual());
        let color = match visual.color {
            ColorModel::Index(bits) => {
                [(state.color_buffer.clear_index.round() as i64 & ((1 << bits) - 1)) as u16, 0, 0, u16::MAX]
            }
            ColorModel::Rgba(..) => state.color_buffer.clear.map(|component| (component * 65535.0).round() as u16),
        };
        let depth = (state.depth_buffer.clear * f64::from(u32::MAX)).round() as u32;
        let clears = |bit, bits: u8| mask & bit != 0 && bits > 0;
        let clear = Clear {
            color: (mask & COLOR_BUFFER_BIT != 0).then_some(color),
            depth: clears(DEPTH_BUFFER_BIT, visual.depth).then_some(depth),
            stencil: clears(STENCIL_BUFFER_BIT, visual.stencil)
                .then_some(state.stencil_buffer.clear as u8 & self.stencil_bits()),
            accum: clears(ACCUM_BUFFER_BIT, visual.accum).then_some(state.clear_accum),
            output: self.output(),
        };
        if self.render_mode.is_render() && mask != 0 {
            self.drawn = true;
            self.fifo.clear(clear);
        }
        Ok(())
    }

    pub(crate) fn accum(&mut self, op: u32, value: f32) -> Result<(), GlError> {
        let in_order = [AccumOp::Accum, AccumOp::Load, AccumOp::Return, AccumOp::Mult, AccumOp::Add];
        let op = in_order[index_from("accumulation operation", op, ACCUM, in_order.len())?];
        if self.draw_visual().accum == 0 || self.is_color_index() {
            return Err(GlError::Operation("the drawable has no accumulation buffer"));
        }
        if self.draw_drawable() != self.read_drawable() {
            return Err(GlError::Operation("the context reads from one drawable and draws into another"));
        }
        if self.render_mode.is_render() {
            self.drawn |= op == AccumOp::Return;
            self.fifo.accumulate(Accumulate { op, value, read: self.read_color_buffer(), output: self.output() });
        }
        Ok(())
    }

    /// The buffer that glReadBuffer chose: of several, the left before the right, and the front before the back.
    pub(super) fn read_color_buffer(&self) -> Buffer {
        first(named_buffers(self.state.read_buffer, self.read_visual())).unwrap_or(Buffer::Front)
    }

    /// The buffer that IRIS GL has blending read, in the first eye that is drawn. `None` if that is all that is drawn.
    pub(super) fn destination(&self, drawn: Buffers) -> Option<Buffer> {
        let eye = if drawn.intersects(Buffers::FRONT | Buffers::BACK) { LEFT } else { RIGHT };
        let [named, eye] = [self.state.color_buffer.destination, eye].map(|it| named_buffers(it, self.draw_visual()));
        first(named & eye).filter(|_| named & eye != drawn)
    }

    pub(super) fn output(&self) -> Output {
        let (color, visual) = (&self.state.color_buffer, self.draw_visual());
        // A double-buffered context that is made current to a pixmap draws into the one buffer there is.
        let own = named_buffers(color.draw, self.visual());
        let stand_in = own.contains(Buffers::BACK) && !own.contains(Buffers::FRONT) && self.has_stand_in();
        // SGIS_multisample, 4.1.9 and 4.2.3. Programs count on passes that write only depth or stencil.
        let is_frozen = color.draw == NONE && visual.samples > 0 && self.pipe.is_strict();
        Output {
            buffers: if stand_in { Buffers::FRONT } else { named_buffers(color.draw, visual) },
            scissor: self.is_on(Enabled::SCISSOR_TEST).then_some(self.state.scissor),
            dither: self.is_on(Enabled::DITHER),
            color_mask: match visual.color {
                ColorModel::Index(_) => [color.index_mask as u16, !0, !0, !0],
                ColorModel::Rgba(..) => std::array::from_fn(|at| {
                    u16::from(color.mask[at]) * 257 * u16::from(color.bit_mask.to_le_bytes()[at])
                }),
            },
            depth_mask: if self.state.depth_buffer.mask && !is_frozen { self.state.depth_buffer.bit_mask } else { 0 },
            stencil_mask: if is_frozen { 0 } else { self.state.stencil_buffer.mask as u8 & self.stencil_bits() },
        }
    }

    pub(super) fn framebuffer_query(&self, pname: u32) -> Option<Value> {
        let (state, visual) = (&self.state, self.draw_visual());
        let (index_bits, color_bits) = match visual.color {
            ColorModel::Index(bits) => (bits, [0; 4]),
            ColorModel::Rgba(red, green, blue, alpha) => (0, [red, green, blue, alpha]),
        };
        Some(match pname {
            DRAW_BUFFER => state.color_buffer.draw.into(),
            READ_BUFFER => state.read_buffer.into(),
            COLOR_WRITEMASK => state.color_buffer.mask.into(),
            INDEX_WRITEMASK => state.color_buffer.index_mask.into(),
            DEPTH_WRITEMASK => state.depth_buffer.mask.into(),
            STENCIL_WRITEMASK => state.stencil_buffer.mask.into(),
            COLOR_CLEAR_VALUE => Value::color(&state.color_buffer.clear),
            INDEX_CLEAR_VALUE => state.color_buffer.clear_index.into(),
            DEPTH_CLEAR_VALUE => Value::color(&[state.depth_buffer.clear]),
            STENCIL_CLEAR_VALUE => state.stencil_buffer.clear.into(),
            ACCUM_CLEAR_VALUE => Value::color(&state.clear_accum),
            RGBA_MODE => (!self.is_color_index()).into(),
            INDEX_MODE => self.is_color_index().into(),
            DOUBLEBUFFER => visual.double_buffered.into(),
            STEREO => visual.stereo.into(),
            AUX_BUFFERS => 0.into(),
            INDEX_BITS => index_bits.into(),
            RED_BITS..=ALPHA_BITS => color_bits[(pname - RED_BITS) as usize].into(),
            DEPTH_BITS => visual.depth.into(),
            STENCIL_BITS => visual.stencil.into(),
            ACCUM_RED_BITS..=ACCUM_ALPHA_BITS => visual.accum.into(),
            SAMPLE_BUFFERS_SGIS => (visual.samples > 0).into(),
            SAMPLES_SGIS => visual.samples.into(),
            _ => return None,
        })
    }
}
