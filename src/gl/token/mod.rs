//! OpenGL's constants, without `GL_`. A name that would start with a digit has an underscore before it: [`_2D`].

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

/// Values below this mean different things to different calls: 0 is `GL_POINTS`, `GL_ZERO`, `GL_NONE` and `GL_FALSE`.
const FIRST_UNIQUE: u32 = ACCUM;

/// Every name, with its prefix.
pub(crate) fn names() -> impl Iterator<Item = &'static str> + Clone {
    TOKENS.iter().map(|&(name, ..)| name)
}

/// The name of an enumerant, with its prefix: the core name if there is one. Mask bits and values under 256 have none.
pub fn name(value: u32) -> Option<&'static str> {
    rows(value).next().map(|&(name, ..)| name)
}

/// The value of a name in any letter case, with or without its prefix and its vendor's suffix.
///
/// ```
/// use tramline::token;
/// assert_eq!(token::value("detail_texture_2d"), Some(token::DETAIL_TEXTURE_2D_SGIS));
/// ```
pub fn value(name: &str) -> Option<u32> {
    static VALUES: LazyLock<HashMap<&str, u32>> = LazyLock::new(|| {
        let exact = TOKENS.iter().map(|&(name, value, _)| (&name["GL_".len()..], value));
        // Later entries replace earlier ones, so a name in full beats one that has lost its suffix.
        exact.clone().rev().map(|(name, value)| (without_suffix(name), value)).chain(exact).collect()
    });
    let name = name.to_ascii_uppercase();
    let name = name.strip_prefix("GL_").unwrap_or(&name);
    VALUES.get(name).or_else(|| VALUES.get(without_suffix(name))).copied()
}

/// The versions and extensions that define a value, as the registry names them: `VERSION_1_2`, `EXT_texture3D`.
pub(crate) fn origins(value: u32) -> impl Iterator<Item = &'static str> {
    rows(value).map(|&(.., feature)| feature)
}

fn rows(value: u32) -> impl Iterator<Item = &'static (&'static str, u32, &'static str)> {
    let is_mask = |name: &str| name.ends_with("_BIT") || name.ends_with("_ATTRIB_BITS");
    TOKENS.iter().filter(move |row| row.1 == value && value >= FIRST_UNIQUE && !is_mask(row.0))
}

fn without_suffix(name: &str) -> &str {
    ["_ARB", "_EXT", "_SGI", "_SGIS", "_SGIX"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

/// Shows an enumerant by name, or failing that as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Named(pub u32);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match name(self.0) {
            Some(name) => f.write_str(name),
            None if self.0 < FIRST_UNIQUE => write!(f, "{}", self.0),
            None => write!(f, "{:#06X}", self.0),
        }
    }
}
