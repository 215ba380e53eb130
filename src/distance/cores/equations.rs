//! The equations of links that are pinned together.
//!
//! The unknowns are u and w for each link after the first. The parameters are their products, and then the multiples of
//! u and of w at which each pin after a link's second lies.

use std::collections::VecDeque;

use num_complex::Complex64;

use crate::numeric::{Quadrics, Start, Term, Variable};

pub struct Equations {
    pub system: Quadrics,
    /// The u and the w of each joint, as sums.
    pub positions: Vec<[Vec<Term>; 2]>,
}

/// A sum in the u, and the same in the w. Each variable of a w follows that of its u.
fn both(terms: Vec<Term>) -> [Vec<Term>; 2] {
    let partner = |variable| match variable {
        Variable::One => Variable::One,
        Variable::Unknown(index) => Variable::Unknown(index + 1),
        Variable::Parameter(index) => Variable::Parameter(index + 1),
    };
    let in_w = terms.iter().map(|term| Term { factors: term.factors.map(partner), ..*term }).collect();
    [terms, in_w]
}

/// `sum` plus `terms`, without what cancels.
fn extended(sum: &[Term], terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut sum = sum.to_vec();
    for term in terms {
        match sum.iter().position(|&other| other == term.negated()) {
            Some(at) => _ = sum.remove(at),
            None => sum.push(term),
        }
    }
    sum
}

impl Equations {
    /// The equations for links with the pins in `pattern`, which are numbered below `joints`.
    pub fn new(pattern: &[Vec<usize>], joints: usize) -> Self {
        // The offset of each pin from its link's first.
        let (mut parameters, mut offsets) = (pattern.len() - 1, Vec::new());
        for (link, pins) in pattern.iter().enumerate() {
            let vector = link.checked_sub(1).map_or(Variable::One, |index| Variable::Unknown(2 * index));
            let multiples = (2..pins.len()).map(|pin| Variable::Parameter(parameters + 2 * (pin - 2)));
            let term = |multiple| Some(Term { factors: [vector, multiple], is_negative: false });
            offsets.push(Vec::from_iter([None, term(Variable::One)].into_iter().chain(multiples.map(term))));
            parameters += 2 * (pins.len() - 2);
        }
        let lengths = (0..pattern.len() - 1).map(|link| {
            let product = Term { factors: [0, 1].map(|side| Variable::Unknown(2 * link + side)), is_negative: false };
            vec![product, Term { factors: [Variable::Parameter(link), Variable::One], is_negative: true }]
        });
        let mut equations: Vec<Vec<Term>> = lengths.collect();

        // Breadth first from the first link, a pin either gives its joint a position or closes a loop.
        let mut positions: Vec<Option<Vec<Term>>> = vec![None; joints];
        let (mut waiting, mut is_reached) = (VecDeque::from([(pattern[0][0], Vec::new())]), vec![false; pattern.len()]);
        positions[pattern[0][0]] = Some(Vec::new());
        while let Some((joint, position)) = waiting.pop_front() {
            for (link, pins) in pattern.iter().enumerate() {
                let Some(entry) = pins.iter().position(|&pin| pin == joint).filter(|_| !is_reached[link]) else {
                    continue;
                };
                is_reached[link] = true;
                let origin = extended(&position, offsets[link][entry].map(Term::negated));
                for (&pin, &offset) in pins.iter().zip(&offsets[link]).filter(|(pin, _)| **pin != joint) {
                    let here = extended(&origin, offset);
                    match &positions[pin] {
                        Some(known) => equations.extend(both(extended(&here, known.iter().map(|term| term.negated())))),
                        None => waiting.push_back((pin, positions[pin].insert(here).clone())),
                    }
                }
            }
        }
        let system = Quadrics { equations, parameters, has_mirror: pattern.iter().all(|pins| pins.len() == 2) };
        Self { system, positions: positions.into_iter().flatten().map(both).collect() }
    }
}

/// The solution and the parameters that the joints have at these `points`, each a u and a w.
pub fn solution_at(pattern: &[Vec<usize>], points: &[[Complex64; 2]]) -> Start {
    let offset = |pins: &[usize], at: usize| [0, 1].map(|side| points[pins[at]][side] - points[pins[0]][side]);
    let vectors: Vec<[Complex64; 2]> = pattern.iter().map(|pins| offset(pins, 1)).collect();
    let mut parameters: Vec<Complex64> = vectors[1..].iter().map(|[u, w]| u * w).collect();
    for (pins, vector) in pattern.iter().zip(&vectors) {
        parameters.extend((2..pins.len()).flat_map(|at| [0, 1].map(|side| offset(pins, at)[side] / vector[side])));
    }
    Start { parameters, solutions: vec![vectors[1..].concat()] }
}
