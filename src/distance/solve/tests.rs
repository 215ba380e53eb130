use std::time::Duration;

use num_bigint::BigInt;
use num_traits::Zero;

use super::*;
use crate::base::{Context, EngineError};
use crate::cache::Cache;
use crate::graph::Graph;
use crate::poly::{Poly, Var};
use crate::rigidity::Dimension;
use crate::tree::{Tree, TreeError};

const PLANE: Dimension = Dimension::PLANE;
const K33: [(u32, u32); 9] = [(1, 4), (1, 5), (1, 6), (2, 4), (2, 5), (2, 6), (3, 4), (3, 5), (3, 6)];

fn edge(a: impl Into<Vertex>, b: impl Into<Vertex>) -> Edge {
    Edge::new(a, b).unwrap()
}

fn graph(pairs: &[(u32, u32)]) -> Graph {
    Graph::from_edges(pairs.iter().map(|&(a, b)| edge(a, b)))
}

fn wheel(rim: u32) -> Graph {
    Graph::from_edges((1..=rim).flat_map(|v| [edge(v, v % rim + 1), edge(v, rim + 1)]))
}

fn lengths(given: &[(u32, u32, i64)]) -> Lengths {
    given.iter().map(|&(a, b, length)| (edge(a, b), BigInt::from(length).into())).collect()
}

fn poly(coefficients: &[i64]) -> IntPoly {
    IntPoly::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// The squared distance of two of `points`, which are numbered from 1.
fn distance(points: &[[i64; 2]], edge: Edge) -> BigRational {
    let [p, q] = <[_; 2]>::from(edge.ends()).map(|end| points[end.positive().unwrap() as usize - 1]);
    BigInt::from((p[0] - q[0]).pow(2) + (p[1] - q[1]).pow(2)).into()
}

fn measured(graph: &Graph, points: &[[i64; 2]]) -> Lengths {
    graph.edges().iter().map(|&edge| (edge, distance(points, edge))).collect()
}

/// The numerator of `expanded` with `lengths` put in, as a primitive polynomial in the one variable left.
fn substituted(expanded: &Poly, lengths: &Lengths, unknown: Edge, ctx: &Context) -> Option<IntPoly> {
    let var = |edge: Edge| Var::distance(edge.ends().0, edge.ends().1);
    let values: Vec<_> = lengths.iter().map(|(&edge, length)| (var(edge), Poly::constant(length.clone()))).collect();
    let rest = expanded.substitute(&values, ctx).unwrap();
    let scale = BigRational::from(rest.denominator().clone());
    let coefficients = rest.coefficients_in(&var(unknown), ctx).unwrap();
    let integers = coefficients.iter().map(|c| (c.as_constant().unwrap() * &scale).to_integer());
    (!rest.is_zero()).then(|| IntPoly::new(integers.collect()).primitive())
}

#[test]
fn special_lengths_give_what_substitution_gives() {
    let (ctx, mut rng) = (Context::new(1), fastrand::Rng::with_seed(1));
    let k4 = |vertices: [u32; 4]| Tree::simplex(&vertices.map(Vertex::from), &ctx).unwrap();
    let wheel = k4([1, 2, 3, 5]).cres(&k4([1, 3, 4, 5]), edge(1, 3)).unwrap();
    let banana = k4([1, 2, 3, 4]).cres(&k4([1, 4, 5, 6]), edge(1, 4)).unwrap();
    let (mut vanished, mut dropped) = (0, 0);
    for tree in [k4([1, 2, 3, 4]), wheel, banana] {
        let expanded = tree.polynomial::<TreeError>(&Cache::new(), &mut |_, _| Ok(true), &ctx).unwrap();
        assert_eq!(total_degree(tree.graph(), PLANE, &ctx), Ok(expanded.degree()));
        for round in 0..30 {
            let unknown = *rng.choice(tree.graph().edges()).unwrap();
            let mut length = || BigRational::new(rng.u32(0..=round / 8 + 1).into(), rng.u32(1..=round / 24 + 1).into());
            let given: Lengths =
                tree.graph().edges().iter().filter(|&&e| e != unknown).map(|&e| (e, length())).collect();
            let found = circuit_at(&given, unknown, PLANE, &ctx).unwrap();
            assert_eq!(found, substituted(&expanded, &given, unknown, &ctx), "{unknown} from {given:?}");
            let degree = degree_in(tree.graph(), unknown, PLANE, &ctx).unwrap() as usize;
            vanished += usize::from(found.is_none());
            dropped += usize::from(found.is_some_and(|found| found.degree() < Some(degree)));
        }
    }
    assert!(vanished > 5 && dropped > 5, "{vanished} and {dropped}");
}

#[test]
fn degrees_are_the_published_ones() {
    // From Malić and Streinu, Computing circuit polynomials in the algebraic rigidity matroid (2023).
    let ctx = Context::new(2);
    let k33_plus_one = graph(&K33).union(&graph(&[(1, 2)]));
    assert!(k33_plus_one.edges().iter().all(|&edge| degree_in(&k33_plus_one, edge, PLANE, &ctx) == Ok(8)));
    assert_eq!(total_degree(&k33_plus_one, PLANE, &ctx), Ok(18));
    assert_eq!([edge(1, 2), edge(1, 6)].map(|edge| degree_in(&wheel(5), edge, PLANE, &ctx)), [Ok(8), Ok(8)]);
    assert_eq!(total_degree(&wheel(5), PLANE, &ctx), Ok(20));
}

#[test]
fn counted_degrees_are_those_on_lines() {
    let ctx = Context::new(4);
    for circuit in (4..=7).flat_map(|n| crate::rigidity::circuits(n, PLANE, &ctx).unwrap()) {
        assert_eq!(total_degree(&circuit, PLANE, &ctx), super::circuit::total_degree_on_lines(&circuit, PLANE, &ctx));
    }
    // A wheel with k spokes has the degree k 2^(k - 3), as a chain of k - 3 joins.
    assert_eq!(total_degree(&wheel(11), PLANE, &ctx), Ok(11 << 8));
}

#[test]
fn large_graphs_are_counted_or_refused() {
    let ctx = Context::new(3);
    assert_eq!(degree_in(&wheel(40), edge(1, 2), PLANE, &ctx), Ok(1 << 38));
    assert!(matches!(degree_in(&wheel(70), edge(1, 2), PLANE, &ctx), Err(EngineError::Limit { .. })));
    assert!(matches!(total_degree(&wheel(40), PLANE, &ctx), Err(EngineError::Limit { .. })));
}

#[test]
fn unlucky_primes_change_nothing() {
    let points = [[0, 0], [7, 1], [3, 9], [-4, 5], [2, -6], [8, 8]];
    let given = measured(&graph(&K33), &points);
    let expected = circuit_at(&given, edge(1, 2), PLANE, &Context::new(4)).unwrap().unwrap();
    assert_eq!(expected.degree(), Some(8));
    for seed in 0..6 {
        let ctx = || Context::new(seed).with_small_primes(4 + seed as u32, 3);
        assert_eq!(circuit_at(&given, edge(1, 2), PLANE, &ctx()), Ok(Some(expected.clone())));
        assert_eq!(eliminant(&given, edge(1, 2), PLANE, &ctx()), Ok(Eliminant::Roots(expected.clone())));
    }
}

#[test]
fn eliminants_tell_the_three_cases_apart() {
    let values = |given: &[_], a, b| eliminant(&lengths(given), edge(a, b), PLANE, &Context::new(5)).unwrap();
    let rhombus = [(1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 4, 1)];
    let with = |extra: &[_]| [&rhombus, extra].concat();
    assert_eq!(values(&with(&[(1, 3, 2)]), 2, 4), Eliminant::Roots(poly(&[0, -2, 1])));
    assert_eq!(values(&with(&[(1, 3, 4)]), 2, 4), Eliminant::Roots(poly(&[0, 1])));
    assert_eq!(values(&with(&[(1, 3, 2), (2, 4, 3)]), 2, 4), Eliminant::Inconsistent);
    assert_eq!(values(&with(&[(1, 3, 0)]), 2, 4), Eliminant::Free);
    assert_eq!(values(&with(&[(1, 3, 2), (4, 5, 7)]), 2, 4), Eliminant::Roots(poly(&[0, -2, 1])));
    assert_eq!(values(&rhombus.map(|(a, b, _)| (a, b, 0)), 2, 4), Eliminant::Free);
    assert_eq!(values(&[(1, 2, 0), (1, 3, 0), (2, 3, 0), (2, 4, 0), (3, 4, 0)], 1, 2), Eliminant::Roots(poly(&[0, 1])));
}

#[test]
fn the_true_placement_is_parametrized() {
    let (ctx, mut rng) = (Context::new(6), fastrand::Rng::with_seed(6));
    let at = |poly: &IntPoly, x: &BigRational| {
        poly.coefficients().iter().rev().fold(BigRational::zero(), |sum, c| sum * x + c)
    };
    let fan = wheel(4).difference(&graph(&[(1, 2)]));
    let mut finite = 0;
    for graph in [graph(&K33), fan, wheel(4)].iter().cycle().take(24) {
        // So small a grid makes many points collinear or equal.
        let points: Vec<[i64; 2]> = (0..6).map(|_| [rng.i64(0..5), rng.i64(0..3)]).collect();
        let given = measured(graph, &points);
        let found = match parametrize(&given, &ctx).unwrap() {
            Realizations::Finite(found) => found,
            other => {
                assert_eq!(other, Realizations::Infinite);
                continue;
            }
        };
        finite += 1;
        let factors = found.poly.factor(&ctx).unwrap();
        let mut roots = factors.iter().filter_map(|(factor, _)| match factor.coefficients() {
            [constant, leading] => Some(BigRational::new(-constant, leading.clone())),
            _ => None,
        });
        assert!(roots.any(|root| {
            let value = |numerator: &IntPoly| at(numerator, &root) / at(&found.denominator, &root);
            let norm = value(&found.norm);
            let fits = |a: Vertex, b: Vertex| {
                let [p, q] = [a, b].map(|v| [&found.along[&v][0], &found.across[&v]].map(value));
                let [x, y] = [0, 1].map(|axis| (&p[axis] - &q[axis]).pow(2));
                (if norm.is_zero() { x } else { x + y / &norm }) * &given[&edge(found.pins[0], found.pins[1])]
                    == distance(&points, edge(a, b))
            };
            Graph::complete(graph.vertices()).edges().iter().all(|pair| fits(pair.ends().0, pair.ends().1))
        }));
    }
    assert!(finite > 10);
    let clash = lengths(&[(1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 4, 1), (1, 3, 2), (2, 4, 3)]);
    assert_eq!(parametrize(&clash, &ctx), Ok(Realizations::Empty));
}

#[test]
fn the_proof_refuses_a_list_that_lacks_a_solution_or_has_a_false_one() {
    use super::frame::Frame;
    use super::parametrize::{Candidate, candidate};
    use super::proof::{Claim, Parameter, Verdict};

    // Two of its placements are simple, and one is double.
    let given = lengths(&[(1, 2, 16), (1, 3, 4), (1, 4, 20), (2, 3, 20), (2, 4, 4), (3, 5, 8), (4, 5, 8)]);
    let ctx = Context::new(7);
    let frame = Frame::new(graph_of(&given), PLANE, Some(&given)).unwrap().unwrap();
    let parameter = Parameter::random(&frame, 1, &ctx);
    let claim = Claim { frame: &frame, lengths: &given, parameter: &parameter };
    let Candidate::Points(mut points) = candidate(&claim, &ctx).unwrap() else { panic!("the parameter separates") };
    assert_eq!(points.poly.degree(), Some(3));
    let prove =
        |points: &_, count, seconds| claim.prove(points, Some(count), Duration::from_secs(seconds), &ctx).unwrap();
    assert_eq!([prove(&points, 4, 600), prove(&points, 4, 0)], [Verdict::Proved, Verdict::OnlySound]);
    for (factor, _) in points.poly.factor(&ctx).unwrap() {
        // At the root r of a·t + b, each value n(r) / q'(r) is kept, over the derivative of the new polynomial.
        let [b, a] = factor.coefficients() else { panic!("the placements are rational") };
        let root = BigRational::new(-b, a.clone());
        let at = |p: &IntPoly| p.coefficients().iter().rev().fold(BigRational::zero(), |sum, c| sum * &root + c);
        let values: Vec<_> = points.numerators.iter().map(|n| at(n) / at(&points.poly.derivative())).collect();
        let scale = crate::modular::euclid::common_multiple(values.iter().map(|value| value.denom()));
        let numerators = values.iter().map(|value| IntPoly::new(vec![(value * a * &scale).to_integer()])).collect();
        let one = proof::Points { poly: IntPoly::new(vec![b * &scale, a * &scale]), numerators };
        assert_eq!([prove(&one, 1, 600), prove(&one, 4, 600)], [Verdict::Proved, Verdict::Failed]);
    }
    points.numerators[4] = points.numerators[4].sub(&IntPoly::one());
    assert_eq!(prove(&points, 3, 600), Verdict::Failed);
}

#[test]
fn unlucky_primes_lose_no_realization() {
    let given = lengths(&[(1, 2, 16), (1, 3, 4), (1, 4, 20), (2, 3, 20), (2, 4, 4), (3, 5, 8), (4, 5, 8)]);
    for seed in 0..40 {
        let found = parametrize(&given, &Context::new(seed).with_small_primes(3 + seed as u32 % 5, 4));
        assert!(matches!(&found, Ok(Realizations::Finite(all)) if all.poly.degree() == Some(3)), "{seed}: {found:?}");
    }
}
