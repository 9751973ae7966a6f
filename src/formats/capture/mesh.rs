//! A mesh as a record. Each attribute is a column of its own, so that the compressor finds those that an earlier frame
//! had: a model's texture coordinates, say, while its positions move.

use super::CaptureError;
use super::record::{put, take};
use crate::formats::mesh::{Element, Entry, MAX_ENTRIES, Mesh, Value, attribute};
use crate::gl::call::number::{IMPLIED, UNIT_BYTES};

/// An entry's code. Those below `END` are glBegin with that mode.
const END: u32 = 10;
/// A new element, whose mask follows.
const NEW_WITH_MASK: u32 = 11;
/// A new element with the mask of the last new one. The codes above it use again the last, the last but one, and so on.
const NEW: u32 = 12;

/// A column of four bytes that each stand for a fraction of 255. Columns 1 to 4 have that many floats.
const BYTES: u8 = 0;

pub fn write(records: &mut Vec<u8>, mesh: &Mesh) {
    put(records, mesh.entries.len() as u32);
    let (mut count, mut mask) = (0, 0);
    for &entry in &mesh.entries {
        match entry {
            Entry::Begin(mode) => records.push(mode),
            Entry::End => records.push(END as u8),
            Entry::Element(number) if number < count => put(records, NEW + u32::from(count - number)),
            Entry::Element(number) => {
                let own = mesh.elements[usize::from(number)].mask;
                if own == mask {
                    records.push(NEW as u8)
                } else {
                    records.extend([NEW_WITH_MASK as u8, own])
                }
                (count, mask) = (count + 1, own);
            }
        }
    }
    for at in used_attributes(mesh) {
        let column = || places(&mesh.elements, at).map(|place| mesh.values[place]);
        let as_bytes = |value: Value| value.map(|component| (component * 255.0 + 0.5) as u8);
        let is_same = |a: &[f32], b: &[f32]| bytemuck::cast_slice::<_, u32>(a) == bytemuck::cast_slice::<_, u32>(b);
        if at == attribute::COLOR && column().all(|value| is_same(&value, &from_bytes(as_bytes(value)))) {
            records.push(BYTES);
            records.extend(column().flat_map(as_bytes));
        } else {
            let width = (1..4).find(|&width| column().all(|value| is_same(&value[width..], &IMPLIED[width..])));
            let width = width.unwrap_or(4);
            records.push(width as u8);
            column().for_each(|value| records.extend_from_slice(bytemuck::cast_slice(&value[..width])));
        }
    }
}

pub fn read(rest: &mut &[u8]) -> Result<Mesh, CaptureError> {
    let malformed = || CaptureError::damaged("a mesh is malformed");
    let count = Some(take::<u32>(rest)? as usize).filter(|&count| count <= MAX_ENTRIES).ok_or_else(malformed)?;
    let mut mesh = Mesh { entries: Vec::with_capacity(count), elements: Vec::with_capacity(count), values: Vec::new() };
    let (mut next, mut values_each) = (Element { mask: 0, first: 0 }, 0);
    for _ in 0..count {
        // Nearly all codes take one byte.
        let code = if let [code @ ..0x80, ref tail @ ..] = **rest {
            *rest = tail;
            code.into()
        } else {
            take::<u32>(rest)?
        };
        mesh.entries.push(match code {
            ..END => Entry::Begin(code as u8),
            END => Entry::End,
            NEW_WITH_MASK | NEW => {
                if code == NEW_WITH_MASK {
                    next.mask = take(rest)?;
                    values_each = next.mask.count_ones();
                }
                mesh.elements.push(next);
                next.first += values_each;
                Entry::Element(mesh.elements.len() as u16 - 1)
            }
            _ => Entry::Element(mesh.elements.len().checked_sub((code - NEW) as usize).ok_or_else(malformed)? as u16),
        });
    }
    mesh.values = vec![IMPLIED; next.first as usize];
    let shared_mask = Some(next.mask).filter(|&mask| mesh.elements.iter().all(|element| element.mask == mask));
    for at in used_attributes(&mesh) {
        let column = match take(rest)? {
            BYTES => read_column(rest, &mut mesh, shared_mask, at, |value, bytes| *value = from_bytes(bytes)),
            1 => read_column(rest, &mut mesh, shared_mask, at, set_floats::<4>),
            2 => read_column(rest, &mut mesh, shared_mask, at, set_floats::<8>),
            3 => read_column(rest, &mut mesh, shared_mask, at, set_floats::<12>),
            4 => read_column(rest, &mut mesh, shared_mask, at, set_floats::<16>),
            _ => None,
        };
        column.ok_or_else(malformed)?;
    }
    Ok(mesh)
}

/// Gives how many values it read, or `None` if the record ends too soon. It is faster if all elements share a mask.
fn read_column<const N: usize>(
    rest: &mut &[u8],
    mesh: &mut Mesh,
    shared_mask: Option<u8>,
    at: usize,
    decode: impl Fn(&mut Value, [u8; N]),
) -> Option<usize> {
    let (items, mut count) = (rest.as_chunks::<N>().0, 0);
    if let Some(mask) = shared_mask {
        let (place, items) = (place_in(mask, at), items.get(..mesh.elements.len())?);
        for (values, &item) in mesh.values.chunks_exact_mut(mask.count_ones() as usize).zip(items) {
            decode(&mut values[place], item);
        }
        *rest = &rest[items.len() * N..];
        return Some(items.len());
    }
    for place in places(&mesh.elements, at) {
        decode(&mut mesh.values[place], *items.get(count)?);
        count += 1;
    }
    *rest = &rest[count * N..];
    Some(count)
}

fn used_attributes(mesh: &Mesh) -> impl Iterator<Item = usize> + use<> {
    Element { mask: mesh.elements.iter().fold(0, |all, element| all | element.mask), first: 0 }.attributes()
}

/// How many of an element's values come before an attribute's.
#[inline(always)]
fn place_in(mask: u8, at: usize) -> usize {
    (mask & !(!0 << at)).count_ones() as usize
}

/// Where an attribute's value lies, for each element that has one.
#[inline(always)]
fn places(elements: &[Element], at: usize) -> impl Iterator<Item = usize> {
    let place = move |element: &Element| element.first as usize + place_in(element.mask, at);
    elements.iter().filter(move |element| element.mask >> at & 1 != 0).map(place)
}

#[inline(always)]
fn from_bytes(bytes: [u8; 4]) -> Value {
    bytes.map(|byte| UNIT_BYTES[usize::from(byte)])
}

#[inline(always)]
fn set_floats<const N: usize>(value: &mut Value, bytes: [u8; N]) {
    bytemuck::bytes_of_mut(value)[..N].copy_from_slice(&bytes);
}
