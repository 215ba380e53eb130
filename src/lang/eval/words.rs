//! Short cuts for expressions that only read variables and compute with machine words.
//!
//! They copy no value, change nothing and never fail: where they do not apply they give nothing, and the expression is
//! evaluated in the general way.

use super::Machine;
use crate::lang::syntax::ast::{Expr, Kind, Operator, Place, Suffix};
use crate::lang::{Value, library};

/// The result of arithmetic on two words, if it is again one.
#[inline(always)]
pub(super) fn arithmetic(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Quotient if b > 0 => Some(a.div_euclid(b)),
        Operator::Remainder if b > 0 => Some(a.rem_euclid(b)),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

impl Machine<'_> {
    /// What a variable holds, as it is stored.
    #[inline(always)]
    pub(super) fn variable(&self, place: Place) -> Option<&Value> {
        match place {
            Place::Local(slot) => self.stack.get(self.base + slot),
            Place::Global(slot) => self.store.globals[slot].as_ref(),
            Place::Captured(index) => self.running().captured.get(index),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn variable_mut(&mut self, place: Place) -> Option<&mut Value> {
        match place {
            Place::Local(slot) => self.stack.get_mut(self.base + slot),
            Place::Global(slot) => self.store.globals[slot].as_mut(),
            _ => None,
        }
    }

    /// The value of a constant, a variable, or an item within one.
    #[inline(always)]
    fn peek<'v>(&'v self, expression: &'v Expr) -> Option<&'v Value> {
        match &expression.kind {
            Kind::Constant(value) => Some(value),
            Kind::Name(name) => self.variable(name.place),
            Kind::Suffixes(..) => self.item(expression),
            _ => None,
        }
    }

    /// The value of an item of a list or a map.
    pub(super) fn item<'v>(&'v self, expression: &'v Expr) -> Option<&'v Value> {
        let Kind::Suffixes(base, suffixes) = &expression.kind else { return None };
        let Kind::Name(name) = &base.kind else { return None };
        suffixes.iter().try_fold(self.variable(name.place)?, |whole, (_, suffix)| match (suffix, whole) {
            (Suffix::Index(index), Value::List(list)) => list.get(usize::try_from(self.word(index)?).ok()?),
            (Suffix::Index(key), Value::Map(map)) => match self.peek(key) {
                Some(key @ (Value::Int(_) | Value::Edge(_) | Value::String(_))) => map.get(key),
                Some(_) => None,
                None => map.get(&Value::Int(self.word(key)?)),
            },
            _ => None,
        })
    }

    /// The value of an expression that is a word.
    #[inline(always)]
    pub(super) fn word(&self, expression: &Expr) -> Option<i64> {
        let value = match &expression.kind {
            Kind::Constant(value) => value,
            Kind::Name(name) => self.variable(name.place)?,
            Kind::Chain(first, rest) => return self.word_of_chain(first, rest),
            Kind::Suffixes(..) | Kind::Negate(_) => return self.word_of_other(expression),
            _ => return None,
        };
        if let Value::Int(word) = *value { Some(word) } else { None }
    }

    fn word_of_chain(&self, first: &Expr, rest: &[(Operator, Expr)]) -> Option<i64> {
        let mut word = self.word(first)?;
        for (operator, operand) in rest {
            word = arithmetic(*operator, word, self.word(operand)?)?;
        }
        Some(word)
    }

    fn word_of_other(&self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            Kind::Negate(inner) => self.word(inner)?.checked_neg(),
            Kind::Suffixes(base, suffixes) => match (&base.kind, &suffixes[..]) {
                (Kind::Name(name), [(_, Suffix::Call(arguments))]) => match (name.place, &arguments.values[..]) {
                    (Place::Library(at), [only]) if at == *library::LEN && arguments.names.is_empty() => {
                        self.length(only)?.try_into().ok()
                    }
                    _ => None,
                },
                _ => match *self.item(expression)? {
                    Value::Int(word) => Some(word),
                    _ => None,
                },
            },
            _ => None,
        }
    }

    fn length(&self, expression: &Expr) -> Option<usize> {
        match self.peek(expression)? {
            Value::List(list) => Some(list.len()),
            Value::Map(map) => Some(map.len()),
            Value::Growing(text) => Some(text.characters()),
            _ => None,
        }
    }

    /// The truth of a comparison of two words.
    #[inline(always)]
    pub(super) fn verdict(&self, expression: &Expr) -> Option<bool> {
        let Kind::Chain(left, rest) = &expression.kind else { return None };
        let [(operator, right)] = &rest[..] else { return None };
        let verdicts = operator.verdicts()?;
        Some(verdicts[(self.word(left)?.cmp(&self.word(right)?) as i8 + 1) as usize])
    }
}
