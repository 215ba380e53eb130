//! The functions on graphs, against published counts and against their definitions on random graphs.

use std::collections::BTreeSet;

use crt::internal::{graph_int, graph6};
use crt::{Context, Edge, Graph};
use petgraph::graph::UnGraph;

use crate::{fails_with, holds};

fn random_graphs(count: usize, most: u32) -> impl Iterator<Item = Graph> {
    let mut rng = fastrand::Rng::with_seed(most.into());
    (0..count).map(move |_| {
        let n = rng.u32(1..=most);
        let edges = (0..rng.u32(n..5 * n)).filter_map(|_| Edge::new(rng.u32(1..=n), rng.u32(1..=n)).ok());
        Graph::new(1..=n, edges).unwrap()
    })
}

/// The graph on 1..=n whose vertices are joined when `joined` holds for their labels less one.
fn by_rule(n: u32, joined: impl Fn(u32, u32) -> bool) -> Graph {
    let pairs = (0..n).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| joined(a, b));
    Graph::new(1..=n, pairs.map(|(a, b)| Edge::new(a + 1, b + 1).unwrap())).unwrap()
}

fn shuffled(graph: &Graph, rng: &mut fastrand::Rng) -> Graph {
    let mut labels = graph.vertices().to_vec();
    rng.shuffle(&mut labels);
    graph.relabel(&|vertex| 3 * labels[vertex as usize - 1]).unwrap()
}

/// The graph without the vertices whose positions are the bits of `removed`.
fn network(graph: &Graph, removed: u32) -> UnGraph<(), (), usize> {
    let mut network = UnGraph::<(), (), usize>::default();
    graph.vertices().iter().for_each(|_| _ = network.add_node(()));
    network.extend_with_edges(graph.indexed_edges().map(|[a, b]| (a, b)));
    network.filter_map(|node, _| (removed >> node.index() & 1 == 0).then_some(()), |_, _| Some(()))
}

#[test]
fn the_counts_are_those_of_nauty_and_pyrigi() {
    holds(
        "let found = [circuits(n) for n in 0..=9]
        assert map(found, len) == [0, 0, 0, 0, 1, 1, 4, 15, 109, 1075]
        assert [len([c for c in found[n] if connectivity(c) >= 3]) for n in 4..=9] == [1, 1, 3, 13, 92, 951]
        assert all(map(found[8], is_circuit))
        assert [len(laman_graphs(n)) for n in 0..=8] == [0, 0, 1, 1, 1, 3, 13, 70, 608]
        assert all(map(laman_graphs(7), is_laman))
        for c in found[8] {
            assert (two_splits(c) == []) == (connectivity(c) >= 3)
            for p in two_splits(c) { assert is_circuit(p[0]) and is_circuit(p[1]) and two_sum(p[0], p[1]) == c }
        }",
    );
}

#[test]
fn named_graphs_and_borderline_cases_are_right() {
    holds(
        r#"assert desargues_plus_one == K4(1,2,3,5) cres K4(1,3,4,5) on 1--3 cres K4(2,3,5,6) on 3--5
        assert k33_plus_one() == graph{1--2--3--4--1, 2--5--4, 3--6--1, 5--6, 1--5}
        let g = wheel(4) + graph{1--6--3, 2--7--6}
        assert not is_circuit(g) and find_circuit(g) == wheel(4)
        assert critical_edges(g) == [1--6, 2--7, 3--6, 6--7] and neighbours(g, 6) == [1, 3, 7]
        assert non_edges(wheel(4)) == [1--3, 2--4]
        assert not properly_intersect(K4(1,2,3,4), K4(4,5,6,7))
        assert is_rigid(complete(1)) and not is_rigid(graph{1--2, 3}) and connectivity(complete(0)) == 0
        assert from_graph6(">>graph6<<E{Sw\n") == graph{1--2--3--1, 4--5--6--4, 1--4, 2--5, 3--6}
        let strip = graph([i--(i+1) for i in 1..63] + [i--(i+2) for i in 1..62])
        let line = to_graph6(strip)
        assert "~??~zKWWKB?W@_B?B?@_?W" in line and from_graph6(line) == strip and is_laman(strip)
        assert from_graph6('~~?????C~') == complete(4) and from_int(63) == complete(4)"#,
    );
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (code, cause) in [
        ("from_graph6('F{S{')", "too short"),
        ("from_graph6('C~~')", "too long"),
        ("from_graph6('~~~~~~~~')", "too short"),
        ("from_graph6('~?')", "ends before"),
        ("from_graph6('Cé')", "character 2"),
        ("from_graph6('B~')", "bit set"),
        ("from_graph6(':Fa@x^')", "sparse6"),
        ("from_int(0)", "positive"),
        ("to_int(graph{1, 2--3})", "no edge"),
        ("to_int(wheel(3000))", "limit"),
        ("complete(10^9)", "limit"),
        ("complete_bipartite(0, 10^12)", "limit"),
        ("wheel(10^12)", "limit"),
        ("wheel(2)", "at least 3"),
        ("non_edges(wheel(10000))", "limit"),
        ("circuits(12)", "limit"),
        ("laman_graphs(11)", "limit"),
        ("neighbours(wheel(3), 9)", "no vertex 9"),
        ("find_circuit(complete(3))", "independent"),
        ("two_sum(complete(4), complete(3))", "share 3"),
        ("two_sum(graph{1--3--2}, graph{1--4--2})", "1--2"),
        ("two_splits(graph{1--2--3--4})", "2-connected"),
    ] {
        fails_with(code, cause);
    }
}

#[test]
fn large_graphs_are_decided() {
    holds(
        "let g = graph{1--2}
        for v in 3..=10000 { g = g + v--(v-1) + v--((v-1) // 2) }
        assert is_laman(g) and rigid_components(g) == [g] and redundant_edges(g) == [] and connectivity(g) == 2
        assert critical_edges(wheel(10000)) == [] and connectivity(wheel(10000)) == 3
        assert canonical(complete(200)) == complete(200)
        assert is_isomorphic(wheel(400), relabel(wheel(400), {1: 401, 401: 1, 7: 90, 90: 7}))",
    );
}

#[test]
fn canonical_forms_agree_with_vf2() {
    let (ctx, mut rng) = (Context::new(0), fastrand::Rng::with_seed(1));
    let forms: Vec<_> = random_graphs(200, 8).map(|graph| (graph.canonical(&ctx).unwrap(), graph)).collect();
    for (i, (form, graph)) in forms.iter().enumerate() {
        assert_eq!(graph.relabel(&|vertex| form.labelling.apply(vertex)).unwrap(), form.graph);
        assert_eq!(form.graph.relabel(&|vertex| form.labelling.inverse().apply(vertex)).unwrap(), *graph);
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

#[test]
fn redundant_edges_are_those_that_the_rank_can_spare() {
    let ctx = Context::new(0);
    for graph in random_graphs(200, 14) {
        let rank = graph.rank(&ctx).unwrap();
        let spare = |&edge: &Edge| graph.difference(&Graph::from_edges([edge])).rank(&ctx).unwrap() == rank;
        assert_eq!(graph.redundant_part(&ctx).unwrap(), Graph::from_edges(graph.edges().iter().copied().filter(spare)));
    }
}

#[test]
fn codes_read_back() {
    let ctx = Context::new(0);
    for graph in random_graphs(200, 80) {
        assert_eq!(graph6::decode(&graph6::encode(&graph, &ctx).unwrap(), &ctx).unwrap(), graph);
        match graph_int::encode(&graph) {
            Ok(code) => assert_eq!(graph_int::decode(&code).unwrap(), graph),
            Err(_) => assert!(graph.isolated_vertices().contains(&1)),
        }
    }
    for code in (1..1100).map(num_bigint::BigInt::from) {
        assert_eq!(graph_int::encode(&graph_int::decode(&code).unwrap()).unwrap(), code);
    }
}
