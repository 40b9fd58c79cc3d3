//! Reads and writes graphs.

use std::collections::HashMap;
use std::fmt;

use super::formula_text::is_stable;
use super::graph::key;
use super::{Graph, GraphEdge};
use crate::notation::{quote, unquote};
use crate::{Budget, Error, Limit, Parsed, Result, Span, StateNames, Warning};

/// Small enough that no sum of weights overflows.
const HEAVIEST: i64 = 1_000_000_000_000;
pub(crate) const KEYWORDS: [&str; 4] = ["nodes", "vertices", "directed", "undirected"];
const EXAMPLE: &str = "an edge is written a - b, or a -> b, or with a weight a - b : 5";

impl Graph {
    /// Reads the text between the braces of a `graph` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let mut reader = Reader {
            text: body,
            ..Reader::default()
        };
        while !reader.rest().is_empty() {
            if !reader.eat(&["\n", ";"]) {
                reader.line(budget)?;
            }
        }
        let is_directed = reader.is_directed == Some(true);
        let is_weighted = reader.is_weighted == Some(true);
        let are_pairs = !reader.is_closed
            && reader.edges.is_empty()
            && reader.names.iter().any(|name| name.contains(','));
        let misread = "A pair in brackets is the name of a node, so this graph has no edges. An \
                       edge is written a - b.";
        let mut warnings = Vec::new();
        if are_pairs {
            warnings.push(Warning::new(misread, None));
        }
        let value = Graph::new(
            StateNames::listed(reader.names),
            reader.edges,
            is_directed,
            is_weighted,
        );
        Ok(Parsed { value, warnings })
    }
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    at: usize,
    names: Vec<String>,
    ids: HashMap<String, usize>,
    edges: Vec<GraphEdge>,
    weights: HashMap<(usize, usize), i64>,
    is_directed: Option<bool>,
    is_weighted: Option<bool>,
    /// Whether a `nodes` line has listed them all.
    is_closed: bool,
}

/// The length of the name at the start of `text`: letters, digits and primes, or one bracketed
/// group.
fn name_len(text: &str) -> usize {
    let is_part = |c: char| c.is_alphanumeric() || "_¬".contains(c);
    if let Some((_, close)) = [('(', ')'), ('[', ']')]
        .into_iter()
        .find(|(open, _)| text.starts_with(*open))
    {
        let end = text[1..].find(|c: char| !is_part(c) && c != ',' && c != ' ');
        return end
            .filter(|end| text[end + 1..].starts_with(close))
            .map_or(0, |end| end + 2);
    }
    let stem = text.find(|c| !is_part(c)).unwrap_or(text.len());
    if stem == 0 {
        0
    } else {
        text.len() - text[stem..].trim_start_matches('\'').len()
    }
}

impl<'a> Reader<'a> {
    fn rest(&mut self) -> &'a str {
        let rest =
            self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        let comment = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            0
        };
        self.at = self.text.len() - rest.len() + comment;
        &rest[comment..]
    }

    fn eat(&mut self, signs: &[&str]) -> bool {
        let rest = self.rest();
        let found = signs.iter().find(|sign| rest.starts_with(**sign));
        self.at += found.map_or(0, |sign| sign.len());
        found.is_some()
    }

    fn is_at_line_end(&mut self) -> bool {
        self.rest()
            .chars()
            .next()
            .is_none_or(|c| c == '\n' || c == ';')
    }

    fn expected(&mut self, what: &str) -> Error {
        let len = self
            .rest()
            .chars()
            .next()
            .filter(|c| *c != '\n')
            .map_or(0, char::len_utf8);
        Error::new(format!("expected {what} here"))
            .at(self.at..self.at + len)
            .with_hint(EXAMPLE)
    }

    fn line(&mut self, budget: &Budget) -> Result<()> {
        let rest = self.rest();
        let start = self.at;
        let word = rest[..name_len(rest)].to_ascii_lowercase();
        if KEYWORDS.contains(&word.as_str()) {
            self.at += word.len();
            if word.ends_with("directed") {
                self.set_direction(word == "directed", start..self.at)?;
            } else {
                self.eat(&[":", "="]);
                self.is_closed = false;
                while !self.is_at_line_end() {
                    self.node(budget)?;
                    self.eat(&[","]);
                }
                self.is_closed = true;
            }
        } else {
            let mut fan = self.path(None, budget)?;
            while self.eat(&[","]) && !self.is_at_line_end() {
                fan = self.path(fan, budget)?;
            }
        }
        if self.is_at_line_end() {
            Ok(())
        } else {
            Err(self.expected("an edge, a comma or the end of the line"))
        }
    }

    /// Reads `a - b - c : 5`. A lone node gets an edge from `fan`, as the c of `a - b, c` does.
    /// Gives the node that the last edge left.
    fn path(&mut self, fan: Option<usize>, budget: &Budget) -> Result<Option<usize>> {
        self.rest();
        let start = self.at;
        let mut nodes = vec![self.node(budget)?];
        loop {
            let before = self.at;
            let is_arrow = self.eat(&["->", "→", "-->"]);
            if !is_arrow && !self.eat(&["--", "-"]) {
                break;
            }
            self.set_direction(is_arrow, before..self.at)?;
            nodes.push(self.node(budget)?);
        }
        if nodes.len() == 1
            && let Some(from) = fan
        {
            nodes.insert(0, from);
        }
        let weight = if nodes.len() > 1 && self.eat(&[":"]) {
            Some(self.weight()?)
        } else {
            None
        };
        for pair in nodes.windows(2) {
            budget.check(Limit::Rules, self.edges.len())?;
            self.add(pair[0], pair[1], weight)
                .map_err(|error| error.at(start..self.text[..self.at].trim_end().len()))?;
        }
        Ok(nodes.iter().rev().nth(1).copied())
    }

    fn set_direction(&mut self, is_directed: bool, span: Span) -> Result<()> {
        if *self.is_directed.get_or_insert(is_directed) != is_directed {
            let error = Error::new("this graph mixes directed and undirected edges").at(span);
            return Err(error.with_hint("in a directed graph, write both a -> b and b -> a"));
        }
        Ok(())
    }

    fn node(&mut self, budget: &Budget) -> Result<usize> {
        let rest = self.rest();
        let quoted = unquote(rest);
        let (name, len) =
            quoted.unwrap_or_else(|| (rest[..name_len(rest)].replace(' ', ""), name_len(rest)));
        if len == 0 {
            return Err(self.expected("a node"));
        }
        self.at += len;
        budget.check(Limit::States, self.names.len())?;
        if let Some(&known) = self.ids.get(&name) {
            return Ok(known);
        }
        if self.is_closed {
            let error = Error::new(format!("the node {name} is not in the `nodes` line"))
                .at(self.at - len..self.at);
            return Err(error.with_hint("check its spelling, or add it there"));
        }
        self.ids.insert(name.clone(), self.names.len());
        self.names.push(name);
        Ok(self.names.len() - 1)
    }

    fn weight(&mut self) -> Result<i64> {
        let rest = self.rest();
        let token = &rest[..rest
            .find(|c: char| !c.is_alphanumeric() && !"-.".contains(c))
            .unwrap_or(rest.len())];
        self.at += token.len();
        token
            .parse()
            .ok()
            .filter(|weight| (-HEAVIEST..=HEAVIEST).contains(weight))
            .ok_or_else(|| {
                let error = Error::new("a weight is a whole number of at most 12 digits")
                    .at(self.at - token.len()..self.at);
                error.with_hint("for fractions, multiply every weight by the same number")
            })
    }

    fn add(&mut self, from: usize, to: usize, weight: Option<i64>) -> Result<()> {
        if from == to {
            return Err(
                Error::new("an edge cannot join a node to itself").with_hint("leave the loop out")
            );
        }
        if *self.is_weighted.get_or_insert(weight.is_some()) != weight.is_some() {
            return Err(Error::new("only some edges have a weight")
                .with_hint("give each one its own: a - b : 5, c : 2"));
        }
        let weight = weight.unwrap_or(1);
        match self
            .weights
            .insert(key(self.is_directed == Some(true), from, to), weight)
        {
            None => self.edges.push(GraphEdge { from, to, weight }),
            Some(earlier) if earlier != weight => {
                return Err(
                    Error::new(format!("this edge already has the weight {earlier}"))
                        .with_hint("keep one"),
                );
            }
            Some(_) => {}
        }
        Ok(())
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |node| {
            let name = self.name(node);
            let is_keyword = KEYWORDS
                .iter()
                .any(|keyword| keyword.eq_ignore_ascii_case(name));
            let is_plain = name_len(name) == name.len()
                && !name.contains([' ', '\''])
                && is_stable(&name.replace('¬', ""));
            if is_plain && !is_keyword {
                name.to_owned()
            } else {
                quote(name)
            }
        };
        let names: Vec<String> = (0..self.len()).map(spelled).collect();
        if self.is_directed() && self.edges().is_empty() {
            writeln!(f, "directed")?;
        }
        writeln!(f, "nodes {}", names.join(", "))?;
        for edge in self.edges() {
            write!(
                f,
                "{} {} {}",
                names[edge.from],
                if self.is_directed() { "->" } else { "-" },
                names[edge.to]
            )?;
            if self.is_weighted() {
                writeln!(f, " : {}", edge.weight)?
            } else {
                writeln!(f)?
            }
        }
        Ok(())
    }
}
