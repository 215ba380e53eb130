use super::low_degree::Norm;
use super::*;
use crate::base::EngineError;
use crate::poly::testing::{ctx, parse, random, sylvester, vars};

fn res(f: &str, g: &str) -> Result<Poly> {
    resultant(&parse(f), &parse(g), &Var::symbol("x"), &ctx())
}

#[test]
fn known_values_and_signs() {
    for (f, g, expected) in [
        ("x - 2", "x - 5", "-3"),
        ("x + 2", "x^3", "-8"),
        ("3", "x^2 + 1", "9"),
        ("3", "5", "1"),
        ("0", "x + 1", "0"),
        ("x^2*y + 3*x - 7", "0", "0"),
        ("2*x - y", "x^3 + z*x + 5", "y^3 + 4*y*z + 40"),
        ("3*y - 2", "x^3 + y*x + 4", "(3*y - 2)^3"),
        ("(2*x^2 - y)*(x^2 + x*y + 3)", "2*x^2 - y", "0"),
        ("x/2 + y", "x^2/3 - 1", "y^2/3 - 1/4"),
        ("x - y^1073741824", "x^2 + z", "y^2147483648 + z"),
        ("x^1000000001 + y", "x^2 + z", "y^2 + z^1000000001"),
        ("x^1000000000 - y", "x - z", "z^1000000000 - y"),
        ("x^3000000000 - 1", "x^2 + x + 1", "0"),
        ("(x^3 + x + y)*x^1000000000 + z", "x^3 + x + y", "-z^3"),
    ] {
        assert_eq!(res(f, g).unwrap(), parse(expected), "{f} with {g}");
    }
}

#[test]
fn impossible_sizes_are_refused_and_forecast() {
    assert!(matches!(res("x - y^4000000000", "x^2 + z"), Err(EngineError::Limit { .. })));
    for g in
        ["x - y - 1", "x^2 + x + y", "x^2 + x + 3", "x^2 + 3*x + 1", "x^3 + x + 1", "x^3 + x*y + z", "x^7 + x^2 + y"]
    {
        assert!(res("x^1000000000 + 1", g).is_err());
        assert!(cost(&parse("x^1000000000 + 1"), &parse(g), &Var::symbol("x"), &ctx()).unwrap() > 1e13);
    }
}

#[test]
fn every_method_gives_the_sylvester_determinant() {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(1), &ctx());
    for round in 0..400 {
        let vars = vars(1 + round % 3);
        let mut draw = || {
            let (terms, degree, bits) = (rng.usize(..7), rng.u32(1..6), [2, 8, 70][rng.usize(..3)]);
            random(&mut rng, &vars, terms, degree, bits).mul(&parse(["1", "1", "2/3"][round % 7 % 3]), ctx).unwrap()
        };
        let (f, g, var) = (draw(), draw(), &vars[round % vars.len()]);
        assert_eq!(resultant(&f, &g, var, ctx).unwrap(), sylvester(&f, &g, var), "{f} with {g}");
        assert!(cost(&f, &g, var, ctx).unwrap() < 1e12);
        let (f, g, _) = ordered(&f, &g, var);
        if g.degree_in(var) > 0 {
            let expected = sylvester(f, g, var);
            let (f, g) = (Operand::new(f, var, ctx).unwrap(), Operand::new(g, var, ctx).unwrap());
            for method in [Method::Bezout, Method::Subresultant] {
                assert_eq!(method.run(&f, &g, ctx).unwrap(), expected, "{method:?}");
            }
            if g.degree() == 2 {
                assert_eq!(Norm::new(&f, &g, ctx).unwrap().clenshaw(ctx).unwrap(), expected);
            }
        }
    }
}

#[test]
fn resultants_are_multiplicative() {
    let (mut rng, ctx, vars) = (fastrand::Rng::with_seed(2), &ctx(), vars(2));
    for round in 0..60 {
        let degree = if round % 3 == 0 { 40 } else { 7 };
        let [a, b, c] = [(2 + round % 4, degree), (2, degree), (4, 1 + round as u32 % 4)]
            .map(|(terms, degree)| random(&mut rng, &vars, terms, degree, 4));
        let with_c = |f: &Poly| resultant(f, &c, &vars[0], ctx).unwrap();
        assert_eq!(with_c(&a.mul(&b, ctx).unwrap()), with_c(&a).mul(&with_c(&b), ctx).unwrap(), "{a}, {b}, {c}");
    }
}
