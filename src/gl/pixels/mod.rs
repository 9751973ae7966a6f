//! The pixel path: its modes, the imaging stages, and pixel rectangles to and from the framebuffer.

mod asynchronous;
mod client;
mod convolution;
mod draw;
mod internal;
mod modes;
mod pixel_texture;
mod read;
mod restrict;
mod route;
mod statistics;
mod table;

use std::sync::Arc;

pub(super) use asynchronous::AsyncKind;
pub(crate) use client::encoding;
pub(super) use client::sides;
pub use client::{PackRequest, UnpackRequest};
pub(super) use convolution::could_define_filter;
pub(super) use internal::component_size;
pub(crate) use internal::internal_format;
pub use modes::Stores;
pub(super) use route::Route;
pub(super) use table::{Table, could_define_table};

use super::token::*;
use super::{Context, GlError, Value};
use crate::pixel::{self, Maps};

bitflags::bitflags! {
    /// The pixel path's part of glEnable.
    #[derive(Clone, Copy, Debug, Default)]
    struct Switches: u16 {
        const COLOR_TABLE = 1 << 0;
        const POST_CONVOLUTION_COLOR_TABLE = 1 << 1;
        const POST_COLOR_MATRIX_COLOR_TABLE = 1 << 2;
        const CONVOLUTION_1D = 1 << 3;
        const CONVOLUTION_2D = 1 << 4;
        const SEPARABLE_2D = 1 << 5;
        const HISTOGRAM = 1 << 6;
        const MINMAX = 1 << 7;
        const INTERLACE = 1 << 8;
        const ASYNC_TEX_IMAGE = 1 << 9;
        const ASYNC_DRAW_PIXELS = 1 << 10;
        const ASYNC_READ_PIXELS = 1 << 11;
        /// Of SGIX_pixel_texture, and of SGIS_pixel_texture.
        const PIXEL_TEX_GEN = 1 << 12;
        const PIXEL_TEXTURE = 1 << 13;
    }
}

impl Switches {
    /// SGIX_async_pixel puts these in GL_ENABLE_BIT alone.
    const ASYNC: Self = Self::ASYNC_TEX_IMAGE.union(Self::ASYNC_DRAW_PIXELS).union(Self::ASYNC_READ_PIXELS);

    fn of(cap: u32) -> Option<Self> {
        let run = |first: Self, first_cap: u32| Self::from_bits_retain(first.bits() << (cap - first_cap));
        Some(match cap {
            COLOR_TABLE..=POST_COLOR_MATRIX_COLOR_TABLE => run(Self::COLOR_TABLE, COLOR_TABLE),
            CONVOLUTION_1D..=SEPARABLE_2D => run(Self::CONVOLUTION_1D, CONVOLUTION_1D),
            HISTOGRAM => Self::HISTOGRAM,
            MINMAX => Self::MINMAX,
            INTERLACE_SGIX => Self::INTERLACE,
            PIXEL_TEX_GEN_SGIX => Self::PIXEL_TEX_GEN,
            PIXEL_TEXTURE_SGIS => Self::PIXEL_TEXTURE,
            ASYNC_TEX_IMAGE_SGIX..=ASYNC_READ_PIXELS_SGIX => run(Self::ASYNC_TEX_IMAGE, ASYNC_TEX_IMAGE_SGIX),
            _ => return None,
        })
    }

    fn has(self, cap: u32) -> bool {
        Self::of(cap).is_some_and(|switch| self.contains(switch))
    }
}

/// A context's pixel state.
#[derive(Default)]
pub struct PixelPath {
    /// How wide each table may be on another machine, where this one has refused its definition.
    refused_table_widths: [i32; 4],
    pub stores: Stores,
    switches: Switches,
    modes: modes::Modes,
    maps: Maps,
    /// Before convolution, after it and after the colour matrix; then their proxies.
    tables: [Arc<Table>; 6],
    /// 1D, 2D and separable.
    filters: [convolution::Filter; 3],
    statistics: statistics::Statistics,
    commands: asynchronous::Commands,
}

/// What glPushAttrib saves of the pixel path.
#[derive(Clone)]
pub struct Attribs {
    switches: Switches,
    /// Which of them were saved.
    saved_switches: Switches,
    modes: Option<Box<modes::Modes>>,
}

/// Whether a call on `target` only asks what would fit. It reads no image, and a list does not keep it.
pub fn is_proxy(target: u32) -> bool {
    let textures = [PROXY_TEXTURE_1D, PROXY_TEXTURE_2D, PROXY_TEXTURE_3D, PROXY_TEXTURE_COLOR_TABLE_SGI];
    let tables = PROXY_COLOR_TABLE..=PROXY_POST_COLOR_MATRIX_COLOR_TABLE;
    textures.contains(&target) || tables.contains(&target) || target == PROXY_HISTOGRAM
}

impl From<pixel::OutOfMemory> for GlError {
    fn from(_: pixel::OutOfMemory) -> Self {
        Self::OutOfMemory("an image of that size")
    }
}

impl Context {
    /// Whether `cap` is on, or `None` if it is not the pixel path's.
    pub(super) fn pixel_capability(&self, cap: u32) -> Result<Option<bool>, GlError> {
        Switches::of(cap).map(|switch| self.admit(cap).map(|()| self.pixel.switches.contains(switch))).transpose()
    }

    /// Says whether `cap` is the pixel path's.
    pub(super) fn set_pixel_capability(&mut self, cap: u32, on: bool) -> Result<bool, GlError> {
        let Some(switch) = Switches::of(cap) else { return Ok(false) };
        self.admit(cap)?;
        self.pixel.switches.set(switch, on);
        Ok(true)
    }

    pub(super) fn is_interlacing(&self) -> bool {
        self.pixel.switches.contains(Switches::INTERLACE)
    }

    pub(super) fn pixel_query(&self, pname: u32) -> Option<Value> {
        let limits = &self.pipe.machine().limits;
        match pname {
            MAX_PIXEL_MAP_TABLE => Some(limits.pixel_map.into()),
            MAX_ASYNC_TEX_IMAGE_SGIX..=MAX_ASYNC_READ_PIXELS_SGIX => Some(limits.async_commands.into()),
            ASYNC_MARKER_SGIX => Some(self.pixel.commands.marker.into()),
            PIXEL_TEX_GEN_MODE_SGIX => Some(self.pixel.modes.pixel_texture.mode.into()),
            _ => self.pixel_mode_query(pname),
        }
    }

    pub(super) fn save_pixel_attribs(&self, mask: u32) -> Attribs {
        Attribs {
            switches: self.pixel.switches,
            saved_switches: match mask {
                _ if mask & ENABLE_BIT != 0 => Switches::all(),
                _ if mask & PIXEL_MODE_BIT != 0 => !Switches::ASYNC,
                _ => Switches::empty(),
            },
            modes: (mask & PIXEL_MODE_BIT != 0).then(|| Box::new(self.pixel.modes)),
        }
    }

    pub(super) fn restore_pixel_attribs(&mut self, saved: Attribs) {
        self.pixel.switches = (self.pixel.switches - saved.saved_switches) | (saved.switches & saved.saved_switches);
        if let Some(modes) = saved.modes {
            self.pixel.modes = *modes;
        }
    }

    /// The sides of the image that a query of `target` writes; none if the query will fail.
    pub(crate) fn query_size(&self, target: u32, level: i32) -> Vec<i32> {
        let sides = match target {
            CONVOLUTION_1D => Ok(self.pixel.filters[0].size()[..1].to_vec()),
            CONVOLUTION_2D | SEPARABLE_2D => Ok(self.pixel.filters[(target - CONVOLUTION_1D) as usize].size().to_vec()),
            HISTOGRAM => Ok(vec![self.pixel.statistics.histogram.counts.len() as u32]),
            MINMAX => Ok(vec![2]),
            _ => self.table(target).map(|table| vec![table.width()]).or_else(|_| self.read_back_size(target, level)),
        };
        sides.unwrap_or_default().into_iter().map(|side| side as i32).collect()
    }
}
