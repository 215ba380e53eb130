//! Each way to the slices against the plain Sylvester determinant, with and without symmetry.

use std::sync::Mutex;

use num_bigint::BigInt;

use super::laplace::Laplace;
use super::slicer::{Slicer, Way};
use super::*;
use crate::base::workers;
use crate::cache::Cache;
use crate::cayley::testing::side;
use crate::expand::orbits::{Listing, Symmetry};
use crate::expand::{ExpandError, Job, Part, load};
use crate::graph::{Edge, Graph, Vertex};
use crate::poly::build::Terms;
use crate::poly::testing::{parse, random_integer, sylvester, vars};
use crate::resultant::{Method, OnDisk};
use crate::rigidity::circuits;
use crate::tree::{Tree, TreeError};

/// A sum of random terms of one total degree.
fn form(rng: &mut fastrand::Rng, vars: &[Var], terms: usize, degree: u32, bits: u32) -> Poly {
    let term = |_| {
        let mut exponents = vec![0; vars.len()];
        (0..degree).for_each(|_| exponents[rng.usize(..vars.len())] += 1);
        (exponents, random_integer(rng, bits))
    };
    Poly::from_terms(vars, (0..terms).map(term))
}

/// The factor of highest degree.
fn sliceable(f: &Poly, g: &Poly, var: &Var, ctx: &Context) -> Option<Sliceable> {
    (f.degree_in(var) > 0 && g.degree_in(var) > 0 && !sylvester(f, g, var).is_zero()).then_some(())?;
    let resultant = Arc::new(Resultant::new(f.clone(), g.clone(), var.clone(), Method::Interpolation));
    let factors = 0..resultant.multiplicities(ctx).unwrap().len();
    let largest = factors.max_by_key(|&index| resultant.factor_degrees(index, ctx).unwrap().total)?;
    Sliceable::of_factor(&resultant, largest, Default::default(), ctx).unwrap()
}

/// The polynomial that all the slices make, and the number of their terms.
fn sum_of_slices(slicer: &Slicer, cut: &Cut, ctx: &Context) -> (Poly, usize) {
    let (symmetry, chunks) = (slicer.ranking.symmetry, Mutex::new(Vec::new()));
    let keep = |chunk| {
        workers::lock(&chunks).push(chunk);
        Ok(())
    };
    let take = |_, slice: Slice| slice.terms(&mut &keep, ctx);
    slicer.each(&Vec::from_iter(cut.slices.iter().map(Vec::as_slice)), &take, ctx).unwrap();
    let (chunks, mut terms) = (chunks.into_inner().unwrap(), Terms::default());
    chunks.iter().for_each(|chunk| symmetry.unfold(chunk, Listing::All, |_| true, &mut terms));
    let poly = symmetry.frame.sum(terms);
    assert_eq!(chunks.iter().map(|chunk| symmetry.orbits(chunk).terms).sum::<u64>(), poly.len() as u64);
    (poly, chunks.iter().map(Poly::len).sum())
}

/// Checks every way that serves `sliceable`. Gives the number of stored terms, and whether minors served.
fn check(sliceable: &Sliceable, symmetry: &Symmetry, ctx: &Context) -> (usize, bool) {
    let Form::Quotient(division) = &sliceable.form else { panic!("the sliceable has terms") };
    let [f, g] = &division.operands().polys;
    let divide = |poly: Poly, d: &Power<Poly>| {
        poly.div_exact(&d.base.pow(d.exponent.into(), ctx).unwrap(), ctx).unwrap().unwrap()
    };
    let expected = division.divisors.iter().fold(sylvester(f, g, &division.operands().var), divide);
    let exact = &Context::new(7);
    let cut = sliceable.cut(symmetry, exact).unwrap();
    let ranking = &cut.ranking(symmetry);
    let hull = division.hull(symmetry, exact).unwrap();
    let mut ways = vec![Way::Whole(expected.clone()), Way::Extract(division, hull, ctx.clone())];
    let sides = laplace::Sides::of(division, &sliceable.frame);
    ways.extend(sides.map(|sides| Way::Laplace(Box::new(Laplace::new(&sides, ranking, cut.depth(), ctx).unwrap()))));
    let (has_minors, mut stored) = (ways.len() == 3, 0);
    for slicer in ways.into_iter().map(|way| Slicer { ranking, way }) {
        let (poly, count) = sum_of_slices(&slicer, &cut, ctx);
        assert_eq!(poly, expected, "{f} and {g} by {}", slicer.method());
        stored = count;
    }
    (stored, has_minors)
}

#[test]
fn every_way_gives_the_sylvester_determinant_over_its_small_factors() {
    let (mut by_minors, mut with_divisors) = (0, 0);
    for seed in 0..90 {
        let (mut rng, vars) = (fastrand::Rng::with_seed(seed), vars(7));
        let (var, shared) = (&vars[3], rng.usize(..3));
        let bits = [3, 3, 14, 70][rng.usize(..4)];
        let mut operand = |vars: &[Var]| {
            let (terms, degree) = (rng.usize(3..14), rng.u32(1..4));
            form(&mut rng, vars, terms, degree, bits)
        };
        let (mut f, g) = (operand(&vars[..4 + shared]), operand(&vars[3..]));
        if seed % 3 == 0 {
            f = f.mul(&form(&mut rng, &vars[..2], 2, 1, 3), &Context::new(0)).unwrap();
        }
        let Some(sliceable) = sliceable(&f, &g, var, &Context::new(seed)) else { continue };
        let ctx = if seed % 4 == 0 { Context::new(seed).with_small_primes(9, 6) } else { Context::new(seed) };
        by_minors += usize::from(check(&sliceable, &sliceable.symmetry(&[], &Context::new(0)).unwrap(), &ctx).1);
        with_divisors +=
            usize::from(matches!(&sliceable.form, Form::Quotient(division) if !division.divisors.is_empty()));
    }
    assert!(by_minors >= 10 && with_divisors >= 10, "{by_minors} and {with_divisors}");
}

#[test]
fn symmetries_are_found_with_their_signs_and_others_are_not() {
    let ctx = &Context::new(1);
    let cubic = |[a, b, s]: [&str; 3]| {
        parse(&format!("x^3 + ({a} + {b})*x^2 + ({a}*{b} + 3*{s}^2)*x + {a}^3 + {b}^3 - {s}*{a}*{b}"))
    };
    let sliceable = sliceable(&cubic(["a", "b", "s"]), &cubic(["c", "d", "s"]), &Var::symbol("x"), ctx).unwrap();
    // These make all 24 permutations of a, b, c and d. Exchanging two cubics changes the sign of their resultant.
    let symmetry = sliceable.symmetry(&[vec![1, 0, 2, 3, 4], vec![1, 2, 3, 0, 4]], ctx).unwrap();
    assert_eq!(symmetry.elements().len(), 8);
    assert!(symmetry.elements().iter().all(|element| element.negates == (element.images[0] >= 2)));
    let (all, _) = check(&sliceable, &sliceable.symmetry(&[], &Context::new(0)).unwrap(), ctx);
    let (stored, has_minors) = check(&sliceable, &symmetry, ctx);
    assert!(has_minors && all / 8 <= stored && stored < all / 5, "{stored} of {all}");
}

#[test]
fn a_group_that_is_too_large_gives_way_to_a_subgroup() {
    let sum =
        Poly::from_terms(&vars(7), (0..7).map(|at| ((0..7).map(|i| u32::from(i == at)).collect(), BigInt::from(1))));
    let generators = [vec![1, 2, 3, 4, 5, 6, 0], vec![1, 0, 2, 3, 4, 5, 6]];
    assert_eq!(
        Sliceable::of_terms(sum, Default::default())
            .unwrap()
            .symmetry(&generators, &Context::new(1))
            .unwrap()
            .elements()
            .len(),
        7
    );
}

fn polynomial(tree: &Tree, ctx: &Context) -> Poly {
    tree.polynomial::<TreeError>(&Cache::new(), &mut |_, _| Ok(true), ctx).unwrap()
}

/// The polynomial that the slices of a norm make with these `symbols`.
fn by_norm(norm: Norm, symbols: Symbols, expected: &Poly, dimension: Dimension, ctx: &Context) -> Poly {
    let (exact, program) = (&Context::new(3), norm.program());
    let frame = Sliceable::of_terms(expected.clone(), dimension).unwrap().frame;
    let sliceable = Sliceable { frame, form: Form::Norm(Box::new(norm.clone()), program) };
    let symmetry = sliceable.symmetry(&automorphisms(expected.vars(), exact).unwrap(), exact).unwrap();
    let mut cut = sliceable.cut(&symmetry, exact).unwrap();
    if !sliceable.is_fixed_by(&norm.removal, symbols, cut.fixed()) {
        cut.slices = vec![Vec::new()];
    }
    let (ranking, hull) = (&cut.ranking(&symmetry), norm.hull(&symmetry, exact).unwrap());
    let way = Way::Together(Box::new(together::Together::new(norm, symbols, ranking, hull, ctx).unwrap()));
    sum_of_slices(&Slicer { ranking, way }, &cut, ctx).0
}

/// The tree of Malić and Streinu.
fn k33_plus_one(ctx: &Context) -> Tree {
    let minor = Tree::minor(&side([0, 1, 3, 4, 6]), &side([0, 3, 4, 5, 6]), ctx).unwrap();
    [([1, 2, 3, 5], 3, 5), ([1, 3, 4, 6], 1, 3), ([1, 4, 5, 6], 4, 6)].iter().fold(minor, |tree, (k4, a, b)| {
        tree.cres(&Tree::simplex(&k4.map(Into::into), ctx).unwrap(), Edge::new(*a, *b).unwrap()).unwrap()
    })
}

#[test]
fn k33_plus_one_as_a_norm_is_that_of_the_papers_tree() {
    let (ctx, plane) = (&Context::new(5), Dimension::PLANE);
    let tree = k33_plus_one(ctx);
    let (expected, tower) = (polynomial(&tree, ctx), Removal::all(tree.graph(), plane).remove(0));
    assert!(tower.is_tower() && expected.len() == 1_018_050);
    for (removal, symbols) in [(&tower, Symbols::OneVertex), (&tower.without_tower(), Symbols::OneVertex)] {
        let norm = Norm::new(removal, expected.vars(), ctx).unwrap().unwrap();
        let found = by_norm(norm, symbols, &expected, plane, ctx);
        assert!(found == expected || found == expected.neg());
    }
}

#[test]
fn a_small_circuit_is_its_norm_at_every_vertex_unless_it_is_a_2_sum() {
    let (mut rng, mut norms, mut powers) = (fastrand::Rng::with_seed(2), 0, 0);
    for (vertices, dimension) in [(5, Dimension::PLANE), (6, Dimension::PLANE), (6, Dimension::SPACE)] {
        for graph in circuits(vertices, dimension, &Context::new(0)).unwrap() {
            let (ctx, mut labels) = (&Context::new(rng.u64(..)), Vec::from_iter(1..=12));
            rng.shuffle(&mut labels);
            let graph: Graph =
                graph.relabel(&|vertex| Vertex::from(labels[vertex.positive().unwrap() as usize])).unwrap();
            let expected = polynomial(&Circuit::new(&graph, dimension, ctx).unwrap().plan(ctx).unwrap(), ctx);
            let point = Vec::from_iter(expected.vars().iter().map(|_| rng.u64(..1 << 40)));
            let (field, mut values) = (Field::random(&mut rng), Vec::new());
            let (removals, value) = (Removal::all(&graph, dimension), expected.evaluate_mod(field, &point));
            for (at, removal) in removals.iter().flat_map(|it| [it.clone(), it.without_tower()]).enumerate() {
                let Some(norm) = Norm::new(&removal, expected.vars(), ctx).unwrap() else {
                    assert!(graph.separations(ctx).unwrap() > 0);
                    powers += 1;
                    continue;
                };
                values.extend(norm.program().values(&point, field).unwrap());
                if at == 0 || at == 1 && vertices == 5 {
                    // A coefficient of these needs several of such primes, and some divisions are by zero.
                    let ctx = &ctx.clone().with_small_primes(20, if vertices == 5 { 3 } else { 0 });
                    let found = by_norm(norm.times(1 << 22), Symbols::TwoVertices, &expected, dimension, ctx);
                    assert_eq!(found.normalized(), expected, "{graph}");
                    norms += 1;
                }
            }
            assert!(values.iter().all(|&own| own == values[0] && [value, field.neg(value)].contains(&own)), "{graph}");
        }
    }
    assert!(norms >= 6 && powers > 0, "{norms} and {powers}");
}

/// Their terms are too many for a test, but a nonzero member of the ideal with the least degree is the polynomial.
#[test]
fn every_3_connected_circuit_on_7_vertices_has_a_norm_of_its_degree_that_vanishes_in_the_plane() {
    let (ctx, plane, mut count) = (&Context::new(9), Dimension::PLANE, 0);
    for graph in circuits(7, plane, ctx).unwrap().into_iter().filter(|graph| graph.separations(ctx).unwrap() == 0) {
        let sliceable = Sliceable::of_circuit(&Circuit::new(&graph, plane, ctx).unwrap(), ctx).unwrap().unwrap();
        let (frame, points) = (&sliceable.frame, cayley::PointSet::random(plane, ctx));
        assert_eq!(frame.total, crate::rigidity::circuit_degree(&graph, ctx).unwrap(), "{graph}");
        let point =
            Point { field: points.field, coordinates: frame.vars.iter().map(|var| points.value(var)).collect() };
        assert_eq!(sliceable.value(&point, ctx).unwrap(), Some(0), "{graph}");
        count += 1;
    }
    assert_eq!(count, 13);
}

#[test]
fn the_parts_of_a_norm_fill_a_folder_that_loads_as_the_polynomial() {
    let (ctx, plane) = (&Context::new(4), Dimension::PLANE);
    for graph in circuits(6, plane, ctx).unwrap().into_iter().filter(|graph| graph.separations(ctx).unwrap() == 0) {
        let (circuit, folder) = (Circuit::new(&graph, plane, ctx).unwrap(), tempfile::tempdir().unwrap());
        let job = Job::new(Sliceable::of_circuit(&circuit, ctx).unwrap().unwrap(), folder.path(), ctx).unwrap();
        job.start().unwrap();
        let parts = ["3/3", "1/3", "2/3"].map(|part| job.work(part.parse().unwrap(), ctx).unwrap());
        assert_eq!(parts.iter().map(|work| work.pending()).sum::<usize>(), job.slices());
        parts.iter().for_each(|work| job.compute(work, &|_| {}, ctx).unwrap());
        assert!(job.finish(ctx).unwrap().to_string().contains("irreducible:         yes"));
        let found = load(folder.path(), ctx).unwrap();
        assert!(*found.expand(ctx).unwrap() == polynomial(&circuit.plan(ctx).unwrap(), ctx), "{graph}");
        for poly in [found.expand(ctx).unwrap().clone(), found.expand(ctx).unwrap().neg()] {
            let other = Job::new(Sliceable::of_terms(poly, plane).unwrap(), folder.path(), ctx);
            assert!(matches!(other, Err(ExpandError::OtherJob(_))), "{graph}");
        }
    }
}

#[test]
fn a_folder_whose_norm_is_wrong_fails_its_check() {
    let (ctx, plane, folder) = (&Context::new(4), Dimension::PLANE, tempfile::tempdir().unwrap());
    let wheel = Circuit::new(&circuits(5, plane, ctx).unwrap()[0], plane, ctx).unwrap();
    let mut sliceable = Sliceable::of_circuit(&wheel, ctx).unwrap().unwrap();
    let Form::Norm(norm, program) = &mut sliceable.form else { panic!("this is no norm") };
    // This multiple is in the ideal, and its slices agree with its values.
    let symbols = norm.removal.vars(Symbols::TwoVertices);
    let index = norm.vars.iter().position(|var| !symbols.contains(var)).unwrap();
    **norm = norm.times_variable(index);
    *program = norm.program();
    let (vars, mut degrees) = (norm.vars.clone(), sliceable.frame.degrees.clone());
    degrees[index] += 1;
    sliceable.frame = Frame::new(vars, degrees, norm.degree.into(), true, plane).unwrap();
    let job = Job::new(sliceable, folder.path(), ctx).unwrap();
    job.start().unwrap();
    job.compute(&job.work(Part::WHOLE, ctx).unwrap(), &|_| {}, ctx).unwrap();
    assert!(matches!(job.finish(ctx), Err(ExpandError::WrongSum(_))));
}
