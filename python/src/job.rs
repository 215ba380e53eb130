//! A request that is being answered on a thread of its own.

use std::any::Any;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once, OnceLock};
use std::time::{Duration, Instant};

use crt::Vertex;
use crt::internal::guest::{self, Resources, STACK_BYTES, Stopper};
use crt::internal::lock;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::argument::{Reader, Request};
use crate::event::{Caller, Event, Messenger, Position, Printer, Stage};
use crate::variables::Variables;

/// The events that a job may be ahead of Python.
const BACKLOG: usize = 64;

/// The process that loaded this module. One that is forked from it has none of its threads.
static PROCESS: OnceLock<u32> = OnceLock::new();

pub fn note_process() {
    PROCESS.get_or_init(std::process::id);
}

/// What a job may use, as attributes of the package's settings.
#[derive(FromPyObject)]
struct Allowance {
    budget: Option<u64>,
    /// The folder, and the most bytes in it.
    cache: Option<(PathBuf, u64)>,
    threads: Option<usize>,
    script: Option<PathBuf>,
}

#[pyclass(frozen, module = "crt_lang._native")]
pub struct Job {
    events: Mutex<Receiver<Event>>,
    position: Arc<Position>,
    stopper: Stopper,
}

#[pymethods]
impl Job {
    #[new]
    fn new(
        request: &Request,
        numbers: &Bound<'_, PyDict>,
        stand_ins: BTreeMap<Vertex, String>,
        variables: &Variables,
        caller: Option<&Caller>,
        allowance: Allowance,
    ) -> PyResult<Self> {
        let Allowance { budget, cache, threads, script } = allowance;
        let request = Reader(numbers).request(request)?;
        let ((sender, events), position) = (mpsc::sync_channel(BACKLOG), Arc::<Position>::default());
        let messenger = Arc::new(Messenger { events: sender, position: position.clone(), stand_ins });
        let own_pool = own_pool(threads)?;
        let caller = caller.map(|caller| caller.0.clone());
        let job = guest::Job::new(&variables.0, Resources { budget, cache, script }, caller, messenger.clone())?;
        let stopper = job.stopper();
        let work = move || {
            let mut out = Printer { messenger: &messenger, pending: Vec::new() };
            let outcome = catch_unwind(AssertUnwindSafe(|| job.answer(request, messenger.clone(), &mut out)));
            _ = messenger.events.send(match outcome.unwrap_or_else(|panic| Err(internal_fault(&*panic))) {
                Ok((value, variables)) => Event::Answer(value, variables),
                Err(failure) => Event::Failure(failure),
            });
        };
        match own_pool {
            Some(pool) => pool.spawn(work),
            None => drop(std::thread::Builder::new().name("crt".into()).stack_size(STACK_BYTES).spawn(work)?),
        }
        Ok(Self { events: Mutex::new(events), position, stopper })
    }

    /// The next event, if it comes within so many milliseconds. Other Python threads run meanwhile.
    fn wait<'py>(&self, py: Python<'py>, milliseconds: u64) -> PyResult<Option<Bound<'py, PyAny>>> {
        match py.detach(|| lock(&self.events).recv_timeout(Duration::from_millis(milliseconds))) {
            Ok(event) => event.into_python(py).map(Some),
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
                if matches!(events.recv_timeout(left), Err(_) | Ok(Event::Answer(..) | Event::Failure(_))) {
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

/// The workers of one job, unless it can use those of the process.
fn own_pool(threads: Option<usize>) -> PyResult<Option<rayon::ThreadPool>> {
    if threads.is_none() && PROCESS.get() == Some(&std::process::id()) {
        static STARTED: Once = Once::new();
        // This fails if they have been started in the plain way, which only costs time.
        STARTED.call_once(|| _ = crt::internal::start_workers(None));
        return Ok(None);
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
    pool.map(Some).map_err(|fault| PyOSError::new_err(fault.to_string()))
}

fn internal_fault(panic: &(dyn Any + Send)) -> Box<guest::Failure> {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let message = format!("a fault in crt itself: {}", text.unwrap_or("no reason is known"));
    Box::new(guest::Failure { message, help: None, report: None, argument: None, status: None })
}
