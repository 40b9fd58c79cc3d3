//! Makes the text of a function look like that of a language, so that one parser reads both.
//!
//! The arrow, `bin` and the ends of a `replace` become symbols that nobody can type. Each stand-in
//! is as long as what it replaces, so the places of errors stay right.

use crate::notation::{is_epsilon, opens_quote, unquote};
use crate::{Error, Result, Span, Symbol, Word};

pub const ARROW: char = '\u{80}';
/// `bin(n)` is read as this symbol to the power n.
pub const NUMERAL: char = '\u{81}';
pub const REPLACE_FROM: char = '\u{82}';
pub const REPLACE_TO: char = '\u{83}';
pub const STAND_INS: [char; 4] = [ARROW, NUMERAL, REPLACE_FROM, REPLACE_TO];

const ARROWS: [&str; 3] = ["->", "→", "↦"];

/// What each symbol turns into. A symbol that is not listed stays.
pub type Replacements = Vec<(Symbol, Word)>;

pub struct Disguise {
    pub text: String,
    pub input: Span,
    pub output: Span,
    /// Those of each `replace`, from left to right.
    pub replacements: Vec<Replacements>,
}

/// A character outside quotes and comments.
#[derive(Clone, Copy)]
struct Sign {
    at: usize,
    character: char,
    /// A bracket counts as outside itself.
    depth: usize,
}

fn signs(text: &str) -> Vec<Sign> {
    let mut signs = Vec::new();
    let mut depth = 0_usize;
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let skipped = match character {
            '"' => rest[1..].find('"').map(|end| end + 2),
            '\'' if opens_quote(text, at) => unquote(rest).map(|(_, len)| len),
            '/' if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            // The bars of `a^|w|` are not the bar.
            '^' if rest.starts_with("^|") => rest[2..].find('|').map(|end| end + 3),
            _ => None,
        };
        if skipped.is_none() {
            depth = depth.saturating_sub(usize::from(")}".contains(character)));
            signs.push(Sign {
                at,
                character,
                depth,
            });
            depth += usize::from("({".contains(character));
        }
        at += skipped.unwrap_or(character.len_utf8());
    }
    signs
}

fn arrow_at(text: &str, at: usize) -> Option<Span> {
    let arrow = ARROWS
        .iter()
        .find(|arrow| text[at..].starts_with(**arrow))?;
    Some(at..at + arrow.len())
}

/// Writes `stand_in` over `span`, padded with spaces in front.
fn overwrite(text: &mut String, span: Span, stand_in: &str) {
    let padding = " ".repeat(span.len() - stand_in.len());
    text.replace_range(span, &(padding + stand_in));
}

/// The span of `name(`, if it starts at `at`.
fn call_at(text: &str, at: usize, name: &str) -> Option<Span> {
    let after = text[at..]
        .strip_prefix(name)?
        .trim_start()
        .strip_prefix('(')?;
    Some(at..text.len() - after.len())
}

pub fn disguise(body: &str) -> Result<Disguise> {
    if let Some(at) = body.find(STAND_INS) {
        return Err(Error::new("a control character cannot stand here").at(at..at + 2));
    }
    let mut signs = signs(body);
    let is_bar = |sign: &Sign| sign.depth == 0 && "|:".contains(sign.character);
    let bar = signs
        .iter()
        .find(|sign| is_bar(sign))
        .map_or(body.len(), |sign| sign.at);
    signs.retain(|sign| sign.at < bar);
    let outermost = signs.iter().filter(|sign| sign.depth == 0);
    let mut arrows = outermost.filter_map(|sign| arrow_at(body, sign.at));
    let Some(arrow) = arrows.next() else {
        let error = Error::new("a function needs an arrow before the bar").at(0..bar);
        return Err(error.with_hint("write it as { w -> w^R | w in {a,b}* }"));
    };
    if let Some(second) = arrows.next() {
        let error = Error::new("a function has one arrow").at(second);
        return Err(error.with_hint("write each case in its own braces, and join them with |"));
    }
    let mut disguise = Disguise {
        text: body.to_owned(),
        input: 0..arrow.start,
        output: arrow.end..bar,
        replacements: Vec::new(),
    };
    if body[disguise.input.clone()].trim().is_empty() || body[arrow.end..bar].trim().is_empty() {
        let error = Error::new("the arrow needs a word on each side").at(arrow);
        return Err(error.with_hint("the empty word is ε"));
    }
    overwrite(&mut disguise.text, arrow, &ARROW.to_string());
    let mut done = 0;
    for (index, sign) in signs.iter().enumerate() {
        if sign.at < done {
            continue;
        }
        let numeral = ["bin", "binary"]
            .iter()
            .find_map(|name| call_at(body, sign.at, name));
        if let Some(call) = numeral {
            overwrite(&mut disguise.text, call, &format!("{NUMERAL}^("));
        } else if let Some(call) = call_at(body, sign.at, "replace") {
            done = disguise.hide_replace(body, call, &signs[index..])?;
        }
    }
    Ok(disguise)
}

impl Disguise {
    /// `signs` start with those of `call`. Gives where the call ends.
    fn hide_replace(&mut self, body: &str, call: Span, signs: &[Sign]) -> Result<usize> {
        let malformed = |message: &str| {
            Error::new(message)
                .at(call.clone())
                .with_hint("write replace(w, a -> b, b -> ε)")
        };
        if signs[0].depth > 0 || call.start < self.output.start {
            return Err(malformed(
                "`replace` can stand only in the output, outside brackets",
            ));
        }
        let inside = || signs.iter().filter(|sign| sign.at >= call.end);
        let close = inside().find(|sign| sign.depth == 0);
        let close = close
            .ok_or_else(|| malformed("this bracket is never closed"))?
            .at;
        if body[close + 1..].trim_start().starts_with(['^', '*']) {
            return Err(malformed("an exponent goes inside `replace`, on the word"));
        }
        let is_comma = |sign: &&Sign| sign.character == ',' && sign.at < close;
        let mut commas: Vec<usize> = inside().filter(is_comma).map(|sign| sign.at).collect();
        let Some(&first_comma) = commas.first().filter(|&&comma| close - comma >= 2) else {
            return Err(malformed("this does not say what to replace"));
        };
        commas.push(close);
        let rules: Vec<Span> = commas.windows(2).map(|ends| ends[0] + 1..ends[1]).collect();
        self.replacements.push(replacements(body, &rules)?);
        overwrite(&mut self.text, call, &format!("{REPLACE_FROM}("));
        overwrite(
            &mut self.text,
            first_comma..close + 1,
            &format!("){REPLACE_TO}"),
        );
        Ok(close + 1)
    }
}

/// Reads `a -> b, b -> ε`, or the single pair `a, b`.
fn replacements(body: &str, rules: &[Span]) -> Result<Replacements> {
    let sides = |rule: &Span| {
        let signs = signs(&body[rule.clone()]);
        let arrow = signs
            .iter()
            .find_map(|sign| arrow_at(body, rule.start + sign.at))?;
        Some((rule.start..arrow.start, arrow.end..rule.end))
    };
    let mut pairs = Vec::new();
    match rules {
        [from, to] if sides(from).is_none() && sides(to).is_none() => {
            pairs.push((from.clone(), to.clone()));
        }
        _ => {
            for rule in rules {
                let no_arrow = || Error::new("expected a replacement, such as a -> b");
                pairs.push(sides(rule).ok_or_else(|| no_arrow().at(rule.clone()))?);
            }
        }
    }
    let mut replacements = Replacements::new();
    for (from, to) in pairs {
        let [symbol] = &word(body, from.clone())?[..] else {
            return Err(Error::new("only a single symbol can be replaced").at(from));
        };
        if replacements.iter().any(|(known, _)| known == symbol) {
            return Err(Error::new(format!("{symbol} is replaced twice")).at(from));
        }
        replacements.push((symbol.clone(), word(body, to)?));
    }
    Ok(replacements)
}

fn word(body: &str, span: Span) -> Result<Word> {
    let typed = body[span.clone()].trim();
    if let Some((name, len)) = unquote(typed)
        && len == typed.len()
    {
        return Ok(vec![Symbol::new(&name)].into());
    }
    if let Some(inside) = typed
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        return Ok(Word::of_chars(inside));
    }
    if is_epsilon(typed) {
        return Ok(Word::empty());
    }
    if typed.is_empty() || typed.contains(['^', '*', '{', '}', '(', ')', '"', '\'']) {
        let error = Error::new("expected a fixed word").at(span);
        return Err(error.with_hint("write replace(w, a -> bb, b -> ε)"));
    }
    Ok(Word::of_chars(
        &typed.split_whitespace().collect::<String>(),
    ))
}
