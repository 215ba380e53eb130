//! All solutions of a system at given parameters, each certified, from all solutions at others.
//!
//! Paths that are lost, end without a certificate, or end where another does, are followed again: with smaller steps,
//! and then in higher precisions. The result is as many different simple solutions as there were at the start, or nothing.

use num_complex::Complex64;

use super::certificate::{Certificate, DOUBLE_BITS, Image, MAX_ERROR, key};
use super::monodromy::{Start, random_point};
use super::registers::Scalar;
use super::tracker::{Pace, Route, Tracker};
use super::{Ball, Quadrics};
use crate::base::{Context, Result, workers};

/// The precisions after that of doubles. Past the last, the certificate's bounds would underflow.
const PRECISIONS: [u64; 3] = [128, 256, 512];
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
    pub const DOUBLES: Self = Self { bits: DOUBLE_BITS };

    /// The effort for parameters that come from fractions of `bits` bits. Small ones are seldom nearly special.
    pub fn for_input(bits: u64) -> Self {
        Self { bits: PRECISIONS.into_iter().find(|&precision| precision >= 4 * bits).unwrap_or(PRECISIONS[2]) }
    }
}

/// The solutions of `system` for any `parameters` in the balls, if they are as many as those of `start`, and simple.
pub fn solve(
    system: &Quadrics,
    start: &Start,
    parameters: &[Ball],
    effort: Effort,
    ctx: &Context,
) -> Result<Option<Vec<Certificate>>> {
    if !parameters.iter().all(|parameter| parameter.bound().to_f64() < MAX_PARAMETER) {
        return Ok(None);
    }
    let (tracker, stops) = (start.tracker(system), stops(&start.parameters, parameters));
    let homotopy = Homotopy { system, start, tracker, stops, parameters, ctx };
    let mut ends: Vec<Option<Certificate>> = vec![None; start.solutions.len()];
    let mut open: Vec<usize> = (0..ends.len()).collect();
    let precise = PRECISIONS.into_iter().filter(|&bits| bits <= effort.bits).map(|bits| (bits, Pace::CAREFUL));
    for (bits, pace) in [(DOUBLE_BITS, Pace::BRISK), (DOUBLE_BITS, Pace::CAREFUL)].into_iter().chain(precise) {
        ctx.phase(if bits == DOUBLE_BITS { "following paths" } else { "following paths precisely" }, open.len() as u64);
        // Precise paths are slow, and at special parameters none of them arrives. So one failure ends their round.
        let batch = if bits == DOUBLE_BITS { open.len() } else { rayon::current_num_threads() };
        for paths in open.chunks(batch) {
            let found = match bits {
                DOUBLE_BITS => homotopy.follow::<Complex64>(paths, pace, bits)?,
                _ => homotopy.follow::<Ball>(paths, pace, bits)?,
            };
            paths.iter().zip(found).for_each(|(&path, end)| ends[path] = end);
            if paths.iter().any(|&path| ends[path].is_none()) {
                break;
            }
        }
        open = doubtful(&ends, system.has_mirror);
        if open.is_empty() {
            return Ok(Some(ends.into_iter().flatten().collect()));
        }
    }
    Ok(None)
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

struct Homotopy<'a> {
    system: &'a Quadrics,
    start: &'a Start,
    tracker: Tracker,
    stops: Vec<Vec<Complex64>>,
    parameters: &'a [Ball],
    ctx: &'a Context,
}

impl Homotopy<'_> {
    fn follow<S: Scalar>(&self, paths: &[usize], pace: Pace, bits: u64) -> Result<Vec<Option<Certificate>>> {
        let lifted = |point: &[Complex64]| Vec::from_iter(point.iter().map(|&z| S::of_double(z)));
        let mut points: Vec<_> = paths.iter().map(|&path| lifted(&self.start.solutions[path])).collect();
        let (mut alive, quiet) = (Vec::from_iter(0..paths.len()), self.ctx.silent());
        for (leg, from) in self.stops.iter().enumerate() {
            let (end, ctx) = match self.stops.get(leg + 1) {
                Some(stop) => (lifted(stop), &quiet),
                None => (self.parameters.iter().map(|ball| S::of_ball(ball, bits)).collect(), self.ctx),
            };
            let ends = self.tracker.track(&Route::straight(from, end, bits), &points, pace, bits, ctx)?;
            (alive, points) = alive.into_iter().zip(ends).filter_map(|(at, end)| Some((at, end?))).unzip();
        }
        let certified = workers::map(points.len(), &|at| {
            self.ctx.check().map(|()| Certificate::new(self.system, self.parameters, points[at].clone(), bits))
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
