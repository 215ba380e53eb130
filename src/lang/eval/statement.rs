//! Statements and loops.

use super::{Exit, Flow, Machine};
use crate::lang::Value;
use crate::lang::error::{At, Error, counted};
use crate::lang::syntax::ast::{Block, Expr, Kind, Level, Name, Operator, Pattern, Statement};
use crate::lang::value::{Callee, Function, List, show};

impl Machine<'_> {
    /// Runs statements, and gives the value of the last one.
    pub(super) fn block(&mut self, block: &Block) -> Flow {
        let Some((last, others)) = block.split_last() else { return Ok(Value::Nothing) };
        for statement in others {
            self.statement(statement)?;
        }
        self.statement(last)
    }

    fn statement(&mut self, statement: &Statement) -> Flow {
        match statement {
            Statement::Expr(expression) => return self.eval(expression),
            Statement::Let(pattern, value) => {
                let value = self.eval(value)?;
                self.bind(pattern, value)?;
            }
            Statement::Assign { target, path, operator, value } => self.assign(target, path, *operator, value)?,
            Statement::Functions(names, group) => {
                let closure = self.close(group).at(names[0].span)?;
                for (index, name) in names.iter().enumerate() {
                    self.set(name.place, Function(Callee::Closure(closure.clone(), index)).into());
                }
            }
            Statement::For(pattern, items, body) => self.each(pattern, items, &mut |m| m.round(body))?,
            Statement::While(condition, body) => {
                while self.truth(condition)? && self.round(body)? {
                    self.tick().at(condition.span)?;
                }
            }
            Statement::Break(_) => return Err(Exit::Break),
            Statement::Continue(_) => return Err(Exit::Continue),
            Statement::Return(_, value) => {
                self.returned = value.as_ref().map_or(Ok(Value::Nothing), |value| self.eval(value))?;
                return Err(Exit::Return);
            }
            Statement::Assert(condition, message) => self.assert(condition, message.as_ref())?,
            Statement::Import(_, _, block) => drop(self.block(block)?),
        }
        Ok(Value::Nothing)
    }

    /// Runs the body of a loop once, and says whether the loop goes on.
    fn round(&mut self, body: &Block) -> Flow<bool> {
        match self.block(body) {
            Ok(_) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    /// Binds `pattern` to each of `items` while `body` gives true. A range written in place is never made as a list.
    pub(super) fn each(
        &mut self,
        pattern: &Pattern,
        items: &Expr,
        body: &mut dyn FnMut(&mut Self) -> Flow<bool>,
    ) -> Flow<()> {
        let mut visit = |m: &mut Self, item: Value| {
            m.tick().at(items.span)?;
            m.bind(pattern, item)?;
            body(m)
        };
        if let Some((first, operator, last)) = items.binary(Level::Range) {
            let (mut item, last) = (self.eval(first)?, self.eval(last)?);
            self.range_length(&item, operator, &last).at(items.span)?;
            let within = if operator == Operator::Until { Operator::Less } else { Operator::AtMost };
            while matches!(self.apply(within, item.clone(), last.clone())?, Value::Bool(true))
                && visit(self, item.clone())?
            {
                item = self.apply(Operator::Add, item, Value::Int(1))?;
            }
        } else {
            for item in self.typed::<List>(items)?.iter() {
                if !visit(self, item.clone())? {
                    break;
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, pattern: &Pattern, value: Value) -> Flow<()> {
        match pattern {
            Pattern::Name(name) => self.set(name.place, value),
            Pattern::Unpack(span, parts) => {
                let items: List = self.convert(&value).at(*span)?;
                if items.len() != parts.len() {
                    let (wanted, found) = (counted(parts.len(), "item"), items.len());
                    return Err(Error::new(format!("expected {wanted}, found {found}: {}", value.quoted(self.ctx)))
                        .at(*span)
                        .into());
                }
                parts.iter().zip(items.iter()).try_for_each(|(part, item)| self.bind(part, item.clone()))?;
            }
        }
        Ok(())
    }

    fn assign(&mut self, target: &Name, path: &[Expr], operator: Option<Operator>, value: &Expr) -> Flow<()> {
        let span = target.span.to(value.span);
        let old = self.name(target)?;
        let (keys, value) = (self.values(path)?, self.eval(value)?);
        // With the variable emptied, its list is usually unshared and changes in place. An operator on a tree can run
        // filters, which may read the variable, so it stays for every other kind of value.
        if matches!(old, Value::List(_) | Value::Map(_)) {
            self.set(target.place, Value::Nothing);
        }
        let new = self.replace(old, &keys, operator, value).at(span)?;
        self.set(target.place, new);
        Ok(())
    }

    fn assert(&mut self, condition: &Expr, message: Option<&Expr>) -> Flow<()> {
        let mut error = Error::new("assertion failed");
        if let Some((left, operator, right)) = condition.binary(Level::Comparison) {
            let (a, b) = (self.eval(left)?, self.eval(right)?);
            if matches!(self.apply(operator, a.clone(), b.clone()).at(condition.span)?, Value::Bool(true)) {
                return Ok(());
            }
            let (a, b) = (a.quoted(self.ctx), b.quoted(self.ctx));
            if message.is_none() {
                error = Error::new(format!("assertion failed: {a} {} {b} is false", operator.spelling()));
            }
            error = error.label(left.span, a).label(right.span, b);
        } else if let Kind::Chain(first, rest) = &condition.kind
            && rest[0].0 == Operator::And
        {
            return [&**first]
                .into_iter()
                .chain(rest.iter().map(|link| &link.1))
                .try_for_each(|part| self.assert(part, message));
        } else if self.truth(condition)? {
            return Ok(());
        }
        if let Some(message) = message {
            let text = self.eval(message)?;
            text.expand(self.ctx).at(message.span)?;
            let text = show::to_string(show::Plain(&text), self.ctx).at(message.span)?;
            error.0.message = if condition.span.is_hidden() { text } else { format!("assertion failed: {text}") };
        }
        Err(error.at(condition.span).into())
    }
}
