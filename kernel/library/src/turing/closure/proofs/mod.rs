//! The proof of each entry of the table, in general form.

mod automata;
mod machines;
mod refutations;

use deltahat_doc::Doc;

use super::{Family, Operation, is_closed};
use crate::proof::theorems::blocks::Blocks;
use crate::proof::theorems::written_proof;

struct Argument {
    proof: &'static [&'static str],
    blocks: Blocks,
}

pub(super) fn written(family: Family, operation: Operation) -> Doc {
    let argument = match family {
        _ if !is_closed(family, operation) => refutations::refutation(family, operation),
        Family::Regular => automata::regular(operation),
        Family::Deterministic | Family::ContextFree => automata::pushdown(family, operation),
        Family::ContextSensitive => machines::context_sensitive(operation),
        Family::Decidable => machines::decidable(operation),
        Family::Recognisable => machines::recognisable(operation),
    };
    written_proof(argument.proof, &argument.blocks)
}
