//! `draw`, judged by the geometry of the SVG that it writes.

use super::{crt, fails_with, run};

type Point = [f64; 2];

/// The file that `draw(value, path, options)` writes.
pub fn drawn(value: &str, extension: &str, options: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let run = run(crt().current_dir(&folder).args(["-e", &format!("draw({value}, 'p.{extension}', {options})")]));
    assert_eq!(run.status, Some(0), "{}", run.err);
    std::fs::read_to_string(folder.path().join(format!("p.{extension}"))).unwrap()
}

/// The first `N` attributes of each element with this `tag`.
fn elements<const N: usize>(svg: &str, tag: &str) -> Vec<[f64; N]> {
    let numbers = |line: &str| std::array::from_fn(|at| line.split('"').nth(2 * at + 1).unwrap().parse().unwrap());
    svg.lines().filter(|line| line.starts_with(tag)).map(numbers).collect()
}

fn area(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn graphs_are_drawn_with_few_crossings_and_no_vertex_on_an_edge() {
    for (graph, most_crossings) in
        [("wheel(5)", 0), ("desargues_plus_one", 1), ("k33_plus_one", 3), ("complete(6)", 15)]
    {
        let svg = drawn(graph, "svg", "[]");
        let edges: Vec<[Point; 2]> = elements(&svg, "<line").into_iter().map(|[a, b, c, d]| [[a, b], [c, d]]).collect();
        let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| area(a, b, c) * area(a, b, d) < 0.0;
        let crossings: usize =
            edges.iter().map(|&e| edges.iter().filter(|&&f| parts(e, f) && parts(f, e)).count()).sum();
        assert!(crossings <= 2 * most_crossings, "{graph}");
        for vertex in elements::<2>(&svg, "<circle") {
            for &[a, b] in edges.iter().filter(|edge| !edge.contains(&vertex)) {
                let is_beside = distance(a, vertex).max(distance(b, vertex)) < distance(a, b);
                assert!(!is_beside || area(a, b, vertex).abs() / distance(a, b) > 9.0, "{graph}");
            }
        }
    }
}

#[test]
fn a_dependent_graph_shows_its_circuit_and_its_critical_edges() {
    let counts = |options| {
        let dot = drawn("complete(4) + graph{1--5--2}", "dot", options);
        (dot.matches(" -- ").count(), dot.matches("#0062b0").count(), dot.matches("#009e60").count())
    };
    assert_eq!(counts("[]"), (8, 6, 2));
    assert_eq!(counts("{'mark': 'circuit'}"), (8, 6, 0));
    assert_eq!(counts("{'mark': 'critical'}"), (8, 0, 2));
    assert_eq!(counts("{'mark': [1--5]}"), (8, 1, 0));
}

#[test]
fn a_placement_keeps_its_shape_with_y_upwards() {
    let lengths = "{1--2: 9, 1--3: 25, 2--3: 16}";
    let svg = drawn(&format!("placements({lengths})"), "svg", lengths);
    let [a, b, c] = elements::<2>(&svg, "<circle")[..] else { panic!("{svg}") };
    assert!((distance(a, c) / distance(a, b) - 5.0 / 3.0).abs() < 0.01 && c[1] < b[1] && a[1] == b[1]);
    assert_eq!(elements::<4>(&svg, "<line").len(), 3);
}

#[test]
fn degenerate_figures_have_finite_coordinates() {
    let svg = drawn(
        "[graph{}, graph{1}, graph{1, 2, 3}, 1--2, {1: [5, 5], 2: [5, 5]}, leaf(poly(K4(1, 2, 3, 4)))]",
        "svg",
        "[]",
    );
    assert_eq!(elements::<2>(&svg, "<circle").len(), 12);
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}

#[test]
fn titles_stay_text() {
    let title = r#"{'title': '</text>&"\N{$_%}'}"#;
    assert!(drawn("1--2", "svg", title).contains(r#">&lt;/text&gt;&amp;"\N{$_%}</text>"#));
    assert!(drawn("1--2", "dot", title).contains(r#"label="</text>&amp;\"\\N{$_%}""#));
    assert!(
        drawn("1--2", "tex", title).contains(r#"{\textless{}/text\textgreater{}\&{"}\textbackslash{}N\{\$\_\%\}};"#)
    );
}

/// The boxes of the texts and the discs in an SVG, each as its centre and half its sides.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let lengths = svg
        .lines()
        .filter(|line| line.starts_with("<text"))
        .map(|line| line.split(['>', '<']).nth(2).unwrap().chars().count());
    let texts = elements::<3>(svg, "<text").into_iter().zip(lengths);
    texts.map(|([x, y, size], length)| [x, y - 0.34 * size, 0.25 * size * length as f64, 0.45 * size]).collect()
}

#[test]
fn labels_of_close_points_do_not_overlap() {
    let heap = "{v: if v > 38 { [v % 2 * 100, 50] } else { [v % 5 / 4, v // 10] } for v in 1..=40}";
    for options in ["[]", "labels = {v: 'station ' + str(v) for v in 1..=39}", "labels = ['A', 'B'], width = '20cm'"] {
        let svg = drawn(heap, "svg", options);
        let (labels, dots) = (boxes(&svg), elements::<3>(&svg, "<circle"));
        assert_eq!((labels.len(), dots.len()), (40, 40));
        let meet = |a: &[f64; 4], b: &[f64; 4]| (a[0] - b[0]).abs() < a[2] + b[2] && (a[1] - b[1]).abs() < a[3] + b[3];
        for (at, label) in labels.iter().enumerate() {
            assert!(!labels[..at].iter().any(|other| meet(label, other)), "{options}");
            let covers = |&[x, y, radius]: &[f64; 3]| {
                distance([x, y], [label[0], label[1]]) > 0.2 && meet(label, &[x, y, radius, radius])
            };
            assert!(!dots.iter().any(covers), "{options}");
        }
    }
}

#[test]
fn labels_name_the_vertices_everywhere_and_stay_text() {
    let tree = drawn("K4(1,2,3,5) cres K4(1,3,4,5) on 1--3", "svg", "labels = {1: 'α', 3: '<b>'}");
    assert!(tree.contains(">α–&lt;b&gt;<") && tree.contains(">K4(α, 2, &lt;b&gt;, 5)<"), "{tree}");
    assert!(drawn("1--2", "tikz", r"labels = ['\input{a}', 'λ₁']").contains(r"{\textbackslash{}input\{a\}};"));
    assert!(
        drawn("1--2", "tikz", "title = 'λ₁²'").contains(r"\ensuremath{\lambda}\textsubscript{1}\textsuperscript{2}")
    );
}

#[test]
fn a_width_is_kept_and_spreads_the_points() {
    for (value, width, points) in
        [("wheel(5)", "12cm", 340.2), ("circuits(7)", "2 in", 144.0), ("{1: [0, 0], 2: [0, 1]}", "90pt", 90.0)]
    {
        assert_eq!(
            drawn(value, "svg", &format!("width = '{width}'")).split('"').nth(3).unwrap(),
            format!("{points:.1}pt")
        );
    }
    let svg = drawn("wheel(5)", "svg", "width = '12cm'");
    let natural: f64 = svg.split('"').nth(7).unwrap().split(' ').nth(2).unwrap().parse().unwrap();
    assert!((natural - 340.2).abs() < 1.0, "{natural}");
    fails_with("draw(1--2, 'p.svg', width = 12)", "expected a width such as");
}

#[test]
fn a_grid_too_large_for_tex_is_split() {
    let tex = drawn("[{1: [0, 0], 2: [0, 1], 3: [1, 0], 4: [1, 1]} for n in 0..1000]", "tex", "complete(4)");
    assert_eq!((tex.matches("begin{tikzpicture}").count(), tex.matches("node[vertex").count()), (3, 4000));
    fails_with("draw({1: [0, 0]}, 'p.tex', trace = [[n, 0] for n in 0..20000])", "words of TeX's memory");
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    fails_with("draw(wheel(4), 'p.png')", "must end in .svg");
    fails_with("draw(3, 'p.svg')", "expected a graph, a placement, a tree");
    fails_with("draw(wheel(9000), 'p.svg')", "past the limit of 500 vertices");
    fails_with("draw({1: [0, 0]}, 'p.svg', [1--2])", "no point for the vertex 2");
    fails_with("draw({1: [0, 10^400]}, 'p.svg')", "past the limit");
    fails_with("draw(1--2, 'p.svg', {'titel': 'a'})", "did you mean `title`?");
    fails_with(
        "draw(1--2, 'no/such/folder.svg')",
        "cannot write no/such/folder.svg: the folder no/such does not exist",
    );
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let example = include_str!("../../examples/k33_plus_one.crt");
    let tree = example.split_once("let tree = ").unwrap().1.split_once("assert").unwrap().0;
    let svg = drawn(tree, "svg", "[]");
    // Three resultants, whose edge is marked in both operands.
    assert_eq!(svg.matches("stroke-dasharray").count(), 6);
    is_in_the_manual("k33_tree.svg", &svg);
}

pub fn is_in_the_manual(name: &str, svg: &str) {
    let path = format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("CRT_BLESS").is_some() {
        std::fs::write(&path, svg).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == svg, "run with CRT_BLESS=1 to draw it again");
}
