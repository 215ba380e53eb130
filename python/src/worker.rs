//! The threads on which jobs run.
//!
//! Starting a thread, or waking one, takes far longer than a small job. So the thread of a short job is kept for the
//! next, and each side looks for the other's message for a moment before it sleeps.

use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Mutex, Once, OnceLock};
use std::time::{Duration, Instant};

use crt::internal::guest::STACK_BYTES;
use crt::internal::lock;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

/// How long a thread stays awake for a message.
const AWAKE: Duration = Duration::from_micros(100);
/// A longer job may have filled much of its stack, which only the end of the thread frees.
const SHORT_JOB: Duration = Duration::from_millis(5);
const MOST_IDLE: usize = 4;

/// The process that loaded this module. One that is forked from it has none of its threads.
static PROCESS: OnceLock<u32> = OnceLock::new();
/// Only a thread with the GIL takes this lock, so no fork finds it taken.
static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());

type Work = Box<dyn FnOnce() + Send>;

pub fn note_process() {
    PROCESS.get_or_init(std::process::id);
}

/// A thread that ends once this is dropped and its work is done.
pub struct Worker {
    work: Sender<Work>,
    /// The size of its own pool, if the user has chosen one.
    threads: Option<usize>,
    process: u32,
    started: Instant,
}

impl Worker {
    /// A worker with nothing to do, whose jobs use so many `threads`.
    pub fn idle(_: Python<'_>, threads: Option<usize>) -> PyResult<Self> {
        let process = std::process::id();
        while let Some(worker) = lock(&IDLE).pop() {
            if worker.process != process {
                // Its thread is the parent's, and may have held the channel's lock.
                std::mem::forget(worker);
            } else if worker.threads == threads {
                return Ok(worker);
            }
        }
        let (work, queue) = mpsc::channel::<Work>();
        let serve = move || {
            while let Some(work) = soon(&queue).or_else(|| queue.recv().ok()) {
                work();
            }
        };
        if threads.is_none() && PROCESS.get() == Some(&process) {
            static STARTED: Once = Once::new();
            // This fails if they have been started in the plain way, which only costs time.
            STARTED.call_once(|| _ = crt::internal::start_workers(None));
            std::thread::Builder::new().name("crt".into()).stack_size(STACK_BYTES).spawn(serve)?;
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES);
            pool.build().map_err(|fault| PyOSError::new_err(fault.to_string()))?.spawn(serve);
        }
        Ok(Self { work, threads, process, started: Instant::now() })
    }

    pub fn start(&mut self, work: impl FnOnce() + Send + 'static) {
        self.started = Instant::now();
        // If the thread has gone, the job's channel closes and says so.
        _ = self.work.send(Box::new(work));
    }

    /// Offers a worker whose job is done to the next.
    pub fn release(self, _: Python<'_>) {
        let mut idle = lock(&IDLE);
        if self.started.elapsed() < SHORT_JOB && idle.len() < MOST_IDLE {
            idle.push(self);
        }
    }
}

/// The next message, if it comes within a moment.
pub fn soon<T>(messages: &Receiver<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match messages.try_recv() {
            Err(TryRecvError::Empty) if start.elapsed() < AWAKE => std::thread::yield_now(),
            outcome => return outcome.ok(),
        }
    }
}
