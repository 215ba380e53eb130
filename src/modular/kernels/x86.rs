//! The AVX2 and AVX-512 registers. This is the crate's only unsafe code.
//!
//! It is needed because the instructions are chosen at run time: calling one that the processor lacks is undefined.
//! Each register type here is private and is first made inside `run`, which only a successful `detect` can reach. So
//! holding a register proves that its instructions exist.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::fused::{Fused, Register};
use super::{Job, Modulus, Vectorised, WIDTH};

macro_rules! instruction_set {
    ($proof:ident, $register:ident($raw:ty; $lanes:literal), [$($feature:tt),+],
     $splat:ident, $load:ident, $store:ident, $add:ident, $sub:ident, $div:ident, $fmadd:ident, $fnmadd:ident) => {
        /// Proof that the processor has this instruction set.
        #[derive(Clone, Copy, Debug)]
        pub struct $proof(());

        impl $proof {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            pub fn run(self, job: impl Job, modulus: Modulus) {
                $(#[target_feature(enable = $feature)])+
                fn enabled(job: impl Job, modulus: Modulus) {
                    job.run(Fused::<_, { WIDTH / $lanes }>::model($register($splat(0.0))), modulus);
                }
                // SAFETY: `self` came from `detect`, which found the features.
                unsafe { enabled(job, modulus) }
            }

            pub fn vectorised(self, task: impl Vectorised) {
                $(#[target_feature(enable = $feature)])+
                fn enabled(task: impl Vectorised) {
                    task.run::<_, { WIDTH / 2 / $lanes }>($register($splat(0.0)));
                }
                // SAFETY: `self` came from `detect`, which found the features.
                unsafe { enabled(task) }
            }
        }

        #[derive(Clone, Copy)]
        struct $register($raw);

        // SAFETY, for each block below: `self` proves that the instructions exist, and the loads and stores, which
        // need no alignment, go through slices that were just cut to a register's length.
        impl Register for $register {
            #[inline(always)]
            fn splat(self, x: f64) -> Self {
                Self(unsafe { $splat(x) })
            }
            #[inline(always)]
            fn load(self, lanes: &[f64]) -> Self {
                Self(unsafe { $load(lanes[..$lanes].as_ptr()) })
            }
            #[inline(always)]
            fn store(self, lanes: &mut [f64]) {
                unsafe { $store(lanes[..$lanes].as_mut_ptr(), self.0) }
            }
            #[inline(always)]
            fn add(self, other: Self) -> Self {
                Self(unsafe { $add(self.0, other.0) })
            }
            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                Self(unsafe { $sub(self.0, other.0) })
            }
            #[inline(always)]
            fn recip(self) -> Self {
                Self(unsafe { $div($splat(1.0), self.0) })
            }
            #[inline(always)]
            fn add_product(self, a: Self, b: Self) -> Self {
                Self(unsafe { $fmadd(a.0, b.0, self.0) })
            }
            #[inline(always)]
            fn sub_product(self, a: Self, b: Self) -> Self {
                Self(unsafe { $fnmadd(a.0, b.0, self.0) })
            }
        }
    };
}

instruction_set!(
    Avx2, Ymm(__m256d; 4), ["avx2", "fma"],
    _mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd, _mm256_add_pd, _mm256_sub_pd,
    _mm256_div_pd, _mm256_fmadd_pd, _mm256_fnmadd_pd
);
instruction_set!(
    Avx512, Zmm(__m512d; 8), ["avx512f"],
    _mm512_set1_pd, _mm512_loadu_pd, _mm512_storeu_pd, _mm512_add_pd, _mm512_sub_pd,
    _mm512_div_pd, _mm512_fmadd_pd, _mm512_fnmadd_pd
);
