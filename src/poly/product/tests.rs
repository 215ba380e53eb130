use num_bigint::BigInt;

use super::plan::{Method, Plan, Width, ordered};
use crate::base::EngineError;
use crate::poly::accumulator::multiply;
use crate::poly::testing::{ctx, parse, random, random_integer, vars};
use crate::poly::{Poly, Var, var};

/// The sum of products of integer polynomials, term by term.
fn naive(pairs: &[(Poly, Poly)]) -> Poly {
    let all = var::union(pairs.iter().flat_map(|(a, b)| a.vars().iter().chain(b.vars())));
    let exponent = |p: &Poly, term, var: &Var| p.index_of(var).map_or(0, |index| p.exponent(term, index));
    let mut terms = Vec::new();
    for (a, b) in pairs {
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            let exponents = all.iter().map(|var| exponent(a, i, var) + exponent(b, j, var)).collect();
            terms.push((exponents, a.numerators().get(i) * b.numerators().get(j)));
        }
    }
    Poly::from_terms(&all, terms)
}

/// Checks each table at each width that is wide enough.
fn check_every_path(pairs: &[(Poly, Poly)]) {
    let (ctx, expected) = (&ctx(), naive(pairs));
    assert_eq!(Poly::sum_of_products(pairs, ctx).unwrap(), expected);
    if ordered(pairs).is_empty() {
        return;
    }
    let mut plan = Plan::new(&ordered(pairs), ctx).unwrap();
    for width in [Width::Single, Width::Double, Width::Triple, Width::Unbounded] {
        if width >= plan.width {
            plan.width = width;
            let dense = plan.grid(1e5).map(Method::Dense);
            let windows = [40, 1 << 16].into_iter().filter_map(|cells| plan.windows(cells).map(Method::Windows));
            for method in [plan.hashed(), Method::ManyWords].into_iter().chain(dense).chain(windows) {
                assert_eq!(plan.run(method, ctx).unwrap(), expected, "{width:?}");
            }
        }
    }
}

#[test]
fn every_path_agrees_with_the_naive_product() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..150 {
        let (count, degree) = [(0, 0), (1, 90), (3, 4), (8, 2), (3, 1 << 30), (30, 3), (200, 1)][round % 7];
        let bits = [3, 29, 31, 62, 63, 64, 200, 1500][rng.usize(..8)];
        let mut draw = || {
            let terms = rng.usize(..if count > 100 { 12 } else { 45 });
            random(&mut rng, &vars(count), terms, degree, bits)
        };
        let (a, b, c) = (draw(), draw(), draw());
        check_every_path(&[(a.clone(), b.clone())]);
        check_every_path(&[(a.clone(), b.clone()), (c.clone(), c), (b.neg(), a)]);
    }
}

#[test]
fn products_of_many_ranges_and_tasks_are_right() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (count, degree) in [(3, 20), (6, 9)] {
        check_every_path(&[[300, 900].map(|terms| random(&mut rng, &vars(count), terms, degree, 8)).into()]);
    }
    check_every_path(&[(parse("(x + y - z + 2*t)^11"), parse("(x - y + z + t)^13"))]);
    check_every_path(&[(parse("(a + b - c + d + e - f + g)^5"), parse("(a - b + d + 3*g + h)^7"))]);
    check_every_path(&[(parse("x^3 + y^3"), parse("x - y")), (parse("x*y - z^2"), parse("x^2 + z^2"))]);
}

#[test]
fn sums_widen_at_the_edges_of_machine_words() {
    for bits in [31, 32, 61, 62, 63, 64] {
        for (offset, terms) in [(-1, 1), (-1, 2), (0, 2), (0, 4), (-1, 4), (-1, 9)] {
            let value: BigInt = (BigInt::from(1) << bits) + offset;
            let a = Poly::from_terms(&vars(1), (0..terms).map(|power| (vec![power], value.clone())));
            for b in [a.clone(), a.neg(), parse("-v000 - 1")] {
                check_every_path(&[(a.clone(), b)]);
            }
        }
    }
}

#[test]
fn exponents_reach_their_limit_and_no_further() {
    check_every_path(&[(parse("(x*y)^4294967294 + 1"), parse("x*y + 2"))]);
    check_every_path(&[(parse("(x*y*z*t)^4294967294 + 1"), parse("x*y*z*t + 2"))]);
    assert!(matches!(parse("x^4294967295 + 1").mul(&parse("x + 1"), &ctx()), Err(EngineError::Limit { .. })));
}

#[test]
fn a_product_that_cannot_fit_is_refused() {
    let mut rng = fastrand::Rng::with_seed(3);
    let [a, b] = [(); 2].map(|()| random(&mut rng, &vars(4), 50_000, 10_000, 8));
    assert!(matches!(a.mul(&b, &ctx().with_budget(4_000_000_000)), Err(EngineError::Memory { .. })));
}

#[test]
fn huge_integers_multiply_in_pieces() {
    let mut rng = fastrand::Rng::with_seed(4);
    let [a, b] = [(); 2].map(|()| (random_integer(&mut rng, 500) << 2_200_000) + random_integer(&mut rng, 9000));
    for b in [random_integer(&mut rng, 3000), -&b, b] {
        assert!(multiply(&a, &b, &ctx()).unwrap() == &a * b);
    }
}
