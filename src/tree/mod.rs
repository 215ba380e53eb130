//! Combinatorial resultant trees (Malić and Streinu), and the polynomial of each.
//!
//! A tree is an immutable DAG, and building one does no algebra. Each node carries a BLAKE3 digest of its structure,
//! so comparing trees is one step and a walk can visit each distinct subtree once.

mod cache_key;
mod choice;
pub mod circuit;
mod display;
mod error;
mod evaluate;
mod relabel;
mod report;
mod size;
mod step;
mod summary;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use circuit::{Circuit, NotACircuit};
pub use error::TreeError;
pub use evaluate::{Evaluator, Root};
pub use report::NodeReport;
pub use summary::{FactorList, FactorSummary};

use crate::base::{Context, EngineError};
use crate::cayley::{self, Index, Minor};
use crate::graph::{Edge, Graph, GraphError, Vertex};
use crate::poly::Poly;
use crate::rigidity::Dimension;

/// The greatest height of a tree, and the most filters on one node.
const MAX_DEPTH: usize = 1000;

/// A tree with members of the Cayley-Menger ideal of one dimension at its leaves. Leaves are equal when their
/// polynomials and dimensions are.
#[derive(Clone)]
pub struct Tree(Arc<Node>);

struct Node {
    shape: Shape,
    /// If there are any, the node keeps the factors that pass them all, in place of Algorithm 1's choice.
    filters: Vec<Filter>,
    graph: Graph,
    dimension: Dimension,
    digest: blake3::Hash,
    depth: usize,
    /// Whether there is a filter here or below.
    filtered: bool,
}

/// What a node is made of.
#[derive(Clone)]
pub enum Shape {
    Leaf { spelling: Spelling, poly: Poly },
    Resultant { left: Tree, right: Tree, edge: Edge },
}

/// How a leaf was written.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    /// As `K4` or `K5`.
    Simplex(Minor),
    Minor(Minor),
    Polynomial,
}

/// A test on factors that only the caller can run. Two are equal when they share their payload.
#[derive(Clone)]
pub struct Filter {
    /// Source text for printing.
    pub label: String,
    pub payload: Arc<dyn Any + Send + Sync>,
}

impl Tree {
    /// The leaf of the Cayley-Menger determinant on two more `vertices` than its dimension.
    pub(crate) fn simplex(vertices: &[Vertex], ctx: &Context) -> Result<Self, TreeError> {
        ctx.check()?;
        Ok(Self::generator(Minor::simplex(vertices)?))
    }

    /// The leaf of a minor of the Cayley matrix.
    pub(crate) fn minor(rows: &[Index], columns: &[Index], ctx: &Context) -> Result<Self, TreeError> {
        ctx.check()?;
        let minor = Minor::new(rows, columns)?;
        Ok(Self::member(Spelling::Minor(minor), minor.polynomial(), minor.dimension()))
    }

    /// The leaf of `minor`, written as `K4` or `K5` where it is one.
    pub(crate) fn generator(minor: Minor) -> Self {
        let has_name = matches!(minor.dimension(), Dimension::PLANE | Dimension::SPACE);
        let is_simplex = has_name && minor.rows()[0] == Index::Border && minor.rows() == minor.columns();
        let spelling = if is_simplex { Spelling::Simplex(minor) } else { Spelling::Minor(minor) };
        Self::member(spelling, minor.polynomial(), minor.dimension())
    }

    /// The leaf of any nonzero member of the ideal, normalised.
    pub(crate) fn leaf(poly: Poly, dimension: Dimension, ctx: &Context) -> Result<Self, TreeError> {
        if poly.is_zero() {
            return Err(TreeError::ZeroLeaf);
        }
        let poly = poly.normalized();
        if !cayley::in_ideal(&poly.clone().into(), dimension, ctx)? {
            return Err(TreeError::LeafOutsideIdeal(dimension));
        }
        Ok(Self::member(Spelling::Polynomial, poly, dimension))
    }

    /// The leaf of a normalised member of the ideal.
    fn member(spelling: Spelling, poly: Poly, dimension: Dimension) -> Self {
        let mut hasher = blake3::Hasher::new();
        hasher.update(b"leaf").update(&poly.fingerprint().0);
        // A member is one in all lower dimensions too, where a node may choose another factor. The keys of the cache
        // come from this digest, and those of the plane name no dimension.
        if dimension != Dimension::PLANE {
            hasher.update(dimension.to_string().as_bytes());
        }
        let (graph, shape, digest) = (cayley::graph_of(poly.vars()), Shape::Leaf { spelling, poly }, hasher.finalize());
        Self(Arc::new(Node { shape, filters: Vec::new(), graph, dimension, digest, depth: 0, filtered: false }))
    }

    /// The node that eliminates `edge` between two different trees.
    pub(crate) fn cres(&self, other: &Self, edge: Edge) -> Result<Self, TreeError> {
        let dimension = self.dimension();
        if other.dimension() != dimension {
            return Err(TreeError::TwoDimensions { left: dimension, right: other.dimension() });
        }
        let graph = self.graph().eliminate(other.graph(), edge)?;
        if self == other {
            return Err(GraphError::EqualOperands.into());
        }
        let depth = self.0.depth.max(other.0.depth) + 1;
        if depth > MAX_DEPTH {
            return Err(EngineError::limit(format!("a tree of height {depth}"), MAX_DEPTH).into());
        }
        let mut hasher = blake3::Hasher::new();
        hasher.update(b"cres").update(self.0.digest.as_bytes()).update(other.0.digest.as_bytes());
        let digest = hasher.update(format!("{edge:?}").as_bytes()).finalize();
        let shape = Shape::Resultant { left: self.clone(), right: other.clone(), edge };
        let filtered = self.0.filtered || other.0.filtered;
        Ok(Self(Arc::new(Node { shape, filters: Vec::new(), graph, dimension, digest, depth, filtered })))
    }

    /// The same tree, keeping at its top node only the factors that pass `filter` and any filters already there.
    pub(crate) fn keep(&self, filter: Filter) -> Result<Self, TreeError> {
        if self.filters().len() == MAX_DEPTH {
            return Err(EngineError::limit("this chain of `keep`", format!("{MAX_DEPTH} filters")).into());
        }
        // The node holds the payload, so no other filter can have its address while the digest is in use.
        let address = Arc::as_ptr(&filter.payload).addr().to_le_bytes();
        let digest = blake3::Hasher::new().update(b"keep").update(self.0.digest.as_bytes()).update(&address).finalize();
        let filters = [self.filters(), &[filter]].concat();
        let (shape, graph) = (self.shape().clone(), self.graph().clone());
        Ok(Self(Arc::new(Node {
            shape,
            filters,
            graph,
            dimension: self.dimension(),
            digest,
            depth: self.0.depth,
            filtered: true,
        })))
    }

    /// The graph at the root.
    pub fn graph(&self) -> &Graph {
        &self.0.graph
    }

    /// The dimension of its leaves.
    pub fn dimension(&self) -> Dimension {
        self.0.dimension
    }

    /// A hash of the whole structure, the same on every machine unless there is a filter.
    pub(crate) fn digest(&self) -> blake3::Hash {
        self.0.digest
    }

    /// What the root is made of.
    pub(crate) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// The filters on the root, in the order written.
    pub(crate) fn filters(&self) -> &[Filter] {
        &self.0.filters
    }

    /// The filters on the root and on every node below it.
    pub(crate) fn all_filters(&self) -> impl Iterator<Item = &Filter> {
        self.0.filtered.then(|| self.nodes()).into_iter().flatten().flat_map(Self::filters)
    }

    /// The two operands of the root, unless it is a leaf.
    pub fn children(&self) -> Option<[&Self; 2]> {
        match self.shape() {
            Shape::Leaf { .. } => None,
            Shape::Resultant { left, right, .. } => Some([left, right]),
        }
    }

    /// The distinct subtrees, each after its children and the left before the right. The root is last.
    pub fn nodes(&self) -> Vec<&Self> {
        let (mut order, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![(self, false)]);
        while let Some((tree, children_done)) = stack.pop() {
            if children_done {
                order.push(tree);
            } else if seen.insert(tree.0.digest) {
                stack.push((tree, true));
                stack.extend(tree.children().into_iter().flatten().rev().map(|child| (child, false)));
            }
        }
        order
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.0.digest == other.0.digest
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.digest.hash(state);
    }
}
