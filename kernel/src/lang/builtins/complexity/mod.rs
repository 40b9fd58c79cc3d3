//! Builtins for P and NP.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
