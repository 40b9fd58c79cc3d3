//! Drawing and exporting.

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[];
