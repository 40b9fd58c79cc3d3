//! The `grammar` block. Reading has three passes: the layout into declarations and rules, the
//! choice of which left sides are names, and the splitting of each side into symbols.

mod declarations;
mod ebnf;
mod iso;
mod labels;
pub(crate) mod layout;
mod left_sides;
mod print;
mod ranges;
mod read;
mod signs;
mod slips;
mod source;
mod tuple;
mod vocabulary;
mod words;

pub use ebnf::Helper;
