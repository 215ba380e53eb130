//! The cache's folder: which files are ours, how one is put in place, and which go when there are too many.
//!
//! A file is written under a temporary name and renamed, so a reader sees a whole entry or none. Its writer holds a
//! lock on it, which tells a temporary file in use from one whose process was killed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use crate::context::Context;
use crate::poly::codec::CodecError;

const ENTRY_SUFFIX: &str = ".crtcache";
const PARTIAL_SUFFIX: &str = ".crtpart";
/// The age past which a temporary file is abandoned, where its lock cannot tell.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);

/// A folder of results, which any number of processes may share. It is not touched until a result is looked for.
pub struct Folder {
    path: PathBuf,
    cap: u64,
    has_warned: AtomicBool,
}

/// A number of entries, and their size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub entries: usize,
    pub bytes: u64,
}

/// One of our files.
struct Listed {
    path: PathBuf,
    bytes: u64,
    used: SystemTime,
}

impl Listed {
    /// Whether this temporary file has lost its writer, who takes the lock before writing the first byte.
    fn is_abandoned(&self) -> bool {
        let is_free = || File::open(&self.path).is_ok_and(|file| file.try_lock().is_ok());
        (self.bytes > 0 && is_free()) || self.used.elapsed().is_ok_and(|age| age > ABANDONED)
    }

    /// Removes the file, unless another process has just done so.
    fn remove(&self) -> io::Result<()> {
        fs::remove_file(&self.path)
            .or_else(|fault| if fault.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(fault) })
    }
}

impl Folder {
    /// The folder at `path`, whose entries may take `cap` bytes in all.
    pub fn new(path: PathBuf, cap: u64) -> Self {
        Self { path, cap, has_warned: AtomicBool::new(false) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn cap(&self) -> u64 {
        self.cap
    }

    /// What the folder holds.
    pub fn usage(&self) -> io::Result<Usage> {
        let entries = self.list(ENTRY_SUFFIX)?;
        Ok(Usage { entries: entries.len(), bytes: entries.iter().map(|entry| entry.bytes).sum() })
    }

    /// Removes every entry and no other program's file, and tells what went.
    pub fn clear(&self) -> io::Result<Usage> {
        let usage = self.usage()?;
        self.trim(0).map(|()| usage)
    }

    pub(super) fn file(&self, key: blake3::Hash) -> PathBuf {
        self.path.join(format!("{key}{ENTRY_SUFFIX}"))
    }

    /// Makes the entry of `key` from what `fill` writes. The first failure is reported, and none is an error.
    pub(super) fn put(
        &self,
        key: blake3::Hash,
        fill: &dyn Fn(&mut dyn Write) -> Result<(), CodecError>,
        ctx: &Context,
    ) {
        let attempt = || -> Result<(), CodecError> {
            fs::create_dir_all(&self.path)?;
            self.trim(self.cap)?;
            let partial = tempfile::Builder::new().prefix("").suffix(PARTIAL_SUFFIX).tempfile_in(&self.path)?;
            // Where the file system has no locks, age tells an abandoned file.
            let _ = partial.as_file().try_lock();
            let mut out = BufWriter::new(partial.as_file());
            fill(&mut out)?;
            out.into_inner().map_err(io::IntoInnerError::into_error)?;
            if partial.as_file().metadata()?.len() <= self.cap {
                partial.persist(self.file(key)).map_err(|fault| fault.error)?;
            }
            Ok(self.trim(self.cap)?)
        };
        if let Err(fault) = attempt()
            && ctx.check().is_ok()
            && !self.has_warned.swap(true, Ordering::Relaxed)
        {
            ctx.notice(&format!("warning: cannot write to the cache in {}: {fault}", self.path.display()));
        }
    }

    /// Removes abandoned files, then the entries used least recently until the rest take at most `room` bytes.
    fn trim(&self, room: u64) -> io::Result<()> {
        self.list(PARTIAL_SUFFIX)?.iter().filter(|file| file.is_abandoned()).try_for_each(Listed::remove)?;
        let mut entries = self.list(ENTRY_SUFFIX)?;
        entries.sort_unstable_by_key(|entry| std::cmp::Reverse(entry.used));
        let mut held = 0;
        for entry in entries {
            held += entry.bytes.max(1);
            if held > room {
                entry.remove()?;
            }
        }
        Ok(())
    }

    fn list(&self, suffix: &str) -> io::Result<Vec<Listed>> {
        let files = match fs::read_dir(&self.path) {
            Err(fault) if fault.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            other => other?,
        };
        let listed = |file: fs::DirEntry| {
            file.file_name().to_str()?.strip_suffix(suffix)?;
            let facts = file.metadata().ok().filter(fs::Metadata::is_file)?;
            Some(Listed { path: file.path(), bytes: facts.len(), used: facts.modified().ok()? })
        };
        Ok(files.flatten().filter_map(listed).collect())
    }
}
