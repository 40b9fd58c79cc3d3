//! The YAML of turingmachine.io: the text in its editor, or a file that it has exported.

use std::collections::{HashMap, HashSet};

use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Budget, Error, Parsed, Result, Symbol, Warning};
use deltahat_lang::Value;

use super::yaml::{self, Content, Entry, Node, Places};
use super::{decide_halting, lines};
use crate::formats::Request;

/// What a state does on a symbol. What is left out does not change.
#[derive(Clone)]
struct Instruction<'a> {
    write: Option<Symbol>,
    shift: Shift,
    to: Option<&'a str>,
}

struct Table<'a> {
    /// Each state, with its instructions.
    rows: Vec<(&'a str, &'a [Entry])>,
    states: HashSet<&'a str>,
    synonyms: HashMap<&'a str, Instruction<'a>>,
}

pub fn recognises(text: &str) -> bool {
    let has = |wanted: &str| {
        let mut keyed = lines(text, "#").filter_map(|line| line.code.split_once(':'));
        keyed.any(|(key, _)| key.trim().trim_matches(['"', '\'']) == wanted)
    };
    has("start state") || has("source code") || (has("table") && has("blank"))
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    let places = Places::of(text);
    let file = yaml::parse(text, &places, budget)?;
    let program = match file.entry("source code") {
        Some((key, code)) => {
            let code = code.text().unwrap_or_default();
            yaml::parse(code, &places.after(key), budget)?
        }
        None => file.clone(),
    };
    let required = |key: &str, example: &str| {
        program.get(key).ok_or_else(|| {
            Error::new(format!("the machine has no `{key}`"))
                .with_hint(format!("add a line such as `{key}:{example}`"))
        })
    };
    let table = Table::read(required("table", "")?, program.get("synonyms"), budget)?;
    let blank = symbol(required("blank", " ' '")?)?;
    let start = table.state(required("start state", " q0")?)?;

    let mut builder = TmBuilder::new(blank);
    for (name, _) in &table.rows {
        builder.state(name);
    }
    let start = builder.state(start);
    builder.start(start);
    let halting = table.rows.iter().filter(|(_, row)| row.is_empty());
    let halting: Vec<&str> = halting.map(|(name, _)| *name).collect();
    let mut warnings = Vec::from_iter(decide_halting(&mut builder, &halting));
    warnings.extend(table.add_moves(&mut builder, budget)?);
    let machine = builder.build(budget)?;
    Ok(Parsed {
        value: Value::new(machine.with_positions(table.positions(&file).unwrap_or_default())),
        warnings,
    })
}

fn symbol(node: &Node) -> Result<Symbol> {
    let text = node.text().unwrap_or_default();
    match text.parse::<char>() {
        Ok(character) => Ok(character.into()),
        Err(_) => Err(not_a_symbol(node, text)),
    }
}

fn not_a_symbol(node: &Node, text: &str) -> Error {
    node.error(format!("a symbol is one character, and `{text}` is not"))
        .with_hint("list several as in [a, b], and put a space or a sign in quotes")
}

/// The symbols of a key such as `a`, `[a, b]` or `a,b`.
fn symbols(key: &Node) -> Result<Vec<Symbol>> {
    match &key.content {
        Content::List(members) => members.iter().map(|member| symbol(member)).collect(),
        Content::Text(text) if text != "," && text.contains(',') => {
            let each = text.split(',').map(|piece| match piece.parse::<char>() {
                Ok(character) => Ok(character.into()),
                Err(_) => Err(not_a_symbol(key, piece)),
            });
            each.collect()
        }
        _ => Ok(vec![symbol(key)?]),
    }
}

fn direction(name: &str) -> Option<Shift> {
    match name {
        "L" => Some(Shift::Left),
        "R" => Some(Shift::Right),
        // Some copies of the site add a move that stays.
        "N" | "S" => Some(Shift::Stay),
        _ => None,
    }
}

/// The entries of a map whose keys are names.
fn named<'a>(node: &'a Node, what: &str) -> Result<Vec<(&'a str, &'a Node)>> {
    let entries = node.entries();
    let entries = entries.ok_or_else(|| node.error(format!("expected {what}, each with a `:`")))?;
    let with_name = |(key, value): &'a Entry| match key.text() {
        Some(name) if !name.is_empty() => Ok((name, &**value)),
        _ => Err(key.error("expected a name before the `:`")),
    };
    entries.iter().map(with_name).collect()
}

impl<'a> Table<'a> {
    fn read(node: &'a Node, synonyms: Option<&'a Node>, budget: &Budget) -> Result<Self> {
        let mut rows = Vec::new();
        for (name, row) in named(node, "states")? {
            let Some(entries) = row.entries() else {
                return Err(row
                    .error(format!("the state {name} must map symbols to instructions"))
                    .with_hint("indent a line such as `a: {write: b, R: next}` below it"));
            };
            rows.push((name, entries));
        }
        let mut table = Self {
            states: rows.iter().map(|(name, _)| *name).collect(),
            rows,
            synonyms: HashMap::new(),
        };
        if let Some(synonyms) = synonyms {
            // One synonym cannot use another.
            let mut defined = HashMap::new();
            for (name, meaning) in named(synonyms, "synonyms")? {
                budget.tick()?;
                defined.insert(name, table.instruction(meaning)?);
            }
            table.synonyms = defined;
        }
        Ok(table)
    }

    fn state(&self, node: &'a Node) -> Result<&'a str> {
        let name = node.text().ok_or_else(|| node.error("expected a state"))?;
        if !self.states.contains(name) {
            return Err(node
                .error(format!("the state {name} is not in the table"))
                .with_hint(format!("a halting state is a line that is only `{name}:`")));
        }
        Ok(name)
    }

    fn instruction(&self, node: &'a Node) -> Result<Instruction<'a>> {
        let fault = |message: String| {
            node.error(message)
                .with_hint("write L, R, a synonym, or the like of {write: b, R: next}")
        };
        if let Some(name) = node.text() {
            let only_move = direction(name).map(|shift| Instruction {
                write: None,
                shift,
                to: None,
            });
            let synonym = self.synonyms.get(name).cloned();
            // L and R cannot be redefined.
            let found = match name {
                "L" | "R" => only_move,
                _ => synonym.or(only_move),
            };
            return found.ok_or_else(|| fault(format!("`{name}` is no direction or synonym")));
        }
        let mut write = None;
        let mut moves = Vec::new();
        for (key, value) in named(node, "the parts of an instruction")? {
            match direction(key) {
                Some(shift) if value.is_null() => moves.push((shift, None)),
                Some(shift) => moves.push((shift, Some(self.state(value)?))),
                None if key == "write" => write = Some(symbol(value)?),
                None => return Err(fault(format!("an instruction has no part `{key}`"))),
            }
        }
        let [(shift, to)] = moves[..] else {
            return Err(fault("an instruction has exactly one direction".into()));
        };
        Ok(Instruction { write, shift, to })
    }

    fn add_moves(&self, builder: &mut TmBuilder, budget: &Budget) -> Result<Option<Warning>> {
        let mut warning = None;
        for &(name, row) in &self.rows {
            let from = builder.state(name);
            // On the site, a later instruction replaces an earlier one. But JavaScript puts a key
            // that is a number before all others.
            let is_digit = |key: &Node| key.text().is_some_and(|key| key.parse::<u8>().is_ok());
            let mut row: Vec<&Entry> = row.iter().collect();
            row.sort_by_key(|(key, _)| !is_digit(key));
            let mut taken = HashSet::new();
            for (key, value) in row.into_iter().rev() {
                let instruction = self.instruction(value)?;
                let to = builder.state(instruction.to.unwrap_or(name));
                for read in symbols(key)? {
                    budget.tick()?;
                    if taken.insert(read.clone()) {
                        let write = instruction.write.clone().unwrap_or_else(|| read.clone());
                        builder.add(from, to, [(read, write, instruction.shift)], budget)?;
                    } else {
                        warning.get_or_insert_with(|| repeated(name, &read));
                    }
                }
            }
        }
        Ok(warning)
    }

    /// Where an exported file says that each state was drawn.
    fn positions(&self, file: &Node) -> Option<Vec<(f64, f64)>> {
        let drawn = named(file.get("positions")?, "states").ok()?;
        let drawn: HashMap<&str, &Node> = drawn.into_iter().collect();
        let position = |name: &str| {
            let coordinate = |axis| drawn.get(name)?.get(axis)?.text()?.parse().ok();
            coordinate("x").zip(coordinate("y"))
        };
        self.rows.iter().map(|(name, _)| position(name)).collect()
    }
}

fn repeated(state: &str, read: &Symbol) -> Warning {
    let message = format!(
        "The state {state} has two instructions for `{read}`. Only one counts, as on \
         turingmachine.io."
    );
    Warning::new(message, None)
}
