//! Long sums. Polynomials are added in a balanced tree, so that n terms take time n log n and not n².

use super::Machine;
use crate::lang::Value;
use crate::lang::error::Result;
use crate::lang::syntax::ast::Operator;

/// A running sum: partial sums with the number of terms in each, falling like the bits of a binary counter.
pub struct Sum(Vec<(Value, usize)>);

fn is_algebraic(value: &Value) -> bool {
    matches!(value, Value::Poly(_) | Value::Int(_) | Value::Rational(_))
}

impl Sum {
    pub fn new(first: Value) -> Self {
        Self(vec![(first, 1)])
    }

    /// Adds or subtracts `term`.
    pub fn push(&mut self, operator: Operator, term: Value, m: &mut Machine) -> Result<()> {
        m.tick()?;
        if let ([(Value::Int(total), _)], &Value::Int(term)) = (&mut self.0[..], &term)
            && let Some(sum) = super::words::arithmetic(operator, *total, term)
        {
            *total = sum;
            return Ok(());
        }
        if !(is_algebraic(&term) && is_algebraic(&self.0[0].0)) {
            let total = self.total(m)?;
            *self = Self::new(m.apply(operator, total, term)?);
            return Ok(());
        }
        let (mut part, mut count) = (if operator == Operator::Subtract { m.negate(term)? } else { term }, 1);
        while let Some((earlier, terms)) = self.0.pop_if(|(_, terms)| *terms <= count) {
            (part, count) = (m.apply(Operator::Add, earlier, part)?, count + terms);
        }
        self.0.push((part, count));
        Ok(())
    }

    /// Takes out the total.
    pub fn total(&mut self, m: &mut Machine) -> Result<Value> {
        let mut parts = self.0.drain(..).rev().map(|(part, _)| part);
        let last = parts.next().unwrap_or(Value::Int(0));
        parts.try_fold(last, |total, part| m.apply(Operator::Add, part, total))
    }
}
