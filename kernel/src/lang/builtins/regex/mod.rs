//! Builtins for regular expressions.

mod notation;

use deltahat_core::regex::Regex;

use crate::lang::table::Topic;
use crate::lang::types::Type;

pub const REGEX: Type = Type::of::<Regex>("a regular expression");

pub const TOPICS: &[Topic] = &[notation::TOPIC];
