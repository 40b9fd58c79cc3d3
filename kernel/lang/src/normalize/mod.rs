//! Turns pasted text into the plain spellings that the parsers read, and remembers where each
//! part was typed. In single quotes, only accents are composed.

mod accents;
mod characters;
mod latex;
mod rewriter;

use deltahat_core::{Budget, Error, Result, Span};

pub use self::latex::command as latex_symbol;
use self::rewriter::Rewriter;
use crate::{Library, paste};

/// Pairs of a position in a rewritten text and the same position in its original, in order.
type Anchors = Vec<(usize, usize)>;

#[derive(Default)]
pub struct Normalized {
    text: String,
    /// From `text` to the text with its accents composed, and from that to what was typed.
    anchors: Anchors,
    accents: Anchors,
    /// The first LaTeX command in a block that has no meaning here, by its place in `text`.
    unknown_command: Option<Span>,
}

/// Other tools' text is left as it is, between marks.
pub fn normalize(code: &str, library: &Library, budget: &Budget) -> Result<Normalized> {
    let (composed, accents) = accents::compose(code, budget)?;
    let rewriter = || Rewriter::new(&composed, library);
    let mut clean = rewriter().marking_pastes().run(budget)?;
    if let Some(start) = paste::fills_cell(&composed, &clean, library, budget) {
        clean = rewriter().pasted_from(start);
    }
    Ok(Normalized { accents, ..clean })
}

/// As [`normalize`], but all of the text is taken for the cell language.
pub fn normalize_plain(code: &str, library: &Library, budget: &Budget) -> Result<Normalized> {
    let (composed, accents) = accents::compose(code, budget)?;
    let clean = Rewriter::new(&composed, library).run(budget)?;
    Ok(Normalized { accents, ..clean })
}

fn original_position(anchors: &[(usize, usize)], at: usize) -> usize {
    let next = anchors.partition_point(|(rewritten, _)| *rewritten <= at);
    let (rewritten, original) = next.checked_sub(1).map_or((0, 0), |last| anchors[last]);
    (original + at - rewritten).min(
        anchors
            .get(next)
            .map_or(usize::MAX, |(_, original)| *original),
    )
}

/// How the symbols of a typed word are spelled in a machine and in a grammar that were pasted from
/// the same place. A word itself is left as typed, since it may be a file name or text to search.
pub fn respellings(word: &str) -> [String; 3] {
    let apart = subscripted_apart(word);
    [(word, ""), (word, "_"), (&apart, "")].map(|(word, before_subscript)| {
        let mut spelled = String::new();
        let mut in_subscript = false;
        let mut rest = word.chars().peekable();
        while let Some(character) = rest.next() {
            let digit = characters::subscript_digit(character);
            match (digit, characters::plain(character)) {
                (Some(digit), _) if in_subscript => spelled.push(digit),
                (Some(digit), _) => spelled.extend(before_subscript.chars().chain([digit])),
                (_, Some(plain)) => spelled.push_str(plain),
                // After anything but a letter, as in `1_1`, it is a blank or some other symbol.
                _ if character == '_'
                    && spelled.ends_with(char::is_alphabetic)
                    && rest.peek().is_some_and(char::is_ascii_digit) =>
                {
                    spelled.push_str(before_subscript)
                }
                _ => spelled.push(character),
            }
            in_subscript = digit.is_some();
        }
        spelled
    })
}

/// `word` with a tab on each side of every `c₁` or `c_1`, for an alphabet that has `c` and `1` as
/// well as `c1`.
fn subscripted_apart(word: &str) -> String {
    let mut apart = String::new();
    let mut rest = word;
    while let Some(character) = rest.chars().next() {
        let after = &rest[character.len_utf8()..];
        let subscript = rewriter::subscript_at(after).filter(|_| character.is_alphabetic());
        match subscript {
            Some((len, index)) => {
                apart.push_str(&format!("\t{character}{index}\t"));
                rest = &after[len..];
            }
            None => {
                apart.push(character);
                rest = after;
            }
        }
    }
    apart
}

impl Normalized {
    /// For text that is plain already.
    pub fn unchanged(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::default()
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a position in the plain text was typed.
    pub fn typed_position(&self, at: usize) -> usize {
        original_position(&self.accents, original_position(&self.anchors, at))
    }

    /// Refuses a statement in which an unknown command would be read letter by letter as symbols.
    pub fn check(&self, statement: &Span) -> Result<()> {
        match self
            .unknown_command
            .clone()
            .filter(|command| statement.contains(&command.start))
        {
            Some(command) => Err(Error::new(format!(
                "the LaTeX command `{}` has no meaning here",
                &self.text[command.clone()]
            ))
            .at(command)
            .with_hint("type the symbol itself; a backslash that is a symbol is written '\\\\'")),
            None => Ok(()),
        }
    }
}
