//! Right- and left-linear grammars, to and from finite automata.

use std::sync::Arc;

use deltahat_core::grammar::{self, Form, Grammar};
use deltahat_core::{Class, Recorder, Result};
use deltahat_lang::types::{ARegularLanguage, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Operand, Topic, Value, options, takes, typed};

use super::view::linear::{self as show, Side};
use crate::conversion::Convert;
use crate::parameters::AGrammar;

pub const TOPIC: Topic = Topic {
    title: "Regular grammars",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_grammar",
            summary: "A right- or left-linear grammar for a regular language, with a variable for \
                      each state.",
            example: "to_grammar(minimize(/(ab)*a/), form=left)",
            run: &typed(["L"], from_automaton),
        },
        Builtin {
            name: "to_grammar",
            summary: "A left-linear grammar as a right-linear one, or the reverse.",
            example: "grammar G { S -> Sab | c }\nto_grammar(G, form=right)",
            run: &typed(["G"], from_grammar),
        },
        Builtin {
            name: "to_nfa",
            summary: "An NFA for a right- or left-linear grammar, with a state for each variable.",
            example: "grammar G { S -> abS | A; A -> bA | b }\nto_nfa(G)",
            run: &typed(["G"], to_nfa),
        },
    ],
};

takes! {
    ALinearGrammar: Arc<Grammar> = Type::new("a right- or left-linear grammar", is_linear_grammar),
    Argument::get
}

fn is_linear_grammar(value: &Value) -> bool {
    value.is::<Grammar>() && value.class() == Some(Class::Regular)
}

options! {
    struct NewForm {
        /// the side on which the variable stands; right by default
        form: Side,
    }
}

fn from_automaton(call: &Call, language: Arg<ARegularLanguage>, options: NewForm) -> Result<Value> {
    linear_grammar(call, &language, options.form.or(Side::Right))
}

fn linear_grammar(call: &Call, language: &Operand, side: Side) -> Result<Value> {
    let nfa = language.nfa(call)?;
    let grammar = match side {
        Side::Right => grammar::right_linear(&nfa, call.budget())?,
        Side::Left => grammar::left_linear(&nfa, call.budget())?,
    };
    call.explain(|| Ok(show::to_grammar(language.label(), &nfa, &grammar, side)))?;
    Ok(Value::new(grammar))
}

options! {
    struct ChangedForm {
        /// the side on which the variable stands; as it is by default
        form: Side,
    }
}

fn from_grammar(call: &Call, grammar: Arg<AGrammar>, options: ChangedForm) -> Result<Value> {
    let Some(side) = options.form.get() else {
        return Ok(grammar.value().clone());
    };
    let form = match side {
        Side::Right => Form::RightLinear,
        Side::Left => Form::LeftLinear,
    };
    if grammar.violation(form).is_none() {
        return Ok(grammar.value().clone());
    }
    if grammar.chomsky_type() < 3 {
        let error = grammar.error("form= needs a grammar that is right-linear or left-linear");
        return Err(error.with_hint("chomsky_type(G) names a rule that is neither"));
    }
    linear_grammar(call, &grammar.operand(), side)
}

fn to_nfa(call: &Call, grammar: Arg<ALinearGrammar>) -> Result<Value> {
    let mut paths = Recorder::new(call.explaining());
    let nfa = grammar::linear_to_nfa(&grammar, call.budget(), &mut paths)?;
    call.explain(|| Ok(show::to_nfa(grammar.label(), &grammar, &nfa, &paths)))?;
    Ok(Value::new(nfa))
}
