//! A value that stays in the engine. Nothing here computes, so nothing here needs to be interrupted.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crt::internal::guest;
use crt::{BigInt, Edge, Graph, Poly, Value, Var};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::argument::{callable, vertex};
use crate::label;
use crate::value::integer;

#[pyclass(frozen, module = "crt_lang._native")]
pub struct Handle(pub Value);

impl Handle {
    fn graph(&self) -> PyResult<&Graph> {
        match &self.0 {
            Value::Graph(graph) => Ok(graph),
            Value::Tree(tree) => Ok(tree.graph()),
            _ => Err(PyTypeError::new_err("this is neither a graph nor a tree")),
        }
    }

    fn expanded(&self) -> Option<Poly> {
        if let Value::Poly(lazy) = &self.0 { lazy.expanded() } else { None }
    }

    /// The polynomial, whose terms are known and number at least `count`.
    fn with_terms(&self, count: usize) -> PyResult<Poly> {
        let terms = self.expanded().filter(|terms| terms.len() >= count);
        terms.ok_or_else(|| PyIndexError::new_err("this is no polynomial with so many known terms"))
    }
}

#[pymethods]
impl Handle {
    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind()
    }

    /// Whether this holds a function that a script has defined.
    #[getter]
    fn needs_its_session(&self) -> bool {
        guest::needs_its_session(&self.0)
    }

    #[getter]
    fn has_python_filter(&self) -> bool {
        guest::has_foreign_filter(&self.0)
    }

    /// The vertices that this may mention.
    fn mentions<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        guest::mentions(&self.0).into_iter().map(|vertex| label::given(py, vertex)).collect()
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.graph()?.vertices().iter().map(|&vertex| label::given(py, vertex)).collect()
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.graph()?.edges().iter().map(|edge| label::pair(py, edge.ends())).collect()
    }

    fn edge_count(&self) -> PyResult<usize> {
        Ok(self.graph()?.edges().len())
    }

    /// The number of a polynomial's terms, if they are known.
    fn term_count(&self) -> Option<usize> {
        self.expanded().map(|terms| terms.len())
    }

    /// The variables of known terms: a pair for a squared distance, and a string for a symbol.
    fn variables<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let variable = |var: &Var| match var {
            &Var::Distance(i, j) => label::pair(py, (i, j)),
            Var::Symbol(name) => (&**name).into_bound_py_any(py),
        };
        self.with_terms(0)?.vars().iter().map(variable).collect()
    }

    /// The exponents in a run of terms, as the machine's 64-bit words.
    fn exponents<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyBytes>> {
        let terms = self.with_terms(stop)?;
        let width = terms.vars().len();
        PyBytes::new_with(py, 8 * width * stop.saturating_sub(start), |bytes| {
            for (term, row) in (start..stop).zip(bytes.chunks_exact_mut(8 * width)) {
                for (variable, word) in row.chunks_exact_mut(8).enumerate() {
                    word.copy_from_slice(&u64::from(terms.exponent(term, variable)).to_ne_bytes());
                }
            }
            Ok(())
        })
    }

    /// The numerators in a run of terms: as the machine's words if all of the polynomial's fit them, or else as a list.
    fn numerators<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyAny>> {
        let terms = self.with_terms(stop)?;
        let run = start.min(stop)..stop;
        if let Some(words) = guest::small_numerators(&terms) {
            let bytes = Vec::from_iter(words[run].iter().flat_map(|word| word.to_ne_bytes()));
            return Ok(PyBytes::new(py, &bytes).into_any());
        }
        let integers = run.map(|term| integer(py, &guest::numerator(&terms, term))).collect::<PyResult<Vec<_>>>()?;
        Ok(PyList::new(py, integers)?.into_any())
    }

    fn denominator(&self) -> PyResult<BigInt> {
        Ok(self.with_terms(0)?.denominator().clone())
    }

    /// A root's polynomial, from the constant term up, and its place among the distinct real roots.
    fn root_parts(&self) -> PyResult<(Vec<BigInt>, usize)> {
        let Value::Root(root) = &self.0 else { return Err(PyTypeError::new_err("this is no root")) };
        let (coefficients, index) = guest::root_parts(root);
        Ok((coefficients.to_vec(), index))
    }

    /// A hash that equal roots share, and so do equal graphs, and the trees that have them at their roots.
    fn content_hash(&self) -> PyResult<i64> {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let hash = if let Value::Root(root) = &self.0 { hasher.hash_one(root) } else { hasher.hash_one(self.graph()?) };
        Ok(hash.cast_signed())
    }

    /// Whether a graph has the vertex `a`, or the edge from it to `b`.
    #[pyo3(signature = (a, b = None))]
    fn has(&self, a: &Bound<'_, PyAny>, b: Option<&Bound<'_, PyAny>>) -> PyResult<bool> {
        let (graph, a) = (self.graph()?, guest::known_vertex(&vertex(a)?));
        let Some(b) = b else { return Ok(a.is_some_and(|a| graph.vertices().binary_search(&a).is_ok())) };
        let ends = a.zip(guest::known_vertex(&vertex(b)?));
        Ok(ends.and_then(|(a, b)| Edge::new(a, b).ok()).is_some_and(|edge| graph.contains(edge)))
    }

    /// The Python function that this is, if it is one.
    fn callable(&self, py: Python<'_>) -> Option<Py<PyAny>> {
        let Value::Function(function) = &self.0 else { return None };
        Some(callable(guest::foreign(function)?, py))
    }
}
