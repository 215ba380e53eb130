//! The lengths that the others contradict.
//!
//! A length is a suspect if leaving it out lowers the cost by far more than the noise of the rest explains, and no
//! other length would do about as well in its stead. This is Baarda's data snooping (1968), with the variance
//! estimated.

use super::levenberg::Tolerance;
use super::network::{Bar, Loss, Network};
use super::point::Point;
use super::search::Search;
use crate::base::Result;

/// The chance that normal noise alone gives a suspect in a network.
const FALSE_ALARM: f64 = 0.005;
/// No fewer standard deviations count, since real noise differs from length to length.
const LEAST_DEVIATIONS: f64 = 6.5;
/// A smaller error than this share of a usual length is rounding, even where all other lengths are exact.
const LEAST_ERROR: f64 = 1e-4;
/// A rival explanation must cost this many variances more.
const MARGIN: f64 = 6.0;
/// With fewer lengths to spare, a median says little, and lengths are left out one by one.
const FEW: usize = 20;
/// A variance so high may come of a wrong length that has bent all the network.
const NOISY: f64 = 4e-4;
/// A length with less redundancy than this is not checked by the others.
const UNCHECKED: f64 = 1e-3;

/// The outcome of leaving suspects out.
pub struct Verdict<const D: usize> {
    /// Positions among the bars, the worst first.
    pub suspects: Vec<usize>,
    /// Sets of bars that contradict each other, any of which may be the wrong one.
    pub ties: Vec<Vec<usize>>,
    /// A placement that fits the bars that are no suspects, if another search has made one.
    pub points: Option<Vec<Point<D>>>,
}

/// The drop in cost past which one of `count` lengths is wrong, where the others have `cost` and `freedom` to spare.
pub fn critical_drop(cost: f64, freedom: f64, count: usize) -> f64 {
    // Student's tail falls off as (1 + t²/ν)^(-ν/2), which bounds it.
    let bound = freedom * ((count as f64 / FALSE_ALARM).powf(2.0 / freedom) - 1.0) * (1.0 - 0.6 / freedom.sqrt());
    (bound.max(LEAST_DEVIATIONS.powi(2)) * cost / freedom).max(LEAST_ERROR.powi(2))
}

impl<const D: usize> Search<'_, D> {
    /// What leaving out each bar would take off the cost, to first order, and how many lengths are to spare.
    fn drops(&mut self) -> Result<(Vec<f64>, Vec<f64>, f64)> {
        let redundancies = self.equations.linearised(&self.points).redundancies(self.ctx)?;
        let bars = || self.network.bars.iter().zip(&redundancies);
        let is_checked = |bar: &Bar, redundancy: f64| bar.measurement.is_some() && redundancy > UNCHECKED;
        let drops = bars()
            .map(|(bar, &share)| if is_checked(bar, share) { bar.misfit(&self.points) / share } else { 0.0 })
            .collect();
        let freedom = bars().filter(|(bar, _)| bar.measurement.is_some()).map(|(_, share)| share).sum();
        Ok((drops, redundancies, freedom))
    }

    /// Whether a network with many lengths to spare shows no sign of a wrong one. This goes by a bar's redundancy with
    /// only its own ends free, each taken to give alike in all directions.
    fn is_plainly_clear(&self) -> bool {
        let (network, variance) = (self.network, self.network.variance(&self.points));
        let stiffness: Vec<f64> =
            (0..network.order()).map(|vertex| network.neighbours(vertex).iter().map(|it| it.weight).sum()).collect();
        let is_clear = |bar: &Bar| {
            let leverage: f64 = bar.ends.iter().map(|&end| D as f64 * bar.weight / stiffness[end]).sum();
            bar.measurement.is_none()
                || bar.misfit(&self.points) < LEAST_DEVIATIONS.powi(2) * variance * (1.0 - leverage).max(0.15)
        };
        network.surplus::<D>() >= 5 * FEW && variance < NOISY && network.bars.iter().all(is_clear)
    }

    /// Judges the bars of a network whose least squares this search has found.
    pub fn verdict(&mut self) -> Result<Verdict<D>> {
        let clear = Verdict { suspects: Vec::new(), ties: Vec::new(), points: None };
        if self.cost < LEAST_ERROR.powi(2) || self.is_plainly_clear() {
            return Ok(clear);
        }
        let (drops, _, freedom) = self.drops()?;
        let worst = drops.iter().copied().fold(0.0, f64::max);
        let (left_out, points) = match freedom.round() as usize {
            0 | 1 => return Ok(clear),
            freedom @ ..FEW => self.one_by_one(drops, freedom)?,
            _ if worst < LEAST_DEVIATIONS.powi(2) * self.network.variance(&self.points)
                && worst < 0.3 * self.cost
                && self.cost < NOISY * freedom =>
            {
                return Ok(clear);
            }
            _ => self.outliers()?,
        };
        // Where so many disagree, the rest are no authority.
        if left_out.len() > 3.max(self.network.bars.len() / 5) {
            return Ok(clear);
        }
        self.confirm(left_out, points)
    }

    /// Leaves out the bar that lowers the cost most, again and again, and gives those up to the last that stands out.
    /// Two wrong lengths can hide each other, so it looks on past one that does not.
    fn one_by_one(&mut self, drops: Vec<f64>, freedom: usize) -> Result<(Vec<usize>, Vec<Point<D>>)> {
        let network = self.network;
        let mut candidates: Vec<usize> = (0..drops.len()).filter(|&at| drops[at] > 0.0).collect();
        candidates.sort_by(|&a, &b| drops[b].total_cmp(&drops[a]));
        let checked = candidates.len();
        candidates.truncate((2000 / network.bars.len()).max(6));
        let (mut left_out, mut cost, mut points) = (Vec::new(), self.cost, self.points.clone());
        let mut found = (Vec::new(), points.clone());
        for depth in 1..=(freedom / 3).clamp(1, 3) {
            let mut fits = Vec::new();
            for &candidate in candidates.iter().filter(|candidate| !left_out.contains(*candidate)) {
                let rest = network.retaining(|at| at != candidate && !left_out.contains(&at));
                let mut search = Search::new(&rest, self.ctx)?;
                search.try_start(points.clone())?;
                search.run(0.1)?;
                fits.push((search.cost, candidate, search.points));
            }
            let Some((lower, best, placed)) = fits.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            left_out.push(best);
            if cost - lower > critical_drop(lower, (freedom - depth) as f64, checked) {
                found = (left_out.clone(), placed.clone());
            }
            (cost, points) = (lower, placed);
        }
        Ok(found)
    }

    /// The bars that stand out from a fit on which wrong lengths pull little.
    fn outliers(&mut self) -> Result<(Vec<usize>, Vec<Point<D>>)> {
        let (mut network, mut points) = (self.network.clone(), self.points.clone());
        let mut variance = NOISY / 2.0;
        // Each round shows the noise better. The first and the last search for other shapes too.
        for effort in [Some(0.0), None, None, Some(0.5)] {
            network.loss = Loss::Cauchy(9.0 * variance);
            let mut search = Search::new(&network, self.ctx)?;
            search.try_start(points)?;
            effort.map_or(Ok(()), |effort| search.run(effort))?;
            if effort > Some(0.0) {
                search.flip(&network.by_degree()[..1], &mut vec![false; network.order()])?;
            }
            points = search.points;
            variance = network.variance(&points).max((LEAST_ERROR / 10.0).powi(2));
        }
        let is_out = |bar: &Bar| bar.measurement.is_some() && bar.misfit(&points) > 20.0 * variance;
        Ok(((0..network.bars.len()).filter(|&at| is_out(&network.bars[at])).collect(), points))
    }

    /// Fits the bars that are not `left_out`, and keeps out only those that are suspects by the rule above.
    fn confirm(&self, mut left_out: Vec<usize>, mut points: Vec<Point<D>>) -> Result<Verdict<D>> {
        let (bars, mut ties) = (&self.network.bars, Vec::new());
        left_out.sort_unstable();
        // Putting a length back can clear another, or show it up.
        for round in 0.. {
            if left_out.is_empty() {
                break;
            }
            let kept: Vec<usize> = (0..bars.len()).filter(|at| left_out.binary_search(at).is_err()).collect();
            let rest: Network = self.network.retaining(|at| left_out.binary_search(&at).is_err());
            let mut search = Search::new(&rest, self.ctx)?;
            search.cost = search.equations.refine(&mut points, Tolerance::ROUGH, self.ctx)?;
            search.points.clone_from(&points);
            let (drops, redundancies, freedom) = search.drops()?;
            let checked = drops.iter().filter(|&&drop| drop > 0.0).count() + left_out.len();
            // Among many lengths, the median is not swayed by a contradiction that has stayed in.
            let cost = if freedom < FEW as f64 {
                search.cost
            } else {
                search.cost.min(1.5 * freedom * rest.variance(&points))
            };
            let (critical, margin) = (critical_drop(cost, freedom.max(0.5), checked), MARGIN * cost / freedom.max(0.5));
            let linear = search.equations.linearised(&points);
            let directions: Vec<Point<D>> = rest
                .bars
                .iter()
                .map(|bar| (points[bar.ends[0]] - points[bar.ends[1]]).polar().1 * bar.weight.sqrt())
                .collect();
            let residuals: Vec<f64> = rest.bars.iter().map(|bar| bar.weight.sqrt() * bar.residual(&points)).collect();
            let mut suspects = Vec::new();
            for &at in &left_out {
                self.ctx.check()?;
                // Between well-held ends a bar has no rival. Among very many suspects, that saves most of the solves.
                let is_plain =
                    left_out.len() > 200 && bars[at].ends.iter().all(|&end| rest.neighbours(end).len() > 3 * D);
                if is_plain && bars[at].misfit(&points) > 2.0 * critical {
                    suspects.push((at, bars[at].misfit(&points)));
                    continue;
                }
                // The motion under a unit tension in this bar says how putting it back changes each residual.
                let (bar, mut forces) = (bars[at], vec![Point::ZERO; points.len()]);
                let ([a, b], root) = (bar.ends, bar.weight.sqrt());
                forces[a] = (points[a] - points[b]).polar().1 * root;
                forces[b] = forces[a] * -1.0;
                let motion = linear.response(&forces);
                let (give, residual) = (1.0 + forces[a].dot(motion[a] - motion[b]), root * bar.residual(&points));
                let drop = residual * residual / give;
                let is_rival = |&other: &usize| {
                    let [a, b] = rest.bars[other].ends;
                    let coupling = directions[other].dot(motion[a] - motion[b]);
                    let share = redundancies[other] + coupling * coupling / give;
                    let own = (residuals[other] - coupling * residual / give).powi(2) / share;
                    rest.bars[other].measurement.is_some()
                        && share > UNCHECKED
                        && own - drops[other] > 0.5 * drop
                        && own > drop - margin.max(1e-3 * drop)
                };
                let rivals: Vec<usize> =
                    (0..kept.len()).filter(|_| drop > critical).filter(is_rival).map(|other| kept[other]).collect();
                if !rivals.is_empty() {
                    ties.push([rivals, vec![at]].concat());
                } else if drop > critical {
                    suspects.push((at, drop));
                }
            }
            let is_settled = suspects.len() == left_out.len() || round == 1;
            left_out = suspects.iter().map(|suspect| suspect.0).collect();
            if is_settled {
                suspects.sort_by(|a, b| b.1.total_cmp(&a.1));
                left_out = suspects.into_iter().map(|suspect| suspect.0).collect();
                break;
            }
        }
        Ok(Verdict { suspects: left_out, ties, points: Some(points) })
    }
}
