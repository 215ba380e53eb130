//! Arithmetic on roots, rounding, text, single terms, symbols among lengths, help, highlighting and the examples of
//! those.

use std::collections::BTreeSet;

use crate::{crt, fails_with, holds, message, output, prints, rounds, run, run_text};

#[test]
fn roots_obey_the_laws_of_a_field() {
    holds(&format!(
        "let pool = [0, 1, -2/3, sqrt(2), -sqrt(8), sqrt(3) / 10^20] + real_roots(x^3 - 3*x + 1) + real_roots((x^2 - 5) * (x^2 - x - 1))
        fn near(r) {{ round(r, 80) }}
        for seed in 1..={} {{
            let [a, b, c] = [pool[k % len(pool)] for k in random_points(1, seed = seed, dim = 3)[1]]
            assert (a + b) - b == a and a * (b + c) == a * b + a * c and (a * b)^3 == a^3 * b * b^2
            assert abs(a * b - c - (near(a) * near(b) - near(c))) < 1/10^70
            assert b == 0 or (a / b * b == a and b^-2 * b^2 == 1 and b * (a // b) + a % b == a)
            assert subs(x^3 / 2 - x[1,2] * x + 4, {{x: a, 1--2: b}}) == a^3 / 2 - b * a + 4 and sqrt(a^2) == abs(a)
        }}
        assert sqrt(5 + 2 * sqrt(6)) == sqrt(2) + sqrt(3) and kind(sqrt(2) * sqrt(18)) == 'number'
        let golden = (1 + sqrt(5)) / 2
        assert (golden^90 - (1 - golden)^90) / sqrt(5) == 2880067194370816120
        assert sum(real_roots(x^3 - 3*x + 1)) == 0 and product(real_roots(x^3 - 3*x + 1)) == -1
        assert str(sqrt(2) + sqrt(3)) == 'real_roots(x^4 - 10*x^2 + 1)[3]'
        let p = x^40 - x - 1; let r = real_roots(p)[1]
        assert subs(p, {{x: r}}) == 0 and r^40 - 1 == r and r - r == 0 and r / r == 1 and r * r == r^2",
        rounds(25)
    ));
    for (script, words) in [
        ("real_roots(x^25 - x - 1)[0] + real_roots(x^27 - x - 1)[0]", "roots of degrees 25 and 27"),
        ("sqrt(2)^4000000000", "past the limit"),
        ("sqrt(2) / (sqrt(2) - sqrt(2))", "division by zero"),
        ("2^sqrt(2)", "an integer exponent"),
        ("x * sqrt(2)", "rational coefficients"),
        ("subs(x * x[1,2], {x: sqrt(2)})", "x[1,2] has none"),
    ] {
        fails_with(script, words);
    }
}

#[test]
fn rounding_goes_through_lists_and_maps() {
    holds(
        "assert [round(k / 2) for k in -3..=3] == [-2, -1, -1, 0, 1, 1, 2]
        assert [round(1250, -2), round(-1249, -2), round(49, -2), round(0.125, 2), round(0, 9)] == [1300, -1200, 0, 0.13, 0]
        assert round(-sqrt(2), 20) == -1.41421356237309504880 and round(sqrt(2) * 1000, -1) == 1410
        assert round({1/3: [2/3, 'a', 1--2, {2: sqrt(3)}]}, 1) == {1/3: [0.7, 'a', 1--2, {2: 1.7}]}
        assert decimal([[1/3], {1: true}], 2) == [['0.33'], {1: true}]",
    );
    fails_with("round('a')", "expected a number or a root");
    fails_with("round(1, 10^9)", "places");
}

#[test]
fn text_is_made_and_taken_apart() {
    holds(
        "assert format('{{{}}} é{}', 'a', ['b']) == '{a} é[\"b\"]' and format('') == ''
        assert format('{:.0} {:.2} {:.1}', -1/3, -0.005, {1: [2, sqrt(2)]}) == '0 -0.01 {1: [2.0, 1.4]}'
        assert split('', ',') == [''] and split(' ') == [] and join(split('a--b--', '--'), '+') == 'a+b+'
        assert map(split('-1/4 1e3 +.5 007'), number) == [-1/4, 1000, 1/2, 7] and number(decimal(1/8, 9)) == 1/8
        assert enumerate('ab', start = 1) == [[1, 'a'], [2, 'b']] and count([true, false, true]) == 2 and items({}) == []",
    );
    for (script, words) in [
        ("format('{} {}', 1)", "2 `{}` gaps for 1 value"),
        ("format('{é', 1)", "a gap is"),
        ("split('a', '')", "empty"),
        ("number('40 cm')", "is not a number"),
        ("number('1/0')", "divides by zero"),
        ("items([1])", "`enumerate`"),
        ("count([1], 1)", "takes a function"),
    ] {
        fails_with(script, words);
    }
}

#[test]
fn the_terms_rebuild_their_polynomial() {
    holds(
        "for p in [circuit_poly(wheel(4)) / 3, (x + 1)^70 * x[1,2]^4000000000, 5, 0] {
            let made = [product([v^k for [v, k] in zip(variables(p), row)]) for row in exponents(p)]
            assert made == monomials(p) and [coefficient(p, m) for m in made] == coefficients(p)
            assert p == 0 or leading_term(p) == coefficients(p)[0] * made[0]
            assert coefficient(p, x[8,9]) == 0 and coefficient(p, x[1,2]^5) == 0 and leading_term(0) == 0
        }",
    );
    fails_with("coefficient(x, 2 * x)", "expected a monomial");
}

#[test]
fn symbols_among_lengths_give_the_circuit_polynomial() {
    holds(
        "var s, t
        for [g, dim] in [[complete(4), 2], [wheel(5), 2], [cone(wheel(4)), 3]] {
            let lengths = {e: 1 + e[1] % 2 for e in g - 1--2} + {1--len(vertices(g)): s, 2--3: s, 3--4: t^2 / 2 + s}
            let whole = subs(circuit_poly(g, dim = dim), lengths)
            assert distance_poly(lengths + {1--99: t}, 1--2, dim = dim) == normalize(whole)
        }
        # The 6-wheel is too large to expand here. Its polynomial is this resultant, with no other factor.
        fn by_tree(at) {
            fn k4(i) { subs(K4(1, i, i + 1, 7), at) }
            normalize(k4(2) res k4(3) on 1--3 res k4(4) on 1--4 res k4(5) on 1--5)
        }
        let ones = {e: 1 for e in wheel(6) - 1--2}
        for lengths in [{e: e[0] + e[1] % 3 for e in ones} + {3--4: t / 2}, ones + {2--3: t, 3--4: t + 1}, ones + {3--7: t}] {
            assert distance_poly(lengths, 1--2) == by_tree(lengths)
        }",
    );
    fails_with("distance_poly({e: x for e in complete(5) - 1--2}, 1--2)", "none may be redundant");
    fails_with("distance_poly({e: x[1,2] for e in complete(4) - 1--2}, 1--2)", "also occurs among");
    fails_with("distance_poly({e: x[e] for e in wheel(6) - 1--2}, 1--2)", "monomials in its symbols");
}

#[test]
fn crt_expand_is_advised_only_where_it_works() {
    let advises =
        |g: &str| message(&run_text(&format!("circuit_poly({g})"), &["--max-memory", "4G"])).contains("crt expand");
    assert_eq!(
        ["wheel(6)", "wheel(7)", "wheel(12)", "complete_bipartite(3, 4)"].map(advises),
        [true, false, false, true]
    );
}

/// The quoted words of a rule of the grammar.
fn quoted(rule: &str) -> BTreeSet<&'static str> {
    let grammar = include_str!("../../grammar/crt.pest");
    let start = grammar.lines().position(|line| line.split_whitespace().take(2).eq([rule, "="])).unwrap();
    let lines = grammar.lines().skip(start).take(if rule == "keyword" { 3 } else { 1 });
    lines.flat_map(|line| line.split('"').skip(1).step_by(2)).filter(|word| *word != " ").collect()
}

#[test]
fn help_covers_every_operator_and_keyword() {
    let rules = ["keyword", "comparison", "range", "sum", "product", "power", "edge"];
    for word in rules.into_iter().flat_map(quoted).chain(["=>", "=", "+=", "not in"]) {
        let page = output(&format!("help('{word}')"));
        let lines = || page.lines().skip(1).map(str::trim).skip_while(|line| !line.starts_with("> "));
        let example = Vec::from_iter(lines().filter_map(|line| line.strip_prefix("> "))).join("\n");
        let expected = Vec::from_iter(lines().filter(|line| !line.starts_with("> "))).join("\n");
        assert_eq!(run(crt().args(["-e", &example])).out.trim_end(), expected, "{word}");
        assert!(word == "import" || !expected.is_empty());
    }
    assert!(prints("help()").contains("cres"));
    fails_with("help(keep)", "in quotes");
}

#[test]
fn the_highlighting_has_the_keywords_of_the_grammar() {
    let file: serde_json::Value = serde_json::from_str(include_str!("../../editors/crt.tmLanguage.json")).unwrap();
    let patterns = file["patterns"].as_array().unwrap().iter().filter_map(|pattern| pattern["match"].as_str());
    let words =
        patterns.filter_map(|pattern| pattern.strip_prefix(r"\b(")?.strip_suffix(r")\b")).flat_map(|it| it.split('|'));
    assert_eq!(words.collect::<BTreeSet<_>>(), quoted("keyword"));
}

#[test]
fn the_examples_of_everyday_work_run() {
    let folder = tempfile::tempdir().unwrap();
    let lines =
        [("survey", "109 circuits, 109 examined"), ("stress", "1--4: -0.50"), ("henneberg", "7 vertices: 70 in all")];
    for (name, line) in lines {
        let result = run(crt().current_dir(&folder).arg(format!("{}/examples/{name}.crt", env!("CARGO_MANIFEST_DIR"))));
        assert!(result.status == Some(0) && result.out.contains(line), "{}{}", result.out, result.err);
    }
    let file = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(file("survey.csv").lines().count(), 110);
    crate::pictures::is_in_the_manual("stress.svg", &file("stress.svg"));
}
