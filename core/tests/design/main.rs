//! Designs against their descriptions.

mod blocks;
mod finite;
mod turing;
