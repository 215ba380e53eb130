//! The operators `cres`, `res` and `keep`, and the polynomials of trees.

use std::sync::Arc;

use super::{Flow, Machine};
use crate::lang::Value;
use crate::lang::error::{At, Error, Result};
use crate::lang::syntax::ast::{Expr, Step};
use crate::lang::value::Function;
use crate::poly::{Lazy, Poly, Var};
use crate::rigidity::{Edge, Graph};
use crate::tree::{Filter, NodeReport, Tree};

/// The most factors that an error lists.
const FACTORS_LISTED: usize = 12;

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
                    self.resultant(p, q, var)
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

    /// The resultant, unexpanded. Equal resultants share their work.
    pub fn resultant(&mut self, p: Poly, q: Poly, var: Var) -> Value {
        self.cache.lasting_resultant(p, q, var, self.ctx).into()
    }

    fn keep(&mut self, p: &Lazy, filter: &Function) -> Result<Value> {
        if p.is_zero(self.ctx)? {
            let error = Error::new("`keep` has no factors to choose from, since the polynomial is zero");
            return Err(
                error.help("a resultant is zero when its two sides share a factor with the eliminated variable")
            );
        }
        let factors = p.factors(self.ctx)?;
        let mut kept = Vec::new();
        for factor in &factors {
            if self.test(filter, factor.base.clone().into())? {
                kept.push(factor.base.clone());
            }
        }
        match &kept[..] {
            [] if factors.is_empty() => {
                Err(Error::new("`keep` has no factors to choose from, since the polynomial is constant"))
            }
            [] => {
                let mut lines = vec!["the factors are:".to_owned()];
                for factor in factors.iter().take(FACTORS_LISTED) {
                    lines.push(format!("  {}", self.describe(&factor.base)?));
                }
                lines.extend(
                    (factors.len() > FACTORS_LISTED).then(|| format!("  and {} more", factors.len() - FACTORS_LISTED)),
                );
                Err(Error::new(format!("no factor passes the filter `{filter}`")).help(lines.join("\n")))
            }
            _ => Ok(Lazy::product(&kept, self.ctx)?.into()),
        }
    }

    /// A factor in a few words, which do not depend on whether it has been expanded.
    fn describe(&mut self, factor: &Lazy) -> Result<String> {
        let (degree, degrees) = (factor.degree(self.ctx)?, factor.degrees(self.ctx)?);
        if degree <= 2 || degrees.len() <= 2 {
            return Ok(Value::from(factor.expand(self.ctx)?).brief());
        }
        let vars: Vec<_> = degrees.iter().map(|(var, _)| var.to_string()).collect();
        Ok(format!("one of degree {degree} in {}", vars.join(", ")))
    }

    pub fn tree_polynomial(&mut self, tree: &Tree) -> Result<Poly> {
        let (cache, ctx) = (self.cache, self.ctx);
        tree.polynomial(cache, &mut |filter, factor| self.judge(filter, factor), ctx)
    }

    /// The polynomial of a tree, with its root unexpanded.
    pub fn tree_lazy(&mut self, tree: &Tree) -> Result<Lazy> {
        let (cache, ctx) = (self.cache, self.ctx);
        tree.lazy(cache, &mut |filter, factor| self.judge(filter, factor), ctx)
    }

    /// The factors and the choice at each node of a tree.
    pub fn tree_probe(&mut self, tree: &Tree) -> Result<Vec<NodeReport>> {
        let (cache, ctx) = (self.cache, self.ctx);
        tree.probe(cache, &mut |filter, factor| self.judge(filter, factor), ctx)
    }

    /// The filter that puts `function` in a tree. Equal functions get the same filter, so that their trees are equal.
    pub fn filter(&mut self, function: Function) -> Filter {
        let text = function.to_string();
        let label = if text.contains("=>") { format!("({text})") } else { text };
        if let Some(known) = self.store.filters.get(&label).filter(|known| *Function::of_filter(known) == function) {
            return known.clone();
        }
        let filter = Filter { label: label.clone(), payload: Arc::new(function) };
        self.store.filters.insert(label, filter.clone());
        filter
    }

    /// Runs a tree's filter on a factor.
    pub fn judge(&mut self, filter: &Filter, factor: &Lazy) -> Result<bool> {
        self.test(Function::of_filter(filter), factor.clone().into())
    }
}

impl Function {
    /// The function that `keep` put in a tree.
    pub(in crate::lang) fn of_filter(filter: &Filter) -> &Self {
        filter.payload.downcast_ref().expect("only `keep` makes filters")
    }
}
