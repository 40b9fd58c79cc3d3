//! The bodies of `dfa` and `nfa` blocks.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::dfa::tabulate;
use super::{Dfa, Edge, Nfa};
use crate::notation::{
    Cursor, Family, MachineText, Name, Syntax, Target, expand_ranges, misleading_labels,
    symbol_list, symbol_texts, whole_alphabet,
};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Span, StateId, StateNames};

pub(crate) const DFA: Syntax = Syntax {
    family: Family::Dfa,
    directives: &[],
    state_columns: &[],
    braces_name_states: true,
    example: "q0 -> q1 : a",
};
/// For a DFA whose moves are written like `δ(p, a) = {q}`.
const DFA_WITH_SETS: Syntax = Syntax {
    braces_name_states: false,
    ..DFA
};
const NFA: Syntax = Syntax {
    family: Family::Nfa,
    ..DFA_WITH_SETS
};

/// A block with its moves read, each with its place.
struct Draft<'a> {
    text: MachineText<'a>,
    alphabet: Alphabet,
    edges: Vec<(Edge, Span)>,
}

impl<'a> Draft<'a> {
    fn read(mut text: MachineText<'a>, syntax: &Syntax, budget: &Budget) -> Result<Self> {
        let mut labels = BTreeMap::new();
        let mut moves = Vec::new();
        for typed in std::mem::take(&mut text.moves) {
            let targets = match typed.target {
                Target::Arrow(to) => vec![to],
                Target::Nothing => Vec::new(),
                Target::Result(cell) if syntax.braces_name_states => {
                    cell.list(|cell| text.states.read(cell))?
                }
                Target::Result(cell) => {
                    let mut names = cell.name_set(Cursor::state)?;
                    names.retain(|name| !text.is_no_state(name));
                    let ids = names.iter().map(|name| text.states.id(name));
                    ids.collect::<Result<_>>()?
                }
            };
            let tokens = match whole_alphabet(typed.label, text.alphabet.as_ref())? {
                Some(symbols) => symbols,
                None => read_label(typed.label)?,
            };
            for token in tokens {
                budget.tick()?;
                let symbol = (!token.is_epsilon()).then(|| token.symbol());
                for &to in &targets {
                    budget.tick()?;
                    moves.push((typed.from, symbol.clone(), to, typed.span.clone()));
                }
                if let Some(symbol) = symbol {
                    text.check_symbol(&symbol, token.span.clone())?;
                    labels.entry(symbol).or_insert(token);
                }
            }
        }
        budget.check(Limit::States, text.states.len())?;
        let alphabet = text
            .alphabet
            .clone()
            .unwrap_or_else(|| labels.keys().cloned().collect());
        if text.alphabet.is_none() {
            text.warnings
                .extend(misleading_labels(labels.values(), &alphabet));
        }
        let mut edges = Vec::with_capacity(moves.len());
        for (from, symbol, to, span) in moves {
            let symbol = symbol.and_then(|symbol| alphabet.id(&symbol));
            edges.push((Edge { from, symbol, to }, span));
        }
        Ok(Self {
            text,
            alphabet,
            edges,
        })
    }
}

/// One symbol or several, maybe in braces.
fn read_label(label: Cursor) -> Result<Vec<Name>> {
    let inside = label
        .inside('{', '}')
        .filter(|inside| !inside.is_at_end() && inside.rest() != ",");
    const HINT: &str =
        "separate symbols with commas; a move with an output belongs in a `mealy` block";
    let tokens = inside
        .unwrap_or(label)
        .list(Cursor::token)
        .map_err(|error| match error.hint {
            None if label.rest().contains(['/', '|']) => error.with_hint(HINT),
            _ => error,
        })?;
    // Spaces separate symbols too, so `0 / 1` would otherwise be three of them.
    let is_infix = |three: &&[Name]| {
        let [before, sign, after] = three else {
            return false;
        };
        let is_alphanumeric = |end: &Name| end.text.starts_with(char::is_alphanumeric);
        let is_range = sign.text == "-" && is_alphanumeric(before) && is_alphanumeric(after);
        let joins = is_range || matches!(sign.text.as_str(), "/" | "|" | "+");
        let only_spaces =
            |left: &Name, right: &Name| label.slice(left.span.end..right.span.start).is_at_end();
        !sign.quoted && joins && only_spaces(before, sign) && only_spaces(sign, after)
    };
    match tokens.windows(3).find(is_infix) {
        Some([_, sign, _]) => Err(Error::new(format!(
            "`{}` cannot join symbols in a label",
            sign.text
        ))
        .at(sign.span.clone())
        .with_hint(HINT)),
        _ => expand_ranges(tokens),
    }
}

impl Dfa {
    /// Reads the body of a `dfa` block: a table, δ-equations or arrows. `Display` prints it back.
    ///
    /// ```
    /// use deltahat_core::{Budget, Word, finite::Dfa};
    ///
    /// let text = "start p; accept q; p -> q : a; q -> p : a";
    /// let odd = Dfa::parse(text, &Budget::default())?.value;
    /// assert!(odd.accepts(&Word::of_chars("aaa")));
    /// # Ok::<(), deltahat_core::Error>(())
    /// ```
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let text = MachineText::read(body, &DFA, budget)?;
        let Draft {
            text,
            alphabet,
            edges,
        } = if lists_targets_in_braces(&text) {
            let text = MachineText::read(body, &DFA_WITH_SETS, budget)?;
            Draft::read(text, &DFA_WITH_SETS, budget)?
        } else {
            Draft::read(text, &DFA, budget)?
        };
        let mut moves = HashMap::new();
        for (Edge { from, symbol, to }, span) in edges {
            let state = text.states.name(from);
            let Some(symbol) = symbol else {
                let error = Error::new(format!(
                    "the state {state} has an ε-move, which only an `nfa` may have"
                ));
                return Err(error.at(span).with_hint("write `nfa` in place of `dfa`"));
            };
            if let Some(earlier) = moves.insert((from, symbol), to)
                && earlier != to
            {
                let symbol = alphabet.symbol(symbol);
                let one = text.states.name(earlier);
                let other = text.states.name(to);
                let message = format!(
                    "the state {state} has two moves on {symbol}, to {one} and to {other}, as \
                     only an `nfa` may"
                );
                return Err(Error::new(message)
                    .at(span)
                    .with_hint("remove one, or write `nfa` in place of `dfa`"));
            }
        }
        let table = tabulate(text.states.len(), &alphabet, budget, |state, symbol| {
            moves.get(&(state, symbol)).copied()
        })?;
        let is_accepting = |state| text.accepting.binary_search(&state).is_ok();
        let value = Self::from_table(alphabet, text.names()?, text.start, is_accepting, table);
        Ok(Parsed {
            value,
            warnings: text.into_warnings(),
        })
    }
}

/// In a DFA none of whose own states is named by a set, `δ(p, a) = {q}` is a move to q.
fn lists_targets_in_braces(text: &MachineText) -> bool {
    let mut sources = text
        .moves
        .iter()
        .map(|typed| typed.from)
        .chain([text.start]);
    let in_braces = |target| matches!(target, Target::Result(cell) if cell.rest().starts_with('{'));
    text.moves.iter().any(|typed| in_braces(typed.target))
        && !sources.any(|q| text.states.name(q).starts_with('{'))
}

impl Nfa {
    /// Reads the body of an `nfa` block: a table, δ-equations or arrows. `Display` prints it back.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let Draft {
            text,
            alphabet,
            edges,
        } = Draft::read(MachineText::read(body, &NFA, budget)?, &NFA, budget)?;
        let mut names = text.names()?;
        if let Some(state) = names
            .ids()
            .find(|&state| body[text.states.span(state)].starts_with('{'))
        {
            let name = names.get(state);
            return Err(Error::new(format!(
                "in an `nfa`, {name} is a set of states, and one state is needed here"
            ))
            .at(text.states.span(state))
            .with_hint(format!(
                "write a move for each member, or '{name}' if that is a state's name"
            )));
        }
        let mut edges: Vec<Edge> = edges.into_iter().map(|(edge, _)| edge).collect();
        let mut start = text.start;
        if !text.other_starts.is_empty() {
            // An automaton has one start state, so a new one leads to all that were typed.
            start = StateId::new(names.len());
            let typed = names.ids().map(|state| names.get(state));
            names = StateNames::listed(typed.chain(["s"])).with_layout(text.layout()?);
            edges.extend(
                text.other_starts
                    .iter()
                    .chain([&text.start])
                    .map(|&to| Edge {
                        from: start,
                        symbol: None,
                        to,
                    }),
            );
        }
        let value = Self::build(
            alphabet,
            names,
            start,
            text.accepting.iter().copied(),
            edges,
            budget,
        )?;
        Ok(Parsed {
            value,
            warnings: text.into_warnings(),
        })
    }
}

/// The alphabet, then an arrow for each pair of states that a move joins.
fn write_moves(
    f: &mut fmt::Formatter<'_>,
    syntax: &Syntax,
    states: &StateNames,
    alphabet: &Alphabet,
    leaving: impl Fn(StateId) -> Vec<Edge>,
) -> fmt::Result {
    if !alphabet.is_empty() {
        writeln!(f, "alphabet {}", symbol_list(alphabet.symbols()))?;
    }
    let state = |id: StateId| syntax.state_text(states.get(id));
    let texts = symbol_texts(alphabet.symbols());
    let label = |edge: &Edge| edge.symbol.map_or("ε", |symbol| &texts[symbol.index()]);
    for mut by_target in states.ids().map(leaving) {
        by_target.sort_by_key(|edge| edge.to);
        let mut arrows: Vec<&[Edge]> = by_target
            .chunk_by(|one, other| one.to == other.to)
            .collect();
        arrows.sort_unstable();
        for arrow in arrows {
            let labels: Vec<_> = arrow.iter().map(label).collect();
            writeln!(
                f,
                "{} -> {} : {}",
                state(arrow[0].from),
                state(arrow[0].to),
                labels.join(", ")
            )?;
        }
    }
    Ok(())
}

impl fmt::Display for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DFA.write_states(
            f,
            self.states(),
            self.start(),
            self.accepting(),
            self.edges().map(|edge| edge.from),
        )?;
        write_moves(f, &DFA, self.states(), self.alphabet(), |state| {
            self.edges_from(state).collect()
        })
    }
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NFA.write_states(
            f,
            self.states(),
            self.start(),
            self.accepting(),
            self.edges().iter().map(|edge| edge.from),
        )?;
        write_moves(f, &NFA, self.states(), self.alphabet(), |state| {
            self.edges_from(state).to_vec()
        })
    }
}
