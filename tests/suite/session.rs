//! Sessions and the library's records, through the Rust interface.

use crt::internal::library::records;
use crt::{Cause, Context, Session, Source};

fn run(session: &mut Session, text: &str) -> Result<String, String> {
    let outcome = session.run(Source::new("input", text), &mut Vec::new());
    outcome.map(|value| value.to_string()).map_err(|diagnostic| diagnostic.to_string())
}

#[test]
fn a_failed_input_changes_nothing() {
    let session = &mut Session::new(Context::new(0));
    run(session, "let a = [1]; fn f() { a }").unwrap();
    assert_eq!(run(session, "a += [2]; let b = 1; fn f() { 0 }; 1/0").unwrap_err(), "division by zero");
    assert_eq!(run(session, "f()").unwrap(), "[1]");
    assert_eq!(run(session, "b").unwrap_err(), "unknown name `b`");
    assert_eq!(run(session, "let a = 7; f()").unwrap(), "7");
}

#[test]
fn a_set_flag_interrupts() {
    let ctx = Context::new(0);
    ctx.cancel_flag().store(true, std::sync::atomic::Ordering::Relaxed);
    let outcome = Session::new(ctx).run(Source::new("input", "while true { }"), &mut Vec::new());
    assert_eq!(outcome.unwrap_err().cause(), Cause::Interrupted);
}

#[test]
fn no_run_of_tokens_panics() {
    let tokens = "( ) [ ] { } , : ; \n . = => + - -- * / ^ .. == in not and if else for fn let return break cres res on \
                  keep graph graph{ x x[1,2] a 0 1 2.5 \"é\" ' # é \\ K4 len sum assert var";
    let tokens: Vec<_> = tokens.split(' ').collect();
    let (session, rng) = (&mut Session::new(Context::new(0)), &mut fastrand::Rng::with_seed(1));
    let mut accepted = 0;
    for _ in 0..5000 {
        let pieces: Vec<_> = (0..rng.usize(1..8)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        match session.run(Source::new("input", &pieces.join(if rng.bool() { " " } else { "" })), &mut Vec::new()) {
            Ok(_) => accepted += 1,
            Err(diagnostic) => assert!(diagnostic.render(false).contains("input:"), "{pieces:?}"),
        }
    }
    assert!(accepted > 50);
}

#[test]
fn every_example_prints_what_its_record_says() {
    for record in records() {
        let folder = tempfile::tempdir().unwrap();
        let result = crate::run(crate::crt().current_dir(&folder).args(["-e", &record.example()]));
        assert_eq!((result.status, result.out), (Some(0), record.output()), "{}: {}", record.name, result.err);
        assert!(!record.description().is_empty() && record.example().contains(record.name), "{}", record.name);
    }
}

#[test]
fn every_name_is_defined_once_and_resolves() {
    let names: Vec<_> = records().map(|record| record.name).collect();
    assert!(names.is_sorted_by(|a, b| a < b));
    for name in names {
        run(&mut Session::new(Context::new(0)), &format!("[{name}]")).unwrap();
    }
}
