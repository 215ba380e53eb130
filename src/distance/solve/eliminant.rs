//! The values of one squared distance over all complex realizations of any framework.
//!
//! They are finitely many, or all numbers but finitely many. In the first case they are the roots of the distance's
//! minimal polynomial in the quotient ring, even where other parts of the framework can move.

use super::equations::{Equations, Frame, Memo, Solution, Sought, nonzero, residues};
use super::multimodular::{Answer, Confirm, Image, descending, lift};
use super::{Eliminant, Lengths, MAX_REALIZATIONS, graph_of};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};
use crate::modular::Lanes;
use crate::univariate::IntPoly;

/// Whether `lengths` have a complex realization, in which the ends of `extra` are at a random distance.
fn is_realizable(lengths: &Lengths, extra: Option<Edge>, ctx: &Context) -> Result<bool> {
    let graph = Graph::from_edges(lengths.keys().copied().chain(extra));
    let bases: Vec<Edge> = nonzero(lengths).into_iter().chain(extra).collect();
    // If every length is zero, the vertices can all coincide.
    let Some(frame) = Frame::new(graph, &bases)? else { return Ok(true) };
    let equations = Equations::new(&frame, &Sought::Form(Vec::new()), &[]);
    let image = |lanes: Lanes, _: &Memo| {
        let Some(mut values) = residues(lengths, lanes.field()) else { return Ok(None) };
        if let Some(edge) = extra {
            values.insert(lengths.range(..edge).count(), lanes.field().sample(&mut ctx.generator()));
        }
        let is_inconsistent = equations.basis(&values, lanes, ctx)?.is_inconsistent();
        Ok(Some(if is_inconsistent { Answer::Numbers(vec![1]) } else { Answer::Infinite }))
    };
    Ok(lift(&image, Confirm::Afresh, ctx)? == Answer::Infinite)
}

/// Whether `lengths` have a complex realization.
pub fn is_consistent(lengths: &Lengths, ctx: &Context) -> Result<bool> {
    is_realizable(lengths, None, ctx)
}

/// Whether the squared distance between the ends of `edge` takes infinitely many values: whether it takes a random one.
pub(super) fn is_free(lengths: &Lengths, edge: Edge, ctx: &Context) -> Result<bool> {
    Ok(!lengths.contains_key(&edge) && is_realizable(lengths, Some(edge), ctx)?)
}

/// The values of the squared distance between the ends of `edge`, over the complex realizations of `lengths`.
pub fn eliminant(lengths: &Lengths, edge: Edge, ctx: &Context) -> Result<Eliminant> {
    let graph = graph_of(lengths).union(&Graph::from_edges([edge]).without(edge));
    let Some(frame) = Frame::new(graph, &nonzero(lengths))? else {
        // With every length zero, a realization can be scaled at will.
        let zero = Eliminant::Roots(IntPoly::new(vec![0.into(), 1.into()]));
        return Ok(if is_free(lengths, edge, ctx)? { Eliminant::Free } else { zero });
    };
    let equations = Equations::new(&frame, &Sought::Distance(edge), &[]);
    let finite: &Image = &|lanes, memo| {
        let field = lanes.field();
        let Some(lengths) = residues(lengths, field) else { return Ok(None) };
        Ok(match equations.solve(&lengths, memo, lanes, ctx)? {
            Solution::Finite(algebra) => {
                Some(Answer::of(&algebra.minimal_polynomial(algebra.dimension(), ctx)?.radical(field), field))
            }
            Solution::Infinite => Some(Answer::Unsuited),
            Solution::Unlucky => None,
        })
    };
    let flexible: &Image = &|lanes, _| {
        let field = lanes.field();
        let Some(lengths) = residues(lengths, field) else { return Ok(None) };
        let poly = equations.basis(&lengths, lanes, ctx)?.minimal_polynomial(MAX_REALIZATIONS, ctx)?;
        Ok(Some(Answer::of(&poly.radical(field), field)))
    };
    let mut answer = lift(finite, Confirm::Afresh, ctx)?;
    if answer == Answer::Unsuited && !is_free(lengths, edge, ctx)? {
        answer = lift(flexible, Confirm::Afresh, ctx)?;
    }
    Ok(match answer {
        Answer::Numbers(coefficients) if coefficients.len() == 1 => Eliminant::Inconsistent,
        Answer::Numbers(coefficients) => Eliminant::Roots(descending(&coefficients)),
        _ => Eliminant::Free,
    })
}
