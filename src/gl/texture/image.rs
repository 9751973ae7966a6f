//! One level of a texture: what was asked for, the texels that the board keeps, and which of them are defined.

use std::sync::Arc;

use crate::board::texture::Texels;
use crate::fifo::Writer;
use crate::machine::{BaseFormat, InternalFormat, StoredFormat};
use crate::pixel::{ClientImage, Copier, OutOfMemory, Row};
use crate::tram;

/// Undefined texels are a chequerboard of these, which shows in every format but alpha alone.
pub const UNDEFINED: [[u8; 4]; 2] = [[255, 0, 255, 255], [0, 0, 0, 255]];
pub const UNDEFINED_DEPTHS: [u32; 2] = [u32::MAX, 0];

/// The side of the chequerboard's squares, in texels.
const SQUARE: u32 = 4;

/// All that a query can learn of a level, and all that a proxy keeps.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// The internal format, as the program spelt it.
    pub token: u32,
    pub request: InternalFormat,
    pub stored: StoredFormat,
    /// Without the border.
    pub size: [u32; 3],
    /// 0 or 1 for each axis.
    pub border: [u32; 3],
    /// False under `border-ignored`.
    pub keeps_border: bool,
}

impl Spec {
    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// Whether the two have the same shape and internal format.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.token, self.size, self.border) == (other.token, other.size, other.border)
    }

    /// With the border.
    pub fn full_size(&self) -> [u32; 3] {
        std::array::from_fn(|axis| self.size[axis] + 2 * self.border[axis])
    }

    /// The border that the board keeps.
    pub fn stored_border(&self) -> [u32; 3] {
        if self.keeps_border { self.border } else { [0; 3] }
    }

    pub fn in_tram(&self) -> tram::Extent {
        tram::Extent { size: self.size, border: self.stored_border(), format: self.stored }
    }

    /// The next level of a mipmap, unless this is the last.
    pub fn halved(&self) -> Option<Self> {
        (self.size != [1; 3]).then(|| Self { size: self.size.map(|side| side.div_ceil(2)), ..*self })
    }

    /// Where the board keeps the texel at `at`, which counts from the border. `None` if it keeps no such texel.
    pub fn locate(&self, at: [u32; 3]) -> Option<[u32; 3]> {
        if self.keeps_border {
            return Some(at);
        }
        let inside = |axis: usize| at[axis].checked_sub(self.border[axis]).filter(|&place| place < self.size[axis]);
        Some([inside(0)?, inside(1)?, inside(2)?])
    }
}

/// The texels that a load writes, counted from the border.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub corner: [u32; 3],
    /// Of the image that is loaded.
    pub size: [u32; 3],
    /// From one of its rows to the next: 2 under SGIX_interlace, and otherwise 1.
    pub row_step: u32,
}

impl Region {
    pub fn texels(&self) -> u64 {
        self.size.iter().map(|&side| u64::from(side)).product()
    }

    /// The sides of the box that it touches.
    pub fn span(&self) -> [u32; 3] {
        let [width, height, depth] = self.size;
        [width, (height * self.row_step).saturating_sub(self.row_step - 1), depth]
    }

    pub fn covers(&self, spec: &Spec) -> bool {
        self.size == spec.full_size()
    }
}

/// The box around all that has been loaded into an image that began undefined.
#[derive(Clone, Copy, Debug)]
struct Coverage {
    least: [u32; 3],
    beyond: [u32; 3],
    /// Whether any even row has been loaded, and any odd one.
    fields: [bool; 2],
}

/// How much of an image has texels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loaded {
    Nothing,
    /// Every other row.
    OneField,
    /// What lies between these least and greatest (s, t, r), which are infinite along an axis that is whole.
    Part([[f32; 3]; 2]),
    All,
}

pub struct TextureImage {
    pub spec: Spec,
    /// One for each group of a DUAL or QUAD format, and otherwise just one. An empty image has none.
    pub groups: Vec<Arc<Texels>>,
    coverage: Coverage,
}

impl TextureImage {
    /// Unless the caller `will_cover` it, the image is filled with the pattern of undefined texels.
    pub fn new(spec: Spec, will_cover: bool) -> Result<Self, OutOfMemory> {
        let group = |_| {
            let mut texels = Texels::new(spec.stored, spec.size, spec.stored_border()).ok_or(OutOfMemory)?;
            if !will_cover {
                fill_undefined(&mut texels);
            }
            Ok(Arc::new(texels))
        };
        let groups = (0..if spec.is_empty() { 0 } else { spec.request.groups }).map(group).collect::<Result<_, _>>()?;
        Ok(Self::of(spec, groups))
    }

    /// No texel counts as loaded yet.
    pub fn of(spec: Spec, groups: Vec<Arc<Texels>>) -> Self {
        Self { spec, groups, coverage: Coverage { least: [u32::MAX; 3], beyond: [0; 3], fields: [false; 2] } }
    }

    /// Opens `region` for writing. It lies inside the image, and is not empty.
    pub fn open(&mut self, region: Region, fifo: &mut Writer) -> Loader<'_> {
        self.mark_loaded(region);
        let groups = self.groups.iter_mut().map(|texels| fifo.reclaim(texels)).collect();
        Loader { spec: self.spec, region, groups, bytes: Vec::new(), shorts: Vec::new() }
    }

    pub fn mark_loaded(&mut self, region: Region) {
        let (Coverage { least, beyond, fields }, span) = (&mut self.coverage, region.span());
        *least = std::array::from_fn(|axis| least[axis].min(region.corner[axis]));
        *beyond = std::array::from_fn(|axis| beyond[axis].max(region.corner[axis] + span[axis]));
        for row in 0..region.size[1].min(2) {
            fields[(region.corner[1] + row * region.row_step) as usize % 2] = true;
        }
    }

    /// Holes inside the box around the loads go unnoticed.
    pub fn loaded(&self) -> Loaded {
        let (Coverage { least, beyond, fields }, Spec { size, border, .. }) = (self.coverage, self.spec);
        if fields == [false; 2] {
            return Loaded::Nothing;
        } else if fields != [true; 2] && beyond[1] - least[1] > 1 {
            return Loaded::OneField;
        }
        let is_whole = |axis: usize| least[axis] <= border[axis] && beyond[axis] >= border[axis] + size[axis];
        let edge = |places: [u32; 3], endless: f32| {
            let coordinate = |axis: usize| (places[axis] as f32 - border[axis] as f32) / size[axis] as f32;
            std::array::from_fn(|axis| if is_whole(axis) { endless } else { coordinate(axis) })
        };
        match (0..3).all(is_whole) {
            true => Loaded::All,
            false => Loaded::Part([edge(least, f32::NEG_INFINITY), edge(beyond, f32::INFINITY)]),
        }
    }
}

/// Which of [`UNDEFINED`] lies at a position.
pub fn undefined_square([x, y, z]: [u32; 3]) -> usize {
    (x / SQUARE + y / SQUARE + z / SQUARE) as usize % 2
}

fn fill_undefined(texels: &mut Texels) {
    let [width, height, depth] = std::array::from_fn(|axis| texels.size[axis] + 2 * texels.border[axis]);
    // A row that starts on the other colour is this one, a square along.
    let squares = (0..width + SQUARE).map(|x| undefined_square([x, 0, 0]));
    let colors: Vec<_> = squares.clone().map(|square| UNDEFINED[square]).collect();
    let depths: Vec<_> = squares.map(|square| UNDEFINED_DEPTHS[square]).collect();
    for at in (0..depth).flat_map(|z| (0..height).map(move |y| [0, y, z])) {
        let start = undefined_square(at) * SQUARE as usize;
        match texels.format.base {
            BaseFormat::Depth => texels.write_depths(at, &depths[start..][..width as usize]),
            _ => texels.write_bytes(at, &colors[start..][..width as usize]),
        }
    }
}

/// Takes the rows of a load to their places.
pub struct Loader<'a> {
    spec: Spec,
    region: Region,
    groups: Vec<&'a mut Texels>,
    bytes: Vec<[u8; 4]>,
    shorts: Vec<[u16; 4]>,
}

impl Loader<'_> {
    /// Takes a whole image that meets no transfer stage, if its bytes need at most be reordered. Says whether it has.
    pub fn copy(&mut self, image: &ClientImage<'_>) -> bool {
        let ([texels], Region { corner, size, row_step }) = (&mut self.groups[..], self.region) else { return false };
        if !texels.holds_bytes() || !self.spec.keeps_border {
            return false;
        }
        let Some(copier) = Copier::new(&image.layout, texels.format.base) else { return false };
        let rows = image.rows().map(|([y, z], row)| ([corner[0], corner[1] + y * row_step, corner[2] + z], row));
        texels.fill_rows(size[0] as usize, rows, |from, to| copier.copy(from, to));
        true
    }

    pub fn write_colors(&mut self, at: [u32; 2], row: Row<'_>) {
        let Some((place, kept)) = self.place(at) else { return };
        match (&mut self.groups[..], row) {
            ([texels], Row::Greys(_) | Row::Bytes(_)) => {
                texels.write_bytes(place, &row.as_bytes(&mut self.bytes)[kept])
            }
            ([texels], _) if texels.holds_bytes() => texels.write_bytes(place, &row.as_bytes(&mut self.bytes)[kept]),
            ([texels], _) => texels.write(place, &row.as_shorts(&mut self.shorts)[kept]),
            (groups, _) => {
                let colors = &row.as_shorts(&mut self.shorts)[kept];
                for (group, texels) in groups.iter_mut().enumerate() {
                    let [value, alpha] = group_components(self.spec.request, group);
                    let colors: Vec<_> = colors.iter().map(|color| [color[value], 0, 0, color[alpha]]).collect();
                    texels.write(place, &colors);
                }
            }
        }
    }

    /// SGIS_texture_color_mask: the components that are not in `mask` keep their values.
    pub fn write_masked(&mut self, at: [u32; 2], row: Row<'_>, mask: [bool; 4]) {
        let Some((place, kept)) = self.place(at) else { return };
        let (colors, request) = (&row.as_shorts(&mut self.shorts)[kept], self.spec.request);
        let mut merged = vec![[0; 4]; colors.len()];
        for (group, texels) in self.groups.iter_mut().enumerate() {
            let [value, alpha] = group_components(request, group);
            let sources = if request.groups == 1 { [0, 1, 2, 3] } else { [value, value, value, alpha] };
            texels.read(place, &mut merged);
            for (old, new) in merged.iter_mut().zip(colors) {
                *old = std::array::from_fn(|c| if mask[sources[c]] { new[sources[c]] } else { old[c] });
            }
            texels.write(place, &merged);
        }
    }

    pub fn write_depths(&mut self, at: [u32; 2], depths: &[u32]) {
        if let Some((place, kept)) = self.place(at) {
            self.groups[0].write_depths(place, &depths[kept]);
        }
    }

    /// Where the board keeps a row of the load, and which of the row's texels.
    fn place(&self, [y, z]: [u32; 2]) -> Option<([u32; 3], std::ops::Range<usize>)> {
        let Region { corner, size: [width, ..], row_step } = self.region;
        let dropped = self.spec.border[0] - self.spec.stored_border()[0];
        let first = dropped.saturating_sub(corner[0]);
        let end = width.min((self.spec.full_size()[0] - dropped).saturating_sub(corner[0]));
        let place = self.spec.locate([corner[0] + first, corner[1] + y * row_step, corner[2] + z])?;
        (first < end).then_some((place, first as usize..end as usize))
    }
}

/// SGIS_texture_select: the components that give a group its luminance or intensity, and its alpha.
fn group_components(format: InternalFormat, group: usize) -> [usize; 2] {
    match (format.base, format.groups) {
        (BaseFormat::LuminanceAlpha, _) => [2 * group, 2 * group + 1],
        (_, 2) => [3 * group; 2],
        _ => [group; 2],
    }
}

/// The texels of a level that glTexSubImage may write, counted as its offsets are: from inside the border.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub border: [u32; 3],
    pub end: [u32; 3],
}
