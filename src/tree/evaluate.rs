//! The polynomial of a tree: at each node a resultant, its factors, and a choice among them.
//!
//! Algorithm 1's choice depends on the edge that is eliminated next, so a step of the work is a node together with that
//! edge. Each step is done once. The walk keeps its own stack, since a filter may itself ask for a tree's polynomial.
//!
//! A node is cached only if its polynomial follows from the tree's shape. At or above a filter, or a tie that the order
//! of the labels broke, only resultants and their factors are, by the content of their operands.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::Case;
use super::step::{Done, FilterTest, Step};
use super::{Circuit, NodeReport, Tree, TreeError};
use crate::base::Context;
use crate::cache::{Cache, DiskEntry, NodeKey};
use crate::poly::Power;
use crate::resultant::{CacheSlot, Lazy};

/// The way to a cheap tree for a circuit.
pub type Planner = fn(&Circuit, &Context) -> Result<Tree, TreeError>;

/// What the polynomials of trees are computed with.
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub cache: &'a Cache,
    /// A circuit has only one polynomial, so a node whose own resultant is dear may take it from this tree.
    pub planner: Planner,
    pub ctx: &'a Context,
}

/// What the root of a tree comes to.
pub enum Root {
    Polynomial(Lazy),
    /// This circuit's polynomial, beside a factor of about its size or more, as it is in the planner's tree.
    BesideLargeFactor(Circuit),
}

impl Evaluator<'_> {
    /// The normalised polynomial at the root, which is left unexpanded if it is a single factor.
    pub fn lazy<E: From<TreeError>>(self, tree: &Tree, passes: &mut FilterTest<'_, E>) -> Result<Lazy, E> {
        Walk::new(Purpose::Polynomial, self).polynomial(tree, passes)
    }

    /// As [`Evaluator::lazy`], for a polynomial that may not fit in memory. The root is always found from its operands,
    /// so its form does not depend on the cache.
    ///
    /// A circuit's polynomial can be parted from a factor of its own size only in memory, and merely probing the two
    /// takes minutes. A quick look at the root therefore comes first, and the planner's tree is tried instead.
    pub fn root<E: From<TreeError>>(self, tree: &Tree, passes: &mut FilterTest<'_, E>) -> Result<Root, E> {
        let (mut walk, step) = (Walk::new(Purpose::Polynomial, self), Step::root(tree));
        step.operands().try_for_each(|operand| walk.run(operand, passes))?;
        if let Some(circuit) = step.circuit_beside_large_factor(&walk.done, self.cache, self.ctx)? {
            let plan = (self.planner)(&circuit, self.ctx)?;
            return if plan == *tree { Ok(Root::BesideLargeFactor(circuit)) } else { self.root(&plan, passes) };
        }
        Walk { recalls_root: false, ..walk }.polynomial(tree, passes).map(Root::Polynomial)
    }

    /// The factors at each node that makes a choice, children first. The root's polynomial is not expanded.
    pub fn probe<E: From<TreeError>>(self, tree: &Tree, passes: &mut FilterTest<'_, E>) -> Result<Vec<NodeReport>, E> {
        let mut walk = Walk::new(Purpose::Reports, self);
        walk.run(Step::root(tree), passes)?;
        Ok(walk.reports)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Polynomial,
    /// The polynomial of a shortcut. This takes no shortcut itself, so two plans cannot lead to each other for ever.
    Shortcut,
    /// Every choice is made afresh and recorded, and the last is not carried out.
    Reports,
}

struct Walk<'a> {
    purpose: Purpose,
    /// Whether the cache may answer for the root.
    recalls_root: bool,
    cache: &'a Cache,
    planner: Planner,
    ctx: &'a Context,
    done: Done,
    /// The places on disk of the steps that have been looked for, and are not done yet.
    entries: FxHashMap<NodeKey, Option<DiskEntry>>,
    /// The steps at or above a tie.
    tied: FxHashSet<NodeKey>,
    reports: Vec<NodeReport>,
}

impl<'a> Walk<'a> {
    fn new(purpose: Purpose, Evaluator { cache, planner, ctx }: Evaluator<'a>) -> Self {
        let (done, entries, tied, reports) = Default::default();
        Self { purpose, recalls_root: true, cache, planner, ctx, done, entries, tied, reports }
    }

    fn polynomial<E: From<TreeError>>(mut self, tree: &Tree, passes: &mut FilterTest<'_, E>) -> Result<Lazy, E> {
        let root = Step::root(tree);
        self.run(root, passes)?;
        Ok(self.done[&root.key()].clone())
    }

    /// Does `root` and all the steps below it.
    fn run<E: From<TreeError>>(&mut self, root: Step, passes: &mut FilterTest<'_, E>) -> Result<(), E> {
        let mut stack = vec![root];
        while let Some(step) = stack.pop() {
            self.ctx.check().map_err(TreeError::from)?;
            if self.done.contains_key(&step.key()) {
                continue;
            }
            if (self.recalls_root || !stack.is_empty())
                && let Some(known) = self.recall(step)?
            {
                self.done.insert(step.key(), known);
            } else if let Some(operand) = step.operands().find(|operand| !self.done.contains_key(&operand.key())) {
                stack.extend([step, operand]);
            } else {
                self.compute(step, stack.is_empty(), passes)?;
            }
        }
        Ok(())
    }

    /// The result of `step`, if the cache has it in memory or on disk.
    fn recall(&mut self, step: Step) -> Result<Option<Lazy>, TreeError> {
        let (key, may_skip) = (step.key(), self.purpose != Purpose::Reports);
        if !step.is_shareable() {
            return Ok(None);
        }
        if may_skip && let Some(known) = self.cache.node(key) {
            return Ok(Some(known));
        }
        if !self.entries.contains_key(&key) {
            let entry = step.node.entry(step.next, self.cache, self.ctx)?;
            if may_skip
                && let Some(entry) = &entry
                && let Some(known) = entry.fetch(self.ctx)?.map(Lazy::from)
            {
                self.cache.store_node(key, known.clone(), self.ctx);
                return Ok(Some(known));
            }
            self.entries.insert(key, entry);
        }
        Ok(None)
    }

    /// Does a step whose operands are done.
    fn compute<E: From<TreeError>>(
        &mut self,
        step: Step,
        is_root: bool,
        passes: &mut FilterTest<'_, E>,
    ) -> Result<(), E> {
        let (key, start, ctx) = (step.key(), Instant::now(), self.ctx);
        let is_above_tie = step.operands().any(|operand| self.tied.contains(&operand.key()));
        let whole = step.whole(&self.done, !step.is_shareable() || is_above_tie, self.cache, ctx)?;
        if step.node.children().is_none() && step.node.filters().is_empty() {
            self.done.insert(key, whole);
            return Ok(());
        }
        let factors = whole.factors(ctx).map_err(TreeError::from)?;
        let (kept, case) = match step.node.filters() {
            [] => step.by_algorithm(&factors, ctx).map(|choice| (choice.factors, Some(choice.case)))?,
            _ => (step.by_filters(&factors, passes, ctx)?, None),
        };
        if self.purpose == Purpose::Reports {
            let (node, factors) = (step.node.clone(), step.summarize(&factors, ctx)?);
            self.reports.push(NodeReport { node, next: step.next, factors, kept: kept.clone(), case });
            if is_root {
                return Ok(());
            }
        }
        let mut result = self.product(step, &factors, &kept, is_root, passes)?;
        if is_above_tie || case.is_some_and(Case::is_tie) {
            self.tied.insert(key);
        } else if step.is_shareable() {
            result = self.remember(key, result, start.elapsed());
        }
        // Expanding here reports the work under this node's name.
        if !is_root {
            result.expand(ctx).map_err(TreeError::from)?;
        }
        self.done.insert(key, result);
        Ok(())
    }

    /// The product of the factors at the positions `kept`.
    fn product<E: From<TreeError>>(
        &self,
        step: Step,
        factors: &[Power<Lazy>],
        kept: &[usize],
        is_root: bool,
        passes: &mut FilterTest<'_, E>,
    ) -> Result<Lazy, E> {
        if self.purpose != Purpose::Shortcut
            && let Some(circuit) = step.shortcut(factors, kept, self.ctx)?
            && let tree = (self.planner)(&circuit, self.ctx)?
            && tree != *step.node
        {
            let Self { cache, planner, ctx, .. } = *self;
            let walk = Self::new(Purpose::Shortcut, Evaluator { cache, planner, ctx });
            return Self { recalls_root: self.recalls_root || !is_root, ..walk }.polynomial(&tree, passes);
        }
        let kept: Vec<_> = kept.iter().map(|&index| factors[index].base.clone()).collect();
        Ok(Lazy::product(&kept, self.ctx).map_err(TreeError::from)?)
    }

    /// Puts `result` in the cache. Its terms go to disk when they are computed.
    fn remember(&mut self, key: NodeKey, mut result: Lazy, spent: Duration) -> Lazy {
        if let Some(entry) = self.entries.remove(&key).flatten() {
            result = result.cached_in(Arc::new(entry.after(spent)));
        }
        self.cache.store_node(key, result.clone(), self.ctx);
        result
    }
}
