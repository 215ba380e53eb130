//! The text that `save` writes for tables, lengths, placements and graphs.

use super::read_back::{self, ReadBack};
use super::{cells, points};
use crate::formats::read::guard::{GUARD, always_guarded, written};
use crate::formats::read::values;
use crate::formats::read::{File, GROUP, Names, Options};
use crate::formats::{csv, graph6};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{Entries, expected};
use crate::lang::value::{List, Map, show};
use crate::lang::{Text, Value};
use crate::univariate::roots::Real;

/// A line of graph6 for a graph, or for each in a list.
pub fn graph6(value: &Value, m: &mut Machine) -> Result<String> {
    let (mut text, mut is_shifted) = (String::new(), false);
    for item in if let Value::List(list) = value { list } else { std::slice::from_ref(value) } {
        let graph: Graph = m.convert(item)?;
        let is_counted_from = |first: u32| graph.vertices().iter().zip(first..).all(|(&vertex, n)| vertex == n.into());
        if !is_counted_from(1) && !is_counted_from(0) {
            let problem =
                format!("graph6 numbers the vertices from 1 without gaps, and would change {}", item.quoted(m.ctx));
            return Err(Error::new(problem).help("`canonical` renumbers a graph, and .json and .txt keep its labels"));
        }
        is_shifted |= !is_counted_from(1);
        text.extend([&*graph6::encode(&graph, m.ctx)?, "\n"]);
        show::ensure_room(text.len() as f64, m.ctx)?;
    }
    if is_shifted {
        m.ctx.notice("note: graph6 has no labels, so `read_graphs` will count these vertices from 1, and not from 0");
    }
    Ok(text)
}

/// What `print` shows, with a line for each item in a list of graphs or of strings.
pub fn plain(value: &Value, m: &mut Machine) -> Result<String> {
    value.expand(m.ctx)?;
    let lines = match value {
        Value::List(list)
            if !list.is_empty() && list.iter().all(|item| matches!(item, Value::Graph(_) | Value::String(_))) =>
        {
            list
        }
        _ => std::slice::from_ref(value),
    };
    let mut text = String::new();
    for line in lines {
        text += &show::to_string(format_args!("{}\n", show::Plain(line)), m.ctx)?;
        show::ensure_room(text.len() as f64, m.ctx)?;
    }
    Ok(text)
}

/// A table, lengths, placements or graphs as CSV. Vertices go by their `names`, if those are given.
pub fn csv(value: &Value, names: Option<&Names>, m: &mut Machine) -> Result<String> {
    for guards_all in [false, true] {
        let text = sheet(value, Sheet { text: String::new(), names, guards_all, m })?;
        if names.is_some() || is_table(value) || read_back::names_in(value, &text, m.ctx)? == ReadBack::Same {
            return Ok(text);
        }
    }
    Err(Error::new("these names would not read back from a .csv file").help("a .json file keeps more of them"))
}

fn sheet(value: &Value, mut sheet: Sheet) -> Result<String> {
    let is_placement = |value: &Value| matches!(value, Value::Map(map) if points::is_placement(map));
    match value {
        Value::Map(map) if matches!(map.keys().next(), Some(Value::Edge(_))) => sheet.by_edge(map)?,
        Value::Map(_) if is_placement(value) => sheet.placements(std::slice::from_ref(value), false)?,
        Value::Graph(_) => sheet.graphs(std::slice::from_ref(value), false)?,
        Value::List(list) if list.first().is_some_and(is_placement) && !is_table(value) => {
            sheet.placements(list, true)?
        }
        Value::List(list) if matches!(list.first(), Some(Value::Graph(_))) => sheet.graphs(list, true)?,
        Value::List(list) => sheet.table(list)?,
        _ => return Err(expected("a table (a list of maps or of lists), lengths, a placement or a graph", value)),
    }
    Ok(sheet.text)
}

/// Whether maps by name are the rows of a table, since not all their values are points of the plane or all of space.
fn is_table(value: &Value) -> bool {
    let Value::List(maps) = value else { return false };
    let maps = Vec::from_iter(maps.iter().filter_map(|map| if let Value::Map(map) = map { Some(map) } else { None }));
    let is_point = |value: &Value, axes| matches!(value, Value::List(point) if point.len() == axes);
    let are_points =
        |axes| maps.iter().all(|map| points::is_placement(map) && map.values().all(|it| is_point(it, axes)));
    let are_by_name = maps.iter().flat_map(|map| map.keys()).all(|key| matches!(key, Value::String(_)));
    are_by_name && !are_points(2) && !are_points(3)
}

/// A placement, or each in a list, as a frame for molecule viewers. Without `elements`, the atoms have those of the
/// molecule that was read, or else are carbon.
pub fn xyz(value: &Value, elements: Option<Entries<Vertex, Text>>, m: &mut Machine) -> Result<String> {
    let elements =
        elements.map(|entries| Names::from_iter(entries.0.iter().map(|(vertex, name)| (*vertex, name.to_string()))));
    let mut text = String::new();
    for placement in if let Value::List(list) = value { list } else { std::slice::from_ref(value) } {
        let Value::Map(map) = placement else { return Err(expected("a placement or a list of them", placement)) };
        let placement = map.get(&Value::from("placement")).filter(|_| !points::is_placement(map)).unwrap_or(placement);
        let mut points = m.convert::<Entries<Vertex, Vec<Real>>>(placement)?.0;
        points.sort_by_key(|(vertex, _)| *vertex);
        let Some((&(first, _), &(last, _))) = points.first().zip(points.last()) else {
            bail!("a placement has no points")
        };
        let vertices = Vec::from_iter(points.iter().map(|point| point.0));
        let elements =
            if elements.is_some() { elements.clone() } else { m.store.inputs.elements(placement, &vertices)? };
        text += &format!("{}\nvertices from {first} to {last}, in ascending order\n", points.len());
        for (vertex, point) in points {
            let element = elements.as_ref().map_or(Some("C"), |elements| elements.get(&vertex).map(|name| &**name));
            let Some(element) =
                element.filter(|name| !name.is_empty() && !name.contains(|c: char| c <= ' ' || c.is_whitespace()))
            else {
                bail!("`names` must give the vertex {vertex} an element, which is one word");
            };
            if !(1..=3).contains(&point.len()) {
                bail!("a .xyz file holds up to three coordinates, and the vertex {vertex} has {}", point.len());
            }
            text += element;
            for axis in 0..3 {
                text.extend([" ", &point.get(axis).map_or(Ok("0".into()), |it| plain_decimal(it, m))?]);
            }
            text.push('\n');
            m.tick()?;
        }
        show::ensure_room(text.len() as f64, m.ctx)?;
    }
    Ok(text)
}

/// A coordinate exactly if it is a decimal that ends, and otherwise to the digits of a double.
fn plain_decimal(coordinate: &Real, m: &mut Machine) -> Result<String> {
    let exact = if let Real::Rational(fraction) = coordinate { Some(cells::number(fraction)?) } else { None };
    exact
        .filter(|text| !text.contains('/'))
        .map_or_else(|| Ok(super::draw::coordinate(&coordinate.clone().into(), m)?.to_string()), Ok)
}

struct Sheet<'a, 'b> {
    text: String,
    names: Option<&'a Names>,
    /// Whether every name gets the guard, since some could pass for a header or the like.
    guards_all: bool,
    m: &'a mut Machine<'b>,
}

impl Sheet<'_, '_> {
    fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let capacity = self.text.capacity();
        csv::push_row(&mut self.text, cells);
        if self.text.capacity() > capacity {
            show::ensure_room(self.text.len() as f64, self.m.ctx)?;
        }
        self.m.tick()
    }

    fn vertex(&self, vertex: Vertex) -> Result<String> {
        let own = vertex.text();
        let name = self.names.map_or(Some(&*own), |names| names.get(&vertex).map(String::as_str));
        let name = name.ok_or_else(|| Error::new(format!("`names` has no name for the vertex {vertex}")))?;
        Ok(if self.guards_all && vertex.name().is_some() { always_guarded(name) } else { written(vertex, name) }.into())
    }

    fn by_edge(&mut self, map: &Map) -> Result<()> {
        self.row(["i", "j", if read_back::are_lengths(map) { "squared_length" } else { "value" }])?;
        for (edge, value) in map.iter() {
            let (a, b) = self.m.convert::<Edge>(edge)?.ends();
            let cell = cells::cell(value, self.m)?;
            self.row([self.vertex(a)?, self.vertex(b)?, cell])?;
        }
        Ok(())
    }

    fn placements(&mut self, placements: &[Value], is_list: bool) -> Result<()> {
        let (skipped, mut dimension) = (usize::from(!is_list), None);
        for (count, placement) in (1usize..).zip(placements) {
            let points: Map = self.m.convert(placement)?;
            if points.is_empty() {
                bail!("placement {count} has no points");
            }
            for (vertex, point) in points.iter() {
                let is_point =
                    |list: &&List| dimension.map_or((2..=3).contains(&list.len()), |dimension| dimension == list.len());
                let coordinates = if let Value::List(list) = point { Some(list).filter(is_point) } else { None };
                let coordinates = coordinates
                    .ok_or_else(|| expected("a point, with two or three coordinates as all the others", point))?;
                if dimension.replace(coordinates.len()).is_none() {
                    self.row(&[GROUP, "vertex", "x", "y", "z"][skipped..2 + coordinates.len()])?;
                }
                let vertex = self.m.convert(vertex)?;
                let mut cells = vec![count.to_string(), self.vertex(vertex)?];
                for coordinate in coordinates.iter() {
                    cells.push(cells::number(
                        &self.m.convert(coordinate).map_err(|error| error.help("a table holds rational numbers"))?,
                    )?);
                }
                self.row(&cells[skipped..])?;
            }
        }
        Ok(())
    }

    fn graphs(&mut self, graphs: &[Value], is_list: bool) -> Result<()> {
        let skipped = usize::from(!is_list);
        self.row(&["graph", "i", "j"][skipped..])?;
        for (count, graph) in (1usize..).zip(graphs) {
            let graph: Graph = self.m.convert(graph)?;
            if graph.vertices().is_empty() {
                return Err(
                    Error::new(format!("graph {count} has no vertex, and so no row")).help("save it to .g6 or .json")
                );
            }
            for (a, b) in graph.edges().iter().map(|edge| edge.ends()) {
                self.row(&[count.to_string(), self.vertex(a)?, self.vertex(b)?][skipped..])?;
            }
            for vertex in graph.isolated_vertices() {
                self.row(&[count.to_string(), self.vertex(vertex)?, "none".into()][skipped..])?;
            }
        }
        Ok(())
    }

    /// Writes a list of maps under a header of their keys, or a list of lists as it is.
    fn table(&mut self, rows: &List) -> Result<()> {
        let mut keys = indexmap::IndexSet::new();
        for row in rows.iter() {
            match (row, &rows[0]) {
                (Value::Map(map), Value::Map(_)) => keys.extend(map.keys()),
                (Value::List(_), Value::List(_)) => {}
                (_, Value::Map(_)) => return Err(expected("a map, as the first row is", row)),
                _ => {
                    return Err(
                        expected("a row, which is a list or a map", row).help("`[[v] for v in values]` makes a column")
                    );
                }
            }
        }
        if !keys.is_empty() {
            let name = |key: &&Value| match (cells::cell(key, self.m)?, key) {
                (name, Value::String(_)) if !values::is_name(&name) => Ok(format!("{GUARD}{name}")),
                (name, _) => Ok(name),
            };
            let header = keys.iter().map(name).collect::<Result<Vec<_>>>()?;
            self.row(header)?;
        }
        for row in rows.iter() {
            let values: Vec<Option<&Value>> = match row {
                Value::Map(map) => keys.iter().map(|&key| map.get(key)).collect(),
                Value::List(list) => list.iter().map(Some).collect(),
                _ => Vec::new(),
            };
            let mut cells = values
                .into_iter()
                .map(|value| value.map_or(Ok(String::new()), |value| cells::cell(value, self.m)))
                .collect::<Result<Vec<_>>>()?;
            // A row of empty cells would be passed over.
            if !cells.is_empty() && cells.iter().all(String::is_empty) {
                cells[0].push(GUARD);
            }
            self.row(cells)?;
        }
        self.ensure_read_back(rows)
    }

    /// Marks a first row that would pass for a header, and tells the user if the table still reads back otherwise.
    fn ensure_read_back(&mut self, rows: &List) -> Result<()> {
        let mut difference = self.first_difference(rows)?;
        if difference == Some(0) && matches!(rows[0], Value::List(_)) && !self.text.starts_with('"') {
            self.text.insert(self.text.find([',', '\n']).unwrap_or(0), '"');
            self.text.insert(0, '"');
            difference = self.first_difference(rows)?;
        }
        if let Some(at) = difference {
            let reason = match rows[at] {
                Value::List(_) if at == 0 => "it may need `header = false`",
                _ => "a missing cell comes back as \"\", and a root, a tree or a polynomial in symbols as text",
            };
            self.m.ctx.notice(&format!("note: `read_table` will not give row {} back as it is: {reason}", at + 1));
        }
        Ok(())
    }

    fn first_difference(&mut self, rows: &List) -> Result<Option<usize>> {
        let ctx = self.m.ctx;
        let table =
            File::of_bytes(self.text.as_bytes(), ctx).and_then(|file| values::cells(&file, &Options::default(), ctx));
        ctx.check()?;
        let Ok(table) = table else { return Ok((!rows.is_empty()).then_some(0)) };
        let read = cells::rows(table.value, self.m)?;
        let read: List = self.m.convert(&read)?;
        Ok((0..rows.len()).find(|&at| read.get(at) != Some(&rows[at])))
    }
}
