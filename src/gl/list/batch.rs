//! Vertices as a list keeps them: a position, and only the attributes that the list itself has set.

use crate::board::geometry::Vertex;

/// One attribute of one vertex.
pub(super) type Slot = [f32; 4];

bitflags::bitflags! {
    /// Each takes a slot, in this order.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Attributes: u8 {
        const POSITION = 1;
        const COLOR = 2;
        const NORMAL = 4;
        const TEX_COORD = 8;
        const EDGE_FLAG = 16;
    }
}

impl Attributes {
    pub fn slots(self) -> usize {
        self.bits().count_ones() as usize
    }

    pub fn pack(self, vertex: &Vertex, slots: &mut Vec<Slot>) {
        let [x, y, z] = vertex.normal;
        let all = [vertex.position, vertex.color, [x, y, z, 0.0], vertex.tex[0], [vertex.edge.into(); 4]];
        slots.extend(Self::all().iter().zip(all).filter(|&(one, _)| self.contains(one)).map(|(_, slot)| slot));
    }

    /// Puts what [`Self::pack`] kept into `vertex`, and leaves the rest of it.
    #[inline(always)]
    pub fn unpack(self, slots: &[Slot], vertex: &mut Vertex) {
        let mut slots = slots.iter().copied();
        let mut take = |one| if self.contains(one) { slots.next() } else { None };
        if let Some(position) = take(Self::POSITION) {
            vertex.position = position;
        }
        if let Some(color) = take(Self::COLOR) {
            vertex.color = color;
        }
        if let Some([x, y, z, _]) = take(Self::NORMAL) {
            vertex.normal = [x, y, z];
        }
        if let Some(coordinates) = take(Self::TEX_COORD) {
            vertex.tex[0] = coordinates;
        }
        if let Some([flag, ..]) = take(Self::EDGE_FLAG) {
            vertex.edge = flag != 0.0;
        }
    }
}
