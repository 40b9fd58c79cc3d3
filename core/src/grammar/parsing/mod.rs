//! Parsers for context-free grammars.

mod count;
mod cyk;
mod descent;
mod dots;
mod earley;
mod forest;
mod lalr;
mod ll1;
mod lookahead;
mod lr;
mod lr_table;
mod run;
mod slr;
mod tree;

pub use count::count_trees;
pub use cyk::{CykStep, CykTable};
pub use descent::recursive_descent;
pub use forest::{Parse, Rejection, parse, parse_trees, rejection};
pub use ll1::Ll1Table;
pub use lookahead::{LookaheadStep, Lookaheads};
pub(super) use lr::is_lr1;
pub use lr::{LrItem, LrState, lr0_states};
pub use lr_table::{LrMethod, LrTable};
pub use run::{Action, ParserRun, ParserStep, shift_reduce};
pub use slr::SlrTable;
pub use tree::{Derivation, DerivationStep, ParseTree, TreeNode};
