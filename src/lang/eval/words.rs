//! Short cuts for expressions that only read variables and compute with machine words.
//!
//! They copy no value, change nothing and never fail: where they do not apply they give nothing, and the expression is
//! evaluated in the general way.
//!
//! A `match` on the busiest paths has at most three cases, and leaves the others to a function of its own. More would
//! make a table of jumps, which is several times slower where the system limits the prediction of indirect branches.

use super::Machine;
use crate::lang::syntax::ast::{Expr, Kind, Level, Operator, Place, Suffix};
use crate::lang::value::Map;
use crate::lang::{Value, library};

/// The result of arithmetic on two words, if it is again one.
#[inline(always)]
pub(super) fn arithmetic(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        _ if b <= 0 || operator == Operator::Power => power(operator, a, b),
        _ if operator == Operator::Remainder => Some(a.rem_euclid(b)),
        _ => (operator == Operator::Quotient).then(|| a.div_euclid(b)),
    }
}

#[inline(never)]
fn power(operator: Operator, a: i64, b: i64) -> Option<i64> {
    if operator == Operator::Power { a.checked_pow(b.try_into().ok()?) } else { None }
}

impl Machine<'_> {
    /// What a variable holds, as it is stored.
    #[inline(always)]
    pub(super) fn variable(&self, place: Place) -> Option<&Value> {
        match place {
            Place::Local(slot) => self.stack.get(self.base + slot),
            Place::Global(slot) => self.store.globals[slot].as_ref(),
            Place::Captured(index) => self.running().captured.get(index),
            _ => self.used_entry(place),
        }
    }

    #[inline(never)]
    fn used_entry(&self, place: Place) -> Option<&Value> {
        match place {
            Place::Library(position) => self.store.library.get(position)?.as_ref(),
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
    pub(super) fn peek<'v>(&'v self, expression: &'v Expr) -> Option<&'v Value> {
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
            (Suffix::Index(key), Value::Map(map)) => self.look_up(key, map)?,
            _ => None,
        })
    }

    /// What `map` has at a key that needs no work.
    #[inline]
    fn look_up<'v>(&self, key: &Expr, map: &'v Map) -> Option<Option<&'v Value>> {
        match self.peek(key) {
            Some(key @ (Value::Int(_) | Value::Edge(_) | Value::String(_))) => Some(map.get(key)),
            Some(_) => None,
            None => Some(map.get(&Value::Int(self.word(key)?))),
        }
    }

    /// The truth of `key in map`, or of its opposite.
    pub(super) fn membership(&self, expression: &Expr) -> Option<bool> {
        let (key, operator @ (Operator::In | Operator::NotIn), whole) = expression.binary(Level::Comparison)? else {
            return None;
        };
        let Value::Map(map) = self.peek(whole)? else { return None };
        Some(self.look_up(key, map)?.is_some() == (operator == Operator::In))
    }

    /// The value of an expression that is a word.
    #[inline(always)]
    pub(super) fn word(&self, expression: &Expr) -> Option<i64> {
        let value = match &expression.kind {
            Kind::Constant(value) => value,
            Kind::Name(name) => self.variable(name.place)?,
            Kind::Chain(first, rest) => return self.of_two(first, rest).or_else(|| self.word_of_chain(first, rest)),
            _ => return self.word_of_other(expression),
        };
        if let Value::Int(word) = *value { Some(word) } else { None }
    }

    /// The value of one operator between two constants or variables, which is worth having without a call.
    #[inline(always)]
    pub(super) fn of_two(&self, first: &Expr, rest: &[(Operator, Expr)]) -> Option<i64> {
        let [(operator, second)] = rest else { return None };
        arithmetic(*operator, self.leaf(first)?, self.leaf(second)?)
    }

    #[inline(always)]
    fn leaf(&self, expression: &Expr) -> Option<i64> {
        let value = match &expression.kind {
            Kind::Constant(value) => value,
            Kind::Name(name) => match name.place {
                Place::Local(slot) => self.stack.get(self.base + slot)?,
                Place::Global(slot) => self.store.globals.get(slot)?.as_ref()?,
                _ => return None,
            },
            _ => return None,
        };
        if let Value::Int(word) = *value { Some(word) } else { None }
    }

    pub(super) fn word_of_chain(&self, first: &Expr, rest: &[(Operator, Expr)]) -> Option<i64> {
        let mut word = self.word(first)?;
        for (operator, operand) in rest {
            word = arithmetic(*operator, word, self.word(operand)?)?;
        }
        Some(word)
    }

    #[inline(never)]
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
            Value::String(text) => Some(text.characters()),
            _ => None,
        }
    }

    /// The truth of `s[i] == "c"`, or of its opposite.
    pub(super) fn character_test(&self, expression: &Expr) -> Option<bool> {
        let (left, operator @ (Operator::Equal | Operator::NotEqual), right) = expression.binary(Level::Comparison)?
        else {
            return None;
        };
        let Kind::Suffixes(base, suffixes) = &left.kind else { return None };
        let [(_, Suffix::Index(index))] = &suffixes[..] else { return None };
        let (Value::String(text), Value::String(other)) = (self.peek(base)?, self.peek(right)?) else { return None };
        let character = text.character(self.word(index)?.try_into().ok()?)?;
        Some(other.chars().eq([character]) == (operator == Operator::Equal))
    }

    /// The truth of a comparison of two words.
    #[inline(always)]
    pub(super) fn verdict(&self, expression: &Expr) -> Option<bool> {
        let Kind::Chain(left, rest) = &expression.kind else { return None };
        let [(operator, right)] = &rest[..] else { return None };
        let (a, b) = (self.word(left)?, self.word(right)?);
        operator.holds(a.cmp(&b))
    }
}
