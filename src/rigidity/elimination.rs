//! A basis of the rigidity matroid in any dimension, by elimination in the rigidity matrix.
//!
//! Beyond the plane, counting edges does not decide independence. Rows that are independent at one set of points modulo
//! one prime are so in general, which is a proof. Rows that are dependent there may be so by chance, and an edge may
//! drop out of a stress by chance. The work is therefore repeated, until the chance of that is under 2^-100.

use super::Dimension;
use super::echelon::Echelon;
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph, Vertex};
use crate::modular::Field;

pub struct Elimination {
    graph: Graph,
    dimension: Dimension,
    /// The place of each vertex among the columns.
    places: Vec<usize>,
    /// Both are in the order in which they were offered.
    accepted: Vec<Edge>,
    rejected: Vec<Edge>,
    /// The matrices that accepted these edges. There is at least one.
    trials: Vec<Echelon>,
}

impl Elimination {
    /// Offers `edges`, which are those of `graph`. The columns of the vertices that come last in `order` are eliminated
    /// first, so a graph that grows in that order fills nothing in.
    pub fn new(graph: &Graph, dimension: Dimension, order: &[usize], edges: &[Edge], ctx: &Context) -> Result<Self> {
        let (count, axes) = (order.len(), dimension.axes());
        let mut places = vec![0; count];
        order.iter().rev().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
        let (accepted, rejected, trials) = Default::default();
        let mut this = Self { graph: graph.clone(), dimension, places, accepted, rejected, trials };
        // A minor has linear entries, so its degree is at most the rank, and one for each edge must not vanish.
        let size = dimension.rigid_rank(count) as f64;
        let (degree, mut best, mut rng) = (size * (edges.len() + 1) as f64, Vec::new(), ctx.generator());
        for _ in 0..Field::rounds(degree, degree * (4.0 * axes as f64).log2()) {
            ctx.ensure_memory(48.0 * (count * axes) as f64, || "a rigidity matrix".into())?;
            let (mut trial, mut verdicts) = (Echelon::new(count, axes, ctx), Vec::new());
            for &edge in edges {
                ctx.check()?;
                let ends = this.ends(edge).expect("a graph holds the ends of its edges");
                verdicts.push(trial.offer(ends, trial.field().sample(&mut rng), ctx)?);
            }
            // At the first edge on which two trials differ, the one that accepts it is right.
            if verdicts > best {
                (best, this.trials) = (verdicts, vec![trial]);
            } else if verdicts == best {
                this.trials.push(trial);
            }
        }
        for (&edge, is_accepted) in edges.iter().zip(best) {
            if is_accepted { this.accepted.push(edge) } else { this.rejected.push(edge) }
        }
        Ok(this)
    }

    fn ends(&self, edge: Edge) -> Option<[usize; 2]> {
        let place = |vertex| Some(self.places[self.graph.vertices().binary_search(&vertex).ok()?]);
        Some([place(edge.ends().0)?, place(edge.ends().1)?])
    }

    pub fn rank(&self) -> usize {
        self.accepted.len()
    }

    pub fn rejected(&self) -> &[Edge] {
        &self.rejected
    }

    /// The one circuit in the basis plus `edge`, if there is one.
    pub fn fundamental_circuit(&mut self, edge: Edge) -> Option<Graph> {
        let ends = self.ends(edge)?;
        let supports = self.trials.iter_mut().map(|trial| trial.dependency(ends)).collect::<Option<Vec<_>>>()?;
        let circuit = Graph::from_edges(supports.concat().into_iter().map(|at| self.accepted[at]).chain([edge]));
        // An edge of the basis depends on itself.
        (circuit.edges().len() > 1).then_some(circuit)
    }

    /// The edges that lie in some circuit, which are those of a general stress.
    pub fn redundant_part(&self) -> Graph {
        let stressed = self.trials.iter().flat_map(Echelon::stress).map(|(at, _)| self.accepted[at]);
        Graph::from_edges(stressed.chain(self.rejected.iter().copied()))
    }

    /// The maximal sets of vertices whose distances no flex changes. The edges within one need not hold it by
    /// themselves.
    ///
    /// They are the maximal cliques of the pairs that are held, by Bron and Kerbosch's search (1973). Two vertices that
    /// are held to as many others as there are axes are held to each other, so the search goes no deeper than that.
    pub fn clusters(&self, ctx: &Context) -> Result<Vec<Vec<Vertex>>> {
        let flexes: Vec<_> = self.trials.iter().map(|trial| trial.flex(ctx)).collect();
        let is_held = |a: usize, b: usize| a != b && flexes.iter().all(|it| it.keeps([self.places[a], self.places[b]]));
        let all = Branch { members: Vec::new(), open: (0..self.places.len()).collect(), closed: Vec::new() };
        let (mut found, mut waiting) = (Vec::new(), vec![all]);
        while let Some(mut branch) = waiting.pop() {
            ctx.check()?;
            if branch.members.len() >= self.dimension.axes() || branch.open.is_empty() {
                let members = branch.members.iter().chain(&branch.open).map(|&at| self.graph.vertices()[at]);
                found.extend(branch.closed.is_empty().then(|| members.collect()));
                continue;
            }
            // A maximal clique has a vertex that is not joined to the pivot, or the pivot would enlarge it.
            let pivot = *branch.closed.first().unwrap_or(&branch.open[0]);
            let Some(at) = branch.open.iter().position(|&other| !is_held(pivot, other)) else { continue };
            let vertex = branch.open.swap_remove(at);
            let near = |others: &[usize]| others.iter().copied().filter(|&other| is_held(vertex, other)).collect();
            let members = [&branch.members[..], &[vertex]].concat();
            let deeper = Branch { members, open: near(&branch.open), closed: near(&branch.closed) };
            branch.closed.push(vertex);
            waiting.extend([branch, deeper]);
        }
        Ok(found)
    }
}

/// The cliques that have all `members`, some that are `open`, and could take none that is `closed`.
struct Branch {
    members: Vec<usize>,
    open: Vec<usize>,
    closed: Vec<usize>,
}
