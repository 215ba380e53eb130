//! The loops for many resultants and many quotients at once.
//!
//! Each step waits long for its reduction, so several blocks take it side by side.

use super::jobs::ZERO;
use super::{Accumulator, Block, Job, Modulus, WIDTH};

/// The number of blocks that go side by side.
pub const CHAINS: usize = 4;

type Chains = [Block; CHAINS];

/// Products and differences of products, lane by lane.
#[derive(Clone, Copy)]
struct Arithmetic<A>(A, Modulus);

impl<A: Accumulator> Arithmetic<A> {
    #[inline(always)]
    fn product(self, a: &Block, b: &Block) -> Block {
        let mut sum = self.0.restart(&ZERO);
        sum.add_product(a, b);
        sum.reduce(self.1)
    }

    /// Multiplies `value` by `factor`.
    #[inline(always)]
    fn scale(self, value: &mut Chains, factor: &Chains) {
        for i in 0..CHAINS {
            value[i] = self.product(&value[i], &factor[i]);
        }
    }

    /// Multiplies `value` by `factor`, and takes the product of `a` and `b` from it.
    #[inline(always)]
    fn eliminate(self, value: &mut Chains, factor: &Chains, a: &Chains, b: &Chains) {
        for i in 0..CHAINS {
            let mut sum = self.0.restart(&ZERO);
            sum.add_product(&value[i], &factor[i]);
            sum.sub_product(&a[i], &b[i]);
            value[i] = sum.reduce(self.1);
        }
    }
}

/// Sets the resultants of `f` and `g` as fractions, by pseudo-remainders whose degrees fall by one at each step. Where a
/// remainder loses its lead, the denominator is zero. The coefficients go from the constant term up, and `f` has at least
/// as many as `g`, which has two or more.
pub struct Euclid<'a> {
    pub numerators: &'a mut [Block],
    pub denominators: &'a mut [Block],
    pub f: &'a [&'a [Block]],
    pub g: &'a [&'a [Block]],
    /// [`CHAINS`] blocks for each coefficient, and for three more.
    pub scratch: &'a mut [Block],
}

impl Job for Euclid<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let (arithmetic, len) = (Arithmetic(model, modulus), self.numerators.len());
        let [power, leads, denominator, polys @ ..] = self.scratch.as_chunks_mut::<CHAINS>().0 else { return };
        for start in (0..len).step_by(CHAINS) {
            for (chains, coefficient) in polys.iter_mut().zip(self.f.iter().chain(self.g)) {
                for (i, block) in chains.iter_mut().enumerate() {
                    *block = coefficient[(start + i).min(len - 1)];
                }
            }
            let (mut f, mut g) = polys[..self.f.len() + self.g.len()].split_at_mut(self.f.len());
            let mut is_negated = false;
            if g.len() == 2 {
                *denominator = [[1.0; WIDTH]; CHAINS];
            }
            while g.len() > 2 {
                // Res(f, g) = ±Res(g, r) / lc(g)^((m - n + 1)(n - 1)), for the pseudo-remainder r.
                let (m, n) = (f.len() - 1, g.len() - 1);
                *power = g[n];
                for top in (n..=m).rev() {
                    // The lowest coefficient of the window has missed the earlier multiplications by the lead.
                    let (window, above) = f[top - n..].split_at_mut(n);
                    for (k, value) in window.iter_mut().enumerate() {
                        arithmetic.eliminate(value, if k == 0 { power } else { &g[n] }, &above[0], &g[k]);
                    }
                    if top > n {
                        arithmetic.scale(power, &g[n]);
                    }
                }
                // The exponent n - 1 is the number of steps that are left, this one included.
                if g.len() == self.g.len() {
                    (*leads, *denominator) = (*power, *power);
                } else {
                    arithmetic.scale(leads, power);
                    arithmetic.scale(denominator, leads);
                }
                is_negated ^= m * n % 2 == 1;
                (f, g) = (g, &mut f[..n]);
            }
            // Res(f, ax + b) is the sum of f_i b^i (-a)^(m - i).
            *power = g[0];
            for i in 1..f.len() {
                let (below, from) = f.split_at_mut(i);
                arithmetic.eliminate(&mut from[0], power, &below[i - 1], &g[1]);
                if from.len() > 1 {
                    arithmetic.scale(power, &g[0]);
                }
            }
            let sign = if is_negated { -1.0 } else { 1.0 };
            for i in 0..CHAINS.min(len - start) {
                for (out, value) in self.numerators[start + i].iter_mut().zip(&f[f.len() - 1][i]) {
                    *out = sign * value;
                }
                self.denominators[start + i] = denominator[i];
            }
        }
    }
}

/// The first half of Montgomery's trick: multiplies each numerator by the denominators before it in its chain, and
/// `products` by them all.
pub struct Multiply<'a> {
    pub numerators: &'a mut [Block],
    pub denominators: &'a [Block],
    pub products: &'a mut Chains,
}

impl Job for Multiply<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let arithmetic = Arithmetic(model, modulus);
        for (at, (numerator, denominator)) in self.numerators.iter_mut().zip(self.denominators).enumerate() {
            let product = &mut self.products[at % CHAINS];
            *numerator = arithmetic.product(numerator, product);
            *product = arithmetic.product(product, denominator);
        }
    }
}

/// The second half: given the inverses of those products, it leaves the quotients.
pub struct Divide<'a>(pub Multiply<'a>);

impl Job for Divide<'_> {
    #[inline(always)]
    fn run<A: Accumulator>(self, model: A, modulus: Modulus) {
        let (arithmetic, Multiply { numerators, denominators, products }) = (Arithmetic(model, modulus), self.0);
        for (at, (numerator, denominator)) in numerators.iter_mut().zip(denominators).enumerate().rev() {
            let inverse = &mut products[at % CHAINS];
            *numerator = arithmetic.product(numerator, inverse);
            *inverse = arithmetic.product(inverse, denominator);
        }
    }
}
