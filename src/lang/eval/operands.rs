//! Operators, choices and calls, whose value is so often a machine word that it is passed in a register.
//!
//! Each function here gives that word. Any other outcome is *parked* on the machine, and the caller takes it from there
//! before it evaluates anything else.

use std::sync::Arc;

use super::{Exit, Flow, Machine, words};
use crate::lang::Value;
use crate::lang::error::At;
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Arguments, Block, Expr, Kind, Level, Operator, Statement, Suffix};
use crate::lang::value::{Callee, Closure, Function};

impl Machine<'_> {
    #[inline(always)]
    fn park(&mut self, outcome: Flow) -> Option<i64> {
        if let Ok(Value::Int(word)) = outcome {
            std::mem::forget(outcome);
            return Some(word);
        }
        // What it replaces is always `None`.
        std::mem::forget(self.parked.replace(outcome));
        None
    }

    /// The outcome that a function here has given `word` for.
    #[inline(always)]
    pub(super) fn outcome(&mut self, word: Option<i64>) -> Flow {
        word.map_or_else(|| self.parked.take().expect("an outcome is parked"), |word| Ok(Value::Int(word)))
    }

    #[inline(always)]
    pub(super) fn operand(&mut self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            Kind::Constant(Value::Int(word)) => return Some(*word),
            Kind::Name(name) => {
                if let Some(&Value::Int(word)) = self.variable(name.place) {
                    return Some(word);
                }
            }
            Kind::Chain(first, rest) => return self.of_two(first, rest).or_else(|| self.chain(first, rest)),
            _ => {}
        }
        self.other_operand(expression)
    }

    fn other_operand(&mut self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            Kind::Suffixes(base, suffixes) => {
                if let (Kind::Name(name), [(span, Suffix::Call(arguments))]) = (&base.kind, &suffixes[..])
                    && let Some(Value::Function(Function(Callee::Closure(closure, index)))) = self.variable(name.place)
                    && closure.group.functions[*index as usize].parameters.len() == arguments.values.len()
                    && arguments.names.is_empty()
                {
                    return self.plain_call(closure.clone(), *index as usize, arguments, *span);
                }
                self.word(expression).or_else(|| self.general_operand(expression))
            }
            Kind::If(branches, otherwise) => match self.branch(branches, otherwise) {
                Ok(block) => self.block_operand(block),
                Err(exit) => self.leave(exit),
            },
            Kind::Block(block) => self.block_operand(block),
            _ => self.word(expression).or_else(|| self.general_operand(expression)),
        }
    }

    #[inline(never)]
    fn general_operand(&mut self, expression: &Expr) -> Option<i64> {
        let outcome = self.general_value(expression);
        self.park(outcome)
    }

    #[inline(never)]
    fn leave(&mut self, exit: Exit) -> Option<i64> {
        self.park(Err(exit))
    }

    /// Runs statements, for the value of the last one.
    #[inline(always)]
    pub(super) fn block_operand(&mut self, block: &Block) -> Option<i64> {
        match &block[..] {
            [others @ .., Statement::Expr(last)] => match self.statements(others) {
                Ok(()) => self.operand(last),
                Err(exit) => self.leave(exit),
            },
            all => {
                let outcome = self.statements(all).map(|()| Value::Nothing);
                self.park(outcome)
            }
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Option<i64> {
        if matches!(rest[0].0, Operator::Or | Operator::And) || rest.len() > 2 {
            return self.long_chain(first, rest);
        }
        let Some(mut word) = self.operand(first) else { return self.finish_chain(first, rest, None) };
        for (at, (operator, operand)) in rest.iter().enumerate() {
            let right = self.operand(operand);
            match right.and_then(|right| words::arithmetic(*operator, word, right)) {
                Some(result) => word = result,
                None => return self.finish_chain(first, &rest[at..], Some((word, right))),
            }
        }
        Some(word)
    }

    #[inline(never)]
    fn long_chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Option<i64> {
        let outcome = match (rest[0].0.level(), self.word_of_chain(first, rest)) {
            (_, Some(word)) => return Some(word),
            (Level::Or | Level::And, _) => self.logic(first, rest).map(Value::Bool),
            (Level::Sum, _) => self.long_sum(first, rest),
            _ => self.eval(first).and_then(|value| self.fold(value, first, rest)),
        };
        self.park(outcome)
    }

    /// Goes on with a chain whose first operand is parked, or with the `operands` of the first operator in `rest`.
    #[inline(never)]
    fn finish_chain(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        operands: Option<(i64, Option<i64>)>,
    ) -> Option<i64> {
        let outcome = match operands {
            None => self.outcome(None).and_then(|value| self.fold(value, first, rest)),
            Some((left, right)) => self.outcome(right).and_then(|right| {
                let value = self.apply(rest[0].0, Value::Int(left), right).at(first.span.to(rest[0].1.span))?;
                self.fold(value, first, &rest[1..])
            }),
        };
        self.park(outcome)
    }

    #[inline(always)]
    fn fold(&mut self, mut value: Value, first: &Expr, rest: &[(Operator, Expr)]) -> Flow {
        for (operator, operand) in rest {
            let result = match (&value, operator, &operand.kind) {
                (Value::List(_), Operator::Add, Kind::List(items)) if items.len() == 1 => {
                    let item = self.eval(&items[0])?;
                    self.with_item(value, item)
                }
                _ => {
                    let right = self.eval(operand)?;
                    self.apply(*operator, value, right)
                }
            };
            value = result.at(first.span.to(operand.span))?;
        }
        Ok(value)
    }

    /// Evaluates `arguments` onto the stack, or else leaves it as it was.
    #[inline(always)]
    pub(super) fn push_arguments(&mut self, arguments: &Arguments) -> Flow<()> {
        let start = self.stack.len();
        for argument in &arguments.values {
            if let Some(word) = self.operand(argument) {
                // Writing the word in place is quicker than moving a value that has just been put together.
                self.stack.push(const { Value::Int(0) });
                self.stack.last_mut().into_iter().for_each(|slot| slot.set_word(word));
            } else {
                let value = self.outcome(None).inspect_err(|_| self.stack.truncate(start))?;
                self.stack.push(value);
            }
        }
        Ok(())
    }

    /// Calls a function of the language with one argument for each parameter, in order.
    #[inline(always)]
    fn plain_call(&mut self, closure: Arc<Closure>, index: usize, arguments: &Arguments, span: Span) -> Option<i64> {
        let (start, lambda) = (self.stack.len(), &closure.group.functions[index]);
        if let Err(exit) = self.push_arguments(arguments) {
            return self.leave(exit);
        } else if let Err(error) = self.admit_call() {
            return self.leave(error.at(span).into());
        }
        let caller = (!closure.group.is_self_contained).then(|| self.closure.replace(closure.clone()));
        let base = self.open_frame(start, lambda.slots);
        let word = self.body(&lambda.body);
        self.close_frame(base);
        if let Some(caller) = caller {
            self.closure = caller;
        }
        word.or_else(|| self.after_call(span))
    }

    #[inline(always)]
    fn body(&mut self, body: &Expr) -> Option<i64> {
        let Kind::Block(block) = &body.kind else { return self.operand(body) };
        let [others @ .., Statement::Expr(last) | Statement::Return(_, Some(last))] = &block[..] else {
            return self.other_operand(body);
        };
        match (self.statements(others), &self.returned) {
            (Ok(()), _) => self.operand(last),
            (Err(Exit::Return), &Value::Int(word)) => Some(word),
            (Err(exit), _) => self.leave(exit),
        }
    }

    /// Turns what is parked by the body of a function into the outcome of its call.
    #[inline(never)]
    fn after_call(&mut self, span: Span) -> Option<i64> {
        let outcome = match self.parked.take_if(|parked| parked.is_err())? {
            Err(Exit::Error(error)) => Err(error.through_call(span).at(span).into()),
            _ => Ok(std::mem::take(&mut self.returned)),
        };
        self.park(outcome)
    }
}
