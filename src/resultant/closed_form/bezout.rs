//! The resultant as the determinant of the hybrid Bézout matrix, of order `m` for degrees `m >= n`.
//!
//! Its rows are the coefficients of `x^s g` for `s < m - n`, and of `F_k x^(m-n) g - G_k f` for `k` from 1 to `n`,
//! where `F_k` and `G_k` are the polynomials of the top `k` coefficients. For `f = x^m` and `g = 1` that is the
//! identity matrix, which fixes the sign.

use super::Operand;
use crate::base::{Context, Result};
use crate::poly::Poly;

pub fn resultant(f: &Operand, g: &Operand, ctx: &Context) -> Result<Poly> {
    let (m, n) = (f.degree(), g.degree());
    let entry = |row: u32, column: u32| match (row + 1 + n).checked_sub(m) {
        Some(k @ 1..) => bezout_entry(f, g, k, column, ctx),
        _ => Ok(column.checked_sub(row).map_or_else(Poly::zero, |power| g.coefficient(power))),
    };
    Poly::determinant(m, &entry, ctx)
}

/// The coefficient of `x^power` in `F_k x^(m-n) g - G_k f`. Products of two top coefficients cancel, and are left out.
fn bezout_entry(f: &Operand, g: &Operand, k: u32, power: u32, ctx: &Context) -> Result<Poly> {
    let (m, n) = (f.degree(), g.degree());
    let mut pairs = Vec::new();
    for from_top in 0..k {
        let Some(i) = power.checked_sub(k - 1 - from_top).filter(|&i| i <= m - k) else { continue };
        pairs.push((g.coefficient(n - from_top).neg(), f.coefficient(i)));
        pairs.extend(i.checked_sub(m - n).map(|j| (f.coefficient(m - from_top), g.coefficient(j))));
    }
    Poly::sum_of_products(&pairs, ctx)
}
