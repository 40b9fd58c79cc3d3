//! Turing machines from a description, and the grammars of their class.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use deltahat_core::language::{Function, first_words};
use deltahat_core::turing::{Ending, Run, RunOptions, run};
use deltahat_core::{Error, ErrorKind, Language, Result, Word};
use deltahat_design::turing::{self, Design};
use deltahat_doc::text;
use deltahat_lang::{Arg, Call, Operand, Value};

use super::check::failure;
use super::target::target;
use super::view::{self, Answer};
use crate::language::described::Described;
use crate::language::function::AFunction;

/// A design is tried on this many of the shortest words, and on this many of the first members.
const SHORT_WORDS: usize = 1_000;
const MEMBERS: usize = 40;
const INPUTS: usize = 100;
const LONGEST_SHORT_WORD: usize = 40;
const LONGEST_INPUT: usize = 12;
/// A general construction is slow, so it is tried on fewer words, and on no long ones.
const SHORT_WORDS_IF_GENERAL: usize = 260;
const LONGEST_IF_GENERAL: usize = 10;
/// A type 1 grammar is checked up to this length, or that of its first word.
const LONGEST_DERIVED: usize = 12;
/// An example is long enough to show a second round.
const EXAMPLE_LENGTHS: RangeInclusive<usize> = 4..=9;

fn refusal(error: Error, what: &str, supported: &str) -> Error {
    if error.kind != ErrorKind::Invalid {
        return error;
    }
    let hint = error.hint.as_deref().unwrap_or(supported);
    Error::new(format!(
        "no Turing machine can be designed for this {what}: {}",
        error.message
    ))
    .with_hint(hint)
}

fn modest_run(call: &Call, design: &Design, word: &Word) -> Result<Run> {
    run(
        &design.machine,
        word,
        RunOptions::modest(&design.machine, word.len()),
        call.budget(),
    )
}

fn note_if_general(call: &Call, design: &Design) {
    if design.is_general() {
        call.note(
            "This machine comes from a general construction. One made by hand for \
             this case may be much smaller.",
        );
    }
}

/// A word that shows the machine at work: a short one with many symbols, and several of each.
fn example<'w>(words: impl Iterator<Item = &'w Word> + Clone) -> Option<&'w Word> {
    let merit = |word: &&Word| {
        let symbols: BTreeSet<_> = word.iter().collect();
        let repeats = word.first() == word.get(1);
        (Reverse(symbols.len()), !repeats)
    };
    let suitable = words
        .clone()
        .filter(|word| EXAMPLE_LENGTHS.contains(&word.len()));
    suitable
        .min_by_key(merit)
        .or_else(|| words.clone().find(|word| !word.is_empty()))
}

/// `design(tm, L)`.
pub fn for_language(call: &Call, language: &Operand) -> Result<Value> {
    let budget = call.budget();
    let wanted = language.language(call)?;
    let mut long_words = Vec::new();
    let design = target(call, &language.value, &mut long_words)
        .and_then(|target| turing::decider(&target, wanted.alphabet(), budget));
    let supported =
        "the designs cover blocks, counts, mirrors, copies, products, squares and powers";
    let design = design.map_err(|error| language.blame(refusal(error, "language", supported)))?;

    let (members, _) = first_words(wanted.as_ref(), MEMBERS, budget)?;
    let most = if design.is_general() {
        SHORT_WORDS_IF_GENERAL
    } else {
        SHORT_WORDS
    };
    let short = wanted.alphabet().words(LONGEST_SHORT_WORD).take(most);
    let words = short.chain(members.iter().cloned()).chain(long_words);
    for word in words.filter(|word| !design.is_general() || word.len() <= LONGEST_IF_GENERAL) {
        let run = modest_run(call, &design, &word)?;
        let answers = run
            .verdict()
            .proved()
            .zip(wanted.contains(&word, budget)?.proved());
        if run.loops() || answers.is_some_and(|(designed, described)| designed != described) {
            return Err(failure(Some(&word)));
        }
    }
    note_if_general(call, &design);
    Answer::give(call, Value::new(design.machine.clone()), || {
        let title = text!["A Turing machine for ", language.label()];
        view::turing::answer(call, title, &design, example(members.iter()))
    })
}

/// `design(tm, F)`.
pub fn for_function(call: &Call, given: &Arg<AFunction>) -> Result<Value> {
    let budget = call.budget();
    let function: &Function = given;
    let supported = "an output can be made of the input's parts, their reversals, and blocks \
         whose lengths are sums and products";
    let design = turing::computer(function, budget)
        .map_err(|error| given.argument.blame(refusal(error, "function", supported)))?;

    let (mut pairs, _) = function.sample(LONGEST_INPUT, INPUTS, budget)?;
    for case in function
        .cases()
        .iter()
        .filter(|case| case.numerals.is_empty() && !design.is_general())
    {
        pairs.extend(function.pairs(turing::long_words(case.domain(), budget)?, budget)?);
    }
    for (input, output) in &pairs {
        let run = modest_run(call, &design, input)?;
        let is_right =
            run.ending() == Ending::Accepted && run.last().output(&design.machine) == *output;
        if !is_right && run.verdict().bound().is_none() {
            return Err(failure(Some(input)));
        }
    }
    note_if_general(call, &design);
    Answer::give(call, Value::new(design.machine.clone()), || {
        let title = text!["A Turing machine for ", given.label()];
        view::turing::answer(
            call,
            title,
            &design,
            example(pairs.iter().map(|(input, _)| input)),
        )
    })
}

/// `design(grammar, L)`, if L is three or more blocks that grow together. Otherwise the `refusal`
/// of a context-free grammar stands.
pub fn noncontracting(call: &Call, language: &Operand, refusal: Error) -> Result<Value> {
    let is_refused = |_: &_| refusal.kind == ErrorKind::Invalid;
    let Some(described) = language.value.get::<Described>().filter(is_refused) else {
        return Err(refusal);
    };
    let description = described.description();
    let budget = call.budget();
    let design = match turing::noncontracting(description, budget) {
        Ok(Some(design)) => design,
        Err(error) if error.kind != ErrorKind::Invalid => return Err(error),
        _ => return Err(refusal),
    };
    // Listing a type 1 grammar's words is far quicker than asking it about each word.
    let (first, _) = first_words(description, 1, budget)?;
    let length = first
        .first()
        .map_or(0, |word| word.len())
        .max(LONGEST_DERIVED);
    let derived = BTreeSet::from_iter(design.grammar.words(length, budget)?);
    let described = BTreeSet::from_iter(description.words(length, budget)?);
    if let Some(word) = derived.symmetric_difference(&described).next() {
        return Err(failure(Some(word)));
    }
    call.note("This grammar is of type 1: it is not context-free.");
    let write = || view::noncontracting::answer(call, language.label(), &design, description);
    Answer::give(call, Value::new(design.grammar.clone()), write)
}
