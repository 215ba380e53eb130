//! The limits of the language, as docs/limits.md states them.

/// The depth of brackets and of operators inside one another.
pub const NESTING: usize = 500;
/// The depth of calls.
pub const RECURSION: usize = 20_000;
/// The depth of time limits inside one another, each shorter than the last.
pub const TIME_LIMITS: usize = 100;
/// The depth of files importing files.
pub const IMPORTS: usize = 100;
/// The bytes of one script.
pub const SOURCE_BYTES: usize = 64_000_000;
/// The bits of a numerator or a denominator.
pub const NUMBER_BITS: u64 = 1 << 22;
/// The items of one list or map.
pub const ITEMS: usize = 10_000_000;
/// The items of a value at all depths together, a shared part counting each time it occurs.
pub const TOTAL_ITEMS: u64 = 100_000_000;
/// The depth of lists, maps and closures inside one another.
pub const VALUE_DEPTH: u32 = 400;
/// The bytes of a string.
pub const STRING_BYTES: usize = 256_000_000;
/// The stack of the thread that runs a program. Calls may use half; the rest is for the work under the last call.
pub use crate::base::memory::STACK_BYTES;
