//! Builtins for Turing machines and undecidability.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
