//! Between PDAs and grammars, and between the two ways to accept.

use std::sync::Arc;

use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::{self, Acceptance, Pda};
use deltahat_core::{Class, Recorder, Result};
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::{PDA, construct, pda_argument};
use crate::legacy::{CONTEXT_FREE, Opt, Positional, Untyped};
use crate::pushdown::view::{constructions, grammars};

pub const TOPIC: Topic = Topic {
    title: "Converting pushdown automata",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_pda",
            summary: "A PDA for a grammar or any context-free language. A DFA gives a \
                      deterministic one.",
            example: "grammar G { S -> aSb | ε }\nexplain to_pda(G)",
            run: &Untyped {
                params: &[("L", CONTEXT_FREE)],
                options: &[Opt::choice(
                    "method",
                    &["expand", "gnf"],
                    "expand and match (the default), or by way of Greibach normal form",
                )],
                run: to_pda,
            },
        },
        Builtin {
            name: "to_grammar",
            summary: "A grammar for a PDA, by the construction with variables [p,X,q], renamed \
                      and simplified.",
            example: "pda P { start q; stack Z; accept by empty stack; \
                      q -> q : a, Z / ZZ | b, Z / ε }\n\
                      explain to_grammar(P)",
            run: &Untyped {
                params: &[("P", PDA)],
                options: &[],
                run: to_grammar,
            },
        },
        Builtin {
            name: "by_final_state",
            summary: "A PDA for the same language that accepts by final state.",
            example: "pda P { start q; stack Z; accept by empty stack; \
                      q -> q : a, Z / ZZ | b, Z / ε }\n\
                      by_final_state(P)",
            run: &Untyped {
                params: &[("P", CONTEXT_FREE)],
                options: &[],
                run: |call| change_acceptance(call, false),
            },
        },
        Builtin {
            name: "by_empty_stack",
            summary: "A PDA for the same language that accepts by empty stack.",
            example: "pda P { start p; stack Z; accept q; p -> q : a, Z / AZ }\nby_empty_stack(P)",
            run: &Untyped {
                params: &[("P", CONTEXT_FREE)],
                options: &[],
                run: |call| change_acceptance(call, true),
            },
        },
    ],
};

fn to_pda(call: &Call) -> Result<Value> {
    let value = call.value(0);
    let method = call.choice("method");
    if method.is_none() && value.is::<Pda>() {
        return Ok(value.clone());
    }
    let pda = if method.is_none() && value.class() == Some(Class::Regular) && !value.is::<Grammar>()
    {
        let nfa = call.nfa(0)?;
        construct(call, &constructions::FROM_AUTOMATON, |budget, steps| {
            pushdown::from_automaton(&nfa, budget, steps)
        })
    } else if method == Some("gnf") {
        let normal = call.invoke("gnf", &[Value::shared(call.grammar(0)?)])?;
        let grammar = normal
            .get::<Grammar>()
            .ok_or_else(|| call.argument(0).error("expected a grammar"))?;
        construct(call, &constructions::FROM_GREIBACH, |budget, steps| {
            pushdown::from_greibach(&grammar, budget, steps)
        })
    } else {
        let grammar = call.grammar(0)?;
        construct(call, &constructions::EXPAND_AND_MATCH, |budget, steps| {
            pushdown::from_grammar(&grammar, budget, steps)
        })
    };
    Ok(Value::new(pda?))
}

fn to_grammar(call: &Call) -> Result<Value> {
    let pda = call.get::<Pda>(0)?;
    let mut recorder = Recorder::new(call.explaining());
    let grammar = pushdown::to_grammar(&pda, call.budget(), &mut recorder)?;
    call.explain(|| Ok(grammars::from_pda(&pda, &recorder)))?;
    Ok(Value::new(grammar))
}

fn change_acceptance(call: &Call, to_empty_stack: bool) -> Result<Value> {
    let pda = pda_argument(call, 0)?;
    let converted = match (*pda.acceptance() == Acceptance::EmptyStack, to_empty_stack) {
        (true, false) => construct(call, &constructions::BY_FINAL_STATE, |budget, steps| {
            pushdown::by_final_state(&pda, budget, steps)
        }),
        (false, true) => construct(call, &constructions::BY_EMPTY_STACK, |budget, steps| {
            pushdown::by_empty_stack(&pda, budget, steps)
        }),
        _ => return Ok(Value::shared(pda)),
    };
    Ok(Value::new(converted?))
}

/// An argument as a PDA that accepts by final state. Under `explain`, a conversion shows its
/// working.
pub fn final_state_argument(call: &Call, index: usize) -> Result<Arc<Pda>> {
    call.old_delegate("by_final_state", &[index])?
        .get()
        .ok_or_else(|| call.argument(index).error("expected a PDA"))
}
