//! Vertices as a list keeps them: a position, and only the attributes that the list itself has set.

use crate::board::geometry::Vertex;

/// One attribute of one vertex.
pub(super) type Slot = [f32; 4];

bitflags::bitflags! {
    /// Each takes a slot, in this order, after that of the position.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Attributes: u8 {
        const COLOR = 1;
        const NORMAL = 2;
        const TEX_COORD = 4;
        const EDGE_FLAG = 8;
    }
}

impl Attributes {
    pub fn slots(self) -> usize {
        1 + self.bits().count_ones() as usize
    }

    pub fn pack(self, vertex: &Vertex, slots: &mut Vec<Slot>) {
        let [x, y, z] = vertex.normal;
        slots.push(vertex.position);
        let mut keep = |one, slot| slots.extend(self.contains(one).then_some(slot));
        keep(Self::COLOR, vertex.color);
        keep(Self::NORMAL, [x, y, z, 0.0]);
        keep(Self::TEX_COORD, vertex.tex[0]);
        keep(Self::EDGE_FLAG, [vertex.edge.into(); 4]);
    }

    /// For an attribute that is not there, past the end.
    fn place(self, attribute: Self) -> usize {
        let earlier = self & Self::from_bits_retain(attribute.bits() - 1);
        if self.contains(attribute) { earlier.slots() } else { usize::MAX }
    }

    /// What turns the slots of a vertex back into it, with the other attributes of `current`.
    #[inline(always)]
    pub fn unpacker(self, current: Vertex) -> impl Fn(&[Slot]) -> Vertex {
        let [color, normal, tex, edge] =
            [Self::COLOR, Self::NORMAL, Self::TEX_COORD, Self::EDGE_FLAG].map(|one| self.place(one));
        move |slots| Vertex {
            position: slots[0],
            color: *slots.get(color).unwrap_or(&current.color),
            normal: slots.get(normal).map_or(current.normal, |&[x, y, z, _]| [x, y, z]),
            edge: slots.get(edge).map_or(current.edge, |&[flag, ..]| flag != 0.0),
            tex: [*slots.get(tex).unwrap_or(&current.tex[0]), current.tex[1]],
            ..current
        }
    }
}
