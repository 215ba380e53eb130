//! Unknown distances, placements and the degrees of circuit polynomials.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::Named;
use super::dimension::{Dim, Dimensioned};
use crate::distance::solve::Lengths;
use crate::distance::{self, DistanceError, Setting};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{Entries, FromValue, IntoValue, expected, map_of};
use crate::poly::Poly;
use crate::univariate::roots::Real;

builtins! { "distances";
    /// The normalised polynomial of the circuit that `e` closes, with the squared lengths put in. Nothing is expanded.
    /// If redundant lengths give several circuits, it has one simple root for each value that fits them all. Where none
    /// is redundant and the result is small, lengths may be polynomials in symbols.
    /// : lengths, edge, int -> polynomial
    /// > print(distance_poly({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4))
    /// > var t; distance_poly({1--2: 1, 2--3: 1, 3--4: 1, 1--4: 1, 1--3: t}, 2--4)
    /// 25*x[2,4]^2 - 674*x[2,4] + 1225
    /// x[2,4]^2*t + x[2,4]*t^2 - 4*x[2,4]*t
    /// >>> lengths = {("a", "b"): 9, ("b", "c"): 16, ("c", "d"): 9, ("a", "d"): 16, ("a", "c"): 25}
    /// >>> crt.distance_poly(lengths, ("b", "d"))
    /// 25*x['b','d']**2 - 674*x['b','d'] + 1225
    fn distance_poly(m, lengths: BTreeMap<Edge, Poly>, e: Edge, dim: Dim) {
        distance::symbolic_distance_poly(&lengths, e, dim.or_plane(), m.cache, m.ctx).map_err(explain)?
    }

    /// The candidates for the squared distance `e`: the real roots of `distance_poly` that are not negative, ascending.
    /// A candidate may belong to no real placement.
    /// : lengths, edge, int -> [real]
    /// > unknown_distance({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// [49/25, 25]
    /// >>> lengths = {("a", "b"): 9, ("b", "c"): 16, ("c", "d"): 9, ("a", "d"): 16, ("a", "c"): 25}
    /// >>> crt.unknown_distance(lengths, ("b", "d"))
    /// [Fraction(49, 25), 25]
    fn unknown_distance(m, lengths: Lengths, e: Edge, dim: Dim) {
        distance::unknown_distance(&lengths, e, dim.or_plane(), m.cache, m.ctx).map_err(explain)?
    }

    /// All real placements of a rigid graph with these squared lengths, each a map from vertex to `[x, y]`, rounded to
    /// 40 digits. The first edge runs from the origin along the x-axis, and the first vertex off that axis is above it.
    /// `limit` asks for at most so many. `anchors` maps vertices to their points, and then gives the frame. `oriented`
    /// lists triples that must turn counter-clockwise. With either of those, mirror images are distinct. With `dim = 3`
    /// points are `[x, y, z]`, and `oriented` lists quadruples that must be right-handed.
    /// : lengths, int, placement, [[vertex]], int -> [placement]
    /// > print(placements({1--2: 9, 1--3: 25, 2--3: 16}))
    /// > print(placements({1--3: 25, 2--3: 16}, anchors = {1: [0, 0], 2: [0, 3]}, oriented = [[1, 2, 3]]))
    /// [{1: [0, 0], 2: [3, 0], 3: [3, 4]}]
    /// [{1: [0, 0], 2: [0, 3], 3: [-4, 3]}]
    /// >>> crt.placements({("a", "b"): 9, ("a", "c"): 25, ("b", "c"): 16})
    /// [{'a': [0, 0], 'b': [3, 0], 'c': [3, 4]}]
    /// >>> crt.placements({(0, 2): 25, (1, 2): 16}, anchors={0: (0, 0), 1: (0, 3)}, oriented=[(0, 1, 2)])
    /// [{0: [0, 0], 1: [0, 3], 2: [-4, 3]}]
    fn placements(m, lengths: Lengths, limit: Named<usize>, anchors: Named<Anchors>, oriented: Named<Vec<Corners>>, dim: Dim) {
        let found = distance::placements(&lengths, &setting(anchors, oriented, dim), limit.0, m.cache, m.ctx);
        let mut maps = Vec::new();
        for placement in found.map_err(explain_constrained)? {
            m.tick()?;
            let points = placement.into_iter().map(|(vertex, point)| Ok((vertex.into(), point.into_value()?)));
            maps.push(map_of(points.collect::<Result<Vec<_>>>()?, m)?);
        }
        maps
    }

    /// The distinct plain distances between the ends of `e` over all real placements, ascending, rounded to 40 digits.
    /// Those that would round alike get more. The lengths are squared, and `anchors` and `oriented` are as in
    /// `placements`.
    /// : lengths, edge, placement, [[vertex]], int -> [number]
    /// > distances({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// [7/5, 5]
    /// >>> lengths = {("a", "b"): 9, ("b", "c"): 16, ("c", "d"): 9, ("a", "d"): 16, ("a", "c"): 25}
    /// >>> crt.distances(lengths, ("b", "d"))
    /// [Fraction(7, 5), 5]
    fn distances(m, lengths: Lengths, e: Edge, anchors: Named<Anchors>, oriented: Named<Vec<Corners>>, dim: Dim) {
        distance::distances(&lengths, e, &setting(anchors, oriented, dim), m.cache, m.ctx).map_err(explain_constrained)?
    }

    /// The number of complex realizations of a minimally rigid graph at general lengths, up to congruence.
    /// : graph, int -> int
    /// > realization_count(graph{1--2--3--1, 4--5--6--4, 1--4, 2--5, 3--6})
    /// 12
    /// >>> crt.realization_count(crt.complete_bipartite(3, 3))
    /// 8
    fn realization_count(m, g: Dimensioned<Graph>, dim: Dim) {
        BigInt::from(distance::realization_count(&g.value, g.or(dim), m.cache, m.ctx).map_err(explain)?)
    }

    /// The total degree of a circuit's polynomial, or its degree in the variable of the edge `e`, without expanding it.
    /// : graph, edge, int -> int
    /// > print(circuit_degree(wheel(4)), circuit_degree(wheel(4), 1--2))
    /// 8 4
    /// >>> crt.circuit_degree(crt.wheel(4)), crt.circuit_degree(crt.wheel(4), (1, 2))
    /// (8, 4)
    fn circuit_degree(m, g: Dimensioned<Graph>, e: Option<Edge>, dim: Dim) {
        distance::circuit_degree(&g.value, e, g.or(dim), m.ctx).map_err(explain)?
    }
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
        DistanceError::AnchorSize { .. } => return Error::from(fault).help("`dim` gives the dimension"),
        DistanceError::NotInCircuit(_) | DistanceError::StrayAnchors(_) => return Error::from(fault).argument(1),
        _ => return Error::from(fault).argument(0),
    };
    Error::from(fault).help(help).argument(argument)
}

/// As [`explain`], where the third and fourth parameters are `anchors` and `oriented`.
fn explain_constrained(fault: DistanceError) -> Error {
    match fault {
        DistanceError::FewAnchors(_) | DistanceError::StrayAnchors(_) => Error::from(fault).argument(2),
        DistanceError::AnchorSize { .. } => explain(fault).argument(2),
        DistanceError::StrayCorner(_) | DistanceError::BadCorners(..) => Error::from(fault).argument(3),
        _ => explain(fault),
    }
}

fn setting(Named(anchors): Named<Anchors>, Named(oriented): Named<Vec<Corners>>, dim: Dim) -> Setting {
    let oriented = oriented.map(|all| all.into_iter().map(|corners| corners.0).collect());
    Setting { dimension: dim.or_plane(), anchors: anchors.map(|anchors| anchors.0).unwrap_or_default(), oriented }
}

pub(super) struct Anchors(pub BTreeMap<Vertex, Vec<Real>>);

impl FromValue for Anchors {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let mut anchors = BTreeMap::new();
        for (vertex, point) in Entries::<Vertex, Value>::from_value(value, m)?.0 {
            let Value::List(_) = point else { return Err(expected("a point [x, y]", &point)) };
            anchors.insert(vertex, m.convert(&point)?);
        }
        Ok(Self(anchors))
    }
}

/// The vertices of a simplex.
struct Corners(Vec<Vertex>);

impl FromValue for Corners {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        match &value {
            Value::List(_) => m.convert(&value).map(Self),
            _ => {
                Err(expected("a list of vertices", &value).help("`oriented` is a list of triples, such as [[1, 2, 3]]"))
            }
        }
    }
}

impl<T: FromValue> FromValue for BTreeMap<Edge, T> {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        let mut lengths = Self::new();
        for (edge, length) in Entries::<Edge, T>::from_value(value, m)?.0 {
            if lengths.insert(edge, length).is_some() {
                bail!("the length of {edge} is given twice");
            }
        }
        Ok(lengths)
    }
}
