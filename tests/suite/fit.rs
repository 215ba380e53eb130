//! `fit`, against exact placements and known answers.

use super::pictures::drawn;
use super::{fails_with, holds, message, prints, run_text};

const HELPERS: &str = "
fn near(a, b) { abs(a - b) < 1e-6 }
fn same(p, q) { keys(p) == keys(q) and all([near(p[v][0], q[v][0]) and near(p[v][1], q[v][1]) for v in p]) }
fn general(g, seed = 1) { lengths_of(random_points(g, seed = seed), g) }
# Each length is off by up to a thousandth.
fn taped(g, seed = 1) { let l = general(g, seed); {i--j: l[i--j] * (1 + ((i * 31 + j * j * 17 + seed) % 21 - 10) / 10000)^2 for [i, j] in g} }
let beacons = {1: [0, 0], 2: [10, 0], 3: [0, 8]}
";

/// The notes of a script of assertions.
#[track_caller]
fn notes(script: &str) -> String {
    let run = run_text(&format!("{HELPERS}{script}"), &[]);
    assert_eq!(run.status, Some(0), "{script}\n{}", run.err);
    message(&run)
}

#[test]
fn three_ranges_locate_a_point() {
    let script = "let f = fit({1--4: 5.02^2, 2--4: 8.04^2, 3--4: 4.97^2}, anchors = beacons)
        let [x, y] = f['placement'][4]
        assert [decimal(x, 5), decimal(y, 5)] == ['3.0158', '4.0234'] and f['placement'][2] == [10, 0]
        assert near((f['residuals'][1--4] + 5.02)^2, x^2 + y^2)
        assert near(3 * f['rms']^2, sum([r^2 for r in values(f['residuals'])]))
        assert [f['suspects'], f['loose'], f['anchors']] == [[], [], [1, 2, 3]]";
    assert_eq!(notes(script), "");
}

#[test]
fn a_rounded_square_is_fitted_where_placements_points_to_fit() {
    let square = "{1--2: 1, 2--3: 1, 3--4: 1, 1--4: 1, 1--3: 1.4142135623730951^2, 2--4: 1.4142135623730951^2}";
    fails_with(&format!("placements({square})"), "`fit` finds the nearest placement");
    let found = prints(&format!("let f = fit({square}); print(f['placement'], f['rms'], f['suspects'], f['loose'])"));
    assert_eq!(found, "{1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]} 0 [] []");
}

#[test]
fn exact_lengths_give_an_exact_placement_which_is_loose_just_if_there_are_others() {
    notes(
        "for g in circuits(5) + circuits(6) + circuits(7) + laman_graphs(5) + laman_graphs(6) { for seed in 1..=3 {
            let [f, exact] = [fit(general(g, seed)), placements(general(g, seed))]
            assert any(exact, p => same(p, f['placement'])), [g, seed]
            assert (len(exact) > 1) == (f['loose'] != []) and f['suspects'] == [], [g, seed, f['loose']]
        } }",
    );
}

#[test]
fn with_anchors_the_loose_vertices_are_those_that_differ_between_placements() {
    notes(
        "for g in circuits(6) + laman_graphs(6) + [complete(5) + graph{4--6--5, 4--7--5, 6--7, 1--8--2, 3--8}] { for seed in 1..=3 {
            let at = random_points(g, seed = seed)
            let anchors = {v: at[v] for v in 1..=3}
            let [f, exact] = [fit(general(g, seed), anchors = anchors), placements(general(g, seed), anchors = anchors)]
            assert any(exact, p => same(p, f['placement'])), [g, seed]
            assert f['loose'] == [v for v in at if any(exact, p => p[v] != exact[0][v])], [g, seed, f['loose']]
        } }",
    );
}

#[test]
fn what_can_move_or_flip_is_loose() {
    assert!(
        notes("assert fit(taped(complete(6) + graph{6--7--8, 1--9--2}))['loose'] == [7, 8, 9]").contains("too few")
    );
    // The smaller side of a hinge, or of a fold, is the one that moves.
    notes("assert fit(taped(complete(7) + graph(subsets(7..=10, 2))))['loose'] == [8, 9, 10]");
    assert_eq!(notes("assert fit(taped(complete(4) + graph(subsets(3..=9, 2))))['loose'] == [1, 2]"), "");
    // Three neighbours that are nearly in a line cannot tell the two sides apart.
    let nearly = "let at = {1: [0, 0], 2: [50, h], 3: [100, 0], 4: [30, 60], 5: [80, 70], 6: [40, -40]}
        let l = lengths_of(at, complete(5) + graph{1--6--2, 3--6}) + {1--5: 106.4^2, 2--4: 63.1^2}";
    notes(&format!("let h = 0.01; {nearly}; assert fit(l)['loose'] == [6]"));
    notes(&format!("let h = 0.01; {}; assert fit(l)['loose'] == []", nearly.replace("[100, 0]", "[100, 20]")));
}

#[test]
fn a_mistyped_length_is_singled_out_only_where_the_others_can_tell() {
    notes(
        "for g in [complete(5), complete(6), complete(12)] { for e in [1--2, 3--5] { for factor in [100, 1/4, 1.3] {
            let l = taped(g)
            assert fit(l)['suspects'] == []
            l[e] *= factor
            let [plain, robust] = [fit(l), fit(l, robust = true)]
            assert plain['suspects'] == [e] and robust['suspects'] == [e], [g, e, factor, plain['suspects']]
            assert robust['rms'] < 1 and plain['rms'] > 5 * robust['rms'] and abs(robust['residuals'][e]) > 10
        } } }
        let l = taped(complete(8))
        l[1--2] *= 2
        l[5--7] *= 9
        assert sort(fit(l)['suspects']) == [1--2, 5--7]
        # In a circuit, any one length could be the wrong one.
        for g in [complete(4), wheel(5)] { assert fit(taped(g) + {1--2: 5})['suspects'] == [] }",
    );
    let tie = notes(
        "let l = taped(complete(7) + graph{1--8--2, 3--8}); l[1--8] *= 1.2; assert fit(l, robust = true)['suspects'] == []",
    );
    assert!(tie.contains("1--8, 2--8, 3--8 contradict each other"), "{tie}");
    notes(
        "let at = random_points(8); assert fit(taped(complete(8)) + {1--2: 7}, anchors = {v: at[v] for v in 1..=3})['suspects'] == [1--2]",
    );
}

#[test]
fn weights_pull_as_in_a_weighted_mean() {
    notes(
        "let l = {1--3: 4^2, 2--3: 5^2}
        let line = {1: [0, 0], 2: [10, 0]}
        assert near(fit(l, anchors = line, weights = {1--3: 3})['placement'][3][0], (3 * 4 + 5) / 4)
        let f = fit(general(complete(5)) + {1--2: 1}, weights = {1--2: 0})
        assert f['rms'] == 0 and f['residuals'][1--2] > 10",
    );
}

#[test]
fn awkward_surveys_get_a_note() {
    for (script, words) in [
        ("assert fit(taped(complete(4)) + {7--8: 4})['loose'] == [7, 8]", "in 2 pieces; those with the vertices 7"),
        (
            "assert fit({1--4: 25, 2--4: 16, 3--4: 25}, anchors = {1: [0, 0], 2: [3, 0], 3: [6, 0]})['loose'] == [4]",
            "in a line",
        ),
        (
            "assert fit({1--4: 25.1, 2--4: 16, 3--4: 25}, anchors = {1: [0, 0], 2: [3, 0.001], 3: [6, 0]})['loose'] == [4]",
            "in a line",
        ),
        ("assert fit(taped(complete(4)), anchors = {2: [5, 5]})['placement'][2] == [5, 5]", "one anchor"),
        (
            "assert fit({1--4: 25}, anchors = beacons)['loose'] == [4]",
            "no given length has the vertices 2, 3 of `anchors`",
        ),
        ("assert len(fit({1--2: 1, 2--3: 1})['loose']) == 1", "too few"),
        ("assert fit({1--2: 1, 2--3: 1, 3--4: 1, 1--4: 1})['rms'] == 0", "too few"),
    ] {
        let notes = notes(script);
        assert!(notes.contains(words), "{script}\n{notes}");
    }
}

#[test]
fn special_lengths_are_fitted() {
    notes(
        "let grid = {5 * i + j + 1: [i, j] for i in 0..5 for j in 0..5}
        let all = lengths_of(grid, complete(25))
        let f = fit({e: all[e] for e in all if all[e] <= 2})
        assert f['rms'] == 0 and all == {e: floor(d + 1/2) for [e, d] in zip(keys(all), values(lengths_of(f['placement'], all)))} or f['loose'] != []
        assert fit({e: 0 for e in complete(4)})['placement'] == {v: [0, 0] for v in 1..=4}
        assert fit(lengths_of({1: [0, 0], 2: [0, 0], 3: [3, 4], 4: [3, 0]}, complete(4)))['rms'] == 0
        assert fit({i--j: (i - j)^2 for [i, j] in complete(6)})['rms'] < 1e-6
        assert near(fit({1--2: 1, 2--3: 1, 1--3: 25})['rms'], 1)
        assert fit({1--2: 10^80})['placement'][2] == [10^40, 0] and fit({1--2: 1/10^80})['placement'][2] == [1/10^40, 0]
        assert fit({1--2: 81}, anchors = beacons)['residuals'] == {1--2: 1}
        let far = {v: [beacons[v][0] + 500000, beacons[v][1] + 5000000] for v in beacons}
        assert same({4: fit({1--4: 25, 2--4: 65, 3--4: 25}, anchors = far)['placement'][4]}, {4: [500003, 5000004]})",
    );
}

#[test]
fn the_result_depends_on_neither_threads_nor_seed_nor_order() {
    let script = format!(
        "{HELPERS}for g in [wheel(30), complete_bipartite(3, 3) + 1--2, complete_bipartite(4, 4)] {{
        let l = taped(g); print(fit(l)); assert fit(l) == fit({{e: l[e] for e in reverse(keys(l))}}) }}"
    );
    let [first, second] =
        [["--threads", "1", "--seed", "1"], ["--threads", "3", "--seed", "2"]].map(|flags| run_text(&script, &flags));
    assert!(first.status == Some(0) && first.out == second.out, "{}", first.err);
}

#[test]
fn wrong_arguments_are_refused() {
    fails_with("fit({})", "no lengths are given");
    fails_with("fit({1--2: -1})", "cannot be negative, but that of 1--2 is -1");
    fails_with("fit({1--2: 1}, weights = {1--3: 1})", "1--3 has a weight, but no length");
    fails_with("fit({1--2: 1}, weights = {1--2: 0})", "all the weights are 0");
    fails_with("fit({1--2: 1/10^400})", "past the limit");
    fails_with("fit({1--2: 1, 2--3: 1, 1--3: 10^100})", "the length or the weight of 1--3 is past the limit");
    fails_with("fit({1--2: 1}, anchors = {1: [0, 0], 2: [10^200, 0]})", "past the limit");
    holds("assert fit({1--2: sqrt(2)})['rms'] == 0");
}

#[test]
fn a_picture_shows_anchors_residuals_suspects_and_loose_vertices() {
    let value = format!("{{ {HELPERS} let at = random_points(7)
        fit(taped(complete(6) + graph{{1--7--2}}) + {{4--5: 10}}, anchors = {{v: at[v] for v in 1..=3}}, robust = true) }}");
    let svg = drawn(&value, "svg", "[]");
    let count = |text: &str| svg.matches(text).count();
    assert_eq!(
        [count(r#"rx="0""#), count(r##"fill="none" stroke="#d02020""##), count("dasharray")],
        [3, 1, 1],
        "{svg}"
    );
    assert!(count(">+") + count(">−") >= 15 && svg.contains("squares: anchors; rings: loose"), "{svg}");
}
