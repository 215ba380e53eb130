//! The extension module `crt_lang._native`.
//!
//! It never calls the user's code: Python starts a [`job::Job`], and then asks it for events until the answer comes.
//! Other libraries' types and pictures are left to the package around it.

mod argument;
mod event;
mod handle;
mod job;
mod label;
mod record;
mod settings;
mod value;
mod variables;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        argument::{Formula, Part, Request},
        event::{Answer, Callback, Caller, Failure, Notice, Output},
        handle::Handle,
        job::Job,
        label::Label,
        record::{Record, records},
        settings::Allowance,
        value::Entries,
        variables::Variables,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_THREADS: i64 = crt::internal::MAX_THREADS;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::worker::note_process();
        module.add("LABELS", crate::label::labels(module.py()))
    }

    /// Runs the command `crt`, which `launcher` starts, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, launcher: Vec<OsString>, words: Vec<OsString>) -> u8 {
        py.detach(|| crt::internal::main(Some(launcher), words))
    }

    /// The bytes in a size such as `500M`.
    #[pyfunction]
    fn parse_size(text: &str) -> PyResult<u64> {
        crt::internal::parse_size(text).map_err(PyValueError::new_err)
    }
}
