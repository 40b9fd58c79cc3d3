//! A YAML document as a tree. An alias shares the node that it names, so no text is multiplied.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use deltahat_core::{Budget, Error, Limit, Result, Span};
use saphyr_parser::{Event, Parser, ScalarStyle};

/// Where each line of a document is in the text that the user has.
pub struct Places(Vec<Span>);

impl Places {
    pub fn of(text: &str) -> Self {
        let mut spans = Vec::new();
        let mut offset = 0;
        for line in text.split_inclusive('\n') {
            let start = offset + (line.len() - line.trim_start().len());
            if line.trim().is_empty() {
                spans.push(offset..offset);
            } else {
                spans.push(start..start + line.trim().len());
            }
            offset += line.len();
        }
        Self(spans)
    }

    /// The places of a document inside this one, which starts after the line that holds `key`.
    pub fn after(&self, key: &Node) -> Self {
        let later = self.0.iter().filter(|line| line.start > key.span.start);
        Self(later.cloned().collect())
    }

    fn line(&self, number: usize) -> Span {
        let line = self.0.get(number.saturating_sub(1)).or(self.0.last());
        line.cloned().unwrap_or_default()
    }
}

pub struct Node {
    /// Its first line.
    span: Span,
    /// The levels in it, with aliases followed.
    depth: usize,
    pub content: Content,
}

pub enum Content {
    Null,
    Text(String),
    List(Vec<Rc<Node>>),
    Map(Vec<Entry>),
}

pub type Entry = (Rc<Node>, Rc<Node>);

impl Node {
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span.clone())
    }

    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.content, Content::Null)
    }

    /// Those of a map; an empty value counts as an empty map.
    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.content {
            Content::Map(entries) => Some(entries),
            Content::Null => Some(&[]),
            _ => None,
        }
    }

    pub fn entry(&self, name: &str) -> Option<&Entry> {
        let mut entries = self.entries()?.iter();
        entries.find(|(key, _)| key.text() == Some(name))
    }

    /// The value of a key, unless it is empty.
    pub fn get(&self, name: &str) -> Option<&Node> {
        let (_, value) = self.entry(name)?;
        (!value.is_null()).then_some(value)
    }

    /// A key as the names that it lists.
    fn names(&self) -> Vec<Option<&str>> {
        match &self.content {
            Content::List(members) => members.iter().map(|member| member.text()).collect(),
            _ => vec![self.text()],
        }
    }
}

/// A list or map whose end is still to come.
struct Open {
    span: Span,
    anchor: usize,
    members: Vec<Rc<Node>>,
}

/// The first document in `text`.
pub fn parse(text: &str, places: &Places, budget: &Budget) -> Result<Rc<Node>> {
    // The parser may hold the tokens of a whole bracket before it gives the first.
    const BYTES_PER_BYTE: usize = 100;
    budget.reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: HashMap<usize, Rc<Node>> = HashMap::new();
    for event in Parser::new_from_str(text) {
        budget.tick()?;
        let (event, place) = event.map_err(|error| {
            Error::new(format!("the YAML is damaged: {}", error.info()))
                .at(places.line(error.marker().line()))
                .with_hint("indent with spaces, and put a symbol such as # or * in quotes")
        })?;
        let span = places.line(place.start.line());
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open {
                    span,
                    anchor,
                    members: Vec::new(),
                });
                budget.check(Limit::Nesting, open.len())?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(closed) = open.pop() else { break };
                let anchor = closed.anchor;
                (closed.close(event == Event::MappingEnd, budget)?, anchor)
            }
            Event::Scalar(text, style, anchor, _) => (scalar(&text, style, span), anchor),
            Event::Alias(anchor) => match anchors.get(&anchor) {
                Some(node) => (node.clone(), 0),
                None => return Err(Error::new("an alias is inside what it names").at(span)),
            },
            _ => continue,
        };
        // The parser numbers anchors from 1.
        if anchor > 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.members.push(node),
            None => return Ok(node),
        }
    }
    Err(Error::new("the document is empty"))
}

fn scalar(text: &str, style: ScalarStyle, span: Span) -> Rc<Node> {
    let is_null = style == ScalarStyle::Plain && ["", "~", "null", "Null", "NULL"].contains(&text);
    let content = if is_null {
        Content::Null
    } else {
        Content::Text(text.to_owned())
    };
    Rc::new(Node {
        span,
        depth: 0,
        content,
    })
}

impl Open {
    fn close(self, is_map: bool, budget: &Budget) -> Result<Rc<Node>> {
        let deepest = self.members.iter().map(|member| member.depth).max();
        let depth = 1 + deepest.unwrap_or(0);
        budget.check(Limit::Nesting, depth)?;
        let content = if is_map {
            Content::Map(entries(&self.members, budget)?)
        } else {
            Content::List(self.members)
        };
        Ok(Rc::new(Node {
            span: self.span,
            depth,
            content,
        }))
    }
}

/// Pairs keys with values. The key `<<` brings in what other maps have and this one lacks.
fn entries(members: &[Rc<Node>], budget: &Budget) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut seen = HashSet::new();
    let mut merged: Vec<&Rc<Node>> = Vec::new();
    for [key, value] in members.as_chunks().0 {
        budget.tick()?;
        match (key.text(), &value.content) {
            (Some("<<"), Content::List(maps)) => merged.extend(maps),
            (Some("<<"), _) => merged.push(value),
            _ if seen.insert(key.names()) => entries.push((key.clone(), value.clone())),
            (name, _) => {
                let name = name.map_or("this key".into(), |name| format!("`{name}`"));
                return Err(key.error(format!("{name} is given twice")));
            }
        }
    }
    for map in merged {
        let more = map.entries();
        for (key, value) in more.ok_or_else(|| map.error("`<<` takes a map"))? {
            budget.check(Limit::Rules, entries.len())?;
            if seen.insert(key.names()) {
                entries.push((key.clone(), value.clone()));
            }
        }
    }
    Ok(entries)
}
