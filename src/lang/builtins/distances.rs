//! Unknown distances, placements and the degrees of circuit polynomials.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Named;
use crate::cayley;
use crate::distance::solve::Lengths;
use crate::distance::{self, Constraints, DistanceError};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{Entries, FromValue, IntoValue, expected, map_of};
use crate::poly::Poly;
use crate::univariate::roots::Real;

builtins! { "distances";
    /// The normalised polynomial of the circuit that `e` closes, with the squared lengths put in. Nothing is expanded.
    /// If redundant lengths give several circuits, it has one simple root for each value that fits them all.
    /// > distance_poly({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// 25*x[2,4]^2 - 674*x[2,4] + 1225
    fn distance_poly(m, lengths: Lengths, e: Edge) {
        let p = distance::distance_poly(&lengths, e, m.cache, m.ctx).map_err(explain)?;
        Poly::from_dense(&p, cayley::variable(e))
    }

    /// The candidates for the squared distance `e`: the real roots of `distance_poly` that are not negative, ascending.
    /// A candidate may belong to no real placement.
    /// > unknown_distance({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// [49/25, 25]
    fn unknown_distance(m, lengths: Lengths, e: Edge) {
        distance::unknown_distance(&lengths, e, m.cache, m.ctx).map_err(explain)?
    }

    /// All real placements of a rigid graph with these squared lengths, each a map from vertex to `[x, y]`, rounded to
    /// 40 digits. The first edge runs from the origin along the x-axis, and the first vertex off that axis is above it.
    /// `limit` asks for at most so many. `anchors` maps vertices to their points, and then gives the frame. `oriented`
    /// lists triples that must turn counter-clockwise. With either of those, mirror images are distinct.
    /// > print(placements({1--2: 9, 1--3: 25, 2--3: 16}))
    /// > print(placements({1--3: 25, 2--3: 16}, anchors = {1: [0, 0], 2: [0, 3]}, oriented = [[1, 2, 3]]))
    /// [{1: [0, 0], 2: [3, 0], 3: [3, 4]}]
    /// [{1: [0, 0], 2: [0, 3], 3: [-4, 3]}]
    fn placements(m, lengths: Lengths, limit: Named<usize>, anchors: Named<Anchors>, oriented: Named<Vec<Triple>>) {
        let found = distance::placements(&lengths, &constraints(anchors, oriented), limit.0, m.cache, m.ctx);
        let mut maps = Vec::new();
        for placement in found.map_err(explain_constrained)? {
            m.tick()?;
            let points = placement.into_iter().map(|(vertex, [x, y])| Ok((vertex.into(), (x, y).into_value()?)));
            maps.push(map_of(points.collect::<Result<Vec<_>>>()?, m)?);
        }
        maps
    }

    /// The distinct plain distances between the ends of `e` over all real placements, ascending, rounded to 40 digits.
    /// The lengths are squared, and `anchors` and `oriented` are as in `placements`.
    /// > distances({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// [7/5, 5]
    fn distances(m, lengths: Lengths, e: Edge, anchors: Named<Anchors>, oriented: Named<Vec<Triple>>) {
        distance::distances(&lengths, e, &constraints(anchors, oriented), m.cache, m.ctx).map_err(explain_constrained)?
    }

    /// The number of complex realizations of a minimally rigid graph at general lengths, up to congruence.
    /// > realization_count(graph{1--2--3--1, 4--5--6--4, 1--4, 2--5, 3--6})
    /// 12
    fn realization_count(m, g: Graph) { BigInt::from(distance::realization_count(&g, m.ctx).map_err(explain)?) }

    /// The total degree of a circuit's polynomial, or its degree in the variable of the edge `e`, without expanding it.
    /// > print(circuit_degree(wheel(4)), circuit_degree(wheel(4), 1--2))
    /// 8 4
    fn circuit_degree(m, g: Graph, e: Option<Edge>) { distance::circuit_degree(&g, e, m.ctx).map_err(explain)? }
}

/// The error with the argument to blame, and what to do about it.
pub(super) fn explain(fault: DistanceError) -> Error {
    let (argument, help) = match fault {
        DistanceError::Engine(fault) => return fault.into(),
        DistanceError::Given(..) => (1, "leave that length out to see what the others allow"),
        DistanceError::Absent(..) | DistanceError::Free(_) => (1, "`rigid_components` shows which pairs are held"),
        DistanceError::Inconsistent(_) => {
            (0, "lengths are exact here; if they are measured or rounded, `fit` finds the nearest placement")
        }
        DistanceError::Vanishes(_) | DistanceError::FreeAtLengths(_) | DistanceError::Flexes => {
            (0, "give one more length, or change one slightly")
        }
        DistanceError::PartFlexes(_) | DistanceError::TooSpecial(..) => (0, "change one of these lengths slightly"),
        DistanceError::TooMany { .. } => {
            (0, "`limit = 10` gives ten of them, and `oriented` or more lengths leave fewer")
        }
        DistanceError::TooManyDistances { .. } => (1, "`oriented` or more lengths leave fewer"),
        DistanceError::NotInCircuit(_) => return Error::from(fault).argument(1),
        _ => return Error::from(fault).argument(0),
    };
    Error::from(fault).help(help).argument(argument)
}

/// As [`explain`], where the third and fourth parameters are `anchors` and `oriented`.
fn explain_constrained(fault: DistanceError) -> Error {
    match fault {
        DistanceError::OneAnchor => Error::from(fault).argument(2),
        DistanceError::NotAVertex(_) | DistanceError::RepeatedCorner(_) => Error::from(fault).argument(3),
        _ => explain(fault),
    }
}

fn constraints(Named(anchors): Named<Anchors>, Named(oriented): Named<Vec<Triple>>) -> Constraints {
    let oriented = oriented.map(|triples| triples.into_iter().map(|triple| triple.0).collect());
    Constraints { anchors: anchors.map(|anchors| anchors.0).unwrap_or_default(), oriented }
}

pub(super) struct Anchors(pub BTreeMap<Vertex, [Real; 2]>);

impl FromValue for Anchors {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let mut anchors = BTreeMap::new();
        for (vertex, point) in Entries::<Vertex, Value>::from_value(value, m)?.0 {
            Graph::new([vertex], [])?;
            match &point {
                Value::List(pair) if pair.len() == 2 => {
                    anchors.insert(vertex, [m.convert(&pair[0])?, m.convert(&pair[1])?])
                }
                _ => return Err(expected("a point [x, y]", &point)),
            };
        }
        Ok(Self(anchors))
    }
}

struct Triple([Vertex; 3]);

impl FromValue for Triple {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        match &value {
            Value::List(list) if list.len() == 3 => {
                Ok(Self([m.convert(&list[0])?, m.convert(&list[1])?, m.convert(&list[2])?]))
            }
            _ => Err(expected("a list of three vertices", &value)
                .help("`oriented` is a list of triples, such as [[1, 2, 3]]")),
        }
    }
}

impl FromValue for Lengths {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let mut lengths = Self::new();
        for (edge, length) in Entries::<Edge, BigRational>::from_value(value, m)?.0 {
            if lengths.insert(edge, length).is_some() {
                bail!("the length of {edge} is given twice");
            }
        }
        Ok(lengths)
    }
}
