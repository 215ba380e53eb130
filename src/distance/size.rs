//! Tells early that there are too many placements to list.
//!
//! A random descent that reaches a placement gives the product of the numbers of moves on its way, and one that fails
//! gives zero. The mean of that is the number of placements (Knuth, Estimating the efficiency of backtrack programs,
//! 1975).

use super::conflict::Conflict;
use super::error::{Result, Size};

/// The most descents from one starting point.
const DESCENTS: usize = 32;
/// Descents count as evidence if a list that fits would give such ones with a chance of less than 2^-this.
const CERTAINTY_BITS: f64 = 30.0;

/// A search that can be steered.
pub trait Probe {
    /// Undoes all steps after the first `depth`.
    fn retreat(&mut self, depth: usize);

    /// Takes the move of the next step that `pick` names among so many, if there are any, and gives their number.
    fn advance(&mut self, pick: &mut dyn FnMut(usize) -> usize) -> Result<usize>;
}

/// A step on the way to a placement.
pub struct Fork {
    pub taken: usize,
    pub moves: usize,
}

/// The number of placements if it is all but certain to be more than `most`, given the `path` to one. If some steps are
/// `counted`, the moves of the others are not.
pub fn excess(probe: &mut dyn Probe, path: &[Fork], counted: Option<Conflict>, most: usize) -> Result<Option<Size>> {
    let mut counts = vec![counted.is_none(); path.len()];
    counted.iter().flat_map(Conflict::steps).for_each(|step| counts[step] = true);
    let (most, mut below, mut last_start) = ((most as f64).log2(), 0.0, 0);
    for (step, fork) in path.iter().enumerate().rev().filter(|(step, _)| counts[*step]) {
        below += (fork.moves as f64).log2();
        if below > most + CERTAINTY_BITS + 8.0 {
            last_start = last_start.max(step);
        }
    }
    if below <= most {
        return Ok(None);
    }
    // Where early choices mostly fail, the late ones may still be too many.
    match sample(probe, &[], &counts, most)? {
        None if last_start > 0 => sample(probe, &path[..last_start], &counts, most),
        size => Ok(size),
    }
}

/// The size of the tree below `path`, if descents show that its base 2 logarithm is more than `most`. Only the moves of
/// a step that `counts` are multiplied.
fn sample(probe: &mut dyn Probe, path: &[Fork], counts: &[bool], most: f64) -> Result<Option<Size>> {
    probe.retreat(0);
    for fork in path {
        probe.advance(&mut |_| fork.taken)?;
    }
    let (mut rng, mut weights) = (fastrand::Rng::with_seed(0), Vec::new());
    for done in 1..=DESCENTS {
        probe.retreat(path.len());
        let mut weight = Some(0.0);
        for &counts in &counts[path.len()..] {
            let Some(sum) = weight else { break };
            let moves = probe.advance(&mut |count| rng.usize(..count))?;
            weight = (moves > 0).then(|| sum + if counts { (moves as f64).log2() } else { 0.0 });
        }
        weights.extend(weight);
        weights.sort_by(|a, b| b.total_cmp(a));
        // With no more placements than the most, a descent gives w or more with a chance of most / w at best. That
        // is multiplied by the ways to pick the descents that did.
        let evidence = (1..).zip(&weights).map(|(count, weight)| f64::from(count) * (weight - most));
        let ways = |count: usize| (0..count).map(|k| ((done - k) as f64 / (k + 1) as f64).log2()).sum::<f64>();
        if (1..).zip(evidence).any(|(count, bits)| bits - ways(count) > CERTAINTY_BITS) {
            let mean = weights.iter().map(|weight| (weight - weights[0]).exp2()).sum::<f64>() / done as f64;
            return Ok(Some(Size { log2: weights[0] + mean.log2(), is_partial: !path.is_empty() }));
        }
    }
    Ok(None)
}
