//! Vertices keep their labels, and results depend on the order of those alone.

use std::fs;
use std::path::Path;

use crate::{Run, cached, crt, fails_with, holds, message, prints, refused, rounds, run, run_text};

/// Seeded graphs and frameworks, in which the vertex `n` is called `label[n]`.
const INPUTS: &str = "
fn named(value) { relabel(value, {n: label[order[n - 1]] for n in 1..=9}) }
fn pick(list) { list[seed % len(list)] }
let [circuit, small, laman] = named([pick(circuits(6)), wheel(4), pick(laman_graphs(7))])
let [solid, hinged] = named([pick(minimally_rigid_graphs(6, dim = 3)), pick(circuits(7, dim = 3))])
let [v, e, open] = [vertices(laman), pick(edges(laman)), pick(non_edges(laman))]
let [loose, braced] = [laman - e, laman + open]
let [t, u] = [plan(small), vertices(small)]
let [p, f] = [poly(t), pick(edges(small))]
let [points, high] = [random_points(laman, seed = seed), random_points(solid, seed = seed, dim = 3)]
let [lengths, anchors] = [lengths_of(points, laman), {w: points[w] for w in e}]
let noisy = {d: w + seed + len(neighbours(braced, d[0])) for [d, w] in items(lengths_of(points, braced))}
let wrong = lengths_of(high, solid + pick(non_edges(solid))) + {pick(edges(solid)): 7}
";

/// A call of every function that takes vertices. Some fail, since messages must commute too.
const CALLS: &str = "
K4(v[3], v[0], v[2], v[1]); K5(v[0], v[1], v[2], v[3], v[6]); K4(v[0], v[0], v[1], v[2]); generators(small)
minor([0] + v[0..4], [0] + v[2..6]); generators_on(small); cayley_matrix(v[0..3]); leaf(p); in_ideal(p)
graph(t); vertices(loose); edges(braced); non_edges(circuit); neighbours(laman, v[2]); neighbours(small, label[9])
canonical(cone(laman)); map(extensions(laman, 1), canonical); canonical(braced); is_isomorphic(laman, loose)
to_graph6(braced); to_int(braced); rank(hinged, dim = 3); is_independent(braced); is_dependent(laman); is_laman(laman)
is_rigid(loose); is_globally_rigid(hinged, dim = 3); is_circuit(circuit); find_circuit(braced); rigid_components(loose)
rigid_components(hinged, dim = 3); redundant_edges(braced); critical_edges(braced); connectivity(circuit)
two_splits(circuit); two_sum(laman, small); properly_intersect(laman, small); decompositions(circuit); plan(circuit)
plan(hinged, dim = 3); plan(braced); circuit_trees(circuit, 20); circuit_trees(small, 20, generators(small))
circuit_poly(small); circuit_degree(circuit, pick(edges(circuit))); realization_count(laman); probe(t); verify(t)
explain(t); children(t); leaves(t); nodes(t); dimension(t); eliminated(t); is_valid_tree(t, small); support(p)
variables(p); degree(p, f); coeffs(p, f)[2]; diff(K4(u[0], u[1], u[2], u[3]), u[0]--u[1]); subs(p, lengths)
factors(discriminant(leaves(t)[0], eliminated(t))); terms(resultant(leaves(t)[0], leaves(t)[1], eliminated(t)))
supported_on(small)(p); involves(f)(p); relabel(laman, {v[0]: label[9], v[1]: label[8]}); relabel(t, {u[0]: u[1]})
points; random_points(loose, dim = 3); lengths_of(high, solid); distance_poly(lengths, open); placements(lengths)
unknown_distance(lengths, open); distances(lengths, open); placements(lengths, anchors = anchors, oriented = [v[0..3]])
placements(lengths_of(high, solid), dim = 3); placements(wrong, dim = 3); placements(noisy); distances(lengths, e)
placements(lengths_of(points, loose)); placements(lengths, oriented = [[v[0], v[1], label[9]]]); fit(noisy)
fit(noisy, anchors = anchors); fit(wrong, dim = 3); rigidity_matrix(loose, points); stresses(braced, points)
flexes(loose, points); json([braced, e]); picture(braced); picture(t); picture(fit(noisy))
saved(points, 'csv', read_points); saved(lengths, 'json', read_lengths); saved([loose], 'txt', read_graphs)
saved(lengths, 'csv', read_names); saved(p, 'crp', load) == p
";

const HELPERS: &str = "
fn picture(value) { draw(value, 'p.svg', labels = {label[n]: str(n) for n in 1..=9}); read_text('p.svg') }
fn saved(value, kind, read) { save(value, 'v.' + kind); if read == read_names { keys(read('v.' + kind)) } else { read('v.' + kind) } }
";

fn calls() -> impl Iterator<Item = &'static str> {
    CALLS.trim().lines().flat_map(|line| line.split("; "))
}

fn in_folder(folder: &Path, script: &str) -> Run {
    run(crt().current_dir(folder).args(["-e", script]))
}

/// What the calls print and say on `labels`, once each of those is replaced by its number. The labels are first met in
/// a random order.
fn transcript(labels: &[String], seed: u64) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (mut order, mut met) = (Vec::from_iter(1..=8), labels.to_vec());
    rng.shuffle(&mut order);
    rng.shuffle(&mut met);
    order.push(9);
    let head = format!("graph{{{}}}; let label = [nothing, {}]", met.join(", "), labels.join(", "));
    let calls = String::from_iter(calls().map(|call| format!("show(attempt(() => {call}))\n")));
    let show = "fn show(outcome) { if outcome.ok { print(outcome.value) } else { print('error:', outcome.error) } }";
    let script = format!("{head}\nlet [seed, order] = [{seed}, {order:?}]\n{show}{HELPERS}{INPUTS}{calls}");
    let run = in_folder(tempfile::tempdir().unwrap().path(), &script);
    assert_eq!(run.status, Some(0), "{}", run.err);
    let mut text = run.out + &run.err;
    for (label, number) in labels.iter().zip(1..) {
        text = text.replace(label, &format!("{number}"));
    }
    text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

#[test]
fn renaming_commutes_with_every_function() {
    let spelled = |label: fn(u64) -> String| Vec::from_iter((1..=9).map(label));
    let name = |n: u64| format!("\"{}\"", char::from(b'a' + n as u8));
    let mixed = Vec::from_iter((1..=9).map(|n| if n < 4 { format!("{}", (n << 40) + 1) } else { name(n) }));
    for seed in 1..=rounds(6) {
        let plain = transcript(&spelled(|n| n.to_string()), seed);
        assert!(plain.iter().filter(|line| line.starts_with("error:")).count() < 14, "{plain:#?}");
        for labels in [&spelled(name), &mixed] {
            let renamed = transcript(labels, seed);
            assert_eq!(plain.len(), renamed.len());
            // A message cuts a long tree short, and so sooner on long labels.
            for (plain, renamed) in plain.iter().zip(&renamed).filter(|(_, renamed)| !renamed.contains("...")) {
                assert_eq!(plain, renamed, "with the seed {seed}");
            }
        }
    }
}

#[test]
fn no_function_that_takes_vertices_is_left_out() {
    let words = |text: &str| Vec::from_iter(text.split(|c: char| !c.is_alphanumeric() && c != '_').map(String::from));
    let called = words(&[CALLS, HELPERS].concat());
    for record in crt::internal::library::records() {
        let types = record.types();
        let Some((parameters, _)) = types.split_once("->") else { continue };
        let kinds = ["vertex", "edge", "edges", "variable", "graph", "tree", "lengths", "placement", "figure"];
        let takes_vertices = words(parameters).iter().any(|word| kinds.contains(&&**word));
        assert!(!takes_vertices || called.iter().any(|word| word == record.name), "{} is not called", record.name);
    }
}

#[test]
fn zero_and_names_are_vertices() {
    holds(
        r#"let g = graph {"hub"--0--1--"hub", "lone", 2^70}
        assert vertices(g) == [0, 1, 2^70, "hub", "lone"] and vertices(g) == sort(reverse(vertices(g)))
        assert 0 in g and "lone" in g and "1" not in g and -1 not in g and min(vertices(g)) == 0
        assert x["b","a"] == x["a"--"b"] and degree(x["a","b"]^2, ["b", "a"]) == 2 and poly("x['a',0]") == x[0,"a"]
        assert vertices(cone(graph{"a"--"b"})) == [1, "a", "b"] and vertices(cone(graph{0--"a"})) == [0, 1, "a"]
        assert minor(["-", 0, 1, 2, 3], ["-", 0, 1, 2, 3], border = "-") == K4(0, 1, 2, 3)
        assert normalize(det(cayley_matrix([0, "a", 2, "b"]))) == K4(0, "a", 2, "b")"#,
    );
    let minor = r#"minor([nothing, 0, 1, 2, "a"], [nothing, 0, 1, 2, 3], border = nothing)"#;
    assert_eq!(prints(&format!("print({minor})")), minor);
    fails_with("-1--2", "does not apply");
    fails_with("graph{1/2}", "a whole number from 0, or a string");
    fails_with("1--(\"a\" * 4001)", "limit of 4000 bytes");
    fails_with("1/2 < \"a\"", "have no order");
}

/// Names that some format could take for a number, a gap, a formula, a comment or code.
const AWKWARD: &str = r##"["", " ", "1", "01", "1.0", "-2", "NA", "none", "x", "node", "graph", "placement", "a b ", "'", "'a", "'a'",
    "\"", "a\"--\"b", "a--b", "a,b;c", "\\", "a\nb", "\u{1b}", "=1+1", "#REF!", "# c", "*) Quit[] (*", "coding: hex", "a–b × c", "e\u{301}",
    "é", "(a]", "{a", "%", "i", "j", "total", "length", 0, 1, 2^32, 2^70]"##;

#[test]
fn any_label_is_saved_and_read_back() {
    let script = format!(
        "let labels = {AWKWARD}
        for group in [labels + [\"a'\"]] + [[a, b, 5, 6] for [a, b] in zip(labels, reverse(labels)) if a != b] {{
            let path = graph([group[at]--group[at + 1] for at in 0..len(group) - 1])
            let [g, points] = [path - group[0]--group[1], random_points(path)]
            let [lengths, p] = [lengths_of(points, path), sum([x[e]^2 for e in path]) * x - 1/3]
            for kind in ['csv', 'json', 'txt'] {{
                let file = 'v.' + kind
                save(g, file); assert read_graphs(file) == [g], read_text(file)
                save([g, path], file); assert read_graphs(file) == [g, path], read_text(file)
                save(lengths, file); assert read_lengths(file) == lengths, read_text(file)
                if kind == 'csv' or '1' not in group and '1.0' not in group {{
                    save(points, file); assert read_points(file) == points, read_text(file)
                    save([points, points], file); assert read_points(file) == [points, points], read_text(file)
                }}
            }}
            for kind in ['crp', 'json', 'txt', 'crt', 'm2', 'm', 'mpl', 'sing', 'gp', 'py', 'sage'] {{
                save(p, 'p.' + kind); assert load('p.' + kind) == p, kind + ' ' + str(p)
            }}
            save(json(p), 'p.json', 'txt'); assert load('p.json') == p and poly(str(p)) == p, str(p)
        }}"
    );
    let run = in_folder(tempfile::tempdir().unwrap().path(), &script);
    assert_eq!(run.status, Some(0), "{}", &run.err[run.err.rfind("note:").unwrap_or(0)..]);
}

#[test]
fn a_name_that_a_file_cannot_keep_gets_a_note_or_a_refusal() {
    let folder = tempfile::tempdir().unwrap();
    let said = |script| message(&in_folder(folder.path(), script));
    assert!(said("save({'7': [0, 0]}, 'p.json')").contains("will not read back as they are"));
    assert!(said("save(graph{0--1}, 'g.g6')").contains("from 1, and not from 0"));
    refused(&in_folder(folder.path(), "save(graph{'a'--'b'}, 'g.g6')"), ".json and .txt keep its labels");
}

#[test]
fn a_later_version_is_written_only_for_labels_and_its_fixture_opens() {
    let folder = tempfile::tempdir().unwrap();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let labelled = "x[0,\"a b\"]^2/3 - 5*x[2^70,\"é\"]*x[1,2] + x";
    for (p, version) in [("x[1,4294967295]", 1), (labelled, 2)] {
        assert_eq!(in_folder(folder.path(), &format!("save({p}, 'p.crp'); save({p}, 'p.json')")).status, Some(0));
        assert_eq!(fs::read(folder.path().join("p.crp")).unwrap()[4], version);
        assert!(fs::read_to_string(folder.path().join("p.json")).unwrap().contains(&format!("\"version\": {version}")));
    }
    for file in ["polynomial-2.crp", "polynomial-2.json"] {
        holds(&format!("assert load({:?}) == {labelled}", fixtures.join(file)));
    }
}

#[test]
fn names_and_numbers_share_an_entry_of_the_cache() {
    let on = |labels: &str| format!("print(fingerprint(circuit_poly(relabel(wheel(5), {labels}))))");
    let codes = [on("{}"), on("{1: 'a', 2: 'b', 3: 'c', 4: 'd', 5: 'e', 6: 'f'}"), on("{1: 'z', 6: 0, 3: 2^40}")];
    for first in &codes {
        let folder = tempfile::tempdir().unwrap();
        run(cached(folder.path()).args(["-e", first]));
        for code in &codes {
            let hit = run(cached(folder.path()).args(["--verbose", "-e", code]));
            assert!(hit.err.contains("273123 terms from the cache"), "{code}\n{}", hit.err);
            assert_eq!(hit.out.trim_end(), prints(code));
        }
    }
}

#[test]
fn an_anchor_or_a_corner_that_is_no_vertex_is_named_beside_those_that_are() {
    let lengths = "{'gate'--'well': 9, 'well'--'oak': 16, 'gate'--'oak': 25}";
    let known = r#"the framework's vertices are "gate", "oak", "well""#;
    for function in ["placements", "fit"] {
        let call = |anchors| format!("{function}({lengths}, anchors = {{{anchors}}})");
        fails_with(&call("1: [0, 0], 2: [3, 0]"), &format!("the vertices 1, 2 of `anchors`; {known}"));
        let spare = run_text(&call("'gate': [0, 0], 'well': [3, 0], 'Oak': [3, 4]"), &[]);
        assert!(spare.status == Some(0) && message(&spare).contains(&format!("\"Oak\" of `anchors`; {known}")));
    }
    fails_with(&format!("distances({lengths}, 'gate'--'oak', anchors = {{'gate': [0, 0], 'wel': [3, 0]}})"), known);
    fails_with(&format!("placements({lengths}, oriented = [[1, 2, 3]])"), &format!("1, 2, 3 of `oriented`; {known}"));
}

#[test]
fn relabel_renames_the_keys_of_a_placement_alone() {
    holds("assert relabel({1: [0, 0], 'a': [3, 4]}, {1: 'a', 'a': 0}) == {'a': [0, 0], 0: [3, 4]}");
    holds("assert relabel({1: 2, 'a': [3, 4]}, {1: 5, 'a': 0}) == {1: 2, 'a': [3, 4]}");
    fails_with("relabel({1: [0, 0], 2: [3, 4]}, {1: 2})", "both become 2");
}
