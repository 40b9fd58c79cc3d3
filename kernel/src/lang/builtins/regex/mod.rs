//! Builtins for regular expressions.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
