//! The probe on the host's side. It numbers the calls, marks the FIFO with their origins, and tells `textures` of all
//! that touches a texture.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use super::load::{Load, target_of};
use super::origin::{Key, Origin, Place};
use super::textures::Textures;
use crate::gl::{Applying, Call, Context, GlError, Probe};
use crate::lock::lock;
use crate::machine::{Effects, Quirk, QuirkSet};
use crate::pipe::Pipe;

pub struct Tracker {
    /// In this frame. Most come between glBegin and glEnd, and are only counted.
    calls: AtomicU64,
    state: Mutex<State>,
}

pub struct State {
    pub textures: Textures,
    place: Place,
    /// How often each quirk had fired when last asked.
    quirk_counts: Vec<u64>,
}

impl Tracker {
    pub fn new(textures: Textures) -> Self {
        let state = State { textures, place: Place::default(), quirk_counts: Vec::new() };
        Self { calls: AtomicU64::new(0), state: Mutex::new(state) }
    }

    pub fn start_frame(&self, frame: u32) {
        self.calls.store(0, Relaxed);
        self.state().place.frame = frame;
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// The lock is free meanwhile, since the list's calls come here too.
    fn run_list(&self, context: &mut Context, call: &Call, list: Option<u32>) -> Result<(), GlError> {
        let enter = |context: &mut Context, list| {
            let mut state = self.state();
            let outer = std::mem::replace(&mut state.place.list, list);
            state.mark(context, None);
            outer
        };
        let outer = enter(context, list);
        let outcome = context.run_unprobed(call);
        enter(context, outer);
        outcome
    }
}

impl Probe for Tracker {
    fn call(&self, context: &mut Context, call: &Call) {
        let number = self.calls.fetch_add(1, Relaxed) + 1;
        if !context.in_primitive() && context.open_list().is_none_or(|_| !is_per_vertex(call)) {
            let state = &mut *self.state();
            let place = &mut state.place;
            (place.call, place.function, place.line) = (number, call.command().name, context.pipe().log().line());
            state.textures.note_departures(context.pipe(), None, &state.place);
            state.mark(context, None);
        }
    }

    fn pass_over(&self, calls: u64) {
        self.calls.fetch_add(calls, Relaxed);
    }

    fn run(&self, context: &mut Context, call: &Call) -> Result<(), GlError> {
        match *call {
            Call::IrisCall(..) => {
                context.run_unprobed(call)?;
                self.state().place.iris_function = context.pipe().log().caller().map(Arc::from);
                Ok(())
            }
            _ if context.in_primitive() => context.run_unprobed(call),
            Call::CallList(list) => self.run_list(context, call, Some(list)),
            Call::CallLists(..) => self.run_list(context, call, None),
            _ => match target_of(call) {
                Some(target) => self.state().run_on_texture(context, call, target),
                None => context.run_unprobed(call),
            },
        }
    }

    fn applying(&self, context: &mut Context, step: Applying) {
        let (state, pipe) = (&mut *self.state(), &context.pipe().clone());
        match step {
            Applying::Start => {
                state.textures.note_departures(pipe, None, &state.place);
                state.take_fired(pipe);
            }
            Applying::Touched(id) => {
                let key = state.textures.key_of(id);
                state.textures.note_departures(pipe, Some(key), &state.place);
                key.inspect(|&key| state.textures.settle(pipe, key, &state.place));
                state.mark(context, key);
            }
            Applying::Unit(unit) => {
                let fired = state.take_fired(pipe);
                for view in context.unit_textures(unit).into_iter().flatten() {
                    state.textures.note_use(pipe, view, fired);
                }
                state.mark(context, None);
            }
        }
    }
}

impl State {
    fn mark(&self, context: &mut Context, loading: Option<Key>) {
        let units = context.unit_texture_ids().map(|unit| unit.map(|id| self.textures.key_of(id?)));
        let first_levels = units.map(|[own, _]| own.map_or(0, |key| self.textures.first_level(key)));
        context.mark(Arc::new(Origin { place: self.place.clone(), units, first_levels, loading }));
    }

    /// The quirks that have fired on the host since the last call.
    fn take_fired(&mut self, pipe: &Pipe) -> QuirkSet {
        let before = std::mem::replace(&mut self.quirk_counts, pipe.log().quirk_counts());
        let counts = Quirk::ALL.iter().zip(before.iter().zip(&self.quirk_counts));
        // The board fires its own at any time, and an eviction touches the texture that goes.
        let is_elsewhere = |quirk| quirk == Quirk::TexturePaging || Effects::QUIRKS.iter().any(|row| row.1 == quirk);
        counts.filter(|&(&quirk, (old, new))| old != new && !is_elsewhere(quirk)).map(|(&quirk, _)| quirk).collect()
    }

    fn run_on_texture(&mut self, context: &mut Context, call: &Call, target: u32) -> Result<(), GlError> {
        let (Some(view), pipe) = (context.bound_texture(target), &context.pipe().clone()) else {
            return context.run_unprobed(call);
        };
        let mut copy = call.clone();
        let load = Load::of(&mut copy);
        self.textures.note_departures(pipe, None, &self.place);
        let pending = self.textures.before_call(pipe, view, load.as_ref());
        self.take_fired(pipe);
        self.mark(context, pending.as_ref().map(|pending| pending.key));
        let outcome = context.run_unprobed(call);
        let fired = self.take_fired(pipe);
        self.textures.note_departures(pipe, Some(pending.as_ref().map(|pending| pending.key)), &self.place);
        if let Some((pending, view)) = pending.zip(context.bound_texture(target)) {
            let refusal = outcome.as_ref().err().map(|error| format!("{}: {error}", call.command().name));
            self.textures.after_call(pipe, pending, view, refusal, fired, &self.place);
        }
        self.mark(context, None);
        outcome
    }
}

/// In a list that is being compiled these are most of the calls, and give the board no work of their own.
fn is_per_vertex(call: &Call) -> bool {
    matches!(call, Call::Vertex(_) | Call::Color(_) | Call::Normal(_) | Call::TexCoord(_))
}
