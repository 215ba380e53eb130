//! A schedule that evaluates several polynomials together, one variable at a time.
//!
//! First the monomials in the inner variables are tabulated. Then the terms are summed into one value for each monomial
//! in the outer variables, and those variables are given their values in turn, each merging rows of the level before.

use rayon::prelude::*;

use super::monomials::{Keyed, Packing, bits, low};
use super::{Input, Split};
use crate::base::{Context, Result};
use crate::modular::kernels::{Aligned, Block, Gather, Groups, Nonzero, Sum, Term, WIDTH, Weight};
use crate::modular::{Batch, Field, Lanes};

/// One sparse matrix of a plan.
pub(super) struct Level {
    pub rows: Groups<Nonzero>,
    /// The number of rows of at most each total degree in the outer variables that are left.
    counts: Vec<usize>,
}

impl Level {
    /// The number of rows of at most `degree`.
    #[inline]
    pub fn count(&self, degree: u32) -> usize {
        self.counts.get(degree as usize).copied().unwrap_or(self.rows.count())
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

/// The order of a level's rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// By degree, for a caller who needs only the low ones.
    ByDegree,
    /// Nearly that of their monomials, so that memory is read from start to end.
    Streaming,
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
        order: Order,
        mut entry: impl FnMut(&'a T) -> Nonzero,
    ) -> (Self, Level) {
        let degree = |key: u128| widths.iter().fold((0, key), |(sum, key), &w| (sum + low(key, w) as u32, key >> w)).0;
        let by_degree = order == Order::ByDegree;
        // Rows of one length go together, so that the processor foresees where each ends.
        let rank = |at: u64, (key, run): &(u128, &[T])| {
            (if by_degree { degree(*key).into() } else { at >> 10 }) << 8 | run.len().min(255) as u64
        };
        let mut order: Vec<u64> = runs.iter().zip(0..).map(|(run, at)| rank(at, run) << 32 | at).collect();
        order.sort_unstable();
        let (mut rows, mut places) = (Groups::default(), vec![0; runs.len()]);
        for (&ranked, place) in order.iter().zip(0..) {
            places[ranked as u32 as usize] = place;
            rows.push(runs[ranked as u32 as usize].1.iter().map(&mut entry));
        }
        let top = order.last().filter(|_| by_degree).map_or(0, |ranked| ranked >> 40);
        let level =
            Level { rows, counts: (0..top).map(|d| order.partition_point(|ranked| ranked >> 40 <= d)).collect() };
        (Self { keys: runs.iter().map(|run| run.0).collect(), places }, level)
    }
}

impl Plan {
    pub fn new(packing: Packing, mut terms: Vec<Keyed>, inputs: &[Input], order: Order, ctx: &Context) -> Result<Self> {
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
            Rows::new(runs.map(|run| (run[0].key >> inner_bits, run)).collect(), outer_widths, order, |term| {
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
            (rows, level) = Rows::new(runs.collect(), &outer_widths[axis + 1..], order, entry);
            outer.push(level);
        }
        let outputs: Vec<usize> = inputs.iter().map(|input| Split::count(&input.splits)).collect();
        let slots = (0..outputs.iter().sum::<usize>() as u128)
            .map(|output| rows.keys.binary_search(&output).ok().map(|at| rows.places[at] as usize))
            .collect();
        Ok(Self { packing, inner, terms: first, values, outer, slots, outputs })
    }

    /// Sets `out` to the powers of `value` that `axis` needs.
    pub fn powers(&self, axis: usize, value: &Block, out: &mut Batch, lanes: Lanes) {
        out.clear();
        out.push([1.0; WIDTH]);
        for exponent in 0..self.packing.degrees[axis] as usize {
            let last = [out[exponent]];
            lanes.run(Sum { out, len: 1, terms: &[Term::Product(&last, &[*value])] });
        }
    }

    /// Room for the work on one block of points.
    pub fn levels(&self) -> Levels {
        let rows =
            [&self.terms].into_iter().chain(&self.outer).map(|level| Aligned::zeros(level.rows.count())).collect();
        Levels { rows, tables: Default::default() }
    }

    /// Sets the first of `levels` up to `degree`: the polynomials with a value, lane by lane, for each inner variable.
    pub fn start(&self, levels: &mut Levels, inner: &[Block], weights: &[f64], degree: u32, lanes: Lanes) {
        let ([table, next], mut powers) = (&mut levels.tables, Batch::new());
        table.first(1)[0] = [1.0; WIDTH];
        for (rows, axis) in self.inner.iter().zip((0..inner.len()).rev()) {
            self.powers(self.outer.len() + axis, &inner[axis], &mut powers, lanes);
            lanes.run(Gather { out: next.first(rows.count()), rows, source: table, weights: &powers });
            std::mem::swap(table, next);
        }
        let out = &mut levels.rows[0][..self.terms.count(degree)];
        lanes.run(Gather { out, rows: &self.terms.rows, source: table, weights });
    }

    /// Sets the level after `axis` up to `degree`, from the values of that variable's basis.
    #[inline]
    pub fn step<W: Weight>(&self, levels: &mut Levels, axis: usize, weights: &[W], degree: u32, lanes: Lanes) {
        let (level, (done, rest)) = (&self.outer[axis], levels.rows.split_at_mut(axis + 1));
        lanes.run(Gather { out: &mut rest[0][..level.count(degree)], rows: &level.rows, source: &done[axis], weights });
    }

    /// The number of outputs of all inputs.
    pub fn outputs(&self) -> usize {
        self.slots.len()
    }

    /// Each output's block of the last level.
    #[inline]
    pub fn last<'a>(&'a self, levels: &'a Levels) -> impl Iterator<Item = &'a Block> {
        let last = &levels.rows[self.outer.len()][..];
        self.slots.iter().map(|slot| slot.map_or(&[0.0; WIDTH], |row| &last[row]))
    }

    /// The outputs of each input.
    pub fn by_input<'a, T>(&self, mut outputs: &'a [T]) -> Vec<&'a [T]> {
        self.outputs.iter().filter_map(|&count| outputs.split_off(..count)).collect()
    }
}

/// The values of a plan's rows.
pub(super) struct Levels {
    rows: Vec<Aligned>,
    tables: [Aligned; 2],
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

/// The coefficients of all the inputs modulo a prime, in the order of their places.
pub(super) fn residues(inputs: &[Input], field: Field) -> Vec<u64> {
    inputs
        .iter()
        .flat_map(|Input { poly, .. }| (0..poly.len()).map(move |t| poly.numerators().residue(t, field)))
        .collect()
}
