//! The (2,3) pebble game of Jacobs and Hendrickson (1997), with the components of Lee and Streinu (2008).
//!
//! By Laman's theorem, edges are independent in the plane when no k ≥ 2 vertices span more than 2k − 3 of them. Each
//! vertex has two pebbles, and an accepted edge points away from the vertex whose pebble covers it. A new edge is
//! independent exactly when reversing paths can free four pebbles at its ends. A rigid component is looked for only
//! when an edge is rejected, and then rejects later edges inside it without a search. The time is O(n²) at worst.

mod redundant;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};

/// The memory of a game for each vertex, with its two edges in the basis.
const BYTES_PER_VERTEX: f64 = 250.0;

/// A vertex, by its position among the graph's vertices.
type Index = usize;

/// A finished game: a basis of a graph's edges, oriented so that questions about it are quick.
pub struct PebbleGame {
    graph: Graph,
    /// The accepted edges: a maximal independent set, in ascending order.
    basis: Vec<Edge>,
    rejected: Vec<Edge>,
    /// For each pebble of each vertex, the far end of the edge that it covers.
    pebbles: Vec<[Option<Index>; 2]>,
    /// Adjacency in the basis.
    neighbours: Vec<Vec<Index>>,
    /// The numbers of the known rigid sets that hold each vertex, ascending.
    rigid_sets: Vec<Vec<usize>>,
    rigid_set_count: usize,
    search: Search,
}

/// The state of a breadth-first search, kept so that one costs only as much as it visits.
struct Search {
    round: u64,
    seen_in: Vec<u64>,
    parent: Vec<Index>,
    visited: Vec<Index>,
}

impl PebbleGame {
    /// Offers every edge of `graph` in ascending order.
    pub fn play(graph: &Graph, ctx: &Context) -> Result<Self> {
        Self::play_in_order(graph, graph.edges(), ctx)
    }

    /// Offers the edges of `graph` in the order of `edges`.
    pub fn play_in_order(graph: &Graph, edges: &[Edge], ctx: &Context) -> Result<Self> {
        let n = graph.vertices().len();
        let bytes = BYTES_PER_VERTEX * n as f64 + 2.0 * size_of_val(edges) as f64;
        ctx.ensure_memory(bytes, || format!("the pebble game on {n} vertices"))?;
        let mut game = Self {
            graph: graph.clone(),
            basis: Vec::new(),
            rejected: Vec::new(),
            pebbles: vec![[None; 2]; n],
            neighbours: vec![Vec::new(); n],
            rigid_sets: vec![Vec::new(); n],
            rigid_set_count: 0,
            search: Search { round: 0, seen_in: vec![0; n], parent: vec![0; n], visited: Vec::new() },
        };
        for &edge in edges {
            ctx.check()?;
            let ends = game.ends(edge).expect("a graph holds the ends of its edges");
            if game.offer(ends, ctx)? { game.basis.push(edge) } else { game.rejected.push(edge) }
        }
        game.basis.sort_unstable();
        Ok(game)
    }

    /// The rank of the graph in the generic rigidity matroid of the plane.
    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// The edges that depend on earlier ones, in the order in which they were offered.
    pub fn rejected(&self) -> &[Edge] {
        &self.rejected
    }

    /// Whether `edge` is in the basis.
    pub fn is_accepted(&self, edge: Edge) -> bool {
        self.basis.binary_search(&edge).is_ok()
    }

    /// The one circuit in the basis plus `edge`, if there is one. The edge need not be in the graph.
    pub fn fundamental_circuit(&mut self, edge: Edge) -> Option<Graph> {
        let ends = self.ends(edge)?;
        if self.is_accepted(edge) || self.gather(ends) {
            return None;
        }
        // With three pebbles on the ends, what they reach is the least rigid set that holds both.
        self.find_pebble(&ends, |vertex| ends.contains(&vertex));
        let covered = self.search.visited.iter().flat_map(|&from| {
            let labels = self.graph.vertices();
            self.pebbles[from].into_iter().flatten().filter_map(move |to| Edge::new(labels[from], labels[to]).ok())
        });
        Some(Graph::from_edges(covered.chain([edge])))
    }

    /// The maximal rigid subgraphs, ordered by their first edges. They partition the edges: a lone edge is one.
    pub fn rigid_components(&mut self, ctx: &Context) -> Result<Vec<Graph>> {
        let first = self.rigid_set_count;
        let mut components: Vec<Vec<Edge>> = Vec::new();
        for &edge in self.graph.clone().edges() {
            ctx.check()?;
            let ends = self.ends(edge).expect("a graph holds the ends of its edges");
            match self.common_rigid_set(ends).and_then(|set| set.checked_sub(first)) {
                Some(known) => components[known].push(edge),
                None => {
                    self.gather(ends);
                    self.record_component(ends, ctx)?;
                    components.push(vec![edge]);
                }
            }
        }
        Ok(components.into_iter().map(Graph::from_edges).collect())
    }

    fn ends(&self, edge: Edge) -> Option<[Index; 2]> {
        let (a, b) = edge.ends();
        let index = |vertex| self.graph.vertices().binary_search(&vertex).ok();
        Some([index(a)?, index(b)?])
    }

    /// Accepts the edge between `ends` if it is independent of the basis.
    fn offer(&mut self, ends: [Index; 2], ctx: &Context) -> Result<bool> {
        let [from, to] = self.by_degree(ends);
        // A circuit has no vertex of degree under 3, so a vertex's first two edges need no search.
        if self.neighbours[from].len() >= 2 {
            if self.common_rigid_set(ends).is_some() {
                return Ok(false);
            }
            if !self.gather(ends) {
                self.record_component(ends, ctx)?;
                return Ok(false);
            }
        }
        self.move_pebble(from, None, Some(to));
        self.neighbours[from].push(to);
        self.neighbours[to].push(from);
        // Two edges into a rigid set make a vertex part of it, which spares finding that set again.
        if let [first, second] = self.neighbours[from][..]
            && self.rigid_sets[from].is_empty()
            && let Some(set) = self.common_rigid_set([first, second])
        {
            self.rigid_sets[from].push(set);
        }
        Ok(true)
    }

    fn by_degree(&self, [a, b]: [Index; 2]) -> [Index; 2] {
        if self.neighbours[a].len() < self.neighbours[b].len() { [a, b] } else { [b, a] }
    }

    fn move_pebble(&mut self, vertex: Index, old: Option<Index>, new: Option<Index>) {
        let pebbles = &mut self.pebbles[vertex];
        pebbles[usize::from(pebbles[0] != old)] = new;
    }

    /// Frees as many pebbles at `ends` as possible, which is at least three, and tells whether that is all four.
    fn gather(&mut self, ends: [Index; 2]) -> bool {
        for end in ends {
            while self.pebbles[end] != [None; 2] {
                let Some(mut at) = self.find_pebble(&[end], |vertex| ends.contains(&vertex)) else { break };
                while at != end {
                    let parent = self.search.parent[at];
                    self.move_pebble(at, None, Some(parent));
                    self.move_pebble(parent, Some(at), None);
                    at = parent;
                }
            }
        }
        ends.iter().all(|&end| self.pebbles[end] == [None; 2])
    }

    /// The nearest vertex with a free pebble that `starts` lead to, without entering a `closed` vertex.
    fn find_pebble(&mut self, starts: &[Index], closed: impl Fn(Index) -> bool) -> Option<Index> {
        let search = &mut self.search;
        search.round += 1;
        search.visited.clear();
        search.visited.extend(starts);
        starts.iter().for_each(|&start| search.seen_in[start] = search.round);
        let mut next = 0;
        while let Some(&from) = search.visited.get(next) {
            next += 1;
            for to in self.pebbles[from].into_iter().flatten() {
                if search.seen_in[to] != search.round && !closed(to) {
                    search.seen_in[to] = search.round;
                    search.parent[to] = from;
                    if self.pebbles[to].contains(&None) {
                        return Some(to);
                    }
                    search.visited.push(to);
                }
            }
        }
        None
    }

    fn common_rigid_set(&self, ends: [Index; 2]) -> Option<usize> {
        let [few, many] = self.by_degree(ends).map(|end| &self.rigid_sets[end]);
        few.iter().copied().find(|set| many.binary_search(set).is_ok())
    }

    /// Records the rigid component of `ends`, which hold three free pebbles and can get no fourth. It consists of the
    /// vertices that lead to no other free pebble.
    fn record_component(&mut self, ends: [Index; 2], ctx: &Context) -> Result<()> {
        // A component stays connected without any one vertex, so the busier end's neighbours need no visit.
        let [quiet, busy] = self.by_degree(ends);
        let mut members = vec![busy, quiet];
        let mut inside: FxHashSet<Index> = ends.into_iter().collect();
        let mut next = 1;
        while let Some(&member) = members.get(next) {
            next += 1;
            for i in 0..self.neighbours[member].len() {
                ctx.check()?;
                let candidate = self.neighbours[member][i];
                if !inside.contains(&candidate)
                    && !self.pebbles[candidate].contains(&None)
                    && self.find_pebble(&[candidate], |vertex| inside.contains(&vertex)).is_none()
                {
                    members.extend(&self.search.visited);
                    inside.extend(&self.search.visited);
                }
            }
        }
        // An older set that shares two vertices with the component lies inside it, and is dropped.
        let mut shared: FxHashMap<usize, usize> = FxHashMap::default();
        for &set in members[1..].iter().flat_map(|&member| &self.rigid_sets[member]) {
            *shared.entry(set).or_insert_with(|| usize::from(self.rigid_sets[busy].binary_search(&set).is_ok())) += 1;
        }
        shared.retain(|_, count| *count >= 2);
        for member in members {
            if !shared.is_empty() {
                self.rigid_sets[member].retain(|set| !shared.contains_key(set));
            }
            self.rigid_sets[member].push(self.rigid_set_count);
        }
        self.rigid_set_count += 1;
        Ok(())
    }
}
