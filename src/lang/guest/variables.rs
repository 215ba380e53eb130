//! A session at one moment.

use std::sync::Arc;

use crate::base::Context;
use crate::cache::Cache;
use crate::lang::eval::Store;
use crate::lang::session::State;
use crate::lang::source::Sources;
use crate::lang::{Session, Value};

/// The variables of a session, with the sources of its functions and the results that it has kept. They never change.
#[derive(Clone)]
pub struct Variables {
    cache: Cache,
    sources: Sources,
    state: Arc<State>,
}

impl Default for Variables {
    /// Those of a new session.
    fn default() -> Self {
        Self::of(Session::new(Context::new(0)))
    }
}

impl Variables {
    /// Those of a new session, which shares the results that this one keeps.
    pub fn fresh(&self) -> Self {
        Self { cache: self.cache.clone(), ..Self::default() }
    }

    /// The value of a variable.
    fn get(&self, name: &str) -> Option<&Value> {
        self.state.store.globals.get(self.state.globals.names.get_index_of(name)?)?.as_ref()
    }

    /// The names, in the order of their first definition.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.state.globals.names.iter().map(|name| &**name).filter(|name| self.get(name).is_some())
    }

    /// Whether `name` still has the value that it had `earlier`. This computes nothing, so it may deny an equal one.
    pub fn has_kept(&self, name: &str, earlier: &Self) -> bool {
        match (self.get(name), earlier.get(name)) {
            (Some(Value::List(a)), Some(Value::List(b))) => std::ptr::eq(&a[..], &b[..]),
            (Some(Value::Map(a)), Some(Value::Map(b))) => a.is_same(b),
            (Some(Value::Poly(a)), Some(Value::Poly(b))) => a.is_same(b),
            (now, then) => now == then,
        }
    }

    /// The unit of a file that has been read, if one has stated any. A host keeps it beside the file's numbers.
    pub fn unit(&self) -> Option<&str> {
        self.state.store.inputs.any_unit().map(|unit| unit.name())
    }

    /// The elements of the last molecule that has been read, in the order of its atoms.
    pub fn elements(&self) -> Option<Vec<&str>> {
        Some(self.state.store.inputs.last_molecule()?.elements.values().map(String::as_str).collect())
    }

    pub(super) fn of(Session { cache, sources, mut state, .. }: Session) -> Self {
        state.store.host = None;
        Self { cache, sources, state: Arc::new(state) }
    }

    /// The same with other values, whose names are not known.
    pub(super) fn with_store(&self, store: Store) -> Self {
        Self { state: Arc::new(State { store, ..State::default() }), ..self.clone() }
    }

    pub(super) fn session(&self, ctx: Context) -> Session {
        let state = State { globals: self.state.globals.clone(), store: self.state.store.fork() };
        Session { ctx, cache: self.cache.clone(), sources: self.sources.clone(), state }
    }
}
