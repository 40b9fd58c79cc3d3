//! A line of SVG text in the fonts that every PDF reader has.

use roxmltree::Node;

use super::{inherited, ink, number};
use crate::render::typography::{Face, MONO_SCALE, advance};

const FONTS: [&str; 5] = [
    "Times-Roman",
    "Times-Italic",
    "Times-Bold",
    "Courier",
    "Symbol",
];
/// Characters of the font Symbol, and in the same order their codes there.
const SIGNS: &str = "αβχδεφγηικλμνπθρστωξψζΔΦΓΛΠΘΣΩΞΨ−⊥′≤∞←→•≠≡…∅∩∪⊆∈∧∨⟨⟩";
const CODES: &[u8] = b"abcdefghiklmnpqrstwxyzDFGLPQSWXY-^\xa2\xa3\xa5\xac\xae\xb7\xb9\xba\xbc\
                       \xc6\xc7\xc8\xcd\xce\xd9\xda\xe1\xf1";

/// The entries of a page's dictionary of fonts.
pub fn fonts(page: &str) -> String {
    let entry = |font: &&str| {
        let encoding = match *font {
            "Symbol" => "",
            _ => "/Encoding/WinAnsiEncoding",
        };
        format!("/{font}<</Type/Font/Subtype/Type1/BaseFont/{font}{encoding}>>")
    };
    let used = FONTS.iter().filter(|font| page.contains(**font));
    used.map(entry).collect()
}

pub fn line(element: Node) -> String {
    let mut shown = String::new();
    let mut width = 0.0;
    let mut rise = 0.0;
    for node in element.descendants() {
        if let Some(fall) = node.attribute("dy") {
            rise -= fall.parse::<f64>().unwrap_or_default();
        }
        let Some(words) = node.text().filter(|_| node.is_text()) else {
            continue;
        };
        let size = number(node, "font-size");
        let (font, face) = font(node);
        let colour = ink(node, "fill").unwrap_or_else(|| "0 0 0".to_owned());
        shown += &format!("{colour} rg {rise:.1} Ts ");
        // The size of a fixed-width span is scaled already.
        let em = size / if face == Face::Word { MONO_SCALE } else { 1.0 };
        for character in words.chars().flat_map(spelt) {
            let (font, code) = match symbol(character) {
                Some(code) => ("Symbol", code),
                None if character == '–' => (font, 0x96),
                None => (font, character as u8),
            };
            shown += &format!("/{font} {size} Tf<{code:02x}>Tj ");
            width += advance(character, face) * em;
        }
    }
    let before = match inherited(element, "text-anchor") {
        Some("middle") => width / 2.0,
        Some("end") => width,
        _ => 0.0,
    };
    let x = number(element, "x") - before;
    let y = number(element, "y");
    format!("BT 1 0 0 -1 {x:.1} {y} Tm {shown}ET\n")
}

fn font(node: Node) -> (&'static str, Face) {
    let has = |name: &str, value: &str| inherited(node, name).is_some_and(|it| it.contains(value));
    if has("font-family", "mono") {
        ("Courier", Face::Word)
    } else if has("font-style", "italic") {
        ("Times-Italic", Face::Italic)
    } else if has("font-weight", "bold") {
        ("Times-Bold", Face::Bold)
    } else {
        ("Times-Roman", Face::Prose)
    }
}

fn symbol(character: char) -> Option<u8> {
    let place = SIGNS.chars().position(|sign| sign == character)?;
    CODES.get(place).copied()
}

/// A character that none of the fonts has is shown by its code.
fn spelt(character: char) -> Vec<char> {
    if character <= 'ÿ' || character == '–' || symbol(character).is_some() {
        vec![character]
    } else {
        format!("[U+{:04X}]", u32::from(character))
            .chars()
            .collect()
    }
}
