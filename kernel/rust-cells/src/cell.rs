//! A cell as evcxr gets it, and errors placed back in the cell as it was typed.

use std::ops::Range;

use evcxr::CompilationError;
use serde_json::{Value as Json, json};

/// evcxr reports success after a panic or a failed `?`, but then forgets the cell's variables.
pub const SENTINEL: &str = "deltahat_cell_ended";

#[derive(Clone, Debug)]
pub struct Problem {
    message: String,
    hint: Option<String>,
    span: Option<Range<usize>>,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            hint: None,
            span: None,
        }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }

    pub fn json(&self) -> Json {
        let span = self.span.as_ref().map(|span| [span.start, span.end]);
        json!({ "message": self.message, "hint": self.hint, "span": span })
    }
}

pub struct Panic {
    pub message: String,
    pub file: String,
    pub line: usize,
    pub column: usize,
}

pub struct Cell<'a> {
    typed: &'a str,
    /// The cell with a line inserted after its commands, unless it has only commands.
    pub code: String,
    inserted: Range<usize>,
}

/// The byte offset of a line and a character, both counted from 1.
fn offset(text: &str, line: usize, column: usize) -> usize {
    let start: usize = text
        .split_inclusive('\n')
        .take(line.saturating_sub(1))
        .map(str::len)
        .sum();
    match text[start..].char_indices().nth(column.saturating_sub(1)) {
        Some((within_line, _)) => start + within_line,
        None => text.len(),
    }
}

/// Where the commands at the top of a cell end, if any statements follow them.
fn start_of_statements(typed: &str) -> Option<usize> {
    let mut after_commands = 0;
    let mut after_line = 0;
    for line in typed.split_inclusive('\n') {
        after_line += line.len();
        let is_command = line.starts_with('!') || line.trim_start_matches(' ').starts_with(':');
        let says_nothing = line.starts_with("//") || line.trim().is_empty();
        if is_command {
            after_commands = after_line;
        } else if !says_nothing {
            return Some(after_commands);
        }
    }
    None
}

/// The length of the name that begins `text`, with the `!` of a macro.
fn name_length(text: &str) -> usize {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '!';
    text.find(|c| !is_in_name(c)).unwrap_or(text.len())
}

impl<'a> Cell<'a> {
    pub fn new(typed: &'a str) -> Self {
        let Some(start) = start_of_statements(typed) else {
            return Self {
                typed,
                code: typed.to_owned(),
                inserted: 0..0,
            };
        };
        // A borrowed temporary lives to the end of the cell, yet is no variable for evcxr to keep.
        let opening = format!("let _ = &::notebook::begin(); let {SENTINEL}: () = ();\n");
        let mut code = typed.to_owned();
        code.insert_str(start, &opening);
        Self {
            typed,
            code,
            inserted: start..start + opening.len(),
        }
    }

    pub fn has_statements(&self) -> bool {
        !self.inserted.is_empty()
    }

    fn typed_offset(&self, line: usize, column: usize) -> usize {
        let at = offset(&self.code, line, column);
        if at < self.inserted.end {
            at.min(self.inserted.start)
        } else {
            at - self.inserted.len()
        }
    }

    pub fn compile_error(&self, error: &CompilationError) -> Problem {
        let primary = error.primary_spanned_message();
        let span = primary
            .and_then(|message| message.span.as_ref())
            .map(|span| {
                let start = self.typed_offset(span.start_line, span.start_column);
                let end = self.typed_offset(span.end_line, span.end_column);
                start..end
            });
        let message = error.message();
        let mut notes: Vec<String> = Vec::new();
        for spanned in error.spanned_messages() {
            notes.push(spanned.label.clone());
        }
        notes.extend(error.help());
        notes.extend(error.evcxr_extra_hint().map(str::to_owned));
        notes.retain(|note| !note.is_empty() && *note != message);
        Problem {
            message,
            hint: (!notes.is_empty()).then(|| notes.join("\n")),
            span,
        }
    }

    /// `compiled` is the file that evcxr made of this cell and the items of earlier ones.
    pub fn panic(&self, panic: Panic, compiled: &str) -> Problem {
        let problem = Problem::new(panic.message);
        if panic.file != "src/lib.rs" {
            let file = panic.file.rsplit("/source/").next().unwrap_or_default();
            return problem.with_hint(format!(
                "the panic is in a library, at {file}:{}",
                panic.line
            ));
        }
        let at = offset(compiled, panic.line, panic.column);
        match locate(compiled, at, self.typed) {
            Some(start) => {
                let end = start + name_length(&self.typed[start..]);
                Problem {
                    span: Some(start..end),
                    ..problem
                }
            }
            None => {
                let line = compiled
                    .lines()
                    .nth(panic.line.saturating_sub(1))
                    .unwrap_or_default();
                problem.with_hint(format!(
                    "the panic is in an earlier cell, at `{}`",
                    line.trim()
                ))
            }
        }
    }
}

/// The place in `typed` that holds the line around `at` in `compiled`. Of several, the one whose
/// surroundings agree for longest; evcxr changes only the spacing between statements.
fn locate(compiled: &str, at: usize, typed: &str) -> Option<usize> {
    fn agreement(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
        let visible = |character: &char| !character.is_whitespace();
        left.filter(visible)
            .zip(right.filter(visible))
            .take_while(|(a, b)| a == b)
            .count()
    }
    let (before, after) = compiled.split_at(at);
    let head = before.rsplit('\n').next()?.trim_start();
    let tail = after.lines().next()?.trim_end();
    let line = format!("{head}{tail}");
    typed
        .match_indices(&line)
        .map(|(start, _)| start + head.len())
        .max_by_key(|&place| {
            agreement(before.chars().rev(), typed[..place].chars().rev())
                + agreement(after.chars(), typed[place..].chars())
        })
}
