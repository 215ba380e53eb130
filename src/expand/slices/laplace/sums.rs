//! The product of two groups, by cell.
//!
//! Where the groups' norms keep all sums under 2^53, those are exact in doubles, and are taken in vector registers.

use super::table::{Group, OCTET, Values, VectorTerm};
use crate::base::{Context, Result};
use crate::modular::kernels::{Kernel, Register, Vectorised};

/// The integers below this are exact in a double.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The cells whose marks share a word.
const RUN: usize = u64::BITS as usize;

/// A sum for each cell. Of many cells few are used at a time, so each has a bit that says so.
pub struct Sums {
    /// Each sum is in one of the two.
    octets: Vec<[f64; OCTET]>,
    wide: Vec<i128>,
    marks: Vec<u64>,
    kernel: Kernel,
}

impl Sums {
    pub fn new(cells: usize, ctx: &Context) -> Self {
        let (octets, wide, marks) = (vec![[0.0; OCTET]; cells], vec![0; cells], vec![0; cells.div_ceil(RUN)]);
        Self { octets, wide, marks, kernel: Kernel::detect(ctx.instructions()) }
    }

    /// Gives each nonzero coefficient of the product of two groups to `visit`, with its cell.
    #[inline]
    pub fn product<E>(
        &mut self,
        groups: [&Group; 2],
        mut visit: impl FnMut(usize, i128) -> Result<(), E>,
    ) -> Result<(), E> {
        // By Cauchy and Schwarz, the norms bound every partial sum. Half the range leaves room for their own rounding.
        let is_narrow = match groups.map(|group| group.values) {
            [Values::Doubles(left), Values::Doubles(right)] if groups[0].norm * groups[1].norm < EXACT / 2.0 => {
                let rows = groups.map(|group| group.rows);
                self.kernel.vectorised(Product {
                    rows,
                    values: [left, right],
                    sums: &mut self.octets,
                    marks: &mut self.marks,
                });
                true
            }
            _ => {
                self.add_wide(groups);
                false
            }
        };
        let cells = |pick: fn(&[VectorTerm]) -> Option<&VectorTerm>| {
            groups.iter().filter_map(|group| pick(group.rows)).map(|row| row.cell as usize).sum::<usize>()
        };
        let (mut run, end) = (cells(<[_]>::first) / RUN, cells(<[_]>::last) / RUN + 1);
        while let Some(skipped) = self.marks[run..end].iter().position(|&marks| marks != 0) {
            run += skipped;
            let mut marks = std::mem::take(&mut self.marks[run]);
            while marks != 0 {
                let cell = run * RUN + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                let sum = if is_narrow {
                    let [a, b, c, d, e, f, g, h] = std::mem::take(&mut self.octets[cell]);
                    (((a + e + (c + g)) + (b + f + (d + h))) as i64).into()
                } else {
                    std::mem::take(&mut self.wide[cell])
                };
                if sum != 0 {
                    visit(cell, sum)?;
                }
            }
        }
        Ok(())
    }

    fn add_wide(&mut self, [left, right]: [&Group; 2]) {
        for (a, b) in left.rows.iter().flat_map(|a| right.rows.iter().map(move |b| (a, b))) {
            let cell = (a.cell + b.cell) as usize;
            for octet in a.octets.start.max(b.octets.start)..a.octets.end.min(b.octets.end) {
                let (x, y) = (left.values.words(a.place(octet)), right.values.words(b.place(octet)));
                self.wide[cell] += x.into_iter().zip(y).map(|(x, y)| i128::from(x) * i128::from(y)).sum::<i128>();
                self.marks[cell / RUN] |= 1 << (cell % RUN);
            }
        }
    }
}

/// Adds the product of two groups to `sums`, and marks the cells that it changes.
struct Product<'a> {
    rows: [&'a [VectorTerm]; 2],
    values: [&'a [[f64; OCTET]]; 2],
    sums: &'a mut [[f64; OCTET]],
    marks: &'a mut [u64],
}

impl Vectorised for Product<'_> {
    #[inline(always)]
    fn run<R: Register, const N: usize>(self, model: R) {
        for a in self.rows[0] {
            for b in self.rows[1] {
                let (start, end) = (a.octets.start.max(b.octets.start), a.octets.end.min(b.octets.end));
                if start >= end {
                    continue;
                }
                let (cell, len) = ((a.cell + b.cell) as usize, usize::from(end - start));
                let (out, mut sums) = (&mut self.sums[cell], [model; N]);
                for (i, sum) in sums.iter_mut().enumerate() {
                    *sum = model.load(&out[i * (OCTET / N)..]);
                }
                for (x, y) in
                    self.values[0][a.place(start)..][..len].iter().zip(&self.values[1][b.place(start)..][..len])
                {
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum = sum.add_product(model.load(&x[i * (OCTET / N)..]), model.load(&y[i * (OCTET / N)..]));
                    }
                }
                for (i, sum) in sums.iter().enumerate() {
                    sum.store(&mut out[i * (OCTET / N)..]);
                }
                self.marks[cell / RUN] |= 1 << (cell % RUN);
            }
        }
    }
}
