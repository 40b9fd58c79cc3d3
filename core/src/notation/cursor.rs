//! Reads states, symbols and words from one stretch of a machine's text.

use super::quotes::{string, unquoted};
use super::{is_empty_set, is_epsilon, opens_quote, unquote};
use crate::{Error, Result, Span, Symbol};

const ARROWS: [&str; 3] = ["->", "→", "-->"];
/// An error quotes at most this many characters.
const LONGEST_QUOTED: usize = 30;
/// The `]` of a symbol such as `[0,1]` is looked for within this many characters.
const LONGEST_TUPLE: usize = 200;

/// A state's name, a symbol or a piece of a word, as it was typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub text: String,
    /// Quoted text is taken as it stands: it is never ε and is never split.
    pub quoted: bool,
    pub span: Span,
}

impl Name {
    pub fn symbol(&self) -> Symbol {
        Symbol::new(&self.text)
    }

    pub fn is_epsilon(&self) -> bool {
        !self.quoted && (is_epsilon(&self.text) || self.text == "∈")
    }
}

/// A place in a stretch of a block. It is cheap to copy, so to try one reading, read from a copy.
/// Every method first skips spaces, and all spans are relative to the whole block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    block: &'a str,
    at: usize,
    end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(block: &'a str, span: Span) -> Self {
        let end = span.start + block[span.clone()].trim_end().len();
        let mut cursor = Self {
            block,
            at: span.start,
            end,
        };
        cursor.advance(0);
        cursor
    }

    /// What is still to be read.
    pub fn rest(&self) -> &'a str {
        &self.block[self.at..self.end]
    }

    /// The place of what is still to be read.
    pub fn span(&self) -> Span {
        self.at..self.end
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.end
    }

    /// Another stretch of the same block.
    pub fn slice(&self, span: Span) -> Self {
        Self::new(self.block, span)
    }

    /// A stretch of what is still to be read, counted from its start.
    pub fn part(&self, span: Span) -> Self {
        self.slice(self.at + span.start..self.at + span.end)
    }

    /// The place of `piece`, which is a slice of what is still to be read.
    pub(super) fn locate(&self, piece: &str) -> Self {
        let start = piece.as_ptr().addr() - self.rest().as_ptr().addr();
        self.part(start..start + piece.len())
    }

    /// Takes the next `len` bytes.
    pub(super) fn take_text(&mut self, len: usize) -> Self {
        let taken = self.part(0..len);
        self.advance(len);
        taken
    }

    /// The rest, less `suffix` if that ends it and is not all of it.
    pub(super) fn without_suffix(self, suffix: &str) -> Self {
        match self.rest().strip_suffix(suffix) {
            Some(before) if !before.is_empty() => self.part(0..before.len()),
            _ => self,
        }
    }

    /// Reads all the rest as one item.
    pub fn whole<T>(mut self, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let read = item(&mut self)?;
        self.finish()?;
        Ok(read)
    }

    /// The text of the block after this stretch.
    pub(super) fn following(&self) -> &'a str {
        &self.block[self.end..]
    }

    /// An error at what is still to be read.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span())
    }

    /// The error for finding something other than `what`.
    pub fn expected(&self, what: &str) -> Error {
        match self.rest().split_whitespace().next() {
            None => self.error(format!("expected {what} here")),
            Some(found) => {
                let shown: String = found.chars().take(LONGEST_QUOTED).collect();
                Error::new(format!("expected {what}, found `{shown}`"))
                    .at(self.at..self.at + shown.len())
            }
        }
    }

    /// Takes `sign` if it comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.rest().starts_with(sign);
        if found {
            self.advance(sign.len());
        }
        found
    }

    /// Takes `->` or `→` if it comes next.
    pub fn eat_arrow(&mut self) -> bool {
        ARROWS.iter().any(|arrow| self.eat(arrow))
    }

    /// Takes the words of `phrase`, in any letter case, if they come next.
    pub fn eat_keyword(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        for word in phrase.split(' ') {
            let rest = ahead.rest();
            let len = rest
                .find(|c: char| !(c.is_alphanumeric() || "_'-".contains(c)))
                .unwrap_or(rest.len());
            if !rest[..len].eq_ignore_ascii_case(word) {
                return false;
            }
            ahead.advance(len);
        }
        *self = ahead;
        true
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    /// Fails unless everything has been read.
    pub fn finish(&self) -> Result<()> {
        if self.is_at_end() {
            Ok(())
        } else {
            Err(self.expected("nothing more"))
        }
    }

    /// What lies between `open` and `close`, if the rest starts with one and ends with the other.
    pub fn inside(&self, open: char, close: char) -> Option<Self> {
        self.rest().strip_prefix(open)?.strip_suffix(close)?;
        Some(self.slice(self.at + open.len_utf8()..self.end - close.len_utf8()))
    }

    /// The two sides of the first of `signs` that is outside quotes and has something before it.
    pub fn split_once(&self, signs: &[&str]) -> Option<(Self, Self)> {
        let rest = self.rest();
        unquoted(rest).skip(1).find_map(|(at, _)| {
            let sign = signs.iter().find(|sign| rest[at..].starts_with(**sign))?;
            Some((
                self.slice(self.at..self.at + at),
                self.slice(self.at + at + sign.len()..self.end),
            ))
        })
    }

    /// Whether the rest is empty, or is a dash or the empty set.
    pub fn is_nothing(&self) -> bool {
        matches!(self.rest(), "" | "-" | "--" | "–" | "—" | "Ø" | "ø")
            || is_empty_set(self.rest())
            || self
                .inside('{', '}')
                .is_some_and(|inside| inside.is_at_end())
    }

    /// Reads all the rest as one or more items, separated by commas or spaces.
    pub fn list<T>(mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            let before = self.at;
            items.push(item(&mut self)?);
            self.refuse_prose(before, items.len() > 1)?;
            if self.is_at_end() {
                return Ok(items);
            }
            let spaced = self.at > before && self.block[..self.at].ends_with(char::is_whitespace);
            if !self.eat(",") && !spaced {
                return Err(self.expected("`,`"));
            }
        }
    }

    /// Fails if the item that was read from `start` joins two others, as in `p or q`.
    fn refuse_prose(&self, start: usize, follows_another: bool) -> Result<()> {
        let text = self.block[start..self.at].trim_end();
        let precedes_another = !self.is_at_end() && !self.rest().starts_with(',');
        if !(matches!(text, "or" | "and" | "to" | "∪") && follows_another && precedes_another) {
            return Ok(());
        }
        Err(
            Error::new(format!("`{text}` cannot join the members of a list"))
                .at(start..start + text.len())
                .with_hint(format!(
                    "list them all, with commas; as a name it is '{text}'"
                )),
        )
    }

    /// Like [`list`](Self::list), but the items may be in braces, and `∅` or nothing is no item.
    pub fn set<T>(self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.is_at_end() || (self.is_nothing() && self.rest() != "-") {
            return Ok(Vec::new());
        }
        self.inside('{', '}').unwrap_or(self).list(item)
    }

    /// A state: `q0`, `q'`, `7`, `{q0, q1}`, `(p, q)`, `[p, X, q]` or anything quoted. Spaces
    /// inside brackets are dropped.
    pub fn state(&mut self) -> Result<Name> {
        if let Some(name) = self.quoted() {
            return Ok(name);
        }
        let rest = self.rest();
        let mut depth = 0_usize;
        let mut len = rest.len();
        for (at, character) in rest.char_indices() {
            match character {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                _ if character.is_whitespace()
                    || ",:=/|*\")]}".contains(character)
                    || starts_arrow(&rest[at..]) =>
                {
                    len = at;
                    break;
                }
                _ => {}
            }
        }
        if depth > 0 {
            return Err(self.error("a bracket in this state's name is not closed"));
        }
        if len == 0 || rest.starts_with('\'') {
            return Err(self.expected("a state"));
        }
        let mut name = self.take(len);
        name.text.retain(|c| !c.is_whitespace());
        Ok(name)
    }

    /// A symbol or ε, as typed: a name such as `a`, `Z0` or `[0,1]`, any one sign, or anything
    /// quoted.
    pub fn token(&mut self) -> Result<Name> {
        if let Some(name) = self.quoted() {
            return Ok(name);
        }
        let rest = self.rest();
        let ends = |at: usize, c: char| {
            c.is_whitespace() || ",/|(){}".contains(c) || starts_arrow(&rest[at..])
        };
        let Some(first) = rest.chars().next() else {
            return Err(self.expected("a symbol"));
        };
        if first == ',' {
            return Err(self.expected("a symbol").with_hint("write a comma as ','"));
        }
        let len = if let Some(len) = tuple_len(rest) {
            len
        } else if ends(0, first) {
            first.len_utf8()
        } else {
            let end = rest.char_indices().find(|&(at, c)| ends(at, c));
            end.map_or(rest.len(), |(at, _)| at)
        };
        if len > 1 && rest.starts_with('\'') {
            return Err(self
                .error("this quote is not closed")
                .with_hint("the empty word is ε"));
        }
        let mut name = self.take(len);
        name.text.retain(|c| !c.is_whitespace());
        Ok(name)
    }

    /// A symbol where ε cannot stand.
    pub fn symbol(&mut self) -> Result<Symbol> {
        self.typed_symbol().map(|token| token.symbol())
    }

    /// As [`symbol`](Self::symbol), with its place and whether it was quoted.
    pub fn typed_symbol(&mut self) -> Result<Name> {
        let token = self.token()?;
        if token.is_epsilon() && token.text != "∈" {
            let hint = format!("to use it as a symbol, quote it: '{}'", token.text);
            return Err(Error::new("expected a symbol, found the empty word")
                .at(token.span)
                .with_hint(hint));
        }
        Ok(token)
    }

    /// The pieces of a word such as `aZ0`, `a 'id' Z0` or `"01"`, for the caller to split; ε gives
    /// none. It ends before a `,`, and if `bracketed`, before the `)` that closes its tuple.
    pub fn word(&mut self, bracketed: bool) -> Result<Vec<Name>> {
        let ends = |rest: &str| match rest.strip_prefix(')') {
            Some(after) => {
                bracketed
                    && after
                        .trim_start()
                        .chars()
                        .next()
                        .is_none_or(|c| ",}".contains(c))
            }
            None => rest.is_empty() || rest.starts_with(','),
        };
        if ends(self.rest()) {
            return Err(self.expected("a word").with_hint("the empty word is ε"));
        }
        let mut pieces = Vec::new();
        while !ends(self.rest()) {
            let in_string = self.rest().starts_with('"');
            if let Some(name) = self.quoted() {
                pieces.push(Name {
                    quoted: !in_string,
                    ..name
                });
                continue;
            }
            let rest = self.rest();
            let mut len = 0;
            while let Some(character) = rest[len..].chars().next() {
                let quote = len > 0 && character == '\'' && opens_quote(rest, len);
                if character.is_whitespace() || quote || ends(&rest[len..]) {
                    break;
                }
                len += tuple_len(&rest[len..]).unwrap_or(character.len_utf8());
            }
            let mut piece = self.take(len);
            piece.text.retain(|c| !c.is_whitespace());
            pieces.push(piece);
        }
        pieces.retain(|piece| !piece.is_epsilon());
        Ok(pieces)
    }

    fn quoted(&mut self) -> Option<Name> {
        let rest = self.rest();
        let (text, len) = unquote(rest).or_else(|| string(rest))?;
        let span = self.at..self.at + len;
        self.advance(len);
        Some(if text.is_empty() {
            Name {
                text: "ε".into(),
                quoted: false,
                span,
            }
        } else {
            Name {
                text,
                quoted: true,
                span,
            }
        })
    }

    fn take(&mut self, len: usize) -> Name {
        let name = Name {
            text: self.rest()[..len].into(),
            quoted: false,
            span: self.at..self.at + len,
        };
        self.advance(len);
        name
    }

    /// Moves on, past spaces and past the comments inside a set that runs over several lines.
    fn advance(&mut self, len: usize) {
        self.at += len;
        loop {
            self.at = self.end - self.rest().trim_start().len();
            match self
                .rest()
                .strip_prefix("//")
                .and_then(|comment| comment.find('\n'))
            {
                Some(line_end) => self.at += 2 + line_end,
                None => return,
            }
        }
    }
}

fn starts_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.starts_with(arrow))
}

/// The length of a symbol such as `[0,1]` at the start of `text`. A lone `[` is a symbol too.
fn tuple_len(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let (end, last) = inside
        .char_indices()
        .take(LONGEST_TUPLE)
        .find(|(_, c)| "[]()/".contains(*c))?;
    let member = |text: &str| !text.trim().is_empty() && !text.trim().contains(' ');
    (last == ']'
        && inside.starts_with(char::is_alphanumeric)
        && inside[..end].split(',').all(member))
    .then_some(end + 2)
}
