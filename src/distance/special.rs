//! The real placements of a framework by the exact solver, which takes any lengths.
//!
//! Each comes from a real root of an exact parametrization. Its coordinates are dot and cross products with the first
//! edge, so they are polynomials at that root too, and it is certain which are zero.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;
use num_traits::One;

use super::evaluate::{Evaluator, Formula};
use super::geometry::Point;
use super::lengths::Merged;
use super::solve::{self, Lengths, Parametrization, Realizations};
use crate::base::{Context, Result};
use crate::graph::{Edge, Vertex};
use crate::numeric::{Ball, Implicit, Number, Reals};
use crate::univariate::IntPoly;
use crate::univariate::roots::{Real, real_roots};

/// The precision at which zeros are looked for.
const FIRST_BITS: u64 = 256;

/// The real placements up to congruence. In each, the first edge that is not zero runs from (0, 0) to (1, 0).
pub struct ExactPlacements {
    /// The squared length of that edge.
    pub unit: BigRational,
    /// For each vertex, the position of its point among those of a placement.
    positions: BTreeMap<Vertex, usize>,
    placements: Vec<Rc<Placement>>,
}

/// The coordinates as functions of the root.
struct Formulas {
    poly: IntPoly,
    table: Vec<IntPoly>,
    denominator: Formula,
    norm: Formula,
    coordinates: Vec<Coordinates>,
    /// The position of the first edge's higher end.
    pinned: usize,
    /// The squared length of the parametrization's base, over the unit.
    scale: BigRational,
}

/// What gives the coordinates of a vertex, from its offset v and the first edge's offset w from the origin.
struct Coordinates {
    /// v · w, times the norm and the square of the denominator.
    dot: Formula,
    /// v · w, times the square of the denominator, where the norm is zero.
    flat_dot: Formula,
    /// w × v, times the square root of the norm and of the cube of the denominator.
    cross: Formula,
}

struct Placement {
    /// There are none if all vertices coincide.
    source: Option<(Rc<Formulas>, Real)>,
    /// The best balls so far, with their precision. A coordinate that is zero is so exactly.
    known: RefCell<(u64, Rc<[Ball]>)>,
}

impl ExactPlacements {
    /// The placements with these `lengths`, unless there are infinitely many complex ones.
    pub fn new(lengths: &Lengths, ctx: &Context) -> Result<Option<Self>> {
        let mut found = Self { unit: BigRational::one(), positions: BTreeMap::new(), placements: Vec::new() };
        let Some(merged) = Merged::new(lengths) else { return Ok(Some(found)) };
        let mut leaders: Vec<Vertex> = merged.leaders.values().copied().collect();
        leaders.sort_unstable();
        leaders.dedup();
        let position = |leader: &Vertex| leaders.partition_point(|other| other < leader);
        found.positions = merged.leaders.iter().map(|(&vertex, leader)| (vertex, position(leader))).collect();
        let Some(unit) = merged.lengths.values().next() else {
            found
                .placements
                .push(Rc::new(Placement { source: None, known: (u64::MAX, [Ball::ZERO; 2].into()).into() }));
            return Ok(Some(found));
        };
        found.unit = unit.clone();
        let formulas = match solve::parametrize(&merged.lengths, ctx)? {
            Realizations::Empty => return Ok(Some(found)),
            Realizations::Infinite => return Ok(None),
            Realizations::Finite(all) => Rc::new(Formulas::new(all, &merged.lengths)),
        };
        for root in real_roots(&formulas.poly, ctx)? {
            if let Some(balls) = formulas.at(&root, FIRST_BITS, ctx)? {
                let (source, known) = (Some((formulas.clone(), root)), (FIRST_BITS, balls).into());
                found.placements.push(Rc::new(Placement { source, known }));
            }
        }
        Ok(Some(found))
    }

    pub fn len(&self) -> usize {
        self.placements.len()
    }

    /// The points of one placement. A coordinate that is zero is [`Reals::ZERO`].
    pub fn points(&self, index: usize, reals: &mut Reals) -> BTreeMap<Vertex, Point<Number>> {
        let (placement, balls) = (&self.placements[index], self.placements[index].known.borrow().1.clone());
        let mut numbers = reals.implicit(placement.clone(), Vec::new(), balls.len());
        for (number, ball) in numbers.iter_mut().zip(&*balls).filter(|(_, ball)| !ball.is_nonzero()) {
            assert_eq!(ball.sign(), Some(Sign::NoSign), "a coordinate is known to many bits");
            *number = Reals::ZERO;
        }
        if let Some((formulas, _)) = &placement.source {
            numbers[2 * formulas.pinned] = Reals::ONE;
        }
        self.positions.iter().map(|(&vertex, &at)| (vertex, [numbers[2 * at], numbers[2 * at + 1]])).collect()
    }
}

impl Implicit for Placement {
    fn balls(&self, _: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>> {
        let mut known = self.known.borrow_mut();
        if let Some((formulas, root)) = self.source.as_ref().filter(|_| known.0 < bits) {
            *known = (bits, formulas.at(root, bits, ctx)?.expect("the root has been found real"));
        }
        Ok(known.1.clone())
    }
}

impl Formulas {
    /// The formulas for `all` realizations of `lengths`, of which there are some and none is zero.
    fn new(all: Parametrization, lengths: &Lengths) -> Self {
        let (first, unit) = lengths.first_key_value().expect("there are lengths");
        let ((origin, pinned), mut table) = (first.ends(), Vec::new());
        let mut enter = |p: IntPoly| {
            table.push(p);
            table.len() - 1
        };
        let [d, n] = [&all.denominator, &all.norm].map(|p| enter(p.clone()));
        let mut offset = |v: Vertex| {
            let [here, there] = [v, origin].map(|end| [&all.along[&end][0], &all.across[&end]]);
            [0, 1].map(|axis| enter(here[axis].sub(there[axis])))
        };
        let [wx, wy] = offset(pinned);
        let coordinates = |[x, y]: [usize; 2]| Coordinates {
            dot: Formula::new(&[&[x, wx, n], &[y, wy, d]], &[]),
            flat_dot: Formula::new(&[&[x, wx]], &[]),
            cross: Formula::new(&[&[y, wx]], &[&[x, wy]]),
        };
        let coordinates = all.along.keys().map(|&v| coordinates(offset(v))).collect();
        let [denominator, norm] = [d, n].map(|factor| Formula::new(&[&[factor]], &[]));
        let base = Edge::new(all.pins[0], all.pins[1]).expect("the pins differ");
        let (pinned, scale) = (all.along.range(..pinned).count(), &lengths[&base] / unit);
        Self { poly: all.poly, table, denominator, norm, coordinates, pinned, scale }
    }

    /// The coordinates at `root`, each to `bits` bits, unless they are not real.
    fn at(&self, root: &Real, bits: u64, ctx: &Context) -> Result<Option<Rc<[Ball]>>> {
        let mut evaluator = Evaluator::new(&self.poly, root, &self.table, bits, ctx)?;
        let mut value = |formula| evaluator.value(formula, ctx);
        let (d, n) = (value(&self.denominator)?, value(&self.norm)?);
        let (product, is_flat) = (d.mul(&n, bits), !n.is_nonzero());
        if product.sign() == Some(Sign::Minus) {
            return Ok(None);
        }
        let scale = Ball::rational(&self.scale, bits).div(&d.mul(&d, bits), bits);
        let (along, across) = (scale.div(&n, bits), scale.mul(&d, bits).div(&product.sqrt(bits), bits));
        // The origin is the lowest vertex.
        let mut balls = vec![Ball::ZERO; 2];
        for (at, Coordinates { dot, flat_dot, cross }) in self.coordinates.iter().enumerate().skip(1) {
            balls.push(if is_flat { value(flat_dot)?.mul(&scale, bits) } else { value(dot)?.mul(&along, bits) });
            balls.push(if is_flat || at == self.pinned { Ball::ZERO } else { value(cross)?.mul(&across, bits) });
        }
        Ok(Some(balls.into()))
    }
}
