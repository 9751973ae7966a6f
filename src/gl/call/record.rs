//! What an observer is told of a call. It never sees an address, so array draws bring their elements with them.

use std::ops::Range;

use super::copy::gather;
use super::{Call, Data};
use crate::gl::Context;
use crate::gl::arrays::{Element, Indices, slot};
use crate::gl::immediate::primitive_mode;
use crate::gl::token::{TEXTURE0_ARB, UNSIGNED_INT};

impl Context {
    /// Reports `call`, or calls that do the same. An array draw that is bound to fail is reported as it is.
    #[cold]
    pub(super) fn observe(&mut self, call: &Call) {
        if let Some(probe) = self.probe.clone() {
            return probe.call(self, call);
        }
        if let Call::ArrayElement(index @ 0..) = *call
            && let Ok(element) = self.element(index as u32)
        {
            return element_calls(element).for_each(|call| self.record(&call));
        }
        match self.stand_ins(call) {
            Some(calls) => calls.iter().for_each(|call| self.record(call)),
            None => self.record(call),
        }
    }

    fn stand_ins(&self, call: &Call) -> Option<Vec<Call>> {
        let draw = ArrayDraw::of(call).filter(|draw| !self.in_primitive() && !draw.span.is_empty())?;
        let mut calls = self.pointer_calls(&draw.span)?;
        calls.push(match *call {
            Call::DrawArrays(mode, _, count) => Call::DrawArrays(mode, 0, count),
            _ if draw.span.start == 0 => call.clone(),
            _ => {
                let indices: Vec<u32> = draw.indices().map(|index| index - draw.span.start as u32).collect();
                let (count, data) = (indices.len() as i32, Data::new(&indices));
                match *call {
                    Call::DrawElements(..) => Call::DrawElements(draw.mode, count, UNSIGNED_INT, data),
                    _ => Call::DrawRangeElements(draw.mode, 0, draw.span.len() as u32 - 1, count, UNSIGNED_INT, data),
                }
            }
        });
        Some(calls)
    }

    /// Points each enabled array at a packed copy of its elements in `span`.
    fn pointer_calls(&self, span: &Range<usize>) -> Option<Vec<Call>> {
        let (group, mut calls) = (&self.arrays.group, Vec::new());
        if !group.enabled().any(|(slot, _)| slot == slot::VERTEX) {
            return None;
        }
        for (slot, array) in group.enabled() {
            let (bytes, length, step) = (array.bytes(span)?, array.element_bytes(), array.step());
            let elements = (0..span.len()).map(|element| &bytes[element * step..][..length]);
            let (size, kind, data) =
                (array.size as i32, array.kind, gather(span.len().checked_mul(length)?, elements).ok()?);
            match slot {
                slot::VERTEX => calls.push(Call::VertexPointer(size, kind, 0, data)),
                slot::NORMAL => calls.push(Call::NormalPointer(kind, 0, data)),
                slot::COLOR => calls.push(Call::ColorPointer(size, kind, 0, data)),
                slot::INDEX => calls.push(Call::IndexPointer(kind, 0, data)),
                slot::EDGE_FLAG => calls.push(Call::EdgeFlagPointer(0, data)),
                _ => {
                    let (unit, active) = (slot - slot::TEXTURE_COORD, group.active_unit);
                    let select = |to| (unit != active).then(|| Call::ClientActiveTextureARB(TEXTURE0_ARB + to as u32));
                    let pointer = Some(Call::TexCoordPointer(size, kind, 0, data));
                    calls.extend([select(unit), pointer, select(active)].into_iter().flatten());
                }
            }
        }
        Some(calls)
    }
}

/// A glDrawArrays, glDrawElements or glDrawRangeElements call whose arguments are good.
pub(in crate::gl) struct ArrayDraw<'a> {
    pub mode: u32,
    /// From the least index to the greatest.
    pub span: Range<usize>,
    /// `None` for the whole span in order.
    indices: Option<Indices<'a>>,
}

impl<'a> ArrayDraw<'a> {
    pub fn of(call: &'a Call) -> Option<Self> {
        let draw = match *call {
            Call::DrawArrays(mode, first, count) => {
                let (first, count) = (usize::try_from(first).ok()?, usize::try_from(count).ok()?);
                Self { mode, span: first..first + count, indices: None }
            }
            Call::DrawRangeElements(_, start, end, ..) if end < start => return None,
            Call::DrawElements(mode, count, kind, ref data)
            | Call::DrawRangeElements(mode, _, _, count, kind, ref data) => {
                let indices = Indices::new(count, kind, data.bytes().unwrap_or_default()).ok()?;
                Self { mode, span: indices.span(), indices: Some(indices) }
            }
            _ => return None,
        };
        primitive_mode(draw.mode).is_ok().then_some(draw)
    }

    pub fn indices(&self) -> impl Iterator<Item = u32> {
        let in_order = if self.indices.is_some() { 0..0 } else { self.span.clone() };
        in_order.map(|index| index as u32).chain(self.indices.into_iter().flat_map(Indices::iter))
    }
}

/// The calls that glArrayElement stands for (OpenGL 1.2.1, 2.8).
pub(in crate::gl) fn element_calls(element: Element) -> impl Iterator<Item = Call> {
    let Element { position, normal, color, index, tex: [first, second], edge } = element;
    let calls = [
        edge.map(Call::EdgeFlag),
        first.map(Call::TexCoord),
        second.map(|coordinates| Call::MultiTexCoordARB(TEXTURE0_ARB + 1, coordinates)),
        color.map(Call::Color),
        index.map(Call::Index),
        normal.map(Call::Normal),
        position.map(Call::Vertex),
    ];
    calls.into_iter().flatten()
}
