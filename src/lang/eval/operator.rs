//! The ordinary operators.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Machine, words};
use crate::graph::Graph;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::syntax::ast::{Level, Operator};
use crate::lang::value::{List, convert, number, show};
use crate::poly::Poly;
use crate::resultant::Lazy;
use crate::univariate::roots::Real;

fn is_polynomial(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Rational(_) | Value::Poly(_) | Value::Tree(_))
}

fn is_real(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Rational(_) | Value::Root(_))
}

const EDGE_HELP: &str = "`--` binds tightly, so a computed end needs brackets: `i--(i+1)`";
const ROOT_HELP: &str = "a polynomial has rational coefficients; `subs(p, map)` gives its value at a root";

fn mismatch(operator: Operator, a: &Value, b: &Value) -> Error {
    let error = Error::new(format!("`{}` does not apply to {} and {}", operator.spelling(), a.a_kind(), b.a_kind()));
    match (a, b) {
        (Value::Root(_), Value::Poly(_)) | (Value::Poly(_), Value::Root(_)) => error.help(ROOT_HELP),
        (Value::Edge(_), Value::Int(_) | Value::String(_)) | (Value::Int(_) | Value::String(_), Value::Edge(_)) => {
            error.help(EDGE_HELP)
        }
        (Value::String(_), _) | (_, Value::String(_)) => error.help("`str(value)` makes a string"),
        (Value::List(_), _) if operator == Operator::Add => error.help("`l + [item]` adds an item to a list"),
        _ => error,
    }
}

fn fractional_power(exponent: &Value) -> Error {
    convert::expected("an integer exponent", exponent).help("`sqrt(r)` gives a square root, and `real_roots` any other")
}

impl Machine<'_> {
    #[inline(always)]
    pub fn apply(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value> {
        if let (&Value::Int(i), &Value::Int(j)) = (&a, &b)
            && let Some(word) = words::arithmetic(operator, i, j)
        {
            // Words hold nothing, and dropping them would cost two calls.
            std::mem::forget((a, b));
            return Ok(Value::Int(word));
        }
        self.apply_to_others(operator, a, b)
    }

    /// Takes the commonest cases before the long search of [`Machine::general`].
    #[inline(never)]
    fn apply_to_others(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value> {
        match (a, b) {
            (a @ Value::Int(i), b @ Value::Int(j)) => match operator.holds(i.cmp(&j)) {
                Some(truth) => Ok(Value::Bool(truth)),
                None if operator == Operator::Edge && i != j => Ok(convert::edge_between(&a, &b)?.into()),
                None => self.general(operator, a, b),
            },
            (Value::String(mut text), Value::String(more)) if operator == Operator::Add => {
                let written = text.push(&more, self.ctx)?;
                self.allocated(written).map(|()| Value::String(text))
            }
            (Value::String(a), Value::String(b)) if matches!(operator, Operator::Equal | Operator::NotEqual) => {
                Ok(Value::Bool((a == b) == (operator == Operator::Equal)))
            }
            (Value::List(a), Value::List(b)) if operator == Operator::Add => self.concatenate(a, &b),
            (a, b) => self.general(operator, a, b),
        }
    }

    #[inline(never)]
    fn general(&mut self, operator: Operator, a: Value, b: Value) -> Result<Value> {
        use Operator::{Add, Edge, Equal, In, Multiply, NotEqual, NotIn, Subtract, Through, Until};
        self.ctx.check()?;
        let value = match (operator, a, b) {
            (Equal | NotEqual, a, b) => Value::Bool(self.equal(&a, &b)? == (operator == Equal)),
            (In | NotIn, a, b) => Value::Bool(self.contains(&b, &a)? == (operator == In)),
            (_, a, b) if operator.level() == Level::Comparison => {
                Value::Bool(operator.holds(a.compare(&b, self.ctx)?) == Some(true))
            }
            (Edge, Value::Edge(_), _) => bail!("a path such as 1--2--3 can be written only inside `graph{{…}}`"),
            // `i--i+1` fails here, before the sum.
            (Edge, a @ Value::Int(i @ 0..), b @ Value::Int(j)) if i == j => {
                convert::edge_between(&a, &b).map_err(|error| error.help(EDGE_HELP))?.into()
            }
            (Edge, a, b) => convert::edge_between(&a, &b)?.into(),
            (Until | Through, a, b) => self.range(a, operator, &b)?,
            (Add, Value::Map(mut a), Value::Map(b)) => {
                let is_shared = a.is_shared();
                b.iter().try_for_each(|(key, value)| a.insert(key.clone(), value.clone(), self.ctx))?;
                if !is_shared {
                    return self.made(b.into()).map(|_| a.into());
                }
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
            (Add | Subtract, a, b) if is_polynomial(&a) && is_polynomial(&b) && !(is_real(&a) && is_real(&b)) => {
                return self.polynomial_sum(operator, &a, &b);
            }
            (_, a, b) if is_polynomial(&a) && is_polynomial(&b) => match (a.as_rational(), b.as_rational()) {
                (Some(a), Some(b)) => self.rational(operator, &a, &b)?.into(),
                _ => self.polynomial(operator, &a, &b)?,
            },
            (_, a, b) if is_real(&a) && is_real(&b) => {
                let (a, b) = (self.convert(&a)?, self.convert(&b)?);
                self.real(operator, &a, &b)?.into()
            }
            (Add | Subtract, a, b) => match (graph_operand(&a), graph_operand(&b)) {
                (Some(a), Some(b)) if operator == Add => {
                    self.allocated(a.bytes().min(b.bytes()))?;
                    return Ok(a.plus(&b).into());
                }
                (Some(a), Some(b)) => {
                    self.ctx.ensure_memory(2.0 * a.bytes() as f64, || "a difference of graphs".into())?;
                    a.merged(self.ctx)?.difference(b.merged(self.ctx)?).into()
                }
                _ => return Err(mismatch(operator, &a, &b)),
            },
            (_, a, b) => return Err(mismatch(operator, &a, &b)),
        };
        self.made(value)
    }

    pub(super) fn negate(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::Int(_) | Value::Rational(_) | Value::Root(_) => self.apply(Operator::Subtract, Value::Int(0), value),
            Value::Poly(_) | Value::Tree(_) => {
                let p = self.convert::<Poly>(&value)?;
                p.ensure_room_for_copy(self.ctx)?;
                self.made(p.neg().into())
            }
            _ => bail!("`-` does not apply to {}", value.a_kind()),
        }
    }

    fn concatenate(&mut self, mut list: List, more: &List) -> Result<Value> {
        self.ctx.check()?;
        let address = list.as_ptr();
        List::ensure_length((list.len() + more.len()) as f64)?;
        List::ensure_room(more.len() as f64, self.ctx)?;
        more.iter().try_for_each(|item| list.push(item.clone(), self.ctx))?;
        self.changed(list, address)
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
            _ => Err(fractional_power(&b.clone().into())),
        }
    }

    /// Arithmetic in which a root takes part.
    fn real(&mut self, operator: Operator, a: &Real, b: &Real) -> Result<Real> {
        let ctx = self.ctx;
        let over = |a: &Real, b: &Real| a.div(b, ctx)?.ok_or_else(number::division_by_zero);
        let floor = || over(a, b).map(|quotient| Real::from(quotient.floor()));
        Ok(match (operator, b) {
            (Operator::Add, _) => a.add(b, ctx)?,
            (Operator::Subtract, _) => a.sub(b, ctx)?,
            (Operator::Multiply, _) => a.mul(b, ctx)?,
            (Operator::Divide, _) => over(a, b)?,
            (Operator::Quotient, _) => floor()?,
            (Operator::Remainder, _) => a.sub(&floor()?.mul(b, ctx)?, ctx)?,
            (_, Real::Rational(n)) if n.is_integer() => {
                let base = if n.is_negative() { over(&BigInt::from(1).into(), a)? } else { a.clone() };
                base.pow(n.numer().magnitude().to_u32().ok_or_else(number::too_large)?, ctx)?
            }
            _ => return Err(fractional_power(&b.clone().into())),
        })
    }

    /// A sum or a difference. It takes the time of the shorter polynomial, unless the longer is the one subtracted.
    fn polynomial_sum(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
        let (p, q) = (self.convert::<Lazy>(a)?, self.convert::<Lazy>(b)?);
        let sum = if operator == Operator::Add { p.add(&q, self.ctx)? } else { p.sub(&q, self.ctx)? };
        let shorter = if p.held_terms() < q.held_terms() { &p } else { &q };
        self.allocated(if sum.is_sum() { shorter.bytes() } else { sum.bytes() })?;
        Ok(sum.into())
    }

    fn polynomial(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
        let (p, q, ctx) = (self.convert::<Poly>(a)?, self.convert::<Poly>(b)?, self.ctx);
        Ok(Value::from(match (operator, p.as_constant(), q.as_constant()) {
            (_, Some(a), Some(b)) => return Ok(self.rational(operator, &a, &b)?.into()),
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
            (Value::Graph(_) | Value::Tree(_), Value::Edge(edge)) => {
                graph_operand(whole).is_some_and(|graph| graph.contains(*edge))
            }
            (Value::Graph(_) | Value::Tree(_) | Value::Edge(_), _) if part.is_label() => {
                let vertex = convert::known_vertex(part);
                graph_operand(whole).zip(vertex).is_some_and(|(graph, vertex)| graph.has_vertex(vertex))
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
