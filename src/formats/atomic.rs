//! Writing a file so that it is, at every moment, either the whole old file or the whole new one.
//!
//! The content goes to a temporary file in the same folder, which is then renamed over the target.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 40;
/// How the name of a temporary file starts and ends.
const PREFIX: &str = ".crt-";
const SUFFIX: &str = ".tmp";

/// Replaces the file at `path` by what `fill` writes, through a buffer. If anything fails, the old file stays as it
/// was. A symbolic link stays a link, and a file keeps its permissions. A device or a pipe is simply written to.
pub fn write<E: From<io::Error>>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<(), E> {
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
    let temporary = temporary_in(folder)?;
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
    let mut temporary = temporary_in(path.parent().unwrap_or(path))?;
    temporary.write_all(content)?;
    temporary.as_file().sync_all()?;
    match temporary.persist_noclobber(path) {
        Err(fault) if !path.exists() => Err(fault.error),
        _ => Ok(()),
    }
}

/// Removes the temporary files that killed processes left in `folder`, as far as that is allowed.
pub fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX)) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn temporary_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    // Created like any other file, it gets the permissions that the user's mask gives.
    tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(folder, |path| File::create_new(path))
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
