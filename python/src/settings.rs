//! What jobs may use.

use std::path::PathBuf;

use crt::internal::guest::Resources;
use crt::internal::{USUAL_CACHE_SIZE, parse_size, usual_cache_folder};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The user's settings. Those that are left open are read from the environment at each job, as the command reads them.
#[pyclass(frozen, module = "crt_lang._native")]
pub struct Allowance {
    budget: Option<u64>,
    pub threads: Option<usize>,
    cache: Option<bool>,
    cache_dir: Option<PathBuf>,
    cache_size: Option<u64>,
}

#[pymethods]
impl Allowance {
    #[new]
    fn new(
        budget: Option<u64>,
        threads: Option<usize>,
        cache: Option<bool>,
        cache_dir: Option<PathBuf>,
        cache_size: Option<u64>,
    ) -> Self {
        Self { budget, threads, cache, cache_dir, cache_size }
    }
}

impl Allowance {
    pub fn resources(&self, script: Option<PathBuf>) -> PyResult<Resources> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let is_false = |value: String| ["0", "n", "no", "f", "false", "off"].contains(&&*value.to_lowercase());
        let is_used = self.cache.unwrap_or_else(|| variable("CRT_NO_CACHE").is_none_or(is_false));
        let folder = is_used.then(|| self.cache_dir.clone().or_else(usual_cache_folder)).flatten();
        let usual_size = || {
            let size = variable("CRT_CACHE_SIZE").unwrap_or_else(|| USUAL_CACHE_SIZE.into());
            parse_size(&size).map_err(|fault| PyValueError::new_err(format!("`CRT_CACHE_SIZE` is {size:?}: {fault}")))
        };
        let cache = match folder {
            Some(folder) => Some((folder, self.cache_size.map_or_else(usual_size, Ok)?)),
            None => None,
        };
        Ok(Resources { budget: self.budget, cache, script })
    }
}
