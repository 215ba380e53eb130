//! Writing a file so that it is, at every moment, either the whole old file or the whole new one.
//!
//! The content goes to a temporary file in the same folder, which is then renamed over the target. Its writer holds a
//! lock on it, which tells a temporary file in use from one whose process was killed.

use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use tempfile::NamedTempFile;

use super::workers;

/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 40;
/// The age past which a temporary file is abandoned, where the file system has no locks.
const WITHOUT_LOCKS: Duration = Duration::from_secs(24 * 3600);
/// How long a writer may take between making its file and locking it.
const BEFORE_LOCKING: Duration = Duration::from_secs(60);

/// The temporary files beside users' own.
const HIDDEN: Temporary = Temporary { prefix: ".crt-", suffix: ".tmp" };

/// A kind of temporary file, by how its names start and end.
#[derive(Clone, Copy)]
pub struct Temporary {
    pub prefix: &'static str,
    pub suffix: &'static str,
}

impl Temporary {
    /// A new one in `folder`, locked. Made like any other file, it has the permissions that the user's mask gives.
    pub fn create_in(self, folder: &Path) -> io::Result<NamedTempFile> {
        let mut builder = tempfile::Builder::new();
        let file = builder.prefix(self.prefix).suffix(self.suffix).make_in(folder, |path| File::create_new(path))?;
        // Where the file system has no locks, age tells an abandoned file.
        let _ = file.as_file().lock();
        Ok(file)
    }

    /// Removes those in `folder` that `is_useless` picks, as far as that is allowed.
    fn remove(self, folder: &Path, is_useless: fn(&Path) -> bool) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let is_ours = |name: &str| name.starts_with(self.prefix) && name.ends_with(self.suffix);
            let is_file = || entry.file_type().is_ok_and(|kind| kind.is_file());
            if entry.file_name().to_str().is_some_and(is_ours) && is_file() && is_useless(&entry.path()) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// Removes those that killed processes left in `folder`.
    pub fn remove_abandoned(self, folder: &Path) {
        self.remove(folder, is_abandoned);
    }
}

/// Whether a temporary file has lost its writer, who takes the lock before writing the first byte.
fn is_abandoned(path: &Path) -> bool {
    let Ok(facts) = fs::metadata(path) else { return false };
    let age = facts.modified().ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    // The lock is a shared one, since NFS gives an exclusive one only on a file that is open for writing.
    match File::open(path).map(|file| file.try_lock_shared()) {
        Ok(Ok(())) => facts.len() > 0 || age > BEFORE_LOCKING,
        Ok(Err(fs::TryLockError::WouldBlock)) => false,
        _ => age > WITHOUT_LOCKS,
    }
}

/// Replaces the file at `path` by what `fill` writes, through a buffer. If anything fails, the old file stays as it
/// was. A symbolic link stays a link, and a file keeps its permissions. A device or a pipe is simply written to.
///
/// A process's first write to a folder also removes what killed processes left there.
pub fn write<E: From<io::Error>>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<(), E> {
    // Listing the folder at every write would make many small ones take quadratic time.
    static TIDIED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let pour = |file: &File| {
        let mut buffer = BufWriter::with_capacity(1 << 16, file);
        fill(&mut buffer)?;
        Ok::<(), E>(buffer.flush()?)
    };
    // Opening the old file is what refuses a folder, or a file that the user may not write.
    let old = match OpenOptions::new().write(true).open(path) {
        Ok(file) if !file.metadata()?.is_file() => return pour(&file),
        Ok(file) => Some(file.metadata()?.permissions()),
        Err(fault) if fault.kind() == io::ErrorKind::NotFound => None,
        Err(fault) => return Err(fault.into()),
    };
    let target = behind_links(path)?;
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.try_exists()? {
        return Err(
            io::Error::new(io::ErrorKind::NotFound, format!("the folder {} does not exist", folder.display())).into()
        );
    }
    if workers::lock(&TIDIED).insert(folder.to_owned()) {
        HIDDEN.remove_abandoned(folder);
    }
    let temporary = HIDDEN.create_in(folder)?;
    if let Some(permissions) = old {
        temporary.as_file().set_permissions(permissions)?;
    }
    pour(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(|fault| fault.error)?;
    Ok(())
}

/// Puts `content` at `path`, which is inside a folder, unless a file is there. Of several that try at once, one wins.
pub fn create(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut temporary = HIDDEN.create_in(path.parent().unwrap_or(path))?;
    temporary.write_all(content)?;
    temporary.as_file().sync_all()?;
    match temporary.persist_noclobber(path) {
        Err(fault) if !path.exists() => Err(fault.error),
        _ => Ok(()),
    }
}

/// Removes every temporary file in `folder`, where nothing is left to write.
pub fn sweep(folder: &Path) {
    HIDDEN.remove(folder, |_| true);
}

/// The path that `path` leads to, whether or not a file is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_temporary_file_goes_only_when_it_has_lost_its_writer() {
        let folder = tempfile::tempdir().unwrap();
        let [mut held, mut dropped, mut read] = [(); 3].map(|()| HIDDEN.create_in(folder.path()).unwrap());
        [&mut held, &mut dropped, &mut read].iter_mut().for_each(|file| file.write_all(b"half").unwrap());
        [&dropped, &read].iter().for_each(|file| file.as_file().unlock().unwrap());
        // Only a shared lock is granted beside this one, as on NFS to a reader.
        read.as_file().lock_shared().unwrap();
        let [fresh, other] = [".crt-fresh.tmp", "notes.tmp"].map(|name| folder.path().join(name));
        fs::write(&fresh, "").and_then(|()| fs::write(&other, "mine")).unwrap();
        write(&folder.path().join("out"), |out| out.write_all(b"new")).unwrap();
        let left = [held.path(), dropped.path(), read.path(), &fresh, &other].map(Path::exists);
        assert_eq!(left, [true, false, false, true, true]);
    }

    #[test]
    #[cfg(unix)]
    fn a_replaced_file_keeps_its_link_and_mode_and_survives_a_failure() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        symlink("file", &link).unwrap();
        write(&link, |out| out.write_all(b"old")).unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        write(&link, |out| out.write_all(b"new")).unwrap();
        write(&link, |out| out.write_all(b"half").and(Err(io::Error::other("full")))).unwrap_err();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert!(link.is_symlink() && folder.path().read_dir().unwrap().count() == 2);
    }
}
