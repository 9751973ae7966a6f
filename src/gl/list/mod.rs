//! Display lists.

use super::{Context, Value};

#[derive(Clone, Default)]
pub struct Shared {}

pub struct Lists {
    pub base: u32,
}

impl Lists {
    pub fn new(_shared: &Shared) -> Self {
        Self { base: 0 }
    }
}

impl Context {
    pub(super) fn list_query(&self, _pname: u32) -> Option<Value> {
        None
    }
}
