//! The spellings that all notations share.

mod cursor;
mod labels;
mod machine;
mod parts;
mod print;
mod quotes;
mod sorting;
mod states;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use cursor::{Cursor, Name};
pub(crate) use labels::misleading_labels;
pub(crate) use machine::{MachineText, MoveText, Target};
pub(crate) use print::{symbol_list, symbol_text, word_text};
pub(crate) use states::StateTable;
pub(crate) use syntax::{Directive, Syntax};
pub use tokens::{EPSILON_SIGNS, is_empty_set, is_epsilon, opens_quote, quote, regex_len, unquote};
