//! The tests of crt as a whole. Most run the binary.

mod algebra;
mod ambiguity;
mod api;
mod cache;
mod census;
mod checkout;
mod circuits;
mod command;
mod control;
mod distances;
mod everyday;
mod expand;
mod files;
mod fit;
mod fuzz;
mod graphs;
mod grids;
mod growth;
mod layers;
mod lazy;
mod limits;
#[cfg(unix)]
mod manual;
mod matrices;
#[cfg(target_os = "linux")]
mod memory;
mod names;
mod pictures;
mod placements;
mod plan;
mod readers;
mod readings;
#[cfg(unix)]
mod repl;
mod roots;
mod rounding;
mod saving;
mod session;
#[cfg(unix)]
mod slurm;
mod space;
mod syntax;
#[cfg(unix)]
mod terminal;
mod trees;
mod vertices;

use std::path::Path;
use std::process::Command;

/// What a run of the binary gave.
pub struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

/// The binary, ready to be given arguments. It keeps away from the user's cache.
fn crt() -> Command {
    // A job in the background starts with SIGINT ignored, and its children would inherit that. They inherit no handler.
    static HANDLED: std::sync::Once = std::sync::Once::new();
    HANDLED.call_once(|| ctrlc::set_handler(|| std::process::exit(130)).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_crt"));
    command.env("CRT_NO_CACHE", "1").env_remove("CRT_CACHE_SIZE");
    command
}

/// The binary, with its cache in `folder`.
fn cached(folder: &Path) -> Command {
    let mut command = crt();
    command.env("CRT_CACHE_DIR", folder).env_remove("CRT_NO_CACHE");
    command
}

/// The number of rounds of a random test: the `usual` one, times `CRT_FUZZ` if that is set.
fn rounds(usual: u64) -> u64 {
    usual * std::env::var("CRT_FUZZ").map_or(1, |text| text.parse::<u64>().unwrap())
}

/// The binary, started by a shell that first runs `setting`.
#[cfg(unix)]
fn crt_after(setting: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setting}; exec \"$@\""), "sh", env!("CARGO_BIN_EXE_crt")]).env("CRT_NO_CACHE", "1");
    command
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs `text` as a script on standard input.
fn run_text(text: &str, flags: &[&str]) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    run(crt().args(flags).stdin(file.reopen().unwrap()))
}

/// What a script that must succeed prints.
fn output(script: &str) -> String {
    let run = run_text(script, &[]);
    assert_eq!(run.status, Some(0), "{script}\n{}", run.err);
    run.out
}

/// Runs a script of assertions.
fn holds(script: &str) {
    output(script);
}

/// What a script prints, without the last line break.
fn prints(script: &str) -> String {
    output(script).trim_end().to_owned()
}

/// What a run wrote to standard error, however that is wrapped.
fn message(run: &Run) -> String {
    run.err.split_whitespace().filter(|&word| word != "│").collect::<Vec<_>>().join(" ")
}

/// Checks that a run failed with `words` in its message.
#[track_caller]
fn refused(run: &Run, words: &str) {
    assert!(run.status == Some(1) && message(run).contains(words), "no {words:?} in\n{}", run.err);
}

/// Checks that a script fails with `words` in its message.
#[track_caller]
fn fails_with(script: &str, words: &str) {
    // The test's output is shown only if it fails.
    println!("{script}");
    refused(&run_text(script, &[]), words);
}
