//! Placements from measured lengths.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Pow, ToPrimitive};

use super::Named;
use super::dimension::Dim;
use super::distances::{Anchors, explain};
use super::draw::coordinate;
use crate::distance::DistanceError;
use crate::distance::fit::{self, Measurement, Survey};
use crate::formats::digits;
use crate::graph::Edge;
use crate::lang::Value;
use crate::lang::error::{Error, Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::Map;
use crate::lang::value::convert::{IntoValue, map_of, record};

/// Results are rounded to this many digits, counted from the first of the median length.
const DIGITS: i32 = 10;
/// The range of squared lengths and weights, other than 0.
const RANGE: std::ops::RangeInclusive<f64> = 1e-200..=1e200;

builtins! { "distances";
    /// The placement that fits measured lengths best by least squares, with no starting guess. The lengths are squared,
    /// and all results plain. It gives a map of `placement`, `rms`, `residuals` (fitted minus measured), `suspects`
    /// (edges that the others contradict, worst first), `loose` (vertices that can move, or flip to a place about as
    /// good) and `anchors`. `anchors` maps vertices to their known points, `weights` maps edges to the weights of their
    /// squared residuals, and `robust = true` leaves the suspects out of the fit. The result is a numerical optimum,
    /// and no proof.
    /// : lengths, placement, lengths, bool, int -> fit
    /// > let found = fit({1--4: 5.02^2, 2--4: 8.04^2, 3--4: 4.97^2}, anchors = {1: [0, 0], 2: [10, 0], 3: [0, 8]})
    /// > [decimal(c, 5) for c in found["placement"][4]]
    /// ["3.0158", "4.0234"]
    /// >>> ranges = crt.squared({("a", "tag"): 5.02, ("b", "tag"): 8.04, ("c", "tag"): 4.97})
    /// >>> found = crt.fit(ranges, anchors={"a": (0, 0), "b": (10, 0), "c": (0, 8)})
    /// >>> [round(float(c), 3) for c in found.placement["tag"]]
    /// [3.016, 4.023]
    fn fit(m, lengths: Map, anchors: Named<Anchors>, weights: Named<Map>, robust: Named<bool>, dim: Dim) {
        let mut measurements = measurements(&lengths, m).map_err(|error| error.argument(0))?;
        weigh(&mut measurements, &weights.0.unwrap_or_default(), m).map_err(|error| error.argument(2))?;
        let exact = anchors.0.map(|anchors| anchors.0).unwrap_or_default();
        let (dimension, mut anchors) = (dim.or_plane(), BTreeMap::new());
        for (&vertex, point) in &exact {
            if point.len() != dimension.axes() {
                return Err(explain(DistanceError::AnchorSize { vertex, found: point.len(), dimension }).argument(1));
            }
            let coordinates = point.iter().map(|real| coordinate(&real.clone().into(), m));
            anchors.insert(vertex, coordinates.collect::<Result<_>>().map_err(|error| error.argument(1))?);
        }
        let survey = Survey { dimension, measurements, anchors, is_robust: robust.0.unwrap_or(false) };
        let found = fit::fit(&survey, m.cache, m.ctx).map_err(explain)?;
        let places = DIGITS - 1 - found.scale.log10().floor() as i32;
        let point = |(vertex, point): &(_, Vec<f64>)| {
            let coordinates = match exact.get(vertex) {
                Some(known) => known.clone().into_value(),
                None => Vec::from_iter(point.iter().map(|&it| rounded(it, places))).into_value(),
            };
            Ok((Value::from(*vertex), coordinates?))
        };
        let placement = map_of(found.points.iter().map(point).collect::<Result<Vec<_>>>()?, m)?;
        let residuals = survey.measurements.iter().zip(found.residuals).map(|(it, residual)| (it.edge.into(), rounded(residual, places)));
        let fields = [
            ("placement", placement),
            ("rms", rounded(found.rms, places)),
            ("residuals", map_of(residuals, m)?),
            ("suspects", found.suspects.into_value()?),
            ("loose", found.loose.into_value()?),
            ("anchors", Vec::from_iter(exact.into_keys()).into_value()?),
        ];
        record(fields, m)?
    }
}

/// The plain lengths, by their edges ascending.
fn measurements(lengths: &Map, m: &mut Machine) -> Result<Vec<Measurement>> {
    let mut measurements = Vec::with_capacity(lengths.len());
    for (edge, squared) in lengths.iter() {
        let edge = m.convert(edge)?;
        measurements.push(Measurement { edge, length: size(squared, "squared length", edge, m)?.sqrt(), weight: 1.0 });
    }
    measurements.sort_unstable_by_key(|it| it.edge);
    match measurements.windows(2).find(|pair| pair[0].edge == pair[1].edge) {
        Some(pair) => bail!("the length of {} is given twice", pair[0].edge),
        None => Ok(measurements),
    }
}

fn weigh(measurements: &mut [Measurement], weights: &Map, m: &mut Machine) -> Result<()> {
    for (edge, weight) in weights.iter() {
        let edge: Edge = m.convert(edge)?;
        let Ok(at) = measurements.binary_search_by_key(&edge, |it| it.edge) else {
            bail!("{edge} has a weight, but no length")
        };
        measurements[at].weight = size(weight, "weight", edge, m)?;
    }
    if !measurements.is_empty() && measurements.iter().all(|it| it.weight == 0.0) {
        bail!("all the weights are 0");
    }
    Ok(())
}

/// The `what` of an `edge`, which must not be negative.
fn size(value: &Value, what: &str, edge: Edge, m: &mut Machine) -> Result<f64> {
    let size = match value {
        Value::Int(0) => return Ok(0.0),
        // Dividing the two as floats is far quicker than rounding once, and differs only in the last bit.
        Value::Rational(exact) if exact.numer().bits().max(exact.denom().bits()) < 1000 => {
            exact.numer().to_f64().zip(exact.denom().to_f64()).map_or(f64::NAN, |(above, below)| above / below)
        }
        _ => coordinate(value, m)?,
    };
    match size {
        _ if RANGE.contains(&size) => Ok(size),
        ..0.0 => bail!("a {what} cannot be negative, but that of {edge} is {}", value.quoted(m.ctx)),
        _ => Err(Error::limit(format!("the {what} of {edge}"), format!("{:e} to {:e}", RANGE.start(), RANGE.end()))),
    }
}

/// `value` to so many decimal `places`.
fn rounded(value: f64, places: i32) -> Value {
    let whole = (value * 10f64.powi(places)).round();
    if (0..=digits::SHORT as i32).contains(&places) && whole.abs() < 1e37 {
        let size = digits::decimal(whole.abs() as u128, places as u32);
        return if whole < 0.0 { -size } else { size }.into();
    }
    // A coordinate too large to scale has no digits so far down.
    let scaled =
        BigInt::from_f64(whole).map(|whole| BigRational::from(whole) / BigRational::from(BigInt::from(10)).pow(places));
    scaled.or(BigRational::from_float(value)).unwrap_or_default().into()
}
