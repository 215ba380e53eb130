//! Every label that the process has met, other than small numbers, each kept once.
//!
//! The table only grows, so a place in it stands for the same label on every thread and is read without a lock. Places
//! follow the order in which labels were met, and so nothing but equality may depend on them.

use std::sync::{PoisonError, RwLock, RwLockReadGuard};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::label::Label;

static LABELS: boxcar::Vec<Label> = boxcar::Vec::new();
static PLACES: RwLock<Places> =
    RwLock::new(Places { names: FxHashMap::with_hasher(FxBuildHasher), others: FxHashMap::with_hasher(FxBuildHasher) });

struct Places {
    /// These have a map of their own, so that one is looked up without being copied.
    names: FxHashMap<&'static str, usize>,
    others: FxHashMap<&'static Label, usize>,
}

impl Places {
    fn read() -> RwLockReadGuard<'static, Self> {
        PLACES.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, label: &Label) -> Option<usize> {
        match label {
            Label::Name(name) => self.names.get(&**name).copied(),
            other => self.others.get(other).copied(),
        }
    }
}

#[inline]
pub fn label(place: usize) -> &'static Label {
    &LABELS[place]
}

pub fn find(label: &Label) -> Option<usize> {
    Places::read().get(label)
}

pub fn find_name(name: &str) -> Option<usize> {
    Places::read().names.get(name).copied()
}

/// The place of `label`, which is added if it is new.
pub fn insert(label: Label) -> usize {
    let mut places = PLACES.write().unwrap_or_else(PoisonError::into_inner);
    if let Some(place) = places.get(&label) {
        return place;
    }
    let place = LABELS.push(label);
    match &LABELS[place] {
        Label::Name(name) => places.names.insert(name, place),
        other => places.others.insert(other, place),
    };
    place
}
