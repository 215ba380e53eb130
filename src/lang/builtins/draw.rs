//! Pictures.

use std::collections::BTreeMap;
use std::path::Path;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Named;
use super::points::is_placement;
use crate::base::atomic;
use crate::formats::picture::{self, Drawing, Figure, Findings, Format, Labels, MAX_LABEL, Marks, Point, Style, View};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::eval::Machine;
use crate::lang::value::Map;
use crate::lang::value::convert::{Entries, FromValue, expected};
use crate::lang::{Text, Value};
use crate::rigidity::Dimension;

const OPTIONS: [&str; 11] =
    ["title", "captions", "columns", "edges", "mark", "trace", "labels", "width", "view", "dim", "stress"];
/// The most characters in a title or a caption.
const MAX_TEXT: usize = 500;
/// How many of each unit make an inch.
const UNITS: [(&str, f64); 5] = [("cm", 2.54), ("mm", 25.4), ("in", 1.0), ("pt", 72.0), ("px", 96.0)];
const MAX_COORDINATE: f64 = 1e300;

builtins! { "files";
    /// Draws a graph, a placement, a fit, a tree or a list of them to a file ending in .svg, .tex, .tikz or .dot.
    /// `options` is the graph or the lengths whose edges a placement shows, or a map with the named arguments' names as
    /// its keys.
    /// : figure, path, edges | {string: any}, string, [any], int, edges, string | edges, [point], {vertex: any} |
    /// : [any], string, point, int, lengths -> nothing
    /// > draw(wheel(4) + 1--6 + 2--6, "graph.svg", title = "A circuit", mark = "circuit")
    /// >>> crt.draw(crt.wheel(4) + (1, 6) + (2, 6), "graph.svg", title="A circuit", mark="circuit")
    fn draw(
        m, value: Value, path: Text, options: Option<Options>,
        title: Named<Value>, captions: Named<Value>, columns: Named<Value>, edges: Named<Value>,
        mark: Named<Value>, trace: Named<Value>, labels: Named<Value>, width: Named<Value>, view: Named<Value>,
        dim: Named<Value>, stress: Named<Value>
    ) {
        let (mut options, file) = (options.unwrap_or_default(), Path::new(&*path));
        let named = OPTIONS.iter().zip([title, captions, columns, edges, mark, trace, labels, width, view, dim, stress]);
        for (position, (name, Named(given))) in (3..).zip(named) {
            if let Some(given) = given {
                options.set(name, given, m).map_err(|error| error.argument(position))?;
            }
        }
        let Some(format) = Format::of(file) else {
            return Err(Error::new(format!("cannot tell the format of {path}: it must end in .svg, .tex, .tikz or .dot")).argument(1));
        };
        let figures = figures(value, &options, m).map_err(|error| error.argument(0))?;
        let Options { title, columns, marks, trace, labels, width, view, dimension, .. } = options;
        let trace = trace.into_iter().map(|place| place.seen(view).0).collect();
        let style = Style { title, columns, marks: marks.unwrap_or(Marks::Dependence), dimension, trace, labels, width };
        let pages = picture::pages(&figures, &style, format, m.ctx)?;
        let written = m.ensure_no_script(file).and_then(|()| atomic::write(file, |out| format.write(&pages, out)));
        written.map_err(|fault| Error::new(format!("cannot write {path}: {fault}")).argument(1))?;
        format.notes(&pages).for_each(|note| m.ctx.notice(&format!("note: {path}: {note}")))
    }
}

#[derive(Default)]
struct Options {
    title: Option<String>,
    captions: Option<Vec<String>>,
    columns: Option<usize>,
    edges: Graph,
    marks: Option<Marks>,
    trace: Vec<Place>,
    view: View,
    dimension: Option<Dimension>,
    labels: Labels,
    width: Option<f64>,
}

impl FromValue for Options {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        if !matches!(&value, Value::Map(map) if map.keys().any(|key| matches!(key, Value::String(_)))) {
            return Ok(Self { edges: edges(value, m)?, ..Self::default() });
        }
        let mut options = Self::default();
        for (name, value) in Entries::<Text, Value>::from_value(value, m)?.0 {
            options.set(&name, value, m)?;
        }
        Ok(options)
    }
}

impl Options {
    fn set(&mut self, name: &str, value: Value, m: &mut Machine) -> Result<()> {
        match name {
            "title" => self.title = Some(text(value, m)?),
            "captions" => {
                let captions = Vec::<Value>::from_value(value, m)?.into_iter().map(|caption| text(caption, m));
                self.captions = Some(captions.collect::<Result<_>>()?);
            }
            "columns" => match m.convert(&value)? {
                0 => bail!("a grid has at least one column"),
                columns => self.columns = Some(columns),
            },
            "edges" => self.edges = edges(value, m)?,
            "mark" => self.marks = Some(marks(value, m)?),
            "stress" => {
                let weights = Entries::<Edge, Value>::from_value(value, m)?.0.into_iter();
                let residuals: Vec<_> =
                    weights.map(|(e, weight)| Ok((e, coordinate(&weight, m)?))).collect::<Result<_>>()?;
                self.edges = self.edges.union(&Graph::from_edges(residuals.iter().map(|it| it.0)));
                self.marks = Some(Marks::Stress(Findings { residuals, ..Findings::default() }));
            }
            "trace" => self.trace = m.convert(&value)?,
            "view" => self.view = view(&value, m)?,
            "dim" => self.dimension = Some(m.convert(&value)?),
            "labels" => self.labels = labels(value, m)?,
            "width" => self.width = Some(inches(&value)?),
            _ => {
                let error = Error::new(format!("`draw` has no option {}", Value::from(name).quoted(m.ctx)));
                return Err(error.help(format!("the options are {}", OPTIONS.join(", "))).suggest(name, OPTIONS));
            }
        }
        Ok(())
    }
}

fn text(value: Value, m: &mut Machine) -> Result<String> {
    let text = match value {
        Value::Int(number) => number.to_string(),
        _ => Text::from_value(value, m)?.to_string(),
    };
    match text.chars().count() {
        count if count > MAX_TEXT => {
            Err(Error::limit(format!("a text of {count} characters"), format!("{MAX_TEXT} characters")))
        }
        _ => Ok(text),
    }
}

/// A map from vertices to their labels, or a list of the labels of 1, 2, ….
fn labels(value: Value, m: &mut Machine) -> Result<Labels> {
    let entries: Vec<(Vertex, Value)> = match &value {
        Value::List(list) => Vertex::up_to(list.len()).zip(list.iter().cloned()).collect(),
        Value::Map(_) => Entries::from_value(value, m)?.0,
        _ => return Err(expected("a map from vertices to their labels", &value)),
    };
    let label = |(vertex, label)| match text(label, m)? {
        text if text.chars().count() > MAX_LABEL => {
            Err(Error::limit(format!("the label of {vertex}"), format!("{MAX_LABEL} characters")))
        }
        text => Ok((vertex, text)),
    };
    entries.into_iter().map(label).collect::<Result<_>>().map(Labels)
}

/// A length such as "12cm", in inches.
fn inches(value: &Value) -> Result<f64> {
    let text = if let Value::String(text) = value { text.trim() } else { "" };
    let of_unit =
        |(unit, per_inch): &(&str, f64)| Some(text.strip_suffix(unit)?.trim_end().parse::<f64>().ok()? / per_inch);
    let inches = UNITS.iter().find_map(of_unit).filter(|inches| (0.1..=100.0).contains(inches));
    inches.ok_or_else(|| expected(r#"a width such as "12cm", in cm, mm, in, pt or px, from 0.1 to 100 inches"#, value))
}

pub(super) fn edges(value: Value, m: &mut Machine) -> Result<Graph> {
    match value {
        Value::Edge(edge) => Ok(Graph::from_edges([edge])),
        Value::List(_) | Value::Map(_) => Ok(Graph::from_edges(Vec::<Edge>::from_value(value, m)?)),
        _ => Graph::from_value(value, m),
    }
}

fn marks(value: Value, m: &mut Machine) -> Result<Marks> {
    let Value::String(name) = &value else { return Ok(Marks::Edges(edges(value, m)?)) };
    match &**name {
        "circuit" => Ok(Marks::Circuit),
        "critical" => Ok(Marks::Critical),
        "none" => Ok(Marks::Edges(Graph::default())),
        _ => Err(expected(r#""circuit", "critical", "none" or the edges to mark"#, &value)),
    }
}

/// The figures in `value`, each with its caption.
fn figures(value: Value, options: &Options, m: &mut Machine) -> Result<Vec<(Figure, String)>> {
    let items = match &value {
        Value::List(list) if list.is_empty() => bail!("the list is empty, so there is nothing to draw"),
        Value::List(list) if !matches!(list[0], Value::Edge(_)) => &list[..],
        _ => std::slice::from_ref(&value),
    };
    picture::admit(items.len(), picture::MAX_FIGURES, "figures")?;
    if let Some(captions) = options.captions.as_ref().filter(|captions| captions.len() != items.len()) {
        bail!(
            "there must be a caption for each figure, not {} for {}",
            counted(captions.len(), "caption"),
            counted(items.len(), "figure")
        );
    }
    let captioned = |(index, item)| {
        let figure = figure(item, options, m)?;
        let caption = match (&options.captions, &figure) {
            (Some(captions), _) => String::clone(&captions[index]),
            _ if matches!(options.marks, Some(Marks::Stress(_))) => Findings::SIGNS.into(),
            (_, Figure::Fit(_, findings)) => findings.legend(),
            _ => String::new(),
        };
        Ok((figure, caption))
    };
    items.iter().enumerate().map(captioned).collect()
}

fn figure(value: &Value, options: &Options, m: &mut Machine) -> Result<Figure> {
    let refusal = || expected("a graph, a placement, a tree or a list of them", value);
    Ok(match value {
        Value::Tree(tree) => Figure::Tree(tree.clone()),
        Value::Map(map) => match (map.get(&Value::from("graph")), map.keys().next()) {
            _ if is_placement(map) => {
                Figure::Placement(placement(map, &options.edges, options.view, picture::MAX_VERTICES, m)?)
            }
            _ if map.contains_key(&Value::from("placement")) => fit(map, options, m)?,
            (Some(graph), _) => Figure::Graph(m.convert(graph)?),
            (_, Some(Value::Edge(_))) => Figure::Graph(edges(value.clone(), m)?),
            _ => return Err(refusal()),
        },
        _ => Figure::Graph(edges(value.clone(), m).map_err(|_| refusal())?),
    })
}

/// A map such as `fit` gives.
fn fit(map: &Map, options: &Options, m: &mut Machine) -> Result<Figure> {
    let field = |name: &str| {
        map.get(&Value::from(name)).ok_or_else(|| Error::new(format!("this is no fit, since it has no \"{name}\"")))
    };
    let residuals = m.convert::<Entries<Edge, Value>>(field("residuals")?)?.0;
    let findings = Findings {
        rms: coordinate(field("rms")?, m)?.abs(),
        residuals: residuals
            .iter()
            .map(|(edge, residual)| Ok((*edge, coordinate(residual, m)?)))
            .collect::<Result<_>>()?,
        suspects: edges(field("suspects")?.clone(), m)?,
        anchors: m.convert(field("anchors")?)?,
        loose: m.convert(field("loose")?)?,
    };
    let graph = Graph::from_edges(residuals.into_iter().map(|entry| entry.0)).union(&options.edges);
    Ok(Figure::Fit(
        placement(&m.convert(field("placement")?)?, &graph, options.view, picture::MAX_FITTED, m)?,
        findings,
    ))
}

fn placement(map: &Map, bars: &Graph, view: View, most: usize, m: &mut Machine) -> Result<Drawing> {
    picture::admit(map.len(), most, "vertices")?;
    let points = BTreeMap::from_iter(m.convert::<Entries<Vertex, Place>>(&map.clone().into())?.0);
    let is_spatial = points.values().any(|place| matches!(place, Place::Spatial(_)));
    if is_spatial && let Some((vertex, _)) = points.iter().find(|(_, place)| matches!(place, Place::Flat(_))) {
        bail!("the point of the vertex {vertex} has fewer coordinates than others");
    }
    if let Some(vertex) = bars.vertices().iter().find(|vertex| !points.contains_key(vertex)) {
        bail!("the placement has no point for the vertex {vertex}");
    }
    let graph = Graph::new(points.keys().copied(), []).union(bars);
    let (points, depths) = points.into_values().map(|place| place.seen(view)).unzip();
    Ok(Drawing { graph, points, depths: is_spatial.then_some(depths), is_to_scale: true })
}

/// A point that is given.
enum Place {
    Flat(Point),
    Spatial([f64; 3]),
}

impl Place {
    /// Its point on the page, and its depth.
    fn seen(self, view: View) -> (Point, f64) {
        match self {
            Self::Flat(point) => (point, 0.0),
            Self::Spatial(point) => view.project(point),
        }
    }
}

impl FromValue for Place {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let coordinates = if let Value::List(list) = &value { &list[..] } else { &[] };
        match coordinates.iter().take(4).map(|it| coordinate(it, m)).collect::<Result<Vec<_>>>()?[..] {
            [x] => Ok(Self::Flat(Point::new(x, 0.0))),
            [x, y] => Ok(Self::Flat(Point::new(x, -y))),
            [x, y, z] => Ok(Self::Spatial([x, y, z])),
            _ => Err(expected("a point [x, y] or [x, y, z]", &value)),
        }
    }
}

fn view(value: &Value, m: &mut Machine) -> Result<View> {
    match value {
        Value::List(pair) if pair.len() == 2 => {
            Ok(View { azimuth: coordinate(&pair[0], m)?, elevation: coordinate(&pair[1], m)? })
        }
        _ => Err(expected("[azimuth, elevation], in degrees", value)),
    }
}

pub(super) fn coordinate(value: &Value, m: &mut Machine) -> Result<f64> {
    let number = match value {
        Value::Root(root) => root.decimal(20, m.ctx)?.parse().ok(),
        _ => m.convert::<BigRational>(value)?.to_f64(),
    };
    let too_far = || Error::limit(format!("the coordinate {}", value.quoted(m.ctx)), format!("{MAX_COORDINATE:e}"));
    number.filter(|number: &f64| number.abs() <= MAX_COORDINATE).ok_or_else(too_far)
}
