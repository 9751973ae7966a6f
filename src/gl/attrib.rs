//! The attribute stacks (OpenGL 1.2.1, 6.1.12).

use super::arrays::ArrayGroup;
use super::enable::Enabled;
use super::registers::Dirty;
use super::state::State;
use super::token::*;
use super::{Context, GlError, Value, pixels, texture};

#[derive(Default)]
pub(super) struct AttribStacks {
    server: Vec<Attribs>,
    client: Vec<ClientAttribs>,
    /// The memory of the last pop, for the next push.
    spare: Option<Box<State>>,
}

/// Gives `$each` the bit of each group of [`State`], with its fields and the registers that depend on them.
macro_rules! for_each_group {
    ($each:ident) => {
        $each! {
            CURRENT_BIT: current => Dirty::empty();
            TRANSFORM_BIT: transform => Dirty::GEOMETRY;
            TRANSFORM_BIT: sprite => Dirty::MODELVIEW;
            TRANSFORM_BIT: reference_plane => Dirty::FRAGMENT;
            VIEWPORT_BIT: viewport => Dirty::GEOMETRY;
            LIGHTING_BIT: lighting => Dirty::LIGHTING | Dirty::MATERIALS;
            LIGHTING_BIT: fragment_lighting => Dirty::FRAGMENT;
            TEXTURE_BIT: texture => Dirty::GEOMETRY;
            FOG_BIT: fog => Dirty::FRAGMENT;
            POINT_BIT: point => Dirty::GEOMETRY;
            LINE_BIT: line => Dirty::GEOMETRY;
            POLYGON_BIT: polygon => Dirty::GEOMETRY;
            POLYGON_STIPPLE_BIT: polygon_stipple => Dirty::FRAGMENT;
            MULTISAMPLE_BIT_EXT: multisample => Dirty::FRAGMENT;
            SCISSOR_BIT: scissor => Dirty::FRAGMENT;
            STENCIL_BUFFER_BIT: stencil_ops, stencil_buffer => Dirty::FRAGMENT;
            DEPTH_BUFFER_BIT: depth_ops, depth_buffer => Dirty::FRAGMENT;
            COLOR_BUFFER_BIT: color_ops, color_buffer => Dirty::FRAGMENT;
            ACCUM_BUFFER_BIT: clear_accum => Dirty::empty();
            PIXEL_MODE_BIT: read_buffer => Dirty::empty();
            EVAL_BIT: grid => Dirty::empty();
        }
    };
}

/// Only the groups in `mask` are saved.
pub(super) struct Attribs {
    mask: u32,
    /// Boxed, as it is large and a push and a pop would move it several times.
    state: Box<State>,
    list_base: u32,
    texture: texture::Attribs,
    pixel: pixels::Attribs,
}

struct ClientAttribs {
    arrays: Option<ArrayGroup>,
    store: Option<pixels::Stores>,
}

impl Context {
    pub(crate) fn push_attrib(&mut self, mask: u32) -> Result<(), GlError> {
        if self.attrib_stacks.server.len() == self.limits().attrib_stack as usize {
            return Err(GlError::StackOverflow("attribute"));
        }
        let spare = self.attrib_stacks.spare.take();
        let attribs = self.save_attribs_in(spare.unwrap_or_else(|| Box::new(self.state.clone())), mask);
        self.attrib_stacks.server.push(attribs);
        Ok(())
    }

    pub(crate) fn pop_attrib(&mut self) -> Result<(), GlError> {
        let attribs = self.attrib_stacks.server.pop().ok_or(GlError::StackUnderflow("attribute"))?;
        self.restore_attribs(attribs);
        Ok(())
    }

    pub(crate) fn push_client_attrib(&mut self, mask: u32) -> Result<(), GlError> {
        if self.attrib_stacks.client.len() == self.limits().attrib_stack as usize {
            return Err(GlError::StackOverflow("client attribute"));
        }
        let arrays = (mask & CLIENT_VERTEX_ARRAY_BIT != 0).then(|| self.arrays.group.clone());
        let store = (mask & CLIENT_PIXEL_STORE_BIT != 0).then_some(self.pixel.stores);
        self.attrib_stacks.client.push(ClientAttribs { arrays, store });
        Ok(())
    }

    pub(crate) fn pop_client_attrib(&mut self) -> Result<(), GlError> {
        let attribs = self.attrib_stacks.client.pop().ok_or(GlError::StackUnderflow("client attribute"))?;
        if let Some(arrays) = attribs.arrays {
            self.arrays.group = arrays;
        }
        if let Some(store) = attribs.store {
            self.pixel.stores = store;
        }
        Ok(())
    }

    pub(super) fn save_attribs(&self, mask: u32) -> Attribs {
        self.save_attribs_in(Box::new(self.state.clone()), mask)
    }

    fn save_attribs_in(&self, mut state: Box<State>, mask: u32) -> Attribs {
        macro_rules! save {
            ($($bit:ident: $($field:ident),+ => $registers:expr;)*) => {$(
                if mask & $bit != 0 {
                    $(state.$field.clone_from(&self.state.$field);)+
                }
            )*};
        }
        for_each_group!(save);
        state.enabled = self.state.enabled;
        state.hints.clone_from(&self.state.hints);
        if mask & LIGHTING_BIT != 0 {
            state.lighting.materials = self.tracked_materials();
        }
        let (texture, pixel) = (self.save_texture_attribs(mask), self.save_pixel_attribs(mask));
        Attribs { mask, state, list_base: self.lists.base, texture, pixel }
    }

    pub(super) fn restore_attribs(&mut self, Attribs { mask, state: saved, list_base, texture, pixel }: Attribs) {
        self.apply_color_material();
        self.set_switches(Enabled::saved_by(mask), saved.enabled);

        macro_rules! restore {
            ($($bit:ident: $($field:ident),+ => $registers:expr;)*) => {$(
                if mask & $bit != 0 {
                    $(self.dirty.update_from($registers, &mut self.state.$field, &saved.$field);)+
                }
            )*};
        }
        for_each_group!(restore);
        if mask & HINT_BIT != 0 {
            self.state.hints = saved.hints.restored_over(&self.state.hints);
        }
        if mask & LIST_BIT != 0 {
            self.lists.base = list_base;
        }
        self.restore_texture_attribs(texture);
        self.restore_pixel_attribs(pixel);
        self.attrib_stacks.spare = Some(saved);
    }

    pub(super) fn attrib_query(&self, pname: u32) -> Option<Value> {
        Some(match pname {
            ATTRIB_STACK_DEPTH => (self.attrib_stacks.server.len() as u32).into(),
            CLIENT_ATTRIB_STACK_DEPTH => (self.attrib_stacks.client.len() as u32).into(),
            MAX_ATTRIB_STACK_DEPTH | MAX_CLIENT_ATTRIB_STACK_DEPTH => self.limits().attrib_stack.into(),
            _ => return None,
        })
    }
}
