//! Replacing variables by rational numbers.
//!
//! With the value `p/q` for a variable of degree `d`, its power `e` becomes the integer `p^e q^(d-e)`, and `q^d` joins
//! the denominator. The terms are sorted with the replaced variables last, and those are taken in groups whose products
//! are remembered. Terms that agree on the earlier groups are summed before they are multiplied, as in Horner's rule.

use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;

use super::accumulator::{Accumulator, Columns, multiply};
use super::build::Terms;
use super::coefficients::{ensure_bits, integer_bytes};
use super::layout::Repack;
use super::{BATCH, Coefficients, Layout, Poly, Var};
use crate::base::{Context, Result};

/// Whether all powers of `value` up to `degree` are few and short enough to remember.
pub(super) fn suits(value: &BigRational, degree: u32) -> bool {
    degree < 256 && height(value) * u64::from(degree) <= 1 << 16
}

fn height(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// Replaced variables that are neighbours in one word.
struct Group {
    /// Their positions in the layout.
    vars: Range<usize>,
    word: usize,
    shift: u32,
    products: Vec<OnceLock<BigInt>>,
}

impl Group {
    #[inline]
    fn bits(&self, key: &[u64]) -> usize {
        (key[self.word] >> self.shift) as usize & (self.products.len() - 1)
    }
}

/// Sorted terms whose first `kept` variables stay.
struct Evaluation<'a> {
    layout: &'a Layout,
    degrees: &'a [u32],
    keys: &'a [u64],
    numerators: &'a Coefficients,
    kept: usize,
    /// The bits of the variables that stay.
    kept_bits: Vec<u64>,
    values: &'a [(Var, BigRational)],
    groups: Vec<Group>,
}

/// `poly` with `values`, whose variables occur and are in order, put in.
pub(super) fn substitute(poly: &Poly, values: &[(Var, BigRational)], ctx: &Context) -> Result<Poly> {
    let is_replaced = |index: &usize| values.binary_search_by_key(&&poly.vars()[*index], |value| &value.0).is_ok();
    let mut order: Vec<usize> = (0..poly.vars().len()).collect();
    order.sort_by_key(is_replaced);
    let vars: Vec<Var> = order.iter().map(|&index| poly.vars()[index].clone()).collect();
    let degrees: Vec<u32> = order.iter().map(|&index| poly.degrees()[index]).collect();
    let (layout, kept) = (Layout::new(&degrees), vars.len() - values.len());
    let what = || format!("substituting numbers in {} terms", poly.len());

    let sorted;
    let (mut keys, mut numerators) = (poly.keys(), poly.numerators());
    if !order.is_sorted() {
        ctx.ensure_memory(2.0 * poly.bytes() as f64, what)?;
        let mut targets = vec![None; order.len()];
        order.iter().enumerate().for_each(|(target, &index)| targets[index] = Some(target));
        let moved = Repack::new(poly.layout(), &layout, targets).apply(keys);
        sorted = Terms { keys: moved, numerators: numerators.clone() }.sorted(layout.words());
        (keys, numerators) = (&sorted.keys, &sorted.numerators);
    }
    let mut kept_bits = vec![0; layout.words()];
    for index in 0..kept {
        kept_bits[layout.place(index).0] |= ((1 << layout.width(index)) - 1) << layout.place(index).1;
    }
    let groups = groups(&layout, kept..vars.len(), (poly.len() / 16).clamp(1, 1 << 13).ilog2());
    let evaluation =
        Evaluation { layout: &layout, degrees: &degrees, keys, numerators, kept, kept_bits, values, groups };

    let growth: f64 =
        values.iter().zip(&degrees[kept..]).map(|(value, &d)| (height(&value.1) * u64::from(d)) as f64).sum();
    let bits = numerators.max_bits() as f64 + growth;
    ensure_bits(bits.max(poly.denominator().bits() as f64 + growth))?;
    let runs = if kept == 0 { 1 } else { (1..poly.len()).filter(|&term| evaluation.starts_run(term)).count() + 1 };
    let remembered = evaluation.groups.iter().map(|group| group.products.len()).max().unwrap_or(0);
    let term_bytes = integer_bytes(bits) + 8.0 * layout.words() as f64;
    ctx.ensure_memory(2.0 * runs as f64 * term_bytes + remembered as f64 * growth / 8.0, what)?;

    // A batch ends with a run if one ends soon. Sums from the parts of a longer run are joined by the last sort.
    let cut = |batch: usize| {
        let start = poly.len().min(batch * BATCH);
        (start..poly.len().min(start + 1024)).find(|&term| term == 0 || evaluation.starts_run(term)).unwrap_or(start)
    };
    let of_batch = |batch| evaluation.sum(cut(batch)..cut(batch + 1), ctx);
    let batches: Vec<Terms> = (0..poly.len().div_ceil(BATCH)).into_par_iter().map(of_batch).collect::<Result<_>>()?;
    let mut terms = Terms::default();
    batches.into_iter().for_each(|batch| terms.append(batch));
    let mut powers = values.iter().zip(&degrees[kept..]).map(|(value, &degree)| value.1.denom().pow(degree));
    let denominator = powers.try_fold(poly.denominator().clone(), |all, power| multiply(&all, &power, ctx))?;
    let short = Layout::new(&degrees[..kept]);
    Repack::new(&layout, &short, (0..kept).map(Some)).apply_in_place(&mut terms.keys);
    Ok(terms.sorted(short.words()).finish(&vars[..kept], &short, denominator))
}

/// The variables `vars` in groups of about `width` bits, the most significant first.
fn groups(layout: &Layout, vars: Range<usize>, width: u32) -> Vec<Group> {
    let (mut groups, mut end) = (Vec::new(), vars.end);
    while end > vars.start {
        let (word, shift) = layout.place(end - 1);
        let span = |first: usize| layout.place(first).1 + layout.width(first) - shift;
        let joins = |&index: &usize| layout.place(index).0 == word && span(index) <= width;
        let first = (vars.start..end - 1).rev().take_while(joins).last().unwrap_or(end - 1);
        groups.push(Group { vars: first..end, word, shift, products: vec![OnceLock::new(); 1 << span(first)] });
        end = first;
    }
    groups.reverse();
    groups
}

impl Evaluation<'_> {
    #[inline]
    fn key(&self, term: usize) -> &[u64] {
        &self.keys[term * self.layout.words()..][..self.layout.words()]
    }

    /// Whether a term differs from the one before in a variable that stays.
    #[inline]
    fn starts_run(&self, term: usize) -> bool {
        self.key(term).iter().zip(self.key(term - 1)).zip(&self.kept_bits).any(|((a, b), mask)| (a ^ b) & mask != 0)
    }

    /// What the group's part of `key` becomes.
    #[inline]
    fn product<'g>(&self, group: &'g Group, key: &[u64]) -> &'g BigInt {
        let power = |index: usize| {
            let (value, exponent) = (&self.values[index - self.kept].1, self.layout.get(key, index));
            value.numer().pow(exponent) * value.denom().pow(self.degrees[index] - exponent)
        };
        group.products[group.bits(key)].get_or_init(|| group.vars.clone().map(power).product())
    }

    /// The sum of each run within `terms`, on the key of its last term.
    fn sum(&self, terms: Range<usize>, ctx: &Context) -> Result<Terms> {
        let (mut out, last) = (Terms::default(), self.groups.len() - 1);
        let mut sums = vec![Columns::default(); self.groups.len()];
        for term in terms.clone() {
            let key = self.key(term);
            let product = self.product(&self.groups[last], key);
            match self.numerators {
                Coefficients::Small(values) => sums[last].add_multiple(values[term], product),
                Coefficients::Big(values) => sums[last].add_product(&values[term], product, ctx)?,
            }
            let ends_run = term + 1 == terms.end || self.starts_run(term + 1);
            let shared = |group: &&Group| !ends_run && group.bits(key) == group.bits(self.key(term + 1));
            for level in (self.groups[..last].iter().take_while(shared).count()..last).rev() {
                let inner = sums[level + 1].take();
                sums[level].add_product(&inner, self.product(&self.groups[level], key), ctx)?;
            }
            if ends_run {
                ctx.check()?;
                let sum = sums[0].take();
                if !sum.is_zero() {
                    out.keys.extend_from_slice(key);
                    out.numerators.push_big(sum);
                }
            }
        }
        Ok(out)
    }
}
