//! Each way to the slices against the plain Sylvester determinant, with and without symmetry.

use num_bigint::BigInt;

use super::*;
use crate::expand::orbits::{Listing, Symmetry};
use crate::poly::Var;
use crate::poly::build::Terms;
use crate::poly::testing::{parse, random_integer, sylvester, vars};
use crate::resultant::Method;

/// A sum of random terms of one total degree.
fn form(rng: &mut fastrand::Rng, vars: &[Var], terms: usize, degree: u32, bits: u32) -> Poly {
    let term = |_| {
        let mut exponents = vec![0; vars.len()];
        (0..degree).for_each(|_| exponents[rng.usize(..vars.len())] += 1);
        (exponents, random_integer(rng, bits))
    };
    Poly::from_terms(vars, (0..terms).map(term))
}

/// The factor of highest degree.
fn sliceable(f: &Poly, g: &Poly, var: &Var, ctx: &Context) -> Option<Sliceable> {
    (f.degree_in(var) > 0 && g.degree_in(var) > 0 && !sylvester(f, g, var).is_zero()).then_some(())?;
    let resultant = Arc::new(Resultant::new(f.clone(), g.clone(), var.clone(), Method::Interpolation));
    let factors = 0..resultant.multiplicities(ctx).unwrap().len();
    let largest = factors.max_by_key(|&index| resultant.factor_degrees(index, ctx).unwrap().total)?;
    Sliceable::of_factor(&resultant, largest, Default::default(), ctx).unwrap()
}

/// Checks every way that serves `sliceable`. Gives the number of stored terms, and whether minors served.
fn check(sliceable: &Sliceable, symmetry: &Symmetry, ctx: &Context) -> (usize, bool) {
    let Form::Quotient(division) = &sliceable.form else { panic!("the sliceable has terms") };
    let [f, g] = &division.operands().polys;
    let divide = |poly: Poly, d: &Power<Poly>| {
        poly.div_exact(&d.base.pow(d.exponent.into(), ctx).unwrap(), ctx).unwrap().unwrap()
    };
    let expected = division.divisors.iter().fold(sylvester(f, g, &division.operands().var), divide);
    let exact = &Context::new(7);
    let cut = sliceable.cut(symmetry, exact).unwrap();
    let ranking = &Ranking::new(symmetry, &cut.order);
    let hull = division.hull(symmetry, exact).unwrap();
    let mut ways = vec![Way::Whole(expected.clone()), Way::Extract(division, hull, ctx.clone())];
    let sides = laplace::Sides::of(division, &sliceable.frame);
    ways.extend(sides.map(|sides| Way::Laplace(Box::new(Laplace::new(&sides, ranking, cut.depth(), ctx).unwrap()))));
    let (has_minors, mut stored) = (ways.len() == 3, 0);
    for slicer in ways.into_iter().map(|way| Slicer { ranking, way }) {
        let (mut terms, mut counted) = (Terms::default(), 0);
        stored = 0;
        for exponents in &cut.slices {
            let mut unfold = |chunk: Poly| -> Result<()> {
                (stored, counted) = (stored + chunk.len(), counted + symmetry.orbits(&chunk).terms);
                symmetry.unfold(&chunk, Listing::All, |_| true, &mut terms);
                Ok(())
            };
            slicer.slice(exponents, &mut unfold, ctx).unwrap();
        }
        assert_eq!(sliceable.frame.sum(terms), expected, "{f} and {g} by {}", slicer.method());
        assert_eq!(counted, expected.len() as u64);
    }
    (stored, has_minors)
}

#[test]
fn every_way_gives_the_sylvester_determinant_over_its_small_factors() {
    let (mut by_minors, mut with_divisors) = (0, 0);
    for seed in 0..90 {
        let (mut rng, vars) = (fastrand::Rng::with_seed(seed), vars(7));
        let (var, shared) = (&vars[3], rng.usize(..3));
        let bits = [3, 3, 14, 70][rng.usize(..4)];
        let mut operand = |vars: &[Var]| {
            let (terms, degree) = (rng.usize(3..14), rng.u32(1..4));
            form(&mut rng, vars, terms, degree, bits)
        };
        let (mut f, g) = (operand(&vars[..4 + shared]), operand(&vars[3..]));
        if seed % 3 == 0 {
            f = f.mul(&form(&mut rng, &vars[..2], 2, 1, 3), &Context::new(0)).unwrap();
        }
        let Some(sliceable) = sliceable(&f, &g, var, &Context::new(seed)) else { continue };
        let ctx = if seed % 4 == 0 { Context::new(seed).with_small_primes(9, 6) } else { Context::new(seed) };
        by_minors += usize::from(check(&sliceable, &sliceable.symmetry(&[], &Context::new(0)).unwrap(), &ctx).1);
        with_divisors +=
            usize::from(matches!(&sliceable.form, Form::Quotient(division) if !division.divisors.is_empty()));
    }
    assert!(by_minors >= 10 && with_divisors >= 10, "{by_minors} and {with_divisors}");
}

#[test]
fn symmetries_are_found_with_their_signs_and_others_are_not() {
    let ctx = &Context::new(1);
    let cubic = |[a, b, s]: [&str; 3]| {
        parse(&format!("x^3 + ({a} + {b})*x^2 + ({a}*{b} + 3*{s}^2)*x + {a}^3 + {b}^3 - {s}*{a}*{b}"))
    };
    let sliceable = sliceable(&cubic(["a", "b", "s"]), &cubic(["c", "d", "s"]), &Var::symbol("x"), ctx).unwrap();
    // These make all 24 permutations of a, b, c and d. Exchanging two cubics changes the sign of their resultant.
    let symmetry = sliceable.symmetry(&[vec![1, 0, 2, 3, 4], vec![1, 2, 3, 0, 4]], ctx).unwrap();
    assert_eq!(symmetry.elements().len(), 8);
    assert!(symmetry.elements().iter().all(|element| element.negates == (element.images[0] >= 2)));
    let (all, _) = check(&sliceable, &sliceable.symmetry(&[], &Context::new(0)).unwrap(), ctx);
    let (stored, has_minors) = check(&sliceable, &symmetry, ctx);
    assert!(has_minors && all / 8 <= stored && stored < all / 5, "{stored} of {all}");
}

#[test]
fn a_group_that_is_too_large_gives_way_to_a_subgroup() {
    let sum =
        Poly::from_terms(&vars(7), (0..7).map(|at| ((0..7).map(|i| u32::from(i == at)).collect(), BigInt::from(1))));
    let generators = [vec![1, 2, 3, 4, 5, 6, 0], vec![1, 0, 2, 3, 4, 5, 6]];
    assert_eq!(
        Sliceable::of_terms(sum, Default::default())
            .unwrap()
            .symmetry(&generators, &Context::new(1))
            .unwrap()
            .elements()
            .len(),
        7
    );
}
