//! The polynomial of an unknown distance, multiplied out from its roots.
//!
//! If a minimally rigid graph has all its realizations at the given lengths, counted with multiplicity, then none has
//! escaped to infinity. The circuit polynomial with those lengths put in is then, up to a constant, the product of t −
//! d over the values d of the unknown, each of which the realizations take 2^b times for b 2-separations. The values
//! are found in complex balls, in ever higher precision, until every coefficient is seen to be a fraction.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::complex::{Problem, Realization, Walk};
use super::construction::{Action, Construction, Exactly};
use super::cores::Core;
use super::count::count_by_steps;
use super::error::Result;
use super::solve::{self, Lengths, graph_of};
use crate::base::{self, Context, EngineError, workers};
use crate::cache::Cache;
use crate::graph::{Edge, Graph};
use crate::modular::euclid::common_multiple;
use crate::numeric::{Ball, Effort, Magnitude, from_roots};
use crate::rigidity::Dimension;
use crate::univariate::{IntPoly, MAX_DEGREE};

/// The most realizations that are gone through.
const MAX_REALIZATIONS: usize = 1 << 16;
/// The highest precision.
const MAX_BITS: u64 = 1 << 20;

/// The polynomial of the circuit that `unknown` closes, with the `lengths` of all its other edges put in, unless they
/// are so special that some realization is missing or cannot be told from another. If the lengths are those of a
/// minimally rigid graph with more than the circuit, each root stands as often as a realization gives it.
pub fn polynomial(lengths: &Lengths, unknown: Edge, cache: &Cache, ctx: &Context) -> Result<Option<IntPoly>> {
    let graph = graph_of(lengths);
    let plan = Construction::new(&graph, &[], Exactly::Nothing, ctx)?;
    let dyads = plan.steps.iter().filter(|step| matches!(step.action, Action::Dyad { .. })).count();
    if dyads > MAX_REALIZATIONS.ilog2() as usize + 1 {
        let what = format!("a circuit with 2^{} or more complex realizations", dyads - 1);
        return Err(EngineError::limit(what, MAX_REALIZATIONS).into());
    }
    let closed = graph.union(&Graph::from_edges([unknown]));
    let halvings = if Dimension::PLANE.is_circuit(&closed, ctx)? { closed.separations(ctx)? } else { 0 };
    let count = count_by_steps(&plan, ctx)?;
    if count > MAX_REALIZATIONS.into() {
        return Err(EngineError::limit(format!("a circuit with {count} complex realizations"), MAX_REALIZATIONS).into());
    } else if &count >> halvings > MAX_DEGREE.into() {
        return Err(EngineError::limit(format!("a polynomial of degree {}", count >> halvings), MAX_DEGREE).into());
    }
    let prepare = |action: &Action| -> base::Result<_> {
        let Action::Core(links) = action else { return Ok(None) };
        let core = Core::new(links, ctx)?;
        core.start(cache, ctx).map(|start| Some((core, start)))
    };
    let cores = plan.steps.iter().map(|step| prepare(&step.action)).collect::<base::Result<_>>()?;
    let integers = solve::integers(lengths);
    let input_bits = integers.iter().map(BigInt::bits).max().unwrap_or(0);
    ensure_precision(16 * input_bits)?;
    let scale = common_multiple(lengths.values().map(BigRational::denom));
    let lengths = lengths.keys().copied().zip(integers.into_iter().map(BigRational::from)).collect();
    let problem = Problem { plan, cores, lengths, unknown, ctx };

    let effort = Effort::for_input(input_bits);
    let Some(all) = Walk::new(&problem, effort.bits + 192 + 8 * input_bits).all(effort)? else { return Ok(None) };
    let found = match representatives(&all, 1 << halvings) {
        Some(chosen) => problem.multiply(&chosen, input_bits)?,
        None => root(
            &problem.multiply(&Vec::from_iter(all.iter().map(|one| (one, false))), input_bits)?,
            1 << halvings,
            ctx,
        )?,
    };
    // The roots so far are `scale` times too large.
    let powers = std::iter::successors(Some(BigInt::one()), |power| Some(power * &scale));
    let unscaled = found.coefficients().iter().zip(powers).map(|(c, power)| c * power);
    Ok(Some(IntPoly::new(unscaled.collect()).primitive()))
}

fn ensure_precision(bits: u64) -> base::Result<()> {
    if bits > MAX_BITS {
        return Err(EngineError::limit("the size of the polynomial's coefficients", format!("{MAX_BITS} bits")));
    }
    Ok(())
}

/// The polynomial whose `exponent`-th power is `p`.
fn root(p: &IntPoly, exponent: u32, ctx: &Context) -> base::Result<IntPoly> {
    let mut root = IntPoly::one();
    for (factor, multiplicity) in if exponent == 1 { vec![(p.clone(), 1)] } else { p.square_free(ctx)? } {
        if multiplicity % exponent != 0 {
            return Err(EngineError::Unverified { what: "the polynomial of the distance" });
        }
        for _ in 0..multiplicity / exponent {
            root = root.mul(&factor, ctx)?;
        }
    }
    Ok(root)
}

/// One realization for each real value and each pair of conjugate ones, with whether it stands for a pair. There are
/// none unless each value is seen exactly `copies` times, as it is at general lengths.
fn representatives(all: &[Realization], copies: u32) -> Option<Vec<(&Realization, bool)>> {
    let real_part = |one: &Realization| one.value.to_double().re;
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by(|&a, &b| real_part(&all[a]).total_cmp(&real_part(&all[b])));
    let (mut is_taken, mut chosen) = (vec![false; all.len()], Vec::new());
    for (position, &at) in order.iter().enumerate() {
        if is_taken[at] {
            continue;
        }
        let (value, rounded) = (&all[at].value, all[at].value.to_double());
        if !rounded.is_finite() || value.radius() > value.size() * Magnitude::power(-64) {
            return None;
        }
        let (conjugate, edge) = (value.clone().conjugate(), rounded.re + 1e-9 * rounded.norm());
        let near =
            Vec::from_iter(order[position..].iter().copied().take_while(|&other| real_part(&all[other]) <= edge));
        let meeting = |ball: &Ball| Vec::from_iter(near.iter().copied().filter(|&other| all[other].value.meets(ball)));
        let (same, mirrored) = (meeting(value), meeting(&conjugate));
        if same.len() != copies as usize
            || mirrored.len() != same.len()
            || same.iter().chain(&mirrored).any(|&at| is_taken[at])
        {
            return None;
        }
        same.iter().chain(&mirrored).for_each(|&other| is_taken[other] = true);
        chosen.push((*same.iter().min()?, same != mirrored));
    }
    chosen.sort_unstable();
    Some(chosen.into_iter().map(|(at, is_pair)| (&all[at], is_pair)).collect())
}

impl Problem<'_> {
    /// The integer polynomial of the values at the `chosen` realizations, and of the conjugates of those that are
    /// pairs.
    fn multiply(&self, chosen: &[(&Realization, bool)], input_bits: u64) -> base::Result<IntPoly> {
        let degree = chosen.len() + chosen.iter().filter(|one| one.1).count();
        // Nearly special lengths give coefficients that are close to simpler ones, by powers of the lengths' own size.
        let spare = 256 + 4 * input_bits;
        // A coefficient has the size of a length to the total degree, which is mostly 2 to 3 times the degree in one
        // edge.
        let mut bits = 3 * spare + degree as u64 * (input_bits + 2) * 9 / 4;

        loop {
            ensure_precision(bits)?;
            let joints: usize = self.cores.iter().flatten().map(|(core, _)| core.joints.len()).sum();
            let bytes = (degree * (8 + 5 * joints)) as f64 * bits as f64 / 8.0;
            self.ctx
                .ensure_memory(bytes, || format!("a polynomial of degree {degree} with coefficients of {bits} bits"))?;
            self.ctx.task(|| format!("{degree} roots to {bits} bits"));
            self.ctx.phase("refining the roots", chosen.len() as u64);
            // Neighbours in the list share their first choices.
            let runs: Vec<_> = chosen.chunks(chosen.len().div_ceil(16 * rayon::current_num_threads()).max(2)).collect();
            let roots = workers::map(runs.len(), &|at| Walk::new(self, bits).values(runs[at]))?.concat();
            match from_roots(&roots, bits, spare, self.ctx)? {
                Ok(coefficients) => return Ok(IntPoly::new(coefficients)),
                Err(wanted) => bits = wanted,
            }
        }
    }
}
