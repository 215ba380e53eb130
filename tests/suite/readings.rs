//! Files as people have them, each with what crt must make of it.
//!
//! A file in tests/readings has a few `let` lines, and then cases. A case is a line `=== CODE` and, below it, the text
//! of the file that the code knows as `f`. The code must be true, with no notice. These may follow it, each after ` |
//! `:
//!
//! - `refused: WORDS`: the code must fail with these words;
//! - `note: WORDS`: it must give a notice with these words;
//! - `any separator`: the commas may be semicolons, tabs, bars or blanks too.
//!
//! Every case is also run in other encodings and with other line ends. A line `=== # TEXT` is a heading.

use super::{Run, crt, message, run};

pub const LENGTHS: &str = include_str!("../readings/lengths.txt");
pub const GRAPHS: &str = include_str!("../readings/graphs.txt");
pub const POINTS: &str = include_str!("../readings/points.txt");
pub const POLYNOMIALS: &str = include_str!("../readings/polynomials.txt");

pub struct Case<'a> {
    code: &'a str,
    marks: Vec<&'a str>,
    pub text: String,
}

pub fn cases(file: &str) -> impl Iterator<Item = Case<'_>> {
    file.split("\n=== ").skip(1).filter(|case| !case.starts_with('#')).map(|case| {
        let (head, text) = case.split_once('\n').unwrap_or((case, ""));
        let mut parts = head.split(" | ");
        Case { code: parts.next().unwrap(), marks: parts.collect(), text: format!("{}\n", text.trim_end_matches('\n')) }
    })
}

/// `text` as editors and spreadsheets save it.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let mut forms = vec![text.into(), text.trim_end_matches('\n').replace('\n', "\r").into(), windows.clone().into()];
    forms.extend([utf16(&windows, u16::to_le_bytes), utf16(&windows, u16::to_be_bytes)]);
    forms
}

/// Runs `script` in a folder with the `files`, which are called 0, 1, … and end in `extension`.
pub fn with_files(files: &[Vec<u8>], extension: &str, script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{name}{extension}")), bytes).unwrap();
    }
    run(crt().current_dir(&folder).args(["-e", script]))
}

impl Case<'_> {
    fn mark(&self, name: &str) -> Option<&str> {
        self.marks.iter().find_map(|mark| mark.strip_prefix(name))
    }

    /// What is wrong with the reading of `text`.
    fn fault(&self, text: &str, prelude: &str) -> Option<String> {
        let (files, refusal) = (encodings(text), self.mark("refused: "));
        let script = format!("{prelude}\nfor n in 0..{} {{ let f = str(n); assert {}, f }}", files.len(), self.code);
        let run = with_files(&files, "", &script);
        let is_right = match refusal.or(self.mark("note: ")) {
            Some(words) => message(&run).contains(words),
            None => run.err.is_empty(),
        };
        let is_right = is_right && run.status == Some(refusal.is_some().into());
        (!is_right).then(|| format!("=== {} {:?}\n{text}{}", self.code, self.marks, run.err))
    }
}

fn check(file: &str) {
    let prelude: Vec<&str> = file.lines().take_while(|line| !line.starts_with("===")).skip(1).collect();
    let mut faults = Vec::new();
    for case in cases(file) {
        let separators: &[&str] =
            if case.mark("any separator").is_some() { &[",", ";", "\t", "|", " ", ", "] } else { &[","] };
        faults
            .extend(separators.iter().find_map(|mark| case.fault(&case.text.replace(',', mark), &prelude.join("\n"))));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn files_of_lengths() {
    check(LENGTHS);
}

#[test]
fn files_of_graphs() {
    check(GRAPHS);
}

#[test]
fn files_of_points_and_other_tables() {
    check(POINTS);
}

#[test]
fn files_of_polynomials() {
    check(POLYNOMIALS);
}

/// tests/data/files.json has files that were once misread or refused. Those with no value must be refused.
#[test]
fn files_known_by_their_names() {
    let cases: Vec<serde_json::Value> = serde_json::from_str(include_str!("../data/files.json")).unwrap();
    for case in &cases {
        let [name, text, call] = ["name", "text", "call"].map(|field| case[field].as_str().unwrap());
        let (files, extension) = (encodings(text), &name[name.find('.').unwrap()..]);
        let wanted = case["equals"].as_str().filter(|_| name != "macaulay2_net.m2");
        let assertion = format!("assert {call} == {}", wanted.unwrap_or("0"));
        let run = with_files(
            &files,
            extension,
            &format!("for n in 0..{} {{ let path = str(n) + '{extension}'; {assertion} }}", files.len()),
        );
        match wanted {
            Some(_) => assert_eq!(run.status, Some(0), "{name}: {}", run.err),
            None => assert!(run.status == Some(1) && message(&run).contains(": line 1: "), "{name}: {}", run.err),
        }
    }
    assert_eq!(cases.len(), 37);
}

/// The call that `crt read` shows gives what the reader gives by itself.
#[test]
fn the_shown_call_repeats_the_reading() {
    let mut calls = 0;
    for case in [LENGTHS, GRAPHS, POINTS].into_iter().flat_map(cases).filter(|case| case.mark("refused: ").is_none()) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a \"b\""), &case.text).unwrap();
        let shown = run(crt().current_dir(&folder).args(["read", "a \"b\""]));
        assert_eq!(shown.status, Some(shown.out.is_empty().into()), "{}{}", case.text, shown.err);
        for call in shown.out.lines().filter_map(|line| line.strip_prefix("  call ")) {
            let bare = call.split_once(" = ").and_then(|(start, _)| start.rsplit_once(", "));
            let bare = bare.map_or(call.into(), |(start, _)| format!("{start})"));
            let again = run(crt().current_dir(&folder).args(["-e", &format!("assert {call} == {bare}")]));
            assert_eq!(again.status, Some(0), "{}{}", case.text, again.err);
            calls += 1;
        }
    }
    assert!(calls > 200, "{calls}");
}
