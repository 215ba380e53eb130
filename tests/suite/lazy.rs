//! No program can tell a lazy polynomial from its expansion, by a result or by a message.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io::sink;

use crt::internal::library::records;
use crt::{Context, Session, Source, Value};

use crate::{fails_with, prints};

/// Resultants that are 0, 2, −1/2, two variables and a sum, and a factor of one that is probed and not expanded.
const LAZY: [&str; 7] = [
    "resultant(x*y, x, x)",
    "resultant(x - y, x - y + 2, x)",
    "resultant(x, x - 1/2, x)",
    "resultant(y, y + x, y)",
    "resultant(y, y + x[1,2], y)",
    "resultant(y - 1, y^2 - x^2, y)",
    "factors(resultant(x[1,3] * (x + y + x[1,2] + x[2,3])^6 + x[1,3], (x - y)^6 + x[1,2], y))[0][0]",
];
/// What stands beside them.
const OTHERS: [&str; 9] = ["2", "x", "x[1,2]^2 - 4", "[4, 1, 3]", "1--2", "'ab'", "{2: 3}", "wheel(4)", "K4(1,2,3,4)"];

/// What `code` prints and gives, or its error, in a session that has computed nothing. `a` is `value`.
fn outcome(value: &str, code: &str) -> String {
    let (mut session, mut out) = (Session::new(Context::new(1)), Vec::new());
    session.run(Source::new("setting", &format!("var y; let a = {value}")), &mut sink()).unwrap();
    match session.run_and_print(Source::new("input", code), &mut out) {
        Ok(value) => format!("{}{}", String::from_utf8(out).unwrap(), value.kind()),
        Err(diagnostic) => diagnostic.render(false),
    }
}

/// Runs each of `forms`, with `@` replaced by each other value, on each of `lazy` and on its expansion as printed.
fn compare(lazy: &[&str], forms: impl IntoIterator<Item = String>) {
    let expansions: Vec<_> = lazy.iter().map(|lazy| prints(&format!("var y; print({lazy})"))).collect();
    let programs: HashSet<_> =
        forms.into_iter().flat_map(|form| OTHERS.map(|other| form.replace('@', other))).collect();
    for program in &programs {
        for (lazy, expansion) in lazy.iter().zip(&expansions) {
            assert_eq!(outcome(lazy, program), outcome(expansion, program), "{program} on {lazy}");
        }
    }
}

#[test]
fn in_any_operator_or_statement() {
    let operators = "+ - * / // % ^ -- .. ..= == != < <= > >= in and or keep".split(' ');
    let binary = operators.flat_map(|op| [format!("a {op} (@)"), format!("(@) {op} a"), format!("a {op} a")]);
    let others = "-a|not a|a[@]|(@)[a]|(@)[[a]]|a(1)|a.b|x[a, 5]|graph{a}|graph{a--7}|{a: 1, @: 2}|{a: 1}[a]|{1: 1}[a]|\
        [a] == [@]|{1: a} == {1: @}|a res (@) on x|(@) res a on x|x^2 - y res x[1,2] - x on a|a cres (@) on 1--2|\
        wheel(4) cres complete(4) on a|if a { 1 }|for i in a { }|for i in a..4 { print(i) }|let [u, v] = a|\
        let [u, v] = [a]|assert a|assert a == @|assert false, a|let l = [1, 2, 3]; l[a] = 0; l|a += 1; a|\
        x^2 - 1 keep (f => a)|a + 1 - a + a|[a, {1: a}]";
    compare(&LAZY[..6], binary.chain(others.split('|').map(String::from)));
}

#[test]
fn in_any_argument_of_any_function() {
    let folder = tempfile::tempdir().unwrap();
    let mut forms = Vec::new();
    for record in records().filter(|record| record.signature().contains('(')) {
        let (name, most) = (record.name, record.signature().split(',').filter(|one| !one.contains('=')).count());
        let other = match name {
            "save" | "draw" => format!("{:?}", folder.path().join(if name == "save" { "a.json" } else { "a.svg" })),
            _ => "@".into(),
        };
        for count in most - record.signature().matches('?').count()..=most {
            let call = |at, own| (0..count).map(|i| if i == at { own } else { &*other }).collect::<Vec<_>>().join(", ");
            forms.extend((0..count).map(|at| format!("{name}({})", call(at, "a"))));
        }
        forms.extend(["[a, 1]", "{a: a}"].map(|inside| format!("{name}({inside})")));
    }
    compare(&LAZY[..6], forms);
}

#[test]
fn as_a_factor_that_is_not_built() {
    let forms = "a|kind(a)|len(a)|[1][a]|len([a])|degree(x[1,3]^2, a)|x[a]|diff(x[1,3]^2, a)|circuit_degree(wheel(4), a)|\
        subs(x[1,3], {a: 2})|a == x[1,3]|{x[1,3]: 1}[a]|gcd(a, 4)|assert a == 1|sort([a, 1])|json(a)";
    compare(&LAZY[6..], forms.split('|').map(String::from));
}

#[test]
fn as_any_number_in_any_example() {
    let touches_files = |text: &str| ["save", "load", "draw", "read_"].iter().any(|word| text.contains(word));
    for example in records().map(|record| record.example()).filter(|example| !touches_files(example)) {
        // Each digit that is a whole argument or item becomes a resultant of that value.
        let bytes = example.as_bytes();
        let is_alone = |at: usize| {
            let is_in_distance = example[..at].rsplit(']').next().is_some_and(|open| open.contains("x["));
            at > 0
                && b"([ ".contains(&bytes[at - 1])
                && bytes.get(at + 1).is_some_and(|b| b",)]".contains(b))
                && !is_in_distance
        };
        let piece = |(at, c): (usize, char)| match c {
            '0'..='9' if is_alone(at) => format!("resultant(a, a + {c}, a)"),
            _ => c.to_string(),
        };
        let lazy: String = example.char_indices().map(piece).collect();
        if !example.contains("var a") && !example.contains("let [a") {
            assert_eq!(outcome("y", &lazy), outcome("y", &example), "{lazy}");
        }
    }
}

#[test]
fn a_constant_resultant_is_a_number_the_first_time_too() {
    assert_eq!(prints("fn r() { resultant(x-2, x-8, x) }; print(gcd(r(), 4), gcd(r(), 4), (-r())--1)"), "2 2 1--6");
}

#[test]
fn a_message_describes_a_huge_polynomial_without_expanding_it() {
    let wheel = "K4(1,2,3,7) res K4(1,3,4,7) on 1--3 res K4(1,4,5,7) on 1--4 res K4(1,5,6,7) on 1--5";
    fails_with(&format!("len({wheel})"), "found the polynomial <polynomial of degree 48 in 12 variables>");
}

#[test]
fn values_obey_eq_and_hash_in_rust() {
    let value = |code: &str| {
        Session::new(Context::new(1)).run(Source::new("input", &format!("var y; {code}")), &mut sink()).unwrap()
    };
    let state = RandomState::new();
    for form in LAZY.iter().flat_map(|lazy| [lazy.to_string(), format!("[{{1: {lazy}}}]")]) {
        let expansion = value(&prints(&format!("var y; print({form})")));
        let fresh = || -> Value { value(&form) };
        let one = fresh();
        assert!(one == one.clone() && fresh() == fresh() && fresh() == expansion && expansion == fresh(), "{form}");
        assert!(fresh() != value("x + 77") && fresh() != value("77"), "{form}");
        assert_eq!(state.hash_one(fresh()), state.hash_one(&expansion), "{form}");
        assert_eq!([fresh().to_string(), fresh().brief()], [expansion.to_string(), expansion.brief()]);
    }
}
