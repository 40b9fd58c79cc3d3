//! Designs against their descriptions.

mod blocks;
mod context_free;
mod finite;
mod repair;
mod turing;
