//! Real roots, their order and their digits.

use crate::{fails_with, prints};

#[test]
fn roots_that_trouble_other_systems() {
    let cases = [
        ("-3*x^3 + 2*x^2 + 15*x - 10", "-2.2360679774997896964 0.66666666666666666667 2.2360679774997896964"),
        (
            "2^160*x^2 - 27234682044869986765192036352*x + 126877707",
            "0.0000000000000000000093173624197973037298 0.0000000000000000000093173632275908706761",
        ),
        ("(x + 2^65) * (x^2 - 7)", "-36893488147419103232 -2.6457513110645905905 2.6457513110645905905"),
        ("x^11 + 2*x^6 - 3*x^3 + x - 1", "-1.2419784104444835253 -0.77583547763756872926 1.0000000000000000000"),
    ];
    for (p, digits) in cases {
        let shown = prints(&format!("for r in real_roots({p}) {{ print(decimal(r, 20)) }}"));
        assert_eq!(shown.replace('\n', " "), digits);
    }
}

#[test]
fn planted_roots_are_found_in_order() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..25 {
        let mut number = || format!("{}/{} * 7^({})", rng.i32(-30..30), rng.u32(1..30), rng.i32(-2..3).pow(5));
        let fractions = [(); 4].map(|()| number()).join(", ");
        let centres = [(); 3].map(|()| number()).join(", ");
        prints(&format!(
            "let [fractions, centres, gap] = [[{fractions}], [{centres}], 1/10^{}]
            let pairs = [(x - c)^2 - 2*gap^2 for c in centres]
            let all = real_roots(product(pairs) * product([x - f for f in fractions])^2 * (x^2 + gap))
            assert all == sort(unique(fold(pairs, fractions, (l, p) => l + real_roots(p))))
            assert len(all) == len(unique(fractions)) + 2*len(unique(centres))
            for [c, p] in zip(centres, pairs) {{
                assert c + gap*141/100 < real_roots(p)[1] and real_roots(p)[1] < c + gap*142/100
            }}",
            rng.u32(0..40)
        ));
    }
}

#[test]
fn close_roots_are_told_apart() {
    // Mignotte's polynomial has two roots within 10^-60 of 1/1000.
    let script = "let r = real_roots(x^40 - 2*(1000*x - 1)^2)
        print(len(r), r[1] < 1/1000, 1/1000 < r[2], r[1] == r[2], decimal(r[1], 50) == decimal(r[2], 50))
        print(real_roots(x^2 - 2)[1] < real_roots(x^2 - 2 - 1/10^200)[1])";
    assert_eq!(prints(script), "4 true true false true\ntrue");
}

#[test]
fn rational_roots_are_numbers_even_beside_roots_modulo_every_prime() {
    let script = "let r = real_roots((x^2 - 2) * (x^2 - 3) * (x^2 - 6) * (3^90*x - 2^150 - 1) * x)
        print(filter(r, v => kind(v) == \"number\") == [0, (2^150 + 1)/3^90], len(r), real_roots(5), real_roots(x^2 + 1))";
    assert_eq!(prints(script), "true 8 [] []");
}

#[test]
fn a_root_is_a_value_like_any_other() {
    let script = "var y; let [r, same] = [real_roots(y^2 - 2)[1], real_roots((x^2 - 2) * (x^3 - 5))[1]]
        print(r == same, {r: 7}[same], same in [1, r], min(r, 3/2) == r, max(r, 3/2), floor(r), kind(r), json([r]))
        print(same)";
    let expected = "true 7 true true 3/2 1 root [\"real_roots(x^2 - 2)[1]\"]\nreal_roots(x^5 - 2*x^3 - 5*x^2 + 10)[1]";
    assert_eq!(prints(script), expected);
}

#[test]
fn decimals_are_correctly_rounded() {
    let script = "print(decimal(0, 5), decimal(9995/1000, 3), decimal(-1/8, 2), decimal(123456, 2), decimal(1/3, 1))
        print(decimal(1449/1000, 2), decimal(real_roots((x - 3/2)^2 - 2/10^90)[0], 1), decimal(100, 3))";
    assert_eq!(prints(script), "0 10.0 -0.13 120000 0.3\n1.4 1 100");
    let digits = prints("print(decimal(real_roots(x^2 - 2)[1], 3000))");
    prints(&format!("let [d, half] = [{digits}, 5/10^3000]; assert (d - half)^2 < 2 and 2 < (d + half)^2"));
}

#[test]
fn bad_input_is_named() {
    fails_with("real_roots(0)", "zero polynomial");
    fails_with("real_roots(x * x[1,2])", "one variable");
    fails_with("real_roots(x^1000000 - 2)", "limit");
    fails_with("real_roots(x^2 - 2)[0] + x", "does not apply to a root and a polynomial");
    fails_with("decimal(1, 0)", "at least 1");
    fails_with("decimal(1, 10^9)", "limit of 100000");
    fails_with("decimal(x, 3)", "a number or a root");
}

#[test]
fn square_roots_are_exact() {
    crate::holds(
        "assert [sqrt(v) for v in [0, 1, 49/9, 10^200]] == [0, 1, 7/3, 10^100] and sqrt(8) == real_roots(x^2 - 8)[1]
        assert sqrt(10^200 + 1) > 10^100 and sqrt(1/2) < 1
        let [_, small, large] = real_roots(x^3 - 3*x + 1)
        assert [sqrt(small), sqrt(large)] == real_roots(x^6 - 3*x^2 + 1)[2..4]
        assert decimal(sqrt(sqrt(2)), 30) == '1.18920711500272106671749997056'",
    );
    crate::fails_with("sqrt(-4)", "no real square root");
    crate::fails_with("sqrt(real_roots(x^2 - 2)[0])", "no real square root");
    crate::fails_with("sqrt(x)", "expected a number or a root");
}
