//! The warning for `x[i,j]` where `x` names something of the user's. It is the squared distance all the same.

use super::Resolver;
use crate::lang::source::Span;

/// A definition of `x` as anything but the symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Hiding {
    At(Span),
    /// One from an earlier input of the session.
    Earlier,
}

impl Resolver<'_> {
    /// Warns of the squared distance at `span` if `x` is hidden there, once for each definition that hides it.
    pub(super) fn warn_if_hidden(&mut self, span: Span) {
        if self.hiding.is_some_and(|hiding| self.warned.insert(hiding)) && !span.is_hidden() {
            let place = self.sources[span.source.0 as usize].place(span);
            self.ctx.notice(&format!(
                "warning: {place}: `x[i,j]` is always a squared distance, and does not use the `x` defined here; \
                 write `x[i][j]` to index that, or give it another name"
            ));
        }
    }
}
