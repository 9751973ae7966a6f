//! Framebuffer configurations, and the rules for matching them that GLX and EGL have in common.

use std::ffi::c_int;

use crate::abi::warn;
use crate::machine::{ColorModel, Machine, Visual};

/// GLX_DONT_CARE and EGL_DONT_CARE.
pub const DONT_CARE: c_int = -1;

/// How a configuration's value must compare with the one asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

/// An attribute, its rule, and the value asked for when a program does not say.
pub type Criterion = (c_int, Rule, c_int);

/// What a program asks of a configuration.
pub struct Request(Vec<Criterion>);

impl Request {
    pub fn new(defaults: &[Criterion]) -> Self {
        Self(defaults.to_vec())
    }

    /// `None` if there is no such attribute.
    pub fn set(&mut self, attribute: c_int, value: c_int) -> Option<()> {
        self.0.iter_mut().find(|(name, ..)| *name == attribute).map(|criterion| criterion.2 = value)
    }

    pub fn get(&self, attribute: c_int) -> c_int {
        self.0.iter().find(|(name, ..)| *name == attribute).map_or(DONT_CARE, |&(.., value)| value)
    }

    /// An id, if one is asked for, overrides everything else.
    pub fn admits(&self, id: c_int, value_of: impl Fn(c_int) -> Option<c_int>) -> bool {
        let criteria = self.0.iter().filter(|(name, ..)| self.get(id) == DONT_CARE || *name == id);
        criteria.filter(|&&(.., wanted)| wanted != DONT_CARE).all(|&(name, rule, wanted)| {
            let value = value_of(name).unwrap_or(0);
            match rule {
                Rule::AtLeast => value >= wanted,
                Rule::Exact => value == wanted,
                Rule::Mask => value & wanted == wanted,
                Rule::Ignored => true,
            }
        })
    }

    /// The sum of those of `attributes` that were asked for with more than 0 bits.
    pub fn bits_wanted(&self, attributes: [c_int; 4], value_of: impl Fn(c_int) -> Option<c_int>) -> c_int {
        attributes.into_iter().filter(|&name| self.get(name) > 0).filter_map(value_of).sum()
    }
}

/// Bits of red, green, blue and alpha, which a colour-index visual has none of.
pub fn rgba_bits(visual: Visual) -> [u8; 4] {
    match visual.color {
        ColorModel::Rgba(red, green, blue, alpha) => [red, green, blue, alpha],
        ColorModel::Index(_) => [0; 4],
    }
}

pub fn buffer_bits(visual: Visual) -> u8 {
    match visual.color {
        ColorModel::Rgba(..) => rgba_bits(visual).iter().sum(),
        ColorModel::Index(bits) => bits,
    }
}

pub fn is_rgba(visual: Visual) -> bool {
    matches!(visual.color, ColorModel::Rgba(..))
}

/// Any depth but 8 bits must be converted for today's displays. Calling it slow makes programs that ask for "at least
/// one bit" get 8, as they do elsewhere; the others are there for the asking.
pub fn is_slow(visual: Visual) -> bool {
    is_rgba(visual) && rgba_bits(visual)[..3] != [8; 3]
}

/// The two numbers that start a version string.
pub fn version(text: &str) -> [c_int; 2] {
    let mut numbers = text.split(['.', ' ']).map(|word| word.parse().unwrap_or(0));
    [numbers.next().unwrap_or(1), numbers.next().unwrap_or(0)]
}

/// Whether a program that needs this version of OpenGL can have a context. The user is told if it is too late a one.
pub fn offers_version(machine: &Machine, needed: [c_int; 2]) -> bool {
    if needed[0] < 2 && !matches!(needed, [1, 0..=5]) {
        return false;
    }
    let has = version(&machine.strings.version);
    // Programs ask for 1.3 and the like out of habit, and then use nothing later than 1.1.
    let is_offered = needed[0] <= has[0];
    if !is_offered {
        let ([major, minor], id) = (needed, machine.id());
        warn(format_args!("the program asked for OpenGL {major}.{minor}, and {id} has {}.{}", has[0], has[1]));
    }
    is_offered
}
