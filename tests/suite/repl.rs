//! The REPL, through a pseudo-terminal.

use std::path::Path;

use tempfile::tempdir;

use crate::terminal::Terminal;
use crate::{crt, run};

/// The editor turns bracketed paste on when it starts to read an input, and off when it has one.
const READING: &str = "\x1b[?2004h";
const READ: &str = "\x1b[?2004l";

pub fn start(folder: &Path, no_color: &str) -> Terminal {
    let history = folder.join("data/history");
    let mut repl = Terminal::start(crt().current_dir(folder).env("CRT_HISTORY", history).env("NO_COLOR", no_color));
    repl.until(READING);
    repl
}

impl Terminal {
    /// Types `keys` and Enter, and gives the reply.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.until(READ);
        self.until(READING).replace(READING, "").trim().to_owned()
    }

    #[track_caller]
    fn replies(&mut self, keys: &str, parts: &[&str]) {
        let reply = self.enter(keys);
        assert!(parts.iter().all(|part| reply.contains(part)) && reply.len() < 15_000, "{keys}\n{reply}");
    }
}

#[test]
fn errors_and_interrupts_keep_the_state() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    assert_eq!(repl.enter("let a = 6; a * 7"), "42");
    repl.replies("a = 0; 1/a", &["division by zero"]);
    for _ in 0..2 {
        repl.press("a = 1; print(100 + 11); while true { }\r");
        repl.until("111");
        repl.interrupt();
        assert!(repl.until(READING).contains("interrupted"));
    }
    repl.press("(1 +\r\x03");
    repl.until(READING);
    assert_eq!(repl.enter("ans + a"), "48");
    assert_eq!(repl.enter(":vars"), "a: number = 6\nans: number = 48");
    repl.replies("help(len)", &["> len([4, 5, 6])"]);
    repl.replies(":help", &[":save FILE"]);
    repl.replies(":what", &["no command"]);
    repl.replies(":load absent.crt", &["cannot read absent.crt"]);
    repl.enter(":reset");
    repl.replies("a", &["unknown name"]);
    repl.press("\x04");
    assert_eq!(repl.status(), Some(0));
}

#[test]
fn an_input_can_take_several_lines() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    assert_eq!(repl.enter("fn f(n) { # (\r\rn +\r1 }; f(len(\"(\")) *\r5"), "10");
    repl.replies("1 +\r", &["×"]);
    repl.replies("(1]", &["expected `)`"]);
    repl.enter("\x1b[200~let t = K4(1,2,3,5)\n  cres K4(1,3,4,5) on 1--3\n  keep in_ideal\x1b[201~");
    repl.enter("let u = K4(1,2,3,5)");
    repl.enter("  cres K4(1,3,4,5)\ron 1--3");
    assert_eq!(repl.enter("[terms(t), terms(u)]"), "[843, 843]");
    repl.enter("x^3 - x^2");
    assert_eq!(repl.enter("keep (p => terms(p) == 2)"), "x - 1");
}

#[test]
fn large_values_are_summarised() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    let drawn = "cres on 1--3  (5 vertices, 8 edges)\n├─ K4(1, 2, 3, 5)\n└─ K4(1, 3, 4, 5)";
    assert_eq!(repl.enter("let w = K4(1,2,3,5) cres K4(1,3,4,5) on 1--3; w"), drawn);
    repl.replies("poly(w)", &["843 terms, of degree 8 in 8 variables", "support: graph{", "x[1,2]^4", "…"]);
    repl.replies("w res K4(1,2,4,6) on 1--2", &["of degree 20", "not expanded"]);
    assert_eq!(repl.enter("[(x^2 - 2) res (x - 3) on x]"), "[7]");
    repl.replies("0..100000", &["[0, 1, 2, ", "…] (100000 items)"]);
    repl.replies("-10^5000", &["-1000", "(5001 digits)"]);
    repl.replies("10^5000 - 1", &["9999", "(5000 digits)"]);
    repl.enter("fn grow(t, n) { t cres K4(1, 2, n - 1, n) on 1--(n - 1) }");
    repl.replies("let t = K4(1,2,3,4); for n in 5..105 { t = grow(t, n) }; t", &["201 distinct nodes"]);
    repl.replies("w cres (w cres K4(1,2,4,6) on 1--2) on 3--4", &["cres on 1--3  (as above)"]);
}

#[test]
fn a_saved_session_runs_as_a_script() {
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("out")).unwrap();
    std::fs::write(folder.path().join("base.crt"), "let base = 10").unwrap();
    std::fs::write(folder.path().join("tools.crt"), "import 'base.crt'\nfn f(n) { n + base }").unwrap();
    let mut repl = start(folder.path(), "1");
    for input in [":load too\t", "let a = 2; f(a) # twelve", "oops", "fn f(n) { -n }", "f(ans) * x", "keep involves(x)"]
    {
        repl.enter(input);
    }
    assert_eq!(repl.enter("let b = ans; f(3)"), "-3");
    assert_eq!(repl.enter("print(b, ans, base)"), "x -3 10");
    for input in ["-b", "(b + 1)^2", "(print)(7); [b]", "let c = 1"] {
        repl.enter(input);
    }
    repl.replies(":save absent/work.crt", &["cannot write"]);
    repl.replies(":save base.crt", &["has been imported"]);
    repl.replies("save(b, 'tools.crt')", &["the running script"]);
    repl.replies(":save out/work.crt", &["saved"]);
    assert_eq!(run(crt().arg(folder.path().join("out/work.crt"))).out, "x -3 10\n7\n");
}

#[test]
fn names_complete_and_the_history_lasts() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    repl.enter("let my_graph = complete(4)");
    assert_eq!(repl.enter("is_circuit(my_g\t) and tru\t"), "true");
    assert_eq!(repl.enter("connecti\t(complete(5))"), "4");
    repl.press(":qu\t\r");
    assert_eq!(repl.status(), Some(0));
    assert_eq!(start(folder.path(), "1").enter("\x1b[A\x1b[A"), "4");
}

#[test]
fn completed_paths_can_be_opened() {
    let (folder, home) = (tempdir().unwrap(), tempdir().unwrap());
    let names = ["a (copy) [2].crt", "b'$&;{c}.crt", "c\\\"d.crt"];
    for (number, name) in names.iter().enumerate() {
        std::fs::write(folder.path().join(name), format!("print({number} + 100)")).unwrap();
    }
    std::fs::create_dir(home.path().join("my work")).unwrap();
    std::fs::write(home.path().join("my work/seven.crt"), "7").unwrap();
    let mut repl = Terminal::start(crt().current_dir(&folder).env("HOME", home.path()).env("CRT_HISTORY", ""));
    repl.until(READING);
    let replies = [":load a\t", ":l b\t", ":load c\t", ":load a (\t", ":load 'a\t", ":load ~/m\ts\t"]
        .map(|keys| repl.enter(keys));
    assert_eq!(replies, ["100", "101", "102", "100", "100", ""]);
    let replies = ["import \"c\t\"", "import 'a\t'", "load(\"~/m\ts\t\")"].map(|keys| repl.enter(keys));
    assert_eq!(replies, ["102", "100", "7"]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_ignored_interrupt_stays_ignored_and_a_hidden_x_is_noticed() {
    let mut repl = Terminal::start(crate::crt_after("trap '' INT").env("CRT_HISTORY", ""));
    repl.until(READING);
    repl.press("let x = 0; print(100 + 11); while x < 10^7 { x += 1 }; x + 1\r");
    repl.until("111");
    repl.interrupt();
    assert!(repl.until(READING).contains("10000001"));
    repl.replies("x[1,2]", &["here `x` is a variable"]);
}

#[test]
fn colours_follow_no_color() {
    let folder = tempdir().unwrap();
    for (no_color, coloured) in [("", true), ("1", false)] {
        let mut repl = start(folder.path(), no_color);
        repl.press("let a = 1/0\r");
        let (typed, reply) = (repl.until(READ), repl.until(READING));
        assert_eq!([typed.contains("\x1b[35mlet"), reply.contains("\x1b[0m")], [coloured; 2]);
    }
}

#[test]
fn long_numbers_are_echoed_rounded_and_printed_exactly() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    assert_eq!(repl.enter("[1/3, 49/25, 7071/5000, sqrt(2)]"), "[1/3, 49/25, 1.4142, ≈1.414213562]");
    assert_eq!(repl.enter("[-1/3^50, 10^30/7, 1/3 + 1/10^30]"), "[≈-1.392955569e-24, ≈1.428571429e29, ≈0.3333333333]");
    assert_eq!(repl.enter("placements({1--2: 4, 1--3: 4, 2--3: 4})"), "[{1: [0, 0], 2: [2, 0], 3: [1, ≈1.732050808]}]");
    assert_eq!(repl.enter("print(sqrt(2), 1/3^50)"), "real_roots(x^2 - 2)[1] 1/717897987691852588770249");
}

#[test]
fn help_knows_the_syntax_and_the_usual_words_leave() {
    let folder = tempdir().unwrap();
    for (word, status) in [("quit", 0), ("exit", 0), ("exit()", 0), ("quit(3)", 3)] {
        let mut repl = start(folder.path(), "1");
        for asking in ["help(cres)", ":help cres", "help('on')"] {
            repl.replies(asking, &["a cres b on e"]);
        }
        repl.replies("help(//)", &["rounded down"]);
        repl.press(&format!("{word}\r"));
        assert_eq!(repl.status(), Some(status));
    }
    let mut repl = start(folder.path(), "1");
    assert_eq!(repl.enter("let exit = 5; exit"), "5");
}

#[test]
fn an_interrupt_passes_through_attempts_and_workers() {
    let folder = tempdir().unwrap();
    let mut repl = start(folder.path(), "1");
    let endless = "attempt(() => { while true { } }, seconds = 900)";
    for call in [endless.to_owned(), format!("par_map(1..9, n => {endless})")] {
        repl.press(&format!("print(100 + 11); while true {{ {call} }}\r"));
        repl.until("111");
        repl.interrupt();
        assert!(repl.until(READING).contains("interrupted"));
        assert_eq!(repl.enter("par_map([1, 2], n => attempt(() => n).value)"), "[1, 2]");
    }
}
