//! The moves of some links that are left to the exact solver.

use std::rc::Rc;

use num_bigint::Sign;

use super::{Choice, Measure, Move, Search};
use crate::base::EngineError;
use crate::distance::construction::{Link, Part, joints};
use crate::distance::error::{DistanceError, Result, VertexList};
use crate::distance::geometry::Arithmetic;
use crate::distance::solve::{self, Lengths};
use crate::distance::special::ExactPlacements;
use crate::graph::Edge;
use crate::numeric::{Ball, Reals};
use crate::rigidity::Dimension;

impl Search<'_> {
    /// The squared distances within each link, if they are all rational.
    pub(super) fn rational_lengths(&mut self, links: &[Link]) -> Result<Option<Lengths>> {
        let mut lengths = Lengths::new();
        for Link { part, pins } in links {
            for (a, b) in pins.iter().enumerate().flat_map(|(at, &b)| pins[..at].iter().map(move |&a| (a, b))) {
                let Some(length) = self.fraction(self.span(*part, [a, b]))? else { return Ok(None) };
                lengths.extend(Edge::new(a, b).map(|edge| (edge, length)));
            }
        }
        Ok(Some(lengths))
    }

    pub(super) fn exact_moves(&mut self, links: &[Link]) -> Result<Vec<Move>> {
        self.consult_links(links);
        let part = || VertexList(joints(links));
        let explain = |fault| match fault {
            EngineError::Limit { .. } => DistanceError::TooSpecial(part(), fault.to_string()),
            _ => fault.into(),
        };
        solve::ensure_few_variables(part().0.len(), Dimension::PLANE).map_err(explain)?;
        let irrational =
            || DistanceError::TooSpecial(part(), "some distances between these vertices are irrational".into());
        let lengths = self.rational_lengths(links)?.ok_or_else(irrational)?;
        if !self.cores.exact.contains_key(&lengths) {
            let placements = ExactPlacements::new(&lengths, self.ctx).map_err(explain)?;
            self.cores.exact.insert(lengths.clone(), placements.map(Rc::new));
        }
        let placements = self.cores.exact[&lengths].clone().ok_or_else(|| DistanceError::PartFlexes(part()))?;

        // The distances leave it open which way round each body lies. One triple that turns tells that.
        let mut turns = Vec::new();
        for Link { part, pins } in links {
            let Part::Body(body) = *part else { continue };
            let triples = (2..pins.len()).flat_map(|c| (1..c).map(move |b| [pins[0], pins[b], pins[c]]));
            for triple in triples {
                if let (_, sign @ (Sign::Plus | Sign::Minus)) = self.signed(Measure::Cross(body, triple))? {
                    turns.push((triple, sign));
                    break;
                }
            }
        }
        let (mut moves, unit) = (Vec::new(), Some(self.reals.fraction(placements.unit.clone())));
        for index in 0..placements.len() {
            let mut points = placements.points(index, &mut self.reals);
            let is_flat = points.values().all(|point| point[1] == Reals::ZERO);
            let mut sides = Vec::new();
            for &([origin, a, b], sign) in &turns {
                let [a, b] = [a, b].map(|end| self.reals.offset(&points[&origin], &points[&end]));
                let cross = self.reals.cross(&a, &b);
                sides.push(self.reals.ball_until(cross, Ball::is_nonzero)?.sign() == Some(sign));
            }
            let has_mirror_image = !is_flat && !self.was_flat();
            for is_mirrored in [false, true].into_iter().take(1 + usize::from(has_mirror_image)) {
                if is_mirrored {
                    points.values_mut().for_each(|point| point[1] = self.reals.sub(Reals::ZERO, point[1]));
                }
                if sides.iter().all(|&agrees| agrees != is_mirrored) {
                    let choice = Choice::Solution(2 * index + usize::from(is_mirrored));
                    moves.push(Move { choice, unit, points: points.values().copied().collect(), is_flat });
                }
            }
        }
        Ok(moves)
    }
}
