//! FBConfigs: the machine's visuals, each paired with one of the X server's.

use std::collections::HashMap;
use std::ffi::c_int;
use std::ptr;
use std::sync::Mutex;

use x11rb::protocol::xproto::{VisualClass, Visualtype};

use super::token::{self, Fault, Request};
use super::{Display, serve};
use crate::abi::window::client::{Out, for_xfree};
use crate::abi::window::config::{buffer_bits, is_rgba, is_slow, rgba_bits};
use crate::abi::window::table::Handle;
use crate::abi::window::x11::{Server, XDisplay, XVisualInfo};
use crate::lock::lock;
use crate::machine::{Machine, Visual};

#[derive(Clone, Copy)]
pub struct Config {
    pub id: c_int,
    pub screen: usize,
    pub visual: Visual,
    /// Without one, it is good only for pbuffers.
    pub x_visual: Option<Visualtype>,
    pub pbuffer_side: u32,
}

impl Config {
    /// It is the same on every display, since programs keep a config from one for use on another.
    pub fn handle(self) -> Handle {
        self.id as Handle * 16
    }

    pub fn attribute(self, name: c_int) -> Option<c_int> {
        let (visual, is_rgba) = (self.visual, is_rgba(self.visual));
        let either = |condition, yes, no| if condition { yes } else { no };
        Some(match name {
            token::FBCONFIG_ID => self.id,
            token::SCREEN => self.screen as c_int,
            token::USE_GL => 1,
            token::RGBA => is_rgba.into(),
            token::RENDER_TYPE => either(is_rgba, token::RGBA_BIT, token::COLOR_INDEX_BIT),
            token::DOUBLEBUFFER => visual.double_buffered.into(),
            token::BUFFER_SIZE => buffer_bits(visual).into(),
            token::RED_SIZE..=token::ALPHA_SIZE => rgba_bits(visual)[(name - token::RED_SIZE) as usize].into(),
            token::DEPTH_SIZE => visual.depth.into(),
            token::STENCIL_SIZE => visual.stencil.into(),
            token::ACCUM_RED_SIZE..=token::ACCUM_ALPHA_SIZE => visual.accum.into(),
            token::SAMPLE_BUFFERS => (visual.samples > 0).into(),
            token::SAMPLES => visual.samples.into(),
            token::CONFIG_CAVEAT => either(is_slow(visual), token::SLOW_CONFIG, token::NONE),
            token::TRANSPARENT_TYPE => token::NONE,
            token::X_RENDERABLE => self.x_visual.is_some().into(),
            token::VISUAL_ID => self.x_visual.map_or(0, |visual| visual.visual_id as c_int),
            token::X_VISUAL_TYPE => self.x_visual.map_or(token::NONE, |visual| {
                either(visual.class == VisualClass::TRUE_COLOR, token::TRUE_COLOR, token::PSEUDO_COLOR)
            }),
            token::DRAWABLE_TYPE => {
                // A pixmap is the colour buffer itself, and X has none deeper than 32 bits.
                let pixmap = either(buffer_bits(visual) <= 32, token::PIXMAP_BIT, 0);
                token::PBUFFER_BIT | either(self.x_visual.is_some(), token::WINDOW_BIT | pixmap, 0)
            }
            token::MAX_PBUFFER_WIDTH | token::MAX_PBUFFER_HEIGHT => self.pbuffer_side as c_int,
            token::MAX_PBUFFER_PIXELS => self.pbuffer_side.pow(2) as c_int,
            token::LEVEL
            | token::STEREO
            | token::AUX_BUFFERS
            | token::TRANSPARENT_INDEX_VALUE..=token::TRANSPARENT_ALPHA_VALUE
            | token::OPTIMAL_PBUFFER_WIDTH_SGIX
            | token::OPTIMAL_PBUFFER_HEIGHT_SGIX
            | token::FRAMEBUFFER_SRGB_CAPABLE_ARB => 0,
            _ => return None,
        })
    }

    /// Whether it is an odd fit for a TrueColor visual, with colour indices or fewer bits. Programs that go through
    /// every config expect neither, so these are given only to those that choose them.
    fn is_makeshift(self) -> bool {
        self.x_visual.filter(|x_visual| x_visual.class == VisualClass::TRUE_COLOR).is_some_and(|x_visual| {
            let depth = (x_visual.red_mask | x_visual.green_mask | x_visual.blue_mask).count_ones();
            !is_rgba(self.visual) || u32::from(buffer_bits(self.visual)) < depth
        })
    }

    fn has_x_visual(self, id: u32) -> bool {
        self.x_visual.is_some_and(|visual| visual.visual_id == id)
    }
}

/// Every screen's configs.
///
/// GLX 1.2 knows a config only by its X visual. A server with too few of those makes configs share one, and then the
/// program is taken to mean the config that it was given with that very XVisualInfo, or else the last one.
pub struct Configs {
    screens: Vec<Vec<Config>>,
    by_address: Mutex<HashMap<usize, Config>>,
    last_by_x_visual: Mutex<HashMap<u32, Config>>,
}

impl Configs {
    pub fn new(machine: &Machine, server: &Server) -> Self {
        // The first gets the default X visual, which programs that never choose one will use.
        let (mut visuals, usual) = (machine.visuals().to_vec(), machine.nearest_visual(Visual::default()));
        visuals.sort_by_key(|&visual| (visual != usual, is_slow(visual)));

        let of_screen = |screen: usize| {
            let true_color = server.visuals(screen, VisualClass::TRUE_COLOR);
            let pseudo_color = server.visuals(screen, VisualClass::PSEUDO_COLOR).first().copied();
            let mut unused = true_color.iter();
            let configs = visuals.iter().enumerate().map(|(index, &visual)| {
                let mapped = pseudo_color.filter(|x_visual| {
                    !is_rgba(visual) && u32::from(x_visual.colormap_entries) == 1 << buffer_bits(visual)
                });
                let x_visual = mapped.or_else(|| unused.next().or(true_color.first()).copied());
                let id = (screen * visuals.len() + index + 1) as c_int;
                Config { id, screen, visual, x_visual, pbuffer_side: machine.limits.pbuffer }
            });
            configs.collect()
        };
        let screens = (0..server.screens().len()).map(of_screen).collect();
        Self { screens, by_address: Mutex::default(), last_by_x_visual: Mutex::default() }
    }

    /// Empty if there is no such screen.
    pub fn of_screen(&self, screen: c_int) -> &[Config] {
        usize::try_from(screen).ok().and_then(|screen| self.screens.get(screen)).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, handle: Handle) -> Result<Config, Fault> {
        self.screens.iter().flatten().copied().find(|config| config.handle() == handle).ok_or(Fault::GlxFbConfig)
    }

    pub fn of_x_visual(&self, id: u32) -> Option<Config> {
        let last = lock(&self.last_by_x_visual).get(&id).copied();
        last.or_else(|| self.screens.iter().flatten().copied().find(|config| config.has_x_visual(id)))
    }

    pub fn of_visual_info(&self, info: Option<&XVisualInfo>) -> Option<Config> {
        let (address, id) = (ptr::from_ref(info?).addr(), info?.visualid as u32);
        let given = lock(&self.by_address).get(&address).copied();
        given.filter(|config| config.has_x_visual(id)).or_else(|| self.of_x_visual(id))
    }
}

impl Display {
    /// For the program to free. Null if the config has no X visual.
    pub fn visual_info(&self, config: Config) -> *mut XVisualInfo {
        let Some(x_visual) = config.x_visual else { return ptr::null_mut() };
        let info = self.xlib.visual_info(config.screen, x_visual.visual_id);
        lock(&self.host.configs.by_address).insert(info.addr(), config);
        lock(&self.host.configs.last_by_x_visual).insert(x_visual.visual_id, config);
        info
    }
}

/// An array of handles for the program to free.
pub fn hand_over(configs: &[Config], count: &Out<c_int>) -> *mut Handle {
    count.set(configs.len() as c_int);
    for_xfree(&configs.iter().map(|config| config.handle()).collect::<Vec<_>>())
}

/// Stores an attribute's value, and gives the status for it.
pub fn answer(found: Option<c_int>, value: &Out<c_int>) -> c_int {
    found.inspect(|&found| value.set(found)).map_or(token::BAD_ATTRIBUTE, |_| token::SUCCESS)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetConfig(xlib: XDisplay, info: Option<&XVisualInfo>, name: c_int, value: Out<c_int>) -> c_int {
    serve(xlib, Request::GetVisualConfigs, token::NO_EXTENSION, |display| {
        Ok(match display.host.configs.of_visual_info(info) {
            Some(config) => answer(config.attribute(name), &value),
            None if name == token::USE_GL => answer(Some(0), &value),
            None => token::BAD_VISUAL,
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetFBConfigs(xlib: XDisplay, screen: c_int, count: Out<c_int>) -> *mut Handle {
    count.set(0);
    serve(xlib, Request::GetFBConfigs, ptr::null_mut(), |display| {
        let mut configs = display.host.configs.of_screen(screen).to_vec();
        configs.retain(|config| !config.is_makeshift());
        Ok(hand_over(&configs, &count))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetFBConfigAttrib(xlib: XDisplay, config: Handle, name: c_int, value: Out<c_int>) -> c_int {
    serve(xlib, Request::GetFBConfigs, token::NO_EXTENSION, |display| {
        Ok(display.host.configs.get(config).map_or(token::BAD_VISUAL, |config| answer(config.attribute(name), &value)))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetVisualFromFBConfig(xlib: XDisplay, config: Handle) -> *mut XVisualInfo {
    serve(xlib, Request::GetFBConfigs, ptr::null_mut(), |display| {
        Ok(display.host.configs.get(config).map_or(ptr::null_mut(), |config| display.visual_info(config)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigFromVisualSGIX(xlib: XDisplay, info: Option<&XVisualInfo>) -> Handle {
    serve(xlib, Request::GetFBConfigs, 0, |display| {
        Ok(display.host.configs.of_visual_info(info).map_or(0, Config::handle))
    })
}
