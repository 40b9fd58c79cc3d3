//! What one cell of Tock's holds. Spaces separate symbols, so `ab` is one symbol and `a b` two.

use deltahat_core::{Error, Result, Symbol, Word};

pub const BLANK: &str = "_";

#[derive(Default)]
pub struct Marks {
    pub is_start: bool,
    pub is_accepting: bool,
}

/// The marks in front of a state, and its name.
pub fn marks(mut cell: &str) -> (Marks, &str) {
    let mut marks = Marks::default();
    loop {
        let arrow = [">", "->", "→"]
            .iter()
            .find_map(|arrow| cell.strip_prefix(arrow));
        if let Some(rest) = arrow {
            marks.is_start = true;
            cell = rest.trim_start();
        } else if let Some(rest) = cell.strip_prefix('@') {
            marks.is_accepting = true;
            cell = rest.trim_start();
        } else {
            return (marks, cell);
        }
    }
}

pub fn without_comment(cell: &str) -> &str {
    cell.split("//").next().unwrap_or_default().trim()
}

pub fn state(name: &str) -> Result<String> {
    only_name(&string(without_comment(name))?)
}

pub fn only_name(string: &Word) -> Result<String> {
    match &string[..] {
        [name] => Ok(name.to_string()),
        _ => Err(Error::new(format!(
            "expected one state, and found `{string}`"
        ))),
    }
}

/// As in `a` or `a,$`.
pub fn heading(cell: &str) -> Result<Vec<Word>> {
    tuple(without_comment(cell))
}

/// The entries of a cell such as `q`, `{p,q}`, `q,x,R` or `{(p,a),(q,&)}`. None of them is empty.
pub fn tuples(cell: &str) -> Result<Vec<Vec<Word>>> {
    let cell = without_comment(cell);
    if ["", "∅", "-", "–"].contains(&cell) {
        return Ok(Vec::new());
    }
    let Some(members) = inside(cell, '{', '}') else {
        return Ok(vec![tuple(cell)?]);
    };
    if members.is_empty() {
        return Ok(Vec::new());
    }
    let separator = if members.starts_with('(') { ')' } else { ',' };
    let members = members.split_inclusive(separator);
    members
        .map(|member| tuple(member.trim().trim_matches(',').trim()))
        .collect()
}

fn inside(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.strip_prefix(open)?.strip_suffix(close)?.trim())
}

fn tuple(text: &str) -> Result<Vec<Word>> {
    let parts = inside(text, '(', ')').unwrap_or(text).split(',');
    parts.map(|part| string(part.trim())).collect()
}

fn string(text: &str) -> Result<Word> {
    if text == "&" || text == "ε" {
        return Ok(Word::empty());
    }
    if text.is_empty() {
        return Err(Error::new("a name is missing").with_hint("the empty string is written &"));
    }
    let is_in_name = |c: char| c.is_alphanumeric() || "_.'".contains(c);
    let mut symbols = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let len = match first {
            _ if rest.starts_with("|-") || rest.starts_with("-|") => 2,
            '&' | '^' | '(' | ')' | '{' | '}' | '[' | ']' | '@' | '>' => {
                return Err(Error::new(format!("`{first}` is out of place in `{text}`"))
                    .with_hint("an entry is like q, {p,q}, (q,x) or (q,x,R)"));
            }
            _ if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        symbols.push(Symbol::new(match &rest[..len] {
            "|-" => "⊢",
            "-|" => "⊣",
            "␣" => BLANK,
            name => name,
        }));
        rest = rest[len..].trim_start();
    }
    Ok(symbols.into())
}
