//! Decompositions, lists of trees and the planner, against the definitions.

use crate::{fails_with, output};

/// Whether the algebra of a tree ends in the polynomial of the circuit `c`. `is_valid_tree` judges graphs alone.
const ENDS_IN: &str = "fn ends_in(t, c) {
    let kept = [f for f in probe(t)[-1].factors if f.kept]
    is_valid_tree(t, c) and len(kept) == 1 and kept[0].in_ideal and kept[0].support == c and
         kept[0].degrees == {e: circuit_degree(c, e) for e in c} and kept[0].degree == circuit_degree(c)
}";

#[test]
fn decompositions_are_all_the_pairs_of_circuits() {
    // Each circuit inside c + e, found by leaving out one edge at a time.
    let script = "for c in circuits(5) + circuits(6) {
        let count = 0
        for e in non_edges(c) {
            let inside = len({find_circuit(c + e - f): true for f in edges(c)})
            count += inside * (inside - 1) / 2
        }
        let found = decompositions(c)
        assert len(found) == count and len({d: true for d in found}) == count
        assert all([is_circuit(d[0]) and is_circuit(d[1]) and (d[0] cres d[1] on d[2]) == c for d in found])
    }
    print(decompositions(complete(4)), [len(vertices(g)) for g in [decompositions(double_banana)[0][0]]])";
    assert_eq!(output(script), "[] [4]\n");
}

#[test]
fn every_listed_tree_is_valid_and_they_share_one_polynomial() {
    let script = "for c in circuits(6) {
        let trees = circuit_trees(c, 30) + circuit_trees(c, 30, [complete(4), complete(5)])
        assert all([is_valid_tree(t, c) for t in trees])
    }
    let trees = circuit_trees(wheel(4))
    assert poly(trees[0]) == poly(trees[1])
    let chain = circuit_trees(k33_plus_one, 1, [complete(4), complete(5)])[0]
    print(len(trees), len(circuit_trees(wheel(5))), len(circuit_trees(wheel(5), 3)), circuit_trees(wheel(4), 0))
    print(max([len(vertices(l)) for l in leaves(chain)]), circuit_trees(wheel(4), 9, [K4(1,2,3,5)]))";
    // A wheel's rim is cut by a chord into a smaller wheel and a K4: 5 chords, then 2.
    assert_eq!(output(script), "2 10 3 []\n5 []\n");
}

#[test]
fn the_plan_for_k33_plus_one_has_another_leaf_under_any_labels() {
    let script = "for labels in [[1,2,3,4,5,6], [60,5,14,3,200,1], [2,6,4,1,3,5]] {
        let g = relabel(k33_plus_one, {i + 1: labels[i] for i in 0..6})
        let t = plan(g)
        assert is_valid_tree(t, g)
        print(any([len(vertices(l)) > 4 for l in leaves(t)]), degree(t))
    }";
    assert_eq!(output(script), "true 18\n".repeat(3));
}

#[test]
fn plans_end_in_the_circuit_polynomial() {
    let script = "for g in circuits(5) + circuits(6) {
        for c in [g, relabel(g, {1: 60, 2: 5, 5: 14, 4: 2})] { assert ends_in(plan(c), c), to_graph6(c) }
    }
    let small = [c for c in circuits(7) if connectivity(c) == 2] + [wheel(6)]
    print([ends_in(plan(c), c) for c in small])";
    assert_eq!(output(&format!("{ENDS_IN}\n{script}")), "[true, true, true]\n");
}

#[test]
fn listed_trees_end_in_the_circuit_polynomial() {
    let script = "print(len([t for c in circuits(5) + circuits(6) for t in circuit_trees(c, 3) if not ends_in(t, c)]))
        print(ends_in(leaf(K4(1,2,3,4) * (x[1,2] + 1)) keep (f => degree(f) == 1), complete(4)))";
    assert_eq!(output(&format!("{ENDS_IN}\n{script}")), "0\nfalse\n");
}

#[test]
fn every_circuit_on_eight_vertices_has_a_plan() {
    assert_eq!(output("print(len([c for c in circuits(8) if is_valid_tree(plan(c), c)]))"), "109\n");
}

#[test]
fn large_random_circuits_have_trees_of_circuits() {
    let mut rng = fastrand::Rng::with_seed(4);
    for vertices in [9, 10, 12, 17, 30, 30, 70] {
        // Splitting an edge by a new vertex with a third neighbour keeps a circuit.
        let mut edges = vec![[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]];
        for new in 5..=vertices {
            let [a, b] = edges.swap_remove(rng.usize(..edges.len()));
            let third = std::iter::repeat_with(|| rng.usize(1..new)).find(|&c| c != a && c != b).unwrap();
            edges.extend([a, b, third].map(|old| [old, new]));
        }
        let edges: Vec<_> = edges.iter().map(|[a, b]| format!("{a}--{b}")).collect();
        let script = format!(
            "let g = graph{{{}}}; let t = plan(g)
            print(is_valid_tree(t, g), all([is_circuit(n) or len(vertices(n)) < 8 for n in nodes(t)]))",
            edges.join(", ")
        );
        assert_eq!(output(&script), "true true\n");
    }
}

#[test]
fn circuit_poly_says_why_it_gives_nothing() {
    for (graph, reason) in [
        ("complete(4) - 1--2", "independent"),
        ("complete(4) + 1--5 + 2--5", "graph{1--2, 1--3, 1--4, 2--3, 2--4, 3--4}"),
        ("complete(5)", "3 more edges than its rank"),
        ("wheel(7)", "estimated"),
        ("wheel(500)", "estimated"),
    ] {
        fails_with(&format!("circuit_poly({graph})"), reason);
    }
}
