//! Values as JSON, on one line. Integers keep all their digits, and no number is rounded.

use std::fmt::{self, Display};

use crate::formats::read::TYPED;
use crate::formats::read::guard::guarded;
use crate::lang::Value;
use crate::lang::value::show::{self, Plain, sequence};
use crate::vertex::Label;

builtins! { "core";
    /// A value as JSON text. An edge is a pair, and a graph has `vertices` and `edges`. A fraction, a root, a polynomial,
    /// a tree and any key of a map become strings of their source.
    /// : any -> string
    /// > json({"edge": 1--2, "lengths": [3, 1/2], "ok": true})
    /// {"edge": [1, 2], "lengths": [3, "1/2"], "ok": true}
    /// >>> crt.json({"edge": crt.Edge(1, 2), "lengths": [3, 0.5]})
    /// '{"edge": [1, 2], "lengths": [3, "1/2"]}'
    fn json(m, value: Value) {
        value.expand(m.ctx)?;
        show::to_string(Json(&value), m.ctx)?
    }
}

pub(super) struct Json<'a>(pub &'a Value);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Nothing => f.write_str("null"),
            Value::Bool(truth) => truth.fmt(f),
            Value::List(list) => sequence(f, ["[", "]"], list.iter(), |f, item| Json(item).fmt(f)),
            Value::Map(map) => sequence(f, ["{", "}"], map.iter(), |f, (key, value)| {
                string(f, key)?;
                write!(f, ": {}", Json(value))
            }),
            Value::Vertex(vertex) => label(f, &vertex.label()),
            Value::Edge(edge) => write!(f, "[{}, {}]", Json(&edge.ends().0.into()), Json(&edge.ends().1.into())),
            Value::Graph(graph) => {
                sequence(f, ["{\"vertices\": [", "], "], graph.vertices(), |f, &vertex| Json(&vertex.into()).fmt(f))?;
                sequence(f, ["\"edges\": [", "]"], graph.edges(), |f, &edge| Json(&edge.into()).fmt(f))?;
                let mut names = graph.vertices().iter().filter_map(|vertex| vertex.name());
                if names.any(|name| guarded(name) != name) {
                    write!(f, ", \"{TYPED}\": true}}")
                } else {
                    f.write_str("}")
                }
            }
            other if other.as_rational().is_some_and(|r| r.is_integer()) => other.fmt(f),
            other => string(f, other),
        }
    }
}

fn label(f: &mut fmt::Formatter<'_>, of: &Label) -> fmt::Result {
    match of {
        Label::Number(_) => of.fmt(f),
        Label::Name(text) | Label::Other { text, .. } => string(f, &(**text).into()),
        Label::Tuple(parts) => sequence(f, ["[", "]"], parts, label),
    }
}

/// Writes what `print` shows of a value as a JSON string, piece by piece.
fn string(f: &mut fmt::Formatter<'_>, value: &Value) -> fmt::Result {
    struct Escaped<'a, 'b>(&'a mut fmt::Formatter<'b>);
    impl fmt::Write for Escaped<'_, '_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let quoted = serde_json::to_string(piece).map_err(|_| fmt::Error)?;
            self.0.write_str(&quoted[1..quoted.len() - 1])
        }
    }
    f.write_str("\"")?;
    fmt::write(&mut Escaped(f), format_args!("{}", Plain(value)))?;
    f.write_str("\"")
}
