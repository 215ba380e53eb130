//! What `crt read` shows: the reading of a file, and the call that asks for it.

use std::fmt::Write;

use num_rational::BigRational;

use super::account::Account;
use super::{Choice, File, Kind, Options, ReadError, Reading, Result, graphs, lengths, listed, points, quoted};
use crate::base::{Context, quote};
use crate::formats::digits;
use crate::graph::Graph;

/// How many rows, and how many columns, are shown.
const ROWS: usize = 5;
const COLUMNS: usize = 20;

/// What each reader makes of `file`, and whether any has read it. If none has, this has their refusals.
pub fn describe(file: &File, path: &str, ctx: &Context) -> Result<(String, bool)> {
    let of_lengths = Reader {
        function: "read_lengths",
        read: &|options| lengths::measured(file, None, options, ctx),
        kind: |measured| Some(measured.kind()),
        rows: |measured| {
            let rows = measured.lengths.iter().map(|(edge, length)| format!("{edge}: {}", number(length)));
            (measured.lengths.len(), "length", rows.take(ROWS).collect())
        },
    };
    let of_points = Reader {
        function: "read_points",
        read: &|options| points(file, options, ctx),
        kind: |_| None,
        rows: |found| {
            let points = || found.placements.iter().flatten();
            let rows = points().map(|(vertex, point)| format!("{vertex}: [{}]", listed(point.iter().map(number))));
            (points().count(), "point", rows.take(ROWS).collect())
        },
    };
    let of_graphs = Reader {
        function: "read_graphs",
        read: &|options| graphs(file, options, ctx),
        kind: |_| None,
        rows: |graphs| (graphs.len(), "graph", graphs.iter().take(ROWS).map(outline).collect()),
    };
    let (mut readings, mut refusals) = (Vec::new(), Vec::new());
    let outcomes = [of_lengths.describe(path), of_points.describe(path), of_graphs.describe(path)];
    for (what, outcome) in ["lengths", "points", "graphs"].into_iter().zip(outcomes) {
        match outcome {
            Ok(text) => readings.push(format!("As {what}:\n{text}")),
            Err(ReadError::Engine(fault)) => return Err(fault.into()),
            Err(fault) => refusals.push(format!("Not as {what}: {fault}\n")),
        }
    }
    let is_read = !readings.is_empty();
    readings.extend((!refusals.is_empty()).then(|| refusals.concat()));
    Ok((readings.join("\n"), is_read))
}

struct Reader<'a, T> {
    function: &'static str,
    read: &'a dyn Fn(&Options) -> Result<Reading<T>>,
    /// For lengths, what the file says that they are.
    kind: fn(&T) -> Option<Option<Kind>>,
    /// The number of rows, what one is, and the first few.
    rows: fn(&T) -> (usize, &'static str, Vec<String>),
}

impl<T: PartialEq> Reader<'_, T> {
    fn describe(&self, path: &str) -> Result<String> {
        let Reading { value, notes, unit, account, .. } = (self.read)(&Options::default())?;
        let mut text = String::new();
        let mut line = |title: &str, content: &str| _ = writeln!(text, "  {title:<13}{content}");
        line("layout", account.layout);
        account.sheet.iter().for_each(|sheet| line("sheet", &quoted(sheet)));
        account.separator.iter().for_each(|separator| line("separator", &separator.to_string()));
        for (count, (name, role)) in (1..).zip(&account.roles).take(COLUMNS) {
            let name = if name.is_empty() { String::new() } else { quoted(name) + ": " };
            line(&format!("column {count}"), &format!("{name}{role}"));
        }
        let kind = (self.kind)(&value);
        match kind {
            Some(Some(kind)) => line("kind", &kind.to_string()),
            Some(None) => line("kind", r#"not stated; say "squared" for "lengths" in the call if they are squared"#),
            None => {}
        }
        line("unit", &unit.map_or("not stated".into(), |unit| unit.to_string()));
        let (count, noun, rows) = (self.rows)(&value);
        line("holds", &format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        rows.iter().for_each(|row| line("", row));
        if !account.titles.is_empty() {
            line("passed over", &format!("the titles and comments on line {}", listed(&account.titles)));
        }
        notes.iter().for_each(|note| line("note", note));
        let [explicit, plain] = arguments(&account);
        let is_same = (self.read)(&explicit).is_ok_and(|again| again.value == value);
        line("call", &self.call(path, kind, if is_same { &explicit } else { &plain }));
        Ok(text)
    }

    fn call(&self, path: &str, kind: Option<Option<Kind>>, options: &Options) -> String {
        let choice = |choice: &Choice| match choice {
            Choice::Named(name) => literal(name),
            Choice::Numbered(number) => number.to_string(),
        };
        let columns = Vec::from_iter(options.columns.iter().map(choice)).join(", ");
        let mut arguments = vec![literal(path)];
        arguments.extend(kind.map(|kind| literal(if kind == Some(Kind::Squared) { "squared" } else { "lengths" })));
        arguments.extend(options.layout.map(|layout| format!("format = {}", literal(layout.name()))));
        arguments.extend((!columns.is_empty()).then(|| format!("column = [{columns}]")));
        arguments.extend(options.sheet.as_ref().map(|sheet| format!("sheet = {}", choice(sheet))));
        arguments.extend(options.header.map(|header| format!("header = {header}")));
        format!("{}({})", self.function, arguments.join(", "))
    }
}

fn literal(text: &str) -> String {
    let mut literal = String::new();
    _ = quote::write(text, |_| false, &mut literal);
    literal
}

fn number(value: &BigRational) -> String {
    digits::terminating(value).unwrap_or_else(|| value.to_string())
}

fn outline(graph: &Graph) -> String {
    format!("{} vertices, and the edges [{}]", graph.vertices().len(), listed(graph.edges()))
}

/// The arguments that ask for the reading of `account`, and those that choose only its sheet.
fn arguments(account: &Account) -> [Options; 2] {
    let sheet = || account.sheet.clone().map(Choice::Named);
    let columns = account.columns.iter().map(|column| Choice::Numbered(column + 1)).collect();
    let explicit = Options { layout: account.format, columns, sheet: sheet(), header: account.header, names: None };
    [explicit, Options { sheet: sheet(), ..Options::default() }]
}
