//! A request that is being answered on a thread of its own.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crt::internal::guest::{self, Stopper};
use crt::internal::lock;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::argument::Request;
use crate::event::{Caller, Event, Messenger, Position, Printer, Stage};
use crate::settings::Allowance;
use crate::variables::Variables;
use crate::worker::{Worker, soon};

/// The events that a job may be ahead of Python.
const BACKLOG: usize = 64;

#[pyclass(frozen, module = "crt_lang._native")]
pub struct Job {
    events: Mutex<Receiver<Event>>,
    position: Arc<Position>,
    stopper: Stopper,
    /// Its thread, until the work is done.
    worker: Mutex<Option<Worker>>,
}

#[pymethods]
impl Job {
    /// `script` is Python's running script, which the job must not replace.
    #[new]
    fn new(
        py: Python<'_>,
        request: &Request,
        variables: &Variables,
        caller: Option<&Caller>,
        allowance: &Allowance,
        script: Option<PathBuf>,
    ) -> PyResult<Self> {
        let request = request.read(py)?;
        let (sender, events) = mpsc::sync_channel(BACKLOG);
        let position = Arc::<Position>::default();
        let messenger = Arc::new(Messenger { events: sender, position: position.clone() });
        let mut worker = Worker::idle(py, allowance.threads)?;
        let caller = caller.map(|caller| caller.0.clone());
        let job = guest::Job::new(&variables.0, allowance.resources(script)?, caller, messenger.clone())?;
        let stopper = job.stopper();
        let work = move || {
            let mut out = Printer { messenger: &messenger, pending: Vec::new() };
            let outcome = catch_unwind(AssertUnwindSafe(|| job.answer(request, messenger.clone(), &mut out)));
            _ = messenger.events.send(match outcome.unwrap_or_else(|panic| Err(internal_fault(&*panic))) {
                Ok((value, variables)) => Event::Answer(value, variables),
                Err(failure) => Event::Failure(failure),
            });
        };
        worker.start(work);
        Ok(Self { events: Mutex::new(events), position, stopper, worker: Mutex::new(Some(worker)) })
    }

    /// The next event, if it comes within so many milliseconds. Other Python threads run if that takes a while.
    fn wait<'py>(&self, py: Python<'py>, milliseconds: u64) -> PyResult<Option<Bound<'py, PyAny>>> {
        let sleep = || py.detach(|| lock(&self.events).recv_timeout(Duration::from_millis(milliseconds)));
        let early = soon(&lock(&self.events));
        match early.map_or_else(sleep, Ok) {
            Ok(event) => {
                if let Some(worker) = lock(&self.worker).take_if(|_| event.is_last()) {
                    worker.release(py);
                }
                event.into_python(py).map(Some)
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(PyOSError::new_err("the job has ended")),
        }
    }

    /// The task, its phase, the steps done, and the steps in all or else 0.
    fn position(&self) -> (String, &'static str, u64, u64) {
        let Stage { task, phase, steps } = lock(&self.position.stage).clone();
        (task, phase, self.position.done.load(Ordering::Relaxed), steps)
    }

    /// Stops the work, and waits at most so many milliseconds for it to end. After that it ends on its own.
    fn stop(&self, py: Python<'_>, milliseconds: u64) {
        self.stopper.stop();
        let end = Instant::now() + Duration::from_millis(milliseconds);
        py.detach(|| {
            let events = lock(&self.events);
            while let Some(left) = end.checked_duration_since(Instant::now()) {
                if events.recv_timeout(left).ok().is_none_or(|event| event.is_last()) {
                    break;
                }
            }
        });
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stopper.stop();
    }
}

fn internal_fault(panic: &(dyn Any + Send)) -> Box<guest::Failure> {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let message = format!("a fault in crt itself: {}", text.unwrap_or("no reason is known"));
    Box::new(guest::Failure { message, help: None, report: None, argument: None, status: None })
}
