//! From Python's description of a request to the engine's.
//!
//! A description is made of `None`, bools, integers, fractions, strings, lists and [`Part`]s. It names vertices by the
//! user's labels, since their numbers are chosen only once all have been seen.

use crt::internal::guest::{self, Argument, Foreign};
use crt::{BigInt, Function, Source, Value, Vertex};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyString};

use crate::handle::Handle;
use crate::value::fraction_type;

/// A value for which Python has no type that tells it apart.
#[pyclass(frozen, module = "crt_lang._native")]
pub enum Part {
    Vertex {
        label: Py<PyAny>,
    },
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
    Formula {
        text: String,
    },
    Applied {
        function: Py<PyAny>,
        arguments: Py<PyList>,
    },
    Function {
        label: String,
        function: Py<PyAny>,
    },
    /// `moves` has the new number of each vertex whose number changes.
    Held {
        handle: Py<Handle>,
        moves: Py<PyDict>,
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

/// The Python function in a function of the language.
pub fn callable(foreign: &Foreign, py: Python<'_>) -> Py<PyAny> {
    foreign.payload.downcast_ref::<Py<PyAny>>().expect("only Python makes foreign functions").clone_ref(py)
}

/// Reads descriptions, given the number of each label.
pub struct Reader<'a, 'py>(pub &'a Bound<'py, PyDict>);

impl<'py> Reader<'_, 'py> {
    pub fn request(&self, request: &Request) -> PyResult<guest::Request> {
        let py = self.0.py();
        Ok(match request {
            Request::Call { function, arguments, names } => guest::Request::Call {
                function: self.argument(function.bind(py))?,
                arguments: self.arguments(arguments.bind(py))?,
                names: names.clone(),
            },
            Request::Run { names, values, title, code } => guest::Request::Run {
                defined: names.iter().cloned().zip(self.arguments(values.bind(py))?).collect(),
                source: Source::new(title, code),
            },
            Request::Variable { name } => guest::Request::Variable(name.clone()),
            Request::Echo { value } => guest::Request::Echo(self.argument(value.bind(py))?),
            Request::Preview { polynomial } => guest::Request::Preview(self.argument(polynomial.bind(py))?),
            &Request::Terms { ref polynomial, term_bytes, exponent_bytes } => {
                guest::Request::Terms { polynomial: self.argument(polynomial.bind(py))?, term_bytes, exponent_bytes }
            }
        })
    }

    pub fn argument(&self, item: &Bound<'py, PyAny>) -> PyResult<Argument> {
        Ok(if let Ok(part) = item.cast::<Part>() {
            self.part(part.get())?
        } else if let Ok(truth) = item.cast::<PyBool>() {
            Argument::Value(truth.is_true().into())
        } else if item.is_instance_of::<PyInt>() {
            Argument::Number(integer(item)?, 1.into())
        } else if let Ok(items) = item.cast::<PyList>() {
            Argument::List(self.arguments(items)?)
        } else if let Ok(text) = item.cast::<PyString>() {
            Argument::Value(text.to_str()?.into())
        } else if item.is_none() {
            Argument::Value(Value::Nothing)
        } else {
            let parts = fraction_type(item.py())?.call_method1("as_integer_ratio", (item,))?;
            Argument::Number(integer(&parts.get_item(0)?)?, integer(&parts.get_item(1)?)?)
        })
    }

    fn arguments(&self, items: &Bound<'py, PyList>) -> PyResult<Vec<Argument>> {
        items.iter().map(|item| items.py().check_signals().and_then(|()| self.argument(&item))).collect()
    }

    fn vertex(&self, label: &Bound<'py, PyAny>) -> PyResult<Vertex> {
        self.0.as_any().get_item(label)?.extract()
    }

    fn vertices(&self, labels: &Bound<'py, PyList>) -> PyResult<Vec<Vertex>> {
        labels.iter().map(|label| self.vertex(&label)).collect()
    }

    fn part(&self, part: &Part) -> PyResult<Argument> {
        let py = self.0.py();
        Ok(match part {
            Part::Vertex { label } => Argument::Value(self.vertex(label.bind(py))?.into()),
            Part::Edge { a, b } => Argument::Edge(self.vertex(a.bind(py))?, self.vertex(b.bind(py))?),
            Part::Map { keys, values } => Argument::Map(
                self.arguments(keys.bind(py))?.into_iter().zip(self.arguments(values.bind(py))?).collect(),
            ),
            Part::Graph { vertices, ends } => Argument::Graph {
                vertices: self.vertices(vertices.bind(py))?,
                edges: self.vertices(ends.bind(py))?.chunks_exact(2).map(|ends| (ends[0], ends[1])).collect(),
            },
            Part::Polynomial { variables, terms } => {
                let term = |term: Bound<'py, PyAny>| Ok((term.get_item(0)?.extract()?, integer(&term.get_item(1)?)?));
                let terms = terms.bind(py).iter().map(term).collect::<PyResult<_>>()?;
                Argument::Polynomial { variables: self.arguments(variables.bind(py))?, terms }
            }
            Part::Symbol { name } => Argument::Symbol(name.clone()),
            Part::Formula { text } => Argument::Formula(text.clone()),
            Part::Applied { function, arguments } => {
                Argument::Applied(self.argument(function.bind(py))?.into(), self.arguments(arguments.bind(py))?)
            }
            Part::Function { label, function } => {
                let foreign = Foreign { label: label.clone(), payload: Box::new(function.clone_ref(py)) };
                Argument::Value(Function::from(foreign).into())
            }
            Part::Held { handle, moves } => match (handle.get().0.clone(), moves.bind(py)) {
                (value, moves) if moves.is_empty() => Argument::Value(value),
                (value, moves) => Argument::Renumbered(value, moves.items().extract()?),
            },
        })
    }
}

fn integer(n: &Bound<'_, PyAny>) -> PyResult<BigInt> {
    n.extract::<i64>().map(BigInt::from).or_else(|_| n.extract())
}
