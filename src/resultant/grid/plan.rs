//! A schedule that evaluates several polynomials together, one variable at a time.
//!
//! First the monomials in the inner variables are tabulated. Then the terms are summed into one value for each monomial
//! in the outer variables, and those variables are given their values in turn, each merging rows of the level before.
//! A level's rows are in order of degree, so that a caller who needs only the low ones can stop early.

use rayon::prelude::*;

use super::monomials::{Keyed, Packing, bits, low};
use super::{Axes, Input, Split};
use crate::base::{Context, Result};
use crate::modular::kernels::{Block, Gather, Groups, Nonzero, Sum, Term, WIDTH, Weight};
use crate::modular::{Batch, Field, Lanes};

/// One sparse matrix of a plan.
pub(super) struct Level {
    pub rows: Groups<Nonzero>,
    /// The total degree of each row's monomial in the outer variables that are left. These ascend.
    degrees: Vec<u32>,
}

impl Level {
    /// The number of rows of at most `degree`.
    pub fn count(&self, degree: u32) -> usize {
        self.degrees.partition_point(|&row| row <= degree)
    }
}

/// The schedule for some terms.
pub(super) struct Plan {
    pub packing: Packing,
    inner: Vec<Groups<Nonzero>>,
    pub terms: Level,
    /// The value of each term, in the order that `terms` reads its weights.
    pub values: Vec<u64>,
    pub outer: Vec<Level>,
    /// For each output, its row in the last level, unless it is zero.
    slots: Vec<Option<usize>>,
    /// The number of outputs of each input.
    outputs: Vec<usize>,
}

/// The monomials at one level, in ascending order, each with its row.
struct Rows {
    keys: Vec<u128>,
    places: Vec<u32>,
}

impl Rows {
    /// Makes a row of each of `runs`. Its monomial has outer exponents of the given `widths` in its low bits.
    fn new<'a, T>(
        runs: Vec<(u128, &'a [T])>,
        widths: &[u32],
        mut entry: impl FnMut(&'a T) -> Nonzero,
    ) -> (Self, Level) {
        let degree = |key: u128| widths.iter().fold((0, key), |(sum, key), &w| (sum + low(key, w) as u32, key >> w)).0;
        let mut order: Vec<u64> = runs.iter().zip(0..).map(|(run, i)| u64::from(degree(run.0)) << 32 | i).collect();
        order.sort_unstable();
        let (mut rows, mut places) = (Groups::default(), vec![0; runs.len()]);
        for (&ranked, place) in order.iter().zip(0..) {
            places[ranked as u32 as usize] = place;
            rows.push(runs[ranked as u32 as usize].1.iter().map(&mut entry));
        }
        let level = Level { rows, degrees: order.iter().map(|ranked| (ranked >> 32) as u32).collect() };
        (Self { keys: runs.iter().map(|run| run.0).collect(), places }, level)
    }
}

impl Plan {
    pub fn new(packing: Packing, mut terms: Vec<Keyed>, inputs: &[Input], ctx: &Context) -> Result<Self> {
        let widths: Vec<u32> = packing.degrees.iter().copied().map(bits).collect();
        let (outer_widths, inner_bits) = (&widths[..packing.outer], packing.inner_bits());
        terms.par_sort_unstable_by_key(|term| term.key);
        ctx.check()?;
        let mut sources = rustc_hash::FxHashMap::default();
        terms.iter().for_each(|term| *sources.entry(low(term.key, inner_bits)).or_default() = 0);
        let mut monomials: Vec<u128> = sources.keys().copied().collect();
        monomials.sort_unstable();
        sources.extend(monomials.iter().copied().zip(0u32..));
        let mut inner: Vec<_> = widths[packing.outer..].iter().map(|&width| branch(&mut monomials, width)).collect();
        inner.reverse();

        let runs = terms.chunk_by(|a, b| a.key >> inner_bits == b.key >> inner_bits);
        let mut values = Vec::with_capacity(terms.len());
        let (mut rows, first) =
            Rows::new(runs.map(|run| (run[0].key >> inner_bits, run)).collect(), outer_widths, |term| {
                values.push(term.value);
                Nonzero { source: sources[&low(term.key, inner_bits)], weight: values.len() as u32 - 1 }
            });
        let mut outer = Vec::new();
        for (axis, &width) in outer_widths.iter().enumerate() {
            ctx.check()?;
            let before: Vec<(u128, u32)> = rows.keys.into_iter().zip(rows.places).collect();
            let runs = before.chunk_by(|a, b| a.0 >> width == b.0 >> width).map(|run| (run[0].0 >> width, run));
            let entry = |&(key, source): &(u128, u32)| Nonzero { source, weight: low(key, width) as u32 };
            let level;
            (rows, level) = Rows::new(runs.collect(), &outer_widths[axis + 1..], entry);
            outer.push(level);
        }
        let outputs: Vec<usize> = inputs.iter().map(|input| Split::count(&input.splits)).collect();
        let slots =
            (0..outputs.iter().sum::<usize>() as u128).map(|output| rows.keys.binary_search(&output).ok()).collect();
        Ok(Self { packing, inner, terms: first, values, outer, slots, outputs })
    }

    /// The powers of `value` that `axis` needs.
    fn powers(&self, axis: usize, value: &Block, lanes: Lanes) -> Batch {
        let mut powers = lanes.constant(1, 1);
        for exponent in 0..self.packing.degrees[axis] as usize {
            let last = [powers[exponent]];
            lanes.run(Sum { out: &mut powers, len: 1, terms: &[Term::Product(&last, &[*value])] });
        }
        powers
    }

    /// The first level up to `degree`: the polynomials with a value, lane by lane, for each inner variable.
    pub fn start(&self, inner: &[Block], weights: &[f64], degree: u32, lanes: Lanes) -> Batch {
        let mut table = lanes.constant(1, 1);
        for (level, axis) in self.inner.iter().zip((0..inner.len()).rev()) {
            table =
                step(level, level.count(), &table, &self.powers(self.outer.len() + axis, &inner[axis], lanes), lanes);
        }
        step(&self.terms.rows, self.terms.count(degree), &table, weights, lanes)
    }

    /// An empty batch for each output.
    pub fn empty_outputs(&self) -> Vec<Batch> {
        vec![Batch::new(); self.slots.len()]
    }

    /// Appends to each output its block of the last level.
    #[inline]
    pub fn collect(&self, last: &[Block], outputs: &mut [Batch]) {
        for (output, slot) in outputs.iter_mut().zip(&self.slots) {
            output.push(slot.map_or([0.0; WIDTH], |row| last[row]));
        }
    }

    /// The outputs of each input.
    pub fn by_input<'a>(&self, mut outputs: &'a [Batch]) -> Vec<&'a [Batch]> {
        self.outputs.iter().filter_map(|&count| outputs.split_off(..count)).collect()
    }
}

/// The level that makes each of the sorted `keys` from the shorter monomial above its low bits. They become those.
fn branch(keys: &mut Vec<u128>, width: u32) -> Groups<Nonzero> {
    let mut level = Groups::default();
    for (run, source) in keys.chunk_by(|a, b| a >> width == b >> width).zip(0..) {
        run.iter().for_each(|&key| level.push([Nonzero { source, weight: low(key, width) as u32 }]));
    }
    keys.iter_mut().for_each(|key| *key >>= width);
    keys.dedup();
    level
}

fn step<W: Weight>(rows: &Groups<Nonzero>, count: usize, source: &[Block], weights: &[W], lanes: Lanes) -> Batch {
    let mut out = vec![[0.0; WIDTH]; count];
    lanes.run(Gather { out: &mut out, rows, source, weights });
    out
}

/// The coefficients of all the inputs modulo a prime, in the order of their places.
pub(super) fn residues(inputs: &[Input], field: Field) -> Vec<u64> {
    inputs
        .iter()
        .flat_map(|Input { poly, .. }| (0..poly.len()).map(move |t| poly.numerators().residue(t, field)))
        .collect()
}

/// Evaluates some inputs at any points, modulo any prime.
pub struct Evaluator {
    inputs: Vec<Input>,
    plan: Plan,
    /// The weights for every prime that is more than twice the largest of them, if they are that small.
    small: Option<(u64, Vec<f64>)>,
}

impl Evaluator {
    pub fn new(inputs: Vec<Input>, axes: &Axes, ctx: &Context) -> Result<Self> {
        let (packing, terms) = Packing::new(&inputs, axes, ctx)?;
        let plan = Plan::new(packing, terms, &inputs, ctx)?;
        let small = inputs.iter().map(|input| input.poly.numerators().small()).collect::<Option<Vec<_>>>().map(|all| {
            let all = all.concat();
            let largest = all.iter().map(|c| c.unsigned_abs()).max().unwrap_or(0);
            (largest, plan.values.iter().map(|&place| all[place as usize] as f64).collect())
        });
        Ok(Self { inputs, plan, small })
    }

    /// For each input, its outputs at `count` points, one in each lane; `coordinate` takes a point's index and an axis.
    pub fn evaluate(
        &self,
        count: usize,
        coordinate: &(dyn Fn(usize, usize) -> u64 + Sync),
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Vec<Vec<Batch>>> {
        let plan = &self.plan;
        let weights = match &self.small {
            Some((largest, weights)) if *largest <= lanes.field().prime() / 2 => std::borrow::Cow::Borrowed(weights),
            _ => {
                let residues = residues(&self.inputs, lanes.field());
                std::borrow::Cow::Owned(plan.values.iter().map(|&place| lanes.lane(residues[place as usize])).collect())
            }
        };
        let last_level = |block: usize| {
            ctx.check()?;
            let lane = |axis, i: usize| lanes.lane(coordinate((block * WIDTH + i).min(count - 1), axis));
            let values: Batch =
                (0..plan.packing.degrees.len()).map(|axis| std::array::from_fn(|i| lane(axis, i))).collect();
            let mut rows = plan.start(&values[plan.outer.len()..], &weights, u32::MAX, lanes);
            for (axis, (level, value)) in plan.outer.iter().zip(&values).enumerate() {
                rows = step(&level.rows, level.rows.count(), &rows, &plan.powers(axis, value, lanes), lanes);
            }
            Ok(rows)
        };
        let blocks = (0..count.div_ceil(WIDTH)).into_par_iter().with_min_len(1 + 4096 / (1 + weights.len()));
        let mut outputs = plan.empty_outputs();
        blocks.map(last_level).collect::<Result<Vec<_>>>()?.iter().for_each(|last| plan.collect(last, &mut outputs));
        let mut outputs = outputs.into_iter();
        Ok(plan.outputs.iter().map(|&count| outputs.by_ref().take(count).collect()).collect())
    }
}
