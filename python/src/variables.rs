//! A session at one moment.

use crt::internal::guest;
use pyo3::prelude::*;

#[pyclass(frozen, module = "crt_lang._native")]
pub struct Variables(pub guest::Variables);

#[pymethods]
impl Variables {
    #[new]
    fn new() -> Self {
        Self(guest::Variables::default())
    }

    /// Those of a new session, which shares the results that this one keeps.
    fn fresh(&self) -> Self {
        Self(self.0.fresh())
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().collect()
    }

    fn unit(&self) -> Option<&str> {
        self.0.unit()
    }

    fn elements(&self) -> Option<Vec<&str>> {
        self.0.elements()
    }

    fn has_kept(&self, name: &str, earlier: &Self) -> bool {
        self.0.has_kept(name, &earlier.0)
    }
}
