//! Builtins for machines with output.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
