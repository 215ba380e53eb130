//! The placement that fits measured lengths best, in the sense of least squares, with no starting guess.
//!
//! A [`search`] refines starts from a [`beam`], from [`growth`] in the order of construction and from [`scaling`] by
//! [`levenberg`], and
//! does what it can to [`repair`] folds. [`flexes`] and [`flips`] find the loose vertices, and [`suspects`] the wrong
//! lengths. The result is a numerical optimum, and no proof. It uses one thread and no randomness but a fixed seed's.

mod beam;
mod cores;
mod flexes;
mod flips;
mod growth;
mod levenberg;
mod network;
mod piece;
mod point;
mod repair;
mod scaling;
mod search;
mod suspects;
#[cfg(test)]
mod tests;
mod trilateration;

use std::collections::BTreeMap;

use super::error::{DistanceError, Result, Strays};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::Dimension;
use network::{Bar, Network, median};
use piece::{Piece, Placed};
use point::{Flat, Point};

/// The most that a length, a coordinate or a weight may differ from the usual one, as a factor.
const MAX_RATIO: f64 = 1e12;
/// Each dimension has a copy of the code.
const MAX_DIMENSION: Dimension = Dimension::new(4).unwrap();
/// The most vertices or edges that a note names.
const NAMED: usize = 8;

/// A plain length, which is finite and not negative, as is its weight.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub edge: Edge,
    pub length: f64,
    pub weight: f64,
}

pub struct Survey {
    pub dimension: Dimension,
    /// By their edges, ascending.
    pub measurements: Vec<Measurement>,
    /// Each has as many coordinates as there are axes.
    pub anchors: BTreeMap<Vertex, Vec<f64>>,
    /// Whether suspects are left out of the fit.
    pub is_robust: bool,
}

pub struct Fit {
    /// By their vertices, ascending.
    pub points: Vec<(Vertex, Vec<f64>)>,
    /// For each measurement, the fitted length less the measured one.
    pub residuals: Vec<f64>,
    /// Over the lengths that were fitted, without their weights.
    pub rms: f64,
    /// The worst first.
    pub suspects: Vec<Edge>,
    pub loose: Vec<Vertex>,
    /// The median of the lengths.
    pub scale: f64,
}

pub fn fit(survey: &Survey, cache: &Cache, ctx: &Context) -> Result<Fit> {
    // The number of axes is a constant of the code, so that points stay in registers.
    const FITS: [Fitter; MAX_DIMENSION.axes()] = [fit_in::<1>, fit_in::<2>, fit_in::<3>, fit_in::<4>];
    survey.dimension.ensure_at_most(MAX_DIMENSION, "a fit")?;
    FITS[survey.dimension.axes() - 1](survey, cache, ctx)
}

type Fitter = fn(&Survey, &Cache, &Context) -> Result<Fit>;

fn fit_in<const D: usize>(survey: &Survey, cache: &Cache, ctx: &Context) -> Result<Fit> {
    let Survey { measurements, anchors, is_robust, .. } = survey;
    if measurements.iter().all(|it| it.weight == 0.0) {
        return Err(DistanceError::NoLengths);
    }
    ctx.ensure_memory(600.0 * measurements.len() as f64, || format!("a fit of {} lengths", measurements.len()))?;
    ctx.phase("fitting", 0);
    let graph = Graph::from_edges(measurements.iter().map(|it| it.edge));
    let mut strays = Strays::among(anchors.keys().copied(), "anchors", &graph);
    if let Some(all) = strays.take_if(|strays| strays.count() == anchors.len()) {
        return Err(DistanceError::StrayAnchors(all));
    }
    let (vertices, frame) = (graph.vertices(), Frame::<D>::of(survey)?);
    let bar = |(at, (ends, it)): (usize, ([usize; 2], &Measurement))| Bar {
        ends,
        length: it.length / frame.scale,
        weight: it.weight / frame.weight,
        measurement: Some(at),
    };
    let bars: Vec<Bar> = graph.indexed_edges().zip(measurements).enumerate().map(bar).collect();
    let held: Vec<Option<Point<D>>> =
        vertices.iter().map(|vertex| anchors.get(vertex).map(|point| frame.inwards(point))).collect();
    let is_known = |bar: &Bar| bar.ends.iter().all(|&end| held[end].is_some());
    let pieces = pieces(
        &Network::new(vertices.len(), bars.iter().copied().filter(|bar| bar.weight > 0.0 && !is_known(bar)).collect()),
        &held,
    );

    let (mut points, mut loose, mut suspects) = (vec![Point::ZERO; vertices.len()], Vec::new(), Vec::new());
    let (mut notes, mut right) = (Vec::new(), f64::NEG_INFINITY);
    for (count, (members, own_bars)) in pieces.iter().enumerate() {
        let anchors = members.iter().enumerate().filter_map(|(at, &vertex)| Some((at, held[vertex]?))).collect();
        let starts = |network: &Network| cores::starts(network, cache, ctx);
        let piece =
            Piece { order: members.len(), bars: own_bars.clone(), anchors, is_robust: *is_robust, starts: &starts };
        let mut placed = piece.fit(ctx)?;
        if piece.anchors.is_empty() {
            lay_out(&mut placed.points, own_bars.first(), right);
        }
        right = placed.points.iter().map(|point| point.0[0]).fold(right, f64::max);
        members.iter().zip(&placed.points).for_each(|(&vertex, &point)| points[vertex] = point);
        loose.extend(
            members
                .iter()
                .zip(&placed.is_loose)
                .filter(|(_, is_loose)| **is_loose || count > 0)
                .map(|(&at, _)| vertices[at]),
        );
        suspects.extend(&placed.suspects);
        if count == 0 {
            notes = piece_notes(&piece, &placed);
            suspects.extend(
                bars.iter()
                    .filter(|bar| is_known(bar) && placed.contradicts(bar.misfit(&points), bars.len()))
                    .flat_map(|bar| bar.measurement),
            );
        }
        if !placed.strained.is_empty() && count == 0 {
            let around = named(placed.strained.iter().map(|&at| vertices[members[at]]));
            notes.push(format!(
                "the fit is strained at the vertices {around}; it may be folded there, or lengths there may be poor"
            ));
        }
        let tie = |tie: &Vec<usize>| {
            format!(
                "the lengths of {} contradict each other, and the others cannot tell which is wrong",
                named(tie.iter().map(|&at| measurements[at].edge))
            )
        };
        notes.extend(placed.ties.iter().map(tie).take(3usize.saturating_sub(notes.len())));
    }
    if pieces.len() > 1 {
        let others = named(pieces[1..].iter().map(|piece| vertices[piece.0[0]]));
        notes.push(format!(
            "the graph is in {} pieces; those with the vertices {others} are laid beside the first, and are loose",
            pieces.len()
        ));
    }
    notes.extend(strays.map(|strays| strays.to_string()));
    notes.iter().for_each(|note| ctx.notice(&format!("note: {note}")));

    let residuals: Vec<f64> = bars.iter().map(|bar| bar.residual(&points) * frame.scale).collect();
    let mut is_fitted: Vec<bool> = bars.iter().map(|bar| bar.weight > 0.0).collect();
    suspects.iter().filter(|_| *is_robust).for_each(|&at: &usize| is_fitted[at] = false);
    let squares =
        residuals.iter().zip(is_fitted).filter(|it| it.1).map(|(residual, _)| (residual / frame.scale).powi(2));
    let (sum, count) = squares.fold((0.0, 0.0f64), |(sum, count), square| (sum + square, count + 1.0));
    let mut placement: BTreeMap<Vertex, Vec<f64>> =
        vertices.iter().zip(points).map(|(&vertex, point)| (vertex, frame.outwards(point))).collect();
    placement.extend(anchors.clone());
    loose.sort_unstable();
    let suspects = suspects.into_iter().map(|at| measurements[at].edge).collect();
    Ok(Fit {
        points: placement.into_iter().collect(),
        residuals,
        rms: (sum / count.max(1.0)).sqrt() * frame.scale,
        suspects,
        loose,
        scale: frame.scale,
    })
}

/// The origin and the units in which the search works.
struct Frame<const D: usize> {
    origin: Point<D>,
    scale: f64,
    weight: f64,
}

impl<const D: usize> Frame<D> {
    fn of(survey: &Survey) -> Result<Self> {
        let usual = |of: fn(&Measurement) -> f64| {
            let middle = median(&mut Vec::from_iter(survey.measurements.iter().map(of).filter(|&value| value > 0.0)));
            if middle > 0.0 { middle } else { 1.0 }
        };
        let origin =
            survey.anchors.values().next().map_or(Point::ZERO, |point| Point(std::array::from_fn(|axis| point[axis])));
        let frame = Self { origin, scale: usual(|it| it.length), weight: usual(|it| it.weight) };
        let is_far = |it: &&Measurement| it.length > MAX_RATIO * frame.scale || it.weight > MAX_RATIO * frame.weight;
        let far_edge =
            survey.measurements.iter().find(is_far).map(|it| format!("the length or the weight of {}", it.edge));
        let far_anchor = survey.anchors.iter().find(|(_, point)| frame.inwards(point).norm() > MAX_RATIO);
        match far_edge.or(far_anchor.map(|(vertex, _)| format!("the distance of the anchor {vertex} from the first"))) {
            Some(what) => Err(crate::base::EngineError::limit(what, format!("{MAX_RATIO:e} times the median")).into()),
            None => Ok(frame),
        }
    }

    fn inwards(&self, point: &[f64]) -> Point<D> {
        (Point(std::array::from_fn(|axis| point[axis])) - self.origin) * self.scale.recip()
    }

    fn outwards(&self, point: Point<D>) -> Vec<f64> {
        (self.origin + point * self.scale).0.to_vec()
    }
}

/// The connected pieces, each as its vertices and its bars between their positions. All anchors are in one piece, which
/// comes first. The others follow from the largest down.
fn pieces<const D: usize>(network: &Network, held: &[Option<Point<D>>]) -> Vec<(Vec<usize>, Vec<Bar>)> {
    let mut sets = petgraph::unionfind::UnionFind::new(network.order());
    let anchors: Vec<usize> = (0..network.order()).filter(|&vertex| held[vertex].is_some()).collect();
    for [a, b] in network.bars.iter().map(|bar| bar.ends).chain(anchors.windows(2).map(|pair| [pair[0], pair[1]])) {
        sets.union(a, b);
    }
    let (leaders, mut positions) = (sets.into_labeling(), Vec::new());
    let mut pieces = vec![(Vec::new(), Vec::new()); network.order()];
    for (vertex, &leader) in leaders.iter().enumerate() {
        positions.push(pieces[leader].0.len());
        pieces[leader].0.push(vertex);
    }
    network
        .bars
        .iter()
        .for_each(|bar| pieces[leaders[bar.ends[0]]].1.push(Bar { ends: bar.ends.map(|end| positions[end]), ..*bar }));
    pieces.retain(|piece| !piece.0.is_empty());
    pieces.sort_by_cached_key(|(members, _)| {
        (members.iter().all(|&vertex| held[vertex].is_none()), std::cmp::Reverse(members.len()), members[0])
    });
    pieces
}

/// Puts `points` in the frame of an exact placement, in which the `first` bar runs along the x-axis and the first
/// vertex off that is above it. They are then moved past `right`, where earlier pieces end.
fn lay_out<const D: usize>(points: &mut [Point<D>], first: Option<&Bar>, right: f64) {
    let ends = first.into_iter().flat_map(|bar| bar.ends).map(|end| points[end]);
    let frame = Flat::through(ends.chain(points.iter().copied()), 1e-6).completed();
    points.iter_mut().for_each(|point| *point = frame.coordinates(*point));
    if right.is_finite() {
        let shift = right + 1.0 - points.iter().map(|point| point.0[0]).fold(f64::INFINITY, f64::min);
        points.iter_mut().for_each(|point| point.0[0] += shift);
    }
}

/// What the user must know of the first piece.
fn piece_notes<const D: usize>(piece: &Piece<D>, placed: &Placed<D>) -> Vec<String> {
    let unfixed = match piece.anchors.len() {
        1 => "one anchor leaves the placement free to turn about it",
        _ if D == 2 => "the anchors are in a line, or nearly so, and the mirror image in it fits as well",
        _ => "the anchors do not span the space, and a mirror image fits as well",
    };
    let flexes = "the lengths are too few to hold the points: some of the loose ones can move freely";
    [(placed.flexes, flexes), (placed.is_unfixed, unfixed)]
        .into_iter()
        .filter(|note| note.0)
        .map(|note| note.1.into())
        .collect()
}

/// The first few of `items`, ascending.
fn named<T: Ord + std::fmt::Display>(items: impl Iterator<Item = T>) -> String {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    let more = items.len().checked_sub(NAMED + 1).map_or(String::new(), |more| format!(" and {} more", more + 1));
    items.iter().take(NAMED).map(T::to_string).collect::<Vec<_>>().join(", ") + &more
}
