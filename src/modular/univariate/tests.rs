use super::*;
use crate::base::Context;

fn random(degree: usize, field: Field, rng: &mut fastrand::Rng) -> UniPoly {
    UniPoly::new((0..=degree).map(|_| field.sample(rng)).collect())
}

#[test]
fn division_gcd_resultant_and_interpolation_keep_their_identities() {
    let mut rng = fastrand::Rng::with_seed(1);
    for bits in [30, 48, 62].repeat(30) {
        let field = Field::random_with_bits(&mut rng, bits);
        let [a, b, c] = [(); 3].map(|()| random(rng.usize(..40), field, &mut rng));
        let (quotient, rest) = a.div_rem(&b, field);
        assert!(rest.degree() < b.degree());
        assert_eq!(quotient.mul(&b, field).add(&rest, field), a);
        assert_eq!(a.mul(&c, field).gcd(&b.mul(&c, field), field), c.monic(field));
        let xs: Vec<u64> = a.coefficients().iter().map(|_| field.sample(&mut rng)).collect();
        let ys: Vec<u64> = xs.iter().map(|&x| a.eval(x, field)).collect();
        assert_eq!(Nodes::few(&xs, field).interpolate(&ys).as_ref(), Some(&a));
        let over_roots = xs.iter().fold(1, |product, &x| field.mul(product, b.eval(x, field)));
        assert_eq!(UniPoly::from_roots(&xs, field).resultant(&b, field), over_roots);
    }
}

#[test]
fn the_irreducibles_over_a_small_field_are_counted() {
    // x^81 - x is the product of the irreducibles over F3 of degree 1, 2 and 4, which number 3, 3 and 18.
    let mut f = vec![0; 82];
    (f[1], f[81]) = (2, 1);
    let ctx = Context::new(1);
    let factors = DegreeSplit::new(&UniPoly::new(f), Field::new(3), &ctx).unwrap().factors(&ctx).unwrap();
    assert_eq!([1, 2, 3, 4].map(|d| factors.iter().filter(|f| f.degree() == Some(d)).count()), [3, 3, 0, 18]);
}

#[test]
fn factors_multiply_back() {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(2), Context::new(2));
    for _ in 0..40 {
        let field = Field::random(&mut rng);
        let [a, b] = [(); 2].map(|()| random(rng.usize(..20), field, &mut rng));
        let f = a.mul(&b, field).mul(&random(1, field, &mut rng), field).monic(field);
        let factors = DegreeSplit::new(&f, field, &ctx).unwrap().factors(&ctx).unwrap();
        assert_eq!(factors.iter().fold(UniPoly::one(), |product, factor| product.mul(factor, field)), f);
    }
}
