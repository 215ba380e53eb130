//! Vertices between Python and the engine. A whole number from 0 and a string are themselves, and any other label is a
//! [`Label`], whose own value the package keeps in [`labels`].

use crt::internal::guest;
use crt::{BigRational, Value, Vertex};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};

use crate::value::to_python;

/// A vertex that a script cannot spell.
#[pyclass(frozen, eq, hash, module = "crt_lang._native")]
#[derive(PartialEq, Eq, Hash)]
pub struct Label(pub Vertex);

#[pymethods]
impl Label {
    /// `outline` is an integer, a fraction, a string, a tuple of outlines, or a list of a text and its twin.
    #[new]
    fn new(outline: &Bound<'_, PyAny>) -> PyResult<Self> {
        guest::vertex(of_outline(outline)?).map(Self).map_err(|limit| PyValueError::new_err(limit.to_string()))
    }
}

fn of_outline(outline: &Bound<'_, PyAny>) -> PyResult<guest::Label> {
    Ok(if let Ok(name) = outline.cast::<PyString>() {
        guest::Label::Name(name.to_str()?.into())
    } else if let Ok(parts) = outline.cast::<PyTuple>() {
        guest::Label::Tuple(parts.iter().map(|part| of_outline(&part)).collect::<PyResult<_>>()?)
    } else if let Ok(other) = outline.cast::<PyList>() {
        let (text, twin): (String, u32) = other.to_tuple().extract()?;
        guest::Label::Other { text: text.into(), twin }
    } else {
        let (numerator, denominator) = (outline.getattr("numerator")?, outline.getattr("denominator")?);
        guest::Label::Number(BigRational::new(numerator.extract()?, denominator.extract()?))
    })
}

/// The value of each [`Label`].
pub fn labels(py: Python<'_>) -> &Bound<'_, PyDict> {
    static LABELS: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    LABELS.get_or_init(py, || PyDict::new(py).unbind()).bind(py)
}

/// The label of `vertex`, as the user has given it.
pub fn given(py: Python<'_>, vertex: Vertex) -> PyResult<Bound<'_, PyAny>> {
    match Value::from(vertex) {
        Value::Vertex(foreign) => labels(py).as_any().get_item(Label(foreign)),
        spelled => to_python(py, &spelled),
    }
}

/// The labels of two ends.
pub fn pair(py: Python<'_>, (a, b): (Vertex, Vertex)) -> PyResult<Bound<'_, PyAny>> {
    Ok(PyTuple::new(py, [given(py, a)?, given(py, b)?])?.into_any())
}
