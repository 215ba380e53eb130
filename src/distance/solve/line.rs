//! A circuit polynomial P along a line of lengths l + s·d in a random direction d, modulo a prime.
//!
//! Solving at a point of the line gives P over its leading coefficient, so the coefficients are rational functions of
//! s. The coefficients of P are coprime, so they all vanish only in codimension 2, which the line misses except perhaps
//! at l. The common denominator is therefore the leading coefficient of P, less a power of s if P vanishes at l.

use crate::base::{Context, Result, workers};
use crate::modular::{Field, UniPoly};

/// How many terms past those that determine a recurrence must follow it.
const SPARE: usize = 4;

/// Gives the monic polynomial for some lengths, unless they or the prime are unlucky.
pub type Monic<'a> = dyn Fn(&[u64]) -> Result<Option<UniPoly>> + Sync + 'a;

pub struct Line {
    /// The degree of the common denominator.
    pub poles: usize,
    /// The polynomial at s = 0, once the monic denominator is cleared.
    pub at_start: UniPoly,
}

impl Line {
    /// Follows a polynomial of `degree` from the lengths `start` in a `direction`, expecting about `poles` poles.
    pub fn follow(
        monic: &Monic,
        [start, direction]: [&[u64]; 2],
        degree: usize,
        mut poles: usize,
        field: Field,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let x = field.sample(&mut ctx.generator());
        let at = |index: usize| {
            let s = field.of_int(index as u64 + 1);
            ctx.advance(1)?;
            monic(&start.iter().zip(direction).map(|(&l, &d)| field.add(l, field.mul(s, d))).collect::<Vec<_>>())
        };
        // The first solution leaves the trace that the others replay.
        let Some(first) = at(0)? else { return Ok(None) };
        let mut samples = vec![first];
        loop {
            let (done, terms) = (samples.len(), 2 * poles + SPARE);
            let count = terms + degree + 1;
            for sample in workers::map(count - done, &|index| at(done + index))? {
                let Some(sample) = sample else { return Ok(None) };
                samples.push(sample);
            }
            // The sums of the residues of f(s)·s^i / ∏(s - node) at the nodes follow the recurrence of f's denominator.
            let nodes: Vec<u64> = (1..=count as u64).map(|node| field.of_int(node)).collect();
            let Some(weights) = barycentric(&nodes, field) else { return Ok(None) };
            let mut residues: Vec<u64> =
                samples.iter().zip(&weights).map(|(f, &w)| field.mul(f.eval(x, field), w)).collect();
            let mut sums = Vec::new();
            for _ in 0..terms {
                ctx.check()?;
                sums.push(residues.iter().fold(0, |sum, &residue| field.add(sum, residue)));
                residues.iter_mut().zip(&nodes).for_each(|(residue, &node)| *residue = field.mul(*residue, node));
            }
            let denominator = UniPoly::recurrence(&sums, field);
            let found = denominator.degree().unwrap_or(0);
            if found <= poles {
                let mut at_start = UniPoly::default();
                for ((sample, &weight), &node) in samples.iter().zip(&weights).zip(&nodes) {
                    let scale =
                        field.mul(field.mul(weight, denominator.eval(node, field)), field.inv(node).unwrap_or(0));
                    at_start = at_start.add(&sample.scale(scale, field), field);
                }
                return Ok(Some(Self { poles: found, at_start }));
            }
            poles += poles / 8 + SPARE;
        }
    }
}

/// Up to a common factor, 1 / ∏(node - other) for each of the `nodes` 1, 2, 3, ..., unless the prime is too small.
fn barycentric(nodes: &[u64], field: Field) -> Option<Vec<u64>> {
    let (inverses, mut weights) = (field.inv_all(nodes)?, vec![1]);
    for i in 1..nodes.len() {
        weights.push(field.neg(field.mul(weights[i - 1], field.mul(nodes[nodes.len() - 1 - i], inverses[i - 1]))));
    }
    Some(weights)
}
