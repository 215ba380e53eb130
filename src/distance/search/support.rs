//! What the shape of a few vertices depends on.
//!
//! The vertex that was placed last is replaced by those that it was placed from, until only a bar is left. The steps
//! that were undone on the way decide the shape, whatever the others chose. They are the ones to blame if the shape
//! fails, and doing them again from that bar gives the shape with the fewest square roots.

use std::collections::BTreeSet;

use num_bigint::Sign;

use super::{Choice, Search};
use crate::base::Result;
use crate::distance::conflict::Conflict;
use crate::distance::construction::{Action, Arm, BodyId, Part};
use crate::distance::geometry::{Arithmetic, Shape};
use crate::graph::{Edge, Vertex};
use crate::numeric::{Number, Reals};

/// Some vertices of a body.
#[derive(Clone, Debug)]
pub struct Group {
    pub body: BodyId,
    pub vertices: Vec<Vertex>,
}

/// What is left when no more is undone.
enum Base {
    Bar(Edge),
    /// Vertices of another body, which was taken in.
    Inside(Group),
    /// Vertices as they stand after a step.
    Standing(usize, Vec<Vertex>),
}

/// The steps that were undone, the last first, each with its vertices that count.
struct Support {
    base: Base,
    steps: Vec<(usize, Vec<Vertex>)>,
}

impl Arm {
    /// The vertices whose distance is the radius of this arm, if that is not a given length.
    fn group(self, apex: Vertex) -> Option<Group> {
        self.part.body().map(|body| Group { body, vertices: vec![self.pin, apex] })
    }
}

impl Search<'_> {
    /// The first step whose checks are not known to hold yet.
    pub(super) fn unchecked(&self) -> usize {
        self.levels.len() - usize::from(self.levels.last().is_some_and(|level| level.moves.is_empty()))
    }

    /// Undoes steps for `group`, as long as `allowance` lasts.
    fn support(&self, group: &Group, allowance: &mut usize) -> Support {
        let placed_at = &self.plan.bodies[group.body].placed_at;
        let dated = |vertex: Vertex| (placed_at[&vertex], vertex);
        let (mut left, mut steps) = (BTreeSet::from_iter(group.vertices.iter().copied().map(dated)), Vec::new());
        loop {
            let (last, vertices) = (left.last().map_or(0, |last| last.0), || left.iter().map(|entry| entry.1));
            if left.len() == 2
                && let Ok(ends) = Vec::from_iter(vertices()).try_into()
                && let Some(edge) = self.plan.bar_in(group.body, ends, self.unchecked())
            {
                return Support { base: Base::Bar(edge), steps };
            }
            let pins = match (&self.plan.steps[last].action, self.levels[last].choice) {
                _ if *allowance == 0 => None,
                (Action::Dyad { arms, .. }, Choice::Side(_, second)) => Some([arms[0].pin, second.pin]),
                (&Action::Glue { guest, .. }, Choice::Pins(pins)) => {
                    if vertices().all(|vertex| self.plan.bodies[guest].placed_at.contains_key(&vertex)) {
                        *allowance -= 1;
                        return Support {
                            base: Base::Inside(Group { body: guest, vertices: vertices().collect() }),
                            steps,
                        };
                    }
                    Some(pins)
                }
                _ => None,
            };
            let Some(pins) = pins else { return Support { base: Base::Standing(last, vertices().collect()), steps } };
            *allowance -= 1;
            let first = *left.iter().rev().take_while(|entry| entry.0 == last).last().expect("one was placed last");
            steps.push((last, left.split_off(&first).into_iter().map(|entry| entry.1).collect()));
            left.extend(pins.map(dated));
        }
    }

    /// The choices that the shapes of `groups` depend on. Past `allowance` steps, some more are named.
    pub(super) fn blame(&self, groups: &[Group], mut allowance: usize) -> Conflict {
        let (mut conflict, mut waiting, mut seen) = (Conflict::default(), groups.to_vec(), BTreeSet::new());
        while let Some(group) = waiting.pop() {
            let Support { base, mut steps } = self.support(&group, &mut allowance);
            match base {
                Base::Bar(_) => {}
                Base::Inside(group) => waiting.push(group),
                Base::Standing(step, _) => match self.plan.steps[step].action {
                    Action::Dyad { .. } | Action::Glue { .. } => conflict.merge(Conflict::all_before(step + 1)),
                    _ => steps.push((step, Vec::new())),
                },
            }
            for (step, moved) in steps {
                let level = &self.levels[step];
                conflict.extend(level.is_branching.then_some(step));
                match (&self.plan.steps[step].action, level.choice) {
                    (&Action::Glue { guest, .. }, Choice::Pins(pins)) => {
                        waiting.push(Group { body: guest, vertices: [&moved[..], &pins].concat() });
                    }
                    _ if !seen.insert(step) => {}
                    (&Action::Dyad { apex, arms }, Choice::Side(_, second)) => {
                        waiting.extend([arms[0], second].iter().filter_map(|arm| arm.group(apex)));
                    }
                    _ => waiting.extend(level.inputs.iter().cloned()),
                }
            }
        }
        conflict
    }

    /// The shape of `group`, built afresh from a bar as near to it as `allowance` steps reach.
    pub(super) fn rebuild(&mut self, group: &Group, allowance: &mut usize) -> Result<Shape<Number>> {
        let Support { base, steps } = self.support(group, allowance);
        let mut shape = match base {
            Base::Bar(edge) => {
                let points = [(edge.ends().0, [Reals::ZERO; 2]), (edge.ends().1, [Reals::ONE, Reals::ZERO])];
                Shape { unit: self.length(edge), points: points.into_iter().collect() }
            }
            Base::Inside(group) => self.rebuild(&group, allowance)?,
            Base::Standing(_, vertices) => {
                let Shape { unit, points } = &self.shapes[group.body];
                Shape { unit: *unit, points: vertices.into_iter().map(|vertex| (vertex, points[&vertex])).collect() }
            }
        };
        for (step, vertices) in steps.into_iter().rev() {
            let points = match (&self.plan.steps[step].action, self.levels[step].choice) {
                (&Action::Dyad { apex, arms }, Choice::Side(side, second)) => {
                    let pins = [arms[0].pin, second.pin];
                    let base = self.reals.squared_distance(&shape, pins);
                    let sides = [base, self.radius(arms[0], apex, allowance)?, self.radius(second, apex, allowance)?];
                    let [along, area] = self.reals.heron(&sides);
                    let height = if side == Sign::NoSign { Reals::ZERO } else { self.reals.sqrt(area) };
                    let height = if side == Sign::Minus { self.reals.sub(Reals::ZERO, height) } else { height };
                    vec![self.reals.apex(pins.each_ref().map(|pin| &shape.points[pin]), &base, [&along, &height])]
                }
                (&Action::Glue { guest, .. }, Choice::Pins(pins)) => {
                    let guest =
                        self.rebuild(&Group { body: guest, vertices: [&vertices[..], &pins].concat() }, allowance)?;
                    let turn = self.reals.alignment(&guest, &shape, pins);
                    self.reals.carry(&guest, &vertices, (pins[0], &shape.points[&pins[0]]), &turn)
                }
                _ => unreachable!("no other step is undone"),
            };
            shape.points.extend(vertices.into_iter().zip(points));
        }
        Ok(shape)
    }

    fn radius(&mut self, arm: Arm, apex: Vertex, allowance: &mut usize) -> Result<Number> {
        match arm.part {
            Part::Bar(edge) => Ok(self.length(edge)),
            Part::Body(body) => {
                let shape = self.rebuild(&Group { body, vertices: vec![arm.pin, apex] }, allowance)?;
                Ok(self.reals.squared_distance(&shape, [arm.pin, apex]))
            }
        }
    }
}
