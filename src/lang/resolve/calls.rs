//! Finds unknown names of arguments before anything runs, in calls whose function is known by then.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lang::error::{Result, parameter_position};
use crate::lang::library;
use crate::lang::syntax::ast::{Lambda, Name, Place};

/// The calls with named arguments in a program, and what its names may stand for.
#[derive(Default)]
pub struct NamedCalls {
    /// The parameters of each name that is one `fn` and nothing else, anywhere in the program.
    functions: FxHashMap<Arc<str>, Option<Vec<Arc<str>>>>,
    /// The function and the name of each argument.
    waiting: Vec<(Arc<str>, Name)>,
}

impl NamedCalls {
    pub fn define(&mut self, name: &Name, function: &Lambda) {
        let parameters = function.parameters.iter().map(|parameter| parameter.text.clone()).collect();
        self.functions.entry(name.text.clone()).and_modify(|known| *known = None).or_insert(Some(parameters));
    }

    /// Notes that `name` may hold any value.
    pub fn vary(&mut self, name: &Name) {
        self.functions.insert(name.text.clone(), None);
    }

    /// Checks a call of a predefined function, and keeps any other for later.
    pub fn note(&mut self, callee: &Name, names: &[Name]) -> Result<()> {
        for name in names {
            match callee.place {
                Place::Library(position) => {
                    if let Some(parameters) = library::record(position).parameters() {
                        parameter_position(&callee.text, &parameters, name)?;
                    }
                }
                _ => self.waiting.push((callee.text.clone(), name.clone())),
            }
        }
        Ok(())
    }

    /// Checks the calls that were kept, except of a name that `is_inherited` from an earlier program.
    pub fn check(&self, is_inherited: impl Fn(&str) -> bool) -> Result<()> {
        for (callee, name) in self.waiting.iter().filter(|(callee, _)| !is_inherited(callee)) {
            if let Some(Some(parameters)) = self.functions.get(callee) {
                parameter_position(callee, &Vec::from_iter(parameters.iter().map(|text| &**text)), name)?;
            }
        }
        Ok(())
    }
}
