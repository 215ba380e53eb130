//! The evaluator, which walks the resolved tree. Locals are slots on one stack of values.

mod algebra;
mod assign;
mod attempt;
mod call;
mod expression;
mod index;
mod loops;
mod operands;
mod operator;
mod parallel;
mod statement;
mod store;
mod sum;
mod trees;
mod words;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::error::{Error, Result};
use super::resolve::{self, Program};
use super::scripts::Role;
use super::syntax::ast::Place;
use super::value::convert::FromValue;
use super::value::{Callee, Closure, Function, List, show};
use super::{Value, library};
use crate::base::Context;
use crate::cache::Cache;
use crate::rigidity::Dimension;
pub use attempt::Outcome;
use attempt::TimeLimits;
pub use store::Store;
pub use sum::Sum;

/// The bytes that may be allocated between two looks at the memory in use.
const BYTES_BETWEEN_CHECKS: usize = 16 << 20;
/// What one call or one round of a loop is taken to allocate.
const BYTES_PER_TICK: usize = 256;

/// A running program. Builtins use it for the context, the cache, the output, and to call functions.
pub struct Machine<'a> {
    pub ctx: &'a Context,
    pub cache: &'a Cache,
    out: &'a mut dyn Write,
    pub store: &'a mut Store,
    stack: Vec<Value>,
    /// Where the running call's slots start.
    base: usize,
    closure: Option<Arc<Closure>>,
    depth: usize,
    /// An address near the start of the thread's stack.
    stack_origin: usize,
    /// The value of a `return` that is on its way out.
    returned: Value,
    /// An outcome that is on its way to the caller in place of a word.
    parked: Option<Flow>,
    unchecked_bytes: usize,
    /// The dimension of the tree or the polynomial whose filter is running.
    pub filtering: Option<Dimension>,
    /// Whether this runs an item of `par_map`.
    is_parallel: bool,
    time_limits: TimeLimits,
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
            parked: None,
            unchecked_bytes: 0,
            filtering: None,
            is_parallel: false,
            time_limits: TimeLimits::default(),
        }
    }

    /// Runs a program, and gives the value of its last statement.
    pub fn run(&mut self, program: &Program) -> Result<Value> {
        self.in_frame(self.stack.len(), program.slots, |m| m.block(&program.block))
    }

    /// Takes an argument of the builtin that is being called from its place on the stack.
    #[inline]
    pub fn take_argument(&mut self, place: usize) -> Value {
        std::mem::replace(&mut self.stack[place], Value::Int(0))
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

    /// Fails if writing to `path` would replace a part of the program.
    pub fn ensure_no_script(&self, path: &Path) -> std::io::Result<()> {
        self.store.scripts.ensure_spared(path, &[Role::Running, Role::Imported])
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
    #[inline(always)]
    pub fn tick(&mut self) -> Result<()> {
        self.ctx.check()?;
        self.allocated(BYTES_PER_TICK)
    }

    /// Counts an allocation, so that many small values cannot add up to more than the budget unseen.
    #[inline]
    fn allocated(&mut self, bytes: usize) -> Result<()> {
        self.unchecked_bytes += bytes;
        if self.unchecked_bytes < BYTES_BETWEEN_CHECKS { Ok(()) } else { self.look_at_memory() }
    }

    #[cold]
    fn look_at_memory(&mut self) -> Result<()> {
        self.unchecked_bytes = 0;
        Ok(self.ctx.ensure_memory(BYTES_BETWEEN_CHECKS as f64, || "this program".into())?)
    }

    /// Counts the outermost allocation of a value that has just been made.
    #[inline]
    pub fn made(&mut self, value: Value) -> Result<Value> {
        self.allocated(match &value {
            Value::Rational(r) => (r.numer().bits() + r.denom().bits()) as usize / 8,
            Value::String(text) => text.len(),
            Value::List(list) => size_of_val(&list[..]),
            Value::Map(map) => map.len() * 3 * size_of::<Value>(),
            Value::Graph(graph) => graph.bytes(),
            Value::Poly(p) => p.bytes(),
            _ => 0,
        })?;
        Ok(value)
    }

    /// The list of what `make` gives for each of `items`, within the memory budget.
    pub fn list_of<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut make: impl FnMut(T, &mut Self) -> Result<Value>,
    ) -> Result<List> {
        let items = items.into_iter();
        List::ensure_room(items.len() as f64, self.ctx)?;
        let mut values = Vec::with_capacity(items.len());
        for item in items {
            self.tick()?;
            values.push(make(item, self)?);
        }
        List::new(values)
    }

    fn running(&self) -> &Arc<Closure> {
        self.closure.as_ref().expect("only a function captures")
    }

    /// The value at a place; none for a global whose `let` has not run yet.
    fn load(&mut self, place: Place) -> Result<Option<Value>> {
        Ok(Some(match (place, self.variable(place)) {
            (_, Some(value)) => value.clone(),
            (Place::Sibling(index), _) => Function(Callee::Closure(self.running().clone(), index as u32)).into(),
            (Place::Library(position), _) => self.library_value(position)?,
            _ => return Ok(None),
        }))
    }

    #[inline(always)]
    fn set_word(&mut self, place: Place, word: i64) {
        match self.variable_mut(place) {
            Some(slot) => slot.set_word(word),
            None => self.set(place, Value::Int(word)),
        }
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
            library::Definition::Crt(text) => match record.value.get() {
                Some(value) => value.own_copy(),
                None => {
                    let value = self.run(&resolve::library_entry(record.name, text, self.ctx)?)?;
                    record.value.get_or_init(|| value).own_copy()
                }
            },
        };
        self.store.library.resize(self.store.library.len().max(position + 1), None);
        self.store.library[position] = Some(value.clone());
        Ok(value)
    }
}
