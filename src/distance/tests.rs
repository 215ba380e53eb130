//! The solver by steps and paths against the exact one, which takes a whole framework at once.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::construction::{Action, Construction, Exactly};
use super::error::Result;
use super::framework::{Explorer, Framework, Next};
use super::lengths::Merged;
use super::search::Search;
use super::solve::{self, Lengths, graph_of};
use super::unknown::distance_poly;
use super::*;
use crate::base::Context;
use crate::base::testing::rounds;
use crate::cache::Cache;
use crate::graph::{Edge, Graph, Vertex};
use crate::rigidity::{self, Dimension, laman_graphs};

const PLANE: Dimension = Dimension::PLANE;

#[derive(Clone, Copy, Debug)]
enum Kind {
    General,
    /// From points of a small grid.
    Special,
    NearlySpecial,
    Huge,
    Tiny,
    /// Some points are far closer together than the others.
    Clustered,
}

fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(exponent)
}

fn lengths(graph: &Graph, kind: Kind, rng: &mut Rng) -> Lengths {
    let side = if matches!(kind, Kind::Special | Kind::NearlySpecial) { 4 } else { 200 };
    let mut cells: Vec<i64> = (0..side * side).collect();
    rng.shuffle(&mut cells);
    let nudge = power_of_ten(-[5, 12, 30][rng.usize(..3)]);
    let point = |at: usize| {
        [cells[at] / side, cells[at] % side].map(|whole| {
            let whole = BigRational::from(BigInt::from(whole));
            match kind {
                Kind::General | Kind::Special => whole,
                Kind::NearlySpecial => whole + &nudge * BigInt::from(rng.i64(-9..10)),
                Kind::Huge => whole * power_of_ten(200),
                Kind::Tiny => whole * power_of_ten(-200),
                Kind::Clustered => {
                    if at.is_multiple_of(3) {
                        whole * &nudge
                    } else {
                        whole
                    }
                }
            }
        })
    };
    let points: Vec<[BigRational; 2]> = (0..graph.vertices().len()).map(point).collect();
    let squared = |[a, b]: [usize; 2]| (0..2).map(|axis| (&points[a][axis] - &points[b][axis]).pow(2)).sum();
    graph.edges().iter().copied().zip(graph.indexed_edges().map(squared)).collect()
}

/// A minimally rigid graph under random labels. Most have no vertex of degree 2.
fn graph(vertices: usize, rng: &mut Rng, ctx: &Context) -> Graph {
    let mut all = laman_graphs(vertices, ctx).unwrap();
    if vertices > 5 && rng.u8(..4) > 0 {
        all.retain(|g| g.vertices().iter().all(|&v| g.edges().iter().filter(|edge| edge.meets(v)).count() > 2));
    }
    let mut labels: Vec<Vertex> = Vertex::up_to(19).collect();
    rng.shuffle(&mut labels);
    all[rng.usize(..all.len())].relabel(&|v| labels[v.positive().unwrap() as usize]).unwrap()
}

fn non_edge(graph: &Graph, rng: &mut Rng) -> Edge {
    let vertex = |rng: &mut Rng| *rng.choice(graph.vertices()).unwrap();
    std::iter::repeat_with(|| Edge::new(vertex(rng), vertex(rng)))
        .flatten()
        .find(|&edge| !graph.contains(edge))
        .unwrap()
}

fn exactly(lengths: &Lengths, ctx: &Context) -> Result<BTreeSet<Points>> {
    let Merged { lengths, .. } = Merged::new(lengths).unwrap();
    let (graph, cache, mut found) = (graph_of(&lengths), Cache::new(), BTreeSet::new());
    let (plan, framework) =
        (Construction::new(&graph, &[], Exactly::Everything, ctx)?, Framework::free(lengths, PLANE));
    let mut points: Vec<_> = graph.vertices().iter().map(|&v| (v, vec![BigRational::zero(); 2])).collect();
    Search::new(&framework, &plan, &cache, ctx).run(&mut |search| {
        search.update(&mut points)?;
        let is_below = points.iter().map(|(_, p)| &p[1]).find(|y| !y.is_zero()).is_some_and(Signed::is_negative);
        assert!(
            found.insert(
                points
                    .iter()
                    .map(|(v, p)| (*v, vec![p[0].clone(), if is_below { -&p[1] } else { p[1].clone() }]))
                    .collect()
            )
        );
        Ok(Next::Any)
    })?;
    Ok(found)
}

fn compare_placements(kind: Kind, sizes: &[usize], count: usize) {
    let (ctx, cache, mut rng, mut compared) = (Context::new(1), Cache::new(), Rng::with_seed(kind as u64), 0);
    for &vertices in sizes.iter().cycle().take(rounds(count)) {
        let mut graph = graph(vertices, &mut rng, &ctx);
        if rng.u8(..4) == 0 {
            graph = graph.union(&Graph::from_edges([non_edge(&graph, &mut rng)]));
        }
        let lengths = lengths(&graph, kind, &mut rng);
        let found = placements(&lengths, &Setting::default(), None, &cache, &ctx);
        match exactly(&lengths, &ctx) {
            Ok(expected) => {
                assert!(!expected.is_empty() && found == Ok(Vec::from_iter(expected)), "{lengths:?} gave {found:?}");
                compared += 1;
            }
            // The complex realizations move. The real ones may still be finitely many.
            Err(_) => {
                assert!(found.as_ref().map_or_else(|fault| *fault == DistanceError::Flexes, |all| !all.is_empty()))
            }
        }
    }
    assert!(2 * compared > count);
}

#[test]
fn placements_at_general_lengths() {
    compare_placements(Kind::General, &[5, 6, 6, 7, 7], 20);
}

#[test]
fn placements_at_special_lengths() {
    compare_placements(Kind::Special, &[5, 6, 6, 7], 60);
}

#[test]
fn placements_at_nearly_special_lengths() {
    compare_placements(Kind::NearlySpecial, &[5, 6, 6], 18);
}

#[test]
fn placements_at_huge_tiny_and_mixed_lengths() {
    [Kind::Huge, Kind::Tiny, Kind::Clustered].into_iter().for_each(|kind| compare_placements(kind, &[5, 6, 6], 9));
}

#[test]
fn polynomials_are_those_of_the_exact_solver() {
    let (ctx, cache, mut rng) = (Context::new(2), Cache::new(), Rng::with_seed(2));
    let kinds =
        [Kind::General, Kind::Special, Kind::NearlySpecial, Kind::Special, Kind::Huge, Kind::Tiny, Kind::Clustered];
    for (&kind, &vertices) in kinds.iter().cycle().zip([4, 5, 6, 6].iter().cycle()).take(rounds(42)) {
        let graph = graph(vertices, &mut rng, &ctx);
        let (lengths, unknown) = (lengths(&graph, kind, &mut rng), non_edge(&graph, &mut rng));
        let circuit =
            Dimension::PLANE.find_circuit(&graph.union(&Graph::from_edges([unknown])), &ctx).unwrap().unwrap();
        let expected = solve::circuit_at(&lengths::restrict(&lengths, &circuit), unknown, PLANE, &ctx).unwrap();
        let expected = expected.map(|p| p.primitive()).unwrap_or_default();
        assert_eq!(distance_poly(&lengths, unknown, PLANE, &cache, &ctx), Ok(expected), "{unknown} from {lengths:?}");
    }
}

#[test]
fn two_sums_at_special_lengths_give_what_the_exact_solver_gives() {
    let (ctx, cache, mut rng) = (Context::new(3), Cache::new(), Rng::with_seed(3));
    let sums = [6, 7].into_iter().flat_map(|vertices| rigidity::circuits(vertices, PLANE, &ctx).unwrap().to_vec());
    let sums: Vec<Graph> = sums.filter(|circuit| circuit.separations(&ctx).unwrap() > 0).collect();
    let (mut zeros, mut others) = (0, 0);
    for circuit in sums.iter().cycle().take(rounds(24)) {
        let unknown = *rng.choice(circuit.edges()).unwrap();
        let given = circuit.edges().iter().filter(|&&edge| edge != unknown);
        let lengths: Lengths =
            given.map(|&edge| (edge, BigInt::from([0, 1, 1, 1, 1, 2, 3, 4][rng.usize(..8)]).into())).collect();
        let piece = |lengths: &Lengths, edge| Ok(solve::circuit_at(lengths, edge, PLANE, &ctx)?.unwrap_or_default());
        let found = two_sums::polynomial(&lengths, unknown, &piece, &cache, &ctx).unwrap().unwrap();
        let found = found.degree().map(|_| found.primitive());
        assert_eq!(found, solve::circuit_at(&lengths, unknown, PLANE, &ctx).unwrap(), "{unknown} from {lengths:?}");
        *(if found.is_none() { &mut zeros } else { &mut others }) += 1;
    }
    assert!(zeros > 0 && others > 10, "{zeros} and {others}");
}

#[test]
fn spheres_give_in_the_plane_what_ruler_and_compass_give() {
    let (ctx, cache, mut rng, mut compared) = (Context::new(6), Cache::new(), Rng::with_seed(6), 0);
    let kinds = [Kind::General, Kind::Special, Kind::Special, Kind::NearlySpecial, Kind::Special];
    for (&kind, &vertices) in kinds.iter().cycle().zip([5, 6, 7, 6].iter().cycle()).take(rounds(80)) {
        let mut graph = graph(vertices, &mut rng, &ctx);
        (0..rng.u8(..3)).for_each(|_| graph = graph.union(&Graph::from_edges([non_edge(&graph, &mut rng)])));
        let Merged { lengths, .. } = Merged::new(&lengths(&graph, kind, &mut rng)).unwrap();
        let mut framework = Framework::free(lengths, PLANE);
        let corners = graph_of(&framework.lengths).vertices().to_vec();
        let triples = (0..rng.u8(..3)).map(|_| rng.choose_multiple(corners.iter().copied(), 3)).collect();
        framework.setting.oriented = Some(triples).filter(|_| corners.len() > 2);
        let all = |search: &mut dyn Explorer| {
            let (mut points, mut found) =
                (Vec::from_iter(corners.iter().map(|&v| (v, vec![Zero::zero(); 2]))), Vec::new());
            search.visit(&mut |search| {
                search.update(&mut points)?;
                found.push(points.clone());
                Ok(Next::Any)
            })?;
            found.sort();
            Ok(found)
        };
        let (found, expected) =
            (spheres::explore(&framework, &cache, &ctx, &all), explore::explore(&framework, &cache, &ctx, &all));
        // Either may find the real placements finitely many where the other sees that complex ones move.
        if let (Ok((found, _)), Ok(expected)) = (&found, &expected) {
            assert_eq!(found, expected, "{:?} {:?}", framework.lengths, framework.setting);
            compared += 1;
        } else {
            assert!([found.err(), expected.err()].iter().flatten().all(|fault| *fault == DistanceError::Flexes));
        }
    }
    assert!(compared > 60);
}

#[test]
fn the_steps_of_every_small_graph_multiply_to_its_count() {
    let ctx = Context::new(4);
    for graph in (3..=8).flat_map(|vertices| laman_graphs(vertices, &ctx).unwrap().to_vec()) {
        assert_eq!(
            realization_count(&graph, PLANE, &Cache::new(), &ctx).unwrap(),
            rigidity::realization_count(&graph, &ctx).unwrap(),
            "{graph}"
        );
    }
}

#[test]
fn a_baranov_truss_is_one_core_with_a_path_for_each_assembly_mode() {
    let (ctx, data) = (Context::new(5), include_str!("../../tests/data/frameworks.json"));
    for truss in serde_json::from_str::<serde_json::Value>(data).unwrap()["baranov"].as_array().unwrap() {
        let graph = crate::formats::graph6::decode(truss["graph6"].as_str().unwrap(), &ctx).unwrap();
        let plan = Construction::new(&graph, &[], Exactly::Nothing, &ctx).unwrap();
        let cores = plan
            .steps
            .iter()
            .filter_map(|step| if let Action::Core(links) = &step.action { Some(links) } else { None });
        let paths: Vec<_> = cores
            .map(|links| cores::Core::new(links, &ctx).unwrap().start(&Cache::new(), &ctx).unwrap().solutions.len())
            .collect();
        assert_eq!(paths, [truss["modes"].as_u64().unwrap() as usize]);
    }
}
