//! The steps of a search that are to blame for a failure.

use std::collections::BTreeSet;

/// The most steps that are undone for one question. A shape that needs more is taken to depend on all before them.
pub const NEAR: usize = 48;

/// A set of steps: all before `floor`, and some others.
#[derive(Default)]
pub struct Conflict {
    floor: usize,
    steps: BTreeSet<usize>,
}

impl Conflict {
    pub fn all_before(floor: usize) -> Self {
        Self { floor, steps: BTreeSet::new() }
    }

    pub fn has_all_before(&self, step: usize) -> bool {
        self.floor >= step
    }

    pub fn extend(&mut self, step: Option<usize>) {
        self.steps.extend(step);
    }

    pub fn merge(&mut self, mut other: Self) {
        if other.steps.len() > self.steps.len() {
            std::mem::swap(&mut self.steps, &mut other.steps);
        }
        self.steps.extend(other.steps);
        self.floor = self.floor.max(other.floor);
    }

    /// Removes the last step before `end` and all later ones, and gives it.
    pub fn pop_before(&mut self, end: usize) -> Option<usize> {
        let listed = self.steps.range(..end).next_back().copied();
        let last = listed.max(self.floor.min(end).checked_sub(1))?;
        while self.steps.last().is_some_and(|&step| step >= last) {
            self.steps.pop_last();
        }
        self.floor = self.floor.min(last);
        Some(last)
    }

    /// Its steps, ascending.
    pub fn steps(&self) -> impl Iterator<Item = usize> {
        (0..self.floor).chain(self.steps.range(self.floor..).copied())
    }
}
