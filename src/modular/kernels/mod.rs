//! The inner loops of the engine: sums of products modulo a prime, sixteen residues at a time.
//!
//! A residue is an integer of absolute value under the prime, held in an `f64`. The loops are written once,
//! against [`Accumulator`], and compiled for each instruction set; the best that the processor has is chosen at run
//! time.

mod aligned;
mod dense;
mod euclid;
mod fused;
mod jobs;
mod portable;
mod steps;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use aligned::Aligned;
pub use dense::{Convolution, MatrixProduct};
pub use euclid::{CHAINS, Divide, Euclid, Multiply};
pub use fused::Register;
pub use jobs::{Gather, Groups, Nonzero, Substitute, Sum, Term, Triangle, Triangular, Weight};
pub use steps::{Step, Steps};

use crate::base::context::Instructions;

/// The number of residues in a [`Block`].
pub const WIDTH: usize = 16;

/// The unit that the kernels work on.
pub type Block = [f64; WIDTH];

/// The most terms that an [`Accumulator`] takes before it must be reduced.
const CAPACITY: usize = 16;

/// A prime below 2^47, with its reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    prime: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(prime: u64) -> Self {
        assert!(prime < 1 << 47, "the vector kernels take primes below 2^47");
        Self { prime: prime as f64, reciprocal: 1.0 / prime as f64 }
    }
}

/// An unreduced sum of one residue and up to [`CAPACITY`] products, in each lane of a block.
pub trait Accumulator: Copy {
    /// The sum of `start` alone, in the same instruction set as `self`.
    fn restart(self, start: &Block) -> Self;
    fn add_plain(&mut self, a: &Block);
    fn add_product(&mut self, a: &Block, b: &Block);
    fn sub_product(&mut self, a: &Block, b: &Block);
    fn add_scaled(&mut self, scale: f64, a: &Block);
    fn reduce(self, modulus: Modulus) -> Block;
}

/// A loop that can run on any instruction set.
pub trait Job {
    fn run<A: Accumulator>(self, model: A, modulus: Modulus);
}

/// A loop on plain doubles that can run on any instruction set.
pub trait Vectorised {
    /// Runs in registers like `model`, of which `N` hold half a [`Block`].
    fn run<R: Register, const N: usize>(self, model: R);
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Kernel {
    /// The widest instruction set of this processor, up to `widest`.
    pub fn detect(widest: Instructions) -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            if let Some(proof) = x86::Avx512::detect().filter(|_| widest >= Instructions::Avx512) {
                return Self::Avx512(proof);
            }
            if let Some(proof) = x86::Avx2::detect().filter(|_| widest >= Instructions::Avx2) {
                return Self::Avx2(proof);
            }
        }
        let _ = widest;
        Self::Portable
    }

    /// Which instruction set this is.
    pub fn instructions(self) -> Instructions {
        match self {
            Self::Portable => Instructions::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Instructions::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Instructions::Avx512,
        }
    }

    pub fn vectorised(self, task: impl Vectorised) {
        match self {
            Self::Portable => task.run::<_, { WIDTH / 4 }>(portable::Pair([0.0; 2])),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(proof) => proof.vectorised(task),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(proof) => proof.vectorised(task),
        }
    }

    pub fn run(self, job: impl Job, modulus: Modulus) {
        match self {
            Self::Portable => job.run(portable::Portable::default(), modulus),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(proof) => proof.run(job, modulus),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(proof) => proof.run(job, modulus),
        }
    }
}
