//! The operators `cres`, `res` and `keep`.

use super::{Flow, Machine};
use crate::cayley;
use crate::graph::{Edge, Graph};
use crate::lang::Value;
use crate::lang::error::{At, Error, Result};
use crate::lang::syntax::ast::{Expr, Step};
use crate::lang::value::Function;
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;
use crate::tree::FactorList;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn steps(&mut self, first: &Expr, steps: &[Step]) -> Flow {
        let (mut value, mut left) = (self.eval(first)?, first.span);
        for step in steps {
            let (Step::Cres { on: last, .. } | Step::Res { on: last, .. } | Step::Keep(last)) = step;
            value = match step {
                Step::Cres { right, on } => {
                    let (other, edge) = (self.eval(right)?, self.typed::<Edge>(on)?);
                    if let (Value::Tree(a), Value::Tree(b)) = (&value, &other) {
                        a.cres(b, edge).at(right.span.to(on.span))?.into()
                    } else {
                        let (a, b) = (self.cres_operand(&value).at(left)?, self.cres_operand(&other).at(right.span)?);
                        a.cres(&b, edge).at(right.span.to(on.span))?.into()
                    }
                }
                Step::Res { right, on } => {
                    let (p, q, var) = (self.convert(&value).at(left)?, self.typed(right)?, self.typed(on)?);
                    self.resultant(p, q, var).at(left.to(on.span))?
                }
                Step::Keep(filter) => match (&value, self.typed::<Function>(filter)?) {
                    (Value::Tree(tree), function) => tree.keep(self.filter(function)).at(filter.span)?.into(),
                    (_, function) => {
                        let p = self.convert(&value).at(left)?;
                        self.keep(&p, &function).at(filter.span)?
                    }
                },
            };
            left = left.to(last.span);
        }
        Ok(value)
    }

    fn cres_operand(&mut self, value: &Value) -> Result<Graph> {
        self.convert(value).map_err(|error| match value {
            Value::Poly(_) => {
                error.help("`cres` joins trees or graphs; `leaf(p)` makes a tree, and `res` takes polynomials")
            }
            _ => error,
        })
    }

    /// The resultant, unexpanded unless it is a number. Equal resultants share their work.
    pub fn resultant(&mut self, p: Poly, q: Poly, var: Var) -> Result<Value> {
        Value::of_lazy(self.cache.resultant_on_disk(p, q, var, self.ctx), self.ctx)
    }

    fn keep(&mut self, p: &Lazy, filter: &Function) -> Result<Value> {
        if p.is_zero(self.ctx)? {
            let error = Error::new("`keep` has no factors to choose from, since the polynomial is zero");
            return Err(
                error.help("a resultant is zero when its two sides share a factor with the eliminated variable")
            );
        }
        let factors = p.factors(self.ctx)?;
        let dimension = match self.filtering {
            None => cayley::dimension_above_plane(p, self.ctx)?,
            of_tree => of_tree,
        };
        let mut kept = Vec::new();
        for factor in &factors {
            if self.filter_in(dimension, filter, &factor.base)? {
                kept.push(factor.base.clone());
            }
        }
        match &kept[..] {
            [] if factors.is_empty() => {
                Err(Error::new("`keep` has no factors to choose from, since the polynomial is constant"))
            }
            [] => {
                let described = factors.iter().map(|factor| self.describe(&factor.base)).collect::<Result<_>>()?;
                let error = Error::new(format!("no factor passes the filter `{filter}`"));
                Err(error.help(format!("the factors are:{}", FactorList(described))))
            }
            _ => Ok(Lazy::product(&kept, self.ctx)?.into()),
        }
    }

    /// A factor in a few words, which do not depend on whether it has been expanded.
    fn describe(&mut self, factor: &Lazy) -> Result<String> {
        let (degree, degrees) = (factor.degree(self.ctx)?, factor.degrees(self.ctx)?);
        if degree <= 2 || degrees.len() <= 2 {
            return Ok(Value::from(factor.expand(self.ctx)?).quoted(self.ctx));
        }
        let vars: Vec<_> = degrees.iter().map(|(var, _)| var.to_string()).collect();
        Ok(format!("one of degree {degree} in {}", vars.join(", ")))
    }
}
