//! The windows over a polynomial's keys, and the runs of its terms in each.

use std::ops::Range;

use rayon::prelude::*;

use crate::modular::Field;
use crate::poly::Poly;

/// The number of terms whose runs stay in the cache.
pub const PIECE: usize = 1 << 13;

/// The most bits in a window after the first, which has most of the terms.
const LATER_BITS: u32 = 8;

/// Some bits of one word of the keys.
#[derive(Clone, Copy)]
pub struct Window {
    word: usize,
    shift: u32,
    pub bits: u32,
}

impl Window {
    /// Windows from the lowest bit up, of which the first has at most `most` bits. Last variables that are 1 at all
    /// `points` are left out, which makes the runs longer.
    pub fn cover<'a>(poly: &Poly, points: impl Iterator<Item = &'a Vec<u64>> + Clone, most: u32) -> Vec<Self> {
        let (layout, mut windows) = (poly.layout(), Vec::new());
        let count = (0..poly.vars().len()).rfind(|&var| points.clone().any(|point| point[var] != 1)).unwrap_or(0) + 1;
        for word in (0..=layout.place(count - 1).0).rev() {
            let vars = Vec::from_iter((0..count).filter(|&var| layout.place(var).0 == word));
            let (mut shift, end) =
                (layout.place(vars[vars.len() - 1]).1, layout.place(vars[0]).1 + layout.width(vars[0]));
            while shift < end {
                let bits = if windows.is_empty() { most } else { most.min(LATER_BITS) }.min(end - shift);
                windows.push(Self { word, shift, bits });
                shift += bits;
            }
        }
        windows
    }

    /// The value at `point` of the power that each of its bits stands for.
    pub fn factors(self, poly: &Poly, field: Field, point: &[u64]) -> Vec<u64> {
        let (layout, mut factors) = (poly.layout(), vec![1; self.bits as usize]);
        for (var, &value) in point.iter().enumerate() {
            let (word, start) = layout.place(var);
            let end = (start + layout.width(var)).min(self.shift + self.bits);
            if word == self.word && end > self.shift {
                let squares = std::iter::successors(Some(value), |&power| Some(field.mul(power, power)));
                for (bit, power) in (start..end).zip(squares).filter(|(bit, _)| *bit >= self.shift) {
                    factors[(bit - self.shift) as usize] = power;
                }
            }
        }
        factors
    }
}

/// The terms of one window, of which each is a run of the window before.
#[derive(Clone, Default)]
pub struct Level {
    /// Each term's entry in the window's table.
    pub entries: Vec<u16>,
    /// Where each run ends.
    pub ends: Vec<u32>,
}

/// The runs of one piece of a polynomial.
pub struct Runs {
    pub levels: Vec<Level>,
    /// The last key of each run of the latest level, and room for the next level's.
    lasts: [Vec<u64>; 2],
    ends: Box<[u32; PIECE]>,
}

impl Runs {
    /// Finds the runs of some `terms`. One has at most `longest[0]` terms in the first window, and `longest[1]` in the
    /// others; both are powers of two.
    pub fn find(&mut self, poly: &Poly, terms: Range<usize>, windows: &[Window], longest: [usize; 2]) {
        let (words, [lasts, next], ends) = (poly.layout().words(), &mut self.lasts, &mut *self.ends);
        for (at, (window, level)) in windows.iter().zip(&mut self.levels).enumerate() {
            let keys = if at == 0 { &poly.keys()[terms.start * words..terms.end * words] } else { &lasts[..] };
            let (mask, above) = ((1 << window.bits) - 1, u64::MAX.unbounded_shl(window.shift + window.bits));
            let (entry, cut) = (|word: u64| (word >> window.shift & mask) as u16, longest[at.min(1)] - 1);
            // Runs are short, so no branch looks for their ends.
            let (mut runs, mut end) = (0, 0);
            let mut step = |differs: bool| {
                end += 1;
                ends[runs % PIECE] = end as u32;
                runs += usize::from(differs | (end & cut == 0));
            };
            level.entries.clear();
            if words == 1 {
                level.entries.extend(keys.iter().map(|&key| entry(key)));
                keys.windows(2).for_each(|pair| step((pair[0] ^ pair[1]) & above != 0));
            } else {
                level.entries.extend(keys.chunks(words).map(|key| entry(key[window.word])));
                for (a, b) in keys.chunks(words).zip(keys.chunks(words).skip(1)) {
                    step((a[window.word] ^ b[window.word]) & above != 0 || a[..window.word] != b[..window.word]);
                }
            }
            step(true);
            ends[..runs].clone_into(&mut level.ends);
            next.clear();
            match words {
                1 => next.extend(level.ends.iter().map(|&end| keys[end as usize - 1])),
                _ => next.extend(level.ends.iter().flat_map(|&end| &keys[(end as usize - 1) * words..][..words])),
            }
            std::mem::swap(lasts, next);
        }
    }
}

/// The sums over all pieces of `poly` of their `values`, which have an element of each of `fields`.
pub fn over_pieces<S>(
    poly: &Poly,
    windows: &[Window],
    fields: &[Field],
    scratch: impl Fn() -> S + Sync,
    values: impl Fn(Range<usize>, &mut Runs, &mut S) -> Vec<u64> + Sync,
) -> Vec<u64> {
    let start = || {
        (
            Runs {
                levels: vec![Level::default(); windows.len()],
                lasts: Default::default(),
                ends: Box::new([0; PIECE]),
            },
            scratch(),
        )
    };
    let of_piece = |(runs, scratch): &mut (Runs, S), piece: usize| {
        values(piece * PIECE..poly.len().min((piece + 1) * PIECE), runs, scratch)
    };
    let add = |a: Vec<u64>, b: Vec<u64>| fields.iter().zip(a).zip(b).map(|((field, a), b)| field.add(a, b)).collect();
    match poly.len().div_ceil(PIECE) {
        1 => of_piece(&mut start(), 0),
        pieces => {
            (0..pieces).into_par_iter().with_min_len(4).map_init(&start, of_piece).reduce(|| vec![0; fields.len()], add)
        }
    }
}
