//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_core::grammar::Grammar;
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::{jflap, json};

pub static TREE: Kind = Kind::new("tree", "a tree");

pub static GRAMMAR: Kind = Kind {
    default_name: "G",
    notation: Some(Notation {
        summary: "A grammar of any Chomsky type, by its rules. The first left side is the start \
                  variable.",
        example: "grammar G {\n  S -> aSb | A\n  A -> cA | ε\n}",
        body: Body::Rules,
        directives: directives::grammar,
        names_values_after: None,
        read: super::definition::read_grammar,
    }),
    files: &[jflap::form::<Grammar>()],
    parts: Some(json::parts::<Grammar>()),
    ..Kind::new("grammar", "a grammar")
};
