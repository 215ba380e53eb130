//! Unknown distances and placements, found without expanding a circuit polynomial.

pub mod solve;
