//! Randomised steps that may be unlucky, and are then tried again with new primes and points.

use super::{EngineError, Result};

/// How often a step is tried. Each try fails with a small probability, so running out would mean a fault.
const TRIES: u32 = 40;

/// Why one try gave no result.
#[derive(Debug)]
pub enum Miss {
    /// A random choice was degenerate, or the result failed its check.
    Unlucky,
    /// Trying again would not help.
    Stop(EngineError),
}

impl From<EngineError> for Miss {
    fn from(error: EngineError) -> Self {
        Self::Stop(error)
    }
}

/// The result of one try.
pub type Attempt<T> = Result<T, Miss>;

/// Fails as unlucky unless `holds`.
pub fn require(holds: bool) -> Attempt<()> {
    if holds { Ok(()) } else { Err(Miss::Unlucky) }
}

/// Calls `step` with the number of earlier tries until one is not unlucky.
pub fn retry<T>(what: &'static str, mut step: impl FnMut(u32) -> Attempt<T>) -> Result<T> {
    for earlier in 0..TRIES {
        match step(earlier) {
            Ok(value) => return Ok(value),
            Err(Miss::Stop(error)) => return Err(error),
            Err(Miss::Unlucky) => {}
        }
    }
    Err(EngineError::Unverified { what })
}
