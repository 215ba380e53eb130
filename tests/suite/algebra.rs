//! Resultants, factors and the choice among them, through the language. Large figures were computed with FLINT 3.6.

use crate::run_text;

const TREES: &str = "
    let d3 = minor([0,1,3,4,6], [0,3,4,5,6]) cres K4(1,2,3,5) on 3--5 cres K4(1,3,4,6) on 1--3
    let left = K4(1,2,3,4) cres K4(1,2,4,5) on 2--4
    let right = K4(1,2,3,6) cres K4(1,2,5,6) on 2--6
    fn outline(node) { [[f.degree, f.multiplicity, f.in_ideal, f.kept] for f in node.factors] }
";

fn output(script: &str) -> String {
    crate::output(&format!("{TREES}\n{script}"))
}

#[test]
fn the_probe_sees_an_extraneous_factor_of_full_support() {
    let script = "let t = left cres right on 1--3
        let root = probe(t)[2]
        print(outline(root), root.degree, root.case, root.factors[2].support == graph(t))";
    assert_eq!(output(script), "[[1, 2, false, false], [18, 1, true, true], [28, 1, false, false]] 48 1 true\n");
}

#[test]
fn the_papers_largest_resultant_expands_and_factors() {
    let script = "let r = d3 res K4(1,4,5,6) on 4--6
        print(terms(r), [[terms(f[0]), degree(f[0]), f[1]] for f in factors(r + 1 - 1)])";
    assert_eq!(output(script), "15197960 [[1, 1, 2], [10, 3, 4], [1018050, 18, 1]]\n");
}

#[test]
fn a_factor_is_lifted_away_from_a_larger_one_of_the_same_support() {
    // Linear relations among the lengths leave six variables, and a factor of degree 18.
    let script =
        "let same = {2--3: x[1,2] + 2*x[4,5], 3--4: x[1,4] - x[2,5], 3--6: 2*x[1,6] + x[1,2], 5--6: x[1,5] + 3*x[1,4]}
        let r = subs(left, same) res subs(right, same) on 1--3
        let [lifted] = [f[0] for f in factors(r) if degree(f[0]) == 18]
        print(lifted == normalize(subs(left cres right on 1--3, same)))";
    assert_eq!(output(script), "true\n");
}

#[test]
fn a_filter_builds_only_what_it_keeps() {
    // The factor of degree 28 would need several times this budget.
    let script = format!("{TREES}\nprint(left res right on 1--3 keep (f => degree(f) < 5))");
    assert_eq!(run_text(&script, &["--max-memory", "60M"]).out, "x[1,5]\n");
}

#[test]
fn work_past_the_budget_is_refused_with_its_size() {
    let wheel = "K4(1,2,3,7) cres K4(1,3,4,7) on 1--3 cres K4(1,4,5,7) on 1--4 cres K4(1,5,6,7) on 1--5";
    let run = run_text(&format!("terms({wheel})"), &["--max-memory", "2G"]);
    assert_eq!(run.status, Some(1));
    assert!(
        run.err.contains("degree 48") && run.err.contains("estimated") && run.err.contains("2.0 GB"),
        "{}",
        run.err
    );
}

#[test]
fn the_three_cases_of_algorithm_1_arise_in_trees() {
    let script = "
        # Two members of the ideal on K5, of degrees 3 and 4.
        let cubic = minor([0,1,3,4,6], [0,3,4,5,6])
        let quartic = minor([0,1,3,4,6], [1,3,4,5,6])
        let several = leaf(cubic * quartic) cres K4(1,2,3,5) on 3--5
        let product = leaf(K4(1,2,3,5) * (x[1,2] + x[6,7])) cres K4(1,3,4,5) on 1--3
        print([probe(t)[0].case for t in [left, several, product]])
        assert poly(several) == poly(cubic cres K4(1,2,3,5) on 3--5)
        assert poly(product) == poly(K4(1,2,3,5) cres K4(1,3,4,5) on 1--3) * (x[1,2] + x[6,7])
        print(outline(probe(product keep (f => degree(f) == 1))[0]))";
    assert_eq!(output(script), "[1, 2, 3]\n[[1, 2, false, true], [8, 1, true, false]]\n");
}

#[test]
fn verify_names_the_test_that_fails() {
    for (poly, failed) in [
        ("poly(left) + x[1,2]^8", "in the ideal:         no"),
        ("poly(left) * x[1,2]", "irreducible:          no"),
        ("minor([0,1,3,4,6], [0,3,4,5,6])", "support is a circuit: no"),
    ] {
        let out = output(&format!("print(verify({poly}))"));
        assert!(out.contains(failed) && out.matches("yes").count() == 2 && out.ends_with("false\n"), "{out}");
    }
}

#[test]
fn discriminants_are_products_of_squared_differences() {
    let script = "var a, b, c, d
        assert discriminant(2*(x - a)*(x - b)*(x - c), x) == 16*((a - b)*(a - c)*(b - c))^2
        assert discriminant((x - a)*(x - b)*(x - c)*(x - d), x) == ((a - b)*(a - c)*(a - d)*(b - c)*(b - d)*(c - d))^2
        print(discriminant(3*x + a, x), discriminant(x^5 - x - 1))";
    assert_eq!(output(script), "1 2869\n");
}
