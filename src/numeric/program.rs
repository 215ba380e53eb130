//! Straight-line programs on complex numbers, and Newton's method written out as one.
//!
//! The Jacobian of a system is sparse, and its pattern is the same on every path. So the order of elimination is chosen
//! once, by Markowitz's rule (1957) at a sample point, and the same list of sums then serves all vector lanes and every
//! precision. A pivot that is poor elsewhere costs accuracy, which the tracker sees and the certificate never trusts.

use std::collections::BTreeMap;
use std::ops::Neg;

use num_complex::Complex64;

use super::Quadrics;

/// A pivot must be this large, as a share of the largest entry in its row. It is the usual threshold of sparse solvers.
const PIVOT_THRESHOLD: f64 = 0.1;

/// The place of a number among a program's registers.
pub type Slot = u32;

/// A slot's number or its negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand {
    pub slot: Slot,
    pub is_negative: bool,
}

pub const ZERO: Operand = Operand { slot: 0, is_negative: false };
pub const ONE: Operand = Operand { slot: 1, is_negative: false };

impl Neg for Operand {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

pub type Product = [Operand; 2];

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// The next products of the program, first those that are added and then the others, times `scale`.
    Sum {
        out: Slot,
        added: u32,
        subtracted: u32,
        scale: Slot,
    },
    Invert {
        out: Slot,
        of: Slot,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    pub products: Vec<[Slot; 2]>,
}

/// Writes programs that share their slots. Sums that need no work are only given another name.
pub struct Builder {
    program: Program,
    /// The first free slot. Setting it back frees the later ones.
    pub next: Slot,
    /// How many slots the programs need.
    pub slots: usize,
}

/// The factors L and U of a Jacobian, as the steps of its elimination.
pub struct Factors(Vec<Pivot>);

struct Pivot {
    row: usize,
    column: usize,
    inverse: Operand,
    /// The other rows of the column, each with the multiple of this row that it loses.
    below: Vec<(usize, Operand)>,
    /// The other columns of the row, with their entries.
    beside: Vec<(usize, Operand)>,
}

impl Builder {
    pub fn new() -> Self {
        Self { program: Program::default(), next: 2, slots: 2 }
    }

    /// What has been written since the last call.
    pub fn take(&mut self) -> Program {
        std::mem::take(&mut self.program)
    }

    pub fn slot(&mut self) -> Operand {
        self.next += 1;
        self.slots = self.slots.max(self.next as usize);
        Operand { slot: self.next - 1, is_negative: false }
    }

    pub fn vector(&mut self, length: usize) -> Vec<Operand> {
        (0..length).map(|_| self.slot()).collect()
    }

    /// Sets `out` to the sum of `products`, times `scale`.
    pub fn store(&mut self, out: Operand, products: &[Product], scale: Operand) {
        let [added, subtracted] = [false, true].map(|is_negative| {
            let kept = products.iter().filter(|[a, b]| a.slot != ZERO.slot && b.slot != ZERO.slot);
            let alike = kept.filter(|[a, b]| a.is_negative ^ b.is_negative ^ scale.is_negative == is_negative);
            let before = self.program.products.len();
            self.program.products.extend(alike.map(|[a, b]| [a.slot, b.slot]));
            (self.program.products.len() - before) as u32
        });
        self.program.instructions.push(Instruction::Sum { out: out.slot, added, subtracted, scale: scale.slot });
    }

    /// The sum of `products`, times `scale`.
    pub fn scaled_sum(&mut self, products: &[Product], scale: Operand) -> Operand {
        let mut kept = products.iter().filter(|[a, b]| a.slot != ZERO.slot && b.slot != ZERO.slot);
        let Some(&[a, b]) = kept.next() else { return ZERO };
        let (factors, mut is_negative) = ([a, b, scale], false);
        let mut others = factors.iter().filter(|factor| factor.slot != ONE.slot);
        let first = others.next().unwrap_or(&ONE);
        if kept.next().is_none() && others.next().is_none() {
            factors.iter().for_each(|factor| is_negative ^= factor.is_negative);
            return Operand { slot: first.slot, is_negative };
        }
        let out = self.slot();
        self.store(out, products, scale);
        out
    }

    pub fn sum(&mut self, products: &[Product]) -> Operand {
        self.scaled_sum(products, ONE)
    }

    fn invert(&mut self, of: Operand) -> Operand {
        if of.slot == ONE.slot {
            return of;
        }
        let out = self.slot();
        self.program.instructions.push(Instruction::Invert { out: out.slot, of: of.slot });
        Operand { slot: out.slot, ..of }
    }

    /// Factors the Jacobian of `system` at `point`, with the pivots in `order`.
    pub fn factor(&mut self, system: &Quadrics, point: Point<Operand>, order: &[[usize; 2]]) -> Factors {
        // An entry stays a list of products until its row or its column is eliminated.
        let mut rows: Vec<BTreeMap<usize, Vec<Product>>> = vec![BTreeMap::new(); system.unknowns()];
        for (row, terms) in rows.iter_mut().zip(&system.equations) {
            for term in terms {
                for (column, other) in term.derivatives() {
                    let other = *other.pick(&ONE, point.unknowns, point.parameters);
                    row.entry(column).or_default().push([other, Operand { is_negative: term.is_negative, ..ONE }]);
                }
            }
        }
        let mut pivots = Vec::new();
        for &[row, column] in order {
            let mut entries = std::mem::take(&mut rows[row]);
            let pivot = self.sum(&entries.remove(&column).unwrap_or_default());
            let inverse = self.invert(pivot);
            let beside: Vec<_> = entries.iter().map(|(&column, entry)| (column, self.sum(entry))).collect();
            let mut below = Vec::new();
            for (index, other) in rows.iter_mut().enumerate() {
                let Some(entry) = other.remove(&column) else { continue };
                let multiple = self.scaled_sum(&entry, inverse);
                beside.iter().for_each(|&(column, entry)| other.entry(column).or_default().push([-multiple, entry]));
                below.push((index, multiple));
            }
            pivots.push(Pivot { row, column, inverse, below, beside });
        }
        Factors(pivots)
    }

    /// Sets `out` to the vector that the Jacobian takes to `sides`, each of which is a sum.
    pub fn solve(&mut self, Factors(pivots): &Factors, mut sides: Vec<Vec<Product>>, out: &[Operand]) {
        let (free, mut reduced) = (self.next, Vec::new());
        for pivot in pivots {
            let side = self.sum(&sides[pivot.row]);
            pivot.below.iter().for_each(|&(row, multiple)| sides[row].push([-multiple, side]));
            reduced.push(side);
        }
        for (pivot, side) in pivots.iter().zip(reduced).rev() {
            let known = pivot.beside.iter().map(|&(column, entry)| [-entry, out[column]]);
            self.store(out[pivot.column], &Vec::from_iter(known.chain([[side, ONE]])), pivot.inverse);
        }
        self.next = free;
    }
}

/// Values for the variables of a system.
pub struct Point<'a, T> {
    pub unknowns: &'a [T],
    pub parameters: &'a [T],
}

impl<T> Clone for Point<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Point<'_, T> {}

/// The row and the column of each pivot: one that fills few entries, among those that are large enough at `sample`.
pub fn pivot_order(system: &Quadrics, sample: Point<Complex64>) -> Vec<[usize; 2]> {
    // The columns are scaled by their unknowns, as the errors are.
    let mut rows: Vec<BTreeMap<usize, Complex64>> = vec![BTreeMap::new(); system.unknowns()];
    for (row, terms) in rows.iter_mut().zip(&system.equations) {
        for term in terms {
            for (column, other) in term.derivatives() {
                let entry = other.pick(&Complex64::ONE, sample.unknowns, sample.parameters) * sample.unknowns[column];
                *row.entry(column).or_default() += if term.is_negative { -entry } else { entry };
            }
        }
    }
    let mut order = Vec::new();
    loop {
        let mut heights = vec![0; rows.len()];
        rows.iter().flat_map(BTreeMap::keys).for_each(|&column| heights[column] += 1);
        let candidates = rows.iter().enumerate().flat_map(|(row, entries)| {
            let (heights, largest) = (&heights, entries.values().map(|entry| entry.l1_norm()).fold(0.0, f64::max));
            entries.iter().map(move |(&column, entry)| {
                let is_small = entry.l1_norm() < PIVOT_THRESHOLD * largest;
                (is_small, (entries.len() - 1) * (heights[column] - 1), [row, column])
            })
        });
        let Some((.., [row, column])) = candidates.min() else { return order };
        let mut entries = std::mem::take(&mut rows[row]);
        let pivot = entries.remove(&column).unwrap_or_default();
        for other in &mut rows {
            if let Some(multiple) = other.remove(&column).map(|entry| entry / pivot) {
                entries.iter().for_each(|(&column, entry)| *other.entry(column).or_default() -= multiple * entry);
            }
        }
        order.push([row, column]);
    }
}
