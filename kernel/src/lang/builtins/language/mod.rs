//! Builtins for languages in general.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
