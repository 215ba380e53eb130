//! Tells early that there are too many placements to list.
//!
//! A random descent that reaches a placement gives the product of the numbers of moves on its way, and one that fails
//! gives zero. The mean of that is the number of placements (Knuth, Estimating the efficiency of backtrack programs,
//! 1975).

use super::Search;
use super::support::Group;
use crate::distance::error::{Result, Size};
use crate::graph::Vertex;

/// The most descents from one starting point.
const DESCENTS: usize = 32;
/// Descents count as evidence if a list that fits would give such ones with a chance of less than 2^-this.
const CERTAINTY_BITS: f64 = 30.0;

impl Search<'_> {
    /// The number of placements if it is all but certain to be more than `most`, given that one has just been found. If
    /// only the shape of some `vertices` matters, only the choices that it depends on count.
    pub fn excess(&mut self, most: usize, vertices: Option<&[Vertex]>) -> Result<Option<Size>> {
        let mut counts = vec![vertices.is_none(); self.levels.len()];
        if let Some(vertices) = vertices {
            let group = Group { body: self.root(), vertices: vertices.to_vec() };
            self.blame(&[group], usize::MAX).steps().for_each(|step| counts[step] = true);
        }
        let (most, mut below, mut last_start) = ((most as f64).log2(), 0.0, 0);
        for (step, level) in self.levels.iter().enumerate().rev().filter(|(step, _)| counts[*step]) {
            below += (level.moves.len() as f64).log2();
            if below > most + CERTAINTY_BITS + 8.0 {
                last_start = last_start.max(step);
            }
        }
        if below <= most {
            return Ok(None);
        }
        // Where early choices mostly fail, the late ones may still be too many.
        let path: Vec<usize> = self.levels.iter().map(|level| level.taken).collect();
        let mut probe = Search::new(self.framework, self.plan, self.cache, self.ctx);
        std::mem::swap(&mut probe.cores, &mut self.cores);
        let mut size = probe.sample(&[], &counts, most)?;
        if size.is_none() && last_start > 0 {
            size = probe.sample(&path[..last_start], &counts, most)?;
        }
        self.cores = probe.cores;
        Ok(size)
    }

    /// The size of the tree below `path`, if descents show that its base 2 logarithm is more than `most`. Only the
    /// moves of a step that `counts` are multiplied.
    fn sample(&mut self, path: &[usize], counts: &[bool], most: f64) -> Result<Option<Size>> {
        self.levels.clear();
        for &index in path {
            self.descend(|_| index)?;
        }
        let (mut rng, mut weights, numbers) = (fastrand::Rng::with_seed(0), Vec::new(), self.reals.len());
        for done in 1..=DESCENTS {
            self.levels.truncate(path.len());
            self.reals.truncate(numbers);
            let mut weight = Some(0.0);
            while let Some(sum) = weight.filter(|_| self.levels.len() < self.plan.steps.len()) {
                let (counts, goes_on) = (counts[self.levels.len()], self.descend(|count| rng.usize(..count))?);
                weight = goes_on.then(|| sum + if counts { (self.level().moves.len() as f64).log2() } else { 0.0 });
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
}
