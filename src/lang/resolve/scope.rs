//! The names visible inside nested functions and blocks, and what each function must capture.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::lang::syntax::ast::Place;

/// The top-level variables of a session.
#[derive(Clone, Default)]
pub struct Globals {
    /// A name's position is its slot.
    pub names: IndexSet<Arc<str>>,
    /// The slots that some function names.
    shared: FxHashSet<usize>,
}

impl Globals {
    pub(super) fn share(&mut self, slot: usize) {
        self.shared.insert(slot);
    }

    /// Whether only the top level can read the global in `slot`.
    pub(super) fn is_private(&self, slot: usize) -> bool {
        slot < self.names.len() && !self.shared.contains(&slot)
    }
}

/// The names of one function, or of the top level outside its globals.
#[derive(Default)]
pub struct Frame {
    /// The visible locals, innermost last. A local's position is its slot.
    pub locals: Vec<Arc<str>>,
    pub slots: usize,
    pub siblings: Vec<Arc<str>>,
    pub names_sibling: bool,
    pub captures: Vec<Place>,
    pub loops: usize,
}

impl Frame {
    pub fn declare(&mut self, name: &Arc<str>) -> Place {
        self.locals.push(name.clone());
        self.slots = self.slots.max(self.locals.len());
        Place::Local(self.locals.len() - 1)
    }
}

/// Finds `name` as seen from the last frame, capturing it in each frame that it must pass through.
pub fn find(frames: &mut [Frame], name: &str) -> Option<Place> {
    let (frame, outer) = frames.split_last_mut()?;
    if let Some(slot) = frame.locals.iter().rposition(|local| &**local == name) {
        return Some(Place::Local(slot));
    }
    if let Some(index) = frame.siblings.iter().rposition(|sibling| &**sibling == name) {
        frame.names_sibling = true;
        return Some(Place::Sibling(index));
    }
    let place = find(outer, name)?;
    let index = frame.captures.iter().position(|&captured| captured == place).unwrap_or_else(|| {
        frame.captures.push(place);
        frame.captures.len() - 1
    });
    Some(Place::Captured(index))
}
