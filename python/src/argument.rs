//! From Python's description of a request to the engine's.
//!
//! A description is made of `None`, bools, integers, fractions, strings, lists, handles, [`Label`]s, [`Formula`]s and
//! [`Part`]s.

use std::sync::Arc;

use crt::internal::guest::{self, Argument, Foreign};
use crt::{BigInt, Function, Source, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt, PyList, PyString};

use crate::handle::Handle;
use crate::label::Label;
use crate::value::fraction_type;

/// A value for which Python has no type that tells it apart.
#[pyclass(frozen, module = "crt_lang._native")]
pub enum Part {
    Edge {
        a: Py<PyAny>,
        b: Py<PyAny>,
    },
    Map {
        keys: Py<PyList>,
        values: Py<PyList>,
    },
    /// `ends` has two labels for each edge.
    Graph {
        vertices: Py<PyList>,
        ends: Py<PyList>,
    },
    /// Each term is a pair of its exponents and its integer coefficient.
    Polynomial {
        variables: Py<PyList>,
        terms: Py<PyList>,
    },
    Symbol {
        name: String,
    },
    Applied {
        function: Py<PyAny>,
        arguments: Py<PyList>,
    },
    Function {
        label: String,
        function: Py<PyAny>,
    },
}

#[pyclass(frozen, module = "crt_lang._native")]
pub enum Request {
    Call { function: Py<PyAny>, arguments: Py<PyList>, names: Vec<String> },
    Run { names: Vec<String>, values: Py<PyList>, title: String, code: String },
    Variable { name: String },
    Echo { value: Py<PyAny> },
    Preview { polynomial: Py<PyAny> },
    Terms { polynomial: Py<PyAny>, term_bytes: f64, exponent_bytes: f64 },
}

/// An expression in the language that uses predefined names only.
#[pyclass(frozen, module = "crt_lang._native")]
pub struct Formula(Arc<guest::Formula>);

#[pymethods]
impl Formula {
    #[new]
    fn new(text: String) -> Self {
        Self(guest::Formula::new(text))
    }
}

/// The Python function in a function of the language.
pub fn callable(foreign: &Foreign, py: Python<'_>) -> Py<PyAny> {
    foreign.payload.downcast_ref::<Py<PyAny>>().expect("only Python makes foreign functions").clone_ref(py)
}

impl Request {
    pub fn read(&self, py: Python<'_>) -> PyResult<guest::Request> {
        Ok(match self {
            Self::Call { function, arguments: given, names } => guest::Request::Call {
                function: argument(function.bind(py))?,
                arguments: arguments(given.bind(py))?,
                names: names.clone(),
            },
            Self::Run { names, values, title, code } => guest::Request::Run {
                defined: names.iter().cloned().zip(arguments(values.bind(py))?).collect(),
                source: Source::new(title, code),
            },
            Self::Variable { name } => guest::Request::Variable(name.clone()),
            Self::Echo { value } => guest::Request::Echo(argument(value.bind(py))?),
            Self::Preview { polynomial } => guest::Request::Preview(argument(polynomial.bind(py))?),
            &Self::Terms { ref polynomial, term_bytes, exponent_bytes } => {
                guest::Request::Terms { polynomial: argument(polynomial.bind(py))?, term_bytes, exponent_bytes }
            }
        })
    }
}

impl Part {
    fn read(&self, py: Python<'_>) -> PyResult<Argument> {
        Ok(match self {
            Self::Edge { a, b } => Argument::Edge(vertex(a.bind(py))?, vertex(b.bind(py))?),
            Self::Map { keys, values } => {
                Argument::Map(arguments(keys.bind(py))?.into_iter().zip(arguments(values.bind(py))?).collect())
            }
            Self::Graph { vertices, ends } => {
                let [vertices, ends] = [vertices, ends].map(|list| list.bind(py).iter().map(|it| vertex(&it)));
                Argument::Graph { vertices: vertices.collect::<PyResult<_>>()?, ends: ends.collect::<PyResult<_>>()? }
            }
            Self::Polynomial { variables, terms } => {
                let term = |term: Bound<'_, PyAny>| Ok((term.get_item(0)?.extract()?, integer(&term.get_item(1)?)?));
                let terms = terms.bind(py).iter().map(term).collect::<PyResult<_>>()?;
                Argument::Polynomial { variables: arguments(variables.bind(py))?, terms }
            }
            Self::Symbol { name } => Argument::Symbol(name.clone()),
            Self::Applied { function, arguments: given } => {
                Argument::Applied(argument(function.bind(py))?.into(), arguments(given.bind(py))?)
            }
            Self::Function { label, function } => {
                let foreign = Foreign { label: label.clone(), payload: Box::new(function.clone_ref(py)) };
                Argument::Value(Function::from(foreign).into())
            }
        })
    }
}

pub fn argument(item: &Bound<'_, PyAny>) -> PyResult<Argument> {
    Ok(if let Ok(truth) = item.cast::<PyBool>() {
        Argument::Value(truth.is_true().into())
    } else if item.is_instance_of::<PyInt>() {
        Argument::Number(integer(item)?, 1.into())
    } else if let Ok(handle) = item.cast::<Handle>() {
        Argument::Value(handle.get().0.clone())
    } else if let Ok(formula) = item.cast::<Formula>() {
        Argument::Formula(formula.get().0.clone())
    } else if let Ok(part) = item.cast::<Part>() {
        part.get().read(item.py())?
    } else if let Ok(items) = item.cast::<PyList>() {
        Argument::List(arguments(items)?)
    } else if item.is_instance_of::<PyString>() || item.is_instance_of::<Label>() {
        Argument::Value(vertex(item)?)
    } else if item.is_none() {
        Argument::Value(Value::Nothing)
    } else {
        let parts = fraction_type(item.py())?.call_method1("as_integer_ratio", (item,))?;
        Argument::Number(integer(&parts.get_item(0)?)?, integer(&parts.get_item(1)?)?)
    })
}

fn arguments(items: &Bound<'_, PyList>) -> PyResult<Vec<Argument>> {
    items.iter().map(|item| items.py().check_signals().and_then(|()| argument(&item))).collect()
}

/// An integer, a string or a [`Label`].
pub fn vertex(label: &Bound<'_, PyAny>) -> PyResult<Value> {
    if label.is_instance_of::<PyInt>() {
        label.extract::<i64>().map(Value::from).or_else(|_| integer(label).map(Value::from))
    } else if let Ok(name) = label.cast::<PyString>() {
        Ok(name.to_str()?.into())
    } else {
        Ok(label.cast::<Label>()?.get().0.into())
    }
}

fn integer(n: &Bound<'_, PyAny>) -> PyResult<BigInt> {
    n.extract::<i64>().map(BigInt::from).or_else(|_| n.extract())
}
