//! Changes that a program's author could make, and the probe that makes them to its calls as they are replayed.

use std::collections::{HashMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::load::{Load, target_of};
use crate::gl::token::TEXTURE_PRIORITY;
use crate::gl::{Applying, Call, Context, GlError, Probe};
use crate::lock::lock;

/// Textures go by their serial numbers.
#[derive(Clone, PartialEq)]
pub enum Remedy {
    /// Load these first, and in this order.
    Order(Vec<u64>),
    /// Give these a higher priority than all others.
    Priorities(HashSet<u64>),
    /// Where a texture asks for an internal format, ask for another.
    Formats(HashMap<(u64, u32), u32>),
    /// Load these with sides half as long. Only the time is right: the texels are a part of the old ones.
    Halve(HashSet<u64>),
    /// Keep each of these images, by its texture's name and its hash, in a texture object of its own.
    Objects(HashSet<(u32, u64)>),
}

pub struct Experiment {
    remedy: Remedy,
    /// The inspected frame has begun, and a new order of loads has yet to take effect.
    is_due: AtomicBool,
    objects: Mutex<Objects>,
}

/// The texture objects that [`Remedy::Objects`] has added. Their names count down from the greatest.
#[derive(Default)]
struct Objects {
    by_image: HashMap<(u32, u64), u32>,
    /// The program's own name that each stands in for.
    stands_for: HashMap<u32, u32>,
    /// The levels that each has, by their hashes.
    loaded: HashSet<(u32, u64)>,
}

impl Experiment {
    pub fn new(remedy: &Remedy) -> Self {
        Self { remedy: remedy.clone(), is_due: AtomicBool::new(false), objects: Mutex::default() }
    }

    pub fn start_frame(&self) {
        self.is_due.store(true, Relaxed);
    }
}

impl Probe for Experiment {
    fn run(&self, context: &mut Context, call: &Call) -> Result<(), GlError> {
        let sets_priority = matches!(call, Call::PrioritizeTextures(..) | Call::TexParameter(_, TEXTURE_PRIORITY, _));
        if sets_priority && matches!(self.remedy, Remedy::Priorities(_)) {
            return Ok(());
        }
        let Some(view) = target_of(call).filter(|_| !context.in_primitive()).and_then(|at| context.bound_texture(at))
        else {
            return context.run_unprobed(call);
        };
        let (mut call, serial) = (call.clone(), context.pipe().tram().placement(view.id).serial);
        let runs = match (&self.remedy, Load::of(&mut call)) {
            (Remedy::Priorities(kept), Some(_)) => {
                let priority = if kept.contains(&serial) { 1.0 } else { 0.5 };
                context.run_unprobed(&Call::TexParameter(view.target, TEXTURE_PRIORITY, vec![priority])).is_ok()
            }
            (Remedy::Formats(formats), Some(Load { definition: Some((format, _)), .. })) => {
                *format = formats.get(&(serial, *format)).copied().unwrap_or(*format);
                true
            }
            (Remedy::Halve(halved), Some(load)) if halved.contains(&serial) => halve(load),
            (Remedy::Objects(images), Some(load)) => lock(&self.objects).bind(context, view.name, &load, images)?,
            _ => true,
        };
        if runs { context.run_unprobed(&call) } else { Ok(()) }
    }

    /// A load's order decides only the chips that its texture gets, so these are dealt again before the frame's first
    /// draw that finds all the textures loaded.
    fn applying(&self, context: &mut Context, step: Applying) {
        if let (Remedy::Order(order), Applying::Start, true) = (&self.remedy, step, self.is_due.load(Relaxed)) {
            self.is_due.store(!context.pipe().tram().load_again(order), Relaxed);
        }
    }
}

/// Says whether the load is still needed. A mipmap loses its last level.
fn halve(load: Load) -> bool {
    let border = load.definition.as_ref().map_or(0, |&(_, border)| 2 * border.clamp(0, 1));
    let is_last = load.level > 0 && load.definition.is_some() && load.size.iter().all(|side| **side <= 1 + border);
    load.offset.into_iter().for_each(|offset| *offset /= 2);
    load.size.into_iter().filter(|side| **side > 1 + border).for_each(|side| *side = (*side + border) / 2);
    !is_last
}

impl Objects {
    /// Binds the object that a load belongs in, and says whether that still lacks the image.
    fn bind(
        &mut self,
        context: &mut Context,
        bound: u32,
        load: &Load,
        images: &HashSet<(u32, u64)>,
    ) -> Result<bool, GlError> {
        let (Some(hash), own) = (load.hash(), self.stands_for.get(&bound).copied().unwrap_or(bound)) else {
            return Ok(true);
        };
        let next = u32::MAX - self.by_image.len() as u32;
        let name = match load.level {
            0 if images.contains(&(own, hash)) => *self.by_image.entry((own, hash)).or_insert(next),
            0 => own,
            _ => bound,
        };
        if name != bound {
            context.bind_in_its_place(load.target, name)?;
        }
        if name != own {
            self.stands_for.insert(name, own);
        }
        Ok(name == own || self.loaded.insert((name, hash)))
    }
}
