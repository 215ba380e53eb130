//! What the unit tests of every layer share.

/// The number of rounds of a random test: the `usual` one, times `CRT_FUZZ` if that is set.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("CRT_FUZZ").map_or(1, |text| text.parse().unwrap())
}
