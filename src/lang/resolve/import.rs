//! Reads imported files. Their statements take the place of the `import`, once for each file in a program.

use std::path::{Path, PathBuf};

use super::{Fate, Resolver};
use crate::lang::error::{At, Error, Result};
use crate::lang::scripts::Role;
use crate::lang::source::{Source, SourceId, Span};
use crate::lang::syntax::ast::Block;
use crate::lang::{limits, syntax};

impl Resolver<'_> {
    /// Parses and resolves a file or an input.
    pub(super) fn file(&mut self, source: Source, fate: Fate) -> Result<Block> {
        let (id, text) = (SourceId(self.sources.len() as u32), source.text.clone());
        let identity = source.path.as_deref().map(identity);
        self.sources.push_back_mut(source);
        let mut block = syntax::parse(&text, id, self.ctx).at(Span::new(id, 0, 0))?;
        let role = if self.importing.is_empty() { Role::Running } else { Role::Imported };
        self.files.extend(identity.clone().map(|file| (file, role)));
        self.importing.push((identity, id));
        self.top_level(&mut block, fate)?;
        self.importing.pop();
        Ok(block)
    }

    pub(super) fn import(&mut self, span: Span, relative: &str) -> Result<Block> {
        if !self.is_top_level() || span.is_hidden() {
            return Err(Error::new("`import` belongs at the top level of a file").at(span));
        }
        let folder = self.sources[span.source.0 as usize].path.as_deref().and_then(Path::parent);
        let path = folder.unwrap_or(Path::new("")).join(relative);
        let file = identity(&path);
        if let Some(first) = self.importing.iter().position(|(open, _)| open.as_ref() == Some(&file)) {
            let cycle = self.importing[first..].iter().chain([&self.importing[first]]);
            let names: Vec<_> = cycle.map(|(_, id)| self.sources[id.0 as usize].name.as_str()).collect();
            return Err(Error::new(format!("these imports form a cycle: {}", names.join(" → "))).at(span));
        }
        if self.files.contains_key(&file) {
            return Ok(Block::new());
        }
        if self.importing.len() > limits::IMPORTS {
            return Err(Error::limit("this chain of imports", format!("{} files", limits::IMPORTS)).at(span));
        }
        let unreadable = |fault| Error::new(format!("cannot import {}: {fault}", path.display())).at(span);
        self.file(Source::open(&path).map_err(unreadable)?, Fate::Dropped)
    }
}

/// The same path for every way of naming one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
