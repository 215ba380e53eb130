//! Readers and writers of the formats in which values are exchanged.

pub mod csv;
pub mod digits;
pub mod graph6;
pub mod graph_int;
pub mod picture;
pub mod polynomial;
pub mod read;
pub mod sparse6;
mod tex_text;
