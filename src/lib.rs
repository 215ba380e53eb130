//! A small language and a fast exact engine for circuit polynomials in rigidity theory.
//!
//! A [`Session`] runs a [`Source`], and gives a [`Value`] or a [`Diagnostic`].

pub mod cache;
pub mod cayley;
#[doc(hidden)]
pub mod cli;
pub mod context;
pub mod distance;
pub mod error;
pub mod formats;
pub mod lang;
pub mod modular;
pub mod poly;
pub mod rigidity;
pub mod tree;

pub use context::Context;
pub use lang::{Cause, Diagnostic, Session, Source, Value};
pub use poly::Poly;
pub use rigidity::{Edge, Graph};
pub use tree::Tree;
