//! The language's main functions, with Rust's types in place of values.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use num_rational::BigRational;

use crate::base::{Context, EngineError};
use crate::cache::Folder;
use crate::cayley::Index;
use crate::distance::solve::Lengths;
use crate::distance::{self, Constraints, Placement, Points, Setting};
use crate::graph::{Edge, Graph, Vertex};
use crate::lang::{Diagnostic, Session, Value};
use crate::poly::{Poly, Power, Var};
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Tree};
use crate::univariate::roots::Real;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Builds trees, computes their polynomials, and solves frameworks. Equal work is done once.
///
/// ```
/// use crt::{Context, Edge, Engine};
///
/// let mut engine = Engine::new(Context::from_system()?);
/// let (left, right) = (engine.k4([1, 2, 3, 5])?, engine.k4([1, 3, 4, 5])?);
/// let wheel = engine.cres(&left, &right, Edge::new(1, 3)?)?;
/// let polynomial = engine.polynomial(&wheel)?;
/// assert_eq!((polynomial.len(), polynomial.degree()), (843, 8));
/// assert!(engine.circuit_poly(wheel.graph())? == polynomial);
/// assert_eq!(engine.call("is_circuit", [wheel.into()])?, true.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The [`Context`] sets the memory budget, and takes a [`Progress`](crate::Progress) to report to.
pub struct Engine {
    session: Session,
    ctx: Context,
}

/// Stops an engine's work from any thread.
#[derive(Clone)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the running call, and all later ones, fail with [`Cause::Interrupted`](crate::Cause::Interrupted).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets the engine work again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

impl Engine {
    /// An engine that writes nothing to disk.
    pub fn new(ctx: Context) -> Self {
        Self { session: Session::new(ctx.clone()), ctx }
    }

    /// The same engine, which keeps large results in `folder`, up to `bytes` in all. The command `crt` can share it.
    pub fn with_disk_cache(mut self, folder: impl Into<PathBuf>, bytes: u64) -> Self {
        self.session.set_cache_folder(Some(Folder::new(folder.into(), bytes)));
        self
    }

    /// A handle that stops this engine.
    pub fn canceller(&self) -> Canceller {
        Canceller(self.ctx.cancel_flag())
    }

    /// The session in which scripts share this engine's results.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    /// The leaf of the Cayley-Menger determinant on four vertices.
    pub fn k4(&mut self, vertices: [impl Into<Vertex>; 4]) -> Result<Tree> {
        let vertices = vertices.map(Into::into);
        self.session.compute(|ctx| Tree::simplex(&vertices, ctx))
    }

    /// The leaf in space of the Cayley-Menger determinant on five vertices.
    pub fn k5(&mut self, vertices: [impl Into<Vertex>; 5]) -> Result<Tree> {
        let vertices = vertices.map(Into::into);
        self.session.compute(|ctx| Tree::simplex(&vertices, ctx))
    }

    /// The leaf of a minor of the Cayley matrix, in which index 0 is the border. It has three more rows than its
    /// dimension.
    pub fn minor<V: Copy + Into<Vertex>>(&mut self, rows: &[V], columns: &[V]) -> Result<Tree> {
        self.minor_with_border(rows, columns, 0)
    }

    /// The same where the index `border` stands for the border, which frees 0 for a vertex.
    pub fn minor_with_border<V: Copy + Into<Vertex>>(
        &mut self,
        rows: &[V],
        columns: &[V],
        border: impl Into<Vertex>,
    ) -> Result<Tree> {
        let border = border.into();
        let [rows, columns] =
            [rows, columns].map(|side| Vec::from_iter(side.iter().map(|&it| Index::of(it.into(), border))));
        self.session.compute(|ctx| Tree::minor(&rows, &columns, ctx))
    }

    /// The leaf of any nonzero member of the Cayley-Menger ideal of the plane.
    pub fn leaf(&mut self, member: &Poly) -> Result<Tree> {
        self.leaf_in(member, Dimension::PLANE)
    }

    /// The same in any dimension.
    pub fn leaf_in(&mut self, member: &Poly, dimension: Dimension) -> Result<Tree> {
        self.session.compute(|ctx| Tree::leaf(member.clone(), dimension, ctx))
    }

    /// The node that eliminates `edge` between two trees. This does no algebra.
    pub fn cres(&mut self, left: &Tree, right: &Tree, edge: Edge) -> Result<Tree> {
        self.session.compute(|_| left.cres(right, edge))
    }

    /// A cheap tree for a circuit of the plane.
    pub fn plan(&mut self, circuit: &Graph) -> Result<Tree> {
        self.plan_in(circuit, Dimension::PLANE)
    }

    /// The same in any dimension.
    pub fn plan_in(&mut self, circuit: &Graph, dimension: Dimension) -> Result<Tree> {
        self.session.compute(|ctx| Circuit::new(circuit, dimension, ctx)?.plan(ctx))
    }

    /// The normalised polynomial of a tree.
    pub fn polynomial(&mut self, tree: &Tree) -> Result<Poly> {
        self.call_for_terms("poly", [tree.clone().into()])
    }

    /// The polynomial of a circuit. One that will not fit in memory is refused before any work.
    pub fn circuit_poly(&mut self, circuit: &Graph) -> Result<Poly> {
        self.call_for_terms("circuit_poly", [circuit.clone().into()])
    }

    /// The determinant of the Sylvester matrix in `var`, with the rows of `f` first.
    pub fn resultant(&mut self, f: &Poly, g: &Poly, var: &Var) -> Result<Poly> {
        self.call_for_terms("resultant", [f.clone().into(), g.clone().into(), var.clone().into()])
    }

    /// The normalised irreducible factors over the rationals, by rising degree.
    pub fn factor(&mut self, poly: &Poly) -> Result<Vec<Power<Poly>>> {
        self.session.compute(|ctx| crate::factor::factor(poly, ctx))
    }

    /// All real placements of a rigid framework with these squared lengths, up to congruence, to 40 digits.
    pub fn placements(&mut self, lengths: &Lengths) -> Result<Vec<Placement>> {
        self.placements_with(lengths, &Constraints::default(), None)
    }

    /// The real placements that also meet `constraints`: all of them, or at most `limit`.
    pub fn placements_with(
        &mut self,
        lengths: &Lengths,
        constraints: &Constraints,
        limit: Option<usize>,
    ) -> Result<Vec<Placement>> {
        let pair = |(vertex, point): (Vertex, Vec<_>)| (vertex, point.try_into().expect("the plane has two axes"));
        let found = self.placements_in(lengths, &constraints.into(), limit)?;
        Ok(found.into_iter().map(|points| points.into_iter().map(pair).collect()).collect())
    }

    /// The same in any dimension.
    pub fn placements_in(&mut self, lengths: &Lengths, setting: &Setting, limit: Option<usize>) -> Result<Vec<Points>> {
        let cache = self.session.cache();
        self.session.compute(|ctx| distance::placements(lengths, setting, limit, &cache, ctx))
    }

    /// The distinct plain distances between the ends of `pair` over the real placements, ascending, to 40 digits.
    pub fn distances(&mut self, lengths: &Lengths, pair: Edge, constraints: &Constraints) -> Result<Vec<BigRational>> {
        self.distances_in(lengths, pair, &constraints.into())
    }

    /// The same in any dimension.
    pub fn distances_in(&mut self, lengths: &Lengths, pair: Edge, setting: &Setting) -> Result<Vec<BigRational>> {
        let cache = self.session.cache();
        self.session.compute(|ctx| distance::distances(lengths, pair, setting, &cache, ctx))
    }

    /// The candidates for the squared distance `edge`, ascending. One may belong to no real placement.
    pub fn unknown_distance(&mut self, lengths: &Lengths, edge: Edge) -> Result<Vec<Real>> {
        self.unknown_distance_in(lengths, edge, Dimension::PLANE)
    }

    /// The same in any dimension.
    pub fn unknown_distance_in(&mut self, lengths: &Lengths, edge: Edge, dimension: Dimension) -> Result<Vec<Real>> {
        let cache = self.session.cache();
        self.session.compute(|ctx| distance::unknown_distance(lengths, edge, dimension, &cache, ctx))
    }

    /// Calls the language's predefined function `name`. What it prints is dropped.
    pub fn call(&mut self, name: &str, arguments: impl IntoIterator<Item = Value>) -> Result<Value> {
        self.session.call(name, arguments.into_iter().collect())
    }

    /// A list, as an argument for [`Engine::call`].
    pub fn list(&mut self, items: impl IntoIterator<Item = Value>) -> Result<Value> {
        self.session.list(items.into_iter().collect())
    }

    /// A map, as an argument for [`Engine::call`].
    pub fn map(&mut self, entries: impl IntoIterator<Item = (Value, Value)>) -> Result<Value> {
        self.session.map(entries.into_iter().collect())
    }

    /// Calls a function that gives a polynomial, which may be a number.
    fn call_for_terms<const N: usize>(&mut self, name: &str, arguments: [Value; N]) -> Result<Poly> {
        let value = self.call(name, arguments)?;
        self.session.compute::<_, EngineError>(|ctx| match &value {
            Value::Poly(lazy) => lazy.expand(ctx),
            number => Ok(Poly::constant(number.as_rational().expect("a constant polynomial is a number"))),
        })
    }
}
