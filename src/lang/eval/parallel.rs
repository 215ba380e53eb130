//! A function mapped over a list on all cores, with the results and the output in order.
//!
//! Each worker has a machine, a copy of the variables and its own share of the engine's threads, so a slow item delays
//! no other. It records what it prints, and the calling thread plays the records back in the order of the items.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use super::Machine;
use crate::base::context::Progress;
use crate::base::{Context, memory, workers};
use crate::lang::error::{Error, Result};
use crate::lang::value::{Function, List};
use crate::lang::{Value, limits};

/// A worker takes more items at a time while they take less than this together.
const BRIEF: Duration = Duration::from_micros(500);

enum Event {
    Output(Vec<u8>),
    Notice(String),
}

#[derive(Default)]
struct Recording(Mutex<Vec<Event>>);

impl Progress for Recording {
    fn task(&self, _: &str) {}
    fn phase(&self, _: &'static str, _: u64) {}
    fn advance(&self, _: u64) {}

    fn notice(&self, text: &str) {
        workers::lock(&self.0).push(Event::Notice(text.into()));
    }
}

/// A worker's standard output.
struct Recorder<'a> {
    recording: &'a Recording,
    ctx: &'a Context,
    unchecked_bytes: usize,
}

impl Write for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unchecked_bytes += bytes.len();
        if self.unchecked_bytes >= super::BYTES_BETWEEN_CHECKS {
            let bytes = std::mem::take(&mut self.unchecked_bytes) as f64;
            self.ctx.ensure_memory(bytes, || "holding it until its turn".into()).map_err(io::Error::other)?;
        }
        let mut events = workers::lock(&self.recording.0);
        match events.last_mut() {
            Some(Event::Output(text)) => text.extend_from_slice(bytes),
            _ => events.push(Event::Output(bytes.to_vec())),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What came of consecutive items.
struct Batch {
    start: usize,
    events: Vec<Event>,
    values: Result<Vec<Value>>,
}

/// The items that no worker has taken yet.
struct Queue {
    next: AtomicUsize,
    items: usize,
    workers: usize,
}

impl Queue {
    /// Up to `wanted` items, but a small share of the rest, so that the workers finish together.
    fn take(&self, wanted: usize) -> Option<Range<usize>> {
        let left = self.items.saturating_sub(self.next.load(Ordering::Relaxed));
        let count = wanted.min(left / (8 * self.workers)).max(1);
        let start = self.next.fetch_add(count, Ordering::Relaxed);
        (start < self.items).then(|| start..self.items.min(start + count))
    }

    fn close(&self) {
        self.next.store(self.items, Ordering::Relaxed);
    }
}

impl Machine<'_> {
    /// The value of `function` at each of `items`, or the error of the first item that has one.
    pub fn par_map(&mut self, items: &[Value], function: &Function) -> Result<List> {
        // A limit on addresses leaves no room for more stacks.
        let is_alone = self.is_parallel || memory::are_addresses_limited();
        let workers = if is_alone { 1 } else { rayon::current_num_threads().min(items.len()) };
        List::ensure_room(items.len() as f64, self.ctx)?;
        let values = if workers > 1 { self.on_workers(items, function, workers)? } else { Vec::new() };
        // There are none if no worker could be started.
        if values.len() == items.len() {
            return List::new(values);
        }
        let outer = std::mem::replace(&mut self.is_parallel, true);
        let values = self.list_of(items, |item, m| m.call(function, [item.clone()]));
        self.is_parallel = outer;
        values
    }

    fn map_over(&mut self, items: &[Value], function: &Function) -> Result<Vec<Value>> {
        items.iter().map(|item| self.call(function, [item.clone()])).collect()
    }

    fn on_workers(&mut self, items: &[Value], function: &Function, workers: usize) -> Result<Vec<Value>> {
        let (ctx, stop) = self.ctx.with_budget_shared_by(workers).stoppable();
        let (queue, threads) = (Queue { next: 0.into(), items: items.len(), workers }, rayon::current_num_threads());
        let Self { cache, depth, filtering, .. } = *self;
        let work = &|mut store, sender: mpsc::Sender<Batch>| {
            let (recording, function) = (Arc::new(Recording::default()), function.own_copy());
            let ctx = ctx.clone().with_progress(recording.clone());
            let mut out = Recorder { recording: &recording, ctx: &ctx, unchecked_bytes: 0 };
            let fresh = Machine::new(&ctx, cache, &mut store, &mut out);
            let (mut machine, mut wanted) = (Machine { depth, filtering, is_parallel: true, ..fresh }, 1);
            while let Some(range) = queue.take(wanted) {
                let (start, clock) = (range.start, Instant::now());
                let values = machine.map_over(&items[range.clone()], &function).inspect_err(|_| queue.close());
                wanted = if clock.elapsed() < BRIEF { 2 * range.len() } else { range.len().div_ceil(2) };
                _ = sender.send(Batch { start, events: std::mem::take(&mut workers::lock(&recording.0)), values });
            }
        };
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for _ in 0..workers {
                let (store, sender) = (self.store.fork(), sender.clone());
                let pool = move || rayon::ThreadPoolBuilder::new().num_threads(threads / workers);
                _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                    pool().stack_size(limits::STACK_BYTES).build().map(|pool| pool.install(|| work(store, sender)))
                });
            }
            drop(sender);
            self.ctx.phase("mapping", items.len() as u64);
            self.play_back(receiver).inspect_err(|_| stop.set())
        })
    }

    fn play_back(&mut self, batches: mpsc::Receiver<Batch>) -> Result<Vec<Value>> {
        let (mut values, mut early) = (Vec::new(), BTreeMap::new());
        for batch in batches {
            // A request to stop comes as a worker's error, after what has been printed until then.
            _ = self.ctx.advance(batch.values.as_ref().map_or(0, |values| values.len() as u64));
            early.insert(batch.start, batch);
            while let Some(batch) = early.remove(&values.len()) {
                for event in batch.events {
                    match event {
                        Event::Output(text) => {
                            self.out.write_all(&text).and_then(|()| self.out.flush()).map_err(Error::output)?;
                        }
                        Event::Notice(text) => self.ctx.notice(&text),
                    }
                }
                values.append(&mut batch.values?);
            }
        }
        Ok(values)
    }
}
