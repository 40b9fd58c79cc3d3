//! What the kernel says to whoever is at the keyboard, which a handout leaves out.
//!
//! Stored outputs of every release must be tidied alike, and they mark a remark only by its tone.
//! So a remark is known by its words.

use deltahat_doc::{Block, Doc, Run, Style, Text, Tone};

/// A sentence with one of these limits or explains what is shown, so it always stays.
const CAVEATS: [&str; 18] = [
    "proof",
    "evidence",
    "only if",
    "checked",
    "compared",
    "left out",
    "leaves out",
    "not listed",
    "he first ",
    "too large",
    "too many",
    "too long",
    "may lack",
    "may have more",
    "taken over",
    "empty stack",
    "colour",
    "Edges carry",
];
/// A sentence with one of these is about using the program.
const ADVICE: [&str; 10] = [
    "(…)",
    "=…",
    "alphabet line",
    "the kernel",
    "Saved ",
    "Wrote ",
    "It is called ",
    "For another name",
    "no working to show",
    "general construction",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Notes on a result stay, such as "This DFA is partial".
    Lecture,
    /// Only what was asked for stays.
    Exercise,
}

/// Takes the remarks out of `doc`, and gives the warnings among them, for the author to read.
pub fn remove(doc: &mut Doc, place: Place) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_all_of_it = doc.blocks.len() == 1;
    doc.blocks.retain_mut(|block| match block {
        Block::Callout(Tone::Muted, note) => {
            *note = worth_printing(note, place);
            !note.is_empty()
        }
        Block::Callout(Tone::Warning, text) if !opens_in_bold(text, "") => {
            let words = text.plain();
            if words.starts_with("Assertion: ") {
                return place == Place::Lecture;
            }
            let stays = has_any(&words, &CAVEATS);
            if !stays {
                warnings.push(words);
            }
            stays
        }
        Block::Steps(steps) => {
            warnings.extend(remove(&mut steps.fallback, place));
            true
        }
        // The Chomsky type under a grammar.
        Block::Paragraph(text) if place == Place::Exercise && !is_all_of_it => {
            !opens_in_bold(text, "Type ")
        }
        _ => true,
    });
    warnings
}

/// Whether it is only the warnings of a statement that shows nothing else.
pub fn is_aside(doc: &Doc) -> bool {
    doc.blocks.iter().all(|block| match block {
        Block::Callout(Tone::Warning, text) => !opens_in_bold(text, ""),
        _ => false,
    })
}

/// A verdict opens in bold, and a remark does not.
pub fn opens_in_bold(text: &Text, start: &str) -> bool {
    let first = text.runs.first();
    first.is_some_and(|run| run.style == Style::Strong && run.text.starts_with(start))
}

fn has_any(words: &str, signs: &[&str]) -> bool {
    signs.iter().any(|sign| words.contains(sign))
}

fn worth_printing(note: &Text, place: Place) -> Text {
    let is_caveat = has_any(&note.plain(), &CAVEATS);
    let is_kept = |sentence: &Text| {
        let words = sentence.plain();
        let is_advice = has_any(&words, &ADVICE) && !has_any(&words, &CAVEATS);
        !is_advice && (is_caveat || place == Place::Lecture)
    };
    Text::join(sentences(note).into_iter().filter(is_kept), "")
}

fn sentences(text: &Text) -> Vec<Text> {
    let mut sentences = Vec::new();
    let mut open = Text::default();
    for run in &text.runs {
        let is_after_stop = open
            .runs
            .last()
            .is_some_and(|last| last.text.ends_with('.'));
        if is_after_stop && run.text.starts_with(' ') {
            sentences.push(std::mem::take(&mut open));
        }
        if run.style != Style::Prose {
            open.runs.push(run.clone());
            continue;
        }
        for words in run.text.split_inclusive(". ") {
            open.runs.push(Run {
                text: words.to_owned(),
                ..run.clone()
            });
            if words.ends_with(". ") {
                sentences.push(std::mem::take(&mut open));
            }
        }
    }
    sentences.push(open);
    sentences
}
