//! The host's own functions.

use std::sync::Arc;

use super::{Argument, Foreign, Variables, parts};
use crate::base::Context;
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::{Machine, Store};
use crate::rigidity::Dimension;

/// The program that waits for a job. Calls come from any thread.
pub trait Host: Send + Sync {
    /// The value of one of its functions, or else the message of an error.
    fn call(&self, function: Arc<Foreign>, arguments: Vec<Value>, caller: Caller) -> Result<Argument, String>;
}

/// The place from which a function of the host is called, which the jobs of that function carry on from.
#[derive(Clone)]
pub struct Caller {
    pub(super) ctx: Context,
    /// The dimension of the tree or the polynomial whose filter is running.
    pub(super) filtering: Option<Dimension>,
    /// The variables as they are now, if an argument needs them.
    store: Option<Arc<Store>>,
}

impl Caller {
    /// The variables among which the functions in the arguments run, given those that the job started with.
    pub fn variables(&self, at_start: &Variables) -> Option<Variables> {
        self.store.as_ref().map(|store| at_start.with_store(store.fork()))
    }
}

impl Machine<'_> {
    #[cold]
    pub(in crate::lang) fn call_host(&mut self, function: &Arc<Foreign>, arguments: Vec<Value>) -> Result<Value> {
        let absent = || Error::new(format!("`{}` belongs to a program that is not waiting for this", function.label));
        let host = self.store.host.clone().ok_or_else(absent)?;
        parts::ensure_room_for_copy(&arguments, self.ctx)?;
        let store = arguments.iter().any(parts::needs_its_session).then(|| {
            let mut store = self.store.fork();
            store.host = None;
            Arc::new(store)
        });
        let caller = Caller { ctx: self.ctx.clone(), filtering: self.filtering, store };
        let answer = self.ctx.as_host(|| host.call(function.clone(), arguments, caller));
        self.ctx.check()?;
        answer.map_err(Error::new)?.value(self)
    }
}
