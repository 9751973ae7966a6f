//! Pixel state, imaging state, and drawing and reading pixels.

use super::{Context, GlError, Pipe, Value};

#[derive(Clone, Copy)]
pub struct Stores;
pub struct PixelPath { pub stores: Stores }
impl PixelPath { pub fn new(_pipe: &Pipe) -> Self { Self { stores: Stores } } }

pub struct Attribs;

impl Context {
    pub(super) fn pixel_capability(&self, _cap: u32) -> Result<Option<bool>, GlError> { Ok(None) }
    pub(super) fn set_pixel_capability(&mut self, _cap: u32, _on: bool) -> Result<bool, GlError> { Ok(false) }
    pub(super) fn pixel_query(&self, _pname: u32) -> Option<Value> { None }
    pub(super) fn save_pixel_attribs(&self, _mask: u32) -> Attribs { Attribs }
    pub(super) fn restore_pixel_attribs(&mut self, _attribs: Attribs) {}
}
