//! A tree's polynomial computed into a folder, slice by slice. docs/expand.md is the manual.
//!
//! The folder has a manifest, which fixes the job, and a file for each finished slice. Every file appears whole or not
//! at all and none is changed after, so processes that share the folder need no locks.

mod check;
mod disk;
mod error;
mod folder;
mod job;
mod manifest;
mod slice;
pub mod slurm;

pub use check::verdict;
pub use disk::{Room, ensure_plausible};
pub use error::ExpandError;
pub use folder::load;
pub use job::{Job, Part, Work, recipe};

type Result<T> = std::result::Result<T, ExpandError>;
