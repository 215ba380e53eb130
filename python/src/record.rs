//! The records of the predefined names, from which the package makes its functions.

use crt::internal::library;
use pyo3::prelude::*;

#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Record {
    name: &'static str,
    signature: String,
    types: String,
    description: String,
    example: String,
}

#[pyfunction]
pub fn records() -> Vec<Record> {
    let record = |it: &library::Record| Record {
        name: it.name,
        signature: it.signature(),
        types: it.types(),
        description: it.description(),
        example: it.python_example(),
    };
    library::records().map(record).collect()
}
