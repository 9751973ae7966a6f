//! The contexts and drawables of a replay, which stand in for a window system's.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::board::RenderTarget;
use crate::board::raster::Rendering;
use crate::formats::image::Image;
use crate::formats::step::Step;
use crate::gl::call::BuildError;
use crate::gl::{Call, Context, GlError, Probe};
use crate::machine::Visual;
use crate::pipe::{Colormap, Drawable, DrawableKind, Event, Pipe, SetupError};

/// The most contexts, drawables or colour maps at one time.
const MAX_LIVE: usize = 1024;
/// The most pixels in all drawables at one time, counting each sample as one: 8192 x 8192.
const MAX_SAMPLES: u64 = (1 << 26) / crate::formats::FUZZ_DIVISOR;
/// The numbers of the context and drawable that [`Replayer::open`] makes.
const ONLY: u32 = 1;

/// A step that cannot be taken.
#[derive(Debug, thiserror::Error)]
pub enum ReplayError {
    #[error("it uses {0} {1}, which does not exist")]
    Missing(&'static str, u32),
    #[error("it makes {0} {1} twice")]
    Twice(&'static str, u32),
    #[error("it has more {0}s at one time than the limit of {MAX_LIVE}")]
    TooMany(&'static str),
    #[error("a drawable of {}x{} passes the limit of {MAX_SAMPLES} pixels or samples in all", .0[0], .0[1])]
    TooLarge([u32; 2]),
    #[error("no frame has been drawn")]
    NoFrame,
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("it cannot run on {machine}: {error}")]
    Demo { machine: String, error: GlError },
    /// A scene's changing number has left the range of its parameter.
    #[error("line {line}: {cause}")]
    Call { line: u32, cause: BuildError },
}

type Result<T> = std::result::Result<T, ReplayError>;

/// The living things of one kind, by number. They are kept in order so that they are always dropped in the same one.
struct IdMap<T> {
    kind: &'static str,
    entries: BTreeMap<u32, T>,
}

impl<T> IdMap<T> {
    fn new(kind: &'static str) -> Self {
        Self { kind, entries: BTreeMap::new() }
    }

    fn add(&mut self, id: u32, entry: T) -> Result<()> {
        if self.entries.len() == MAX_LIVE {
            return Err(ReplayError::TooMany(self.kind));
        }
        self.entries.insert(id, entry).map_or(Ok(()), |_| Err(ReplayError::Twice(self.kind, id)))
    }

    fn get(&mut self, id: u32) -> Result<&mut T> {
        self.entries.get_mut(&id).ok_or(ReplayError::Missing(self.kind, id))
    }

    fn remove(&mut self, id: u32) -> Result<T> {
        self.entries.remove(&id).ok_or(ReplayError::Missing(self.kind, id))
    }
}

struct ContextEntry {
    context: Context,
    group: u32,
}

pub struct Replayer {
    pipe: Pipe,
    contexts: IdMap<Box<ContextEntry>>,
    drawables: IdMap<Drawable>,
    colormaps: IdMap<Colormap>,
    /// The context that calls go to.
    current: u32,
    /// Where the last frame ended.
    shown: Option<Drawable>,
    rendering: Rendering,
    /// A drawable that has been destroyed had lost track of its stale pixels.
    has_lost_track: bool,
    probe: Option<Arc<dyn Probe>>,
}

impl Replayer {
    pub fn new(pipe: &Pipe) -> Self {
        let (contexts, drawables) = (IdMap::new("context"), IdMap::new("drawable"));
        Self {
            pipe: pipe.clone(),
            contexts,
            drawables,
            colormaps: IdMap::new("colour map"),
            current: ONLY,
            shown: None,
            rendering: Rendering::Full,
            has_lost_track: false,
            probe: None,
        }
    }

    /// Makes one drawable and a context that is current to it, which is all that most inputs need.
    pub fn open(&mut self, visual: Visual, kind: DrawableKind, size: [u32; 2]) -> Result<&mut Context> {
        self.event(Event::CreateDrawable { drawable: ONLY, visual, kind, size })?;
        self.event(Event::CreateContext { context: ONLY, visual, group: ONLY })?;
        self.event(Event::MakeCurrent { context: ONLY, draw: ONLY, read: ONLY })?;
        self.context()
    }

    /// Ends a frame on the drawable that [`Replayer::open`] made.
    pub fn present(&mut self) -> Result<()> {
        let drawable = self.drawables.get(ONLY)?.clone();
        let context = self.context()?;
        if let Some(list) = context.open_list() {
            let message = || format!("glNewList({list}) had no glEndList before the end of the frame");
            context.pipe().warn("missing-end-list", list, message);
        }
        // Inside a primitive glFinish would be refused, and the frame would never end.
        if drawable.visual().double_buffered || context.in_primitive() {
            context.swap_buffers(&drawable);
        } else {
            drop(context.gl().finish());
            drawable.refresh();
        }
        self.take(&Step::EndFrame(ONLY))
    }

    pub fn context(&mut self) -> Result<&mut Context> {
        Ok(&mut self.contexts.get(self.current)?.context)
    }

    /// A GL error is no failure here: the pipe has counted it, and the program went on.
    pub fn call(&mut self, call: &Call) -> Result<()> {
        self.context().map(|context| drop(context.execute(call)))
    }

    pub fn take(&mut self, step: &Step) -> Result<()> {
        match *step {
            Step::Call(ref call) => self.call(call)?,
            Step::Mesh(ref mesh) if self.probe.is_some() && self.rendering != Rendering::Full => {
                self.context()?.pass_probe_by(mesh.call_count(), |gl| mesh.draw(gl));
            }
            Step::Mesh(ref mesh) => mesh.draw(&mut self.context()?.gl()),
            Step::Context(context) => self.current = context,
            Step::Event(event) => self.event(event)?,
            Step::EndFrame(drawable) => self.shown = Some(self.drawables.get(drawable)?.clone()),
        }
        Ok(())
    }

    pub fn pipe(&self) -> &Pipe {
        &self.pipe
    }

    /// For the contexts that are made from now on.
    pub(crate) fn set_probe(&mut self, probe: Arc<dyn Probe>) {
        self.probe = Some(probe);
    }

    /// Says how much of the drawing that follows is done.
    pub fn set_rendering(&mut self, rendering: Rendering) {
        if std::mem::replace(&mut self.rendering, rendering) != rendering {
            self.pipe.fifo().wait_idle();
            self.targets().for_each(|target| target.set_rendering(rendering));
        }
    }

    /// Whether the last frame is as it would be if no drawing had been left out.
    pub fn is_exact(&self) -> bool {
        self.pipe.fifo().wait_idle();
        let is_stale = |target: Arc<RenderTarget>| target.has_lost_track() || target.is_layer() && target.shows_stale();
        !self.has_lost_track
            && !self.targets().any(is_stale)
            && self.shown.as_ref().is_none_or(|shown| !shown.surface().target().shows_stale())
    }

    fn targets(&self) -> impl Iterator<Item = Arc<RenderTarget>> {
        self.drawables.entries.values().chain(&self.shown).map(|drawable| drawable.surface().target())
    }

    /// The drawable on which the last frame ended.
    pub fn shown(&self) -> Option<&Drawable> {
        self.shown.as_ref()
    }

    /// What the drawable of the last frame shows.
    pub fn picture(&self) -> Result<Image> {
        let drawable = self.shown.as_ref().ok_or(ReplayError::NoFrame)?;
        Ok(Image::of_drawable(drawable))
    }

    fn event(&mut self, event: Event) -> Result<()> {
        match event {
            Event::CreateDrawable { drawable, visual, kind, size } => {
                let visual = self.pipe.machine().nearest_visual(visual);
                self.admit(drawable, visual, size)?;
                let made = Drawable::with_screen(&self.pipe, visual, kind, size, None)?;
                made.surface().target().set_rendering(self.rendering);
                self.drawables.add(drawable, made)?;
            }
            Event::Resize { drawable, size } => self.resize(drawable, size)?,
            Event::DestroyDrawable { drawable } => {
                let target = self.drawables.remove(drawable)?.surface().target();
                self.has_lost_track |= target.has_lost_track();
            }
            Event::CreateContext { context, visual, group } => self.create_context(context, visual, group)?,
            Event::MakeCurrent { context, draw, read } => {
                let read = self.drawables.get(read)?.clone();
                self.contexts.get(context)?.context.make_current_read(self.drawables.get(draw)?, &read);
            }
            Event::Release { context } => self.contexts.get(context)?.context.release(),
            Event::CopyContext { source, destination, mask } => {
                let from = self.contexts.remove(source)?;
                self.contexts.get(destination)?.context.copy_from(&from.context, mask);
                self.contexts.add(source, from)?;
            }
            Event::Swap { drawable, context, interval } => {
                let drawable = self.drawables.get(drawable)?;
                drawable.set_swap_interval(interval);
                match context {
                    Some(context) => self.contexts.get(context)?.context.swap_buffers(drawable),
                    None => drawable.swap(),
                }
            }
            Event::DestroyContext { context } => drop(self.contexts.remove(context)?),
            Event::CreateColormap { colormap, bits } => {
                self.colormaps.add(colormap, Colormap::new(&self.pipe, bits))?;
            }
            Event::StoreColor { colormap, index, color } => self.colormaps.get(colormap)?.store(index, color),
            Event::DestroyColormap { colormap } => drop(self.colormaps.remove(colormap)?),
            Event::SetColormap { drawable, colormap } => {
                self.drawables.get(drawable)?.set_colormap(self.colormaps.get(colormap)?);
            }
            Event::SetGammaRamp { drawable, ramp } => {
                let ramp = ramp.map(|ramp| self.colormaps.get(ramp)).transpose()?;
                self.drawables.get(drawable)?.set_gamma_ramp(ramp.as_deref());
            }
            Event::Attach { drawable, layer, offset } => {
                let layer = self.drawables.get(layer)?.clone();
                self.drawables.get(drawable)?.attach(&layer, offset);
            }
            Event::Detach { layer } => self.drawables.get(layer)?.detach(),
            Event::Refresh { drawable } => {
                self.contexts.entries.values_mut().for_each(|entry| entry.context.submit());
                self.drawables.get(drawable)?.end_display_frame();
            }
        }
        Ok(())
    }

    fn create_context(&mut self, id: u32, visual: Visual, group: u32) -> Result<()> {
        let visual = self.pipe.machine().nearest_visual(visual);
        let mut context = match self.contexts.entries.values().find(|entry| entry.group == group) {
            Some(sharer) => Context::sharing(&self.pipe, visual, &sharer.context.share_group()),
            None => Context::new(&self.pipe, visual),
        };
        self.probe.iter().for_each(|probe| context.set_probe(probe.clone()));
        self.contexts.add(id, Box::new(ContextEntry { context, group }))
    }

    fn resize(&mut self, id: u32, size: [u32; 2]) -> Result<()> {
        let drawable = self.drawables.get(id)?.clone();
        self.admit(id, drawable.visual(), size)?;
        self.contexts.entries.values_mut().for_each(|entry| entry.context.submit());
        Ok(drawable.resize(size)?)
    }

    /// Checks that drawable `id` may take this size.
    fn admit(&self, id: u32, visual: Visual, size: [u32; 2]) -> Result<()> {
        let samples = |visual: Visual, [width, height]: [u32; 2]| {
            u128::from(width) * u128::from(height) * u128::from(visual.samples.max(1))
        };
        let others = self.drawables.entries.iter().filter(|&(&other, _)| other != id);
        let total =
            samples(visual, size) + others.map(|(_, other)| samples(other.visual(), other.size())).sum::<u128>();
        if total > MAX_SAMPLES.into() { Err(ReplayError::TooLarge(size)) } else { Ok(()) }
    }
}
