//! The reduced row echelon form of dense vectors that arrive a few at a time.

use crate::modular::kernels::Term;
use crate::modular::{Batch, Lanes};

/// A row of the form. It holds −1 in its own column, and 0 before that and in the columns of the other rows.
pub struct Pivot {
    pub column: usize,
    pub row: Batch,
    /// Which of the vectors brought it.
    pub origin: usize,
}

#[derive(Default)]
pub struct Echelon {
    pub pivots: Vec<Pivot>,
    seen: usize,
}

/// Clears the columns of `pivots` in `row`.
fn clear(row: &mut Batch, pivots: &[Pivot], lanes: Lanes) {
    let mut terms = Vec::with_capacity(pivots.len() + 1);
    for pivot in pivots {
        let scale = row.as_flattened()[pivot.column];
        if scale != 0.0 {
            terms.push(Term::Scaled(scale, &pivot.row));
        }
    }
    if !terms.is_empty() {
        terms.push(Term::Plain(row));
        *row = lanes.sum(row.len(), &terms);
    }
}

impl Echelon {
    pub fn extend(&mut self, rows: Vec<Batch>, lanes: Lanes) {
        let field = lanes.field();
        let mut new: Vec<Pivot> = Vec::new();
        for mut row in rows {
            self.seen += 1;
            clear(&mut row, &self.pivots, lanes);
            // The new rows are only triangular so far, so each one's multiplier depends on those before it.
            let mut terms = vec![Term::Plain(&row)];
            let mut scales: Vec<u64> = Vec::with_capacity(new.len());
            for pivot in &new {
                let at = |row: &Batch| lanes.element(row.as_flattened()[pivot.column]);
                let products = scales.iter().zip(&new).map(|(&s, p)| u128::from(s) * u128::from(at(&p.row)));
                let scale = field.reduce(products.sum::<u128>() + u128::from(at(&row)));
                scales.push(scale);
                terms.push(Term::Scaled(lanes.lane(scale), &pivot.row));
            }
            let row = lanes.sum(row.len(), &terms);
            let Some(column) = row.as_flattened().iter().position(|&value| value != 0.0) else { continue };
            let inverse = field.inv(lanes.element(-row.as_flattened()[column])).unwrap_or(0);
            let row = lanes.sum(row.len(), &[Term::Scaled(lanes.lane(inverse), &row)]);
            new.push(Pivot { column, row, origin: self.seen - 1 });
        }
        for later in (1..new.len()).rev() {
            let (before, after) = new.split_at_mut(later);
            clear(&mut before[later - 1].row, after, lanes);
        }
        self.pivots.iter_mut().for_each(|pivot| clear(&mut pivot.row, &new, lanes));
        self.pivots.append(&mut new);
    }
}
