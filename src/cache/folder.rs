//! The cache's folder: which files are ours, how one is put in place, and which go when there are too many.
//!
//! A file is written under a temporary name and renamed, so a reader sees a whole entry or none.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use crate::base::Context;
use crate::base::atomic::Temporary;
use crate::poly::codec::CodecError;

const ENTRY_SUFFIX: &str = ".crtcache";
const PARTIAL: Temporary = Temporary { prefix: "", suffix: ".crtpart" };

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

/// An entry's file.
struct Listed {
    path: PathBuf,
    bytes: u64,
    used: SystemTime,
}

impl Listed {
    /// Removes the file, unless another process has just done so.
    fn remove(&self) -> io::Result<()> {
        fs::remove_file(&self.path)
            .or_else(|fault| if fault.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(fault) })
    }
}

/// Removes a damaged entry, with a warning. If it cannot be removed, it is found damaged again next time.
pub(super) fn discard(path: &Path, reason: &str, ctx: &Context) {
    let name = path.display();
    ctx.notice(&format!("warning: the cache entry {name} is damaged ({reason}), so it is computed again"));
    let _ = fs::remove_file(path);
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
        let entries = self.list()?;
        Ok(Usage { entries: entries.len(), bytes: entries.iter().map(|entry| entry.bytes).sum() })
    }

    /// Removes every entry and no other program's file, and tells what went.
    pub fn clear(&self) -> io::Result<Usage> {
        let usage = self.usage()?;
        self.trim(0)?.map_or(Ok(usage), Err)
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
            let partial = PARTIAL.create_in(&self.path)?;
            let mut out = BufWriter::new(partial.as_file());
            fill(&mut out)?;
            out.into_inner().map_err(io::IntoInnerError::into_error)?;
            if partial.as_file().metadata()?.len() <= self.cap {
                partial.persist(self.file(key)).map_err(|fault| fault.error)?;
            }
            self.trim(self.cap)?;
            Ok(())
        };
        if let Err(fault) = attempt()
            && ctx.check().is_ok()
            && !self.has_warned.swap(true, Ordering::Relaxed)
        {
            ctx.notice(&format!("warning: cannot write to the cache in {}: {fault}", self.path.display()));
        }
    }

    /// Removes abandoned files, then the entries used least recently until the rest take at most `room` bytes. One that
    /// cannot be removed, such as another user's, stays and stops nothing; the last such fault is given.
    fn trim(&self, room: u64) -> io::Result<Option<io::Error>> {
        PARTIAL.remove_abandoned(&self.path);
        let mut entries = self.list()?;
        entries.sort_unstable_by_key(|entry| entry.used);
        let (mut held, mut refusal) = (entries.iter().map(|entry| entry.bytes.max(1)).sum::<u64>(), None);
        for entry in entries {
            if held <= room {
                break;
            }
            match entry.remove() {
                Ok(()) => held -= entry.bytes.max(1),
                Err(fault) => refusal = Some(fault),
            }
        }
        Ok(refusal)
    }

    fn list(&self) -> io::Result<Vec<Listed>> {
        let files = match fs::read_dir(&self.path) {
            Err(fault) if fault.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            other => other?,
        };
        let listed = |file: fs::DirEntry| {
            file.file_name().to_str()?.strip_suffix(ENTRY_SUFFIX)?;
            let facts = file.metadata().ok().filter(fs::Metadata::is_file)?;
            Some(Listed { path: file.path(), bytes: facts.len(), used: facts.modified().ok()? })
        };
        Ok(files.flatten().filter_map(listed).collect())
    }
}
