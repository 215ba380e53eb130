//! The terms of several polynomials under one packing, and their change to Newton's basis.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Axes;
use crate::base::{Context, EngineError, Result};
use crate::modular::Field;
use crate::poly::{Poly, Var};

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

/// A term's exponents on the axes, and its output.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
pub(super) struct Keyed {
    /// From its low bits up: the inner exponents, the outer ones and the output.
    pub key: u128,
    /// The term's coefficient, or its place among the terms of all the inputs.
    pub value: u64,
}

/// How the exponents on the axes are packed.
pub(super) struct Packing {
    /// The greatest exponent on each axis.
    pub degrees: Vec<u32>,
    pub outer: usize,
}

pub(super) fn bits(degree: u32) -> u32 {
    u32::BITS - degree.leading_zeros()
}

pub(super) fn low(key: u128, bits: u32) -> u128 {
    key & ((1 << bits) - 1)
}

/// Whether polynomials of these degrees on the axes can be packed.
pub fn can_pack(degrees: impl IntoIterator<Item = u32>) -> bool {
    degrees.into_iter().map(|degree| u64::from(bits(degree).max(1))).sum::<u64>() <= 96
}

/// Fails unless a plan for `count` terms fits.
fn ensure_room(count: usize, ctx: &Context) -> Result<()> {
    if count >= u32::MAX as usize {
        return Err(EngineError::limit("the size of a polynomial to evaluate", "2^32 terms"));
    }
    ctx.ensure_memory(count as f64 * 100.0, || format!("evaluating {count} terms"))
}

impl Packing {
    /// The packing for `inputs`, and their terms, each with its place as its value.
    pub fn new(inputs: &[Input], axes: &Axes, ctx: &Context) -> Result<(Self, Vec<Keyed>)> {
        let degree = |var| inputs.iter().map(|input| input.poly.degree_in(var)).max().unwrap_or(0);
        let packing = Self { degrees: axes.vars.iter().map(degree).collect(), outer: axes.outer };
        if !can_pack(packing.degrees.iter().copied()) {
            return Err(EngineError::limit("the size of a polynomial to evaluate", "96 bits of exponents"));
        }
        ensure_room(inputs.iter().map(|input| input.poly.len()).sum(), ctx)?;
        let output_shift: u32 = packing.degrees.iter().copied().map(bits).sum();
        let (mut terms, mut first_output) = (Vec::new(), 0);
        for Input { poly, splits } in inputs {
            let unit = |var: &Var| match splits.iter().position(|split| split.var == *var) {
                Some(at) => (Split::count(&splits[at + 1..]) as u128) << output_shift,
                None => axes.vars.iter().position(|axis| axis == var).map_or(0, |axis| 1 << packing.shift(axis)),
            };
            let units: Vec<u128> = poly.vars().iter().map(unit).collect();
            let first = terms.len();
            terms.par_extend((0..poly.len()).into_par_iter().with_min_len(4096).map(|term| {
                let parts = units.iter().enumerate().map(|(var, unit)| unit * u128::from(poly.exponent(term, var)));
                Keyed { key: parts.sum::<u128>() + (first_output << output_shift), value: (first + term) as u64 }
            }));
            first_output += Split::count(splits) as u128;
        }
        Ok((packing, terms))
    }

    /// The place of an axis' exponent in a key.
    pub fn shift(&self, axis: usize) -> u32 {
        let lower = (self.outer..self.degrees.len()).chain(0..self.outer).take_while(|&other| other != axis);
        lower.map(|other| bits(self.degrees[other])).sum()
    }

    /// The number of low bits that hold the inner exponents.
    pub fn inner_bits(&self) -> u32 {
        self.degrees[self.outer..].iter().copied().map(bits).sum()
    }

    /// Rewrites `terms`, whose values are coefficients, so that the exponent k on an outer axis stands for the product of
    /// x - node over its first k `nodes`. An exponent past the last node is dropped, since it is zero at them all.
    pub fn to_newton(&self, terms: &[Keyed], nodes: &[Vec<u64>], field: Field, ctx: &Context) -> Result<Vec<Keyed>> {
        let tables: Vec<_> =
            (0..self.outer).map(|axis| newton_forms(self.degrees[axis], &nodes[axis], field)).collect();
        // Terms with different inner exponents never meet, so they are dealt out into lots by those.
        let (inner_bits, mut lots) = (self.inner_bits(), vec![Vec::new(); 1 + terms.len() / 1000]);
        for term in terms {
            let lot = (low(term.key, inner_bits) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
            let count = lots.len();
            lots[lot as usize % count].push(*term);
        }
        let count = lots.len();
        let convert = |mut lot: Vec<Keyed>| {
            // The terms that differ only on the axis are a line, with a sum for each exponent up to their greatest.
            let (mut starts, mut lines, mut sums) =
                (FxHashMap::<u128, usize>::default(), Vec::new(), Vec::<u128>::new());
            for (axis, table) in tables.iter().enumerate() {
                ctx.check()?;
                let (shift, width, longest) =
                    (self.shift(axis), bits(self.degrees[axis]), table[table.len() - 1].len());
                for Keyed { key, value } in lot.drain(..) {
                    let (exponent, next) = (low(key >> shift, width), lines.len());
                    let line = *starts.entry(key - (exponent << shift)).or_insert(next);
                    if line == next {
                        lines.push((key - (exponent << shift), 0));
                        sums.resize(sums.len() + longest, 0);
                    }
                    let weights = &table[exponent as usize];
                    lines[line].1 = weights.len().max(lines[line].1);
                    for (sum, &weight) in sums[line * longest..].iter_mut().zip(weights) {
                        *sum += u128::from(weight) * u128::from(value);
                    }
                }
                for ((key, len), sums) in lines.drain(..).zip(sums.chunks(longest)) {
                    lot.extend(
                        sums[..len]
                            .iter()
                            .zip(0..)
                            .map(|(&sum, k)| Keyed { key: key + (k << shift), value: field.reduce(sum) }),
                    );
                }
                starts.clear();
                sums.clear();
                if lot.len() > 20_000 {
                    ensure_room(lot.len() * count, ctx)?;
                }
            }
            Ok(lot)
        };
        Ok(lots.into_par_iter().map(convert).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// The coefficients in Newton's basis of each power of x up to `degree`.
fn newton_forms(degree: u32, nodes: &[u64], field: Field) -> Vec<Vec<u64>> {
    let times_x = |form: &Vec<u64>| {
        let at = |k: usize| form.get(k).copied().unwrap_or(0);
        let terms = nodes.iter().enumerate().take(form.len() + 1);
        Some(terms.map(|(k, &node)| field.add(at(k.wrapping_sub(1)), field.mul(node, at(k)))).collect())
    };
    std::iter::successors(Some(vec![1]), times_x).take(degree as usize + 1).collect()
}
