//! Builtins whose answers are written proofs.

use deltahat_lang::Topic;

pub const TOPICS: &[Topic] = &[];
