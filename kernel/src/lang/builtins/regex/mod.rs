//! Builtins for regular expressions.

mod applications;
mod closure;
mod conversions;
mod notation;

use deltahat_core::regex::Regex;

use crate::lang::table::Topic;
use crate::lang::types::Type;

pub const REGEX: Type = Type::of::<Regex>("a regular expression");

pub const TOPICS: &[Topic] = &[notation::TOPIC, conversions::TOPIC, closure::TOPIC, applications::TOPIC];
