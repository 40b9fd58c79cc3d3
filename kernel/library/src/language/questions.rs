//! The questions that any language answers. Other topics answer them exactly for narrower types.

use deltahat_core::language::{WordSet, inclusion};
use deltahat_core::{Result, Word};
use deltahat_doc::{Doc, Text, plural, text};
use deltahat_lang::types::{ACount, ALanguage, AWord};
use deltahat_lang::{
    Arg, Builtin, Call, Judgement, Operand, Outcome, Topic, TypedWord, Value, typed,
};
use deltahat_proof::checking::Inclusion;

use super::view::{comparison, listing};
use super::{Bounded, combined};

pub const TOPIC: Topic = Topic {
    title: "Any language",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "member",
            summary: "`w in L`: whether a word belongs. Unknown if a run reaches its bound.",
            example: "\"ab\" in /a*b/",
            run: &typed(["w", "L"], member),
        },
        Builtin {
            name: "run",
            summary: "Whether a language that is not a machine accepts a word.",
            example: "run(~{ a^p | prime(p) }, \"aaaa\")",
            run: &typed(["L", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "As `run`, for a language that has no steps to show.",
            example: "trace(half({ a^n b^n | n >= 0 }), \"aa\")",
            run: &typed(["L", "w"], run),
        },
        Builtin {
            name: "words",
            summary: "All the words up to length n, shortest first. An error if a membership is \
                      unknown.",
            example: "words({\"ab\", \"b\", \"bab\"}, 2)",
            run: &typed(["L", "n"], words),
        },
        Builtin {
            name: "count_words",
            summary: "How many words have length exactly n, found by listing them.",
            example: "count_words({ w w^R | w in {a,b}* }, 6)",
            run: &typed(["L", "n"], count_words),
        },
        Builtin {
            name: "shortest",
            summary: "The first word of a language: the shortest, and of those the first in \
                      alphabetical order.",
            example: "shortest({ a^p | prime(p), p > 7 })",
            run: &typed(["L"], shortest),
        },
        Builtin {
            name: "is_empty",
            summary: "Whether a language has no words. A no has the first word as its witness; a \
                      yes may be bounded.",
            example: "is_empty({ a^p | prime(p), square(p) })",
            run: &typed(["L"], is_empty),
        },
    ],
};

pub(super) fn membership(call: &Call, operand: &Operand, word: &TypedWord) -> Result<Judgement> {
    let language = operand.language(call)?;
    let label = operand.label();
    let word = word.over(language.alphabet(), call)?;
    let verdict = language.contains(&word, call.budget())?;
    let reason = match verdict.proved() {
        Some(true) => text![&word, " is in ", label, "."],
        Some(false) => text![&word, " is not in ", label, "."],
        None => text![
            "The search for ",
            &word,
            " in ",
            label,
            " reached its bound."
        ],
    };
    Ok(Judgement::new(verdict, reason))
}

fn member(call: &Call, word: Arg<AWord>, language: Arg<ALanguage>) -> Result<Value> {
    let judgement = membership(call, &language, &word)?;
    call.explain(|| {
        let mut doc = membership_title(call, &language, &word)?;
        let traced =
            call.quietly(|| call.delegate("trace", &[&language.argument, &word.argument]))?;
        if let Some(outcome) = traced.get::<Outcome>() {
            doc.paragraph(&outcome.reason).append(outcome.trace.clone());
        }
        Ok(doc)
    })?;
    Ok(judgement.into())
}

pub(super) fn membership_title(call: &Call, language: &Operand, word: &TypedWord) -> Result<Doc> {
    let word = word.over(language.language(call)?.alphabet(), call)?;
    let label = combined::label(language, "B");
    let mut doc = Doc::new();
    doc.title(text!["Is ", &word, " in ", label, "?"]);
    Ok(doc)
}

fn run(call: &Call, language: Arg<ALanguage>, word: Arg<AWord>) -> Result<Value> {
    let judgement = membership(call, &language, &word)?;
    Ok(Outcome::new(judgement.verdict, 0, judgement.reason).into())
}

pub(super) fn listed(call: &Call, operand: &Operand, max_len: usize) -> Result<Vec<Word>> {
    let language = operand.language(call)?;
    let words = language.words(max_len, call.budget())?;
    call.explain(|| {
        Ok(listing::by_length(
            &operand.label(),
            language.class(),
            language.alphabet(),
            &words,
            max_len,
        ))
    })?;
    Ok(words)
}

fn words(call: &Call, language: Arg<ALanguage>, max_len: Arg<ACount>) -> Result<Value> {
    Ok(Value::list(listed(call, &language, *max_len)?))
}

fn count_words(call: &Call, language: Arg<ALanguage>, length: Arg<ACount>) -> Result<Value> {
    let length = *length;
    let words = listed(call, &language, length)?;
    let count = words.iter().filter(|word| word.len() == length).count();
    call.explain(|| {
        let total = format!("That makes {} of length {length}.", plural(count, "word"));
        Ok(Doc::of(Text::from(total)))
    })?;
    Ok(count.into())
}

fn first_word(call: &Call, language: &Operand, bound: &Bounded) -> Result<Inclusion> {
    let found = inclusion(
        language.language(call)?.as_ref(),
        &WordSet::default(),
        bound.upto.get(),
        call.budget(),
    )?;
    let found = Inclusion::from(found);
    call.explain(|| Ok(comparison::first_word_working(&found, &language.label())))?;
    Ok(found)
}

fn shortest(call: &Call, language: Arg<ALanguage>, bound: Bounded) -> Result<Value> {
    let found = first_word(call, &language, &bound)?;
    if let Some(word) = &found.undecided {
        let error = language.error(format!(
            "whether {word} belongs is unknown, so the shortest word is too"
        ));
        return Err(error.with_hint("its search reached a bound; run that word alone to see why"));
    }
    match (found.counterexample(), found.verdict.bound()) {
        (Some(word), _) => Ok(word.clone().into()),
        (None, None) => Err(language
            .error("this language is empty")
            .with_hint("is_empty(…) asks that")),
        (None, Some(bound)) => Err(language
            .error(format!("this language has no word up to {bound}"))
            .with_hint("search further with upto=…")),
    }
}

fn is_empty(call: &Call, language: Arg<ALanguage>, bound: Bounded) -> Result<Value> {
    let found = first_word(call, &language, &bound)?;
    let reason = comparison::first_word_reason(&found, &language.label());
    Ok(Judgement::new(found.verdict, reason).into())
}
