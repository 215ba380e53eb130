use super::*;
use crate::poly::testing::{ctx, parse, random, vars};

const TINY: Sizes = Sizes { prime: 2, point: 1 };

fn product(factors: &[Power<Poly>]) -> Poly {
    let powers: Vec<Poly> = factors.iter().map(|f| f.base.pow(f.exponent.into(), &ctx()).unwrap()).collect();
    Poly::product(&powers, &ctx()).unwrap()
}

/// Checks that `unit` times the product of `expected` comes apart into them, with usual and with unlucky choices.
fn assert_factors(unit: &str, expected: &[(&str, u32)]) {
    let expected: Vec<_> =
        expected.iter().map(|&(f, exponent)| Power { base: parse(f).normalized(), exponent }).collect();
    let f = product(&expected).mul(&parse(unit), &ctx()).unwrap();
    for sizes in [Sizes::USUAL, TINY] {
        let found = Factoring { sizes, ctx: &ctx() }.any(&f).unwrap();
        assert!(found.len() == expected.len() && expected.iter().all(|f| found.contains(f)), "{found:?}");
    }
}

#[test]
fn units_signs_and_factors_that_lack_variables() {
    assert_factors("0", &[]);
    assert_factors("-5/3", &[]);
    assert_factors("1", &[("y - z", 1), ("2*x - 5", 1), ("y^2 + 2", 2), ("z + 3", 3)]);
    assert_factors("-3", &[("x + 5", 1), ("y - 2*z", 2), ("w", 4)]);
    assert_factors("1", &[("3*t + 1", 1), ("w - 4", 1), ("z + 1", 1), ("2*y - 3", 1), ("x + 2", 1)]);
    assert_factors("-1", &[("x - 3*y^2", 1), ("x + 3*y^2", 1)]);
}

#[test]
fn homogeneous_and_deflatable_polynomials() {
    assert_factors("1/2", &[("x + y + z", 3), ("x^2 + y^2 + z^2 - x*y - y*z - x*z", 1)]);
    assert_factors("1", &[("x^2 + 2*x*y*z + 2*y^2*z^2", 2), ("x^2 - 2*x*y*z + 2*y^2*z^2", 2)]);
    assert_eq!(factor(&parse("x^60 - y^60"), &ctx()).unwrap().len(), 12);
}

#[test]
fn awkward_leading_coefficients_and_images_that_split() {
    assert_factors(
        "1",
        &[("(y + z)*x^2 + (y*z + 1)*x + y - z", 1), ("(y + z)*(y - 1)*x + z^2 + y", 2), ("x*y + y*z + z*x", 1)],
    );
    // The first splits modulo every prime, and the second wherever y is a square.
    assert_factors("1", &[("x^4 - 2*(y + z)*x^2 + (y - z)^2", 1), ("x^2 - y*(z + 1)^2", 1)]);
    assert_factors("1", &[("(1 + x + y + z)^6 + 1 + x", 1), ("(1 + x + y + z)^6 + 2", 1)]);
}

#[test]
fn huge_exponents_are_handled_or_refused_at_once() {
    assert_factors("1", &[("x", 2_000_000_000), ("x^1000000000 + y", 1), ("z + 1", 2)]);
    for text in ["x^1000000000 + 1", "x^1000000001 + x*y^2 + 1", "x^9000 + x + 1"] {
        assert!(matches!(factor(&parse(text), &ctx()), Err(EngineError::Limit { .. })), "{text}");
    }
}

/// Checks that factors multiply back, and that the factors of a product are those of its parts.
fn random_products(seed: u64, sizes: Sizes, rounds: usize, most_vars: usize) {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(seed), &Context::new(seed));
    for _ in 0..rounds {
        let (vars, bits) = (vars(rng.usize(1..=most_vars)), [2, 10, 100][rng.usize(..3)]);
        let part = |_| {
            let (terms, degree) = (rng.usize(1..6), rng.u32(1..4));
            Power { base: random(&mut rng, &vars, terms, degree, bits), exponent: 1 + rng.u32(..4) / 3 }
        };
        let parts: Vec<_> = (0..3).map(part).filter(|part| !part.base.is_zero()).collect();
        let f = product(&parts);
        let found = Factoring { sizes, ctx }.any(&f).unwrap();
        assert_eq!(product(&found), f.normalized());
        for piece in parts.iter().flat_map(|part| factor(&part.base, ctx).unwrap()) {
            assert_eq!(found.iter().filter(|factor| factor.base == piece.base).count(), 1, "{f}");
        }
    }
}

#[test]
fn random_products_come_apart() {
    random_products(1, Sizes::USUAL, 200, 6);
    random_products(2, Sizes::USUAL, 6, 40);
}

#[test]
fn tiny_primes_and_points_are_recovered_from() {
    random_products(3, TINY, 100, 4);
}

#[test]
fn cancellation_stops_the_work() {
    let (f, ctx) = (parse("(x + y + 1)*(x - y + 2)"), ctx());
    ctx.cancel_flag().store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(factor(&f, &ctx), Err(EngineError::Cancelled));
}
