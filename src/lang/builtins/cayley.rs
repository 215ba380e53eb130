//! The generators of the Cayley-Menger ideal, and membership in it.

use crate::cayley;
use crate::poly::{Lazy, Poly};
use crate::rigidity::Vertex;
use crate::tree::Tree;

builtins! { "Cayley-Menger";
    /// The leaf whose polynomial is the Cayley-Menger determinant of four points.
    /// > terms(K4(1, 2, 3, 4))
    /// 22
    fn K4(m, a: Vertex, b: Vertex, c: Vertex, d: Vertex) { Tree::k4([a, b, c, d], m.ctx)? }

    /// The leaf whose polynomial is a 5×5 minor of the Cayley matrix. Index 0 is the border of ones.
    /// > terms(minor([0, 1, 3, 4, 6], [0, 3, 4, 5, 6]))
    /// 46
    fn minor(m, rows: Vec<Vertex>, cols: Vec<Vertex>) { Tree::minor(&rows, &cols, m.ctx)? }

    /// The leaf of any polynomial in the Cayley-Menger ideal.
    /// > graph(leaf(x[1,5] * K4(1, 2, 3, 4)))
    /// graph{1--2, 1--3, 1--4, 1--5, 2--3, 2--4, 3--4}
    fn leaf(m, p: Poly) { Tree::leaf(p, m.ctx)? }

    /// Whether a polynomial is in the Cayley-Menger ideal, which is to say that it vanishes on the squared distances
    /// of any points in the plane. It is tested at random points modulo large primes.
    /// > print(in_ideal(K4(1, 2, 3, 4)), in_ideal(x[1,2] - x[1,3]))
    /// true false
    fn in_ideal(m, p: Lazy) { cayley::in_ideal(&p, m.ctx)? }
}
