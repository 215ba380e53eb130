//! Resultants.

pub mod closed_form;
