//! Where the cache on disk is, and the commands `crt cache info` and `crt cache clear`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::arguments::{CacheAction, Options};
use super::{Status, report};
use crate::base::error::size;
use crate::cache::{Folder, Usage};

/// The folder that results go to, unless the cache is off.
pub fn in_use(options: &Options) -> Option<Folder> {
    folder(options).filter(|_| !options.no_cache)
}

/// The folder that the options, the environment or the platform names.
fn folder(options: &Options) -> Option<Folder> {
    Some(Folder::new(options.cache_dir.clone().or_else(usual_cache_folder)?, options.cache_size))
}

/// The folder that the environment or the platform names.
pub fn usual_cache_folder() -> Option<PathBuf> {
    let named = std::env::var_os("CRT_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
    named.or_else(|| Some(dirs::cache_dir()?.join("crt")))
}

pub fn execute(action: CacheAction, options: &Options) -> Result<(), Status> {
    let Some(folder) = folder(options) else {
        report("crt: this system names no cache folder; give one with --cache-dir or CRT_CACHE_DIR\n");
        return Err(Status::Fault);
    };
    let (path, cap) = (folder.path().display(), size(folder.cap() as f64));
    let text = match action {
        CacheAction::Info => folder.usage().map(|Usage { entries, bytes }| {
            format!("folder:  {path}\nentries: {entries}\nsize:    {} of at most {cap}", size(bytes as f64))
        }),
        CacheAction::Clear => folder.clear().map(|Usage { entries, bytes }| {
            let noun = if entries == 1 { "entry" } else { "entries" };
            format!("removed {entries} {noun} ({}) from {path}", size(bytes as f64))
        }),
    };
    match text.and_then(|text| writeln!(io::stdout(), "{text}")) {
        Err(fault) if fault.kind() != io::ErrorKind::BrokenPipe => {
            report(format_args!("crt: the cache in {path}: {fault}\n"));
            Err(Status::Fault)
        }
        _ => Ok(()),
    }
}
