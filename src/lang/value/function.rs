//! Function values.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::Value;
use super::collection::Measure;
use crate::lang::builtins::Builtin;
use crate::lang::error::Result;
use crate::lang::eval::Machine;
use crate::lang::syntax::ast::Group;
use crate::tree::Tree;

/// A function: a builtin, a `fn` or a closure.
#[derive(Clone)]
pub struct Function(pub(in crate::lang) Callee);

#[derive(Clone)]
pub(in crate::lang) enum Callee {
    Builtin(&'static Builtin),
    /// The function at an index of a closure's group.
    Closure(Arc<Closure>, u32),
    Made(Arc<Made>),
    Foreign(Arc<Foreign>),
}

/// A function of the program that crt is a guest in. Only that program can run it.
pub struct Foreign {
    /// How it prints.
    pub label: String,
    pub payload: Box<dyn Any + Send + Sync>,
}

impl From<Foreign> for Function {
    fn from(foreign: Foreign) -> Self {
        Self(Callee::Foreign(Arc::new(foreign)))
    }
}

/// A group of functions with the values that they captured.
pub(in crate::lang) struct Closure {
    pub group: Arc<Group>,
    pub captured: Vec<Value>,
    measure: Measure,
    /// The closure of which this is a thread's own copy.
    original: Option<Arc<Closure>>,
}

impl Closure {
    pub fn new(group: Arc<Group>, captured: Vec<Value>) -> Result<Arc<Self>> {
        let mut measure = Measure::default();
        captured.iter().try_for_each(|value| measure.include(value))?;
        Ok(Arc::new(Self { group, captured, measure, original: None }))
    }

    fn identity(self: &Arc<Self>) -> &Arc<Self> {
        self.original.as_ref().unwrap_or(self)
    }
}

type Run = fn(&mut Machine, &[Value], Value) -> Result<Value>;

/// A function of one argument that a builtin made from its own arguments, such as `involves(1--2)`.
pub(in crate::lang) struct Made {
    pub maker: &'static str,
    pub given: Vec<Value>,
    pub run: Run,
    measure: Measure,
}

impl Function {
    /// The function that prints as `maker(given…)`, and passes `given` and its argument to `run`.
    pub(in crate::lang) fn made(maker: &'static str, given: Vec<Value>, run: Run) -> Result<Self> {
        let mut measure = Measure::default();
        given.iter().try_for_each(|value| measure.include(value))?;
        Ok(Self(Callee::Made(Arc::new(Made { maker, given, run, measure }))))
    }

    pub(in crate::lang) fn needs_arguments(&self) -> bool {
        match &self.0 {
            Callee::Builtin(builtin) => builtin.needs_arguments(),
            Callee::Closure(closure, index) => {
                let lambda = &closure.group.functions[*index as usize];
                lambda.parameters.len() > lambda.defaults.len()
            }
            Callee::Made(_) => true,
            Callee::Foreign(_) => false,
        }
    }

    /// Whether a script defines this function. It then needs the variables of its session, and may mention vertices.
    pub(in crate::lang) fn is_scripted(&self) -> bool {
        let Callee::Closure(closure, index) = &self.0 else { return false };
        !closure.group.functions[*index as usize].body.span.is_hidden()
    }

    pub(in crate::lang) fn own_copy(&self) -> Self {
        let Callee::Closure(closure, index) = &self.0 else { return self.clone() };
        let (group, captured, original) = (closure.group.clone(), closure.captured.clone(), closure.identity().clone());
        Self(Callee::Closure(Arc::new(Closure { group, captured, original: Some(original), ..**closure }), *index))
    }

    pub(super) fn measure(&self) -> Measure {
        match &self.0 {
            Callee::Builtin(_) | Callee::Foreign(_) => Measure::default(),
            Callee::Closure(closure, _) => closure.measure,
            Callee::Made(made) => made.measure,
        }
    }
}

/// The greatest depth of a filter in `tree`.
pub(super) fn filter_depth(tree: &Tree) -> u32 {
    let functions = tree.all_filters().map(Function::of_filter);
    functions.map(|function| function.measure().depth() + 1).max().unwrap_or(0)
}

/// A closure equals only its own copies.
impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Callee::Builtin(a), Callee::Builtin(b)) => a.name == b.name,
            (Callee::Closure(a, i), Callee::Closure(b, j)) => i == j && Arc::ptr_eq(a.identity(), b.identity()),
            (Callee::Made(a), Callee::Made(b)) => a.maker == b.maker && a.given == b.given,
            (Callee::Foreign(a), Callee::Foreign(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Callee::Builtin(builtin) => f.write_str(builtin.name),
            Callee::Closure(closure, index) => f.write_str(&closure.group.functions[*index as usize].label),
            Callee::Foreign(foreign) => f.write_str(&foreign.label),
            Callee::Made(made) => {
                f.write_str(made.maker)?;
                super::show::sequence(f, ["(", ")"], &made.given, |f, value| value.fmt(f))
            }
        }
    }
}
