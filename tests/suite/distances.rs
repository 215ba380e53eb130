//! Unknown distances, placements and degrees. tests/data/distances.json has, for each framework, the squared distance
//! in the point set that it was made from, and the values at two points of the monic polynomial that Singular found
//! modulo a prime; and for each circuit, its degrees in the order of its edges, from the realization counts of PyRigi.

use serde_json::Value;

use crate::{crt, fails_with, prints, run, run_text};

const RECTANGLE: &str = "{1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}";
const SQUARED: &str =
    "fn squared(at, e) { let [i, j] = [v for v in e]; (at[i][0] - at[j][0])^2 + (at[i][1] - at[j][1])^2 }";

fn data() -> Value {
    let data: Value = serde_json::from_str(include_str!("../data/distances.json")).unwrap();
    assert_eq!(data["version"], 1);
    data
}

fn check_frameworks(vertices: std::ops::RangeInclusive<usize>) {
    let data = data();
    let size = |case: &Value| (case["lengths"].as_array().unwrap().len() + 3) / 2;
    let cases: Vec<_> =
        data["cases"].as_array().unwrap().iter().filter(|case| vertices.contains(&size(case))).collect();
    assert!(!cases.is_empty());
    for case in cases {
        prints(&format!(
            r#"let [data, case] = [{data}, {case}]
            let lengths = {{l[0]--l[1]: l[2] for l in case["lengths"]}}
            let e = case["unknown"][0]--case["unknown"][1]
            let p = distance_poly(lengths, e)
            assert degree(p) == case["degree"] and content(p) == 1
            for [point, value] in zip(data["points"], case["monic_values"]) {{
                assert (subs(p, {{e: point}}) - value * coeffs(p)[-1]) % data["prime"] == 0
            }}
            assert case["planted"] in unknown_distance(lengths, e)"#
        ));
    }
}

#[test]
fn known_frameworks_of_up_to_7_vertices() {
    check_frameworks(4..=7);
}

#[test]
fn known_frameworks_of_8_vertices() {
    check_frameworks(8..=8);
}

#[test]
fn known_frameworks_of_9_vertices() {
    check_frameworks(9..=9);
}

#[test]
fn known_degrees() {
    let circuits = &data()["degrees_by_edge"];
    prints(&format!(
        "for [code, degrees] in {circuits} {{
            let g = from_graph6(code)
            assert [circuit_degree(g, e) for e in g] == degrees, code
        }}"
    ));
    assert_eq!(prints("print([circuit_degree(wheel(k)) for k in 3..=6])"), "[3, 8, 20, 48]");
}

/// Compares with substitution into the polynomial of `tree`, for general, unit, grid, collinear and coincident points.
fn check_substitution(tree: &str) {
    prints(&format!(
        "{SQUARED}
        let tree = {tree}
        let [p, g] = [poly(tree), graph(tree)]
        let shapes = [
            [[0, 0], [7/2, 1], [2, 9], [-4, 5/3], [11, -6], [3, 3]],
            [[0, 0], [3, 0], [3, 4], [0, 4], [6, 0], [6, 4]],
            [[0, 0], [1, 0], [3, 0], [7, 0], [12, 0], [20, 0]],
            [[0, 0], [1, 0], [0, 0], [0, 1], [1, 1], [1, 0]],
        ]
        for e in [edges(g)[0], edges(g)[2], edges(g)[-1]] {{
            let planar = [{{f: squared([0] + at, f) for f in g - e}} for at in shapes]
            for lengths in planar + [{{f: 1 for f in g - e}}, {{f: sum([v for v in f]) - 5 for f in g - e}}] {{
                assert distance_poly(lengths, e) == normalize(subs(p, lengths)), str([lengths, e])
            }}
        }}"
    ));
}

#[test]
fn small_circuits_agree_with_substitution() {
    check_substitution("K4(1,2,3,4)");
    check_substitution("K4(1,2,3,5) cres K4(1,3,4,5) on 1--3");
    check_substitution("K4(1,2,3,4) cres K4(3,4,5,6) on 3--4");
}

#[test]
fn circuits_of_6_vertices_agree_with_substitution() {
    check_substitution("K4(1,2,3,5) cres K4(1,3,4,5) on 1--3 cres K4(1,4,5,6) on 1--4");
    check_substitution("K4(1,2,3,5) cres K4(1,3,4,5) on 1--3 cres K4(1,2,5,6) on 1--5");
    check_substitution(
        "minor([0,1,3,4,6], [0,3,4,5,6]) cres K4(1,2,3,5) on 3--5 cres K4(1,3,4,6) on 1--3 cres K4(1,4,5,6) on 4--6",
    );
}

/// Places random Laman graphs on random integer points, and looks for all the true distances in one placement.
fn check_true_placement(vertices: std::ops::RangeInclusive<usize>) {
    let mut rng = fastrand::Rng::with_seed(*vertices.start() as u64);
    for n in vertices.flat_map(|n| [n; 3]) {
        let points: Vec<_> = (0..=n).map(|_| [rng.i32(-50..50), rng.i32(-50..50)]).collect();
        prints(&format!(
            "{SQUARED}
            let [at, graphs] = [{points:?}, laman_graphs({n})]
            let found = placements({{e: squared(at, e) for e in graphs[{} % len(graphs)]}})
            assert any(found, p => all(complete({n}), e => abs(squared(p, e) - squared(at, e)) < 1/10^30))
            assert found == unique(found)",
            rng.u16(..)
        ));
    }
}

#[test]
fn the_true_placement_is_found_on_up_to_6_vertices() {
    check_true_placement(3..=6);
}

#[test]
fn the_true_placement_is_found_on_7_and_8_vertices() {
    check_true_placement(7..=8);
}

#[test]
fn placements_are_in_normal_position() {
    let rectangle = "{1: [0, 0], 2: [3, 0], 3: [3, 4], 4: [0, 4]}";
    let folded = "{1: [0, 0], 2: [3, 0], 3: [3, 4], 4: [96/25, 28/25]}";
    let cases = [
        (RECTANGLE, format!("[{rectangle}, {folded}]")),
        ("{4--7: 1/4}", "[{4: [0, 0], 7: [1/2, 0]}]".into()),
        ("{1--2: 1, 1--3: 4, 2--3: 9}", "[{1: [0, 0], 2: [1, 0], 3: [-2, 0]}]".into()),
        ("{1--2: 1, 1--3: 4, 2--3: 9 + 1/10^80}", "[]".into()),
        ("{1--2: 0, 1--3: 4, 2--3: 4}", "[{1: [0, 0], 2: [0, 0], 3: [2, 0]}]".into()),
        ("{1--2: 0, 1--3: 4, 2--3: 5}", "[]".into()),
        ("{1--2: 0, 1--3: 0, 2--3: 0}", "[{1: [0, 0], 2: [0, 0], 3: [0, 0]}]".into()),
        ("{1--2: 1, 1--3: 1/10^200, 2--3: 1 + 1/10^200}", format!("[{{1: [0, 0], 2: [1, 0], 3: [0, 1/1{:0100}]}}]", 0)),
    ];
    for (lengths, expected) in cases {
        assert_eq!(prints(&format!("print(placements({lengths}))")), expected);
    }
    let height = prints("print(decimal(placements({e: 4 for e in complete(3)})[0][3][1], 35))");
    assert_eq!(height, "1.7320508075688772935274463415058724");
}

#[test]
fn only_the_circuit_matters() {
    assert_eq!(prints(&format!("print(unknown_distance({RECTANGLE} + {{4--5: 1, 8--9: 2}}, 2--4))")), "[49/25, 25]");
}

#[test]
fn extra_lengths_are_named_and_used() {
    let braced = format!("{RECTANGLE} + {{2--4: 25, 1--5: 2, 2--5: 5}}");
    let result = run_text(&format!("print(unknown_distance({braced}, 4--5), len(placements({braced})))"), &[]);
    assert_eq!(result.out, "[10, 26] 2\n");
    assert!(result.err.contains("1--2, 1--3, 1--4, 2--3, 2--4, 3--4 are redundant"), "{}", result.err);
    assert_eq!(prints(&format!("print(unknown_distance({braced} + {{3--5: 13}}, 4--5))")), "[10]");
    let wrong = format!("{braced} + {{2--4: 26}}");
    fails_with(&format!("unknown_distance({wrong}, 4--5)"), "2--4, 3--4 do not agree");
    fails_with(&format!("placements({wrong})"), "2--4, 3--4 do not agree");
    let apart = format!("{RECTANGLE} + {{e: 1 for e in relabel(complete(4), {{1: 5, 2: 6, 3: 7}})}}");
    fails_with(&format!("unknown_distance({apart}, 2--4)"), "6--7 do not agree");
}

#[test]
fn awkward_questions_get_clear_answers() {
    let hinge = "{1--2: 1, 2--3: 1, 3--4: 1, 1--4: 1, 1--3: 0}";
    let cases = [
        ("unknown_distance({1--2: 1, 2--3: 1}, 1--3)".into(), "1--3 is free"),
        (format!("unknown_distance({RECTANGLE}, 1--9)"), "no given length has the vertex 9"),
        (format!("distance_poly({RECTANGLE}, 1--3)"), "given as 25"),
        (format!("unknown_distance({RECTANGLE} + {{1--2: -9}}, 2--4)"), "that of 1--2 is -9"),
        (format!("unknown_distance({hinge}, 2--4)"), "vanishes identically"),
        (format!("placements({hinge})"), "let the framework flex"),
        ("placements({1--2: 1, 2--3: 1})".into(), "not rigid"),
        ("placements({1--2: -1})".into(), "cannot be negative"),
        ("placements({1--2: 1, x[1,2]: 2})".into(), "given twice"),
        ("placements({})".into(), "no lengths"),
        ("circuit_degree(complete(3))".into(), "independent"),
        ("circuit_degree(complete(5))".into(), "smaller one"),
        ("circuit_degree(wheel(4), 1--3)".into(), "not in the circuit"),
    ];
    cases.iter().for_each(|(script, words): &(String, _)| fails_with(script, words));
    let result = run_text(&format!("print(distance_poly({hinge}, 2--4))"), &[]);
    assert!(result.out == "0\n" && result.err.contains("vanishes identically"), "{}", result.err);
}

#[test]
fn a_polynomial_that_vanishes_still_leaves_the_values_of_the_realizations() {
    let square =
        "{e: 1 for e in graph{1--2--3--4--1, 2--5--6--7--4, 3--6, 2--8--7--9--2, 8--9, 4--10--5--11--4, 10--11}}";
    prints(&format!("let found = unknown_distance({square}, 1--3); assert 0 in found and 2 in found"));
}

#[test]
fn lengths_too_long_for_the_roots_go_to_the_exact_solver() {
    let lengths = format!("{{e: {RECTANGLE}[e] * 2^70000 for e in {RECTANGLE}}}");
    prints(&format!("assert distance_poly({lengths}, 2--4) == normalize(subs(poly(K4(1,2,3,4)), {lengths}))"));
}

#[test]
fn candidates_that_no_placement_has_get_a_note() {
    let result = run_text("print(unknown_distance({1--2: 1, 1--3: 1, 2--3: 9, 1--4: 1, 2--4: 9}, 3--4))", &[]);
    assert!(result.out == "[0]\n" && result.err.contains("no real placement has these lengths"), "{}", result.err);
    assert_eq!(run_text(&format!("unknown_distance({RECTANGLE}, 2--4)"), &[]).err, "");
}

#[test]
fn long_chains_and_large_tables_have_their_distances() {
    prints(&format!(
        "{SQUARED}
        fn band(n, k) {{ graph([i--j for i in 1..=n for j in (i + 1)..=min(i + k, n)]) }}
        let at = random_points(200)
        let p = distance_poly(lengths_of(at, band(10, 2)), 1--10)
        assert degree(p) == 128 and subs(p, {{1--10: squared(at, 1--10)}}) == 0
        assert len(unknown_distance(lengths_of(at, band(200, 2)), 50--54)) == 4
        assert unknown_distance(lengths_of(at, complete(40) - 7--30), 7--30) == [squared(at, 7--30)]
        assert unknown_distance(lengths_of(at, band(199, 3)), 1--199) == [squared(at, 1--199)]
        let hanging = unknown_distance(lengths_of(at, band(199, 3) + 5--200 + 90--200), 150--200)
        assert len(hanging) == 2 and squared(at, 150--200) in hanging
        let tail = unknown_distance(lengths_of(at, band(30, 3) + band(37, 2)), 1--37)
        assert len(tail) == 128 and squared(at, 1--37) in tail"
    ));
    fails_with("distance_poly({i--j: 1 for i in 1..40 for j in [i + 1, i + 2]}, 1--40)", "past the limit");
}

#[test]
fn the_examples_run() {
    let folder = tempfile::tempdir().unwrap();
    let examples = [
        ("sensor_network", "the range 5--7 should be about 20.6"),
        ("linkage", "6 assemblies"),
        ("jansen", "360 poses: the stride is 67.91 and the step is 22.46 high"),
    ];
    for (name, line) in examples {
        let result = run(crt().current_dir(&folder).arg(format!("{}/examples/{name}.crt", env!("CARGO_MANIFEST_DIR"))));
        assert!(result.status == Some(0) && result.out.contains(line), "{}{}", result.out, result.err);
    }
    let svg = std::fs::read_to_string(folder.path().join("jansen.svg")).unwrap();
    assert_eq!(svg.matches("<line").count(), 11 + 360);
    crate::pictures::is_in_the_manual("jansen.svg", &svg);
    crate::pictures::is_in_the_manual(
        "sensors.svg",
        &std::fs::read_to_string(folder.path().join("sensors.svg")).unwrap(),
    );
}
