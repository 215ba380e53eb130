//! The polynomial of a tree: at each node a resultant, its factors, and a choice among them.
//!
//! Algorithm 1's choice depends on the edge that is eliminated next, so a step of the work is a node together with that
//! edge. Each step is done once. The walk keeps its own stack, since a filter may itself ask for a tree's polynomial.
//!
//! A node is cached only if its polynomial follows from the tree's shape. At or above a filter, or a tie that the order
//! of the labels broke, only resultants and their factors are, by the content of their operands.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::{Case, Choice, choose};
use super::{Circuit, FactorList, FactorSummary, Filter, NodeReport, Shape, Tree, TreeError};
use crate::cache::{Cache, NodeKey};
use crate::cayley;
use crate::context::Context;
use crate::poly::{Lazy, Poly, Power, Shelf};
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
        Ok(root.walk(None, cache, judge, ctx)?[&root.key()].clone())
    }

    /// The factors at each node that makes a choice, children first. The root's polynomial is not expanded.
    pub fn probe<E: From<TreeError>>(
        &self,
        cache: &Cache,
        judge: &mut Judge<'_, E>,
        ctx: &Context,
    ) -> Result<Vec<NodeReport>, E> {
        let mut reports = Vec::new();
        Step { node: self, next: None }.walk(Some(&mut reports), cache, judge, ctx)?;
        Ok(reports)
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
    /// Does this step and all below it. With `reports`, each choice is recorded, and the last is not carried out.
    fn walk<E: From<TreeError>>(
        self,
        mut reports: Option<&mut Vec<NodeReport>>,
        cache: &Cache,
        judge: &mut Judge<'_, E>,
        ctx: &Context,
    ) -> Result<Done, E> {
        let (mut done, mut stack) = (Done::default(), vec![self]);
        let (mut entries, mut tied) = (FxHashMap::default(), FxHashSet::default());
        while let Some(step) = stack.pop() {
            ctx.check().map_err(TreeError::from)?;
            let key = step.key();
            if done.contains_key(&key) {
                continue;
            }
            // A filter's digest is its address, which means nothing once the tree is gone.
            let shareable = !step.node.0.filtered && step.node.children().is_some();
            if let Some(known) = (shareable && reports.is_none()).then(|| cache.node(key)).flatten() {
                done.insert(key, known);
                continue;
            }
            if shareable && !entries.contains_key(&key) {
                let entry = step.node.entry(step.next, cache, ctx)?;
                let stored = entry.as_ref().filter(|_| reports.is_none()).map(|entry| entry.fetch(ctx));
                if let Some(known) = stored.transpose().map_err(TreeError::from)?.flatten().map(Lazy::from) {
                    cache.store_node(key, known.clone(), ctx);
                    done.insert(key, known);
                    continue;
                }
                entries.insert(key, entry);
            }
            if let Some(operand) = step.operands().find(|operand| !done.contains_key(&operand.key())) {
                stack.extend([step, operand]);
                continue;
            }
            let (start, is_above_tie) = (Instant::now(), step.operands().any(|operand| tied.contains(&operand.key())));
            let whole = step.whole(&done, !shareable || is_above_tie, cache, ctx)?;
            if step.node.children().is_none() && step.node.filters().is_empty() {
                done.insert(key, whole);
                continue;
            }
            let factors = whole.factors(ctx).map_err(TreeError::from)?;
            let (kept, case) = match step.node.filters() {
                [] => step.by_algorithm(&factors, ctx).map(|choice| (choice.factors, Some(choice.case)))?,
                _ => (step.by_filters(&factors, judge, ctx)?, None),
            };
            if let Some(reports) = &mut reports {
                let (node, factors) = (step.node.clone(), step.summarize(&factors, ctx)?);
                reports.push(NodeReport { node, next: step.next, factors, kept: kept.clone(), case });
                if stack.is_empty() {
                    break;
                }
            }
            let mut kept = match step.shortcut(&factors, &kept, ctx)? {
                Some(tree) => tree.lazy(cache, judge, ctx)?,
                None => {
                    let kept: Vec<_> = kept.iter().map(|&i| factors[i].base.clone()).collect();
                    Lazy::product(&kept, ctx).map_err(TreeError::from)?
                }
            };
            if is_above_tie || case.is_some_and(Case::is_tie) {
                tied.insert(key);
            } else if shareable {
                if let Some(entry) = entries.remove(&key).flatten() {
                    kept = kept.shelved(Arc::new(entry.after(start.elapsed())));
                }
                cache.store_node(key, kept.clone(), ctx);
            }
            // Expanding here reports the work under this node's name.
            if !stack.is_empty() {
                kept.expand(ctx).map_err(TreeError::from)?;
            }
            done.insert(key, kept);
        }
        Ok(done)
    }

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
    /// With `lasting`, the terms of its factors are kept on disk.
    fn whole(self, done: &Done, lasting: bool, cache: &Cache, ctx: &Context) -> Result<Lazy, TreeError> {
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
        let resultant = if lasting { cache.lasting_resultant(f, g, var, ctx) } else { cache.resultant(f, g, var, ctx) };
        if resultant.is_zero(ctx)? { Err(TreeError::ZeroResultant { node: self.node.clone() }) } else { Ok(resultant) }
    }

    fn summarize(self, factors: &[Power<Lazy>], ctx: &Context) -> Result<Vec<FactorSummary>, TreeError> {
        // A resultant of two members is a member, and only a filter can leave an operand outside the ideal.
        let in_ideal = self.operands().all(|operand| operand.node.filters().is_empty());
        Ok(FactorSummary::of_all(factors, in_ideal, ctx)?)
    }

    /// Another tree for the factor that Algorithm 1 chose, if that would have to be lifted away from a larger one.
    ///
    /// An irreducible member of the ideal on a circuit is the circuit's polynomial, whichever tree it comes from.
    fn shortcut(self, factors: &[Power<Lazy>], kept: &[usize], ctx: &Context) -> Result<Option<Tree>, TreeError> {
        let (&[index], []) = (kept, self.node.filters()) else { return Ok(None) };
        if !factors[index].base.needs_lifting() {
            return Ok(None);
        }
        let Ok(circuit) = Circuit::new(&cayley::support(&factors[index].base, ctx)?, ctx) else { return Ok(None) };
        let has_symbols = factors[index].base.degrees(ctx)?.len() > circuit.graph().edges().len();
        Ok(Some(circuit.plan(ctx)?).filter(|tree| !has_symbols && tree != self.node))
    }

    fn by_algorithm(self, factors: &[Power<Lazy>], ctx: &Context) -> Result<Choice, TreeError> {
        let summaries = self.summarize(factors, ctx)?;
        choose(&summaries, self.node.graph(), self.next)?.ok_or_else(|| {
            let edge = self.next.filter(|_| summaries.iter().any(|factor| factor.in_ideal));
            let (node, factors) = (self.node.clone(), FactorList(summaries));
            match edge {
                Some(edge) => TreeError::NoMemberWithEdge { node, edge, factors },
                None => TreeError::NoMember { node, factors },
            }
        })
    }

    /// The positions of the factors that pass the node's filters.
    fn by_filters<E: From<TreeError>>(
        self,
        factors: &[Power<Lazy>],
        judge: &mut Judge<'_, E>,
        ctx: &Context,
    ) -> Result<Vec<usize>, E> {
        let mut kept = Vec::new();
        'factors: for (index, factor) in factors.iter().enumerate() {
            for filter in self.node.filters() {
                if !judge(filter, &factor.base)? {
                    continue 'factors;
                }
            }
            kept.push(index);
        }
        if kept.is_empty() {
            let factors = FactorList(self.summarize(factors, ctx)?);
            return Err(TreeError::NothingKept { node: self.node.clone(), factors }.into());
        }
        Ok(kept)
    }
}
