//! Answers to "Design a …", from a description.

mod blocks;
mod check;
mod context_free;
mod describing;
mod disambiguating;
pub mod finite;
pub mod justified;
mod output;
mod source;
mod target;
pub mod turing;
pub mod view;

use deltahat_core::Result;
use deltahat_lang::types::{ALanguage, AName};
use deltahat_lang::{
    Arg, Builtin, Call, Kind, Operand, Topic, Value, choices, did_you_mean, options, typed,
};

use crate::finite::kinds::{DFA, NFA};
use crate::grammar::kinds::GRAMMAR;
use crate::language::function::AFunction;
use crate::pushdown::kinds::PDA;
use crate::regex::kinds::REGEX;
use crate::transducer::kinds::{MEALY, MOORE};
use crate::turing::kinds::TM;

pub const TOPICS: &[Topic] = &[Topic {
    title: "Designing",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "design",
            summary: "What a good student would write for a language: a `dfa`, `nfa`, `regex`, \
                  `moore`, `mealy`, `grammar`, `pda` or `tm`. With `explain`, the whole answer.",
            example: "design(dfa, { w in {a,b}* | ends(w, \"ab\") })",
            run: &typed(["kind", "L"], design),
        },
        Builtin {
            name: "design",
            summary: "A machine that computes a function.",
            example: "design(mealy, { w -> replace(w, a -> b) | w in {a,b}* })",
            run: &typed(["kind", "F"], design_for_function),
        },
        describing::DESCRIBE,
        disambiguating::DISAMBIGUATE,
        Builtin {
            name: "to_grammar",
            summary: "`design(grammar, L)`, for a description or combination that is not regular.",
            example: "to_grammar({ w w^R | w in {a,b}* })",
            run: &typed(["L"], context_free::to_grammar),
        },
        Builtin {
            name: "to_pda",
            summary: "`design(pda, L)`, for a description or combination that is not regular.",
            example: "to_pda({ w c w^R | w in {a,b}* })",
            run: &typed(["L"], context_free::to_pda),
        },
    ],
}];

choices! {
    pub enum Accept {
        FinalState = "final_state",
        EmptyStack = "empty_stack",
    }
}

options! {
    struct PdaOptions {
        /// how a PDA accepts; by final state by default
        accept: Accept,
    }
}

fn design(
    call: &Call,
    kind: Arg<AName>,
    language: Arg<ALanguage>,
    options: PdaOptions,
) -> Result<Value> {
    type Designer<'a> = &'a dyn Fn(&Call, &Operand) -> Result<Value>;
    let accept = options.accept.or(Accept::FinalState);
    let pda = |call: &Call, language: &Operand| context_free::pda(call, language, accept);
    let designers: [(&Kind, Designer); 8] = [
        (&DFA, &finite::dfa),
        (&NFA, &finite::nfa),
        (&REGEX, &finite::regex),
        (&MOORE, &output::moore),
        (&MEALY, &output::mealy),
        (&GRAMMAR, &context_free::grammar),
        (&PDA, &pda),
        (&TM, &turing::for_language),
    ];
    let is_wanted = |(known, _): &&(&Kind, Designer)| kind.argument.is_one_of(&[known.keyword]);
    let Some((wanted, designer)) = designers.iter().find(is_wanted) else {
        let keywords = designers.map(|(known, _)| known.keyword);
        let hint = did_you_mean(&kind, keywords)
            .unwrap_or_else(|| format!("the kinds are {}", keywords.join(", ")));
        return Err(kind
            .error(format!("`{}` is not a kind that can be designed", *kind))
            .with_hint(hint));
    };
    if let Some(given) = options.accept.given()
        && *wanted != &PDA
    {
        return Err(given
            .error("`accept` applies only to a PDA")
            .with_hint("remove it"));
    }
    designer(call, &language)
}

fn design_for_function(call: &Call, kind: Arg<AName>, function: Arg<AFunction>) -> Result<Value> {
    if kind.argument.is_one_of(&[TM.keyword]) {
        return turing::for_function(call, &function);
    }
    for (known, style) in [
        (&MOORE, output::Style::Moore),
        (&MEALY, output::Style::Mealy),
    ] {
        if kind.argument.is_one_of(&[known.keyword]) {
            return output::for_function(call, &function, style);
        }
    }
    let error = kind.error(format!(
        "`{}` is not a kind of machine that computes a function",
        *kind
    ));
    Err(error.with_hint("the kinds are moore, mealy and tm"))
}
