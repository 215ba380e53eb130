//! The number of complex realizations of a Laman graph with generic lengths, by the recursion on pairs of graphs of
//! Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho (The number of realizations of a Laman graph, 2018).

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::base::{Context, EngineError, Result};
use crate::graph::Graph;

/// The most vertices that may be left once those of degree 2 are gone.
pub const MAX_CORE: usize = 16;

/// From this many vertices on, a count can take a second.
const SLOW_CORE: usize = 14;

/// The most counts that are remembered.
const MAX_KNOWN: usize = 1 << 21;

/// The ends of an edge in each of two multigraphs that have the same edges.
type Biedge = [[u8; 2]; 2];

/// For each of the two graphs, the vertex that each vertex has been merged into.
#[derive(Clone, Copy)]
struct Merged([[u8; MAX_CORE]; 2]);

impl Merged {
    fn none() -> Self {
        Self([std::array::from_fn(|vertex| vertex as u8); 2])
    }

    fn ends(&self, edge: Biedge, side: usize) -> [u8; 2] {
        edge[side].map(|end| self.0[side][usize::from(end)])
    }

    fn is_loop(&self, edge: Biedge, side: usize) -> bool {
        let [a, b] = self.ends(edge, side);
        a == b
    }

    fn contract(mut self, edge: Biedge, side: usize) -> Self {
        let [a, b] = self.ends(edge, side);
        self.0[side] = self.0[side].map(|vertex| if vertex == a { b } else { vertex });
        self
    }
}

/// Whether the ranks of the two graphs add up to one more than the number of edges.
fn is_balanced(edges: &[Biedge]) -> bool {
    let (mut merged, mut rank) = (Merged::none(), 0);
    for &edge in edges {
        for side in 0..2 {
            rank += usize::from(!merged.is_loop(edge, side));
            merged = merged.contract(edge, side);
        }
    }
    rank == edges.len() + 1
}

/// `edges` once the graph on `side` is contracted, with the vertices numbered in order of appearance.
fn minor(edges: &[Biedge], merged: &Merged, side: usize) -> Vec<Biedge> {
    let (mut names, mut used) = ([[u8::MAX; MAX_CORE]; 2], [0; 2]);
    let rename = |&edge: &Biedge| {
        [(0, merged.ends(edge, side)), (1, edge[1 - side])].map(|(graph, ends)| {
            let [a, b] = ends.map(|end| {
                let name = &mut names[graph][usize::from(end)];
                if *name == u8::MAX {
                    *name = used[graph];
                    used[graph] += 1;
                }
                *name
            });
            [a.min(b), a.max(b)]
        })
    };
    edges.iter().map(rename).collect()
}

struct Counter<'a> {
    known: FxHashMap<Vec<Biedge>, u64>,
    ctx: &'a Context,
}

impl Counter<'_> {
    /// The count for a balanced pair of graphs without loops.
    fn count(&mut self, edges: Vec<Biedge>) -> Result<u64> {
        let [first, rest @ ..] = &edges[..] else { return Ok(1) };
        if rest.is_empty() {
            return Ok(1);
        }
        if let Some(&count) = self.known.get(&edges) {
            return Ok(count);
        }
        let merged = Merged::none().contract(*first, 0).contract(*first, 1);
        let count = self.split(rest, merged, &mut [Vec::new(), Vec::new()])?;
        if self.known.len() < MAX_KNOWN {
            self.known.insert(edges, count);
        }
        Ok(count)
    }

    /// The sum over the ways to deal out `rest`. An edge that goes to one side's part is contracted on the other side.
    fn split(&mut self, rest: &[Biedge], merged: Merged, parts: &mut [Vec<Biedge>; 2]) -> Result<u64> {
        let Some((&edge, rest)) = rest.split_first() else {
            self.ctx.check()?;
            let minors = [0, 1].map(|side| minor(&parts[side], &merged, side));
            if !minors.iter().all(|edges| edges.is_empty() || is_balanced(edges)) {
                return Ok(0);
            }
            let [small, large] = if minors[0].len() < minors[1].len() { minors } else { swapped(minors) };
            let factor = self.count(small)?;
            return Ok(if factor == 0 { 0 } else { factor * self.count(large)? });
        };
        let mut sum = 0;
        for side in (0..2).filter(|&side| !merged.is_loop(edge, side)) {
            let merged = merged.contract(edge, 1 - side);
            if !parts[1 - side].iter().any(|&other| merged.is_loop(other, 1 - side)) {
                parts[side].push(edge);
                sum += self.split(rest, merged, parts)?;
                parts[side].pop();
            }
        }
        Ok(sum)
    }
}

fn swapped<T>([a, b]: [T; 2]) -> [T; 2] {
    [b, a]
}

/// [`realization_count`] over 2^`halvings`, as a machine word.
pub fn realizations(graph: &Graph, halvings: usize, ctx: &Context) -> Result<u64> {
    let count = u64::try_from(realization_count(graph, ctx)? >> halvings);
    Ok(count.map_err(|_| EngineError::limit("the number of realizations", u64::MAX))?.max(1))
}

/// The number of realizations of the Laman graph `graph`, where mirror images count as one.
pub fn realization_count(graph: &Graph, ctx: &Context) -> Result<BigUint> {
    let mut neighbours = graph.neighbours();
    // A vertex of degree 2 lies at either meeting point of two circles.
    let (mut doublings, mut waiting) = (0usize, Vec::from_iter(0..neighbours.len()));
    while let Some(vertex) = waiting.pop() {
        ctx.check()?;
        if neighbours[vertex].len() == 2 {
            doublings += 1;
            for other in std::mem::take(&mut neighbours[vertex]) {
                neighbours[other].retain(|&end| end != vertex);
                waiting.push(other);
            }
        }
    }
    let mut left: Vec<usize> = (0..neighbours.len()).filter(|&vertex| !neighbours[vertex].is_empty()).collect();
    if left.len() > MAX_CORE {
        let what = format!("counting the realizations of {} vertices that each meet three edges or more", left.len());
        return Err(EngineError::limit(what, MAX_CORE));
    }
    // Closing cycles early prunes the search.
    let (mut placed, mut edges) = (Vec::new(), Vec::new());
    let ties = |vertex: usize, placed: &[usize]| neighbours[vertex].iter().filter(|end| placed.contains(end)).count();
    while let Some(next) = (0..left.len()).max_by_key(|&i| (ties(left[i], &placed), neighbours[left[i]].len())) {
        let vertex = left.swap_remove(next);
        let earlier = (0..placed.len()).filter(|&i| neighbours[vertex].contains(&placed[i]));
        edges.extend(earlier.map(|i| [[i as u8, placed.len() as u8]; 2]));
        placed.push(vertex);
    }
    if placed.len() >= SLOW_CORE {
        ctx.phase("counting realizations", 0);
    }
    let with_mirror_images = Counter { known: FxHashMap::default(), ctx }.count(edges)?;
    Ok(BigUint::max((BigUint::from(with_mirror_images) << doublings) >> 1u8, 1u8.into()))
}
