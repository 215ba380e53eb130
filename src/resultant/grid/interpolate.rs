//! From the values on a staircase to a polynomial modulo a prime.
//!
//! The passes along outer axes combine rows, and run on one tile at a time. The passes along inner axes combine columns,
//! and run on sixteen rows at a time, turned so that the rows fill the lanes.

use rayon::prelude::*;

use super::sample::{Rule, Sampler};
use super::staircase::{Exponents, Points, degree};
use super::{Input, Split, Staircase};
use crate::base::attempt::{Attempt, Miss};
use crate::base::{Context, Result};
use crate::modular::Lanes;
use crate::modular::kernels::{Aligned, Block, Triangle, Triangular, WIDTH};
use crate::poly::{Coefficients, Layout, Poly, Var};

/// How the interpolated values make up a polynomial.
#[derive(Default)]
pub struct Target {
    /// The rule gives one result for each monomial in these variables.
    pub splits: Vec<Split>,
    pub homogenizer: Option<Homogenizer>,
}

/// A variable that was set to 1, to be put back so that each term has the degree `total`.
#[derive(Clone)]
pub struct Homogenizer {
    pub var: Var,
    /// Its greatest exponent.
    pub degree: u32,
    pub total: u32,
}

/// For each tile and each result of the rule, a block for each row.
pub(super) type Tiles = Vec<Vec<Aligned>>;

/// Random nodes on each axis, with the matrices that lead from values there to coefficients.
pub(super) struct Nodes {
    pub values: Vec<Vec<u64>>,
    differences: Vec<Triangle>,
    powers: Vec<Triangle>,
    pub lanes: Lanes,
}

impl Nodes {
    pub fn new(degrees: &[u32], lanes: Lanes, ctx: &Context) -> Attempt<Self> {
        let mut rng = ctx.generator();
        let nodes = |&degree| (0..=degree).map(|_| lanes.field().sample(&mut rng)).collect::<Vec<_>>();
        let values: Vec<_> = degrees.iter().map(nodes).collect();
        let differences: Option<Vec<_>> = values.iter().map(|nodes| lanes.divided_differences(nodes)).collect();
        let powers = values.iter().map(|nodes| lanes.newton_to_powers(nodes)).collect();
        Ok(Self { values, differences: differences.ok_or(Miss::Unlucky)?, powers, lanes })
    }
}

fn transform(data: &mut [Block], points: &Points, matrices: &[Triangle], lanes: Lanes, ctx: &Context) -> Result<()> {
    for (lines, matrix) in points.lines.iter().zip(matrices) {
        lanes.run(Triangular { data, lines, matrix });
        ctx.check()?;
    }
    Ok(())
}

impl Staircase {
    /// About the peak bytes for each point: its value, and its share of the terms while they are sorted.
    pub const POINT_BYTES: f64 = 20.0;

    /// The polynomial whose values `rule` computes from the outputs of `inputs`, with its coefficients as the residues of
    /// least absolute value. It is right if its exponents lie in this staircase.
    pub fn interpolate(
        &self,
        inputs: &[Input],
        rule: &Rule,
        target: &Target,
        lanes: Lanes,
        ctx: &Context,
    ) -> Attempt<Poly> {
        let results = Split::count(&target.splits);
        let values = self.points() as f64 * results as f64;
        ctx.ensure_memory(values * 8.0, || format!("interpolating {values:.1e} values"))?;
        let nodes = Nodes::new(&self.degrees(), lanes, ctx)?;
        ctx.phase("evaluating", (self.points() / WIDTH) as u64);
        let sampler = Sampler::new(self, inputs, rule, &nodes.values, lanes, ctx)?;
        let mut tiles: Tiles = self.heights.iter().map(|_| Vec::new()).collect();
        // The bridge hands out the tiles in order, tallest first, which keeps the threads level.
        tiles.iter_mut().enumerate().par_bridge().try_for_each_init(
            || sampler.walk(results),
            |walk, (index, tile)| -> Attempt<()> {
                *tile = sampler.tile(index, walk)?;
                Ok(tile.iter_mut().try_for_each(|data| self.difference_rows(data, &nodes, ctx))?)
            },
        )?;
        ctx.phase("interpolating", 0);
        self.finish(tiles, &nodes, target, ctx)
    }

    /// Takes the divided differences along the outer axes, in one tile of values.
    pub(super) fn difference_rows(&self, data: &mut [Block], nodes: &Nodes, ctx: &Context) -> Result<()> {
        transform(data, &self.rows, &nodes.differences, nodes.lanes, ctx)
    }

    /// The polynomial of `tiles`, whose rows have been differenced.
    pub(super) fn finish(&self, mut tiles: Tiles, nodes: &Nodes, target: &Target, ctx: &Context) -> Attempt<Poly> {
        let (&Nodes { ref differences, ref powers, lanes, .. }, outer) = (nodes, self.axes.outer);
        self.across_tiles(&mut tiles, |data| {
            transform(data, &self.columns, &differences[outer..], lanes, ctx)?;
            transform(data, &self.columns, &powers[outer..], lanes, ctx)
        })?;
        tiles.iter_mut().flatten().par_bridge().try_for_each(|data| transform(data, &self.rows, powers, lanes, ctx))?;
        self.terms(tiles, target, lanes, ctx)
    }

    /// Applies `work` to each strip of sixteen rows, as a block for each column.
    fn across_tiles(&self, tiles: &mut Tiles, work: impl Fn(&mut [Block]) -> Result<()> + Sync) -> Result<()> {
        let per_result = self.heights[0].div_ceil(WIDTH);
        let mut strips: Vec<Vec<&mut [Block]>> = (0..per_result * tiles[0].len()).map(|_| Vec::new()).collect();
        for tile in tiles {
            for (data, strips) in tile.iter_mut().zip(strips.chunks_mut(per_result)) {
                strips.iter_mut().zip(data.chunks_mut(WIDTH)).for_each(|(strip, square)| strip.push(square));
            }
        }
        strips.into_par_iter().try_for_each_init(Aligned::default, |turned, mut strip| {
            let turned = turned.first(strip.len() * WIDTH);
            for (square, turned) in strip.iter().zip(turned.chunks_exact_mut(WIDTH)) {
                for (i, row) in square.iter().enumerate().take(WIDTH) {
                    turned.iter_mut().zip(row).for_each(|(column, &value)| column[i] = value);
                }
            }
            let columns = turned.len().min(self.columns.exponents.len());
            work(&mut turned[..columns])?;
            for (square, turned) in strip.iter_mut().zip(turned.chunks_exact(WIDTH)) {
                for (i, row) in square.iter_mut().enumerate().take(WIDTH) {
                    row.iter_mut().zip(turned).for_each(|(value, column)| *value = column[i]);
                }
            }
            Ok(())
        })
    }

    /// The nonzero coefficients in `tiles`, as a polynomial.
    fn terms(&self, tiles: Tiles, target: &Target, lanes: Lanes, ctx: &Context) -> Attempt<Poly> {
        let packer = Packer::new(self, target);
        let (outer, inner) = self.axes.vars.split_at(self.axes.outer);
        let (rows, columns) = (packer.parts(outer, &self.rows.exponents), packer.parts(inner, &self.columns.exponents));
        let split_vars: Vec<Var> = target.splits.iter().map(|split| split.var.clone()).collect();
        let monomials = target.splits.iter().fold(vec![Exponents::new()], |heads, split| {
            heads
                .iter()
                .flat_map(|head| (0..=split.degree as u16).map(move |e| head.iter().copied().chain([e]).collect()))
                .collect()
        });
        let monomials = packer.parts(&split_vars, &monomials);

        let width = |tile: usize| WIDTH.min(self.columns.exponents.len() - tile * WIDTH);
        let count = |(index, tile): (usize, &Vec<Aligned>)| {
            tile.iter()
                .flat_map(|data| data.iter())
                .map(|row| row[..width(index)].iter().filter(|&&x| x != 0.0).count())
                .sum()
        };
        let counts: Vec<usize> = tiles.par_iter().enumerate().map(count).collect();
        let (total, words) = (counts.iter().sum::<usize>(), packer.layout.words());
        ctx.ensure_memory((total * (words + 1) * 16) as f64, || format!("a polynomial of {total} terms"))?;
        let (mut keys, mut coefficients) = (vec![0u64; total * words], vec![0i64; total]);
        let (mut key_rest, mut coefficient_rest) = (&mut keys[..], &mut coefficients[..]);
        let shares =
            counts.iter().filter_map(|&n| key_rest.split_off_mut(..n * words).zip(coefficient_rest.split_off_mut(..n)));
        let shares: Vec<_> = shares.collect();
        tiles.into_iter().zip(shares).enumerate().par_bridge().try_for_each(
            |(index, (tile, (keys, coefficients)))| {
                let mut term = 0;
                for (result, data) in tile.iter().enumerate() {
                    for (row, block) in data.iter().enumerate() {
                        let mut nonzero =
                            (0..WIDTH).fold(0u32, |bits, lane| bits | u32::from(block[lane] != 0.0) << lane);
                        nonzero &= (1 << width(index)) - 1;
                        while nonzero != 0 {
                            let lane = nonzero.trailing_zeros() as usize;
                            let parts = [(&monomials, result), (&rows, row), (&columns, index * WIDTH + lane)];
                            packer.join(parts, &mut keys[term * words..][..words])?;
                            coefficients[term] = lanes.signed(block[lane]);
                            (term, nonzero) = (term + 1, nonzero & (nonzero - 1));
                        }
                    }
                }
                Attempt::Ok(ctx.check()?)
            },
        )?;
        Ok(Poly::from_packed(&packer.vars, &packer.layout, keys, Coefficients::Small(coefficients)))
    }
}

/// Packed monomials in some of the variables, with their total degrees.
struct Parts {
    keys: Vec<u64>,
    degrees: Vec<u32>,
}

/// Joins a row, a column and a result's monomial into a packed monomial.
struct Packer {
    vars: Vec<Var>,
    layout: Layout,
    /// The homogenizer, and its word and shift.
    homogenizer: Option<(Homogenizer, (usize, u32))>,
}

impl Packer {
    fn new(staircase: &Staircase, target: &Target) -> Self {
        let mut all: Vec<(Var, u32)> = staircase.axes.vars.iter().cloned().zip(staircase.degrees()).collect();
        all.extend(target.splits.iter().map(|split| (split.var.clone(), split.degree)));
        all.extend(target.homogenizer.iter().map(|h| (h.var.clone(), h.degree)));
        all.sort();
        let (vars, degrees): (Vec<Var>, Vec<u32>) = all.into_iter().unzip();
        let layout = Layout::new(&degrees);
        let place = |h: &Homogenizer| (h.clone(), layout.place(vars.partition_point(|var| *var < h.var)));
        Self { homogenizer: target.homogenizer.as_ref().map(place), vars, layout }
    }

    fn parts(&self, vars: &[Var], exponents: &[Exponents]) -> Parts {
        let places: Vec<_> = vars.iter().map(|v| self.layout.place(self.vars.partition_point(|var| var < v))).collect();
        let words = self.layout.words();
        let mut keys = vec![0; exponents.len() * words];
        for (i, exponents) in exponents.iter().enumerate() {
            for (&(word, shift), &exponent) in places.iter().zip(exponents).filter(|(_, e)| **e > 0) {
                keys[i * words + word] |= u64::from(exponent) << shift;
            }
        }
        Parts { keys, degrees: exponents.iter().map(|e| degree(e)).collect() }
    }

    /// Fails if the monomial is past the known degrees, which shows that the staircase was too small.
    #[inline]
    fn join(&self, parts: [(&Parts, usize); 3], key: &mut [u64]) -> Attempt<()> {
        let words = key.len();
        for (word, out) in key.iter_mut().enumerate() {
            *out = parts.iter().fold(0, |key, (parts, i)| key | parts.keys[i * words + word]);
        }
        if let Some((Homogenizer { degree, total, .. }, (word, shift))) = &self.homogenizer {
            let rest = total.checked_sub(parts.iter().map(|(parts, i)| parts.degrees[*i]).sum());
            key[*word] |= u64::from(rest.filter(|rest| rest <= degree).ok_or(Miss::Unlucky)?) << shift;
        }
        Ok(())
    }
}
