//! Arithmetic modulo a prime: one number at a time, and many at a time in vector registers.

mod field;

pub use field::Field;
