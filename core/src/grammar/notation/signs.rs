//! Signs that were read as terminals, but look like another notation's operators.

use hashbrown::HashSet;

use super::layout::{Layout, Written};
use super::source::{QUOTED, Source};
use super::vocabulary::Vocabulary;
use crate::{Span, Warning};

const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// As in `S -> aS/b`, but not `T -> T/F`.
pub fn slash(source: &Source, layout: &Layout, vocabulary: &Vocabulary) -> Option<Warning> {
    if layout.slash_separates || vocabulary.role("/").is_some() {
        return None;
    }
    let packed = |span: &Span| source.text(span).replace(char::is_whitespace, "");
    let sides = layout.rules.iter().flat_map(|rule| &rule.alternatives);
    let all: HashSet<String> = sides.map(packed).collect();
    let separates = |rule: &Written, side: &Span| {
        let text = packed(side);
        let pieces: Vec<&str> = text.split('/').collect();
        let head = source.text(&rule.left);
        let is_bracketed = |piece: &&str| {
            piece.matches(OPENERS).count() != piece.matches(CLOSERS).count() || piece.ends_with('<')
        };
        // Nobody writes `T -> T | F` or `Q -> N | N`.
        let divides = matches!(pieces[..], [a, b] if a == b || a == head || b == head);
        let has_twin = ["*", "+", "-"]
            .iter()
            .any(|sign| all.contains(&text.replace('/', sign)));
        pieces.len() > 1
            && !(pieces.contains(&"") || pieces.iter().any(is_bracketed) || divides || has_twin)
    };
    let side = layout.rules.iter().find_map(|rule| {
        let mut sides = rule.alternatives.iter();
        sides.find(|side| separates(rule, side))
    })?;
    let at = side.start + source.text(side).find('/')?;
    let message = "The / was read as a terminal. If it separates alternatives, write | or add the \
                   line `separator /`.";
    Some(Warning::new(message, Some(at..at + 1)))
}

/// As in `S -> a (b | c)*` or `E -> T {+ T}`, but not `S -> [S]S` or `R -> R*`.
pub fn unmarked_ebnf(source: &Source, layout: &Layout, vocabulary: &Vocabulary) -> Option<Warning> {
    if layout.ebnf {
        return None;
    }
    let is_undeclared = |at: &usize| vocabulary.role(&source.masked[*at..=*at]).is_none();
    let (rule, at) = layout.rules.iter().find_map(|rule| {
        let in_sides = rule
            .alternatives
            .iter()
            .flat_map(|side| [repetition(source, rule, side), option(source, rule, side)]);
        let found = [choice(source, rule)].into_iter().chain(in_sides);
        Some((rule, found.flatten().find(is_undeclared)?))
    })?;
    let sign = &source.masked[at..=at];
    let head = &source.body[rule.left.clone()];
    let message = format!(
        "The {sign} in the rule for {head} was read as a terminal. Write '{sign}' to say so; for \
         ( | ), [ ], {{ }} and * + ? as operators, add the line `ebnf`."
    );
    Some(Warning::new(message, Some(at..at + 1)))
}

/// A bracket that opens in one alternative and closes in a later one.
fn choice(source: &Source, rule: &Written) -> Option<usize> {
    let mut open = Vec::new();
    for side in &rule.alternatives {
        for (offset, sign) in source.text(side).char_indices() {
            let at = side.start + offset;
            // In `B -> ( | )` nothing stands between the bracket and the bar.
            if OPENERS.contains(&sign) && at + 1 < side.end {
                open.push(at);
            } else if CLOSERS.contains(&sign)
                && offset > 0
                && let Some(opener) = open.pop().filter(|&opener| opener < side.start)
            {
                return Some(opener);
            }
        }
    }
    None
}

/// A `*`, `+` or `?` straight after its operand, with no second operand.
fn repetition(source: &Source, rule: &Written, side: &Span) -> Option<usize> {
    let text = source.text(side);
    let head = source.text(&rule.left);
    let is_postfix = |&(at, sign): &(usize, &str)| {
        let before = &text[..at];
        let after = &text[at + 1..];
        let has_operand =
            before.ends_with(|c: char| c.is_alphanumeric() || c.is_control() || ")]}>".contains(c));
        let group = before
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let repeats_word = group.is_some_and(|(_, inside)| {
            sign == "*" && inside.len() > 1 && inside.chars().all(|c| c.is_ascii_lowercase())
        });
        let ends = after.is_empty() || after.starts_with(' ') || repeats_word;
        // Grammars of regular expressions and of postfix sums: `R*`, `SS+`, `P* | P`.
        let operand = before.trim_matches(['(', ')']);
        let describes_operator = || {
            operand.starts_with(head)
                || rule
                    .alternatives
                    .iter()
                    .any(|other| source.text(other) == operand)
        };
        has_operand && ends && !describes_operator()
    };
    let (at, _) = text.match_indices(['*', '+', '?']).find(is_postfix)?;
    Some(side.start + at)
}

/// A `[…]` or `{…}` that is not written as brackets around a phrase are.
fn option(source: &Source, rule: &Written, side: &Span) -> Option<usize> {
    let text = source.text(side);
    let head = source.text(&rule.left);
    let is_operator = |&(at, _): &(usize, &str)| {
        let before = &text[..at];
        let Some((inside, after)) = text[at + 1..].split_once([']', '}']) else {
            return false;
        };
        let content = inside.trim();
        if content.is_empty()
            || content == head
            || (content.contains(',') && !content.starts_with(','))
        {
            return false;
        }
        let starts_with_sign = content.starts_with(['+', '-', '*', '/', ',', ';', '.', '(']);
        let starts_with_string = content.starts_with(QUOTED)
            && source.body[side.start + at + 1..]
                .trim_start()
                .starts_with('"');
        let repeats = before.trim_end().ends_with(content);
        let stands_apart = !inside.starts_with(' ')
            && (before.ends_with(' ') || (before.is_empty() && after.starts_with([' ', '<'])));
        starts_with_sign
            || starts_with_string
            || repeats
            || stands_apart
            || content.starts_with("else")
    };
    let (at, _) = text.match_indices(['[', '{']).find(is_operator)?;
    Some(side.start + at)
}
