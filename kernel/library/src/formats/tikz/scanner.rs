//! A place in LaTeX text.

use deltahat_core::{Error, Result};

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub rest: &'a str,
}

/// The characters of `text` that are outside braces and have no backslash in front. The braces of
/// an outermost group count as outside.
pub fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    let mut is_escaped = false;
    text.char_indices().filter(move |&(_, character)| {
        if std::mem::take(&mut is_escaped) {
            return false;
        }
        is_escaped = character == '\\';
        depth = depth.saturating_sub(usize::from(character == '}'));
        let is_outside = depth == 0;
        depth += usize::from(character == '{');
        is_outside
    })
}

/// The parts of `text` between its outermost `sign`s, trimmed.
pub fn split(text: &str, sign: char) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, _) in outermost(text).filter(|&(_, character)| character == sign) {
        parts.push(text[start..at].trim());
        start = at + sign.len_utf8();
    }
    parts.push(text[start..].trim());
    parts
}

/// The text without the braces around all of it.
pub fn unbraced(text: &str) -> &str {
    let mut scanner = Scanner::new(text);
    match scanner.group() {
        Ok(Some(inside)) if scanner.peek().is_none() => inside.trim(),
        _ => text.trim(),
    }
}

impl<'a> Scanner<'a> {
    pub fn new(rest: &'a str) -> Self {
        Self { rest }
    }

    /// Skips spaces, and gives the character that follows.
    pub fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    pub fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.peek();
        let found = self.rest.starts_with(text);
        self.take(if found { text.len() } else { 0 });
        found
    }

    pub fn letters(&mut self) -> &'a str {
        let after = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_alphabetic());
        self.take(self.rest.len() - after.len())
    }

    /// The name of the command that is next, without its backslash.
    pub fn command(&mut self) -> Option<&'a str> {
        if !self.eat("\\") {
            return None;
        }
        Some(match self.letters() {
            "" => self.take(self.rest.chars().next().map_or(0, char::len_utf8)),
            name => name,
        })
    }

    /// The text before the next outermost `sign`, which is taken too.
    pub fn until(&mut self, sign: char) -> Option<&'a str> {
        let (at, _) = outermost(self.rest).find(|&(_, character)| character == sign)?;
        Some(&self.take(at + 1)[..at])
    }

    fn enclosed(&mut self, open: char, close: char) -> Result<Option<&'a str>> {
        let mut ahead = *self;
        if ahead.peek() != Some(open) {
            return Ok(None);
        }
        let mut depth = 0_usize;
        let end = outermost(ahead.rest).find(|&(_, character)| {
            depth += usize::from(character == open);
            depth -= usize::from(character == close);
            depth == 0
        });
        let (end, _) = end.ok_or_else(|| Error::new(format!("a `{open}` is never closed")))?;
        *self = ahead;
        Ok(Some(&self.take(end + 1)[1..end]))
    }

    pub fn group(&mut self) -> Result<Option<&'a str>> {
        self.enclosed('{', '}')
    }

    pub fn brackets(&mut self) -> Result<Option<&'a str>> {
        self.enclosed('[', ']')
    }

    pub fn parentheses(&mut self) -> Result<Option<&'a str>> {
        self.enclosed('(', ')')
    }

    /// What a macro takes as one argument: a group, a command or a character.
    pub fn argument(&mut self) -> Result<&'a str> {
        if let Some(inside) = self.group()? {
            return Ok(inside);
        }
        let first = self
            .peek()
            .ok_or_else(|| Error::new("a command lacks an argument"))?;
        let before = self.rest;
        if self.command().is_none() {
            self.take(first.len_utf8());
        }
        Ok(&before[..before.len() - self.rest.len()])
    }
}
