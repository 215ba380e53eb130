//! The public interface: an [`Engine`] with typed methods, and the types that those take and give.

mod engine;
#[doc(hidden)]
pub mod internal;

pub use engine::{Canceller, Engine};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

pub use crate::base::context::{Instructions, Progress};
pub use crate::base::{Context, EngineError};
pub use crate::distance::solve::Lengths;
pub use crate::distance::{Constraints, Placement, Points, Setting};
pub use crate::graph::{Edge, Graph, GraphError, Side, Vertex};
pub use crate::lang::{Cause, Diagnostic, Function, List, Map, Session, Source, Text, Value};
pub use crate::poly::{Fingerprint, Poly, Power, Var};
pub use crate::resultant::Lazy;
pub use crate::rigidity::{Decomposition, Dimension, Sides};
pub use crate::tree::Tree;
pub use crate::univariate::roots::{Real, Root};
