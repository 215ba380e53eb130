use super::*;
use crate::base::EngineError;
use crate::poly::testing::{ctx, parse, random, vars};

fn assert_gcd(a: &str, b: &str, expected: &str) {
    let (a, b, expected) = (parse(a), parse(b), parse(expected).normalized());
    assert_eq!(gcd(&a, &b, &ctx()).unwrap(), expected);
    assert_eq!(gcd(&b, &a, &ctx()).unwrap(), expected);
}

#[test]
fn zeros_constants_monomials_and_fractions() {
    assert_gcd("0", "0", "0");
    assert_gcd("0", "-2*x + 4", "x - 2");
    assert_gcd("6", "4*x", "1");
    assert_gcd("6*x^3*y", "4*x*y^2*z + x^2*y", "x*y");
    assert_gcd("3/7*(x - y)*z^2 + 2/7*y", "(x - y)*z^2/3", "1");
    let common = "y^3*(5*x^2*y - 2*y^3*z + 7*z^2)";
    assert_gcd(&format!("{common}*2*x^2*z^2"), &format!("{common}*(6*x^3*z^2 - 2*x*y*z + 12)"), common);
}

#[test]
fn homogeneous_deflatable_and_unshared_variables() {
    assert_gcd("x^12 - y^12", "x^18 - y^18", "x^6 - y^6");
    assert_gcd("(x + y + z)^5*(x - y)", "(x + y + z)^4*(x - z)^2", "(x + y + z)^4");
    assert_gcd("(x*y + 1)*(a*x + a + x^2 - 1)", "(x*y + 1)*(x + 1)*(b + y)", "(x*y + 1)*(x + 1)");
}

#[test]
fn huge_exponents_are_handled_or_refused_at_once() {
    assert_gcd("x^3000000000 - 1", "x^2000000000 - 1", "x^1000000000 - 1");
    assert_gcd("x^1000000001*(y + 1) + y + 1", "(y + 1)*(y + 2)", "y + 1");
    let refusal = gcd(&parse("x^1000000001 - 1"), &parse("x^2 - 1"), &ctx());
    assert!(matches!(refusal, Err(EngineError::Limit { .. })));
}

/// Checks gcds of `g a` and `g (a c + 1)`, whose cofactors are coprime.
fn planted(seed: u64, sizes: Sizes, rounds: usize, most_vars: usize) {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(seed), &Context::new(seed));
    for _ in 0..rounds {
        let (vars, bits) = (vars(rng.usize(1..=most_vars)), [2, 10, 100][rng.usize(..3)]);
        let [g, a, c] = [(); 3].map(|()| {
            let (terms, degree) = (rng.usize(1..9), rng.u32(1..5));
            random(&mut rng, &vars, terms, degree, bits)
        });
        let b = a.mul(&c, ctx).unwrap().add(&Poly::one(), ctx).unwrap();
        let [a, b] = [a, b].map(|f| f.mul(&g, ctx).unwrap());
        assert_eq!(gcd_with(&a, &b, sizes, ctx).unwrap(), g.normalized(), "{a} and {b}");
    }
}

#[test]
fn planted_gcds_are_found() {
    planted(1, Sizes::USUAL, 300, 6);
    planted(2, Sizes::USUAL, 10, 40);
}

#[test]
fn tiny_primes_and_points_are_recovered_from() {
    planted(3, Sizes { prime: 2, point: 1 }, 150, 4);
}
