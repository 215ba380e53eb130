//! Builds statements, patterns and functions.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{Arguments, Assignment, Block, Expr, Group, Kind, Lambda, Name, Operator, Pattern, Statement, Suffix};
use super::{Builder, Pair, Rule, literal, next};
use crate::lang::error::{At, Error, Result};
use crate::lang::source::Span;
use crate::poly::{Poly, Var};

impl Builder<'_> {
    pub(super) fn statements<'a>(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Result<Block> {
        let mut block = Block::new();
        let mut pairs = pairs.filter(|pair| pair.as_rule() != Rule::EOI).peekable();
        while let Some(pair) = pairs.next() {
            match pair.as_rule() {
                Rule::function => {
                    let mut definitions = vec![self.function(pair)?];
                    while let Some(pair) = pairs.next_if(|pair| pair.as_rule() == Rule::function) {
                        definitions.push(self.function(pair)?);
                    }
                    let (names, functions) = definitions.into_iter().unzip();
                    block.push(Statement::Functions(
                        names,
                        Arc::new(Group { functions, captures: vec![], is_self_contained: false }),
                    ));
                }
                Rule::symbols => block.extend(pair.into_inner().map(|pair| {
                    let name = self.name(&pair);
                    let kind = Kind::Constant(Poly::var(Var::symbol(&name.text)).into());
                    let symbol = Expr { span: name.span, kind };
                    Statement::Let(Pattern::Name(name), symbol)
                })),
                _ => block.push(self.statement(pair)?),
            }
        }
        Ok(block)
    }

    pub(super) fn block(&mut self, pair: Pair) -> Result<Block> {
        self.nested(self.span(&pair), |builder| builder.statements(pair.into_inner()))
    }

    fn statement(&mut self, pair: Pair) -> Result<Statement> {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let parts = &mut pair.into_inner().filter(|part| !matches!(part.as_rule(), Rule::equals | Rule::within));
        Ok(match rule {
            Rule::binding => Statement::Let(self.pattern(next(parts)), self.expression(next(parts))?),
            Rule::for_loop => {
                Statement::For(self.pattern(next(parts)), self.expression(next(parts))?, self.block(next(parts))?)
            }
            Rule::while_loop => Statement::While(self.expression(next(parts))?, self.block(next(parts))?),
            Rule::break_loop => Statement::Break(span),
            Rule::next_round => Statement::Continue(span),
            Rule::return_value => Statement::Return(span, self.optional(parts.next())?),
            Rule::assertion => Statement::Assert(self.expression(next(parts))?, self.optional(parts.next())?),
            Rule::import => Statement::Import(span, literal::string(next(parts).as_str()).at(span)?, Block::new()),
            _ => {
                let left = self.expression(next(parts))?;
                match (parts.next(), parts.next()) {
                    (None, _) => Statement::Expr(left),
                    (Some(value), None) => assignment(left, None, self.expression(value)?, self.plain)?,
                    (Some(update), Some(value)) => {
                        let operator = Operator::spelled(&update.as_str()[..1]);
                        assignment(left, Some(operator), self.expression(value)?, self.plain)?
                    }
                }
            }
        })
    }

    fn optional(&mut self, pair: Option<Pair>) -> Result<Option<Expr>> {
        pair.map(|pair| self.expression(pair)).transpose()
    }

    fn function(&mut self, pair: Pair) -> Result<(Name, Lambda)> {
        let parts = &mut pair.into_inner();
        let (name, head, body) = (self.name(&next(parts)), next(parts), next(parts));
        let (parameters, defaults) = self.parameters(head)?;
        let body = Expr { span: self.span(&body), kind: Kind::Block(self.block(body)?) };
        let label = name.text.to_string();
        Ok((name, Lambda { label, parameters, defaults, body, slots: 0 }))
    }

    /// The names of a function's parameters, and the defaults of the last ones.
    pub(super) fn parameters(&mut self, pair: Pair) -> Result<(Vec<Name>, Vec<Expr>)> {
        if pair.as_rule() == Rule::name {
            return Ok((vec![self.name(&pair)], Vec::new()));
        }
        let (mut names, mut defaults, mut parts) = (Vec::new(), Vec::new(), pair.into_inner().peekable());
        while let Some(part) = parts.next() {
            let name = self.name(&part);
            match parts.next_if(|part| part.as_rule() == Rule::expression) {
                Some(default) => defaults.push(self.expression(default)?),
                None if defaults.is_empty() => {}
                None => {
                    let error =
                        Error::new(format!("`{}` needs a default, since an earlier parameter has one", name.text));
                    return Err(error.at(name.span));
                }
            }
            names.push(name);
        }
        Ok((names, defaults))
    }

    pub(super) fn arguments(&mut self, pair: Pair) -> Result<Arguments> {
        let (mut values, mut names, mut parts) = (Vec::new(), Vec::<Name>::new(), pair.into_inner());
        let mut seen = FxHashSet::default();
        while let Some(mut part) = parts.next() {
            if part.as_rule() == Rule::label {
                let (text, start) = (part.as_str().trim_end_matches('=').trim_end(), self.span(&part));
                let span = Span::new(start.source, start.range().start, start.range().start + text.len());
                if !seen.insert(text) {
                    return Err(Error::new(format!("the argument `{text}` is given twice")).at(span));
                }
                names.push(Name::new(text, span));
                part = next(&mut parts);
            } else if let Some(last) = names.last() {
                let error = Error::new(format!("this argument needs a name, since it follows `{} = …`", last.text));
                return Err(error.at(self.span(&part)));
            }
            values.push(self.expression(part)?);
        }
        Ok(Arguments { values, names })
    }

    pub(super) fn pattern(&self, pair: Pair) -> Pattern {
        match pair.as_rule() {
            Rule::name => Pattern::Name(self.name(&pair)),
            _ => Pattern::Unpack(self.span(&pair), pair.into_inner().map(|part| self.pattern(part)).collect()),
        }
    }

    pub(super) fn name(&self, pair: &Pair) -> Name {
        Name::new(pair.as_str(), self.span(pair))
    }
}

fn assignment(left: Expr, operator: Option<Operator>, value: Expr, text: &str) -> Result<Statement> {
    let wrong = || {
        let error = Error::new("only a name, or an item of a named list or map, can be assigned to");
        error.at(left.span).help("a comparison is written `a == b`, and a function `fn f(a) { … }`")
    };
    let (base, suffixes) = match left.kind {
        Kind::Suffixes(base, suffixes) => (base.kind, suffixes),
        kind => (kind, vec![]),
    };
    let Kind::Name(target) = base else { return Err(wrong()) };
    let path = suffixes.into_iter().map(|(_, suffix)| match suffix {
        Suffix::Index(index) => Ok(index),
        Suffix::Call(_) => Err(wrong()),
    });
    let path = path.collect::<Result<Vec<_>>>()?;
    let mut assignment = Assignment { target, path, operator, value, extends_target: false };
    // A left side with no call or block in it is the same item each time that it is written.
    let left = &text[left.span.range()];
    if let Kind::Chain(first, rest) = &mut assignment.value.kind
        && operator.is_none()
        && text[first.span.range()] == *left
        && !left.contains(['(', '{'])
        && rest.iter().all(|link| link.0 == Operator::Add)
    {
        // `a = a + b` is read as `a += b`, which can grow a list in place.
        if rest.len() == 1 {
            assignment.value = rest.remove(0).1;
            assignment.operator = Some(Operator::Add);
        } else {
            assignment.extends_target = true;
        }
    }
    Ok(Statement::Assign(assignment))
}
