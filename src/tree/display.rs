//! Trees as source text.
//!
//! Written out in full, a tree with shared subtrees can be exponentially long. Past [`MAX_WRITTEN_LEAVES`], each shared
//! subtree is written once, as the argument of a function that names it: `(subtree_1 => ...)(K4(1, 2, 3, 4))`.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::{MAX_DEPTH, Shape, Spelling, Tree};
use crate::rigidity::Dimension;

const MAX_WRITTEN_LEAVES: usize = 2 * MAX_DEPTH;
/// The longest operand that the name of a node shows.
const NAME_WIDTH: usize = 80;

/// The numbers of the subtrees that are written by name.
type Names = FxHashMap<blake3::Hash, usize>;

impl Tree {
    /// The root as source text for a message, with `...` for any long part.
    pub fn name(&self) -> String {
        let short = |write: &dyn Fn(&mut dyn Write) -> fmt::Result| {
            let mut text = Bounded(String::new());
            write(&mut text).ok().map(|()| text.0)
        };
        let names = Names::default();
        let operand = |tree: &Self, right| short(&|out| tree.write_operand(right, &names, out));
        let head = match self.shape() {
            Shape::Leaf { .. } => short(&|out| self.write_shape(&names, out)).unwrap_or_else(|| "leaf(...)".into()),
            Shape::Resultant { left, right, edge } => {
                let [left, right] = [operand(left, false), operand(right, true)].map(|t| t.unwrap_or("(...)".into()));
                format!("{left} cres {right} on {edge}")
            }
        };
        head + short(&|out| self.write_filters(out)).as_deref().unwrap_or(" keep ...")
    }

    fn write(&self, names: &Names, out: &mut dyn Write) -> fmt::Result {
        self.write_shape(names, out)?;
        self.write_filters(out)
    }

    fn write_shape(&self, names: &Names, out: &mut dyn Write) -> fmt::Result {
        match self.shape() {
            Shape::Leaf { spelling: Spelling::Simplex(minor), .. } => {
                let vertices: Vec<String> = minor.rows()[1..].iter().map(ToString::to_string).collect();
                write!(out, "K{}({})", vertices.len(), vertices.join(", "))
            }
            Shape::Leaf { spelling: Spelling::Minor(minor), .. } => write!(out, "{minor}"),
            Shape::Leaf { spelling: Spelling::Polynomial, poly } => match self.dimension() {
                Dimension::PLANE => write!(out, "leaf({poly})"),
                dimension => write!(out, "leaf({poly}, dim = {dimension})"),
            },
            Shape::Resultant { left, right, edge } => {
                left.write_operand(false, names, out)?;
                out.write_str(" cres ")?;
                right.write_operand(true, names, out)?;
                write!(out, " on {edge}")
            }
        }
    }

    fn write_filters(&self, out: &mut dyn Write) -> fmt::Result {
        self.filters().iter().try_for_each(|filter| {
            let label = &filter.label;
            let bare_closure = label.contains("=>") && !(label.starts_with('(') && label.ends_with(')'));
            if bare_closure { write!(out, " keep ({label})") } else { write!(out, " keep {label}") }
        })
    }

    /// The operators group to the left, so only a right operand can need brackets.
    fn write_operand(&self, right: bool, names: &Names, out: &mut dyn Write) -> fmt::Result {
        if let Some(number) = names.get(&self.0.digest) {
            return write!(out, "subtree_{number}");
        }
        if !right || (self.children().is_none() && self.filters().is_empty()) {
            return self.write(names, out);
        }
        out.write_char('(')?;
        self.write(names, out)?;
        out.write_char(')')
    }

    /// The subtrees to write by name, each after those that it uses.
    fn named_subtrees(&self) -> Vec<&Self> {
        let nodes = self.nodes();
        let (mut leaves, mut uses) = (FxHashMap::<_, usize>::default(), FxHashMap::<_, usize>::default());
        for node in &nodes {
            let count = node.children().map_or(1, |[a, b]| leaves[&a.0.digest].saturating_add(leaves[&b.0.digest]));
            leaves.insert(node.0.digest, count);
            node.children().into_iter().flatten().for_each(|child| *uses.entry(child.0.digest).or_default() += 1);
        }
        let long = leaves[&self.0.digest] > MAX_WRITTEN_LEAVES;
        nodes.into_iter().filter(|node| long && uses.get(&node.0.digest).is_some_and(|&count| count > 1)).collect()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.named_subtrees();
        let names: Names = named.iter().map(|tree| tree.0.digest).zip(1..).collect();
        (1..=named.len()).try_for_each(|number| write!(f, "(subtree_{number} => "))?;
        self.write(&names, f)?;
        named.iter().rev().try_for_each(|tree| {
            f.write_str(")(")?;
            tree.write(&names, f)?;
            f.write_char(')')
        })
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

/// Text that refuses to grow past [`NAME_WIDTH`], which stops the walk that writes it.
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() > NAME_WIDTH { Err(fmt::Error) } else { self.0.write_str(text) }
    }
}
