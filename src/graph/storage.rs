//! The sorted edges and vertices behind a graph. A large graph with small ones added is merged only when it is read.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::{Edge, Vertex};
use crate::base::addends::Addends;
use crate::base::workers;
use crate::vertex::Numbering;

/// A graph of fewer bytes is simply copied by a sum.
const LEAST_BYTES: usize = 2048;
/// From this many edges on, they are sorted by the numbers of their ends, and repeated ends are dropped first.
const MANY_EDGES: usize = 1 << 16;
/// The same for edges with names, which are slower to compare.
const MANY_NAMED_EDGES: usize = 32;
/// Sorting the edges by their higher ends costs about as much as this many passes over them.
const PASSES_PER_SORT: usize = 16;

/// Edges and vertices, both ascending. The vertices include the ends of the edges.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sets {
    pub edges: Box<[Edge]>,
    pub vertices: Box<[Vertex]>,
}

impl Sets {
    pub fn union(&self, other: &Self) -> Self {
        Self { edges: merged(&self.edges, &other.edges), vertices: merged(&self.vertices, &other.vertices) }
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.edges) + size_of_val(&*self.vertices)
    }
}

#[derive(Default)]
pub struct Storage {
    sets: OnceLock<Sets>,
    /// The graphs that this is the union of, until it has its own `sets`. Each of them has.
    addends: Mutex<Addends<Arc<Storage>>>,
    by_higher_end: OnceLock<Box<[Edge]>>,
    numbering: OnceLock<Box<Numbering>>,
    /// How often all the edges have been searched for lack of those.
    passes: AtomicUsize,
}

impl Storage {
    pub fn new(sets: Sets) -> Arc<Self> {
        Arc::new(Self { sets: sets.into(), ..Self::default() })
    }

    /// The sets of `edges`, their ends and `vertices`, which come in any order and may repeat.
    pub fn of(mut vertices: Vec<Vertex>, mut edges: Vec<Edge>) -> Arc<Self> {
        let ends = edges.iter().flat_map(|edge| <[Vertex; 2]>::from(edge.ends()));
        let are_small = ends.clone().all(Vertex::is_small);
        if edges.len() < if are_small { MANY_EDGES } else { MANY_NAMED_EDGES } {
            vertices.extend(ends);
            return Self::new(Sets { edges: sorted_set(edges), vertices: sorted_set(vertices) });
        }
        let numbering = Numbering::of(vertices.into_iter().chain(ends));
        if are_small {
            edges.sort_unstable();
        } else {
            edges.sort_by_cached_key(|edge| <[Vertex; 2]>::from(edge.ends()).map(|end| numbering.number(end)));
        }
        edges.dedup();
        Self::new(Sets { edges: edges.into(), vertices: numbering.vertices().into() })
    }

    /// The position of one of the vertices. This is how every algorithm gets its dense indices.
    #[inline]
    pub fn index(&self, vertex: Vertex) -> usize {
        let vertices = &self.sets().vertices;
        if vertex.is_small() || vertices.len() < MANY_NAMED_EDGES {
            return vertices.partition_point(|&other| other < vertex);
        }
        let numbering = self.numbering.get_or_init(|| Box::new(Numbering::of(vertices.iter().copied())));
        numbering.index(vertex).unwrap_or(vertices.len())
    }

    #[inline]
    pub fn sets(&self) -> &Sets {
        self.sets.get().unwrap_or_else(|| self.merge())
    }

    #[cold]
    fn merge(&self) -> &Sets {
        let mut addends = workers::lock(&self.addends);
        self.sets.get_or_init(|| {
            let addends = std::mem::take(&mut *addends);
            addends.parts().iter().rfold(Sets::default(), |later, earlier| earlier.sets().union(&later))
        })
    }

    pub fn is_merged(&self) -> bool {
        self.sets.get().is_some()
    }

    /// The parts, unless they have been merged.
    fn addends(&self) -> Option<Addends<Arc<Self>>> {
        if self.is_merged() {
            return None;
        }
        Some(workers::lock(&self.addends).clone()).filter(|addends| !addends.parts().is_empty())
    }

    /// Whether `test` holds for the whole or for some part. This merges nothing.
    #[inline]
    pub fn any_part(&self, test: impl Fn(&Sets) -> bool) -> bool {
        match self.addends() {
            Some(addends) => addends.parts().iter().any(|part| test(part.sets())),
            None => test(self.sets()),
        }
    }

    pub fn bytes(&self) -> usize {
        match self.addends() {
            Some(addends) => addends.parts().iter().map(|part| part.bytes()).sum(),
            None => self.sets().bytes(),
        }
    }

    /// The union, in about the time that the smaller graph takes to copy.
    pub fn plus(self: &Arc<Self>, other: &Arc<Self>) -> Arc<Self> {
        let (large, small) = if self.bytes() < other.bytes() { (other, self) } else { (self, other) };
        let union = |a: &Self, b: &Self| Self::new(a.sets().union(b.sets()));
        if small.sets().vertices.is_empty() {
            return large.clone();
        } else if large.bytes() < LEAST_BYTES {
            return union(large, small);
        }
        let mut addends = large.addends().unwrap_or_else(|| Addends::of(large.clone()));
        let Ok(()) = addends.push::<Infallible>(small.clone(), |part| part.bytes(), |a, b| Ok(union(&a, &b)));
        match addends.parts() {
            [only] => only.clone(),
            _ => Arc::new(Self { addends: Mutex::new(addends), ..Self::default() }),
        }
    }

    /// The neighbours of `high` that are below it, ascending. A graph that is asked often gets an index.
    pub fn lower_neighbours(&self, high: Vertex) -> Vec<Vertex> {
        let mut candidates = &self.sets().edges[..];
        if self.passes.fetch_add(1, Ordering::Relaxed) >= PASSES_PER_SORT {
            let sorted = self.by_higher_end.get_or_init(|| {
                let mut edges = Box::<[Edge]>::from(candidates);
                edges.sort_unstable_by_key(|edge| (edge.ends().1, edge.ends().0));
                edges
            });
            let rest = &sorted[sorted.partition_point(|edge| edge.ends().1 < high)..];
            candidates = &rest[..rest.partition_point(|edge| edge.ends().1 == high)];
        }
        candidates.iter().filter(|edge| edge.ends().1 == high).map(|edge| edge.ends().0).collect()
    }
}

pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Box<[T]> {
    items.sort_unstable();
    items.dedup();
    items.into()
}

/// The union of two ascending sets. The larger is copied in runs, so that adding one edge to a large graph is quick.
fn merged<T: Ord + Copy>(a: &[T], b: &[T]) -> Box<[T]> {
    let (few, mut many) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut items = Vec::with_capacity(a.len() + b.len());
    for item in few {
        let (lower, rest) = many.split_at(many.partition_point(|other| other < item));
        items.extend_from_slice(lower);
        items.push(*item);
        many = rest.strip_prefix(&[*item]).unwrap_or(rest);
    }
    items.extend_from_slice(many);
    items.into()
}
