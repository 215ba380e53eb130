//! Calls, and the limit on their depth.

use std::sync::Arc;

use super::{Exit, Flow, Machine};
use crate::lang::builtins::Given;
use crate::lang::error::{Error, Result, parameter_position};
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Arguments, Group, Lambda, Name};
use crate::lang::value::{Callee, Closure, Function};
use crate::lang::{Value, limits};

/// Roughly where the thread's stack ends now.
#[inline]
pub fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

#[cold]
fn too_deep(depth: usize) -> Error {
    Error::limit("this recursion", format!("{depth} calls"))
        .help("check that the function has a case in which it stops")
}

impl Machine<'_> {
    /// Calls `function` on `arguments`.
    pub fn call(&mut self, function: &Function, arguments: impl IntoIterator<Item = Value>) -> Result<Value> {
        let start = self.stack.len();
        self.stack.extend(arguments);
        self.enter(function, start, &[]).map_err(|mut error| {
            error.0.argument = None;
            error
        })
    }

    /// Calls `function` on `arguments`, of which the last have `names`. An error keeps the argument that it blames.
    pub fn call_with_names(&mut self, function: &Function, arguments: Vec<Value>, names: &[Name]) -> Result<Value> {
        let start = self.stack.len();
        self.stack.extend(arguments);
        self.enter(function, start, names)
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
    #[inline(never)]
    pub(super) fn call_site(&mut self, function: &Function, arguments: &Arguments, span: Span) -> Flow {
        let start = self.stack.len();
        self.push_arguments(arguments)?;
        self.enter(function, start, &arguments.names).map_err(|error| {
            Exit::Error(match error.0.argument.and_then(|index| arguments.values.get(index)) {
                Some(argument) if error.0.span.is_none() => error.at(argument.span),
                _ => error.through_call(span).at(span),
            })
        })
    }

    /// Calls `function` on the values of the stack from `start`, of which the last have `names`, and removes them.
    #[inline]
    fn enter(&mut self, function: &Function, start: usize, names: &[Name]) -> Result<Value> {
        self.admit_call()?;
        let given = self.stack.len() - start;
        match &function.0 {
            Callee::Closure(closure, index) => {
                let (lambda, caller) =
                    (&closure.group.functions[*index as usize], self.closure.replace(closure.clone()));
                let result = match given == lambda.parameters.len() && names.is_empty() {
                    true => self.in_frame(start, lambda.slots, |m| m.eval(&lambda.body)),
                    false => self.enter_with_defaults(lambda, start, names),
                };
                self.closure = caller;
                result
            }
            Callee::Builtin(builtin) if names.is_empty() => {
                let value = builtin.call(self, Given::OnStack(start..start + given), given);
                self.pop_to(start);
                self.made(value?)
            }
            Callee::Builtin(builtin) => {
                let parameters = builtin.parameters();
                let (values, positional) =
                    (self.arrange(builtin.name, &parameters, start, names)?, given - names.len());
                let value = builtin.call(self, Given::Arranged(values), positional).map_err(|mut error| {
                    // The builtin blames a parameter, and the caller knows arguments in their written order.
                    let written = |index| names.iter().position(|name| parameters.get(index) == Some(&&*name.text));
                    error.0.argument = error.0.argument.and_then(|index| match index < positional {
                        true => Some(index),
                        false => written(index).map(|at| positional + at),
                    });
                    error
                })?;
                self.made(value)
            }
            Callee::Made(made) if given == 1 && names.is_empty() => {
                let argument = self.stack.swap_remove(start);
                (made.run)(self, &made.given, argument)
            }
            Callee::Made(_) => {
                self.arrange(&function.to_string(), &[], start, names)?;
                Err(Error::argument_count(function, 1, Some(1), given))
            }
            Callee::Foreign(foreign) => {
                let arguments = self.arrange(&foreign.label, &[], start, names)?.into_iter().flatten().collect();
                self.call_host(foreign, arguments)
            }
        }
    }

    #[inline(always)]
    pub(super) fn admit_call(&mut self) -> Result<()> {
        if self.depth >= limits::RECURSION || self.stack_origin.abs_diff(stack_address()) > limits::STACK_BYTES / 2 {
            return Err(too_deep(self.depth));
        }
        self.tick()
    }

    /// Makes `slots` locals from `base` on, and gives the caller's base.
    #[inline(always)]
    pub(super) fn open_frame(&mut self, base: usize, slots: usize) -> usize {
        while self.stack.len() < base + slots {
            self.stack.push(const { Value::Int(0) });
        }
        self.depth += 1;
        std::mem::replace(&mut self.base, base)
    }

    #[inline(always)]
    pub(super) fn close_frame(&mut self, caller: usize) {
        self.pop_to(self.base);
        (self.depth, self.base) = (self.depth - 1, caller);
    }

    #[inline(always)]
    fn pop_to(&mut self, length: usize) {
        while self.stack.len() > length {
            // A word holds nothing, and dropping it would cost a call.
            match self.stack.last() {
                Some(Value::Int(_)) => std::mem::forget(self.stack.pop()),
                _ => self.stack.truncate(self.stack.len() - 1),
            }
        }
    }

    /// Takes the values of the stack from `start`, and puts each where its parameter is among `parameters`.
    fn arrange(
        &mut self,
        function: &str,
        parameters: &[&str],
        start: usize,
        names: &[Name],
    ) -> Result<Vec<Option<Value>>> {
        let positional = self.stack.len() - start - names.len();
        let mut given = self.stack.drain(start..).map(Some);
        let mut values: Vec<_> = given.by_ref().take(positional).collect();
        for (name, value) in names.iter().zip(given) {
            let position = parameter_position(function, parameters, name)?;
            if position < positional {
                let error = Error::new(format!("the argument `{}` is given twice", name.text)).at(name.span);
                return Err(error.help(format!("it is also argument {} of this call", position + 1)));
            }
            values.resize(values.len().max(position + 1), None);
            values[position] = value;
        }
        Ok(values)
    }

    /// Calls a function of the language whose arguments are not simply its parameters in order.
    #[inline(never)]
    fn enter_with_defaults(&mut self, lambda: &Lambda, start: usize, names: &[Name]) -> Result<Value> {
        let parameters: Vec<&str> = lambda.parameters.iter().map(|parameter| &*parameter.text).collect();
        let (given, required) = (self.stack.len() - start, parameters.len() - lambda.defaults.len());
        let mut values = self.arrange(&lambda.label, &parameters, start, names)?;
        if given > parameters.len() || (names.is_empty() && given < required) {
            return Err(Error::argument_count(&lambda.label, required, Some(parameters.len()), given));
        }
        values.resize(parameters.len(), None);
        if let Some(position) = values[..required].iter().position(Option::is_none) {
            return Err(Error::missing_argument(&lambda.label, parameters[position]));
        }
        self.in_frame(start, lambda.slots, |m| {
            for (slot, value) in values.into_iter().enumerate() {
                m.stack[start + slot] = value.map_or_else(|| m.eval(&lambda.defaults[slot - required]), Ok)?;
            }
            m.eval(&lambda.body)
        })
    }

    #[inline(always)]
    pub(super) fn in_frame(
        &mut self,
        base: usize,
        slots: usize,
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Result<Value> {
        let caller = self.open_frame(base, slots);
        let outcome = body(self);
        self.close_frame(caller);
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
