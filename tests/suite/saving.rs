//! What `save` writes of tables, lengths, placements, graphs and text reads back equal, and so does what crt prints.

use super::readings::with_files;
use super::refused;

/// What a script prints in a folder of its own. It must give no notice.
#[track_caller]
fn quietly(script: &str) -> String {
    let run = with_files(&[], "", script);
    assert!(run.status == Some(0) && run.err.is_empty(), "{script}\n{}", run.err);
    run.out
}

#[track_caller]
fn round_trip(values: &str, extensions: &str, read: &str) {
    quietly(&format!(
        "for v in [{values}] {{ for end in {extensions} {{ let f = 'a.' + end; save(v, f); assert {read}, f }} }}"
    ));
}

#[test]
fn lengths_and_placements_read_back_equal() {
    let lengths = "{1--2: 0}, {3--7: 1.234, 1--2: 1/3, 2--7: 10^30}, {1--2: 0, 1--3: 0, 2--3: 0}, lengths_of(random_points(9), wheel(8))";
    round_trip(lengths, "['csv', 'json', 'txt']", "read_lengths(f) == v");
    let placements = "{4: [1.234, -1/3]}, {2: [0, 0, 1], 1: [1, 2, 3]}, [random_points(3)], placements({1--2: 2, 1--3: 3, 2--3: 4, 1--4: 5, 2--4: 6})";
    round_trip(placements, "['csv', 'json', 'txt']", "read_points(f) == v");
}

#[test]
fn named_points_keep_their_names() {
    let script = r#"let names = {1: "=A1", 2: "oak, old", 3: "7", 4: "-", 5: "'x'"}
        let lengths = lengths_of(random_points(5), complete(5))
        save(lengths, "l.csv", names = names); save(random_points(5), "p.csv", names = names)
        assert read_lengths("l.csv", names = names) == lengths and read_points("p.csv", names = names) == random_points(5)
        assert sort(values(read_names("l.csv"))) == sort(values(names)) and read_names("p.csv") == read_names("l.csv")"#;
    quietly(script);
}

#[test]
fn graphs_read_back_equal() {
    let lists = "circuits(6), [complete(2)], [complete(2), complete(2)], [graph{1}, graph{2--3, 1}], [complete(28), complete(60)]";
    round_trip(lists, "['g6', 'csv', 'json', 'txt']", "read_graphs(f) == v");
    round_trip("wheel(5), graph{3--9, 4}, complete(2), graph{1, 2}", "['csv', 'json', 'txt']", "read_graphs(f) == [v]");
    round_trip("[], [graph{}]", "['g6', 'json', 'txt']", "read_graphs(f) == v");
    quietly(
        "for v in [laman_graphs(n) for n in 3..=6] { for form in [to_graph6, to_int, edges] { for end in ['json', 'txt'] {
            save(map(v, form), 'a.' + end); assert read_graphs('a.' + end) == v
        } } }",
    );
    quietly("let g = wheel(5) + 9--2; draw(g, 'g.dot', title = 'A wheel'); assert read_graphs('g.dot') == [g]");
    quietly("let g = graph{0--'a'--'old \"oak\"'}; draw(g, 'g.dot'); assert read_graphs('g.dot') == [g]");
    refused(&with_files(&[], "", "save(graph{2--3}, 'a.g6')"), "graph6 numbers the vertices from 1 without gaps");
}

#[test]
fn tables_read_back_equal() {
    let texts = r##"["", " a ", "007", "1/2", "1-2", "1--2", "true", "nothing", "[1]", "x[1,2]", "a;b|c", "# no", "% no", "// no",
        "two\nlines\n1,2,3", "\"", "'", "'a'", "sep=;", "---", "é𝑥", "(a", "1,5", "a b", "a\tb"]"##;
    let others =
        "[0, -1.234, 1/3, 10^40, true, 2--5, wheel(3), [1, [\"a\", 1--2]], {1: [1/2]}, 3 - x[1,2]^2, x[1,2], {}, []]";
    let columns = format!("[[v] for v in {texts}], [[v, v] for v in {texts} + {others}], [{texts}], [{others}]");
    let records =
        format!("[{{'a b': v, '1': 2}} for v in {texts} + {others}], [{{v: 1 for v in {texts}}}], [{{'only': 1}}]");
    round_trip(
        &format!("{columns}, {records}, [], [['n', 'count'], [4, 1]], [[1], [2, 3], ['', 4]]"),
        "['csv']",
        "read_table(f) == v",
    );
    let run = with_files(&[], "", "save([{'a': 1}, {'a': sqrt(2)}], 't.csv')");
    assert!(run.status == Some(0) && run.err.contains("will not give row 2 back"), "{}", run.err);
}

#[test]
fn text_in_a_table_is_no_formula() {
    let script = r#"save([{"=key": "=1+1", "b": "+1", "c": "-2+3", "d": "@SUM(A1)", "e": "\t=1", "f": -2, "g": -x}], "t.csv")
        print(read_text("t.csv"))"#;
    let run = with_files(&[], "", script);
    assert_eq!(run.out, "\"'=key\",b,c,d,e,f,g\n\"'=1+1\",'+1,'-2+3,\"'@SUM(A1)\",\"'\t=1\",-2,'-x\n\n");
}

#[test]
fn text_reads_back_equal() {
    round_trip(r#""", "x^2", "two\nlines\n", " é ""#, "['txt', 'md', 'tex']", "read_text(f) == v");
    quietly("save(3/2, 'n.txt'); assert load('n.txt') == 3/2");
    refused(&with_files(&[], "", "save({1--2: 3}, 'a.xlsx')"), "tables, lengths and placements as .csv");
    refused(&with_files(&[], "", "save([1, 2], 'a.csv')"), "expected a row");
}

#[test]
fn a_map_by_edge_is_called_lengths_only_if_it_can_be_and_names_stay_text() {
    let script = r#"save({"SEPT2"--"007": 0.003, "a"--"Mar 1": -0.001}, "r.csv"); print(read_text("r.csv"))"#;
    assert_eq!(quietly(script), "i,j,value\n'007,'SEPT2,0.003\n\"'Mar 1\",a,-0.001\n\n");
}
