//! Words and lists as values in their own right.

use std::collections::HashSet;

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Alphabet, Limit, Result, Symbol, Verdict, Word};
use deltahat_doc::{Text, text};
use deltahat_lang::types::{ACount, AList, ANumber, AWord, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Judgement, Topic, Value, takes, typed};

use crate::explore::lists::index;

takes! {
    /// A list or a set.
    ACollection: Vec<Value> = Type::new("a list", |value| value.members().is_some()),
    Argument::members
}

pub const TOPIC: Topic = Topic {
    title: "Words and lists",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "concat",
            summary: "`u . v`: one word followed by another.",
            example: "\"ab\" . \"ba\"",
            run: &typed(["u", "v"], concat),
        },
        Builtin {
            name: "power",
            summary: "`w^n`: a word repeated n times.",
            example: "\"a\"^3 . \"b\"^3",
            run: &typed(["w", "n"], power),
        },
        Builtin {
            name: "reverse",
            summary: "`w^R`: a word backwards.",
            example: "\"abb\"^R",
            run: &typed(["w"], reverse),
        },
        Builtin {
            name: "len",
            summary: "The number of symbols in a word. Spaces, if it has any, separate its \
                      symbols.",
            example: "len(\"abba\")",
            run: &typed(["w"], count_symbols),
        },
        Builtin {
            name: "len",
            summary: "The number of members of a list or set.",
            example: "len([\"a\", \"b\"])",
            run: &typed(["list"], count_members),
        },
        Builtin {
            name: "item",
            summary: "`list[n]`: the nth member of a list, counted from 1, or from the end if n is \
                      negative.",
            example: "item([\"a\", \"b\"], 2)",
            run: &typed(["list", "n"], item),
        },
        Builtin {
            name: "equivalent",
            summary: "`u == v`: whether two words are the same.",
            example: "\"ab\"^R == \"ba\"",
            run: &typed(["u", "v"], equal_words),
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether two lists have the same members in the same order.",
            example: "[1, 2] == [1, 2]",
            run: &typed(["A", "B"], equal_lists),
        },
    ],
};

/// A word as it reads with no machine to split it.
fn alone(value: &Value) -> Result<Word> {
    value.word(&Alphabet::default())
}

fn count_symbols(_: &Call, word: Arg<AWord>) -> Result<Value> {
    Ok(alone(word.value())?.len().into())
}

/// A word that a set lists twice is one member.
fn count_members(_: &Call, collection: Arg<ACollection>) -> Result<Value> {
    if !matches!(collection.value(), Value::Set(_)) {
        return Ok(collection.len().into());
    }
    let mut seen = HashSet::new();
    let is_new = |member: &&Value| match alone(member) {
        Ok(word) => seen.insert(word),
        Err(_) => true,
    };
    Ok(collection.iter().filter(is_new).count().into())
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
fn concat(call: &Call, left: Arg<AWord>, right: Arg<AWord>) -> Result<Value> {
    if let Value::Text(left) = left.value()
        && let Value::Text(right) = right.value()
    {
        let left = part(left);
        let right = part(right);
        make_room_for_text(call, left.chars().count() + right.chars().count())?;
        return Ok(spelled(&format!("{left}{right}")));
    }
    let mut known = Vec::new();
    for value in [left.value(), right.value()] {
        if let Value::Word(word) = value {
            known.extend_from_slice(word);
        }
    }
    let alphabet: Alphabet = known.into_iter().collect();
    let left = left.value().word(&alphabet)?;
    let right = right.value().word(&alphabet)?;
    let joined = left.concat(&right);
    call.budget().check(Limit::WordLength, joined.len())?;
    Ok(joined.into())
}

fn make_room_for_text(call: &Call, len: usize) -> Result<()> {
    call.budget().check(Limit::WordLength, len)?;
    call.budget().reserve(len)
}

fn power(call: &Call, word: Arg<AWord>, times: Arg<ACount>) -> Result<Value> {
    if let Value::Text(text) = word.value() {
        let text = part(text);
        make_room_for_text(call, text.chars().count().saturating_mul(*times))?;
        return Ok(spelled(&text.repeat(*times)));
    }
    let word = alone(word.value())?;
    let len = word.len().saturating_mul(*times);
    call.budget().check(Limit::WordLength, len)?;
    call.budget()
        .reserve(len.saturating_mul(size_of::<Symbol>()))?;
    let repeated: Word = word.iter().cycle().take(len).cloned().collect();
    Ok(repeated.into())
}

fn reverse(_: &Call, word: Arg<AWord>) -> Result<Value> {
    let reversed = alone(word.value())?.reversed();
    match word.value() {
        Value::Text(_) => Ok(spelled(&reversed.text())),
        _ => Ok(reversed.into()),
    }
}

fn item(_: &Call, members: Arg<ACollection>, place: Arg<ANumber>) -> Result<Value> {
    Ok(members[index(&place, members.len(), "member")?].clone())
}

fn equal_words(_: &Call, left: Arg<AWord>, right: Arg<AWord>) -> Result<Value> {
    let one = alone(left.value())?;
    let other = alone(right.value())?;
    let reads_as = |word: &Word, value: &Value| {
        let alphabet: Alphabet = word.iter().cloned().collect();
        value.word(&alphabet).is_ok_and(|read| read == *word)
    };
    let same = reads_as(&one, right.value()) || reads_as(&other, left.value());
    let reason = if same {
        text!["Both are ", &one, "."]
    } else {
        text![&one, " and ", &other, " differ."]
    };
    Ok(Judgement::new(Verdict::exact(same), reason).into())
}

fn equal_lists(call: &Call, left: Arg<AList>, right: Arg<AList>) -> Result<Value> {
    let mut weakest = Judgement::new(Verdict::exact(true), "The lists are the same.");
    for (index, (one, other)) in left.iter().zip(right.iter()).enumerate() {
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
