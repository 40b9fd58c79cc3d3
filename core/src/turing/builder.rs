//! Putting a Turing machine together by name.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::{Action, LEFT_END, RIGHT_END, Shift, TapeKind, Tm, Transition};
use crate::notation::quote;
use crate::{Alphabet, Budget, Error, Limit, Result, StateId, StateNames, Symbol, SymbolId};

/// The most tapes, heads or tracks of one machine.
pub(super) const MOST_HEADS: usize = 32;

/// What one head does: the symbol read, the symbol written, and where it goes.
pub type NamedAction = (Symbol, Symbol, Shift);

/// Collects the parts of a [`Tm`]. Unless told otherwise it has one two-way tape with one head.
///
/// ```
/// use deltahat_core::turing::{Shift, TmBuilder};
/// use deltahat_core::{Budget, Language, Word};
///
/// let budget = Budget::default();
/// let mut builder = TmBuilder::new("_".into());
/// let (scan, done) = (builder.state("scan"), builder.state("done"));
/// builder.start(scan).accept(done);
/// builder.add(scan, scan, [("a".into(), "a".into(), Shift::Right)], &budget)?;
/// builder.add(scan, done, [("_".into(), "_".into(), Shift::Stay)], &budget)?;
/// let machine = builder.build(&budget)?;
/// assert_eq!(machine.contains(&Word::of_chars("aa"), &budget)?.proved(), Some(true));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TmBuilder {
    names: Vec<String>,
    by_name: HashMap<String, StateId>,
    start: Option<StateId>,
    accepting: Vec<StateId>,
    rejecting: Vec<StateId>,
    input: Option<Alphabet>,
    pub(super) blank: Symbol,
    symbols: BTreeSet<Symbol>,
    pub(super) kind: TapeKind,
    pub(super) tapes: usize,
    pub(super) heads: usize,
    pub(super) tracks: usize,
    stacks: BTreeMap<Vec<Symbol>, Symbol>,
    pub(super) moves: Vec<(StateId, StateId, Vec<NamedAction>)>,
}

impl TmBuilder {
    /// A machine with this blank and nothing else yet.
    pub fn new(blank: Symbol) -> Self {
        Self {
            names: Vec::new(),
            by_name: HashMap::new(),
            start: None,
            accepting: Vec::new(),
            rejecting: Vec::new(),
            input: None,
            symbols: BTreeSet::from([blank.clone()]),
            blank,
            kind: TapeKind::TwoWay,
            tapes: 1,
            heads: 1,
            tracks: 1,
            stacks: BTreeMap::new(),
            moves: Vec::new(),
        }
    }

    /// Gives it `count` tapes with one head each.
    pub fn tapes(&mut self, count: usize) -> &mut Self {
        self.tapes = count;
        self.heads = count;
        self
    }

    /// Gives it one tape with `count` heads.
    pub fn heads(&mut self, count: usize) -> &mut Self {
        self.tapes = 1;
        self.heads = count;
        self
    }

    /// Divides each cell into `count` tracks; see [`stacked`](Self::stacked).
    pub fn tracks(&mut self, count: usize) -> &mut Self {
        self.tracks = count;
        self
    }

    /// Says how far the tapes reach.
    pub fn tape_kind(&mut self, kind: TapeKind) -> &mut Self {
        self.kind = kind;
        self
    }

    /// Declares the input alphabet, which is otherwise guessed from the moves.
    pub fn alphabet(&mut self, input: Alphabet) -> &mut Self {
        self.symbols.extend(input.symbols().iter().cloned());
        self.input = Some(input);
        self
    }

    /// Adds a tape symbol that no move need mention.
    pub fn tape_symbol(&mut self, symbol: Symbol) -> &mut Self {
        self.symbols.insert(symbol);
        self
    }

    /// The symbol of a cell with these tracks. With blanks on all but the first, it is the
    /// symbol on the first, which is how the input and the blank get onto a tape with tracks.
    pub fn stacked(&mut self, tracks: &[Symbol]) -> Symbol {
        if tracks.iter().skip(1).all(|symbol| *symbol == self.blank) {
            return tracks.first().unwrap_or(&self.blank).clone();
        }
        if let Some(known) = self.stacks.get(tracks) {
            return known.clone();
        }
        let spell = |symbol: &Symbol| match symbol.as_str() {
            name if name.contains([',', '[', ']', '\'', ' ']) => quote(name),
            name => name.to_owned(),
        };
        let name = format!(
            "[{}]",
            tracks.iter().map(spell).collect::<Vec<_>>().join(",")
        );
        let symbol = unused_symbol(&name, |symbol| self.symbols.contains(symbol));
        self.symbols.insert(symbol.clone());
        self.stacks.insert(tracks.to_vec(), symbol.clone());
        symbol
    }

    /// The state called `name`, which is added if it is new.
    pub fn state(&mut self, name: &str) -> StateId {
        self.by_name
            .get(name)
            .copied()
            .unwrap_or_else(|| self.fresh_state(name))
    }

    /// A new state, whose name gains primes if another has it.
    pub fn fresh_state(&mut self, name: &str) -> StateId {
        let state = StateId::new(self.names.len());
        self.names.push(name.to_owned());
        self.by_name.entry(name.to_owned()).or_insert(state);
        state
    }

    /// Makes `state` the start state.
    pub fn start(&mut self, state: StateId) -> &mut Self {
        self.start = Some(state);
        self
    }

    /// Makes `state` an accept state.
    pub fn accept(&mut self, state: StateId) -> &mut Self {
        self.accepting.push(state);
        self
    }

    /// Makes `state` a reject state.
    pub fn reject(&mut self, state: StateId) -> &mut Self {
        self.rejecting.push(state);
        self
    }

    /// Adds a move with one action for each head. Repeated moves count once.
    ///
    /// Set the tapes, their kind and the halting states first: the move is checked against them.
    pub fn add(
        &mut self,
        from: StateId,
        to: StateId,
        actions: impl IntoIterator<Item = NamedAction>,
        budget: &Budget,
    ) -> Result<()> {
        budget.check(Limit::Rules, self.moves.len() + 1)?;
        let actions: Vec<NamedAction> = actions.into_iter().collect();
        self.check_move(to, &actions)?;
        self.symbols.extend(
            actions
                .iter()
                .flat_map(|(read, write, _)| [read.clone(), write.clone()]),
        );
        self.moves.push((from, to, actions));
        Ok(())
    }

    fn check_move(&self, to: StateId, actions: &[NamedAction]) -> Result<()> {
        if actions.len() != self.heads {
            let message = format!(
                "this move is for {} heads, but the machine has {}",
                actions.len(),
                self.heads
            );
            return Err(Error::new(message));
        }
        let is_marker = |symbol: &Symbol| matches!(symbol.as_str(), LEFT_END | RIGHT_END);
        for (read, write, shift) in actions.iter().filter(|_| self.kind == TapeKind::Bounded) {
            if read != write && (is_marker(read) || is_marker(write)) {
                return Err(Error::new(
                    "an LBA can neither overwrite an end marker nor write a new one",
                )
                .with_hint("write back the `<` or `>` that was read, or use a `tm` block"));
            }
            let leaves = matches!(
                (read.as_str(), shift),
                (LEFT_END, Shift::Left) | (RIGHT_END, Shift::Right)
            );
            if leaves && !self.accepting.contains(&to) && !self.rejecting.contains(&to) {
                return Err(
                    Error::new(format!("an LBA cannot move past its end marker `{read}`"))
                        .with_hint("move back towards the input, or use a `tm` block"),
                );
            }
        }
        Ok(())
    }

    /// The machine, if its parts fit together.
    pub fn build(mut self, budget: &Budget) -> Result<Tm> {
        budget.check(Limit::States, self.names.len())?;
        self.symbols = self.tape_symbols().into_iter().collect();
        let start = self.validate()?;
        let symbols: Alphabet = self.symbols.iter().cloned().collect();
        let transitions = self.sorted_transitions(&symbols, budget)?;
        let first_of =
            |row| transitions.partition_point(|transition| transition.from.index() < row);
        let set = |states: &[StateId]| {
            let mut set = FixedBitSet::with_capacity(self.names.len());
            set.extend(states.iter().map(|state| state.index()));
            set
        };
        let mut machine = Tm {
            start,
            accepting: set(&self.accepting),
            rejecting: set(&self.rejecting),
            input: self.input.clone().unwrap_or_else(|| self.guess_input()),
            input_declared: self.input.is_some(),
            blank: symbols.id(&self.blank).unwrap_or(SymbolId::new(0)),
            kind: self.kind,
            tapes: self.tapes,
            heads: self.heads,
            tracks: self.tracks,
            first_transition: (0..=self.names.len()).map(first_of).collect(),
            stacked: self
                .stacks
                .into_iter()
                .map(|(tracks, symbol)| (symbol, tracks))
                .collect(),
            names: StateNames::listed(self.names),
            symbols,
            transitions,
            deterministic: false,
        };
        machine.deterministic = machine.first_choice().is_none();
        Ok(machine)
    }

    /// The moves by state and symbols read, each once. Alternatives keep their order.
    fn sorted_transitions(&self, symbols: &Alphabet, budget: &Budget) -> Result<Vec<Transition>> {
        let id = |symbol: &Symbol| symbols.id(symbol).unwrap_or(SymbolId::new(0));
        let mut transitions = Vec::with_capacity(self.moves.len());
        let mut seen = HashSet::new();
        for (from, to, actions) in &self.moves {
            budget.tick()?;
            self.check_move(*to, actions)?;
            let action = |(read, write, shift): &NamedAction| Action {
                read: id(read),
                write: id(write),
                shift: *shift,
            };
            let transition = Transition {
                from: *from,
                to: *to,
                actions: actions.iter().map(action).collect(),
            };
            if seen.insert(transition.clone()) {
                transitions.push(transition);
            }
        }
        transitions.sort_by(|one, other| {
            one.from
                .cmp(&other.from)
                .then_with(|| one.reads().cmp(other.reads()))
        });
        Ok(transitions)
    }

    /// The tape alphabet so far.
    pub(super) fn tape_symbols(&self) -> Vec<Symbol> {
        let markers = [LEFT_END, RIGHT_END]
            .map(Symbol::new)
            .into_iter()
            .filter(|_| self.kind == TapeKind::Bounded);
        self.symbols
            .iter()
            .cloned()
            .chain(markers.filter(|marker| !self.symbols.contains(marker)))
            .collect()
    }

    fn validate(&self) -> Result<StateId> {
        let no_start = || {
            Error::new("the machine has no start state").with_hint("add a line such as `start q0`")
        };
        let start = self.start.ok_or_else(no_start)?;
        let ends = self.moves.iter().flat_map(|(from, to, _)| [from, to]);
        let mut used = ends
            .chain(&self.accepting)
            .chain(&self.rejecting)
            .chain([&start]);
        if used.any(|state| state.index() >= self.names.len()) {
            return Err(Error::new(
                "the machine refers to a state that it does not have",
            ));
        }
        if [self.heads, self.tracks]
            .iter()
            .any(|count| !(1..=MOST_HEADS).contains(count))
        {
            return Err(Error::new(format!(
                "a machine has from 1 to {MOST_HEADS} tapes, heads and tracks"
            )));
        }
        if self.stacks.keys().any(|tracks| tracks.len() != self.tracks) {
            return Err(Error::new(format!(
                "every cell must have {} tracks",
                self.tracks
            )));
        }
        if self.symbols.len() > usize::from(u16::MAX) {
            return Err(Error::new(format!(
                "a machine has at most {} tape symbols",
                u16::MAX
            )));
        }
        let accepting: HashSet<&StateId> = self.accepting.iter().collect();
        if let Some(both) = self
            .rejecting
            .iter()
            .find(|state| accepting.contains(state))
        {
            return Err(Error::new(format!(
                "`{}` cannot both accept and reject",
                self.names[both.index()]
            )));
        }
        if self.kind == TapeKind::Bounded && self.tapes > 1 {
            return Err(Error::new("an LBA has one tape")
                .with_hint("use `tracks` or `heads` for more room"));
        }
        if self.kind == TapeKind::Bounded && matches!(self.blank.as_str(), LEFT_END | RIGHT_END) {
            return Err(Error::new("an end marker cannot be the blank"));
        }
        if let Some(reserved) = self
            .input
            .iter()
            .flat_map(Alphabet::symbols)
            .find(|symbol| self.is_reserved(symbol))
        {
            let role = if *reserved == self.blank {
                "the blank"
            } else {
                "an end marker"
            };
            return Err(Error::new(format!(
                "`{reserved}` is {role}, so it cannot be an input symbol"
            ))
            .with_hint("leave it out of `alphabet`; `symbols` lists the tape alphabet"));
        }
        Ok(start)
    }

    fn is_reserved(&self, symbol: &Symbol) -> bool {
        *symbol == self.blank
            || (self.kind == TapeKind::Bounded && matches!(symbol.as_str(), LEFT_END | RIGHT_END))
    }

    /// The symbols read on the first tape, less the markers: those that the machine writes over
    /// something else and that are not a digit or a small letter before x.
    fn guess_input(&self) -> Alphabet {
        let first_tape = if self.tapes == 1 { self.heads } else { 1 };
        let actions = || {
            self.moves
                .iter()
                .flat_map(|(_, _, actions)| &actions[..first_tape])
        };
        let introduced: HashSet<&Symbol> = actions()
            .filter(|(read, write, _)| read != write)
            .map(|(_, write, _)| write)
            .collect();
        let stacked: HashSet<&Symbol> = self.stacks.values().collect();
        let ordinary =
            |symbol: &Symbol| matches!(symbol.as_str().as_bytes(), [b'0'..=b'9' | b'a'..=b'w']);
        let read = || {
            actions()
                .map(|(read, ..)| read)
                .filter(|symbol| !self.is_reserved(symbol) && !stacked.contains(symbol))
        };
        let likely: Alphabet = read()
            .filter(|symbol| ordinary(symbol) || !introduced.contains(symbol))
            .cloned()
            .collect();
        if likely.is_empty() {
            read().cloned().collect()
        } else {
            likely
        }
    }
}

/// The symbol called `name`, with as many primes as it takes not to be `taken`.
pub(super) fn unused_symbol(name: &str, taken: impl Fn(&Symbol) -> bool) -> Symbol {
    let mut symbol = Symbol::new(name);
    while taken(&symbol) {
        symbol = Symbol::new(&format!("{symbol}'"));
    }
    symbol
}
