//! A drawable, as the board and the host share it.

mod skipping;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

use skipping::Skipping;

use super::Config;
use super::display::{Composition, Stereo};
use super::raster::{Buffer, Damage, Framebuffer, Presentation, Render, ScanFormat, Scanout, Screen};
use crate::lock::lock;
use crate::machine::{RasterRules, Visual};
use crate::pixel::OutOfMemory;

pub struct RenderTarget {
    pub visual: Visual,
    /// What the host asks for often, kept apart so that asking does not wait for a frame to be drawn.
    description: Mutex<Description>,
    memory: Mutex<Memory>,
    /// The front buffer has changed since it was last shown.
    changed: AtomicBool,
    /// Drawing has been lost because the host ran out of memory.
    out_of_memory: AtomicBool,
}

struct Description {
    size: [u32; 2],
    presentation: Presentation,
    skipping: Skipping,
    /// The window in which a layer is shown.
    window: Weak<RenderTarget>,
}

struct Memory {
    framebuffer: Framebuffer,
    screen: Option<Box<dyn Screen>>,
    composition: Composition,
    damage: Damage,
}

impl RenderTarget {
    pub fn new(visual: Visual, size: [u32; 2], rules: RasterRules) -> Self {
        Self {
            visual,
            description: Mutex::new(Description {
                size,
                presentation: Presentation::Offscreen,
                skipping: Skipping::default(),
                window: Weak::new(),
            }),
            memory: Mutex::new(Memory {
                framebuffer: Framebuffer::new(visual, size, rules),
                screen: None,
                composition: Composition::default(),
                damage: Damage::default(),
            }),
            changed: AtomicBool::new(false),
            out_of_memory: AtomicBool::new(false),
        }
    }

    pub fn size(&self) -> [u32; 2] {
        lock(&self.description).size
    }

    pub fn presentation(&self) -> Presentation {
        self.window().map_or_else(|| lock(&self.description).presentation, |window| window.presentation())
    }

    fn window(&self) -> Option<Arc<Self>> {
        lock(&self.description).window.upgrade()
    }

    /// Makes it a layer of `window`, which is then shown whenever it would be.
    pub fn set_window(&self, window: Weak<Self>) {
        lock(&self.description).window = window;
    }

    pub fn set_composition(&self, composition: Composition) {
        lock(&self.memory).composition = composition;
    }

    /// Has all of it shown again, if it is on a monitor, and says whether it is.
    pub(super) fn invalidate(&self) -> bool {
        let mut memory = lock(&self.memory);
        let is_seen = memory.is_on_monitor();
        if is_seen {
            memory.damage.add_whole();
            self.mark_changed();
        }
        is_seen
    }

    /// The whole picture, in rows from the bottom. The work is done on the caller's thread.
    pub fn read_display(&self, composition: &Composition, format: ScanFormat, config: &Config) -> Vec<u8> {
        self.read(|framebuffer| {
            let [width, height] = framebuffer.size().map(|side| side as usize);
            let (mut bytes, stride) = (vec![0; width * height * format.bytes()], width * format.bytes());
            let picture = Scanout { bytes: &mut bytes, stride, top_down: false, format };
            composition.scan_out(framebuffer, picture, &Config { threads: 0, ..*config });
            bytes
        })
    }

    pub fn resize(&self, size: [u32; 2]) {
        lock(&self.memory).framebuffer.resize(size);
        lock(&self.description).size = size;
    }

    pub fn set_screen(&self, screen: Option<Box<dyn Screen>>) {
        lock(&self.description).presentation =
            screen.as_ref().map_or(Presentation::Offscreen, |screen| screen.presentation());
        lock(&self.memory).screen = screen;
    }

    pub fn read<T>(&self, read: impl FnOnce(&Framebuffer) -> T) -> T {
        read(&lock(&self.memory).framebuffer)
    }

    /// See [`Framebuffer::reserve`].
    pub(super) fn reserve(&self, tile: usize) -> bool {
        let buffer = if self.visual.double_buffered { Buffer::Back } else { Buffer::Front };
        lock(&self.memory).framebuffer.reserve(tile, buffer)
    }

    pub(super) fn reserve_screen(&self) {
        lock(&self.memory).screen.iter_mut().for_each(|screen| screen.reserve());
    }

    pub fn is_layer(&self) -> bool {
        self.window().is_some()
    }

    pub fn take_out_of_memory(&self) -> bool {
        self.out_of_memory.swap(false, Ordering::Relaxed)
    }

    pub(super) fn mark_changed(&self) {
        self.changed.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_changed(&self) -> bool {
        self.changed.load(Ordering::Relaxed)
    }

    /// Draws, and with `show` hands the screen the front buffer.
    pub(super) fn render(&self, render: &Render, show: bool) -> Result<(), OutOfMemory> {
        let outcome = lock(&self.memory).render(render, show);
        self.out_of_memory.fetch_or(outcome.is_err(), Ordering::Relaxed);
        self.changed.fetch_and(!show, Ordering::Relaxed);
        if let Some(window) = self.window().filter(|window| show && window.invalidate()) {
            window.render(&Render { bins: &[], swap: false, ..*render }, true)?;
        }
        outcome
    }
}

impl Memory {
    fn is_on_monitor(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| screen.is_monitor())
    }

    fn render(&mut self, render: &Render, show: bool) -> Result<(), OutOfMemory> {
        let is_composed = self.is_on_monitor() && self.composition != Composition::default();
        let Self { framebuffer, screen, composition, damage } = self;
        let is_window = screen.as_ref().is_some_and(|screen| screen.presentation() == Presentation::Window);
        if !is_window || render.swap || composition.stereo == Stereo::SideBySide {
            damage.add_whole();
        }
        render.bins.iter().for_each(|bins| damage.add(bins));

        // A picture that is shown as it is goes out while its tiles are still in the cache.
        let mut outcome = is_composed.then(|| render.run(framebuffer, None));
        if let Some(screen) = screen.as_mut().filter(|_| show) {
            let size = framebuffer.size();
            let mut paint = |picture: Scanout<'_>| match outcome {
                Some(_) if is_composed => composition.scan_out(framebuffer, picture, render.config),
                Some(_) => _ = Render { bins: &[], swap: false, ..*render }.run(framebuffer, Some(picture)),
                None => outcome = Some(render.run(framebuffer, Some(picture))),
            };
            match std::mem::take(damage).into_parts() {
                Some(parts) => screen.show_parts(size, &parts, &mut paint),
                None => screen.show(size, &mut paint),
            }
        }
        // A screen whose window has gone lends no memory.
        let outcome = outcome.unwrap_or_else(|| render.run(framebuffer, None));
        if outcome.is_err() {
            // The picture is spoilt, and the host needs some memory to say so.
            framebuffer.release();
        }
        outcome
    }
}
