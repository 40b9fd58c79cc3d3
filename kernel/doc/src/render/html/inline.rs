//! Running text as HTML.

use crate::Text;
use crate::render::palette::colour;
use crate::render::typography::{Face, Level, Piece, pieces, visible};

/// Most text fonts print a combining hat through the top of a δ.
const DELTA_HAT: &str = "δ<span style='display:inline-block;width:0;position:relative;left:-0.\
                         38em;top:-0.24em'>ˆ</span>";

/// For element content, and for attribute values in double quotes, in HTML and in SVG.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(visible(c)),
        }
    }
    escaped
}

/// For an attribute value in single quotes, where the many double quotes of JSON can stay.
pub(super) fn in_single_quotes(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('\'', "&#39;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

pub fn inline(text: &Text) -> String {
    let stretch = |same: &[Piece]| {
        let content: String = same.iter().map(piece).collect();
        match colour(same[0].tone) {
            Some(hex) => format!("<span style='color:#{hex}'>{content}</span>"),
            None => content,
        }
    };
    pieces(text)
        .chunk_by(|a, b| a.tone == b.tone)
        .map(stretch)
        .collect()
}

fn piece(piece: &Piece) -> String {
    let face = match piece.face {
        Face::Prose | Face::Math => None,
        Face::Bold => Some("b"),
        Face::Italic | Face::Emphasis => Some("i"),
        Face::Word | Face::Code => Some("samp"),
    };
    let level = match piece.level {
        Level::Base => None,
        Level::Sub => Some("sub"),
        Level::Super => Some("sup"),
    };
    let content = escape(&piece.text)
        .replace('\n', "<br>")
        .replace("  ", " \u{a0}");
    let content = content.replace("δ\u{302}", DELTA_HAT);
    [face, level]
        .into_iter()
        .flatten()
        .chain(std::iter::repeat_n("sup", piece.storey))
        .fold(content, |inner, tag| format!("<{tag}>{inner}</{tag}>"))
}
