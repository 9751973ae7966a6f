//! OpenGL 1.2.1 through the Rust API, but for lists, textures and images. Expected values are worked from the
//! specification, whose section each file names.

mod arrays;
mod color_index;
mod errors;
mod evaluators;
mod fragments;
mod life_cycle;
mod lighting;
mod multisample;
mod rasterization;
mod render_modes;
mod state;
mod transform;

use tramline::{Options, Visual};

use crate::common::Rig;

const WHITE: [f32; 4] = [1.0; 4];

/// A flat window on `reference`.
fn rig(size: [u32; 2]) -> Rig {
    Rig::new("reference", size)
}

/// The same, with a change to the default visual.
fn rig_with(size: [u32; 2], change: impl FnOnce(&mut Visual)) -> Rig {
    let mut visual = Visual::default();
    change(&mut visual);
    Rig::with("reference", Options::default(), visual, size).flat()
}
