//! [`Text`] cut into pieces that each have one typeface, so that every format sets it alike.

use unicode_width::UnicodeWidthChar;

use crate::{Run, Style, Text, Tone};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Prose,
    Bold,
    /// Prose in italics.
    Emphasis,
    /// Upright mathematics: signs, digits and words.
    Math,
    Italic,
    /// Symbols of an alphabet.
    Word,
    Code,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Base,
    Sub,
    Super,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: String,
    pub face: Face,
    pub level: Level,
    /// How many times a superscript is raised again: 1 for the n of a to the 2 to the n.
    pub storey: usize,
    pub tone: Tone,
}

/// The size of a script, relative to its base.
pub const SCRIPT_SCALE: f64 = 0.72;
/// The size of a fixed-width face that looks as large as the text around it.
pub const MONO_SCALE: f64 = 0.92;

/// Exponents that nest more deeply keep their carets.
const TALLEST_TOWER: usize = 6;

pub fn pieces(text: &Text) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for run in &text.runs {
        if run.style == Style::Superscript && run.text.contains('^') {
            push_tower(&mut pieces, run, &run.text, 0);
        } else {
            push_run(&mut pieces, run, 0);
        }
    }
    pieces
}

fn push_run(pieces: &mut Vec<Piece>, run: &Run, storey: usize) {
    for (c, face, level) in characters(run) {
        let c = visible(c);
        let look = (face, level, storey, run.tone);
        match pieces.last_mut() {
            Some(last) if (last.face, last.level, last.storey, last.tone) == look => {
                last.text.push(c)
            }
            _ => pieces.push(Piece {
                text: c.to_string(),
                face,
                level,
                storey,
                tone: run.tone,
            }),
        }
    }
}

/// Adds `rest`, a part of the superscript `run`, with what follows each caret a storey higher.
fn push_tower(pieces: &mut Vec<Piece>, run: &Run, mut rest: &str, storey: usize) {
    let part = |text: &str| Run {
        text: text.to_owned(),
        ..*run
    };
    while storey < TALLEST_TOWER
        && let Some((base, higher)) = rest.split_once('^')
        && let Some(len) = operand_length(higher)
    {
        // In 2^2^n, the second caret belongs to the first exponent.
        let mut end = len;
        while let Some(more) = higher[end..].strip_prefix('^').and_then(operand_length) {
            end += 1 + more;
        }
        let exponent = if end == len && higher.starts_with(['(', '{']) {
            &higher[1..end - 1]
        } else {
            &higher[..end]
        };
        push_run(pieces, &part(base), storey);
        push_tower(pieces, run, exponent, storey + 1);
        rest = &higher[end..];
    }
    push_run(pieces, &part(rest), storey);
}

/// The length of what `text` starts with: brackets, a length `|w|`, a number or one character.
fn operand_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    match first {
        '(' | '{' => {
            let mut depth = 0;
            let closes = |&(_, c): &(usize, char)| {
                depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
                depth == 0
            };
            text.char_indices().find(closes).map(|(at, _)| at + 1)
        }
        '|' => text[1..].find('|').map(|at| at + 2),
        '0'..='9' => Some(text.bytes().take_while(u8::is_ascii_digit).count()),
        _ => Some(first.len_utf8()),
    }
}

/// Control characters are illegal in XML and active in TeX, so they are shown by their pictures.
pub fn visible(c: char) -> char {
    match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn characters(run: &Run) -> Vec<(char, Face, Level)> {
    let chars: Vec<char> = run.text.chars().collect();
    let all = |face| chars.iter().map(|&c| (c, face, Level::Base)).collect();
    let maths = |level| {
        let face = |at| {
            if is_lone_letter(&chars, at) && chars[at].is_ascii() {
                Face::Italic
            } else {
                Face::Math
            }
        };
        (0..chars.len())
            .map(|at| (chars[at], face(at), level))
            .collect()
    };
    match run.style {
        Style::Prose => all(Face::Prose),
        Style::Strong => all(Face::Bold),
        Style::Emphasis => all(Face::Emphasis),
        Style::Word => all(Face::Word),
        Style::Code => all(Face::Code),
        Style::Math => maths(Level::Base),
        Style::Subscript => maths(Level::Sub),
        // An asterisk is already raised in text fonts.
        Style::Superscript if run.text == "*" => maths(Level::Base),
        Style::Superscript => maths(Level::Super),
        Style::Name => name(&chars),
    }
}

fn is_lone_letter(chars: &[char], at: usize) -> bool {
    let letter = |at: usize| chars.get(at).is_some_and(|c| c.is_alphabetic());
    let latin = |at: usize| chars.get(at).is_some_and(char::is_ascii_alphabetic);
    letter(at) && !latin(at + 1) && !latin(at.wrapping_sub(1))
}

/// Only a lone letter takes a subscript: `q0` and `q_accept` have one, `mod3` and `even_a` do not.
fn name(chars: &[char]) -> Vec<(char, Face, Level)> {
    let mut set = Vec::new();
    let mut at = 0;
    while let Some(&c) = chars.get(at) {
        let face = if c.is_alphabetic() {
            Face::Italic
        } else {
            Face::Math
        };
        set.push((if c == '\'' && at > 0 { '′' } else { c }, face, Level::Base));
        let takes_subscript =
            is_lone_letter(chars, at) && chars.get(at.wrapping_sub(1)) != Some(&'_');
        at += 1;
        if takes_subscript {
            let script = subscript(chars, at);
            if !script.is_empty() {
                at = script.end;
                set.extend(chars[script].iter().map(|&c| (c, Face::Math, Level::Sub)));
            }
        }
    }
    set
}

/// The subscript that starts at `at`: digits, or letters too if an underscore comes first.
fn subscript(chars: &[char], at: usize) -> std::ops::Range<usize> {
    let is_marked = chars.get(at) == Some(&'_');
    let start = if is_marked { at + 1 } else { at };
    let is_lettered = is_marked && chars.get(start).is_some_and(|c| c.is_alphabetic());
    let belongs = |c: &&char| c.is_ascii_digit() || (is_lettered && c.is_alphabetic());
    start..start + chars[start..].iter().take_while(belongs).count()
}

/// The advance of each printable ASCII character in Times, in hundredths of the font size.
const TIMES_WIDTHS: [u8; 95] = [
    25, 33, 41, 50, 50, 83, 78, 18, 33, 33, 50, 56, 25, 33, 25, 28, 50, 50, 50, 50, 50, 50, 50, 50,
    50, 50, 28, 28, 56, 56, 56, 44, 92, 72, 67, 67, 72, 61, 56, 72, 72, 33, 39, 72, 61, 89, 72, 72,
    56, 72, 67, 56, 61, 72, 72, 94, 72, 72, 61, 33, 28, 33, 47, 50, 33, 47, 50, 44, 50, 44, 33, 50,
    50, 28, 28, 50, 28, 78, 50, 50, 50, 50, 36, 39, 28, 50, 50, 72, 50, 50, 44, 48, 20, 48, 54,
];

/// An estimate of the width of a character, in multiples of the font size.
pub fn advance(c: char, face: Face) -> f64 {
    match (face, c, c.width().unwrap_or(1)) {
        (_, _, 0) => 0.0,
        (_, _, 2..) => 1.05,
        (Face::Word | Face::Code, ..) => 0.6 * MONO_SCALE,
        (_, ' '..='~', _) => {
            f64::from(TIMES_WIDTHS[c as usize - 32]) / if face == Face::Bold { 92.0 } else { 100.0 }
        }
        (_, '′', _) => 0.25,
        (_, '←'..='⇿' | '…', _) => 1.0,
        _ if c.is_lowercase() => 0.5,
        _ => 0.8,
    }
}

/// An estimate of the width of a line, in multiples of the font size.
pub fn width(line: &[Piece]) -> f64 {
    let piece_width = |piece: &Piece| {
        let scale = if piece.level == Level::Base {
            1.0
        } else {
            SCRIPT_SCALE
        };
        scale
            * piece
                .text
                .chars()
                .map(|c| advance(c, piece.face))
                .sum::<f64>()
    };
    line.iter().map(piece_width).sum()
}

/// One string, with digits in subscripts as their Unicode forms.
pub fn flattened(line: &[Piece]) -> String {
    let lowered = |c: char| char::from_u32(c as u32 - '0' as u32 + '₀' as u32);
    let flat = |piece: &Piece| match piece.level {
        Level::Base => piece.text.clone(),
        Level::Sub if piece.text.chars().all(|c| c.is_ascii_digit()) => {
            piece.text.chars().filter_map(lowered).collect()
        }
        Level::Sub => format!("_{}", piece.text),
        Level::Super => format!("^{}", piece.text),
    };
    line.iter().map(flat).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::name;

    #[test]
    fn only_lone_letters_take_subscripts() {
        let cases = [
            ("q0", "q₀"),
            ("A_12", "A₁₂"),
            ("{q0,q1}", "{q₀,q₁}"),
            ("S'", "S′"),
            ("mod3", "mod3"),
            ("seen_a1", "seen_a1"),
            ("q_", "q_"),
            ("10", "10"),
        ];
        for (typed, shown) in cases {
            assert_eq!(flattened(&pieces(&name(typed))), shown);
        }
    }
}
