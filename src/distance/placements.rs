//! The real placements of a rigid framework, and the distances that they give.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::construction::fan;
use super::disagreement::explain_absence;
use super::error::{DistanceError, Result, Size};
use super::explore::explore;
use super::lengths::{Merged, note_agreement, refuse_negative};
use super::search::{Framework, Next};
use super::solve::{Lengths, graph_of};
use crate::base::Context;
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::univariate::roots::Real;

/// The x and y of each vertex.
pub type Placement = BTreeMap<Vertex, [BigRational; 2]>;

/// What a point takes in memory, as part of a placement and then as a value of the language. It was measured.
const BYTES_PER_POINT: u64 = 1000;
/// The most points in a list of placements, and the most distances. A value of the language holds no more.
const MOST_POINTS: u64 = 20_000_000;
const MOST_DISTANCES: u64 = 10_000_000;

/// What placements must meet beside their lengths.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Constraints {
    /// The points of some vertices. If there are any, they fix the frame, and mirror images are distinct.
    pub anchors: BTreeMap<Vertex, [Real; 2]>,
    /// Triples that must turn counter-clockwise. If there is a list, mirror images are distinct.
    pub oriented: Option<Vec<[Vertex; 3]>>,
}

/// A question about a rigid framework, with the vertices that lengths of zero tie together made one.
struct Question {
    /// There is none if the zeros alone rule out every placement.
    framework: Option<Framework>,
    leaders: BTreeMap<Vertex, Vertex>,
    /// The given edges that lie in a circuit, counting the anchors as a rigid body.
    redundant: Graph,
}

impl Question {
    fn new(lengths: &Lengths, constraints: &Constraints, ctx: &Context) -> Result<Self> {
        refuse_negative(lengths)?;
        let Constraints { anchors, oriented } = constraints;
        let given = graph_of(lengths);
        if given.edges().is_empty() && anchors.is_empty() {
            return Err(DistanceError::NoLengths);
        } else if anchors.values().next().is_some_and(|first| anchors.values().all(|point| point == first)) {
            return Err(DistanceError::OneAnchor);
        }
        let graph = given.union(&Graph::from_edges(fan(&Vec::from_iter(anchors.keys().copied()))));
        for &[a, b, c] in oriented.iter().flatten() {
            if let Some(&vertex) = [a, b, c].iter().find(|vertex| graph.vertices().binary_search(vertex).is_err()) {
                return Err(DistanceError::NotAVertex(vertex));
            } else if a == b || b == c || a == c {
                return Err(DistanceError::RepeatedCorner([a, b, c]));
            }
        }
        if let missing @ 1.. = 2 * graph.vertices().len() - 3 - graph.rank(ctx)? {
            return Err(DistanceError::NotRigid(missing));
        }
        let redundant = given.intersection(&graph.redundant_part(ctx)?);
        let Some(Merged { lengths, mut leaders }) = Merged::new(lengths) else {
            return Ok(Self { framework: None, leaders: BTreeMap::new(), redundant });
        };
        let (mut merged, mut is_possible) = (BTreeMap::new(), true);
        for (&vertex, point) in anchors {
            is_possible &=
                merged.entry(*leaders.entry(vertex).or_insert(vertex)).or_insert_with(|| point.clone()) == point;
        }
        let oriented = oriented.as_ref().map(|triples| Vec::from_iter(triples.iter().map(|t| t.map(|v| leaders[&v]))));
        is_possible &= oriented.iter().flatten().all(|[a, b, c]| a != b && b != c && a != c);
        Ok(Self {
            framework: is_possible.then_some(Framework { lengths, anchors: merged, oriented }),
            leaders,
            redundant,
        })
    }

    /// Tells of the redundant lengths, or fails if they are why nothing `is_found`.
    fn conclude(
        &self,
        is_found: bool,
        lengths: &Lengths,
        constraints: &Constraints,
        cache: &Cache,
        ctx: &Context,
    ) -> Result<()> {
        if is_found {
            note_agreement(&self.redundant, ctx);
            return Ok(());
        }
        explain_absence(lengths, &constraints.anchors, cache, ctx)
    }
}

/// The real placements, in ascending order of their coordinates: all of them, or at most `limit`.
///
/// Without anchors, the first edge of nonzero length runs from the origin along the x-axis. Unless mirror images are
/// distinct, the first vertex off that axis is above it.
pub fn placements(
    lengths: &Lengths,
    constraints: &Constraints,
    limit: Option<usize>,
    cache: &Cache,
    ctx: &Context,
) -> Result<Vec<Placement>> {
    let question = Question::new(lengths, constraints, ctx)?;
    let leaders: BTreeSet<Vertex> = question.leaders.values().copied().collect();
    let origin: Vec<(Vertex, [BigRational; 2])> = leaders.into_iter().map(|v| (v, Default::default())).collect();
    let room = MOST_POINTS.min(ctx.budget() / BYTES_PER_POINT) as usize / question.leaders.len().max(1);
    let (room, limit) = (room.max(1), limit.unwrap_or(usize::MAX));
    let spread = |points: &[(Vertex, [BigRational; 2])], is_mirrored: bool| -> Placement {
        let point = |leader: &Vertex| {
            let [x, y] = points[points.partition_point(|(other, _)| other < leader)].1.clone();
            [x, if is_mirrored { -y } else { y }]
        };
        question.leaders.iter().map(|(&vertex, leader)| (vertex, point(leader))).collect()
    };
    let mut found = match &question.framework {
        _ if limit == 0 => return Ok(Vec::new()),
        None => Vec::new(),
        Some(_) if origin.len() == 1 => vec![spread(&origin, false)],
        Some(framework) => explore(framework, cache, ctx, &|search| {
            let (mut found, mut points) = (Vec::new(), origin.clone());
            search.run(&mut |search| {
                if found.len() == room {
                    return Err(DistanceError::TooMany { count: Size::words(None, room), room });
                } else if found.is_empty()
                    && limit > room
                    && let Some(size) = search.excess(room, None)?
                {
                    return Err(DistanceError::TooMany { count: Size::words(Some(size), room), room });
                }
                search.update(&mut points)?;
                let first_off_axis = points.iter().map(|(_, [_, y])| y).find(|y| !y.is_zero());
                found.push(spread(
                    &points,
                    framework.is_up_to_reflection() && first_off_axis.is_some_and(Signed::is_negative),
                ));
                Ok(if found.len() == limit { Next::Nothing } else { Next::Any })
            })?;
            Ok(found)
        })?,
    };
    question.conclude(!found.is_empty(), lengths, constraints, cache, ctx)?;
    found.sort_by(|a, b| {
        let mut pairs = a.values().flatten().zip(b.values().flatten());
        pairs
            .find(|(a, b)| a.numer() != b.numer() || a.denom() != b.denom())
            .map_or(std::cmp::Ordering::Equal, |(a, b)| a.cmp(b))
    });
    Ok(found)
}

/// The plain distances between the ends of `pair` over all real placements: rounded, distinct and ascending.
pub fn distances(
    lengths: &Lengths,
    pair: Edge,
    constraints: &Constraints,
    cache: &Cache,
    ctx: &Context,
) -> Result<Vec<BigRational>> {
    let is_known = |end: &Vertex| constraints.anchors.contains_key(end) || lengths.keys().any(|edge| edge.meets(*end));
    if let Some(&end) = <[Vertex; 2]>::from(pair.ends()).iter().find(|end| !is_known(end)) {
        return Err(DistanceError::Absent(pair, end));
    }
    let question = Question::new(lengths, constraints, ctx)?;
    let room = MOST_DISTANCES.min(2 * ctx.budget() / BYTES_PER_POINT) as usize;
    let found = match &question.framework {
        None => BTreeSet::new(),
        Some(framework) if framework.lengths.is_empty() && framework.anchors.is_empty() => [BigRational::zero()].into(),
        Some(framework) => explore(framework, cache, ctx, &|search| {
            let (mut found, ends) = (BTreeSet::new(), [pair.ends().0, pair.ends().1].map(|end| question.leaders[&end]));
            search.run(&mut |search| {
                if ends[0] == ends[1] {
                    found.insert(BigRational::zero());
                    return Ok(Next::Nothing);
                } else if found.len() == room {
                    return Err(DistanceError::TooManyDistances { pair, count: Size::words(None, room), room });
                } else if found.is_empty()
                    && let Some(size) = search.excess(room, Some(&ends))?
                {
                    return Err(DistanceError::TooManyDistances { pair, count: Size::words(Some(size), room), room });
                }
                found.insert(search.distance(ends)?);
                Ok(Next::OtherShape(ends.to_vec()))
            })?;
            Ok(found)
        })?,
    };
    question.conclude(!found.is_empty(), lengths, constraints, cache, ctx)?;
    Ok(found.into_iter().collect())
}
