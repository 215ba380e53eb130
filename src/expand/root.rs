//! From the root of a tree to the form in which its polynomial is sliced. No choice here depends on the machine.

use super::slices::Sliceable;
use super::{ExpandError, Result};
use crate::base::{Context, EngineError};
use crate::cayley;
use crate::resultant::Lazy;
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Evaluator, Root, Tree, TreeError};

/// The base 10 logarithm of the terms, by the rough estimate, up to which a circuit's polynomial is computed whole.
const WHOLE_DIGITS: f64 = 8.0;

/// The norm that stands in for `tree`, if that is the planner's and has an operand on all the vertices. Outside the plane
/// such an operand is itself too large for memory.
pub fn without_operands(tree: &Tree, ctx: &Context) -> Result<Option<Sliceable>> {
    let spans = |operand: &Tree| operand.graph().vertices() == tree.graph().vertices();
    let is_dear = tree.dimension() != Dimension::PLANE && tree.children().is_some_and(|all| all.into_iter().any(spans));
    match Circuit::new(tree.graph(), tree.dimension(), ctx) {
        Ok(circuit) if is_dear && circuit.plan(ctx).is_ok_and(|plan| plan == *tree) => large_norm(&circuit, ctx),
        _ => Ok(None),
    }
}

fn large_norm(circuit: &Circuit, ctx: &Context) -> Result<Option<Sliceable>> {
    if circuit.log_terms(ctx)? > WHOLE_DIGITS { Sliceable::of_circuit(circuit, ctx) } else { Ok(None) }
}

/// The form whose slices can be computed without all the terms of `root`, if it has one.
pub fn in_slices(root: &Root, dimension: Dimension, ctx: &Context) -> Result<Option<Sliceable>> {
    let circuit = match root {
        Root::BesideLargeFactor(circuit) => Some(circuit.clone()),
        Root::Polynomial(lazy) => {
            let Some((resultant, index)) = lazy.as_factor() else { return Ok(None) };
            match Sliceable::of_factor(resultant, index, dimension, ctx)? {
                None => circuit_of(lazy, dimension, ctx)?,
                found => return Ok(found),
            }
        }
    };
    circuit.map_or(Ok(None), |circuit| large_norm(&circuit, ctx))
}

/// The circuit whose polynomial is this irreducible one.
fn circuit_of(factor: &Lazy, dimension: Dimension, ctx: &Context) -> Result<Option<Circuit>> {
    let has_symbols = factor.degrees(ctx)?.iter().any(|(var, _)| cayley::edge(var).is_none());
    match Circuit::new(&cayley::support(factor, ctx)?, dimension, ctx) {
        Ok(circuit) if !has_symbols && cayley::in_ideal(factor, dimension, ctx)? => Ok(Some(circuit)),
        Ok(_) | Err(TreeError::NotACircuit(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// The way to the slices of a tree's polynomial. What has no other must fit in memory.
pub fn sliceable(root: &Root, dimension: Dimension, evaluator: Evaluator) -> Result<Sliceable> {
    let ctx = evaluator.ctx;
    if let Some(sliceable) = in_slices(root, dimension, ctx)? {
        return Ok(sliceable);
    }
    let lazy = match root {
        Root::Polynomial(lazy) => lazy.clone(),
        Root::BesideLargeFactor(circuit) => {
            circuit.ensure_expandable(ctx).map_err(|error| match error {
                TreeError::TooLarge { terms, .. } => TreeError::BesideLargeFactor { terms },
                other => other,
            })?;
            evaluator.lazy::<TreeError>(&circuit.plan(ctx)?, &mut |_, _| Ok(true))?
        }
    };
    let poly = lazy.expand(ctx).map_err(|error| match error {
        EngineError::Memory { .. } => ExpandError::Unsliceable(error),
        _ => error.into(),
    })?;
    Ok(Sliceable::of_terms(poly, dimension)?)
}
