//! The `dfa` and `nfa` blocks.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::{Budget, Language, Limit, Result};

use crate::lang::Object;
use crate::lang::table::{Notation, Topic};
use crate::view::finite::{self, Automaton};
use crate::view::{Diagram, Doc};

pub const TOPIC: Topic = Topic {
    title: "Finite automata",
    notations: &[
        Notation {
            keyword: "dfa",
            summary: "A deterministic finite automaton, as a table, δ-equations or arrows. A missing move rejects.",
            example: "dfa Even {\n          0   1\n  ->* q0  q1  q0\n      q1  q0  q1\n}",
            read: |block| Ok(block.accept(Dfa::parse(block.body, block.budget())?).into()),
        },
        Notation {
            keyword: "nfa",
            summary: "A nondeterministic finite automaton, which may have ε-moves.",
            example: "nfa N {\n  start q0; accept q2\n  δ(q0, a) = {q0, q1}\n  q0 -> q0 : b\n  q1 -> q2 : b, ε\n}",
            read: |block| Ok(block.accept(Nfa::parse(block.body, block.budget())?).into()),
        },
    ],
    builtins: &[],
};

macro_rules! object {
    ($machine:ty, $keyword:literal) => {
        impl Object for $machine {
            fn kind(&self) -> &'static str {
                $keyword
            }

            fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
                finite::show(self, name)
            }

            fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
                source(self, $keyword, name, budget).map(Some)
            }

            fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
                Some(self)
            }

            fn diagram(&self) -> Option<Diagram> {
                finite::diagram(self)
            }
        }
    };
}

object!(Dfa, "dfa");
object!(Nfa, "nfa");

/// Printing cannot be interrupted, so text that is sure to be too long is refused first.
fn source(machine: &(impl Automaton + ToString), keyword: &str, name: &str, budget: &Budget) -> Result<String> {
    let mut bytes = 0;
    for state in machine.names().ids() {
        bytes += machine.names().peek(state).len() + 3 * machine.leaving(state).count();
        budget.check(Limit::Output, bytes)?;
    }
    let body: String = machine.to_string().split_terminator('\n').map(|line| format!("  {line}\n")).collect();
    Ok(format!("{keyword} {name} {{\n{body}}}"))
}
