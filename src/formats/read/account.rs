//! How a file was understood, for `crt read` to show.

use std::fmt::Write;

use num_rational::BigRational;

use super::table::Separator;
use super::{Choice, File, Kind, Layout, Options, ReadError, Reading, Result, graphs, lengths, listed, points, quoted};
use crate::base::{Context, quote};
use crate::formats::csv;
use crate::graph::Graph;

/// How many rows, and how many columns, are shown.
const ROWS: usize = 5;
const COLUMNS: usize = 20;

#[derive(Debug, Default)]
pub struct Account {
    /// In words.
    pub layout: &'static str,
    pub separator: Option<Separator>,
    /// The name of each column, and what it holds.
    pub roles: Vec<(String, &'static str)>,
    /// The lines of the titles and comments above the data.
    pub titles: Vec<usize>,
    /// The arguments that ask for this reading. Columns count from 0.
    pub format: Option<Layout>,
    pub columns: Vec<usize>,
    pub header: Option<bool>,
    pub sheet: Option<String>,
}

impl Account {
    pub fn of(layout: &'static str, format: Option<Layout>) -> Self {
        Self { layout, format, ..Self::default() }
    }

    /// The arguments that give the same value as this account's reading, from the most explicit to the least.
    fn arguments(&self) -> [Options; 2] {
        let sheet = || self.sheet.clone().map(Choice::Named);
        let columns = self.columns.iter().map(|column| Choice::Numbered(column + 1)).collect();
        let explicit = Options { layout: self.format, columns, sheet: sheet(), header: self.header, names: None };
        [explicit, Options { sheet: sheet(), ..Options::default() }]
    }
}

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
        let [explicit, plain] = account.arguments();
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
    csv::number(value).unwrap_or_else(|| value.to_string())
}

fn outline(graph: &Graph) -> String {
    format!("{} vertices, and the edges [{}]", graph.vertices().len(), listed(graph.edges()))
}
