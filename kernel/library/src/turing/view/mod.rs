//! Displays and working for Turing machines and undecidability.

pub mod code;
pub mod construction;
pub mod enumeration;
pub mod machine;
pub mod methods;
pub mod pcp;
pub mod picture;
pub mod post;
pub mod reductions;
pub mod trace;
pub mod tree;
