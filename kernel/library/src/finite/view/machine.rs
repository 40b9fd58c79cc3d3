//! The diagram, table and tuple of a DFA or an NFA.

use std::collections::HashMap;

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::{Alphabet, Result, StateId, StateNames, SymbolId};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, Table, Text, Tone, math, name, plural, text, tuple,
};

use crate::machine::view::{MOST_ROWS, MOST_STATES_DRAWN, abridged_set, definition, marked_state};

const MOST_MOVES_DRAWN: usize = 50_000;
const MOST_COLUMNS: usize = 30;
/// With more symbols than this, those that always move alike share a column.
const MOST_UNGROUPED_COLUMNS: usize = 8;
/// The rows shown of a machine that is too large to draw.
const ROWS_OF_A_GLIMPSE: usize = 20;
/// A longer set or pair does not fit in a circle.
const LONGEST_NAME_DRAWN: usize = 16;

/// What the displays need of a DFA or an NFA.
pub trait Automaton: Clone {
    const DETERMINISTIC: bool;
    const KIND: &str = if Self::DETERMINISTIC {
        "A DFA"
    } else {
        "An NFA"
    };
    fn symbols(&self) -> &Alphabet;
    fn names(&self) -> &StateNames;
    fn initial(&self) -> StateId;
    fn is_final(&self, state: StateId) -> bool;
    fn leaving(&self, state: StateId) -> impl Iterator<Item = Edge>;
    fn targets(&self, state: StateId, symbol: Option<SymbolId>) -> impl Iterator<Item = StateId>;
    fn renamed(&self, names: StateNames) -> Result<Self>;

    fn size(&self) -> usize {
        self.names().len()
    }

    fn moves(&self) -> impl Iterator<Item = Edge> {
        self.names().ids().flat_map(|state| self.leaving(state))
    }

    fn finals(&self) -> impl Iterator<Item = StateId> {
        self.names().ids().filter(|&state| self.is_final(state))
    }

    fn state(&self, state: StateId) -> Text {
        name(self.names().peek(state))
    }

    /// The state with its marks, to head a row.
    fn row_head(&self, state: StateId) -> Text {
        marked_state(
            &self.names().peek(state),
            state == self.initial(),
            self.is_final(state),
        )
    }

    fn state_set(&self, states: impl IntoIterator<Item = StateId>) -> Text {
        abridged_set(states.into_iter().map(|state| self.state(state)))
    }

    /// A symbol, or ε.
    fn label(&self, symbol: Option<SymbolId>) -> Text {
        symbol.map_or_else(|| math("ε"), |symbol| self.symbols().symbol(symbol).into())
    }
}

macro_rules! automaton {
    ($machine:ty, $deterministic:literal, $($own:item)*) => {
        impl Automaton for $machine {
            const DETERMINISTIC: bool = $deterministic;

            fn symbols(&self) -> &Alphabet {
                self.alphabet()
            }

            fn names(&self) -> &StateNames {
                self.states()
            }

            fn initial(&self) -> StateId {
                self.start()
            }

            fn is_final(&self, state: StateId) -> bool {
                self.is_accepting(state)
            }

            fn renamed(&self, names: StateNames) -> Result<Self> {
                self.clone().with_names(names)
            }

            $($own)*
        }
    };
}

automaton! { Dfa, true,
    fn leaving(&self, state: StateId) -> impl Iterator<Item = Edge> {
        self.edges_from(state)
    }

    fn targets(&self, state: StateId, symbol: Option<SymbolId>) -> impl Iterator<Item = StateId> {
        symbol.and_then(|symbol| self.next(state, symbol)).into_iter()
    }
}

automaton! { Nfa, false,
    fn leaving(&self, state: StateId) -> impl Iterator<Item = Edge> {
        self.edges_from(state).iter().copied()
    }

    fn targets(&self, state: StateId, symbol: Option<SymbolId>) -> impl Iterator<Item = StateId> {
        self.next(state, symbol)
    }
}

/// The state diagram, if the machine is small enough to draw. Node i is state i.
pub fn diagram<M: Automaton>(machine: &M) -> Option<Diagram> {
    draw(machine, M::KIND, |_| Tone::Normal, |_| Tone::Normal)
}

/// The state diagram in colour, for working. There a DFA often takes part as an `Nfa`, so it is
/// called an NFA only if it has a choice.
pub fn toned_diagram<M: Automaton>(
    machine: &M,
    state_tone: impl Fn(StateId) -> Tone,
    move_tone: impl Fn(Edge) -> Tone,
) -> Option<Diagram> {
    let is_choice = |edge: Edge| {
        edge.symbol.is_none() || machine.targets(edge.from, edge.symbol).nth(1).is_some()
    };
    let is_as_named = M::DETERMINISTIC || machine.moves().take(MOST_MOVES_DRAWN).any(is_choice);
    draw(
        machine,
        if is_as_named {
            M::KIND
        } else {
            "A deterministic automaton"
        },
        state_tone,
        move_tone,
    )
}

fn draw(
    machine: &impl Automaton,
    kind: &str,
    state_tone: impl Fn(StateId) -> Tone,
    move_tone: impl Fn(Edge) -> Tone,
) -> Option<Diagram> {
    if machine.size() > MOST_STATES_DRAWN || machine.moves().nth(MOST_MOVES_DRAWN).is_some() {
        return None;
    }
    let description = format!(
        "{kind} with {}, start state {} and final states {}",
        plural(machine.size(), "state"),
        machine.state(machine.initial()).plain(),
        machine.state_set(machine.finals()).plain()
    );
    let mut diagram = Diagram::new(DiagramKind::Machine, description);
    for state in machine.names().ids() {
        let start = state == machine.initial();
        let accepting = machine.is_final(state);
        diagram.node(Node {
            label: machine.state(state),
            start,
            accepting,
            tone: state_tone(state),
            ..Node::default()
        });
        let mut arrows: Vec<(_, Vec<_>)> = Vec::new();
        for edge in machine.leaving(state) {
            let key = (edge.to, move_tone(edge));
            match arrows.iter_mut().find(|(known, _)| *known == key) {
                Some((_, symbols)) => symbols.push(edge.symbol),
                None => arrows.push((key, vec![edge.symbol])),
            }
        }
        for ((to, tone), symbols) in arrows {
            for label in label_parts(machine, &symbols) {
                diagram.link(state.index(), to.index(), label, tone);
            }
        }
    }
    diagram.arrangement = machine.names().into();
    Some(diagram)
}

/// `a, b`, with a long run of letters or digits as `a–z`.
fn labels(machine: &impl Automaton, symbols: &[Option<SymbolId>]) -> Text {
    Text::join(label_parts(machine, symbols), math(", "))
}

fn label_parts(machine: &impl Automaton, symbols: &[Option<SymbolId>]) -> Vec<Text> {
    const SHORTEST_RANGE: usize = 5;
    const MOST_LISTED: usize = 16;
    let code = |symbol: &Option<SymbolId>| {
        let character = machine
            .symbols()
            .symbol((*symbol)?)
            .as_str()
            .parse::<char>()
            .ok()?;
        character.is_alphanumeric().then_some(u32::from(character))
    };
    let mut parts = Vec::new();
    for run in
        symbols.chunk_by(|one, next| code(one).is_some_and(|one| code(next) == Some(one + 1)))
    {
        if run.len() >= SHORTEST_RANGE {
            parts.push(text![
                machine.label(run[0]),
                math("–"),
                machine.label(run[run.len() - 1])
            ]);
        } else {
            parts.extend(run.iter().map(|&symbol| machine.label(symbol)));
        }
    }
    if parts.len() > MOST_LISTED {
        parts.truncate(MOST_LISTED / 2);
        parts.push(text![math("…"), format!(" ({} in all)", symbols.len())]);
    }
    parts
}

/// The transition table, or the first rows and columns of a large one.
pub fn table<M: Automaton>(machine: &M) -> Table {
    let shown = if machine.size() > MOST_STATES_DRAWN {
        ROWS_OF_A_GLIMPSE
    } else {
        MOST_ROWS
    };
    let rows = machine.names().ids().take(shown);
    let mut columns = columns(machine);
    let more = (columns.len() > MOST_COLUMNS).then(|| math("…"));
    columns.truncate(MOST_COLUMNS);
    let head = [math("δ")]
        .into_iter()
        .chain(columns.iter().map(|group| labels(machine, group)))
        .chain(more.clone());
    let mut table = Table {
        left_out: machine.size() - rows.len(),
        ..Table::new(head).with_row_heads()
    };
    for state in rows {
        let cell = |group: &Vec<Option<SymbolId>>| {
            let mut targets = machine.targets(state, group[0]);
            if M::DETERMINISTIC {
                targets
                    .next()
                    .map_or_else(|| math("–"), |to| machine.state(to))
            } else {
                machine.state_set(targets)
            }
        };
        table.row(
            [machine.row_head(state)]
                .into_iter()
                .chain(columns.iter().map(cell))
                .chain(more.clone()),
        );
    }
    table
}

fn columns<M: Automaton>(machine: &M) -> Vec<Vec<Option<SymbolId>>> {
    let is_grouped = machine.symbols().len() > MOST_UNGROUPED_COLUMNS
        && machine.size() <= MOST_STATES_DRAWN
        && machine.size() * machine.symbols().len() <= MOST_MOVES_DRAWN;
    let mut columns = Vec::<Vec<_>>::new();
    let mut places = HashMap::new();
    for symbol in machine.symbols().ids().map(Some) {
        let moves = || {
            machine
                .names()
                .ids()
                .flat_map(|from| machine.targets(from, symbol).map(move |to| (from, to)))
        };
        let place = if is_grouped {
            *places
                .entry(moves().collect::<Vec<_>>())
                .or_insert(columns.len())
        } else {
            columns.len()
        };
        columns.resize(columns.len().max(place + 1), Vec::new());
        columns[place].push(symbol);
    }
    if !M::DETERMINISTIC
        && machine
            .names()
            .ids()
            .any(|state| machine.targets(state, None).next().is_some())
    {
        columns.insert(
            if columns.len() < MOST_COLUMNS {
                columns.len()
            } else {
                0
            },
            vec![None],
        );
    }
    columns
}

/// Short names for a machine whose states are named by sets or pairs that are too long to draw:
/// letters, unless its own names use them.
pub fn abbreviations(machine: &impl Automaton) -> Option<StateNames> {
    if machine.size() > MOST_STATES_DRAWN {
        return None;
    }
    let names: Vec<String> = machine
        .names()
        .ids()
        .map(|state| machine.names().peek(state))
        .collect();
    if !names
        .iter()
        .any(|name| name.starts_with(['{', '(', '[']) && name.chars().count() > LONGEST_NAME_DRAWN)
    {
        return None;
    }
    let is_used = |letter: char| names.iter().any(|name| name.contains(letter));
    if names.len() <= 26 && !('A'..='Z').any(is_used) {
        return Some(StateNames::listed(('A'..='Z').take(names.len())));
    }
    let stem = ['d', 'r', 't', 'u']
        .into_iter()
        .find(|&letter| !is_used(letter))
        .unwrap_or('D');
    Some(StateNames::listed(
        (0..names.len()).map(|index| format!("{stem}{index}")),
    ))
}

/// The diagram beside the table and the tuple.
pub fn show<M: Automaton>(machine: &M, called: Option<&str>) -> Result<Doc> {
    let short = abbreviations(machine)
        .map(|names| machine.renamed(names))
        .transpose()?;
    let drawn = short.as_ref().unwrap_or(machine);
    let mut moves = table(drawn);
    if short.is_some() {
        moves.head.push("stands for".into());
        for (row, state) in moves.rows.iter_mut().zip(machine.names().ids()) {
            row.push(machine.state(state));
        }
    }
    let parts = [
        math("Q"),
        math("Σ"),
        math("δ"),
        drawn.state(drawn.initial()),
        math("F"),
    ];
    let five_tuple = vec![
        Equation::new(name(called.unwrap_or("M")), "=", tuple(parts)),
        Equation::new(math("Q"), "=", drawn.state_set(drawn.names().ids())),
        Equation::new(math("Σ"), "=", alphabet(drawn.symbols())),
        Equation::new(math("F"), "=", drawn.state_set(drawn.finals())),
    ];
    let Some(picture) = diagram(drawn) else {
        let states = plural(machine.size(), "state");
        let finals = machine.finals().count();
        let counts = format!(" with {states}, {finals} of them final. It is too large to draw.");
        let mut doc = Doc::of(text![
            M::KIND,
            " over ",
            alphabet(machine.symbols()),
            counts
        ]);
        doc.push(moves);
        return Ok(doc);
    };
    let mut doc = definition(Some(picture), moves, five_tuple);
    if M::DETERMINISTIC && machine.moves().count() < machine.size() * machine.symbols().len() {
        doc.callout(
            Tone::Muted,
            "This DFA is partial: a word that meets a missing move is rejected.",
        );
    }
    Ok(doc)
}

pub fn alphabet(alphabet: &Alphabet) -> Text {
    abridged_set(alphabet.symbols().iter().map(Text::from))
}
