//! The proof that a small box holds exactly one solution, by Krawczyk's operator (1969) in midpoint-radius arithmetic.
//!
//! Let z be an approximate solution of F, and Y an approximate inverse of the Jacobian J there. Measure each coordinate
//! relative to that of z, in the maximum norm. As F is quadratic, T(z + δ) = z + δ − Y·F(z + δ) moves z by at most α,
//! and has slope at most β + 2γ|δ|, where
//!
//!   α bounds Y·F(z),   β bounds I − Y·J,   and γ bounds Y times the terms of degree two.
//!
//! If β ≤ 1/4, then T halves distances in the box of radius 1/(8γ). If 2α is less than that radius, the box has one
//! fixed point, which is a simple solution, and lies within 2α of z. The bounds allow for all rounding, and hold for
//! all parameters in their balls.

use num_complex::Complex64;

use super::magnitude::power_of_two;
use super::registers::Scalar;
use super::{Ball, Magnitude, Quadrics, Variable};

pub const DOUBLE_BITS: u64 = 53;
/// The unknowns must lie between the reciprocal of this and this, so that no bound leaves the range of doubles.
const RANGE: f64 = 1e60;
/// It is added to the error of each parameter, and covers what underflows.
const TINY: f64 = 1e-200;
/// The bounds are themselves rounded sums of positive doubles, which this factor more than makes up for.
const SLACK: f64 = 1.001;
/// The largest relative error that is accepted. It keeps the boxes that must be compared few.
pub const MAX_ERROR: f64 = 1e-6;

/// A point with one solution near it, and no other. Distances are relative to each of its coordinates.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// The point, or if there is a precise one, its nearest doubles.
    pub(super) rounded: Vec<Complex64>,
    precise: Option<Vec<Ball>>,
    /// How far the solution can be.
    pub(super) error: f64,
    /// How far no other solution is.
    pub(super) isolation: f64,
    /// A point within `isolation` is no further from the solution than this times its largest residual.
    pub(super) gain: f64,
}

/// A number that is close for close solutions, mirror images and conjugates. It changes by less than the number of
/// unknowns times their relative change.
pub fn key(point: &[Complex64]) -> f64 {
    let weight = |at: usize| 0.25 + 0.2 * ((at + 1) as f64).sin();
    let imbalances = point.as_chunks().0.iter().map(|[a, b]| (a.norm_sqr() / b.norm_sqr()).ln().abs());
    imbalances.enumerate().map(|(at, imbalance)| weight(at) * imbalance).sum::<f64>().clamp(0.0, 1e9)
}

/// How two solutions may be related.
#[derive(Clone, Copy, Default)]
pub struct Image {
    /// Each unknown of even index is exchanged with the next.
    pub is_mirrored: bool,
    pub is_conjugated: bool,
}

impl Certificate {
    /// Proves that there is a solution near `point`, if arithmetic of `bits` bits can.
    pub(super) fn new<S: Scalar>(system: &Quadrics, parameters: &[Ball], mut point: Vec<S>, bits: u64) -> Option<Self> {
        let values: Vec<S> = parameters.iter().map(|ball| S::of_ball(ball, bits)).collect();
        let at = Evaluation { system, parameters: &values, bits };
        let inverse = invert(at.jacobian(&point), bits)?;
        for _ in 0..2 {
            let residuals = at.residuals(&point);
            for (unknown, row) in point.iter_mut().zip(&inverse) {
                row.iter().zip(&residuals).for_each(|(entry, residual)| unknown.sub_product(entry, residual, bits));
            }
        }
        let sizes: Vec<f64> = point.iter().map(S::size).collect();
        if !sizes.iter().all(|size| (RANGE.recip()..RANGE).contains(size)) {
            return None;
        }

        // A product or a sum errs by at most `unit` times the sizes that went into it, and no sum is longer than
        // `chain`.
        let unit = power_of_two(4 - bits as i64);
        let chain = (2 * system.equations.iter().map(Vec::len).max().unwrap_or(0) + sizes.len() + 2) as f64;
        let parameter_sizes: Vec<f64> = parameters.iter().map(|ball| ball.bound().to_f64()).collect();
        let errors = parameters.iter().zip(&parameter_sizes).map(|(p, size)| p.radius().to_f64() + unit * size + TINY);
        let (errors, exact): (Vec<f64>, _) = (errors.collect(), vec![0.0; sizes.len()]);
        // For each equation: the error in its value, that in its row of J, and the size of its terms of degree two.
        let mut bounds = Vec::new();
        for (terms, residual) in system.equations.iter().zip(at.residuals(&point)) {
            let (mut doubt, mut size, mut curvature) = (0.0, 0.0, 0.0);
            for term in terms {
                let [a, b] = term.factors.map(|factor| factor.pick(&1.0, &sizes, &parameter_sizes));
                let [error_a, error_b] = term.factors.map(|factor| factor.pick(&0.0, &exact, &errors));
                (doubt, size) = (doubt + a * error_b + (b + error_b) * error_a, size + a * b);
                curvature +=
                    if matches!(term.factors, [Variable::Unknown(_), Variable::Unknown(_)]) { a * b } else { 0.0 };
            }
            let value = residual.to_double().l1_norm() + doubt + unit * (terms.len() + 1) as f64 * size;
            bounds.push([value, 2.0 * (doubt + unit * chain * size), curvature, 1.0]);
        }

        let jacobian = at.jacobian(&point);
        let entries = jacobian.iter().map(|row| row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).collect());
        let entries: Vec<Vec<(usize, &S)>> = entries.collect();
        let mut greatest = [0f64; 4];
        for (index, row) in inverse.iter().enumerate() {
            let mut defect = unit_vector::<S>(index, sizes.len());
            let mut sums = [0.0, unit * chain * sizes[index], 0.0, 0.0];
            for ((factor, entries), bounds) in row.iter().zip(&entries).zip(&bounds) {
                entries.iter().for_each(|&(column, entry)| defect[column].sub_product(factor, entry, bits));
                let size = factor.to_double().l1_norm();
                sums.iter_mut().zip(bounds).for_each(|(sum, bound)| *sum += size * bound);
            }
            sums[1] += defect.iter().zip(&sizes).map(|(entry, size)| entry.to_double().l1_norm() * size).sum::<f64>();
            for (greatest, sum) in greatest.iter_mut().zip(sums) {
                *greatest = greatest.max(Some(SLACK * sum / sizes[index]).filter(|bound| bound.is_finite())?);
            }
        }
        let [alpha, beta, gamma, gain] = greatest;
        let (error, isolation) = (2.0 * alpha, (8.0 * gamma).recip().min(0.125));
        // Newton's method needs some room to converge in, and the test for real solutions some more.
        (beta <= 0.25 && error <= MAX_ERROR && 16.0 * error < isolation).then(|| Self {
            rounded: point.iter().map(S::to_double).collect(),
            precise: (bits > DOUBLE_BITS).then(|| point.iter().map(S::to_ball).collect()),
            error,
            isolation,
            gain: 2.0 * gain,
        })
    }

    pub(super) fn centre(&self) -> Vec<Ball> {
        self.precise.clone().unwrap_or_else(|| self.rounded.iter().map(Scalar::to_ball).collect())
    }

    /// The certificate of the mirror image, in a system that has one.
    pub fn mirrored(&self) -> Self {
        fn exchanged<T: Clone>(point: &[T]) -> Vec<T> {
            (0..point.len()).map(|at| point[at ^ 1].clone()).collect()
        }
        Self { rounded: exchanged(&self.rounded), precise: self.precise.as_deref().map(exchanged), ..*self }
    }

    /// False only if this solution is not the `image` of the other.
    pub(super) fn may_be(&self, other: &Self, image: Image) -> bool {
        let (reach, flip) = (SLACK * (self.error + other.error), usize::from(image.is_mirrored));
        let mut pairs = self.rounded.iter().enumerate().map(|(at, a)| (a, other.rounded[at ^ flip]));
        let is_near = |(a, b): (&Complex64, Complex64)| {
            (a - if image.is_conjugated { b.conj() } else { b }).size() <= (reach + 1e-14) * a.size().max(b.size())
        };
        pairs.all(is_near) && {
            let theirs = other.centre();
            self.centre().iter().enumerate().all(|(at, a)| {
                let b =
                    if image.is_conjugated { theirs[at ^ flip].clone().conjugate() } else { theirs[at ^ flip].clone() };
                a.sub(&b, Ball::ALL_DOUBLES).size() <= Magnitude::new(reach, 0) * a.size().max(b.size())
            })
        }
    }

    /// Whether each unknown of even index is the conjugate of the next, given that conjugating and exchanging them
    /// takes solutions to solutions. If the image is near at all, it is within the box that has only one.
    pub fn is_self_conjugate(&self) -> bool {
        self.may_be(self, Image { is_mirrored: true, is_conjugated: true })
    }

    /// The unknowns, roughly.
    pub fn point(&self) -> &[Complex64] {
        &self.rounded
    }

    /// A distance from the solution, in each unknown, within which there is no other.
    pub fn clearance(&self) -> Magnitude {
        Magnitude::new(self.rounded.iter().map(Scalar::size).fold(f64::INFINITY, f64::min) * self.isolation, -1)
    }
}

/// A system at given parameters.
struct Evaluation<'a, S> {
    system: &'a Quadrics,
    parameters: &'a [S],
    bits: u64,
}

impl<S: Scalar> Evaluation<'_, S> {
    fn add(&self, sum: &mut S, factors: [Variable; 2], is_negative: bool, point: &[S]) {
        let one = S::of_double(Complex64::ONE);
        let [a, b] = factors.map(|factor| factor.pick(&one, point, self.parameters));
        sum.sub_product(&if is_negative { a.clone() } else { a.negated() }, b, self.bits);
    }

    fn residuals(&self, point: &[S]) -> Vec<S> {
        let mut sums = vec![S::of_double(Complex64::ZERO); point.len()];
        for (sum, terms) in sums.iter_mut().zip(&self.system.equations) {
            terms.iter().for_each(|term| self.add(sum, term.factors, term.is_negative, point));
        }
        sums
    }

    fn jacobian(&self, point: &[S]) -> Vec<Vec<S>> {
        let mut rows = vec![vec![S::of_double(Complex64::ZERO); point.len()]; point.len()];
        for (row, terms) in rows.iter_mut().zip(&self.system.equations) {
            for term in terms {
                for (column, other) in term.derivatives() {
                    self.add(&mut row[column], [other, Variable::One], term.is_negative, point);
                }
            }
        }
        rows
    }
}

fn unit_vector<S: Scalar>(index: usize, length: usize) -> Vec<S> {
    (0..length).map(|at| S::of_double(f64::from(u8::from(at == index)).into())).collect()
}

/// An approximate inverse, by Gauss-Jordan elimination in place with partial pivoting.
fn invert<S: Scalar>(mut rows: Vec<Vec<S>>, bits: u64) -> Option<Vec<Vec<S>>> {
    let (zero, one, mut swaps) = (S::of_double(Complex64::ZERO), S::of_double(Complex64::ONE), Vec::new());
    for k in 0..rows.len() {
        let size = |&row: &usize| rows[row][k].to_double().l1_norm();
        let best = (k..rows.len()).max_by(|a, b| size(a).total_cmp(&size(b))).filter(|row| size(row) > 0.0)?;
        rows.swap(k, best);
        swaps.push(best);
        let mut pivot = std::mem::take(&mut rows[k]);
        let scale = std::mem::replace(&mut pivot[k], one.clone()).recip(bits).negated();
        for entry in &mut pivot {
            let old = std::mem::replace(entry, zero.clone());
            entry.sub_product(&old, &scale, bits);
        }
        for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|entry| !entry.is_zero())) {
            let multiple = std::mem::replace(&mut row[k], zero.clone());
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| entry.sub_product(&multiple, above, bits));
        }
        rows[k] = pivot;
    }
    for (k, &other) in swaps.iter().enumerate().rev() {
        rows.iter_mut().for_each(|row| row.swap(k, other));
    }
    Some(rows)
}
