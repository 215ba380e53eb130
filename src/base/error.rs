//! The ways in which the engine can stop short of a result.

/// A result of the engine.
pub type Result<T, E = EngineError> = std::result::Result<T, E>;

/// Why a computation gave no result. Faults in the input have their own types, beside the code that finds them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EngineError {
    /// The user asked to stop.
    #[error("interrupted")]
    Cancelled,
    /// The work would not fit in the memory budget.
    #[error("{what} needs about {}, and the memory budget is {}", size(*.needed as f64), size(*.budget as f64))]
    Memory { what: String, needed: ByteCount, budget: u64 },
    /// The input is past one of the stated limits.
    #[error("{what} is past the limit of {limit}")]
    Limit { what: String, limit: String },
    /// Every random choice of primes and points failed its check.
    #[error("{what} did not pass its check after repeated tries with new primes and points")]
    Unverified { what: &'static str },
    /// Terms on disk could not be read. The message names the file.
    #[error("{0}")]
    Stored(String),
}

/// An estimate of a number of bytes, which may be far past any machine's memory.
pub type ByteCount = u128;

impl EngineError {
    /// A refusal of `what`, which is past `limit`.
    pub fn limit(what: impl Into<String>, limit: impl ToString) -> Self {
        Self::Limit { what: what.into(), limit: limit.to_string() }
    }
}

/// The number whose base 10 logarithm is `digits`, such as `2.8e9`. It may be past the range of an `f64`.
pub fn power_of_ten(digits: f64) -> String {
    format!("{:.1}e{}", 10f64.powf(digits.fract()), digits.trunc())
}

/// A number of bytes as people read it, such as `1.5 GB`.
pub fn size(bytes: f64) -> String {
    const UNITS: [&str; 7] = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
    let step = ((bytes.max(1.0).log10() / 3.0) as usize).min(UNITS.len() - 1);
    let value = bytes / 1000f64.powi(step as i32);
    match value {
        _ if value >= 1000.0 => format!("{bytes:.1e} bytes"),
        _ if step == 0 || value >= 100.0 => format!("{value:.0} {}", UNITS[step]),
        _ => format!("{value:.1} {}", UNITS[step]),
    }
}
