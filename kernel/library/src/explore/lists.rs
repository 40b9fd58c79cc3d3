//! Ranges, and questions about whole lists.

use std::sync::Arc;

use deltahat_core::notation::expand_range;
use deltahat_core::{Alphabet, Error, Limit, Result, Verdict, Word};
use deltahat_doc::text;
use deltahat_lang::types::{AList, ANumber, AWord, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Judgement, Tabled, Topic, Value, takes, typed};
use num_bigint::BigInt;

fn is_list_of(value: &Value, test: fn(&Value) -> bool) -> bool {
    matches!(value, Value::List(members) if members.iter().all(test))
}

fn members(given: &Argument) -> Result<Vec<Value>> {
    match given.value.get::<Tabled>() {
        Some(tabled) => Ok(tabled.members.clone()),
        None => given.members(),
    }
}

takes! {
    SomeNumbers: Vec<BigInt> = Type::new("a list of numbers", |value| {
        is_list_of(value, |member| matches!(member, Value::Number(_)))
    }),
    |given| {
        let number = |member| Argument::computed(member).number().cloned();
        given.members()?.into_iter().map(number).collect()
    }
}

takes! {
    SomeVerdicts: Vec<Judgement> = Type::new("a list of verdicts", |value| {
        value.is::<Tabled>() || is_list_of(value, |member| member.judgement().is_some())
    }),
    |given| Ok(members(given)?.iter().filter_map(Value::judgement).collect())
}

takes!(ATable: Arc<Tabled> = Type::new("a list", Value::is::<Tabled>), Argument::get);

pub const TOPIC: Topic = Topic {
    title: "Ranges and lists",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "range",
            summary: "`m..n`: the numbers from m to n, both included; none if m is greater.",
            example: "0..4",
            run: &typed(["m", "n"], range),
        },
        Builtin {
            name: "range",
            summary: "`u..v`: the letters, or names such as q0, from u to v.",
            example: "\"a\"..\"e\"",
            run: &typed(["u", "v"], range_of_words),
        },
        Builtin {
            name: "item",
            summary: "`w[n]`: the nth symbol of a word, counted from 1, or from the end if n is \
                      negative.",
            example: "\"abb\"[-1]",
            run: &typed(["w", "n"], symbol_at),
        },
        Builtin {
            name: "item",
            summary: "`runs[n]`: the nth of several runs.",
            example: "run(/a*/, [\"a\", \"b\"])[2]",
            run: &typed(["runs", "n"], row_at),
        },
        Builtin {
            name: "len",
            summary: "The number of runs in a table of them.",
            example: "len(run(/a*/, [\"a\", \"b\"]))",
            run: &typed(["runs"], count_rows),
        },
        Builtin {
            name: "member",
            summary: "`n in list`: whether a list has a number.",
            example: "3 in 1..5",
            run: &typed(["n", "list"], has_number),
        },
        Builtin {
            name: "append",
            summary: "The members of one list, and then those of another.",
            example: "append(1..3, [10])",
            run: &typed(["A", "B"], append),
        },
        Builtin {
            name: "sum",
            summary: "The sum of a list of numbers.",
            example: "sum([count_words(/a*b*/, n) for n in 0..3])",
            run: &typed(["list"], sum),
        },
        Builtin {
            name: "min",
            summary: "The least of a list of numbers.",
            example: "min([3, 1, 2])",
            run: &typed(["list"], least),
        },
        Builtin {
            name: "max",
            summary: "The greatest of a list of numbers.",
            example: "max([3, 1, 2])",
            run: &typed(["list"], greatest),
        },
        Builtin {
            name: "all",
            summary: "Whether every verdict of a list is yes, or every run accepts.",
            example: "all([\"a\"^n in /a*/ for n in 0..5])",
            run: &typed(["list"], all),
        },
        Builtin {
            name: "any",
            summary: "Whether some verdict of a list is yes, or some run accepts.",
            example: "any(run(/a*b/, [\"a\", \"ab\"]))",
            run: &typed(["list"], any),
        },
    ],
};

fn range(call: &Call, first: Arg<ANumber>, last: Arg<ANumber>) -> Result<Value> {
    let count: BigInt = (&*last - &*first + 1_u8).max(BigInt::ZERO);
    let count = usize::try_from(count).unwrap_or(usize::MAX);
    call.budget().check(Limit::Words, count)?;
    let mut numbers = Vec::new();
    for step in 0..count {
        call.budget().tick()?;
        numbers.push(Value::Number(&*first + step));
    }
    Ok(Value::list(numbers))
}

fn range_of_words(call: &Call, first: Arg<AWord>, last: Arg<AWord>) -> Result<Value> {
    let Some(names) = expand_range(&first.name(), &last.name()) else {
        let error = Error::new("the dots cannot be filled in");
        return Err(error.with_hint("a range goes up by ones, as in 1..5 or \"a\"..\"f\""));
    };
    call.budget().check(Limit::Words, names.len())?;
    Ok(Value::list(names.iter().map(String::as_str)))
}

/// The index that `place` means among `len` things, each a `noun`.
pub(crate) fn index(place: &Arg<ANumber>, len: usize, noun: &str) -> Result<usize> {
    let from_start = if **place < BigInt::ZERO {
        &**place + len
    } else {
        &**place - 1_u8
    };
    let index = usize::try_from(from_start)
        .ok()
        .filter(|&index| index < len);
    index.ok_or_else(|| {
        let counting = if **place == BigInt::ZERO {
            ", counted from 1"
        } else {
            ""
        };
        let error = place.error(format!("there is no such {noun}"));
        error.with_hint(format!("there are {len}{counting}"))
    })
}

fn symbol_at(_: &Call, word: Arg<AWord>, place: Arg<ANumber>) -> Result<Value> {
    let word = word.value().word(&Alphabet::default())?;
    let symbol = &word[index(&place, word.len(), "symbol")?];
    Ok(Word::from(vec![symbol.clone()]).into())
}

fn row_at(_: &Call, table: Arg<ATable>, place: Arg<ANumber>) -> Result<Value> {
    Ok(table.members[index(&place, table.members.len(), "member")?].clone())
}

fn count_rows(_: &Call, table: Arg<ATable>) -> Result<Value> {
    Ok(table.members.len().into())
}

fn has_number(_: &Call, number: Arg<ANumber>, list: Arg<SomeNumbers>) -> Result<Value> {
    let holds = list.contains(&number);
    let verb = if holds { " is in " } else { " is not in " };
    let reason = text![number.to_string(), verb, list.label(), "."];
    Ok(Judgement::new(Verdict::exact(holds), reason).into())
}

fn append(call: &Call, first: Arg<AList>, second: Arg<AList>) -> Result<Value> {
    let joined = Value::list([first.content, second.content].concat());
    deltahat_lang::bounded(call, joined)
}

fn sum(_: &Call, numbers: Arg<SomeNumbers>) -> Result<Value> {
    Ok(Value::Number(numbers.iter().sum()))
}

fn least(_: &Call, numbers: Arg<SomeNumbers>) -> Result<Value> {
    chosen(&numbers, numbers.iter().min())
}

fn greatest(_: &Call, numbers: Arg<SomeNumbers>) -> Result<Value> {
    chosen(&numbers, numbers.iter().max())
}

fn chosen(numbers: &Arg<SomeNumbers>, number: Option<&BigInt>) -> Result<Value> {
    let empty = || {
        numbers
            .error("this list is empty")
            .with_hint("len(…) tells that")
    };
    number.cloned().map(Value::Number).ok_or_else(empty)
}

fn all(_: &Call, verdicts: Arg<SomeVerdicts>) -> Result<Value> {
    Ok(conjunction(verdicts.content.into_iter(), "Every member holds.").into())
}

fn any(_: &Call, verdicts: Arg<SomeVerdicts>) -> Result<Value> {
    let opposites = verdicts.content.into_iter().map(Judgement::negated);
    Ok(conjunction(opposites, "No member holds.").negated().into())
}

/// The weakest of the verdicts, or a proved yes for the reason `otherwise`.
fn conjunction(verdicts: impl Iterator<Item = Judgement>, otherwise: &str) -> Judgement {
    let mut weakest = Judgement::new(Verdict::exact(true), otherwise);
    for (index, found) in verdicts.enumerate() {
        // With no reasons to join, `and` only picks the weaker verdict.
        let bare = |one: &Judgement| Judgement::new(one.verdict.clone(), "");
        let verdict = bare(&weakest).and(bare(&found)).verdict;
        if verdict != weakest.verdict {
            weakest = Judgement::new(verdict, text!["At member ", index + 1, ": ", found.reason]);
        }
    }
    weakest
}
