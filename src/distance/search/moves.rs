//! The moves of each step, and the checks that they must pass.

use num_bigint::Sign;
use num_rational::BigRational;

use super::{Choice, Level, Measure, Move, Search};
use crate::distance::conflict::NEAR;
use crate::distance::construction::{Action, Arm, BodyId, Part};
use crate::distance::error::Result;
use crate::distance::geometry::{Arithmetic, Point};
use crate::graph::{Edge, Vertex};
use crate::numeric::{Number, Reals};

/// The tangent of half an arbitrary angle. No drawing is likely to have it.
const ARBITRARY_SLOPE: [i64; 2] = [48_271, 131_071];

impl Search<'_> {
    /// Adds a level for the next step, with the moves that pass its checks.
    pub(super) fn open(&mut self) -> Result<()> {
        let (moves, inputs, conflict) = Default::default();
        let (choice, is_branching, is_flat) = (Choice::Start, false, false);
        self.levels.push(Level { moves, taken: 0, choice, is_branching, is_flat, inputs, conflict, numbers: 0 });
        let step = &self.plan.steps[self.now()];
        let start = |unit, points| vec![Move { choice: Choice::Start, unit: Some(unit), points, is_flat: true }];
        let mut checks = &step.checks[..];
        let moves = match &step.action {
            &Action::Bar(edge) => start(self.length(edge), vec![[Reals::ZERO; 2], [Reals::ONE, Reals::ZERO]]),
            Action::Anchors => start(Reals::ONE, self.anchors()),
            Action::Core(links) => self.core_moves(links)?,
            Action::Exact(links) => self.exact_moves(links)?,
            &Action::Dyad { apex, arms } => self.dyad_moves(apex, arms, &mut checks)?,
            Action::Glue { guest, shared, settled } => self.glue_moves(*guest, shared, *settled)?,
        };
        self.level().is_branching = moves.len() > 1 || moves.iter().any(|one| one.choice == Choice::Arbitrary);
        let (mut passed, mut failed_on) = (Vec::new(), Vec::new());
        for candidate in moves {
            self.apply(&candidate);
            let Some(group) = self.failed_check(checks)?.and_then(|measure| measure.group()) else {
                passed.push(candidate);
                continue;
            };
            if candidate.choice == Choice::Arbitrary {
                return Err(self.free_to_turn());
            }
            failed_on.extend(&group.vertices);
            let conflict = self.blame(&[group], NEAR);
            self.level().conflict.merge(conflict);
        }
        if passed.is_empty() && self.now() >= self.furthest.0 {
            failed_on.extend(self.level().inputs.iter().flat_map(|group| &group.vertices).chain(step.placed.first()));
            self.furthest = (self.now(), failed_on);
        }
        (self.level().moves, self.level().numbers) = (passed, self.reals.len());
        Ok(())
    }

    /// The first of the lengths in `checks` and the step's orientations that does not hold.
    fn failed_check(&mut self, checks: &[Edge]) -> Result<Option<Measure>> {
        let body = self.plan.steps[self.now()].body;
        for triple in self.triples.get(&self.now()).cloned().unwrap_or_default() {
            if self.signed(Measure::Cross(body, triple))?.1 != Sign::Plus {
                return Ok(Some(Measure::Cross(body, triple)));
            }
        }
        for &edge in checks {
            let distance = Measure::SquaredDistance(body, edge.ends().into());
            if !self.are_equal([distance, Measure::Length(edge)])? {
                return Ok(Some(distance));
            }
        }
        Ok(None)
    }

    /// Notes that the moves of this step depend on `measures`.
    pub(super) fn consult(&mut self, measures: &[Measure]) {
        self.level().inputs.extend(measures.iter().filter_map(Measure::group));
    }

    /// The places of `apex`. Where the pins of its arms coincide, bars are taken from the front of `checks` instead.
    fn dyad_moves(&mut self, apex: Vertex, arms: [Arm; 2], checks: &mut &[Edge]) -> Result<Vec<Move>> {
        let (body, [first, mut second]) = (self.plan.steps[self.now()].body, arms);
        let origin = self.shapes[body].points[&first.pin];
        let only = |choice, point| {
            Ok(vec![Move { choice, unit: None, points: vec![point], is_flat: choice != Choice::Arbitrary }])
        };
        loop {
            let [radius, other] = [first, second].map(|arm| self.span(arm.part, [arm.pin, apex]));
            let sides = [self.span(Part::Body(body), [first.pin, second.pin]), radius, other];
            self.consult(&sides);
            let (base, is_apart) = self.signed(sides[0])?;
            if is_apart != Sign::NoSign {
                return self.circle_moves([first, second], base, sides);
            } else if !self.are_equal([radius, other])? {
                return Ok(Vec::new());
            }
            if let Some(&edge) = checks.split_off_first() {
                let (a, b) = edge.ends();
                second = Arm { part: Part::Bar(edge), pin: if a == apex { b } else { a } };
                continue;
            }
            let (radius, Sign::Plus) = self.signed(radius)? else { return only(Choice::Start, origin) };
            let turn = self.arbitrary_turn(radius, self.shapes[body].unit);
            return only(Choice::Arbitrary, self.reals.reach(&origin, &[Reals::ONE, Reals::ZERO], &turn));
        }
    }

    /// Where the circles of two `arms` meet. `sides` are the squared sides of their triangle, and `base` is the first.
    fn circle_moves(&mut self, arms: [Arm; 2], base: Number, sides: [Measure; 3]) -> Result<Vec<Move>> {
        let values = [base, self.value(sides[1]), self.value(sides[2])];
        let [along, area] = self.reals.heron(&values);
        let heights = match self.sign(area, |reals, n| reals.heron(&[n[0], n[1], n[2]])[1], &sides)? {
            Sign::Minus => Vec::new(),
            Sign::NoSign => vec![(Sign::NoSign, Reals::ZERO)],
            Sign::Plus => {
                let height = self.reals.sqrt(area);
                let below = (!self.was_flat()).then(|| (Sign::Minus, self.reals.sub(Reals::ZERO, height)));
                [(Sign::Plus, height)].into_iter().chain(below).collect()
            }
        };
        self.has_left_complex |= heights.is_empty();
        let pins = arms.map(|arm| self.shapes[self.plan.steps[self.now()].body].points[&arm.pin]);
        let moves = heights.into_iter().map(|(side, height)| Move {
            choice: Choice::Side(side, arms[1]),
            unit: None,
            points: vec![self.reals.apex(pins.each_ref(), &base, [&along, &height])],
            is_flat: side == Sign::NoSign,
        });
        Ok(moves.collect())
    }

    /// A turn by an arbitrary angle, with the stretch that takes squared lengths in the unit `from` to the unit `to`.
    fn arbitrary_turn(&mut self, from: Number, to: Number) -> Point<Number> {
        let ([p, q], ratio) = (ARBITRARY_SLOPE, self.reals.div(from, to));
        let stretch = self.reals.sqrt(ratio);
        [q * q - p * p, 2 * p * q].map(|part| {
            let part = self.reals.fraction(BigRational::new(part.into(), (p * p + q * q).into()));
            self.reals.mul(part, stretch)
        })
    }

    /// The one place of `guest`, if it fits.
    fn glue_moves(&mut self, guest: BodyId, shared: &[Vertex], settled: usize) -> Result<Vec<Move>> {
        let (step, origin) = (&self.plan.steps[self.now()], shared[0]);
        let mut partner = None;
        for (at, &vertex) in shared.iter().enumerate().skip(1) {
            // The distance from the origin fixes a vertex that coincides with it, and the first that does not.
            let tests = match partner {
                None => vec![[step.body, guest].map(|body| self.span(Part::Body(body), [origin, vertex]))],
                Some(partner) => Vec::from_iter(
                    [Measure::Cross, Measure::Dot]
                        .map(|kind| [step.body, guest].map(|body| kind(body, [origin, partner, vertex]))),
                ),
            };
            for test in tests.iter().filter(|_| at >= settled) {
                if !self.are_equal(*test)? {
                    self.consult(test);
                    return Ok(Vec::new());
                }
            }
            if partner.is_none() {
                self.consult(&tests[0][1..]);
                partner = (self.signed(tests[0][1])?.1 != Sign::NoSign).then_some(vertex);
            }
        }
        let (choice, turn) = match partner {
            Some(partner) => {
                let turn = self.reals.alignment(&self.shapes[guest], &self.shapes[step.body], [origin, partner]);
                (Choice::Pins([origin, partner]), turn)
            }
            None if step.placed.is_empty() => (Choice::Start, [Reals::ONE, Reals::ZERO]),
            None => (Choice::Arbitrary, self.arbitrary_turn(self.shapes[guest].unit, self.shapes[step.body].unit)),
        };
        let pin = (origin, &self.shapes[step.body].points[&origin]);
        let points = self.reals.carry(&self.shapes[guest], &step.placed, pin, &turn);
        Ok(vec![Move { choice, unit: None, points, is_flat: choice != Choice::Arbitrary }])
    }
}
