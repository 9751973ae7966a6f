//! Which texture holds which pages, at the start of the inspected frame and after each change.

use std::ops::Range;

use serde::Serialize;

use super::origin::{Key, Place};

/// The most steps that are kept.
const MAX_STEPS: usize = 4096;

/// The same pages in each of some chips.
#[derive(Serialize)]
pub struct Holding {
    pub chips: Range<usize>,
    pub pages: Vec<Range<usize>>,
}

/// What one call has done for one texture.
pub struct Step {
    pub place: Place,
    /// The textures that gave up their pages.
    pub left: Vec<Key>,
    pub came: Option<(Key, Holding)>,
}

#[derive(Default)]
pub struct PageMap {
    pub start: Vec<(Key, Holding)>,
    pub steps: Vec<Step>,
    /// Whether later steps were dropped.
    pub is_cut: bool,
}

impl PageMap {
    /// A texture now has these pages, or none. Those that leave join the step of the one that comes next.
    pub fn change(&mut self, place: &Place, key: Key, holding: Option<Holding>) {
        let joins = |step: &Step| match &step.came {
            None => (step.place.frame, step.place.call) == (place.frame, place.call),
            // The next level of a mipmap.
            Some((last, _)) => *last == key && holding.is_some(),
        };
        if !self.steps.last().is_some_and(joins) {
            self.is_cut |= self.steps.len() == MAX_STEPS;
            self.steps.extend((!self.is_cut).then(|| Step { place: place.clone(), left: Vec::new(), came: None }));
        }
        match (self.steps.last_mut().filter(|_| !self.is_cut), holding) {
            (Some(step), Some(holding)) => step.came = Some((key, holding)),
            (Some(step), None) => step.left.push(key),
            (None, _) => {}
        }
    }
}
