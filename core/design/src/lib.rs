//! Small grammars and machines for a description, with what each of their parts means.

#![forbid(unsafe_code)]

pub mod blocks;
pub mod context_free;
pub mod describe;
pub mod disambiguate;
pub mod finite;
pub mod linear;
pub mod repair;
pub mod sentences;
pub mod turing;
