//! Texture objects and units.

use super::{Context, GlError, Pipe, Value};

#[derive(Clone)]
pub struct Shared;
impl Shared { pub fn new(_pipe: &Pipe) -> Self { Self } }
pub struct Texturing;
impl Texturing { pub fn new(_pipe: &Pipe, _shared: &Shared) -> Self { Self } }

pub struct Attribs;

impl Context {
    pub(super) fn texture_capability(&self, _cap: u32) -> Result<Option<bool>, GlError> { Ok(None) }
    pub(super) fn set_texture_capability(&mut self, _cap: u32, _on: bool) -> Result<bool, GlError> { Ok(false) }
    pub(super) fn texture_query(&self, _pname: u32) -> Option<Value> { None }
    pub(super) fn save_texture_attribs(&self, _mask: u32) -> Attribs { Attribs }
    pub(super) fn restore_texture_attribs(&mut self, _attribs: Attribs) {}
    pub(super) fn texture_draw(&mut self) {}
    pub(super) fn complete_async(&mut self) {}
    pub(super) fn texture_units(&mut self) -> [Option<crate::board::texture::Unit>; 2] { [None, None] }
}
