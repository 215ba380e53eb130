//! The same tree on other vertices. Each distinct subtree is rebuilt once, so sharing is kept.

use rustc_hash::FxHashMap;

use super::{Filter, Shape, Spelling, Tree, TreeError};
use crate::base::Context;
use crate::graph::Vertex;
use crate::poly::Var;

impl Tree {
    /// The tree with new labels, which must differ from each other. `carry` gives the filter that does on the new
    /// labels what its argument did on the old, if it knows one.
    pub(crate) fn relabel(
        &self,
        label: &dyn Fn(Vertex) -> Vertex,
        carry: &dyn Fn(&Filter) -> Option<Filter>,
        ctx: &Context,
    ) -> Result<Self, TreeError> {
        // No vertex is ever eliminated, so this checks the labels of every subtree.
        self.graph().relabel(label)?;

        let rename = |var: &Var| var.relabel(label);
        let mut images: FxHashMap<blake3::Hash, Self> = FxHashMap::default();
        for node in self.nodes() {
            ctx.check()?;
            let mut image = match node.shape() {
                Shape::Leaf { spelling: Spelling::Simplex(minor), .. } => Self::generator(minor.relabel(label)),
                Shape::Leaf { spelling: Spelling::Minor(minor), .. } => {
                    let minor = minor.relabel(label);
                    Self::minor(minor.rows(), minor.columns(), ctx)?
                }
                Shape::Leaf { spelling: Spelling::Polynomial, poly } => {
                    Self::member(Spelling::Polynomial, poly.rename(&rename, ctx)?.normalized(), self.dimension())
                }
                Shape::Resultant { left, right, edge } => {
                    images[&left.0.digest].cres(&images[&right.0.digest], edge.relabel(label)?)?
                }
            };
            for filter in node.filters() {
                let fixed = || TreeError::FixedFilter { label: filter.label.clone() };
                image = image.keep(carry(filter).ok_or_else(fixed)?)?;
            }
            images.insert(node.0.digest, image);
        }
        Ok(images[&self.0.digest].clone())
    }
}
