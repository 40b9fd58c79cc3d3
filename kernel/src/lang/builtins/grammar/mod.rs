//! Builtins for grammars.

mod definition;

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[definition::TOPIC];
