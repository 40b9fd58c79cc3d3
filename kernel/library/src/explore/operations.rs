//! The operations that exercises on closure ask about.

use std::sync::Arc;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{Class, Recorder, Result, StateNames, Word, grammar};
use deltahat_doc::text;
use deltahat_lang::types::{AContextFreeLanguage, ALanguage, ARegularLanguage, AWord};
use deltahat_lang::{Arg, Argument, Builtin, Call, Operand, Topic, Value, typed};

use super::derived::{Derivation, derive};
use super::view::operations as view;
use crate::conversion::Convert;
use crate::finite::as_displayed;
use crate::finite::operations::rewired;
use crate::finite::sets::set_or_machine;

pub const TOPIC: Topic = Topic {
    title: "More operations on languages",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "half",
            summary: "The first halves: each x such that xy is in L for some y as long as x.",
            example: "explain half(/(aab)*/)",
            run: &typed(["L"], half),
        },
        Builtin {
            name: "rotations",
            summary: "yx for each word xy of L.",
            example: "words(rotations(/ab*/), 3)",
            run: &typed(["L"], rotations),
        },
        Builtin {
            name: "min_words",
            summary: "The words of L with no proper prefix in L.",
            example: "min_words(/ab*/) == /a/",
            run: &typed(["L"], min_words),
        },
        Builtin {
            name: "max_words",
            summary: "The words of a regular language that are a proper prefix of none of its \
                      words.",
            example: "max_words({\"a\", \"ab\", \"b\"})",
            run: &typed(["L"], max_words),
        },
        Builtin {
            name: "subsequences",
            summary: "The words of L with any of their symbols left out.",
            example: "subsequences(\"abc\")",
            run: &typed(["L"], subsequences),
        },
        Builtin {
            name: "derivative",
            summary: "What may follow w: each y such that wy is in L.",
            example: "derivative(/(ab)*/, \"a\") == /b(ab)*/",
            run: &typed(["L", "w"], derivative),
        },
        Builtin {
            name: "subsequences",
            summary: "A grammar for the subsequences of a context-free language.",
            example: "subsequences(grammar { S -> aSb | ε })",
            run: &typed(["G"], context_free_subsequences),
        },
        Builtin {
            name: "derivative",
            summary: "A grammar for what may follow w in a context-free language.",
            example: "derivative(grammar { S -> aSb | ε }, \"a\")",
            run: &typed(["G", "w"], context_free_derivative),
        },
        Builtin {
            name: "half",
            summary: "The first halves of any language. The result supports membership, `words` \
                      and bounded comparison.",
            example: "\"aa\" in half({ a^n b^n | n >= 0 })",
            run: &typed(["L"], any_half),
        },
        Builtin {
            name: "rotations",
            summary: "The rotations of any language, likewise.",
            example: "rotations({ a^n b^n | n >= 0 })",
            run: &typed(["L"], any_rotations),
        },
        Builtin {
            name: "min_words",
            summary: "The words with no proper prefix in any language, likewise.",
            example: "min_words({ a^i b^j | 1 <= i <= j })",
            run: &typed(["L"], any_min_words),
        },
        Builtin {
            name: "derivative",
            summary: "What may follow w in any language, likewise.",
            example: "derivative({ a^n b^n c^n | n >= 0 }, \"a\")",
            run: &typed(["L", "w"], any_derivative),
        },
    ],
};

/// A DFA stays as it is. Any other form becomes the minimal one, whose states have short names.
fn plain_dfa(call: &Call, language: &Operand) -> Result<Arc<Dfa>> {
    if let Some(dfa) = language.value.get::<Dfa>() {
        return as_displayed(dfa);
    }
    let budget = call.budget();
    let dfa = call.quietly(|| language.dfa(call))?;
    let minimal = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    let trimmed = finite::trim_dfa(&minimal, budget)?;
    let names = StateNames::numbered(trimmed.states().len());
    Ok(Arc::new(trimmed.with_names(names)?))
}

fn half(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{x : xy ∈ L for some y with |y| = |x|}";
    set_or_machine(call, &[language.value()], definition, || {
        let dfa = plain_dfa(call, &language)?;
        let mut working = Recorder::new(call.explaining());
        let result = finite::half(&dfa, call.budget(), &mut working)?;
        call.explain(|| Ok(view::half(language.label(), &dfa, &working)))?;
        Ok(Value::new(result))
    })
}

fn rotations(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    set_or_machine(call, &[language.value()], "{yx : xy ∈ L}", || {
        let nfa = as_displayed(call.quietly(|| language.nfa(call))?)?;
        let result = finite::rotations(&nfa, call.budget())?;
        call.explain(|| Ok(view::rotations(language.label(), &nfa)))?;
        Ok(Value::new(result))
    })
}

fn min_words(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{w ∈ L : no proper prefix of w is in L}";
    set_or_machine(call, &[language.value()], definition, || {
        let dfa = plain_dfa(call, &language)?;
        call.explain(|| Ok(view::min_words(language.label(), &dfa)))?;
        Ok(Value::new(finite::min_words(&dfa)?))
    })
}

fn max_words(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{w ∈ L : wx ∈ L for no x but ε}";
    set_or_machine(call, &[language.value()], definition, || {
        let dfa = plain_dfa(call, &language)?;
        call.explain(|| view::max_words(language.label(), &dfa, call.budget()))?;
        Ok(Value::new(finite::max_words(&dfa, call.budget())?))
    })
}

fn subsequences(call: &Call, language: Arg<ARegularLanguage>) -> Result<Value> {
    let definition = "{x₁…xₙ : y₀x₁y₁…xₙyₙ ∈ L for some y₀, …, yₙ}";
    let rule = "To leave out a symbol is to make its move without reading it. So add an ε-move \
                beside each move between two states.";
    set_or_machine(call, &[language.value()], definition, || {
        let title = text!["The subsequences of ", language.label()];
        rewired(call, &language, title, rule.into(), finite::subsequences)
    })
}

fn word_for(call: &Call, language: &Operand, word: &Arg<AWord>) -> Result<Word> {
    word.over(language.language(call)?.alphabet(), call)
}

fn derivative(call: &Call, language: Arg<ARegularLanguage>, word: Arg<AWord>) -> Result<Value> {
    let word = word_for(call, &language, &word)?;
    set_or_machine(call, &[language.value()], "{y : wy ∈ L}", || {
        if language.value().is::<Nfa>() {
            let prefix = Argument::computed(word.clone().into());
            let quotient = call.delegate("left_quotient", &[&language.argument, &prefix])?;
            // A foreign symbol of the word is not to join the alphabet.
            let nfa = Argument::computed(quotient).get::<Nfa>()?;
            let alphabet = language.language(call)?.alphabet().clone();
            return Ok(match *nfa.alphabet() == alphabet {
                true => Value::shared(nfa),
                false => Value::new(nfa.over(&alphabet, call.budget())?),
            });
        }
        let dfa = plain_dfa(call, &language)?;
        call.explain(|| Ok(view::derivative(language.label(), &dfa, &word)))?;
        Ok(Value::new(finite::derivative(&dfa, &word)?))
    })
}

fn context_free_subsequences(call: &Call, language: Arg<AContextFreeLanguage>) -> Result<Value> {
    let alphabet = language.language(call)?.alphabet().clone();
    let images = alphabet.symbols().iter().map(|symbol| {
        let either = [Word::from(vec![symbol.clone()]), Word::empty()];
        (
            symbol.to_string(),
            Value::Set(either.into_iter().map(Value::from).collect()),
        )
    });
    let arguments = [
        Value::shared(language.grammar(call)?),
        Value::Map(images.collect()),
    ];
    call.explain(|| Ok(view::context_free_subsequences(language.label())))?;
    call.quietly(|| call.invoke("substitute", &arguments))
}

fn context_free_derivative(
    call: &Call,
    language: Arg<AContextFreeLanguage>,
    word: Arg<AWord>,
) -> Result<Value> {
    let word = word_for(call, &language, &word)?;
    let whole = grammar::derivative(&*language.grammar(call)?, &word, call.budget())?;
    call.explain(|| Ok(view::context_free_derivative(language.label(), &word)))?;
    let tidy = || call.invoke("remove_useless", &[Value::new(whole)]);
    call.without_remarks(|| call.quietly(tidy))
}

fn any_half(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    note_not_closed(call, &language);
    derive(call, &language, Derivation::Half)
}

fn any_rotations(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    derive(call, &language, Derivation::Rotations)
}

fn any_min_words(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    note_not_closed(call, &language);
    derive(call, &language, Derivation::MinWords)
}

fn any_derivative(call: &Call, language: Arg<ALanguage>, word: Arg<AWord>) -> Result<Value> {
    let word = word_for(call, &language, &word)?;
    derive(call, &language, Derivation::Derivative(word))
}

fn note_not_closed(call: &Call, language: &Operand) {
    if language.value.class() == Some(Class::ContextFree) {
        call.note(format!(
            "The context-free languages are not closed under {}, so no grammar is built. \
             Membership, words(…) and bounded comparison still work.",
            call.function()
        ));
    }
}
