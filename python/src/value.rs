//! From the language's values to Python's. Numbers, strings and collections are copied, and the rest get a handle.

use crt::internal::guest;
use crt::{BigInt, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyType};

use crate::handle::Handle;
use crate::label::{self, Label};

/// A map, whose keys Python may be unable to hash as they are.
#[pyclass(frozen, get_all, module = "crt_lang._native")]
pub struct Entries {
    keys: Py<PyList>,
    values: Py<PyList>,
}

pub fn fraction_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

/// The stable interface makes a long integer by calling a method, which is ten times as slow as for a word.
pub fn integer<'py>(py: Python<'py>, n: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    i64::try_from(n).map_or_else(|_| n.into_bound_py_any(py), |word| word.into_bound_py_any(py))
}

/// An edge becomes a tuple, and nothing else does.
pub fn to_python<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Nothing => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Int(n) => n.into_bound_py_any(py),
        Value::Rational(r) if r.is_integer() => integer(py, r.numer()),
        Value::Rational(r) => fraction_type(py)?.call1((integer(py, r.numer())?, integer(py, r.denom())?)),
        Value::String(text) => (&**text).into_bound_py_any(py),
        Value::Edge(edge) => label::pair(py, edge.ends()),
        &Value::Vertex(vertex) => Label(vertex).into_bound_py_any(py),
        Value::List(items) => Ok(list(py, items.iter())?.into_any()),
        Value::Map(map) => {
            let keys = list(py, guest::entries(map).map(|entry| entry.0))?.unbind();
            Entries { keys, values: list(py, guest::entries(map).map(|entry| entry.1))?.unbind() }.into_bound_py_any(py)
        }
        _ => Handle(value.clone()).into_bound_py_any(py),
    }
}

pub fn list<'py, 'a>(py: Python<'py>, items: impl Iterator<Item = &'a Value>) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for item in items {
        py.check_signals()?;
        list.append(to_python(py, item)?)?;
    }
    Ok(list)
}
