//! Canonical forms and cuts, against petgraph and against their definitions on random graphs.

use std::collections::BTreeSet;

use petgraph::graph::UnGraph;

use super::{Edge, Graph, Vertex};
use crate::base::Context;

fn random_graphs(count: usize, most: u32) -> impl Iterator<Item = Graph> {
    let mut rng = fastrand::Rng::with_seed(most.into());
    (0..count).map(move |_| {
        let n = rng.u32(1..=most);
        let edges = (0..rng.u32(n..5 * n)).filter_map(|_| Edge::new(rng.u32(1..=n), rng.u32(1..=n)).ok());
        Graph::new(Vertex::up_to(n as usize), edges)
    })
}

/// The graph on 1..=n whose vertices are joined when `joined` holds for their labels less one.
fn by_rule(n: u32, joined: impl Fn(u32, u32) -> bool) -> Graph {
    let pairs = (0..n).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| joined(a, b));
    Graph::new(Vertex::up_to(n as usize), pairs.map(|(a, b)| Edge::new(a + 1, b + 1).unwrap()))
}

fn shuffled(graph: &Graph, rng: &mut fastrand::Rng) -> Graph {
    let mut labels = graph.vertices().to_vec();
    rng.shuffle(&mut labels);
    graph.relabel(&|vertex| Vertex::from(&*format!("v{}", labels[graph.index(vertex)]))).unwrap()
}

/// The graph without the vertices whose positions are the bits of `removed`.
fn network(graph: &Graph, removed: u32) -> UnGraph<(), (), usize> {
    let mut network = UnGraph::<(), (), usize>::default();
    graph.vertices().iter().for_each(|_| _ = network.add_node(()));
    network.extend_with_edges(graph.indexed_edges().map(|[a, b]| (a, b)));
    network.filter_map(|node, _| (removed >> node.index() & 1 == 0).then_some(()), |_, _| Some(()))
}

#[test]
fn canonical_forms_agree_with_vf2() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(1));
    let forms: Vec<_> = random_graphs(200, 8).map(|graph| (graph.canonical(&ctx).unwrap(), graph)).collect();
    for (i, (form, graph)) in forms.iter().enumerate() {
        assert_eq!(graph.relabel(&|vertex| form.labelling.apply(vertex)).unwrap(), form.graph);
        assert_eq!(shuffled(graph, &mut rng).canonical(&ctx).unwrap().graph, form.graph);
        for (other_form, other) in &forms[..i] {
            let isomorphic = petgraph::algo::is_isomorphic(&network(graph, 0), &network(other, 0));
            assert_eq!(form.graph == other_form.graph, isomorphic, "{graph} and {other}");
        }
    }
}

#[test]
fn symmetric_graphs_have_one_form_and_their_known_groups() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(2));
    let shrikhande =
        |a: u32, b: u32| matches!(((b / 4 - a / 4) % 4, (b - a) % 4), (0, 1 | 3) | (1, 0 | 1) | (3, 0 | 3));
    for (graph, order) in [
        (by_rule(5, |_, _| true), 120),
        (by_rule(9, |a, b| a / 3 == b / 3), 1296),
        (by_rule(8, |a, b| a / 2 != b / 2), 384),
        (by_rule(16, |a, b| (a ^ b).is_power_of_two()), 384),
        (by_rule(16, |a, b| a / 4 == b / 4 || a % 4 == b % 4), 1152),
        (by_rule(16, shrikhande), 192),
        (by_rule(13, |a, b| [1, 3, 4, 9, 10, 12].contains(&(b - a))), 78),
        // The complement of a 5-cycle beside a 6-cycle, which is regular but has two orbits.
        (by_rule(11, |a, b| !matches!((a, b), (0, 4) | (5, 10)) && (b - a != 1 || b == 5)), 120),
    ] {
        let form = graph.canonical(&ctx).unwrap().graph;
        for _ in 0..6 {
            let copy = shuffled(&graph, &mut rng);
            let canonical = copy.canonical(&ctx).unwrap();
            assert_eq!(canonical.graph, form);
            let (mut group, mut pending) = (BTreeSet::new(), vec![copy.vertices().to_vec()]);
            while let Some(images) = pending.pop() {
                if group.insert(images.clone()) {
                    pending
                        .extend(canonical.automorphisms.iter().map(|a| images.iter().map(|&v| a.apply(v)).collect()));
                }
            }
            assert_eq!(group.len(), order, "{copy}");
            assert!(canonical.automorphisms.iter().all(|a| copy.relabel(&|v| a.apply(v)).unwrap() == copy));
        }
    }
}

#[test]
fn cuts_agree_with_trying_every_set_of_vertices() {
    let ctx = Context::new(0);
    for graph in random_graphs(300, 9) {
        let n = graph.vertices().len();
        let pieces = |removed| petgraph::algo::connected_components(&network(&graph, removed));
        let cuts: Vec<u32> = (0..1 << n).filter(|&removed| pieces(removed) > 1).collect();
        let least = cuts.iter().map(|cut| cut.count_ones() as usize).min().unwrap_or(n - 1);
        assert_eq!(graph.connectivity(&ctx).unwrap(), least, "{graph}");
        let Some(splits) = graph.two_splits(&ctx).unwrap() else {
            assert!(least < 2);
            continue;
        };
        let pairs = cuts.iter().filter(|cut| cut.count_ones() == 2);
        let edges = pairs.map(|cut| Edge::new(cut.trailing_zeros() + 1, cut.ilog2() + 1).unwrap());
        let expected: BTreeSet<_> = edges.filter(|&edge| !graph.contains(edge)).collect();
        assert_eq!(splits.iter().map(|split| split.edge).collect::<BTreeSet<_>>(), expected, "{graph}");
        assert!(splits.iter().all(|s| s.parts[0].two_sum(&s.parts[1], Some(s.edge)).unwrap() == graph));
    }
}
