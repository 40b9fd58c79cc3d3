//! Builtins for pushdown automata.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
