//! Runs the examples in README.md, CHANGELOG.md and docs/*.md, and follows their links.
//!
//! Each page gets an empty folder with a link to `examples`. The label of a code block says what is done with it:
//!
//! - `crt`: a script that must succeed. A comment on a line that starts with `print(` is a line of its output.
//! - `repl`: inputs after `crt> `, each followed by its exact reply. The blocks of a page share one REPL.
//! - `console`: commands after `$ `, each followed by its exact output.
//! - `sh`: commands that must succeed. A comment `# prints TEXT` gives the output.
//! - a label and a file name, such as `csv lengths.csv`: the block is written to that file.
//! - `pycon`: nothing here; python/tests runs these.
//! - `text`, `json` and other labels: nothing.
//!
//! Of the commands, those of `crt` and `cargo run` are run. The scripts in examples/paper are slow and have a run of
//! their own, so they are only checked.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::terminal::Terminal;
use crate::{crt, repl, run};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Page {
    path: PathBuf,
    /// The lines outside the code blocks.
    prose: Vec<String>,
    blocks: Vec<Block>,
}

struct Block {
    label: String,
    text: String,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap();
        let (mut lines, mut page) = (text.lines(), Self { path, prose: Vec::new(), blocks: Vec::new() });
        while let Some(line) = lines.next() {
            match line.trim_start().strip_prefix("```") {
                Some(label) => {
                    let inside = lines.by_ref().take_while(|line| line.trim() != "```");
                    page.blocks.push(Block { label: label.into(), text: inside.flat_map(|l| [l, "\n"]).collect() });
                }
                None => page.prose.push(line.into()),
            }
        }
        page
    }

    /// The targets of the links to other files and to headings.
    fn links(&self) -> impl Iterator<Item = &str> {
        let outside_code = self.prose.iter().flat_map(|line| line.split('`').step_by(2));
        let targets = outside_code.flat_map(|text| text.split("](").skip(1)).filter_map(|rest| rest.split(')').next());
        targets.filter(|target| !target.contains("://"))
    }

    fn has_heading(&self, anchor: &str) -> bool {
        let mut headings = self.prose.iter().filter(|line| line.starts_with('#'));
        headings.any(|line| {
            let words = line.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
            words.trim().to_lowercase().replace(' ', "-") == anchor
        })
    }

    fn run_examples(&self) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.join("examples")).unwrap();
        let mut terminal = None;
        for Block { label, text } in &self.blocks {
            // The test's output is shown only if it fails, and then this names the block.
            println!("{}: {}", self.path.display(), text.lines().next().unwrap_or_default());
            match label.split_whitespace().collect::<Vec<_>>()[..] {
                [] => panic!("a code block needs a label, such as `crt`, `sh` or `text`"),
                [_, name] => fs::write(folder.join(name), text).unwrap(),
                ["crt"] => script(text, folder),
                ["repl"] => converse(text, terminal.get_or_insert_with(|| repl::start(folder, "1"))),
                ["console"] => exchanges(text, "$ ").for_each(|(line, out)| command(line, Some(out), folder)),
                ["sh"] => text.lines().for_each(|line| command(line, comment(line, "# prints "), folder)),
                _ => {}
            }
        }
    }
}

/// The README, and then the pages in docs.
fn pages() -> Vec<Page> {
    let docs = Path::new(ROOT).join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    ["README.md", "CHANGELOG.md"]
        .map(|name| Path::new(ROOT).join(name))
        .into_iter()
        .chain(docs)
        .map(Page::read)
        .collect()
}

fn comment<'a>(line: &'a str, opening: &str) -> Option<&'a str> {
    line.split_once(opening).map(|(_, text)| text.trim())
}

/// Each input of a transcript, with its reply.
fn exchanges<'a>(text: &'a str, prompt: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    assert!(text.starts_with(prompt), "a transcript starts with {prompt:?}");
    text.split(prompt).skip(1).map(|part| part.split_once('\n').unwrap()).map(|(input, reply)| (input, reply.trim()))
}

fn script(text: &str, folder: &Path) {
    fs::write(folder.join("example.crt"), text).unwrap();
    let result = run(crt().current_dir(folder).arg("example.crt"));
    assert_eq!(result.status, Some(0), "{}", result.err);
    let mut printed = result.out.lines();
    for shown in text.lines().filter(|line| line.starts_with("print(")).filter_map(|line| comment(line, " # ")) {
        assert!(printed.any(|line| line == shown), "no line {shown:?} in\n{}", result.out);
    }
}

fn converse(text: &str, terminal: &mut Terminal) {
    for (input, reply) in exchanges(text, "crt> ") {
        assert_eq!(terminal.enter(input), reply, "{input}");
    }
}

fn command(line: &str, output: Option<&str>, folder: &Path) {
    let Some(arguments) = ["crt ", "cargo run --release -- "].iter().find_map(|start| line.strip_prefix(start)) else {
        return;
    };
    let mut words = arguments.split_whitespace();
    if let Some(slow) = words.find(|word| word.starts_with("examples/paper/")) {
        let result = run(crt().current_dir(folder).args(["check", slow]));
        return assert_eq!(result.status, Some(0), "{line}\n{}", result.err);
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("\"$0\" {arguments}"), env!("CARGO_BIN_EXE_crt")]).current_dir(folder);
    let result = run(shell.env("CRT_NO_CACHE", "1").env("CRT_CACHE_DIR", folder.join("cache")));
    assert_eq!(result.status, Some(0), "{line}\n{}", result.err);
    if let Some(output) = output {
        assert_eq!(result.out.trim(), output, "{line}");
    }
}

#[test]
fn the_examples_run_and_print_what_is_shown() {
    pages().iter().for_each(Page::run_examples);
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            if !target.exists() || !anchor.is_empty() && !Page::read(target).has_heading(anchor) {
                broken.push(format!("{}: {link}", page.path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let pages = pages();
    for page in &pages[1..] {
        assert!(pages[0].links().any(|link| Path::new(ROOT).join(link) == page.path), "{}", page.path.display());
    }
}

#[test]
fn every_option_is_described() {
    let help = run(crt().arg("--help")).out + &run(crt().args(["expand", "--help"])).out;
    let page = concat!(include_str!("../../docs/repl.md"), include_str!("../../docs/expand.md"));
    let options: Vec<_> = help.split_whitespace().filter(|word| word.len() > 2 && word.starts_with("--")).collect();
    assert!(options.contains(&"--threads") && options.contains(&"--slurm"));
    for option in options {
        assert!(page.contains(&format!("`{option}")), "docs/repl.md and docs/expand.md lack {option}");
    }
}
