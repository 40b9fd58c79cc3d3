//! XML in and out, as far as JFLAP uses it.

use deltahat_core::{Budget, Error, Limit, Parsed, Result};
use encoding_rs::Encoding;
use roxmltree::{Document, Node};

use crate::formats::text;

/// The text of an XML file, in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<Parsed<String>> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head
        .split_once("encoding=")
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    text::decode(
        bytes,
        label.and_then(|label| Encoding::for_label(label.as_bytes())),
    )
}

/// A document type is refused, so no entity is ever expanded or fetched.
pub fn parse<'a>(text: &'a str, budget: &Budget) -> Result<Document<'a>> {
    const BYTES_PER_TAG: usize = 150;
    let damaged = |cause: String| Error::new(cause).with_hint("open it in JFLAP and save it again");
    if text.trim().is_empty() {
        return Err(damaged("the file is empty".into()));
    }
    if !text.trim_start().starts_with('<') {
        return Err(
            Error::new("this is not a JFLAP file: it is not XML").with_hint("check its extension")
        );
    }
    budget.reserve(count_tags(text, budget)? * BYTES_PER_TAG)?;
    Document::parse(text.trim_start()).map_err(|error| match error {
        roxmltree::Error::DtdDetected => damaged(
            "the file has a DOCTYPE, which JFLAP never writes; entities are not read".into(),
        ),
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            damaged("the file is cut short: its XML stops in the middle".into())
        }
        other => damaged(format!("the XML is damaged: {other}")),
    })
}

/// Also checks their depth, because the parser recurses.
fn count_tags(text: &str, budget: &Budget) -> Result<usize> {
    let mut rest = text;
    let mut depth = 0_usize;
    let mut count = 0;
    while let Some((_, tag)) = rest.split_once('<') {
        count += 1;
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .iter()
            .find(|(open, _)| tag.starts_with(open));
        if let Some((_, close)) = skipped {
            rest = tag.split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let ends = |c: char| {
            quote = if quote == Some(c) {
                None
            } else {
                quote.or(Some(c).filter(|c| "\"'".contains(*c)))
            };
            c == '>' && quote.is_none()
        };
        let inside = &tag[..tag.find(ends).unwrap_or(tag.len())];
        depth = if inside.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!inside.ends_with('/'))
        };
        budget.check(Limit::Nesting, depth)?;
        rest = &tag[inside.len()..];
    }
    Ok(count)
}

pub fn children<'a>(node: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children()
        .filter(move |child| child.has_tag_name(name))
}

pub fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// Never trimmed, because a space is a symbol.
pub fn content(node: Node) -> String {
    let parts = node
        .children()
        .filter(Node::is_text)
        .filter_map(|part| part.text());
    text::composed(&parts.collect::<String>()).into_owned()
}

/// The content of a child, which is empty if there is none.
pub fn field<'a>(node: Node<'a, 'a>, name: &str) -> String {
    child(node, name).map(content).unwrap_or_default()
}

/// An error about `node`, with its line.
pub fn fault(node: Node, message: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "{message}, on line {}",
        node.document().text_pos_at(node.range().start).row
    ))
}

/// Indented elements.
#[derive(Default)]
pub struct Writer {
    text: String,
    open: Vec<&'static str>,
}

impl Writer {
    /// The bytes written so far.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn open(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        self.start(name, attributes);
        self.text += ">\n";
        self.open.push(name);
    }

    pub fn close(&mut self) {
        if let Some(name) = self.open.pop() {
            self.text += &format!("{}</{name}>\n", "\t".repeat(self.open.len()));
        }
    }

    pub fn leaf(&mut self, name: &str, content: &str) {
        self.leaf_with(name, &[], content);
    }

    pub fn leaf_with(&mut self, name: &str, attributes: &[(&str, &str)], content: &str) {
        self.start(name, attributes);
        self.text += &if content.is_empty() {
            "/>\n".into()
        } else {
            format!(">{}</{name}>\n", escape(content))
        };
    }

    pub fn finish(mut self) -> Result<String> {
        while !self.open.is_empty() {
            self.close();
        }
        let is_forbidden =
            |c: &char| (*c < ' ' && !"\t\n".contains(*c)) || matches!(c, '\u{fffe}' | '\u{ffff}');
        match self.text.chars().find(is_forbidden) {
            Some(character) => Err(Error::new(format!(
                "XML cannot hold the character {}",
                character.escape_unicode()
            ))),
            None => Ok(format!(
                "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n{}",
                self.text
            )),
        }
    }

    fn start(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.text += &format!("{}<{name}", "\t".repeat(self.open.len()));
        for (key, value) in attributes {
            self.text += &format!(" {key}=\"{}\"", escape(value));
        }
    }
}

fn escape(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\t', "&#9;"),
        ('\n', "&#10;"),
        ('\r', "&#13;"),
    ];
    entities
        .iter()
        .fold(text.to_owned(), |text, (character, entity)| {
            text.replace(*character, entity)
        })
}
