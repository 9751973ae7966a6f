//! A context and its life cycle. Window systems, replay and the Rust API all drive it from here.

use std::sync::Arc;

use super::arrays::VertexArrays;
use super::attrib::AttribStacks;
use super::eval::Maps;
use super::immediate::Assembly;
use super::instruments::Instruments;
use super::list::{self, Lists};
use super::pixels::PixelPath;
use super::registers::{Dirty, Registers};
use super::render_mode::RenderMode;
use super::state::State;
use super::texture::{self, Texturing};
use super::transform::Matrices;
use super::{Call, GlError, Probe, token};
use crate::fifo::Writer;
use crate::machine::{ColorModel, Limits, Visual};
use crate::pipe::{Drawable, DrawableKind, Event, Pipe};
use crate::timing::VertexSource;

/// All the state of one OpenGL renderer. It can move between threads, and is used by one at a time.
pub struct Context {
    pub(super) pipe: Pipe,
    pub(super) fifo: Writer,
    pub(super) dirty: Dirty,
    pub(super) registers: Registers,
    pub(super) state: State,
    pub(super) assembly: Assembly,
    pub(super) matrices: Matrices,
    pub(super) arrays: VertexArrays,
    pub(super) maps: Maps,
    pub(super) render_mode: RenderMode,
    pub(super) attrib_stacks: AttribStacks,
    pub(super) lists: Lists,
    pub(super) texturing: Texturing,
    pub(super) pixel: PixelPath,
    pub(super) instruments: Instruments,
    /// What glGetError will return.
    pub(super) error: u32,
    /// How the vertices of glBegin and glEnd reach the board.
    pub(super) source: VertexSource,
    /// Whether anything has been drawn since the last frame ended.
    pub(super) drawn: bool,
    /// Whether a drawable's only colour buffer answers for a back buffer too.
    pub(super) allows_stand_in: bool,
    /// Whether an observer, or the probe, wants every call.
    pub(crate) recorded: bool,
    pub(super) probe: Option<Arc<dyn Probe>>,
    id: u32,
    visual: Visual,
    group: ShareGroup,
    binding: Option<Binding>,
    was_current: bool,
}

struct Binding {
    draw: Drawable,
    read: Drawable,
}

/// The display lists and texture objects that several contexts have in common.
#[derive(Clone)]
pub(crate) struct ShareGroup {
    id: u32,
    lists: list::Shared,
    textures: texture::Shared,
}

impl Context {
    /// A context in OpenGL's initial state, for drawables like `visual`. It draws nothing until it is made current.
    pub fn new(pipe: &Pipe, visual: Visual) -> Self {
        let id = pipe.observers().next_id();
        let group = ShareGroup { id, lists: list::Shared::default(), textures: texture::Shared::default() };
        Self::sharing(pipe, visual, &group)
    }

    /// A new context on the same pipe that shares this one's display lists and texture objects.
    pub fn share(&self, visual: Visual) -> Self {
        Self::sharing(&self.pipe, visual, &self.group)
    }

    pub(crate) fn sharing(pipe: &Pipe, visual: Visual, group: &ShareGroup) -> Self {
        let id = pipe.observers().next_id();
        pipe.observers().announce(Event::CreateContext { context: id, visual, group: group.id });
        Self {
            pipe: pipe.clone(),
            fifo: pipe.fifo().writer(),
            dirty: Dirty::all(),
            registers: Registers::default(),
            state: State::new(&pipe.machine().limits, visual),
            assembly: Assembly::default(),
            matrices: Matrices::new(&pipe.machine().limits),
            arrays: VertexArrays::default(),
            maps: Maps::default(),
            render_mode: RenderMode::new(matches!(visual.color, ColorModel::Index(_))),
            attrib_stacks: AttribStacks::default(),
            lists: Lists::new(&group.lists),
            texturing: Texturing::new(pipe, &group.textures),
            pixel: PixelPath::default(),
            instruments: Instruments::default(),
            error: token::NO_ERROR,
            source: VertexSource::Immediate,
            drawn: false,
            allows_stand_in: true,
            recorded: pipe.observers().want_calls(),
            probe: None,
            id,
            visual,
            group: group.clone(),
            binding: None,
            was_current: false,
        }
    }

    /// The graphics subsystem that it runs on.
    pub fn pipe(&self) -> &Pipe {
        &self.pipe
    }

    /// Draws into and reads from `drawable`, which must be on the same pipe. The first time, the viewport and the
    /// scissor box take the drawable's size.
    pub fn make_current(&mut self, drawable: &Drawable) {
        self.make_current_read(drawable, drawable);
    }

    /// [`Self::make_current`], with pixels read and copied from another drawable.
    pub fn make_current_read(&mut self, draw: &Drawable, read: &Drawable) {
        self.announce(Event::MakeCurrent { context: self.id, draw: draw.id(), read: read.id() });
        self.bind(Some(Binding { draw: draw.clone(), read: read.clone() }));
        if !std::mem::replace(&mut self.was_current, true) {
            self.state.fit_window(draw.size());
        }
    }

    /// Flushes, and lets go of the drawables.
    pub fn release(&mut self) {
        self.announce(Event::Release { context: self.id });
        self.bind(None);
    }

    fn bind(&mut self, binding: Option<Binding>) {
        self.interrupt_primitive("a change of drawable");
        if self.binding.is_some() {
            self.fifo.flush();
        }
        let draw = binding.as_ref().map(|binding| &binding.draw);
        if draw != self.draw_drawable() {
            self.fifo.set_surface(draw.map(|drawable| drawable.surface().clone()));
            self.dirty = Dirty::all();
            self.drawn = false;
        }
        self.binding = binding;
    }

    /// Shows the back buffer of `drawable`, which ends a frame. Without a back buffer it is glFlush.
    pub fn swap_buffers(&mut self, drawable: &Drawable) {
        drawable.announce_swap(Some(self.id));
        self.interrupt_primitive("the end of the frame");
        if drawable.visual().double_buffered {
            self.drawn = false;
            drawable.swap_after(&mut self.fifo);
        } else {
            self.drain(Writer::flush);
        }
    }

    /// Ends a primitive that is still open when the window system acts. OpenGL has no error for that.
    fn interrupt_primitive(&mut self, occasion: &'static str) {
        if self.in_primitive() {
            self.pipe.warn("missing-end", occasion, || format!("a glBegin had no glEnd before {occasion}"));
        }
        self.close_primitive();
    }

    pub(crate) fn flush(&mut self) -> Result<(), GlError> {
        self.drain(Writer::flush);
        Ok(())
    }

    pub(crate) fn finish(&mut self) -> Result<(), GlError> {
        self.complete_async();
        self.drain(Writer::finish);
        self.check_board_memory()
    }

    /// Flushes or finishes. That ends a frame if the front buffer has been drawn in or, without a back buffer, any has.
    fn drain(&mut self, drain: fn(&mut Writer)) {
        let drew_front = self.fifo.take_drew_front();
        let has_changed =
            |drawable: &&Drawable| if drawable.visual().double_buffered { drew_front } else { self.drawn };
        let ended = self.draw_drawable().filter(has_changed).cloned();
        if ended.is_some() {
            self.drawn = false;
            self.pipe.end_frame(&mut self.fifo, None);
        }
        drain(&mut self.fifo);
        if let Some(drawable) = ended {
            drawable.frame_ended();
        }
    }

    /// Hands the board all calls so far, so that a drawable can be read or resized after them.
    pub(crate) fn submit(&mut self) {
        if !self.in_primitive() {
            self.fifo.submit();
        }
    }

    /// [`Self::submit`] for a program that is ending, whose last drawing may yet become a frame.
    pub(crate) fn hand_over(&mut self) {
        if !self.in_primitive() {
            self.fifo.hand_over();
        }
    }

    /// Whether a glClear of `mask` would now wipe out a whole picture.
    pub(crate) fn would_wipe(&self, mask: u32) -> bool {
        let runs = self.render_mode.is_render() && self.open_list().is_none() && !self.in_primitive();
        runs && mask & token::COLOR_BUFFER_BIT != 0 && self.output().scissor.is_none()
    }

    /// glXCopyContext: takes the attribute groups in `mask` from `source`.
    pub(crate) fn copy_from(&mut self, source: &Self, mask: u32) {
        self.announce(Event::CopyContext { source: source.id, destination: self.id, mask });
        self.interrupt_primitive("glXCopyContext");
        self.restore_attribs(source.save_attribs(mask));
    }

    pub(crate) fn visual(&self) -> Visual {
        self.visual
    }

    pub(crate) fn share_group(&self) -> ShareGroup {
        self.group.clone()
    }

    pub(crate) fn draw_drawable(&self) -> Option<&Drawable> {
        self.binding.as_ref().map(|binding| &binding.draw)
    }

    pub(crate) fn read_drawable(&self) -> Option<&Drawable> {
        self.binding.as_ref().map(|binding| &binding.read)
    }

    /// The buffers that drawing goes to, or would go to.
    pub(super) fn draw_visual(&self) -> Visual {
        self.draw_drawable().map_or(self.visual, Drawable::visual)
    }

    pub(super) fn read_visual(&self) -> Visual {
        self.read_drawable().map_or(self.visual, Drawable::visual)
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.pipe.machine().limits
    }

    pub(super) fn draws_to_pixmap(&self) -> bool {
        self.draw_drawable().is_some_and(|drawable| drawable.kind() == DrawableKind::Pixmap)
    }

    #[inline]
    pub(super) fn is_color_index(&self) -> bool {
        matches!(self.visual.color, ColorModel::Index(_))
    }

    /// Reports a call. Only a context that is `recorded` needs to.
    pub(crate) fn record(&self, call: &Call) {
        self.pipe.observers().each(|observer| observer.call(self.id, call));
    }

    fn announce(&self, event: Event) {
        self.pipe.observers().announce(event);
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.bind(None);
        self.announce(Event::DestroyContext { context: self.id });
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context")
            .field("visual", &self.visual)
            .field("draw", &self.draw_drawable())
            .finish_non_exhaustive()
    }
}
