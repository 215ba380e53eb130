//! A small language and a fast exact engine for circuit polynomials in rigidity theory.
//!
//! A [`Session`] runs a [`Source`], and gives a [`Value`] or a [`Diagnostic`].

mod atomic;
mod cache;
mod cayley;
mod cli;
mod context;
mod distance;
mod error;
mod expand;
mod formats;
mod lang;
mod memory;
mod modular;
mod poly;
mod random;
mod rigidity;
mod tree;
mod workers;

pub use context::Context;
pub use lang::{Cause, Diagnostic, Session, Source, Value};
pub use poly::Poly;
pub use rigidity::{Edge, Graph};
pub use tree::Tree;

/// What the binary and the tests need. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::main;
    pub use crate::formats::text::Decoder;
    pub use crate::formats::{graph_int, graph6, polynomial, read};
    pub use crate::lang::library;
    pub use crate::poly::Var;

    pub mod atomic {
        pub use crate::atomic::{create, sweep, write};
    }
}
