//! Parsers for context-free grammars.

mod earley;
mod forest;
mod tree;

pub(super) use earley::Dotted;
pub(super) use forest::recognizes;
pub use forest::{Parse, Rejection, count_trees, parse, parse_trees};
pub use tree::{Derivation, DerivationStep, ParseTree, TreeNode};
