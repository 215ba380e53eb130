//! GraphML, as the nested data that node-link JSON would give.

use rustc_hash::FxHashMap;

use super::literal::Item;
use super::xml::{Document, Node};
use super::{ReadError, Result, fault, pace, trim};
use crate::base::Context;

/// The most keys that have a default, which every edge gets a copy of.
const MAX_DEFAULTS: usize = 100;

pub fn is_announced(text: &str) -> bool {
    let mut lines = text.lines().map(trim).filter(|line| !line.is_empty() && !line.starts_with("```"));
    lines.next().is_some_and(|line| ["<?xml", "<graphml", "<!"].iter().any(|start| line.starts_with(start)))
}

struct Graph {
    line: usize,
    is_directed: bool,
    nodes: Vec<Item<'static>>,
    edges: Vec<Item<'static>>,
}

/// The graphs in `text`.
pub fn graphs(text: &str, ctx: &Context) -> Result<Vec<Item<'static>>> {
    let (mut document, mut graphs, mut graph) = (Document::new(text, ctx), Vec::new(), None::<Graph>);
    // The name of each key for edges, and the defaults by name.
    let (mut keys, mut defaults) = (FxHashMap::<String, String>::default(), Vec::<(String, String)>::new());
    let (mut edge, mut key, mut content) = (None::<(usize, Vec<(String, String)>)>, None::<String>, String::new());
    while let Some(node) = document.next()? {
        let line = document.line;
        match node {
            Node::Text(text) => content += &text,
            Node::Open(element) => {
                let get = |name| {
                    element.get(name).ok_or_else(|| fault(line, format!("<{}> has no `{name}`", element.name())))
                };
                content.clear();
                match (element.name(), &mut graph) {
                    ("key", _) => {
                        let is_for_edges = element.get("for").is_none_or(|scope| scope == "edge" || scope == "all");
                        key = Some(element.get("attr.name").map_or_else(|| get("id"), Ok)?).filter(|_| is_for_edges);
                        keys.extend(Some(get("id")?).zip(key.clone()));
                    }
                    ("data", _) => key = get("key").map(|id| keys.get(&id).cloned().unwrap_or(id)).ok(),
                    ("graph", None) => {
                        let is_directed = element.get("edgedefault").is_some_and(|default| default == "directed");
                        graph = Some(Graph { line, is_directed, nodes: Vec::new(), edges: Vec::new() });
                    }
                    ("graph" | "hyperedge", _) => return Err(fault(line, "nested graphs and hyperedges are not read")),
                    ("node", Some(graph)) => {
                        pace(graph.nodes.len(), ctx)?;
                        graph.nodes.push(Item::text(line, get("id")?));
                    }
                    ("edge", _) => {
                        edge = Some((line, vec![("source".into(), get("source")?), ("target".into(), get("target")?)]))
                    }
                    _ => {}
                }
            }
            Node::Close(name) => match (&*name, &mut edge) {
                ("default", _) if defaults.len() == MAX_DEFAULTS => {
                    return Err(fault(line, format!("it is past the limit of {MAX_DEFAULTS} defaults")));
                }
                ("default", _) => defaults.extend(key.take().map(|key| (key, trim(&content).into()))),
                ("data", Some((_, fields))) => fields.extend(key.take().map(|key| (key, trim(&content).into()))),
                ("edge", _) => {
                    let Some(((line, mut fields), graph)) = edge.take().zip(graph.as_mut()) else { continue };
                    // Of two values for a key, the later holds.
                    fields.splice(2..2, defaults.iter().cloned());
                    let bytes: usize = fields.iter().map(|(key, value)| 200 + key.len() + value.len()).sum();
                    if graph.edges.len().is_power_of_two() {
                        ctx.ensure_memory((bytes * graph.edges.len()) as f64, || "the edges of this file".into())?;
                    }
                    graph.edges.push(Item::list(
                        line,
                        fields.into_iter().map(|(key, value)| Item::text(line, value).keyed(key)).collect(),
                    ));
                }
                ("graph", _) => graphs.extend(graph.take().map(Graph::into_item)),
                _ => {}
            },
        }
    }
    if graphs.is_empty() { Err(ReadError::File("it is XML, but has no <graph> of GraphML".into())) } else { Ok(graphs) }
}

impl Graph {
    fn into_item(self) -> Item<'static> {
        let Self { line, is_directed, nodes, edges } = self;
        let direction = Item::text(line, is_directed.to_string()).keyed("directed");
        Item::list(
            line,
            vec![direction, Item::list(line, nodes).keyed("nodes"), Item::list(line, edges).keyed("edges")],
        )
    }
}
