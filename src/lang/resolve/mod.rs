//! Binds every name to a place before anything runs, so that unknown names are found without running and the
//! evaluator never searches.
//!
//! A name means the nearest local, else a global defined so far, else an entry of the library. Inside a function it may
//! also mean a global that the file defines further down, as `later` says. The standard library is resolved with no
//! globals, so nothing that a user defines can change it.

mod calls;
mod hidden;
mod import;
mod later;
mod polynomial;
mod scope;

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::error::{Error, Result};
use super::library;
use super::source::{Source, SourceId};
use super::syntax::ast::{
    Arguments, Block, Clause, Expr, Group, Kind, Lambda, Name, Pattern, Place, Statement, Step, Suffix,
};
use crate::base::Context;
use calls::NamedCalls;
use hidden::Hiding;
pub use later::gives_way;
pub use polynomial::polynomial;
use scope::Frame;

/// The names of the globals. A name's position is its slot.
pub type GlobalNames = IndexSet<Arc<str>>;

/// Statements that are ready to run, in a frame of `slots` locals.
pub struct Program {
    pub block: Block,
    pub slots: usize,
}

/// Parses and resolves `source` and its imports, adding them to `sources` and their top-level names to `globals`.
/// `hides_x` tells whether the global `x` is already something other than the symbol.
pub fn program(
    source: Source,
    sources: &mut Vec<Source>,
    globals: &mut GlobalNames,
    hides_x: bool,
    ctx: &Context,
) -> Result<Program> {
    let earlier = globals.len();
    let mut resolver = Resolver { hiding: hides_x.then_some(Hiding::Earlier), ..Resolver::new(sources, globals, ctx) };
    let block = resolver.file(source)?;
    resolver.calls.check(|name| resolver.globals.get_index_of(name).is_some_and(|slot| slot < earlier))?;
    Ok(Program { block, slots: resolver.frames[0].slots })
}

/// Parses and resolves the text of a standard library entry, as a program whose value is that of `name`.
pub fn library_entry(name: &str, text: &str, ctx: &Context) -> Result<Program> {
    let mut block = super::syntax::parse(&format!("{text}\n{name}"), SourceId::HIDDEN, ctx)?;
    let (mut sources, mut globals) = Default::default();
    let mut resolver = Resolver::new(&mut sources, &mut globals, ctx);
    resolver.block(&mut block)?;
    Ok(Program { block, slots: resolver.frames[0].slots })
}

struct Resolver<'a> {
    sources: &'a mut Vec<Source>,
    globals: &'a mut GlobalNames,
    ctx: &'a Context,
    frames: Vec<Frame>,
    /// How many blocks are open.
    blocks: usize,
    /// The globals whose `let` is still to come.
    later: FxHashSet<Arc<str>>,
    importing: Vec<(Option<PathBuf>, SourceId)>,
    imported: FxHashSet<PathBuf>,
    /// What hides the symbol `x` at this point.
    hiding: Option<Hiding>,
    warned: FxHashSet<Hiding>,
    calls: NamedCalls,
}

impl<'a> Resolver<'a> {
    fn new(sources: &'a mut Vec<Source>, globals: &'a mut GlobalNames, ctx: &'a Context) -> Self {
        let (later, importing, imported, hiding, warned, calls) = Default::default();
        let frames = vec![Frame::default()];
        Self { sources, globals, ctx, frames, blocks: 0, later, importing, imported, hiding, warned, calls }
    }

    fn is_top_level(&self) -> bool {
        self.blocks == 0
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the top level has a frame")
    }

    /// Resolves a file's statements. Its functions are also defined before its first statement, so that the order of
    /// definitions does not matter.
    fn top_level(&mut self, block: &mut Block) -> Result<()> {
        for statement in block.iter_mut() {
            if let Statement::Functions(names, _) = statement {
                names.iter_mut().for_each(|name| self.declare(name));
            }
        }
        for statement in block.iter() {
            if let Statement::Let(pattern, _) = statement {
                self.announce(pattern);
            }
        }
        block.iter_mut().try_for_each(|statement| self.statement(statement))?;
        let hoisted = block.iter().rev().filter_map(|statement| match statement {
            Statement::Functions(names, group) => Some(Statement::Functions(names.clone(), group.clone())),
            _ => None,
        });
        block.splice(0..0, hoisted.collect::<Vec<_>>());
        Ok(())
    }

    fn announce(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) if self.globals.insert(name.text.clone()) => drop(self.later.insert(name.text.clone())),
            Pattern::Name(_) => {}
            Pattern::Unpack(_, parts) => parts.iter().for_each(|part| self.announce(part)),
        }
    }

    /// Resolves something whose declarations end with it.
    fn scoped(&mut self, resolve: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (visible, hiding) = (self.frame().locals.len(), self.hiding);
        self.blocks += 1;
        resolve(self)?;
        self.blocks -= 1;
        self.hiding = hiding;
        self.frame().locals.truncate(visible);
        Ok(())
    }

    fn block(&mut self, block: &mut Block) -> Result<()> {
        self.scoped(|resolver| block.iter_mut().try_for_each(|statement| resolver.statement(statement)))
    }

    fn loop_body(&mut self, pattern: Option<&mut Pattern>, body: &mut Block) -> Result<()> {
        self.frame().loops += 1;
        self.scoped(|resolver| {
            pattern.into_iter().for_each(|pattern| resolver.pattern(pattern));
            resolver.block(body)
        })?;
        self.frame().loops -= 1;
        Ok(())
    }

    fn declare(&mut self, name: &mut Name) {
        if &*name.text == "x" {
            self.hiding = Some(Hiding::At(name.span));
        }
        name.place = if self.is_top_level() {
            self.later.remove(&name.text);
            Place::Global(self.globals.insert_full(name.text.clone()).0)
        } else {
            self.frame().declare(&name.text)
        };
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Name(name) => {
                self.calls.vary(name);
                self.declare(name);
            }
            Pattern::Unpack(_, parts) => parts.iter_mut().for_each(|part| self.pattern(part)),
        }
    }

    fn find(&mut self, name: &str) -> Option<Place> {
        let (global, later) = (self.globals.get_index_of(name).map(Place::Global), self.later.contains(name));
        scope::find(&mut self.frames, name)
            .or(global.filter(|_| !later || (self.frames.len() > 1 && gives_way(name))))
            .or_else(|| library::position(name).map(Place::Library))
            .or(global.filter(|_| self.frames.len() > 1))
    }

    fn unknown(&self, name: &Name) -> Error {
        let text = &name.text;
        if self.later.contains(text) {
            return Error::new(format!("`{text}` is used before its `let`")).at(name.span);
        }
        let locals = self.frames.iter().flat_map(|frame| frame.locals.iter().chain(&frame.siblings));
        let globals = self.globals.iter().filter(|global| !self.later.contains(*global));
        let known = locals.chain(globals).map(|name| &**name).chain(library::records().map(|record| record.name));
        let error = Error::new(format!("unknown name `{text}`")).at(name.span);
        error
            .help(format!("`let {text} = …` defines a value, and `var {text}` a polynomial symbol"))
            .suggest(text, known)
    }

    fn assignable(&mut self, name: &Name) -> Result<Place> {
        let text = &name.text;
        let error = match self.find(text) {
            Some(place @ (Place::Local(_) | Place::Global(_))) => return Ok(place),
            Some(Place::Library(_)) => Error::new(format!("`{text}` is built in, and cannot be assigned to"))
                .help(format!("`let {text} = …` makes a variable of that name")),
            Some(_) => Error::new(format!("this function has only a copy of `{text}`, and cannot assign to it"))
                .help("return the new value, or define the variable at the top level"),
            None => self.unknown(name),
        };
        Err(error.at(name.span))
    }

    fn statement(&mut self, statement: &mut Statement) -> Result<()> {
        match statement {
            Statement::Let(pattern, value) => {
                self.expression(value)?;
                self.pattern(pattern);
                if matches!(&value.kind, Kind::Constant(symbol) if symbol.is_x()) {
                    self.hiding = None;
                }
            }
            Statement::Assign { target, path, value, .. } => {
                target.place = self.assignable(target)?;
                self.calls.vary(target);
                self.expressions(path.iter_mut().chain([value]))?;
            }
            Statement::Functions(names, group) => {
                let siblings = names.iter().filter(|_| !self.is_top_level()).map(|name| name.text.clone());
                self.group(group, siblings.collect())?;
                names.iter().zip(&group.functions).for_each(|(name, function)| self.calls.define(name, function));
                names.iter_mut().for_each(|name| self.declare(name));
            }
            Statement::For(pattern, items, body) => {
                self.expression(items)?;
                self.loop_body(Some(pattern), body)?;
            }
            Statement::While(condition, body) => {
                self.expression(condition)?;
                self.loop_body(None, body)?;
            }
            Statement::Break(span) | Statement::Continue(span) => {
                if self.frame().loops == 0 {
                    return Err(Error::new("`break` and `continue` belong inside a loop").at(*span));
                }
            }
            Statement::Return(span, _) if self.frames.len() == 1 => {
                return Err(Error::new("`return` belongs inside a function").at(*span));
            }
            Statement::Return(_, value) => self.expressions(value)?,
            Statement::Assert(condition, message) => self.expressions([condition].into_iter().chain(message))?,
            Statement::Import(span, path, block) => *block = self.import(*span, path)?,
            Statement::Expr(expression) => {
                self.expression(expression)?;
                call_if_exit(expression);
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &mut Arc<Group>, siblings: Vec<Arc<str>>) -> Result<()> {
        let group = Arc::get_mut(group).expect("a function is shared only after it is resolved");
        self.frames.push(Frame { siblings, ..Frame::default() });
        for function in &mut group.functions {
            self.scoped(|resolver| {
                resolver.parameters(function)?;
                resolver.expression(&mut function.body)
            })?;
            function.slots = std::mem::take(&mut self.frame().slots);
        }
        group.captures = std::mem::take(&mut self.frame().captures);
        group.is_self_contained = group.captures.is_empty() && !self.frame().names_sibling;
        self.frames.pop();
        Ok(())
    }

    /// Gives the parameters the first slots. A default sees only the parameters before its own.
    fn parameters(&mut self, function: &mut Lambda) -> Result<()> {
        let required = function.parameters.len() - function.defaults.len();
        for parameter in &mut function.parameters {
            if &*parameter.text != "_" && self.frame().locals.contains(&parameter.text) {
                return Err(Error::new(format!("two parameters are named `{}`", parameter.text)).at(parameter.span));
            }
            self.calls.vary(parameter);
            self.declare(parameter);
        }
        self.frame().locals[required..].fill("".into());
        for (slot, default) in (required..).zip(&mut function.defaults) {
            self.expression(default)?;
            self.frame().locals[slot] = function.parameters[slot].text.clone();
        }
        Ok(())
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e mut Expr>) -> Result<()> {
        expressions.into_iter().try_for_each(|expression| self.expression(expression))
    }

    fn expression(&mut self, expression: &mut Expr) -> Result<()> {
        match &mut expression.kind {
            Kind::Constant(_) => Ok(()),
            Kind::Distances(_) => {
                self.warn_if_hidden(expression.span);
                Ok(())
            }
            Kind::Name(name) => {
                name.place = self.find(&name.text).ok_or_else(|| self.unknown(name))?;
                Ok(())
            }
            Kind::List(items) => self.expressions(items),
            Kind::Map(entries) => self.expressions(entries.iter_mut().flat_map(|(key, value)| [key, value])),
            Kind::Comprehension(comprehension) => self.scoped(|resolver| {
                for clause in &mut comprehension.clauses {
                    let (Clause::For(_, expression) | Clause::If(expression)) = clause;
                    resolver.expression(expression)?;
                    if let Clause::For(pattern, _) = clause {
                        resolver.pattern(pattern);
                    }
                }
                resolver.expressions(comprehension.key.iter_mut().chain([&mut comprehension.item]))
            }),
            Kind::Graph(paths) => self.expressions(paths.iter_mut().flatten()),
            Kind::Distance(ends) => {
                self.warn_if_hidden(expression.span);
                self.expressions(ends.iter_mut())
            }
            Kind::Negate(inner) | Kind::Not(inner) => self.expression(inner),
            Kind::Chain(first, rest) => {
                self.expressions([&mut **first].into_iter().chain(rest.iter_mut().map(|link| &mut link.1)))
            }
            Kind::Steps(first, steps) => {
                self.expression(first)?;
                steps.iter_mut().try_for_each(|step| match step {
                    Step::Cres { right, on } | Step::Res { right, on } => self.expressions([right, on]),
                    Step::Keep(filter) => self.expression(filter),
                })
            }
            Kind::Suffixes(base, suffixes) => {
                self.expression(base)?;
                if let (Kind::Name(callee), Some((_, Suffix::Call(arguments)))) = (&base.kind, suffixes.first()) {
                    self.calls.note(callee, &arguments.names)?;
                }
                suffixes.iter_mut().try_for_each(|(_, suffix)| match suffix {
                    Suffix::Call(arguments) => self.expressions(&mut arguments.values),
                    Suffix::Index(index) => self.expression(index),
                })
            }
            Kind::If(branches, otherwise) => {
                for (condition, block) in branches {
                    self.expression(condition)?;
                    self.block(block)?;
                }
                self.block(otherwise)
            }
            Kind::Block(block) => self.block(block),
            Kind::Closure(group) => self.group(group, vec![]),
        }
    }
}

/// Makes a statement that is just `exit` or `quit` a call.
fn call_if_exit(expression: &mut Expr) {
    if let Kind::Name(name @ Name { place: Place::Library(_), .. }) = &expression.kind
        && matches!(&*name.text, "exit" | "quit")
    {
        let (span, call) = (name.span, Suffix::Call(Arguments { values: Vec::new(), names: Vec::new() }));
        expression.kind = Kind::Suffixes(Box::new(Expr { span, kind: Kind::Name(name.clone()) }), vec![(span, call)]);
    }
}
