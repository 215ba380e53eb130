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

/// The minimal polynomial of the sum of the square roots of `primes`, which has only linear and quadratic factors
/// modulo any prime.
fn swinnerton_dyer(primes: &[i64], ctx: &Context) -> IntPoly {
    let x = poly(&[0, 1]);
    let mul = |a: &IntPoly, b: &IntPoly| a.mul(b, ctx).unwrap();
    primes.iter().fold(x.clone(), |f, &p| {
        // Horner's rule gives f(x + √p) = a - b√p, whose norm is the next polynomial.
        let (mut a, mut b) = (poly(&[]), poly(&[]));
        for c in f.0.iter().rev() {
            (a, b) = (mul(&a, &x).sub(&mul(&b, &poly(&[p]))).sub(&IntPoly::new(vec![-c])), mul(&b, &x).sub(&a));
        }
        mul(&a, &a).sub(&mul(&mul(&b, &b), &poly(&[p])))
    })
}

#[test]
fn swinnerton_dyer_polynomials_are_recombined() {
    let ctx = &Context::new(4);
    assert_eq!(swinnerton_dyer(&[2, 3], ctx), poly(&[1, 0, -10, 0, 1]));
    assert_factors(&[(swinnerton_dyer(&[2, 3, 5, 7, 11, 13], ctx), 1)], ctx);
    let several =
        [&[2, 3, 5, 7, 11][..], &[2, 3, 5, 13], &[3, 7, 11, 17], &[5, 19]].map(|p| (swinnerton_dyer(p, ctx), 1));
    assert_factors(&several, ctx);
}

#[test]
fn the_lattice_agrees_with_planted_factors() {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(5), &Context::new(5));
    for _ in 0..20 {
        let factors: Vec<_> = (0..7).map(|_| (irreducible(rng.usize(4..12), rng.usize(..3), &mut rng), 1)).collect();
        assert_factors(&factors, ctx);
    }
}

#[test]
fn binomials_split_into_cyclotomic_polynomials() {
    let ctx = &Context::new(6);
    for (n, constant, count) in [(105, -1, 8), (105, 1, 8), (64, 1, 1), (360, -1, 24), (12, 1, 2)] {
        let f = poly(&[&[constant][..], &vec![0; n - 1], &[1]].concat());
        let factors = f.factor(ctx).unwrap();
        assert_eq!((factors.len(), product(&factors, ctx)), (count, f));
    }
}

#[test]
fn divisibility_is_decided_from_images() {
    let (ctx, mut rng) = (Context::new(9), fastrand::Rng::with_seed(9));
    for round in 1..20 {
        let [divisor, cofactor] = [round % 5 + 1, round % 7 + 1].map(|degree| irreducible(degree, round, &mut rng));
        let (divisor, multiple) = (divisor.primitive(), divisor.mul(&cofactor, &ctx).unwrap());
        for (dividend, divides) in
            [(multiple.sub(&IntPoly::one()), false), (IntPoly::default(), true), (multiple.clone(), true)]
        {
            let images = |field| vec![multiple.reduce(field), dividend.reduce(field)];
            let dividends = Dividends { images: &images, degree: 12, bits: multiple.max_bits() + 1 };
            assert_eq!(divisor.divides_all(&dividends, &ctx), Ok(divides));
        }
    }
}
