//! The questions that any language answers. Other topics answer them exactly for narrower types.

use deltahat_core::language::{Inclusion, WordSet, inclusion};
use deltahat_core::{Result, Word};
use deltahat_doc::{Doc, Text, plural, text};
use deltahat_lang::{Builtin, Call, Judgement, Outcome, Topic, Value};

use super::UPTO;
use crate::language::view::{comparison, listing};
use crate::legacy::{LANGUAGE, NUMBER, Positional, Untyped, WORD};

pub const TOPIC: Topic = Topic {
    title: "Any language",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "member",
            summary: "`w in L`: whether a word belongs. Unknown if a run reaches its bound.",
            example: "\"ab\" in /a*b/",
            run: &Untyped {
                params: &[("w", WORD), ("L", LANGUAGE)],
                options: &[],
                run: member,
            },
        },
        Builtin {
            name: "run",
            summary: "Whether a language that is not a machine accepts a word.",
            example: "run(~{ a^p | prime(p) }, \"aaaa\")",
            run: &Untyped {
                params: &[("L", LANGUAGE), ("w", WORD)],
                options: &[],
                run,
            },
        },
        Builtin {
            name: "words",
            summary: "All the words up to length n, shortest first. An error if a membership is \
                      unknown.",
            example: "words({\"ab\", \"b\", \"bab\"}, 2)",
            run: &Untyped {
                params: &[("L", LANGUAGE), ("n", NUMBER)],
                options: &[],
                run: words,
            },
        },
        Builtin {
            name: "count_words",
            summary: "How many words have length exactly n, found by listing them.",
            example: "count_words({ w w^R | w in {a,b}* }, 6)",
            run: &Untyped {
                params: &[("L", LANGUAGE), ("n", NUMBER)],
                options: &[],
                run: count_words,
            },
        },
        Builtin {
            name: "shortest",
            summary: "The first word of a language: the shortest, and of those the first in \
                      alphabetical order.",
            example: "shortest({ a^p | prime(p), p > 7 })",
            run: &Untyped {
                params: &[("L", LANGUAGE)],
                options: &[UPTO],
                run: shortest,
            },
        },
        Builtin {
            name: "is_empty",
            summary: "Whether a language has no words. A no has the first word as its witness; a \
                      yes may be bounded.",
            example: "is_empty({ a^p | prime(p), square(p) })",
            run: &Untyped {
                params: &[("L", LANGUAGE)],
                options: &[UPTO],
                run: is_empty,
            },
        },
    ],
};

pub(super) fn membership(call: &Call, language_at: usize, word_at: usize) -> Result<Judgement> {
    let language = call.language(language_at)?;
    let label = call.label(language_at);
    let word = call.word(word_at, language.alphabet())?;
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

fn member(call: &Call) -> Result<Value> {
    let judgement = membership(call, 1, 0)?;
    call.explain(|| {
        let mut doc = membership_title(call)?;
        if let Some(outcome) = call
            .quietly(|| call.old_delegate("trace", &[1, 0]))?
            .get::<Outcome>()
        {
            doc.paragraph(&outcome.reason).append(outcome.trace.clone());
        }
        Ok(doc)
    })?;
    Ok(judgement.into())
}

pub(super) fn membership_title(call: &Call) -> Result<Doc> {
    let word = call.word(0, call.language(1)?.alphabet())?;
    let mut doc = Doc::new();
    doc.title(text![
        "Is ",
        &word,
        " in ",
        super::combined::label(call, 1),
        "?"
    ]);
    Ok(doc)
}

fn run(call: &Call) -> Result<Value> {
    let Judgement {
        verdict, reason, ..
    } = membership(call, 0, 1)?;
    Ok(Outcome::new(verdict, 0, reason).into())
}

fn listed(call: &Call) -> Result<Vec<Word>> {
    let language = call.language(0)?;
    let max_len = call.count(1)?;
    let words = language.words(max_len, call.budget())?;
    call.explain(|| {
        Ok(listing::by_length(
            &call.label(0),
            language.class(),
            language.alphabet(),
            &words,
            max_len,
        ))
    })?;
    Ok(words)
}

pub(super) fn words(call: &Call) -> Result<Value> {
    Ok(Value::list(listed(call)?))
}

fn count_words(call: &Call) -> Result<Value> {
    let length = call.count(1)?;
    let count = listed(call)?
        .iter()
        .filter(|word| word.len() == length)
        .count();
    call.explain(|| {
        Ok(Doc::of(Text::from(format!(
            "That makes {} of length {length}.",
            plural(count, "word")
        ))))
    })?;
    Ok(count.into())
}

fn first_word(call: &Call) -> Result<Inclusion> {
    let found = inclusion(
        call.language(0)?.as_ref(),
        &WordSet::default(),
        call.count_option("upto")?,
        call.budget(),
    )?;
    call.explain(|| Ok(comparison::first_word_working(&found, &call.label(0))))?;
    Ok(found)
}

fn shortest(call: &Call) -> Result<Value> {
    let found = first_word(call)?;
    let language = call.argument(0);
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

fn is_empty(call: &Call) -> Result<Value> {
    let found = first_word(call)?;
    let reason = comparison::first_word_reason(&found, &call.label(0));
    Ok(Judgement::new(found.verdict, reason).into())
}
