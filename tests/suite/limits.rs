//! Past each limit there is a message and status 1, never a crash.

use crate::run_text;

fn refused(text: &str, flags: &[&str], reason: &str) {
    let result = run_text(text, flags);
    let start: String = text.chars().take(80).collect();
    assert!(result.status == Some(1) && result.err.contains(reason), "{start}: {:?} {}", result.status, result.err);
    assert!(result.err.len() < 2000 && result.err.contains("stdin:1:"), "{start}: {}", result.err);
}

#[test]
fn deep_nesting_is_refused() {
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("{1: ", "}"),
        ("if true { ", " }"),
        ("-", ""),
        ("not ", ""),
        ("2^", ""),
        ("a => ", ""),
    ] {
        refused(&format!("{}1{}", open.repeat(100_000), close.repeat(100_000)), &[], "nesting is past the limit");
    }
    refused(&format!("[1 {}]", "for a in [1] ".repeat(10_000)), &[], "nesting is past the limit");
    refused(&"if ".repeat(100_000), &[], "expected a value");
}

#[test]
fn a_mistake_deep_inside_brackets_is_found_without_backtracking() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{", "}"), ("f(", ")"), ("graph{", "}"), ("if graph{", "} {}"), ("{a = ", "}")]
    {
        refused(&format!("{}1 1{}", open.repeat(200), close.repeat(200)), &[], "expected an operator");
    }
}

#[test]
fn long_flat_chains_run() {
    let text = format!(
        "fn f() {{ f }}; f{}; print(1{}, true{})",
        "()".repeat(50_000),
        " * 1".repeat(50_000),
        " and true".repeat(50_000)
    );
    assert_eq!(run_text(&text, &[]).out, "1 true\n");
}

#[test]
fn endless_recursion_is_refused() {
    let wide = format!("fn f() {{ {}f(){} }}; f()", "[".repeat(400), "]".repeat(400));
    let through_filter = "fn f(p) { terms(K4(1,2,3,4) keep f) > 0 }; f(1)";
    for text in ["fn f(n) { f(n + 1) }; f(0)", "fn f(n) { sort_by([n], f) }; f(0)", through_filter, &wide] {
        refused(text, &[], "recursion is past the limit");
    }
}

#[test]
fn huge_values_are_refused() {
    for text in [
        "2^(10^12)",
        "1e999999999",
        "1e-99999999999999999999",
        "(1/3)^(10^9)",
        "0..10^12",
        "[0] * 10^12",
        "\"ab\" * 10^12",
        "subsets(1..100, 50)",
        "x^(10^30)",
        "1--(10^5000)",
        "let a = []; while true { a = [a] }",
        "let a = []; while true { a = [a, a] }",
        "fn wrap(f) { () => f }; let f = 0; while true { f = wrap(f) }",
        "fn wrap(t) { K4(1,2,3,4) keep (p => t) }; let t = 0; while true { t = wrap(t) }",
    ] {
        refused(text, &[], "past the limit");
    }
}

#[test]
fn a_huge_power_of_a_polynomial_is_refused() {
    refused("K4(1,2,3,4)^100000", &[], "memory budget");
}

#[test]
fn growth_stops_at_the_memory_budget() {
    for text in [
        "let l = []; while true { l += [0..1000] }",
        "let s = \"a\"; while true { s = s + s }",
        "let l = [1]; while true { l = l + l }",
    ] {
        refused(text, &["--max-memory", "60M"], "memory budget");
    }
}
