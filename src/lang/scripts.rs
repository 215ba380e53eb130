//! The files whose code a session runs, which it must not write over.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

/// Why a file is part of the program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Running,
    Imported,
}

#[derive(Clone, Default)]
pub struct Scripts(BTreeSet<(Role, PathBuf)>);

impl Scripts {
    pub fn insert(&mut self, role: Role, path: PathBuf) {
        self.0.insert((role, path));
    }

    /// Fails if `path` leads to a script with one of the `roles`, by whatever name.
    pub fn ensure_spared(&self, path: &Path, roles: &[Role]) -> io::Result<()> {
        // A script may come from a terminal or a pipe, and writing to one of those replaces nothing.
        let Some(file) = path.canonicalize().ok().filter(|file| file.is_file()) else { return Ok(()) };
        let mut scripts = self.0.iter().filter(|(role, _)| roles.contains(role));
        match scripts.find(|(_, script)| script.canonicalize().is_ok_and(|script| script == file)) {
            None => Ok(()),
            Some((Role::Running, _)) => Err(io::Error::other("that would replace the running script")),
            Some((Role::Imported, _)) => Err(io::Error::other("that would replace a script that has been imported")),
        }
    }
}
