//! Builds the operands of expressions.

use super::ast::{Clause, Comprehension, Expr, Kind, Operator, Statement};
use super::{Builder, Pair, Pairs, Rule, literal, next, too_deep};
use crate::lang::error::{At, Error, Result};
use crate::lang::value::squared_distance;
use crate::lang::{Value, limits};

impl Builder<'_> {
    pub(super) fn expressions<'a>(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Result<Vec<Expr>> {
        pairs.map(|pair| self.expression(pair)).collect()
    }

    pub(super) fn primary(&mut self, pair: Pair) -> Result<Kind> {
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

    fn distance(&mut self, text: &str) -> Result<Value> {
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
