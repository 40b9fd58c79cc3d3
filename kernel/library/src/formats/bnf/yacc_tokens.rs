//! Cuts a yacc file into tokens, and passes over its comments and its C code.

use deltahat_core::{Budget, Error, Result, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    /// `'+'`
    Character(String),
    /// `"<="`
    Text(String),
    /// `%token`, without its `%`.
    Directive(&'a str),
    /// `%%`
    Section,
    Number,
    /// Code in braces, a `<type>` or a `[label]`: none of them changes the language.
    Skipped,
    Sign(char),
}

/// The tokens before the second `%%`, after which all is code.
pub fn tokens<'a>(text: &'a str, budget: &Budget) -> Result<Vec<(Token<'a>, Span)>> {
    let mut tokens = Vec::new();
    let mut sections = 0;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        budget.tick()?;
        let rest = &text[at..];
        if first.is_whitespace() {
            at += first.len_utf8();
            continue;
        }
        if let Some(len) = comment_len(rest) {
            at += len;
            continue;
        }
        let (token, len) = token(rest, first).map_err(|error| error.at(at..at + 1))?;
        sections += usize::from(token == Token::Section);
        if sections == 2 {
            break;
        }
        tokens.push((token, at..at + len));
        at += len;
    }
    Ok(tokens)
}

fn token(rest: &str, first: char) -> Result<(Token<'_>, usize)> {
    let unclosed = |opening: &str| Error::new(format!("this {opening} is never closed"));
    let skipped = |len: Option<usize>, opening: &str| match len {
        Some(len) => Ok((Token::Skipped, len)),
        None => Err(unclosed(opening)),
    };
    match first {
        '%' if rest.starts_with("%%") => Ok((Token::Section, 2)),
        '%' if rest.starts_with("%{") => skipped(rest.find("%}").map(|at| at + 2), "`%{`"),
        '%' if rest.starts_with("%?") => Ok((Token::Skipped, 2)),
        '%' => {
            let len = 1 + name_len(&rest[1..]);
            Ok((Token::Directive(&rest[1..len]), len))
        }
        '/' if rest.starts_with("/*") => Err(unclosed("comment")),
        '{' => skipped(code_len(rest), "`{`"),
        '[' => skipped(rest.find(']').map(|at| at + 1), "`[`"),
        '<' => skipped(type_len(rest), "`<`"),
        '\'' | '"' => {
            let len = quoted_len(rest).ok_or_else(|| unclosed("quote"))?;
            let content = unescaped(&rest[1..len - 1]);
            match first {
                _ if content.is_empty() => Err(Error::new("a token cannot be empty")
                    .with_hint("write %empty for the empty word")),
                '"' => Ok((Token::Text(content), len)),
                _ => Ok((Token::Character(content), len)),
            }
        }
        '0'..='9' => Ok((Token::Number, name_len(rest))),
        _ if first.is_alphabetic() || first == '_' || first == '.' => {
            let len = name_len(rest);
            Ok((Token::Name(&rest[..len]), len))
        }
        _ => Ok((Token::Sign(first), first.len_utf8())),
    }
}

fn name_len(text: &str) -> usize {
    let is_inside = |c: char| c.is_alphanumeric() || "_.-".contains(c);
    text.find(|c| !is_inside(c)).unwrap_or(text.len())
}

/// The length of the C comment that starts `text`.
pub fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

/// The length of the quoted text that starts `text`, if it ends on its line.
pub fn quoted_len(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' => return None,
            '\\' => drop(characters.next()),
            _ if character == quote => return Some(at + 1),
            _ => {}
        }
    }
    None
}

/// The text with `\'` as `'`, and so on. One such as `\n` stays, as a name that can be typed.
pub fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && "'\"\\?".contains(*next));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}

/// A brace in a string or a comment does not count.
fn code_len(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let hidden = match character {
            '/' if rest.starts_with("/*") => Some(comment_len(rest)?),
            '/' => comment_len(rest),
            '\'' | '"' => quoted_len(rest),
            _ => None,
        };
        at += hidden.unwrap_or(character.len_utf8());
        match character {
            '{' => depth += 1,
            '}' if depth == 1 => return Some(at),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// As in `<std::vector<int>>`.
fn type_len(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' if depth == 1 => return Some(at + 1),
            '>' => depth -= 1,
            '\n' => return None,
            _ => {}
        }
    }
    None
}
