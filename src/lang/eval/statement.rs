//! Statements.

use super::{Exit, Flow, Machine};
use crate::lang::Value;
use crate::lang::error::{At, Error};
use crate::lang::syntax::ast::{Block, Expr, Kind, Level, Operator, Pattern, Statement};
use crate::lang::value::{Callee, Function, show};

impl Machine<'_> {
    /// Runs statements, and gives the value of the last one.
    pub(super) fn block(&mut self, block: &Block) -> Flow {
        let word = self.block_operand(block);
        self.outcome(word)
    }

    /// Runs statements for their effects.
    #[inline(always)]
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Flow<()> {
        for statement in statements {
            self.statement(statement)?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Flow<()> {
        match statement {
            Statement::Assign(assignment) => self.assign(assignment),
            Statement::Expr(Expr { kind: Kind::If(branches, otherwise), .. }) => {
                let block = self.branch(branches, otherwise)?;
                self.statements(block)
            }
            Statement::Let(Pattern::Name(name), value) => {
                match self.operand(value) {
                    Some(word) => self.set_word(name.place, word),
                    None => self.outcome(None).map(|value| self.set(name.place, value))?,
                }
                Ok(())
            }
            _ => self.return_or_other(statement),
        }
    }

    #[inline(never)]
    fn return_or_other(&mut self, statement: &Statement) -> Flow<()> {
        match statement {
            Statement::Return(_, Some(value)) => {
                match self.operand(value) {
                    Some(word) => self.returned.set_word(word),
                    None => self.returned = self.outcome(None)?,
                }
                Err(Exit::Return)
            }
            _ => self.other_statement(statement),
        }
    }

    #[inline(never)]
    fn other_statement(&mut self, statement: &Statement) -> Flow<()> {
        match statement {
            Statement::Expr(expression) => drop(self.eval(expression)?),
            Statement::Effect(expression, line) => {
                if !matches!(self.eval(expression)?, Value::Nothing) {
                    return Err(line.refusal().into());
                }
            }
            Statement::Let(pattern, value) => {
                let value = self.eval(value)?;
                self.bind(pattern, value)?;
            }
            Statement::Functions(names, group) => {
                let closure = self.close(group).at(names[0].span)?;
                for (index, name) in names.iter().enumerate() {
                    self.set(name.place, Function(Callee::Closure(closure.clone(), index as u32)).into());
                }
            }
            Statement::For(pattern, items, body) => self.each(pattern, items, |m| m.round(body))?,
            Statement::While(condition, body) => {
                while self.truth(condition)? && self.round(body)? {
                    self.tick().at(condition.span)?;
                }
            }
            Statement::Break(_) => return Err(Exit::Break),
            Statement::Continue(_) => return Err(Exit::Continue),
            Statement::Return(_, Some(_)) | Statement::Assign(_) => self.statement(statement)?,
            Statement::Return(_, None) => {
                self.returned = Value::Nothing;
                return Err(Exit::Return);
            }
            Statement::Assert(condition, message) => self.assert(condition, message.as_ref())?,
            Statement::Import(_, _, block) => drop(self.block(block)?),
        }
        Ok(())
    }

    /// Runs the body of a loop once, and says whether the loop goes on.
    #[inline(always)]
    fn round(&mut self, body: &Block) -> Flow<bool> {
        match self.statements(body) {
            Ok(()) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    #[inline(never)]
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
