//! The functions of later OpenGL versions and of other extensions, exported so that programs that link to them load.

use std::sync::LazyLock;

use crate::abi::dispatch::enter;
use crate::gl::{GlError, token};
use crate::machine::Quirk;

include!(concat!(env!("OUT_DIR"), "/later.rs"));

/// The name and the feature of each function. They are stored as one text, which the loader need not relocate.
static ROWS: LazyLock<Vec<(&str, &str)>> =
    LazyLock::new(|| FUNCTIONS.lines().filter_map(|row| row.split_once(' ')).collect());

/// Returns 0, which is no object, no address and GL_FALSE. The caller's arguments are never looked at.
#[inline(never)]
extern "C" fn refuse(index: usize) -> usize {
    let (name, feature) = ROWS[index];
    enter(name, &mut |context| {
        let feature = match feature.strip_prefix("VERSION_") {
            Some(version) => format!("OpenGL {}", version.replace("ES_", "ES ").replace('_', ".")),
            None => format!("GL_{feature}"),
        };
        let message = format!("it belongs to {feature}, which Tramline emulates on no machine");
        context.refuse(name, GlError::quirk(Quirk::MissingFeature, token::INVALID_OPERATION, message));
        None
    })
}
