//! What lasts from one input to the next.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::base::workers;
use crate::lang::Value;
use crate::lang::guest::Host;
use crate::lang::inputs::Inputs;
use crate::lang::scripts::Scripts;
use crate::tree::Filter;

#[derive(Default)]
pub struct Store {
    pub globals: Vec<Option<Value>>,
    /// The entries of the library that have been used, by position.
    pub(super) library: Vec<Option<Value>>,
    /// The workers of a `par_map` share these.
    filters: Arc<Mutex<Filters>>,
    pub scripts: Scripts,
    pub inputs: Inputs,
    /// Who runs foreign functions, while a host waits for a program.
    pub host: Option<Arc<dyn Host>>,
}

/// The latest filter with each label.
type Filters = HashMap<String, Filter>;

impl Clone for Store {
    fn clone(&self) -> Self {
        Self {
            globals: self.globals.clone(),
            library: self.library.clone(),
            filters: Arc::new(Mutex::new(self.filters().clone())),
            scripts: self.scripts.clone(),
            inputs: self.inputs.clone(),
            host: self.host.clone(),
        }
    }
}

impl Store {
    pub(super) fn filters(&self) -> MutexGuard<'_, Filters> {
        workers::lock(&self.filters)
    }

    /// A store with a copy of the variables, which shares the rest with this one, as that of a worker does.
    pub fn fork(&self) -> Self {
        Self {
            globals: self.globals.iter().map(|global| global.as_ref().map(Value::own_copy)).collect(),
            library: Vec::new(),
            filters: self.filters.clone(),
            scripts: self.scripts.clone(),
            inputs: self.inputs.clone(),
            host: self.host.clone(),
        }
    }
}
