//! Windows, pixmaps and pbuffers, as the front end sees them.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use serde::{Deserialize, Serialize};

use super::textures::Reservation;
use super::{Colormap, Event, Pipe};
use crate::board::raster::{Buffer, Rect, Screen};
use crate::fifo::{Surface, Writer};
use crate::machine::{ColorModel, Visual};

/// Why a drawable could not be made or resized.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// A side is longer than [`Drawable::MAX_SIDE`].
    #[error("a drawable of {}x{} is too large: the limit is {} a side", .0[0], .0[1], Drawable::MAX_SIDE)]
    TooLarge([u32; 2]),
    /// The visual has a buffer that no board can hold.
    #[error("no board has a visual with {0}")]
    Visual(&'static str),
}

/// Some machines cannot draw everything into a pixmap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DrawableKind {
    Window,
    Pixmap,
    Pbuffer,
}

/// A set of buffers that contexts draw into. Clones are handles to the same buffers.
#[derive(Clone)]
pub struct Drawable(Arc<Inner>);

/// A handle that does not keep the buffers alive.
pub(super) struct WeakDrawable(Weak<Inner>);

impl WeakDrawable {
    pub fn upgrade(&self) -> Option<Drawable> {
        self.0.upgrade().map(Drawable)
    }
}

struct Inner {
    id: u32,
    pipe: Pipe,
    surface: Surface,
    visual: Visual,
    kind: DrawableKind,
    swap_interval: AtomicU32,
    own_colormap: OnceLock<Colormap>,
    _memory: Option<Reservation>,
}

impl Drawable {
    /// The greatest width or height, in pixels.
    pub const MAX_SIDE: u32 = 16384;

    /// A window of `size` (width and height) that is on no screen.
    pub fn new(pipe: &Pipe, visual: Visual, size: [u32; 2]) -> Result<Self, SetupError> {
        Self::with_screen(pipe, visual, DrawableKind::Window, size, None)
    }

    pub(crate) fn with_screen(
        pipe: &Pipe,
        visual: Visual,
        kind: DrawableKind,
        size: [u32; 2],
        screen: Option<Box<dyn Screen>>,
    ) -> Result<Self, SetupError> {
        check_size(size)?;
        check_visual(visual)?;
        let id = pipe.observers().next_id();
        pipe.observers().announce(Event::CreateDrawable { drawable: id, visual, kind, size });
        let surface = pipe.fifo().surface(visual, size, screen);
        let _memory = (kind == DrawableKind::Pbuffer).then(|| pipe.reserve_pbuffer(visual, size));
        let (pipe, swap_interval) = (pipe.clone(), AtomicU32::new(1));
        let this = Self(Arc::new(Inner {
            id,
            pipe,
            surface,
            visual,
            kind,
            swap_interval,
            own_colormap: OnceLock::new(),
            _memory,
        }));
        this.stage().add(&this);
        Ok(this)
    }

    /// The buffers that it has.
    pub fn visual(&self) -> Visual {
        self.0.visual
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.0.surface.size()
    }

    /// Keeps the pixels that the two sizes share, from the lower left corner. Viewports stay as they are.
    pub fn resize(&self, size: [u32; 2]) -> Result<(), SetupError> {
        check_size(size)?;
        if size != self.size() {
            self.0.pipe.observers().announce(Event::Resize { drawable: self.id(), size });
            self.0.surface.resize(size);
        }
        Ok(())
    }

    /// The front buffer as RGBA from 0 to 65535, in rows from the bottom. A colour index comes unscaled, in red.
    ///
    /// It shows what contexts have flushed or swapped, and takes no emulated time.
    pub fn read_color(&self) -> Vec<[u16; 4]> {
        let [width, height] = self.size();
        let (whole, mut colors) = (Rect { x: 0, y: 0, width, height }, vec![[0; 4]; width as usize * height as usize]);
        self.0.surface.read(|buffers| buffers.read_color(Buffer::Front, whole, &mut colors));
        colors
    }

    /// Lets the board take the buffers' memory while a program that has just started sets itself up.
    pub(crate) fn prepare_first_frame(&self) {
        if self.pipe().frames() == 0 {
            self.surface().reserve();
        }
    }

    pub(crate) fn id(&self) -> u32 {
        self.0.id
    }

    pub(super) fn pipe(&self) -> &Pipe {
        &self.0.pipe
    }

    pub(super) fn downgrade(&self) -> WeakDrawable {
        WeakDrawable(Arc::downgrade(&self.0))
    }

    /// A map that is made and set at the first call, for an input that has no window system to give it one.
    pub(crate) fn own_colormap(&self) -> &Colormap {
        self.0.own_colormap.get_or_init(|| {
            let bits = if let ColorModel::Index(bits) = self.visual().color { bits } else { 1 };
            let colormap = Colormap::new(self.pipe(), bits);
            self.set_colormap(&colormap);
            colormap
        })
    }

    pub(crate) fn kind(&self) -> DrawableKind {
        self.0.kind
    }

    pub(crate) fn surface(&self) -> &Surface {
        &self.0.surface
    }

    pub(crate) fn swap_interval(&self) -> u32 {
        self.0.swap_interval.load(Ordering::Relaxed)
    }

    /// The least number of retraces from one swap to the next.
    pub(crate) fn set_swap_interval(&self, interval: u32) {
        self.0.swap_interval.store(interval, Ordering::Relaxed);
    }

    /// Swaps for a thread that has no current context.
    pub(crate) fn swap(&self) {
        self.announce_swap(None);
        if self.visual().double_buffered {
            self.swap_after(&mut self.0.pipe.fifo().writer());
        }
    }

    pub(crate) fn announce_swap(&self, context: Option<u32>) {
        self.0.pipe.observers().announce(Event::Swap { drawable: self.id(), context, interval: self.swap_interval() });
    }

    /// Ends a frame by exchanging the colour buffers, after all that `fifo` has been given.
    pub(crate) fn swap_after(&self, fifo: &mut Writer) {
        self.0.pipe.end_frame(fifo, Some(self.swap_interval()));
        self.0.surface.swap();
        self.frame_ended();
    }

    /// A layer's frame is one of its window.
    pub(crate) fn frame_ended(&self) {
        let window = self.window();
        self.stage().note_frame(window.id());
        self.0.pipe.observers().each(|observer| observer.frame(&window));
    }
}

impl PartialEq for Drawable {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl std::fmt::Debug for Drawable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Drawable").field("visual", &self.visual()).field("size", &self.size()).finish_non_exhaustive()
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        self.pipe.0.display.remove(self.id);
        self.pipe.observers().announce(Event::DestroyDrawable { drawable: self.id });
    }
}

fn check_size(size: [u32; 2]) -> Result<(), SetupError> {
    if size.iter().any(|&side| side > Drawable::MAX_SIDE) { Err(SetupError::TooLarge(size)) } else { Ok(()) }
}

/// The board trusts a visual, and one may come from a stranger's capture.
fn check_visual(visual: Visual) -> Result<(), SetupError> {
    let color_fits = match visual.color {
        ColorModel::Rgba(red, green, blue, alpha) => red > 0 && red.max(green).max(blue).max(alpha) <= 16,
        ColorModel::Index(bits) => (1..=16).contains(&bits),
    };
    let rules = [
        (color_fits, "no colour, or more than 16 bits in a component"),
        (visual.depth <= 32, "more than 32 bits of depth"),
        (visual.stencil <= 8, "more than 8 bits of stencil"),
        (visual.accum <= 32, "more than 32 bits in an accumulation component"),
        (matches!(visual.samples, 0 | 2 | 4 | 8 | 16), "other than 0, 2, 4, 8 or 16 samples"),
    ];
    rules.iter().find(|(holds, _)| !holds).map_or(Ok(()), |&(_, fault)| Err(SetupError::Visual(fault)))
}
