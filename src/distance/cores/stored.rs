//! Start solutions in the cache. docs/layouts.md gives the layout.

use num_complex::Complex64;

use crate::base::Context;
use crate::cache::{Cache, Record};
use crate::numeric::{Quadrics, Start};

const VERSION: &str = "crt start solutions 1\n";
/// Fewer solutions than this are found again in milliseconds, and stay in memory alone.
const WORTH_A_FILE: usize = 30;

fn record(pattern: &[Vec<usize>]) -> Record {
    let links = pattern.iter().flat_map(|pins| [pins.len()].into_iter().chain(pins.iter().copied()));
    Record::new(VERSION, &Vec::from_iter(links.flat_map(|number| (number as u32).to_le_bytes())))
}

/// The `count` start solutions of a core, if they have been stored.
pub fn fetch(pattern: &[Vec<usize>], system: &Quadrics, count: usize, cache: &Cache, ctx: &Context) -> Option<Start> {
    let size = (system.parameters + count * system.unknowns()) * size_of::<Complex64>();
    let bytes = cache.fetch(&record(pattern), ctx).filter(|bytes| bytes.len() == size)?;
    let doubles = bytes.as_chunks().0.as_chunks::<2>().0.iter().map(|parts| parts.map(f64::from_le_bytes));
    let numbers: Vec<Complex64> = doubles.map(|[re, im]| Complex64::new(re, im)).collect();
    let (parameters, rest) = numbers.split_at(system.parameters);
    let solutions: Vec<_> = rest.chunks(system.unknowns()).map(<[_]>::to_vec).collect();
    if solutions.len() >= WORTH_A_FILE {
        ctx.task(|| format!("{} start solutions from the cache", solutions.len()));
    }
    Some(Start { parameters: parameters.to_vec(), solutions })
}

pub fn store(pattern: &[Vec<usize>], start: &Start, cache: &Cache, ctx: &Context) {
    let numbers = start.parameters.iter().chain(start.solutions.iter().flatten());
    let bytes = numbers.flat_map(|z| [z.re, z.im]).flat_map(f64::to_le_bytes).collect();
    cache.keep(&record(pattern), bytes, start.solutions.len() >= WORTH_A_FILE, ctx);
}
