//! From expressions to automata and back.

use deltahat_core::finite::Nfa;
use deltahat_core::regex::{self, Regex};
use deltahat_core::{Language, Recorder, Result, StateId};
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::REGEX;
use crate::finite::{as_displayed, find_state};
use crate::legacy::{NAMES, Opt, Positional, REGULAR, Untyped};
use crate::regex::view::{automata, elimination, kpaths};

pub const TOPIC: Topic = Topic {
    title: "Regular expressions and automata",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_nfa",
            summary: "An NFA for an expression: Thompson's, with ε-moves, or the smaller position \
                      automaton.",
            example: "explain to_nfa(/(a+b)*a/)",
            run: &Untyped {
                params: &[("R", REGEX)],
                options: &[Opt::choice(
                    "method",
                    &["thompson", "positions"],
                    "the construction; Thompson's by default",
                )],
                run: |call| Ok(Value::new(automaton(call, "thompson")?)),
            },
        },
        Builtin {
            name: "to_dfa",
            summary: "A DFA for an expression: an NFA, and then the subset construction.",
            example: "explain to_dfa(/(a+b)*abb/)",
            run: &Untyped {
                params: &[("R", REGEX)],
                options: &[Opt::choice(
                    "method",
                    &["positions", "thompson"],
                    "the NFA to start from; positions by default",
                )],
                run: |call| call.invoke("to_dfa", &[Value::new(automaton(call, "positions")?)]),
            },
        },
        Builtin {
            name: "to_regex",
            summary: "A regular expression, by state elimination, Arden's equations or k-paths. \
                      With no option, a shorter expression from the minimal DFA is preferred.",
            example: "dfa M { start p; accept q; p -> p : a; p -> q : b; q -> p : a }\n\
                      explain to_regex(M, order=[q, p])",
            run: &Untyped {
                params: &[("X", REGULAR)],
                options: &[
                    Opt::choice(
                        "method",
                        &["elimination", "arden", "kpaths"],
                        "the construction; elimination by default",
                    ),
                    Opt::of(
                        "order",
                        NAMES,
                        "the states to eliminate or number first; by default, chosen for a short \
                     result",
                    ),
                ],
                run: to_regex,
            },
        },
    ],
};

fn automaton(call: &Call, default_method: &str) -> Result<Nfa> {
    let expression = call.get::<Regex>(0)?;
    if call.choice("method").unwrap_or(default_method) == "positions" {
        let nfa = expression.to_nfa(call.budget())?;
        call.explain(|| Ok(automata::positions(&expression, &nfa)))?;
        return Ok(nfa);
    }
    let mut working = Recorder::new(call.explaining());
    let nfa = regex::thompson(&expression, call.budget(), &mut working)?;
    call.explain(|| Ok(automata::thompson(&expression, &nfa, &working)))?;
    Ok(nfa)
}

fn to_regex(call: &Call) -> Result<Value> {
    let method = call.choice("method");
    let budget = call.budget();
    let is_free = method.is_none() && call.option("order").is_none();
    if is_free && !matches!(call.value(0), Value::Object(_)) {
        return Ok(Value::new(super::listed(call, 0)?));
    }
    if is_free && call.value(0).is::<Regex>() {
        return Ok(call.value(0).clone());
    }
    let nfa = call.nfa(0)?;
    let order = order(call, &nfa)?;
    let nfa = as_displayed(nfa)?;
    if method == Some("kpaths") {
        let mut working = Recorder::new(call.explaining());
        let found = regex::k_paths(&nfa, &order, budget, &mut working)?;
        call.explain(|| Ok(kpaths::working(&nfa, &working, &found)))?;
        return Ok(Value::new(found));
    }
    let mut working = Recorder::new(call.explaining());
    let found = regex::eliminate_states(&nfa, &order, budget, &mut working)?;
    let write = if method == Some("arden") {
        elimination::by_equations
    } else {
        elimination::by_diagrams
    };
    call.explain(|| Ok(write(&nfa, &working)))?;
    if is_free && let Some(shorter) = regex::shorter_regex(&nfa, &found, budget)? {
        call.explain(|| Ok(elimination::shortening(&found, &shorter)))?;
        return Ok(Value::new(shorter));
    }
    Ok(Value::new(found))
}

fn order(call: &Call, nfa: &Nfa) -> Result<Vec<StateId>> {
    let Some(given) = call.option("order") else {
        return Ok(Vec::new());
    };
    let mut order = Vec::new();
    for name in given.names() {
        call.budget().tick()?;
        let state = find_state(given, nfa, &name)?;
        if order.contains(&state) {
            return Err(given
                .error(format!("`{name}` is listed twice"))
                .with_hint("each state is removed once"));
        }
        order.push(state);
    }
    Ok(order)
}
