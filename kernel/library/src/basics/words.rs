//! Words and lists as values in their own right.

use std::collections::HashSet;

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Alphabet, Limit, Result, Symbol, Verdict, Word};
use deltahat_doc::{Text, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Judgement, Topic, Value};

use crate::legacy::{LIST, NUMBER, Positional, Untyped, WORD};

const COLLECTION: Type = Type::new("a list", |value| value.members().is_some());

pub const TOPIC: Topic = Topic {
    title: "Words and lists",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "concat",
            summary: "`u . v`: one word followed by another.",
            example: "\"ab\" . \"ba\"",
            run: &Untyped {
                params: &[("u", WORD), ("v", WORD)],
                options: &[],
                run: concat,
            },
        },
        Builtin {
            name: "power",
            summary: "`w^n`: a word repeated n times.",
            example: "\"a\"^3 . \"b\"^3",
            run: &Untyped {
                params: &[("w", WORD), ("n", NUMBER)],
                options: &[],
                run: power,
            },
        },
        Builtin {
            name: "reverse",
            summary: "`w^R`: a word backwards.",
            example: "\"abb\"^R",
            run: &Untyped {
                params: &[("w", WORD)],
                options: &[],
                run: reverse,
            },
        },
        Builtin {
            name: "len",
            summary: "The number of symbols in a word. Spaces, if it has any, separate its \
                      symbols.",
            example: "len(\"abba\")",
            run: &Untyped {
                params: &[("w", WORD)],
                options: &[],
                run: |call| Ok(alone(call.value(0))?.len().into()),
            },
        },
        Builtin {
            name: "len",
            summary: "The number of members of a list or set.",
            example: "len([\"a\", \"b\"])",
            run: &Untyped {
                params: &[("list", COLLECTION)],
                options: &[],
                run: count_members,
            },
        },
        Builtin {
            name: "item",
            summary: "The nth member of a list, counted from 1.",
            example: "item([\"a\", \"b\"], 2)",
            run: &Untyped {
                params: &[("list", COLLECTION), ("n", NUMBER)],
                options: &[],
                run: item,
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`u == v`: whether two words are the same.",
            example: "\"ab\"^R == \"ba\"",
            run: &Untyped {
                params: &[("u", WORD), ("v", WORD)],
                options: &[],
                run: equal,
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether two lists have the same members in the same order.",
            example: "[1, 2] == [1, 2]",
            run: &Untyped {
                params: &[("A", LIST), ("B", LIST)],
                options: &[],
                run: equal,
            },
        },
    ],
};

/// A word as it reads with no machine to split it.
fn alone(value: &Value) -> Result<Word> {
    value.word(&Alphabet::default())
}

/// A word that a set lists twice is one member.
fn count_members(call: &Call) -> Result<Value> {
    let collection = call.value(0);
    let mut seen = HashSet::new();
    let is_new = |member: &&Value| match collection {
        Value::Set(_) => alone(member).map_or(true, |word| seen.insert(word)),
        _ => true,
    };
    Ok(collection
        .members()
        .unwrap_or_default()
        .iter()
        .filter(is_new)
        .count()
        .into())
}

/// What a typed word adds to a longer one, in which a sign for ε would be a symbol.
fn part(text: &str) -> &str {
    if !text.is_ascii() && is_epsilon(text) {
        ""
    } else {
        text
    }
}

/// Text as a word, which is not ε even if its letters happen to spell `eps`.
fn spelled(text: &str) -> Value {
    if is_epsilon(text) {
        Word::of_chars(text).into()
    } else {
        text.into()
    }
}

/// Typed words stay unsplit, so that the machine that reads the result can split it.
fn concat(call: &Call) -> Result<Value> {
    let joined = match (call.value(0), call.value(1)) {
        (Value::Text(left), Value::Text(right)) => {
            let left = part(left);
            let right = part(right);
            return typed(call, left.chars().count() + right.chars().count(), || {
                format!("{left}{right}")
            });
        }
        (left, right) => {
            let known = [left, right].map(|word| {
                if let Value::Word(word) = word {
                    word.to_vec()
                } else {
                    Vec::new()
                }
            });
            let alphabet: Alphabet = known.into_iter().flatten().collect();
            left.word(&alphabet)?.concat(&right.word(&alphabet)?)
        }
    };
    call.budget().check(Limit::WordLength, joined.len())?;
    Ok(joined.into())
}

fn typed(call: &Call, len: usize, build: impl FnOnce() -> String) -> Result<Value> {
    call.budget().check(Limit::WordLength, len)?;
    call.budget().reserve(len)?;
    Ok(spelled(&build()))
}

fn power(call: &Call) -> Result<Value> {
    let times = call.count(1)?;
    if let Value::Text(text) = call.value(0) {
        return typed(
            call,
            part(text).chars().count().saturating_mul(times),
            || part(text).repeat(times),
        );
    }
    let word = alone(call.value(0))?;
    let len = word.len().saturating_mul(times);
    call.budget().check(Limit::WordLength, len)?;
    call.budget()
        .reserve(len.saturating_mul(size_of::<Symbol>()))?;
    Ok(word
        .iter()
        .cycle()
        .take(len)
        .cloned()
        .collect::<Word>()
        .into())
}

fn reverse(call: &Call) -> Result<Value> {
    let reversed = alone(call.value(0))?.reversed();
    Ok(if matches!(call.value(0), Value::Text(_)) {
        spelled(&reversed.text())
    } else {
        reversed.into()
    })
}

fn item(call: &Call) -> Result<Value> {
    let members = call.value(0).members().unwrap_or_default();
    let missing = || {
        call.argument(1)
            .error("there is no such member")
            .with_hint(format!("there are {}", members.len()))
    };
    call.count(1)?
        .checked_sub(1)
        .and_then(|index| members.get(index))
        .cloned()
        .ok_or_else(missing)
}

fn equal(call: &Call) -> Result<Value> {
    let left = call.value(0);
    let right = call.value(1);
    let (Some(left), Some(right)) = (left.members(), right.members()) else {
        let one = alone(left)?;
        let other = alone(right)?;
        let reads_as = |word: &Word, value: &Value| {
            value
                .word(&word.iter().cloned().collect())
                .is_ok_and(|read| read == *word)
        };
        let same = reads_as(&one, right) || reads_as(&other, left);
        let reason = if same {
            text!["Both are ", &one, "."]
        } else {
            text![&one, " and ", &other, " differ."]
        };
        return Ok(Judgement::new(Verdict::exact(same), reason).into());
    };
    let mut weakest = Judgement::new(Verdict::exact(true), "The lists are the same.");
    for (index, (one, other)) in left.iter().zip(right).enumerate() {
        let compared = call.quietly(|| call.invoke("equivalent", &[one.clone(), other.clone()]))?;
        let Some(judgement) = compared
            .judgement()
            .filter(|found| found.verdict.proved() != Some(true))
        else {
            continue;
        };
        let here = Judgement::new(
            judgement.verdict,
            text!["At member ", index + 1, ": ", judgement.reason],
        );
        weakest = if weakest.verdict.proved().is_some() {
            here
        } else {
            weakest.and(here)
        };
        if weakest.verdict.proved() == Some(false) {
            return Ok(weakest.into());
        }
    }
    if left.len() != right.len() {
        let reason: Text = format!(
            "One list has {} members and the other {}.",
            left.len(),
            right.len()
        )
        .into();
        weakest = Judgement::new(Verdict::exact(false), reason);
    }
    Ok(weakest.into())
}
