//! The functions on graphs, against published counts and their definitions.

use crate::{fails_with, holds};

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
        assert k33_plus_one == graph{1--2--3--4--1, 2--5--4, 3--6--1, 5--6, 1--5}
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

/// Defines `graphs`, a list of so many random ones with at most so many vertices.
fn with_random_graphs(count: usize, most: u32, script: &str) {
    let mut rng = fastrand::Rng::with_seed(most.into());
    let mut graph = || {
        let n = rng.u32(1..=most);
        let pairs = (0..rng.u32(n..5 * n)).map(|_| (rng.u32(1..=n), rng.u32(1..=n)));
        let edges = pairs.filter(|(a, b)| a != b).map(|(a, b)| format!("{a}--{b}"));
        format!("graph{{{}}}", Vec::from_iter(edges.chain((1..=n).map(|vertex| vertex.to_string()))).join(", "))
    };
    holds(&format!("let graphs = [{}]\n{script}", Vec::from_iter((0..count).map(|_| graph())).join(", ")));
}

#[test]
fn redundant_edges_are_those_that_the_rank_can_spare() {
    with_random_graphs(
        200,
        14,
        "for g in graphs { assert redundant_edges(g) == [e for e in g if rank(g - e) == rank(g)] }",
    );
}

#[test]
fn codes_read_back() {
    with_random_graphs(
        200,
        80,
        "for g in graphs {
            assert from_graph6(to_graph6(g)) == g
            let code = attempt(() => to_int(g))
            assert if code.ok { from_int(code.value) == g } else { neighbours(g, 1) == [] }
        }
        for code in 1..1100 { assert to_int(from_int(code)) == code }",
    );
}
