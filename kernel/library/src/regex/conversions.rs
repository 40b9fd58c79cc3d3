//! From expressions to automata and back.

use deltahat_core::finite::Nfa;
use deltahat_core::regex::{self, Regex};
use deltahat_core::{Language, Recorder, Result, StateId};
use deltahat_lang::types::{ARegularLanguage, SomeNames};
use deltahat_lang::{Arg, Builtin, Call, Topic, Value, choices, options, typed};

use super::ARegex;
use crate::conversion::Convert;
use crate::finite::{as_displayed, find_state};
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
            run: &typed(["R"], to_nfa),
        },
        Builtin {
            name: "to_dfa",
            summary: "A DFA for an expression: an NFA, and then the subset construction.",
            example: "explain to_dfa(/(a+b)*abb/)",
            run: &typed(["R"], to_dfa),
        },
        Builtin {
            name: "to_regex",
            summary: "A regular expression, by state elimination, Arden's equations or k-paths. \
                      With no option, a shorter expression from the minimal DFA is preferred.",
            example: "dfa M { start p; accept q; p -> p : a; p -> q : b; q -> p : a }\n\
                      explain to_regex(M, order=[q, p])",
            run: &typed(["X"], to_regex),
        },
    ],
};

choices! {
    enum NfaMethod {
        Thompson = "thompson",
        Positions = "positions",
    }
}

options! {
    struct ToNfa {
        /// the construction; Thompson's by default
        method: NfaMethod,
    }
}

fn to_nfa(call: &Call, regex: Arg<ARegex>, options: ToNfa) -> Result<Value> {
    let nfa = automaton(call, &regex, options.method.or(NfaMethod::Thompson))?;
    Ok(Value::new(nfa))
}

choices! {
    /// The same choices as for an NFA, with the other default listed first.
    enum DfaMethod {
        Positions = "positions",
        Thompson = "thompson",
    }
}

options! {
    struct ToDfa {
        /// the NFA to start from; positions by default
        method: DfaMethod,
    }
}

fn to_dfa(call: &Call, regex: Arg<ARegex>, options: ToDfa) -> Result<Value> {
    let method = match options.method.or(DfaMethod::Positions) {
        DfaMethod::Positions => NfaMethod::Positions,
        DfaMethod::Thompson => NfaMethod::Thompson,
    };
    let nfa = automaton(call, &regex, method)?;
    call.invoke("to_dfa", &[Value::new(nfa)])
}

fn automaton(call: &Call, expression: &Regex, method: NfaMethod) -> Result<Nfa> {
    if method == NfaMethod::Positions {
        let nfa = expression.to_nfa(call.budget())?;
        call.explain(|| Ok(automata::positions(expression, &nfa)))?;
        return Ok(nfa);
    }
    let mut working = Recorder::new(call.explaining());
    let nfa = regex::thompson(expression, call.budget(), &mut working)?;
    call.explain(|| Ok(automata::thompson(expression, &nfa, &working)))?;
    Ok(nfa)
}

choices! {
    enum RegexMethod {
        Elimination = "elimination",
        Arden = "arden",
        KPaths = "kpaths",
    }
}

options! {
    struct ToRegex {
        /// the construction; elimination by default
        method: RegexMethod,
        /// the states to eliminate or number first; by default, chosen for a short result
        order: SomeNames,
    }
}

fn to_regex(call: &Call, language: Arg<ARegularLanguage>, options: ToRegex) -> Result<Value> {
    let method = options.method.get();
    let budget = call.budget();
    let is_free = method.is_none() && options.order.given().is_none();
    if is_free && !matches!(language.value(), Value::Object(_)) {
        return Ok(Value::new(super::listed(call, &language)?));
    }
    if is_free && language.value().is::<Regex>() {
        return Ok(language.value().clone());
    }
    let nfa = language.nfa(call)?;
    let order = order(call, &nfa, &options)?;
    let nfa = as_displayed(nfa)?;
    if method == Some(RegexMethod::KPaths) {
        let mut working = Recorder::new(call.explaining());
        let found = regex::k_paths(&nfa, &order, budget, &mut working)?;
        call.explain(|| Ok(kpaths::working(&nfa, &working, &found)))?;
        return Ok(Value::new(found));
    }
    let mut working = Recorder::new(call.explaining());
    let found = regex::eliminate_states(&nfa, &order, budget, &mut working)?;
    let short = crate::finite::short_names::shortened(call, language.label(), &*nfa, None)?;
    let shown = short.as_ref().unwrap_or(&nfa);
    call.explain(|| match method {
        Some(RegexMethod::Arden) => elimination::by_equations(shown, &working, budget),
        _ => Ok(elimination::by_diagrams(shown, &working)),
    })?;
    if is_free && let Some(shorter) = regex::shorter_regex(&nfa, &found, budget)? {
        call.explain(|| Ok(elimination::shortening(&found, &shorter)))?;
        return Ok(Value::new(shorter));
    }
    Ok(Value::new(found))
}

fn order(call: &Call, nfa: &Nfa, options: &ToRegex) -> Result<Vec<StateId>> {
    let Some(given) = options.order.given() else {
        return Ok(Vec::new());
    };
    let mut order = Vec::new();
    for name in given.iter() {
        call.budget().tick()?;
        let state = find_state(&given.argument, nfa, name)?;
        if order.contains(&state) {
            return Err(given
                .error(format!("`{name}` is listed twice"))
                .with_hint("each state is removed once"));
        }
        order.push(state);
    }
    Ok(order)
}
