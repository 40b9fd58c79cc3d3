//! The spellings that all notations share.

mod brackets;
mod cells;
mod cursor;
mod definitions;
mod drafts;
mod headings;
mod labels;
mod layouts;
mod lists;
mod machine;
mod parts;
mod powers;
mod print;
mod quintuples;
mod quotes;
mod range;
mod relations;
mod rows;
mod sideways;
mod sorting;
mod spellings;
mod states;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod tokens;
mod tuple_orders;
mod vocabulary;

pub(crate) use cursor::{Cursor, Name};
pub(crate) use drafts::Effect;
pub(crate) use labels::{misleading_labels, whole_alphabet};
#[doc(hidden)]
pub use layouts::{layout_in, without_layout};
pub(crate) use lists::expand_ranges;
pub(crate) use machine::{MachineText, MoveText, Target};
pub use powers::expand_powers;
pub(crate) use print::{symbol_list, symbol_text, symbol_texts, word_text};
#[doc(hidden)]
pub use range::expand_range;
pub(crate) use states::StateTable;
pub(crate) use syntax::{
    Directive, EMPTY_STORE, Family, HALTING, LEFT_MARKER, RIGHT_MARKER, Syntax,
};
pub use tokens::{EPSILON_SIGNS, is_empty_set, is_epsilon, opens_quote, quote, regex_len, unquote};
