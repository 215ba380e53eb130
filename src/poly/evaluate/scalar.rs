//! The sums of the runs in scalar arithmetic, at two points at a time, modulo any odd numbers of up to 62 bits.

use super::runs::{Level, Window, over_pieces};
use crate::modular::Field;
use crate::poly::Poly;

/// The most bits in the first window. Its table must also take little time beside the terms.
const FIRST_BITS: u32 = 16;

/// A table's entry has 61 bits, so a sum of this many products with numbers of `bits` bits is at most 2^126.
fn longest_run(bits: u32) -> usize {
    1 << (65 - bits).min(16)
}

/// Montgomery's reduction, with signs.
#[derive(Clone, Copy)]
struct Montgomery {
    prime: i64,
    /// Its inverse modulo 2^64.
    inverse: i64,
}

impl Montgomery {
    fn new(field: Field) -> Self {
        // Each step of Newton's method doubles the bits that are right, from three.
        let prime = field.prime() as i64;
        Self { prime, inverse: (0..5).fold(prime, |x, _| x.wrapping_mul(2i64.wrapping_sub(prime.wrapping_mul(x)))) }
    }

    /// `sum` over 2^64. It is within half the prime of the true quotient, and so fits if `sum` is at most 2^126.
    #[inline]
    fn reduce(self, sum: i128) -> i64 {
        let multiple = i128::from((sum as i64).wrapping_mul(self.inverse)) * i128::from(self.prime);
        (sum >> 64) as i64 - (multiple >> 64) as i64
    }

    /// The product over 2^64, of least absolute value if the factors are.
    #[inline]
    fn product(self, a: i64, b: i64) -> i64 {
        let (product, half) = (self.reduce(i128::from(a) * i128::from(b)), self.prime / 2);
        product + (i64::from(product < -half) - i64::from(product > half)) * self.prime
    }
}

/// Two points, as the values of the monomials in each window. Each is times 2^64, and of least absolute value.
struct Tables {
    fields: [Field; 2],
    reducers: [Montgomery; 2],
    windows: Vec<Vec<[i64; 2]>>,
}

impl Tables {
    fn new(poly: &Poly, windows: &[Window], points: [&(Field, Vec<u64>); 2]) -> Self {
        let (fields, scaled) =
            (points.map(|point| point.0), |field: Field, x| field.signed(field.mul(x, field.reduce(1 << 64))));
        let reducers @ [left, right] = fields.map(Montgomery::new);
        let table = |window: &Window| {
            let mut values = Vec::with_capacity(1 << window.bits);
            values.push(fields.map(|field| scaled(field, 1)));
            let [of_left, of_right] = points.map(|(field, point)| window.factors(poly, *field, point));
            for (a, b) in of_left.into_iter().zip(of_right) {
                let (a, b, known) = (scaled(fields[0], a), scaled(fields[1], b), values.len());
                values.extend_from_within(..);
                values[known..]
                    .iter_mut()
                    .for_each(|value| *value = [left.product(value[0], a), right.product(value[1], b)]);
            }
            values
        };
        Self { fields, reducers, windows: windows.iter().map(table).collect() }
    }

    /// Sets `sums` to those of the runs of the level `at`, whose terms have the coefficients that `read` finds in `values`.
    #[inline(never)]
    fn sum_runs<T: Copy>(
        &self,
        levels: &[Level],
        at: usize,
        values: &[T],
        read: impl Fn(T) -> [i64; 2],
        sums: &mut Vec<[i64; 2]>,
    ) {
        let (Level { entries, ends }, table, [left, right]) = (&levels[at], &self.windows[at][..], self.reducers);
        let (values, mut start) = (&values[..entries.len()], 0);
        sums.clear();
        sums.extend(ends.iter().map(|&end| {
            let (run, mut a, mut b) = (std::mem::replace(&mut start, end as usize)..end as usize, 0i128, 0i128);
            for (&entry, &value) in entries[run.clone()].iter().zip(&values[run]) {
                let (monomial, value) = (table[usize::from(entry)], read(value));
                a = a.wrapping_add(i128::from(monomial[0]) * i128::from(value[0]));
                b = b.wrapping_add(i128::from(monomial[1]) * i128::from(value[1]));
            }
            [left.reduce(a), right.reduce(b)]
        }));
    }
}

pub fn values(poly: &Poly, points: &[(Field, Vec<u64>)]) -> Vec<u64> {
    let most = (poly.len() / 32).max(4).ilog2().min(FIRST_BITS);
    let windows = Window::cover(poly, points.iter().map(|point| &point.1), most);
    let tables =
        Vec::from_iter(points.chunks(2).map(|two| Tables::new(poly, &windows, [&two[0], &two[two.len() - 1]])));
    let fields = Vec::from_iter(points.iter().map(|point| point.0));
    over_pieces(poly, &windows, &fields, <[Vec<_>; 2]>::default, |terms, runs, [sums, next]| {
        let small = poly.numerators().small().map(|values| &values[terms.clone()]);
        // The highest change between neighbouring bits is just above those of the absolute value.
        let bits = small.map_or(63, |values| values.iter().fold(2, |all, &c| all | (c ^ c << 1) as u64).ilog2());
        runs.find(poly, terms.clone(), &windows, [bits, 63].map(longest_run));
        let mut values = Vec::with_capacity(points.len() + 1);
        for tables in &tables {
            match small {
                Some(small) => tables.sum_runs(&runs.levels, 0, small, |c| [c; 2], sums),
                None => {
                    let residues = terms
                        .clone()
                        .map(|term| tables.fields.map(|field| poly.numerators().residue(term, field) as i64));
                    tables.sum_runs(&runs.levels, 0, &Vec::from_iter(residues), |pair| pair, sums);
                }
            }
            for at in 1..windows.len() {
                tables.sum_runs(&runs.levels, at, sums, |pair| pair, next);
                std::mem::swap(sums, next);
            }
            values.extend(
                [0, 1].map(|at| tables.fields[at].of_int(sums.iter().map(|sum| i128::from(sum[at])).sum::<i128>())),
            );
        }
        values.truncate(points.len());
        values
    })
}
