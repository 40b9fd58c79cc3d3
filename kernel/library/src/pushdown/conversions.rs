//! Between PDAs and grammars, and between the two ways to accept.

use std::sync::Arc;

use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::{self, Acceptance, Pda};
use deltahat_core::{Class, Recorder, Result};
use deltahat_lang::types::AContextFreeLanguage;
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, Value, choices, options, typed};

use super::{APda, construct, pda_argument};
use crate::conversion::Convert;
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
            run: &typed(["L"], to_pda),
        },
        Builtin {
            name: "to_grammar",
            summary: "A grammar for a PDA, by the construction with variables [p,X,q], renamed \
                      and simplified.",
            example: "pda P { start q; stack Z; accept by empty stack; \
                      q -> q : a, Z / ZZ | b, Z / ε }\n\
                      explain to_grammar(P)",
            run: &typed(["P"], to_grammar),
        },
        Builtin {
            name: "by_final_state",
            summary: "A PDA for the same language that accepts by final state.",
            example: "pda P { start q; stack Z; accept by empty stack; \
                      q -> q : a, Z / ZZ | b, Z / ε }\n\
                      by_final_state(P)",
            run: &typed(["P"], by_final_state),
        },
        Builtin {
            name: "by_empty_stack",
            summary: "A PDA for the same language that accepts by empty stack.",
            example: "pda P { start p; stack Z; accept q; p -> q : a, Z / AZ }\nby_empty_stack(P)",
            run: &typed(["P"], by_empty_stack),
        },
    ],
};

choices! {
    enum PdaMethod {
        Expand = "expand",
        Gnf = "gnf",
    }
}

options! {
    struct ToPda {
        /// expand and match (the default), or by way of Greibach normal form
        method: PdaMethod,
    }
}

fn to_pda(call: &Call, language: Arg<AContextFreeLanguage>, options: ToPda) -> Result<Value> {
    let value = language.value();
    let method = options.method.get();
    if method.is_none() && value.is::<Pda>() {
        return Ok(value.clone());
    }
    let pda = if method.is_none() && value.class() == Some(Class::Regular) && !value.is::<Grammar>()
    {
        let nfa = language.nfa(call)?;
        construct(call, &constructions::FROM_AUTOMATON, |budget, steps| {
            pushdown::from_automaton(&nfa, budget, steps)
        })
    } else if method == Some(PdaMethod::Gnf) {
        let normal = call.invoke("gnf", &[Value::shared(language.grammar(call)?)])?;
        let grammar = normal
            .get::<Grammar>()
            .ok_or_else(|| language.error("expected a grammar"))?;
        construct(call, &constructions::FROM_GREIBACH, |budget, steps| {
            pushdown::from_greibach(&grammar, budget, steps)
        })
    } else {
        let grammar = language.grammar(call)?;
        construct(call, &constructions::EXPAND_AND_MATCH, |budget, steps| {
            pushdown::from_grammar(&grammar, budget, steps)
        })
    };
    Ok(Value::new(pda?))
}

fn to_grammar(call: &Call, pda: Arg<APda>) -> Result<Value> {
    let mut recorder = Recorder::new(call.explaining());
    let grammar = pushdown::to_grammar(&pda, call.budget(), &mut recorder)?;
    call.explain(|| Ok(grammars::from_pda(&pda, &recorder)))?;
    Ok(Value::new(grammar))
}

fn by_final_state(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let pda = pda_argument(call, &language)?;
    if *pda.acceptance() != Acceptance::EmptyStack {
        return Ok(Value::shared(pda));
    }
    let converted = construct(call, &constructions::BY_FINAL_STATE, |budget, steps| {
        pushdown::by_final_state(&pda, budget, steps)
    })?;
    Ok(Value::new(converted))
}

fn by_empty_stack(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let pda = pda_argument(call, &language)?;
    if *pda.acceptance() == Acceptance::EmptyStack {
        return Ok(Value::shared(pda));
    }
    let converted = construct(call, &constructions::BY_EMPTY_STACK, |budget, steps| {
        pushdown::by_empty_stack(&pda, budget, steps)
    })?;
    Ok(Value::new(converted))
}

/// An argument as a PDA that accepts by final state. Under `explain`, a conversion shows its
/// working.
pub fn final_state_argument(call: &Call, operand: &Operand) -> Result<Arc<Pda>> {
    call.delegate("by_final_state", &[operand])?
        .get()
        .ok_or_else(|| operand.error("expected a PDA"))
}
