//! All solutions of a system at given parameters, each certified, from all solutions at others.
//!
//! Paths that are lost, end without a certificate, or end where another does, are followed again: with smaller steps,
//! and then in higher precisions. What is found are different simple solutions, at most as many as at the start.

use num_complex::Complex64;

use super::certificate::{Certificate, DOUBLE_BITS, Image, MAX_ERROR, key};
use super::monodromy::{Start, random_point};
use super::registers::Scalar;
use super::tracker::{Pace, Route, Tracker};
use super::wide::DoubleDouble;
use super::{Ball, Quadrics};
use crate::base::{Context, Result, workers};

/// The precision and the pace of each round. Past the last, the certificate's bounds would underflow.
const ROUNDS: [(u64, Pace); 5] = [
    (DOUBLE_BITS, Pace::BRISK),
    (DOUBLE_BITS, Pace::CAREFUL),
    (DoubleDouble::BITS, Pace::CAREFUL),
    (256, Pace::CAREFUL),
    (512, Pace::CAREFUL),
];
/// A straight route to much larger parameters would change the most where its own variable is coarsest. So they grow by
/// at most this factor on each leg.
const LEG_GROWTH: f64 = 1e3;
/// Parameters larger than this give unknowns that no certificate covers.
const MAX_PARAMETER: f64 = 1e100;

/// How far to go for the paths that doubles cannot follow.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The highest precision that is worth trying.
    pub bits: u64,
}

impl Effort {
    /// All that vector lanes can do. Beyond it, a path takes about a second.
    pub const LANES: Self = Self { bits: DoubleDouble::BITS };
    pub const MOST: Self = Self { bits: ROUNDS[ROUNDS.len() - 1].0 };

    /// The effort for parameters that come from fractions of `bits` bits. Small ones are seldom nearly special.
    pub fn for_input(bits: u64) -> Self {
        let mut precisions = ROUNDS.into_iter().map(|round| round.0.max(Self::LANES.bits));
        precisions.find(|&precision| precision >= 3 * bits).map_or(Self::MOST, |bits| Self { bits })
    }
}

/// The parameters at which the legs of the way to `end` begin.
fn stops(start: &[Complex64], end: &[Ball]) -> Vec<Vec<Complex64>> {
    let sizes: Vec<f64> = end.iter().map(|parameter| parameter.size().to_f64().max(1.0)).collect();
    let (mut stops, mut rng, mut most) = (vec![start.to_vec()], fastrand::Rng::with_seed(0), LEG_GROWTH);
    while sizes.iter().any(|&size| size > most) {
        stops.push(sizes.iter().map(|size| random_point(&mut rng) * size.min(most)).collect());
        most *= LEG_GROWTH;
    }
    stops
}

/// The paths from the solutions of a start to those for any `parameters` in some balls.
pub struct Homotopy<'a> {
    system: &'a Quadrics,
    start: &'a Start,
    tracker: Tracker,
    parameters: Vec<Ball>,
    ends: Vec<Option<Certificate>>,
    /// The paths that have not come to a solution of their own, and the first round that they have not all had.
    open: Vec<usize>,
    round: usize,
    ctx: Context,
}

impl<'a> Homotopy<'a> {
    /// The `parameters` should be known to the precision of the greatest effort.
    pub fn new(system: &'a Quadrics, start: &'a Start, parameters: Vec<Ball>, ctx: Context) -> Self {
        let (ends, open) = (vec![None; start.solutions.len()], (0..start.solutions.len()).collect());
        Self { system, start, tracker: start.tracker(system), parameters, ends, open, round: 0, ctx }
    }

    /// The solutions, if all but `missing` paths come to different simple ones within this `effort`.
    pub fn solutions(&mut self, missing: usize, effort: Effort) -> Result<Option<Vec<Certificate>>> {
        let is_in_range = self.parameters.iter().all(|parameter| parameter.bound().to_f64() < MAX_PARAMETER);
        for (round, &(bits, pace)) in ROUNDS.iter().enumerate().skip(self.round) {
            if self.open.len() <= missing || bits > effort.bits || !is_in_range {
                break;
            }
            let name = if bits == DOUBLE_BITS { "following paths" } else { "following paths precisely" };
            self.ctx.phase(name, self.open.len() as u64);
            // At special parameters some paths cannot arrive. Where they are slow, too many of those end the round.
            let batch = if bits <= Effort::LANES.bits { self.open.len() } else { rayon::current_num_threads() };
            let (mut batches, mut lost) = (self.open.chunks(batch), 0);
            while lost <= missing
                && let Some(paths) = batches.next()
            {
                let found = match bits {
                    DOUBLE_BITS => self.follow::<Complex64>(paths, pace, bits)?,
                    DoubleDouble::BITS => self.follow::<DoubleDouble>(paths, pace, bits)?,
                    _ => self.follow::<Ball>(paths, pace, bits)?,
                };
                lost += found.iter().filter(|end| end.is_none()).count();
                paths.iter().zip(found).for_each(|(&path, end)| self.ends[path] = end);
            }
            self.round = if batches.len() == 0 { round + 1 } else { self.round };
            self.open = doubtful(&self.ends, self.system.has_mirror);
        }
        let settled = self.ends.iter().enumerate().filter(|(path, _)| self.open.binary_search(path).is_err());
        Ok((self.open.len() == missing).then(|| settled.filter_map(|(_, end)| end.clone()).collect()))
    }

    fn follow<S: Scalar>(&self, paths: &[usize], pace: Pace, bits: u64) -> Result<Vec<Option<Certificate>>> {
        let lifted = |point: &[Complex64]| Vec::from_iter(point.iter().map(|&z| S::of_double(z)));
        let mut points: Vec<_> = paths.iter().map(|&path| lifted(&self.start.solutions[path])).collect();
        let (mut alive, quiet) = (Vec::from_iter(0..paths.len()), self.ctx.silent());
        let stops = stops(&self.start.parameters, &self.parameters);
        for (leg, from) in stops.iter().enumerate() {
            let (end, ctx) = match stops.get(leg + 1) {
                Some(stop) => (lifted(stop), &quiet),
                None => (self.parameters.iter().map(|ball| S::of_ball(ball, bits)).collect(), &self.ctx),
            };
            let ends = self.tracker.track(&Route::straight(from, end, bits), &points, pace, bits, ctx)?;
            (alive, points) = alive.into_iter().zip(ends).filter_map(|(at, end)| Some((at, end?))).unzip();
        }
        let certified = workers::map(points.len(), &|at| {
            self.ctx.check().map(|()| Certificate::new(self.system, &self.parameters, points[at].clone(), bits))
        })?;
        let mut ends = vec![None; paths.len()];
        alive.into_iter().zip(certified).for_each(|(at, end)| ends[at] = end);
        Ok(ends)
    }
}

/// The paths that have no end, or whose end may be that of another path or a mirror image.
fn doubtful(ends: &[Option<Certificate>], has_mirror: bool) -> Vec<usize> {
    let found = ends.iter().enumerate().filter_map(|(path, end)| end.as_ref().map(|end| (key(end.point()), path, end)));
    let mut found: Vec<_> = found.collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut is_doubtful: Vec<bool> = ends.iter().map(Option::is_none).collect();
    for (at, &(key, path, end)) in found.iter().enumerate() {
        let window = 3.0 * MAX_ERROR * end.point().len() as f64;
        for &(_, other_path, other) in found[at..].iter().take_while(|other| other.0 <= key + window) {
            let is_same = other_path != path && end.may_be(other, Image::default());
            if is_same || (has_mirror && end.may_be(other, Image { is_mirrored: true, is_conjugated: false })) {
                (is_doubtful[path], is_doubtful[other_path]) = (true, true);
            }
        }
    }
    (0..ends.len()).filter(|&path| is_doubtful[path]).collect()
}
