//! The reasons for, and the working of, a comparison of two languages.

use deltahat_core::language::{Comparison, Inclusion, Method};
use deltahat_core::{Answer, Bound, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, text};

use super::listing::some_words;
use crate::machine::view::MOST_ROWS;

fn only_in(word: &Word, has: &Text, lacks: &Text) -> Text {
    text![
        "The word ",
        word,
        " is in ",
        has,
        " but not in ",
        lacks,
        "."
    ]
}

/// For a verdict that is unknown because of one word.
pub fn undecided(verdict: &Verdict) -> Text {
    let word = verdict.witness().map(Text::from).unwrap_or_default();
    text![
        "Whether ",
        word,
        " belongs could not be settled, and no other word examined decides the question."
    ]
}

/// A warning if a word before the counterexample could not be settled.
fn earlier_doubt(inclusion: &Inclusion) -> Text {
    let doubt = |word: &Word| text![" An earlier word, ", word, ", could not be settled."];
    inclusion.undecided.as_ref().map(doubt).unwrap_or_default()
}

pub fn inclusion_reason(inclusion: &Inclusion, left: &Text, right: &Text) -> Text {
    match (inclusion.counterexample(), inclusion.verdict.bound()) {
        (Some(word), _) => text![only_in(word, left, right), earlier_doubt(inclusion)],
        _ if inclusion.verdict.answer() == Answer::Unknown => undecided(&inclusion.verdict),
        (None, Some(bound)) => text![
            "Every word of ",
            left,
            " up to ",
            bound.to_string(),
            " is in ",
            right,
            "."
        ],
        (None, None) if matches!(inclusion.method, Method::Automata | Method::Product) => {
            text!["Every word of ", left, " is in ", right, "."]
        }
        (None, None) => text![left, " is finite, and each of its words is in ", right, "."],
    }
}

pub fn equality_reason(comparison: &Comparison, left: &Text, right: &Text) -> Text {
    let verdict = comparison.verdict();
    match (verdict.answer(), verdict.bound()) {
        (Answer::No, _) if comparison.left_in_right.counterexample() == verdict.witness() => {
            inclusion_reason(&comparison.left_in_right, left, right)
        }
        (Answer::No, _) => inclusion_reason(&comparison.right_in_left, right, left),
        (Answer::Unknown, _) => undecided(&verdict),
        (_, Some(bound)) => text![
            left,
            " and ",
            right,
            " have the same words up to ",
            bound.to_string(),
            "."
        ],
        (_, None) => text![left, " and ", right, " have the same words."],
    }
}

/// What `check` says in its first line.
pub fn feedback(comparison: &Comparison, answer: &Text) -> Text {
    let extra = &comparison.left_in_right;
    let missing = &comparison.right_in_left;
    let verdict = comparison.verdict();
    let accepts = (extra, "accepts", "It accepts no wrong word");
    let rejects = (missing, "rejects", "It misses no word of the language");
    let fault = |subject: &Text, (inclusion, wrongly, faultless): (&Inclusion, &str, &str)| {
        if let Some(word) = inclusion.counterexample() {
            let doubt = earlier_doubt(inclusion);
            text![subject, " wrongly ", wrongly, " ", word, ".", doubt]
        } else if let Some(word) = &inclusion.undecided {
            text![
                "Whether it wrongly ",
                wrongly,
                " ",
                word,
                " could not be settled."
            ]
        } else if let Some(bound) = inclusion.verdict.bound() {
            text![faultless, " up to ", bound.to_string(), "."]
        } else {
            text![faultless, "."]
        }
    };
    let both = |first, second| text![fault(answer, first), " ", fault(&"It also".into(), second)];
    match (verdict.answer(), verdict.bound()) {
        (Answer::No, _) if extra.counterexample() == verdict.witness() => both(accepts, rejects),
        (Answer::No, _) => both(rejects, accepts),
        (Answer::Unknown, _) => undecided(&verdict),
        (_, Some(bound)) => {
            text![
                answer,
                " agrees with the specification on every word up to ",
                bound.to_string(),
                "."
            ]
        }
        (_, None) => text![answer, " accepts exactly the words of the specification."],
    }
}

pub fn inclusion_working(inclusion: &Inclusion, left: &Text, right: &Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Is ", left, math(" ⊆ "), right, "?"]);
    doc.paragraph(text![
        "One word that is in ",
        left,
        " and not in ",
        right,
        " refutes it. ",
        caveat(&inclusion.verdict)
    ]);
    doc.append(search(inclusion, left, right));
    doc
}

pub fn equality_working(comparison: &Comparison, left: &Text, right: &Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Is ", left, math(" = "), right, "?"]);
    let rule = "Two languages are equal when each includes the other, so look for a word that is \
                in one only. ";
    doc.paragraph(text![rule, caveat(&comparison.verdict())]);
    for (inclusion, one, other) in [
        (&comparison.left_in_right, left, right),
        (&comparison.right_in_left, right, left),
    ] {
        doc.step(text!["Words in ", one, " but not in ", other])
            .append(search(inclusion, one, other));
    }
    doc
}

fn caveat(verdict: &Verdict) -> &'static str {
    match verdict.bound() {
        Some(Bound::Length(_)) => {
            "Beyond regular languages no algorithm decides this in general, so the search stops at \
             a length."
        }
        _ => "",
    }
}

fn search(inclusion: &Inclusion, left: &Text, right: &Text) -> Doc {
    let mut doc = Doc::new();
    doc.paragraph(match inclusion.method {
        Method::Automata => text![
            "Both are regular. Run their automata side by side, shortest words first, until ",
            left,
            " accepts where ",
            right,
            " rejects or no new pair of states appears."
        ],
        Method::Product => text![
            "Intersect a grammar for ",
            left,
            " with a DFA for the complement of ",
            right,
            ". That gives a grammar for the difference, whose first word, if it has one, can be \
             found exactly."
        ],
        Method::Listing => text![
            "List the words of ",
            left,
            ", shortest first, and test each in ",
            right,
            "."
        ],
        _ => text![
            left,
            " cannot list its words, so try every word over its alphabet, shortest first."
        ],
    });
    let tallies = inclusion
        .tallies
        .iter()
        .enumerate()
        .filter(|(_, tally)| tally.count > 0);
    let mut table = Table::new(["Length", "Words that pass", "For example"]).with_row_heads();
    table.left_out = tallies.clone().count().saturating_sub(MOST_ROWS);
    for (length, tally) in tallies.take(MOST_ROWS) {
        table.row([
            length.into(),
            tally.count.into(),
            some_words(&tally.samples, usize::MAX, tally.count),
        ]);
    }
    if !table.rows.is_empty() {
        doc.push(table);
    }
    let tone = if inclusion.counterexample().is_some() {
        Tone::Bad
    } else {
        Tone::Normal
    };
    doc.paragraph(inclusion_reason(inclusion, left, right).toned(tone));
    doc
}

/// The working of the search for a first word, which is an inclusion in the empty language.
pub fn first_word_working(inclusion: &Inclusion, language: &Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The first word of ", language]);
    doc.paragraph(
        "Go through the words by length, then in alphabetical order, and stop at the first that \
         belongs.",
    );
    doc.paragraph(first_word_reason(inclusion, language));
    doc
}

pub fn first_word_reason(inclusion: &Inclusion, language: &Text) -> Text {
    match (inclusion.counterexample(), inclusion.verdict.bound()) {
        (Some(word), _) => text![
            language,
            " has the word ",
            word,
            ".",
            earlier_doubt(inclusion)
        ],
        _ if inclusion.verdict.answer() == Answer::Unknown => undecided(&inclusion.verdict),
        (None, Some(bound)) => text![language, " has no word up to ", bound.to_string(), "."],
        (None, None) => text![language, " has no words."],
    }
}
