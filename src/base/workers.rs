//! Independent tasks on a bounded number of threads, for work in which each task needs memory of its own.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::Context;

/// How many threads fit in a quarter of the memory budget, at `bytes` each.
pub fn within(bytes: f64, ctx: &Context) -> usize {
    ((ctx.budget() as f64 / 4.0 / bytes) as usize).clamp(1, rayon::current_num_threads())
}

/// Runs `task` on each number below `count`, at most `workers` at once. After a failure no new task starts.
pub fn each<E: Send>(count: usize, workers: usize, task: &(dyn Fn(usize) -> Result<(), E> + Sync)) -> Result<(), E> {
    let (next, fault) = (AtomicUsize::new(0), Mutex::new(None));
    on_threads(workers.min(count), &|| {
        let mut tasks = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&at| at < count);
        if let Err(error) = tasks.try_for_each(task) {
            next.store(count, Ordering::Relaxed);
            lock(&fault).get_or_insert(error);
        }
    });
    lock(&fault).take().map_or(Ok(()), Err)
}

/// The result of `task` on each number below `count`, from all the threads.
pub fn map<T: Send, E: Send>(count: usize, task: &(dyn Fn(usize) -> Result<T, E> + Sync)) -> Result<Vec<T>, E> {
    // With the results in slots, rayon's machinery is compiled once and not for every type.
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    each(count, rayon::current_num_threads(), &|at| task(at).map(|result| *lock(&slots[at]) = Some(result)))?;
    Ok(slots.iter().filter_map(|slot| lock(slot).take()).collect())
}

/// Runs `work` on one of the workers. From outside, each of its parallel steps would wake a worker and be woken in turn.
pub fn among<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let (mut work, mut result) = (Some(work), None);
    on_a_worker(&mut || result = work.take().map(|work| work()));
    result.expect("the work has been done")
}

fn on_a_worker(work: &mut (dyn FnMut() + Send)) {
    rayon::scope(|_| work());
}

/// Runs `work` on `count` threads at once, as far as there are that many.
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    (0..count).into_par_iter().for_each(|_| super::cores::unbound(work));
}

/// What the tasks share. A panic in one of them reaches the caller anyway.
pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
