//! Gathers one context's commands into packets.
//!
//! Where a packet ends depends on the calls alone, never on how far the board has got: emulated time relies on that.

use std::sync::Arc;

use super::unflushed::Slot;
use super::{Fifo, Surface};
use crate::board::geometry::{GeometryState, IDENTITY, Material, Matrix, Mode, PADDING, Vertex};
use crate::board::raster::{Accumulate, Buffers, Clear, FragmentState, PixelData, Pixels, Presentation};
use crate::board::texture::Texels;
use crate::board::{Command, Draw, Mark, Op, Packet};
use crate::lock::lock;
use crate::simd::prefetch;
use crate::timing::{Conditions, GeometryWork, StateChange, VertexSource, Work};

/// A packet is sent when it reaches one of these: large enough to be worth a thread's waking, and small enough to
/// stay in the cache.
const MAX_VERTICES: usize = 2048;
const MAX_OPS: usize = 1024;
const MAX_IMAGE_BYTES: usize = 2 << 20;

/// How many vertices ahead their memory is asked for.
const PREFETCHED: usize = 24;

/// An image up to this size is copied sooner than waited for.
const SMALL_IMAGE_BYTES: usize = 256 << 10;

/// One context's stream of commands.
pub struct Writer {
    packet: Packet,
    /// The number of vertices at which the packet is full. It grows for a primitive that cannot be cut.
    limit: usize,
    /// The index of `materials` in the packet.
    material: u16,
    materials: [Material; 2],
    modelview: Matrix,
    geometry: Arc<GeometryState>,
    fragment: Arc<FragmentState>,
    /// The primitive between `begin` and `end`, and where its vertices come from.
    open: Option<Open>,
    source: VertexSource,
    material_changes: u32,
    /// For the primitives to come. They change no pixel.
    pub conditions: Conditions,
    surface: Option<Surface>,
    /// Whether the front buffer has been drawn in since [`Writer::take_drew_front`].
    drew_front: bool,
    /// Where the packet waits between calls, if the surface is on a screen.
    slot: Option<Arc<Slot>>,
    urgency: Urgency,
    fifo: Fifo,
}

/// How soon the board must have the packet, though no flush may come.
#[derive(Clone, Copy, PartialEq)]
enum Urgency {
    /// It holds nothing that a user should see yet.
    None,
    /// It draws in a window's front buffer.
    Visible,
    /// The same, and it is in the slot.
    InSlot,
    /// The program has not shown that it flushes, so each drawing in the front buffer is sent at once.
    Eager,
}

/// Its mode comes last, for the reason that [`Vertex::edge`] does.
#[derive(Clone, Copy)]
#[repr(C)]
struct Open {
    /// Its first vertex in the packet.
    start: usize,
    /// Vertices at the start that the last packet has counted, and words that earlier packets have.
    carried: usize,
    words_sent: u64,
    mode: Mode,
}

impl Writer {
    pub(super) fn new(fifo: Fifo) -> Self {
        let materials = [Material::default(); 2];
        Self {
            packet: Packet { materials: vec![materials], ..Packet::default() },
            limit: MAX_VERTICES,
            material: 0,
            materials,
            modelview: IDENTITY,
            geometry: Arc::new(GeometryState::new([0; 2])),
            fragment: Arc::default(),
            open: None,
            source: VertexSource::default(),
            material_changes: 0,
            conditions: Conditions::default(),
            surface: None,
            drew_front: false,
            slot: None,
            urgency: Urgency::None,
            fifo,
        }
    }

    /// Without a surface, drawing is dropped.
    pub fn set_surface(&mut self, surface: Option<Surface>) {
        self.hand_over();
        let is_on_screen = surface.as_ref().is_some_and(Surface::is_on_screen);
        self.slot = is_on_screen.then(|| self.fifo.0.unflushed.new_slot());
        self.urgency = if is_on_screen { Urgency::Eager } else { Urgency::None };
        self.surface = surface;
    }

    /// Submits, as the last thing that the program does to the surface. Only now does drawing that is on no screen
    /// make it [unframed](Surface::is_unframed).
    pub fn hand_over(&mut self) {
        self.submit();
        if self.take_drew_front() && self.slot.is_none() {
            self.surface.iter().for_each(Surface::mark_unframed);
        }
    }

    /// Whether the front buffer has been drawn in since the last call.
    pub fn take_drew_front(&mut self) -> bool {
        std::mem::take(&mut self.drew_front)
    }

    /// Setting a register charges a state change, and ends the run of primitives that are drawn together.
    pub fn set_modelview(&mut self, matrix: Matrix) {
        self.modelview = matrix;
        self.charge(Work::StateChange(StateChange::Matrix));
    }

    pub fn set_geometry(&mut self, state: GeometryState) {
        self.geometry = Arc::new(state);
        self.charge(Work::StateChange(StateChange::Geometry));
    }

    pub fn set_fragment(&mut self, state: FragmentState) {
        self.take_from_slot();
        self.packet.retained_bytes += state
            .units
            .iter()
            .flatten()
            .flat_map(|unit| &unit.texture.levels)
            .map(|level| level.texels.take_retained_bytes())
            .sum::<usize>();
        self.fragment = Arc::new(state);
        self.charge(Work::StateChange(StateChange::Fragment));
    }

    /// The front and back materials of the vertices to come. It is cheap, and allowed inside a primitive.
    pub fn set_materials(&mut self, materials: &[Material; 2]) {
        if *materials == self.materials {
            return;
        }
        self.take_from_slot();
        let in_use = self.packet.vertices.last().is_some_and(|vertex| vertex.material == self.material);
        if in_use && self.material < u16::MAX {
            self.material += 1;
            self.packet.materials.push(*materials);
        }
        (self.materials, self.packet.materials[usize::from(self.material)]) = (*materials, *materials);
        self.material_changes = self.material_changes.saturating_add(1);
        self.leave_in_slot();
    }

    /// A primitive may have any number of vertices.
    #[inline]
    pub fn begin(&mut self, mode: Mode, source: VertexSource) {
        self.take_from_slot();
        self.source = source;
        self.open = Some(Open { mode, start: self.packet.vertices.len(), carried: 0, words_sent: 0 });
    }

    /// A vertex at `position`, with its other attributes from `values`.
    #[inline(always)]
    pub fn vertex(&mut self, position: [f32; 4], values: &Vertex) {
        if self.packet.vertices.len() >= self.limit {
            self.submit();
        }
        // The board's threads have had this memory last.
        self.packet.vertices.spare_capacity_mut().get(PREFETCHED..=PREFETCHED).inspect(|vertex| prefetch(vertex));
        // Copying first and patching afterwards keeps the vertex off the stack.
        self.packet.vertices.extend_from_slice(std::slice::from_ref(values));
        if let Some(vertex) = self.packet.vertices.last_mut() {
            (vertex.position, vertex.material) = (position, self.material);
        }
    }

    /// [`Self::vertex`] for each, and faster.
    pub fn vertices(&mut self, mut vertices: impl ExactSizeIterator<Item = Vertex>) {
        while vertices.len() > 0 {
            if self.packet.vertices.len() >= self.limit {
                self.submit();
            }
            let (room, material) = (self.limit - self.packet.vertices.len(), self.material);
            self.packet.vertices.extend(vertices.by_ref().take(room).map(|vertex| Vertex { material, ..vertex }));
        }
    }

    /// `words`: how many 32-bit words the whole primitive took on the host link.
    pub fn end(&mut self, words: u64) {
        let Some(open) = self.open.take() else { return };
        let end = self.packet.vertices.len();
        self.add_run(open, end, words.saturating_sub(open.words_sent), 1);
        self.drew(self.fragment.output.buffers);
    }

    pub fn clear(&mut self, clear: Clear) {
        self.push(Op::Clear(clear));
        self.drew(clear.output.buffers);
    }

    /// The drawable must have samples.
    pub fn tag_samples(&mut self) {
        self.push(Op::TagSamples);
    }

    pub fn accumulate(&mut self, accumulate: Accumulate) {
        self.push(Op::Accumulate(accumulate));
        self.drew(accumulate.output.buffers);
    }

    /// Drawn under the current fragment state.
    pub fn pixels(&mut self, pixels: Pixels) {
        self.take_from_slot();
        self.packet.retained_bytes += match &pixels.data {
            PixelData::Color(colors) => size_of_val(&colors[..]),
            PixelData::Bytes(colors) => size_of_val(&colors[..]),
            PixelData::Depth(depths) => size_of_val(&depths[..]),
            PixelData::Stencil(values) => values.len(),
            PixelData::Bitmap(bits) => bits.len(),
        };
        self.push(Op::Pixels(pixels, self.fragment.clone()));
        self.drew(self.fragment.output.buffers);
    }

    /// Tells the timing model of work that the front end has counted.
    pub fn charge(&mut self, work: Work) {
        self.push(Op::Charge(work));
    }

    /// Says where the commands that follow come from, for a probe. It changes nothing else.
    pub fn mark(&mut self, mark: Mark) {
        self.take_from_slot();
        self.packet.mark(mark);
        self.leave_in_slot();
    }

    /// Hands the board what has been written so far. Do so before a [`Surface`] is read, resized or swapped.
    #[cold]
    pub fn submit(&mut self) {
        self.take_from_slot();
        if self.urgency == Urgency::Visible {
            self.urgency = Urgency::None;
        }
        let carried = self.split_primitive();
        if !self.packet.ops.is_empty() {
            let mut packet = std::mem::replace(&mut self.packet, self.fifo.0.empty_packet());
            self.packet.marks = packet.marks.carried();
            packet.target = self.surface.as_ref().map(|surface| surface.target.clone());
            self.fifo.0.send(Command::Packet(packet));
        }
        self.packet.vertices.clear();
        self.packet.materials.clear();
        self.packet.vertices.reserve(MAX_VERTICES + PADDING);
        for (vertex, materials) in carried {
            self.use_materials(materials);
            self.packet.vertices.push(Vertex { material: self.material, ..vertex });
        }
        self.use_materials(self.materials);
        self.limit = MAX_VERTICES.max(2 * self.packet.vertices.len());
    }

    /// Submits, and has the board draw it all and show the front buffer if that has changed.
    pub fn flush(&mut self) {
        self.submit();
        self.urgency = Urgency::None;
        let Some(Surface { target, .. }) = &self.surface else { return };
        self.fifo.0.send(Command::Flush(target.clone()));
        // A client may read its own memory as soon as this returns.
        if target.presentation() == Presentation::ClientMemory {
            self.fifo.wait_until_drawn();
        }
    }

    /// Flushes and waits, on the host and in emulated time.
    pub fn finish(&mut self) {
        self.charge(Work::Drain);
        self.flush();
        self.fifo.wait_until_drawn();
    }

    /// Lets go of a unit's texture. Set the fragment state again before the next draw.
    pub fn release_unit(&mut self, unit: usize) {
        if self.fragment.units[unit].is_some() {
            Arc::make_mut(&mut self.fragment).units[unit] = None;
        }
    }

    /// Makes an image writable although queued draws may use it: by a copy if it is small, or else by waiting.
    /// Drop other handles to it first.
    pub fn reclaim<'a>(&mut self, texels: &'a mut Arc<Texels>) -> &'a mut Texels {
        self.take_from_slot();
        if texels.host_bytes() <= SMALL_IMAGE_BYTES {
            self.packet.retained_bytes += texels.host_bytes();
        } else {
            if self.packet.ops.iter().any(|op| matches!(op, Op::Draw(_) | Op::Pixels(..))) {
                self.submit();
            }
            if Arc::get_mut(texels).is_none() {
                self.fifo.wait_idle();
            }
        }
        self.leave_in_slot();
        Arc::make_mut(texels)
    }

    /// What the next draw would be given, as text.
    #[cfg(test)]
    pub fn registers(&self) -> String {
        format!("{:?}", (self.modelview, self.materials, &self.geometry, &self.fragment))
    }

    fn push(&mut self, op: Op) {
        self.take_from_slot();
        self.packet.ops.push(op);
        if self.packet.ops.len() >= MAX_OPS || self.packet.retained_bytes >= MAX_IMAGE_BYTES {
            self.submit();
        }
        self.leave_in_slot();
    }

    #[inline]
    fn drew(&mut self, buffers: Buffers) {
        if buffers.intersects(Buffers::FRONTS) {
            self.drew_front = true;
            if self.slot.is_some() {
                self.drew_on_screen();
            }
        } else {
            self.leave_in_slot();
        }
    }

    fn drew_on_screen(&mut self) {
        match self.urgency {
            Urgency::Eager => self.submit(),
            Urgency::None if !self.packet.ops.is_empty() => self.urgency = Urgency::Visible,
            _ => {}
        }
        self.leave_in_slot();
        self.surface.iter().for_each(Surface::mark_unframed);
    }

    /// Call it after changing the packet.
    #[inline]
    fn leave_in_slot(&mut self) {
        if self.urgency == Urgency::Visible
            && let (None, Some(slot), Some(surface)) = (self.open, &self.slot, &self.surface)
        {
            self.packet.target.get_or_insert_with(|| surface.target.clone());
            *lock(slot) = Some(std::mem::take(&mut self.packet));
            self.urgency = Urgency::InSlot;
        }
    }

    /// Call it before using the packet.
    #[inline]
    fn take_from_slot(&mut self) {
        if self.urgency != Urgency::InSlot {
            return;
        }
        match self.slot.as_deref().and_then(|slot| lock(slot).take()) {
            Some(packet) => (self.packet, self.urgency) = (packet, Urgency::Visible),
            None => {
                self.use_materials(self.materials);
                (self.limit, self.urgency) = (MAX_VERTICES, Urgency::Eager);
            }
        }
    }

    fn use_materials(&mut self, materials: [Material; 2]) {
        if self.packet.materials.last() != Some(&materials) && self.packet.materials.len() <= usize::from(u16::MAX) {
            self.packet.materials.push(materials);
        }
        self.material = (self.packet.materials.len() - 1) as u16;
    }

    /// Adds the open primitive's vertices, up to `end`, to the last draw if nothing has come between.
    /// `strips` is 1 at the primitive's end, and 0 for a part of it.
    fn add_run(&mut self, open: Open, end: usize, words: u64, strips: u32) {
        let Packet { ops, runs, vertices, .. } = &mut self.packet;
        let (source, conditions) = (self.source, self.conditions);
        if !matches!(ops.last(), Some(Op::Draw(Draw { work, .. })) if work.source == source && work.conditions == conditions)
        {
            ops.push(Op::Draw(Draw {
                modelview: self.modelview,
                geometry: self.geometry.clone(),
                fragment: self.fragment.clone(),
                runs: runs.len()..runs.len(),
                work: GeometryWork { source, conditions, ..GeometryWork::default() },
            }));
        }
        let Some(Op::Draw(Draw { runs: range, work, .. })) = ops.last_mut() else { return };
        runs.push((open.mode, open.start as u32..end as u32));
        range.end += 1;
        work.words = work.words.saturating_add(words.try_into().unwrap_or(u32::MAX));
        work.vertices += (vertices.len() - open.start - open.carried) as u32;
        work.strips += strips;
        work.material_changes = work.material_changes.saturating_add(std::mem::take(&mut self.material_changes));
        if self.open.is_none() && (runs.len() >= MAX_VERTICES || ops.len() >= MAX_OPS) {
            self.submit();
        }
    }

    /// Ends the packet's part of an open primitive, and returns the vertices that the next part starts with.
    fn split_primitive(&mut self) -> Vec<(Vertex, [Material; 2])> {
        let Some(open) = self.open else { return Vec::new() };
        let (start, end) = (open.start, self.packet.vertices.len());
        let len = end - start;
        // How many to leave undrawn, and how many drawn ones to repeat. A strip must restart at an even vertex.
        let (undrawn, repeated) = match open.mode {
            _ if len < 4 => (len, 0),
            Mode::Points => (0, 0),
            Mode::Lines => (len % 2, 0),
            Mode::Triangles => (len % 3, 0),
            Mode::Quads => (len % 4, 0),
            Mode::LineStrip if self.geometry.line.stipple.is_none() => (0, 1),
            Mode::TriangleFan => (0, 1),
            Mode::TriangleStrip | Mode::QuadStrip => (len % 2, 2),
            Mode::LineStrip | Mode::LineLoop | Mode::Polygon => (len, 0),
        };
        let hub = (open.mode == Mode::TriangleFan && undrawn < len).then_some(start);
        let Packet { vertices, materials, .. } = &self.packet;
        let kept = hub.into_iter().chain(end - undrawn - repeated..end);
        let kept: Vec<_> = kept.map(|at| (vertices[at], materials[usize::from(vertices[at].material)])).collect();
        let mut next = Open { start: 0, ..open };
        if undrawn < len {
            // Only `end` knows the words, so each part is charged the fewest that a vertex can take.
            let words = 2 * (len - open.carried) as u64;
            self.add_run(open, end - undrawn, words, 0);
            next = Open { carried: kept.len(), words_sent: open.words_sent + words, ..next };
        }
        self.open = Some(next);
        kept
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.open = None;
        self.take_from_slot();
        if self.packet.ops.iter().any(|op| !matches!(op, Op::Charge(Work::StateChange(_)))) {
            self.submit();
        }
    }
}
