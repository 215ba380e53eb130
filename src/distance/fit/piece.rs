//! The fit of one connected network, in its anchors' frame if it has any.
//!
//! Stiff bars hold the anchors together while the shape is searched for. The shape is then laid on them, either way
//! round, and refined with the anchors held still.

use super::flips::AS_WELL;
use super::levenberg::{Equations, Tolerance};
use super::network::{Bar, Network};
use super::point::{Flat, Point, corners};
use super::search::Search;
use super::suspects::critical_drop;
use crate::base::{Context, Result};

/// How much heavier than the heaviest measured bar those between anchors are.
const STIFFNESS: f64 = 100.0;

pub struct Piece<'a, const D: usize> {
    pub order: usize,
    /// None of them joins two anchors.
    pub bars: Vec<Bar>,
    pub anchors: Vec<(usize, Point<D>)>,
    pub is_robust: bool,
    /// Further starts for a network that has no order of construction.
    pub starts: &'a dyn Fn(&Network) -> Result<Vec<Vec<Point<D>>>>,
}

/// A flat that a placement can turn about or flip over.
struct Hinge<const D: usize> {
    flat: Flat<D>,
    /// Points within this distance of it stay.
    reach: f64,
}

pub struct Placed<const D: usize> {
    pub points: Vec<Point<D>>,
    pub is_loose: Vec<bool>,
    /// Whether some vertices can move, as opposed to jump.
    pub flexes: bool,
    /// Whether the anchors leave the mirror image, or a turn, open.
    pub is_unfixed: bool,
    /// These two hold positions among the user's lengths.
    pub suspects: Vec<usize>,
    pub ties: Vec<Vec<usize>>,
    /// The vertices at which the misfits are too high for noise or a few wrong lengths.
    pub strained: Vec<usize>,
    /// The cost and the number of lengths to spare, without the suspects.
    noise: (f64, usize),
}

impl<const D: usize> Placed<D> {
    /// Whether a length between two anchors, which is one of `count`, has a `misfit` that the noise cannot explain.
    pub fn contradicts(&self, misfit: f64, count: usize) -> bool {
        self.noise.1 > 0 && misfit > critical_drop(self.noise.0, self.noise.1 as f64, count)
    }
}

impl<const D: usize> Piece<'_, D> {
    pub fn fit(&self, ctx: &Context) -> Result<Placed<D>> {
        let network = Network::new(self.order, [self.bars.clone(), self.braces()].concat());
        let mut search = Search::new(&network, ctx)?;
        // Among many lengths, wrong ones leave strain that no search removes, and a robust fit does not need it
        // removed.
        let is_hasty = self.is_robust && network.surplus::<D>() > 100;
        search.run(if is_hasty { 0.0 } else { 1.0 })?;
        if !search.is_exact() {
            (self.starts)(&network)?.into_iter().try_for_each(|start| search.try_start(start).map(drop))?;
        }
        let mut looseness = if is_hasty { Default::default() } else { self.review(&mut search)? };
        let verdict = search.verdict()?;
        let measurements = |bars: &[usize]| bars.iter().filter_map(|&at| network.bars[at].measurement).collect();
        let (suspects, ties): (Vec<_>, Vec<_>) =
            (measurements(&verdict.suspects), verdict.ties.iter().map(|tie| measurements(tie)).collect());
        let mut is_kept = vec![true; network.bars.len()];
        verdict.suspects.iter().for_each(|&at| is_kept[at] = false);
        let kept = (!verdict.suspects.is_empty()).then(|| network.retaining(|at| is_kept[at]));
        let rest = kept.as_ref().unwrap_or(&network);
        let noise = (verdict.points.as_ref().map_or(search.cost, |points| rest.cost(points)), rest.surplus::<D>());
        if self.is_robust && kept.is_some() {
            search = Search::new(rest, ctx)?;
        }
        // A fit on which strain pulls little has often escaped a fold, so it is a good start in any case.
        let before = search.cost;
        verdict.points.map_or(Ok(before), |points| search.try_start(points))?;
        if kept.is_none() && is_hasty {
            search.run(1.0)?;
        } else if kept.is_none() && search.cost < 0.999 * before {
            search.repair()?;
        }
        if is_hasty || search.cost < 0.999 * before {
            looseness = self.review(&mut search)?;
        }
        let strained = match (suspects.len(), ties.len()) {
            (0, 0) if network.surplus::<D>() > 100 => search.strained(),
            _ => beset(&network, &is_kept),
        };
        let (points, open) = self.anchored(search, ctx)?;
        let (mut is_loose, flexes) = looseness;
        if let Some(Hinge { flat, reach }) = open {
            is_loose.iter_mut().zip(&points).for_each(|(is_loose, &point)| *is_loose |= flat.distance(point) > reach);
        }
        self.anchors.iter().for_each(|anchor| is_loose[anchor.0] = false);
        Ok(Placed { points, is_loose, flexes, is_unfixed: open.is_some(), suspects, ties, strained, noise })
    }

    fn anchor_points(&self) -> Vec<Point<D>> {
        self.anchors.iter().map(|anchor| anchor.1).collect()
    }

    /// Bars from each anchor to a few that are far apart, which hold them all in shape.
    fn braces(&self) -> Vec<Bar> {
        let weight = STIFFNESS * self.bars.iter().map(|bar| bar.weight).fold(1.0, f64::max);
        let corners = corners(&self.anchor_points(), D + 2);
        let pairs = (0..self.anchors.len())
            .flat_map(|at| corners.iter().take_while(move |&&corner| corner != at).map(move |&corner| [at, corner]));
        let brace = |[a, b]: [(usize, Point<D>); 2]| Bar {
            ends: [a.0, b.0],
            length: (a.1 - b.1).norm(),
            weight,
            measurement: None,
        };
        pairs.map(|pair| brace(pair.map(|at| self.anchors[at]))).collect()
    }

    /// Tries the flips. Gives the loose vertices, and whether any can move.
    fn review(&self, search: &mut Search<D>) -> Result<(Vec<bool>, bool)> {
        let count = |marks: &[bool]| marks.iter().filter(|&&mark| mark).count();
        let anchors: Vec<usize> = self.anchors.iter().map(|anchor| anchor.0).collect();
        let body = search.body(&[])?;
        // The end of a straight chain moves without changing any distance to first order, so the count must tell.
        let flexes = body.moves.contains(&true) || search.network.bars.len() < search.network.needed::<D>();
        let mut is_loose = body.moves.clone();
        search.flip(&body.base, &mut is_loose)?;
        // That was against the largest body. It serves for the anchors too if they are all part of it.
        if anchors.len() > 1 && anchors.iter().any(|&anchor| is_loose[anchor]) {
            is_loose = search.body(&anchors)?.moves;
            search.flip(&anchors, &mut is_loose)?;
        } else if let Some(seed) =
            search.network.by_degree().into_iter().find(|&vertex| is_loose[vertex] && !body.moves[vertex])
            && anchors.len() < 2
            && count(&is_loose) - count(&body.moves) > self.order - count(&is_loose)
        {
            // The first vertices may have been on the smaller side of a fold.
            let mut others = body.moves;
            search.flip(&[seed], &mut others)?;
            is_loose = std::cmp::min_by_key(is_loose, others, |marks| count(marks));
        }
        Ok((is_loose, flexes))
    }

    /// The finished points, and the hinge if the anchors do not fix them.
    fn anchored(&self, mut search: Search<D>, ctx: &Context) -> Result<(Vec<Point<D>>, Option<Hinge<D>>)> {
        let network = search.network;
        if self.anchors.len() < 2 {
            search.equations.resume(&mut search.points, Tolerance::full(network), ctx)?;
        }
        if self.anchors.is_empty() {
            return Ok((search.points, None));
        }
        let variance = network.variance(&search.points);
        let (targets, reach) = (self.anchor_points(), (3.0 * variance.sqrt()).max(1e-6));
        let corners = corners(&targets, D + 1);
        let mut target = Flat::through(corners.iter().map(|&at| targets[at]), 1e-9);
        let spanned = target.dimension;
        // Where the anchors leave the frame open, the first vertices off them choose it, as in an exact placement.
        let own = corners.iter().take(spanned + 1).map(|&at| search.points[self.anchors[at].0]);
        let own = Flat::through(own.chain(search.points.iter().copied()), 1e-6).completed();
        let hinge = Flat::through(corners.iter().take(D).map(|&at| targets[at]), 1e-9);
        target = target.completed();
        let mut is_anchor = vec![false; self.order];
        self.anchors.iter().for_each(|anchor| is_anchor[anchor.0] = true);
        let free: Vec<usize> = (0..self.order).filter(|&vertex| !is_anchor[vertex]).collect();
        let mut equations = Equations::part(network, &free, |_| true, ctx)?;
        let mut laid = |sign: f64| {
            let lay = |&point: &Point<D>| {
                let mut coordinates = own.coordinates(point);
                coordinates.0[D - 1] *= sign;
                target.point(coordinates)
            };
            let mut points: Vec<Point<D>> = search.points.iter().map(lay).collect();
            self.anchors.iter().for_each(|&(vertex, point)| points[vertex] = point);
            equations.refine(&mut points, Tolerance::full(network), ctx).map(|cost| (cost, points))
        };
        let (cost, points) = laid(1.0)?;
        if spanned < D {
            return Ok((points, Some(Hinge { flat: hinge, reach }).filter(|_| !free.is_empty())));
        } else if targets
            .iter()
            .any(|&point| hinge.distance(point) > (30.0 * reach).max(0.05) * (self.order as f64).sqrt().min(5.0))
        {
            return Ok((points, None));
        }
        // Anchors that are nearly in a hyperplane may fit the mirror image as well, or better.
        let (other_cost, other) = laid(-1.0)?;
        let differs = points.iter().zip(&other).any(|(&a, &b)| (a - b).norm() > 3.0 * reach);
        // The braces let anchors in a line bend, which hides some of the noise.
        let variance = variance.max(cost.min(other_cost) / network.surplus::<D>().max(1) as f64);
        let is_open = differs && (cost - other_cost).abs() < AS_WELL * variance;
        Ok((
            if other_cost < cost { other } else { points },
            is_open.then_some(Hinge { flat: hinge, reach: 3.0 * reach }),
        ))
    }
}

/// The vertices with a third or more of their bars left out, if they are too many to be one point that was mislabelled.
fn beset(network: &Network, is_kept: &[bool]) -> Vec<usize> {
    let mut counts = vec![0; network.order()];
    network
        .bars
        .iter()
        .zip(is_kept)
        .filter(|(_, is_kept)| !**is_kept)
        .flat_map(|(bar, _)| bar.ends)
        .for_each(|end| counts[end] += 1);
    let beset: Vec<usize> = (0..network.order())
        .filter(|&vertex| counts[vertex] > 2 && 3 * counts[vertex] >= network.neighbours(vertex).len())
        .collect();
    if beset.len() > 3 { beset } else { Vec::new() }
}
