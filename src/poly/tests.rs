use std::sync::atomic::Ordering;

use super::testing::{ctx, parse, random, random_integer, vars};
use super::*;
use crate::base::EngineError;
use crate::modular::Field;

/// Calls `check` on triples of random polynomials over Q, of many shapes.
fn for_triples(seed: u64, mut check: impl FnMut(&mut fastrand::Rng, [Poly; 3])) {
    let mut rng = fastrand::Rng::with_seed(seed);
    for round in 0..140 {
        let (count, degree) = [(0, 0), (1, 30), (2, 300), (3, 3), (7, 2), (40, 2), (150, 1)][round % 7];
        let triple = [(); 3].map(|()| {
            let (terms, bits) = (rng.usize(..10), [2, 20, 62, 63, 130][rng.usize(..5)]);
            let factor = BigRational::new(1.into(), [1, 1, 6, 35][rng.usize(..4)].into());
            random(&mut rng, &vars(count), terms, degree, bits).scale(&factor)
        });
        check(&mut rng, triple);
    }
}

fn exact_value(poly: &Poly, value: impl Fn(&Var) -> BigRational) -> BigRational {
    let monomial = |term| -> BigRational {
        poly.vars().iter().enumerate().map(|(i, var)| value(var).pow(poly.exponent(term, i) as i32)).product()
    };
    (0..poly.len()).map(|term| poly.coefficient(term) * monomial(term)).sum()
}

#[test]
fn ring_laws_hold() {
    let ctx = &ctx();
    let (add, mul) = (|a: &Poly, b: &Poly| a.add(b, ctx).unwrap(), |a: &Poly, b: &Poly| a.mul(b, ctx).unwrap());
    for_triples(1, |_, [a, b, c]| {
        assert_eq!(add(&a, &b).sub(&b, ctx).unwrap(), a);
        assert_eq!(mul(&mul(&a, &b), &c), Poly::product(&[c.clone(), b.clone(), a.clone()], ctx).unwrap());
        let (left, right) = (mul(&a, &add(&b, &c)), add(&mul(&a, &b), &mul(&c, &a)));
        assert_eq!((&left, left.fingerprint()), (&right, right.fingerprint()));
        assert_eq!(a == b, a.fingerprint() == b.fingerprint());
        assert_eq!(a.normalized().scale(&a.content()), a);
        let x = &vars(1)[0];
        let leibniz = Poly::sum_of_products(&[(a.derivative(x), b.clone()), (a.clone(), b.derivative(x))], ctx);
        assert_eq!(mul(&a, &b).derivative(x), leibniz.unwrap());
        let parts = a.coefficients_in(x, ctx).unwrap();
        assert_eq!(parts.iter().rfold(Poly::zero(), |sum, part| add(&mul(&sum, &Poly::var(x.clone())), part)), a);
    });
}

#[test]
fn division_undoes_multiplication() {
    let ctx = &ctx();
    for_triples(2, |_, [a, b, c]| {
        let product = a.mul(&b, ctx).unwrap();
        assert_eq!(product.div_exact(&b, ctx).unwrap(), (!b.is_zero()).then_some(a));
        let other = product.add(&c, ctx).unwrap();
        match other.div_exact(&b, ctx).unwrap() {
            Some(quotient) => assert_eq!(quotient.mul(&b, ctx).unwrap(), other),
            None => assert!(b.is_zero() || !c.is_zero()),
        }
    });
    let (a, b) = (parse("(x + y - 2*z + t + 1)^14"), parse("(3*x - y + z*t - 1)^5"));
    let product = a.mul(&b, ctx).unwrap();
    assert_eq!(product.div_exact(&b, ctx).unwrap(), Some(a.clone()));
    assert_eq!(product.div_exact(&a, ctx).unwrap(), Some(b.clone()));
    assert_eq!(product.add(&parse("y*t^3"), ctx).unwrap().div_exact(&b, ctx).unwrap(), None);
    assert_eq!(parse("x^4000000000 + 2").div_exact(&parse("x - 2"), ctx).unwrap(), None);
    // The quotient outgrows machine words, though the dividend does not.
    let quotient = parse("(x^50 - 1)^15").div_exact(&parse("(x - 1)^15"), ctx).unwrap();
    let geometric: Vec<String> = (0..50).map(|power| format!("x^{power}")).collect();
    assert_eq!(quotient, Some(parse(&format!("({})^15", geometric.join(" + ")))));
    for [a, b, quotient] in
        [["2^100*(x^2 - 1)", "2^50*x + 2^50", "2^50*(x - 1)"], ["(2^62*x + 1)^2", "2^62*x + 1", "2^62*x + 1"]]
    {
        assert_eq!(parse(a).div_exact(&parse(b), ctx).unwrap(), Some(parse(quotient)));
    }
}

#[test]
fn powers_are_repeated_products() {
    let ctx = &ctx();
    for base in ["x + 1", "x^3*y - 2/3", "2*x^6 - x^2 + 5*x^4", "x + y + 1", "x*y + x + y + 1", "-2*x*y^2/3", "0"] {
        let (base, mut power) = (parse(base), Poly::one());
        for exponent in 0..=120 {
            if exponent < 12 || exponent % 40 == 0 {
                assert_eq!(base.pow(exponent, ctx).unwrap(), power, "({base})^{exponent}");
            }
            power = power.mul(&base, ctx).unwrap();
        }
    }
    assert_eq!(parse("-1").pow(u64::MAX, ctx).unwrap(), parse("-1"));
}

#[test]
fn impossible_powers_are_refused() {
    for (base, exponent) in [("x + 1", 1_000_000_000), ("3", 1 << 26), ("1/2", 1 << 40), ("x", 1 << 32)] {
        assert!(matches!(parse(base).pow(exponent, &ctx()), Err(EngineError::Limit { .. })), "{base}");
    }
    assert!(matches!(parse("a*b*c - d*e*f + a^2*d + b").pow(100_000, &ctx()), Err(EngineError::Memory { .. })));
}

#[test]
fn values_agree_with_term_by_term_evaluation() {
    let ctx = &ctx();
    let check = |rng: &mut fastrand::Rng, poly: &Poly, denominators: i32| {
        let point: Vec<BigInt> = poly.vars().iter().map(|_| random_integer(rng, 3)).collect();
        let whole = |var: &Var| BigRational::from_integer(point[poly.index_of(var).unwrap()].clone());
        let numerator = (exact_value(poly, whole) * poly.denominator()).to_integer();
        for field in [Field::new(2), Field::random(rng), Field::random_with_bits(rng, 62)] {
            let residues: Vec<u64> = point.iter().map(|x| field.of_big(x)).collect();
            assert_eq!(poly.evaluate_mod(field, &residues), field.of_big(&numerator));
        }
        let value = |var: &Var| whole(var) / BigInt::from(denominators);
        let values: Vec<_> = poly.vars().iter().map(|var| (var.clone(), Poly::constant(value(var)))).collect();
        let expected = Poly::constant(exact_value(poly, value));
        assert_eq!(poly.substitute(&values, ctx).unwrap(), expected);
        let some: Vec<_> = values.iter().filter(|_| rng.bool()).cloned().collect();
        assert_eq!(poly.substitute(&some, ctx).unwrap().substitute(&values, ctx).unwrap(), expected);
    };
    for_triples(3, |rng, [a, ..]| check(rng, &a, 3));
    let mut rng = fastrand::Rng::with_seed(4);
    let long = random(&mut rng, &vars(5), 40_000, 20, 63);
    check(&mut rng, &long, 1);
}

#[test]
fn substitution_and_renaming_are_simultaneous() {
    let ctx = &ctx();
    let put = |poly: &str, values: &[(&str, &str)]| {
        let values: Vec<_> = values.iter().map(|(name, value)| (Var::symbol(name), parse(value))).collect();
        parse(poly).substitute(&values, ctx)
    };
    let values = [("x", "y + z"), ("y", "x"), ("z", "1/2")];
    assert_eq!(put("x^3*y - z*y^2 + x*t", &values).unwrap(), parse("(y + z)^3*x - x^2/2 + (y + z)*t"));
    assert_eq!(put("y^1073741824 + y^3*x", &[("y", "-1")]).unwrap(), parse("1 - x"));
    assert!(put("y^1073741824 + 1", &[("y", "2")]).is_err());
    let swap = |var: &Var| Var::symbol(if *var == Var::symbol("x") { "z" } else { "a" });
    assert_eq!(parse("x^5*y + y*t^2 - t^3 + 2*x").rename(&swap, ctx).unwrap(), parse("z^5*a + 2*z"));
}

#[test]
fn polynomials_print_as_source() {
    for text in ["0", "-1/2", "x[1,2]^2 - 2*x[1,10]*x[2,3] + y/3 - 1", "-9223372036854775808*x + 2*y/7"] {
        assert_eq!(parse(text).to_string(), text);
    }
    let poly = parse("x^2*y + z^3");
    assert_eq!((poly.degree(), poly.is_homogeneous(), parse("x + 1").is_homogeneous()), (3, true, false));
}

#[test]
fn a_cancelled_context_stops_the_work() {
    let (ctx, poly) = (ctx(), parse("x + y + 1"));
    ctx.cancel_flag().store(true, Ordering::Relaxed);
    assert_eq!(poly.pow(50, &ctx), Err(EngineError::Cancelled));
}
