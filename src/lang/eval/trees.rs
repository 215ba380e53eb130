//! The polynomials of trees, whose filters are functions of the language.

use std::sync::Arc;

use super::Machine;
use crate::expand::slices::Sliceable;
use crate::expand::{self, DiskSpace};
use crate::lang::error::{Error, Result};
use crate::lang::value::convert::expected;
use crate::lang::value::{Function, Value};
use crate::poly::Poly;
use crate::resultant::Lazy;
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Evaluator, Filter, NodeReport, Tree, TreeError};

impl<'a> Machine<'a> {
    fn evaluator(&self) -> Evaluator<'a> {
        Evaluator { cache: self.cache, planner: Circuit::plan, ctx: self.ctx }
    }

    pub fn tree_polynomial(&mut self, tree: &Tree) -> Result<Poly> {
        Ok(self.tree_lazy(tree)?.expand(self.ctx).map_err(TreeError::from)?)
    }

    /// The polynomial of a tree, with its root unexpanded.
    pub fn tree_lazy(&mut self, tree: &Tree) -> Result<Lazy> {
        self.evaluator().lazy(tree, &mut |filter, factor| self.passes(filter, factor, tree.dimension()))
    }

    /// The way to the slices of the polynomial of a tree or a circuit.
    pub fn sliceable(&mut self, value: &Value, disk: &DiskSpace) -> Result<Sliceable> {
        let ctx = self.ctx;
        let tree = match value {
            Value::Tree(tree) => {
                if let Some(circuit) =
                    Circuit::new(tree.graph(), tree.dimension(), ctx).ok().filter(|_| tree.filters().is_empty())
                {
                    expand::ensure_plausible(&circuit, disk, ctx)?;
                }
                tree.clone()
            }
            Value::Graph(graph) => {
                let help = "outside the plane, end the script with a tree, such as `plan(g, dim = 3)`";
                let is_spatial = || Dimension::SPACE.is_circuit(graph, ctx) == Ok(true);
                let explain = |fault| if is_spatial() { Error::from(fault).help(help) } else { Error::from(fault) };
                let circuit = Circuit::new(graph, Dimension::PLANE, ctx).map_err(explain)?;
                expand::ensure_plausible(&circuit, disk, ctx)?;
                circuit.plan(ctx)?
            }
            _ => {
                let help = "the script must end with the tree itself, not with a `let`, a `print` or its `poly`";
                return Err(expected("a tree or a circuit to expand", value).help(help));
            }
        };
        if let Some(norm) = expand::without_operands(&tree, ctx)? {
            return Ok(norm);
        }
        let root = self.evaluator().root(&tree, &mut |filter, factor| self.passes(filter, factor, tree.dimension()))?;
        Ok(expand::sliceable(&root, tree.dimension(), self.evaluator())?)
    }

    /// The factors and the choice at each node of a tree.
    pub fn tree_probe(&mut self, tree: &Tree) -> Result<Vec<NodeReport>> {
        self.evaluator().probe(tree, &mut |filter, factor| self.passes(filter, factor, tree.dimension()))
    }

    /// The filter that puts `function` in a tree. Equal functions get the same filter, so that their trees are equal.
    pub fn filter(&mut self, function: Function) -> Filter {
        let text = function.to_string();
        let label = if text.contains("=>") { format!("({text})") } else { text };
        let mut filters = self.store.filters();
        if let Some(known) = filters.get(&label).filter(|known| *Function::of_filter(known) == function) {
            return known.clone();
        }
        let filter = Filter { label: label.clone(), payload: Arc::new(function) };
        filters.insert(label, filter.clone());
        filter
    }

    /// Runs a tree's filter on a factor.
    fn passes(&mut self, filter: &Filter, factor: &Lazy, dimension: Dimension) -> Result<bool> {
        self.filter_in(Some(dimension), Function::of_filter(filter), factor)
    }

    /// Runs a filter on a factor, which has the `dimension` meanwhile.
    pub(super) fn filter_in(&mut self, dimension: Option<Dimension>, filter: &Function, factor: &Lazy) -> Result<bool> {
        let outer = std::mem::replace(&mut self.filtering, dimension);
        let verdict = self.test(filter, factor.clone().into());
        self.filtering = outer;
        verdict
    }
}

impl Function {
    /// The function that `keep` put in a tree.
    pub(in crate::lang) fn of_filter(filter: &Filter) -> &Self {
        filter.payload.downcast_ref().expect("only `keep` makes filters")
    }
}
