//! Loading and saving.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
