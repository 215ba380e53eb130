use super::*;

fn poly(coefficients: &[i64]) -> IntPoly {
    IntPoly::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// A random polynomial that is irreducible by Eisenstein's criterion at 2.
fn irreducible(degree: usize, words: usize, rng: &mut fastrand::Rng) -> IntPoly {
    let mut big = || (0..words).fold(BigInt::from(rng.i8(..)), |n, _| (n << 64u32) + rng.u64(..));
    let mut coefficients: Vec<BigInt> = (0..=degree).map(|_| big() * 4).collect();
    coefficients[0] += 2;
    coefficients[degree] += 1;
    IntPoly::new(coefficients).primitive()
}

fn product(factors: &[(IntPoly, u32)], ctx: &Context) -> IntPoly {
    let repeated = factors.iter().flat_map(|(base, count)| std::iter::repeat_n(base, *count as usize));
    repeated.fold(IntPoly::one(), |product, base| product.mul(base, ctx).unwrap())
}

fn assert_factors(expected: &[(IntPoly, u32)], ctx: &Context) {
    let found = product(expected, ctx).factor(ctx).unwrap();
    assert!(found.len() == expected.len() && expected.iter().all(|factor| found.contains(factor)), "{found:?}");
}

#[test]
fn products_of_known_irreducibles_come_apart() {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(1), Context::new(1));
    for _ in 0..100 {
        let factors: Vec<_> = (0..rng.usize(..5))
            .map(|_| (irreducible(rng.usize(1..16), rng.usize(..4), &mut rng), rng.u32(1..4)))
            .collect();
        assert_factors(&factors, &ctx);
    }
    assert_factors(&[(poly(&[0, 1]), 3), (poly(&[1, 0, 0, 0, 1]), 1), (poly(&[1, 0, -10, 0, 1]), 1)], &ctx);
    assert_eq!(poly(&[]).factor(&ctx).unwrap(), []);
}

#[test]
fn gcds_are_primitive_and_take_zero() {
    let ctx = Context::new(2);
    assert_eq!(poly(&[6, 0, -6]).gcd(&poly(&[4, 8, 4]), &ctx).unwrap(), poly(&[1, 1]));
    assert_eq!(poly(&[]).gcd(&poly(&[4, -8]), &ctx).unwrap(), poly(&[-1, 2]));
    assert_eq!(poly(&[]).gcd(&poly(&[]), &ctx).unwrap(), poly(&[]));
}

#[test]
fn primes_that_lose_the_degree_or_merge_roots_are_passed_over() {
    let ctx = Context::new(3);
    let factors = [(poly(&[1, 3]), 1), (poly(&[-1, 1]), 1), (poly(&[-36, 1]), 1), (poly(&[1, 0, 1]), 1)];
    let fields = (3..).filter(|&n| Field::is_prime(n)).map(Field::new);
    let found = product(&factors, &ctx).split_with(fields, &ctx).unwrap();
    assert!(found.len() == 4 && factors.iter().all(|(factor, _)| found.contains(factor)));
}
