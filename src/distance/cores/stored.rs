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
    if count >= WORTH_A_FILE {
        ctx.task(|| format!("{count} start solutions from the cache"));
    }
    Some(Start::from_bytes(&bytes, system))
}

pub fn store(pattern: &[Vec<usize>], start: &Start, cache: &Cache, ctx: &Context) {
    cache.keep(&record(pattern), start.to_bytes(), start.solutions.len() >= WORTH_A_FILE, ctx);
}
