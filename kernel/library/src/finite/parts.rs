//! Parts of words: prefixes, suffixes, substrings and quotients.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{Alphabet, Language, Limit, Recorder, Result, Symbol, Word};
use deltahat_doc::{math, text};
use deltahat_lang::types::{ARegularLanguage, AWord};
use deltahat_lang::{Arg, Builtin, Call, Operand, Topic, TypedWord, Value, typed};

use super::operations::rewired;
use super::sets::set_or_machine;
use super::{nfa_operand, term};
use crate::finite::view::{closure, conversion};

pub const TOPIC: Topic = Topic {
    title: "Parts of words",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "prefixes",
            summary: "The prefixes of a word, from ε to the word itself.",
            example: "prefixes(\"abba\")",
            run: &typed(["w"], prefixes_of_word),
        },
        Builtin {
            name: "suffixes",
            summary: "The suffixes of a word, from ε to the word itself.",
            example: "suffixes(\"abba\")",
            run: &typed(["w"], suffixes_of_word),
        },
        Builtin {
            name: "substrings",
            summary: "The different substrings of a word, ε and the word itself included.",
            example: "substrings(\"abba\")",
            run: &typed(["w"], substrings_of_word),
        },
        Builtin {
            name: "prefixes",
            summary: "The prefixes of the words of a regular language.",
            example: "words(prefixes(/(ab)*/), 4)",
            run: &typed(["L"], prefixes),
        },
        Builtin {
            name: "suffixes",
            summary: "The suffixes of the words of a regular language.",
            example: "words(suffixes(/(ab)*/), 4)",
            run: &typed(["L"], suffixes),
        },
        Builtin {
            name: "substrings",
            summary: "The substrings of the words of a regular language.",
            example: "words(substrings(/(abc)*/), 3)",
            run: &typed(["L"], substrings),
        },
        Builtin {
            name: "right_quotient",
            summary: "L/K: the words of L with a word of K taken off the end.",
            example: "words(right_quotient(/a*bb/, /b/), 3)",
            run: &typed(["L", "K"], right_quotient),
        },
        Builtin {
            name: "left_quotient",
            summary: "K\\L: the words of L with a word of K taken off the front.",
            example: "words(left_quotient(/(ab)*/, \"a\"), 3)",
            run: &typed(["L", "K"], left_quotient),
        },
    ],
};

fn explain_parts(call: &Call, title: &str, word: &Word, shape: &str) -> Result<()> {
    let rule = || {
        text![
            "With ",
            math("w = "),
            word,
            ", these are the words x such that ",
            math(shape),
            ", where any part may be ε."
        ]
    };
    call.explain(|| Ok(conversion::remark(title, rule())))
}

/// There is a part of each length, so a long word is refused before any is built.
fn check_one_of_each_length(call: &Call, word: &Word) -> Result<()> {
    call.budget().check(Limit::Words, word.len() + 1)?;
    call.budget().reserve(
        word.len()
            .saturating_mul(word.len())
            .saturating_mul(size_of::<Symbol>() / 2),
    )
}

fn prefixes_of_word(call: &Call, word: Arg<AWord>) -> Result<Value> {
    pieces(call, &word, "Prefixes", "w = xy", |len, _| 0..len)
}

fn suffixes_of_word(call: &Call, word: Arg<AWord>) -> Result<Value> {
    pieces(call, &word, "Suffixes", "w = yx", |len, whole| {
        whole - len..whole
    })
}

/// One piece of each length, where `place` says.
fn pieces(
    call: &Call,
    word: &TypedWord,
    title: &str,
    shape: &str,
    place: fn(usize, usize) -> Range<usize>,
) -> Result<Value> {
    let word = word.value.word(&Alphabet::default())?;
    check_one_of_each_length(call, &word)?;
    explain_parts(call, title, &word, shape)?;
    let piece = |len| {
        call.budget()
            .tick()
            .map(|()| Word::from(&word[place(len, word.len())]))
    };
    Ok(Value::list(
        (0..=word.len()).map(piece).collect::<Result<Vec<_>>>()?,
    ))
}

fn substrings_of_word(call: &Call, word: Arg<AWord>) -> Result<Value> {
    let word = word.value().word(&Alphabet::default())?;
    let budget = call.budget();
    check_one_of_each_length(call, &word)?;
    // Equal substrings share a number, so that a longer one is told from the rest without reading
    // it all.
    let mut numbers = vec![0; word.len()];
    let mut found = vec![&word[..0]];
    let mut symbols_in_all = 0;
    for len in 1..=word.len() {
        let mut known = HashMap::new();
        let mut new = BTreeSet::new();
        for (piece, number) in word.windows(len).zip(&mut numbers) {
            budget.check(Limit::Words, found.len() + new.len())?;
            *number = *known.entry((*number, &piece[len - 1])).or_insert_with(|| {
                new.insert(piece);
                new.len()
            });
        }
        symbols_in_all += len * new.len();
        budget.reserve(symbols_in_all * size_of::<Symbol>())?;
        found.extend(new);
    }
    explain_parts(call, "Substrings", &word, "w = yxz")?;
    Ok(Value::list(found.into_iter().map(Word::from)))
}

/// A DFA whose final states alone have changed is still a DFA.
fn like_operand(call: &Call, language: &Operand, result: Nfa) -> Result<Value> {
    Ok(if language.value.is::<Dfa>() {
        Value::new(result.to_dfa(call.budget())?)
    } else {
        Value::new(result)
    })
}

fn prefixes(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{x : xy ∈ L for some y}";
    set_or_machine(call, &[language.value()], definition, || {
        prefixes_machine(call, &language)
    })
}

fn prefixes_machine(call: &Call, language: &Operand) -> Result<Value> {
    let nfa = nfa_operand(call, language)?;
    let result = finite::prefixes(&nfa, call.budget())?;
    let rule = "A word is a prefix if it leads to a state from which a final state can still be \
                reached. So make every such state final.";
    let title = text!["The prefixes of ", language.label()];
    call.explain(|| {
        Ok(closure::opening(
            title,
            rule.into(),
            &[(language.label(), nfa.as_ref())],
        ))
    })?;
    call.explain(|| Ok(closure::new_finals(&result)))?;
    like_operand(call, language, result)
}

fn suffixes(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{y : xy ∈ L for some x}";
    set_or_machine(call, &[language.value()], definition, || {
        suffixes_machine(call, &language)
    })
}

fn suffixes_machine(call: &Call, language: &Operand) -> Result<Value> {
    let rule = "A word is a suffix if it is accepted from some reachable state. So add a new \
                start state with an ε-move to each of them.";
    rewired(
        call,
        language,
        text!["The suffixes of ", language.label()],
        rule.into(),
        finite::suffixes,
    )
}

fn substrings(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{y : xyz ∈ L for some x and z}";
    set_or_machine(call, &[language.value()], definition, || {
        substrings_machine(call, &language)
    })
}

fn substrings_machine(call: &Call, language: &Operand) -> Result<Value> {
    let rule = "A substring is a suffix of a prefix. So make final every state that can reach a \
                final state, and add a new start state with an ε-move to each reachable state.";
    rewired(
        call,
        language,
        text!["The substrings of ", language.label()],
        rule.into(),
        finite::substrings,
    )
}

fn right_quotient(
    call: &Call,
    language: Arg<ARegularLanguage>,
    divisor: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "L/K = {x : xy ∈ L for some y ∈ K}";
    set_or_machine(
        call,
        &[language.value(), divisor.value()],
        definition,
        || quotient(call, &language, &divisor, Side::Right),
    )
}

fn left_quotient(
    call: &Call,
    language: Arg<ARegularLanguage>,
    divisor: Arg<ARegularLanguage>,
) -> Result<Value> {
    let definition = "K\\L = {y : xy ∈ L for some x ∈ K}";
    set_or_machine(
        call,
        &[language.value(), divisor.value()],
        definition,
        || quotient(call, &language, &divisor, Side::Left),
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

fn quotient(call: &Call, language: &Operand, divisor: &Operand, side: Side) -> Result<Value> {
    let nfa = nfa_operand(call, language)?;
    let by = nfa_operand(call, divisor)?;
    let mut working = Recorder::new(call.explaining());
    let construct = if side == Side::Right {
        finite::right_quotient
    } else {
        finite::left_quotient
    };
    let result = construct(&nfa, &by, call.budget(), &mut working)?;
    call.explain(|| {
        let (title, rule, heading) = if side == Side::Right {
            let rule = text![
                "Keep the moves of the first machine. A state is now final if some word of ",
                divisor.label(),
                " leads from it to an old final state."
            ];
            (
                text![
                    "The right quotient ",
                    term(language),
                    math(" / "),
                    term(divisor)
                ],
                rule,
                "reaches a final state by",
            )
        } else {
            let rule = text![
                "Keep the first machine, and add a new start state with an ε-move to each state \
                 that some word of ",
                divisor.label(),
                " leads to."
            ];
            (
                text![
                    "The left quotient ",
                    term(divisor),
                    math(" \\ "),
                    term(language)
                ],
                rule,
                "is reached by",
            )
        };
        let mut doc = closure::opening(
            title,
            rule,
            &[
                (language.label(), nfa.as_ref()),
                (divisor.label(), by.as_ref()),
            ],
        );
        doc.append(closure::cuts(
            &nfa,
            heading,
            working.steps(),
            working.left_out(),
        ));
        Ok(doc)
    })?;
    if side == Side::Right {
        like_operand(call, language, result)
    } else {
        Ok(Value::new(result))
    }
}
