//! One record for each predefined name, whether it is written in Rust or in crt. The records feed name resolution,
//! `help` and the tests of the examples.
//!
//! Both kinds are documented alike, in `///` or `##` lines above the definition: a description; the types of the
//! parameters and the result, after `: `; the example's lines, each after `> `; what the example prints; and
//! the example in Python, which starts with `>>> `.

use std::fmt;
use std::sync::{LazyLock, OnceLock};

use super::Value;
use super::builtins::{self, Builtin};

/// The files of the standard library, each with the topic of its entries.
const STDLIB: &[(&str, &str)] = &[
    ("core", include_str!("../../stdlib/core.crt")),
    ("graphs", include_str!("../../stdlib/graphs.crt")),
    ("polynomials", include_str!("../../stdlib/polynomials.crt")),
];

/// What starts a line of types.
const TYPES: &str = ": ";

/// What starts the example in Python.
const PYTHON: &str = ">>> ";

/// A predefined name with its documentation.
pub struct Record {
    pub name: &'static str,
    pub topic: &'static str,
    doc: &'static str,
    pub(super) definition: Definition,
    /// The value of an entry in crt, once it has been used.
    pub(super) value: OnceLock<Value>,
}

#[derive(Clone, Copy)]
pub(super) enum Definition {
    Rust(&'static Builtin),
    /// The text of one `fn`, `let` or `var`.
    Crt(&'static str),
}

static RECORDS: LazyLock<Vec<Record>> = LazyLock::new(|| {
    let rust = builtins::ALL.iter().copied().flatten().map(|builtin| Record {
        name: builtin.name,
        topic: builtin.topic,
        doc: builtin.doc,
        definition: Definition::Rust(builtin),
        value: OnceLock::new(),
    });
    let mut records: Vec<_> = rust.chain(STDLIB.iter().flat_map(|&(topic, text)| entries(topic, text))).collect();
    records.sort_by_key(|record| record.name);
    records
});

/// The positions of `len` and `str`, which the evaluator can often answer without a call.
pub(super) static STR: LazyLock<usize> = LazyLock::new(|| position("str").expect("`str` is a builtin"));
pub(super) static LEN: LazyLock<usize> = LazyLock::new(|| position("len").expect("`len` is a builtin"));

/// The parts of an embedded file between its blank lines. A checkout may have ended its lines in CR LF.
pub(super) fn paragraphs(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n\r\n").flat_map(|part| part.split("\n\n"))
}

/// Splits a file of the standard library, where each entry is a paragraph: its `##` lines and its definition.
fn entries(topic: &'static str, text: &'static str) -> impl Iterator<Item = Record> {
    paragraphs(text).filter(|paragraph| paragraph.starts_with("##")).map(move |entry| {
        let doc_length = entry.split_inclusive('\n').take_while(|line| line.starts_with("##")).map(str::len).sum();
        let (doc, code) = entry.split_at(doc_length);
        let name = code.split(|c: char| c == '(' || c.is_whitespace()).nth(1).unwrap_or_default();
        Record { name, topic, doc, definition: Definition::Crt(code), value: OnceLock::new() }
    })
}

/// Every record, in the order of the names.
pub fn records() -> impl Iterator<Item = &'static Record> {
    RECORDS.iter()
}

pub(super) fn position(name: &str) -> Option<usize> {
    RECORDS.binary_search_by_key(&name, |record| record.name).ok()
}

pub(super) fn record(position: usize) -> &'static Record {
    &RECORDS[position]
}

impl Record {
    /// How the function is called, such as `degree(p, v?)`; or the name alone for a value.
    pub fn signature(&self) -> String {
        match self.definition {
            Definition::Rust(builtin) => builtin.signature(),
            Definition::Crt(code) => {
                let head = code.strip_prefix("fn ").and_then(|rest| rest.split_inclusive(')').next());
                head.unwrap_or(self.name).to_owned()
            }
        }
    }

    /// The names that arguments may have, if this is known to be a function.
    pub(super) fn parameters(&self) -> Option<Vec<&'static str>> {
        match self.definition {
            Definition::Rust(builtin) => Some(builtin.parameters()),
            Definition::Crt(code) => {
                let list = code.strip_prefix("fn ")?.split(['(', ')']).nth(1)?;
                Some(list.split(',').filter_map(|parameter| parameter.split_whitespace().next()).collect())
            }
        }
    }

    /// The type of each parameter and of the result, such as `graph, vertex -> [vertex]`; or that of a value. A host
    /// language needs them, since it cannot tell a vertex from a number, or an edge from a point.
    pub fn types(&self) -> String {
        self.all_lines().filter_map(|line| line.strip_prefix(TYPES)).collect::<Vec<_>>().join(" ")
    }

    /// The example in Python, as a session with its output.
    pub fn python_example(&self) -> String {
        self.all_lines().skip_while(|line| !line.starts_with(PYTHON)).collect::<Vec<_>>().join("\n")
    }

    /// The lines that users of the language are shown.
    fn lines(&self) -> impl Iterator<Item = &'static str> {
        self.all_lines().take_while(|line| !line.starts_with(PYTHON)).filter(|line| !line.starts_with(TYPES))
    }

    fn all_lines(&self) -> impl Iterator<Item = &'static str> {
        self.doc.lines().map(|line| line.trim_start_matches('#')).map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    /// What it does.
    pub fn description(&self) -> String {
        self.lines().take_while(|line| !line.starts_with("> ")).collect::<Vec<_>>().join("\n")
    }

    /// A program that uses it.
    pub fn example(&self) -> String {
        self.lines().filter_map(|line| line.strip_prefix("> ")).collect::<Vec<_>>().join("\n")
    }

    /// What `crt -e` prints for the example.
    pub fn output(&self) -> String {
        let after = self.lines().skip_while(|line| !line.starts_with("> ")).filter(|line| !line.starts_with("> "));
        after.flat_map(|line| [line, "\n"]).collect()
    }
}

/// The text of `help`.
impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.signature())?;
        self.lines().try_for_each(|line| writeln!(f, "  {line}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_standard_library_reads_alike_with_either_line_end() {
        for &(topic, text) in STDLIB {
            let read = |line_end| {
                let entries = entries(topic, Vec::from_iter(text.lines()).join(line_end).leak());
                Vec::from_iter(entries.map(|entry| (entry.name, entry.types(), entry.to_string())))
            };
            let definitions = text.lines().filter(|line| ["fn ", "let ", "var "].iter().any(|it| line.starts_with(it)));
            assert_eq!(read("\r\n"), read("\n"));
            assert_eq!(read("\r\n").len(), definitions.count());
        }
    }
}
