//! The generators of the Cayley-Menger ideal, and membership in it.

use rayon::prelude::*;

use super::Named;
use super::dimension::{Dim, Dimensioned};
use crate::base::Context;
use crate::cayley::{self, GeneratorClass, Index, Minor};
use crate::graph::{Graph, Vertex};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::List;
use crate::lang::value::convert::{IntoValue, expected, record, vertex};
use crate::poly::Poly;
use crate::resultant::Lazy;
use crate::tree::Tree;

/// The most points of a Cayley matrix that is written out.
const MAX_MATRIX_POINTS: usize = 1000;
/// About the memory of a generator's leaf for each product in its determinant, and of an entry of the matrix.
const PRODUCT_BYTES: f64 = 25.0;
const ENTRY_BYTES: f64 = 600.0;

builtins! { "Cayley-Menger";
    /// The leaf whose polynomial is the Cayley-Menger determinant of four points.
    /// : vertex, vertex, vertex, vertex -> tree
    /// > terms(K4(1, 2, 3, 4))
    /// 22
    /// >>> crt.terms(crt.K4("a", "b", "c", 0))
    /// 22
    fn K4(m, a: Vertex, b: Vertex, c: Vertex, d: Vertex) { Tree::simplex(&[a, b, c, d], m.ctx)? }

    /// The leaf in space whose polynomial is the Cayley-Menger determinant of five points.
    /// : vertex, vertex, vertex, vertex, vertex -> tree
    /// > terms(K5(1, 2, 3, 4, 5))
    /// 130
    /// >>> crt.terms(crt.K5(1, 2, 3, 4, 5))
    /// 130
    fn K5(m, a: Vertex, b: Vertex, c: Vertex, d: Vertex, e: Vertex) { Tree::simplex(&[a, b, c, d, e], m.ctx)? }

    /// The leaf whose polynomial is a minor of the Cayley matrix: 5×5 in the plane, and 6×6 in space. It has three more
    /// rows than its dimension, which is at most 6. The index `border`, which is 0 unless given, stands for the
    /// border of ones. So `border = nothing` frees 0 for a vertex.
    /// : [any], [any], any -> tree
    /// > terms(minor([0, 1, 3, 4, 6], [0, 3, 4, 5, 6]))
    /// 46
    /// >>> crt.terms(crt.minor([0, 1, 3, 4, 6], [0, 3, 4, 5, 6]))
    /// 46
    /// >>> crt.minor([None, 0, 1, 2, 3], [None, 0, 1, 2, 4], border=None).vertices
    /// [0, 1, 2, 3, 4]
    fn minor(m, rows: List, cols: List, border: Named<Value>) {
        let border = border.0.unwrap_or(Value::Int(0));
        let rows = indices(&rows, &border).map_err(|error| error.argument(0))?;
        let columns = indices(&cols, &border).map_err(|error| error.argument(1))?;
        Tree::minor(&rows, &columns, m.ctx)?
    }

    /// The leaf of any polynomial in the Cayley-Menger ideal.
    /// : polynomial, int -> tree
    /// > graph(leaf(x[1,5] * K4(1, 2, 3, 4)))
    /// graph{1--2, 1--3, 1--4, 1--5, 2--3, 2--4, 3--4}
    /// >>> crt.leaf(crt.x[1, 5] * crt.K4(1, 2, 3, 4)).vertices
    /// [1, 2, 3, 4, 5]
    fn leaf(m, p: Dimensioned<Poly>, dim: Dim) { Tree::leaf(p.value.clone(), p.or(dim), m.ctx)? }

    /// Whether a polynomial is in the Cayley-Menger ideal, which is to say that it vanishes on the squared distances
    /// of any points in the plane, or in `dim` dimensions. It is tested at random points modulo large primes.
    /// : polynomial, int -> bool
    /// > print(in_ideal(K4(1, 2, 3, 4)), in_ideal(x[1,2] - x[1,3]), in_ideal(K4(1, 2, 3, 4), dim = 3))
    /// true false false
    /// >>> crt.in_ideal(crt.K4(1, 2, 3, 4)), crt.in_ideal(crt.K4(1, 2, 3, 4), dim=3)
    /// (True, False)
    fn in_ideal(m, p: Dimensioned<Lazy>, dim: Dim) { cayley::in_ideal(&p.value, p.or(dim), m.ctx)? }

    /// The distinct minors that generate the ideal, up to a constant, as leaves: by vertex count, then by degree.
    /// Takes a list of at most 12 vertices, a graph for its vertices, or a count n for the vertices 1 to n.
    /// : int | graph | [vertex], int -> [tree]
    /// > print(generators([2, 4, 6, 8]), len(generators(5)), generators(5, dim = 3))
    /// [K4(2, 4, 6, 8)] 21 [K5(1, 2, 3, 4, 5)]
    /// >>> crt.generators(["a", "b", "c", "d"])
    /// [K4("a", "b", "c", "d")]
    fn generators(m, vertices: Dimensioned<Value>, dim: Dim) {
        let chosen = points(&vertices.value, &|count| Ok(cayley::ensure_listable(count)?), m)?;
        leaves(&cayley::generators(Graph::new(chosen, []).vertices(), vertices.or(dim), m.ctx)?, m.ctx)?
    }

    /// The generators whose support has exactly the edges of `g`, as leaves, by degree.
    /// : graph, int -> [tree]
    /// > [degree(t) for t in generators_on(minor([0, 1, 2, 3, 4], [0, 1, 2, 5, 6]))]
    /// [3]
    /// >>> crt.generators_on(crt.complete(4))
    /// [K4(1, 2, 3, 4)]
    fn generators_on(m, g: Dimensioned<Graph>, dim: Dim) {
        leaves(&cayley::generators_on(&g.value, g.or(dim), m.ctx)?, m.ctx)?
    }

    /// The census of the generators of the plane: a map for each isomorphism class of supports, by vertex count. It has
    /// the `graph`, its distinct `generators` up to relabelling, by degree, and the numbers of `minors` (up to a
    /// constant) and of labelled `supports` in the class. These are counted on 10 points, where every class occurs, or
    /// on `points`.
    /// : int -> [{string: any}]
    /// > let classes = generator_classes()
    /// > print(len(classes), sum([c.minors for c in classes]), [degree(t) for t in classes[1].generators])
    /// 14 106953 [3, 4, 5]
    /// >>> [found["supports"] for found in crt.generator_classes(5)]
    /// [5, 1]
    fn generator_classes(m, points: Option<usize>) {
        let classes = cayley::generator_classes(points.unwrap_or(cayley::MAX_SUPPORT), m.ctx)?;
        classes.into_iter().map(|found| class(found, m)).collect::<Result<Vec<_>>>()?
    }

    /// The Cayley matrix of the points 1 to `n`, or of a list of vertices, as a list of rows. The first row and column
    /// are the border.
    /// : int | [vertex] -> matrix
    /// > cayley_matrix(2)
    /// [[0, 1, 1], [1, 0, x[1,2]], [1, x[1,2], 0]]
    /// >>> crt.cayley_matrix(["a", "b"])
    /// [[0, 1, 1], [1, 0, x['a','b']], [1, x['a','b'], 0]]
    fn cayley_matrix(m, n: Value) {
        let admit = |count| match count {
            0..=MAX_MATRIX_POINTS => Ok(()),
            _ => Err(Error::limit(format!("the Cayley matrix of {count} points"), format!("{MAX_MATRIX_POINTS} points"))),
        };
        let indices = Index::bordered(&points(&n, &admit, m)?);
        m.ctx.ensure_memory(indices.len().pow(2) as f64 * ENTRY_BYTES, || "this Cayley matrix".into())?;
        let row = |&i: &Index| {
            m.ctx.check()?;
            indices.iter().map(|&j| entry(i, j)).collect::<Vec<_>>().into_value()
        };
        indices.iter().map(row).collect::<Result<Vec<_>>>()?
    }
}

fn indices(side: &List, border: &Value) -> Result<Vec<Index>> {
    side.iter()
        .map(|index| if index == border { Ok(Index::Border) } else { vertex(index).map(Index::Vertex) })
        .collect()
}

/// The different vertices that `value` names, if `admit` accepts their number.
fn points(value: &Value, admit: &dyn Fn(usize) -> Result<()>, m: &mut Machine) -> Result<Vec<Vertex>> {
    let vertices: Vec<Vertex> = match value {
        &Value::Int(count) if count >= 0 => {
            admit(count as usize)?;
            Vertex::up_to(count as usize).collect()
        }
        Value::Graph(_) | Value::Tree(_) => m.convert::<Graph>(value)?.vertices().to_vec(),
        Value::List(_) => m.convert(value)?,
        _ => return Err(expected("a number of points or a list of vertices", value)),
    };
    admit(vertices.len())?;
    match (1..vertices.len()).find(|&at| vertices[..at].contains(&vertices[at])) {
        Some(at) => Err(Error::new(format!("the vertices must differ, but vertex {} is repeated", vertices[at]))),
        None => Ok(vertices),
    }
}

fn leaves(minors: &[Minor], ctx: &Context) -> Result<Vec<Tree>> {
    let products = minors.first().map_or(0, |minor| (1..=minor.rows().len()).product::<usize>());
    ctx.ensure_memory((minors.len() * products) as f64 * PRODUCT_BYTES, || {
        format!("a list of {} generators", minors.len())
    })?;
    Ok(minors.par_iter().map(|&minor| ctx.check().map(|()| Tree::generator(minor))).collect::<Result<_, _>>()?)
}

fn class(class: GeneratorClass, m: &mut Machine) -> Result<Value> {
    let fields = [
        ("graph", class.graph.into()),
        ("generators", leaves(&class.generators, m.ctx)?.into_value()?),
        ("minors", class.minors.into()),
        ("supports", class.supports.into()),
    ];
    record(fields, m)
}

fn entry(row: Index, column: Index) -> Value {
    row.variable(column).map_or(Value::Int((row != column).into()), Value::from)
}
