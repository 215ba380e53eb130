//! The vertices and edges in nested data: lists of edges, node-link JSON, adjacency maps, and graphs as crt prints
//! them.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::header::Role;
use super::literal::{self, Form, Item};
use super::naming::{self, Label};
use super::table::Table;
use super::{Result, comment, fault, json, misfit, quoted, quoted_names, trim};
use crate::base::Context;

/// The most keys in the data of the edges.
const MAX_KEYS: usize = 1000;

/// A graph whose labels have yet to be read.
#[derive(Default)]
pub struct Network<'a> {
    /// Those that are listed by themselves.
    pub vertices: Vec<Label<'a>>,
    pub links: Vec<Link<'a>>,
    pub is_directed: bool,
    /// Whether the edges are keys such as `1--2`, under which crt keeps squared lengths.
    pub has_own_keys: bool,
}

#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub line: usize,
    pub ends: [&'a str; 2],
    /// A number or a map.
    pub data: Option<&'a Item<'a>>,
}

impl<'a> Link<'a> {
    pub fn new(line: usize, ends: [&'a str; 2]) -> Self {
        Self { line, ends, data: None }
    }

    pub fn labels(self) -> [Label<'a>; 2] {
        self.ends.map(|text| Label { line: self.line, text })
    }
}

impl<'a> Network<'a> {
    /// The network that `item` is, if it begins like one.
    pub fn of(item: &'a Item<'a>) -> Result<Option<Self>> {
        let Some(items) = item.items() else { return Ok(None) };
        if let Some(edges) = item.field(&["edges", "links"]) {
            let mut network =
                Self::of_edges(edges.items().ok_or_else(|| fault(edges.line, "expected a list of edges"))?)?;
            network.is_directed =
                item.field(&["directed"]).and_then(Item::scalar).is_some_and(|it| it.eq_ignore_ascii_case("true"));
            return network.among(item.field(&["vertices", "nodes"])).map(Some);
        } else if let Some(inner) = item.field(&["lengths", "graph"]) {
            return Self::of(inner);
        }
        match (&item.form, items) {
            (Form::Group { head: "graph", open: '{', .. }, _) => Self::of_statements(items).map(Some),
            (Form::Group { head: "Graph" | "Graph.from_vertices_and_edges", .. }, [vertices, edges])
                if vertices.scalars().is_some() && !is_edge(vertices) || is_edge_list(edges) =>
            {
                Self::of_edges(edges.items().unwrap_or_default())?.among(Some(vertices)).map(Some)
            }
            (_, [first, ..]) if is_edge(first) => Self::of_edges(items).map(Some),
            (_, [first, ..]) if first.entry().is_some_and(|[_, value]| value.items().is_some()) => {
                Self::of_neighbours(items).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn of_edges(items: &'a [Item<'a>]) -> Result<Self> {
        let mut network = Self::default();
        for item in items {
            network.add(item).ok_or_else(|| fault(item.line, "expected an edge, as the items before it are"))?;
        }
        Ok(network)
    }

    /// Adds the edges in `item`, if it is any.
    fn add(&mut self, item: &'a Item<'a>) -> Option<()> {
        let (ends, data) = match (&item.form, item.items()) {
            (Form::Chain(chain), _) => {
                for pair in chain.windows(2) {
                    self.links.push(Link::new(pair[1].line, [pair[0].scalar()?, pair[1].scalar()?]));
                }
                return Some(());
            }
            (Form::Entry(entry), _) => {
                let [key, value] = &**entry;
                self.has_own_keys |=
                    matches!(key.form, Form::Chain(_)) || key.scalar().is_some_and(|it| it.contains("--"));
                (pair(key)?, Some(value))
            }
            (_, Some(fields @ [first, ..])) if first.entry().is_some() => {
                let is_end = |entry: &&[Item; 2]| entry[0].scalar().is_some_and(|key| Role::of(key) == Role::End);
                let named = |keys: &[&str]| item.field(keys)?.scalar();
                let others = || {
                    let mut ends = fields.iter().filter_map(Item::entry).filter(is_end).map(|entry| entry[1].scalar());
                    Some([ends.next()??, ends.next()??]).filter(|_| ends.next().is_none())
                };
                let usual = named(&["source", "from"]).zip(named(&["target", "to"])).map(Into::into);
                (usual.or_else(others).or_else(|| pair(item.field(&["edge"])?))?, Some(item))
            }
            (_, Some([a, b, data])) if data.scalar().is_some() || is_map(data) => {
                ([a.scalar()?, b.scalar()?], Some(data))
            }
            (_, Some([edge, data])) if edge.scalar().is_none() && data.scalar().is_some() => (pair(edge)?, Some(data)),
            _ => (pair(item)?, None),
        };
        self.links.push(Link { line: item.line, ends, data });
        Some(())
    }

    /// This network with a list of all its vertices.
    fn among(mut self, vertices: Option<&'a Item<'a>>) -> Result<Self> {
        for item in vertices.and_then(Item::items).unwrap_or_default() {
            let text = item.field(&["id", "name"]).unwrap_or(item).scalar();
            let text =
                text.ok_or_else(|| fault(item.line, "expected a vertex: a number, a name, or a map with an `id`"))?;
            self.vertices.push(Label { line: item.line, text });
        }
        let known: FxHashSet<&str> = self.vertices.iter().map(|label| label.text).collect();
        match self
            .links
            .iter()
            .flat_map(|link| link.labels())
            .find(|end| !known.is_empty() && !known.contains(end.text))
        {
            Some(end) => {
                Err(fault(end.line, format!("an edge ends at {}, which is not among the vertices", quoted(end.text))))
            }
            None => Ok(self),
        }
    }

    /// A map from each vertex to a list of its neighbours, or to a map from them to the edges' data.
    fn of_neighbours(entries: &'a [Item<'a>]) -> Result<Self> {
        let mut network = Self::default();
        for item in entries {
            let wrong = |line| misfit(line, "expected a vertex with its neighbours, or a map with `edges`");
            let [key, value] = item.entry().ok_or_else(|| wrong(item.line))?;
            let (text, neighbours) = key.scalar().zip(value.items()).ok_or_else(|| wrong(item.line))?;
            network.vertices.push(Label { line: item.line, text });
            for neighbour in neighbours {
                let (other, data) = neighbour.entry().map_or((neighbour, None), |[other, data]| (other, Some(data)));
                let other = other.scalar().ok_or_else(|| wrong(other.line))?;
                network.links.push(Link { line: neighbour.line, ends: [text, other], data });
            }
        }
        // A map of points or of columns has this form too, but its values are not among its keys.
        let keys: FxHashSet<&str> = network.vertices.iter().map(|label| label.text).collect();
        match network.links.iter().find(|link| !keys.contains(link.ends[1])) {
            Some(link) => {
                Err(misfit(link.line, format!("if {} is a neighbour, it needs a key too", quoted(link.ends[1]))))
            }
            None => Ok(network),
        }
    }

    /// The inside of `graph{…}`, as crt and Graphviz write it.
    fn of_statements(items: &'a [Item<'a>]) -> Result<Self> {
        let (mut network, mut labels) = (Self::default(), FxHashMap::default());
        let mut statements = items.iter().peekable();
        while let Some(item) = statements.next() {
            let data = statements.next_if(|next| matches!(next.form, Form::Group { head: "", open: '[', .. }));
            let attribute = |key| data.and_then(|data| data.field(&[key])?.scalar());
            match (&item.form, item.scalar()) {
                (Form::Entry(_), _) | (_, Some("graph" | "node" | "edge")) => {}
                // `draw` writes captions, marks and the corners of lines as nodes, each with a shape of its own.
                (_, Some(id))
                    if attribute("shape").is_some()
                        && attribute("pos").is_some()
                        && attribute("fontsize").is_some() =>
                {
                    labels.insert(id, None);
                }
                (_, Some(id)) => {
                    let text = attribute("comment")
                        .or(attribute("label"))
                        .filter(|_| attribute("pos").is_some())
                        .unwrap_or(id);
                    labels.insert(id, Some(text));
                    network.vertices.push(Label { line: item.line, text });
                }
                (Form::Chain(_), _) => {
                    let first = network.links.len();
                    network.add(item).ok_or_else(|| fault(item.line, "expected an edge such as 1--2"))?;
                    network.links[first..].iter_mut().for_each(|link| link.data = data);
                }
                _ => return Err(fault(item.line, "expected a vertex or an edge such as 1--2")),
            }
        }
        let mut ids = FxHashMap::default();
        if let Some(text) = labels.iter().filter_map(|(id, text)| ids.insert((*text)?, id).and(*text)).min() {
            let line = network.vertices.iter().rfind(|label| label.text == text).map_or(1, |label| label.line);
            return Err(fault(
                line,
                format!("two nodes are labelled {}, as in a picture of several graphs", quoted(text)),
            ));
        }
        network.links.retain_mut(|link| {
            let [a, b] = link.ends.map(|id| labels.get(id).copied().unwrap_or(Some(id)));
            a.zip(b).map(|ends| link.ends = ends.into()).is_some()
        });
        Ok(network)
    }

    /// A row for each edge, with a column for each key of their data.
    pub fn table(&self, ctx: &Context) -> Result<Table> {
        let fields = |link: &Link<'a>| {
            let entries = link.data.and_then(Item::items).unwrap_or_default().iter().filter_map(Item::entry);
            let entries = entries.filter_map(|[key, value]| Some((key.scalar()?, value.scalar().unwrap_or("[…]"))));
            entries.chain(link.data.and_then(Item::scalar).map(|value| ("value", value)))
        };
        // The column of each key. The ends are in the first two, whatever they were called.
        let (mut columns, mut header) = (IndexMap::new(), vec!["source", "target"]);
        for (link, (key, _)) in self.links.iter().flat_map(|link| fields(link).map(move |field| (link, field))) {
            if columns.len() == MAX_KEYS {
                return Err(fault(link.line, format!("the data of the edges is past the limit of {MAX_KEYS} keys")));
            }
            columns.entry(key).or_insert_with(|| {
                let is_end = matches!(Role::of(key), Role::End | Role::Edge);
                (!is_end).then(|| header.push(key)).map(|()| header.len() - 1)
            });
        }
        let mut table = Table::with_header(self.links.first().map_or(1, |link| link.line), &header, ctx)?;
        for link in &self.links {
            let mut cells = vec![""; header.len()];
            cells[..2].copy_from_slice(&link.ends);
            fields(link)
                .filter_map(|(key, value)| Some((columns[key]?, value)))
                .for_each(|(at, value)| cells[at] = value);
            table.push_row(link.line, cells, ctx)?;
        }
        Ok(table)
    }
}

/// The two ends that `item` consists of.
fn pair<'a>(item: &'a Item<'a>) -> Option<[&'a str; 2]> {
    match (&item.form, item.items()) {
        (Form::Chain(ends), _) => {
            <&[Item; 2]>::try_from(&ends[..]).ok().and_then(|[a, b]| Some([a.scalar()?, b.scalar()?]))
        }
        (_, Some([a, b])) => Some([a.scalar()?, b.scalar()?]),
        // A name may hold a blank.
        _ => item.scalar().filter(|text| text.contains(['-', '–', ','])).and_then(naming::ends),
    }
}

fn is_map(item: &Item) -> bool {
    item.items().is_some_and(|items| items.iter().all(|item| item.entry().is_some()))
}

pub fn is_edge(item: &Item) -> bool {
    let is_graph = matches!(item.form, Form::Group { head: "graph", .. });
    // `{1--2: 9}` is a map of lengths, and `[1--2, 2--3]` a list of edges; neither is one edge.
    !is_graph && Network::default().add(item).is_some()
}

fn is_edge_list(item: &Item) -> bool {
    item.items().and_then(<[Item]>::first).is_some_and(is_edge)
}

/// The edges in a text whose lines are NetworkX's `0 1 {'length': 3}`, if the first has such data.
pub fn edge_data<'a>(text: &'a str, ctx: &'a Context) -> Result<Option<Vec<Item<'a>>>> {
    let lines = || (1..).zip(text.lines().map(trim)).filter(|(_, line)| !line.is_empty() && comment(line).is_none());
    let has_data = |line: &str| line.ends_with('}') && ["{'", "{\"", "{}"].iter().any(|start| line.contains(start));
    let Some(titles) = lines().take(3).position(|(_, line)| has_data(line)) else { return Ok(None) };
    let titles = lines().take(titles).take_while(|(_, line)| literal::is_title(line)).count();
    let edge = |(number, line): (usize, &'a str)| {
        ctx.check()?;
        let (ends, data) = line.split_at(line.find('{').unwrap_or(line.len()));
        let wrong = || fault(number, format!("expected two vertices and their data, found {}", quoted(line)));
        let ends = naming::ends(trim(ends).trim_end_matches([',', ';', '|'])).ok_or_else(wrong)?;
        let items: Vec<Item> =
            ends.map(|end| Item::text(number, end)).into_iter().chain(literal::items(data, number, ctx)?).collect();
        if items.len() > 3 { Err(wrong()) } else { Ok(Item::list(number, items)) }
    };
    let paced = |(count, line)| super::pace(8 * count + 7, ctx).and_then(|()| edge(line));
    Ok(Some(vec![Item::list(1, lines().skip(titles).enumerate().map(paced).collect::<Result<_>>()?)]))
}

/// The values in `text`, if it is nested data, GraphML, or NetworkX's edges with their data.
pub fn values<'a>(text: &'a str, ctx: &'a Context) -> Result<Option<Vec<Item<'a>>>> {
    if super::graphml::is_announced(text) {
        return super::graphml::graphs(text, ctx).map(Some);
    }
    let Some(mut values) = json::document(text, ctx)? else { return edge_data(text, ctx) };
    values.iter_mut().for_each(|value| quoted_names::guard(value, ctx));
    Ok(Some(values))
}

/// The table that a list of lists of numbers or names is.
pub fn rows(items: &[Item], ctx: &Context) -> Result<Option<Table>> {
    let mut table = Table::default();
    table.is_nested = true;
    for item in items {
        let is_row = |cells: &Vec<&str>| !cells.iter().any(|cell| cell.contains("--"));
        let Some(cells) = item.scalars().filter(is_row) else { return Ok(None) };
        table.push_row(item.line, cells, ctx)?;
    }
    Ok(Some(table))
}
