//! The number of complex realizations of a Laman graph with generic lengths, by the recursion on pairs of graphs of
//! Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho (The number of realizations of a Laman graph, 2018).
//!
//! The same recursion gives the total degree of a circuit's polynomial. That is the degree of what is left when the
//! first length goes to zero, and the ways for it to do so are the recursion's ways to deal out the other edges. With
//! one edge more than a Laman graph has, either one of the two parts has an edge too many, and brings a polynomial of
//! its own; or that edge goes to zero as well, and brings a power of its variable. This is ray shooting in the tropical
//! variety (Dickenstein, Feichtner and Sturmfels, Tropical discriminants, 2007), with lexicographic weights.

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

/// How many more edges there are than the ranks of the two graphs hold, which is one less than their sum.
fn surplus(edges: &[Biedge]) -> isize {
    let (mut merged, mut rank) = (Merged::none(), 0);
    for &edge in edges {
        for side in 0..2 {
            rank += isize::from(!merged.is_loop(edge, side));
            merged = merged.contract(edge, side);
        }
    }
    if edges.is_empty() { 0 } else { edges.len() as isize + 1 - rank }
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

/// The edges that have been dealt out.
#[derive(Default)]
struct Deal {
    parts: [Vec<Biedge>; 2],
    /// The surplus that is left for the parts.
    surplus: isize,
}

impl Counter<'_> {
    /// For a pair of graphs without loops: the count if they have no `surplus`, and if it is 1, the total degree of
    /// their polynomial times the number of realizations at a general zero of it.
    fn count(&mut self, edges: Vec<Biedge>, surplus: isize) -> Result<u64> {
        let [first, rest @ ..] = &edges[..] else { return Ok(1) };
        if rest.is_empty() {
            return Ok(1);
        }
        if let Some(&count) = self.known.get(&edges) {
            return Ok(count);
        }
        let merged = Merged::none().contract(*first, 0).contract(*first, 1);
        let count = self.split(rest, merged, &mut Deal { surplus, ..Deal::default() })?;
        if self.known.len() < MAX_KNOWN {
            self.known.insert(edges, count);
        }
        Ok(count)
    }

    /// The sum over the ways to deal out `rest`. An edge that goes to one side's part is contracted on the other side.
    fn split(&mut self, rest: &[Biedge], merged: Merged, deal: &mut Deal) -> Result<u64> {
        let Some((&edge, rest)) = rest.split_first() else { return self.product(&merged, deal) };
        let keeps = |deal: &Deal, merged: &Merged, side: usize| {
            !deal.parts[side].iter().any(|&other| merged.is_loop(other, side))
        };
        let mut sum = 0;
        for side in (0..2).filter(|&side| !merged.is_loop(edge, side)) {
            let merged = merged.contract(edge, 1 - side);
            if keeps(deal, &merged, 1 - side) {
                deal.parts[side].push(edge);
                sum += self.split(rest, merged, deal)?;
                deal.parts[side].pop();
            }
        }
        if deal.surplus > 0
            && let merged = merged.contract(edge, 0).contract(edge, 1)
            && (0..2).all(|side| keeps(deal, &merged, side))
        {
            deal.surplus -= 1;
            sum += self.split(rest, merged, deal)?;
            deal.surplus += 1;
        }
        Ok(sum)
    }

    /// What a finished deal adds to the count.
    fn product(&mut self, merged: &Merged, deal: &Deal) -> Result<u64> {
        self.ctx.check()?;
        let minors = [0, 1].map(|side| minor(&deal.parts[side], merged, side)).map(|edges| (surplus(&edges), edges));
        if minors[0].0 + minors[1].0 != deal.surplus || minors.iter().any(|minor| minor.0 < 0) {
            return Ok(0);
        }
        let [small, large] = if minors[0].1.len() < minors[1].1.len() { minors } else { swapped(minors) };
        let factor = self.count(small.1, small.0)?;
        Ok(if factor == 0 { 0 } else { factor * self.count(large.1, large.0)? })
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
    let with_mirror_images = count_core(&neighbours, 0, ctx)?;
    Ok(BigUint::max((BigUint::from(with_mirror_images) << doublings) >> 1u8, 1u8.into()))
}

/// The total degree of the polynomial of a `circuit` of the plane.
pub fn circuit_degree(circuit: &Graph, ctx: &Context) -> Result<u64> {
    // At a general zero, the whole may be reflected, and so may either side of each 2-separation.
    Ok(count_core(&circuit.neighbours(), 1, ctx)? >> (1 + circuit.separations(ctx)?))
}

/// The count for the graph with these `neighbours`, which has `surplus` more edges than a Laman graph.
fn count_core(neighbours: &[Vec<usize>], surplus: isize, ctx: &Context) -> Result<u64> {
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
    Counter { known: FxHashMap::default(), ctx }.count(edges, surplus)
}
