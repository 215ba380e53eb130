//! A tree of circuits with at most quadratically many different nodes, for a circuit of the plane of any size.
//!
//! Leave one edge out of the circuit to get a basis, and pick a hub. Each step brings in an edge from the hub to a
//! vertex u, and drops another edge g at u. A fundamental circuit X that holds g holds the hub and u, so X with the new
//! edge has two dependencies, and X is the resultant of two fundamental circuits of the next basis. These hold the new
//! edge, and so the hub. The last basis is a cone over a tree, whose fundamental circuits are wheels.

use rustc_hash::FxHashMap;

use crate::base::Context;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::PebbleGame;
use crate::tree::{Tree, TreeError};

/// One exchange, and the edges outside the basis before it whose circuits hold the dropped edge.
struct Exchange {
    spoke: Edge,
    dropped: Edge,
    affected: Vec<Edge>,
}

pub fn tree(circuit: &Graph, ctx: &Context) -> Result<Tree, TreeError> {
    const SPANS: &str = "a basis of a circuit spans every edge on its vertices";
    let degree = |vertex: &Vertex| circuit.edges().iter().filter(|&&edge| edge.meets(*vertex)).count();
    let hub = circuit.vertices().iter().copied().max_by_key(degree).expect("a circuit has vertices");
    let first = *circuit.edges().iter().find(|&&edge| !edge.meets(hub)).expect("a circuit is no star");
    let (mut basis, mut outside) = (circuit.without(first), vec![first]);
    let mut exchanges = Vec::new();
    for &vertex in circuit.vertices() {
        let Some(spoke) = Edge::new(hub, vertex).ok().filter(|&spoke| !circuit.contains(spoke)) else { continue };
        let mut game = PebbleGame::play(&basis, ctx)?;
        let around = game.fundamental_circuit(spoke).expect(SPANS);
        let dropped = *around.edges().iter().find(|&&edge| edge != spoke && edge.meets(vertex)).expect(SPANS);
        let holds_dropped = |edge: &Edge| game.fundamental_circuit(*edge).expect(SPANS).contains(dropped);
        exchanges.push(Exchange { spoke, dropped, affected: outside.iter().copied().filter(holds_dropped).collect() });
        basis = basis.without(dropped).union(&Graph::from_edges([spoke]));
        outside.push(dropped);
    }
    let (mut game, mut trees) = (PebbleGame::play(&basis, ctx)?, FxHashMap::default());
    for edge in outside {
        trees.insert(edge, wheel(&game.fundamental_circuit(edge).expect(SPANS), hub, edge, ctx)?);
    }
    for Exchange { spoke, dropped, affected } in exchanges.into_iter().rev() {
        for edge in affected {
            ctx.check()?;
            trees.insert(edge, trees[&edge].cres(&trees[&dropped], spoke)?);
        }
    }
    Ok(trees[&first].clone())
}

/// The tree that fans out a wheel from one end of `start`, an edge of its rim.
fn wheel(wheel: &Graph, hub: Vertex, start: Edge, ctx: &Context) -> Result<Tree, TreeError> {
    let onward = |from: Vertex, at: Vertex| {
        let others =
            wheel.edges().iter().filter(|&&edge| edge.meets(at)).flat_map(|edge| <[Vertex; 2]>::from(edge.ends()));
        others.into_iter().find(|other| ![hub, from, at].contains(other)).expect("a rim is a cycle")
    };
    let (pivot, second) = start.ends();
    let (mut from, mut at) = (second, onward(pivot, second));
    let mut tree = Tree::simplex(&[pivot, from, at, hub], ctx)?;
    while onward(from, at) != pivot {
        (from, at) = (at, onward(from, at));
        tree = tree.cres(&Tree::simplex(&[pivot, from, at, hub], ctx)?, Edge::new(pivot, from)?)?;
    }
    Ok(tree)
}
