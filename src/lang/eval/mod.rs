//! The evaluator, which walks the resolved tree. Locals are slots on one stack of values.

mod algebra;
mod call;
mod expression;
mod index;
mod operator;
mod statement;
mod sum;
mod trees;

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Write;
use std::sync::Arc;

use super::error::{Error, Result};
use super::resolve::{self, Program};
use super::syntax::ast::Place;
use super::value::convert::FromValue;
use super::value::{Callee, Closure, Function, show};
use super::{Value, library};
use crate::base::Context;
use crate::cache::Cache;
use crate::rigidity::Dimension;
use crate::tree::Filter;
pub use sum::Sum;

/// The bytes that may be allocated between two looks at the memory in use.
const BYTES_BETWEEN_CHECKS: usize = 16 << 20;
/// What one call or one round of a loop is taken to allocate.
const BYTES_PER_TICK: usize = 256;

/// What lasts from one input to the next.
#[derive(Clone, Default)]
pub struct Store {
    pub globals: Vec<Option<Value>>,
    /// The entries of the library that have been used, by position.
    library: Vec<Option<Value>>,
    /// The latest filter with each label.
    filters: HashMap<String, Filter>,
}

/// A running program. Builtins use it for the context, the cache, the output, and to call functions.
pub struct Machine<'a> {
    pub ctx: &'a Context,
    pub cache: &'a Cache,
    out: &'a mut dyn Write,
    store: &'a mut Store,
    stack: Vec<Value>,
    /// Where the running call's slots start.
    base: usize,
    closure: Option<Arc<Closure>>,
    depth: usize,
    /// An address near the start of the thread's stack.
    stack_origin: usize,
    /// The value of a `return` that is on its way out.
    returned: Value,
    unchecked_bytes: usize,
    /// The dimension of the tree whose filter is running.
    pub filtering: Option<Dimension>,
}

/// Why evaluation leaves an expression early.
enum Exit {
    Error(Error),
    Break,
    Continue,
    Return,
}

impl From<Error> for Exit {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Flow<T = Value> = Result<T, Exit>;

impl<'a> Machine<'a> {
    pub fn new(ctx: &'a Context, cache: &'a Cache, store: &'a mut Store, out: &'a mut dyn Write) -> Self {
        let (stack, returned, stack_origin) = (Vec::new(), Value::Nothing, call::stack_address());
        Self {
            ctx,
            cache,
            out,
            store,
            stack,
            base: 0,
            closure: None,
            depth: 0,
            stack_origin,
            returned,
            unchecked_bytes: 0,
            filtering: None,
        }
    }

    /// Runs a program, and gives the value of its last statement.
    pub fn run(&mut self, program: &Program) -> Result<Value> {
        self.in_frame(self.stack.len(), program.slots, None, |m| m.block(&program.block))
    }

    /// Reads a value as a Rust type.
    pub fn convert<T: FromValue>(&mut self, value: &Value) -> Result<T> {
        T::from_value(value.clone(), self)
    }

    /// Writes to the program's output.
    pub fn write(&mut self, text: impl Display) -> Result<()> {
        show::stream(text, self.out, self.ctx)?;
        self.out.flush().map_err(Error::output)
    }

    /// Writes `values` in full on one line.
    pub fn print(&mut self, values: &[Value]) -> Result<()> {
        values.iter().try_for_each(|value| value.expand(self.ctx))?;
        for (index, value) in values.iter().enumerate() {
            show::stream(
                format_args!("{}{}", if index == 0 { "" } else { " " }, show::Plain(value)),
                self.out,
                self.ctx,
            )?;
        }
        self.write("\n")
    }

    /// Marks a small step of work. Fails if the user has asked to stop, or if memory has run over its budget.
    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.ctx.check()?;
        self.allocated(BYTES_PER_TICK)
    }

    /// Counts an allocation, so that many small values cannot add up to more than the budget unseen.
    #[inline]
    fn allocated(&mut self, bytes: usize) -> Result<()> {
        self.unchecked_bytes += bytes;
        if self.unchecked_bytes >= BYTES_BETWEEN_CHECKS {
            self.unchecked_bytes = 0;
            self.ctx.ensure_memory(BYTES_BETWEEN_CHECKS as f64, || "this program".into())?;
        }
        Ok(())
    }

    /// Counts the outermost allocation of a value that has just been made.
    fn made(&mut self, value: Value) -> Result<Value> {
        self.allocated(match &value {
            Value::Rational(r) => (r.numer().bits() + r.denom().bits()) as usize / 8,
            Value::String(text) => text.len(),
            Value::List(list) => size_of_val(&list[..]),
            Value::Map(map) => map.len() * 3 * size_of::<Value>(),
            Value::Graph(graph) => size_of_val(graph.edges()) + size_of_val(graph.vertices()),
            Value::Poly(p) => p.bytes(),
            _ => 0,
        })?;
        Ok(value)
    }

    fn running(&self) -> &Arc<Closure> {
        self.closure.as_ref().expect("only a function captures")
    }

    /// The value at a place; none for a global whose `let` has not run yet.
    #[inline]
    fn load(&mut self, place: Place) -> Result<Option<Value>> {
        Ok(Some(match place {
            Place::Local(slot) => self.stack[self.base + slot].clone(),
            Place::Global(slot) => return Ok(self.store.globals[slot].clone()),
            Place::Captured(index) => self.running().captured[index].clone(),
            Place::Sibling(index) => Function(Callee::Closure(self.running().clone(), index)).into(),
            Place::Library(position) => self.library_value(position)?,
            Place::Unbound => unreachable!("names are resolved before they are used"),
        }))
    }

    #[inline]
    fn set(&mut self, place: Place, value: Value) {
        match place {
            Place::Local(slot) => self.stack[self.base + slot] = value,
            Place::Global(slot) => self.store.globals[slot] = Some(value),
            _ => unreachable!("the resolver allows only variables to be set"),
        }
    }

    /// The value of a library entry. One written in crt is parsed when it is first used, which keeps start-up short.
    pub fn library_value(&mut self, position: usize) -> Result<Value> {
        if let Some(Some(value)) = self.store.library.get(position) {
            return Ok(value.clone());
        }
        let record = library::record(position);
        let value = match record.definition {
            library::Definition::Rust(builtin) => Function(Callee::Builtin(builtin)).into(),
            library::Definition::Crt(text) => self.run(&resolve::library_entry(record.name, text, self.ctx)?)?,
        };
        self.store.library.resize(self.store.library.len().max(position + 1), None);
        self.store.library[position] = Some(value.clone());
        Ok(value)
    }
}
