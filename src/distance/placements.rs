//! The real placements of a rigid framework.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::disagreement::explain_absence;
use super::error::{DistanceError, Result, Size, Strays};
use super::explore::explore;
use super::framework::{Framework, Next, Setting, body};
use super::lengths::{Merged, note_agreement, refuse_negative};
use super::solve::{Lengths, ensure_dimension, graph_of};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::{Graph, Vertex};
use crate::rigidity::{Basis, Dimension};
use crate::univariate::roots::Real;

/// The x and y of each vertex.
pub type Placement = BTreeMap<Vertex, [BigRational; 2]>;

/// The coordinates of each vertex, in any dimension.
pub type Points = BTreeMap<Vertex, Vec<BigRational>>;

/// What a point takes in memory, as part of a placement and then as a value of the language. It was measured.
const BYTES_PER_POINT: u64 = 1000;
/// The most points in a list of placements. A value of the language holds no more.
const MOST_POINTS: u64 = 20_000_000;

/// What placements in the plane must meet beside their lengths.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Constraints {
    /// The points of some vertices. If there are any, they fix the frame, and mirror images are distinct.
    pub anchors: BTreeMap<Vertex, [Real; 2]>,
    /// Triples that must turn counter-clockwise. If there is a list, mirror images are distinct.
    pub oriented: Option<Vec<[Vertex; 3]>>,
}

impl From<&Constraints> for Setting {
    fn from(Constraints { anchors, oriented }: &Constraints) -> Self {
        let anchors = anchors.iter().map(|(&vertex, point)| (vertex, point.to_vec())).collect();
        let oriented = oriented.as_ref().map(|triples| triples.iter().map(|triple| triple.to_vec()).collect());
        Self { dimension: Dimension::PLANE, anchors, oriented }
    }
}

/// A question about a rigid framework, with the vertices that lengths of zero tie together made one.
pub(super) struct Question {
    /// There is none if the zeros alone rule out every placement.
    pub framework: Option<Framework>,
    pub leaders: BTreeMap<Vertex, Vertex>,
    /// The given edges that lie in a circuit, counting the anchors as a rigid body.
    redundant: Graph,
}

impl Question {
    pub fn new(lengths: &Lengths, setting: &Setting, ctx: &Context) -> Result<Self> {
        refuse_negative(lengths)?;
        let &Setting { dimension, ref anchors, ref oriented } = setting;
        ensure_dimension(dimension)?;
        let (given, axes) = (graph_of(lengths), dimension.axes());
        if given.edges().is_empty() && anchors.is_empty() {
            return Err(DistanceError::NoLengths);
        } else if let Some((&vertex, point)) = anchors.iter().find(|(_, point)| point.len() != axes) {
            return Err(DistanceError::AnchorSize { vertex, found: point.len(), dimension });
        } else if !anchors.is_empty() && !has_different(anchors.values(), axes) {
            return Err(DistanceError::FewAnchors(dimension));
        }
        // An anchor to spare does no harm, as long as the others hold the framework.
        if let Some(strays) = Strays::among(anchors.keys().copied(), "anchors", &given).filter(|_| !lengths.is_empty())
        {
            if anchors.len() - strays.count() < axes.min(given.vertices().len()) {
                return Err(DistanceError::StrayAnchors(strays));
            }
            ctx.notice(&format!("note: {strays}"));
        }
        let graph = given.union(&body(&Vec::from_iter(anchors.keys().copied()), dimension));
        for corners in oriented.iter().flatten() {
            if let Some(strays) = Strays::among(corners.iter().copied(), "oriented", &graph) {
                return Err(DistanceError::StrayCorner(strays));
            } else if corners.len() != axes + 1 || !has_different(corners.iter(), axes + 1) {
                return Err(DistanceError::BadCorners(corners.clone(), dimension));
            }
        }
        let (mut basis, needed) = (Basis::quick(&graph, dimension, ctx)?, dimension.rigid_rank(graph.vertices().len()));
        if let missing @ 1.. = needed - basis.rank() {
            return Err(DistanceError::NotRigid { missing, needed, dimension });
        }
        let redundant = given.intersection(&basis.redundant_part(ctx)?);
        let Some(Merged { lengths, mut leaders }) = Merged::new(lengths) else {
            return Ok(Self { framework: None, leaders: BTreeMap::new(), redundant });
        };
        let (mut merged, mut is_possible) = (BTreeMap::new(), true);
        for (&vertex, point) in anchors {
            is_possible &=
                merged.entry(*leaders.entry(vertex).or_insert(vertex)).or_insert_with(|| point.clone()) == point;
        }
        let leading = |corners: &Vec<Vertex>| Vec::from_iter(corners.iter().map(|corner| leaders[corner]));
        let oriented = oriented.as_ref().map(|all| Vec::from_iter(all.iter().map(leading)));
        is_possible &= oriented.iter().flatten().all(|corners| has_different(corners.iter(), axes + 1));
        let setting = Setting { dimension, anchors: merged, oriented };
        Ok(Self { framework: is_possible.then_some(Framework { lengths, setting }), leaders, redundant })
    }

    /// Tells of the redundant lengths, or fails if they are why nothing `is_found`.
    pub fn conclude(
        &self,
        is_found: bool,
        lengths: &Lengths,
        setting: &Setting,
        cache: &Cache,
        ctx: &Context,
    ) -> Result<()> {
        if is_found {
            note_agreement(&self.redundant, ctx);
            return Ok(());
        }
        explain_absence(lengths, setting, cache, ctx)
    }
}

/// Whether `count` of the `items` are different.
fn has_different<T: PartialEq>(mut items: impl Iterator<Item = T>, count: usize) -> bool {
    let mut seen = Vec::new();
    items.any(|item| {
        seen.extend((!seen.contains(&item)).then_some(item));
        seen.len() == count
    })
}

/// The real placements, in ascending order of their coordinates: all of them, or at most `limit`.
///
/// Without anchors, the first edge of nonzero length runs from the origin along the x-axis. Unless mirror images are
/// distinct, the first vertex off that axis is above it, and in space the first off their plane too.
pub fn placements(
    lengths: &Lengths,
    setting: &Setting,
    limit: Option<usize>,
    cache: &Cache,
    ctx: &Context,
) -> Result<Vec<Points>> {
    let question = Question::new(lengths, setting, ctx)?;
    let leaders: BTreeSet<Vertex> = question.leaders.values().copied().collect();
    let zero = vec![BigRational::zero(); setting.dimension.axes()];
    let origin = Vec::from_iter(leaders.into_iter().map(|vertex| (vertex, zero.clone())));
    let size = question.leaders.len().max(1) * zero.len().max(2);
    let room = 2 * MOST_POINTS.min(ctx.budget() / BYTES_PER_POINT) as usize / size;
    let (room, limit) = (room.max(1), limit.unwrap_or(usize::MAX));
    let spread = |points: &[(Vertex, Vec<BigRational>)], is_mirrored: bool| -> Points {
        let point = |leader: &Vertex| {
            let mut point = points[points.partition_point(|(other, _)| other < leader)].1.clone();
            point.last_mut().filter(|_| is_mirrored).into_iter().for_each(|last| *last = -std::mem::take(last));
            point
        };
        question.leaders.iter().map(|(&vertex, leader)| (vertex, point(leader))).collect()
    };
    let mut found = match &question.framework {
        _ if limit == 0 => return Ok(Vec::new()),
        None => Vec::new(),
        Some(_) if origin.len() == 1 && setting.anchors.is_empty() => vec![spread(&origin, false)],
        Some(framework) => explore(framework, cache, ctx, &|search| {
            let (mut found, mut points) = (Vec::new(), origin.clone());
            search.visit(&mut |search| {
                if found.len() == room {
                    return Err(DistanceError::TooMany { count: Size::words(None, room), room });
                } else if found.is_empty()
                    && limit > room
                    && let Some(size) = search.excess(room, None)?
                {
                    return Err(DistanceError::TooMany { count: Size::words(Some(size), room), room });
                }
                search.update(&mut points)?;
                let first_off_axis = points.iter().filter_map(|(_, point)| point.last()).find(|last| !last.is_zero());
                found.push(spread(
                    &points,
                    framework.is_up_to_reflection() && first_off_axis.is_some_and(Signed::is_negative),
                ));
                Ok(if found.len() == limit { Next::Nothing } else { Next::Any })
            })?;
            Ok(found)
        })?,
    };
    question.conclude(!found.is_empty(), lengths, setting, cache, ctx)?;
    found.sort_by(|a, b| {
        let mut pairs = a.values().flatten().zip(b.values().flatten());
        pairs
            .find(|(a, b)| a.numer() != b.numer() || a.denom() != b.denom())
            .map_or(std::cmp::Ordering::Equal, |(a, b)| a.cmp(b))
    });
    Ok(found)
}
