//! The polynomial of a tree: at each node a resultant, its factors, and a choice among them.
//!
//! Algorithm 1's choice depends on the edge that is eliminated next, so a step of the work is a node together with that
//! edge. Each step is done once. The walk keeps its own stack, since a filter may itself ask for a tree's polynomial.

use rustc_hash::FxHashMap;

use super::choice::choose;
use super::{FactorList, FactorSummary, Filter, Shape, Tree, TreeError};
use crate::cache::{Cache, NodeKey};
use crate::cayley;
use crate::context::Context;
use crate::error::EngineError;
use crate::poly::{Lazy, Poly, Power};
use crate::rigidity::{Edge, Side};

/// The caller's way to run a filter on a factor.
pub type Judge<'a, E> = dyn FnMut(&Filter, &Lazy) -> Result<bool, E> + 'a;

impl Tree {
    /// The normalised polynomial at the root.
    pub fn polynomial<E: From<TreeError>>(
        &self,
        cache: &Cache,
        judge: &mut Judge<'_, E>,
        ctx: &Context,
    ) -> Result<Poly, E> {
        Ok(self.lazy(cache, judge, ctx)?.expand(ctx).map_err(TreeError::from)?)
    }

    /// The normalised polynomial at the root, which is left unexpanded if it is a single factor.
    pub fn lazy<E: From<TreeError>>(&self, cache: &Cache, judge: &mut Judge<'_, E>, ctx: &Context) -> Result<Lazy, E> {
        let root = Step { node: self, next: None };
        let (mut done, mut stack) = (Done::default(), vec![root]);
        while let Some(step) = stack.pop() {
            ctx.check().map_err(TreeError::from)?;
            let key = step.key();
            if done.contains_key(&key) {
                continue;
            }
            // A filter's digest is its address, which means nothing once the tree is gone.
            let shareable = !step.node.0.filtered && step.node.children().is_some();
            if let Some(known) = shareable.then(|| cache.node(key)).flatten() {
                done.insert(key, known);
            } else if let Some(operand) = step.operands().find(|operand| !done.contains_key(&operand.key())) {
                stack.extend([step, operand]);
            } else {
                let whole = step.whole(&done, cache, ctx)?;
                let kept = match step.node.filters() {
                    [] => step.by_algorithm(whole, ctx)?,
                    _ => step.by_filters(&whole, judge, ctx)?,
                };
                if shareable {
                    cache.store_node(key, kept.clone(), ctx);
                }
                // Expanding here reports the work under this node's name.
                if step.node != self {
                    kept.expand(ctx).map_err(TreeError::from)?;
                }
                done.insert(key, kept);
            }
        }
        Ok(done[&root.key()].clone())
    }
}

type Done = FxHashMap<NodeKey, Lazy>;

#[derive(Clone, Copy)]
struct Step<'a> {
    node: &'a Tree,
    /// The edge that the parent eliminates.
    next: Option<Edge>,
}

impl<'a> Step<'a> {
    fn key(self) -> NodeKey {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.node.0.digest.as_bytes());
        if let Some(edge) = self.next.filter(|_| self.node.filters().is_empty()) {
            hasher.update(edge.to_string().as_bytes());
        }
        NodeKey(hasher.finalize())
    }

    fn operands(self) -> impl Iterator<Item = Step<'a>> {
        let operands = match self.node.shape() {
            Shape::Leaf { .. } => None,
            Shape::Resultant { left, right, edge } => Some([left, right].map(|node| Step { node, next: Some(*edge) })),
        };
        operands.into_iter().flatten()
    }

    /// The polynomial whose factors are chosen among: a leaf's own, or the resultant of the operands.
    fn whole(self, done: &Done, cache: &Cache, ctx: &Context) -> Result<Lazy, TreeError> {
        let (left, right, edge) = match self.node.shape() {
            Shape::Leaf { poly, .. } => return Ok(poly.clone().into()),
            Shape::Resultant { left, right, edge } => (left, right, *edge),
        };
        let var = cayley::variable(edge);
        let operand = |node, side| {
            let poly = done[&Step { node, next: Some(edge) }.key()].expand(ctx)?;
            match poly.degree_in(&var) {
                0 => Err(TreeError::LostEdge { node: self.node.clone(), side, edge }),
                _ => Ok(poly),
            }
        };
        let (f, g) = (operand(left, Side::Left)?, operand(right, Side::Right)?);
        ctx.task(|| self.node.name());
        let resultant = cache.resultant(f, g, var, ctx);
        if resultant.is_zero(ctx)? { Err(TreeError::ZeroResultant { node: self.node.clone() }) } else { Ok(resultant) }
    }

    fn summarize(self, factors: &[Power<Lazy>], ctx: &Context) -> Result<Vec<FactorSummary>, TreeError> {
        // A resultant of two members is a member, and only a filter can leave an operand outside the ideal.
        let in_ideal = self.operands().all(|operand| operand.node.filters().is_empty());
        Ok(FactorSummary::of_all(factors, in_ideal, ctx)?)
    }

    fn by_algorithm(self, whole: Lazy, ctx: &Context) -> Result<Lazy, TreeError> {
        if self.node.children().is_none() {
            return Ok(whole);
        }
        let factors = whole.factors(ctx)?;
        let summaries = self.summarize(&factors, ctx)?;
        let Some(choice) = choose(&summaries, self.node.graph(), self.next)? else {
            let edge = self.next.filter(|_| summaries.iter().any(|factor| factor.in_ideal));
            let (node, factors) = (self.node.clone(), FactorList(summaries));
            return Err(match edge {
                Some(edge) => TreeError::NoMemberWithEdge { node, edge, factors },
                None => TreeError::NoMember { node, factors },
            });
        };
        Ok(product(&choice.factors.iter().map(|&index| &factors[index].base).collect::<Vec<_>>(), ctx)?)
    }

    fn by_filters<E: From<TreeError>>(self, whole: &Lazy, judge: &mut Judge<'_, E>, ctx: &Context) -> Result<Lazy, E> {
        let factors = whole.factors(ctx).map_err(TreeError::from)?;
        let mut kept = Vec::new();
        'factors: for factor in &factors {
            for filter in self.node.filters() {
                if !judge(filter, &factor.base)? {
                    continue 'factors;
                }
            }
            kept.push(&factor.base);
        }
        if kept.is_empty() {
            let factors = FactorList(self.summarize(&factors, ctx)?);
            return Err(TreeError::NothingKept { node: self.node.clone(), factors }.into());
        }
        Ok(product(&kept, ctx).map_err(TreeError::from)?)
    }
}

/// The product of normalised factors, which is normalised by Gauss's lemma.
fn product(factors: &[&Lazy], ctx: &Context) -> Result<Lazy, EngineError> {
    if let &[only] = factors {
        return Ok(only.clone());
    }
    let expanded = factors.iter().map(|factor| factor.expand(ctx)).collect::<Result<Vec<_>, _>>()?;
    Ok(Poly::product(&expanded, ctx)?.into())
}
