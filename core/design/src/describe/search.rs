//! Tries each family of descriptions in turn, and compares what it finds with the language.

use deltahat_core::language::compare;
use deltahat_core::{
    Alphabet, Answer, Bound, Budget, Class, Language, Limit, Result, Symbol, Word, finite,
};

use super::blocks::{Blocks, fitting_blocks};
use crate::sentences::automata::{minimal, unless_too_large};
use crate::sentences::property::{self, free_names, spelled, spelled_set};
use crate::sentences::search::Search;
use crate::sentences::{Atom, Formula, Property};

const LENGTHS: [usize; 9] = [2, 4, 6, 8, 10, 12, 14, 18, 24];
/// Longer words are listed only while there are fewer than this.
const ENOUGH_WORDS: usize = 150;
const MOST_WORDS_LISTED: usize = 20_000;
/// A language with no more words than this may be described by naming them.
const MOST_NAMED: usize = 8;

/// What a description says.
pub enum Account {
    Property(Property),
    Blocks(Blocks),
    /// A word over `symbols`, perhaps a marker, and the word again.
    Twice {
        symbols: Alphabet,
        marker: Option<Symbol>,
        is_reversed: bool,
        may_be_empty: bool,
    },
    /// One symbol, repeated a number of times that is such as "a prime".
    Repeated(Symbol, &'static str),
}

pub struct Found {
    /// The text between the braces.
    pub source: String,
    pub account: Account,
    /// How far it was compared with the language; `None` if they are proved equal.
    pub bound: Option<Bound>,
}

/// A short description of `language`, if one is found. It is exact if the language is regular.
pub fn describe(language: &dyn Language, budget: &Budget) -> Result<Option<Found>> {
    let alphabet = language.alphabet();
    let is_regular = language.class() == Class::Regular;
    let confirmed = |source: String, account: Account| -> Result<Option<Found>> {
        let Some(description) = property::read(&source, budget)? else {
            return Ok(None);
        };
        let Some(comparison) = unless_too_large(compare(&description, language, None, budget))?
        else {
            return Ok(None);
        };
        let verdict = comparison.verdict();
        let bound = verdict.bound();
        let agrees = verdict.answer() == Answer::Yes && !(is_regular && bound.is_some());
        Ok(agrees.then_some(Found {
            source,
            account,
            bound,
        }))
    };
    let of_property = |property: Property| {
        confirmed(
            property::source(&property, alphabet),
            Account::Property(property),
        )
    };
    let (members, length) = listed(language, budget)?;
    let mut exact = None;
    if is_regular {
        let dfa = minimal(language, budget)?;
        exact = Search::around(&dfa, &[], budget)?.exactly(&dfa)?;
        if let Some(words) = finite::all_words(&dfa.to_nfa(budget)?, MOST_NAMED, budget)? {
            let encoded = words.iter().filter_map(|word| alphabet.encode(word).ok());
            let named = Formula::any(
                encoded
                    .map(|word| Formula::Is(Atom::Equals(word)))
                    .collect(),
            );
            return of_property(exact.filter(|own| own.atoms().len() < 2).unwrap_or(named));
        }
    }
    let mut candidates = Vec::new();
    for blocks in fitting_blocks(alphabet, &members, length, budget)? {
        candidates.push((blocks.source(), Account::Blocks(blocks)));
    }
    if !is_regular {
        candidates.extend(patterns(alphabet));
    }
    for (source, account) in candidates {
        if let Some(found) = confirmed(source, account)? {
            return Ok(Some(found));
        }
    }
    let property = match is_regular {
        true => exact,
        false => Search::among(alphabet, &members, length, budget)?.roughly(language, &members)?,
    };
    property.map_or(Ok(None), of_property)
}

/// Its words up to some length, and that length.
fn listed(language: &dyn Language, budget: &Budget) -> Result<(Vec<Word>, usize)> {
    let narrow = budget.narrowed(Limit::Words, MOST_WORDS_LISTED);
    let mut listed = (language.words(0, budget)?, 0);
    for length in LENGTHS {
        // A machine that is not context-free is run on every word.
        let all = language.alphabet().len().saturating_pow(length as u32);
        if language.class() == Class::General && all > MOST_WORDS_LISTED {
            break;
        }
        match unless_too_large(language.words(length, &narrow))? {
            Some(words) => listed = (words, length),
            None => break,
        }
        if listed.0.len() >= ENOUGH_WORDS {
            break;
        }
    }
    Ok(listed)
}

/// The mirrors, copies and sparse sets of lengths over `alphabet`.
fn patterns(alphabet: &Alphabet) -> Vec<(String, Account)> {
    let mut patterns = Vec::new();
    if let [symbol] = alphabet.symbols() {
        let a = spelled(symbol);
        let n = free_names("n", alphabet)[0];
        for (source, what) in [
            (format!("{a}^(2^{n}) | {n} >= 0"), "a power of 2"),
            (format!("{a}^({n}^2) | {n} >= 0"), "a square"),
            (format!("{a}^({n}^2) | {n} >= 1"), "a positive square"),
            (format!("{a}^{n} | prime({n})"), "a prime"),
        ] {
            patterns.push((source, Account::Repeated(symbol.clone(), what)));
        }
        return patterns;
    }
    let w = free_names("w", alphabet)[0];
    let markers = alphabet.symbols().iter().take(4).cloned().map(Some);
    for marker in [None].into_iter().chain(markers) {
        let others = alphabet
            .symbols()
            .iter()
            .filter(|&own| Some(own) != marker.as_ref());
        let symbols: Alphabet = others.cloned().collect();
        let middle = marker
            .as_ref()
            .map_or(String::new(), |own| format!("{} ", spelled(own)));
        for (is_reversed, turn) in [(true, "^R"), (false, "")] {
            for (may_be_empty, repeat) in [(true, "*"), (false, "^+")] {
                let range = spelled_set(symbols.symbols());
                let source = format!("{w} {middle}{w}{turn} | {w} in {range}{repeat}");
                let symbols = symbols.clone();
                let marker = marker.clone();
                patterns.push((
                    source,
                    Account::Twice {
                        symbols,
                        marker,
                        is_reversed,
                        may_be_empty,
                    },
                ));
            }
        }
    }
    patterns
}
