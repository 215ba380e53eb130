//! A call whose failure is a value, and which may have a time limit.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::Machine;
use crate::base::Context;
use crate::expand::streamed::Streamed;
use crate::lang::error::{Cause, Error, Result};
use crate::lang::value::Function;
use crate::lang::{Value, limits};

/// How a call ended.
pub enum Outcome {
    Value(Value),
    Fault(String),
    TimedOut,
}

/// The time limits around a running call.
#[derive(Clone, Copy, Default)]
pub(super) struct TimeLimits {
    earliest: Option<Instant>,
    /// Each of these has a thread.
    count: usize,
}

impl Machine<'_> {
    /// Calls `function`, and computes the terms in its value. If that fails, the top-level variables are as before.
    /// Only what ends the whole program, or an enclosing attempt, is an error.
    pub fn attempt(&mut self, function: &Function, limit: Option<Duration>) -> Result<Outcome> {
        let (globals, around) = (self.store.globals.clone(), self.time_limits);
        let end = limit.and_then(|limit| Instant::now().checked_add(limit));
        let (result, is_late) = match end.filter(|&end| around.earliest.is_none_or(|earlier| end < earlier)) {
            Some(_) if around.count == limits::TIME_LIMITS => {
                return Err(Error::limit("the nesting of time limits", limits::TIME_LIMITS));
            }
            Some(end) => until(end, self.ctx, &mut |ctx| {
                self.trial(function, TimeLimits { earliest: Some(end), count: around.count + 1 }, ctx)
            })?,
            None => (self.trial(function, around, self.ctx), false),
        };
        let error = match result {
            Ok(value) => return Ok(Outcome::Value(value)),
            Err(error) => error,
        };
        self.store.globals = globals;
        if error.0.cause != Cause::Fault || error.0.status.is_some() || self.ctx.check().is_err() {
            return Err(error);
        }
        Ok(if is_late { Outcome::TimedOut } else { Outcome::Fault(error.text(self.ctx)) })
    }

    /// Makes the call on a machine of its own, so that a failure leaves nothing behind on this one.
    fn trial(&mut self, function: &Function, time_limits: TimeLimits, ctx: &Context) -> Result<Value> {
        let Self { depth, stack_origin, unchecked_bytes, filtering, is_parallel, .. } = *self;
        let fresh = Machine::new(ctx, self.cache, self.store, self.out);
        let mut inner = Machine { depth, stack_origin, unchecked_bytes, filtering, is_parallel, time_limits, ..fresh };
        let value = inner.call(function, []);
        self.unchecked_bytes = inner.unchecked_bytes;
        match value? {
            Value::Poly(p) if Streamed::of(&p).is_some() => Ok(Value::Poly(p)),
            value => value.expand(ctx).map(|()| value),
        }
    }
}

/// The result of `work` in a context that is cancelled at `end`, and whether that has happened. A thread keeps the
/// time, since reading the clock at every step would slow the evaluator by half.
fn until(
    end: Instant,
    ctx: &Context,
    work: &mut dyn FnMut(&Context) -> Result<Value>,
) -> Result<(Result<Value>, bool)> {
    let ((ctx, stop), (running, finished)) = (ctx.stoppable(), mpsc::channel::<()>());
    let stop = &stop;
    std::thread::scope(|scope| {
        let timer = std::thread::Builder::new().stack_size(1 << 16).spawn_scoped(scope, move || {
            if finished.recv_timeout(end.saturating_duration_since(Instant::now())) == Err(RecvTimeoutError::Timeout) {
                stop.set();
            }
        });
        timer.map_err(|fault| Error::new(format!("cannot start a thread: {fault}")))?;
        let result = work(&ctx);
        drop(running);
        Ok((result, stop.is_set()))
    })
}
