//! Readers and writers of the formats in which values are exchanged.

pub mod graph6;
pub mod graph_int;
