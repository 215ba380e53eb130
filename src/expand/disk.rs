//! Whether the slices will fit on the disk.

use std::path::{Path, PathBuf};

use super::orbits::MAX_ORDER;
use super::{ExpandError, Part, Result};
use crate::base::Context;
use crate::base::error::power_of_ten;
use crate::tree::Circuit;

/// How many times too high the estimate from a graph alone may be.
const ROUGHNESS: f64 = 10.0;

/// The free space for a folder, and the part of a job that is to go there.
#[derive(Clone)]
pub struct DiskSpace {
    folder: PathBuf,
    /// Infinite where the system does not say.
    free: f64,
    part: Part,
}

impl DiskSpace {
    /// The folder need not exist yet.
    pub fn of(folder: &Path, part: Part) -> Self {
        let free = folder.ancestors().chain([Path::new(".")]).find_map(free_bytes).unwrap_or(f64::INFINITY);
        Self { folder: folder.to_owned(), free, part }
    }

    /// Fails unless `needed` bytes are free.
    pub fn ensure(&self, needed: f64) -> Result<()> {
        if needed <= self.free {
            return Ok(());
        }
        Err(ExpandError::Disk { needed, free: self.free, folder: self.folder.clone() })
    }
}

#[cfg(unix)]
fn free_bytes(path: &Path) -> Option<f64> {
    rustix::fs::statvfs(path).ok().map(|disk| disk.f_bavail as f64 * disk.f_frsize as f64)
}

#[cfg(not(unix))]
fn free_bytes(_: &Path) -> Option<f64> {
    None
}

/// Refuses a circuit that is hopeless on the estimate from its graph, even at a byte for each of the largest orbits.
/// The estimate that counts comes later, since it needs the root's operands, which could take hours here.
pub fn ensure_plausible(circuit: &Circuit, disk: &DiskSpace, ctx: &Context) -> Result<()> {
    let (digits, free) = (circuit.log_terms(ctx)?, disk.free);
    // A rerun needs little room, but its folder could be on a full disk.
    let terms = free.max(1e9) * f64::from(disk.part.count) * MAX_ORDER as f64 * ROUGHNESS;
    if digits <= terms.log10() { Ok(()) } else { Err(ExpandError::Hopeless { terms: power_of_ten(digits), free }) }
}
