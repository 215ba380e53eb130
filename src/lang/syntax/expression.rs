//! Builds expressions from the grammar's flat runs of operands and operators, by precedence climbing.

use std::iter::Peekable;
use std::sync::Arc;

use super::ast::{Clause, Comprehension, Expr, Group, Kind, Lambda, Level, Operator, Statement, Step, Suffix};
use super::{Builder, Pair, Pairs, Rule, literal, next, too_deep};
use crate::lang::error::{At, Error, Result};
use crate::lang::value::squared_distance;
use crate::lang::{Value, limits};

type Run<'a> = Peekable<Pairs<'a>>;

/// The level of the operator that comes next. `on` has none: it ends the operand before it.
fn next_level(run: &mut Run) -> Option<Level> {
    let pair = run.peek()?;
    match pair.as_rule() {
        Rule::terms => Some(Level::Sum),
        Rule::infix => Some(Operator::spelled(pair.as_str()).level()),
        _ => (pair.as_str() != "on").then_some(Level::Step),
    }
}

/// The loosest level inside the right operand of an operator.
fn right_of(level: Level) -> Level {
    match level {
        Level::Or => Level::And,
        Level::And => Level::Comparison,
        Level::Comparison => Level::Step,
        Level::Step => Level::Range,
        Level::Range => Level::Sum,
        Level::Sum => Level::Product,
        Level::Product | Level::Power => Level::Power,
        Level::Edge | Level::Suffix => Level::Suffix,
    }
}

impl Builder<'_> {
    pub(super) fn expression(&mut self, pair: Pair) -> Result<Expr> {
        let run = &mut pair.into_inner().peekable();
        let expression = self.climb(run, Level::Or)?;
        match run.next() {
            Some(on) => Err(Error::new("this `on` has no `cres` or `res` before it").at(self.span(&on))),
            None => Ok(expression),
        }
    }

    fn expressions<'a>(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Result<Vec<Expr>> {
        pairs.map(|pair| self.expression(pair)).collect()
    }

    /// The longest expression at the start of `run` whose operators are no looser than `loosest`.
    fn climb(&mut self, run: &mut Run, loosest: Level) -> Result<Expr> {
        let first = next(run);
        self.nested(self.span(&first), |builder| {
            let mut left = builder.operand(first, run, loosest)?;
            while let Some(level) = next_level(run).filter(|&level| level >= loosest) {
                left =
                    if level == Level::Step { builder.steps(left, run)? } else { builder.chain(left, run, level)? };
            }
            Ok(left)
        })
    }

    fn chain(&mut self, first: Expr, run: &mut Run, level: Level) -> Result<Expr> {
        let (mut span, mut rest) = (first.span, Vec::with_capacity(1));
        while next_level(run) == Some(level) {
            let operator = next(run);
            if operator.as_rule() == Rule::terms {
                let run = self.span(&operator);
                let parts = self.terms(&self.plain[run.range()]).at(run)?.into_iter();
                rest.extend(parts.map(|part| (Operator::Add, Expr { span: run, kind: Kind::Distances(part) })));
                span = span.to(run);
                continue;
            }
            if !rest.is_empty() && matches!(level, Level::Comparison | Level::Range) {
                let error = Error::new(format!("`{}` cannot follow another operator of its kind", operator.as_str()));
                return Err(error.at(self.span(&operator)).help("write `a < b and b < c`, or add brackets"));
            }
            let right = self.climb(run, right_of(level))?;
            span = span.to(right.span);
            rest.push((Operator::spelled(operator.as_str()), right));
        }
        Ok(Expr { span, kind: Kind::Chain(Box::new(first), rest) })
    }

    fn steps(&mut self, first: Expr, run: &mut Run) -> Result<Expr> {
        let (mut span, mut steps) = (first.span, Vec::new());
        while next_level(run) == Some(Level::Step) {
            let operator = next(run);
            let (word, right) = (operator.as_str(), self.climb(run, Level::Range)?);
            if word == "keep" {
                span = span.to(right.span);
                steps.push(Step::Keep(right));
                continue;
            }
            if run.next_if(|pair| pair.as_str() == "on").is_none() {
                let error = Error::new(format!("this `{word}` does not say what to eliminate"));
                return Err(error.at(self.span(&operator).to(right.span)).help(format!("write `a {word} b on 1--2`")));
            }
            let on = self.climb(run, Level::Range)?;
            span = span.to(on.span);
            steps.push(if word == "cres" { Step::Cres { right, on } } else { Step::Res { right, on } });
        }
        Ok(Expr { span, kind: Kind::Steps(Box::new(first), steps) })
    }

    fn operand(&mut self, first: Pair, run: &mut Run, loosest: Level) -> Result<Expr> {
        let start = self.span(&first);
        match first.as_rule() {
            Rule::negation if first.as_str() == "-" => {
                let inner = self.climb(run, loosest.max(Level::Power))?;
                Ok(Expr { span: start.to(inner.span), kind: Kind::Negate(Box::new(inner)) })
            }
            Rule::negation => {
                let inner = self.climb(run, loosest.max(Level::Comparison))?;
                Ok(Expr { span: start.to(inner.span), kind: Kind::Not(Box::new(inner)) })
            }
            Rule::closure => {
                let parameters = self.parameters(next(&mut first.into_inner()));
                let body = self.climb(run, Level::Or)?;
                let span = start.to(body.span);
                let functions = vec![Lambda { label: self.text[span.range()].to_owned(), parameters, body, slots: 0 }];
                Ok(Expr { span, kind: Kind::Closure(Arc::new(Group { functions, captures: vec![] })) })
            }
            _ => {
                let base = Expr { span: start, kind: self.primary(first)? };
                self.suffixes(base, run)
            }
        }
    }

    fn suffixes(&mut self, mut base: Expr, run: &mut Run) -> Result<Expr> {
        let mut suffixes = Vec::new();
        while let Some(pair) = run.next_if(|pair| matches!(pair.as_rule(), Rule::call | Rule::index | Rule::field)) {
            let (own, span) = (self.span(&pair), base.span.to(self.span(&pair)));
            let suffix = match pair.as_rule() {
                Rule::call => Suffix::Call(self.expressions(pair.into_inner())?),
                Rule::field => Suffix::Index(Expr { span: own, kind: Kind::Constant(pair.as_str()[1..].into()) }),
                _ => match <[Expr; 2]>::try_from(self.expressions(pair.into_inner())?) {
                    Err(mut one) => Suffix::Index(one.remove(0)),
                    Ok(ends) if suffixes.is_empty() && matches!(&base.kind, Kind::Name(name) if &*name.text == "x") => {
                        base = Expr { span, kind: Kind::Distance(Box::new(ends)) };
                        continue;
                    }
                    Ok(_) => {
                        let error = Error::new("only `x` takes two indices").at(own);
                        return Err(error.help("an item of a list of lists is written `m[i][j]`"));
                    }
                },
            };
            suffixes.push((span, suffix));
        }
        Ok(match suffixes.last() {
            Some(&(span, _)) => Expr { span, kind: Kind::Suffixes(Box::new(base), suffixes) },
            None => base,
        })
    }

    fn primary(&mut self, pair: Pair) -> Result<Kind> {
        let (text, span) = (pair.as_str(), self.span(&pair));
        Ok(match pair.as_rule() {
            Rule::distance => Kind::Distances(self.distance(text).at(span)?),
            Rule::number => Kind::Constant(literal::number(text, self.ctx).at(span)?),
            Rule::string => Kind::Constant(literal::string(text).at(span)?.into()),
            Rule::boolean => Kind::Constant(Value::Bool(text == "true")),
            Rule::name => Kind::Name(self.name(&pair)),
            Rule::group => self.expression(next(&mut pair.into_inner()))?.kind,
            Rule::graph => Kind::Graph(self.expressions(pair.into_inner().skip(1))?.into_iter().map(path).collect()),
            Rule::conditional => self.conditional(pair.into_inner())?,
            Rule::list => {
                let mut parts = pair.into_inner();
                if parts.clone().nth(1).is_some_and(|part| part.as_rule() == Rule::for_clause) {
                    let item = self.expression(next(&mut parts))?;
                    self.comprehension(None, item, parts)?
                } else {
                    Kind::List(self.expressions(parts)?)
                }
            }
            _ => self.braces(pair)?,
        })
    }

    pub(super) fn distance(&mut self, text: &str) -> Result<Value> {
        if let Some(known) = self.distances.get(text) {
            return Ok(known.clone());
        }
        let (i, j) = text[2..text.len() - 1].split_once(',').unwrap_or_default();
        let value = squared_distance(&Value::Int(i.parse()?), &Value::Int(j.parse()?))?;
        self.distances.insert(text.into(), value.clone());
        Ok(value)
    }

    fn conditional(&mut self, mut parts: Pairs) -> Result<Kind> {
        let mut branches = Vec::new();
        while let Some(part) = parts.next() {
            if part.as_rule() == Rule::block {
                return Ok(Kind::If(branches, self.block(part)?));
            }
            branches.push((self.expression(part)?, self.block(next(&mut parts))?));
        }
        Ok(Kind::If(branches, vec![]))
    }

    fn comprehension(&mut self, key: Option<Expr>, item: Expr, parts: Pairs) -> Result<Kind> {
        let mut clauses = Vec::new();
        for part in parts {
            if self.depth + clauses.len() >= limits::NESTING {
                return Err(too_deep(self.span(&part)));
            }
            let rule = part.as_rule();
            let inner = &mut part.into_inner().filter(|part| part.as_rule() != Rule::within);
            clauses.push(match rule {
                Rule::for_clause => Clause::For(self.pattern(next(inner)), self.expression(next(inner))?),
                _ => Clause::If(self.expression(next(inner))?),
            });
        }
        Ok(Kind::Comprehension(Box::new(Comprehension { key, item, clauses })))
    }

    fn braces(&mut self, pair: Pair) -> Result<Kind> {
        let mut parts = pair.clone().into_inner();
        let Some(first) = parts.next() else { return Ok(Kind::Map(vec![])) };
        let Some(entries) = parts.next().filter(|part| part.as_rule() == Rule::entries) else {
            return Ok(Kind::Block(self.block(pair)?));
        };
        let span = self.span(&first);
        let Some(Statement::Expr(key)) = self.statements(std::iter::once(first))?.pop() else {
            return Err(Error::new("the key of a map must be a value, not a statement").at(span));
        };
        let mut parts = entries.into_inner();
        let value = self.expression(next(&mut parts))?;
        if parts.peek().is_some_and(|part| part.as_rule() == Rule::for_clause) {
            return self.comprehension(Some(key), value, parts);
        }
        let mut entries = vec![(key, value)];
        while let (Some(key), Some(value)) = (parts.next(), parts.nth(1)) {
            entries.push((self.expression(key)?, self.expression(value)?));
        }
        Ok(Kind::Map(entries))
    }
}

/// The vertices of a graph's item `a--b--c`, or the item alone.
fn path(item: Expr) -> Vec<Expr> {
    match item.kind {
        Kind::Chain(first, rest) if rest[0].0 == Operator::Edge => {
            std::iter::once(*first).chain(rest.into_iter().map(|(_, vertex)| vertex)).collect()
        }
        kind => vec![Expr { span: item.span, kind }],
    }
}
