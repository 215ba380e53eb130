//! Scripts that a person could read in another way than the grammar does. Each is right, or is refused.

use std::fs;

use crt::{Context, Session, Source};

use crate::{crt, fails_with, holds, message, prints, refused, run, run_text};

const LOST: &str = "a value would be lost";

/// Checks that `crt check` refuses a script with `words` in its message.
#[track_caller]
fn check_refuses(script: &str, words: &str) {
    println!("{script}");
    refused(&run_text(script, &["check", "-"]), words);
}

#[test]
fn a_line_that_could_continue_the_last_loses_no_value() {
    for script in [
        "let d = 3^2 + 4^2\n      - 2*3*4*(1/2)\nprint(d)",
        "let d = 25 # squares; both\n\n  # and now\n-12",
        "let p = x[1,2]^2 + x[1,3]\n - 3*x[1,2] - x[2,3] + x[1,4]\nprint(p)",
        "fn g(a) {\n  a^2\n  - 2*a\n}",
        "fn g(a) {\n  a^2\n  -2*a\n}",
        "fn g(a) {\n  sqrt(a)\n  -2*a\n}",
        "fn g(a) {\n  if a > 0 { a } else { 0 }\n  -1\n}",
        "fn g(a) {\n  return a^2\n  -2*a\n}",
        "fn g(a) {\n  let b = a\n  -1\n  b\n}",
        "fn f(a) { a }\nfn g(a) {\n  f(a)\n  - 2*a\n}",
        "let t = 0\nfn g(a) {\n  t = t + a\n  - 1\n}",
        "let t = 0\nfn g(a) {\n  t = t + a\n      -1\n}",
        "let t = 0\nfor i in 1..3 {\n  t += i\n  -1\n}",
        "let t = 0\nif true {\n  if true { t = 5\n  -1 }\n}\nprint(t)",
        "let f = a => a^2\n  -1\nprint(f(2))",
        "assert 1 == 1\n  -1\nprint(1)",
        "let p = (x + 1)\n(x - 1)\nprint(p)",
        "let n = len\n([1, 2])\nprint(n)",
        "fn g(a) {\n  2*a\n  (a + 1)\n}",
        "let m = [[1], [2]]\nlet row = m\n  [0]\nprint(row)",
        "fn g(m) {\n  m[0]\n  [1]\n}",
        "let p = 2*x\n[1,2]\nprint(p)",
    ] {
        check_refuses(script, LOST);
        check_refuses(&script.replace('\n', "\r\n"), LOST);
    }
    check_refuses("fn g(a) {\n  return\n    a + 1\n}", "this `return` gives nothing");
    // Only running tells what these calls give.
    for script in ["fn g(f, a) {\n  f(a)\n  -2*a\n}\ng(abs, 1)", "fn f(a) { a }\nlet b = 2\n(f(3))\nprint(b)"] {
        fails_with(script, LOST);
    }
}

#[test]
fn a_line_that_loses_nothing_may_start_with_a_minus_or_a_bracket() {
    for (body, value) in [
        ("let b = 2*a\n-b", "-10"),
        ("let b = 2*a\n    - b", "-10"),
        ("let b = a\nb *= 2\n-b", "-10"),
        ("assert a > 0\n-a", "-5"),
        ("if a < 0 { return 0 }\n- a", "-5"),
        ("for _ in 0..2 { a += 1 }\n- a", "-7"),
        ("print('said')\n- a", "said\n-5"),
        ("quiet(a)\n-a", "-5"),
        ("quiet(a)\n(a + 1) / 2", "3"),
        ("abs(a);\n- a", "-5"),
        ("abs(a)\n[a, a]", "[5, 5]"),
        ("let b = a\n[b]", "[5]"),
        ("let l = [a]\n(quiet)(a)\n(l => print(l))(l)\n[print(i) for i in l]\n0", "[5]\n5\n0"),
        ("a^2 -\n2*a", "15"),
        ("(a^2\n- 2*a)", "15"),
    ] {
        assert_eq!(prints(&format!("fn quiet(a) {{ }}\nfn g(a) {{\n{body}\n}}\nprint(g(5))")), value, "{body}");
    }
}

#[test]
fn the_last_line_may_be_a_negation_where_its_value_is_taken() {
    let value = |code| Session::new(Context::new(0)).run(Source::new("test", code), &mut Vec::new());
    assert_eq!(value("let b = 2\n-b").unwrap().to_string(), "-2");
    assert!(value("let d = 25\n  - 12").unwrap_err().to_string().contains(LOST));
    let for_expand = "let a = K4(1, 2, 3, 5)\n(a cres K4(1, 3, 4, 5) on 1--3) keep in_ideal";
    assert_eq!(run_text(for_expand, &["check", "-"]).status, Some(0));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("d.crt"), "let d = 25\n-12").unwrap();
    refused(&run(crt().current_dir(&folder).args(["-e", "import 'd.crt'"])), LOST);
}

#[test]
fn a_pattern_does_not_split_the_key_of_a_map() {
    for code in ["[l for [p, l] in m]", "for [i, j] in m { }", "{a: b for [[a, b], c] in m}"] {
        for map in ["{1--2: 9, 2--3: 16}", "{'A1': 9}", "{1: 2}", "{graph{1--2--3}: 2}"] {
            let found = run_text(&format!("let m = {map}\n{code}"), &[]);
            refused(&found, "`items(m)`");
            assert!(message(&found).contains("`keys(m)`"));
        }
    }
    holds(
        "let m = {1--2: 9, 2--3: 16}
        assert [j for [i, j] in keys(m)] == [2, 3] and [w for [[i, j], w] in items(m)] == [9, 16]
        assert [j for [i, j] in graph(m)] == [2, 3] and [b for [a, b] in {[0, 7]: 1}] == [7]",
    );
}

#[test]
fn a_distance_is_refused_where_x_is_a_variable() {
    const HIDDEN: &str = "here `x` is a variable";
    let sum = "x[1,2] + x[1,3] + x[2,3] + x[1,4]";
    for script in [
        "fn f(x) { x[1,2] == 6 }",
        "let i = 1\nfor [x, y] in [[1, 2]] { print(x[i,2]) }",
        "let x = 0; fn f() { 1 + x[1,2] + x[1,3] + x[2,3] }",
        "[x[1,2] for x in [1]]",
    ] {
        check_refuses(script, HIDDEN);
    }
    fails_with("fn f() { x[1,2] }\nlet x = [[1, 2, 3], [4, 5, 6]]\nf()", HIDDEN);
    fails_with("var x\nx = [[1]]\nx[1,2]", HIDDEN);
    for script in [
        format!("fn f(x) {{ x[0][1] }}; print({sum})"),
        format!("var x; print({sum})"),
        format!("fn f(x) {{ var x; {sum} }}; print(f(1))"),
        format!("fn f() {{ {sum} }}; let p = f(); let [x, y] = [1, 2]; print(p)"),
    ] {
        assert_eq!(prints(&script), "x[1,2] + x[1,3] + x[1,4] + x[2,3]", "{script}");
    }
}

#[test]
fn every_built_in_name_gives_way_to_a_later_global_alike() {
    let names = crt::internal::library::records().map(|record| record.name);
    for name in names.filter(|name| !["exit", "quit"].contains(name)) {
        let script = format!(
            "let built_in = {name}
            fn read() {{ {name} }}
            fn bump() {{ {name} += 1 }}
            assert read() == built_in
            let {name} = 2
            bump()
            read()"
        );
        let value = Session::new(Context::new(0)).run(Source::new("test", &script), &mut Vec::new());
        assert_eq!(value.map_err(|fault| fault.to_string()), Ok(3_i64.into()), "{name}");
    }
    holds(
        "fn first(g) { [edges(g)[0], round(1/3), len(g)] }
        let [edges, round, len] = [first(complete(3)), 5, g => 'mine']
        assert edges == [1--2, 0, 3] and first(complete(3)) == [1--2, 0, 'mine']",
    );
}

#[test]
fn an_imported_file_keeps_the_built_in_names_that_its_importer_reuses() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tools.crt"), "fn tools() { [map([[1]], len), x[1,2], scale] }").unwrap();
    let code = "import 'tools.crt'; let [len, x, scale] = [5, 6, 7]; tools()";
    assert_eq!(run(crt().current_dir(&folder).args(["-e", code])).out, "[[1], x[1,2], 7]\n");
}
