//! Splits one side of a rule into symbols, by the names that are known.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::source::Source;
use crate::notation::{EPSILON_SIGNS, is_epsilon, unquote};
use crate::{Budget, Error, Result, Span};

/// No name in brackets is longer, which bounds the search for the closing one.
pub const LONGEST_BRACKETED: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Variable,
    Terminal,
}

#[derive(Clone)]
pub struct Token {
    pub role: Role,
    pub name: String,
    pub span: Span,
}

impl Token {
    /// Its character, if it is a terminal of one character with no quotes.
    pub fn sign(&self, source: &Source) -> Option<char> {
        let is_bare = self.role == Role::Terminal && source.text(&self.span) == self.name;
        self.name.parse().ok().filter(|_| is_bare)
    }
}

/// A left side with its alternatives, as symbols.
pub struct Split {
    pub left: Vec<Token>,
    pub rights: Vec<Vec<Token>>,
}

#[derive(Clone, Default)]
pub struct Vocabulary {
    /// Whether the operators of EBNF end a word, as a space does.
    pub ebnf: bool,
    /// Whether the whole set of terminals was given, as in `T = {a, b}`.
    pub has_all_terminals: bool,
    roles: HashMap<String, Role>,
    lengths: BTreeSet<usize>,
    /// The opening brackets of the variables that have any.
    brackets: BTreeSet<char>,
    /// The small letters of the variables that are like `q_1`.
    stems: BTreeSet<char>,
}

/// If `text` starts like `<noun phrase>` or `[p, X, q]`: the name, and the bytes that it takes.
pub fn bracketed(text: &str) -> Option<(String, usize)> {
    let close = if text.starts_with('<') {
        '>'
    } else {
        text.starts_with('[').then_some(']')?
    };
    let (end, _) = text
        .char_indices()
        .take(LONGEST_BRACKETED)
        .find(|&(_, c)| c == close)?;
    let inside = &text[1..end];
    let whole = &text[..=end];
    if inside.is_empty() || inside.contains(|c: char| c.is_control() || text.starts_with(c)) {
        return None;
    }
    match close {
        '>' => inside
            .starts_with(char::is_alphanumeric)
            .then(|| (whole.to_owned(), end + 1)),
        _ => (inside.contains(',') || !inside.contains(' '))
            .then(|| (whole.replace(' ', ""), end + 1)),
    }
}

/// As in `aᵢ`.
fn is_lowered_letter(c: char) -> bool {
    matches!(c, 'ᵢ'..='ᵥ' | 'ₐ'..='ₜ' | 'ⱼ')
}

/// `c1` for `c_1`, which is also what a machine or a regex calls that symbol.
pub fn subscripted_terminal(name: &str) -> Option<String> {
    let is_one = name.starts_with(char::is_lowercase) && atom_len(name) == name.len();
    (is_one && name.contains('_')).then(|| name.replace('_', ""))
}

/// The bytes that the first character of `text` takes: a capital with its subscript and primes, or
/// a small letter with a number as its subscript.
pub fn atom_len(text: &str) -> usize {
    let mut characters = text.chars();
    let first = characters.next();
    let mut rest = characters.as_str();
    if first.is_some_and(char::is_alphabetic) {
        rest = rest.trim_start_matches(is_lowered_letter);
    }
    if first.is_some_and(char::is_uppercase) {
        if let Some(script) = rest.strip_prefix('_') {
            let digits = script.trim_start_matches(|c: char| c.is_ascii_digit());
            let braced = script
                .strip_prefix('{')
                .map(|inside| inside.trim_start_matches(char::is_alphanumeric));
            let other = braced
                .and_then(|end| end.strip_prefix('}'))
                .or(script.strip_prefix(char::is_alphabetic));
            rest = if digits.len() < script.len() {
                digits
            } else {
                other.unwrap_or(rest)
            };
        }
        rest = rest.trim_start_matches('\'');
    } else if first.is_some_and(char::is_lowercase) {
        let is_digit = |c: char| c.is_ascii_digit();
        if let Some(script) = rest
            .strip_prefix('_')
            .filter(|script| script.starts_with(is_digit))
        {
            rest = script.trim_start_matches(is_digit);
        }
    }
    text.len() - rest.len()
}

/// A quoted terminal straight after a name, as in `E'id'`.
fn adjoining_quote(text: &str) -> Option<(String, usize)> {
    let plain = |name: &str| {
        !name.contains(|c: char| c.is_whitespace() || c.is_uppercase() || c.is_control())
    };
    text.starts_with('\'')
        .then(|| unquote(text))
        .flatten()
        .filter(|(name, _)| plain(name) && name != "'")
}

impl Vocabulary {
    pub fn insert(&mut self, name: &str, role: Role) {
        self.roles.insert(name.to_owned(), role);
        self.lengths.insert(name.len());
        if role == Role::Variable && bracketed(name).is_some() {
            self.brackets.extend(name.chars().next());
        }
        if role == Role::Variable && subscripted_terminal(name).is_some() {
            self.stems.extend(name.chars().next());
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.roles.keys()
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.roles.get(name).copied()
    }

    pub fn split(&self, source: &Source, side: &Span, budget: &Budget) -> Result<Vec<Token>> {
        let ends_word = |c: char| c.is_whitespace() || (self.ebnf && "()[]{}|,".contains(c));
        let mut tokens = Vec::new();
        let mut at = side.start;
        while let Some(first) = source.text(&(at..side.end)).chars().next() {
            budget.tick()?;
            let rest = source.text(&(at..side.end));
            let starts_word = at == side.start || source.masked[..at].ends_with(ends_word);
            let word = if starts_word {
                rest.split(ends_word).next().unwrap_or(rest)
            } else {
                ""
            };
            let (token, len) = match source.quoted(at) {
                Some(quoted) => {
                    let role = if quoted.is_variable {
                        Role::Variable
                    } else {
                        Role::Terminal
                    };
                    (
                        (!quoted.name.is_empty()).then(|| (role, quoted.name.clone())),
                        quoted.len,
                    )
                }
                None if first.is_whitespace() || EPSILON_SIGNS.contains(&first) => {
                    (None, first.len_utf8())
                }
                None if is_epsilon(word) && self.role(word).is_none() => (None, word.len()),
                None => {
                    let (role, name, len) = self.next_symbol(rest).ok_or_else(|| {
                        Error::new("this quote is never closed")
                            .at(at..at + 1)
                            .with_hint("the terminal ' is written '\\''")
                    })?;
                    (Some((role, name)), len)
                }
            };
            tokens.extend(token.map(|(role, name)| Token {
                role,
                name,
                span: at..at + len,
            }));
            at += len;
        }
        Ok(tokens)
    }

    fn next_symbol(&self, rest: &str) -> Option<(Role, String, usize)> {
        let longest = self.lengths.range(..=rest.len()).rev().find_map(|&len| {
            let name = rest.get(..len)?;
            let role = self.role(name)?;
            (!name.contains(char::is_whitespace)).then_some((role, name))
        });
        if let Some((name, len)) =
            bracketed(rest).filter(|(_, len)| longest.is_none_or(|(_, known)| known.len() < *len))
        {
            let like_others = (self.brackets.contains(&'<') && name.starts_with('<'))
                || (self.brackets.contains(&'[') && name.starts_with('[') && name.contains(','));
            if like_others || self.role(&name) == Some(Role::Variable) {
                return Some((Role::Variable, name, len));
            }
        }
        let mut atom = &rest[..atom_len(rest)];
        let unprimed = atom.trim_end_matches('\'');
        if !unprimed.is_empty() && adjoining_quote(&rest[unprimed.len()..]).is_some() {
            atom = unprimed;
        }
        if subscripted_terminal(atom).is_some() && self.role("_") == Some(Role::Terminal) {
            atom = atom.split('_').next().unwrap_or(atom);
        }
        match longest {
            Some((role, name)) if name.len() >= atom.len() => {
                Some((role, name.to_owned(), name.len()))
            }
            // With `A_1` known and `A_10` not, the 0 is a terminal.
            Some((role, name)) if name.contains('_') && !atom.ends_with('\'') => {
                Some((role, name.to_owned(), name.len()))
            }
            _ if atom == "'" => {
                adjoining_quote(rest).map(|(name, len)| (Role::Terminal, name, len))
            }
            _ if atom.starts_with(char::is_uppercase) => {
                Some((Role::Variable, atom.to_owned(), atom.len()))
            }
            _ => Some(match subscripted_terminal(atom) {
                Some(_) if self.stems.iter().any(|&stem| atom.starts_with(stem)) => {
                    (Role::Variable, atom.to_owned(), atom.len())
                }
                Some(name) => (Role::Terminal, name, atom.len()),
                None => (Role::Terminal, atom.to_owned(), atom.len()),
            }),
        }
    }
}
