//! Builtins whose answers are written proofs.

mod claims;
pub mod classes;
mod counterexample;
pub mod identity;
mod prove;
pub mod theorems;

use deltahat_lang::Topic;

pub const TOPICS: &[Topic] = &[classes::TOPIC, prove::TOPIC];
