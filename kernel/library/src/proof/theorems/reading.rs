//! Reads a name or a sentence as a theorem. Every word must be accounted for, so that a claim is
//! never taken for a different one that shares some of its words.

use std::cmp::Reverse;

use deltahat_core::{Error, Result};
use deltahat_lang::did_you_mean;

use super::all;
use super::theorem::{Property, Theorem};
use crate::turing::closure::Cell;

const LONGEST_SENTENCE: usize = 300;
const MOST_SUGGESTED: usize = 4;

pub enum Reading {
    /// The theorem that settles the claim, and whether the claim is true.
    Theorem(&'static Theorem, bool),
    /// An entry of the closure table, and whether the claim is that the class is closed.
    Closure(Cell, bool),
}

/// Words that change no claim.
const FILLERS: &[&str] = &[
    "the", "a", "an", "of", "for", "is", "are", "problem", "theorem", "that", "s", "whether",
    "given", "two", "both",
];

const PLURALS: &[&str] = &[
    "languages",
    "machines",
    "grammars",
    "tms",
    "cfgs",
    "cfls",
    "dcfls",
    "csls",
    "dfas",
    "lbas",
    "words",
    "strings",
    "homomorphisms",
    "unions",
    "intersections",
    "complements",
];

/// How the name of a problem begins, if it begins with what the problem is about.
const MODELS: &[&str] = &[
    "tm",
    "dfa",
    "lba",
    "cfg",
    "cfl",
    "grammar",
    "regular",
    "context",
    "recognisable",
];

/// Phrases and the one spelling that stands for them, applied in this order.
const SYNONYMS: &[(&str, &str)] = &[
    ("isn t", "not"),
    ("aren t", "not"),
    ("non", "not"),
    ("turing machine", "tm"),
    ("context free grammar", "cfg"),
    ("linear bounded automaton", "lba"),
    ("linear bounded automata", "lba"),
    ("finite automaton", "dfa"),
    ("finite automata", "dfa"),
    ("recursively enumerable", "recognisable"),
    ("computably enumerable", "recognisable"),
    ("r e", "recognisable"),
    ("re", "recognisable"),
    ("semi decidable", "recognisable"),
    ("semidecidable", "recognisable"),
    ("turing recognisable", "recognisable"),
    ("turing decidable", "decidable"),
    ("recursive", "decidable"),
    ("solvable", "decidable"),
    ("computable", "decidable"),
    ("undecidable", "not decidable"),
    ("unsolvable", "not decidable"),
    ("uncomputable", "not decidable"),
    ("unrecognisable", "not recognisable"),
    ("uncountable", "not countable"),
    ("belongs to", "in"),
    ("set all", "set"),
    ("class all", "class"),
    ("coloring", "colouring"),
    ("colorability", "colouring"),
    ("colourability", "colouring"),
    ("vertex", "node"),
    ("cycle", "circuit"),
    ("hamilton", "hamiltonian"),
    ("traveling", "travelling"),
    ("salesperson", "salesman"),
    ("3 sat", "3sat"),
    ("equality", "equivalence"),
];

const PROPERTIES: &[(&str, Property)] = &[
    ("decidable", Property::Decidable),
    ("recognisable", Property::Recognisable),
    ("co recognisable", Property::CoRecognisable),
    ("countable", Property::Countable),
    ("in np", Property::InNp),
    ("np hard", Property::NpHard),
    ("np complete", Property::NpComplete),
];

/// The words that matter, in one spelling, with a space between each and the next.
fn key(text: &str) -> String {
    // In these names, the first part is no article and no quantifier.
    let mut text = format!(" {} ", text.to_lowercase());
    for (typed, meant) in [
        (" a_", " acceptance "),
        (" all_", " universality "),
        ("∈", " in "),
    ] {
        text = text.replace(typed, meant);
    }
    let is_gap = |c: char| c.is_whitespace() || "_-–‑.,:?'’{}$".contains(c);
    let mut spaced = String::from(" ");
    for word in text
        .split(is_gap)
        .filter(|word| !word.is_empty() && !FILLERS.contains(word))
    {
        let is_plural = PLURALS.contains(&word);
        spaced += &word[..word.len() - usize::from(is_plural)].replace("iz", "is");
        spaced.push(' ');
    }
    for (phrase, meant) in SYNONYMS {
        // Neighbours share a space, so one pass would miss every second of them.
        for _ in 0..2 {
            spaced = spaced.replace(&format!(" {phrase} "), &format!(" {meant} "));
        }
    }
    spaced.trim().to_owned()
}

/// A name of the form "DFA emptiness" also stands for "emptiness for DFAs".
fn is_among(wanted: &str, names: &[&str]) -> bool {
    let turned = wanted
        .split_once(' ')
        .map(|(question, model)| format!("{model} {question}"));
    names.iter().map(|name| key(name)).any(|name| {
        let has_model = MODELS
            .iter()
            .any(|model| name.split(' ').next() == Some(*model));
        name == wanted || (has_model && turned.as_ref() == Some(&name))
    })
}

pub fn read(typed: &str) -> Result<Reading> {
    if typed.len() > LONGEST_SENTENCE {
        return Err(Error::new("this is too long for the name of a theorem")
            .with_hint("prove() lists them"));
    }
    let sentence = key(typed);
    let is_named =
        |theorem: &&Theorem| key(theorem.name) == sentence || is_among(&sentence, theorem.aliases);
    // A subject such as "a CFG is ambiguous" would by itself be a claim, and not the theorem's.
    let is_clause = |subject: &str| {
        ["a ", "two ", "the "]
            .iter()
            .any(|start| subject.starts_with(start))
    };
    let is_subject = |theorem: &&Theorem| {
        let mut names = theorem
            .subjects
            .iter()
            .filter(|subject| !is_clause(subject));
        names.any(|name| is_among(&sentence, &[name]))
    };
    let named = all().find(is_named).or_else(|| all().find(is_subject));
    let reading = named.map(|theorem| Reading::Theorem(theorem, true));
    reading
        .or_else(|| about_closure(&sentence))
        .or_else(|| about_operation(&sentence))
        .or_else(|| about_subject(&sentence))
        .ok_or_else(|| refusal(typed, &sentence))
}

/// The name of a class, without the words that may stand round it.
fn bare_class(words: &str) -> &str {
    let words = ["class ", "family "]
        .iter()
        .find_map(|word| words.strip_prefix(word))
        .unwrap_or(words);
    [" language", " set", " sets"]
        .iter()
        .find_map(|word| words.strip_suffix(word))
        .unwrap_or(words)
}

/// "The context-free languages are not closed under complement."
fn about_closure(sentence: &str) -> Option<Reading> {
    let (class, operation) = match sentence.strip_prefix("closure ") {
        Some(rest) => rest.split_once(" under ")?,
        None => sentence.split_once(" closed under ")?,
    };
    let denied = class.strip_suffix(" not");
    let cell = Cell::named(bare_class(denied.unwrap_or(class)), operation)?;
    Some(Reading::Closure(cell, denied.is_none()))
}

/// "The union of two decidable languages is decidable." A plain "is not" would say that it never
/// is, which is another claim, and is left unread.
fn about_operation(sentence: &str) -> Option<Reading> {
    const LINKS: [(&str, bool); 6] = [
        ("", true),
        ("always ", true),
        ("not always ", false),
        ("not necessarily ", false),
        ("need not be ", false),
        ("may not be ", false),
    ];
    let (cell, class, predicate) = operation_on_class(sentence)?;
    let says_class = |link: &str| predicate.strip_prefix(link).map(bare_class) == Some(class);
    let (_, is_closed) = LINKS.iter().find(|(link, _)| says_class(link))?;
    Some(Reading::Closure(cell, *is_closed))
}

/// For "the union of two decidable languages …": its entry, the class, and the rest.
fn operation_on_class(sentence: &str) -> Option<(Cell, &str, &str)> {
    let (operation, rest) = sentence.split_once(' ')?;
    let (class, predicate) = rest.split_once(" language ")?;
    Some((Cell::named(class, operation)?, class, predicate))
}

/// "The halting problem is recognisable but not decidable."
fn about_subject(sentence: &str) -> Option<Reading> {
    let reworded = [
        ("there countably many ", "set ", " countable"),
        ("there only countably many ", "set ", " countable"),
        ("there uncountably many ", "set ", " not countable"),
        ("undecidability ", "", " not decidable"),
        ("it not decidable ", "", " not decidable"),
        ("it decidable ", "", " decidable"),
    ]
    .iter()
    .find_map(|(opening, before, after)| {
        Some(format!(
            "{before}{}{after}",
            sentence.strip_prefix(opening)?
        ))
    });
    let sentence = reworded.as_deref().unwrap_or(sentence);
    sentence.match_indices(' ').find_map(|(at, _)| {
        let claims = properties(&sentence[at + 1..])?;
        all().find_map(|theorem| settled(theorem, &sentence[..at], &claims))
    })
}

/// What the end of a sentence says, as in "recognisable but not decidable".
fn properties(predicate: &str) -> Option<Vec<(Property, bool)>> {
    let plain = match predicate.strip_prefix("neither ") {
        Some(rest) => format!("not {}", rest.replace(" nor ", " but not ")),
        None => predicate.to_owned(),
    };
    let mut claims = Vec::new();
    for clause in plain.split(" but ") {
        let mut follows_denial = false;
        for part in clause.split(" and ") {
            let denied = part.strip_prefix("not ");
            // In "not A and B" it is unclear how far the "not" reaches.
            if follows_denial && denied.is_none() {
                return None;
            }
            follows_denial = denied.is_some();
            let (_, property) = PROPERTIES
                .iter()
                .find(|(name, _)| *name == denied.unwrap_or(part))?;
            claims.push((*property, denied.is_none()));
        }
    }
    Some(claims)
}

/// The reading, if `theorem` is about `subject` and proves every claim or refutes one.
fn settled(
    theorem: &'static Theorem,
    subject: &str,
    claims: &[(Property, bool)],
) -> Option<Reading> {
    let of_complement = subject.strip_prefix("complement ");
    let is_direct = is_among(subject, theorem.subjects);
    let is_opposite = is_among(subject, theorem.opposites)
        || of_complement.is_some_and(|subject| is_among(subject, theorem.subjects));
    if !is_direct && !is_opposite {
        return None;
    }
    let verdict = |&(property, claimed): &(Property, bool)| {
        let property = match property {
            _ if is_direct => property,
            Property::Decidable => Property::Decidable,
            Property::Recognisable => Property::CoRecognisable,
            Property::CoRecognisable => Property::Recognisable,
            _ => return None,
        };
        let (_, holds) = theorem.facts.iter().find(|(known, _)| *known == property)?;
        Some(*holds == claimed)
    };
    let verdicts: Vec<Option<bool>> = claims.iter().map(verdict).collect();
    let is_refuted = verdicts.contains(&Some(false));
    (is_refuted || !verdicts.contains(&None)).then_some(Reading::Theorem(theorem, !is_refuted))
}

/// The words by which `theorem` may be looked up.
fn keywords(theorem: &Theorem) -> Vec<String> {
    let names = [theorem.name, theorem.statement].into_iter();
    let texts = names
        .chain(theorem.aliases.iter().copied())
        .chain(theorem.subjects.iter().copied());
    texts
        .flat_map(|text| key(text).split(' ').map(str::to_owned).collect::<Vec<_>>())
        .collect()
}

/// Whether two words are forms of one, as "diagonal" and "diagonalisation" are.
fn are_akin(one: &str, other: &str) -> bool {
    let shared = one
        .chars()
        .zip(other.chars())
        .take_while(|(a, b)| a == b)
        .count();
    one == other || shared >= 7 || (shared >= 4 && shared == one.len().min(other.len()))
}

/// The theorems that have every word of `subject`.
pub fn mentioning(subject: &str) -> impl Iterator<Item = &'static Theorem> + use<> {
    let wanted = key(subject).replace("undecidability", "not decidable");
    all().filter(move |theorem| {
        let own = keywords(theorem);
        let is_there = |word: &str| own.iter().any(|other| are_akin(word, other));
        wanted.len() > 1 && wanted.split(' ').all(is_there)
    })
}

fn refusal(typed: &str, sentence: &str) -> Error {
    let error = Error::new(format!("no theorem here says exactly `{typed}`"));
    let letters: String = sentence.chars().filter(|c| c.is_alphabetic()).collect();
    if ["pnp", "npp", "pnotnp", "pequalsnp"].contains(&letters.as_str()) {
        return error.with_hint("nobody knows whether P = NP");
    }
    if let Some((cell, _, _)) = operation_on_class(sentence) {
        return error.with_hint(format!("{} says whether the class is closed", cell.call()));
    }
    if sentence.contains("clos") {
        return error.with_hint("closure_table() lists the classes and the operations");
    }
    let theorems: Vec<(&str, Vec<String>)> = all()
        .map(|theorem| (theorem.name, keywords(theorem)))
        .collect();
    let has = |own: &[String], word: &str| own.iter().any(|other| are_akin(word, other));
    // A word that few theorems have says more about what is meant.
    let mut scores = vec![0; theorems.len()];
    for word in sentence.split(' ').filter(|word| word.len() > 1) {
        let holders: Vec<usize> = (0..theorems.len())
            .filter(|&at| has(&theorems[at].1, word))
            .collect();
        for &holder in &holders {
            let is_in_name = theorems[holder]
                .0
                .split('_')
                .any(|part| are_akin(word, part));
            scores[holder] += (1 + usize::from(is_in_name)) * 1000 / holders.len();
        }
    }
    let mut ranked: Vec<(usize, &str)> = scores
        .into_iter()
        .zip(theorems.iter().map(|(name, _)| *name))
        .collect();
    ranked.sort_by_key(|(score, _)| Reverse(*score));
    let least = (ranked[0].0 / 2).max(1);
    let nearest = ranked
        .iter()
        .take(MOST_SUGGESTED)
        .filter(|(score, _)| *score >= least);
    let nearest: Vec<&str> = nearest.map(|(_, name)| *name).collect();
    let guess = did_you_mean(typed, all().map(|theorem| theorem.name));
    error.with_hint(match guess {
        Some(guess) => guess,
        None if nearest.is_empty() => {
            "prove() lists the theorems; a claim has no quotes, as in prove(A == B)".to_owned()
        }
        None => format!(
            "the nearest by name: {}; prove() lists them all",
            nearest.join(", ")
        ),
    })
}
