//! The resultant of two univariate polynomials, in every lane at once.
//!
//! The value is the Sylvester determinant for the formal degrees, so it is right where a leading coefficient vanishes.
//! A kernel takes the usual remainder sequence, in which no lead is lost. Any other is followed here: Euclid's algorithm
//! runs on pseudo-remainders and gathers the divisions into one denominator, and the rare lane whose sequence differs
//! from the others' is computed again alone.

use std::cell::RefCell;

use super::kernels::{Aligned, Block, CHAINS, Euclid, Term, WIDTH};
use super::lanes::all_zero;
use super::{Batch, Lanes};

use Term::{MinusProduct, Product, Scaled};

thread_local! {
    static SCRATCH: RefCell<Aligned> = RefCell::default();
}

impl Lanes {
    /// Sets `out` to the resultant of `f` and `g`, whose coefficients are listed from the constant term up.
    pub fn resultant(self, out: &mut [Block], f: &[&[Block]], g: &[&[Block]]) {
        self.resultant_over(out, f, g, None).expect("there is no divisor to be zero");
    }

    /// The same over a `divisor`, unless that is zero in some lane.
    pub fn resultant_over(
        self,
        out: &mut [Block],
        f: &[&[Block]],
        g: &[&[Block]],
        divisor: Option<&[Block]>,
    ) -> Option<()> {
        if f.len().min(g.len()) > 1 && self.usual_resultant(out, f, g, divisor) {
            return Some(());
        }
        let [f, g] = [f, g].map(|poly| Vec::from_iter(poly.iter().map(|c| c[..out.len()].to_vec())));
        out.copy_from_slice(&self.any_resultant(&f, &g));
        divisor.is_none_or(|divisor| self.divide_all(out, divisor)).then_some(())
    }

    /// Says whether no lane has lost a lead, or has a zero `divisor`.
    fn usual_resultant(self, out: &mut [Block], f: &[&[Block]], g: &[&[Block]], divisor: Option<&[Block]>) -> bool {
        let is_negated = f.len() < g.len() && (f.len() - 1) * (g.len() - 1) % 2 == 1;
        let (f, g) = if f.len() < g.len() { (g, f) } else { (f, g) };
        SCRATCH.with_borrow_mut(|scratch| {
            let (denominators, scratch) =
                scratch.first(out.len() + CHAINS * (f.len() + g.len() + 3)).split_at_mut(out.len());
            self.run(Euclid { numerators: out, denominators, f, g, scratch });
            if is_negated {
                out.as_flattened_mut().iter_mut().for_each(|lane| *lane = -*lane);
            }
            match divisor {
                Some(divisor) => self.divide_all(out, &self.mul(denominators, divisor)),
                None => g.len() == 2 || self.divide_all(out, denominators),
            }
        })
    }

    fn any_resultant(self, f: &[Batch], g: &[Batch]) -> Batch {
        let (numerator, denominator) = self.resultant_fraction(f, g);
        let Some(mut denominator) = denominator else { return numerator };
        if let Some(inverse) = self.inv(&denominator) {
            return self.mul(&numerator, &inverse);
        }
        // A lane with a zero denominator lost a lead that the others kept. Alone, it follows its own sequence.
        let mut numerator = numerator;
        for (lane, divisor) in denominator.as_flattened_mut().iter_mut().enumerate().filter(|(_, x)| **x == 0.0) {
            let alone = |poly: &[Batch]| poly.iter().map(|c| vec![[c.as_flattened()[lane]; WIDTH]]).collect::<Vec<_>>();
            numerator.as_flattened_mut()[lane] = self.any_resultant(&alone(f), &alone(g))[0][0];
            *divisor = 1.0;
        }
        self.mul(&numerator, &self.inv(&denominator).expect("the zeros were replaced"))
    }

    /// The resultant as a numerator and, if there is one, a denominator. That is nonzero if all lanes are alike.
    fn resultant_fraction(self, f: &[Batch], g: &[Batch]) -> (Batch, Option<Batch>) {
        let len = f[0].len();
        let odd = |f: &[Batch], g: &[Batch]| (f.len() - 1) * (g.len() - 1) % 2 == 1;
        // Exchanging the operands changes the sign when both degrees are odd.
        let mut negate = f.len() < g.len() && odd(f, g);
        let (f, g) = if f.len() < g.len() { (g, f) } else { (f, g) };
        let (mut f, mut g) = (std::borrow::Cow::Borrowed(f), std::borrow::Cow::Borrowed(g));
        let (mut lost_leads, mut denominator): (Option<Batch>, Option<Batch>) = (None, None);
        let times = |product: Option<Batch>, factor: &[Block]| {
            Some(product.map_or_else(|| factor.to_vec(), |p| self.mul(&p, factor)))
        };
        // The denominator is the product of `leads` over the steps, which saves taking a power at each.
        let mut leads: Option<Batch> = None;
        while g.len() > 2 {
            let (m, n) = (f.len() - 1, g.len() - 1);
            if all_zero(&g[n]) {
                // The first column of the Sylvester matrix then holds only the lead of f.
                lost_leads = times(lost_leads, &f[m]);
                g.to_mut().pop();
            } else {
                // Res(f, g) = ±Res(g, r) / lc(g)^((m - n + 1)(n - 1)), for the pseudo-remainder r of formal degree n - 1.
                leads = times(leads, &self.pow(&g[n], (m - n + 1) as u64));
                negate ^= odd(&f, &g);
                let remainder = self.pseudo_remainder(&f, &g);
                (f, g) = (g, remainder.into());
            }
            // The exponent n - 1 above is the number of steps that are left, this one included.
            if let Some(leads) = &leads {
                denominator = times(denominator, leads);
            }
        }
        let mut value = match &g[..] {
            [b, a] => self.against_linear(&f, a, b),
            _ => self.pow(&g[0], f.len() as u64 - 1),
        };
        if let Some(lost_leads) = lost_leads {
            value = self.mul(&value, &lost_leads);
        }
        (if negate { self.sum(len, &[Scaled(-1.0, &value)]) } else { value }, denominator)
    }

    /// The remainder of lc(g)^(m - n + 1) f by g, as n coefficients.
    fn pseudo_remainder(self, f: &[Batch], g: &[Batch]) -> Vec<Batch> {
        let (len, m, n) = (f[0].len(), f.len() - 1, g.len() - 1);
        let lead = &g[n];
        // Each step cancels the top of a window of n + 1 coefficients. The one that enters it has missed the earlier
        // multiplications by the lead, and makes up for them with `scale`.
        let step = |window: &[&Batch], scale: &[Block]| -> Vec<Batch> {
            let coefficient = |i: usize| {
                self.sum(len, &[Product(if i == 0 { scale } else { lead }, window[i]), MinusProduct(window[n], &g[i])])
            };
            (0..n).map(coefficient).collect()
        };
        let mut rest = step(&f[m - n..].iter().collect::<Vec<_>>(), lead);
        let mut scale = lead.clone();
        for next in f[..m - n].iter().rev() {
            scale = self.mul(&scale, lead);
            rest = step(&std::iter::once(next).chain(&rest).collect::<Vec<_>>(), &scale);
        }
        rest
    }

    /// Res(f, ax + b), the sum of f_i b^i (-a)^(m - i).
    fn against_linear(self, f: &[Batch], a: &[Block], b: &[Block]) -> Batch {
        let (mut sum, mut power) = (f[0].clone(), b.to_vec());
        for (i, coefficient) in f.iter().enumerate().skip(1) {
            sum = self.sum(a.len(), &[Product(coefficient, &power), MinusProduct(&sum, a)]);
            if i + 1 < f.len() {
                power = self.mul(&power, b);
            }
        }
        sum
    }
}
