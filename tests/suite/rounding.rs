//! Answers that rounding must not change: stresses, flexes, and which distances differ.

use crate::{fails_with, holds, rounds};

/// Frameworks in special position, each with its exact points, its stresses and its flexes counted.
const SPECIAL: &str = "
    let k33 = complete_bipartite(3, 3)
    let circle = {1: [5, 0], 2: [3, 4], 3: [-4, 3], 4: [0, 5], 5: [-3, -4], 6: [4, -3]}
    let prism = graph{1--2--3--1, 4--5--6--4, 1--4, 2--5, 3--6}
    let special = [
        [k33, circle, 1, 1],
        [prism, {1: [2, 1], 2: [-1, 1], 3: [1, -3], 4: [4, 2], 5: [-3, 3], 6: [4, -12]}, 1, 1],
        [complete(4), {1: [7, 1], 2: [1, 2], 3: [2, 3], 4: [5, 6]}, 1, 0],
        [complete(4), {1: [0, 0], 2: [1, 2], 3: [3, 6], 4: [7, 14]}, 3, 2],
        [complete(4), {1: [1, 0, 0], 2: [0, 1, 0], 3: [0, 0, 1], 4: [2, 2, -3]}, 1, 1],
        [graph{1--2--3}, {1: [0, 0, 0], 2: [1, 2, 3], 3: [3, 6, 9]}, 0, 2],
    ]
    fn turned(at, n) {
        let [c, s] = [sqrt(1/n), sqrt(1 - 1/n)]
        {v: [c*p[0] - s*p[1], s*p[0] + c*p[1]] + p[2..len(p)] for [v, p] in items(at)}
    }
    fn counts(g, at) { [len(stresses(g, at)), len(flexes(g, at))] }
    fn is_near(a, b, error) { all(zip(a, b), pair => abs(pair[0] - pair[1]) < error) }
";

#[test]
fn rounded_points_keep_the_stresses_and_flexes_of_the_true_ones() {
    holds(&format!(
        "{SPECIAL}
        for [g, at, stress_count, flex_count] in special {{ for n in [3, 7] {{
            let true_points = turned(at, n)
            let [true_stresses, true_flexes] = [stresses(g, at), round(flexes(g, true_points), 60)]
            assert counts(g, at) == [stress_count, flex_count]
            for places in [14, 16, 39] {{
                let [rounded, error] = [round(true_points, places), 10^(6 - places)]
                assert counts(g, rounded) == [stress_count, flex_count]
                for [found, truth] in zip(stresses(g, rounded), true_stresses) {{
                    assert all(g, e => abs(found[e] - truth[e]) < error and (found[e] == 0) == (truth[e] == 0))
                }}
                for [found, truth] in zip(flexes(g, rounded), true_flexes) {{
                    assert all(vertices(g), v => is_near(found[v], truth[v], error))
                }}
            }}
            assert len(stresses(g, round(true_points, 3), tolerance = 0.02)) == stress_count
        }} }}"
    ));
}

#[test]
fn own_placements_have_their_true_stresses_at_any_scale_and_place() {
    holds(&format!(
        "{SPECIAL}
        for scale in [1, 1e-200, 1e200] {{
            let found = placements({{e: w * scale for [e, w] in items(lengths_of(circle, k33))}})
            assert [counts(k33, at) for at in found] == [[0, 0], [1, 1], [0, 0]]
            let middle = [sum(axis) / 6 for axis in transpose(values(found[1]))]
            assert counts(k33, {{v: [p[0] - middle[0], p[1] - middle[1]] for [v, p] in items(found[1])}}) == [1, 1]
        }}
        assert counts(complete(3), {{1: [0, 0], 2: [0.1, 0.2], 3: [0.30000000000000004, 0.6000000000000001]}}) == [1, 1]"
    ));
}

#[test]
fn exact_points_keep_their_exact_answer() {
    holds(&format!(
        "{SPECIAL}
        for digits in 1..=70 {{ for nudge in [1/10^digits, -3/10^digits, 1/2^(3*digits), 1/3^(2*digits)] {{
            assert counts(k33, circle + {{1: [5 + nudge, 0]}}) == [0, 0]
        }} }}
        let long = {{v: [c * 1.234567890123456789 for c in p] for [v, p] in items(circle)}}
        assert stresses(k33, long) == stresses(k33, circle)
        let on_circle = {{v: [(1 - t^2) / (1 + t^2), 2*t / (1 + t^2)] for [v, t] in enumerate([3, 1017/7, 993, 2/3, -5, 717], 1)}}
        for at in [long, on_circle] {{
            assert counts(k33, at) == [1, 1] and counts(k33, at + {{1: [at[1][0] + 1e-40, at[1][1]]}}) == [0, 0]
        }}
        assert stresses(k33, round(turned(circle, 3), 39), tolerance = 0) == []
        for seed in 1..={} {{
            let at = round(turned(random_points(6, seed = seed), 3), [6, 16, 37][seed % 3])
            assert stresses(wheel(5), at) == stresses(wheel(5), at, tolerance = 0) and flexes(wheel(5), at) == []
            assert rank(rigidity_matrix(wheel(5), at)) == 9
        }}",
        rounds(12)
    ));
}

#[test]
fn what_the_digits_cannot_settle_is_refused() {
    for (code, words) in [
        ("stresses(k33, round(turned(circle, 3), 6))", "cannot tell whether they are in it"),
        (
            "flexes(complete(3), fit({1--2: 2, 2--3: 8, 1--3: 18}).placement + {3: [4.242640650, 0.000516889]})",
            "`tolerance = 0`",
        ),
        ("rank(rigidity_matrix(k33, placements(lengths_of(circle, k33))[1]))", "rounding decides the rank"),
        ("stresses(k33, circle, tolerance = -1)", "not negative"),
        ("stresses(k33, circle + {1: [x, 0]}, tolerance = 1e-9)", "take no tolerance"),
    ] {
        fails_with(&format!("{SPECIAL}\n{code}"), words);
    }
}

#[test]
fn distances_that_round_alike_stay_apart() {
    holds(
        "for half in [10, 45, 200, 700] {
            let [gap, side] = [1/10^half, 1 + 1/100^half]
            let kite = {1--2: 4, 1--3: 2, 2--3: 2, 1--4: side, 2--4: side}
            assert distances(kite, 3--4) == [1 - gap, 1 + gap]
            # Anchors make mirror images distinct placements, which have the same distances.
            assert distances(kite, 3--4, anchors = {1: [0, 0], 2: [2, 0]}) == [1 - gap, 1 + gap]
            let at = {1: [0, 0, 0], 2: [3, 0, 0], 3: [0, 2, 0], 4: [1, 1, 1], 5: [1, 1, gap]}
            assert distances(lengths_of(at, complete(5) - 4--5), 4--5, dim = 3) == [1 - gap, 1 + gap]
        }
        let strip = graph([i--j for i in 1..=8 for j in [i + 1, i + 2]]) + 9--10
        let lengths = lengths_of(random_points(strip), strip)
        let squares = unique([round(lengths_of(at, [4--9])[4--9], 20) for at in placements(lengths)])
        assert [round(d^2, 20) for d in distances(lengths, 4--9)] == sort(squares) and len(squares) == 8",
    );
}
