//! Programs for the Turing machine simulators on the web.

pub mod morphett;
pub mod simulator;
#[cfg(test)]
mod tests;
pub mod visualizer;
pub mod yaml;

use deltahat_core::turing::TmBuilder;
use deltahat_core::{Alphabet, Error, Result, Span, Symbol, Warning};

/// A line that holds more than a comment.
#[derive(Clone)]
struct Line<'a> {
    /// Counted from 1.
    number: usize,
    span: Span,
    code: &'a str,
}

impl Line<'_> {
    fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span.clone())
    }

    /// The symbol in one of its fields.
    fn symbol(&self, field: &str) -> Result<Symbol> {
        match field.parse::<char>() {
            Ok(character) => Ok(character.into()),
            Err(_) => Err(self
                .error(format!("a symbol is one character, and `{field}` is not"))
                .with_hint("the blank is written _")),
        }
    }
}

/// The lines of `text`, each up to the sign that starts a comment.
fn lines<'a>(text: &'a str, comment: &'a str) -> impl Iterator<Item = Line<'a>> {
    let mut offset = 0;
    let numbered = text.split_inclusive('\n').zip(1..);
    numbered.filter_map(move |(line, number)| {
        let start = offset + (line.len() - line.trim_start().len());
        offset += line.len();
        let code = line.split(comment).next()?.trim();
        (!code.is_empty()).then(|| Line {
            number,
            span: start..start + code.len(),
            code,
        })
    })
}

/// What the name of a halting state, such as `halt-reject` or `qYes`, says of the input.
fn answer_in(name: &str) -> Option<bool> {
    const NO_STEMS: [&str; 7] = [
        "reject",
        "fail",
        "error",
        "invalid",
        "false",
        "notaccept",
        "nonaccept",
    ];
    const YES_STEMS: [&str; 4] = ["accept", "success", "valid", "true"];
    let mut letters = name.to_lowercase();
    letters.retain(char::is_alphabetic);
    let word = letters.trim_start_matches("halt").trim_start_matches('q');
    if NO_STEMS.iter().any(|stem| word.contains(stem)) || ["no", "rej"].contains(&word) {
        Some(false)
    } else if YES_STEMS.iter().any(|stem| word.contains(stem)) || ["yes", "acc"].contains(&word) {
        Some(true)
    } else {
        None
    }
}

/// Makes each halting state accept or reject, for a tool that only halts. A name that gives no
/// answer accepts, unless another name says that it does.
fn decide_halting(builder: &mut TmBuilder, halting: &[&str]) -> Option<Warning> {
    let some_name_accepts = halting.iter().any(|name| answer_in(name) == Some(true));
    let mut accepting = Vec::new();
    for &name in halting {
        let state = builder.state(name);
        if answer_in(name).unwrap_or(!some_name_accepts) {
            builder.accept(state);
            accepting.push(name);
        } else {
            builder.reject(state);
        }
    }
    let unclear = halting.iter().filter(|name| answer_in(name).is_none());
    let message = if accepting.is_empty() {
        "No halting state accepts, so the machine accepts no word. output(M, w) gives its tape."
            .to_owned()
    } else if unclear.count() > usize::from(!some_name_accepts) {
        format!(
            "The program does not say which halting states accept. Here they are: {}. To choose \
             others, put accept or reject in their names.",
            accepting[..accepting.len().min(20)].join(", ")
        )
    } else {
        return None;
    };
    Some(Warning::new(message, None))
}

/// Says that what holds for every symbol in its own tool is spelled out only for these.
fn only_for(what: &str, symbols: &Alphabet) -> Warning {
    let shown: Alphabet = symbols.symbols().iter().take(40).cloned().collect();
    let message = format!(
        "{what} the symbols that the program mentions, {shown}. For input with other symbols, \
         name them when loading, as in alphabet={{a, b}}."
    );
    Warning::new(message, None)
}
