//! A layout for graphs of any size, in which distances on the page follow distances in the graph. It is found by the
//! stochastic gradient descent of Zheng, Pawar and Goodman (2018).

use std::collections::VecDeque;

use super::geometry::Point;
use super::quality;
use crate::base::{Context, Result};

const ROUNDS: i32 = 30;
/// How far a vertex should keep from other edges, as a share of the length of an edge.
const CLEARANCE: f64 = 0.2;

/// Points around the origin for `n` vertices.
pub fn points(n: usize, edges: &[[usize; 2]], rng: &mut fastrand::Rng, ctx: &Context) -> Result<Vec<Point>> {
    let mut pairs = distances(n, edges);
    let longest = pairs.iter().map(|pair| pair.1).fold(1.0, f64::max);
    let mut points: Vec<Point> = (0..n).map(|_| Point::new(rng.f64(), rng.f64())).collect();
    for round in 0..ROUNDS {
        ctx.check()?;
        let rate = longest * longest * (0.02 / (longest * longest)).powf(f64::from(round) / f64::from(ROUNDS - 1));
        rng.shuffle(&mut pairs);
        for &([a, b], wanted) in &pairs {
            let apart = points[a] - points[b];
            let step = apart * ((rate / (wanted * wanted)).min(1.0) * (1.0 - wanted / (apart.length() + 1e-9)) / 2.0);
            (points[a], points[b]) = (points[a] - step, points[b] + step);
        }
    }
    for vertex in (0..n).chain(0..n) {
        ctx.check()?;
        step_off_edges(vertex, &mut points, edges);
    }
    let middle = points.iter().fold(Point::default(), |sum, &point| sum + point) * (n as f64).recip();
    Ok(points.into_iter().map(|point| point - middle).collect())
}

/// Each pair of vertices with its distance. Separate components are a little further apart than any path is long.
fn distances(n: usize, edges: &[[usize; 2]]) -> Vec<([usize; 2], f64)> {
    let mut neighbours = vec![Vec::new(); n];
    for &[a, b] in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut pairs = Vec::new();
    for source in 0..n {
        let (mut steps, mut queue) = (vec![None; n], VecDeque::from([(source, 0_u32)]));
        steps[source] = Some(0);
        while let Some((vertex, count)) = queue.pop_front() {
            for &next in &neighbours[vertex] {
                if steps[next].is_none() {
                    steps[next] = Some(count + 1);
                    queue.push_back((next, count + 1));
                }
            }
        }
        pairs.extend((0..source).map(|other| ([other, source], steps[other])));
    }
    let apart = pairs.iter().filter_map(|pair| pair.1).max().unwrap_or(0) + 1;
    pairs.into_iter().map(|(ends, steps)| (ends, f64::from(steps.unwrap_or(apart)))).collect()
}

/// Moves a vertex that is too near an edge to the freest of a few places nearby.
fn step_off_edges(vertex: usize, points: &mut [Point], edges: &[[usize; 2]]) {
    let home = points[vertex];
    let mut best = (quality::distance_to_edges(vertex, points, edges), home);
    if best.0 >= CLEARANCE {
        return;
    }
    for direction in 0..8 {
        points[vertex] = home + Point::on_circle(f64::from(direction) / 8.0) * (CLEARANCE / 2.0);
        let distance = quality::distance_to_edges(vertex, points, edges);
        if distance > best.0 {
            best = (distance, points[vertex]);
        }
    }
    points[vertex] = best.1;
}
