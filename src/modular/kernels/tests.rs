//! Every kernel that this processor has, against the portable one, and that against integer arithmetic.

use super::fused::{Fused, Register};
use super::*;
use crate::modular::{Field, UniPoly};

/// The AVX-512 register in software, so that eight-lane code is also tested on processors without it.
#[derive(Clone, Copy)]
struct Soft([f64; 8]);

impl Register for Soft {
    fn splat(self, x: f64) -> Self {
        Self([x; 8])
    }
    fn load(self, lanes: &[f64]) -> Self {
        Self(std::array::from_fn(|i| lanes[i]))
    }
    fn store(self, lanes: &mut [f64]) {
        lanes[..8].copy_from_slice(&self.0);
    }
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
    fn recip(self) -> Self {
        Self(self.0.map(f64::recip))
    }
    fn add_product(self, a: Self, b: Self) -> Self {
        Self(std::array::from_fn(|i| a.0[i].mul_add(b.0[i], self.0[i])))
    }
    fn sub_product(self, a: Self, b: Self) -> Self {
        Self(std::array::from_fn(|i| (-a.0[i]).mul_add(b.0[i], self.0[i])))
    }
}

/// A kernel of the processor, or the software register.
#[derive(Clone, Copy)]
struct Runner(Option<Kernel>, Field);

impl Runner {
    fn run(self, job: impl Job) {
        let modulus = Modulus::new(self.1.prime());
        match self.0 {
            Some(kernel) => kernel.run(job, modulus),
            None => job.run(Fused::<_, 2>::model(Soft([0.0; 8])), modulus),
        }
    }
}

fn canonical(blocks: &[Block], field: Field) -> Vec<u64> {
    assert!(blocks.as_flattened().iter().all(|x| x.fract() == 0.0 && x.abs() <= 0.991 * field.prime() as f64));
    blocks.as_flattened().iter().map(|&x| field.of_int(x as i64)).collect()
}

/// Random residues; the first lanes hold the extremes, where the error bounds are tight.
fn blocks(len: usize, field: Field, rng: &mut fastrand::Rng) -> Vec<Block> {
    let top = (0.99 * field.prime() as f64) as i64;
    let mut residue = |lane| match lane {
        0..4 => top - rng.i64(0..=top / 1000),
        4 => -top,
        _ => rng.i64(-top..=top),
    };
    (0..len).map(|_| std::array::from_fn(|lane| residue(lane) as f64)).collect()
}

/// Checks that every runner's `compute` gives what the portable one gives, and returns that.
fn agreed(field: Field, compute: impl Fn(Runner) -> Vec<Block>) -> Vec<u64> {
    let portable = canonical(&compute(Runner(Some(Kernel::Portable), field)), field);
    for kernel in [Some(Kernel::detect(Instructions::Avx2)), Some(Kernel::detect(Instructions::Avx512)), None] {
        assert_eq!(canonical(&compute(Runner(kernel, field)), field), portable, "{kernel:?}");
    }
    portable
}

fn for_each_field(test: impl Fn(Field, &mut fastrand::Rng)) {
    let mut rng = fastrand::Rng::with_seed(7);
    let largest = (0..1 << Field::BITS).rev().find(|&n| Field::is_prime(n)).unwrap();
    for field in [Field::new(3), Field::new(65537), Field::random(&mut rng), Field::new(largest)] {
        test(field, &mut rng);
    }
}

#[test]
fn sums_agree_with_integers() {
    for_each_field(|field, rng| {
        for (count, kinds) in [(0, 1), (1, 1), (16, 1), (17, 1), (64, 1), (5, 4), (50, 4)] {
            let data: Vec<_> = (0..count).map(|_| (blocks(40, field, rng), blocks(40, field, rng))).collect();
            let mut expected = vec![0i128; 40 * WIDTH];
            let mut terms = Vec::new();
            for (k, (a, b)) in data.iter().enumerate() {
                terms.push(
                    [Term::Product(a, b), Term::MinusProduct(a, b), Term::Scaled(a[0][0], b), Term::Plain(b)]
                        [k % kinds],
                );
                for (i, sum) in expected.iter_mut().enumerate() {
                    let x = a.as_flattened()[i];
                    *sum += [x, -x, a[0][0], 1.0][k % kinds] as i128 * b.as_flattened()[i] as i128;
                }
            }
            let found = agreed(field, |runner| {
                let mut out = Vec::new();
                runner.run(Sum { out: &mut out, len: 40, terms: &terms });
                out
            });
            assert_eq!(found, expected.iter().map(|&n| field.of_int(n)).collect::<Vec<_>>());
        }
    });
}

#[test]
fn gathers_agree_with_the_portable_kernel() {
    for_each_field(|field, rng| {
        let (source, weights) = (blocks(30, field, rng), blocks(9, field, rng));
        let mut rows = Groups::default();
        for len in 0..40 {
            rows.push((0..len).map(|_| Nonzero { source: rng.u32(..30), weight: rng.u32(..9) }));
        }
        let found = agreed(field, |runner| {
            let mut out = vec![[0.0; WIDTH]; 120];
            runner.run(Gather {
                out: &mut out[80..],
                rows: &rows,
                source: &source,
                weights: &[1.0, -1.0, 2.0, 0.0, 1.0, 2.0],
            });
            runner.run(Gather { out: &mut out[..40], rows: &rows, source: &source, weights: &weights });
            runner.run(Gather { out: &mut out[40..80], rows: &rows, source: &source, weights: &weights[0] });
            out
        });
        let product = |e: &Nonzero| source[e.source as usize][9] as i128 * weights[e.weight as usize][9] as i128;
        assert_eq!(found[39 * WIDTH + 9], field.of_int(rows.group(39).iter().map(product).sum::<i128>()));
    });
}

#[test]
fn dense_products_agree_with_integers() {
    for_each_field(|field, rng| {
        let (source, weights) = (blocks(3 * 37, field, rng), blocks(3, field, rng));
        let (a, b) = (&weights.as_flattened()[..41], &source.as_flattened()[..70]);
        let found = agreed(field, |runner| {
            let mut out = vec![[1.0; WIDTH]; 16];
            runner.run(MatrixProduct { out: &mut out[..9], matrix: &[a, &[], &a[..2]], source: &source, len: 3 });
            runner.run(Convolution {
                out: &mut out[9..],
                first: 5,
                a,
                padded: &[&[0.0; WIDTH], b, &[0.0; WIDTH]].concat(),
            });
            out
        });
        let dot = |a: &[f64], b: &dyn Fn(usize) -> Option<f64>| {
            field.of_int((0..a.len()).map(|i| a[i] as i128 * b(i).unwrap_or(0.0) as i128).sum::<i128>())
        };
        let row = |a, lane: usize| dot(a, &|i| source.as_flattened().get(3 * WIDTH * i + lane).copied());
        let rows = [a, &[], &a[..2]].into_iter().flat_map(|a| (0..3 * WIDTH).map(move |lane| row(a, lane)));
        let product = (5..5 + 7 * WIDTH).map(|power| dot(a, &|i| b.get(power.wrapping_sub(i)).copied()));
        assert_eq!(found, Vec::from_iter(rows.chain(product)));
    });
}

#[test]
fn resultants_and_quotients_agree_with_scalar_arithmetic() {
    for_each_field(|field, rng| {
        for (m, n) in [(1, 1), (5, 1), (8, 2), (3, 3), (7, 5)] {
            let [f, g] = [m, n].map(|degree| blocks(6 * (degree + 1), field, rng));
            let [f, g] = [&f, &g].map(|poly| Vec::from_iter(poly.chunks(6)));
            let found = agreed(field, |runner| {
                let (mut out, scratch) = (vec![[0.0; WIDTH]; 12], &mut Aligned::zeros(CHAINS * (m + n + 5)));
                let (numerators, denominators) = out.split_at_mut(6);
                runner.run(Euclid { numerators, denominators, f: &f, g: &g, scratch });
                out
            });
            for (lane, (&numerator, &denominator)) in found.iter().zip(&found[6 * WIDTH..]).enumerate() {
                let [f, g] =
                    [&f, &g].map(|poly| UniPoly::new(poly.iter().map(|c| canonical(c, field)[lane]).collect()));
                if [f.degree(), g.degree()] == [Some(m), Some(n)]
                    && (denominator != 0 || field.prime() > 1 << 40 && lane % WIDTH > 4)
                {
                    assert!(denominator != 0 && numerator == field.mul(denominator, f.resultant(&g, field)));
                }
            }
        }
        let (numerators, denominators) = (blocks(2 * CHAINS, field, rng), blocks(2 * CHAINS, field, rng));
        let found = agreed(field, |runner| {
            let (mut out, products) = (numerators.clone(), &mut [[1.0; WIDTH]; CHAINS]);
            runner.run(Multiply { numerators: &mut out, denominators: &denominators, products });
            runner.run(Divide(Multiply {
                numerators: &mut out,
                denominators: &denominators,
                products: &mut [[1.0; WIDTH]; CHAINS],
            }));
            out
        });
        // With no inverse taken, each numerator is multiplied by the other denominator of its chain.
        let others = canonical(&denominators, field).into_iter().cycle().skip(CHAINS * WIDTH);
        assert!(canonical(&numerators, field).into_iter().zip(others).map(|(a, b)| field.mul(a, b)).eq(found));
    });
}

#[test]
fn triangular_products_agree_with_the_portable_kernel() {
    for_each_field(|field, rng| {
        let data = blocks(45, field, rng);
        let rows: Vec<Vec<f64>> = (0..32).map(|_| blocks(2, field, rng).as_flattened().to_vec()).collect();
        let mut lines = Groups::default();
        lines.push((0..60).step_by(2));
        lines.push([1, 7, 9]);
        lines.push([3, 51]);
        for (matrix, at, expected) in [
            (Triangle::Lower(rows.clone()), 7, [(rows[1][0], 1), (rows[1][1], 7)]),
            (Triangle::Upper(rows.clone()), 7, [(1.0, 7), (rows[1][2], 9)]),
        ] {
            let found = agreed(field, |runner| {
                let mut data = data.clone();
                runner.run(Triangular { data: &mut data, lines: &lines, matrix: &matrix });
                data
            });
            let sum: i128 = expected.iter().map(|&(weight, at)| weight as i128 * data[at][9] as i128).sum();
            assert_eq!(found[at * WIDTH + 9], field.of_int(sum));
        }
    });
}
