//! A polynomial seen as one in some of its variables, with coefficients in the others.

use rustc_hash::FxHashMap;

use super::build::Terms;
use super::layout::Repack;
use super::{BATCH, Layout, Poly, Var, var};
use crate::base::{Context, Result};

/// About the memory of a polynomial apart from its terms and variables.
const OVERHEAD: usize = 512;

impl Poly {
    /// The coefficients of the powers of `var`, from the constant term up; none for zero.
    pub fn coefficients_in(&self, var: &Var, ctx: &Context) -> Result<Vec<Self>> {
        let count = if self.is_zero() { 0 } else { self.degree_in(var) as usize + 1 };
        ctx.ensure_memory(8.0 * count as f64, || format!("a list of {count} coefficients"))?;
        let (zero, mut all) = (Self::zero(), Vec::with_capacity(count));
        for (exponents, coefficient) in self.split(std::slice::from_ref(var), ctx)?.into_iter().rev() {
            while all.len() < exponents[0] as usize {
                ctx.check()?;
                all.resize((all.len() + BATCH).min(exponents[0] as usize), zero.clone());
            }
            all.push(coefficient);
        }
        Ok(all)
    }

    /// The monomials in `vars` that occur, as exponents in descending lex order, each with its coefficient. `vars`
    /// are distinct and in order.
    pub fn split(&self, vars: &[Var], ctx: &Context) -> Result<Vec<(Vec<u32>, Self)>> {
        let what = || format!("splitting {} terms", self.len());
        ctx.ensure_memory(1.5 * self.bytes() as f64, what)?;
        let outer = Layout::new(&vars.iter().map(|var| self.degree_in(var)).collect::<Vec<_>>());
        let to_outer = Repack::new(self.layout(), &outer, var::positions(self.vars(), vars));
        let mut kept = vec![u64::MAX; self.layout().words()];
        for index in vars.iter().filter_map(|var| self.index_of(var)) {
            let (word, shift) = self.layout().place(index);
            kept[word] ^= ((1 << self.layout().width(index)) - 1) << shift;
        }
        let part_bytes = (OVERHEAD + 48 * self.vars().len()) as f64;
        let mut places: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        let mut parts: Vec<(Vec<u64>, Terms)> = Vec::new();
        for (batch, keys) in self.keys().chunks(BATCH * kept.len()).enumerate() {
            ctx.check()?;
            ctx.ensure_memory(parts.len() as f64 * part_bytes, what)?;
            let monomials = to_outer.apply(keys);
            for (term, monomial) in (batch * BATCH..).zip(monomials.chunks_exact(outer.words())) {
                let place = places.get(monomial).copied().unwrap_or_else(|| {
                    places.insert(monomial.to_vec(), parts.len());
                    parts.push((monomial.to_vec(), Terms::default()));
                    parts.len() - 1
                });
                let terms = &mut parts[place].1;
                terms.keys.extend(self.key(term).iter().zip(&kept).map(|(word, mask)| word & mask));
                terms.numerators.push_from(self.numerators(), term);
            }
        }
        parts.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let finish = |(monomial, terms): (Vec<u64>, Terms)| {
            ctx.check()?;
            let mut exponents = vec![0; vars.len()];
            outer.unpack(&monomial, &mut exponents);
            Ok((exponents, terms.finish(self.vars(), self.layout(), self.denominator().clone())))
        };
        parts.into_iter().map(finish).collect()
    }
}
