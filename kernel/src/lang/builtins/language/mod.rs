//! Builtins for languages in general.

mod comparing;
mod questions;

use crate::lang::table::{Opt, Topic};
use crate::lang::types::NUMBER;

pub const TOPICS: &[Topic] = &[questions::TOPIC, comparing::TOPIC];

const UPTO: Opt =
    Opt::of("upto", NUMBER, "the greatest length that a bounded search tries; by default it suits the alphabet");
