//! Texture objects, their images, and the units that apply them.

mod clipmap;
mod complete;
mod detail;
mod draw;
mod env;
mod function;
mod image;
mod inspection;
mod load;
mod mipmap;
mod object;
mod parameter;
mod possible;
mod query;
mod restrict;
mod sampler;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use inspection::TextureView;
pub use object::Shared;

use self::object::Handle;
use super::pixels::Table;
use super::token::*;
use super::{Context, GlError, Value};
use crate::board::geometry::UNITS;
use crate::pipe::Pipe;
use crate::pixel::Format;

/// The targets to which a texture can be bound. Of those that are enabled, the last applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    D1,
    D2,
    D3,
    Detail,
}

impl Kind {
    const ALL: [Self; 4] = [Self::D1, Self::D2, Self::D3, Self::Detail];

    fn target(self) -> u32 {
        [TEXTURE_1D, TEXTURE_2D, TEXTURE_3D, DETAIL_TEXTURE_2D_SGIS][self as usize]
    }

    fn of(target: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.target() == target)
    }

    fn of_proxy(target: u32) -> Option<Self> {
        let proxies = [PROXY_TEXTURE_1D, PROXY_TEXTURE_2D, PROXY_TEXTURE_3D];
        proxies.iter().position(|&proxy| proxy == target).map(|index| Self::ALL[index])
    }

    fn dimensions(self) -> usize {
        [1, 2, 3, 2][self as usize]
    }

    fn takes(self, format: Format) -> bool {
        format != Format::StencilIndex && (format != Format::Depth || self.dimensions() == 2)
    }
}

/// One texture unit's part of glEnable.
#[derive(Clone, Copy, Default)]
struct Switches {
    /// 1D, 2D and 3D.
    targets: [bool; 3],
    color_table: bool,
}

impl Switches {
    fn slot(&mut self, cap: u32) -> Option<&mut bool> {
        match cap {
            TEXTURE_COLOR_TABLE_SGI => Some(&mut self.color_table),
            _ => self.targets.get_mut(Kind::of(cap)? as usize),
        }
    }

    fn applied(self) -> Option<Kind> {
        self.targets.iter().rposition(|&is_on| is_on).map(|index| Kind::ALL[index])
    }
}

#[derive(Clone)]
struct UnitState {
    switches: Switches,
    bound: [Handle; 4],
    env: env::Environment,
    /// The texture colour table, and its proxy.
    tables: [Arc<Table>; 2],
}

/// A context's texture state.
pub struct Texturing {
    shared: Shared,
    /// The textures named 0, which contexts do not share.
    defaults: [Handle; 4],
    units: [UnitState; UNITS],
    /// For each proxy target, the levels that have been tried, and those of them that would fit.
    proxies: [Vec<Option<Option<image::Spec>>>; 3],
    /// Whether glTexEnv has ever been called.
    has_environment: bool,
    /// Hashes of the images that display lists have sent to the board.
    listed_images: HashSet<u64>,
    /// SGIS_texture_color_mask: the components that loads write.
    color_mask: [bool; 4],
    applied: draw::Applied,
}

impl Texturing {
    pub fn new(pipe: &Pipe, shared: &Shared) -> Self {
        let defaults = Kind::ALL.map(|kind| Handle::new(pipe, 0, kind));
        let unit = UnitState {
            switches: Switches::default(),
            bound: defaults.clone(),
            env: env::Environment::default(),
            tables: Default::default(),
        };
        Self {
            shared: shared.join(pipe),
            defaults,
            units: std::array::from_fn(|_| unit.clone()),
            proxies: Default::default(),
            has_environment: false,
            listed_images: HashSet::new(),
            color_mask: [true; 4],
            applied: draw::Applied::default(),
        }
    }
}

/// What glPushAttrib saves of the texture units.
pub struct Attribs {
    switches: Option<[Switches; UNITS]>,
    color_mask: Option<[bool; 4]>,
    /// Each unit, with the parameters of the textures that are bound to it.
    units: Vec<(UnitState, [parameter::Parameters; 4])>,
}

impl Context {
    fn unit(&self) -> &UnitState {
        &self.texturing.units[self.active_unit()]
    }

    fn unit_mut(&mut self) -> &mut UnitState {
        let active = self.active_unit();
        self.texturing.applied.invalidate();
        &mut self.texturing.units[active]
    }

    /// The kind of a target that is no proxy, if the machine has it.
    fn kind(&self, target: u32) -> Result<Kind, GlError> {
        self.admit(target)?;
        Kind::of(target).ok_or(GlError::bad_enum("texture target", target))
    }

    fn bound(&self, kind: Kind) -> &Handle {
        &self.unit().bound[kind as usize]
    }

    pub(super) fn texture_table(&self, proxy: bool) -> &Table {
        &self.unit().tables[usize::from(proxy)]
    }

    pub(super) fn texture_table_mut(&mut self, proxy: bool) -> &mut Arc<Table> {
        &mut self.unit_mut().tables[usize::from(proxy)]
    }

    /// Whether `cap` is on, or `None` if it is not a texture unit's.
    pub(super) fn texture_capability(&self, cap: u32) -> Result<Option<bool>, GlError> {
        let mut switches = self.unit().switches;
        switches.slot(cap).map(|&mut is_on| self.admit(cap).map(|()| is_on)).transpose()
    }

    /// Says whether `cap` is a texture unit's.
    pub(super) fn set_texture_capability(&mut self, cap: u32, on: bool) -> Result<bool, GlError> {
        let Some(was_on) = self.texture_capability(cap)? else { return Ok(false) };
        if was_on != on {
            self.unit_mut().switches.slot(cap).into_iter().for_each(|slot| *slot = on);
        }
        Ok(true)
    }

    pub(super) fn texture_query(&self, pname: u32) -> Option<Value> {
        let limits = &self.pipe.machine().limits;
        Some(match pname {
            TEXTURE_BINDING_1D => self.bound(Kind::D1).name().into(),
            TEXTURE_BINDING_2D => self.bound(Kind::D2).name().into(),
            TEXTURE_BINDING_3D => self.bound(Kind::D3).name().into(),
            DETAIL_TEXTURE_2D_BINDING_SGIS => self.bound(Kind::Detail).name().into(),
            TEXTURE_COLOR_WRITEMASK_SGIS => self.texturing.color_mask.into(),
            TEXTURE_ENV_BIAS_SGIX => Value::color(&self.unit().env.bias),
            MAX_TEXTURE_SIZE => self.report_texture_size().into(),
            MAX_3D_TEXTURE_SIZE => limits.texture_3d_size.into(),
            MAX_CLIPMAP_DEPTH_SGIX => limits.clipmap_depth.into(),
            MAX_CLIPMAP_VIRTUAL_DEPTH_SGIX => limits.clipmap_virtual_depth.into(),
            POST_TEXTURE_FILTER_BIAS_RANGE_SGIX | POST_TEXTURE_FILTER_SCALE_RANGE_SGIX => {
                sampler::SCALE_BIAS_RANGE.into()
            }
            _ => return None,
        })
    }

    pub(super) fn save_texture_attribs(&self, mask: u32) -> Attribs {
        let units = &self.texturing.units;
        let save =
            |unit: &UnitState| (unit.clone(), unit.bound.each_ref().map(|bound| bound.lock().parameters.clone()));
        Attribs {
            switches: (mask & ENABLE_BIT != 0).then(|| units.each_ref().map(|unit| unit.switches)),
            color_mask: (mask & TEXTURE_BIT != 0).then_some(self.texturing.color_mask),
            units: units.iter().filter(|_| mask & TEXTURE_BIT != 0).map(save).collect(),
        }
    }

    /// A texture that has been deleted since stays deleted, and the default takes its place.
    pub(super) fn restore_texture_attribs(&mut self, saved: Attribs) {
        self.texturing.color_mask = saved.color_mask.unwrap_or(self.texturing.color_mask);
        for (index, (mut unit, parameters)) in saved.units.into_iter().enumerate() {
            for ((bound, parameters), default) in unit.bound.iter_mut().zip(parameters).zip(&self.texturing.defaults) {
                // glXCopyContext brings another context's default texture.
                if bound.is_default() {
                    *bound = default.clone();
                }
                if bound == default || self.texturing.shared.holds(bound) {
                    bound.lock().set_parameters(parameters);
                } else {
                    *bound = default.clone();
                }
            }
            self.texturing.units[index] = unit;
            self.texturing.applied.invalidate();
        }
        for (unit, switches) in self.texturing.units.iter_mut().zip(saved.switches.into_iter().flatten()) {
            unit.switches = switches;
            self.texturing.applied.invalidate();
        }
    }
}
