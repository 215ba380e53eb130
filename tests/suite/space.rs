//! Circuits, their polynomials and frameworks outside the plane.
//!
//! tests/data/space.json has circuits with their polynomials from FLINT, or where those are too large their degrees and
//! one specialisation modulo a prime. Its frameworks are those of Bartzos, Emiris, Legerský and Tsigaridas (arXiv
//! 1811.12800), and its counts are from monodromy by another program.

use serde_json::Value;

use crate::{cached, crt, fails_with, rounds, run, run_text};

const HELPERS: &str = "
    fn band(n, k) { graph([i--j for i in 1..=n for j in (i + 1)..=min(i + k, n)]) }
    fn general(g, seed = 1, dim = 3) { lengths_of(random_points(g, seed = seed, dim = dim), g) }
    fn near(a, b) { all(b, e => abs(a[e] - b[e]) < 1/10^25) }
    fn has(found, at) {
        let pairs = graph([u--v for u in at for v in at if u < v])
        any(found, p => near(lengths_of(p, pairs), lengths_of(at, pairs)))
    }
    fn shuffle(g, seed) {
        let draw = random_points(g, seed = seed)
        {v: 7 * i + 3 for [v, i] in zip(sort_by(vertices(g), v => draw[v]), 0..len(draw))}
    }
    fn random_graph(n, share, seed) {
        let draw = random_points(n * n, seed = seed)
        graph([i--j for [i, j] in complete(n) if draw[(i - 1) * n + j][0] % 100 < share])
    }
    fn volume(at, q) {
        let [a, b, c] = [[at[v][k] - at[q[0]][k] for k in 0..3] for v in q[1..4]]
        sum([a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]) for k in 0..3])
    }
    fn point(g) { {i--j: i^5 + j^7 + i*j for [i, j] in edges(g)} }
    let octahedron = complete(6) - 1--2 - 3--4 - 5--6
    let banana = from_graph6('GQhV~w')
";

fn data(part: &str) -> Vec<Value> {
    let data: Value = serde_json::from_str(include_str!("../data/space.json")).unwrap();
    assert_eq!(data["version"], 1);
    data[part].as_array().unwrap().clone()
}

/// Runs assertions, and gives the notes.
fn holds(script: &str) -> String {
    let run = run_text(&format!("{HELPERS}\n{script}"), &[]);
    assert_eq!(run.status, Some(0), "{script}\n{}", run.err);
    run.err
}

/// Runs assertions, none of which may rest on an equality without a proof.
fn proves(script: &str) {
    assert!(!holds(script).contains("too costly"), "{script}");
}

fn fails(script: &str, words: &str) {
    fails_with(&format!("{HELPERS}\n{script}"), words);
}

fn text<'a>(case: &'a Value, field: &str) -> &'a str {
    case[field].as_str().unwrap()
}

/// A map by edges, whose values `show` writes.
fn by_edge(map: &Value, show: impl Fn(&Value) -> String) -> String {
    let entries =
        map.as_object().unwrap().iter().map(|(edge, it)| format!("{}: {}", edge.replace('-', "--"), show(it)));
    format!("{{{}}}", Vec::from_iter(entries).join(", "))
}

#[test]
fn the_catalogues_have_their_known_sizes() {
    holds(
        "assert [len(circuits(n, dim = 3)) for n in 0..=8] == [0, 0, 0, 0, 0, 1, 1, 7, 87]
        assert [len(minimally_rigid_graphs(n, dim = 3)) for n in 0..=8] == [0, 1, 1, 1, 1, 1, 4, 26, 374]
        assert [g for g in circuits(8, dim = 3) if not is_rigid(g, dim = 3)] == [canonical(banana)]
        assert minimally_rigid_graphs(6) == laman_graphs(6)
        # On a line these are the trees and the cycles.
        assert [len(minimally_rigid_graphs(n, dim = 1)) for n in 1..=10] == [1, 1, 1, 2, 3, 6, 11, 23, 47, 106]
        assert all(3..=10, n => circuits(n, dim = 1) == [canonical(graph([i--(i % n + 1) for i in 1..=n]))])
        for dim in 2..=4 {
            let above = circuits(dim + 4, dim = dim + 1)
            assert all(circuits(dim + 3, dim = dim), g => canonical(cone(g)) in above)
        }",
    );
}

#[test]
fn a_cone_has_the_matroid_of_its_graph_in_the_next_dimension() {
    // This holds the rigidity matrix against the pebble game, from the line and from space.
    holds(&format!(
        "for seed in 1..={} {{ for dim in 1..=3 {{
            let g = random_graph(6 + seed % 7, 20 + 15 * dim, seed)
            let above = cone(g)
            assert rank(above, dim = dim + 1) == rank(g, dim = dim) + len(vertices(g))
            assert is_rigid(above, dim = dim + 1) == is_rigid(g, dim = dim)
            assert [e for e in redundant_edges(above, dim = dim + 1) if e in g] == redundant_edges(g, dim = dim)
            assert critical_edges(g, dim = dim) == [e for e in g if rank(g - e, dim = dim) < rank(g, dim = dim)]
            if is_dependent(g, dim = dim) {{
                let c = find_circuit(g, dim = dim)
                assert is_circuit(c, dim = dim) and all(c, e => is_independent(c - e, dim = dim))
                assert is_circuit(cone(c), dim = dim + 1)
            }}
        }} }}",
        rounds(40)
    ));
}

#[test]
fn rigid_components_are_the_maximal_rigid_subgraphs() {
    holds(
        "fn within(g, s) { graph([e for e in g if all(e, v => v in s)]) }
        let hinged = banana + 1--9 + 9--10 + graph{9--7, 9--8, 10--7, 10--8}
        for dim in [1, 3, 4] { for g in [random_graph(8, 15 * dim + 15, seed) for seed in 1..=8] + [banana, hinged] {
            let sets = [s for k in 2..=len(vertices(g)) for s in subsets(vertices(g), k)]
            let rigid = [s for s in sets if vertices(within(g, s)) == s and is_rigid(within(g, s), dim = dim)]
            let maximal = [s for s in rigid if not any(rigid, t => s != t and all(s, v => v in t))]
            assert sort(map(rigid_components(g, dim = dim), vertices)) == sort(maximal)
        } }
        assert is_circuit(banana, dim = 3) and len(rigid_components(banana, dim = 3)) == 2
        assert is_rigid(band(3000, 4), dim = 3) and len(rigid_components(band(300, 2), dim = 3)) == 298",
    );
}

#[test]
fn the_generators_of_a_dimension_are_different_and_in_no_higher_ideal() {
    holds(
        "for [dim, n] in [[1, 6], [3, 6], [4, 6]] {
            let all_of = generators(n, dim = dim)
            assert len(unique(map(all_of, poly))) == len(all_of)
            for t in all_of {
                assert dimension(t) == dim and in_ideal(t) and not in_ideal(t, dim = dim + 1)
                assert t in generators_on(support(t), dim = dim)
            }
        }
        # Symmetric determinants with zero diagonals have so many terms.
        assert [terms(circuit_poly(complete(dim + 2), dim = dim)) for dim in 1..=5] == [6, 22, 130, 822, 6202]
        assert minor([0, 1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5]) == K5(5, 4, 3, 2, 1)
        assert in_ideal(poly(K5(1, 2, 3, 4, 5))) and leaf(poly(K5(1, 2, 3, 4, 5))) != K5(1, 2, 3, 4, 5)",
    );
}

#[test]
fn expanded_circuits_come_from_their_trees_and_from_their_graphs() {
    for case in data("circuits").iter().filter(|case| !case["terms"].is_null()) {
        holds(&format!(
            "let t = {}
            let p = poly(t)
            assert [terms(p), degree(p), subs(p, point(t))] == [{}, {}, {}] and verify(t)
            for seed in 1..=2 {{
                let labels = shuffle(t, seed)
                assert circuit_poly(relabel(graph(t), labels), dim = 3) == normalize(relabel(p, labels))
                assert poly(relabel(t, labels) keep in_ideal) == normalize(relabel(p, labels))
            }}",
            text(case, "tree"),
            case["terms"],
            case["degree"],
            text(case, "value")
        ));
    }
}

#[test]
fn degrees_and_specialisations_need_no_terms() {
    for case in data("circuits") {
        let (tree, degrees) = (text(&case, "tree"), by_edge(&case["degrees"], Value::to_string));
        let mut script = format!(
            "let t = {tree}; let g = graph(t)
            assert is_valid_tree(plan(g, dim = 3), g) and circuit_degree(g, dim = 3) == {}
            assert {{e: circuit_degree(g, e, dim = 3) for e in g}} == {degrees}\n",
            case["degree"]
        );
        if let Some(edge) = case["monic_in"].as_str().map(|edge| edge.replace('-', "--")) {
            script += &format!(
                "let c = coeffs(distance_poly(point(g - {edge}), {edge}, dim = 3), {edge}); let monic = {}
                assert len(c) == len(monic) and all(zip(c, monic), pair => (pair[0] - pair[1] * c[-1]) % 2147483647 == 0)",
                case["monic_mod_2147483647"]
            );
        }
        holds(&script);
    }
}

#[test]
fn a_root_keeps_the_factor_that_is_in_the_ideal_of_space() {
    // A factor that is a planar member and no more is extraneous here.
    for case in
        data("circuits").iter().filter(|case| ["cone_wheel5", "cone_k33_plus_one"].contains(&text(case, "name")))
    {
        holds(&format!(
            "let root = probe({})[-1]
            assert [[f.degree, f.multiplicity, f.in_ideal] for f in root.factors] == {}
            assert all(root.factors, f => f.kept == f.in_ideal)",
            text(case, "tree"),
            case["root_factors"]
        ));
    }
}

#[test]
fn the_cache_and_the_filters_tell_dimensions_apart() {
    // In the plane K4 is a member too, and has the whole support only together with K5.
    let script = "let p = poly(K5(1, 2, 3, 4, 5)) * poly(K4(1, 2, 3, 4)); let q = poly(K5(1, 2, 3, 5, 6))
        let [low, high] = [leaf(p, dim = dim) for dim in [2, 3]]
        print(degree(low keep in_ideal), degree(high keep in_ideal), degree(high keep (f => in_ideal(f))))
        print([len([f for f in probe(leaf(p, dim = d) cres leaf(q, dim = d) on 1--3)[0].factors if f.in_ideal]) for d in [2, 3]])
        print([degree(leaf(p, dim = dim) cres leaf(q, dim = dim) on 1--5) for dim in [2, 3]])
        print(relabel(leaf(q, dim = 3), {6: 4}) == K5(1, 2, 3, 4, 5), \"dim = 3)\" in str(high))";
    let folder = tempfile::tempdir().unwrap();
    for _ in 0..2 {
        let found = run(cached(folder.path()).args(["-e", script]));
        assert_eq!(found.out, "7 4 4\n[2, 1]\n[12, 12]\ntrue true\n", "{}", found.err);
    }
}

#[test]
fn every_small_circuit_has_a_plan() {
    holds(
        "for [dim, n] in [[1, 9], [3, 7], [4, 7]] { for g in circuits(n, dim = dim) {
            assert is_valid_tree(plan(g, dim = dim), g) and dimension(plan(g, dim = dim)) == dim
            assert all(decompositions(g, dim = dim), d => (d[0] cres d[1] on d[2]) == g and is_circuit(d[1], dim = dim))
            assert all(circuit_trees(g, 5, dim = dim), t => is_valid_tree(t, g))
        } }
        # No vertex of this circuit has four neighbours, so it is the resultant of no smaller ones.
        assert is_valid_tree(plan(complete_bipartite(5, 5), dim = 3), complete_bipartite(5, 5))
        let square = graph{1--2--3--4--1}
        assert verify(plan(square, dim = 1)) and degree(circuit_poly(square, dim = 1)) == circuit_degree(square, dim = 1)",
    );
}

#[test]
fn the_frameworks_with_the_most_realizations_have_them() {
    for case in data("frameworks") {
        proves(&format!(
            "let lengths = {}; let g = graph(keys(lengths)); let found = placements(lengths, dim = 3)
            assert [realization_count(g, dim = 3), len(unique(found))] == [{}, {}]
            assert all(found, at => near(lengths_of(at, g), lengths))
            let labels = shuffle(g, 1)
            assert len(placements({{relabel(e, labels): lengths[e] for e in g}}, dim = 3)) == len(found)",
            by_edge(&case["lengths"], |length| format!("{}^2", length.as_str().unwrap())),
            case["complex"],
            case["real"]
        ));
    }
    for case in data("counts") {
        holds(&format!("assert realization_count(from_int({}), dim = 3) == {}", text(&case, "int"), case["complex"]));
    }
}

#[test]
fn counts_multiply_and_survive_a_cone() {
    holds(
        "# A cone has the count of its graph on a sphere. The largest are those of Gallet, Grasegger and Schicho.
        assert [max([realization_count(cone(g), dim = 3) for g in laman_graphs(n)]) for n in 4..=7] == [2, 4, 16, 32]
        assert all(laman_graphs(7), g => realization_count(cone(g), dim = 3) >= realization_count(g))
        assert realization_count(cone(octahedron), dim = 4) == 8 and realization_count(band(9, 1), dim = 1) == 2^7
        assert realization_count(band(200, 3), dim = 3) == 2^196
        assert realization_count(octahedron + relabel(octahedron, {2: 7, 4: 8, 6: 9}), dim = 3) == 8 * 8 * 2
        assert all(1..=4, n => realization_count(complete(n), dim = 3) == 1)",
    );
}

#[test]
fn placements_hold_the_true_one_and_agree_with_the_distance_polynomial() {
    proves(
        "for [seed, g] in zip(1..=99, minimally_rigid_graphs(6, dim = 3) + minimally_rigid_graphs(7, dim = 3)) {
            let at = random_points(g, seed = seed, dim = 3); let lengths = lengths_of(at, g); let e = non_edges(g)[0]
            let found = placements(lengths, dim = 3)
            assert has(found, at) and all(found, p => near(lengths_of(p, g), lengths))
            # Each real placement gives a root, and the other solutions come in conjugate pairs.
            assert (realization_count(g, dim = 3) - len(found)) % 2 == 0
            let roots = [decimal(sqrt(r), 30) for r in unknown_distance(lengths, e, dim = 3)]
            let plain = [decimal(d, 30) for d in distances(lengths, e, dim = 3)]
            assert all(plain, d => d in roots)
            assert sort(plain) == sort(unique([decimal(sqrt(lengths_of(p, [e])[e]), 30) for p in found]))
        }",
    );
}

#[test]
fn points_of_a_small_grid_are_found_again_in_every_dimension() {
    // Many of these are coplanar, collinear or equal. The only excuse for no list is that the framework moves.
    for seed in 0..rounds(60) {
        let dim = [3, 3, 1, 3, 4, 3][seed as usize % 6];
        let script = format!(
            "{HELPERS}
            let all_of = minimally_rigid_graphs({dim} + 3, dim = {dim}); let g = all_of[{seed} % len(all_of)]
            for e in non_edges(g)[0..{seed} // 6 % 3] {{ g += e }}
            g = relabel(g, shuffle(g, {seed}))
            let draw = random_points(g, seed = {seed}, dim = {dim}); let at = {{v: [c % 3 for c in draw[v]] for v in draw}}
            let found = placements(lengths_of(at, g), dim = {dim})
            assert has(found, at) and all(found, p => near(lengths_of(p, g), lengths_of(at, g)) and len(values(p)[0]) == {dim})
            assert all(found, p => len([q for q in found if has([q], p)]) == 1)"
        );
        let run = run_text(&script, &[]);
        assert!(run.status == Some(0) || run.err.contains("let the framework flex"), "seed {seed}\n{}", run.err);
    }
}

#[test]
fn anchors_and_orientations_select_among_the_placements() {
    proves(
        "let hung = octahedron + graph{1--7--3, 7--5, 7--8--2, 8--4}
        for [seed, g] in zip(1..=9, [band(7, 3), octahedron, hung, from_int(515806)]) {
            let at = random_points(g, seed = seed, dim = 3); let lengths = lengths_of(at, g)
            let count = len(placements(lengths, dim = 3))
            let face = [s for s in subsets(vertices(g), 3) if all(subsets(s, 2), p => p[0]--p[1] in g)][0]
            let both = placements(lengths, anchors = {v: at[v] for v in face}, dim = 3)
            assert len(both) == 2 * count and at in both
            let held = placements(lengths, anchors = {v: at[v] for v in 1..=4}, dim = 3)
            assert at in held and all(held, p => p[4] == at[4] and near(lengths_of(p, g), lengths))

            let corners = [[1, 2, 3, 4], [6, 2, 5, 3]]
            let right = placements(lengths, oriented = corners, dim = 3)
            assert len(right) == len([p for p in both if all(corners, q => volume(p, q) > 0)])
            assert all(right, p => all(corners, q => volume(p, q) > 0))
            assert len(placements(lengths, oriented = [], dim = 3)) == 2 * count
            assert all(placements(lengths, limit = 1, dim = 3), p => p in placements(lengths, dim = 3))
        }",
    );
}

#[test]
fn the_frame_is_that_of_the_first_vertices() {
    let cube = "let at = {1 + i: [i % 2, i // 2 % 2, -(i // 4)] for i in 0..8}";
    proves(&format!(
        "{cube}; assert placements(lengths_of(at, complete(8)), dim = 3) == [{{v: map(at[v], abs) for v in at}}]
        assert placements({{1--2: 4}}, dim = 3) == [{{1: [0, 0, 0], 2: [2, 0, 0]}}]
        assert placements({{1--2: 1, 2--3: 4, 1--3: 9}}, dim = 4) == [{{1: [0, 0, 0, 0], 2: [1, 0, 0, 0], 3: [3, 0, 0, 0]}}]
        assert [p[3] for p in placements({{1--2: 1, 2--3: 4}}, dim = 1)] == [[-1], [3]]
        assert [p[2] for p in placements({{1--2: 4}}, anchors = {{1: [5]}}, dim = 1)] == [[3], [7]]
        assert placements({{e: 1 for e in complete(4)}}, oriented = [[1, 2, 4, 3]], dim = 3)[0][4][2] < 0
        assert placements({{e: 1 for e in complete(4)}} + {{1--2: 4}}, dim = 3) == []
        let corner = {{1: [0, 0, 0], 2: [sqrt(2), 0, 0], 3: [0, sqrt(2), 0]}}
        assert [p[4] for p in placements({{1--4: 1, 2--4: 3, 3--4: 3}}, anchors = corner, dim = 3)] == [[0, 0, -1], [0, 0, 1]]"
    ));
}

#[test]
fn long_chains_are_placed_or_refused_at_once() {
    proves(
        "let loose = general(band(120, 3))
        assert len(placements(loose, limit = 2, dim = 3)) == 2 and len(distances(loose, 60--65, dim = 3)) == 4
        assert len(placements(general(band(200, 4)), dim = 3)) == 1
        # The last vertex cannot be reached, whatever the choices before it.
        assert placements(loose + {117--120: 10^12}, dim = 3) == []",
    );
    fails("placements(general(band(120, 3)), dim = 3)", "there are about 8.3e34 placements");
}

#[test]
fn a_fit_finds_points_in_any_dimension() {
    holds(
        "for dim in [1, 3, 4] {
            let g = band(40, dim + 2); let at = random_points(g, dim = dim); let lengths = lengths_of(at, g)
            let found = fit(lengths, anchors = {v: at[v] for v in 1..=(dim + 1)}, dim = dim)
            assert found.loose == [] and all(at, v => all(0..dim, k => abs(found.placement[v][k] - at[v][k]) < 1/1000))
        }
        assert fit(general(octahedron), dim = 3).rms < 1/10^5
        # The groups of four in this chain are nearly flat, as those of a protein are.
        let draw = random_points(150, dim = 3)
        let flat = {v: [v + draw[v][0] / 9000, draw[v][1] / 5000, draw[v][2] / 10^6] for v in draw}
        assert fit(lengths_of(flat, band(150, 4)), dim = 3).rms < 1/10^7",
    );
}

#[test]
fn what_does_not_fit_a_dimension_is_named() {
    for (script, words) in [
        ("K4(1, 2, 3, 4) cres K5(1, 2, 3, 5, 6) on 1--2", "the left has 2 and the right has 3"),
        ("K5(1, 2, 3, 4, 1)", "K5 needs 5 different vertices"),
        ("leaf(poly(K4(1, 2, 3, 4)), dim = 3)", "not zero on every point set in space"),
        ("rank(complete(4), dim = 0)", "expected a dimension from 1 to 64"),
        ("circuit_poly(complete(9), dim = 7)", "dimension 6"),
        ("generators(12, dim = 40)", "dimension 6"),
        ("fit({1--2: 1}, dim = 5)", "dimension 4"),
        ("circuits(10, dim = 3)", "9 vertices"),
        ("plan(complete(4), dim = 3)", "no circuit in space"),
        ("circuit_poly(cone(wheel(5)), dim = 3)", "`crt expand` computes"),
        ("circuit_trees(complete(5), 9, [K4(1, 2, 3, 4)], dim = 3)", "the circuit has dimension 3"),
        ("cone(graph{10^4001})", "the label of a vertex"),
        ("placements(general(banana), dim = 3)", "not rigid in space"),
        ("realization_count(banana, dim = 3)", "18 edges of rank 17"),
        ("realization_count(complete_bipartite(4, 6), dim = 3)", "3 vertices in general position"),
        ("distance_poly(general(banana), non_edges(banana)[0], dim = 3)", "is free"),
        (
            "placements(general(complete(4)), anchors = {1: [0, 0, 0], 2: [1, 0, 0], 3: [2, 0, 0]}, dim = 3)",
            "not in a line",
        ),
        ("placements(general(complete(4)), anchors = {1: [0, 0], 2: [1, 0]}, dim = 3)", "is of dimension 2"),
        ("fit(general(complete(4)), anchors = {1: [0, 0, 0]})", "`dim` gives the dimension"),
        ("placements(general(complete(4)), oriented = [[1, 2, 3]], dim = 3)", "needs 4 different vertices"),
        ("placements(general(band(9, 4)) + {8--9: 5}, dim = 3)", "do not agree"),
        ("placements({1--2: 1, 2--3: 1, 1--3: 4} + {v--w: 4 + v % 2 for v in 1..=3 for w in [4, 5]}, dim = 3)", "flex"),
        ("placements({i--(i % 6 + 1): 3 for i in 1..=6} + {i--((i + 1) % 6 + 1): 8 for i in 1..=6}, dim = 3)", "flex"),
    ] {
        fails(script, words);
    }
}

#[test]
fn molecules_are_saved_read_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let here = |code: &str| run(crt().current_dir(&folder).args(["-e", code]));
    let file = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let saved = here(
        r#"let at = {1: [0, 0, 0], 2: [0.96, 0, -1/8], 3: [-0.24, 0.93, 0]}; let names = {1: "O", 2: "H", 3: "H"}
        save(at, "water.xyz", names = names); assert read_points("water.xyz") == at and read_names("water.xyz") == names
        save([at, at], "two.xyz"); assert read_points("two.xyz") == [at, at]
        save({7: [1/3, sqrt(2)]}, "flat.xyz")
        draw({1: [0, 0, 0], 2: [4, 0, 0], 3: [0, 3, 0], 4: [0, 0, 2]}, "corner.svg", complete(4), view = [-90, 0])"#,
    );
    assert_eq!(saved.status, Some(0), "{}", saved.err);
    assert_eq!(file("water.xyz").lines().skip(2).collect::<Vec<_>>(), ["O 0 0 0", "H 0.96 0 -0.125", "H -0.24 0.93 0"]);
    assert_eq!(file("flat.xyz").lines().nth(2), Some("C 0.3333333333333333 1.4142135623730951 0"));
    // Seen along y, the edges at the vertex 3 are the far ones.
    assert_eq!(file("corner.svg").matches("#999999").count(), 3);
    for (text, words) in [("3\n\nC 0 0 0\n", "3 atoms are announced, and 1 follow"), ("1\n\nC 0 x 0\n", "line 3")] {
        std::fs::write(folder.path().join("bad.xyz"), text).unwrap();
        crate::refused(&here("read_points('bad.xyz')"), words);
    }
    crate::refused(&here(r#"save({1: [0, 0, 0]}, "a.xyz", names = {1: "C\n1"})"#), "one word");
    crate::refused(&here("draw({1: [0, 0, 0], 2: [1, 1]}, 'a.svg')"), "fewer coordinates");
}

#[test]
fn the_examples_in_space_run() {
    let folder = tempfile::tempdir().unwrap();
    for (name, line) in [("platform", "16 complex"), ("cyclohexane", "chair"), ("backbone", "1 shape from")] {
        let result = run(crt().current_dir(&folder).arg(format!("{}/examples/{name}.crt", env!("CARGO_MANIFEST_DIR"))));
        assert!(result.status == Some(0) && result.out.contains(line), "{}{}", result.out, result.err);
    }
    let svg = std::fs::read_to_string(folder.path().join("platform.svg")).unwrap();
    crate::pictures::is_in_the_manual("platform.svg", &svg);
}

#[test]
fn a_polynomial_that_vanishes_in_space_is_filtered_and_verified_there() {
    holds(
        "let [member, volume] = [poly(K5(1, 2, 3, 4, 5)), poly(K4(1, 2, 3, 4))]
        assert member * volume keep in_ideal == member and member * volume keep (f => in_ideal(f)) == member
        assert member * volume keep (f => in_ideal(f, dim = 2)) == member * volume
        assert volume * (x[1,5] + x[2,5] + x[3,5] + x[4,5]) keep in_ideal == volume
        assert verify(member) and verify(volume) and not verify(member, dim = 2) and not verify(member * volume)",
    );
}
