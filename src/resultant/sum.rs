//! A long polynomial with short ones added, whose terms are merged only when they are asked for.

use std::sync::Mutex;

use crate::base::addends::Addends;
use crate::base::{Context, Result, workers};
use crate::poly::{Poly, Var};

/// A sum that is not constant: its first part has at least two terms more than all the others could cancel.
pub struct Sum(Mutex<Addends<Poly>>);

impl Sum {
    pub fn new(addends: Addends<Poly>) -> Self {
        Self(Mutex::new(addends))
    }

    pub fn addends(&self) -> Addends<Poly> {
        workers::lock(&self.0).clone()
    }

    /// The terms, if they have been merged.
    pub fn expanded(&self) -> Option<Poly> {
        workers::lock(&self.0).only_mut().cloned()
    }

    /// The terms, which then take the place of the parts.
    pub fn expand(&self, ctx: &Context) -> Result<Poly> {
        let total = self.addends().total(|earlier, later| earlier.add(&later, ctx))?.unwrap_or_else(Poly::zero);
        *workers::lock(&self.0) = Addends::of(total.clone());
        Ok(total)
    }

    pub fn held_terms(&self) -> usize {
        workers::lock(&self.0).parts().iter().map(Poly::len).sum()
    }

    pub fn bytes(&self) -> usize {
        workers::lock(&self.0).parts().iter().map(Poly::bytes).sum()
    }

    /// The variables of all the parts, perhaps with repeats.
    pub fn possible_vars(&self) -> Vec<Var> {
        workers::lock(&self.0).parts().iter().flat_map(Poly::vars).cloned().collect()
    }
}
