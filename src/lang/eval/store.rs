//! What lasts from one input to the next.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard};

use crate::base::workers;
use crate::lang::Value;
use crate::lang::guest::Host;
use crate::lang::source::Span;
use crate::tree::Filter;

#[derive(Default)]
pub struct Store {
    pub globals: Vec<Option<Value>>,
    /// The entries of the library that have been used, by position.
    pub(super) library: Vec<Option<Value>>,
    common: Arc<Mutex<Common>>,
    /// Who runs foreign functions, while a host waits for a program.
    pub host: Option<Arc<dyn Host>>,
}

/// What the workers of a `par_map` share.
#[derive(Clone, Default)]
pub(super) struct Common {
    /// The latest filter with each label.
    pub filters: HashMap<String, Filter>,
    /// The places that have had their warning.
    pub warned: HashSet<Span>,
}

impl Clone for Store {
    fn clone(&self) -> Self {
        let common = Arc::new(Mutex::new(self.common().clone()));
        Self { globals: self.globals.clone(), library: self.library.clone(), common, host: self.host.clone() }
    }
}

impl Store {
    pub(super) fn common(&self) -> MutexGuard<'_, Common> {
        workers::lock(&self.common)
    }

    /// A store with a copy of the variables, which shares the rest with this one, as that of a worker does.
    pub fn fork(&self) -> Self {
        let globals = self.globals.iter().map(|global| global.as_ref().map(Value::own_copy)).collect();
        Self { globals, library: Vec::new(), common: self.common.clone(), host: self.host.clone() }
    }

    /// Makes plain strings of those that a program has been adding to.
    pub fn settle(&mut self) {
        for global in self.globals.iter_mut().flatten() {
            if let Value::Growing(text) = global {
                *global = Value::String(text.settled());
            }
        }
    }
}
