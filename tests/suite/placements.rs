//! Placements of large frameworks, and their options.
//!
//! tests/data/frameworks.json has the graphs with the most realizations and their counts, from Capco, Gallet,
//! Grasegger, Koutschan, Lubbes and Schicho (2018), and the Baranov trusses of up to nine links. The real counts are
//! for the lengths of its `points`, from path tracking by another program.

use serde_json::Value;

use crate::{fails_with, holds, prints, run_text};

/// `meets` checks a placement against its lengths, and `has` looks for one that is congruent to some points.
const HELPERS: &str = "
    fn band(n, k) { graph([i--j for i in 1..=n for j in (i + 1)..=min(i + k, n)]) }
    fn general(g, seed = 1) { lengths_of(random_points(g, seed = seed), g) }
    fn meets(at, lengths) {
        let own = lengths_of(at, lengths)
        all(lengths, e => abs(own[e] - lengths[e]) < 1/10^25)
    }
    fn has(found, at) {
        let ties = graph([u--v for u in keys(at)[0..3] for v in at if u < v])
        any(found, p => meets(p, lengths_of(at, ties)))
    }
    fn turn(at, t) {
        let [a, b, c] = [at[v] for v in t]
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    }
    fn mirror(at) { {v: [at[v][0], -at[v][1]] for v in at} }
    let prism = graph{1--2--3--1, 4--5--6--4, 1--4, 2--5, 3--6}
";

fn data(part: &str) -> Vec<Value> {
    let data: Value = serde_json::from_str(include_str!("../data/frameworks.json")).unwrap();
    assert_eq!(data["version"], 1);
    data[part].as_array().unwrap().clone()
}

/// Runs assertions, none of which may rest on an equality without a proof.
fn proves(script: &str) {
    let run = run_text(&format!("{HELPERS}\n{script}"), &[]);
    assert!(run.status == Some(0) && !run.err.contains("too costly"), "{script}\n{}", run.err);
}

fn fails(script: &str, words: &str) {
    fails_with(&format!("{HELPERS}\n{script}"), words);
}

#[test]
fn the_graphs_with_the_most_realizations_have_their_real_ones() {
    for record in &data("records")[..6] {
        proves(&format!(
            r#"let [points, record] = [{}, {record}]
            let g = graph([i--j for [i, j] in record["edges"]])
            let at = {{v: points[v - 1] for v in vertices(g)}}
            let found = placements(lengths_of(at, g))
            assert len(unique(found)) == record["real"] and realization_count(g) == record["complex"]
            assert has(found, at) and all(found, p => meets(p, lengths_of(at, g)))"#,
            Value::from(data("points"))
        ));
    }
}

#[test]
fn counts_are_the_published_ones() {
    for case in data("counts") {
        let code = case["code"].as_str().unwrap();
        assert_eq!(prints(&format!("print(realization_count(from_int({code})))")), case["complex"].to_string());
    }
    proves(
        "assert [realization_count(g) for g in [graph{1}, graph{1--2}, complete(3), prism]] == [1, 1, 1, 12]
        assert realization_count(band(300, 2)) == 2^297
        let tower = fold([relabel(prism, {v: v + 3*k for v in 1..=6}) for k in 0..20], graph{}, (a, b) => a + b)
        assert realization_count(tower) == 12^20",
    );
    fails("realization_count(complete(4))", "takes 5 independent edges, and it has 6 edges of rank 5");
    fails("realization_count(graph{1--2--3})", "not minimally rigid");
}

#[test]
fn every_baranov_truss_is_assembled_as_it_was_drawn() {
    proves(&format!(
        r#"for truss in {} {{
            let g = from_graph6(truss["graph6"])
            let at = random_points(g)
            let triangles = [t for t in subsets(vertices(g), 3) if all(subsets(t, 2), p => p[0]--p[1] in g)]
            let turns = [if turn(at, t) > 0 {{ t }} else {{ reverse(t) }} for t in triangles]
            let found = placements(lengths_of(at, g), oriented = turns)
            assert realization_count(g) == truss["complex"] and has(found, at)
            assert len(found) <= truss["modes"] and len(found) % 2 == 0
            assert all(found, p => all(turns, t => turn(p, t) > 0))
        }}"#,
        Value::from(data("baranov"))
    ));
}

#[test]
fn strips_trusses_and_tables_are_placed() {
    proves(
        "let strip = general(band(12, 2))
        let found = placements(strip)
        assert len(unique(found)) == 512 and found == sort_by(found, values) and all(found, p => meets(p, strip))
        let long = general(band(300, 2))
        let [one] = placements(long, limit = 1)
        assert meets(one, long)
        # Each panel has both diagonals, and can be turned over.
        let panels = general(band(400, 2) + graph([i--(i + 3) for i in 1..=397 if i % 2 == 1]))
        assert meets(placements(panels, limit = 1)[0], panels)
        for g in [band(1000, 3), complete(60), complete_bipartite(6, 30), wheel(12)] {
            let found = placements(general(g))
            assert len(found) == 1 and has(found, random_points(g))
        }",
    );
}

#[test]
fn bodies_and_cores_are_put_together_in_any_labelling() {
    proves(
        "let shifted = (g, by) => relabel(g, {v: v + by for v in vertices(g)})
        # Three trusses pinned in a ring, two joined by three bars, and a chain of cores.
        let ring = band(30, 3) + shifted(band(30, 3), 29) + relabel(shifted(band(30, 3), 58), {88: 1})
        let robot = band(30, 3) + shifted(band(30, 3), 30) + graph{1--31, 10--45, 25--60}
        let chain = prism + shifted(prism, 3) + graph{8--12, 8--13, 10--9, 10--12, 10--13, 11--9, 11--12, 11--13}
        for g in [ring, robot, chain] {
            let [at, n] = [random_points(g), len(vertices(g))]
            let new = {v: 37 * v % 101 for v in 1..=n}
            let found = placements(lengths_of(at, g))
            assert has(found, at) and found == unique(found)
            assert len(found) == len(placements(lengths_of({new[v]: at[v] for v in at}, relabel(g, new))))
        }
        assert len(placements(general(ring))) == 8",
    );
}

#[test]
fn a_grid_folds_in_every_way() {
    // A row of braced squares folds at each inner side.
    proves(
        "let at = {2*k + side + 1: [k, side] for k in 0..=8 for side in [0, 1]}
        let g = graph([u--v for u in at for v in at if u < v and abs(at[u][0] - at[v][0]) <= 1])
        assert len(placements(lengths_of(at, g))) == 2^7
        assert len(placements({e: 1 for e in band(10, 2)})) == 2^7
        # Past forty different square roots, a brace is still proved to fit.
        let tail = general(band(40, 2)) + {39--41: 9, 40--41: 16, 39--42: 16, 40--42: 9, 41--42: 25, 39--40: 25}
        let odd = {e: if e in band(38, 2) { 100 + sum([v^2 for v in e]) % 37 } else { 25 } for e in band(40, 2)}
        assert len(placements(tail + odd + {37--39: 100, 38--39: 100, 38--40: 100}, limit = 2)) == 2",
    );
}

#[test]
fn a_limit_gives_some_of_the_whole_list() {
    proves(
        "for g in [band(7, 2), prism, from_int(1269995)] {
            let whole = placements(general(g))
            for k in [0, 1, 3, 1000] {
                let some = placements(general(g), limit = k)
                assert len(unique(some)) == min(k, len(whole)) and all(some, p => p in whole) and some == sort_by(some, values)
            }
        }",
    );
    let code = format!("{HELPERS}; print(placements(general(from_int(170989214)), limit = 2))");
    assert_eq!(run_text(&code, &["--threads", "1", "--seed", "1"]).out, run_text(&code, &["--seed", "2"]).out);
}

#[test]
fn orientations_pick_from_the_placements_and_their_mirror_images() {
    proves(
        "for g in [band(6, 2), prism, complete_bipartite(3, 3), from_int(1269995)] {
            let plain = placements(general(g))
            let both = plain + map(plain, mirror)
            for turns in [[], [[1, 2, 3]], [[2, 1, 3], [4, 5, 6]], [[1, 4, 6], [6, 2, 3], [5, 3, 1]]] {
                let kept = filter(both, p => all(turns, t => turn(p, t) > 0))
                assert placements(general(g), oriented = turns) == sort_by(kept, values)
            }
        }
        assert placements({1--2: 1, 2--3: 1, 1--3: 4}, oriented = [[1, 2, 3]]) == []
        assert len(placements({1--2: 1, 2--3: 1, 1--3: 4}, oriented = [])) == 1",
    );
    fails("placements(general(prism), oriented = [[1, 2, 9]])", "no given length has the vertex 9");
    fails("placements(general(prism), oriented = [[1, 2, 1]])", "three different vertices");
    fails("placements(general(prism), oriented = [1, 2, 3])", "`oriented` is a list of triples");
}

#[test]
fn anchors_give_the_frame() {
    proves(
        "assert placements({1--4: 25, 2--4: 65, 3--4: 25}, anchors = {1: [0, 0], 2: [10, 0], 3: [0, 8]}) ==
            [{1: [0, 0], 2: [10, 0], 3: [0, 8], 4: [3, 4]}]
        assert [p[3] for p in placements({1--3: 25, 2--3: 16}, anchors = {1: [1, 1], 2: [1, 4]})] == [[-3, 4], [5, 4]]
        assert [p[3][0] for p in placements({1--3: 1, 2--3: 4}, anchors = {1: [0, 0], 2: [0, sqrt(3)]})] == [-1, 1]
        assert placements({1--3: 1, 2--3: 1}, anchors = {1: [0, 0], 2: [1/3, 0]})[0][2] == [1/3, 0]
        assert placements({1--3: 0, 2--3: 1}, anchors = {1: [0, 2], 2: [0, 3]})[0][3] == [0, 2]
        for g in [prism, from_int(1269995), band(7, 2)] {
            let [at, first] = [random_points(g), edges(g)[0]]
            let found = placements(general(g), anchors = {v: at[v] for v in first})
            assert len(found) == 2 * len(placements(general(g))) and at in found
        }
        let at = random_points(prism)
        let found = placements(lengths_of(at, prism - complete(3)), anchors = {v: at[v] for v in 1..=3})
        assert len(found) == len(placements(general(prism))) and at in found",
    );
    fails("placements(general(prism), anchors = {1: [0, 0]})", "two different points");
    fails(
        "placements(general(prism), anchors = {1: [0, 0], 2: [1]})",
        "the anchor 2 is of dimension 1, but a point in the plane has 2 coordinates",
    );
    fails("placements(general(prism), anchors = {1: [0, 0], 2: [1, 0]})", "1--2 does not agree with the anchors");
    fails("placements({1--3: 1, 2--4: 1}, anchors = {1: [0, 0], 2: [1, 0]})", "not rigid");
    let wrong = "{1--5: 25, 2--5: 65, 3--5: 26, 4--5: 1}, anchors = {1: [0, 0], 2: [10, 0], 3: [0, 8], 4: [3, 5]}";
    fails(&format!("placements({wrong})"), "Without 3--5, all the others agree");
}

#[test]
fn distances_are_those_of_the_placements() {
    proves(
        "for g in [prism, band(7, 2), from_int(1269995)] {
            for e in [1--6, 2--6, edges(g)[0]] {
                for turns in [[], [[1, 2, 3], [4, 5, 6]]] {
                    let found = distances(general(g), e, oriented = turns)
                    let each = [lengths_of(p, [e])[e] for p in placements(general(g), oriented = turns)]
                    assert found == sort(unique(found))
                    assert [decimal(d^2, 25) for d in found] == unique([decimal(d, 25) for d in sort(each)])
                }
            }
        }
        assert len(distances(general(band(300, 2)), 150--154)) == 4
        assert [decimal(d, 40) for d in distances({e: 1 for e in band(4, 2)}, 1--4)] == [decimal(0, 40), decimal(sqrt(3), 40)]",
    );
    fails("distances(general(prism), 1--9)", "no given length has the vertex 9");
    fails("distances(general(prism), 1--5, limit = 1)", "has no parameter `limit`");
}

#[test]
fn a_fault_far_down_is_found_without_trying_all_before_it() {
    proves("assert placements(general(band(300, 2)) + {299--300: 10^20}) == []");
    let braced = "general(band(300, 2) + 297--300) + {297--300: 1}";
    fails(
        &format!("placements({braced})"),
        "of 297--298, 297--299, 297--300, 298--299, 298--300, 299--300 do not agree",
    );
}

#[test]
fn the_one_wrong_length_is_named() {
    for wrong in ["l[17--32] + 1", "l[17--32] * 100", "l[17--32] + 1/10^60", "0"] {
        fails(
            &format!("let l = general(complete(40)); placements(l + {{17--32: {wrong}}})"),
            "Without 17--32, all the others",
        );
    }
    fails("let l = general(band(60, 4)); unknown_distance(l + {30--32: l[30--32] + 1}, 1--60)", "Without 30--32, all");
    let two = "let l = general(complete(12)); placements(l + {1--2: l[1--2] + 1, 7--8: l[7--8] + 1})";
    let message = run_text(&format!("{HELPERS}; {two}"), &[]).err;
    let named = message.split("do not").next().unwrap().matches("--").count();
    assert!(named == 6 && !message.contains("Without"), "{message}");
}

#[test]
fn too_many_placements_are_refused_with_their_number() {
    fails("placements(general(band(43, 2)))", "about 1099511627776 placements");
    fails("distances(general(band(300, 2)), 101--143)", "about 2199023255552 placements");
    fails("placements(general(band(300, 2)))", "`limit = 10`");
    fails("placements(general(band(300, 2)), limit = 10^9)", "about 2.5e89 placements");
    fails(
        "placements(general(wheel(9) + relabel(band(60, 2), {v: v + 8 for v in 1..=60})))",
        "placements, and a list has room",
    );
}

#[test]
fn an_equality_that_is_not_proved_gets_a_note() {
    // Two copies of a core hang on the same bar. Where they lie alike, two vertices coincide at an irrational point.
    let script = "let core = from_int(1269995)
        let [a, b] = [v for v in edges(core)[0]]
        let twin = {v: if v in [a, b] { v } else { v + 10 } for v in 1..=7}
        let l = general(core)
        let both = l + {twin[u]--twin[v]: l[u--v] for [u, v] in keys(l)}
        assert distances(both, 7--17)[0] == 0";
    let run = run_text(&format!("{HELPERS}; {script}"), &[]);
    assert!(run.status == Some(0) && run.err.contains("were taken as equal"), "{}", run.err);
}

#[test]
fn a_tower_of_cores_and_a_folding_grid_give_a_first_placement() {
    proves(
        "let tower = fold([relabel(prism, {v: v + 3*k for v in 1..=6}) for k in 0..40], graph{}, (a, b) => a + b)
        assert meets(placements(general(tower), limit = 1)[0], general(tower))
        let at = {12*i + j + 1: [i, j] for i in 0..12 for j in 0..12}
        let grid = graph([u--v for u in at for v in at if u < v and all([0, 1], c => abs(at[u][c] - at[v][c]) <= 1)])
        assert len(unique(placements(lengths_of(at, grid), limit = 20))) == 20",
    );
}

#[test]
fn a_large_core_with_congruent_links_is_listed_with_a_note() {
    let script =
        "let l = {4--9: 40, 2--3: 36, 1--4: 4, 5--7: 25, 2--5: 40, 6--8: 41, 2--8: 52, 3--7: 49, 6--7: 74, 1--6: 68,
            4--7: 26, 1--9: 52, 5--8: 4, 8--9: 17, 3--9: 65}
        let found = placements(l)
        print(len(unique(found)), all(found, p => meets(p, l)))";
    let run = run_text(&format!("{HELPERS}; {script}"), &[]);
    assert!(run.out == "66 true\n" && run.err.contains("checked modulo several primes"), "{}{}", run.out, run.err);
}

#[test]
fn random_points_are_fixed_and_apart() {
    holds(
        "assert random_points(5) == random_points([1, 2, 3, 4, 5], seed = 1) and random_points(5) == random_points(wheel(4))
        assert random_points(5) != random_points(5, seed = 2) and len(unique(values(random_points(3000)))) == 3000
        assert lengths_of({1: [0, 0, 1/2], 2: [1, 2, 0]}, [1--2]) == {1--2: 21/4}",
    );
    fails("lengths_of(random_points(3), complete(4))", "no point for the vertex 4");
    fails("random_points([-1])", "vertex");
}
