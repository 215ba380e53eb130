//! Binds every name to a place before anything runs, so that unknown names are found without running and the
//! evaluator never searches.

mod calls;
mod hidden;
mod import;
mod last_uses;
mod line_starts;
mod names;
mod polynomial;
mod scope;

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Error, Result};
use super::scripts::Role;
use super::source::{Source, SourceId, Sources, Span};
use super::syntax::ast::{
    Arguments, Assignment, Block, Clause, Expr, Group, Kind, Lambda, Name, Pattern, Place, Statement, Step, Suffix,
};
use crate::base::Context;
use calls::NamedCalls;
pub use hidden::hidden_distance;
pub use line_starts::Fate;
pub use polynomial::polynomial;
use scope::Frame;
pub use scope::Globals;

/// Statements that are ready to run, in a frame of `slots` locals.
#[derive(Default)]
pub struct Program {
    pub block: Block,
    pub slots: usize,
    /// The files that they come from.
    pub files: FxHashMap<PathBuf, Role>,
}

/// Parses and resolves `source` and its imports, adding them to `sources` and their top-level names to `globals`.
/// `fate` is that of its last value.
pub fn program(
    source: Source,
    fate: Fate,
    sources: &mut Sources,
    globals: &mut Globals,
    ctx: &Context,
) -> Result<Program> {
    let earlier = globals.names.len();
    let mut resolver = Resolver::new(sources, globals, ctx);
    let block = resolver.file(source, fate)?;
    resolver.calls.check(|name| resolver.globals.names.get_index_of(name).is_some_and(|slot| slot < earlier))?;
    Ok(resolver.finish(block))
}

/// Parses and resolves the text of a standard library entry, as a program whose value is that of `name`.
pub fn library_entry(name: &str, text: &str, ctx: &Context) -> Result<Program> {
    let mut block = super::syntax::parse(&format!("{text}\n{name}"), SourceId::HIDDEN, ctx)?;
    let (mut sources, mut globals) = Default::default();
    let mut resolver = Resolver::new(&mut sources, &mut globals, ctx);
    resolver.block(&mut block, Fate::Used)?;
    Ok(resolver.finish(block))
}

struct Resolver<'a> {
    sources: &'a mut Sources,
    globals: &'a mut Globals,
    ctx: &'a Context,
    frames: Vec<Frame>,
    /// How many blocks are open.
    blocks: usize,
    /// The globals whose first `let` is still to come.
    later: FxHashSet<Arc<str>>,
    /// The globals that have a `let` in the present file.
    in_this_file: FxHashSet<Arc<str>>,
    importing: Vec<(Option<PathBuf>, SourceId)>,
    files: FxHashMap<PathBuf, Role>,
    /// The definition that hides the symbol `x` at this point.
    hiding: Option<Span>,
    calls: NamedCalls,
}

impl<'a> Resolver<'a> {
    fn new(sources: &'a mut Sources, globals: &'a mut Globals, ctx: &'a Context) -> Self {
        let (later, in_this_file, importing, files, hiding, calls) = Default::default();
        let frames = vec![Frame::default()];
        Self { sources, globals, ctx, frames, blocks: 0, later, in_this_file, importing, files, hiding, calls }
    }

    fn finish(self, mut block: Block) -> Program {
        let slots = self.frames[0].slots;
        last_uses::mark_program(&mut block, slots, self.globals);
        Program { block, slots, files: self.files }
    }

    fn is_top_level(&self) -> bool {
        self.blocks == 0
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the top level has a frame")
    }

    /// Resolves a file's statements. Its functions are also defined before its first statement, so that the order of
    /// definitions does not matter.
    fn top_level(&mut self, block: &mut Block, fate: Fate) -> Result<()> {
        let in_importer = std::mem::take(&mut self.in_this_file);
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
        self.statements(block, fate)?;
        self.in_this_file = in_importer;
        let hoisted = block.iter().rev().filter_map(|statement| match statement {
            Statement::Functions(names, group) => Some(Statement::Functions(names.clone(), group.clone())),
            _ => None,
        });
        block.splice(0..0, hoisted.collect::<Vec<_>>());
        Ok(())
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

    fn block(&mut self, block: &mut Block, fate: Fate) -> Result<()> {
        self.scoped(|resolver| resolver.statements(block, fate))
    }

    /// Resolves the statements of a block whose value has this `fate`.
    fn statements(&mut self, block: &mut Block, fate: Fate) -> Result<()> {
        let Some((last, others)) = block.split_last_mut() else { return Ok(()) };
        for statement in others {
            self.statement(statement, Fate::Dropped)?;
        }
        self.statement(last, fate)?;
        self.check_line_starts(block, fate)
    }

    fn loop_body(&mut self, pattern: Option<&mut Pattern>, body: &mut Block) -> Result<()> {
        self.frame().loops += 1;
        self.scoped(|resolver| {
            pattern.into_iter().for_each(|pattern| resolver.pattern(pattern));
            resolver.block(body, Fate::Dropped)
        })?;
        self.frame().loops -= 1;
        Ok(())
    }

    fn statement(&mut self, statement: &mut Statement, fate: Fate) -> Result<()> {
        match statement {
            Statement::Let(pattern, value) => {
                self.expression(value)?;
                self.pattern(pattern);
                if matches!(&value.kind, Kind::Constant(symbol) if symbol.is_x()) {
                    self.hiding = None;
                }
            }
            Statement::Assign(Assignment { target, path, value, .. }) => {
                self.bind_target(target)?;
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
            Statement::Expr(expression) | Statement::Effect(expression, _) => {
                self.expression_with(expression, fate)?;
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
            last_uses::mark_function(function);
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
        self.expression_with(expression, Fate::Used)
    }

    fn expression_with(&mut self, expression: &mut Expr, fate: Fate) -> Result<()> {
        match &mut expression.kind {
            Kind::Constant(_) | Kind::Guarded(..) => Ok(()),
            Kind::Distances(_) => self.guard(expression),
            Kind::Name(name) => self.bind(name),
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
                self.expressions(ends.iter_mut())?;
                self.guard(expression)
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
                    self.block(block, fate)?;
                }
                self.block(otherwise, fate)
            }
            Kind::Block(block) => self.block(block, fate),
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
