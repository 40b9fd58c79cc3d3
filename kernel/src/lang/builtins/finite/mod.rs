//! Builtins for finite automata.

mod machines;

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[machines::TOPIC];
