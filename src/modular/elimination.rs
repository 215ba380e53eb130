//! Gaussian elimination in a dense matrix modulo a prime.

use super::Field;
use crate::base::{Context, Result};

pub struct Eliminated {
    pub rank: usize,
    /// The product of the pivots, with the sign of the exchanges. At full rank it is the determinant.
    pub pivots: u64,
}

pub fn eliminate(mut rows: Vec<Vec<u64>>, field: Field, ctx: &Context) -> Result<Eliminated> {
    let (mut rank, mut pivots) = (0, 1);
    for column in 0..rows.first().map_or(0, Vec::len) {
        let Some(at) = (rank..rows.len()).find(|&at| rows[at][column] != 0) else { continue };
        rows.swap(rank, at);
        let (pivot, below) = rows[rank..].split_first_mut().expect("the pivot is among these rows");
        pivots = field.mul(pivots, if at == rank { pivot[column] } else { field.neg(pivot[column]) });
        let inverse = field.inv(pivot[column]).expect("the pivot is not zero");
        for row in below.iter_mut().filter(|row| row[column] != 0) {
            ctx.check()?;
            let multiple = field.mul(row[column], inverse);
            for (entry, &above) in row[column..].iter_mut().zip(&pivot[column..]) {
                *entry = field.sub(*entry, field.mul(multiple, above));
            }
        }
        rank += 1;
    }
    Ok(Eliminated { rank, pivots })
}
