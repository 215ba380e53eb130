//! What the binary and the Python package need. Any release may change it.

#[cfg(feature = "cli")]
pub use crate::base::cores::start as start_workers;
pub use crate::base::workers::lock;
#[cfg(feature = "cli")]
pub use crate::cli::{MAX_THREADS, USUAL_CACHE_SIZE, main, parse_size, usual_cache_folder};
pub use crate::lang::{guest, library};
