//! The language as a guest in another program, such as Python.
//!
//! The host describes a [`Request`] in plain data, and a [`Job`] answers it on a thread of its own. Meanwhile the host
//! is free to watch for an interruption, and to run those of its own functions that the job calls. A job changes
//! nothing: it gives the [`Variables`] as they are afterwards, so any number can run at once, or be given up.

mod argument;
mod host;
mod parts;
mod variables;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::error::{Error, Result};
use super::eval::Machine;
use super::session::Mode;
use super::source::{SourceId, Span};
use super::syntax::ast::Name;
pub use super::value::Foreign;
pub use super::value::convert::known_vertex;
use super::{Diagnostic, Session, Source, Value, limits};
use crate::base::Context;
use crate::base::context::{Progress, Stop};
use crate::cache::Folder;
pub use crate::vertex::Label;
pub use argument::{Argument, Formula};
pub use host::{Caller, Host};
pub use parts::{
    entries, foreign, has_foreign_filter, mentions, needs_its_session, numerator, root_parts, small_numerators, vertex,
};
pub use variables::Variables;

/// The stack of a thread that runs a [`Job`].
pub const STACK_BYTES: usize = limits::STACK_BYTES;

/// What a host asks for.
pub enum Request {
    /// The value of a function, whose last arguments have `names`.
    Call { function: Argument, arguments: Vec<Argument>, names: Vec<String> },
    /// The value of a program, which runs after the variables are `defined`.
    Run { defined: Vec<(String, Argument)>, source: Source },
    /// The value of a variable, or nothing.
    Variable(String),
    /// The text with which the REPL shows a value.
    Echo(Argument),
    /// A polynomial, with its terms if they are surely few.
    Preview(Argument),
    /// A polynomial with its terms, if the host has room for a copy that takes so many bytes for each, and
    /// so many more for each exponent.
    Terms { polynomial: Argument, term_bytes: f64, exponent_bytes: f64 },
}

/// What a job may use.
#[derive(Clone, Default)]
pub struct Resources {
    /// The memory that it may add to the host's; without it, most of what the system leaves.
    pub budget: Option<u64>,
    /// The folder of the cache, and the most bytes in it.
    pub cache: Option<(PathBuf, u64)>,
    /// The host's own script, which the job must not replace.
    pub script: Option<PathBuf>,
}

/// Why a job has no answer.
pub struct Failure {
    pub message: String,
    pub help: Option<String>,
    /// The message above the lines that it concerns, if it concerns any.
    pub report: Option<String>,
    /// The position of the argument to blame.
    pub argument: Option<usize>,
    /// What the program has given to `exit`.
    pub status: Option<u8>,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        use miette::Diagnostic as _;
        Self {
            message: diagnostic.to_string(),
            help: diagnostic.help().map(|help| help.to_string()),
            report: diagnostic.source_code().map(|_| diagnostic.render(false)),
            argument: diagnostic.argument,
            status: diagnostic.exit_status(),
        }
    }
}

/// The work on one request.
pub struct Job {
    session: Session,
    /// The call of the host's function that this job is part of.
    caller: Option<Caller>,
    stop: Arc<Stop>,
}

/// Stops a job, and those inside it, from any thread.
pub struct Stopper(Arc<Stop>);

impl Stopper {
    pub fn stop(&self) {
        self.0.set();
    }
}

impl Job {
    /// A job among `variables`. Inside a call of the host's function it has the `caller`'s budget and time limit.
    pub fn new(
        variables: &Variables,
        resources: Resources,
        caller: Option<Caller>,
        progress: Arc<dyn Progress>,
    ) -> io::Result<Self> {
        let ctx = match &caller {
            Some(caller) => caller.ctx.clone(),
            None => Context::from_system()?.beside_host(resources.budget),
        };
        let (ctx, stop) = ctx.with_progress(progress).stoppable();
        let mut session = variables.session(ctx);
        session.set_cache_folder(resources.cache.map(|(path, bytes)| Folder::new(path, bytes)));
        if let Some(script) = resources.script {
            session.protect(script);
        }
        Ok(Self { session, caller, stop })
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(self.stop.clone())
    }

    /// Does the work on this thread, whose stack must have [`STACK_BYTES`]. What is printed goes to `out`.
    pub fn answer(
        mut self,
        request: Request,
        host: Arc<dyn Host>,
        out: &mut dyn Write,
    ) -> Result<(Value, Variables), Box<Failure>> {
        self.session.state.store.host = Some(host);
        let outcome = self.value(request, out).and_then(|value| {
            parts::ensure_room_for_copy(std::slice::from_ref(&value), &self.session.ctx)?;
            Ok(value)
        });
        match outcome {
            Ok(value) => Ok((value, Variables::of(self.session))),
            Err(error) => Err(Box::new(self.session.diagnostic(error).into())),
        }
    }

    fn value(&mut self, request: Request, out: &mut dyn Write) -> Result<Value> {
        match request {
            Request::Call { function, arguments, names } => self.on_machine(out, |m| {
                let function = function.value(m).and_then(|function| m.convert(&function))?;
                let mut values = Vec::new();
                for (position, argument) in arguments.into_iter().enumerate() {
                    values.push(argument.value(m).map_err(|error| error.argument(position))?);
                }
                if names.len() > values.len() {
                    return Err(Error::new("a call has more names than arguments"));
                }
                let span = Span::new(SourceId::HIDDEN, 0, 0);
                let name = |text: String| Name::new(&text, span);
                m.call_with_names(&function, values, &Vec::from_iter(names.into_iter().map(name)))
            }),
            Request::Run { defined, source } => {
                for (name, argument) in defined {
                    let value = self.on_machine(out, |m| argument.value(m))?;
                    self.session.define(&name, value);
                }
                Ok(self.session.attempt(source, Mode::Run, out)?.0)
            }
            Request::Variable(name) => {
                Ok(self.session.variables().find(|it| it.0 == name).map(|it| it.1.clone()).unwrap_or_default())
            }
            Request::Echo(value) => self.on_machine(out, |m| Ok(value.value(m)?.summary(m.ctx)?.into())),
            Request::Preview(polynomial) => self.on_machine(out, |m| {
                let value = polynomial.value(m)?;
                value.expand_small(&mut 1, m.ctx)?;
                Ok(value)
            }),
            Request::Terms { polynomial, term_bytes, exponent_bytes } => self.on_machine(out, |m| {
                let terms: crate::poly::Poly = polynomial.value(m).and_then(|value| m.convert(&value))?;
                let bytes_each = term_bytes + exponent_bytes * terms.vars().len() as f64;
                let bytes = terms.len() as f64 * bytes_each + terms.numerators().bytes() as f64;
                m.ctx.ensure_memory(bytes, || format!("a copy of {} terms", terms.len()))?;
                Ok(terms.into())
            }),
        }
    }

    fn on_machine(&mut self, out: &mut dyn Write, work: impl FnOnce(&mut Machine) -> Result<Value>) -> Result<Value> {
        let Session { ctx, cache, state, .. } = &mut self.session;
        let mut machine = Machine::new(ctx, cache, &mut state.store, out);
        machine.filtering = self.caller.as_ref().and_then(|caller| caller.filtering);
        work(&mut machine)
    }
}
