//! The work at one node of a tree: the resultant of its operands, and the choice among that resultant's factors.

use rustc_hash::FxHashMap;

use super::choice::{Choice, choose};
use super::{Circuit, FactorList, FactorSummary, Filter, Shape, Tree, TreeError};
use crate::base::Context;
use crate::cache::{Cache, NodeKey};
use crate::cayley;
use crate::graph::{Edge, Side};
use crate::poly::Power;
use crate::resultant::Lazy;

/// The share of a circuit's estimated degree that its polynomial is taken to reach.
const NEARLY: f64 = 0.75;

/// The caller's way to run a filter on a factor.
pub type FilterTest<'a, E> = dyn FnMut(&Filter, &Lazy) -> Result<bool, E> + 'a;

/// The results of steps, by their keys.
pub type Done = FxHashMap<NodeKey, Lazy>;

/// A node, with all that its choice depends on.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub node: &'a Tree,
    /// The edge that the parent eliminates.
    pub next: Option<Edge>,
}

impl<'a> Step<'a> {
    pub fn root(node: &'a Tree) -> Self {
        Self { node, next: None }
    }

    /// Whether the cache may hold the result. A filter's digest is its address, which means nothing once the tree is
    /// gone.
    pub fn is_shareable(self) -> bool {
        !self.node.0.filtered && self.node.children().is_some()
    }

    pub fn key(self) -> NodeKey {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.node.0.digest.as_bytes());
        if let Some(edge) = self.next.filter(|_| self.node.filters().is_empty()) {
            hasher.update(edge.to_string().as_bytes());
        }
        NodeKey(hasher.finalize())
    }

    pub fn operands(self) -> impl Iterator<Item = Step<'a>> {
        let operands = match self.node.shape() {
            Shape::Leaf { .. } => None,
            Shape::Resultant { left, right, edge } => Some([left, right].map(|node| Step { node, next: Some(*edge) })),
        };
        operands.into_iter().flatten()
    }

    /// The polynomial whose factors are chosen among: a leaf's own, or the resultant of the operands.
    /// With `on_disk`, the terms of its factors are kept on disk.
    pub fn whole(self, done: &Done, on_disk: bool, cache: &Cache, ctx: &Context) -> Result<Lazy, TreeError> {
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
        let resultant = if on_disk { cache.resultant_on_disk(f, g, var, ctx) } else { cache.resultant(f, g, var, ctx) };
        if resultant.is_zero(ctx)? { Err(TreeError::ZeroResultant { node: self.node.clone() }) } else { Ok(resultant) }
    }

    pub fn summarize(self, factors: &[Power<Lazy>], ctx: &Context) -> Result<Vec<FactorSummary>, TreeError> {
        // A resultant of two members is a member, and only a filter can leave an operand outside the ideal.
        let in_ideal = self.operands().all(|operand| operand.node.filters().is_empty());
        Ok(FactorSummary::of_all(factors, self.node.dimension(), in_ideal, ctx)?)
    }

    /// The circuit of the factor that Algorithm 1 chose, if that would have to be lifted away from a larger one.
    ///
    /// An irreducible member of the ideal on a circuit is the circuit's polynomial, whichever tree it comes from.
    pub fn shortcut(
        self,
        factors: &[Power<Lazy>],
        kept: &[usize],
        ctx: &Context,
    ) -> Result<Option<Circuit>, TreeError> {
        let (&[index], []) = (kept, self.node.filters()) else { return Ok(None) };
        if !factors[index].base.needs_lifting() {
            return Ok(None);
        }
        let support = cayley::support(&factors[index].base, ctx)?;
        let Ok(circuit) = Circuit::new(&support, self.node.dimension(), ctx) else { return Ok(None) };
        let has_symbols = factors[index].base.degrees(ctx)?.len() > circuit.graph().edges().len();
        Ok((!has_symbols).then_some(circuit))
    }

    /// The node's circuit, if the choice must be its polynomial, and the resultant seems to have another factor of
    /// nearly that degree or more.
    pub fn circuit_beside_large_factor(
        self,
        done: &Done,
        cache: &Cache,
        ctx: &Context,
    ) -> Result<Option<Circuit>, TreeError> {
        let Some(circuit) =
            Circuit::new(self.node.graph(), self.node.dimension(), ctx).ok().filter(|_| self.is_shareable())
        else {
            return Ok(None);
        };
        let (whole, degree) = (self.whole(done, false, cache, ctx)?, circuit.rough_degree(ctx)? * NEARLY);
        let has_symbols = whole.degrees(ctx)?.iter().any(|(var, _)| cayley::edge(var).is_none());
        let Some(resultant) = whole.as_resultant().filter(|_| !has_symbols) else { return Ok(None) };
        Ok(resultant.seems_to_have_two_factors_of(degree as u32 as usize, ctx)?.then_some(circuit))
    }

    pub fn by_algorithm(self, factors: &[Power<Lazy>], ctx: &Context) -> Result<Choice, TreeError> {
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
    pub fn by_filters<E: From<TreeError>>(
        self,
        factors: &[Power<Lazy>],
        passes: &mut FilterTest<'_, E>,
        ctx: &Context,
    ) -> Result<Vec<usize>, E> {
        let mut kept = Vec::new();
        'factors: for (index, factor) in factors.iter().enumerate() {
            for filter in self.node.filters() {
                if !passes(filter, &factor.base)? {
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
