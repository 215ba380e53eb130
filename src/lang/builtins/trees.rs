//! The parts of a tree, and whether it is one for a given circuit.

use rustc_hash::FxHashMap;

use crate::base::Context;
use crate::graph::Graph;
use crate::lang::error::{Error, Result};
use crate::tree::{Shape, Tree};

/// Past this many occurrences of subtrees, each different one is listed once.
const MAX_OCCURRENCES: f64 = 1e5;

builtins! { "trees";
    /// The two operands at the root of a tree. A leaf has none.
    /// : tree -> [tree]
    /// > children(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)
    /// [K4(1, 2, 3, 5), K4(1, 3, 4, 5)]
    /// >>> t = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    /// >>> crt.children(t)
    /// [K4(1, 2, 3, 5), K4(1, 3, 4, 5)]
    fn children(_, t: Tree) { t.children().into_iter().flatten().cloned().collect::<Vec<_>>() }

    /// The leaves of a tree from left to right, with repeats as in `nodes`.
    /// : tree -> [tree]
    /// > leaves(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3 cres K4(1, 2, 4, 6) on 1--2)
    /// [K4(1, 2, 3, 5), K4(1, 3, 4, 5), K4(1, 2, 4, 6)]
    /// >>> len(crt.leaves(crt.plan(crt.wheel(5))))
    /// 3
    fn leaves(m, t: Tree) { subtrees(&t, m.ctx)?.into_iter().filter(is_leaf).cloned().collect::<Vec<_>>() }

    /// All the subtrees of a tree, leaves included, each as often as it occurs. A node comes after its children.
    /// Where sharing makes that more than 100,000, each different subtree is listed once.
    /// : tree -> [tree]
    /// > [len(edges(n)) for n in nodes(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)]
    /// [6, 6, 8]
    /// >>> t = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    /// >>> [len(node.edges) for node in crt.nodes(t)]
    /// [6, 6, 8]
    fn nodes(m, t: Tree) { subtrees(&t, m.ctx)?.into_iter().cloned().collect::<Vec<_>>() }

    /// The dimension of a tree, which is that of its leaves.
    /// : tree -> int
    /// > print(dimension(K4(1, 2, 3, 4)), dimension(K5(1, 2, 3, 4, 5)))
    /// 2 3
    /// >>> crt.dimension(crt.K5(1, 2, 3, 4, 5))
    /// 3
    fn dimension(_, t: Tree) { t.dimension().axes() }

    /// The edge that is eliminated at the root of a tree.
    /// : tree -> edge
    /// > eliminated(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)
    /// 1--3
    /// >>> t = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    /// >>> crt.eliminated(t)
    /// (1, 3)
    fn eliminated(_, t: Tree) {
        let Shape::Resultant { edge, .. } = t.shape() else {
            let error = Error::new(format!("`{}` is a leaf, so it eliminates no edge", t.name()));
            return Err(error.help("a tree is a leaf when `children` gives an empty list"));
        };
        *edge
    }

    /// Whether `t` is a valid tree for `circuit`: that graph is a circuit, it is the graph at the root, and the leaves
    /// are dependent. This judges graphs alone; `probe` tells whether the algebra ends in the circuit polynomial.
    /// : tree, graph -> bool
    /// > let t = K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3
    /// > print(is_valid_tree(t, graph{1--2--3--4--1, 1--5--2, 3--5--4}), is_valid_tree(t, K4(1, 2, 3, 4)))
    /// true false
    /// >>> t = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    /// >>> crt.is_valid_tree(t, crt.wheel(4))
    /// True
    fn is_valid_tree(m, t: Tree, circuit: Graph) {
        // A leaf is a nonzero member of the ideal, so its support is always dependent.
        *t.graph() == circuit && t.dimension().is_circuit(&circuit, m.ctx)?
    }
}

fn is_leaf(tree: &&Tree) -> bool {
    tree.children().is_none()
}

/// Every occurrence of a subtree, children first. Shared subtrees can make these very many, so they are counted first.
fn subtrees<'a>(tree: &'a Tree, ctx: &Context) -> Result<Vec<&'a Tree>> {
    let mut sizes = FxHashMap::<&Tree, f64>::default();
    for node in tree.nodes() {
        sizes.insert(node, 1.0 + node.children().map_or(0.0, |[left, right]| sizes[left] + sizes[right]));
    }
    if sizes[tree] > MAX_OCCURRENCES {
        return Ok(tree.nodes());
    }
    let (mut order, mut stack) = (Vec::new(), vec![tree]);
    while let Some(node) = stack.pop() {
        ctx.check()?;
        order.push(node);
        stack.extend(node.children().into_iter().flatten());
    }
    order.reverse();
    Ok(order)
}
