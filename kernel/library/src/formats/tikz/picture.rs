//! The statements of one picture.

use std::collections::{HashMap, HashSet};

use deltahat_core::{Budget, Error, Limit, Result, Span};

use super::definitions::{DEEPEST, Definitions, Key, too_deep};
use super::path::Path;
use super::scanner::{Scanner, split, unbraced};
use super::text::is_only_looks;
use crate::formats::drawing::{Drawing, Edge, Node};

const PIXELS_PER_CENTIMETRE: f64 = 50.0;

pub struct Picture<'a> {
    pub budget: &'a Budget,
    /// Its positions are as [`super::geometry`] has them until it is finished.
    pub drawing: Drawing,
    /// The options of the picture and of the open scopes.
    pub scope: Vec<Key>,
    /// The nodes that are only places, so that a line may pass through them.
    pub coordinates: HashSet<usize>,
    definitions: Definitions,
    names: HashMap<String, usize>,
    /// The length of `scope` outside each open scope.
    scope_starts: Vec<usize>,
}

/// Where the text being read stands in the file.
#[derive(Clone)]
enum Origin {
    /// It is the file's own text, and ends here.
    EndsAt(usize),
    /// It comes from the macro or loop here.
    Expansion(Span),
}

impl Origin {
    /// The place that has `left` bytes of the text from it on.
    fn span(&self, left: usize) -> Span {
        match self {
            Self::EndsAt(end) => end.saturating_sub(left)..end.saturating_sub(left) + 1,
            Self::Expansion(span) => span.clone(),
        }
    }
}

/// The drawing in `body`, which ends at the offset `end` of its file.
pub fn read(body: &str, end: usize, definitions: Definitions, budget: &Budget) -> Result<Drawing> {
    let mut picture = Picture {
        budget,
        drawing: Drawing::default(),
        scope: Vec::new(),
        coordinates: HashSet::new(),
        definitions,
        names: HashMap::new(),
        scope_starts: Vec::new(),
    };
    let origin = Origin::EndsAt(end);
    let mut text = Scanner::new(body);
    let opened = picture.open_scope("every picture", &mut text);
    opened.map_err(|error| error.at(origin.span(body.len())))?;
    picture.run(text.rest, &origin, 0)?;
    for node in &mut picture.drawing.nodes {
        let pixels = |(x, y): (f64, f64)| (x * PIXELS_PER_CENTIMETRE, -PIXELS_PER_CENTIMETRE * y);
        node.position = node.position.map(pixels);
    }
    Ok(picture.drawing)
}

impl Picture<'_> {
    pub fn keys(&mut self, list: &str) -> Result<Vec<Key>> {
        let mut keys = self.definitions.keys(list, self.budget)?;
        if keys.iter().any(|key| key.name.starts_with("state")) {
            keys.splice(..0, self.definitions.keys("every state", self.budget)?);
        }
        Ok(keys)
    }

    /// The node that `q` or `q.north` names.
    pub fn find(&self, name: &str) -> Option<usize> {
        let without_anchor = || self.names.get(name.rsplit_once('.')?.0.trim());
        self.names.get(name).or_else(without_anchor).copied()
    }

    pub fn add_node(&mut self, node: Node, is_coordinate: bool) -> Result<usize> {
        let index = self.drawing.nodes.len();
        self.budget.check(Limit::States, index)?;
        self.names.insert(node.id.clone(), index);
        self.coordinates.extend(is_coordinate.then_some(index));
        self.drawing.nodes.push(node);
        Ok(index)
    }

    pub fn add_edge(&mut self, edge: Edge) -> Result<()> {
        self.drawing.edges.push(edge);
        self.budget.check(Limit::Rules, self.drawing.edges.len())
    }

    fn open_scope(&mut self, style: &str, text: &mut Scanner) -> Result<()> {
        let list = text.brackets()?.unwrap_or_default();
        let list = self.definitions.expand(list, self.budget)?;
        let keys = self.keys(&format!("{style},{list}"))?;
        self.scope_starts.push(self.scope.len());
        self.scope.extend(keys);
        Ok(())
    }

    fn run(&mut self, text: &str, origin: &Origin, depth: usize) -> Result<()> {
        if depth > DEEPEST {
            return Err(too_deep());
        }
        let mut text = Scanner::new(text);
        while text.peek().is_some() {
            self.budget.tick()?;
            let span = origin.span(text.rest.len());
            self.statement(&mut text, origin, depth)
                .map_err(|error| error.at(span))?;
        }
        Ok(())
    }

    fn statement(&mut self, text: &mut Scanner, origin: &Origin, depth: usize) -> Result<()> {
        let expansion = Origin::Expansion(origin.span(text.rest.len()));
        if [";", "{", "}", "&"].iter().any(|sign| text.eat(sign)) {
            return Ok(());
        }
        let Some(command) = text.command() else {
            let word = text.rest.split_whitespace().next().unwrap_or_default();
            return Err(Error::new(format!("`{word}` is outside any path"))
                .with_hint("is there a `;` too many before it?"));
        };
        if let Some(body) = self.definitions.call(command, text, self.budget)? {
            return self.run(&body, &expansion, depth + 1);
        }
        if command == "tikzset" {
            let keys = self.keys(text.argument()?)?;
            self.scope.extend(keys);
            return Ok(());
        }
        if self.definitions.define(command, text, self.budget)? {
            return Ok(());
        }
        match command {
            "node" | "coordinate" => self.path(command, text, origin)?,
            "path" | "fill" | "shade" => self.path("", text, origin)?,
            "draw" | "filldraw" => self.path("[draw]", text, origin)?,
            "useasboundingbox" | "clip" => drop(text.until(';')),
            "foreach" => self.foreach(text, &expansion, depth + 1)?,
            "matrix" => {
                while text.brackets()?.or(text.parentheses()?).is_some() || text.eat("at") {}
                self.run(text.argument()?, &expansion, depth + 1)?;
            }
            "begin" => match text.argument()? {
                "scope" => self.open_scope("every scope", text)?,
                "pgfonlayer" => drop(text.argument()?),
                other => return Err(cannot_expand(&format!("begin{{{other}}}"))),
            },
            "end" => {
                if text.argument()? == "scope" {
                    self.scope
                        .truncate(self.scope_starts.pop().unwrap_or_default());
                }
            }
            "usetikzlibrary" | "color" | "label" => drop(text.argument()?),
            "\\" => drop(text.brackets()?),
            "pause" => {}
            _ if is_only_looks(command) => {}
            _ => return Err(cannot_expand(command)),
        }
        Ok(())
    }

    /// Reads a path up to its `;`, as if `opening` stood at its start.
    fn path(&mut self, opening: &str, text: &mut Scanner, origin: &Origin) -> Result<()> {
        let start = origin.span(text.rest.len() + 1);
        let typed = text
            .until(';')
            .ok_or_else(|| Error::new("this path has no `;` at its end"))?;
        let expanded = self.definitions.expand(typed, self.budget)?;
        let is_as_typed = expanded == typed;
        let place = |left: usize| {
            if is_as_typed && left <= typed.len() {
                origin.span(left + 1 + text.rest.len())
            } else {
                start.clone()
            }
        };
        Path::new(self)?.read(&format!("{opening} {expanded}"), place)
    }

    fn foreach(&mut self, text: &mut Scanner, origin: &Origin, depth: usize) -> Result<()> {
        let mut variables = Vec::new();
        while let Some(variable) = text.command() {
            variables.push(variable);
            text.eat("/");
        }
        if !text.eat("in") {
            return Err(cannot_expand("foreach"));
        }
        let list = self.definitions.expand(text.argument()?, self.budget)?;
        let body = match text.group()? {
            Some(body) => body.to_owned(),
            None => format!(
                "{};",
                text.until(';').ok_or_else(|| cannot_expand("foreach"))?
            ),
        };
        let outside = self.definitions.clone();
        for item in items(&list, self.budget)? {
            let values = split(&item, '/');
            for (index, variable) in variables.iter().enumerate() {
                let value = match variables.len() {
                    1 => item.as_str(),
                    _ => values[index.min(values.len() - 1)],
                };
                self.definitions
                    .set_macro(variable, 0, None, unbraced(value));
            }
            self.run(&body, origin, depth)?;
        }
        self.definitions = outside;
        Ok(())
    }
}

/// The items of a loop's list, with the dots between whole numbers filled in.
fn items(list: &str, budget: &Budget) -> Result<Vec<String>> {
    let mut items: Vec<String> = Vec::new();
    let parts = split(list, ',');
    for (index, part) in parts.iter().enumerate() {
        if !part.contains("...") {
            items.extend(Some(part.to_string()).filter(|part| !part.is_empty()));
            continue;
        }
        let number = |index: Option<usize>| parts.get(index?)?.parse::<i32>().ok().map(i64::from);
        let ends = number(index.checked_sub(1)).zip(number(Some(index + 1)));
        let (first, last) = ends.ok_or_else(|| cannot_expand("foreach"))?;
        let step = number(index.checked_sub(2)).map_or((last - first).signum(), |n| first - n);
        if (step == 0 && first != last) || (step != 0 && (last - first) % step != 0) {
            return Err(cannot_expand("foreach"));
        }
        for count in 1..(last - first).checked_div(step).unwrap_or(0) {
            budget.check(Limit::States, items.len())?;
            items.push((first + count * step).to_string());
        }
    }
    Ok(items)
}

fn cannot_expand(command: &str) -> Error {
    Error::new(format!("`\\{command}` cannot be expanded here"))
        .with_hint("write out the nodes and edges that it draws, or remove it if it draws none")
}
