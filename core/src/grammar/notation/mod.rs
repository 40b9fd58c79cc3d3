//! The `grammar` block. Reading has three passes: the layout into rules and directives, the choice
//! of which left sides are names, and the splitting of each side into symbols.

pub(crate) mod layout;
mod left_sides;
mod print;
mod read;
mod slips;
mod source;
mod vocabulary;
