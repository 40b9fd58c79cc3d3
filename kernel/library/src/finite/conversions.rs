//! Turning one finite automaton into another for the same language.

use std::cmp::Ordering;
use std::collections::HashSet;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{Language, Recorder, Result, StateId, StateNames};
use deltahat_doc::{Text, text};
use deltahat_lang::types::{AMap, ARegularLanguage};
use deltahat_lang::{Arg, Argument, Builtin, Call, Object, Topic, Value, choices, options, typed};

use super::parameters::{AnAutomaton, DfaOrNfa, Minimization, Over};
use super::short_names::shortened;
use super::{dfa_operand, find_state, nfa_operand};
use crate::Core;
use crate::conversion::Convert;
use crate::finite::view::minimization::MOST_STATES_RECORDED;
use crate::finite::view::{Automaton, conversion, minimization};

pub const TOPIC: Topic = Topic {
    title: "Converting finite automata",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_nfa",
            summary: "An NFA for a regular language. A set of words gives its tree of prefixes.",
            example: "to_nfa({\"ab\", \"abb\", \"ba\"})",
            run: &typed(["L"], to_nfa),
        },
        Builtin {
            name: "to_dfa",
            summary: "A DFA for a regular language. A machine that is already deterministic keeps \
                      its states.",
            example: "to_dfa({\"ab\", \"abb\", \"ba\"})",
            run: &typed(["L"], to_dfa),
        },
        Builtin {
            name: "determinize",
            summary: "The subset construction: a complete DFA whose states are the reachable sets \
                      of states.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\n\
                      explain determinize(N)",
            run: &typed(["N"], determinize),
        },
        Builtin {
            name: "remove_epsilon",
            summary: "An NFA with the same states and no ε-moves.",
            example: "nfa N { start p; accept q; p -> p : a; p -> q : ε; q -> q : b }\n\
                      remove_epsilon(N)",
            run: &typed(["N"], remove_epsilon),
        },
        Builtin {
            name: "minimize",
            summary: "The complete DFA with the fewest states, dead state included.",
            example: "explain minimize(random_dfa(5, seed=3), method=table)",
            run: &typed(["L"], minimize),
        },
        Builtin {
            name: "trim",
            summary: "The machine without its unreachable and dead states.",
            example: "trim(minimize({\"ab\", \"b\"}))",
            run: &typed(["M"], trim),
        },
        Builtin {
            name: "complete",
            summary: "A DFA with no missing move: those that were missing lead to a new dead \
                      state.",
            example: "dfa M { start p; accept q; p -> q : a; q -> q : b }\ncomplete(M)",
            run: &typed(["M"], complete),
        },
        Builtin {
            name: "rename",
            summary: "The same machine with short names, the start state first.",
            example: "rename(determinize(random_nfa(3)), to=letters)",
            run: &typed(["M"], rename),
        },
        Builtin {
            name: "rename",
            summary: "The same machine with some states renamed.",
            example: "rename(random_dfa(2), {q0 -> even, q1 -> odd})",
            run: &typed(["M", "names"], rename_by_map),
        },
    ],
};

fn to_nfa(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let value = language.value();
    let label = language.label();
    let remark = match value {
        _ if value.is::<Nfa>() => text![label, " is an NFA already."],
        _ if value.is::<Dfa>() => "A DFA is an NFA in which each move has one target.".into(),
        Value::Object(_) => text!["An NFA is built for ", label, "."],
        _ => "Each prefix of a word is a state, and a whole word is a final state.".into(),
    };
    call.explain(|| Ok(conversion::remark("To an NFA", remark)))?;
    Ok(if value.is::<Nfa>() {
        value.clone()
    } else {
        Value::new(language.language(call)?.to_nfa(call.budget())?)
    })
}

fn to_dfa(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    if language.value().is::<Dfa>() {
        call.explain(|| {
            Ok(conversion::remark(
                "To a DFA",
                text![language.label(), " is a DFA already."],
            ))
        })?;
        return Ok(language.value().clone());
    }
    let nfa = nfa_operand(call, &language)?;
    if nfa.choices().next().is_some() {
        return subsets(call, language.label(), &nfa);
    }
    let remark =
        "The machine has no ε-move and never two moves on one symbol, so it is a DFA as it stands.";
    call.explain(|| Ok(conversion::remark("To a DFA", remark)))?;
    Ok(Value::new(nfa.to_dfa(call.budget())?))
}

fn determinize(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    if language.value().is::<Dfa>() {
        return to_dfa(call, language);
    }
    let nfa = nfa_operand(call, &language)?;
    subsets(call, language.label(), &nfa)
}

fn subsets(call: &Call, label: Text, nfa: &Nfa) -> Result<Value> {
    let mut working = Recorder::new(call.explaining());
    let dfa = finite::determinize(nfa, call.budget(), &mut working)?;
    call.explain(|| {
        let Some(short) = shortened(call, label, nfa, None)? else {
            return conversion::subsets(nfa, &dfa, working.steps(), call.budget());
        };
        let dfa = finite::determinize(&short, call.budget(), &mut Recorder::off())?;
        conversion::subsets(&short, &dfa, working.steps(), call.budget())
    })?;
    Ok(Value::new(dfa))
}

fn remove_epsilon(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let nfa = nfa_operand(call, &language)?;
    let result = finite::remove_epsilon(&nfa, call.budget())?;
    call.explain(|| {
        let Some(short) = shortened(call, language.label(), nfa.as_ref(), None)? else {
            return conversion::epsilon_removal(&nfa, &result, call.budget());
        };
        let result = finite::remove_epsilon(&short, call.budget())?;
        conversion::epsilon_removal(&short, &result, call.budget())
    })?;
    Ok(Value::new(result))
}

options! {
    struct Minimizing {
        /// refine partitions, the default, or fill a table of pairs
        method: Minimization,
    }
}

fn minimize(call: &Call, language: Arg<ARegularLanguage>, options: Minimizing) -> Result<Value> {
    let dfa = dfa_operand(call, &language)?;
    let by_table = options.method.get() == Some(Minimization::Table);
    let mut working = Recorder::new(call.explaining() && dfa.size() <= MOST_STATES_RECORDED);
    // Both methods give the same machine, so the slow one is used only where its table can be
    // shown.
    let tabled = by_table && dfa.size() <= MOST_STATES_RECORDED;
    let method = if tabled {
        finite::minimize_by_table
    } else {
        finite::minimize
    };
    let mut minimal = method(&dfa, call.budget(), &mut working)?;
    let is_machine = language.value().is::<Dfa>() || language.value().is::<Nfa>();
    if !is_machine && minimal.size() != dfa.size() {
        minimal = minimal.renamed(numbered(&minimal))?;
    }
    call.explain(|| {
        let short = shortened(call, language.label(), dfa.as_ref(), None)?;
        if let Some(short) = &short {
            working = Recorder::on();
            method(short, call.budget(), &mut working)?;
        }
        Ok(minimization::working(
            short.as_ref().unwrap_or(&dfa),
            &minimal,
            working.steps(),
            by_table,
        ))
    })?;
    Ok(Value::new(minimal))
}

fn trim(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let nfa = language.nfa(call)?;
    call.explain(|| conversion::trimming(&nfa, call.budget()))?;
    Ok(match language.value().get::<Dfa>() {
        Some(dfa) => Value::new(finite::trim_dfa(&dfa, call.budget())?),
        None => Value::new(finite::trim_nfa(&nfa, call.budget())?),
    })
}

fn complete(call: &Call, language: Arg<ARegularLanguage>, options: Over) -> Result<Value> {
    let dfa = dfa_operand(call, &language)?;
    let alphabet = options.over.or(dfa.alphabet().clone());
    if let Some(given) = options.over.given()
        && alphabet.union(dfa.alphabet()) != alphabet
    {
        let error = given.error("this alphabet lacks some of the machine's symbols");
        return Err(error.with_hint(format!("the machine's alphabet is {}", dfa.alphabet())));
    }
    let partial = dfa.over(&alphabet, call.budget())?;
    let total = finite::complete(&partial, call.budget())?;
    call.explain(|| Ok(conversion::completion(&partial, &total)))?;
    Ok(Value::new(total))
}

/// Names given to the start state first, and then to the rest in order.
fn in_order(machine: &impl Automaton, name: fn(usize) -> String) -> StateNames {
    let start = machine.initial();
    let rank = move |state: StateId| match state.cmp(&start) {
        Ordering::Less => state.index() + 1,
        Ordering::Equal => 0,
        Ordering::Greater => state.index(),
    };
    StateNames::derived(machine.size(), move |state| name(rank(state)))
}

pub fn numbered(machine: &impl Automaton) -> StateNames {
    in_order(machine, number)
}

fn number(rank: usize) -> String {
    format!("q{rank}")
}

/// A to Z, then A1 to Z1, and so on.
fn letter(rank: usize) -> String {
    let letter = char::from(b'A' + (rank % 26) as u8);
    if rank < 26 {
        letter.into()
    } else {
        format!("{letter}{}", rank / 26)
    }
}

choices! {
    enum Naming {
        Numbers = "numbers",
        Letters = "letters",
    }
}

options! {
    struct Renaming {
        /// q0, q1, …, the default, or A, B, …
        to: Naming,
    }
}

fn rename(call: &Call, machine: Arg<AnAutomaton>, options: Renaming) -> Result<Value> {
    let name = match options.to.or(Naming::Numbers) {
        Naming::Numbers => number,
        Naming::Letters => letter,
    };
    match &*machine {
        DfaOrNfa::Dfa(dfa) => renamed(call, dfa.as_ref(), in_order(dfa.as_ref(), name)),
        DfaOrNfa::Nfa(nfa) => renamed(call, nfa.as_ref(), in_order(nfa.as_ref(), name)),
    }
}

fn rename_by_map(call: &Call, machine: Arg<AnAutomaton>, map: Arg<AMap>) -> Result<Value> {
    match &*machine {
        DfaOrNfa::Dfa(dfa) => {
            let names = mapped_names(call, dfa.as_ref(), &map.argument)?;
            renamed(call, dfa.as_ref(), names)
        }
        DfaOrNfa::Nfa(nfa) => {
            let names = mapped_names(call, nfa.as_ref(), &map.argument)?;
            renamed(call, nfa.as_ref(), names)
        }
    }
}

fn renamed<M: Automaton + Object<Core>>(
    call: &Call,
    machine: &M,
    names: StateNames,
) -> Result<Value> {
    let result = machine.renamed(names)?;
    call.explain(|| conversion::renaming(machine, &result))?;
    Ok(Value::new(result))
}

fn mapped_names(call: &Call, machine: &impl Automaton, map: &Argument) -> Result<StateNames> {
    let mut names: Vec<String> = machine
        .names()
        .ids()
        .map(|state| machine.names().get(state).to_owned())
        .collect();
    for pair in map.names().chunks_exact(2) {
        call.budget().tick()?;
        if pair[1].is_empty() {
            return Err(map
                .error(format!("the new name of `{}` is empty", pair[0]))
                .with_hint("write it as q0 -> even"));
        }
        names[find_state(map, machine, &pair[0])?.index()].clone_from(&pair[1]);
    }
    let mut seen = HashSet::new();
    if let Some(repeat) = names.iter().find(|name| !seen.insert(name.as_str())) {
        let error = map.error(format!("two states would be called `{repeat}`"));
        return Err(error.with_hint("give each its own name; minimize(…) merges states"));
    }
    Ok(StateNames::listed(names))
}
