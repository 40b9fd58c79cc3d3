//! The text of a block with its quotes and comments masked, so that plain searches are safe.

use hashbrown::HashMap;

use crate::notation::{opens_quote, unquote};
use crate::{Budget, Error, Result, Span};

pub const ARROWS: [&str; 4] = ["-->", "->", "→", "::="];

/// Stands for the first byte of something quoted.
pub const QUOTED: char = '\u{1}';
const FILLER: char = '\u{2}';

#[derive(Clone)]
pub struct Quoted {
    pub name: String,
    /// Written `<'name'>`.
    pub is_variable: bool,
    pub len: usize,
}

#[derive(Clone)]
pub struct Source<'t> {
    pub body: &'t str,
    /// As long as `body`, byte for byte.
    pub masked: String,
    quoted: HashMap<usize, Quoted>,
}

impl<'t> Source<'t> {
    pub fn new(body: &'t str, budget: &Budget) -> Result<Self> {
        let mut source = Self {
            body,
            masked: String::with_capacity(body.len()),
            quoted: HashMap::new(),
        };
        while let Some(character) = body[source.masked.len()..].chars().next() {
            budget.tick()?;
            let at = source.masked.len();
            if let Some(quoted) = source.quote_at(at) {
                source.masked.push(QUOTED);
                source
                    .masked
                    .extend(std::iter::repeat_n(FILLER, quoted.len - 1));
                source.quoted.insert(at, quoted);
            } else if body[at..].starts_with("//") {
                source.masked.extend(std::iter::repeat_n(
                    ' ',
                    body[at..].find('\n').unwrap_or(body.len() - at),
                ));
            } else if character.is_control() && !character.is_whitespace() {
                let error = Error::new(format!(
                    "there is a control character here, U+{:04X}",
                    character as u32
                ));
                return Err(error
                    .at(at..at + character.len_utf8())
                    .with_hint("delete it"));
            } else {
                source.masked.push(character);
            }
        }
        Ok(source)
    }

    fn quote_at(&self, at: usize) -> Option<Quoted> {
        let rest = &self.body[at..];
        let terminal = |(name, len)| Quoted {
            name,
            is_variable: false,
            len,
        };
        if rest.starts_with("<'") {
            let (name, len) =
                unquote(&rest[1..]).filter(|(_, len)| rest[len + 1..].starts_with('>'))?;
            return Some(Quoted {
                name,
                is_variable: true,
                len: len + 2,
            });
        }
        if let Some(inside) = rest.strip_prefix('"') {
            let end = inside
                .find(['"', '\n'])
                .filter(|&end| inside[end..].starts_with('"'))?;
            return Some(terminal((inside[..end].to_owned(), end + 2)));
        }
        if !rest.starts_with('\'') {
            return None;
        }
        // In `a'|'b` no name could end with the prime.
        let quotes_sign = ["'|'", "','"].iter().any(|sign| rest.starts_with(sign))
            && !self.masked.ends_with(char::is_uppercase);
        let opens = self.masked.ends_with(FILLER) || quotes_sign || opens_quote(self.body, at);
        unquote(rest).filter(|_| opens).map(terminal)
    }

    /// Masks `span` as a comment is masked.
    pub fn blank(&mut self, span: Span) {
        let spaces = " ".repeat(span.len());
        self.masked.replace_range(span, &spaces);
    }

    /// Masks `span`, and ends the line there.
    pub fn cut(&mut self, span: Span) {
        self.blank(span.clone());
        // A line may not end in the middle of one of the body's characters.
        if let Some(at) = span
            .into_iter()
            .find(|&at| self.body.as_bytes()[at].is_ascii())
        {
            self.masked.replace_range(at..=at, "\n");
        }
    }

    pub fn has_quotes(&self) -> bool {
        !self.quoted.is_empty()
    }

    /// Whether a `start` or `variables` line may be there.
    pub fn has_start_or_variables(&self) -> bool {
        let text = self.masked.to_lowercase();
        let mut statements = text.split(['\n', ';']).map(str::trim_start);
        statements.any(|line| {
            let is_directive = line.starts_with("start") || line.starts_with("variables");
            is_directive && !ARROWS.iter().any(|arrow| line.contains(arrow))
        })
    }

    pub fn text(&self, span: &Span) -> &str {
        &self.masked[span.clone()]
    }

    pub fn quoted(&self, at: usize) -> Option<&Quoted> {
        self.quoted.get(&at)
    }

    pub fn trim(&self, span: Span) -> Span {
        let text = self.text(&span);
        let start = span.end - text.trim_start().len();
        start..start + text.trim().len()
    }

    /// The parts of `span` between separators, trimmed.
    pub fn split(&self, span: Span, is_separator: impl Fn(char) -> bool) -> Vec<Span> {
        let mut parts = Vec::new();
        let mut from = span.start;
        for (at, separator) in self.text(&span).match_indices(is_separator) {
            parts.push(self.trim(from..span.start + at));
            from = span.start + at + separator.len();
        }
        parts.push(self.trim(from..span.end));
        parts
    }
}
