//! What a draw needs of the texture units: their registers, and their textures resident.

use std::sync::Arc;

use super::{Kind, UnitState};
use crate::board::geometry::UNITS;
use crate::board::texture::{ColorTable, Texture, Unit};
use crate::gl::pixels::Table;
use crate::gl::registers::Dirty;
use crate::gl::token::*;
use crate::gl::{Applying, Context};
use crate::machine::{BaseFormat, Quirk};
use crate::pixel::{Row, present};
use crate::timing::VertexSource;
use crate::tram::TextureId;

/// The units as the board was last told of them.
#[derive(Default)]
pub struct Applied {
    /// The pipe's count of texture changes when they were worked out; `None` once this context has changed them.
    as_of: Option<u64>,
    units: [Option<Unit>; UNITS],
    /// The textures that each unit reads: its own, and its detail.
    reads: [[Option<TextureId>; 2]; UNITS],
    /// Each unit's colour table, and the board's form of it.
    tables: [Option<(Arc<Table>, Arc<ColorTable>)>; UNITS],
    on_pixmap: bool,
}

impl Applied {
    pub fn invalidate(&mut self) {
        self.as_of = None;
    }

    /// Whether the last draw read the texture.
    pub fn reads(&self, id: TextureId) -> bool {
        self.reads.as_flattened().contains(&Some(id))
    }

    pub fn has_detail(&self, unit: usize) -> bool {
        self.reads[unit][1].is_some()
    }
}

fn is_same(old: &Option<Unit>, new: &Option<Unit>) -> bool {
    let key =
        |unit: &Unit| (Arc::as_ptr(&unit.texture), unit.table.as_ref().map(Arc::as_ptr), unit.env, unit.env_color);
    old.as_ref().map(key) == new.as_ref().map(key)
}

/// The components that a texel has once a table has replaced some. One that the texture lacks is looked up all the same.
fn looked_up(texture: BaseFormat, table: BaseFormat) -> BaseFormat {
    let ([color, .., alpha], [maps_color, .., maps_alpha]) = (present(texture), present(table));
    match (color || maps_color, alpha || maps_alpha) {
        _ if texture == table => texture,
        (true, true) => BaseFormat::Rgba,
        (true, false) => BaseFormat::Rgb,
        (false, _) => BaseFormat::Alpha,
    }
}

impl Context {
    /// Comes before every draw.
    #[inline]
    pub(crate) fn texture_draw(&mut self) {
        let applied = &self.texturing.applied;
        if applied.as_of != Some(self.pipe.texture_changes())
            || !self.dirty.is_empty() && applied.on_pixmap != self.draws_to_pixmap()
        {
            self.apply_textures();
        }
    }

    pub(crate) fn texture_units(&self) -> [Option<Unit>; UNITS] {
        self.texturing.applied.units.clone()
    }

    /// Those of the textures that are applied, added up.
    pub(in crate::gl) fn texture_dimensions(&self) -> u32 {
        self.texturing.applied.units.iter().flatten().map(|unit| u32::from(unit.texture.dimensions)).sum()
    }

    /// Lets go of a texture's texels, so that a load finds them free if no queued draw holds them.
    pub(super) fn release_texture(&mut self, id: TextureId) {
        let applied = &mut self.texturing.applied;
        for (index, reads) in applied.reads.iter().enumerate() {
            if reads.contains(&Some(id)) {
                applied.units[index] = None;
                self.fifo.release_unit(index);
                self.dirty |= Dirty::FRAGMENT;
            }
        }
    }

    /// Has the next draw work out the units from nothing.
    #[cfg(test)]
    pub(crate) fn forget_textures(&mut self) {
        self.texturing.units.iter().flat_map(|unit| &unit.bound).for_each(|bound| bound.lock().changed());
        self.texturing.applied = Applied::default();
    }

    /// How reports name the draw under way.
    pub(in crate::gl) fn draw_call(&self) -> &'static str {
        if matches!(self.source, VertexSource::List { .. }) { "glCallList" } else { "a draw" }
    }

    fn apply_textures(&mut self) {
        self.tell_probe(Applying::Start);
        let (call, mut as_of) = (self.draw_call(), self.pipe.texture_changes());
        for index in 0..UNITS {
            let mut reads = [None; 2];
            let unit = self.texture_to_apply(&self.texturing.units[index], &mut reads).map(|texture| {
                let table = self.table_to_apply(index, texture.levels[0].texels.format.base);
                let env = self.texturing.units[index].env;
                Unit { texture, table, env: env.function(), env_color: env.color }
            });
            for id in reads.into_iter().flatten() {
                let traffic = self.pipe.tram().touch(id);
                self.tell_probe(Applying::Touched(id));
                self.pipe.download(&mut self.fifo, traffic, call);
                if traffic.evictions > 0 {
                    // Another context may be drawing with what has gone.
                    self.pipe.textures_changed();
                    as_of += 1;
                }
            }
            let applied = &mut self.texturing.applied;
            if !is_same(&applied.units[index], &unit) {
                self.dirty |= Dirty::FRAGMENT;
            }
            (applied.units[index], applied.reads[index]) = (unit, reads);
            self.tell_probe(Applying::Unit(index));
        }
        let on_pixmap = self.draws_to_pixmap();
        let applied = &mut self.texturing.applied;
        (applied.as_of, applied.on_pixmap) = (Some(as_of), on_pixmap);
    }

    /// An incomplete texture switches its unit off, and does not give way to one of fewer dimensions.
    fn texture_to_apply(&self, unit: &UnitState, reads: &mut [Option<TextureId>; 2]) -> Option<Arc<Texture>> {
        let kind = unit.switches.applied().filter(|_| !self.is_color_index())?;
        let call = self.draw_call();
        let meets =
            |quirk, what: &str| self.draws_to_pixmap() && self.pipe.fire_if_present(quirk, call, || what.to_owned());
        if kind == Kind::D3 && meets(Quirk::No3dOnPixmap, "a 3D texture was left out of a drawing on a pixmap") {
            return None;
        }
        let mut object = unit.bound[kind as usize].lock();
        // Programs bind a default texture that has no image in order to draw without one.
        if object.name == 0 && object.levels.is_empty() {
            return None;
        }
        let name = object.name;
        let warn = |warning: &&Arc<str>| self.pipe.warn("incomplete-texture", name, || warning.to_string());
        let texture = object.sampler(call).as_ref().inspect_err(warn).ok()?.clone();
        reads[0] = Some(object.id);

        let parameters = &object.parameters;
        let wants_detail = kind == Kind::D2 && matches!(parameters.mag, LINEAR_DETAIL_SGIS..=LINEAR_DETAIL_COLOR_SGIS);
        if (wants_detail || texture.enhance.is_some())
            && meets(Quirk::NoDetailOnPixmap, "a detail or sharpen filter acted as GL_LINEAR on a pixmap")
        {
            return Some(Arc::new(Texture { enhance: None, ..Texture::clone(&texture) }));
        }
        if !wants_detail {
            return Some(texture);
        }
        let base = object.as_base();
        drop(object);
        let detail = unit.bound[Kind::Detail as usize].lock();
        let Some(enhance) = detail.as_detail(&base, &texture, call) else { return Some(texture) };
        reads[1] = Some(detail.id);
        Some(Arc::new(Texture { enhance: Some(enhance), ..Texture::clone(&texture) }))
    }

    /// One second-hand source rules out every RGBA and intensity table. Only a strict pipe goes so far.
    fn skips_table(&self, texture: BaseFormat, table: BaseFormat) -> bool {
        use BaseFormat::*;
        let is_unsupported = matches!((texture, table), (Luminance | LuminanceAlpha, Rgb) | (Luminance, Rgba))
            || self.pipe.is_strict() && matches!(table, Rgba | Intensity);
        let what = || "the texture colour table was skipped".to_owned();
        is_unsupported && self.pipe.fire_if_present(Quirk::TextureTableFormats, self.draw_call(), what)
    }

    fn table_to_apply(&mut self, index: usize, base: BaseFormat) -> Option<Arc<ColorTable>> {
        let UnitState { switches, tables: [table, _], .. } = &self.texturing.units[index];
        if !switches.color_table || table.width() == 0 || self.skips_table(base, table.lookup.base) {
            return None;
        }
        let result = looked_up(base, table.lookup.base);
        let kept = &mut self.texturing.applied.tables[index];
        kept.take_if(|(from, made)| !Arc::ptr_eq(from, table) || made.result != result);
        let (_, made) = kept.get_or_insert_with(|| {
            let entries = Row::Floats(&table.lookup.entries).as_shorts(&mut Vec::new()).to_vec();
            (table.clone(), Arc::new(ColorTable::new(entries, present(table.lookup.base), result)))
        });
        Some(made.clone())
    }
}
