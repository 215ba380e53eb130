//! Shares the ranges of the output among the cores, and joins their terms in order as they come.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::rows::{PartialProduct, Size};
use crate::base::{Context, Result, workers};
use crate::poly::Coefficients;
use crate::poly::build::Terms;
use crate::poly::key::Key;

/// The memory that the output may grow by between two checks of the budget.
const CHECK_BYTES: f64 = 8e6;

/// The least work of a product that reports its progress, in products of small terms.
const REPORTED_WORK: f64 = 2e7;

/// A place to sum the products of one range of monomials.
pub trait Table<K, F> {
    /// Takes from `row` the products whose monomials are at least `floor`.
    fn absorb(&mut self, row: &mut PartialProduct<K, F>, floor: &K, ctx: &Context) -> Result<()>;

    /// Moves the sums to `out` in descending order.
    fn drain(&mut self, floor: &K, out: &mut Terms, ctx: &Context) -> Result<()>;

    /// How many ranges to take at once next, given that the last drain came from `ranges` of them.
    fn stride(&self, ranges: usize) -> usize;
}

/// The number of tasks worth making. Each starts with a binary search in every row.
pub fn task_count(size: Size) -> usize {
    ((size.products * size.weight / (128.0 * size.rows).max(3e4)) as usize).clamp(1, 1 << 14)
}

/// The output so far, and the tasks that finished before their turn.
#[derive(Default)]
struct Output<'a> {
    /// Room for the first terms, and how many have been given their place there.
    keys: &'a mut [u64],
    values: &'a mut [i64],
    placed: usize,
    /// The terms after those.
    rest: Terms,
    next: usize,
    early: BTreeMap<usize, Terms>,
    /// Emptied parts, whose pages are cheaper to write than fresh ones.
    spare: Vec<Terms>,
}

/// Takes in the `terms` of a task. Writing to fresh pages is slow, so it is done outside the lock where there is room.
fn join(output: &Mutex<Output>, task: usize, terms: Terms) {
    let (mut guard, mut copies) = (workers::lock(output), Vec::new());
    let joined = &mut *guard;
    joined.early.insert(task, terms);
    while let Some(mut terms) = joined.early.remove(&joined.next) {
        joined.next += 1;
        let count = terms.keys.len();
        if joined.rest.keys.is_empty()
            && let Some(places) = joined.keys.split_off_mut(..count).zip(joined.values.split_off_mut(..count))
        {
            joined.placed += count;
            copies.push((terms, places));
        } else {
            joined.rest.keys.append(&mut terms.keys);
            joined.rest.numerators.append(&mut terms.numerators);
            joined.spare.push(terms);
        }
    }
    drop(guard);
    for (mut terms, (keys, values)) in copies {
        if let Coefficients::Small(small) = &mut terms.numerators {
            keys.copy_from_slice(&terms.keys);
            values.copy_from_slice(small);
            terms.keys.clear();
            small.clear();
        }
        workers::lock(output).spare.push(terms);
    }
}

/// Sums all `rows`. The ranges end at `floors`, which descend to the least monomial. If every key and every sum is one
/// word, addresses may be reserved for a `room` of so many terms.
pub fn run<'t, K: Key, F: Clone + Sync>(
    mut rows: Vec<PartialProduct<K, F>>,
    floors: &[K],
    table: &(dyn Fn() -> Box<dyn Table<K, F> + 't> + Sync),
    size: Size,
    room: usize,
    ctx: &Context,
) -> Result<Terms> {
    let tasks = task_count(size).min(floors.len());
    let gauge = Gauge { terms: AtomicUsize::new(0), term_bytes: size.term_bytes };
    if tasks == 1 {
        return sweep(&mut rows, floors, &mut *table(), &mut 1, Terms::default(), &gauge, ctx);
    }
    let reported = size.products * size.weight >= REPORTED_WORK;
    if reported {
        ctx.phase("multiplying", tasks as u64);
    }
    let (next_task, mut keys, mut values) = (AtomicUsize::new(0), vec![0; room], vec![0; room]);
    let output = Mutex::new(Output { keys: &mut keys, values: &mut values, ..Output::default() });
    let work = || -> Result<()> {
        let (mut table, mut stride, mut rows) = (table(), 1, rows.clone());
        loop {
            let task = next_task.fetch_add(1, Ordering::Relaxed);
            if task >= tasks {
                return Ok(());
            }
            let (start, end) = (task * floors.len() / tasks, (task + 1) * floors.len() / tasks);
            if let Some(ceiling) = floors[..start].last() {
                for row in rows.iter_mut().filter(|row| row.head().is_some_and(|head| head >= *ceiling)) {
                    row.skip(row.keys.partition_point(|key| key.times(&row.key) >= *ceiling));
                }
            }
            let spare = workers::lock(&output).spare.pop().unwrap_or_default();
            let terms = sweep(&mut rows, &floors[start..end], &mut *table, &mut stride, spare, &gauge, ctx)?;
            join(&output, task, terms);
            ctx.advance(reported.into())?;
        }
    };
    let threads = rayon::current_num_threads().min(tasks);
    workers::each(threads, threads, &|_| work().inspect_err(|_| next_task.store(tasks, Ordering::Relaxed)))?;
    let Output { placed, rest, .. } = std::mem::take(&mut *workers::lock(&output));
    if placed == 0 {
        return Ok(rest);
    }
    keys.truncate(placed);
    values.truncate(placed);
    let mut terms = Terms { keys, numerators: Coefficients::Small(values) };
    ctx.ensure_memory(rest.keys.len() as f64 * size.term_bytes, || format!("a product of over {placed} terms"))?;
    terms.append(rest);
    Ok(terms)
}

/// Sums consecutive ranges, `stride` at a time, into the empty `out`. The rows start at the first of them.
fn sweep<K: Key, F>(
    rows: &mut [PartialProduct<K, F>],
    mut floors: &[K],
    table: &mut dyn Table<K, F>,
    stride: &mut usize,
    mut out: Terms,
    gauge: &Gauge,
    ctx: &Context,
) -> Result<Terms> {
    let mut heads: Vec<Option<K>> = rows.iter().map(PartialProduct::head).collect();
    while !floors.is_empty() {
        let ranges = floors.len().min(*stride);
        let floor = &floors[ranges - 1];
        for (row, head) in rows.iter_mut().zip(&mut heads) {
            if head.as_ref().is_some_and(|head| head >= floor) {
                ctx.check()?;
                table.absorb(row, floor, ctx)?;
                *head = row.head();
            }
        }
        let before = out.numerators.len();
        table.drain(floor, &mut out, ctx)?;
        gauge.add(out.numerators.len() - before, ctx)?;
        (floors, *stride) = (&floors[ranges..], table.stride(ranges));
    }
    Ok(out)
}

/// Watches the growth of the output.
struct Gauge {
    terms: AtomicUsize,
    term_bytes: f64,
}

impl Gauge {
    fn add(&self, terms: usize, ctx: &Context) -> Result<()> {
        let before = self.terms.fetch_add(terms, Ordering::Relaxed);
        let step = |terms: usize| (terms as f64 * self.term_bytes / CHECK_BYTES) as u64;
        if step(before) == step(before + terms) {
            return Ok(());
        }
        let filled = (before + terms) as f64 * self.term_bytes;
        ctx.ensure_growth(CHECK_BYTES, filled, || format!("a product of over {} terms", before + terms))
    }
}
