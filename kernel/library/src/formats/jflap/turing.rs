//! Reads Turing machines, by spelling out their wildcards, variables and building blocks.

use std::collections::{BTreeMap, HashMap, HashSet};

use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Alphabet, Error, Limit, Result, StateId, Symbol};
use deltahat_lang::Value;
use roxmltree::Node;

use super::Reader;
use super::blocks::{Blocks, Pattern, Rule};

/// A state of the flat machine.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Place {
    /// A block and one of its states for each level, outermost first.
    path: Vec<(usize, StateId)>,
    variables: BTreeMap<Symbol, Symbol>,
}

struct Flattener<'a, 'r, 'b> {
    machine: &'a Blocks<'a>,
    reader: &'r mut Reader<'b>,
    builder: TmBuilder,
    ids: HashMap<Place, StateId>,
    places: Vec<(Place, StateId)>,
    /// The accept state that JFLAP 8 machines need if a final state has work left.
    halt: Option<StateId>,
}

pub fn read(node: Node, reader: &mut Reader) -> Result<Value> {
    let mut machine = Blocks::read(node, reader)?;
    let start = machine.blocks[0].graph.required_start()?;
    machine.symbols.extend(
        reader
            .options
            .alphabet
            .iter()
            .flat_map(Alphabet::symbols)
            .cloned(),
    );
    if machine.has_wildcards() && reader.options.alphabet.is_none() {
        let symbols: Alphabet = machine.symbols.iter().take(40).cloned().collect();
        let advice = "For input with other symbols, name them when loading, as in alphabet={a, b}.";
        reader.warn(
            "wildcards",
            format!(
                "The wildcards ~ and ! range over the symbols that the file mentions, {symbols}. \
                 {advice}"
            ),
        );
    }
    let mut builder = TmBuilder::new(machine.blank.clone());
    builder.tapes(machine.tapes);
    for symbol in &machine.symbols {
        builder.tape_symbol(symbol.clone());
    }
    let mut flat = Flattener {
        machine: &machine,
        reader,
        builder,
        ids: HashMap::new(),
        places: Vec::new(),
        halt: None,
    };
    let top = &machine.blocks[0];
    let outermost = |state| Place {
        path: vec![(0, state)],
        ..Place::default()
    };
    for state in (0..top.inner.len()).filter(|&state| top.inner[state].is_none()) {
        flat.enter(outermost(StateId::new(state)))?;
    }
    let start = flat.enter(outermost(start))?;
    let mut done = 0;
    while let Some((place, state)) = flat.places.get(done).cloned() {
        flat.add_moves(&place, state)?;
        done += 1;
    }
    flat.builder.start(start);
    let positions: Option<Vec<_>> = top
        .graph
        .states
        .iter()
        .map(|state| state.position)
        .collect();
    let tm = flat.builder.build(flat.reader.budget)?;
    Ok(Value::new(
        tm.with_positions(
            positions
                .filter(|_| machine.blocks.len() == 1)
                .unwrap_or_default(),
        ),
    ))
}

impl Flattener<'_, '_, '_> {
    fn is_final(&self, place: &Place) -> bool {
        self.machine.blocks[0].graph.states[place.path[0].1.index()].is_final
    }

    /// JFLAP 8 accepts on halting in a final state; the others accept on entering one.
    fn accepts_at_once(&self, place: &Place) -> bool {
        let top = &self.machine.blocks[0];
        let state = place.path[0].1.index();
        self.is_final(place)
            && (!self.reader.is_eight
                || (top.rules[state].is_empty() && top.inner[state].is_none()))
    }

    /// The state in which the machine is on entering `place`, which may be deep inside blocks.
    fn enter(&mut self, mut place: Place) -> Result<StateId> {
        let blocks = &self.machine.blocks;
        let accepts = self.accepts_at_once(&place);
        if accepts {
            place.variables.clear();
        }
        while let Some(&(block, state)) = place.path.last().filter(|_| !accepts) {
            let Some(inner) = blocks[block].inner[state.index()] else {
                break;
            };
            let name = blocks[block].graph.name(state);
            if place.path.iter().any(|&(outer, _)| outer == inner) {
                return Err(Error::new(format!(
                    "the building block {name} contains itself"
                )));
            }
            self.reader.budget.check(Limit::Nesting, place.path.len())?;
            let start = blocks[inner].graph.start;
            place.path.push((
                inner,
                start.ok_or_else(|| {
                    Error::new(format!("the building block {name} has no initial state"))
                })?,
            ));
        }
        if let Some(&known) = self.ids.get(&place) {
            return Ok(known);
        }
        self.reader.budget.check(Limit::States, self.places.len())?;
        let path = place
            .path
            .iter()
            .map(|&(block, state)| blocks[block].graph.name(state).to_owned());
        let parts: Vec<String> = path
            .chain(
                place
                    .variables
                    .iter()
                    .map(|(name, symbol)| format!("{name}={symbol}")),
            )
            .collect();
        let state = self.builder.fresh_state(&if parts.len() == 1 {
            parts.concat()
        } else {
            format!("[{}]", parts.join(","))
        });
        if accepts {
            self.builder.accept(state);
        }
        self.ids.insert(place.clone(), state);
        self.places.push((place, state));
        Ok(state)
    }

    /// The edges of the innermost state come first; each block's own apply where those are stuck.
    fn add_moves(&mut self, place: &Place, from: StateId) -> Result<()> {
        if self.accepts_at_once(place) {
            return Ok(());
        }
        let mut taken: HashSet<Vec<Symbol>> = HashSet::new();
        for (level, &(block, state)) in place.path.iter().enumerate().rev() {
            let block = &self.machine.blocks[block];
            let mut rules: Vec<&Rule> = block.rules[state.index()].iter().collect();
            let ranks = self.reader.options.intended || self.reader.is_eight;
            if ranks {
                rules.sort_by_key(|rule| rule.has_wildcard());
            }
            // Whether the first edge to match each tuple has a wildcard.
            let mut matched: HashMap<Vec<Symbol>, bool> = HashMap::new();
            for rule in rules {
                for scanned in self.tuples(rule.actions.iter().map(|action| &action.pattern))? {
                    if taken.contains(&scanned) {
                        continue;
                    }
                    match matched.get(&scanned) {
                        Some(_) if level > 0 => continue,
                        Some(false) if ranks && rule.has_wildcard() => continue,
                        Some(&wild)
                            if !ranks
                                && (wild || rule.has_wildcard())
                                && self.first_match_wins(block.graph.name(state)) =>
                        {
                            continue;
                        }
                        _ => {}
                    }
                    self.add_move(place, level, from, rule, &scanned)?;
                    matched.entry(scanned).or_insert(rule.has_wildcard());
                }
            }
            taken.extend(matched.into_keys());
        }
        if self.is_final(place) {
            let halt = *self
                .halt
                .get_or_insert_with(|| self.builder.fresh_state("halt"));
            self.builder.accept(halt);
            for scanned in self.tuples((0..self.machine.tapes).map(|_| &Pattern::AllBut(None)))? {
                if !taken.contains(&scanned) {
                    let stay = scanned
                        .into_iter()
                        .map(|symbol| (symbol.clone(), symbol, Shift::Stay));
                    self.builder.add(from, halt, stay, self.reader.budget)?;
                }
            }
        }
        Ok(())
    }

    /// Settles an overlap between a wildcard and another edge as the file's own JFLAP did.
    fn first_match_wins(&mut self, state: &str) -> bool {
        let by_order = self.reader.is_seven_zero;
        let literal = if by_order {
            "the first in the file"
        } else {
            "a choice"
        };
        self.reader.doubt(
            "overlap",
            format!("a wildcard and another edge that both fit in {state} as {literal}"),
            "the more exact one",
        );
        by_order
    }

    fn add_move(
        &mut self,
        place: &Place,
        level: usize,
        from: StateId,
        rule: &Rule,
        scanned: &[Symbol],
    ) -> Result<()> {
        let mut next = Place {
            path: place.path[..=level].to_vec(),
            variables: place.variables.clone(),
        };
        next.path[level].1 = rule.to;
        let mut actions = Vec::new();
        for (action, read) in rule.actions.iter().zip(scanned) {
            next.variables
                .extend(action.binds.clone().map(|name| (name, read.clone())));
            let write = action
                .write
                .as_ref()
                .map_or(read, |write| next.variables.get(write).unwrap_or(write));
            actions.push((read.clone(), write.clone(), action.shift));
        }
        let to = self.enter(next)?;
        self.builder.add(from, to, actions, self.reader.budget)
    }

    /// Every tuple of symbols that fits the patterns, one for each tape.
    fn tuples<'p>(&self, patterns: impl Iterator<Item = &'p Pattern>) -> Result<Vec<Vec<Symbol>>> {
        let mut tuples = vec![Vec::new()];
        for pattern in patterns {
            let symbols: Vec<&Symbol> = match pattern {
                Pattern::OneOf(listed) => listed.iter().collect(),
                Pattern::AllBut(other) => self
                    .machine
                    .symbols
                    .iter()
                    .filter(|&symbol| Some(symbol) != other.as_ref())
                    .collect(),
            };
            self.reader
                .budget
                .check(Limit::Rules, tuples.len().saturating_mul(symbols.len()))?;
            let extended = |tuple: &Vec<Symbol>, symbol: &Symbol| {
                [tuple.as_slice(), std::slice::from_ref(symbol)].concat()
            };
            tuples = tuples
                .iter()
                .flat_map(|tuple| symbols.iter().map(move |symbol| extended(tuple, symbol)))
                .collect();
        }
        Ok(tuples)
    }
}
