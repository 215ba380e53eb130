//! A place outside the process where the terms of a [`Lazy`] may already be, and where they go once computed.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::{Lazy, Poly};
use crate::context::Context;
use crate::error::Result;

/// The place of one polynomial. Its faults are its own to report: only an interruption is an error.
pub trait Shelf: Send + Sync {
    /// The polynomial, if it is there.
    fn fetch(&self, ctx: &Context) -> Result<Option<Poly>>;
    /// Offers the polynomial, whose expansion took `spent`.
    fn store(&self, poly: &Poly, spent: Duration, ctx: &Context);
    /// The place of the factor at `position` in the order of [`Lazy::factors`].
    fn factor(&self, position: usize) -> Arc<dyn Shelf>;
}

pub(super) struct Shelved {
    pub inner: Lazy,
    pub shelf: Arc<dyn Shelf>,
    pub terms: OnceLock<Poly>,
}

impl Shelved {
    pub fn expand(&self, ctx: &Context) -> Result<&Poly> {
        if let Some(known) = self.terms.get() {
            return Ok(known);
        }
        let fetched = if self.inner.expanded().is_none() { self.shelf.fetch(ctx)? } else { None };
        if let Some(poly) = fetched {
            return Ok(self.terms.get_or_init(|| poly));
        }
        let start = Instant::now();
        let poly = self.inner.expand(ctx)?;
        self.shelf.store(&poly, start.elapsed(), ctx);
        Ok(self.terms.get_or_init(|| poly))
    }

    /// The terms, if they came from the shelf.
    pub fn fetched(&self) -> Option<&Poly> {
        self.terms.get().filter(|_| self.inner.expanded().is_none())
    }
}
