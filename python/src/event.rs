//! What a job has to tell the Python thread that waits for it.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};

use crt::internal::guest::{self, Argument, Foreign, Host};
use crt::internal::lock;
use crt::{Progress, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::argument::{argument, callable};
use crate::value::{list, to_python};
use crate::variables::Variables;
use crate::worker::soon;

/// Printed text is passed on when it has grown to so many bytes, or sooner at the end of a `print`.
const OUTPUT_BYTES: usize = 1 << 16;

type Reply = Result<Argument, String>;

pub enum Event {
    Output(String),
    Notice(String),
    Callback { function: Arc<Foreign>, arguments: Vec<Value>, caller: guest::Caller, reply: SyncSender<Reply> },
    Answer(Value, guest::Variables),
    Failure(Box<guest::Failure>),
}

impl Event {
    pub fn is_last(&self) -> bool {
        matches!(self, Self::Answer(..) | Self::Failure(_))
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Output(text) => Output { text }.into_bound_py_any(py),
            Self::Notice(text) => Notice { text }.into_bound_py_any(py),
            Self::Callback { function, arguments, caller, reply } => Callback {
                function: callable(&function, py),
                arguments: list(py, arguments.iter())?.unbind(),
                caller: Py::new(py, Caller(caller))?,
                reply: Mutex::new(Some(reply)),
            }
            .into_bound_py_any(py),
            Self::Answer(value, variables) => {
                Answer { value: to_python(py, &value)?.unbind(), variables: Py::new(py, Variables(variables))? }
                    .into_bound_py_any(py)
            }
            Self::Failure(failure) => {
                let guest::Failure { message, help, report, argument, status } = *failure;
                Failure { message, help, report, argument, status }.into_bound_py_any(py)
            }
        }
    }
}

#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Output {
    text: String,
}

#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Notice {
    text: String,
}

#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Answer {
    value: Py<PyAny>,
    variables: Py<Variables>,
}

#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Failure {
    message: String,
    help: Option<String>,
    report: Option<String>,
    argument: Option<usize>,
    status: Option<u8>,
}

/// A call of a Python function, for whose result the job waits.
#[pyclass(frozen, module = "crt_lang._native")]
pub struct Callback {
    #[pyo3(get)]
    function: Py<PyAny>,
    #[pyo3(get)]
    arguments: Py<PyList>,
    #[pyo3(get)]
    caller: Py<Caller>,
    reply: Mutex<Option<SyncSender<Reply>>>,
}

impl Callback {
    /// Only the first reply counts, and none is needed by a job that has gone.
    fn send(&self, reply: Reply) {
        _ = lock(&self.reply).take().map(|sender| sender.send(reply));
    }
}

#[pymethods]
impl Callback {
    fn answer(&self, value: &Bound<'_, PyAny>) -> PyResult<()> {
        self.send(Ok(argument(value)?));
        Ok(())
    }

    fn refuse(&self, message: String) {
        self.send(Err(message));
    }
}

#[pyclass(frozen, module = "crt_lang._native")]
pub struct Caller(pub guest::Caller);

#[pymethods]
impl Caller {
    /// The variables among which the functions in the callback's arguments run, if there are any.
    fn variables(&self, at_start: &Variables) -> Option<Variables> {
        self.0.variables(&at_start.0).map(Variables)
    }
}

/// How far a job has come. The engine only records that, and Python looks when it likes.
#[derive(Default)]
pub struct Position {
    pub stage: Mutex<Stage>,
    pub done: AtomicU64,
}

#[derive(Clone, Default)]
pub struct Stage {
    pub task: String,
    pub phase: &'static str,
    pub steps: u64,
}

/// The job's end of the channel. Sending waits while Python is behind, and fails once it has stopped listening.
pub struct Messenger {
    pub events: SyncSender<Event>,
    pub position: Arc<Position>,
}

impl Messenger {
    fn move_on(&self, change: impl FnOnce(&mut Stage)) {
        change(&mut lock(&self.position.stage));
        self.position.done.store(0, Ordering::Relaxed);
    }
}

impl Progress for Messenger {
    fn task(&self, name: &str) {
        self.move_on(|stage| *stage = Stage { task: name.into(), ..Stage::default() });
    }

    fn phase(&self, name: &'static str, steps: u64) {
        self.move_on(|stage| (stage.phase, stage.steps) = (name, steps));
    }

    fn advance(&self, steps: u64) {
        self.position.done.fetch_add(steps, Ordering::Relaxed);
    }

    fn notice(&self, text: &str) {
        _ = self.events.send(Event::Notice(text.into()));
    }
}

impl Host for Messenger {
    fn call(&self, function: Arc<Foreign>, arguments: Vec<Value>, caller: guest::Caller) -> Reply {
        let (reply, replies) = mpsc::sync_channel(1);
        _ = self.events.send(Event::Callback { function, arguments, caller, reply });
        soon(&replies).or_else(|| replies.recv().ok()).unwrap_or_else(|| Err("interrupted".into()))
    }
}

/// What a job prints. The pieces that it is given are whole characters, and none is split.
pub struct Printer<'a> {
    pub messenger: &'a Messenger,
    pub pending: Vec<u8>,
}

impl Write for Printer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= OUTPUT_BYTES {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let text = String::from_utf8_lossy(&std::mem::take(&mut self.pending)).into_owned();
        self.messenger.events.send(Event::Output(text)).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}
