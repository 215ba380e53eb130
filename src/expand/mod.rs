//! A tree's polynomial computed into a folder, slice by slice. docs/expand.md is the manual.
//!
//! The folder has a manifest, which fixes the job, and a file for each finished slice. Every file appears whole or not
//! at all and none is changed after, so processes that share the folder need no locks.
//!
//! `orbits` holds a symmetric polynomial by one term of each orbit, `slices` computes those terms, from a resultant or
//! a `norm`, `job` writes them into a `folder`, and `streamed` uses them from there.

mod check;
mod disk;
mod error;
mod folder;
mod job;
mod manifest;
mod norm;
pub mod orbits;
mod root;
mod slice_file;
pub mod slices;
pub mod slurm;
mod slurm_job;
pub mod streamed;

pub use check::verdict;
pub use disk::{DiskSpace, ensure_plausible};
pub use error::ExpandError;
pub use folder::load;
pub use job::{Job, Part, Work};
pub use root::{in_slices, sliceable, without_operands};

type Result<T> = std::result::Result<T, ExpandError>;
