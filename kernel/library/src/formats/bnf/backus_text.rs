//! Cuts BNF into rules, and each rule into pieces.

use deltahat_core::{Budget, Error, Result, Span};

use super::yacc_tokens::{comment_len, quoted_len, unescaped};

const ARROWS: [&str; 7] = ["::=", "⩴", ":=", "-->", "->", "→", "⟶"];

#[derive(Clone, PartialEq)]
pub enum Piece<'a> {
    /// With its angle brackets.
    Variable(String),
    Quoted(String),
    /// Letters and digits, which may be a variable, a keyword or several terminals.
    Word(&'a str),
    Sign(char),
    Ellipsis,
}

pub struct Written<'a> {
    pub head: String,
    /// Its first line.
    pub span: Span,
    pub right: Vec<Piece<'a>>,
    /// Whether it has the like of `<digit>+`, a sign that touches only what is before it.
    pub has_suffix: bool,
    /// Whether nothing follows the arrow, and the next line starts with `|`.
    pub has_leading_bar: bool,
}

pub fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    lines.any(|line| {
        head(line).is_some_and(|(name, len)| name.starts_with('<') || line[..len].ends_with("::="))
    })
}

/// The length of the spaces and comments that start `text`.
fn gap_len(text: &str, mut at_line_start: bool) -> usize {
    let mut at = 0;
    loop {
        let rest = text[at..].trim_start();
        let space = &text[at..text.len() - rest.len()];
        at_line_start |= space.contains('\n');
        at += space.len();
        let is_apart = at_line_start || !space.is_empty();
        // A `;` alone on its line ends a rule, which needs no saying either.
        let comment = if at_line_start && rest.starts_with(['#', ';']) {
            Some(rest.find('\n').unwrap_or(rest.len()))
        } else if rest.starts_with("(* ") {
            rest.find("*)").map(|end| end + 2)
        } else {
            comment_len(rest).filter(|_| is_apart)
        };
        match comment {
            Some(len) => at += len,
            None => return at,
        }
    }
}

/// The variable of a rule that starts here, and the length up to the end of its arrow.
fn head(text: &str) -> Option<(String, usize)> {
    let (name, len) = match piece(text)? {
        (Piece::Variable(name), len) => (name, len),
        (Piece::Word(name), len) => (name.to_owned(), len),
        _ => return None,
    };
    let rest = text[len..].trim_start();
    let arrow = ARROWS.iter().find(|arrow| rest.starts_with(**arrow))?;
    Some((name, text.len() - rest.len() + arrow.len()))
}

/// What starts `text`, and its length.
fn piece(text: &str) -> Option<(Piece<'_>, usize)> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    let found = match first {
        '<' | '⟨' => variable(after).map(|(name, len)| (name, first.len_utf8() + len)),
        '"' | '\'' => quoted(text, first),
        '“' | '‘' => {
            let len = after.find(['”', '’', '\n']);
            let len = len.filter(|len| !after[*len..].starts_with('\n'));
            len.map(|len| (Piece::Quoted(after[..len].into()), len + 2 * '”'.len_utf8()))
        }
        '…' => Some((Piece::Ellipsis, first.len_utf8())),
        '.' if text.starts_with("...") => Some((Piece::Ellipsis, 3)),
        _ if first.is_alphanumeric() => Some((Piece::Word(word(text)), word(text).len())),
        _ => None,
    };
    found.or(Some((Piece::Sign(first), first.len_utf8())))
}

/// As in `digit`, `if_stmt`, `rule-name` and `E'`.
fn word(text: &str) -> &str {
    let is_inside = |at: usize, c: char| {
        let joins = || text[at + 1..].starts_with(char::is_alphanumeric);
        c.is_alphanumeric() || c == '_' || (c == '-' && joins())
    };
    let end = text.char_indices().find(|&(at, c)| !is_inside(at, c));
    let len = end.map_or(text.len(), |(at, _)| at);
    let unprimed = text[len..].trim_start_matches('\'');
    // In `a'+'b` the mark opens a quote.
    let opens_quote = unprimed.chars().nth(1) == Some('\'') && !unprimed.starts_with(' ');
    &text[..if opens_quote {
        len
    } else {
        text.len() - unprimed.len()
    }]
}

/// What follows a `<`, unless that is a sign, as in `< | <= | >`.
fn variable(text: &str) -> Option<(Piece<'static>, usize)> {
    let len = text.find(['>', '⟩', '<', '⟨', '|', '\n', '"'])?;
    let close = text[len..].chars().next().filter(|c| ">⟩".contains(*c))?;
    let name = &text[..len];
    let is_name = name.trim_start().starts_with(char::is_alphanumeric);
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    is_name.then(|| (Piece::Variable(format!("<{name}>")), len + close.len_utf8()))
}

fn quoted(text: &str, mark: char) -> Option<(Piece<'static>, usize)> {
    // Without escapes, `"\"` is a backslash and `"""` is a quotation mark.
    for lone in ['\\', mark] {
        let rest = text.strip_prefix(&String::from_iter([mark, lone, mark]));
        if rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t', '\n', '|'])) {
            return Some((Piece::Quoted(lone.into()), 3));
        }
    }
    let len = quoted_len(text)?;
    Some((Piece::Quoted(unescaped(&text[1..len - 1])), len))
}

/// A rule runs to the next line that starts one.
pub fn parse<'a>(text: &'a str, budget: &Budget) -> Result<Vec<Written<'a>>> {
    let mut rules: Vec<Written> = Vec::new();
    let mut at = gap_len(text, true);
    let mut at_line_start = true;
    while let Some((piece, mut len)) = piece(&text[at..]) {
        budget.tick()?;
        let rest = &text[at..];
        let line = || at..at + rest.find('\n').unwrap_or(rest.len());
        // Only `::=` cannot be a terminal, as the `:=` of an assignment can.
        let is_head = |(_, len): &(String, usize)| {
            let is_like_the_first =
                || rules.is_empty() || !text[..rules[0].span.end].contains("::=");
            rest[..*len].ends_with("::=") || (at_line_start && is_like_the_first())
        };
        if let Some((head, head_len)) = head(rest).filter(is_head) {
            len = head_len;
            rules.push(Written {
                head,
                span: line(),
                right: Vec::new(),
                has_suffix: false,
                has_leading_bar: false,
            });
        } else if let Some(rule) = rules.last_mut().filter(|_| !rest.starts_with("::=")) {
            if piece == Piece::Sign('"') {
                return Err(Error::new("this quote is never closed").at(line()));
            }
            rule.has_suffix |= matches!(piece, Piece::Sign('*' | '+' | '?'))
                && text[..at].ends_with(['>', '⟩', '"', '\'', ')'])
                && rest[1..].chars().next().is_none_or(char::is_whitespace);
            rule.has_leading_bar |=
                at_line_start && rule.right.is_empty() && piece == Piece::Sign('|');
            rule.right.push(piece);
        } else {
            return Err(Error::new("expected a rule, with one variable on its left")
                .at(line())
                .with_hint("write it as <sum> ::= <sum> \"+\" <term>; a comment starts with #"));
        }
        let gap = gap_len(&rest[len..], false);
        at_line_start = rest[len..len + gap].contains('\n');
        at += len + gap;
    }
    drop_end_marks(&mut rules);
    Ok(rules)
}

/// A `;` or `.` is no terminal if it ends every rule.
fn drop_end_marks(rules: &mut [Written]) {
    for mark in [Piece::Sign(';'), Piece::Sign('.')] {
        let ends = |rule: &Written| rule.right.ends_with(std::slice::from_ref(&mark));
        if rules.iter().all(ends) {
            rules.iter_mut().for_each(|rule| drop(rule.right.pop()));
            return;
        }
    }
}
