//! The rigidity matrix at random points modulo a random prime, brought to echelon form a row at a time.
//!
//! Rows stay sparse, and each remembers the multiples of earlier ones that it has lost. Going back through those turns
//! any sum of reduced rows into a sum of edges, which is how stresses are found.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{Context, Result};
use crate::modular::Field;

/// Entries that are not zero, each with its column or its row.
type Sparse = Vec<(usize, u64)>;

/// The memory is looked at whenever the rows have grown by this many entries.
const ENTRIES_PER_LOOK: usize = 1 << 20;

struct Row {
    /// What follows its first entry, which is 1.
    tail: Sparse,
    /// The row is `scale` times the difference of its edge's row and these multiples of earlier ones.
    multiples: Sparse,
    scale: u64,
}

pub struct Echelon {
    field: Field,
    axes: usize,
    /// The coordinates of the vertices, by column.
    points: Vec<u64>,
    rows: Vec<Row>,
    /// The row that starts in each column.
    pivots: Vec<Option<usize>>,
    /// A random sum of the rejected edges, as weights of the rows.
    rejected_sum: Vec<u64>,
    /// All zero between two reductions.
    scratch: Vec<u64>,
    entries: usize,
}

impl Echelon {
    pub fn new(vertices: usize, axes: usize, ctx: &Context) -> Self {
        let (mut rng, columns) = (ctx.generator(), vertices * axes);
        let field = Field::random(&mut rng);
        let points = (0..columns).map(|_| field.sample(&mut rng)).collect();
        let (pivots, scratch) = (vec![None; columns], vec![0; columns]);
        Self { field, axes, points, rows: Vec::new(), pivots, rejected_sum: Vec::new(), scratch, entries: 0 }
    }

    /// Reduces the row of an edge until it is zero, or starts where no other does. Gives the multiples that it has
    /// lost, and what is left.
    fn reduce(&mut self, [a, b]: [usize; 2]) -> (Sparse, Sparse) {
        let (field, mut waiting) = (self.field, BinaryHeap::new());
        for [here, there] in (0..self.axes).map(|axis| [a, b].map(|end| end * self.axes + axis)) {
            let difference = field.sub(self.points[here], self.points[there]);
            (self.scratch[here], self.scratch[there]) = (difference, field.neg(difference));
            waiting.extend([Reverse(here), Reverse(there)]);
        }
        let (mut multiples, mut left) = (Sparse::new(), Sparse::new());
        while let Some(Reverse(column)) = waiting.pop() {
            match (std::mem::take(&mut self.scratch[column]), self.pivots[column]) {
                (0, _) => {}
                (value, Some(row)) if left.is_empty() => {
                    for &(later, entry) in &self.rows[row].tail {
                        waiting.extend((self.scratch[later] == 0).then_some(Reverse(later)));
                        self.scratch[later] = field.sub(self.scratch[later], field.mul(value, entry));
                    }
                    multiples.push((row, value));
                }
                (value, _) => left.push((column, value)),
            }
        }
        (multiples, left)
    }

    /// Accepts the edge between `ends` if its row is independent of the earlier ones. If it is not, it joins the sum of
    /// the rejected edges with a `weight`.
    pub fn offer(&mut self, ends: [usize; 2], weight: u64, ctx: &Context) -> Result<bool> {
        let (field, (multiples, left)) = (self.field, self.reduce(ends));
        let Some((&(column, first), tail)) = left.split_first() else {
            for (row, multiple) in multiples {
                self.rejected_sum[row] = field.add(self.rejected_sum[row], field.mul(weight, multiple));
            }
            return Ok(false);
        };
        self.entries += tail.len() + multiples.len();
        if self.entries > ENTRIES_PER_LOOK {
            let bytes = std::mem::take(&mut self.entries) * size_of::<(usize, u64)>();
            ctx.ensure_memory(bytes as f64, || "the elimination of a rigidity matrix".into())?;
        }
        let scale = field.inv(first).expect("the entry is not zero");
        let tail = tail.iter().map(|&(column, entry)| (column, field.mul(entry, scale))).collect();
        self.pivots[column] = Some(self.rows.len());
        self.rows.push(Row { tail, multiples, scale });
        self.rejected_sum.push(0);
        Ok(true)
    }

    pub fn field(&self) -> Field {
        self.field
    }

    /// The accepted edges that make up the sum of the rows with these `weights`, by their positions, each with its own.
    fn edges_in(&self, mut weights: Vec<u64>) -> Sparse {
        let (field, mut found) = (self.field, Vec::new());
        while let Some(weight) = weights.pop() {
            if weight != 0 {
                let Row { multiples, scale, .. } = &self.rows[weights.len()];
                let own = field.mul(weight, *scale);
                found.push((weights.len(), own));
                multiples.iter().for_each(|&(row, m)| weights[row] = field.sub(weights[row], field.mul(own, m)));
            }
        }
        found
    }

    /// The accepted edges that make up the sum of the rejected ones, each with its weight.
    pub fn stress(&self) -> Sparse {
        self.edges_in(self.rejected_sum.clone())
    }

    /// The accepted edges that the edge between `ends` depends on, unless it is independent of them.
    pub fn dependency(&mut self, ends: [usize; 2]) -> Option<Vec<usize>> {
        let ((multiples, left), mut weights) = (self.reduce(ends), vec![0; self.rows.len()]);
        multiples.into_iter().for_each(|(row, multiple)| weights[row] = multiple);
        left.is_empty().then(|| self.edges_in(weights).into_iter().map(|entry| entry.0).collect())
    }

    /// Random velocities that keep the lengths of all edges to first order.
    pub fn flex(&self, ctx: &Context) -> Flex<'_> {
        let (field, mut rng, mut velocities) = (self.field, ctx.generator(), vec![0; self.points.len()]);
        for (column, pivot) in self.pivots.iter().enumerate().rev() {
            let balance = |sum, &(later, entry): &(usize, u64)| field.sub(sum, field.mul(entry, velocities[later]));
            velocities[column] = match *pivot {
                Some(row) => self.rows[row].tail.iter().fold(0, balance),
                None => field.sample(&mut rng),
            };
        }
        Flex { matrix: self, velocities }
    }
}

pub struct Flex<'a> {
    matrix: &'a Echelon,
    velocities: Vec<u64>,
}

impl Flex<'_> {
    /// Whether the distance between two vertices stays as it is.
    pub fn keeps(&self, [a, b]: [usize; 2]) -> bool {
        let &Echelon { field, axes, ref points, .. } = self.matrix;
        let change = |values: &[u64], axis: usize| field.sub(values[a * axes + axis], values[b * axes + axis]);
        (0..axes).fold(0, |sum, axis| field.add(sum, field.mul(change(points, axis), change(&self.velocities, axis))))
            == 0
    }
}
