//! Each method against the Sylvester determinant and against known factors, also with unlucky choices forced.

use super::Lazy;
use super::probe::Probe;
use super::*;
use crate::base::attempt::Miss;
use crate::base::context::Instructions;
use crate::poly::testing::{parse, random, sylvester, vars};

fn lazy(f: &Poly, g: &Poly, var: &Var, method: Method) -> Lazy {
    Lazy::of(Resultant::new(f.clone(), g.clone(), var.clone(), method))
}

/// Contexts with each kernel, and with small primes first, at which divisors and leading coefficients vanish.
fn context(seed: u64) -> Context {
    let ctx = Context::new(seed);
    match seed % 4 {
        0 => ctx,
        1 => ctx.with_instructions(Instructions::Portable),
        2 => ctx.with_small_primes(5, 3),
        _ => ctx.with_small_primes(9, 8),
    }
}

#[test]
fn every_method_gives_the_sylvester_determinant() {
    for seed in 0..240 {
        let (ctx, mut rng) = (context(seed), fastrand::Rng::with_seed(seed));
        let vars = vars(rng.usize(1..5));
        let [f, g] = [(); 2].map(|()| {
            let (terms, degree, bits) = (rng.usize(0..7), rng.u32(1..4), [3, 3, 70][rng.usize(..3)]);
            let scale = num_rational::BigRational::new(rng.i32(1..4).into(), rng.i32(1..4).into());
            random(&mut rng, &vars, terms, degree, bits).scale(&scale)
        });
        let var = &vars[rng.usize(..vars.len())];
        let expected = sylvester(&f, &g, var);
        for method in [Method::Cheapest, Method::ClosedForm, Method::Interpolation] {
            let resultant = lazy(&f, &g, var, method);
            assert_eq!(resultant.degree(&ctx).unwrap(), expected.degree());
            assert_eq!(resultant.degrees(&ctx).unwrap(), Degrees::of(&expected).each);
            assert_eq!(resultant.expand(&ctx).unwrap(), expected, "{f} and {g} by {method:?}");
        }
    }
}

#[test]
fn gaps_in_the_remainder_sequence_and_common_factors_are_interpolated() {
    let x = Var::symbol("x");
    for (f, g) in [
        ("x^6*y + x^2*z + 1", "x^4*z + y"),
        ("x^5 + y*x^4 + z", "x^5 + y*x^4 + 3"),
        ("x^3*y - x^3 + z", "x^7*z + x*y + 2"),
        ("x^4 - y^4", "x^3*z - x^2*y*z + x - y"),
        ("x^2*y + x*z^2 + w^3", "x^3 + x*y*w + z^3"),
    ] {
        let (f, g) = (parse(f), parse(g));
        for seed in 0..4 {
            assert_eq!(lazy(&f, &g, &x, Method::Interpolation).expand(&context(seed)).unwrap(), sylvester(&f, &g, &x));
        }
    }
}

/// The factors of `resultant`, built last to first or first to last.
fn built(resultant: &Lazy, backwards: bool, ctx: &Context) -> Vec<Power<Poly>> {
    let factors = resultant.factors(ctx).unwrap();
    if backwards {
        factors.iter().rev().for_each(|factor| drop(factor.base.expand(ctx).unwrap()));
    }
    factors.iter().map(|factor| Power { base: factor.base.expand(ctx).unwrap(), exponent: factor.exponent }).collect()
}

#[test]
fn probed_factors_are_those_of_the_expanded_resultant() {
    for seed in 0..60 {
        let (ctx, mut rng) = (context(seed), fastrand::Rng::with_seed(seed));
        let vars = vars(rng.usize(2..6));
        let bits = [3, 40][rng.usize(..2)];
        let [a, b, c, g] = [(); 4].map(|()| random(&mut rng, &vars, 3, 1 + u32::from(vars.len() < 5), bits));
        let f = Poly::product(&[a, b, c.pow(seed % 3, &ctx).unwrap()], &ctx).unwrap();
        let expected = built(&lazy(&f, &g, &vars[0], Method::ClosedForm), false, &ctx);
        assert_eq!(built(&lazy(&f, &g, &vars[0], Method::Interpolation), seed % 8 < 4, &ctx), expected, "{f} and {g}");
    }
}

#[test]
fn a_factor_is_judged_and_built_without_the_others() {
    let (ctx, x) = (Context::new(1), Var::symbol("x"));
    let small = parse("x^2*a + x*b*c + d^3 - a*b*c");
    let f = small.mul(&parse("x^3*b + x*a^2*d + c^4 + 5*a*b*c*d"), &ctx).unwrap();
    let g = parse("x^2*c + x*a*d + b^3 + a*b*d");
    let factors = lazy(&f, &g, &x, Method::Interpolation).factors(&ctx).unwrap();
    // At this point the smaller part of f shares the root x = 1 with g.
    let field = Field::random(&mut ctx.generator());
    let point = |var: &Var| if *var == Var::symbol("d") { field.neg(1) } else { 1 };
    let expected = sylvester(&small, &g, &x).normalized();
    assert!(expected.vanishes_at(field, &point));
    assert!(factors[0].base.vanishes_at(field, &point, &ctx).unwrap());
    assert!(!factors[1].base.vanishes_at(field, &point, &ctx).unwrap());
    assert_eq!(factors[0].base.expand(&ctx).unwrap(), expected);
    assert_eq!((factors.len(), factors[1].base.expanded()), (2, None));
}

#[test]
fn a_line_on_which_a_factor_splits_or_two_meet_is_rejected() {
    let ctx = Context::new(3);
    let f = parse("x^2 - a*b - c^2").mul(&parse("x - b - c"), &ctx).unwrap();
    let operands = Operands::new([f, parse("x - a")], Var::symbol("x"));
    let extent = Extent::of_resultant(&operands, &ctx).unwrap().unwrap();
    let mut rejected = 0;
    for _ in 0..200 {
        match Probe::on_random_line(&operands, &extent, 1, &ctx) {
            Ok(probe) => {
                assert_eq!(probe.outlines.iter().map(|o| o.extent.total * 10 + o.multiplicity).sum::<u32>(), 32)
            }
            Err(Miss::Unlucky) => rejected += 1,
            Err(Miss::Stop(error)) => panic!("{error}"),
        }
    }
    assert!((20..180).contains(&rejected), "{rejected}");
}

#[test]
fn the_check_refuses_a_result_with_one_wrong_term() {
    let (ctx, x) = (Context::new(5), Var::symbol("x"));
    let (f, g) = (parse("x^2*a + x*b + c"), parse("x^3*c + a*x + b^2"));
    let right = sylvester(&f, &g, &x);
    let wrong = right.add(&right.term(2), &ctx).unwrap();
    let operands = Operands::new([f, g], x);
    for (poly, expected) in [(right, true), (wrong, false)] {
        assert_eq!(operands.is_divisible_by(&poly, &ctx).unwrap(), expected);
        assert_eq!(operands.is_product(&[Power { base: poly, exponent: 1 }], &ctx).unwrap(), expected);
    }
}

#[test]
fn the_value_uses_the_formal_degrees() {
    let (ctx, x, field) = (Context::new(5), Var::symbol("x"), Field::new(1_000_003));
    let (f, g) = (parse("x^3*a + x^2*b + 2*x + 7"), parse("x^3*c + 3*x^2 + 5"));
    let expected = sylvester(&f, &g, &x);
    let operands = Operands::new([f, g], x);
    for point in [[0, 4, 9], [0, 0, 9], [4, 9, 0], [0, 4, 0]] {
        assert_eq!(operands.value(&point, field, &ctx).unwrap(), operands.value_of(&expected, &point, field));
    }
}

#[test]
fn a_probe_with_huge_coefficients_is_interrupted_or_refused_before_it_draws_primes() {
    let (ctx, x) = (Context::new(5), Var::symbol("x"));
    let f = parse("x").sub(&parse("a").scale(&(num_bigint::BigInt::from(1) << 20_000_000_u32).into()), &ctx).unwrap();
    ctx.cancel_flag().store(true, std::sync::atomic::Ordering::Relaxed);
    let probe = |g: &str| {
        let operands = Operands::new([f.clone(), parse(g)], x.clone());
        Probe::new(&operands, &Extent { total: 3, degrees: vec![3, 1] }, &ctx).err()
    };
    assert_eq!(probe("x^3 + b"), Some(EngineError::Cancelled));
    assert!(matches!(probe("x^4 + b"), Some(EngineError::Limit { .. })));
}
