//! Graphs, lengths, points, tables and text from files.

use std::path::Path;

use num_rational::BigRational;
use num_traits::One;
use rayon::prelude::*;

use super::{Named, cells};
use crate::formats::read::{self, Choice, File, Kind, Layout, Names, Options, Placement, ReadError, Reading, Scale};
use crate::graph::Vertex;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::inputs::{Measure, Molecule};
use crate::lang::value::convert::{Entries, FromValue, IntoValue, expected, map_of};
use crate::lang::{Text, Value};

builtins! { "files";
    /// The list of the graphs in a file: graph6, sparse6, PyRigi's integers, edge lists, adjacency matrices and lists,
    /// DIMACS, GraphML, JSON, or what crt prints. The vertices are the file's own labels. The named arguments settle
    /// what the file leaves open, and `names` maps other vertices to the labels that stand for them.
    /// : path, string, any, any, bool, {vertex: string} -> [graph]
    /// > save([[1, 2], [2, 3]], "path.json"); read_graphs("path.json")
    /// [graph{1--2, 2--3}]
    /// >>> crt.save([[1, 2], [2, 3]], "path.json")
    /// >>> crt.read_graphs("path.json")
    /// [Graph([(1, 2), (2, 3)])]
    fn read_graphs(
        m, path: Text,
        format: Named<Text>, column: Named<Columns>, sheet: Named<Choice>, header: Named<bool>, names: Named<PointNames>
    ) {
        let options = Options { layout: layout(format, Layout::OF_GRAPHS, 1)?, ..options(column, sheet, header, names) };
        ensure_columns(&options, 1..=2, "the column of the graphs or of the edges, or the two of their ends", 2)?;
        open(&path, m, |file, m| read::graphs(&file, &options, m.ctx))?.value
    }

    /// The exact squared lengths in a list of edges or a distance matrix, as a map from edges. The file is text, JSON,
    /// GraphML, .xlsx or .ods. Unless it says `length` or `squared`, `kind` must say which it holds: "lengths" or
    /// "squared". `unit`, such as "m", converts from the unit that the file states. The other named arguments are as in
    /// `read_graphs`.
    /// : path, string, string, any, any, bool, {vertex: string}, string -> lengths
    /// > save("from,to,length\n1,2,3 m\n2,3,4 m", "survey.csv"); read_lengths("survey.csv")
    /// {1--2: 9, 2--3: 16}
    /// >>> crt.save("from,to,length\ngate,well,3 m\nwell,oak,4 m", "survey.csv")
    /// >>> crt.read_lengths("survey.csv")
    /// {('gate', 'well'): 9, ('oak', 'well'): 16}
    fn read_lengths(
        m, path: Text, kind: Option<Kind>,
        format: Named<Text>, column: Named<Columns>, sheet: Named<Choice>, header: Named<bool>,
        names: Named<PointNames>, unit: Named<Scale>
    ) {
        let options = Options { layout: layout(format, Layout::OF_LENGTHS, 2)?, ..options(column, sheet, header, names) };
        let (counts, wanted) = match options.layout {
            Some(Layout::Ranges) => (2..=usize::MAX, "that of the points, then those of the anchors"),
            _ => (1..=3, "the column of the lengths, perhaps after that of the edges or the two of their ends"),
        };
        ensure_columns(&options, counts, wanted, 3)?;
        let reading = open(&path, m, |file, m| read::lengths(&file, kind, &options, m.ctx))?;
        let mut lengths = reading.value;
        if let Some(factor) = conversion(&path, "lengths", &options, reading.unit, unit.0, m)? {
            let factor = factor.pow(2);
            lengths.par_iter_mut().for_each(|(_, length)| *length *= &factor);
        }
        // An entry and its number take about this many bytes.
        m.ctx.ensure_memory(160.0 * lengths.len() as f64, || format!("a map of {} lengths", lengths.len()))?;
        map_of(Vec::from_par_iter(lengths.into_par_iter().map(|(edge, length)| (edge.into(), length.into()))), m)?
    }

    /// The placement in a table of `vertex, x, y` and perhaps `z`, or in a .xyz file, as a map from vertex to point. A
    /// saved list of placements comes back as a list. The named arguments are as in `read_lengths`.
    /// : path, string, any, any, bool, {vertex: string}, string -> any
    /// > save({1: [0, 0], 2: [1.5, -2]}, "plan.csv"); read_points("plan.csv")
    /// {1: [0, 0], 2: [3/2, -2]}
    /// >>> crt.save({"gate": (0, 0), "well": (1.5, -2)}, "plan.csv")
    /// >>> crt.read_points("plan.csv")
    /// {'gate': [0, 0], 'well': [Fraction(3, 2), -2]}
    fn read_points(
        m, path: Text,
        format: Named<Text>, column: Named<Columns>, sheet: Named<Choice>, header: Named<bool>,
        names: Named<PointNames>, unit: Named<Scale>
    ) {
        let options = Options { layout: layout(format, Layout::OF_POINTS, 1)?, ..options(column, sheet, header, names) };
        ensure_columns(&options, 2..=3, "the two or three columns of the coordinates", 2)?;
        let reading = open(&path, m, |file, m| read::points(&file, &options, m.ctx))?;
        let mut points = reading.value;
        if let Some(factor) = conversion(&path, "points", &options, reading.unit, unit.0, m)? {
            let coordinates = points.placements.iter_mut().flatten().flat_map(|point| &mut point.1);
            coordinates.for_each(|coordinate| *coordinate *= &factor);
        }
        let mut maps = points.placements.into_iter().map(|points| placement(points, m)).collect::<Result<Vec<_>>>()?;
        if let Some(elements) = points.elements {
            m.store.inputs.add_molecule(Molecule { points: maps[0].clone(), elements });
        }
        if points.is_list { maps.into_value()? } else { maps.swap_remove(0) }
    }

    /// What a file of lengths, points or graphs calls each vertex, as a string: its label, or an atom's element.
    /// : path, string, any, any, bool -> {vertex: string}
    /// > save("2\n\nC 0 0 0\nO 0 0 1.13", "gas.xyz"); read_names("gas.xyz")
    /// {1: "C", 2: "O"}
    /// >>> crt.save("2\n\nC 0 0 0\nO 0 0 1.13", "gas.xyz")
    /// >>> crt.read_names("gas.xyz")
    /// {1: 'C', 2: 'O'}
    fn read_names(m, path: Text, format: Named<Text>, column: Named<Columns>, sheet: Named<Choice>, header: Named<bool>) {
        let layouts = [Layout::OF_GRAPHS, Layout::OF_POINTS].concat();
        let options = Options { layout: layout(format, &layouts, 1)?, ..options(column, sheet, header, Named(None)) };
        ensure_columns(&options, 1..=3, "up to three columns", 2)?;
        let names = File::open(Path::new(&*path), m.ctx).and_then(|file| read::names(&file, &options, m.ctx));
        map_of(names.map_err(|fault| explain(fault, &path))?.into_iter().map(|(vertex, name)| (vertex.into(), name.into())), m)?
    }

    /// The rows of a table in text, .xlsx or .ods: maps if it has a header, and otherwise lists. Numbers are exact, and
    /// an empty cell is "". `header` says whether the first row is one.
    /// : path, any, bool -> [any]
    /// > save([{"n": 4, "count": 1}, {"n": 6, "count": 4}], "counts.csv"); read_table("counts.csv")
    /// [{"n": 4, "count": 1}, {"n": 6, "count": 4}]
    /// >>> crt.save([{"n": 4, "count": 1}, {"n": 6, "count": 4}], "counts.csv")
    /// >>> crt.read_table("counts.csv")
    /// [{'n': 4, 'count': 1}, {'n': 6, 'count': 4}]
    fn read_table(m, path: Text, sheet: Named<Choice>, header: Named<bool>) {
        let options = options(Named(None), sheet, header, Named(None));
        let table = open(&path, m, |file, m| read::values::cells(&file, &options, m.ctx))?;
        cells::rows(table.value, m)?
    }

    /// The text of a file. Each line ends in "\n", whatever system wrote it.
    /// : path -> string
    /// > save("a note", "note.txt"); read_text("note.txt")
    /// a note
    /// >>> crt.save("a note", "note.txt")
    /// >>> crt.read_text("note.txt")
    /// 'a note'
    fn read_text(m, path: Text) { open(&path, m, |file, _| file.into_text())?.value }
}

/// What `read` finds in the file at `path`. The user is told of its notes.
fn open<T>(
    path: &str,
    m: &mut Machine,
    read: impl FnOnce(File, &Machine) -> std::result::Result<Reading<T>, ReadError>,
) -> Result<Reading<T>> {
    let reading =
        File::open(Path::new(path), m.ctx).and_then(|file| read(file, m)).map_err(|fault| explain(fault, path))?;
    reading.notes.iter().for_each(|note| m.ctx.notice(&format!("note: {path}: {note}")));
    Ok(reading)
}

/// The factor, unless it is 1, from the unit that a file has `stated` for its `content` to the one that is `asked` for.
/// The run notes the unit, and refuses a second one.
fn conversion(
    path: &str,
    content: &str,
    options: &Options,
    stated: Option<Scale>,
    asked: Option<Scale>,
    m: &mut Machine,
) -> Result<Option<BigRational>> {
    let refusal = |problem: String| Error::new(format!("cannot read {path}: {problem}")).argument(0);
    let factor = match (&stated, &asked) {
        (None, None) => return Ok(None),
        (None, Some(asked)) => {
            let error = refusal(format!("it states no unit to convert to {asked}"));
            return Err(error.help("name one in the header, as in `length (m)`, or leave `unit` out"));
        }
        (Some(stated), Some(asked)) => {
            Some(stated.factor(asked).ok_or_else(|| refusal(format!("{stated} cannot be converted to {asked}")))?)
        }
        (Some(_), None) => None,
    };
    let sheet = options.sheet.as_ref().map_or(String::new(), |sheet| format!(", sheet {sheet},"));
    let (path, is_asked) = (format!("{path}{sheet}"), asked.is_some());
    if let Some(unit) = asked.or(stated) {
        let measure = Measure { path: path.clone(), unit, is_asked };
        m.store.inputs.add_measure(format!("{content} of {path}"), measure).map_err(|error| error.argument(0))?;
    }
    Ok(factor.filter(|factor| !factor.is_one()))
}

fn explain(fault: ReadError, path: &str) -> Error {
    match fault {
        ReadError::Engine(fault) => fault.into(),
        _ => Error::new(format!("cannot read {path}: {fault}")).argument(0),
    }
}

fn placement(points: Placement, m: &mut Machine) -> Result<Value> {
    let entries = points.into_iter().map(|(vertex, point)| Ok((vertex.into(), point.into_value()?)));
    map_of(entries.collect::<Result<Vec<_>>>()?, m)
}

fn options(column: Named<Columns>, sheet: Named<Choice>, header: Named<bool>, names: Named<PointNames>) -> Options {
    let columns = column.0.map_or(Vec::new(), |columns| columns.0);
    Options { layout: None, columns, sheet: sheet.0, header: header.0, names: names.0.map(|names| names.0) }
}

/// The one of the `known` layouts that the argument at `index` names.
fn layout(Named(name): Named<Text>, known: &[Layout], index: usize) -> Result<Option<Layout>> {
    let Some(name) = name else { return Ok(None) };
    let names = || known.iter().map(|layout| layout.name());
    let unknown = || {
        let help = format!(
            "the content tells most formats apart; these can be named: {}",
            names().collect::<Vec<_>>().join(", ")
        );
        Error::new(format!("unknown format `{name}`")).help(help).suggest(&name, names()).argument(index)
    };
    known.iter().find(|layout| layout.name() == &*name).map(|&layout| Some(layout)).ok_or_else(unknown)
}

fn ensure_columns(
    options: &Options,
    counts: std::ops::RangeInclusive<usize>,
    wanted: &str,
    index: usize,
) -> Result<()> {
    if options.columns.is_empty() || counts.contains(&options.columns.len()) {
        return Ok(());
    }
    Err(Error::new(format!("`column` names {wanted}")).argument(index))
}

impl FromValue for Kind {
    fn from_value(value: Value, _: &mut Machine) -> Result<Self> {
        match &value {
            Value::String(name) if &**name == "lengths" => Ok(Self::Plain),
            Value::String(name) if &**name == "squared" => Ok(Self::Squared),
            _ => Err(expected(r#""lengths" or "squared""#, &value)),
        }
    }
}

impl FromValue for Scale {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let name: Text = m.convert(&value)?;
        let known = || Vec::from_iter(Self::names()).join(", ");
        Self::named(&name)
            .ok_or_else(|| expected("a unit of length", &value).help(format!("the units are {}", known())))
    }
}

impl FromValue for Choice {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        match &value {
            Value::String(name) => Ok(Self::Named(name.to_string())),
            Value::Int(1..) => Ok(Self::Numbered(m.convert(&value)?)),
            _ => Err(expected("a name, or a position from 1", &value)),
        }
    }
}

/// One column, or a list of them.
struct Columns(Vec<Choice>);

impl FromValue for Columns {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        Ok(Self(if let Value::List(_) = value { m.convert(&value)? } else { vec![m.convert(&value)?] }))
    }
}

/// A map from vertices to different names, as `read_names` gives it.
pub(super) struct PointNames(pub Names);

impl FromValue for PointNames {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let (mut names, mut seen) = (Names::new(), rustc_hash::FxHashSet::default());
        for (vertex, name) in Entries::<Vertex, Text>::from_value(value, m)?.0 {
            if !seen.insert(name.clone()) {
                bail!("two vertices have the name {}", Value::String(name).quoted(m.ctx));
            }
            names.insert(vertex, name.to_string());
        }
        Ok(Self(names))
    }
}
