//! A hash that names a polynomial.
//!
//! It is BLAKE3 of the variables, the denominator and the terms in order, with every number written in a form that
//! does not depend on how it is held in memory. Runs of terms are hashed apart, so that the cores share the work.

use std::fmt;

use rayon::prelude::*;

use super::Poly;
use super::codec::bytes::{write_big, write_coefficient, write_vars, write_word};

/// The number of terms in a run. It is part of the definition of the hash.
const RUN: usize = 1 << 14;

/// The name of a polynomial's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub [u8; 32]);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl Poly {
    /// A hash that is equal for equal polynomials on every machine, and in practice for no others.
    pub fn fingerprint(&self) -> Fingerprint {
        if let Some(known) = self.0.fingerprint.get() {
            return *known;
        }
        let mut bytes = b"crt polynomial 1".to_vec();
        write_vars(&mut bytes, self.vars());
        write_big(&mut bytes, self.denominator());
        let runs: Vec<_> = (0..self.len().div_ceil(RUN)).into_par_iter().map(|run| self.hash_run(run)).collect();
        runs.iter().for_each(|hash| bytes.extend_from_slice(hash.as_bytes()));
        *self.0.fingerprint.get_or_init(|| Fingerprint(blake3::hash(&bytes).into()))
    }

    fn hash_run(&self, run: usize) -> blake3::Hash {
        let (mut bytes, mut exponents) = (Vec::new(), vec![0; self.vars().len()]);
        let is_short = self.degrees().iter().all(|&degree| degree < 0x80);
        for term in run * RUN..self.len().min((run + 1) * RUN) {
            self.layout().unpack(self.key(term), &mut exponents);
            if is_short {
                bytes.extend(exponents.iter().map(|&exponent| exponent as u8));
            } else {
                exponents.iter().for_each(|&exponent| write_word(&mut bytes, exponent.into()));
            }
            write_coefficient(&mut bytes, self.numerators(), term);
        }
        blake3::hash(&bytes)
    }
}
