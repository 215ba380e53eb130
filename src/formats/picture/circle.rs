//! Places for vertices that suit many graphs at once: the corners of a regular polygon, where no edge meets a third
//! vertex. The order is improved by moving or swapping vertices for as long as that shortens the edges.

use super::geometry::Point;
use crate::base::{Context, Result};
use crate::graph::{Graph, Vertex};

/// A point of the unit circle for each of the ascending `vertices`. The first of the `graphs` counts most.
pub fn points(vertices: &[Vertex], graphs: &[&Graph], ctx: &Context) -> Result<Vec<Point>> {
    let n = vertices.len();
    let mut weights = vec![vec![0; n]; n];
    for (index, graph) in graphs.iter().enumerate() {
        for edge in graph.edges() {
            let [a, b] = <[Vertex; 2]>::from(edge.ends()).map(|end| vertices.partition_point(|&other| other < end));
            weights[a][b] += if index == 0 { 8 * graphs.len() } else { 1 };
            weights[b][a] = weights[a][b];
        }
    }
    // A side of the polygon is free; a diagonal costs a little more the longer it is.
    let price = |steps: usize| if steps < 2 { 0 } else { 4 + steps };
    let cost = |order: &[usize]| -> usize {
        (0..n).map(|j| (0..j).map(|i| weights[order[i]][order[j]] * price((j - i).min(n + i - j))).sum::<usize>()).sum()
    };
    let mut order: Vec<usize> = (0..n).collect();
    let (mut least, mut improved) = (cost(&order), true);
    while std::mem::take(&mut improved) {
        for (i, j) in (1..n).flat_map(|j| (1..j).map(move |i| (i, j))) {
            ctx.check()?;
            let changes: [fn(&mut [usize]); 4] = [
                |run| run.reverse(),
                |run| run.swap(0, run.len() - 1),
                |run| run.rotate_left(1),
                |run| run.rotate_right(1),
            ];
            for change in changes {
                let mut other = order.clone();
                change(&mut other[i..=j]);
                if cost(&other) < least {
                    (least, order, improved) = (cost(&other), other, true);
                }
            }
        }
    }
    // The polygon rests on a side.
    let start = if n.is_multiple_of(2) { -0.5 } else { 0.0 };
    let mut points = vec![Point::default(); n];
    for (corner, vertex) in order.into_iter().enumerate() {
        points[vertex] = Point::on_circle((corner as f64 + start) / n as f64);
    }
    Ok(points)
}
