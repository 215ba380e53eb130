//! From a circuit to its trees and its polynomial.

use std::time::{Duration, Instant};

use super::dimension::{Dim, Dimensioned};
use crate::graph::Graph;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::List;
use crate::lang::value::convert::expected;
use crate::rigidity::{Dimension, Sides};
use crate::tree::{Circuit, Evaluator, Tree, TreeError};
use crate::{cayley, expand};

/// How many trees `circuit_trees` lists unless it is told.
const DEFAULT_LIMIT: usize = 1000;
/// The most terms, by the rough estimate, that an ordinary disk holds.
const DISK_TERMS: f64 = 2e10;
/// The time for seeing whether a polynomial can be sliced.
const PATIENCE: Duration = Duration::from_secs(15);

fn circuit(g: &Dimensioned<Graph>, dim: Dim, m: &Machine) -> Result<Circuit> {
    Circuit::new(&g.value, g.or(dim), m.ctx).map_err(|fault| Error::from(fault).argument(0))
}

builtins! { "trees";
    /// Every way to write a circuit as `a cres b on e` with two circuits, as `[a, b, e]`. Those whose sides have the
    /// fewest vertices come first; in the last ones a side may have as many as the circuit itself.
    /// : graph, int -> [[any]]
    /// > let [a, b, e] = decompositions(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)[0]
    /// > print(vertices(a), vertices(b), e)
    /// [1, 3, 4, 5] [1, 2, 3, 5] 1--3
    /// >>> a, b, edge = crt.decompositions(crt.wheel(4))[0]
    /// >>> a.vertices, b.vertices, edge
    /// ([1, 3, 4, 5], [1, 2, 3, 5], (1, 3))
    fn decompositions(m, circuit: Dimensioned<Graph>, dim: Dim) {
        let circuit = self::circuit(&circuit, dim, m)?;
        let all = circuit.dimension().decompositions(circuit.graph(), Sides::Any, m.ctx)?;
        all.into_iter().map(|d| vec![Value::from(d.left), d.right.into(), d.edge.into()]).collect::<Vec<_>>()
    }

    /// Up to `limit` trees for a circuit (1000 unless given). These are the trees of circuits, in which each node has
    /// more vertices than its children. A list of `generators` chooses the leaves: each is a leaf, or a graph that
    /// stands for all generators of that shape. If some are no circuits, the list starts with the trees that use one
    /// and join one leaf at each node, shortest first. No resultant is taken, so one of those may turn out to be zero.
    /// : graph, int, [graph], int -> [tree]
    /// > let wheel = K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3
    /// > print(len(circuit_trees(wheel)), len(circuit_trees(wheel, 50, generators(5))))
    /// 2 50
    /// >>> len(crt.circuit_trees(crt.wheel(4)))
    /// 2
    fn circuit_trees(m, g: Dimensioned<Graph>, limit: Option<usize>, generators: Option<Vec<Value>>, dim: Dim) {
        let (g, limit) = (circuit(&g, dim, m)?, limit.unwrap_or(DEFAULT_LIMIT));
        let generators = generators.map(|given| leaves(&given, &g, m).map_err(|error| error.argument(2))).transpose()?;
        let trees = g.trees(limit, generators.as_deref(), m.ctx)?;
        List::ensure_room(trees.len() as f64, m.ctx)?;
        trees
    }

    /// A cheap tree whose polynomial is that of a circuit. It may have other generators than K4 or K5 at its leaves.
    /// : graph, int -> tree
    /// > plan(graph{1--2--3--4--1, 1--5--3, 2--5--4})
    /// K4(1, 3, 4, 5) cres K4(1, 2, 3, 5) on 1--3
    /// >>> crt.children(crt.plan(crt.wheel(4)))
    /// [K4(1, 3, 4, 5), K4(1, 2, 3, 5)]
    fn plan(m, g: Dimensioned<Graph>, dim: Dim) { circuit(&g, dim, m)?.plan(m.ctx)? }

    /// The polynomial of a circuit, by the tree of `plan`. One that will not fit in memory is refused with its size.
    /// : graph, int -> polynomial
    /// > terms(circuit_poly(graph{1--2--3--4--1, 1--5--3, 2--5--4}))
    /// 843
    /// >>> crt.terms(crt.circuit_poly(crt.wheel(4)))
    /// 843
    fn circuit_poly(m, g: Dimensioned<Graph>, dim: Dim) {
        let g = circuit(&g, dim, m)?;
        if let Err(fault) = g.ensure_expandable(m.ctx) {
            return Err(with_advice(fault, &g, m)?);
        }
        let tree = g.plan(m.ctx)?;
        m.tree_polynomial(&tree)?
    }
}

/// The refusal of a circuit that is too large for memory. It points to `crt expand` only if that has been seen to find
/// a way to its slices.
fn with_advice(fault: TreeError, circuit: &Circuit, m: &mut Machine) -> Result<Error> {
    let hurried = m.ctx.silent().until(Instant::now() + PATIENCE);
    let sliceable = || {
        let evaluator = Evaluator { cache: m.cache, planner: Circuit::plan, ctx: &hurried };
        let tree = circuit.plan(&hurried)?;
        let by_root = || {
            let root = evaluator.root::<TreeError>(&tree, &mut |_, _| Ok(true))?;
            expand::in_slices(&root, circuit.dimension(), &hurried)
        };
        expand::without_operands(&tree, &hurried)?.map_or_else(by_root, |norm| Ok(Some(norm)))
    };
    let verdict = if circuit.log_terms(m.ctx)? <= DISK_TERMS.log10() { sliceable() } else { Ok(None) };
    m.ctx.check()?;
    Ok(match verdict {
        Ok(Some(_)) => {
            let dim = Some(circuit.dimension()).filter(|&it| it != Dimension::PLANE).map(|it| format!(", dim = {it}"));
            let ending = format!("a script that ends in `plan(g{})`", dim.unwrap_or_default());
            Error::from(fault).help(format!("`crt expand` computes it onto a disk with room for it, from {ending}"))
        }
        _ => fault.into(),
    })
}

/// The distinct leaves that `given` stands for, on the vertices of `circuit`.
fn leaves(given: &[Value], circuit: &Circuit, m: &mut Machine) -> Result<Vec<Tree>> {
    let (mut leaves, mut shapes) = (indexmap::IndexSet::new(), Vec::new());
    for value in given {
        match value {
            Value::Tree(tree) if tree.dimension() != circuit.dimension() => {
                bail!(
                    "the circuit has dimension {}, but `{}` has {}",
                    circuit.dimension(),
                    tree.name(),
                    tree.dimension()
                )
            }
            Value::Tree(tree) if tree.children().is_none() => drop(leaves.insert(tree.clone())),
            Value::Tree(tree) => bail!("a generator must be a leaf, but `{}` has children", tree.name()),
            Value::Graph(graph) => shapes.push(graph.canonical(m.ctx)?.graph),
            other => return Err(expected("a leaf or a graph", other)),
        }
    }
    if !shapes.is_empty() {
        for minor in cayley::generators(circuit.graph().vertices(), circuit.dimension(), m.ctx)? {
            if shapes.contains(&minor.support().canonical(m.ctx)?.graph) {
                leaves.insert(Tree::generator(minor));
            }
        }
    }
    Ok(leaves.into_iter().collect())
}
