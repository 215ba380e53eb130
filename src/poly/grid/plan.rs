//! A schedule that evaluates several polynomials together, one variable at a time.
//!
//! First the monomials in the inner variables are tabulated. Then the terms are summed into one value for each monomial
//! in the outer variables, and those variables are given their values in turn, each merging rows of the level before.
//! The schedule depends only on the exponents, so it serves every prime and every point.

use rayon::prelude::*;

use super::Axes;
use crate::context::Context;
use crate::error::{EngineError, Result};
use crate::modular::kernels::{Block, Entry, Gather, Groups, Sum, Term, WIDTH, Weight};
use crate::modular::{Batch, Lanes};
use crate::poly::{Coefficients, Poly, Var};

/// A variable that is not given a value: the coefficients of its powers up to `degree` are wanted one by one.
#[derive(Clone, Debug)]
pub struct Split {
    pub var: Var,
    pub degree: u32,
}

impl Split {
    /// The number of monomials in `splits`.
    pub fn count(splits: &[Self]) -> usize {
        splits.iter().map(|split| split.degree as usize + 1).product()
    }
}

/// A polynomial's numerators, to be evaluated as one output for each monomial in `splits`, the last of which varies
/// fastest. A variable that is neither split nor an axis has the value 1.
#[derive(Clone)]
pub struct Input {
    pub poly: Poly,
    pub splits: Vec<Split>,
}

/// The schedule for some inputs on some axes.
pub struct Plan {
    inputs: Vec<Input>,
    /// The greatest exponent on each axis.
    pub(super) degrees: Vec<u32>,
    inner: Vec<Groups<Entry>>,
    terms: Groups<Entry>,
    /// For each entry of `terms`, its place among the terms of all the inputs.
    origins: Vec<u32>,
    pub(super) outer: Vec<Groups<Entry>>,
    /// For each output, its row in the last level, unless it is zero.
    slots: Vec<Option<usize>>,
}

fn bits(degree: u32) -> u32 {
    u32::BITS - degree.leading_zeros()
}

fn low(key: u128, bits: u32) -> u128 {
    key & ((1 << bits) - 1)
}

impl Plan {
    /// Whether polynomials of these degrees on the axes fit a plan's keys.
    pub fn fits(degrees: impl IntoIterator<Item = u32>) -> bool {
        degrees.into_iter().map(|degree| u64::from(bits(degree).max(1))).sum::<u64>() <= 96
    }

    pub fn new(inputs: Vec<Input>, axes: &Axes, ctx: &Context) -> Result<Self> {
        let degree = |var| inputs.iter().map(|input| input.poly.degree_in(var)).max().unwrap_or(0);
        let degrees: Vec<u32> = axes.vars.iter().map(degree).collect();
        let count: usize = inputs.iter().map(|input| input.poly.len()).sum();
        if !Self::fits(degrees.iter().copied()) || count >= u32::MAX as usize {
            return Err(EngineError::limit(
                "the size of a polynomial to evaluate",
                "2^32 terms and 96 bits of exponents",
            ));
        }
        ctx.ensure_memory(count as f64 * 100.0, || format!("evaluating {count} terms"))?;
        let widths: Vec<u32> = degrees.iter().map(|&degree| bits(degree)).collect();
        let (outer_widths, inner_widths) = widths.split_at(axes.outer);
        let inner_bits: u32 = inner_widths.iter().sum();
        let mut keyed = Self::keyed_terms(&inputs, axes, &widths);
        keyed.par_sort_unstable_by_key(|term| term.0);
        ctx.check()?;

        let mut monomials: Vec<u128> = keyed.iter().map(|term| low(term.0, inner_bits)).collect();
        monomials.par_sort_unstable();
        monomials.dedup();
        let (mut terms, mut keys, mut weights) = (Groups::default(), Vec::new(), 0..);
        for run in keyed.chunk_by(|a, b| a.0 >> inner_bits == b.0 >> inner_bits) {
            let source = |key| monomials.partition_point(|&m| m < low(key, inner_bits)) as u32;
            terms.push(run.iter().zip(&mut weights).map(|(term, weight)| Entry { source: source(term.0), weight }));
            keys.push(run[0].0 >> inner_bits);
        }
        let outer = outer_widths.iter().map(|&width| Self::merge(&mut keys, width)).collect();
        let mut inner: Vec<_> = inner_widths.iter().map(|&width| Self::branch(&mut monomials, width)).collect();
        inner.reverse();
        let outputs: usize = inputs.iter().map(|input| Split::count(&input.splits)).sum();
        let slots = (0..outputs).map(|output| keys.binary_search(&(output as u128)).ok()).collect();
        let origins = keyed.iter().map(|term| term.1).collect();
        Ok(Self { inputs, degrees, inner, terms, origins, outer, slots })
    }

    /// Each term's key and place. From its low bits up, a key holds the inner exponents, the outer ones and the output.
    fn keyed_terms(inputs: &[Input], axes: &Axes, widths: &[u32]) -> Vec<(u128, u32)> {
        let (mut units, mut shift) = (Vec::new(), 0);
        for axis in (axes.outer..widths.len()).chain(0..axes.outer) {
            units.push((&axes.vars[axis], 1u128 << shift));
            shift += widths[axis];
        }
        let (mut keyed, mut first_output) = (Vec::new(), 0);
        for Input { poly, splits } in inputs {
            let unit = |var: &Var| match splits.iter().position(|split| split.var == *var) {
                Some(at) => (Split::count(&splits[at + 1..]) as u128) << shift,
                None => units.iter().find(|unit| unit.0 == var).map_or(0, |unit| unit.1),
            };
            let units: Vec<u128> = poly.vars().iter().map(unit).collect();
            let first = keyed.len();
            keyed.par_extend((0..poly.len()).into_par_iter().with_min_len(4096).map(|term| {
                let parts = units.iter().enumerate().map(|(var, unit)| unit * u128::from(poly.exponent(term, var)));
                (parts.sum::<u128>() + (first_output << shift), (first + term) as u32)
            }));
            first_output += Split::count(splits) as u128;
        }
        keyed
    }

    /// The level that gives a value to the variable in the low bits of the sorted `keys`, which lose those bits.
    fn merge(keys: &mut Vec<u128>, width: u32) -> Groups<Entry> {
        let (mut level, mut sources) = (Groups::default(), 0..);
        for run in keys.chunk_by(|a, b| a >> width == b >> width) {
            level.push(
                run.iter().zip(&mut sources).map(|(&key, source)| Entry { source, weight: low(key, width) as u32 }),
            );
        }
        keys.iter_mut().for_each(|key| *key >>= width);
        keys.dedup();
        level
    }

    /// The reverse of `merge`: the level that makes each of `keys` from the shorter monomial above its low bits.
    fn branch(keys: &mut Vec<u128>, width: u32) -> Groups<Entry> {
        let (merged, mut level) = (Self::merge(keys, width), Groups::default());
        for parent in 0..merged.count() {
            merged.group(parent).iter().for_each(|entry| level.push([Entry { source: parent as u32, ..*entry }]));
        }
        level
    }

    /// The coefficients modulo the prime, in the order that `start` reads them.
    pub(super) fn weights(&self, lanes: Lanes) -> Vec<f64> {
        let (field, mut all) = (lanes.field(), Vec::with_capacity(self.origins.len()));
        for Input { poly, .. } in &self.inputs {
            match poly.numerators() {
                Coefficients::Small(small) if small.iter().all(|c| c.unsigned_abs() <= field.prime() / 2) => {
                    all.extend(small.iter().map(|&c| c as f64));
                }
                any => all.extend((0..poly.len()).map(|term| lanes.lane(any.residue(term, field)))),
            }
        }
        self.origins.iter().map(|&origin| all[origin as usize]).collect()
    }

    /// The powers of `value` that `axis` needs.
    pub(super) fn powers(&self, axis: usize, value: &Block, lanes: Lanes) -> Batch {
        let mut powers = lanes.constant(1, 1);
        for exponent in 0..self.degrees[axis] as usize {
            let last = [powers[exponent]];
            lanes.run(Sum { out: &mut powers, len: 1, terms: &[Term::Product(&last, &[*value])] });
        }
        powers
    }

    /// The first level: the polynomials with a value, lane by lane, for each inner variable.
    pub(super) fn start(&self, inner: &[Block], weights: &[f64], lanes: Lanes) -> Batch {
        let mut table = lanes.constant(1, 1);
        for (level, axis) in self.inner.iter().zip((0..inner.len()).rev()) {
            table = step(level, &table, &self.powers(self.outer.len() + axis, &inner[axis], lanes), lanes);
        }
        step(&self.terms, &table, weights, lanes)
    }

    /// An empty batch for each output.
    pub(super) fn empty_outputs(&self) -> Vec<Batch> {
        vec![Batch::new(); self.slots.len()]
    }

    /// Appends to each output its block of the last level.
    #[inline]
    pub(super) fn collect(&self, last: &[Block], outputs: &mut [Batch]) {
        for (output, slot) in outputs.iter_mut().zip(&self.slots) {
            output.push(slot.map_or([0.0; WIDTH], |row| last[row]));
        }
    }

    /// The outputs of each input.
    pub fn by_input<'a>(&self, mut outputs: &'a [Batch]) -> Vec<&'a [Batch]> {
        self.inputs.iter().filter_map(|input| outputs.split_off(..Split::count(&input.splits))).collect()
    }

    /// The outputs at `count` points, one in each lane; `coordinate` takes a point's index and an axis.
    pub fn evaluate(
        &self,
        count: usize,
        coordinate: impl Fn(usize, usize) -> u64 + Sync,
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Vec<Batch>> {
        let weights = self.weights(lanes);
        let last_level = |block: usize| {
            ctx.check()?;
            let lane = |axis, i: usize| lanes.lane(coordinate((block * WIDTH + i).min(count - 1), axis));
            let values: Batch = (0..self.degrees.len()).map(|axis| std::array::from_fn(|i| lane(axis, i))).collect();
            let first = self.start(&values[self.outer.len()..], &weights, lanes);
            let levels = self.outer.iter().zip(&values).enumerate();
            Ok(levels.fold(first, |rows, (axis, (level, value))| {
                step(level, &rows, &self.powers(axis, value, lanes), lanes)
            }))
        };
        let blocks = (0..count.div_ceil(WIDTH)).into_par_iter().with_min_len(1 + 4096 / (1 + weights.len()));
        let mut outputs = self.empty_outputs();
        blocks.map(last_level).collect::<Result<Vec<_>>>()?.iter().for_each(|last| self.collect(last, &mut outputs));
        Ok(outputs)
    }
}

fn step<W: Weight>(rows: &Groups<Entry>, source: &[Block], weights: &[W], lanes: Lanes) -> Batch {
    let mut out = vec![[0.0; WIDTH]; rows.count()];
    lanes.run(Gather { out: &mut out, rows, source, weights });
    out
}
