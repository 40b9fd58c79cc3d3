//! One path: its nodes, and the arrows along it.

use deltahat_core::{Error, Result, Span};

use super::definitions::{Key, value};
use super::geometry::{self, Point};
use super::picture::Picture;
use super::scanner::Scanner;
use super::text::shown;
use crate::formats::drawing::{Edge, Node};

#[derive(Clone, Copy, Default)]
struct Place {
    node: Option<usize>,
    point: Option<Point>,
}

/// A line that is being drawn. It may bend at places where there is no node.
#[derive(Default)]
struct Stroke {
    from: Option<usize>,
    to: Option<usize>,
    /// It is an `edge`, which is drawn in any case and leaves the pen where it was.
    is_edge: bool,
    keys: Vec<Key>,
    labels: Vec<String>,
    span: Span,
}

pub struct Path<'a, 'p> {
    picture: &'a mut Picture<'p>,
    keys: Vec<Key>,
    pen: Place,
    strokes: Vec<Stroke>,
    /// The last stroke waits for its next coordinate.
    awaits_end: bool,
    /// The last stroke ends where the pen is, so a node is its label.
    pen_on_stroke: bool,
}

impl<'a, 'p> Path<'a, 'p> {
    pub fn new(picture: &'a mut Picture<'p>) -> Result<Self> {
        Ok(Self {
            keys: picture.keys("every path")?,
            picture,
            pen: Place {
                node: None,
                point: Some((0.0, 0.0)),
            },
            strokes: Vec::new(),
            awaits_end: false,
            pen_on_stroke: false,
        })
    }

    /// `place` gives the span of the operation that has so many bytes of the text from its start
    /// on.
    pub fn read(mut self, text: &str, place: impl Fn(usize) -> Span) -> Result<()> {
        let mut text = Scanner::new(text);
        while text.peek().is_some() {
            self.picture.budget.tick()?;
            let span = place(text.rest.len());
            self.operation(&mut text, &span)
                .map_err(|error| error.at(span))?;
        }
        if self.awaits_end {
            return Err(Error::new("this path ends in the middle of an arrow"));
        }
        for stroke in std::mem::take(&mut self.strokes) {
            let span = stroke.span.clone();
            self.draw(stroke).map_err(|error| error.at(span))?;
        }
        Ok(())
    }

    fn operation(&mut self, text: &mut Scanner, span: &Span) -> Result<()> {
        if let Some(list) = text.brackets()? {
            let keys = self.picture.keys(list)?;
            match self.strokes.last_mut().filter(|_| self.awaits_end) {
                Some(stroke) => stroke.keys.extend(keys),
                None => self.keys.extend(keys),
            }
            return Ok(());
        }
        let is_relative = text.eat("++") || text.eat("+");
        if let Some(coordinate) = text.parentheses()? {
            let place = if is_relative {
                Place::default()
            } else {
                self.locate(coordinate)?
            };
            self.reach(place);
            return Ok(());
        }
        if ["--", "-|", "|-"].iter().any(|sign| text.eat(sign)) {
            return self.start_stroke(false, span);
        }
        if text.eat("..") {
            // Only the ends of a curve matter.
            let mut ahead = *text;
            if ahead.eat("controls") {
                while !ahead.eat("..") && ahead.peek().is_some() {
                    if ahead.parentheses()?.is_none() {
                        ahead.argument()?;
                    }
                }
                *text = ahead;
            }
            return self.start_stroke(false, span);
        }
        match text.letters() {
            "edge" => self.start_stroke(true, span),
            "to" => self.start_stroke(false, span),
            "node" => self.node(text, false),
            "coordinate" => self.node(text, true),
            "cycle" => {
                self.reach(Place::default());
                Ok(())
            }
            "rectangle" | "grid" | "circle" | "ellipse" => {
                text.brackets()?;
                text.parentheses()?;
                self.reach(Place::default());
                Ok(())
            }
            word => {
                let word = if word.is_empty() {
                    text.argument()?
                } else {
                    word
                };
                let hint = match word {
                    "\\node" | "\\draw" | "\\path" => "a `;` is missing before it",
                    _ => "draw each arrow with `edge`, `to` or `--`",
                };
                Err(Error::new(format!("`{word}` cannot be read in a path")).with_hint(hint))
            }
        }
    }

    fn locate(&self, coordinate: &str) -> Result<Place> {
        let mut text = Scanner::new(coordinate);
        text.brackets()?;
        let name = text.rest.trim();
        if name.is_empty() {
            return Ok(self.pen);
        }
        if let Some(node) = self.picture.find(name) {
            return Ok(Place {
                node: Some(node).filter(|node| !self.picture.coordinates.contains(node)),
                point: self.picture.drawing.nodes[node].position,
            });
        }
        if !name.contains([',', ':', '$', '|']) && !name.starts_with("current ") {
            return Err(Error::new(format!("no node is called `{name}`")));
        }
        Ok(Place {
            node: None,
            point: geometry::point(name),
        })
    }

    fn start_stroke(&mut self, is_edge: bool, span: &Span) -> Result<()> {
        if self.awaits_end {
            return Err(Error::new("the arrow before this one has no end"));
        }
        self.awaits_end = true;
        let bends = !is_edge && self.pen_on_stroke && self.pen.node.is_none();
        if !bends {
            let keys = if is_edge { "every edge" } else { "every to" };
            self.strokes.push(Stroke {
                from: self.pen.node,
                is_edge,
                keys: self.picture.keys(keys)?,
                span: span.clone(),
                ..Stroke::default()
            });
        }
        Ok(())
    }

    fn reach(&mut self, place: Place) {
        let ends_stroke = std::mem::take(&mut self.awaits_end);
        let stroke = self.strokes.last_mut().filter(|_| ends_stroke);
        let is_edge = stroke.as_ref().is_some_and(|stroke| stroke.is_edge);
        self.pen_on_stroke = stroke.is_some() && !is_edge;
        if let Some(stroke) = stroke {
            // TikZ draws a loop back to where it started, whatever end is named.
            let is_loop = |key: &Key| key.name == "loop" || key.name.starts_with("loop ");
            stroke.to = if stroke.keys.iter().any(is_loop) {
                stroke.from
            } else {
                place.node
            };
        }
        if !is_edge {
            self.pen = place;
        }
    }

    fn node(&mut self, text: &mut Scanner, is_coordinate: bool) -> Result<()> {
        let mut keys = self.picture.keys("every node")?;
        let mut name = None;
        let mut at = self.pen.point;
        let content = loop {
            if let Some(list) = text.brackets()? {
                keys.extend(self.picture.keys(list)?);
            } else if text.eat("at") {
                at = self.locate(text.parentheses()?.unwrap_or_default())?.point;
            } else if let Some(content) = text.group()? {
                break content;
            } else if (name.is_none() || !is_coordinate) && text.peek() == Some('(') {
                name = text.parentheses()?;
            } else if is_coordinate {
                break "";
            } else {
                return Err(Error::new("this node has no text in braces"));
            }
        };
        let has = |name: &str| value(&keys, name).is_some();
        let is_declared_state = keys.iter().any(|key| key.name.starts_with("state"));
        let follows_bare_edge = self.strokes.last().is_some_and(|stroke| {
            stroke.is_edge && stroke.labels.is_empty() && stroke.from == self.pen.node
        });
        let is_label = self.awaits_end || self.pen_on_stroke || follows_bare_edge;
        if let Some(stroke) = self.strokes.last_mut().filter(|_| is_label)
            && !is_coordinate
            && !is_declared_state
        {
            stroke.labels.push(content.to_owned());
            return Ok(());
        }
        let is_coordinate = is_coordinate || has("coordinate");
        let is_outlined = value(&keys, "draw").is_some_and(|colour| colour != "none");
        let is_round = ["circle", "ellipse", "circle split"]
            .iter()
            .any(|shape| has(shape) || value(&keys, "shape") == Some(shape));
        let is_hidden = value(&keys, "draw") == Some("none");
        let is_start = keys.iter().any(|key| marks(key, &["initial", "start"]));
        let is_final = keys
            .iter()
            .any(|key| marks(key, &["accepting", "accept", "final"]))
            || has("double distance")
            || value(&keys, "double").is_some_and(|colour| colour != "none");
        let is_drawn_state = is_declared_state || (is_round && (is_outlined || has("fill")));
        let id = name
            .or(value(&keys, "name"))
            .unwrap_or_default()
            .trim()
            .to_owned();
        if let Some(place) = value(&keys, "at") {
            at = self.locate(place.trim_matches(['(', ')']))?.point;
        }
        let placing = [&self.picture.scope[..], &keys].concat();
        let position = geometry::centre(&placing, at, |other| {
            self.picture.drawing.nodes[self.picture.find(other)?].position
        });
        let node = Node {
            // Only a name is lost if the text cannot be read.
            text: shown(content).unwrap_or_else(|_| id.clone()),
            id,
            is_state: !is_coordinate && ((is_drawn_state && !is_hidden) || is_start || is_final),
            is_start,
            is_final,
            position,
        };
        let index = self.picture.add_node(node, is_coordinate)?;
        if !is_label {
            self.pen = Place {
                node: Some(index).filter(|_| !is_coordinate),
                point: at,
            };
        }
        Ok(())
    }

    fn draw(&mut self, mut stroke: Stroke) -> Result<()> {
        let keys = [&self.picture.scope[..], &self.keys, &stroke.keys].concat();
        let is_drawn = match value(&stroke.keys, "draw") {
            None if stroke.is_edge => true,
            _ => value(&keys, "draw").is_some_and(|colour| colour != "none"),
        };
        if !is_drawn {
            return Ok(());
        }
        for key in self.keys.iter().chain(&stroke.keys) {
            match key.name.as_str() {
                "edge label" | "edge label'" => stroke.labels.push(key.value.clone()),
                "edge node" => {
                    let mut node = Scanner::new(&key.value);
                    node.eat("node");
                    node.brackets()?;
                    stroke.labels.push(node.argument()?.to_owned());
                }
                _ => {}
            }
        }
        let tips = keys.iter().rev().find_map(arrow_tips);
        let joins_nodes = stroke.from.is_some() && stroke.to.is_some();
        let touches_node = stroke.from.is_some() || stroke.to.is_some();
        let has_tip = tips.is_some_and(|(back, forth)| back || forth);
        let is_decoration = !has_tip && !joins_nodes && (!touches_node || stroke.labels.is_empty());
        if is_decoration {
            return Ok(());
        }
        let labels: Result<Vec<String>> = stroke.labels.iter().map(|label| shown(label)).collect();
        let label = labels?.join("\n");
        let (back, forth) = tips.unwrap_or_default();
        let edge = |from, to| Edge {
            from,
            to,
            label: label.clone(),
            span: stroke.span.clone(),
        };
        if forth || !back {
            self.picture.add_edge(edge(stroke.from, stroke.to))?;
        }
        if back {
            self.picture.add_edge(edge(stroke.to, stroke.from))?;
        }
        Ok(())
    }
}

/// Whether the key is one of the `words`, as in `initial above`, and no setting such as
/// `initial text=`.
fn marks(key: &Key, words: &[&str]) -> bool {
    let (first, rest) = key.name.split_once(' ').unwrap_or((&key.name, ""));
    let is_variant = ["", "above", "below", "left", "right", "state"].contains(&rest);
    words.contains(&first) && (is_variant || rest.starts_with("by "))
}

/// If the key chooses arrow tips: whether there is one at the start, and one at the end.
fn arrow_tips(key: &Key) -> Option<(bool, bool)> {
    let tips = if key.name == "arrows" {
        &key.value
    } else {
        &key.name
    };
    let (start, end) = tips.split_once('-')?;
    let is_tip = |tip: &str| {
        let names = ["<", ">", "latex", "stealth", "triangle", "angle", "barb"];
        let tip = tip.to_lowercase();
        tip.trim_matches(['{', '}']) == "to" || names.iter().any(|name| tip.contains(name))
    };
    let tips = (is_tip(start), is_tip(end));
    (tips.0 || tips.1 || key.name == "-").then_some(tips)
}
