//! Colour tables, and what a base format keeps of a colour (OpenGL 1.2.1, tables 3.15 and 6.1).

use super::Rgba;
use super::row::nearest;
use crate::machine::BaseFormat;

/// Which of red, green, blue and alpha a table or filter of this format acts on.
pub fn present(base: BaseFormat) -> [bool; 4] {
    match base {
        BaseFormat::Alpha => [false, false, false, true],
        BaseFormat::Luminance | BaseFormat::Rgb | BaseFormat::Depth => [true, true, true, false],
        BaseFormat::LuminanceAlpha | BaseFormat::Intensity | BaseFormat::Rgba => [true; 4],
    }
}

/// Spreads red over the components that luminance or intensity stands for.
pub fn reduce<T: Copy>(base: BaseFormat, [r, g, b, a]: [T; 4]) -> [T; 4] {
    match base {
        BaseFormat::Luminance | BaseFormat::LuminanceAlpha => [r, r, r, a],
        BaseFormat::Intensity => [r; 4],
        _ => [r, g, b, a],
    }
}

/// A stored colour as a query returns it: luminance and intensity in red alone, and `absent` for the rest.
pub fn for_query<T: Copy>(base: BaseFormat, color: [T; 4], absent: [T; 4]) -> [T; 4] {
    let kept = match base {
        BaseFormat::Luminance | BaseFormat::Intensity => [true, false, false, false],
        BaseFormat::LuminanceAlpha => [true, false, false, true],
        _ => present(base),
    };
    std::array::from_fn(|c| if kept[c] { color[c] } else { absent[c] })
}

/// The entry of a table of `length`, at most 65536, that a component selects.
pub(super) fn nearest_entry(component: f32, length: usize) -> usize {
    nearest(component, (length - 1) as f32).into()
}

/// A table of SGI_color_table.
#[derive(Clone, Debug)]
pub struct ColorTable {
    pub base: BaseFormat,
    /// Already [`reduce`]d. A table with none does nothing.
    pub entries: Vec<Rgba>,
}

impl Default for ColorTable {
    fn default() -> Self {
        Self { base: BaseFormat::Rgba, entries: Vec::new() }
    }
}

impl ColorTable {
    pub(super) fn look_up(&self, color: Rgba) -> Rgba {
        let replaced = present(self.base);
        let entry = |c: usize| self.entries[nearest_entry(color[c], self.entries.len())][c];
        std::array::from_fn(|c| if replaced[c] { entry(c) } else { color[c] })
    }
}
