//! The spellings that all notations share.

mod tokens;

pub use tokens::{EPSILON_SIGNS, is_empty_set, is_epsilon, opens_quote, quote, unquote};
