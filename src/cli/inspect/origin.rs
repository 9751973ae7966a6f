//! Which call a piece of the board's work comes from.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::board::Mark;
use crate::board::geometry::UNITS;

/// One image of one texture object. An object that is given another image at level 0 gets another key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub u64);

/// A call of the program's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Place {
    pub frame: u32,
    /// Counted from 1 in each frame.
    pub call: u64,
    pub function: &'static str,
    /// In a scene.
    pub line: Option<u32>,
    /// The IRIS GL function that made it.
    pub iris_function: Option<Arc<str>>,
    /// The innermost display list that it is running.
    pub list: Option<u32>,
}

/// What a [`Mark`] holds.
pub struct Origin {
    pub place: Place,
    /// Each unit's texture and its detail.
    pub units: [[Option<Key>; 2]; UNITS],
    /// The level that the board counts as each unit's first.
    pub first_levels: [usize; UNITS],
    /// The texture that is being loaded, or brought back.
    pub loading: Option<Key>,
}

impl Origin {
    pub fn of(mark: Option<&Mark>) -> Option<Arc<Self>> {
        mark?.clone().downcast().ok()
    }

    pub fn textures(&self) -> impl Iterator<Item = Key> {
        self.units.into_iter().flatten().flatten()
    }
}

impl Place {
    /// As [`fmt::Display`] has it, for all from here to `last`, and with the frame unless that is `frame`.
    pub fn through(&self, last: &Self, frame: u32) -> String {
        let span = |noun, first: u64, last: u64| match first == last {
            true => format!("{noun} {first}"),
            false => format!("{noun}s {first}-{last}"),
        };
        let mut text = match (self.line, last.line) {
            (Some(first), last) => span("line", first.into(), last.unwrap_or(first).max(first).into()),
            (None, _) => span("call", self.call, last.call.max(self.call)),
        };
        if self.frame != frame && self.line.is_none() {
            text = format!("frame {}, {text}", self.frame);
        }
        let list = self.list.map_or(String::new(), |list| format!(" (list {list})"));
        format!("{text}, {}{list}", self.iris_function.as_deref().unwrap_or(self.function))
    }
}

/// Such as `line 12, glBegin`, or `call 340, callobj (list 2)`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.through(self, self.frame))
    }
}
