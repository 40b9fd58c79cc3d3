//! Setting and checking exercises.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
