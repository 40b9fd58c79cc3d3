//! Running text as LaTeX: prose as prose, and the rest between dollar signs.

use super::characters::{escape, sign, typewriter};
use crate::render::palette::tone_name;
use crate::render::typography::{Face, Level, Piece, pieces, width};
use crate::{Text, Tone};

/// A formula wider than this many ems is given places to break.
const WIDEST_UNBROKEN: f64 = 16.0;

pub fn inline(text: &Text) -> String {
    line(&pieces(text))
}

/// For use inside maths.
pub fn formula(text: &Text) -> String {
    toned(&pieces(text), |same| maths(same, false))
}

pub fn line(pieces: &[Piece]) -> String {
    let is_prose = |piece: &Piece| {
        matches!(
            piece.face,
            Face::Prose | Face::Bold | Face::Emphasis | Face::Code
        )
    };
    let stretch = |same: &[Piece]| {
        if is_prose(&same[0]) {
            toned(same, |same| same.iter().map(prose).collect())
        } else {
            format!(
                "${}$",
                toned(same, |same| maths(same, width(pieces) > WIDEST_UNBROKEN))
            )
        }
    };
    pieces
        .chunk_by(|a, b| is_prose(a) == is_prose(b))
        .map(stretch)
        .collect()
}

pub fn colour_name(tone: Tone) -> String {
    format!("dh{}", tone_name(tone))
}

fn toned(pieces: &[Piece], set: impl Fn(&[Piece]) -> String) -> String {
    let stretch = |same: &[Piece]| match same[0].tone {
        Tone::Normal => set(same),
        tone => format!("\\dhtone{{{}}}{{{}}}", colour_name(tone), set(same)),
    };
    pieces
        .chunk_by(|a, b| a.tone == b.tone)
        .map(stretch)
        .collect()
}

fn prose(piece: &Piece) -> String {
    match piece.face {
        Face::Bold => format!("\\textbf{{{}}}", escape(&piece.text)),
        Face::Emphasis => format!("\\emph{{{}}}", escape(&piece.text)),
        Face::Code | Face::Word => breakable_typewriter(&piece.text),
        _ => escape(&piece.text),
    }
}

pub fn breakable_typewriter(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let size = if chars.len() > 24 { 8 } else { 24 };
    chars
        .chunks(size)
        .map(|part| typewriter(&String::from_iter(part)))
        .collect::<Vec<_>>()
        .join("\\allowbreak%\n")
}

fn maths(pieces: &[Piece], breakable: bool) -> String {
    let mut tex = String::new();
    // Whether the last base still has room for a subscript, and for a superscript.
    let mut room = [false, false];
    for same in pieces.chunk_by(|a, b| a.level == b.level) {
        let piece = |piece: &Piece| match piece.face {
            Face::Word if breakable && piece.text.ends_with(' ') => {
                breakable_typewriter(&piece.text) + "\\allowbreak "
            }
            Face::Word => breakable_typewriter(&piece.text),
            Face::Code => typewriter(&piece.text),
            Face::Prose | Face::Bold | Face::Emphasis => format!("\\text{{{}}}", prose(piece)),
            Face::Math | Face::Italic => signs(piece, breakable && piece.level == Level::Base),
        };
        let raised = |each: &Piece| {
            (0..each.storey).fold(piece(each), |inner, _| format!("{{}}^{{{inner}}}"))
        };
        let content: String = same.iter().map(raised).collect();
        if same[0].level == Level::Base {
            tex += &content;
            room = [true; 2];
            continue;
        }
        let (slot, mark) = if same[0].level == Level::Sub {
            (0, '_')
        } else {
            (1, '^')
        };
        if !std::mem::take(&mut room[slot]) {
            tex += "{}";
        }
        tex += &format!("{mark}{{{content}}}");
    }
    if tex.is_empty() { "{}".to_owned() } else { tex }
}

/// TeX spaces these itself, so a typed space beside one is dropped.
fn is_spaced(c: char) -> bool {
    "=<>+−,;:∈∉⊆⊂⊇∪∩×·∘∧∨⊢≤≥≠≡≈→←↔⇒⇔↦∣".contains(c)
}

fn signs(piece: &Piece, breakable: bool) -> String {
    let chars: Vec<char> = piece.text.chars().collect();
    let mut tex = String::new();
    let mut at = 0;
    while let Some(&c) = chars.get(at) {
        let letters = chars[at..]
            .iter()
            .take_while(|c| c.is_ascii_alphabetic())
            .count();
        let marked = chars
            .get(at + 1)
            .is_some_and(|next| ('\u{300}'..='\u{36f}').contains(next));
        let len = if marked { 2 } else { letters.max(1) };
        let part = String::from_iter(&chars[at..at + len]);
        let beside_spaced = [at.wrapping_sub(1), at + 1]
            .iter()
            .any(|&at| chars.get(at).is_some_and(|&c| is_spaced(c)));
        tex += &match c {
            _ if marked => format!("\\text{{{}}}", escape(&part)),
            _ if letters == 1 && piece.face == Face::Italic => part,
            _ if letters > 0 && piece.face == Face::Italic => format!("\\mathit{{{part}}}"),
            _ if letters > 0 => format!("\\mathrm{{{part}}}"),
            ' ' if beside_spaced => " ".to_owned(),
            ' ' | '\u{a0}' if breakable => "\\ \\allowbreak\n".to_owned(),
            ' ' | '\u{a0}' => "\\ ".to_owned(),
            ',' if breakable => ",\\allowbreak\n".to_owned(),
            '*' if piece.level == Level::Base => "{^*}".to_owned(),
            '*' => part,
            _ if c.is_ascii_digit() || "()+-=<>,./|:;!?".contains(c) => part,
            '[' | ']' => format!("{{{c}}}"),
            '{' | '}' | '#' | '%' | '&' | '_' => format!("\\{c}"),
            '\'' => "{'}".to_owned(),
            _ => sign(c).unwrap_or_else(|| format!("\\text{{{}}}", escape(&part))),
        };
        at += len;
    }
    tex
}
