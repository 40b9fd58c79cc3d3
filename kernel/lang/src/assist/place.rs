//! What surrounds the cursor, in text that is too unfinished to parse.

use deltahat_core::notation::{opens_quote, unquote};

use crate::{Kind, Library, scan};

#[derive(Clone, Copy)]
pub enum Bracket<'a> {
    /// The arguments of this function.
    Call(&'a str),
    /// The body of a block of this kind, and where the body starts.
    Block(&'static Kind, usize),
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    /// Double quotes, whose text starts here.
    String(usize),
    Regex,
    Comment,
}

pub struct Place<'a> {
    /// Outermost first.
    pub open: Vec<Bracket<'a>>,
    pub within: Option<Within>,
}

/// The name with which `text` ends, or nothing.
pub fn name_at_end(text: &str) -> &str {
    let tail = &text[text.trim_end_matches(scan::is_name_part).len()..];
    tail.trim_start_matches(|character| !scan::is_name_start(character))
}

/// The kind of the block whose brace follows `before`.
fn block_kind(before: &str, library: &Library) -> Option<&'static Kind> {
    let before = before.trim_end();
    let last = name_at_end(before);
    let previous = name_at_end(before[..before.len() - last.len()].trim_end_matches([' ', '\t']));
    library.block(previous).or_else(|| library.block(last))
}

impl<'a> Place<'a> {
    /// The place at the end of `text`.
    pub fn after(text: &'a str, library: &Library) -> Self {
        // Inside braces `(`, `#` and `/` may be symbols, so there only braces are counted.
        let mut open = Vec::new();
        let mut braces = 0_usize;
        let mut at = 0;
        while let Some(character) = text[at..].chars().next() {
            let (before, rest) = text.split_at(at);
            let (closed_len, within) = match character {
                '/' if rest.starts_with("//") => (None, Some(Within::Comment)),
                '#' if braces == 0 => (None, Some(Within::Comment)),
                '/' if braces == 0 => (scan::regex_len(rest), Some(Within::Regex)),
                '"' => (scan::string_len(rest), Some(Within::String(at + 1))),
                '\'' if opens_quote(text, at) => (unquote(rest).map(|(_, len)| len), None),
                _ => (None, None),
            };
            match character {
                '{' if braces == 0
                    && block_kind(before, library).is_none()
                    && scan::opens_loop(before) =>
                {
                    open.push(Bracket::Other);
                }
                '{' => {
                    let kind = block_kind(before, library).filter(|_| braces == 0);
                    open.push(kind.map_or(Bracket::Other, |kind| Bracket::Block(kind, at + 1)));
                    braces += 1;
                }
                '}' if braces > 0 => {
                    open.pop();
                    braces -= 1;
                }
                '(' if braces == 0 => open.push(Bracket::Call(name_at_end(
                    before.trim_end_matches([' ', '\t']),
                ))),
                '[' if braces == 0 => open.push(Bracket::Other),
                ')' | ']' | '}' if braces == 0 => drop(open.pop()),
                _ => {}
            }
            at += closed_len
                .unwrap_or_else(|| within.map_or(character.len_utf8(), |_| scan::line_len(rest)));
            if at == text.len() && closed_len.is_none() {
                return Self { open, within };
            }
        }
        Self { open, within: None }
    }
}
