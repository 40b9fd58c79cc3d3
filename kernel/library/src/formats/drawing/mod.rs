//! The machine that a drawing of circles and arrows shows, whichever tool drew it.

mod labels;
mod stack;

use std::collections::{BTreeSet, HashSet};

use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::{Error, Parsed, Result, Span, Warning};
use deltahat_lang::Value;

use super::blueprint::{Arrow, Blueprint, State};
use super::table::Request;

#[derive(Default)]
pub struct Drawing {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub warnings: Vec<Warning>,
}

#[derive(Default)]
pub struct Node {
    /// What the file calls it.
    pub id: String,
    /// What is written in it.
    pub text: String,
    /// It has an outline, unlike a caption or the point that a start arrow comes from.
    pub is_state: bool,
    pub is_start: bool,
    pub is_final: bool,
    pub position: Option<(f64, f64)>,
}

pub struct Edge {
    /// `None` is a place where there is no node.
    pub from: Option<usize>,
    pub to: Option<usize>,
    /// A line for each move or list of moves.
    pub label: String,
    pub span: Span,
}

impl Edge {
    fn lines(&self) -> impl Iterator<Item = &str> {
        let lines = self.label.lines().map(str::trim);
        lines.filter(|line| !line.is_empty())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span.clone())
    }
}

/// Whether the text could stand at a start arrow.
pub fn says_start(text: &str) -> bool {
    let words = ["", "start", "begin", "init", "initial", "entry"];
    words.contains(&text.trim().to_lowercase().as_str())
}

impl Node {
    fn name(&self) -> String {
        let words: Vec<&str> = self.text.split_whitespace().collect();
        match (words.is_empty(), self.id.is_empty()) {
            (false, _) => words.join(" "),
            (true, false) => self.id.clone(),
            (true, true) => "q".into(),
        }
    }
}

impl Drawing {
    pub fn machine(mut self, request: Request) -> Result<Parsed<Value>> {
        self.find_borderless_states()?;
        self.read_loose_arrows()?;
        self.drop_captions();
        if self.nodes.is_empty() {
            return Err(Error::new("the picture has no states"));
        }
        self.settle_start();
        let kind = match request.options.kind {
            Some(kind) => Some(kind),
            None => self.guess_kind()?,
        };
        self.warn_of_other_readings(kind, request.options.kind.is_none());
        let mut blueprint = self.blueprint(kind, request)?;
        let has_final = self.nodes.iter().any(|node| node.is_final);
        let mut built = match kind {
            Some("pda") => stack::build(blueprint, request)?,
            Some(kind @ ("tm" | "lba")) => {
                self.describe_tape(&mut blueprint);
                blueprint.build(kind, request)?
            }
            Some(kind @ ("mealy" | "moore")) => {
                if has_final {
                    self.warn("A machine with output has no final states, so none is kept.");
                }
                for state in &mut blueprint.states {
                    state.is_final = false;
                }
                blueprint.build(kind, request)?
            }
            finite => {
                if !has_final {
                    self.warn("No state is drawn as final, so the machine accepts nothing.");
                }
                match finite {
                    Some(kind) => blueprint.build(kind, request)?,
                    None => blueprint.build_finite(request)?,
                }
            }
        };
        built.warnings.splice(..0, self.warnings);
        Ok(built)
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        let message = message.into();
        if self.warnings.iter().all(|given| given.message != message) {
            self.warnings.push(Warning::new(message, None));
        }
    }

    fn warn_of_other_readings(&mut self, kind: Option<&str>, is_guess: bool) {
        let words = self
            .lines()
            .flat_map(|line| line.split(|c: char| !c.is_alphanumeric()));
        let words: HashSet<&str> = words.collect();
        // Some books write e for ε. Beside d or f it is one of a run of letters.
        if words.contains("e") && !words.contains("d") && !words.contains("f") {
            self.warn("In the labels, e is read as a symbol. For the empty word, write ε.");
        }
        let has_bar = |line: &str| line.len() > 1 && line.contains('|');
        if kind.is_none() && !self.edges.is_empty() && self.lines().all(has_bar) {
            self.warn(
                "A bar in a label is read as a choice of symbols. If what follows it is written \
                 or pushed, load it with kind=mealy, kind=pda or kind=tm.",
            );
        }
        let reads = |marker: char| self.lines().any(|line| line.starts_with(marker));
        if is_guess && kind == Some("tm") && (reads('<') || reads('>')) {
            self.warn(
                "The signs < and > are read as ordinary symbols. If they mark the ends of the \
                 input, load it with kind=lba.",
            );
        }
    }

    /// Text at the end of a labelled arrow is a state, though it has no outline.
    fn find_borderless_states(&mut self) -> Result<()> {
        for edge in self.edges.iter().filter(|edge| !says_start(&edge.label)) {
            for end in [edge.from, edge.to].into_iter().flatten() {
                let node = &mut self.nodes[end];
                if node.text.trim() == "…" || node.text.trim() == "..." {
                    let error = edge.error("the dots stand for states that are not drawn");
                    return Err(error.with_hint("draw every state"));
                }
                node.is_state |= !says_start(&node.text);
            }
        }
        Ok(())
    }

    /// Reads the arrows that do not join two states, and removes them.
    fn read_loose_arrows(&mut self) -> Result<()> {
        let has_start = self.nodes.iter().any(|node| node.is_start);
        for edge in std::mem::take(&mut self.edges) {
            let state = |end: Option<usize>| end.filter(|&end| self.nodes[end].is_state);
            let is_caption =
                |end: Option<usize>| end.is_some_and(|end| !says_start(&self.nodes[end].text));
            match (state(edge.from), state(edge.to)) {
                (Some(_), Some(_)) => self.edges.push(edge),
                _ if !says_start(&edge.label) => {
                    let label = edge.label.trim();
                    let error = edge.error(format!("the arrow `{label}` does not join two states"));
                    return Err(error.with_hint("let it start and end at the names of nodes"));
                }
                (None, Some(_)) if has_start && is_caption(edge.from) => {}
                (None, Some(to)) => self.nodes[to].is_start = true,
                (Some(from), None) if !is_caption(edge.to) => {
                    self.nodes[from].is_final = true;
                    self.warn("An arrow from a state to nowhere is read as marking it final.");
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn drop_captions(&mut self) {
        let mut count = 0;
        let mut new_index = Vec::new();
        for node in &self.nodes {
            new_index.push(count);
            count += usize::from(node.is_state);
        }
        self.nodes.retain(|node| node.is_state);
        for edge in &mut self.edges {
            edge.from = edge.from.map(|node| new_index[node]);
            edge.to = edge.to.map(|node| new_index[node]);
        }
    }

    fn settle_start(&mut self) {
        if self.nodes.iter().any(|node| node.is_start) {
            return;
        }
        let first = self.edges.first().and_then(|edge| edge.from).unwrap_or(0);
        self.nodes[first].is_start = true;
        self.warn(format!(
            "No state is marked as the start, so {} is taken, where the first arrow starts. To \
             choose another, draw an arrow to it from nowhere.",
            self.nodes[first].name()
        ));
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.edges.iter().flat_map(Edge::lines)
    }

    /// `None` for a finite automaton.
    fn guess_kind(&self) -> Result<Option<&'static str>> {
        let moves: Vec<String> = self.lines().flat_map(labels::moves).collect();
        let has_final = self.nodes.iter().any(|node| node.is_final);
        let has_output = |node: &Node| labels::sides(&node.text).is_some();
        match labels::guess_kind(&moves, has_final)? {
            None if self.nodes.iter().all(has_output) => Ok(Some("moore")),
            kind => Ok(kind),
        }
    }

    fn blueprint(&mut self, kind: Option<&str>, request: Request) -> Result<Blueprint> {
        let mut states = Vec::new();
        let mut outputs = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let mut name = node.name();
            if let Some((state, output)) = labels::sides(&name).filter(|_| kind == Some("moore")) {
                outputs.push((index, labels::field(output)));
                name = state.to_owned();
            }
            states.push(State {
                name,
                is_start: node.is_start,
                is_final: node.is_final,
                position: node.position,
            });
        }
        let mut blueprint = Blueprint::default();
        blueprint.add_states(states, request.budget)?;
        for (state, output) in outputs {
            let directive = format!("output {} = {output}", blueprint.quoted(state));
            blueprint.directives.push(directive);
        }
        if matches!(kind, None | Some("dfa" | "nfa" | "moore")) {
            self.spell_out_sigma(request)?;
        }
        for edge in &self.edges {
            let Some((from, to)) = edge.from.zip(edge.to) else {
                continue;
            };
            if edge.lines().next().is_none() {
                let from = &blueprint.states[from].name;
                let to = &blueprint.states[to].name;
                let error = edge.error(format!("the arrow from {from} to {to} has no label"));
                return Err(error.with_hint("if it reads nothing, label it ε"));
            }
            for step in edge.lines().flat_map(labels::moves) {
                request.budget.tick()?;
                let label = labels::for_block(&step, kind);
                blueprint.arrows.push(Arrow {
                    from,
                    to,
                    label: label.map_err(|error| error.at(edge.span.clone()))?,
                    span: Some(edge.span.clone()),
                });
            }
        }
        Ok(blueprint)
    }

    /// Books write Σ on an arrow for every symbol.
    fn spell_out_sigma(&mut self, request: Request) -> Result<()> {
        let is_sigma = |edge: &Edge| edge.label.trim() == "Σ";
        let Some(first) = self.edges.iter().find(|edge| is_sigma(edge)) else {
            return Ok(());
        };
        let named = self.lines().flat_map(labels::symbols);
        let given = request
            .options
            .alphabet
            .iter()
            .flat_map(|all| all.symbols());
        let symbols: BTreeSet<&str> = named
            .filter(|symbol| *symbol != "Σ" && !is_epsilon(symbol))
            .chain(given.map(|symbol| symbol.as_str()))
            .collect();
        if symbols.is_empty() {
            let error = first.error("the picture does not say what Σ holds");
            return Err(error.with_hint("load it with alphabet={a, b}"));
        }
        let all = Vec::from_iter(symbols).join(", ");
        for edge in self.edges.iter_mut().filter(|edge| is_sigma(edge)) {
            edge.label.clone_from(&all);
        }
        if request.options.alphabet.is_none() {
            self.warn(format!(
                "The label Σ is read as {all}. For more symbols, load it with alphabet=."
            ));
        }
        Ok(())
    }

    /// Adds what a Turing machine's picture says only by its choice of names.
    fn describe_tape(&mut self, blueprint: &mut Blueprint) {
        let busy: HashSet<usize> = blueprint.arrows.iter().map(|arrow| arrow.from).collect();
        for (index, state) in blueprint.states.iter_mut().enumerate() {
            let name = state.name.to_lowercase().replace(['_', ' ', '-'], "");
            let name = name.trim_start_matches('q');
            if busy.contains(&index) {
                continue;
            }
            if ["reject", "rej", "hr"].contains(&name) {
                state.is_final = false;
                let directive = format!("reject {}", quote(&state.name));
                blueprint.directives.push(directive);
            }
            state.is_final |= ["accept", "acc", "ha"].contains(&name);
        }
        let heads = blueprint
            .arrows
            .iter()
            .map(|arrow| labels::heads(&arrow.label));
        if let Some(tapes @ 2..) = heads.min() {
            blueprint.directives.push(format!("tapes {tapes}"));
            self.warn(format!(
                "The bars in the labels are read as separating {tapes} tapes. If they separate \
                 moves, put each on its own line."
            ));
        }
        let uses = |signs: &[char]| self.lines().any(|line| line.contains(signs));
        if !uses(&['_', '□', '␣', '⊔']) {
            let blank = ['Δ', '△', '♭'].into_iter().find(|&blank| uses(&[blank]));
            let directive = blank.map(|blank| format!("blank {blank}"));
            blueprint.directives.extend(directive);
        }
    }
}
