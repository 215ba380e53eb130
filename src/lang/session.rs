//! A sequence of inputs that share their variables and their cache.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::{Error, Result};
use super::eval::{Machine, Store};
use super::resolve::{self, Fate, Globals};
use super::scripts::Role;
use super::source::{SourceId, Sources, Span};
use super::syntax::{self, Ending};
use super::value::List;
use super::value::convert::map_of;
use super::{Cause, Diagnostic, Source, Value, library, limits};
use crate::base::Context;
use crate::cache::{Cache, Folder};
use crate::expand::DiskSpace;
use crate::expand::slices::Sliceable;

/// Runs programs one after another. Each sees what the earlier ones defined, and one that fails changes nothing.
///
/// ```
/// use crt::{Context, Session, Source};
///
/// let mut session = Session::new(Context::new(1));
/// let mut output = Vec::new();
/// session.run(Source::new("first", "let p = poly(K4(1, 2, 3, 4))"), &mut output)?;
/// session.run(Source::new("second", "print(terms(p))"), &mut output)?;
/// assert_eq!(output, b"22\n");
/// # Ok::<(), crt::Diagnostic>(())
/// ```
pub struct Session {
    pub(super) ctx: Context,
    pub(super) cache: Cache,
    pub(super) sources: Sources,
    pub(super) state: State,
}

#[derive(Clone, Default)]
pub(super) struct State {
    pub globals: Globals,
    pub store: Store,
}

/// What to do with an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Check,
    /// Runs it for its effects alone.
    Script,
    Run,
    Print,
    Echo,
}

/// The value of an input, and for an echo the form of its last statement.
type Outcome = (Value, Ending);

impl Session {
    /// A session with no variables but `args`, which is empty.
    pub fn new(ctx: Context) -> Self {
        let mut session = Self { ctx, cache: Cache::new(), sources: Sources::default(), state: State::default() };
        session.set_args([]);
        session
    }

    /// Keeps large results in `folder`, where later sessions find them. A new session has none, and writes nothing.
    pub(crate) fn set_cache_folder(&mut self, folder: Option<Folder>) {
        self.cache = self.cache.clone().with_folder(folder);
    }

    /// Sets the list `args`.
    pub fn set_args(&mut self, args: impl IntoIterator<Item = String>) {
        let args = List::new(args.into_iter().take(limits::ITEMS).map(Value::from).collect());
        self.define("args", args.unwrap_or_default().into());
    }

    /// Sets a variable.
    pub fn define(&mut self, name: &str, value: Value) {
        let slot = self.state.globals.names.insert_full(name.into()).0;
        self.state.store.globals.resize(self.state.globals.names.len(), None);
        self.state.store.globals[slot] = Some(value);
    }

    /// Keeps programs from replacing a running script that is not one of their own sources.
    pub(crate) fn protect(&mut self, script: PathBuf) {
        self.state.store.scripts.insert(Role::Running, script);
    }

    /// Fails if `path` leads to a file that a program has imported.
    pub(crate) fn ensure_not_imported(&self, path: &Path) -> std::io::Result<()> {
        self.state.store.scripts.ensure_spared(path, &[Role::Imported])
    }

    /// Forgets every variable. The cache stays.
    pub fn reset(&mut self) {
        self.state = State::default();
        self.set_args([]);
    }

    /// The variables, in the order of their first definition.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Value)> {
        let named = self.state.globals.names.iter().zip(&self.state.store.globals);
        named.filter_map(|(name, value)| Some((&**name, value.as_ref()?)))
    }

    /// Runs `source`, writing what it prints to `out`, and gives the value of its last statement.
    pub fn run(&mut self, source: Source, out: &mut (dyn Write + Send)) -> Result<Value, Diagnostic> {
        self.submit(source, Mode::Run, out).map(|(value, _)| value)
    }

    /// As [`Session::run`], where no one takes the value.
    pub(crate) fn run_script(&mut self, source: Source, out: &mut (dyn Write + Send)) -> Result<(), Diagnostic> {
        self.submit(source, Mode::Script, out).map(drop)
    }

    /// As [`Session::run`], and also prints the value in full, if there is one.
    pub fn run_and_print(&mut self, source: Source, out: &mut (dyn Write + Send)) -> Result<Value, Diagnostic> {
        self.submit(source, Mode::Print, out).map(|(value, _)| value)
    }

    /// As [`Session::run`], and also prints a summary of the value if the last statement is an expression.
    pub(crate) fn run_and_echo(&mut self, source: Source, out: &mut (dyn Write + Send)) -> Result<Outcome, Diagnostic> {
        self.submit(source, Mode::Echo, out)
    }

    /// Parses `source` and its imports and resolves their names. Runs nothing and defines nothing.
    pub fn check(&mut self, source: Source) -> Result<(), Diagnostic> {
        self.submit(source, Mode::Check, &mut std::io::sink()).map(drop)
    }

    /// Runs `source`, whose last expression is a tree or a circuit, and gives the way to its polynomial's slices.
    pub(crate) fn run_for_slicing(
        &mut self,
        source: Source,
        disk: &DiskSpace,
        out: &mut (dyn Write + Send),
    ) -> Result<Sliceable, Diagnostic> {
        self.on_own_thread(|session| {
            let (id, end) = (SourceId(session.sources.len() as u32), source.text.trim_end().len());
            let text = source.text.clone();
            let value = session.attempt(source, Mode::Run, out)?.0;
            let start =
                if let Ending::Expression(start) = syntax::ending(&text, id, &session.ctx)? { start } else { 0 };
            let mut machine = Machine::new(&session.ctx, &session.cache, &mut session.state.store, out);
            machine.sliceable(&value, disk).map_err(|error| error.at(Span::new(id, start, end)))
        })
    }

    /// The results that this session has kept.
    pub(crate) fn cache(&self) -> Cache {
        self.cache.clone()
    }

    /// Does the engine's `work` as if a program had asked for it.
    pub(crate) fn compute<T: Send, E: std::error::Error + 'static>(
        &mut self,
        work: impl FnOnce(&Context) -> Result<T, E> + Send,
    ) -> Result<T, Diagnostic> {
        self.on_own_thread(|session| Ok(work(&session.ctx)?))
    }

    /// Calls a predefined function, whatever the variables are called.
    pub(crate) fn call(&mut self, name: &str, arguments: Vec<Value>) -> Result<Value, Diagnostic> {
        self.with_machine(|machine| {
            let names = library::records().map(|record| record.name);
            let unknown = || Error::new(format!("unknown name `{name}`")).suggest(name, names);
            let function = machine.library_value(library::position(name).ok_or_else(unknown)?)?;
            let function = machine.convert(&function)?;
            machine.call(&function, arguments)
        })
    }

    /// A list, within the limits on values.
    pub(crate) fn list(&mut self, items: Vec<Value>) -> Result<Value, Diagnostic> {
        self.with_machine(|_| Ok(List::new(items)?.into()))
    }

    /// A map, within the limits on values.
    pub(crate) fn map(&mut self, entries: Vec<(Value, Value)>) -> Result<Value, Diagnostic> {
        self.with_machine(|machine| map_of(entries, machine))
    }

    fn with_machine(&mut self, work: impl FnOnce(&mut Machine) -> Result<Value> + Send) -> Result<Value, Diagnostic> {
        self.on_own_thread(|session| {
            // A function among the arguments may assign to variables, and a failure must change none.
            let (mut store, mut out) = (session.state.store.clone(), std::io::sink());
            let value = work(&mut Machine::new(&session.ctx, &session.cache, &mut store, &mut out))?;
            session.state.store = store;
            Ok(value)
        })
    }

    fn submit(&mut self, source: Source, mode: Mode, out: &mut (dyn Write + Send)) -> Result<Outcome, Diagnostic> {
        self.on_own_thread(|session| session.attempt(source, mode, out))
    }

    /// Works on a thread of its own, whose stack is large enough for everything that the limits allow.
    fn on_own_thread<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> Result<T> + Send) -> Result<T, Diagnostic> {
        let (mut work, mut outcome) = (Some(work), None);
        let started = on_large_stack(&mut || {
            outcome = work.take().map(|work| work(self).map_err(|error| self.diagnostic(error)))
        });
        match started {
            Ok(()) => outcome.expect("the thread has done the work"),
            Err(fault) => Err(self.diagnostic(Error::new(format!("cannot start a thread: {fault}")))),
        }
    }

    pub(super) fn diagnostic(&self, mut error: Error) -> Diagnostic {
        if self.ctx.check().is_err() {
            error.0.cause = Cause::Interrupted;
        }
        Diagnostic::new(error, &self.sources, &self.ctx)
    }

    /// Works on a copy of the state, which replaces the state only after success.
    pub(super) fn attempt(&mut self, source: Source, mode: Mode, out: &mut dyn Write) -> Result<Outcome> {
        let whole = Span::new(SourceId(self.sources.len() as u32), 0, source.text.trim_end().len());
        let (mut state, text) = (self.state.clone(), source.text.clone());
        let fate = if matches!(mode, Mode::Check | Mode::Script) { Fate::Dropped } else { Fate::Used };
        let program = resolve::program(source, fate, &mut self.sources, &mut state.globals, &self.ctx)?;
        if mode == Mode::Check {
            return Ok((Value::Nothing, Ending::Other));
        }
        let ending = if mode == Mode::Echo { syntax::ending(&text, whole.source, &self.ctx)? } else { Ending::Other };
        state.store.globals.resize(state.globals.names.len(), None);
        for (path, &role) in &program.files {
            state.store.scripts.insert(role, path.clone());
        }
        let mut machine = Machine::new(&self.ctx, &self.cache, &mut state.store, out);
        let value = machine.run(&program).map_err(|error| error.at(whole))?;
        if mode == Mode::Print && !matches!(value, Value::Nothing) {
            machine.print(std::slice::from_ref(&value)).map_err(|error| error.at(whole))?;
        }
        if matches!(ending, Ending::Expression(_)) && !matches!(value, Value::Nothing) {
            value.summary(&self.ctx).and_then(|text| machine.write(text + "\n")).map_err(|error| error.at(whole))?;
        }
        self.state = state;
        Ok((value, ending))
    }
}

/// Does `work` on a new thread, and waits for it.
fn on_large_stack(work: &mut (dyn FnMut() + Send)) -> std::io::Result<()> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("crt".into()).stack_size(limits::STACK_BYTES);
        thread.spawn_scoped(scope, work)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok(())
    })
}
