//! Grammars of every Chomsky type: their notation, normal forms, parsers and decision procedures.

mod ambiguity;
mod analysis;
mod builder;
mod closure;
mod decide;
mod derivative;
mod dotted;
mod enumerate;
mod form;
mod language;
mod letter;
mod linear;
mod model;
pub(crate) mod notation;
mod parsing;
mod random;
mod search;
mod transform;
mod word_list;

pub use ambiguity::{Ambiguity, Unambiguous, ambiguity, nonempty_ambiguity};
#[doc(hidden)]
pub use analysis::components;
pub use builder::GrammarBuilder;
pub use closure::{concat, homomorphism, plus, power, reverse, star, substitute, union};
// For the kernel's displays only.
#[doc(hidden)]
pub use decide::shortest_length;
pub use decide::{Finiteness, ShortestStep, finiteness, shortest_word};
pub use derivative::derivative;
pub use form::Form;
pub use letter::{Letter, VariableId};
pub use linear::{RulePath, left_linear, linear_to_nfa, right_linear};
pub use model::{Grammar, Rule};
#[doc(hidden)]
pub use notation::Helper;
pub use parsing::{
    Action, CykStep, CykTable, Derivation, DerivationStep, Ll1Table, LookaheadStep, Lookaheads,
    LrItem, LrMethod, LrState, LrTable, Parse, ParseTree, ParserRun, ParserStep, Rejection,
    SlrTable, TreeNode, count_trees, lr0_states, parse, parse_trees, recursive_descent, rejection,
    shift_reduce,
};
pub use random::random_grammar;
pub use search::{DerivationSearch, search_derivation};
pub use transform::{
    GnfMethod, Reason, RuleLine, Spelled, Stage, Tail, TransformStep, cnf, gnf, left_factor,
    left_recursive, remove_epsilon, remove_left_recursion, remove_units, remove_useless, simplify,
};
