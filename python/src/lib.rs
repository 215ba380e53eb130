//! The extension module `crt_lang._native`.
//!
//! It knows vertices only as numbers, and never calls Python's code: Python starts a [`job::Job`], and then asks it for
//! events until the answer comes. Labels, other libraries' types and pictures are left to the package around it.

mod argument;
mod event;
mod handle;
mod job;
mod record;
mod value;
mod variables;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        argument::{Part, Request},
        event::{Answer, Callback, Caller, Failure, Notice, Output},
        handle::Handle,
        job::Job,
        record::{Record, records},
        value::Entries,
        variables::Variables,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_THREADS: i64 = crt::internal::MAX_THREADS;

    #[pymodule_export]
    const USUAL_CACHE_SIZE: &str = crt::internal::USUAL_CACHE_SIZE;

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::job::note_process();
        Ok(())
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

    /// The folder of the command's cache.
    #[pyfunction]
    fn usual_cache_folder() -> Option<PathBuf> {
        crt::internal::usual_cache_folder()
    }
}
