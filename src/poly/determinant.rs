//! Expansion by minors, which needs no division, and always has one small operand (Gentleman and Johnson, 1976).

use std::collections::BTreeMap;

use super::Poly;
use crate::base::{Context, Result};

impl Poly {
    /// The determinant of `order` up to 32, with an `entry` at each row and column.
    pub(crate) fn determinant(order: u32, entry: &dyn Fn(u32, u32) -> Result<Self>, ctx: &Context) -> Result<Self> {
        // The nonzero minors on the rows so far, by their sets of columns.
        let mut minors = BTreeMap::from([(0u32, Self::one())]);
        for row in 0..order {
            let mut sums: BTreeMap<u32, Vec<(Self, Self)>> = BTreeMap::new();
            for column in 0..order {
                let entry = entry(row, column)?;
                let signed = [entry.clone(), entry.neg()];
                for (columns, minor) in
                    minors.iter().filter(|(columns, _)| !entry.is_zero() && *columns >> column & 1 == 0)
                {
                    let entry = &signed[(columns >> column).count_ones() as usize % 2];
                    sums.entry(columns | 1 << column).or_default().push((entry.clone(), minor.clone()));
                }
            }
            minors.clear();
            let mut unchecked = 0;
            for (columns, pairs) in sums {
                let minor = Self::sum_of_products(&pairs, ctx)?;
                // Many minors may fill the memory, although each is too small to ask for room.
                unchecked += minor.bytes();
                if unchecked > 1 << 23 {
                    ctx.ensure_memory(std::mem::take(&mut unchecked) as f64, || "the minors of a determinant".into())?;
                }
                minors.extend((!minor.is_zero()).then_some((columns, minor)));
            }
        }
        Ok(minors.into_values().next().unwrap_or_else(Self::zero))
    }
}
