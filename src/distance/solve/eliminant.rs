//! The values of one squared distance over all complex realizations of any framework.
//!
//! They are finitely many, or all numbers but finitely many. In the first case they are the roots of the distance's
//! minimal polynomial in the quotient ring, even where other parts of the framework can move.

use num_traits::{One, Zero};

use super::equations::{Equations, Memo, Solution, Sought, residues};
use super::frame::Frame;
use super::limits::{ensure_small_core, unpinned};
use super::multimodular::{Answer, Confirm, Image, descending, lift};
use super::{Eliminant, Lengths, MAX_REALIZATIONS, graph_of};
use crate::base::{Context, Result};
use crate::graph::{Edge, Graph};
use crate::modular::Lanes;
use crate::rigidity::Dimension;
use crate::univariate::IntPoly;

/// The frame of `graph` at these `lengths`, if it is within reach and something can be pinned.
fn frame(graph: Graph, lengths: &Lengths, dimension: Dimension) -> Result<Option<Frame>> {
    let frame = Frame::new(graph, dimension, Some(lengths))?;
    frame.map(|frame| ensure_small_core(&frame.graph, dimension).map(|()| frame)).transpose()
}

/// Whether `lengths` have a complex realization in which the ends of `extra` are at a random distance, if that can be
/// told.
fn is_realizable(lengths: &Lengths, extra: Option<Edge>, dimension: Dimension, ctx: &Context) -> Result<Option<bool>> {
    // Pins that are a simplex at one distance are so at a random one.
    let sample: Lengths = lengths.clone().into_iter().chain(extra.map(|edge| (edge, One::one()))).collect();
    // If every length is zero, the vertices can all coincide.
    let Some(frame) = frame(graph_of(&sample), &sample, dimension)? else {
        return Ok(sample.values().all(Zero::is_zero).then_some(true));
    };
    let equations = Equations::new(&frame, &Sought::Form(Vec::new()), &[]);
    let image = |lanes: Lanes, _: &Memo| {
        let Some(mut values) = residues(lengths, lanes.field()) else { return Ok(None) };
        if let Some(edge) = extra {
            values.insert(lengths.range(..edge).count(), lanes.field().sample(&mut ctx.generator()));
        }
        let is_inconsistent = equations.basis(&values, lanes, ctx)?.is_inconsistent();
        Ok(Some(if is_inconsistent { Answer::Numbers(vec![1]) } else { Answer::Infinite }))
    };
    Ok(Some(lift(&image, Confirm::Afresh, ctx)? == Answer::Infinite))
}

/// Whether `lengths` have a complex realization.
pub fn is_consistent(lengths: &Lengths, dimension: Dimension, ctx: &Context) -> Result<bool> {
    is_realizable(lengths, None, dimension, ctx)?.ok_or_else(|| unpinned(dimension))
}

/// Whether the squared distance between the ends of `edge` takes infinitely many values, which is whether it takes a
/// random one, if that can be told.
pub(super) fn is_free(lengths: &Lengths, edge: Edge, dimension: Dimension, ctx: &Context) -> Result<Option<bool>> {
    if lengths.contains_key(&edge) { Ok(Some(false)) } else { is_realizable(lengths, Some(edge), dimension, ctx) }
}

/// The values of the squared distance between the ends of `edge`, over the complex realizations of `lengths`.
pub fn eliminant(lengths: &Lengths, edge: Edge, dimension: Dimension, ctx: &Context) -> Result<Eliminant> {
    let is_free = || is_free(lengths, edge, dimension, ctx)?.ok_or_else(|| unpinned(dimension));
    let graph = graph_of(lengths).union(&Graph::from_edges([edge]).without(edge));
    let Some(frame) = frame(graph, lengths, dimension)? else {
        if !lengths.values().all(Zero::is_zero) {
            return Err(unpinned(dimension));
        }
        // With every length zero, a realization can be scaled at will.
        let zero = Eliminant::Roots(IntPoly::new(vec![0.into(), 1.into()]));
        return Ok(if is_free()? { Eliminant::Free } else { zero });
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
    if answer == Answer::Unsuited && !is_free()? {
        answer = lift(flexible, Confirm::Afresh, ctx)?;
    }
    Ok(match answer {
        Answer::Numbers(coefficients) if coefficients.len() == 1 => Eliminant::Inconsistent,
        Answer::Numbers(coefficients) => Eliminant::Roots(descending(&coefficients)),
        _ => Eliminant::Free,
    })
}
