//! Right- and left-linear grammars, to and from finite automata.

use deltahat_core::grammar::{self, Form, Grammar};
use deltahat_core::{Class, Recorder, Result};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::GRAMMAR;
use crate::grammar::view::linear as show;
use crate::legacy::{Opt, Positional, REGULAR, Untyped};

const LINEAR: Type = Type::new("a right- or left-linear grammar", |value| {
    value.is::<Grammar>() && value.class() == Some(Class::Regular)
});
const FORM: Opt = Opt::choice(
    "form",
    &["right", "left"],
    "the side on which the variable stands; right by default",
);

pub const TOPIC: Topic = Topic {
    title: "Regular grammars",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_grammar",
            summary: "A right- or left-linear grammar for a regular language, with a variable for \
                      each state.",
            example: "to_grammar(minimize(/(ab)*a/), form=left)",
            run: &Untyped {
                params: &[("L", REGULAR)],
                options: &[FORM],
                run: from_automaton,
            },
        },
        Builtin {
            name: "to_grammar",
            summary: "A left-linear grammar as a right-linear one, or the reverse.",
            example: "grammar G { S -> Sab | c }\nto_grammar(G, form=right)",
            run: &Untyped {
                params: &[("G", GRAMMAR)],
                options: &[Opt::choice(
                    "form",
                    &["right", "left"],
                    "the side on which the variable stands; as it is by default",
                )],
                run: from_grammar,
            },
        },
        Builtin {
            name: "to_nfa",
            summary: "An NFA for a right- or left-linear grammar, with a state for each variable.",
            example: "grammar G { S -> abS | A; A -> bA | b }\nto_nfa(G)",
            run: &Untyped {
                params: &[("G", LINEAR)],
                options: &[],
                run: to_nfa,
            },
        },
    ],
};

fn from_automaton(call: &Call) -> Result<Value> {
    let nfa = call.nfa(0)?;
    let rightward = call.choice("form") != Some("left");
    let grammar = if rightward {
        grammar::right_linear
    } else {
        grammar::left_linear
    }(&nfa, call.budget())?;
    call.explain(|| Ok(show::to_grammar(call.label(0), &nfa, &grammar, rightward)))?;
    Ok(Value::new(grammar))
}

fn from_grammar(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let form = call.choice("form").map(|side| {
        if side == "left" {
            Form::LeftLinear
        } else {
            Form::RightLinear
        }
    });
    if form.and_then(|form| grammar.violation(form)).is_none() {
        return Ok(call.value(0).clone());
    }
    if grammar.chomsky_type() < 3 {
        let error = call
            .argument(0)
            .error("form= needs a grammar that is right-linear or left-linear");
        return Err(error.with_hint("chomsky_type(G) names a rule that is neither"));
    }
    from_automaton(call)
}

fn to_nfa(call: &Call) -> Result<Value> {
    let grammar = call.get::<Grammar>(0)?;
    let mut paths = Recorder::new(call.explaining());
    let nfa = grammar::linear_to_nfa(&grammar, call.budget(), &mut paths)?;
    call.explain(|| Ok(show::to_nfa(call.label(0), &grammar, &nfa, &paths)))?;
    Ok(Value::new(nfa))
}
