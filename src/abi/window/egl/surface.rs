//! Window, pixmap and pbuffer surfaces.

use std::ffi::{c_int, c_uint};
use std::sync::Arc;

use super::config::{Config, LONGEST_SWAP_INTERVAL};
use super::token::{self, Fault};
use super::{Display, attempt, serve};
use crate::abi::window::client::{Attributes, Out};
use crate::abi::window::current::{self, Api};
use crate::abi::window::table::Handle;
use crate::abi::window::target::Target;
use crate::abi::window::x11::Canvas;
use crate::gl::DrawableKind;

pub struct Surface {
    pub target: Arc<Target>,
    config: Config,
}

impl Surface {
    pub fn render_buffer(&self) -> c_int {
        if self.target.drawable.kind() == DrawableKind::Pixmap { token::SINGLE_BUFFER } else { token::BACK_BUFFER }
    }
}

impl Display {
    pub fn surface(&self, handle: Handle) -> Result<Arc<Surface>, Fault> {
        self.surfaces.get(handle).ok_or(Fault::Surface)
    }
}

/// `kind` is [`token::WINDOW_BIT`] or [`token::PIXMAP_BIT`].
fn create_native(display: Handle, config: Handle, kind: c_int, id: Handle) -> Handle {
    serve(display, |display| {
        let config = display.config(config)?;
        let server = display.server.as_ref().filter(|_| config.surface_types & kind != 0).ok_or(Fault::Match)?;
        let is_window = kind == token::WINDOW_BIT;
        display.xlib.iter().for_each(|xlib| xlib.sync());
        let canvas = Canvas::find(server, id).filter(|canvas| canvas.is_window() == is_window);
        let canvas = canvas.ok_or(if is_window { Fault::NativeWindow } else { Fault::NativePixmap })?;
        let target = Target::on_canvas(&display.session.pipe, config.visual, canvas).map_err(|_| Fault::Alloc)?;
        Ok(display.surfaces.add(Surface { target, config }))
    })
}

/// The attributes of these are hints, or ask for what no config offers.
macro_rules! native_surfaces {
    ($($kind:ident: $by_id:ident, $($by_address:ident),*;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $by_id(display: Handle, config: Handle, id: Handle, _attributes: Attributes) -> Handle {
            create_native(display, config, token::$kind, id)
        }
        $(
            #[unsafe(no_mangle)]
            extern "C" fn $by_address(display: Handle, config: Handle, id: Option<&Handle>, _attributes: Attributes) -> Handle {
                create_native(display, config, token::$kind, id.copied().unwrap_or(0))
            }
        )*
    )*};
}

native_surfaces! {
    WINDOW_BIT: eglCreateWindowSurface, eglCreatePlatformWindowSurface, eglCreatePlatformWindowSurfaceEXT;
    PIXMAP_BIT: eglCreatePixmapSurface, eglCreatePlatformPixmapSurface, eglCreatePlatformPixmapSurfaceEXT;
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePbufferSurface(display: Handle, config: Handle, attributes: Attributes) -> Handle {
    serve(display, |display| {
        let (config, mut asked, mut is_largest) = (display.config(config)?, [0; 2], false);
        for (name, value) in attributes.pairs(token::NONE) {
            let side = || u32::try_from(value).map_err(|_| Fault::Parameter);
            match name {
                token::WIDTH => asked[0] = side()?,
                token::HEIGHT => asked[1] = side()?,
                token::LARGEST_PBUFFER => is_largest = value != 0,
                _ => {}
            }
        }
        let size = asked.map(|side| side.min(config.pbuffer_side));
        if size != asked && !is_largest {
            return Err(Fault::Alloc);
        }
        let target = Target::off_screen(&display.session.pipe, config.visual, DrawableKind::Pbuffer, size);
        Ok(display.surfaces.add(Surface { target: target.map_err(|_| Fault::Alloc)?, config }))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySurface(display: Handle, surface: Handle) -> c_uint {
    attempt(display, |display| display.surfaces.remove(surface).map(drop).ok_or(Fault::Surface))
}

#[unsafe(no_mangle)]
extern "C" fn eglQuerySurface(display: Handle, surface: Handle, name: c_int, value: Out<c_int>) -> c_uint {
    attempt(display, |display| {
        let surface = display.surface(surface)?;
        surface.target.wait_until_shown();
        value.set(match name {
            token::WIDTH => surface.target.native_size()[0].cast_signed(),
            token::HEIGHT => surface.target.native_size()[1].cast_signed(),
            token::CONFIG_ID => surface.config.id,
            token::RENDER_BUFFER => surface.render_buffer(),
            token::SWAP_BEHAVIOR => token::BUFFER_DESTROYED,
            token::HORIZONTAL_RESOLUTION..=token::PIXEL_ASPECT_RATIO => token::UNKNOWN,
            _ => return Err(Fault::Attribute),
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffers(display: Handle, surface: Handle) -> c_uint {
    attempt(display, |display| {
        let target = &display.surface(surface)?.target;
        if target.is_gone() {
            return Err(Fault::NativeWindow);
        }
        display.xlib.iter().for_each(|xlib| xlib.flush());
        current::swap_buffers(target);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapInterval(display: Handle, interval: c_int) -> c_uint {
    attempt(display, |_| {
        let interval = interval.clamp(0, LONGEST_SWAP_INTERVAL).cast_unsigned();
        current::binding(Api::Egl)
            .map(|binding| binding.draw.drawable.set_swap_interval(interval))
            .ok_or(Fault::Context)
    })
}
