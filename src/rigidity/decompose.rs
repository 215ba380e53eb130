//! The ways to write a circuit as the combinatorial resultant of two circuits.
//!
//! With one more edge e that it holds, a circuit C has two independent dependencies. Leaving out any edge of C then
//! leaves exactly one circuit, which holds e, and any two different ones of these have all of C + e as their union. In
//! the plane a circuit is rigid, and holds every pair of its vertices.

use super::{Basis, Dimension};
use crate::base::{Context, EngineError, Result};
use crate::graph::{Edge, Graph};

/// The most vertices of a circuit whose decompositions are listed.
pub const MAX_DECOMPOSED: usize = 60;

/// Two circuits whose combinatorial resultant on `edge` is a given one. The left has at least as many vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decomposition {
    pub left: Graph,
    pub right: Graph,
    pub edge: Edge,
}

impl Decomposition {
    /// Whether the two sides share only the eliminated edge and its ends.
    pub fn is_two_sum(&self) -> bool {
        self.right.edges().iter().filter(|&&edge| self.left.contains(edge)).count() == 1
    }
}

/// Which decompositions are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    Any,
    /// Both sides have fewer vertices than the circuit. In the plane, every circuit but K4 has such a one (Malić and
    /// Streinu, 2021).
    Smaller,
}

impl Dimension {
    /// The decompositions of `circuit`, those with the fewest vertices first.
    pub fn decompositions(self, circuit: &Graph, sides: Sides, ctx: &Context) -> Result<Vec<Decomposition>> {
        let vertices = circuit.vertices();
        if vertices.len() > MAX_DECOMPOSED {
            let what = format!("decomposing a circuit on {} vertices", vertices.len());
            return Err(EngineError::limit(what, format!("{MAX_DECOMPOSED} vertices")));
        }
        // A circuit that lacks a vertex lacks all its edges, so one edge at each vertex finds all the smaller ones.
        let at = |vertex| circuit.edges().iter().copied().find(|edge| edge.meets(vertex));
        let omitted: Vec<Edge> = match sides {
            Sides::Any => circuit.edges().to_vec(),
            Sides::Smaller => vertices.iter().filter_map(|&vertex| at(vertex)).collect(),
        };
        let basis = |&edge: &Edge| Basis::ascending(&circuit.without(edge), self, ctx);
        let mut bases = omitted.iter().map(basis).collect::<Result<Vec<_>>>()?;
        let pairs = vertices.iter().enumerate().flat_map(|(i, &a)| vertices[..i].iter().map(move |&b| Edge::new(b, a)));
        let mut found = Vec::new();
        for edge in pairs.flatten().filter(|&edge| !circuit.contains(edge)) {
            ctx.check()?;
            let mut circuits: Vec<Graph> = Vec::new();
            for (&omitted, basis) in omitted.iter().zip(&mut bases) {
                if circuits.iter().all(|side| side.contains(omitted)) {
                    circuits.extend(basis.fundamental_circuit(edge));
                }
            }
            circuits.retain(|side| sides == Sides::Any || side.vertices().len() < vertices.len());
            for (i, a) in circuits.iter().enumerate() {
                for b in &circuits[i + 1..] {
                    let (left, right) = if a.vertices().len() < b.vertices().len() { (b, a) } else { (a, b) };
                    found.push(Decomposition { left: left.clone(), right: right.clone(), edge });
                }
            }
            ctx.ensure_memory((found.len() * size_of::<Decomposition>()) as f64, || "the decompositions".into())?;
        }
        found.sort_by_key(|d| (d.left.vertices().len(), d.right.vertices().len(), d.edge));
        Ok(found)
    }
}
