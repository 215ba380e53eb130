//! What the binary, the Python package and the tests need, and the types of hidden methods. Any release may change it.

#[cfg(feature = "cli")]
pub use crate::base::cores::start as start_workers;
pub use crate::base::random::Uniform;
pub use crate::base::text::Decoder;
pub use crate::base::workers::lock;
#[cfg(feature = "cli")]
pub use crate::cli::{MAX_THREADS, USUAL_CACHE_SIZE, main, main_as, parse_size, usual_cache_folder};
pub use crate::formats::{graph_int, graph6, polynomial, read};
pub use crate::graph::canonical::{Canonical, Relabelling};
pub use crate::graph::two_sum::TwoSplit;
pub use crate::lang::{guest, library};
pub use crate::modular::{Field, UniPoly};
pub use crate::poly::codec::runs::Runs;
pub use crate::poly::codec::{CodecError, Header};
pub use crate::poly::{Coefficients, Layout, Var};
pub use crate::univariate::IntPoly;
pub use crate::univariate::roots::Dyadic;

pub mod atomic {
    pub use crate::base::atomic::{create, sweep, write};
}
