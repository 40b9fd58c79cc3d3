//! Values as cell text that reads back.

use std::fmt::{self, Write};

use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::{Budget, Error, Limit, Result, Word};

use crate::{Kind, Value};

impl Value {
    /// Cell text that reads back as this value, if there is any.
    pub fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        budget.tick()?;
        let string =
            |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        let joined = |parts: Result<Option<Vec<String>>>| {
            parts.map(|parts| parts.map(|parts| parts.join(", ")))
        };
        let each = |members: &[Value]| {
            joined(
                members
                    .iter()
                    .map(|member| member.source(name, budget))
                    .collect(),
            )
        };
        Ok(match self {
            Self::Number(number) => Some(number.to_string()),
            Self::Word(word) if needs_quoted_symbols(word) => Some(
                word.iter()
                    .map(|symbol| quote(symbol.as_str()))
                    .collect::<Vec<_>>()
                    .join(" . "),
            ),
            Self::Text(_) | Self::Word(_) => self.text().as_deref().map(string),
            Self::Name(name) => Some(name.to_string()),
            Self::List(members) => each(members)?.map(|inside| format!("[{inside}]")),
            Self::Set(set) if set.unused().is_empty() => {
                each(set)?.map(|inside| format!("{{{inside}}}"))
            }
            // Taking away symbols that no word has leaves the words, and widens the alphabet.
            Self::Set(set) => {
                let unused: Vec<String> = set
                    .unused()
                    .symbols()
                    .iter()
                    .map(|symbol| quote(symbol.as_str()))
                    .collect();
                each(set)?.map(|inside| format!("{{{inside}}} - {{{}}}", unused.join(", ")))
            }
            Self::Map(pairs) => {
                let pair = |(key, value): &(String, Value)| {
                    Ok(value
                        .source(name, budget)?
                        .map(|value| format!("{} -> {value}", string(key))))
                };
                joined(pairs.iter().map(pair).collect())?.map(|inside| format!("{{{inside}}}"))
            }
            Self::Object(object) => object.source(name, budget)?,
        })
    }
}

/// Whether double quotes would lose where the symbols of `word` end, or make it ε.
fn needs_quoted_symbols(word: &Word) -> bool {
    /// Each `.` is a level of nesting. A longer word is left for the machine that reads it to
    /// split.
    const MOST_JOINED: usize = 200;
    let has_space = word
        .iter()
        .any(|symbol| symbol.as_str().contains(char::is_whitespace));
    matches!(&word[..], [only] if only.is_long())
        || word.len() <= MOST_JOINED && (has_space || is_epsilon(&word.text()))
}

/// The source of a block whose body is what `body` prints.
pub fn block_source(
    kind: &Kind,
    name: &str,
    body: &impl fmt::Display,
    budget: &Budget,
) -> Result<String> {
    let mut block = Indented {
        text: format!("{kind} {name} {{\n"),
        budget,
        refusal: None,
    };
    if write!(block, "{body}").is_err() {
        return Err(block
            .refusal
            .unwrap_or_else(|| Error::new("this cannot be written as text")));
    }
    let close = if block.text.ends_with('\n') {
        "}"
    } else {
        "\n}"
    };
    Ok(block.text + close)
}

/// Indents what is printed, and lets the budget stop the printing.
struct Indented<'b> {
    text: String,
    budget: &'b Budget,
    refusal: Option<Error>,
}

impl Write for Indented<'_> {
    fn write_str(&mut self, printed: &str) -> fmt::Result {
        for piece in printed.split_inclusive('\n') {
            if let Err(refusal) = self
                .budget
                .check(Limit::Output, self.text.len() + piece.len())
            {
                self.refusal = Some(refusal);
                return Err(fmt::Error);
            }
            self.text
                .extend([if self.text.ends_with('\n') { "  " } else { "" }, piece]);
        }
        Ok(())
    }
}
