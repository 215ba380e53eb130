//! Expressions.

use super::{Flow, Machine, Sum};
use crate::graph::Graph;
use crate::lang::error::{At, Error};
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Arguments, Block, Clause, Comprehension, Expr, Kind, Name, Operator, Place, Suffix};
use crate::lang::value::convert::{self, FromValue};
use crate::lang::value::{Callee, Function, Items, List, Map, show, squared_distance};
use crate::lang::{Value, library, resolve};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn eval(&mut self, expression: &Expr) -> Flow {
        match &expression.kind {
            Kind::Constant(value) => Ok(value.clone()),
            Kind::Name(_) => self.general_value(expression),
            Kind::List(items) => self.list(items, expression.span),
            _ => {
                let word = self.operand(expression);
                self.outcome(word)
            }
        }
    }

    pub(super) fn general_value(&mut self, expression: &Expr) -> Flow {
        match &expression.kind {
            Kind::Constant(value) => Ok(value.clone()),
            Kind::Name(name) if name.is_last_use => match self.variable_mut(name.place) {
                None => self.name(name),
                Some(value) => Ok(std::mem::replace(value, Value::Int(0))),
            },
            Kind::Name(name) => match self.variable(name.place) {
                None => self.name(name),
                Some(value) => Ok(value.clone()),
            },
            Kind::Suffixes(base, suffixes) => match (&base.kind, &suffixes[..]) {
                (Kind::Name(name), [(span, Suffix::Call(arguments))]) => {
                    self.call_by_name(name, base, arguments, *span)
                }
                _ => match self.item(expression) {
                    Some(item) => Ok(item.clone()),
                    None => self.suffixes(base, suffixes),
                },
            },
            _ => self.compound(expression),
        }
    }

    fn list(&mut self, items: &[Expr], span: Span) -> Flow {
        let mut values = Items::with_capacity(items.len());
        for item in items {
            match self.operand(item) {
                Some(word) => {
                    values.push(const { Value::Int(0) });
                    values.last_mut().into_iter().for_each(|slot| slot.set_word(word));
                }
                None => values.push(self.outcome(None)?),
            }
        }
        Ok(List::of(values).at(span)?.into())
    }

    /// The block that an `if` runs.
    #[inline(always)]
    pub(super) fn branch<'b>(&mut self, branches: &'b [(Expr, Block)], otherwise: &'b Block) -> Flow<&'b Block> {
        for (condition, block) in branches {
            if self.truth(condition)? {
                return Ok(block);
            }
        }
        Ok(otherwise)
    }

    #[inline(never)]
    fn compound(&mut self, expression: &Expr) -> Flow {
        let span = expression.span;
        Ok(match &expression.kind {
            Kind::List(items) => self.list(items, span)?,
            Kind::Distances(value) => value.clone(),
            Kind::Map(entries) => self.map(entries)?,
            Kind::Comprehension(comprehension) => self.comprehension(comprehension)?,
            Kind::Graph(paths) => self.graph(paths)?,
            Kind::Distance(ends) => squared_distance(&self.eval(&ends[0])?, &self.eval(&ends[1])?).at(span)?,
            Kind::Guarded(x, distance) => match self.variable(x.place) {
                Some(value) if !value.is_x() => return Err(resolve::hidden_distance(span).into()),
                _ => self.eval(distance)?,
            },
            Kind::Negate(inner) => {
                let value = self.eval(inner)?;
                self.negate(value).at(span)?
            }
            Kind::Not(inner) => Value::Bool(!self.truth(inner)?),
            Kind::Steps(first, steps) => self.steps(first, steps)?,
            Kind::Closure(group) => Function(Callee::Closure(self.close(group).at(span)?, 0)).into(),
            Kind::Constant(_)
            | Kind::Name(_)
            | Kind::Chain(..)
            | Kind::Suffixes(..)
            | Kind::If(..)
            | Kind::Block(_) => self.eval(expression)?,
        })
    }

    /// Evaluates an expression that must give a certain type.
    pub(super) fn typed<T: FromValue>(&mut self, expression: &Expr) -> Flow<T> {
        Ok(T::from_value(self.eval(expression)?, self).at(expression.span)?)
    }

    #[inline(always)]
    pub(super) fn truth(&mut self, condition: &Expr) -> Flow<bool> {
        self.verdict(condition).map_or_else(|| self.general_truth(condition), Ok)
    }

    fn general_truth(&mut self, condition: &Expr) -> Flow<bool> {
        match &condition.kind {
            Kind::Not(inner) => Ok(!self.truth(inner)?),
            Kind::Chain(first, rest) if matches!(rest[0].0, Operator::Or | Operator::And) => self.logic(first, rest),
            _ => match self.peek(condition) {
                Some(&Value::Bool(truth)) => Ok(truth),
                _ => {
                    let quick = self.membership(condition).or_else(|| self.character_test(condition));
                    quick.map_or_else(|| self.typed(condition), Ok)
                }
            },
        }
    }

    #[inline(always)]
    pub(super) fn logic(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Flow<bool> {
        let (decisive, mut truth) = (rest[0].0 == Operator::Or, self.truth(first)?);
        for (_, operand) in rest {
            truth = if truth == decisive { break } else { self.truth(operand)? };
        }
        Ok(truth)
    }

    #[inline]
    pub(super) fn values(&mut self, expressions: &[Expr]) -> Flow<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            values.push(self.eval(expression)?);
        }
        Ok(values)
    }

    #[inline]
    pub(super) fn name(&mut self, name: &Name) -> Flow {
        match self.load(name.place).at(name.span)? {
            Some(value) => Ok(value),
            None => self.built_in(name)?.ok_or_else(|| unset(name).into()),
        }
    }

    /// What a global's name means in the library, where a function uses it above its `let`.
    #[cold]
    fn built_in(&mut self, name: &Name) -> Flow<Option<Value>> {
        let position = library::position(&name.text).filter(|_| name.is_early);
        Ok(position.map(|position| self.library_value(position)).transpose().at(name.span)?)
    }

    #[inline(always)]
    fn call_by_name(&mut self, name: &Name, base: &Expr, arguments: &Arguments, span: Span) -> Flow {
        if let (Place::Library(position), [only], []) = (name.place, &arguments.values[..], &arguments.names[..])
            && position == *library::STR
            && let Some(word) = self.word(only)
        {
            return Ok(show::digits(word));
        }
        let function = match self.variable(name.place) {
            Some(Value::Function(function)) => function.clone(),
            _ => match self.name(name)? {
                Value::Function(function) => function,
                other => match self.built_in(name)? {
                    Some(Value::Function(function)) => function,
                    _ => return Err(not_callable(&other, base).at(span).into()),
                },
            },
        };
        self.call_site(&function, arguments, span)
    }

    #[inline(never)]
    pub(super) fn long_sum(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Flow {
        let mut sum = Sum::new(self.eval(first)?);
        for (operator, operand) in rest {
            let term = self.eval(operand)?;
            sum.push(*operator, term, self).at(first.span.to(operand.span))?;
        }
        Ok(sum.total(self).at(first.span)?)
    }

    #[inline(never)]
    fn suffixes(&mut self, base: &Expr, suffixes: &[(Span, Suffix)]) -> Flow {
        let (mut value, suffixes) = match (&base.kind, suffixes) {
            (Kind::Name(name), [(span, Suffix::Call(arguments)), rest @ ..]) => {
                (self.call_by_name(name, base, arguments, *span)?, rest)
            }
            _ => (self.eval(base)?, suffixes),
        };
        for (span, suffix) in suffixes {
            value = match (suffix, &value) {
                (Suffix::Call(arguments), Value::Function(function)) => self.call_site(function, arguments, *span)?,
                (Suffix::Call(_), _) => return Err(not_callable(&value, base).at(*span).into()),
                (Suffix::Index(index), _) => {
                    let index = self.eval(index)?;
                    self.index(&value, &index).at(*span)?
                }
            };
        }
        Ok(value)
    }

    #[inline(never)]
    fn map(&mut self, entries: &[(Expr, Expr)]) -> Flow {
        let mut map = Map::default();
        for (key, value) in entries {
            let (length, name) = (map.len(), self.eval(key)?);
            map.insert(name.clone(), self.eval(value)?, self.ctx).at(key.span)?;
            if map.len() == length {
                return Err(Error::new(format!("the key {} is given twice", name.quoted(self.ctx)))
                    .at(key.span)
                    .into());
            }
        }
        Ok(map.into())
    }

    #[inline(never)]
    fn comprehension(&mut self, Comprehension { key, item, clauses }: &Comprehension) -> Flow {
        let Some(key) = key else {
            let mut items = Vec::new();
            self.clauses(clauses, &mut |m| {
                if items.len() == items.capacity() {
                    List::ensure_room(items.len() as f64, m.ctx).at(item.span)?;
                }
                items.push(m.eval(item)?);
                Ok(List::ensure_length(items.len() as f64).at(item.span)?)
            })?;
            return Ok(List::new(items).at(item.span)?.into());
        };
        let mut map = Map::default();
        self.clauses(clauses, &mut |m| Ok(map.insert(m.eval(key)?, m.eval(item)?, m.ctx).at(key.span)?))?;
        Ok(map.into())
    }

    fn clauses(&mut self, clauses: &[Clause], emit: &mut dyn FnMut(&mut Self) -> Flow<()>) -> Flow<()> {
        match clauses.split_first() {
            None => emit(self),
            Some((Clause::If(condition), rest)) if self.truth(condition)? => self.clauses(rest, emit),
            Some((Clause::If(_), _)) => Ok(()),
            Some((Clause::For(pattern, items), rest)) => self
                .each(pattern, items, |m| if rest.is_empty() { emit(m) } else { m.clauses(rest, emit) }.map(|()| true)),
        }
    }

    #[inline(never)]
    fn graph(&mut self, paths: &[Vec<Expr>]) -> Flow {
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for path in paths {
            match &self.values(path)?[..] {
                [Value::Edge(edge)] => edges.push(*edge),
                [vertex] if vertex.is_label() => vertices.push(convert::vertex(vertex).at(path[0].span)?),
                [other] => return Err(convert::expected("an edge or a vertex", other).at(path[0].span).into()),
                stops => {
                    for (ends, places) in stops.windows(2).zip(path.windows(2)) {
                        edges.push(convert::edge_between(&ends[0], &ends[1]).at(places[0].span.to(places[1].span))?);
                    }
                }
            }
        }
        Ok(Graph::new(vertices, edges).into())
    }
}

#[cold]
pub(super) fn unset(name: &Name) -> Error {
    Error::new(format!("`{}` is used before its `let` has run", name.text)).at(name.span)
}

#[cold]
fn not_callable(value: &Value, base: &Expr) -> Error {
    let error = convert::expected("a function", value);
    match (&base.kind, value) {
        (Kind::Name(name), Value::Poly(_)) if &*name.text == "x" => {
            error.help("a squared distance is written `x[1,2]`")
        }
        (Kind::Name(name), _) if is_hidden_function(name) => {
            error.help(format!("this `{}` is a variable, which hides the built-in function of that name", name.text))
        }
        (Kind::Name(name), Value::Graph(_)) => error.help(format!("write `{}` without brackets", name.text)),
        (_, Value::Poly(_) | Value::Int(_)) => {
            error.help("a product is written `a*(b)`, and a value at a point `subs(p, map)`")
        }
        _ => error,
    }
}

fn is_hidden_function(name: &Name) -> bool {
    !matches!(name.place, Place::Library(_)) && library::position(&name.text).is_some()
}
