//! A Turing machine as its file has it: edges with patterns, and states that hold other machines.

use std::collections::{BTreeSet, HashMap};

use deltahat_core::turing::Shift;
use deltahat_core::{Error, Result, StateId, Symbol};
use roxmltree::{Node, NodeId};

use super::Reader;
use super::graph::{Graph, declared, part};
use super::xml::{child, content, fault, field};
use crate::formats::text::composed;

const BLANK: &str = "□";
const MOST_TAPES: usize = 32;

/// What an edge reads on one tape.
pub enum Pattern {
    OneOf(Vec<Symbol>),
    AllBut(Option<Symbol>),
}

pub struct TapeAction {
    pub pattern: Pattern,
    /// The variable that takes the symbol read.
    pub binds: Option<Symbol>,
    /// A symbol or a variable; `None` keeps the cell.
    pub write: Option<Symbol>,
    pub shift: Shift,
}

pub struct Rule {
    pub to: StateId,
    pub actions: Vec<TapeAction>,
}

impl Rule {
    pub fn has_wildcard(&self) -> bool {
        self.actions
            .iter()
            .any(|action| matches!(action.pattern, Pattern::AllBut(_)))
    }
}

pub struct Block<'a> {
    pub graph: Graph<'a>,
    /// For each state, the edges that leave it.
    pub rules: Vec<Vec<Rule>>,
    /// For each state, the block that it holds, unless that is empty.
    pub inner: Vec<Option<usize>>,
}

/// The whole machine is the first block.
pub struct Blocks<'a> {
    pub blocks: Vec<Block<'a>>,
    pub tapes: usize,
    pub blank: Symbol,
    /// Every tape symbol that the file mentions.
    pub symbols: BTreeSet<Symbol>,
}

impl<'a> Blocks<'a> {
    pub fn read(machine: Node<'a, 'a>, reader: &mut Reader) -> Result<Self> {
        let count =
            child(machine, "tapes").or_else(|| child(child(machine, "automaton")?, "tapes"));
        let count = count.map_or("1".into(), content);
        let tapes = count
            .trim()
            .parse()
            .ok()
            .filter(|tapes| (1..=MOST_TAPES).contains(tapes));
        let tapes =
            tapes.ok_or_else(|| Error::new(format!("`{count}` is not a number of tapes")))?;
        let blank = part(machine, "blank_symbol")
            .map(|part| field(part, "value"))
            .filter(|name| !name.is_empty());
        let blank = Symbol::new(blank.as_deref().unwrap_or(BLANK));
        let mut all = Self {
            blocks: Vec::new(),
            tapes,
            symbols: BTreeSet::from([blank.clone()]),
            blank,
        };

        let mut by_tag = HashMap::new();
        for node in machine.descendants().filter(Node::is_element) {
            by_tag
                .entry(composed(node.tag_name().name()))
                .or_insert(node);
        }
        let mut nodes = vec![machine];
        let mut numbers = HashMap::<NodeId, usize>::from([(machine.id(), 0)]);
        while let Some(&node) = nodes.get(all.blocks.len()) {
            let graph = Graph::read(node, reader)?;
            all.symbols
                .extend(declared(node, "tape_alph").symbols().iter().cloned());
            let mut rules: Vec<Vec<Rule>> = graph.states.iter().map(|_| Vec::new()).collect();
            for edge in &graph.edges {
                let actions = (0..tapes)
                    .map(|tape| all.action(edge.node, tape, reader))
                    .collect::<Result<_>>()?;
                rules[edge.from.index()].push(Rule {
                    to: edge.to,
                    actions,
                });
            }
            let mut inner = Vec::new();
            for state in &graph.states {
                let held = match child(state.node, "tag").map(content) {
                    Some(tag) => Some(*by_tag.get(tag.trim()).ok_or_else(|| {
                        fault(
                            state.node,
                            format!(
                                "the file lacks the machine `{tag}` of the block {}",
                                state.name
                            ),
                        )
                    })?),
                    None => child(state.node, "structure"),
                };
                let is_state =
                    |node: Node| node.has_tag_name("state") || node.has_tag_name("block");
                inner.push(
                    held.filter(|held| held.descendants().any(is_state))
                        .map(|held| {
                            *numbers.entry(held.id()).or_insert_with(|| {
                                nodes.push(held);
                                nodes.len() - 1
                            })
                        }),
                );
            }
            all.blocks.push(Block {
                graph,
                rules,
                inner,
            });
        }
        all.collect_symbols();
        Ok(all)
    }

    fn actions(&self) -> impl Iterator<Item = &TapeAction> {
        self.blocks
            .iter()
            .flat_map(|block| block.rules.iter().flatten())
            .flat_map(|rule| &rule.actions)
    }

    pub fn has_wildcards(&self) -> bool {
        self.actions()
            .any(|action| matches!(action.pattern, Pattern::AllBut(_)))
    }

    fn collect_symbols(&mut self) {
        let mut symbols = std::mem::take(&mut self.symbols);
        let variables: BTreeSet<&Symbol> =
            self.actions().flat_map(|action| &action.binds).collect();
        for action in self.actions() {
            symbols.extend(
                action
                    .write
                    .iter()
                    .filter(|symbol| !variables.contains(symbol))
                    .cloned(),
            );
            match &action.pattern {
                Pattern::OneOf(listed) => symbols.extend(listed.iter().cloned()),
                Pattern::AllBut(other) => symbols.extend(other.clone()),
            }
        }
        self.symbols = symbols;
    }

    fn action(&self, edge: Node<'a, 'a>, tape: usize, reader: &mut Reader) -> Result<TapeAction> {
        reader.budget.tick()?;
        let number = (tape + 1).to_string();
        let text = |name: &str| {
            let on_tape = |node: &Node| {
                node.has_tag_name(name) && node.attribute("tape").map_or("1", str::trim) == number
            };
            child(edge, &format!("{name}{tape}"))
                .or_else(|| edge.children().find(on_tape))
                .map(content)
                .unwrap_or_default()
        };
        let is_eight = reader.is_eight;
        let symbol = |name: &str| match name {
            "" | BLANK => Ok(self.blank.clone()),
            _ if is_eight || name.chars().count() == 1 => Ok(Symbol::new(name)),
            _ => Err(fault(
                edge,
                format!("a tape cell cannot hold the several characters `{name}`"),
            )),
        };
        let read = text("read");
        let (read, binds) = match read
            .rsplit_once('}')
            .filter(|(listed, name)| !listed.is_empty() && !name.is_empty())
        {
            Some((listed, name)) if !is_eight => (listed, Some(Symbol::new(name.trim()))),
            _ => (read.as_str(), None),
        };
        let is_literal = is_eight && self.symbols.contains(&Symbol::new(read));
        let pattern = match read.strip_prefix('!') {
            _ if is_literal => Pattern::OneOf(vec![symbol(read)?]),
            Some(other) if is_eight => Pattern::AllBut(Some(symbol(other)?)),
            Some(other) => {
                let first = &other[..other.chars().next().map_or(0, char::len_utf8)];
                if first != other {
                    reader.warn(
                        "not",
                        format!("As in JFLAP, `{read}` excludes only {first}."),
                    );
                }
                Pattern::AllBut(Some(symbol(first)?))
            }
            None if read == "~" => Pattern::AllBut(None),
            None if binds.is_some() && read != "," => Pattern::OneOf(
                read.split(',')
                    .map(str::trim)
                    .map(symbol)
                    .collect::<Result<_>>()?,
            ),
            None => Pattern::OneOf(vec![symbol(read)?]),
        };
        if edge.attribute("block") == Some("true") || (is_eight && child(edge, "read").is_some()) {
            return Ok(TapeAction {
                pattern,
                binds,
                write: None,
                shift: Shift::Stay,
            });
        }
        let shift = match text("move").trim() {
            "R" | "r" | "" => Shift::Right,
            "L" | "l" => Shift::Left,
            "S" | "s" => Shift::Stay,
            other => {
                return Err(fault(
                    edge,
                    format!("`{other}` is not one of the moves L, R and S"),
                ));
            }
        };
        let write = Some(text("write"))
            .filter(|write| write != "~" || (is_eight && self.symbols.contains(&"~".into())));
        Ok(TapeAction {
            pattern,
            binds,
            write: write.as_deref().map(symbol).transpose()?,
            shift,
        })
    }
}
