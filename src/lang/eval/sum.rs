//! Long sums. Numbers and polynomials are added in a balanced tree, so that n terms take time n log n and not n².

use super::Machine;
use crate::base::addends::Addends;
use crate::lang::Value;
use crate::lang::error::Result;
use crate::lang::syntax::ast::Operator;

/// A running sum: partial sums, with the number of terms in each.
pub struct Sum(Addends<(Value, usize)>);

fn is_algebraic(value: &Value) -> bool {
    matches!(value, Value::Poly(_) | Value::Int(_) | Value::Rational(_))
}

fn add(earlier: (Value, usize), later: (Value, usize), m: &mut Machine) -> Result<(Value, usize)> {
    Ok((m.apply(Operator::Add, earlier.0, later.0)?, earlier.1 + later.1))
}

impl Sum {
    pub fn new(first: Value) -> Self {
        Self(Addends::of((first, 1)))
    }

    /// Adds or subtracts `term`.
    pub fn push(&mut self, operator: Operator, term: Value, m: &mut Machine) -> Result<()> {
        m.tick()?;
        if let (Some((Value::Int(total), _)), &Value::Int(term)) = (self.0.only_mut(), &term)
            && let Some(sum) = super::words::arithmetic(operator, *total, term)
        {
            *total = sum;
            return Ok(());
        }
        if !(is_algebraic(&term) && is_algebraic(&self.0.parts()[0].0)) {
            let total = self.total(m)?;
            *self = Self::new(m.apply(operator, total, term)?);
            return Ok(());
        }
        let term = if operator == Operator::Subtract { m.negate(term)? } else { term };
        self.0.push((term, 1), |part| part.1, |earlier, later| add(earlier, later, m))
    }

    /// Takes out the total.
    pub fn total(&mut self, m: &mut Machine) -> Result<Value> {
        let total = std::mem::take(&mut self.0).total(|earlier, later| add(earlier, later, m))?;
        Ok(total.map_or(Value::Int(0), |(sum, _)| sum))
    }
}
