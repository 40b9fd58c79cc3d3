//! Questions about regular languages, all answered exactly.

use deltahat_core::finite::{self, Dfa, Extent, Nfa, Operation, Redundancy};
use deltahat_core::{Budget, Language, Recorder, Result, StateId, StateNames, Verdict, Word};
use deltahat_doc::{Doc, Text, math, plural, text};
use deltahat_lang::types::{ANumber, ARegularLanguage};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Operand, Topic, Value, options, typed};

use super::parameters::{AnAutomaton, Over};
use super::{dfa_operand, has_small_dfa, nfa_operand, term};
use crate::conversion::Convert;
use crate::finite::view::minimization::{MOST_STATES_IN_TRIANGLE, MOST_STATES_RECORDED};
use crate::finite::view::product::Relation;
use crate::finite::view::{Automaton, alphabet, conversion, decision, minimization, product};
use crate::parameters::ADfa;

pub const TOPIC: Topic = Topic {
    title: "Deciding questions about regular languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "equivalent",
            summary: "`A == B`, exactly. A no has the first word that is in just one of them.",
            example: "/(ab)*a/ == /a(ba)*/",
            run: &typed(["A", "B"], equivalent),
        },
        Builtin {
            name: "subset",
            summary: "`A <= B`, exactly. A no has the first word of A that is not in B.",
            example: "/a*b*/ <= /(a+ab)*/",
            run: &typed(["A", "B"], subset),
        },
        Builtin {
            name: "is_empty",
            summary: "Whether a regular language has no words. A no has its first word.",
            example: "is_empty(/a(a+b)*/ & /b(a+b)*/)",
            run: &typed(["L"], is_empty),
        },
        Builtin {
            name: "shortest",
            summary: "The first word of a regular language, however long it is.",
            example: "shortest(/a(aaa)*/ & /(aaaaa)*/)",
            run: &typed(["L"], shortest),
        },
        Builtin {
            name: "is_finite",
            summary: "Whether a regular language has finitely many words. A no has the first word \
                      that can be pumped.",
            example: "is_finite(/ab*a/)",
            run: &typed(["L"], is_finite),
        },
        Builtin {
            name: "is_universal",
            summary: "Whether a regular language has every word over an alphabet. A no has the \
                      first that is missing.",
            example: "is_universal(/(a*b)*a*/)",
            run: &typed(["L"], is_universal),
        },
        Builtin {
            name: "is_minimal",
            summary: "Whether a DFA has no unreachable state and no two equivalent ones. It may \
                      leave out its dead state.",
            example: "is_minimal(random_dfa(5, seed=3))",
            run: &typed(["M"], is_minimal),
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether an automaton has no ε-move and at most one move from each state on \
                      each symbol.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\nis_deterministic(N)",
            run: &typed(["M"], is_deterministic),
        },
    ],
};

options! {
    /// Without it, giving a bound would choose the overload for any language, and weaken a proof to
    /// a search.
    struct IgnoredBound {
        /// has no effect here, since the answer is exact
        upto: ANumber,
    }
}

fn too_large(title: Text, method: &str) -> Doc {
    let mut doc = Doc::new();
    doc.title(title).paragraph(format!(
        "A DFA would be too large to show, so {method}. The answer is still exact."
    ));
    doc
}

fn equivalent(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
    _: IgnoredBound,
) -> Result<Value> {
    compare(call, &first, &second, Relation::Equal)
}

fn subset(
    call: &Call,
    first: Arg<ARegularLanguage>,
    second: Arg<ARegularLanguage>,
    _: IgnoredBound,
) -> Result<Value> {
    compare(call, &first, &second, Relation::Subset)
}

fn compare(call: &Call, first: &Operand, second: &Operand, relation: Relation) -> Result<Value> {
    let one_way = relation == Relation::Subset;
    let left = call.quietly(|| first.nfa(call))?;
    let right = call.quietly(|| second.nfa(call))?;
    let decide = match relation {
        Relation::Equal => finite::equivalent,
        Relation::Subset => finite::subset,
    };
    let verdict = decide(&left, &right, call.budget())?;
    call.explain(|| pair_table(call, first, second, relation))?;
    let first = first.label();
    let second = second.label();
    let reason = match verdict.witness() {
        Some(word) if one_way || left.contains(word, call.budget())?.proved() == Some(true) => {
            text![word, " is in ", first, " but not in ", second, "."]
        }
        Some(word) => text![word, " is in ", second, " but not in ", first, "."],
        None if one_way => text!["Every word of ", first, " is in ", second, "."],
        None => text![first, " and ", second, " have the same words."],
    };
    Ok(Judgement::new(verdict, reason).into())
}

fn pair_table(call: &Call, first: &Operand, second: &Operand, relation: Relation) -> Result<Doc> {
    let one_way = relation == Relation::Subset;
    if !has_small_dfa(call, first)? || !has_small_dfa(call, second)? {
        let title = text![
            "Is ",
            term(first),
            math(if one_way { " ⊆ " } else { " = " }),
            term(second),
            "?"
        ];
        return Ok(too_large(
            title,
            "only the sets of states that could lead to a counterexample were searched",
        ));
    }
    let left = dfa_operand(call, first)?;
    let right = dfa_operand(call, second)?;
    let mut working = Recorder::on();
    let operation = if one_way {
        Operation::Difference
    } else {
        Operation::SymmetricDifference
    };
    let witness = finite::search_pairs(&left, &right, operation, call.budget(), &mut working)?;
    let operands = [(first.label(), &*left), (second.label(), &*right)];
    let [left, right] = super::short_names::both_shortened(call, operands)?;
    Ok(product::pair_table(
        &[(term(first), &left), (term(second), &right)],
        relation,
        witness.as_ref(),
        &working,
    ))
}

fn first_word(call: &Call, language: &Operand, title: Text) -> Result<Option<Word>> {
    let nfa = nfa_operand(call, language)?;
    let first = finite::shortest_word(&nfa, call.budget())?;
    call.explain(|| decision::first_word(title, &nfa, first.as_ref(), call.budget()))?;
    Ok(first)
}

fn is_empty(call: &Call, language: Arg<ARegularLanguage>, _: IgnoredBound) -> Result<Value> {
    let first = first_word(call, &language, text!["Is ", language.label(), " empty?"])?;
    let reason = match &first {
        Some(word) => text!["The first word of ", language.label(), " is ", word, "."],
        None => text![
            language.label(),
            " has no words: no final state can be reached."
        ],
    };
    Ok(Judgement::new(Verdict::unless(first), reason).into())
}

fn shortest(call: &Call, language: Arg<ARegularLanguage>, _: IgnoredBound) -> Result<Value> {
    let empty = || {
        language
            .error("this language is empty")
            .with_hint("is_empty(…) asks that")
    };
    let title = text!["The first word of ", language.label()];
    let first = first_word(call, &language, title)?;
    first.map(Value::from).ok_or_else(empty)
}

fn is_finite(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let nfa = nfa_operand(call, &language)?;
    let label = language.label();
    let extent = finite::extent(&nfa, call.budget())?;
    call.explain(|| decision::finiteness(language.label(), &nfa, &extent, call.budget()))?;
    let (witness, reason) = match &extent {
        Extent::Empty => (None, text![label, " has no words."]),
        Extent::Longest(length) => (
            None,
            text![
                "The longest word of ",
                label,
                " has ",
                plural(*length, "symbol"),
                "."
            ],
        ),
        Extent::Infinite(cycle) => {
            let split = finite::first_pumpable(&nfa, cycle, call.budget())?;
            call.explain(|| Ok(decision::earlier_pumpable(cycle, &split)))?;
            let word = split[0].concat(&split[1]).concat(&split[2]);
            (
                Some(word),
                text![
                    decision::pumped(&split),
                    " is in ",
                    label,
                    " for every i ≥ 0."
                ],
            )
        }
    };
    Ok(Judgement::new(Verdict::unless(witness), reason).into())
}

fn is_universal(call: &Call, language: Arg<ARegularLanguage>, options: Over) -> Result<Value> {
    let nfa = call.quietly(|| language.nfa(call))?;
    let budget = call.budget();
    let over = options.over.or(nfa.alphabet().clone());
    let only = StateId::new(0);
    let everything = Dfa::new(
        over.clone(),
        StateNames::numbered(1),
        only,
        |_| true,
        |_, _| Some(only),
    )?;
    let verdict = finite::subset(&everything.to_nfa(budget)?, &nfa, budget)?;
    call.explain(|| {
        let title = text![
            "Does ",
            language.label(),
            " have every word over ",
            alphabet(&over),
            "?"
        ];
        if !has_small_dfa(call, &language)? {
            return Ok(too_large(
                title,
                "only the sets of states that could lead to a missing word were searched",
            ));
        }
        let total = finite::complete(&dfa_operand(call, &language)?.over(&over, budget)?, budget)?;
        decision::universality(title, &total.to_nfa(budget)?, verdict.witness(), budget)
    })?;
    let reason = match verdict.witness() {
        Some(word) => text![word, " is not in ", language.label(), "."],
        None => text![
            "Every word over ",
            alphabet(&over),
            " is in ",
            language.label(),
            "."
        ],
    };
    Ok(Judgement::new(verdict, reason).into())
}

fn is_minimal(call: &Call, machine: Arg<ADfa>) -> Result<Value> {
    let dfa = super::as_displayed(machine.content)?;
    let budget = call.budget();
    let found = finite::redundancy(&dfa, budget)?;
    call.explain(|| {
        let by_table = dfa.size() < MOST_STATES_IN_TRIANGLE;
        let mut working = Recorder::new(dfa.size() <= MOST_STATES_RECORDED);
        let method = if by_table {
            finite::minimize_by_table
        } else {
            finite::minimize
        };
        let minimal = method(&dfa, budget, &mut working)?;
        let rule = "It is if every state can be reached and no two are equivalent, so minimise it \
                    and see what changes.";
        let mut doc = conversion::remark("Is the DFA minimal?", rule);
        doc.append(minimization::working(
            &dfa,
            &minimal,
            working.steps(),
            by_table,
        ));
        Ok(doc)
    })?;
    let leading_to = |state| {
        word_into(&dfa.to_nfa(budget)?, |other| other == state, budget)
            .map(Option::unwrap_or_default)
    };
    let mut witness = None;
    let reason = match found {
        Some(Redundancy::Unreachable(state)) => text!["No word leads to ", dfa.state(state), "."],
        Some(Redundancy::Equivalent(p, q)) => {
            let x = leading_to(p)?;
            let y = leading_to(q)?;
            witness = Some((&x).max(&y).clone());
            let apart = text![
                "No word tells ",
                dfa.state(p),
                " and ",
                dfa.state(q),
                " apart"
            ];
            text![
                apart,
                ", so ",
                &x,
                " and ",
                &y,
                ", which lead to them, need only one state."
            ]
        }
        Some(Redundancy::Dead(state)) => {
            let word = &leading_to(state)?;
            witness = Some(word.clone());
            text![
                dfa.state(state),
                ", which ",
                word,
                " leads to, accepts nothing, so it does only what the missing moves do."
            ]
        }
        _ if dfa.is_complete() || dfa.size() == 1 && dfa.accepting().next().is_none() => {
            "Every state can be reached, and no two are equivalent.".into()
        }
        _ => "Every state can be reached, and no two are equivalent. A complete DFA would need a \
              dead state too."
            .into(),
    };
    Ok(Judgement::new(verdict(found.is_none(), witness), reason).into())
}

/// A state that nothing leads to is a fault with no witness.
fn verdict(holds: bool, witness: Option<Word>) -> Verdict {
    match witness {
        Some(word) => Verdict::exact(holds).with_witness(word),
        None => Verdict::exact(holds),
    }
}

/// The first word that leads from the start to a state that is `wanted`.
fn word_into(nfa: &Nfa, wanted: impl Fn(StateId) -> bool, budget: &Budget) -> Result<Option<Word>> {
    finite::shortest_word(&nfa.with_accepting(wanted), budget)
}

fn is_deterministic(call: &Call, machine: Arg<AnAutomaton>) -> Result<Value> {
    let nfa = nfa_operand(call, &machine.operand())?;
    call.explain(|| Ok(decision::determinism(machine.label(), &nfa)))?;
    let mut has_choice = vec![false; nfa.size()];
    for edge in nfa.choices() {
        has_choice[edge.from.index()] = true;
    }
    let witness = word_into(&nfa, |state| has_choice[state.index()], call.budget())?;
    let run = witness
        .as_ref()
        .map(|word| finite::run(&nfa, word, call.budget(), &mut Recorder::off()))
        .transpose()?;
    let choice = nfa.choices().find(|edge| {
        run.as_ref()
            .is_none_or(|run| run.states.binary_search(&edge.from).is_ok())
    });
    let mut reason = match choice {
        Some(edge) if edge.symbol.is_none() => {
            text!["There is an ε-move: ", decision::choice(&nfa, edge), "."]
        }
        Some(edge) => text!["There is a choice: ", decision::choice(&nfa, edge), "."],
        None => "There is no ε-move, and no state has two moves on one symbol.".into(),
    };
    match &witness {
        Some(word) if word.is_empty() => {
            reason.push(text![" The machine meets it before it reads anything."])
        }
        Some(word) => reason.push(text![" The machine meets it after reading ", word, "."]),
        None if choice.is_some() => reason.push(text![" No word leads to that state."]),
        None => {}
    }
    Ok(Judgement::new(verdict(choice.is_none(), witness), reason).into())
}
