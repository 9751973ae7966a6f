//! The quirk `missing-feature`: refusing the tokens and functions of versions and extensions that a machine lacks.

use std::sync::OnceLock;

use super::token::{self, Named};
use super::{Context, GlError};
use crate::machine::{Feature, Machine, Quirk};

/// Every token below this is in OpenGL 1.1.
const FIRST_EXTENDED: u32 = 0x8000;

/// What every machine has, and so is no feature.
const ORIGINAL: &str = "VERSION_1_0";

/// The emulated features that define a token. None if every GL has it, or if none that we emulate does.
fn defining(value: u32) -> Vec<Feature> {
    let is_original = token::origins(value).any(|origin| origin == ORIGINAL);
    token::origins(value).filter(|_| !is_original).filter_map(Feature::named).collect()
}

/// The version or extension that a token belongs to, if that is none that we emulate.
pub(super) fn unemulated(value: u32) -> Option<String> {
    // The values that the registry's gl.xml gives to the versions that today's programs probe for.
    let version = match value {
        0x84E3..=0x84E7 | 0x84E9..=0x84EF | 0x8511..=0x851C | 0x8570..=0x8578 | 0x8580..=0x8582 => "1.3",
        0x8588..=0x858A | 0x8590..=0x8592 | 0x8598..=0x859A | 0x86A0..=0x86A3 | 0x86AE..=0x86AF => "1.3",
        0x80C8..=0x80CB | 0x8370 | 0x8450..=0x845E | 0x84FD | 0x8500..=0x8501 => "1.4",
        0x8507..=0x8508 | 0x884A..=0x884E => "1.4",
        0x8764..=0x8765 | 0x8864..=0x8867 | 0x8892..=0x889F | 0x88B8..=0x88BD | 0x88E0..=0x88E2 => "1.5",
        0x88E4..=0x88E6 | 0x88E8..=0x88EA | 0x8914 => "1.5",
        0x8622..=0x8626 | 0x8642..=0x8643 | 0x8645 | 0x8800..=0x8803 | 0x8824..=0x8834 => "2.0",
        0x883D | 0x8861..=0x8862 | 0x8869..=0x886A | 0x8871..=0x8872 | 0x8B30..=0x8B31 => "2.0",
        0x8B49..=0x8B4D | 0x8B4F..=0x8B62 | 0x8B80..=0x8B8D | 0x8CA0..=0x8CA5 => "2.0",
        0x845F | 0x88EB..=0x88ED | 0x88EF | 0x8B65..=0x8B6A | 0x8C40..=0x8C4B => "2.1",
        _ if token::origins(value).any(|origin| origin == ORIGINAL || Feature::named(origin).is_some()) => return None,
        _ => return token::origins(value).next().map(|origin| format!("GL_{origin}")),
    };
    Some(format!("OpenGL {version}"))
}

impl Context {
    /// Refuses a token that none of the machine's features define.
    #[inline]
    pub(crate) fn admit(&self, value: u32) -> Result<(), GlError> {
        self.admit_as(value, token::INVALID_ENUM)
    }

    /// [`Self::admit`], where an unknown token is another error than GL_INVALID_ENUM.
    #[inline]
    pub(crate) fn admit_as(&self, value: u32, code: u32) -> Result<(), GlError> {
        if value < FIRST_EXTENDED && self.pipe.supports(Feature::Gl11) { Ok(()) } else { self.admit_later(value, code) }
    }

    fn admit_later(&self, value: u32, code: u32) -> Result<(), GlError> {
        // The table of tokens is slow to search.
        static KNOWN: [OnceLock<Vec<Feature>>; 0x500] = [const { OnceLock::new() }; _];
        let features = match KNOWN.get(value.wrapping_sub(FIRST_EXTENDED) as usize) {
            Some(known) => known.get_or_init(|| defining(value)),
            None => &defining(value),
        };
        if features.is_empty() || self.supports_any(features) {
            return Ok(());
        }
        Err(missing(&Named(value), features, code))
    }

    /// Refuses a token of a feature that the machine lacks.
    pub(crate) fn require(&self, feature: Feature) -> Result<(), GlError> {
        self.require_as(&[feature], token::INVALID_ENUM)
    }

    /// Refuses with `code` unless the machine has one of `features`.
    #[inline]
    pub(crate) fn require_as(&self, features: &[Feature], code: u32) -> Result<(), GlError> {
        if self.supports_any(features) { Ok(()) } else { Err(missing(&"it", features, code)) }
    }

    #[inline]
    fn supports_any(&self, features: &[Feature]) -> bool {
        features.iter().any(|&feature| self.pipe.supports(feature))
    }
}

#[cold]
fn missing(subject: &dyn std::fmt::Display, features: &[Feature], code: u32) -> GlError {
    let names: Vec<_> = features.iter().map(Feature::to_string).collect();
    let owners: Vec<_> = features.iter().flat_map(|feature| feature.machines()).collect();
    let machines: Vec<_> = Machine::ids().filter(|id| owners.contains(id)).collect();
    let message = format!("{subject} needs {}, found on {}", names.join(" or "), machines.join(", "));
    GlError::quirk(Quirk::MissingFeature, code, message)
}
