//! The generators of the plane by the isomorphism class of their support, as in Malić and Streinu's census.
//!
//! Relabelling takes a minor to every other of its [`Pattern`], and to no more, so one minor stands for each pattern.
//! Two patterns are in one class when they occur on one graph. Every support in a class carries equally many minors of
//! a pattern, so the number of supports is the size of the pattern divided by that number.

use num_bigint::BigInt;

use super::generators::{Pattern, generators_on};
use super::minor::{Index, Minor, size};
use crate::base::{Context, Result};
use crate::graph::{Graph, Vertex};
use crate::rigidity::Dimension;

const SIZE: usize = size(Dimension::PLANE);
/// The most vertices that one minor has.
pub const MAX_SUPPORT: usize = 2 * SIZE;

/// The generators whose supports are isomorphic to one graph.
pub struct GeneratorClass {
    /// The support, on vertices from 1 up.
    pub graph: Graph,
    /// One generator on `graph` for each polynomial up to relabelling, by degree.
    pub generators: Vec<Minor>,
    /// How many polynomials the class has, up to a constant.
    pub minors: BigInt,
    /// How many labelled graphs the class has.
    pub supports: BigInt,
}

/// The classes of the generators on `points` vertices, by vertex count.
pub fn generator_classes(points: usize, ctx: &Context) -> Result<Vec<GeneratorClass>> {
    let mut classes: Vec<GeneratorClass> = Vec::new();
    for pattern in Pattern::all().filter(|pattern| pattern.vertices <= points) {
        if classes.iter().flat_map(|class| &class.generators).any(|known| known.pattern() == pattern) {
            continue;
        }
        let graph = pattern.example().support();
        let mut generators = generators_on(&graph, Dimension::PLANE, ctx)?;
        let supports = pattern.size(points) / generators.iter().filter(|minor| minor.pattern() == pattern).count();
        let minors = &supports * generators.len();
        generators.dedup_by_key(|minor| minor.pattern());
        classes.push(GeneratorClass { graph, generators, minors, supports });
    }
    Ok(classes)
}

impl Pattern {
    /// Every pattern, in order.
    fn all() -> impl Iterator<Item = Self> {
        let candidates =
            (0..=2 * SIZE).flat_map(|vertices| (SIZE - 2..=SIZE).map(move |degree| Self { vertices, degree }));
        candidates.filter(|pattern| {
            let [rows, columns] = pattern.sides();
            (columns..=rows + columns).contains(&pattern.vertices)
        })
    }

    /// How many rows and how many columns are vertices. A border that occurs once is taken as a row.
    fn sides(self) -> [usize; 2] {
        let borders = SIZE - self.degree;
        [SIZE - borders.div_ceil(2), SIZE - borders / 2]
    }

    /// The minor whose rows are the first vertices, and whose columns are the last.
    fn example(self) -> Minor {
        let [rows, columns] = self.sides();
        let indices = |count: usize, last: usize| -> Vec<Index> {
            let vertices = Vertex::up_to(last).skip(last - count).map(Index::Vertex);
            std::iter::repeat_n(Index::Border, SIZE - count).chain(vertices).collect()
        };
        Minor::new(&indices(rows, rows), &indices(columns, self.vertices)).expect("the indices differ")
    }

    /// How many minors on `points` vertices have this pattern, counting a minor and its transpose as one.
    fn size(self, points: usize) -> BigInt {
        let [rows, columns] = self.sides();
        let shared = rows + columns - self.vertices;
        let ordered = choose(points, self.vertices) * choose(self.vertices, rows) * choose(rows, shared);
        if rows == columns && shared < rows { ordered / 2 } else { ordered }
    }
}

fn choose(n: usize, k: usize) -> BigInt {
    (0..k).fold(BigInt::from(1), |product, i| product * (n - i) / (i + 1))
}
