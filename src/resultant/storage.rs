//! The two ways in which the terms of a lazy polynomial can be outside the process. The layers above provide both.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use crate::base::{Context, Result};
use crate::modular::Field;
use crate::poly::codec::runs::Runs;
use crate::poly::order::Degrees;
use crate::poly::{Poly, Var};

/// The place of one polynomial in a cache. Its faults are its own to report: only an interruption is an error.
pub trait CacheSlot: Send + Sync {
    /// The polynomial, if it is there.
    fn fetch(&self, ctx: &Context) -> Result<Option<Poly>>;
    /// Offers the polynomial, whose expansion took `spent`.
    fn store(&self, poly: &Poly, spent: Duration, ctx: &Context);
    /// The place of the factor at `position` in the order of [`super::Lazy::factors`].
    fn factor(&self, position: usize) -> Arc<dyn CacheSlot>;
}

/// A nonzero polynomial whose terms stay on disk unless they are all asked for.
pub trait OnDisk: Runs + Any + Send + Sync {
    fn degrees(&self) -> Degrees;
    /// The terms, if they have been read into memory.
    fn expanded(&self) -> Option<&Poly>;
    /// The terms, in memory.
    fn expand(&self, ctx: &Context) -> Result<&Poly>;
    /// Whether the value at `point` is zero.
    fn vanishes_at(&self, field: Field, point: &dyn Fn(&Var) -> u64, ctx: &Context) -> Result<bool>;
    /// Whether `other` has the same terms.
    fn equals(&self, other: &dyn OnDisk, ctx: &Context) -> Result<bool>;
}
