//! A run of per-vertex calls, held as an indexed mesh so that it is stored, decoded and replayed as one step.
//!
//! An *element* is the attribute calls that lead up to a glVertex, with that call; or such calls with no vertex after
//! them. The order of the calls within one is kept only where it could change pixels or time.

use xxhash_rust::xxh3::xxh3_64;

use crate::gl::token::{POLYGON, TEXTURE0_ARB};
use crate::gl::{Call, Gl};
use crate::simd::prefetch;

/// An attribute's value. An index or an edge flag is the first component.
pub type Value = [f32; 4];

/// The attributes of an element, as bit numbers in its mask. Its values lie in this order. Captures store them.
pub mod attribute {
    pub const TEX_COORD: usize = 0;
    pub const COLOR: usize = 1;
    pub const NORMAL: usize = 2;
    /// By glMultiTexCoordARB, for the first unit and then the second.
    pub const MULTI_TEX_COORD: usize = 3;
    pub const INDEX: usize = 5;
    pub const EDGE_FLAG: usize = 6;
    pub const POSITION: usize = 7;
    pub const COUNT: usize = 8;
}

/// The most entries in one mesh.
pub const MAX_ENTRIES: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// With the mode, which is a valid one.
    Begin(u8),
    End,
    /// The number of an element. Elements are numbered in the order of their first use.
    Element(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub mask: u8,
    /// Where its values start.
    pub first: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub entries: Vec<Entry>,
    pub elements: Vec<Element>,
    pub values: Vec<Value>,
}

impl Element {
    /// Each attribute that it has.
    #[inline(always)]
    pub fn attributes(self) -> impl Iterator<Item = usize> {
        let mut rest = self.mask;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            lowest
        })
    }
}

impl Mesh {
    #[inline(always)]
    pub fn values_of(&self, element: Element) -> &[Value] {
        &self.values[element.first as usize..][..element.mask.count_ones() as usize]
    }

    /// The calls that it stands for.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        self.entries.iter().flat_map(|&entry| {
            let (own, element) = match entry {
                Entry::Begin(mode) => (Some(Call::Begin(mode.into())), Element { mask: 0, first: 0 }),
                Entry::End => (Some(Call::End), Element { mask: 0, first: 0 }),
                Entry::Element(number) => (None, self.elements[usize::from(number)]),
            };
            own.into_iter().chain(element.attributes().zip(self.values_of(element)).map(|(at, &value)| call(at, value)))
        })
    }

    /// How many [`Self::calls`] there are.
    pub fn call_count(&self) -> u64 {
        let calls = |entry: &Entry| match *entry {
            Entry::Element(number) => self.elements[usize::from(number)].mask.count_ones().into(),
            _ => 1,
        };
        self.entries.iter().map(calls).sum()
    }

    /// Makes [`Self::calls`], the common ones without building them. The pipe counts any error.
    pub fn draw(&self, gl: &mut Gl<'_>) {
        use attribute::{COLOR, NORMAL, POSITION, TEX_COORD};
        const COMMON: u8 = 1 << TEX_COORD | 1 << COLOR | 1 << NORMAL | 1 << POSITION;
        if gl.context().needs_call_value() {
            return self.calls().for_each(|call| drop(gl.execute(&call)));
        }
        // Another thread has decoded them.
        prefetch(&self.elements);
        prefetch(&self.values);
        for &entry in &self.entries {
            match entry {
                Entry::Begin(mode) => drop(gl.begin(mode.into())),
                Entry::End => drop(gl.end()),
                Entry::Element(number) => {
                    let element = self.elements[usize::from(number)];
                    if element.mask & !COMMON != 0 {
                        self.draw_any(element, gl);
                        continue;
                    }
                    let (context, mut values) =
                        (gl.context_mut(), self.values[element.first as usize..].iter().copied());
                    let mut next = |at: usize| if element.mask >> at & 1 != 0 { values.next() } else { None };
                    drop(next(TEX_COORD).map(|value| context.tex_coord(value)));
                    drop(next(COLOR).map(|value| context.color(value)));
                    drop(next(NORMAL).map(|[x, y, z, _]| context.normal([x, y, z])));
                    drop(next(POSITION).map(|value| context.vertex(value)));
                }
            }
        }
    }

    #[inline(never)]
    fn draw_any(&self, element: Element, gl: &mut Gl<'_>) {
        element.attributes().zip(self.values_of(element)).for_each(|(at, &value)| drop(gl.execute(&call(at, value))));
    }
}

fn call(at: usize, value @ [x, y, z, _]: Value) -> Call {
    match at {
        attribute::TEX_COORD => Call::TexCoord(value),
        attribute::COLOR => Call::Color(value),
        attribute::NORMAL => Call::Normal([x, y, z]),
        attribute::INDEX => Call::Index(x),
        attribute::EDGE_FLAG => Call::EdgeFlag(x != 0.0),
        attribute::POSITION => Call::Vertex(value),
        _ => Call::MultiTexCoordARB(TEXTURE0_ARB + (at - attribute::MULTI_TEX_COORD) as u32, value),
    }
}

/// The reverse of [`call`].
#[inline]
fn attribute_of(call: &Call) -> Option<(usize, Value)> {
    Some(match *call {
        Call::TexCoord(value) => (attribute::TEX_COORD, value),
        Call::Color(value) => (attribute::COLOR, value),
        Call::Normal([x, y, z]) => (attribute::NORMAL, [x, y, z, 1.0]),
        Call::Index(index) => (attribute::INDEX, [index, 0.0, 0.0, 1.0]),
        Call::EdgeFlag(flag) => (attribute::EDGE_FLAG, [flag.into(), 0.0, 0.0, 1.0]),
        Call::Vertex(value) => (attribute::POSITION, value),
        Call::MultiTexCoordARB(target, value) if target.wrapping_sub(TEXTURE0_ARB) < 2 => {
            (attribute::MULTI_TEX_COORD + (target - TEXTURE0_ARB) as usize, value)
        }
        _ => return None,
    })
}

/// How many elements the builder can find again.
const RECENT: usize = 1 << 13;

/// Gathers calls into a mesh.
pub struct MeshBuilder {
    mesh: Mesh,
    /// The element under way.
    mask: u8,
    pending: [Value; attribute::COUNT],
    /// By a hash of its values, the number of an element that may be the same. It may be an earlier mesh's.
    recent: Box<[u16; RECENT]>,
}

impl Default for MeshBuilder {
    fn default() -> Self {
        Self { mesh: Mesh::default(), mask: 0, pending: Default::default(), recent: Box::new([0; _]) }
    }
}

impl MeshBuilder {
    /// Takes `call`, if a mesh can hold it.
    #[inline]
    pub fn add(&mut self, call: &Call) -> bool {
        let entry = match (call, attribute_of(call)) {
            (_, Some((at, value))) => {
                self.add_attribute(at, value);
                return true;
            }
            (&Call::Begin(mode @ ..=POLYGON), _) => Entry::Begin(mode as u8),
            (Call::End, _) => Entry::End,
            _ => return false,
        };
        self.end_element();
        self.mesh.entries.push(entry);
        true
    }

    /// Whether it must be taken before the next call, which may add three entries.
    pub fn is_full(&self) -> bool {
        self.mesh.entries.len() + 3 > MAX_ENTRIES
    }

    /// Hands over what has been gathered, if anything has, and starts again.
    pub fn take(&mut self, sink: impl FnOnce(&Mesh)) {
        self.end_element();
        if !self.mesh.entries.is_empty() {
            sink(&self.mesh);
            self.mesh.entries.clear();
            self.mesh.elements.clear();
            self.mesh.values.clear();
        }
    }

    fn add_attribute(&mut self, at: usize, value: Value) {
        // These keep their places among the others: a display list ends a batch at each.
        const ORDERED: u8 = 3 << attribute::MULTI_TEX_COORD | 1 << attribute::INDEX;
        let cannot_follow = if ORDERED >> at & 1 != 0 { !0 << at } else { ORDERED & !0 << at | 1 << at };
        if self.mask & cannot_follow != 0 {
            self.end_element();
        }
        (self.mask, self.pending[at]) = (self.mask | 1 << at, value);
        if at == attribute::POSITION {
            self.end_element();
        }
    }

    fn end_element(&mut self) {
        let Self { mesh, recent, pending, .. } = self;
        let new = Element { mask: std::mem::take(&mut self.mask), first: mesh.values.len() as u32 };
        if new.mask == 0 {
            return;
        }
        mesh.values.extend(new.attributes().map(|at| pending[at]));
        let bits = |element| bytemuck::cast_slice::<Value, u8>(mesh.values_of(element));
        let number = &mut recent[xxh3_64(bits(new)) as usize % RECENT];
        if mesh.elements.get(usize::from(*number)).is_some_and(|&old| old.mask == new.mask && bits(old) == bits(new)) {
            mesh.values.truncate(new.first as usize);
        } else {
            *number = mesh.elements.len() as u16;
            mesh.elements.push(new);
        }
        mesh.entries.push(Entry::Element(*number));
    }
}
