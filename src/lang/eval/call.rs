//! Calls, and the limit on their depth.

use std::sync::Arc;

use super::{Exit, Flow, Machine};
use crate::lang::error::{Error, Result, counted};
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Expr, Group};
use crate::lang::value::{Callee, Closure, Function};
use crate::lang::{Value, limits};

/// Roughly where the thread's stack ends now.
#[inline(never)]
pub fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Machine<'_> {
    /// Calls `function` on `arguments`.
    pub fn call(&mut self, function: &Function, arguments: impl IntoIterator<Item = Value>) -> Result<Value> {
        let start = self.stack.len();
        self.stack.extend(arguments);
        self.enter(function, start).map_err(|mut error| {
            error.0.argument = None;
            error
        })
    }

    /// Calls a function that must give true or false.
    pub fn test(&mut self, function: &Function, argument: Value) -> Result<bool> {
        match self.call(function, [argument])? {
            Value::Bool(truth) => Ok(truth),
            other => {
                Err(Error::new(format!("`{function}` must give true or false, but gave {}", other.quoted(self.ctx))))
            }
        }
    }

    /// Evaluates a call in the program's text.
    pub(super) fn call_site(&mut self, function: &Function, arguments: &[Expr], span: Span) -> Flow {
        let start = self.stack.len();
        for argument in arguments {
            match self.eval(argument) {
                Ok(value) => self.stack.push(value),
                Err(exit) => {
                    self.stack.truncate(start);
                    return Err(exit);
                }
            }
        }
        self.enter(function, start).map_err(|error| {
            Exit::Error(match error.0.argument.and_then(|index| arguments.get(index)) {
                Some(argument) if error.0.span.is_none() => error.at(argument.span),
                _ => error.through_call(span).at(span),
            })
        })
    }

    /// Calls `function` on the values of the stack from `start`, and removes them.
    fn enter(&mut self, function: &Function, start: usize) -> Result<Value> {
        self.tick()?;
        if self.depth >= limits::RECURSION || self.stack_origin.abs_diff(stack_address()) > limits::STACK_BYTES / 2 {
            let error = Error::limit("this recursion", format!("{} calls", self.depth));
            return Err(error.help("check that the function has a case in which it stops"));
        }
        let given = self.stack.len() - start;
        match &function.0 {
            Callee::Closure(closure, index) => {
                let lambda = &closure.group.functions[*index];
                if given != lambda.parameters.len() {
                    return Err(wrong_count(function, &counted(lambda.parameters.len(), "argument"), given));
                }
                self.in_frame(start, lambda.slots, Some(closure.clone()), |m| m.eval(&lambda.body))
            }
            Callee::Builtin(builtin) => {
                let arguments = self.stack.split_off(start);
                let value = builtin.call(self, arguments)?;
                self.made(value)
            }
            Callee::Made(made) if given == 1 => {
                let argument = self.stack.swap_remove(start);
                (made.run)(self, &made.given, argument)
            }
            Callee::Made(_) => Err(wrong_count(function, "1 argument", given)),
        }
    }

    pub(super) fn in_frame(
        &mut self,
        base: usize,
        slots: usize,
        closure: Option<Arc<Closure>>,
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Result<Value> {
        self.stack.resize_with(base + slots, Value::default);
        let caller = (std::mem::replace(&mut self.base, base), std::mem::replace(&mut self.closure, closure));
        self.depth += 1;
        let outcome = body(self);
        self.depth -= 1;
        (self.base, self.closure) = caller;
        self.stack.truncate(base);
        match outcome {
            Ok(value) => Ok(value),
            Err(Exit::Error(error)) => Err(error),
            Err(_) => Ok(std::mem::take(&mut self.returned)),
        }
    }

    /// Makes the functions of `group`, copying the values that they capture.
    pub(super) fn close(&mut self, group: &Arc<Group>) -> Result<Arc<Closure>> {
        let captured = group.captures.iter().map(|&place| Ok(self.load(place)?.unwrap_or_default()));
        Closure::new(group.clone(), captured.collect::<Result<_>>()?)
    }
}

fn wrong_count(function: &Function, wanted: &str, given: usize) -> Error {
    Error::new(format!("`{function}` takes {wanted}, but was given {given}"))
}
