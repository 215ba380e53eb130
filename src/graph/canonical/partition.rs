//! Ordered partitions of the vertices, refined until equitable: the vertices of a cell have equally many neighbours in
//! each cell. Every choice depends on positions and counts alone, so refinement commutes with relabelling.

use std::collections::VecDeque;

use crate::base::{Context, Result};

/// A cell is a run of `order`, and is named by the position at which it starts.
#[derive(Clone)]
pub struct Partition {
    pub order: Vec<usize>,
    pub position: Vec<usize>,
    /// The cell of each vertex.
    cell: Vec<usize>,
    /// The position after each cell.
    end: Vec<usize>,
}

impl Partition {
    /// The coarsest equitable partition of a graph that has a vertex.
    pub fn equitable(adjacency: &[Vec<usize>], ctx: &Context) -> Result<Self> {
        let n = adjacency.len();
        let mut all = Self { order: (0..n).collect(), position: (0..n).collect(), cell: vec![0; n], end: vec![n; n] };
        all.refine(0, adjacency, ctx)?;
        Ok(all)
    }

    pub fn cells(&self) -> impl Iterator<Item = &[usize]> {
        self.order.chunk_by(|&a, &b| self.cell[a] == self.cell[b])
    }

    /// The first cell whose order matters. The others hold twins: each is joined to all or none of every cell.
    pub fn target(&self, adjacency: &[Vec<usize>]) -> Option<&[usize]> {
        self.cells().filter(|cell| cell.len() > 1).find(|members| {
            let mut met: Vec<usize> = adjacency[members[0]].iter().map(|&other| self.cell[other]).collect();
            met.sort_unstable();
            let own = self.cell[members[0]];
            met.chunk_by(|a, b| a == b).any(|run| run.len() + usize::from(run[0] == own) != self.end[run[0]] - run[0])
        })
    }

    /// Gives `vertex` a cell of its own and refines. The result is a digest of the splits, which no relabelling changes.
    pub fn individualise(&mut self, vertex: usize, adjacency: &[Vec<usize>], ctx: &Context) -> Result<usize> {
        let cell = self.cell[vertex];
        let last = self.end[cell] - 1;
        self.place(vertex, last);
        (self.end[cell], self.end[last], self.cell[vertex]) = (last, last + 1, last);
        self.refine(last, adjacency, ctx)
    }

    fn place(&mut self, vertex: usize, at: usize) {
        let (from, other) = (self.position[vertex], self.order[at]);
        self.order.swap(from, at);
        (self.position[vertex], self.position[other]) = (at, from);
    }

    /// Splits cells by their counts of neighbours in `first`, then in the new cells. As in Hopcroft's algorithm, the
    /// largest part of a cell that has already been used need not be used again.
    fn refine(&mut self, first: usize, adjacency: &[Vec<usize>], ctx: &Context) -> Result<usize> {
        let (mut counts, mut waiting) = (vec![0; adjacency.len()], vec![false; adjacency.len()]);
        let (mut queue, mut touched, mut parts) = (VecDeque::from([first]), Vec::new(), Vec::new());
        let mut digest = 0u32;
        while let Some(splitter) = queue.pop_front() {
            ctx.check()?;
            waiting[splitter] = false;
            for &vertex in self.order[splitter..self.end[splitter]].iter().flat_map(|&member| &adjacency[member]) {
                counts[vertex] += 1;
                if counts[vertex] == 1 {
                    touched.push([self.cell[vertex], 0, vertex]);
                }
            }
            touched.iter_mut().for_each(|[_, count, vertex]| *count = std::mem::take(&mut counts[*vertex]));
            touched.sort_unstable();
            for members in touched.chunk_by(|a, b| a[0] == b[0]) {
                let cell = members[0][0];
                let mut at = self.end[cell] - members.len();
                parts.clear();
                if at > cell {
                    self.end[cell] = at;
                    parts.push(cell);
                }
                for part in members.chunk_by(|a, b| a[1] == b[1]) {
                    for (offset, &[_, _, vertex]) in part.iter().enumerate() {
                        self.place(vertex, at + offset);
                        self.cell[vertex] = at;
                    }
                    for word in [at, part[0][1]] {
                        digest = (digest.rotate_left(13) ^ word as u32).wrapping_mul(0x9e37_79b1);
                    }
                    parts.push(at);
                    self.end[at] = at + part.len();
                    at += part.len();
                }
                let largest = parts.iter().copied().max_by_key(|&part| self.end[part] - part);
                let spared = if waiting[cell] { Some(cell) } else { largest };
                for &part in parts.iter().filter(|&&part| Some(part) != spared) {
                    waiting[part] = true;
                    queue.push_back(part);
                }
            }
            touched.clear();
        }
        Ok(digest as usize)
    }
}
