//! The sums of the runs, with a point in each vector lane.

use super::runs::{Level, PIECE, Window, over_pieces};
use crate::base::Context;
use crate::modular::kernels::{Aligned, Block, Gather, Groups, Nonzero, WIDTH};
use crate::modular::{Field, Lanes};
use crate::poly::Poly;

/// The most bits in the first window, whose table has a block for each entry.
const FIRST_BITS: u32 = 10;

/// Up to a block of points with one field, as the values of the monomials in each window.
fn tables(poly: &Poly, windows: &[Window], points: &[(Field, Vec<u64>)], lanes: Lanes) -> Vec<Aligned> {
    let table = |window: &Window| {
        let factors = Vec::from_iter(points.iter().map(|(field, point)| window.factors(poly, *field, point)));
        let mut table = Aligned::zeros(1 << window.bits);
        table[0] = [1.0; WIDTH];
        for bit in 0..window.bits as usize {
            let factor: Block = lanes.batch(points.len(), |point| lanes.lane(factors[point][bit]))[0];
            let products = lanes.mul(&table[..1 << bit], &vec![factor; 1 << bit]);
            table[1 << bit..2 << bit].copy_from_slice(&products);
        }
        table
    };
    windows.iter().map(table).collect()
}

/// The runs of `level` as the rows of a matrix.
fn rows(level: &Level, entry: impl Fn(u32, u32) -> Nonzero) -> Groups<Nonzero> {
    let items = level.entries.iter().enumerate().map(|(at, &own)| entry(own.into(), at as u32));
    Groups::with_ends(items.collect(), level.ends.clone())
}

pub fn values(poly: &Poly, groups: &[&[(Field, Vec<u64>)]], ctx: &Context) -> Vec<u64> {
    let points = || groups.iter().flat_map(|group| group.iter());
    let windows = Window::cover(poly, points().map(|point| &point.1), (poly.len() / 32).max(4).ilog2().min(FIRST_BITS));
    let lanes = Vec::from_iter(groups.iter().map(|group| Lanes::new(group[0].0, ctx)));
    let tables = Vec::from_iter(groups.iter().zip(&lanes).map(|(group, &lanes)| tables(poly, &windows, group, lanes)));
    let least = points().map(|point| point.0.prime()).min().unwrap_or(0);
    let small = poly.numerators().small().filter(|_| poly.numerators().max_bits() < least.ilog2().into());
    let fields = Vec::from_iter(points().map(|point| point.0));
    over_pieces(poly, &windows, &fields, <[Aligned; 2]>::default, |terms, runs, [sums, next]| {
        runs.find(poly, terms.clone(), &windows, [PIECE; 2]);
        let first = rows(&runs.levels[0], |source, weight| Nonzero { source, weight });
        let later = Vec::from_iter(
            runs.levels[1..].iter().map(|level| rows(level, |weight, source| Nonzero { source, weight })),
        );
        let mut weights = small.map_or(Vec::new(), |values| values[terms.clone()].iter().map(|&c| c as f64).collect());
        let mut values = Vec::new();
        for ((group, &lanes), tables) in groups.iter().zip(&lanes).zip(&tables) {
            if small.is_none() {
                weights =
                    terms.clone().map(|term| lanes.lane(poly.numerators().residue(term, lanes.field()))).collect();
            }
            lanes.run(Gather { out: sums.first(first.count()), rows: &first, source: &tables[0], weights: &weights });
            for (rows, table) in later.iter().zip(&tables[1..]) {
                lanes.run(Gather { out: next.first(rows.count()), rows, source: sums, weights: table });
                std::mem::swap(sums, next);
            }
            values.extend(sums[0][..group.len()].iter().map(|&lane| lanes.element(lane)));
        }
        values
    })
}
