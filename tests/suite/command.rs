//! The command line: its forms, its streams and its exit status.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::{crt, run, run_text};

#[test]
fn code_prints_its_last_value() {
    assert_eq!(run(crt().args(["-e", "-1 + 3"])).out, "2\n");
    assert_eq!(run(crt().args(["-e", "print(args)", "a", "-2"])).out, "[\"a\", \"-2\"]\n");
    assert_eq!(run(crt().args(["-e", "let a = 1"])).out, "");
    assert_eq!(run_text("\u{feff}print(1)\r\n2\r\n", &[]).out, "1\n");
}

#[test]
fn a_file_is_run_or_checked() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("good.crt"), "print(args)").unwrap();
    std::fs::write(folder.path().join("bad.crt"), "print(1); prnt(2)").unwrap();
    let call = |line: &str| {
        let result = run(crt().current_dir(&folder).args(line.split(' ')));
        (result.status.unwrap(), result.out)
    };
    for line in ["good.crt a", "run good.crt a", "--threads 1 run good.crt a", "good.crt a --seed 7 --quiet"] {
        assert_eq!(call(line), (0, "[\"a\"]\n".into()), "{line}");
    }
    assert_eq!(call("good.crt check -- --seed"), (0, "[\"check\", \"--seed\"]\n".into()));
    for (line, status) in
        [("check good.crt", 0), ("check bad.crt", 1), ("absent.crt", 1), ("run", 2), ("--threads 0", 2), ("--what", 2)]
    {
        assert_eq!(call(line), (status, String::new()), "{line}");
    }
}

#[test]
fn notices_go_to_standard_error_unless_quiet() {
    assert!(run_text("time(() => 1)", &[]).err.starts_with("time: "));
    assert_eq!(run_text("time(() => 1)", &["--quiet"]).err, "");
    assert!(run_text("1", &["--verbose", "--seed", "5"]).err.contains("seed 5"));
}

#[test]
fn the_instruction_set_can_be_chosen() {
    let wheel = "print(terms(K4(1,2,3,5) cres K4(1,3,4,5) on 1--3))";
    for set in ["portable", "avx2", "avx512"] {
        let result = run_text(wheel, &["--instructions", set, "--verbose"]);
        let lacking = set != "portable" && result.status == Some(2) && result.err.contains("lacks");
        assert!(lacking || result.out == "843\n" && result.err.contains(&format!("{set} instructions")), "{set}");
    }
    assert_eq!(run_text(wheel, &["--instructions", "mmx"]).status, Some(2));
}

/// Starts `code`, waits for its first line, and closes its output.
fn started(code: &str) -> Child {
    let mut child = crt().args(["-e", code]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let output = started("while true { print(1) }").wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_status_130() {
    let child = started("print(1); while true { }");
    run(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]));
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
}

#[cfg(unix)]
#[test]
fn an_ignored_interrupt_stays_ignored() {
    let mut command = crate::crt_after("trap '' INT");
    let mut child = command
        .args(["-e", "print(1); load('/dev/stdin')"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut out = BufReader::new(child.stdout.take().unwrap()).lines();
    out.next();
    run(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]));
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"x + 1").unwrap();
    assert_eq!((out.next().unwrap().unwrap().as_str(), child.wait().unwrap().code()), ("x + 1", Some(0)));
}

#[test]
fn a_seed_has_256_bits_and_can_be_given_again() {
    let seed = |flags: &[&str]| {
        let log = run_text("1", &[flags, &["--verbose"]].concat()).err;
        log.split("seed ").nth(1).unwrap().split(',').next().unwrap().to_owned()
    };
    let drawn = seed(&[]);
    // 2^256 has 78 digits.
    assert!((60..=78).contains(&drawn.len()) && drawn != seed(&[]), "{drawn}");
    assert_eq!(seed(&["--seed", &drawn]), drawn);
}
