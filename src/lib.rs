//! A small language and a fast exact engine for circuit polynomials in rigidity theory.
//!
//! An [`Engine`] builds trees, computes their polynomials and places frameworks, with Rust's types. A [`Session`] runs
//! a [`Source`] in the language, and gives a [`Value`]. Both fail with a [`Diagnostic`].
//!
//! The default feature `cli` adds the command `crt`. A library that needs no more than this crate's interface can turn
//! it off.

// Only the command uses some of the lower layers, such as the writing of slices.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod base;
mod cache;
mod cayley;
#[cfg(feature = "cli")]
mod cli;
mod distance;
mod expand;
mod factor;
mod formats;
mod graph;
mod groebner;
mod lang;
mod matrix;
mod modular;
mod numeric;
mod plan;
mod poly;
mod resultant;
mod rigidity;
mod tree;
mod univariate;
mod vertex;

pub use api::*;
