//! The ordinary operators, with a path of their own for machine-word integers.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Machine;
use crate::graph::Graph;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::syntax::ast::{Level, Operator};
use crate::lang::value::{List, convert, number, show};
use crate::poly::Poly;

/// The result on two small integers, if it is again small.
#[inline]
fn small(operator: Operator, a: i64, b: i64) -> Option<Value> {
    Some(Value::Int(match operator {
        Operator::Add => a.checked_add(b)?,
        Operator::Subtract => a.checked_sub(b)?,
        Operator::Multiply => a.checked_mul(b)?,
        Operator::Quotient if b > 0 => a.div_euclid(b),
        Operator::Remainder if b > 0 => a.rem_euclid(b),
        Operator::Power => a.checked_pow(b.try_into().ok()?)?,
        _ => return holds(operator, a.cmp(&b)).map(Value::Bool),
    }))
}

/// Whether a comparison holds between values in this order.
#[inline]
fn holds(operator: Operator, order: Ordering) -> Option<bool> {
    Some(match operator {
        Operator::Equal => order.is_eq(),
        Operator::NotEqual => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::AtMost => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::AtLeast => order.is_ge(),
        _ => return None,
    })
}

fn is_polynomial(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Rational(_) | Value::Poly(_) | Value::Tree(_))
}

const EDGE_HELP: &str = "`--` binds tightly, so a computed end needs brackets: `i--(i+1)`";
const ROOT_HELP: &str = "a root can be compared, but has no arithmetic; `decimal(r, 20)` gives its digits";

fn mismatch(operator: Operator, a: &Value, b: &Value) -> Error {
    let error = Error::new(format!("`{}` does not apply to {} and {}", operator.spelling(), a.a_kind(), b.a_kind()));
    match (a, b) {
        (Value::Root(_), _) | (_, Value::Root(_)) => error.help(ROOT_HELP),
        (Value::Edge(_), Value::Int(_)) | (Value::Int(_), Value::Edge(_)) => error.help(EDGE_HELP),
        (Value::String(_), _) | (_, Value::String(_)) => error.help("`str(value)` makes a string"),
        (Value::List(_), _) if operator == Operator::Add => error.help("`l + [item]` adds an item to a list"),
        _ => error,
    }
}

impl Machine<'_> {
    #[inline]
    pub fn apply(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value> {
        if let (&Value::Int(a), &Value::Int(b)) = (&a, &b)
            && let Some(value) = small(operator, a, b)
        {
            return Ok(value);
        }
        self.general(operator, a, b)
    }

    #[inline(never)]
    fn general(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value> {
        use Operator::{Add, Edge, Equal, In, Multiply, NotEqual, NotIn, Subtract, Through, Until};
        self.ctx.check()?;
        let value = match (operator, a, b) {
            (Equal | NotEqual, a, b) => Value::Bool(self.equal(&a, &b)? == (operator == Equal)),
            (In | NotIn, a, b) => Value::Bool(self.contains(&b, &a)? == (operator == In)),
            (_, a, b) if operator.level() == Level::Comparison => {
                Value::Bool(holds(operator, a.compare(&b, self.ctx)?) == Some(true))
            }
            (Edge, Value::Edge(_), _) => bail!("a path such as 1--2--3 can be written only inside `graph{{…}}`"),
            // `i--i+1` fails here, before the sum.
            (Edge, a @ Value::Int(i @ 1..), b @ Value::Int(j)) if i == j => {
                convert::edge_between(&a, &b).map_err(|error| error.help(EDGE_HELP))?.into()
            }
            (Edge, a, b) => convert::edge_between(&a, &b)?.into(),
            (Until | Through, a, b) => self.range(a, operator, &b)?,
            (Add, Value::String(a), Value::String(b)) => show::to_string(format_args!("{a}{b}"), self.ctx)?.into(),
            (Add, Value::List(a), Value::List(b)) => return self.concatenate(a, &b),
            (Add, Value::Map(mut a), Value::Map(b)) => {
                b.iter().try_for_each(|(key, value)| a.insert(key.clone(), value.clone(), self.ctx))?;
                a.into()
            }
            (Multiply, Value::List(list), Value::Int(times)) if times >= 0 => {
                List::ensure_room(list.len() as f64 * times as f64, self.ctx)?;
                List::new(list.iter().cycle().take(list.len() * times as usize).cloned().collect())?.into()
            }
            (Multiply, Value::String(text), Value::Int(times)) if times >= 0 => {
                show::ensure_room(text.len() as f64 * times as f64, self.ctx)?;
                text.repeat(times as usize).into()
            }
            (_, a, b) if is_polynomial(&a) && is_polynomial(&b) => match (a.as_rational(), b.as_rational()) {
                (Some(a), Some(b)) => self.rational(operator, &a, &b)?.into(),
                _ => self.polynomial(operator, &a, &b)?,
            },
            (Add | Subtract, a, b) => match (graph_operand(&a), graph_operand(&b)) {
                (Some(a), Some(b)) if operator == Add => a.union(&b).into(),
                (Some(a), Some(b)) => a.difference(&b).into(),
                _ => return Err(mismatch(operator, &a, &b)),
            },
            (_, a, b) => return Err(mismatch(operator, &a, &b)),
        };
        self.made(value)
    }

    pub(super) fn negate(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::Int(_) | Value::Rational(_) => self.apply(Operator::Subtract, Value::Int(0), value),
            Value::Poly(_) | Value::Tree(_) => Ok(self.convert::<Poly>(&value)?.neg().into()),
            Value::Root(_) => Err(Error::new("`-` does not apply to a root").help(ROOT_HELP)),
            _ => bail!("`-` does not apply to {}", value.a_kind()),
        }
    }

    fn concatenate(&mut self, mut list: List, more: &List) -> Result<Value> {
        let address = list.as_ptr();
        List::ensure_length((list.len() + more.len()) as f64)?;
        List::ensure_room(more.len() as f64, self.ctx)?;
        more.iter().try_for_each(|item| list.push(item.clone()))?;
        if list.as_ptr() == address { Ok(list.into()) } else { self.made(list.into()) }
    }

    fn rational(&mut self, operator: Operator, a: &BigRational, b: &BigRational) -> Result<BigRational> {
        let ctx = self.ctx;
        match operator {
            Operator::Add => number::add(a, b, ctx),
            Operator::Subtract => number::add(a, &-b, ctx),
            Operator::Multiply => number::multiply(a, b, ctx),
            Operator::Divide => number::multiply(a, &number::reciprocal(b)?, ctx),
            Operator::Quotient => number::quotient(a, b),
            Operator::Remainder => number::add(a, &-number::multiply(&number::quotient(a, b)?, b, ctx)?, ctx),
            _ if b.is_integer() => number::power(a, b.numer()),
            _ => Err(convert::expected("an integer exponent", &b.clone().into())),
        }
    }

    fn polynomial(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
        let (p, q, ctx) = (self.convert::<Poly>(a)?, self.convert::<Poly>(b)?, self.ctx);
        Ok(Value::from(match (operator, p.as_constant(), q.as_constant()) {
            (_, Some(a), Some(b)) => return Ok(self.rational(operator, &a, &b)?.into()),
            (Operator::Add, ..) => p.add(&q, ctx)?,
            (Operator::Subtract, ..) => p.sub(&q, ctx)?,
            (Operator::Multiply, ..) => p.mul(&q, ctx)?,
            (Operator::Divide, _, Some(divisor)) => p.mul(&Poly::constant(number::reciprocal(&divisor)?), ctx)?,
            (Operator::Divide, ..) => p.div_exact(&q, ctx)?.ok_or_else(|| {
                Error::new(format!("{} does not divide {}", b.quoted(self.ctx), a.quoted(self.ctx)))
                    .help("polynomials divide only exactly")
            })?,
            (Operator::Power, _, Some(n)) if n.is_integer() && !n.is_negative() => {
                p.pow(n.numer().to_u64().ok_or_else(|| Error::limit("this exponent", u32::MAX))?, ctx)?
            }
            (Operator::Power, ..) => return Err(convert::expected("a whole exponent that is not negative", b)),
            _ => return Err(mismatch(operator, a, b)),
        }))
    }

    /// The number of integers in a range.
    pub(super) fn range_length(&mut self, first: &Value, operator: Operator, last: &Value) -> Result<f64> {
        let length =
            self.convert::<BigInt>(last)? - self.convert::<BigInt>(first)? + u8::from(operator == Operator::Through);
        Ok(length.to_f64().unwrap_or(f64::INFINITY).max(0.0))
    }

    fn range(&mut self, mut item: Value, operator: Operator, last: &Value) -> Result<Value> {
        let length = self.range_length(&item, operator, last)?;
        List::ensure_room(length, self.ctx)?;
        let mut items = Vec::with_capacity(length as usize);
        for _ in 0..length as usize {
            items.push(item.clone());
            item = self.apply(Operator::Add, item, Value::Int(1))?;
        }
        Ok(List::new(items)?.into())
    }

    /// Equality, where a tree beside a graph or a polynomial stands for its own.
    fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        match (a, b) {
            (Value::Tree(tree), Value::Graph(graph)) | (Value::Graph(graph), Value::Tree(tree)) => {
                Ok(tree.graph() == graph)
            }
            (Value::Tree(tree), p @ Value::Poly(_)) | (p @ Value::Poly(_), Value::Tree(tree)) => {
                Value::from(self.tree_polynomial(tree)?).equals(p, self.ctx)
            }
            _ => a.equals(b, self.ctx),
        }
    }

    fn contains(&mut self, whole: &Value, part: &Value) -> Result<bool> {
        Ok(match (whole, part) {
            (Value::List(list), _) => {
                for item in list.iter() {
                    self.ctx.check()?;
                    if self.equal(item, part)? {
                        return Ok(true);
                    }
                }
                false
            }
            (Value::Map(map), _) => map.find(part, self.ctx)?.is_some(),
            (Value::String(text), Value::String(piece)) => text.contains(&**piece),
            (Value::Graph(_) | Value::Tree(_), Value::Edge(edge)) => self.convert::<Graph>(whole)?.contains(*edge),
            (Value::Graph(_) | Value::Tree(_) | Value::Edge(_), Value::Int(n)) => {
                graph_operand(whole).is_some_and(|graph| {
                    (*n).try_into().is_ok_and(|vertex| graph.vertices().binary_search(&vertex).is_ok())
                })
            }
            _ => return Err(mismatch(Operator::In, part, whole)),
        })
    }
}

/// The graph that a value adds to a graph, or takes from it.
fn graph_operand(value: &Value) -> Option<Graph> {
    match value {
        Value::Graph(graph) => Some(graph.clone()),
        Value::Tree(tree) => Some(tree.graph().clone()),
        Value::Edge(edge) => Some(Graph::from_edges([*edge])),
        _ => None,
    }
}
