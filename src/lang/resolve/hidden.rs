//! `x[i,j]` where `x` names a variable. It could be the squared distance or an item of that, so it is refused.

use super::Resolver;
use crate::lang::error::{Error, Result};
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Expr, Kind, Name, Place};

/// The refusal of the squared distance at `span`.
#[cold]
pub fn hidden_distance(span: Span) -> Error {
    Error::new("`x[i,j]` is a squared distance, but here `x` is a variable")
        .help("write `x[i][j]` for an item of the variable, or give it another name")
        .at(span)
}

impl Resolver<'_> {
    /// Refuses a squared `distance` if `x` is hidden there. Where only running can tell, it gets a guard.
    pub(super) fn guard(&mut self, distance: &mut Expr) -> Result<()> {
        if let Some(definition) = self.hiding {
            return Err(hidden_distance(distance.span).label(definition, "defined here"));
        }
        let mut x = Name::new("x", distance.span);
        self.bind(&mut x)?;
        if !matches!(x.place, Place::Library(_)) {
            distance.kind = Kind::Guarded(x, Box::new(distance.take()));
        }
        Ok(())
    }
}
