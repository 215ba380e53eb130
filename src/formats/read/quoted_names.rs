//! Nested data in which quotes tell a name from a number, so that `"1"` is not the vertex 1.
//!
//! That holds in crt's own spelling of graphs and edges, in a JSON graph that says `"typed": true`, and in one that
//! lists both `1` and `"1"`. Such names get the guard, and are then read as those of a table are.

use rustc_hash::FxHashSet;

use super::guard::always_guarded;
use super::literal::{self, Form, Item, OWN_GRAPH};
use crate::base::Context;

/// The field of a JSON graph which says that its strings are names.
pub const TYPED: &str = "typed";
/// The keys under which a JSON graph has vertices.
const KEYS: [&str; 10] = ["vertices", "nodes", "edges", "links", "id", "name", "source", "target", "from", "to"];

pub fn guard(item: &mut Item, ctx: &Context) {
    let is_typed = is_typed(item);
    match &mut item.form {
        Form::Group { head, items, .. } if is_typed || *head == OWN_GRAPH => {
            *head = head.trim_end_matches('{');
            items.iter_mut().for_each(guard_all);
        }
        Form::Group { items, .. } => items.iter_mut().for_each(|inner| guard(inner, ctx)),
        Form::Entry(entry) => {
            let [key, value] = &mut **entry;
            if let Some(edge) = edge_in_string(key, ctx) {
                key.form = edge;
            }
            if let Form::Chain(_) = key.form {
                guard_all(key);
            }
            guard(value, ctx);
        }
        _ => {}
    }
}

fn is_typed(graph: &Item) -> bool {
    let Some(vertices) = graph.field(&KEYS[..2]).and_then(Item::items) else { return false };
    let ids = || vertices.iter().map(|vertex| &vertex.field(&["id", "name"]).unwrap_or(vertex).form);
    let bare: FxHashSet<&str> =
        ids().filter_map(|id| if let Form::Word(word) = id { Some(&**word) } else { None }).collect();
    let has_twins = ids().any(|id| matches!(id, Form::Text(text) if bare.contains(&**text)));
    has_twins || graph.field(&[TYPED]).and_then(Item::scalar) == Some("true")
}

/// The edge in a key such as `"\"a\"--2"`, as JSON holds one with a name.
fn edge_in_string(key: &Item, ctx: &Context) -> Option<Form<'static>> {
    let text = key.scalar().filter(|text| text.contains("\"--") || text.contains("--\""))?;
    let [Item { form: Form::Chain(ends), .. }] = &literal::items(text, key.line, ctx).ok()?[..] else { return None };
    let owned = |end: &Item| match &end.form {
        Form::Word(word) => Some(Item { line: key.line, form: Form::Word(word.to_string().into()) }),
        Form::Text(name) => Some(Item::text(key.line, name.to_string())),
        _ => None,
    };
    ends.iter().map(owned).collect::<Option<_>>().map(Form::Chain)
}

fn guard_all(item: &mut Item) {
    match &mut item.form {
        Form::Text(name) => *name = always_guarded(name).into_owned().into(),
        Form::Group { items, .. } | Form::Chain(items) => items.iter_mut().for_each(guard_all),
        Form::Entry(entry) if entry[0].scalar().is_some_and(|key| KEYS.contains(&key)) => guard_all(&mut entry[1]),
        Form::Word(_) | Form::Entry(_) => {}
    }
}
