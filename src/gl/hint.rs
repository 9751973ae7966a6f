//! Hints (OpenGL 1.2.1, 5.6). They are kept for queries: the board has one way of doing each thing.

use super::error::one_of;
use super::token::*;
use super::{Context, GlError, Value};

const TARGETS: [u32; 6] = [
    PERSPECTIVE_CORRECTION_HINT,
    POINT_SMOOTH_HINT,
    LINE_SMOOTH_HINT,
    POLYGON_SMOOTH_HINT,
    FOG_HINT,
    GENERATE_MIPMAP_HINT_SGIS,
];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Hints([u32; TARGETS.len()]);

impl Default for Hints {
    fn default() -> Self {
        Self([DONT_CARE; TARGETS.len()])
    }
}

fn slot(target: u32) -> Option<usize> {
    TARGETS.iter().position(|&known| known == target)
}

impl Context {
    pub(crate) fn hint(&mut self, target: u32, mode: u32) -> Result<(), GlError> {
        let slot = slot(target).ok_or(GlError::bad_enum("hint target", target))?;
        self.admit(target)?;
        self.state.hints.0[slot] = one_of("hint", mode, &[DONT_CARE, FASTEST, NICEST])?;
        Ok(())
    }

    pub(super) fn hint_query(&self, pname: u32) -> Option<Value> {
        slot(pname).map(|slot| self.state.hints.0[slot].into())
    }
}
