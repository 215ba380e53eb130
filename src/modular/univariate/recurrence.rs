//! The shortest linear recurrence of a sequence, by the algorithm of Berlekamp and Massey (1969).

use super::{UniPoly, convolve};
use crate::modular::Field;

impl UniPoly {
    /// The monic characteristic polynomial of the shortest recurrence that `terms` satisfy. It is that of the whole
    /// sequence if the terms number twice its degree.
    pub fn recurrence(terms: &[u64], field: Field) -> Self {
        let (mut current, mut previous, mut inverse, mut gap) = (vec![1], vec![1], 1, 1);
        for n in 0..terms.len() {
            let miss = convolve(&current, terms, n, field);
            if miss != 0 {
                let order = current.len() - 1;
                let replaced = (2 * order <= n).then(|| current.clone());
                current.resize(order.max(n + 1 - order) + 1, 0);
                let scale = field.mul(miss, inverse);
                for (c, &p) in current[gap..].iter_mut().zip(&previous) {
                    *c = field.sub(*c, field.mul(scale, p));
                }
                if let Some(replaced) = replaced {
                    (previous, inverse, gap) = (replaced, field.inv(miss).unwrap_or(0), 0);
                }
            }
            gap += 1;
        }
        current.reverse();
        Self(current)
    }

    /// The polynomial N for which N / `self` is the sum of `terms[i] / x^(i + 1)`, where `self` is a recurrence of them.
    pub fn numerator(&self, terms: &[u64], field: Field) -> Self {
        Self::new((1..self.0.len()).map(|i| super::dot(self.0[i..].iter().zip(terms), field)).collect())
    }

    /// The product of the distinct irreducible factors, where the prime exceeds the degree.
    pub fn radical(&self, field: Field) -> Self {
        self.div_rem(&self.gcd(&self.derivative(field), field), field).0
    }

    /// The monic polynomial whose `k`-th power is this monic one, given that there is one, unless the prime is too
    /// small. It comes from J. C. P. Miller's recurrence for a power of a series.
    pub fn root(&self, k: usize, field: Field) -> Option<Self> {
        let degree = self.degree()?;
        let mut root = vec![1];
        for n in 1..=degree / k {
            let term = |j: usize| {
                let weight = field.of_int((j * (k + 1)) as i64 - (n * k) as i64);
                field.mul(weight, field.mul(self.0[degree - j], root[n - j]))
            };
            let sum = (1..=n).fold(0, |sum, j| field.add(sum, term(j)));
            root.push(field.mul(sum, field.inv(field.of_int((n * k) as u64))?));
        }
        root.reverse();
        Some(Self(root))
    }
}
