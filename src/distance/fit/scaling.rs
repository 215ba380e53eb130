//! A start from the lengths of shortest paths, by the pivot scaling of Brandes and Pich (2006).
//!
//! It makes no choices that could fold the network, and so serves where no order of construction exists.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::network::Network;
use super::point::{Point, add, dot};
use crate::base::{Context, Result};

const PIVOTS: usize = 24;
const ROUNDS: usize = 40;

pub fn start<const D: usize>(network: &Network, rng: &mut Rng, ctx: &Context) -> Result<Vec<Point<D>>> {
    let order = network.order();
    let (mut columns, mut nearest, mut pivot) = (Vec::new(), vec![f64::INFINITY; order], 0);
    for _ in 0..PIVOTS.min(order) {
        ctx.check()?;
        let distances = shortest_paths(network, pivot);
        nearest.iter_mut().zip(&distances).for_each(|(nearest, &distance)| *nearest = nearest.min(distance));
        pivot = (0..order).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        let mean = distances.iter().map(|distance| distance * distance).sum::<f64>() / order as f64;
        columns.push(Vec::from_iter(distances.iter().map(|distance| distance * distance - mean)));
    }
    for vertex in 0..order {
        let mean = columns.iter().map(|column| column[vertex]).sum::<f64>() / columns.len() as f64;
        columns.iter_mut().for_each(|column| column[vertex] -= mean);
    }
    // The axes are the leading left singular vectors of the centred squares, each times the root of its singular value.
    let (mut axes, mut sizes) = (Vec::<Vec<f64>>::new(), [0.0; D]);
    for size in &mut sizes {
        let mut axis: Vec<f64> = (0..order).map(|_| rng.f64() - 0.5).collect();
        for _ in 0..ROUNDS {
            ctx.check()?;
            let mut next = vec![0.0; order];
            columns.iter().for_each(|column| add(&mut next, dot(column, &axis), column));
            for earlier in &axes {
                let along = dot(earlier, &next);
                add(&mut next, -along, earlier);
            }
            *size = dot(&next, &next).sqrt().max(f64::MIN_POSITIVE);
            axis = next.into_iter().map(|value| value / *size).collect();
        }
        axes.push(axis);
    }
    let points: Vec<Point<D>> =
        (0..order).map(|at| Point(std::array::from_fn(|axis| axes[axis][at] * sizes[axis].powf(0.25)))).collect();
    let placed: f64 = network.bars.iter().map(|bar| bar.residual(&points) + bar.length).sum();
    let scale = network.bars.iter().map(|bar| bar.length).sum::<f64>() / placed.max(1e-100);
    // Vertices with the same distances from all pivots must not start in one place.
    Ok(points.into_iter().map(|point| point * scale + Point::random(rng) * 0.02).collect())
}

/// By Dijkstra's algorithm. A vertex that no path reaches counts as near.
fn shortest_paths(network: &Network, source: usize) -> Vec<f64> {
    let (mut distances, mut queue) = (vec![None; network.order()], BinaryHeap::from([Reverse((0u64, source))]));
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        if distances[vertex].is_none() {
            let distance = *distances[vertex].insert(f64::from_bits(bits));
            let open = network.neighbours(vertex).iter().filter(|it| distances[it.vertex].is_none());
            queue.extend(open.map(|it| Reverse(((distance + it.length).to_bits(), it.vertex))));
        }
    }
    distances.into_iter().map(|distance| distance.unwrap_or(0.0)).collect()
}
