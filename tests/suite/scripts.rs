//! Each script in tests/scripts prints its `.out` file, and each in tests/errors fails with its `.err` file.
//! With `CRT_BLESS=1` the files are rewritten instead.

use std::path::Path;

use crate::{Run, crt, fails_with, prints, run, run_text};

fn compare(folder: &str, extension: &str, status: i32, stream: fn(&Run) -> &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == "crt")).collect();
    assert!(!scripts.is_empty());
    let mut wrong = Vec::new();
    for script in scripts {
        let (result, expected) =
            (run(crt().current_dir(&folder).arg(script.file_name().unwrap())), script.with_extension(extension));
        if std::env::var_os("CRT_BLESS").is_some() {
            std::fs::write(&expected, stream(&result)).unwrap();
        }
        if result.status != Some(status) || std::fs::read_to_string(expected).ok().as_deref() != Some(stream(&result)) {
            wrong.push(format!(
                "{} gave status {:?} and\n{}{}",
                script.display(),
                result.status,
                result.out,
                result.err
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn scripts_print_their_output() {
    compare("scripts", "out", 0, |result| &result.out);
}

#[test]
fn failing_scripts_give_their_diagnostics() {
    compare("errors", "err", 1, |result| &result.err);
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
