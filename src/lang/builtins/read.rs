//! Graphs and lengths from files.

use std::path::Path;
use std::sync::Arc;

use crate::formats::read::{self, Kind, ReadError};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{FromValue, expected, map_of};

builtins! { "files";
    /// The list of the graphs in a file of graph6, sparse6 or PyRigi's integers, or of the one graph of an edge list.
    /// > save([[1, 2], [2, 3]], "path.json"); read_graphs("path.json")
    /// [graph{1--2, 2--3}]
    fn read_graphs(m, path: Arc<str>) {
        let graphs = read::text(Path::new(&*path), m.ctx).and_then(|text| read::graphs(&text, m.ctx));
        graphs.map_err(|fault| explain(fault, &path))?
    }

    /// The exact squared lengths in a CSV or TSV file of `i, j, length`, as a map from edges. Unless the header says
    /// `length` or `squared`, `kind` must say which the file holds: "lengths" or "squared".
    /// > fn survey(path) { placements(read_lengths(path, "lengths")) }
    fn read_lengths(m, path: Arc<str>, kind: Option<Kind>) {
        let lengths = read::text(Path::new(&*path), m.ctx).and_then(|text| read::lengths(&text, kind, m.ctx));
        let lengths = lengths.map_err(|fault| explain(fault, &path))?;
        map_of(lengths.into_iter().map(|(edge, length)| (edge.into(), length.into())), m)?
    }
}

fn explain(fault: ReadError, path: &str) -> Error {
    match fault {
        ReadError::Engine(fault) => fault.into(),
        _ => Error::new(format!("cannot read {path}: {fault}")).argument(0),
    }
}

impl FromValue for Kind {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        match Arc::<str>::from_value(value.clone(), m).unwrap_or_default().to_lowercase().as_str() {
            "lengths" | "length" | "plain" => Ok(Self::Plain),
            "squared" => Ok(Self::Squared),
            _ => Err(expected(r#""lengths" or "squared""#, &value)),
        }
    }
}
