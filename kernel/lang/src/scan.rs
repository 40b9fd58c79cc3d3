//! Finds where strings, regexes, names and blocks end, without reading what is inside them.

use deltahat_core::Span;
pub use deltahat_core::notation::regex_len;
use deltahat_core::notation::{opens_quote, unquote};

/// The marks around another tool's text. Unicode keeps these two for a program's own use.
pub(crate) const PASTE_START: char = '\u{fdd0}';
pub(crate) const PASTE_END: char = '\u{fdd1}';

/// The length of the marked paste at the start of `text`, marks included, if it is closed.
pub(crate) fn paste_len(text: &str) -> Option<usize> {
    text.find(PASTE_END).map(|at| at + PASTE_END.len_utf8())
}

/// The text between the marks, if `text` is one marked paste.
pub(crate) fn pasted(text: &str) -> Option<&str> {
    text.strip_prefix(PASTE_START)?.strip_suffix(PASTE_END)
}

pub fn is_name_start(character: char) -> bool {
    character == '_' || (character.is_alphabetic() && character != 'ᴿ')
}

pub fn is_name_part(character: char) -> bool {
    is_name_start(character)
        || character.is_ascii_digit()
        || matches!(character, '\'' | '\u{300}'..='\u{36f}')
}

/// The name at the start of `text`, or nothing.
pub fn name(text: &str) -> &str {
    let end = text.find(|c| !is_name_part(c)).unwrap_or(text.len());
    if text.starts_with(is_name_start) {
        &text[..end]
    } else {
        ""
    }
}

/// The length of the string at the start of `text`, quotes included, if it closes on its line.
pub fn string_len(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return Some(at + 1),
            '\n' => return None,
            '\\' => drop(characters.next().filter(|(_, escaped)| *escaped != '\n')?),
            _ => {}
        }
    }
    None
}

pub fn line_len(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The characters of `text` that are outside strings, quoted symbols, pastes and `//` comments.
pub fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let rest = &text[at..];
            let character = rest.chars().next()?;
            let skipped = match character {
                '"' => string_len(rest),
                PASTE_START => paste_len(rest).or(Some(rest.len())),
                '\'' if opens_quote(text, at) => unquote(rest).map(|(_, len)| len),
                '/' if rest.starts_with("//") => Some(line_len(rest)),
                _ => None,
            };
            at += skipped.unwrap_or(character.len_utf8());
            if skipped.is_none() {
                return Some((start, character));
            }
        }
    })
}

/// The length of the bracketed text at the start of `text`, both brackets included.
pub fn bracketed_len(text: &str, open: char, close: char) -> Option<usize> {
    let mut depth = 0_usize;
    unquoted(text).find_map(|(at, character)| {
        depth += usize::from(character == open);
        depth = depth.saturating_sub(usize::from(character == close));
        (depth == 0).then_some(at + character.len_utf8())
    })
}

/// `text` with each line break, and the space around it, as one space.
pub fn on_one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// The places of the names `a, b` that start `text` from `at`, and where what follows them starts.
pub(crate) fn names_from(text: &str, at: usize) -> (Vec<Span>, usize) {
    let skip_spaces = |at: usize| text.len() - text[at..].trim_start_matches([' ', '\t']).len();
    let mut names = Vec::new();
    let mut end = skip_spaces(at);
    let mut start = end;
    loop {
        let len = name(&text[start..]).len();
        if len == 0 {
            return (names, end);
        }
        names.push(start..start + len);
        end = skip_spaces(start + len);
        if !text[end..].starts_with(',') {
            return (names, end);
        }
        start = skip_spaces(end + 1);
    }
}

/// The places of the names in the `(a, b)` that starts `text`, and its length.
pub(crate) fn names_in_brackets(text: &str) -> Option<(Vec<Span>, usize)> {
    let inside = text.trim_start_matches([' ', '\t']).strip_prefix('(')?;
    let (names, end) = names_from(text, text.len() - inside.len());
    text[end..].starts_with(')').then_some((names, end + 1))
}

/// The places of the names in the `for a, b in` that starts `text`, and its length.
pub(crate) fn loop_head(text: &str) -> Option<(Vec<Span>, usize)> {
    const FOR: usize = "for".len();
    if !name(text).eq_ignore_ascii_case("for") {
        return None;
    }
    let shifted = |span: &Span| FOR + span.start..FOR + span.end;
    let (names, end) = match names_in_brackets(&text[FOR..]) {
        Some((names, len)) => (names.iter().map(shifted).collect(), FOR + len),
        None => names_from(text, FOR),
    };
    // `for not in L` asks about a value called `for`.
    if text[names.first()?.clone()].eq_ignore_ascii_case("not") {
        return None;
    }
    let rest = text[end..].trim_start_matches([' ', '\t']);
    let sign = match name(rest) {
        word if word.eq_ignore_ascii_case("in") => word,
        _ => rest.starts_with('∈').then_some("∈")?,
    };
    Some((names, text.len() - rest.len() + sign.len()))
}

/// Whether a brace after the statements `before` opens the body of a loop, given that it opens no
/// block. Nothing else puts a brace straight after an operand.
pub(crate) fn opens_loop(before: &str) -> bool {
    const KEYWORDS: &str = "in not and or explain assert if then else over implies iff";
    let text = before.trim_end();
    if before[text.len()..].contains('\n') {
        let line = text.rsplit('\n').next().unwrap_or_default().trim_start();
        return loop_head(line).is_some() && !line.contains('{');
    }
    let word = &text[text.trim_end_matches(is_name_part).len()..];
    if word.is_empty() {
        return text.ends_with([')', ']', '}', '*', '/', '"']);
    }
    !KEYWORDS
        .split(' ')
        .any(|keyword| word.eq_ignore_ascii_case(keyword))
}

#[derive(PartialEq)]
pub enum Braces {
    Set,
    Map,
    SetBuilder,
    Function,
}

/// What the text between a pair of braces is, from the first telling sign outside inner braces.
pub fn classify_braces(inside: &str) -> Braces {
    if is_function(inside) {
        return Braces::Function;
    }
    let mut depth = 0_usize;
    for (at, character) in unquoted(inside) {
        let before = &inside[..at];
        let rest = &inside[at..];
        match character {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            '→' | '↦' => return Braces::Map,
            '-' if rest.starts_with("->") => return Braces::Map,
            '|' | ':' | '∈' if !is_whole_member(before, &rest[character.len_utf8()..]) => {
                return Braces::SetBuilder;
            }
            '^' if !before.ends_with('"') && !is_whole_member(before, &rest[1..]) => {
                return Braces::SetBuilder;
            }
            ' ' if rest.starts_with(" in ") && !is_whole_member(before, &rest[3..]) => {
                return Braces::SetBuilder;
            }
            _ => {}
        }
    }
    Braces::Set
}

/// Whether the text is `input -> output | condition`. A map's values may hold a bar too, as in
/// `{x -> A | B}`, so what is before the arrow must be no key, or be bound after the bar.
fn is_function(inside: &str) -> bool {
    let mut depth = 0_usize;
    let mut arrow = None;
    let mut bar = None;
    for (at, character) in unquoted(inside) {
        let is_arrow = "→↦".contains(character) || inside[at..].starts_with("->");
        match character {
            '{' | '(' => depth += 1,
            '}' | ')' => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            ',' | ';' => return false,
            '|' | ':' if !inside[..at].ends_with('^') => {
                bar = Some(at);
                break;
            }
            _ if is_arrow && arrow.is_none() => arrow = Some(at),
            _ => {}
        }
    }
    let Some(arrow) = arrow else {
        return false;
    };
    let input: String = unquoted(&inside[..arrow]).map(|(_, sign)| sign).collect();
    let input = input.trim();
    let is_pattern = |sign: char| sign == '^' || sign.is_whitespace();
    let is_key = input.starts_with(['(', '[', '{']) && input.ends_with([')', ']', '}']);
    let has_exponent = input.len() > 1 && input.contains('^');
    if has_exponent || input.contains("bin(") || input.contains("binary(") {
        return true;
    }
    bar.is_some_and(|bar| input.contains(is_pattern) && !is_key || binds(&inside[bar..], input))
}

/// Whether `condition` says `x in …` or `x, y in …` of a name in `pattern`.
fn binds(condition: &str, pattern: &str) -> bool {
    let is_in = |(at, sign): &(usize, char)| *sign == '∈' || condition[*at..].starts_with(" in ");
    unquoted(condition).filter(is_in).any(|(at, _)| {
        let is_listed = |sign: char| is_name_part(sign) || sign == ',' || sign.is_whitespace();
        let list = &condition[condition[..at].trim_end_matches(is_listed).len()..at];
        let mut names = list.split(|sign| !is_name_part(sign));
        names.any(|name| !name.is_empty() && pattern.contains(name))
    })
}

/// Whether a sign stands alone between commas, as the `|` does in `{a, |, b}`.
fn is_whole_member(before: &str, after: &str) -> bool {
    let ends_member = |next: Option<char>| next.is_none_or(|c| c == ',');
    ends_member(before.trim_end().chars().next_back())
        && ends_member(after.trim_start().chars().next())
}

/// What starts a cell that is written in Rust.
pub const RUST_MAGIC: &str = "%%rust";

/// Where the `%%rust` of a Rust cell stands.
pub fn rust_magic(code: &str) -> Option<Span> {
    let rest = code.trim_start().strip_prefix(RUST_MAGIC)?;
    let end = code.len() - rest.len();
    rest.chars()
        .next()
        .is_none_or(char::is_whitespace)
        .then_some(end - RUST_MAGIC.len()..end)
}
