//! How hard a drawing of a graph is to read, as one number that does not depend on its size.
//!
//! The terms are those of Davidson and Harel (1996): crossings, crowded vertices, vertices near edges, uneven edges.

use super::geometry::Point;

/// The least distance from a vertex to an edge that is not its own, or to the midpoint between it and another vertex.
pub fn clearance(points: &[Point], edges: &[[usize; 2]]) -> f64 {
    let mut least = f64::INFINITY;
    for (vertex, &point) in points.iter().enumerate() {
        least = points[..vertex].iter().fold(least, |least, &other| least.min((point - other).length() / 2.0));
        least = least.min(distance_to_edges(vertex, points, edges));
    }
    least
}

/// The distance from `vertex` to the nearest edge that is not its own.
pub fn distance_to_edges(vertex: usize, points: &[Point], edges: &[[usize; 2]]) -> f64 {
    let others = edges.iter().filter(|&&[a, b]| a != vertex && b != vertex);
    others.map(|&[a, b]| points[vertex].squared_distance_to(points[a], points[b])).fold(f64::INFINITY, f64::min).sqrt()
}

/// The cost of a drawing around the origin, of at most 64 vertices.
pub fn cost(points: &[Point], edges: &[[usize; 2]]) -> f64 {
    let (n, m) = (points.len() as f64, edges.len().max(1) as f64);
    // The square of the room that a vertex has, if they share the disc evenly.
    let room = points.iter().map(|p| p.x * p.x + p.y * p.y).fold(1e-9, f64::max) / n;
    let mut crowding = 0.0;
    for (vertex, p) in points.iter().enumerate() {
        for q in &points[..vertex] {
            let nearness = room / ((p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y) + 1e-9);
            crowding += nearness * nearness;
        }
    }
    // For each edge, its ends and the vertices on its right, as sets of bits.
    let mut sides: Vec<(u64, u64)> = Vec::with_capacity(edges.len());
    let (mut grazing, mut crossings, mut lengths, mut squares) = (0.0, 0_u32, 0.0, 1e-9);
    for &[a, b] in edges {
        let (ends, mut right, from, to) = (1 << a | 1 << b, 0, points[a], points[b]);
        for (vertex, point) in points.iter().enumerate() {
            if vertex != a && vertex != b {
                let nearness = room / (point.squared_distance_to(from, to) + 1e-9);
                grazing += nearness * nearness;
                right |= u64::from(point.is_right_of(from, to)) << vertex;
            }
        }
        for &(other_ends, other_right) in &sides {
            let parts = |right: u64, ends: u64| right & ends != 0 && right & ends != ends;
            crossings += u32::from(ends & other_ends == 0 && parts(right, other_ends) && parts(other_right, ends));
        }
        sides.push((ends, right));
        let length = (to - from).length();
        (lengths, squares) = (lengths + length, squares + length * length);
    }
    let unevenness = 1.0 - lengths * lengths / (m * squares);
    let stretch = (squares / m / room).sqrt();
    0.55 * f64::from(crossings).sqrt()
        + 1.5 * (crowding / n).sqrt()
        + 0.4 * (grazing / n).sqrt()
        + 3.0 * unevenness
        + 0.3 * stretch
}
