//! Machines drawn in Graphviz's DOT.

mod text;
mod tokens;

use std::collections::{HashMap, HashSet};

use deltahat_core::{Budget, Error, Limit, Parsed, Result, Span};
use deltahat_lang::Value;
use deltahat_lang::paste::Extent;
use graphviz_rust::dot_structures::{Attribute, EdgeTy, Graph, GraphAttributes, Id, Stmt, Vertex};

use self::tokens::{NO_NODE, Token, plain_lines, tokens};
use super::drawing::{Drawing, Edge, Node, says_start};
use super::table::Request;

pub fn recognises(text: &str) -> bool {
    let mut head = tokens(text).take(4).skip_while(|token| token.is("strict"));
    head.next().is_some_and(|token| token.is("digraph"))
        && head
            .find(|token| !token.is_name())
            .is_some_and(|token| token.is("{"))
}

pub fn extent(text: &str) -> Option<Extent> {
    let first_line = || text.lines().next().unwrap_or_default();
    let has_keyword = ["digraph", "strict "]
        .iter()
        .any(|word| text.starts_with(word));
    // A lone `digraph` on its line may be somebody's variable.
    let is_alone = || first_line().trim() == "digraph";
    if !has_keyword || !recognises(text) || (is_alone() && !has_attributes(text)) {
        return None;
    }
    let mut depth = 0_usize;
    let end = tokens(text).find(|token| {
        depth += usize::from(token.is("{"));
        depth -= usize::from(token.is("}"));
        depth == 0 && token.is("}")
    });
    Some(end.map_or(Extent::Unclosed, |end| Extent::Closed(end.span.end)))
}

/// Whether the first braces hold an attribute list, as no set or map does.
fn has_attributes(text: &str) -> bool {
    let mut body = tokens(text).take_while(|token| !token.is("}"));
    body.any(|token| token.is("[")) && body.any(|token| token.is("="))
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    const BYTES_PER_BYTE: usize = 400;
    request
        .budget
        .reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let tokens: Vec<Token> = tokens(text).collect();
    let Graph::DiGraph { strict, stmts, .. } = parse(&tokens, request.budget)? else {
        return Err(Error::new("the edges of a `graph` have no direction")
            .at(tokens[0].span.clone())
            .with_hint("a machine is a `digraph`, with `->`"));
    };
    let mut graph = Digraph {
        tokens: &tokens,
        budget: request.budget,
        numbers: HashMap::new(),
        nodes: Vec::new(),
        edges: Vec::new(),
    };
    graph.walk(&stmts, Defaults::default())?;
    graph.drawing(strict)?.machine(request)
}

fn parse(tokens: &[Token], budget: &Budget) -> Result<Graph> {
    let is_header = |token: &&Token| token.is("digraph");
    if let Some(second) = tokens.iter().filter(is_header).nth(1) {
        let error = Error::new("here a second graph starts").at(second.span.clone());
        return Err(error.with_hint("keep one graph in each file"));
    }
    let lines = plain_lines(tokens, budget)?;
    let plain: Vec<&str> = lines.iter().map(|(line, _)| line.as_str()).collect();
    let unexpected = |line: Option<usize>| match line.and_then(|line| lines.get(line)) {
        Some(&(_, number)) => Error::new(format!("`{}` cannot stand here", tokens[number].text))
            .at(tokens[number].span.clone())
            .with_hint("a name or label with signs in it goes in double quotes"),
        None => {
            let end = tokens.last().map_or(0..0, |last| last.span.clone());
            Error::new("the text ends before the graph does").at(end)
        }
    };
    graphviz_rust::parse(&(plain.join("\n") + "\n")).map_err(|report| {
        // The report starts ` --> line:column`.
        let mut numbers = report.split(|c: char| !c.is_ascii_digit());
        let line = numbers.find_map(|digits| digits.parse::<usize>().ok());
        unexpected(line.and_then(|line| line.checked_sub(1)))
    })
}

/// By their names in lower case.
type Attributes<'a> = HashMap<String, &'a Token<'a>>;

#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

struct Link<'a> {
    from: usize,
    to: usize,
    attributes: Attributes<'a>,
    span: Span,
}

struct Digraph<'a> {
    tokens: &'a [Token<'a>],
    budget: &'a Budget,
    numbers: HashMap<&'a str, usize>,
    nodes: Vec<(&'a Token<'a>, Attributes<'a>)>,
    edges: Vec<Link<'a>>,
}

/// The attributes that say something about the machine.
const TELLING: [&str; 9] = [
    "label",
    "xlabel",
    "taillabel",
    "headlabel",
    "shape",
    "style",
    "peripheries",
    "pos",
    "dir",
];

fn value<'a>(attributes: &Attributes<'a>, name: &str) -> &'a str {
    attributes.get(name).map_or("", |token| token.text)
}

impl<'a> Digraph<'a> {
    fn token(&self, id: &Id) -> Option<&'a Token<'a>> {
        let Id::Plain(name) = id else { return None };
        self.tokens
            .get(name.strip_prefix('n')?.parse::<usize>().ok()?)
    }

    fn attributes(&self, list: &[Attribute]) -> Attributes<'a> {
        let pair = |Attribute(name, value): &Attribute| {
            let name = self.token(name)?.text.to_lowercase();
            TELLING
                .contains(&name.as_str())
                .then_some((name, self.token(value)?))
        };
        list.iter().filter_map(pair).collect()
    }

    /// A node takes the defaults that hold where it is first named.
    fn mention(&mut self, id: &Id, defaults: &Defaults<'a>) -> Vec<(usize, Span)> {
        let Some(name) = self.token(id) else {
            return Vec::new();
        };
        let number = *self.numbers.entry(name.text).or_insert_with(|| {
            self.nodes.push((name, defaults.node.clone()));
            self.nodes.len() - 1
        });
        vec![(number, name.span.clone())]
    }

    /// Gives the nodes that the statements name.
    fn walk(&mut self, body: &[Stmt], mut defaults: Defaults<'a>) -> Result<Vec<(usize, Span)>> {
        let mut named = Vec::new();
        for statement in body {
            self.budget.tick()?;
            match statement {
                Stmt::GAttribute(GraphAttributes::Node(list)) => {
                    defaults.node.extend(self.attributes(list));
                }
                Stmt::GAttribute(GraphAttributes::Edge(list)) => {
                    defaults.edge.extend(self.attributes(list));
                }
                Stmt::GAttribute(GraphAttributes::Graph(_)) | Stmt::Attribute(_) => {}
                Stmt::Subgraph(inner) => named.extend(self.walk(&inner.stmts, defaults.clone())?),
                Stmt::Node(node) => {
                    let vertex = Vertex::N(node.id.clone());
                    named.extend(self.chain(&[&vertex], &node.attributes, &defaults)?);
                }
                Stmt::Edge(edge) => {
                    let vertices: Vec<&Vertex> = match &edge.ty {
                        EdgeTy::Pair(from, to) => vec![from, to],
                        EdgeTy::Chain(vertices) => vertices.iter().collect(),
                    };
                    named.extend(self.chain(&vertices, &edge.attributes, &defaults)?);
                }
            }
        }
        let mut seen = HashSet::new();
        named.retain(|(node, _)| seen.insert(*node));
        Ok(named)
    }

    /// Reads `a -> b -> c [list]`, or with one member, `a [list]`.
    fn chain(
        &mut self,
        vertices: &[&Vertex],
        list: &[Attribute],
        defaults: &Defaults<'a>,
    ) -> Result<Vec<(usize, Span)>> {
        let mut groups = Vec::new();
        for vertex in vertices {
            match vertex {
                Vertex::N(node) if matches!(&node.0, Id::Plain(name) if name == NO_NODE) => {}
                Vertex::N(node) => groups.push(self.mention(&node.0, defaults)),
                Vertex::S(inner) => groups.push(self.walk(&inner.stmts, defaults.clone())?),
            }
        }
        let given = self.attributes(list);
        if let [only] = &groups[..] {
            for (node, _) in only {
                self.nodes[*node].1.extend(given.clone());
            }
        }
        let mut attributes = defaults.edge.clone();
        attributes.extend(given);
        for pair in groups.windows(2) {
            for (from, span) in &pair[0] {
                self.budget
                    .check(Limit::Rules, self.edges.len() + pair[1].len())?;
                self.edges.extend(pair[1].iter().map(|(to, _)| Link {
                    from: *from,
                    to: *to,
                    attributes: attributes.clone(),
                    span: span.clone(),
                }));
            }
        }
        Ok(groups.concat())
    }

    fn drawing(mut self, strict: bool) -> Result<Drawing> {
        let mut drawing = Drawing::default();
        if strict {
            self.merge_parallel_edges(&mut drawing);
        }
        for (name, attributes) in &self.nodes {
            drawing.nodes.push(node(name, attributes)?);
        }
        for link in &self.edges {
            self.budget.tick()?;
            drawing.edges.extend(edges(link)?);
        }
        // A node that is called `start` need not be hidden to be the tail of the start arrow.
        let mut in_use = HashSet::new();
        let mut points = HashSet::new();
        for edge in &drawing.edges {
            in_use.extend(edge.to);
            if edge.label.trim().is_empty() {
                points.extend(edge.from);
            } else {
                in_use.extend(edge.from);
            }
        }
        for &index in points.difference(&in_use) {
            let node = &mut drawing.nodes[index];
            node.is_state &= !says_start(&node.text);
        }
        Ok(drawing)
    }

    /// A strict graph has one edge from a node to another, and later attributes win.
    fn merge_parallel_edges(&mut self, drawing: &mut Drawing) {
        let mut places = HashMap::new();
        for link in std::mem::take(&mut self.edges) {
            let place = *places
                .entry((link.from, link.to))
                .or_insert(self.edges.len());
            let Some(earlier) = self.edges.get_mut(place) else {
                self.edges.push(link);
                continue;
            };
            if value(&earlier.attributes, "label") != value(&link.attributes, "label") {
                drawing.warn(
                    "In a strict graph a second edge between two nodes replaces the first, as \
                     Graphviz draws it. To keep both, remove the word `strict`.",
                );
            }
            earlier.attributes.extend(link.attributes);
        }
    }
}

fn node(name: &Token, attributes: &Attributes) -> Result<Node> {
    let id = text::shown(name, "")?;
    let shape = value(attributes, "shape").to_lowercase();
    let outlines = value(attributes, "peripheries").parse::<usize>().ok();
    let is_hidden = shape == "point" || value(attributes, "style").contains("invis");
    let is_text = ["none", "plaintext", "plain"].contains(&shape.as_str()) || outlines == Some(0);
    let text = match attributes.get("label") {
        _ if is_hidden => String::new(),
        Some(label) => text::shown(label, &id)?,
        None => id.clone(),
    };
    let is_double = shape.starts_with("double") || shape.starts_with("triple");
    Ok(Node {
        id,
        text,
        is_state: !is_hidden && !is_text,
        is_start: false,
        is_final: outlines.map_or(is_double, |count| count > 1),
        position: position(value(attributes, "pos")),
    })
}

/// `pos` is in points in what Graphviz writes, and in inches where an author pins a node with `!`.
fn position(pos: &str) -> Option<(f64, f64)> {
    const POINTS_PER_INCH: f64 = 72.0;
    const FARTHEST_IN_INCHES: f64 = 15.0;
    let (x, y) = pos.trim().trim_end_matches('!').split_once(',')?;
    let x: f64 = x.trim().parse().ok()?;
    let y: f64 = y.trim().parse().ok()?;
    let is_inches = x.abs().max(y.abs()) < FARTHEST_IN_INCHES;
    let scale = if is_inches { POINTS_PER_INCH } else { 1.0 };
    Some((x * scale, -y * scale))
}

fn edges(link: &Link) -> Result<Vec<Edge>> {
    if value(&link.attributes, "style").contains("invis") {
        return Ok(Vec::new());
    }
    let labels = ["label", "xlabel", "taillabel", "headlabel"];
    let mut labels = labels.iter().filter_map(|name| link.attributes.get(*name));
    let label = match labels.find(|label| !label.text.trim().is_empty()) {
        Some(label) => text::shown(label, "")?,
        None => String::new(),
    };
    let edge = |from, to| Edge {
        from: Some(from),
        to: Some(to),
        label: label.clone(),
        span: link.span.clone(),
    };
    Ok(match value(&link.attributes, "dir") {
        "back" => vec![edge(link.to, link.from)],
        "both" => vec![edge(link.from, link.to), edge(link.to, link.from)],
        _ => vec![edge(link.from, link.to)],
    })
}
