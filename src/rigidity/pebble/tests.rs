use super::*;
use crate::modular::Field;
use crate::rigidity::Dimension;

/// The rank of the rigidity matrix of `edges` at random points modulo a large prime.
fn matrix_rank(edges: &[Edge], rng: &mut fastrand::Rng) -> usize {
    let field = Field::new((1 << 61) - 1);
    let width = 2 * edges.iter().map(|edge| edge.ends().1.positive().unwrap() as usize + 1).max().unwrap_or(0);
    let place: Vec<u64> = (0..width).map(|_| field.sample(rng)).collect();
    let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
    for edge in edges {
        let (a, b) = (2 * edge.ends().0.positive().unwrap() as usize, 2 * edge.ends().1.positive().unwrap() as usize);
        let mut row = vec![0; width];
        for axis in 0..2 {
            row[a + axis] = field.sub(place[a + axis], place[b + axis]);
            row[b + axis] = field.neg(row[a + axis]);
        }
        for (column, pivot) in &pivots {
            let (keep, remove) = (pivot[*column], row[*column]);
            row.iter_mut().zip(pivot).for_each(|(r, &p)| *r = field.sub(field.mul(*r, keep), field.mul(p, remove)));
        }
        if let Some(column) = row.iter().position(|&entry| entry != 0) {
            pivots.push((column, row));
        }
    }
    pivots.len()
}

fn random_graphs() -> impl Iterator<Item = Graph> {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..400).map(move |_| {
        let n = rng.u32(2..14);
        Graph::from_edges((0..rng.u32(..4 * n)).filter_map(|_| Edge::new(rng.u32(1..=n), rng.u32(1..=n)).ok()))
    })
}

fn is_minimally_dependent(edges: &[Edge], rng: &mut fastrand::Rng) -> bool {
    matrix_rank(edges, rng) < edges.len()
        && (0..edges.len()).all(|i| matrix_rank(&[&edges[..i], &edges[i + 1..]].concat(), rng) == edges.len() - 1)
}

#[test]
fn the_quick_order_gives_the_same_rank_and_redundant_edges() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(5));
    for reach in [5, 6, 9, 150] {
        let mut pair = || rng.u32(1..150);
        let edges = std::iter::repeat_with(|| (pair(), pair())).flat_map(|(a, b)| Edge::new(a, a + b % reach));
        let graph = Graph::from_edges(edges.take(520));
        let rank = |graph: &Graph| PebbleGame::play(graph, &ctx).unwrap().rank();
        let redundant = graph.edges().iter().copied().filter(|&edge| rank(&graph.without(edge)) == rank(&graph));
        assert!(graph.edges().len() > 256);
        assert_eq!(
            (Dimension::PLANE.rank(&graph, &ctx), Dimension::PLANE.redundant_part(&graph, &ctx)),
            (Ok(rank(&graph)), Ok(Graph::from_edges(redundant)))
        );
    }
}

#[test]
fn rank_and_circuits_agree_with_the_rigidity_matrix() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(1));
    for graph in random_graphs() {
        let mut game = PebbleGame::play(&graph, &ctx).unwrap();
        assert_eq!(game.rank(), matrix_rank(graph.edges(), &mut rng), "{graph}");
        assert_eq!(game.rank(), matrix_rank(&game.basis, &mut rng), "{graph}");
        assert_eq!(
            Dimension::PLANE.is_circuit(&graph, &ctx).unwrap(),
            is_minimally_dependent(graph.edges(), &mut rng),
            "{graph}"
        );
        for edge in game.rejected().to_vec() {
            let circuit = game.fundamental_circuit(edge).unwrap();
            assert!(circuit.edges().iter().all(|e| *e == edge || game.basis.contains(e)));
            assert!(is_minimally_dependent(circuit.edges(), &mut rng), "{edge} in {graph}");
            assert!(Dimension::PLANE.is_circuit(&circuit, &ctx).unwrap());
        }
    }
}

#[test]
fn components_hold_exactly_the_pairs_that_add_no_rank() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(2));
    for graph in random_graphs() {
        let mut game = PebbleGame::play(&graph, &ctx).unwrap();
        let components = game.rigid_components(&ctx).unwrap();
        assert_eq!(components.iter().map(|c| c.edges().len()).sum::<usize>(), graph.edges().len());
        assert_eq!(components.iter().map(|c| 2 * c.vertices().len() - 3).sum::<usize>(), game.rank(), "{graph}");
        for (i, &a) in graph.vertices().iter().enumerate() {
            for &b in &graph.vertices()[..i] {
                let rank = matrix_rank(&[graph.edges(), &[Edge::new(a, b).unwrap()]].concat(), &mut rng);
                let holders = components.iter().filter(|c| c.vertices().contains(&a) && c.vertices().contains(&b));
                assert_eq!(holders.count(), usize::from(rank == game.rank()), "{a}--{b} in {graph}");
            }
        }
    }
}

#[test]
fn a_large_henneberg_graph_is_one_independent_component() {
    let (ctx, mut rng, n) = (Context::new(0), fastrand::Rng::with_seed(3), 10_000);
    let mut pairs = vec![(1, 2), (1, 3), (2, 3)];
    for new in 4..=n {
        let (a, b) = pairs.swap_remove(rng.usize(..pairs.len()));
        let c = std::iter::repeat_with(|| rng.u32(1..new)).find(|&c| c != a && c != b).unwrap();
        pairs.extend([(a, new), (b, new), (c, new)]);
    }
    let graph = Graph::from_edges(pairs.into_iter().map(|(a, b)| Edge::new(a, b).unwrap()));
    let mut game = PebbleGame::play(&graph, &ctx).unwrap();
    assert_eq!(game.rank(), 2 * n as usize - 3);
    assert_eq!(game.rigid_components(&ctx).unwrap(), [graph]);
}
