//! The projects that Automatarium exports as JSON.

use std::collections::{BTreeSet, HashMap};

use deltahat_core::notation::quote;
use deltahat_core::{Error, Limit, Parsed, Result, Warning};
use deltahat_lang::Value;
use deltahat_lang::paste::Extent;
use serde_json::Value as Json;

use super::blueprint::{Arrow, Blueprint, State};
use super::table::Request;

/// The order in which a range such as `[0-f]` runs.
const RANGE_ORDER: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub fn recognises(text: &str) -> bool {
    let has_key = |key: &str| text.contains(&format!("\"{key}\""));
    let has_own_keys = || has_key("projectType") || (has_key("initialState") && has_key("isFinal"));
    starts_object(text.trim_start()) && has_own_keys() && !has_key("kind")
}

/// Whether the text starts `{ "key":`.
fn starts_object(text: &str) -> bool {
    let key = text
        .strip_prefix('{')
        .and_then(|rest| rest.trim_start().strip_prefix('"'));
    let after_key = key.and_then(|key| key.split_once('"'));
    after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub fn extent(text: &str) -> Option<Extent> {
    if !starts_object(text) {
        return None;
    }
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<Json>();
    match values.next()? {
        Ok(_) => {
            let len = values.byte_offset();
            recognises(&text[..len]).then_some(Extent::Closed(len))
        }
        Err(error) if error.is_eof() => Some(Extent::Unclosed),
        Err(_) => recognises(text).then_some(Extent::Closed(text.len())),
    }
}

/// What a transition reads.
enum Read {
    Nothing,
    AnyOf(BTreeSet<char>),
    AnyBut(BTreeSet<char>),
}

impl Read {
    fn of(label: &str) -> Self {
        match label.strip_prefix('!').filter(|rest| !rest.is_empty()) {
            Some(rest) => {
                let list = rest
                    .strip_prefix('(')
                    .and_then(|rest| rest.strip_suffix(')'));
                let list = list.map_or(rest.to_owned(), |list| list.replace('&', ""));
                Self::AnyBut(symbols(&list))
            }
            None if label.trim().is_empty() => Self::Nothing,
            None => Self::AnyOf(symbols(label)),
        }
    }
}

/// Each character is a choice, and `[a-d]` is four.
fn symbols(label: &str) -> BTreeSet<char> {
    let characters: Vec<char> = label.chars().filter(|c| !c.is_whitespace()).collect();
    let mut symbols = BTreeSet::new();
    let mut rest = &characters[..];
    while let [first, after @ ..] = rest {
        if let ['[', low, '-', high, ']', after @ ..] = rest
            && let Some((low, high)) = RANGE_ORDER.find(*low).zip(RANGE_ORDER.find(*high))
        {
            symbols.extend(RANGE_ORDER.get(low..=high).unwrap_or_default().chars());
            rest = after;
        } else {
            symbols.insert(*first);
            rest = after;
        }
    }
    symbols
}

struct Transition<'a> {
    from: usize,
    to: usize,
    read: Read,
    keys: &'a Json,
}

impl Transition<'_> {
    fn text(&self, key: &str) -> &str {
        self.keys[key].as_str().unwrap_or_default()
    }
}

struct Project<'a> {
    blueprint: Blueprint,
    transitions: Vec<Transition<'a>>,
    /// What an exclusion ranges over.
    alphabet: BTreeSet<String>,
    warnings: Vec<Warning>,
    request: Request<'a>,
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    const BYTES_PER_BYTE: usize = 20;
    request
        .budget
        .reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let file: Json = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("the JSON is damaged: {error}")))?;
    let mut project = Project::new(&file, request)?;
    let written = file["projectType"]
        .as_str()
        .or(file["config"]["type"].as_str());
    let mut built = match (written.unwrap_or("FSA"), request.options.kind) {
        ("FSA", kind @ (None | Some("dfa" | "nfa"))) => project.finite(kind),
        ("PDA", None | Some("pda")) => project.pushdown(),
        ("TM", None | Some("tm")) => project.turing(),
        (known @ ("FSA" | "PDA" | "TM"), Some(kind)) => Err(Error::new(format!(
            "the project's type is {known}, which is no `{kind}`"
        ))),
        (other, _) => Err(Error::new(format!(
            "the project's type is {other}, and only FSA, PDA and TM can be read"
        ))),
    }?;
    built.warnings.extend(project.warnings);
    Ok(built)
}

/// The same for `1`, `1.0` and `"1"`.
fn id_in(id: &Json) -> String {
    match (id.as_f64(), id.as_str()) {
        (Some(number), _) => number.to_string(),
        (_, Some(text)) => text.to_owned(),
        _ => id.to_string(),
    }
}

fn list<'a>(file: &'a Json, key: &str) -> Result<&'a Vec<Json>> {
    let missing = || Error::new(format!("the project has no list of `{key}`"));
    file[key].as_array().ok_or_else(missing)
}

impl<'a> Project<'a> {
    fn new(file: &'a Json, request: Request<'a>) -> Result<Self> {
        let prefix = file["config"]["statePrefix"].as_str().unwrap_or("q");
        let mut numbers = HashMap::new();
        let mut states = Vec::new();
        for (index, keys) in list(file, "states")?.iter().enumerate() {
            let id = id_in(&keys["id"]);
            if keys["id"].is_null() || numbers.insert(id.clone(), index).is_some() {
                return Err(Error::new(format!(
                    "state {} has no id of its own",
                    index + 1
                )));
            }
            let name = keys["name"].as_str().filter(|name| !name.trim().is_empty());
            states.push(State {
                name: name.map_or_else(|| format!("{prefix}{id}"), str::to_owned),
                is_start: id == id_in(&file["initialState"]),
                is_final: keys["isFinal"] == true,
                position: keys["x"].as_f64().zip(keys["y"].as_f64()),
            });
        }
        if !states.iter().any(|state| state.is_start) {
            return Err(Error::new("the machine has no initial state")
                .with_hint("in Automatarium, set a state as the initial one, and export again"));
        }
        let mut project = Self {
            blueprint: Blueprint::default(),
            transitions: Vec::new(),
            alphabet: BTreeSet::new(),
            warnings: Vec::new(),
            request,
        };
        project.blueprint.add_states(states, request.budget)?;
        for (index, keys) in list(file, "transitions")?.iter().enumerate() {
            request.budget.tick()?;
            let fault = |what: &str| Error::new(format!("transition {} {what}", index + 1));
            let end = |key: &str| {
                let number = numbers.get(&id_in(&keys[key])).copied();
                number.ok_or_else(|| fault(&format!("has a `{key}` that is no state's id")))
            };
            let label = keys["read"]
                .as_str()
                .ok_or_else(|| fault("has no `read`"))?;
            let read = Read::of(label);
            if let Read::AnyOf(symbols) | Read::AnyBut(symbols) = &read {
                project.alphabet.extend(symbols.iter().map(char::to_string));
            }
            project.transitions.push(Transition {
                from: end("from")?,
                to: end("to")?,
                read,
                keys,
            });
        }
        let given = request
            .options
            .alphabet
            .iter()
            .flat_map(|all| all.symbols());
        project
            .alphabet
            .extend(given.map(|symbol| symbol.as_str().to_owned()));
        Ok(project)
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Warning::new(message, None));
    }

    /// Adds an arrow for each symbol that a transition reads. `nothing` spells an empty label.
    fn add_arrows(
        &mut self,
        nothing: &str,
        label: impl Fn(&Transition, &str) -> String,
    ) -> Result<()> {
        let mut excludes = false;
        for transition in &self.transitions {
            let symbols: Vec<String> = match &transition.read {
                Read::Nothing => vec![nothing.to_owned()],
                Read::AnyOf(symbols) => symbols.iter().map(|c| quote(&c.to_string())).collect(),
                Read::AnyBut(excluded) => {
                    excludes = true;
                    let is_left = |symbol: &&String| {
                        !symbol
                            .parse()
                            .is_ok_and(|symbol| excluded.contains(&symbol))
                    };
                    self.alphabet
                        .iter()
                        .filter(is_left)
                        .map(|symbol| quote(symbol))
                        .collect()
                }
            };
            let count = self.blueprint.arrows.len() + symbols.len();
            self.request.budget.check(Limit::Rules, count)?;
            self.blueprint
                .arrows
                .extend(symbols.iter().map(|symbol| Arrow {
                    from: transition.from,
                    to: transition.to,
                    label: label(transition, symbol),
                    span: None,
                }));
        }
        if excludes && self.request.options.alphabet.is_none() {
            self.warn(
                "A label with ! ranges over the symbols that the machine mentions. For more, load \
                 it with alphabet=.",
            );
        }
        Ok(())
    }

    /// An excluded symbol belongs to the alphabet though no move reads it.
    fn declare_alphabet(&mut self) {
        let symbols: Vec<String> = self.alphabet.iter().map(|symbol| quote(symbol)).collect();
        if !symbols.is_empty() {
            let directive = format!("alphabet {}", symbols.join(", "));
            self.blueprint.directives.push(directive);
        }
    }

    fn finite(&mut self, kind: Option<&str>) -> Result<Parsed<Value>> {
        self.declare_alphabet();
        self.add_arrows("ε", |_, symbol| symbol.to_owned())?;
        match kind {
            Some(kind) => self.blueprint.build(kind, self.request),
            None => self.blueprint.build_finite(self.request),
        }
    }

    /// Automatarium accepts only in a final state with an empty stack. So the stack gets a bottom,
    /// and a new final state is reached by popping that.
    fn pushdown(&mut self) -> Result<Parsed<Value>> {
        self.declare_alphabet();
        let stacked = |symbol: &str| match symbol {
            "" => "ε".to_owned(),
            _ => quote(symbol),
        };
        self.add_arrows("ε", |transition, symbol| {
            let pop = stacked(transition.text("pop"));
            let push = stacked(transition.text("push"));
            format!("{symbol}, {pop} / {push}")
        })?;
        let used: BTreeSet<&str> = self
            .transitions
            .iter()
            .flat_map(|transition| [transition.text("pop"), transition.text("push")])
            .collect();
        let has_long_symbol = used.iter().any(|symbol| symbol.chars().count() > 1);
        let mut bottom = "⊥".to_owned();
        while used.contains(bottom.as_str()) {
            bottom.push('\'');
        }
        let bottom = quote(&bottom);
        self.blueprint.directives.push(format!("stack {bottom}"));
        let last = self.blueprint.states.len();
        let mut rightmost = (f64::MIN, 0.0);
        for (from, state) in self.blueprint.states.iter_mut().enumerate() {
            if let Some(position) = state.position.filter(|position| position.0 > rightmost.0) {
                rightmost = position;
            }
            if std::mem::take(&mut state.is_final) {
                self.blueprint.arrows.push(Arrow {
                    from,
                    to: last,
                    label: format!("ε, {bottom} / ε"),
                    span: None,
                });
            }
        }
        const GAP: f64 = 180.0;
        let emptied = State {
            name: "done".into(),
            is_start: false,
            is_final: true,
            position: Some((rightmost.0 + GAP, rightmost.1)),
        };
        self.blueprint
            .add_states(vec![emptied], self.request.budget)?;
        if has_long_symbol {
            self.warn("As in Automatarium, all that a move pushes or pops is one stack symbol.");
        }
        self.blueprint.build("pda", self.request)
    }

    /// An empty `read` or `write` is the blank, which an exclusion also matches.
    fn turing(&mut self) -> Result<Parsed<Value>> {
        for (index, transition) in self.transitions.iter().enumerate() {
            if !["L", "R", "S"].contains(&transition.text("direction")) {
                let number = index + 1;
                return Err(Error::new(format!(
                    "transition {number} has no direction L, R or S"
                )));
            }
            self.alphabet.insert(transition.text("write").to_owned());
        }
        self.alphabet.remove("");
        let mut blank = if self.alphabet.contains("_") {
            "□"
        } else {
            "_"
        }
        .to_owned();
        while self.alphabet.contains(&blank) {
            blank.push('\'');
        }
        let all: Vec<String> = self.alphabet.iter().map(|symbol| quote(symbol)).collect();
        if !all.is_empty() {
            self.blueprint
                .directives
                .push(format!("symbols {}", all.join(", ")));
        }
        self.alphabet.insert(blank.clone());
        let blank = quote(&blank);
        self.blueprint.directives.push(format!("blank {blank}"));
        // A run ends when it enters a final state.
        let states = &self.blueprint.states;
        self.transitions
            .retain(|transition| !states[transition.from].is_final);
        self.add_arrows(&blank, |transition, symbol| {
            let write = match transition.text("write") {
                "" => blank.clone(),
                written => quote(written),
            };
            format!("{symbol} / {write}, {}", transition.text("direction"))
        })?;
        self.blueprint.build("tm", self.request)
    }
}
