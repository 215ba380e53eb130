//! Unknown distances, placements and the degrees of circuit polynomials.

use num_rational::BigRational;

use crate::cayley;
use crate::distance::solve::Lengths;
use crate::distance::{self, DistanceError};
use crate::graph::{Edge, Graph};
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{Entries, FromValue, IntoValue, map_of};
use crate::poly::Poly;

builtins! { "distances";
    /// The normalised polynomial of the circuit that `e` closes, with the squared lengths put in. Nothing is expanded.
    /// If redundant lengths give several circuits, it has one simple root for each value that fits them all.
    /// > distance_poly({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// 25*x[2,4]^2 - 674*x[2,4] + 1225
    fn distance_poly(m, squared_lengths: Lengths, e: Edge) {
        let p = distance::distance_poly(&squared_lengths, e, m.ctx).map_err(explain)?;
        Poly::from_dense(&p, cayley::variable(e))
    }

    /// The candidates for the squared distance `e`: the real roots of `distance_poly` that are not negative, ascending.
    /// A candidate may belong to no real placement.
    /// > unknown_distance({1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}, 2--4)
    /// [49/25, 25]
    fn unknown_distance(m, squared_lengths: Lengths, e: Edge) {
        distance::unknown_distance(&squared_lengths, e, m.ctx).map_err(explain)?
    }

    /// All real placements of a rigid graph up to congruence, each a map from vertex to `[x, y]`, rounded to 40 digits.
    /// The first edge runs from the origin along the x-axis, and the first vertex off that axis is above it.
    /// > placements({1--2: 9, 1--3: 25, 2--3: 16})
    /// [{1: [0, 0], 2: [3, 0], 3: [3, 4]}]
    fn placements(m, squared_lengths: Lengths) {
        let mut maps = Vec::new();
        for placement in distance::placements(&squared_lengths, m.ctx).map_err(explain)? {
            let points = placement.into_iter().map(|(vertex, [x, y])| Ok((vertex.into(), (x, y).into_value()?)));
            maps.push(map_of(points.collect::<Result<Vec<_>>>()?, m)?);
        }
        maps
    }

    /// The total degree of a circuit's polynomial, or its degree in the variable of the edge `e`, without expanding it.
    /// > print(circuit_degree(wheel(4)), circuit_degree(wheel(4), 1--2))
    /// 8 4
    fn circuit_degree(m, g: Graph, e: Option<Edge>) { distance::circuit_degree(&g, e, m.ctx).map_err(explain)? }
}

/// The error with the argument to blame, and what to do about it.
fn explain(fault: DistanceError) -> Error {
    let (argument, help) = match fault {
        DistanceError::Engine(fault) => return fault.into(),
        DistanceError::Given(..) => (1, "leave that length out to see what the others allow"),
        DistanceError::Absent(..) | DistanceError::Free(_) => (1, "`rigid_components` shows which pairs are held"),
        DistanceError::Inconsistent(_) => (0, "lengths are exact, so leave out the extra ones if they are measured"),
        DistanceError::Vanishes(_) | DistanceError::FreeAtLengths(_) | DistanceError::Flexes => {
            (0, "give one more length, or change one slightly")
        }
        DistanceError::NotInCircuit(_) => return Error::from(fault).argument(1),
        _ => return Error::from(fault).argument(0),
    };
    Error::from(fault).help(help).argument(argument)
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
