//! DOT's tokens, and the plain form of them that `graphviz-rust` parses.
//!
//! That parser lacks some of the language, such as `a, b -> {c d}` and names beyond ASCII, and it
//! keeps no places. So it is given each name as the number of its token.

use deltahat_core::{Budget, Error, Limit, Result, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Word,
    Quoted,
    Html,
    Sign,
    /// A string or a comment that never ends.
    Unclosed,
}

pub struct Token<'a> {
    pub class: Class,
    /// Without its quotes.
    pub text: &'a str,
    pub span: Span,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

/// Stands at the start of a chain whose first member is a group of nodes.
pub const NO_NODE: &str = "_";

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        matches!(self.class, Class::Word | Class::Sign) && self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_name(&self) -> bool {
        let is_keyword = KEYWORDS.iter().any(|keyword| self.is(keyword));
        !is_keyword && !matches!(self.class, Class::Sign | Class::Unclosed)
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = after_comments(&text[at..]);
        let start = text.len() - rest.len();
        let (class, len) = match rest.chars().next()? {
            '"' => (Class::Quoted, quoted_len(rest)),
            '<' => (Class::Html, html_len(rest)),
            _ if rest.starts_with("/*") => (Class::Unclosed, None),
            _ if rest.starts_with("->") || rest.starts_with("--") => (Class::Sign, Some(2)),
            first if is_word_part(first) || first == '-' => {
                let tail = rest[first.len_utf8()..].trim_start_matches(is_word_part);
                (Class::Word, Some(rest.len() - tail.len()))
            }
            sign => (Class::Sign, Some(sign.len_utf8())),
        };
        let class = len.map_or(Class::Unclosed, |_| class);
        at = start + len.unwrap_or(rest.len());
        let quote = usize::from(matches!(class, Class::Quoted | Class::Html));
        Some(Token {
            class,
            text: &text[start + quote..at - quote],
            span: start..at,
        })
    })
}

fn is_word_part(character: char) -> bool {
    let is_other_letter = !character.is_ascii() && !character.is_whitespace();
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.') || is_other_letter
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with("//") || text.starts_with('#') {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else if let Some((_, rest)) = text.strip_prefix("/*").and_then(|c| c.split_once("*/")) {
            text = rest;
        } else {
            return text;
        }
    }
}

fn quoted_len(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return Some(at + 1),
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
    None
}

fn html_len(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    text.char_indices().find_map(|(at, character)| {
        depth += usize::from(character == '<');
        depth -= usize::from(character == '>');
        (depth == 0).then_some(at + 1)
    })
}

/// The lines for the parser, each with the token that it comes from.
pub fn plain_lines(tokens: &[Token], budget: &Budget) -> Result<Vec<(String, usize)>> {
    /// The parser recurses, with large frames, and no drawing nests so deeply.
    const DEEPEST: usize = 32;
    let kept = without_ports(tokens);
    let token = |index: usize| kept.get(index).map(|&number| &tokens[number]);
    let is = |index: usize, text: &str| token(index).is_some_and(|token| token.is(text));
    let is_name = |index: usize| token(index).is_some_and(Token::is_name);
    let mut lines = Vec::new();
    let mut depth = 0_usize;
    let mut in_attributes = false;
    let mut in_list = false;
    for (index, &number) in kept.iter().enumerate() {
        budget.tick()?;
        let current = &tokens[number];
        let follows = |text: &str| index > 0 && is(index - 1, text);
        let open_group = if follows("->") || follows("--") {
            "subgraph".to_owned()
        } else {
            format!("{NO_NODE} -> subgraph")
        };
        let line = if current.is_name() {
            let continues = !in_attributes && is(index + 1, ",") && is_name(index + 2);
            match (std::mem::replace(&mut in_list, continues), continues) {
                (false, true) => format!("{open_group} {{ n{number}"),
                (true, false) => format!("n{number} }}"),
                _ => format!("n{number}"),
            }
        } else if current.is(",") && in_list {
            continue;
        } else if current.is("subgraph") {
            open_group
        } else if current.is("{") {
            depth += 1;
            budget.check(Limit::Nesting, depth)?;
            if depth > DEEPEST {
                let message = format!("subgraphs may be nested at most {DEEPEST} deep");
                return Err(Error::new(message).at(current.span.clone()));
            }
            let is_named = index > 1 && is(index - 2, "subgraph") && is_name(index - 1);
            if depth == 1 || follows("subgraph") || is_named {
                "{".to_owned()
            } else {
                open_group + " {"
            }
        } else if current.class == Class::Unclosed {
            let error = Error::new("this quotation or comment is never closed");
            return Err(error.at(current.span.clone()));
        } else {
            depth = depth.saturating_sub(usize::from(current.is("}")));
            in_attributes = current.is("[") || (in_attributes && !current.is("]"));
            current.text.to_lowercase()
        };
        lines.push((line, number));
    }
    Ok(lines)
}

/// The numbers of the tokens, less each `:port`, which only says where an edge meets a node.
fn without_ports(tokens: &[Token]) -> Vec<usize> {
    let starts_port = |number: usize| {
        tokens[number].is(":") && tokens.get(number + 1).is_some_and(Token::is_name)
    };
    let is_port = |number: usize| starts_port(number) || (number > 0 && starts_port(number - 1));
    (0..tokens.len())
        .filter(|&number| !is_port(number))
        .collect()
}
