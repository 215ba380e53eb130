//! The language: `syntax` parses text, `resolve` binds its names, `eval` walks the tree, and a [`Session`] drives the
//! three. Functions come from `builtins` and from the `.crt` files of the standard library; `library` lists both.
//! Through `guest`, another language drives it.

mod builtins;
mod diagnostic;
mod error;
mod eval;
pub mod glossary;
pub mod guest;
mod inputs;
pub mod library;
mod limits;
mod resolve;
mod scripts;
mod session;
mod source;
mod syntax;
mod value;

pub use diagnostic::Diagnostic;
pub use error::Cause;
pub use session::Session;
pub use source::Source;
#[cfg(feature = "cli")]
pub(crate) use syntax::Ending;
pub use value::{Function, List, Map, Text, Value};
