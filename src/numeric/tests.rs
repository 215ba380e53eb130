use num_bigint::{BigInt, Sign};
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::*;
use crate::base::Context;
use crate::base::context::Instructions;

type Exact = Complex<BigRational>;

fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn ball(z: &Exact, bits: u64) -> Ball {
    Ball::rational(&z.re, bits).add(&Ball::rational(&z.im, bits).times_i(), bits)
}

/// Whether `z` is within the radius of the centre.
fn holds(ball: &Ball, z: &Exact) -> bool {
    let part = |ball: Ball| BigRational::from(<(BigInt, BigInt)>::from(ball.to_fraction()));
    let miss = Exact::new(part(ball.clone()), -part(ball.clone().times_i())) - z;
    let squared = miss.norm_sqr();
    Magnitude::of(squared.numer(), 0) <= ball.radius() * ball.radius() * Magnitude::of(squared.denom(), 0)
}

#[test]
fn balls_hold_the_true_results_and_stay_small() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..400 {
        let bits = [8, 53, 64, 200, 2000][round % 5];
        let mut part =
            |()| fraction(rng.i64(-40..40), rng.i64(1..9)) * fraction(2, 1).pow(rng.i32(-3..4) * rng.i32(0..40));
        let [a, b] = [(); 2].map(|()| <(_, _)>::from([(); 2].map(&mut part))).map(|(re, im)| Exact::new(re, im));
        let a = if round % 3 == 0 { Exact::from(a.re) } else { a };
        let (x, y) = (ball(&a, bits), ball(&b, bits));
        assert!(holds(&x.add(&y, bits), &(&a + &b)) && holds(&x.sub(&y, bits), &(&a - &b)), "{a} and {b}");
        assert!(
            holds(&x.mul(&y, bits), &(&a * &b)) && (b.is_zero() || holds(&x.div(&y, bits), &(&a / &b))),
            "{a} and {b}"
        );
        let root = ball(&(&a * &a), bits).sqrt(bits);
        assert!(holds(&root, &a) || holds(&root, &-&a), "{a}");
        assert!(bits < 53 || root.radius() <= root.size() * Magnitude::power(12 - bits as i64), "{a}");
    }
    assert_eq!(Ball::dyadic(1, 0).div(&Ball::ZERO, 64).sign(), None);
}

#[test]
fn a_fraction_shows_only_with_bits_to_spare() {
    let value = fraction(-123_456_789, 1_000_003).pow(9);
    assert_eq!(Ball::rational(&value, 600).fraction(64), Some(value.clone()));
    assert_eq!(Ball::rational(&value, 450).fraction(64), None);
    assert_eq!(Ball::dyadic(2, 0).sqrt(600).fraction(64), None);
    assert_eq!(Ball::dyadic(-6, 0).fraction(64), Some(fraction(-6, 1)));
}

#[test]
fn identities_between_roots_are_proved_and_near_misses_are_not() {
    let ctx = Context::new(1);
    let mut reals = Reals::new(8, &ctx);
    let [two, three, five, six] = [2, 3, 5, 6].map(|n| reals.fraction(fraction(n, 1)));
    let [r2, r3, r6] = [two, three, six].map(|n| reals.sqrt(n));
    // √2 + √3 is √(5 + 2√6), and √6 is not seen to be a product.
    let (sum, twice) = (reals.add(r2, r3), reals.add(r6, r6));
    let square = reals.add(five, twice);
    let nested = reals.sqrt(square);
    let (product, zero) = (reals.mul(r2, r3), reals.sub(sum, nested));
    let doubled = reals.add(product, r6);
    let ratio = reals.div(twice, doubled);
    let tiny = reals.fraction(fraction(1, 3).pow(400));
    let (also_zero, miss) = (reals.sub(ratio, Reals::ONE), reals.sub(zero, tiny));
    assert_eq!([zero, miss].map(|n| reals.evident_sign(n)), [Ok(None), Ok(None)]);
    assert_eq!([zero, miss].map(|n| reals.visible_sign(n)), [Ok(None), Ok(Some(Sign::Minus))]);
    let signs = [zero, also_zero, miss].map(|n| reals.exact_sign(n).unwrap());
    assert_eq!(signs, [Some(Sign::NoSign), Some(Sign::NoSign), Some(Sign::Minus)]);
}

/// x·y = p and x + y = q, whose solutions are each other's mirror images.
fn sum_and_product() -> (Quadrics, Start) {
    use Variable::{One, Parameter, Unknown};
    let term = |a, b, is_negative| Term { factors: [a, b], is_negative };
    let equations = vec![
        vec![term(Unknown(0), Unknown(1), false), term(Parameter(0), One, true)],
        vec![term(Unknown(0), One, false), term(Unknown(1), One, false), term(Parameter(1), One, true)],
    ];
    let (system, [x, y]) = (Quadrics { equations, parameters: 2, has_mirror: false }, [0.3, 2.1].map(Complex64::cis));
    let one = Start { parameters: vec![x * y, x + y], solutions: vec![vec![x, y]] };
    let start = one.completed(&system, 2, &mut fastrand::Rng::with_seed(1), &Context::new(1)).unwrap();
    (system, start)
}

#[test]
fn every_instruction_set_finds_the_same_solutions_to_any_precision() {
    let (system, start) = sum_and_product();
    for instructions in [Instructions::Portable, Instructions::Avx2, Instructions::Avx512] {
        let ctx = Context::new(1).with_instructions(instructions);
        let (x, y) = (fraction(1, 3), fraction(-7_000_000, 1));
        let parameters = [&x * &y, &x + &y].map(|p| Ball::rational(&p, 4000));
        let found = Homotopy::new(&system, &start, parameters.to_vec(), ctx.clone())
            .solutions(0, Effort::LANES)
            .unwrap()
            .unwrap();
        let mut firsts = Vec::new();
        for certificate in found {
            assert!(!certificate.is_self_conjugate());
            let balls = Refined::new(certificate).balls(&system, &parameters, 3000, &ctx).unwrap();
            assert!(balls[0].radius() < Magnitude::power(-2900));
            firsts.push([&x, &y].iter().position(|&root| holds(&balls[0], &root.clone().into())));
        }
        assert!(firsts.contains(&Some(0)) && firsts.contains(&Some(1)), "{instructions:?}");
    }
}

#[test]
fn a_double_solution_gets_no_certificate_and_close_ones_need_precision() {
    let (system, start) = sum_and_product();
    let outcome = |gap: &BigRational, effort, instructions| {
        let parameters = [fraction(1, 1) + gap, fraction(2, 1)].map(|p| Ball::rational(&p, 1000));
        let ctx = Context::new(1).with_instructions(instructions);
        let found = Homotopy::new(&system, &start, parameters.to_vec(), ctx).solutions(0, effort).unwrap();
        found.map(|all| all.iter().filter(|one| one.is_self_conjugate()).count())
    };
    for instructions in [Instructions::Portable, Instructions::Avx2, Instructions::Avx512] {
        let [near, nearer] = [20, 60].map(|digits| fraction(1, 10).pow(digits));
        assert_eq!([&near, &-&near].map(|gap| outcome(gap, Effort::LANES, instructions)), [Some(2), Some(0)]);
        assert_eq!(outcome(&nearer, Effort::LANES, instructions), None);
        assert_eq!([&nearer, &-&nearer].map(|gap| outcome(gap, Effort::MOST, instructions)), [Some(2), Some(0)]);
        assert_eq!(outcome(&BigRational::zero(), Effort::MOST, instructions), None);
    }
}

#[test]
fn a_polynomial_comes_back_from_its_roots() {
    let (ctx, mut rng) = (Context::new(1), fastrand::Rng::with_seed(2));
    let mut part = || fraction(rng.i64(-900..900), rng.i64(1..50));
    let roots: Vec<(Exact, bool)> =
        (0..45).map(|at| (Exact::new(part(), if at % 3 == 0 { fraction(0, 1) } else { part() }), at % 3 > 0)).collect();
    let mut bits = 100;
    let coefficients = loop {
        match from_roots(&Vec::from_iter(roots.iter().map(|(z, is_pair)| (ball(z, bits), *is_pair))), bits, 40, &ctx)
            .unwrap()
        {
            Ok(coefficients) => break coefficients,
            Err(more) => bits = more,
        }
    };
    assert!(coefficients.len() == 76 && coefficients[75].is_positive());
    for (root, _) in roots.iter().step_by(11) {
        let value = coefficients.iter().rev().fold(Exact::zero(), |sum, c| sum * root + BigRational::from(c.clone()));
        assert!(value.is_zero());
    }
}
