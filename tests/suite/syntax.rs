//! What is printed reads back, and operators bind as the grammar says.

use crate::{fails_with, prints, run_text};

#[test]
fn operators_bind_in_the_order_of_the_grammar() {
    for (bare, bracketed) in [
        ("true or true and false", "true or (true and false)"),
        ("not true and false", "(not true) and false"),
        ("not 1 == 2", "not (1 == 2)"),
        ("x^2 - 1 res x - 3 on x == 8", "((x^2 - 1) res (x - 3) on x) == 8"),
        ("x^3 - x res x - x[1,2] on x keep involves(1--2)", "((x^3 - x) res (x - x[1,2]) on x) keep involves(1--2)"),
        ("1 + 1..2 * 2", "(1 + 1)..(2 * 2)"),
        ("9 - 3 - 2 * 6 // 4 % 2", "(9 - 3) - (((2 * 6) // 4) % 2)"),
        ("-2^2 * 3", "(-(2^2)) * 3"),
        ("2^3^2 + 2^-1 * 4", "2^(3^2) + (2^(-1)) * 4"),
        ("wheel(4) - [1][0]--2", "wheel(4) - (([1][0])--2)"),
        ("graph{1 -- -(-2) -- 3}", "graph{1--2--3}"),
        ("true == not false and false", "(true == (not false)) and false"),
        ("(a => a or true)(false)", "(a => (a or true))(false)"),
    ] {
        assert_eq!(prints(&format!("print({bare})")), prints(&format!("print({bracketed})")), "{bare}");
    }
    fails_with("1 < 2 < 3", "cannot follow");
    fails_with("true == not 1 == 2", "cannot follow");
    fails_with("x res x keep len", "does not say what to eliminate");
    fails_with("x res x on x on x", "has no `cres` or `res` before it");
    fails_with("1 + x[1,2] + x[1,3] + x[2,2] + x[1,4]", "stdin:1:23");
}

#[test]
fn printed_values_read_back_equal() {
    let value = r#"[-3/4, 2^100, true, nothing, "a\"\\\n\u{7}é", {}, {1--2: [], "k": {x: -x/3}}, graph{}, graph{1--2} - 1--2,
        (x[1,12] - y/2 + 1)^3, leaf(x[1,5] * K4(4,3,2,1)),
        K4(1,2,3,4) cres (minor([0,1,2,3,4], [0,1,2,3,5]) cres K4(1,2,3,5) on 1--2 keep involves(1--3)) on 1--3 keep in_ideal]"#;
    let printed = run_text(&format!("var y; print({value})"), &[]);
    assert_eq!(printed.err, "");
    let again = run_text(&format!("var y; print({value} == {})", printed.out), &[]);
    assert_eq!((again.out.as_str(), again.err.as_str()), ("true\n", ""));
}

#[test]
fn a_polynomial_of_100000_terms_reads_back() {
    let value = "product([sum([(k - 10) * x[1,j]^k for k in 0..10]) for j in 2..=6])";
    let printed = run_text(&format!("print({value})"), &[]).out;
    let again = run_text(&format!("let p = {printed}print(terms(p), p == {value})"), &[]);
    assert_eq!((again.out.as_str(), again.err.as_str()), ("100000 true\n", ""));
}

#[test]
fn runs_of_printed_terms_mean_what_their_operators_do() {
    let run = "- 3*x[1,2]^2 + x[1,3]*x[2,3] - x[1,4] + 2*x[1,2]";
    for text in [
        "@",
        "2 * @",
        "1 @ * 5",
        "1 @^2",
        "[1 @, 2]",
        "(1 @ # note\n @)",
        "if @ == 0 { 1 } else { @ }",
        "(a => a @)(7)",
    ] {
        // Without its spaces a run takes the ordinary path.
        let [fast, plain] =
            [run, &run.replace(' ', "")].map(|run| prints(&format!("print({})", text.replace('@', run))));
        assert_eq!(fast, plain, "{text}");
    }
    assert_eq!(prints(&format!("print('1 {run};')")), format!("1 {run};"));
    fails_with("1 \u{1}+ x[1,2]\u{2}", "expected an operator");
}

#[test]
fn a_comment_in_the_text_of_a_polynomial_ends_with_its_line() {
    assert_eq!(prints(r#"print(poly("a # first\n + b"))"#), "a + b");
}

#[test]
fn the_gcd_of_a_huge_and_a_small_integer_is_found() {
    assert_eq!(prints("let n = 4^2000000 - 1; print(gcd(n, -21), gcd(0, -4), gcd(0, 0))"), "3 4 0");
}

#[test]
fn arguments_may_be_named_and_parameters_have_defaults() {
    let f = "let n = 7; fn f(a, n = n, all = [a * n for k in 0..2]) { [a, n, all] }";
    let calls =
        "f(2), f(2, 3), f(2, all = 0), f(n = 3, a = 1), (v => v)(v = 1), degree(v = x, p = x^3), f(n == 7, 1, 2)";
    let expected = "[2, 7, [14, 14]] [2, 3, [6, 6]] [2, 7, 0] [1, 3, [3, 3]] 1 3 [true, 1, 2]";
    assert_eq!(prints(&format!("{f}; print({calls})")), expected);
    let faults = [
        ("f()", "takes 1 to 3 arguments, but was given 0"),
        ("f(1, 2, 3, 4)", "takes 1 to 3 arguments, but was given 4"),
        ("f(n = 1)", "needs the argument `a`"),
        ("f(1, a = 1)", "the argument `a` is given twice"),
        ("f(1, n = 1, n = 2)", "the argument `n` is given twice"),
        ("f(n = 1, 2)", "needs a name"),
        ("let g = f; g(1, alll = 1)", "did you mean `all`?"),
        ("degree(v = x)", "needs the argument `p`"),
        ("placements({1--2: 1}, 3)", "takes 1 argument, but was given 2"),
        ("print(end = 1)", "takes no argument by name"),
        ("involves(1--2)(p = 1)", "has no parameter `p`"),
        ("fn g(a = 1, b) { }", "`b` needs a default"),
        ("fn g(a = b, b = 1) { }", "unknown name `b`"),
    ];
    faults.iter().for_each(|(call, words)| fails_with(&format!("{f}; {call}"), words));
}

#[test]
fn an_unknown_name_of_an_argument_is_found_before_anything_runs() {
    for (script, meant) in [("placements({}, limt = 1)", "limit"), ("f(scal = 2); fn f(scale = 1) { }", "scale")] {
        let run = crate::run_text(&format!("print(1); {script}"), &[]);
        assert!(run.out.is_empty() && run.err.contains(&format!("did you mean `{meant}`?")), "{}", run.err);
    }
    assert_eq!(prints("fn f(a) { a }; f = b => b + 1; print(f(b = 1))"), "2");
}
