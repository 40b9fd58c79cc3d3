//! The reasons for, and the working of, a comparison of two languages.

use deltahat_core::{Answer, Bound, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, set, sup, symbols, text};
use deltahat_proof::checking::{Comparison, Inclusion, Method, Trials};

use super::listing::some_words;
use crate::machine::view::MOST_ROWS;

/// In a word longer than this, nobody can count a run of equal symbols…
pub const LONGEST_SPELLED_OUT: usize = 20;
/// …as long as this.
const SHORTEST_POWER: usize = 5;

/// A word, with powers for its runs if it is long: a⁵¹b.
pub fn brief(word: &Word) -> Text {
    if word.len() <= LONGEST_SPELLED_OUT || word.iter().any(|symbol| symbol.is_long()) {
        return word.into();
    }
    let mut brief = Text::default();
    let mut is_after_power = false;
    for run in word.chunk_by(|one, other| one == other) {
        // In plain text, a digit after an exponent would be read as a part of it.
        if is_after_power {
            brief.push(" ");
        }
        is_after_power = run.len() >= SHORTEST_POWER;
        if is_after_power {
            brief.push(text![&run[0], sup(run.len().to_string())]);
        } else {
            brief.push(symbols(run[0].as_str().repeat(run.len())));
        }
    }
    brief
}

/// What was tried beyond the bound, as a sentence that follows another.
fn tried(trials: Option<&Trials>) -> Text {
    let Some(trials) = trials else {
        return Text::default();
    };
    let mut sentence = Text::default();
    if trials.passed > 0 {
        let words = plural(trials.passed, "longer word");
        let longest = trials.longest;
        sentence.push(format!(
            " No fault showed on {words} either, up to length {longest}."
        ));
    }
    if trials.unsettled > 0 {
        let words = plural(trials.unsettled, "longer word");
        sentence.push(format!(" It was too costly to settle {words}."));
    }
    sentence
}

fn only_in(word: &Word, has: &Text, lacks: &Text) -> Text {
    text![
        "The word ",
        brief(word),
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
            ".",
            tried(inclusion.trials.as_ref())
        ],
        (None, None) if !matches!(inclusion.method, Method::Listing | Method::Trying) => {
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
            ".",
            tried(comparison.trials())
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
            text![subject, " wrongly ", wrongly, " ", brief(word), ".", doubt]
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
                ".",
                tried(comparison.trials())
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
    // One count serves both inclusions, so it is explained once.
    if let Method::Counting(blocks) = &comparison.left_in_right.method
        && comparison.right_in_left.method == comparison.left_in_right.method
    {
        doc.paragraph(counting(blocks)).bullets([
            inclusion_reason(&comparison.left_in_right, left, right),
            inclusion_reason(&comparison.right_in_left, right, left),
        ]);
        return doc;
    }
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
    doc.paragraph(match &inclusion.method {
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
        Method::Counting(blocks) => counting(blocks),
        Method::Imitation => text![
            "Each variable of a grammar for ",
            left,
            " has a partner in a grammar for ",
            right,
            " that can follow each of its rules. By induction on the parse tree, the partner \
             derives all its words."
        ],
        Method::Sameness => "They are the same, but perhaps for their names.".into(),
        Method::Probing => "No short word refutes it.".into(),
        Method::Listing => text![
            "List the words of ",
            left,
            ", shortest first, and test each in ",
            right,
            "."
        ],
        Method::Trying => text![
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
    if let Some(trials) = &inclusion.trials {
        doc.paragraph(probing(trials));
    }
    let tone = if inclusion.counterexample().is_some() {
        Tone::Bad
    } else {
        Tone::Normal
    };
    doc.paragraph(inclusion_reason(inclusion, left, right).toned(tone));
    doc
}

fn counting(blocks: &[Word]) -> Text {
    if blocks.is_empty() {
        return "One of the languages is finite, so follow each of its words through the other."
            .into();
    }
    text![
        "The words that matter are made by repeating the blocks ",
        set(blocks.iter().map(Text::from)),
        " in a fixed order, so each is given by a few exponents. In either language the possible \
         exponents are those that meet some linear conditions (Parikh's theorem), and such \
         conditions can be compared for all numbers at once."
    ]
}

fn probing(trials: &Trials) -> Text {
    let mut account = Text::from(
        "Then try longer words: some built from the rules, moves or pattern of each side, and \
         small changes of those.",
    );
    if !trials.alike.is_empty() {
        account.push(text![
            " One symbol mostly stands for all of ",
            Text::join(trials.alike.iter().map(Text::from), ", and one for "),
            ", which are treated alike."
        ]);
    }
    account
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
