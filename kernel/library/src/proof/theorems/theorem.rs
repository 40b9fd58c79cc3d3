//! What a theorem consists of, and how it is written out.

use deltahat_core::{Error, ErrorKind, Result};
use deltahat_doc::{Block, Doc, Text, Tone, math, strong, sub, sup, text};
use deltahat_lang::help::prose;
use deltahat_lang::{Call, Output};

use super::blocks::Blocks;

/// What a sentence may say of a problem or a set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Property {
    Decidable,
    Recognisable,
    /// Its complement is recognisable.
    CoRecognisable,
    Countable,
    InNp,
    NpHard,
    NpComplete,
}

/// Properties, each with whether it holds.
pub type Facts = &'static [(Property, bool)];

use Property::*;

pub const DECIDABLE: Facts = &[
    (Decidable, true),
    (Recognisable, true),
    (CoRecognisable, true),
];
pub const UNDECIDABLE: Facts = &[(Decidable, false)];
pub const ONLY_RECOGNISABLE: Facts = &[
    (Decidable, false),
    (Recognisable, true),
    (CoRecognisable, false),
];
pub const ONLY_CO_RECOGNISABLE: Facts = &[
    (Decidable, false),
    (Recognisable, false),
    (CoRecognisable, true),
];
pub const NEITHER: Facts = &[
    (Decidable, false),
    (Recognisable, false),
    (CoRecognisable, false),
];

/// Its texts are in [`markup`].
pub struct Theorem {
    pub name: &'static str,
    /// Other names, and sentences that say just what it says.
    pub aliases: &'static [&'static str],
    /// The names of what it is about. None may also be the name of another problem: "emptiness"
    /// is decidable for a grammar, and not for a Turing machine.
    pub subjects: &'static [&'static str],
    /// The names of the complement of that.
    pub opposites: &'static [&'static str],
    /// What the proof shows of its subject.
    pub facts: Facts,
    pub statement: &'static str,
    pub proof: &'static [&'static str],
    pub blocks: Blocks,
    /// Cell text with one statement to a line. A comment becomes a paragraph.
    pub example: &'static str,
}

impl Theorem {
    pub fn stated(&self) -> Text {
        markup(self.statement)
    }

    /// The proof, and the example folded away.
    pub fn proved(&self, call: &Call) -> Result<Doc> {
        let mut doc = written_proof(self.proof, &self.blocks);
        if call.wants_documents() {
            doc.fold("An example", run_example(call, self.example)?);
        }
        Ok(doc)
    }
}

/// The paragraphs of a proof, and its diagram.
pub fn written_proof(paragraphs: &[&str], blocks: &Blocks) -> Doc {
    let mut doc = Doc::new();
    for (index, paragraph) in paragraphs.iter().enumerate() {
        let mut line = markup(paragraph);
        if index == 0 {
            line = text![strong("Proof."), " ", line];
        }
        if index + 1 == paragraphs.len() {
            line.push(math(" ∎"));
        }
        doc.paragraph(line);
    }
    doc.push(blocks.figure());
    doc
}

/// Runs `example` apart from the user's names, and shows each statement with what it gives.
fn run_example(call: &Call, example: &str) -> Result<Doc> {
    let mut session = call.session().sealed();
    let mut doc = Doc::new();
    for line in example.lines().map(str::trim) {
        if let Some(comment) = line.strip_prefix("// ") {
            doc.paragraph(markup(comment));
            continue;
        }
        match doc.blocks.last_mut() {
            Some(Block::Code(earlier)) => *earlier += &format!("\n{line}"),
            _ => doc.blocks.push(Block::Code(line.to_owned())),
        }
        let mut outputs: Vec<Output> = Vec::new();
        if let Err(failure) = session.execute(line, &mut outputs) {
            call.budget().tick()?;
            if !matches!(failure.kind, ErrorKind::Limit(_)) {
                return Err(
                    Error::new(format!("the example went wrong: {}", failure.summary()))
                        .with_hint("this is a fault in deltahat; please report it"),
                );
            }
            doc.callout(
                Tone::Muted,
                "The limits are too low to run the rest of the example.",
            );
            break;
        }
        doc.blocks
            .extend(outputs.into_iter().flat_map(|output| output.doc.blocks));
    }
    Ok(doc)
}

/// Prose with `code` in backticks and $mathematics$ in dollars. There, `_` and `^` make a script
/// of the next character, or of a group in braces.
pub fn markup(source: &str) -> Text {
    let parts = source.split('$').enumerate();
    let styled = |(index, part)| {
        if index % 2 == 0 {
            prose(part)
        } else {
            formula(part)
        }
    };
    Text::join(parts.map(styled), "")
}

fn formula(mut source: &str) -> Text {
    let mut text = Text::default();
    while let Some(first) = source.chars().next() {
        let after = &source[first.len_utf8()..];
        if matches!(first, '_' | '^') {
            let group = after
                .strip_prefix('{')
                .and_then(|group| group.split_once('}'));
            let single = after.chars().next().map_or(0, char::len_utf8);
            let (script, rest) = group.unwrap_or(after.split_at(single));
            text.push(if first == '_' {
                sub(script)
            } else {
                sup(script)
            });
            source = rest;
            continue;
        }
        // A letter by itself is set in italics. Four capitals or more are a name, such as HALT.
        let capitals = source.chars().take_while(char::is_ascii_uppercase).count();
        let len = if capitals >= 4 {
            capitals
        } else {
            first.len_utf8()
        };
        text.push(math(&source[..len]));
        source = &source[len..];
    }
    text
}
