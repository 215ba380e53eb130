//! Declaring names, and finding what they mean.
//!
//! A name means the nearest local, else a global defined so far, else an entry of the library. Inside a function, a
//! global that its file defines further down also comes before the library, so a new entry there takes no name from a
//! script. The standard library is resolved with no globals, so nothing that a user defines can change it.

use super::{Resolver, scope};
use crate::lang::error::{Error, Result};
use crate::lang::library;
use crate::lang::syntax::ast::{Name, Pattern, Place};

impl Resolver<'_> {
    /// Makes globals of the names in a top-level `let` that is still to come.
    pub(super) fn announce(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) => {
                self.in_this_file.insert(name.text.clone());
                if self.globals.names.insert(name.text.clone()) {
                    self.later.insert(name.text.clone());
                }
            }
            Pattern::Unpack(_, parts) => parts.iter().for_each(|part| self.announce(part)),
        }
    }

    pub(super) fn declare(&mut self, name: &mut Name) {
        if &*name.text == "x" {
            self.hiding = Some(name.span);
        }
        name.place = if self.is_top_level() {
            self.later.remove(&name.text);
            Place::Global(self.globals.names.insert_full(name.text.clone()).0)
        } else {
            self.frame().declare(&name.text)
        };
    }

    pub(super) fn pattern(&mut self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Name(name) => {
                self.calls.vary(name);
                self.declare(name);
            }
            Pattern::Unpack(_, parts) => parts.iter_mut().for_each(|part| self.pattern(part)),
        }
    }

    /// Gives a name that is used its place.
    pub(super) fn bind(&mut self, name: &mut Name) -> Result<()> {
        if let Some(place) = scope::find(&mut self.frames, &name.text) {
            name.place = place;
            return Ok(());
        }
        let (is_later, is_in_function) = (self.later.contains(&name.text), self.frames.len() > 1);
        let global = self.globals.names.get_index_of(&name.text).filter(|_| is_in_function || !is_later);
        let is_importers = is_later && !self.in_this_file.contains(&name.text);
        name.place = match (global, library::position(&name.text)) {
            (None, None) => return Err(self.unknown(name)),
            (None, Some(position)) => Place::Library(position),
            (Some(_), Some(position)) if is_importers => Place::Library(position),
            (Some(slot), _) => {
                name.is_early = is_later;
                if is_in_function {
                    self.globals.share(slot);
                }
                Place::Global(slot)
            }
        };
        Ok(())
    }

    fn unknown(&self, name: &Name) -> Error {
        let text = &name.text;
        if self.later.contains(text) {
            return Error::new(format!("`{text}` is used before its `let`")).at(name.span);
        }
        let locals = self.frames.iter().flat_map(|frame| frame.locals.iter().chain(&frame.siblings));
        let globals = self.globals.names.iter().filter(|global| !self.later.contains(*global));
        let known = locals.chain(globals).map(|name| &**name).chain(library::records().map(|record| record.name));
        let error = Error::new(format!("unknown name `{text}`")).at(name.span);
        error
            .help(format!("`let {text} = …` defines a value, and `var {text}` a polynomial symbol"))
            .suggest(text, known)
    }

    pub(super) fn bind_target(&mut self, name: &mut Name) -> Result<()> {
        self.bind(name)?;
        let text = &name.text;
        let error = match name.place {
            Place::Local(_) | Place::Global(_) => return Ok(()),
            Place::Library(_) => Error::new(format!("`{text}` is built in, and cannot be assigned to"))
                .help(format!("`let {text} = …` makes a variable of that name")),
            _ => Error::new(format!("this function has only a copy of `{text}`, and cannot assign to it"))
                .help("return the new value, or define the variable at the top level"),
        };
        Err(error.at(name.span))
    }
}
