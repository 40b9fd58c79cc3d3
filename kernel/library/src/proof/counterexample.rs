//! A word that tells two languages apart, with a line on each of them.

use std::collections::HashSet;

use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Budget, Language, Result, Symbol, Word};
use deltahat_doc::{Doc, Text, math, text};
use deltahat_lang::{Argument, Call};

use super::claims::within_limits;
use crate::regex::view::term;

/// A longer word is not taken apart.
const LONGEST_SPLIT: usize = 16;
const MOST_WORDS_LISTED: usize = 8;
/// Words are listed only if there are at most so many of their length over the alphabet.
const MOST_WORDS_TRIED: usize = 2_000;

pub fn written(call: &Call, word: &Word, languages: [&Argument; 2]) -> Result<Doc> {
    let budget = call.budget();
    let mut doc = Doc::new();
    for language in languages {
        if let Some(regex) = language.value.get::<Regex>() {
            doc.paragraph(if has(regex.term(), word, budget)? {
                matched(regex.term(), word, budget)?
            } else {
                unmatched(&regex, word, budget)?
            });
        } else {
            let given = Argument::computed(word.clone().into());
            let run = within_limits(call.delegate("run", &[language, &given]))?;
            if let Some(run) = run.and_then(|run| run.judgement()) {
                doc.paragraph(text!["For ", language.label(), ": ", run.reason]);
            }
        }
    }
    Ok(doc)
}

fn has(part: &Term, word: &[Symbol], budget: &Budget) -> Result<bool> {
    let regex = Regex::new(part.clone(), part.symbols());
    Ok(regex.contains(&Word::from(word), budget)?.proved() == Some(true))
}

fn matched(whole: &Term, word: &Word, budget: &Budget) -> Result<Text> {
    let mut line = text![term(whole), " matches ", word];
    if word.is_empty() && matches!(whole.kind(), TermKind::Star(_)) {
        line.push(", since a star may repeat no times");
    }
    for alternative in whole.alternatives() {
        if word.len() > LONGEST_SPLIT || !has(alternative, word, budget)? {
            continue;
        }
        if alternative != whole {
            line.push(text![" by its alternative ", term(alternative)]);
        }
        let pieces = split(alternative.factors(), word, &mut HashSet::new(), budget)?;
        if let Some(pieces) = pieces.filter(|pieces| pieces.len() > 1) {
            let pieces = pieces.iter().rev().map(Text::from);
            line.push(text![", as ", Text::join(pieces, math(" · "))]);
        }
        break;
    }
    line.push(".");
    Ok(line)
}

/// Cuts `word` into a piece for each factor, and for each repeat of a star; the last comes first.
/// `failed` holds the numbers of factors and of symbols for which there is no such cut.
fn split(
    factors: &[Term],
    word: &[Symbol],
    failed: &mut HashSet<(usize, usize)>,
    budget: &Budget,
) -> Result<Option<Vec<Word>>> {
    let [first, others @ ..] = factors else {
        return Ok(word.is_empty().then(Vec::new));
    };
    if !failed.insert((factors.len(), word.len())) {
        return Ok(None);
    }
    let (unit, after, shortest) = match first.kind() {
        TermKind::Star(body) => (body, factors, 1),
        _ => (first, others, 0),
    };
    for len in shortest..=word.len() {
        if has(unit, &word[..len], budget)?
            && let Some(mut pieces) = split(after, &word[len..], failed, budget)?
        {
            pieces.push(Word::from(&word[..len]));
            return Ok(Some(pieces));
        }
    }
    if unit == first {
        return Ok(None);
    }
    split(others, word, failed, budget)
}

fn unmatched(regex: &Regex, word: &Word, budget: &Budget) -> Result<Text> {
    let opening = text![term(regex.term()), " does not match ", word];
    let length = word.len();
    let choices = regex.alphabet().len().max(2);
    let candidates = u32::try_from(length)
        .ok()
        .and_then(|length| choices.checked_pow(length));
    if candidates.is_some_and(|count| count <= MOST_WORDS_TRIED) {
        let mut words = regex.words(length, budget)?;
        words.retain(|other| other.len() == length);
        let listed = Text::join(words.iter().map(Text::from), ", ");
        let grounds = match words.len() {
            0 if length == 0 => Some("each of its words has a symbol".into()),
            0 => Some(text!["it has no word of length ", length]),
            1 => Some(text!["its only word of length ", length, " is ", listed]),
            2..=MOST_WORDS_LISTED => Some(text!["its words of length ", length, " are ", listed]),
            _ => None,
        };
        if let Some(grounds) = grounds {
            return Ok(text![opening, ": ", grounds, "."]);
        }
    }
    Ok(text![
        opening,
        ": on that word its automaton reaches no final state."
    ])
}
