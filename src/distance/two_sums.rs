//! The polynomial of an unknown distance in a circuit that is a 2-sum, at any lengths.
//!
//! The polynomial of a 2-sum is the resultant, in the shared edge, of those of its two circuits. That commutes with
//! putting lengths in, if each operand keeps its general degree. So each branch of the circuit becomes a polynomial in
//! one variable, and only the piece that holds the unknown is needed in several. If all their roots are rational, it is
//! not needed even in those.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::error::Result;
use super::lengths::restrict;
use super::solve::{self, Lengths, graph_of};
use crate::base::{self, Context, EngineError};
use crate::cache::Cache;
use crate::cayley::variable;
use crate::graph::{Edge, Graph};
use crate::poly::Poly;
use crate::resultant::Lazy;
use crate::rigidity::Dimension;
use crate::tree::{Circuit, Evaluator, TreeError};
use crate::univariate::roots::{Real, real_roots};
use crate::univariate::{IntPoly, MAX_DEGREE};

/// The most vertices of a piece whose whole polynomial is computed. That takes a second at most.
const EXPANDED_VERTICES: usize = 6;

/// The degree at least doubles with every two vertices, so no larger circuit is worth cutting.
const MAX_VERTICES: usize = 64;

/// Gives the polynomial of one edge of a circuit from the lengths of the others. It may be zero.
pub type Solver<'a> = dyn Fn(&Lengths, Edge) -> Result<IntPoly> + 'a;

/// The polynomial of `unknown`, if its circuit is a 2-sum, and its piece is small or has branches with rational roots.
pub fn polynomial(
    lengths: &Lengths,
    unknown: Edge,
    solver: &Solver,
    cache: &Cache,
    ctx: &Context,
) -> Result<Option<IntPoly>> {
    let whole = graph_of(lengths).union(&Graph::from_edges([unknown]));
    let (mut piece, mut branches) = (whole.clone(), Vec::new());
    if piece.vertices().len() > MAX_VERTICES {
        return Ok(None);
    }
    // The largest branch goes first, so that none holds the edge of an earlier one.
    loop {
        let splits = piece.two_splits(ctx)?.into_iter().flatten().map(|split| {
            let [near, far] =
                if split.parts[0].contains(unknown) { split.parts } else { [1, 0].map(|at| split.parts[at].clone()) };
            (near, far, split.edge)
        });
        let Some((near, far, edge)) = splits.min_by_key(|(near, ..)| near.edges().len()) else { break };
        piece = near;
        branches.push((far, edge));
    }
    if branches.is_empty() {
        return Ok(None);
    }
    let general = solve::degree_in(&whole, unknown, Dimension::PLANE, ctx)?;
    if general > MAX_DEGREE as u64 {
        return Err(EngineError::limit(format!("a polynomial of degree {general}"), MAX_DEGREE).into());
    }
    let solved = |(graph, edge): (Graph, Edge)| {
        Ok(Branch {
            poly: solver(&restrict(lengths, &graph), edge)?,
            degree: solve::degree_in(&graph, edge, Dimension::PLANE, ctx)?,
            edge,
        })
    };
    let branches = branches.into_iter().map(solved).collect::<Result<Vec<_>>>()?;
    let own = restrict(lengths, &piece);
    if branches.iter().any(|branch| branch.poly.degree().is_none()) {
        return Ok(Some(IntPoly::default()));
    } else if let Some(cases) = rational_cases(&own, &branches, ctx)? {
        let mut product = IntPoly::one();
        for (lengths, multiplicity) in cases {
            let factor = solver(&lengths, unknown)?;
            product = (0..multiplicity).try_fold(product, |product, _| product.mul(&factor, ctx))?;
        }
        return Ok(Some(product));
    } else if piece.vertices().len() > EXPANDED_VERTICES {
        return Ok(None);
    }
    let whole = circuit_polynomial(&piece, cache, ctx)?;
    let values = own.into_iter().map(|(edge, length)| (variable(edge), Poly::constant(length)));
    let mut rest = whole.substitute(&Vec::from_iter(values), ctx)?;
    // The degrees that `rest` has at general lengths are those of the whole, times this.
    let mut stretch = 1;
    for Branch { poly, degree, edge } in branches {
        let general = [degree, u64::from(whole.degree_in(&variable(edge))) * stretch];
        rest = resultant([Poly::from_dense(&poly, variable(edge)), rest], edge, general, ctx)?;
        stretch *= degree;
    }
    Ok(Some(rest.to_dense()?))
}

/// What hangs on the piece at one edge.
struct Branch {
    edge: Edge,
    poly: IntPoly,
    /// The degree at general lengths.
    degree: u64,
}

/// The piece's `own` lengths with each choice of a root for each branch, and its multiplicity, if all roots are
/// rational. The resultants are then a product over these.
fn rational_cases(own: &Lengths, branches: &[Branch], ctx: &Context) -> base::Result<Option<Vec<(Lengths, u32)>>> {
    let mut cases = vec![(own.clone(), 1)];
    for Branch { edge, poly, degree } in branches {
        let mut roots = Vec::new();
        for (factor, multiplicity) in poly.square_free(ctx)? {
            let rational = |root| if let Real::Rational(root) = root { Some((root, multiplicity)) } else { None };
            roots.extend(real_roots(&factor, ctx)?.into_iter().filter_map(rational));
        }
        if roots.iter().map(|root| u64::from(root.1)).sum::<u64>() < *degree {
            return Ok(None);
        }
        let with = |(lengths, count): &(Lengths, u32), (root, multiplicity): &(BigRational, u32)| {
            (lengths.clone().into_iter().chain([(*edge, root.clone())]).collect(), count * multiplicity)
        };
        cases = cases.iter().flat_map(|case| roots.iter().map(|root| with(case, root))).collect();
    }
    Ok(Some(cases))
}

fn circuit_polynomial(circuit: &Graph, cache: &Cache, ctx: &Context) -> base::Result<Poly> {
    let evaluator = Evaluator { cache, planner: Circuit::plan, ctx };
    let tree = Circuit::new(circuit, Dimension::PLANE, ctx).and_then(|circuit| circuit.plan(ctx));
    match tree.and_then(|tree| evaluator.lazy::<TreeError>(&tree, &mut |_, _| Ok(true))) {
        Ok(polynomial) => polynomial.expand(ctx),
        Err(TreeError::Engine(fault)) => Err(fault),
        Err(_) => Err(EngineError::Unverified { what: "the polynomial of a small circuit" }),
    }
}

/// Up to a constant, the resultant in `edge` of two polynomials that are taken to have the `general` degrees. The first
/// has no other variable.
fn resultant([branch, rest]: [Poly; 2], edge: Edge, general: [u64; 2], ctx: &Context) -> base::Result<Poly> {
    let var = variable(edge);
    let [lost, rest_lost] =
        [(&branch, general[0]), (&rest, general[1])].map(|(p, degree)| degree.saturating_sub(p.degree_in(&var).into()));
    if branch.is_zero() || rest.is_zero() || (lost > 0 && rest_lost > 0) {
        return Ok(Poly::integer(BigInt::ZERO));
    }
    // Each root that the branch has lost to infinity brings the other's leading coefficient.
    let leading = rest.coefficients_in(&var, ctx)?.pop().expect("the polynomial is not zero");
    Lazy::resultant(branch, rest, var).expand(ctx)?.mul(&leading.pow(lost, ctx)?, ctx)
}
