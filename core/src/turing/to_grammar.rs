//! The grammars that machines and correspondence problems give.

use super::builder::unused_symbol;
use super::{Pcp, Role, Shift, Tm, single_tape, to_pcp};
use crate::grammar::{Grammar, GrammarBuilder, Letter};
use crate::{Alphabet, Budget, Recorder, Result, Symbol, SymbolId};

/// A rule of [`to_grammar`], with its purpose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrammarRule {
    /// [`Guess`](Role::Guess), [`Simulate`](Role::Simulate) or [`Finish`](Role::Finish).
    pub role: Role,
    /// The left side.
    pub left: Vec<Letter>,
    /// The right side.
    pub right: Vec<Letter>,
}

/// An unrestricted grammar for the language of `machine`.
///
/// It guesses a word as cells `[a,a]`, runs the machine on the second halves, and if that accepts,
/// keeps the first halves.
pub fn to_grammar(
    machine: &Tm,
    budget: &Budget,
    working: &mut Recorder<GrammarRule>,
) -> Result<Grammar> {
    use Role::{Finish, Guess, Simulate};
    let machine = single_tape(machine, budget, &mut Recorder::off())?;
    let mut builder = GrammarBuilder::new(machine.input.clone(), budget);
    let start = builder.fresh("S");
    let word = Letter::Variable(builder.fresh("A"));
    let left = Letter::Variable(builder.fresh("L"));
    let right = Letter::Variable(builder.fresh("R"));
    let emit = Letter::Variable(builder.fresh("E"));
    let state = |id| Letter::Variable(builder.fresh(&format!("<{}>", machine.names.get(id))));
    let states: Vec<Letter> = machine.names.ids().map(state).collect();
    // A row of cells for each input symbol, and a last one for cells beyond the input.
    let originals: Vec<Option<SymbolId>> = machine.input.ids().map(Some).chain([None]).collect();
    let mut rows: Vec<Vec<Letter>> = Vec::new();
    for original in &originals {
        budget.check(crate::Limit::Rules, rows.len() * machine.symbols.len())?;
        let original = original.map_or("ε", |id| machine.input.symbol(id).as_str());
        let cell =
            |symbol: &Symbol| Letter::Variable(builder.fresh(&format!("[{original},{symbol}]")));
        rows.push(machine.symbols.symbols().iter().map(cell).collect());
    }
    let fresh_cell = rows[originals.len() - 1][machine.blank.index()];
    let mut add = |role, left: &[Letter], right: &[Letter]| {
        working.record(|| GrammarRule {
            role,
            left: left.to_vec(),
            right: right.to_vec(),
        });
        builder.general_rule(left.iter().copied(), right.iter().copied())
    };

    add(
        Guess,
        &[Letter::Variable(start)],
        &[left, states[machine.start.index()], word],
    )?;
    for (row, id) in rows.iter().zip(
        machine
            .input
            .symbols()
            .iter()
            .filter_map(|symbol| machine.symbols.id(symbol)),
    ) {
        add(Guess, &[word], &[row[id.index()], word])?;
    }
    add(Guess, &[word], &[right])?;
    for (row, original) in rows.iter().zip(&originals) {
        for &cell in row {
            add(Finish, &[cell, emit], &[emit, cell])?;
            let kept = [left, emit].into_iter();
            add(
                Finish,
                &[left, emit, cell],
                &original
                    .map(Letter::Terminal)
                    .into_iter()
                    .chain(kept)
                    .collect::<Vec<_>>(),
            )?;
        }
    }
    add(Finish, &[left, emit, right], &[])?;
    for accept in machine
        .names
        .ids()
        .filter(|&state| machine.is_accepting(state))
    {
        add(Finish, &[states[accept.index()]], &[emit])?;
    }
    for group in machine.groups() {
        let from = states[group[0].from.index()];
        let read = group[0].actions[0].read;
        if read == machine.blank {
            add(Simulate, &[from, right], &[from, fresh_cell, right])?;
        }
        for (transition, row) in group
            .iter()
            .flat_map(|transition| rows.iter().map(move |row| (transition, row)))
        {
            let action = transition.actions[0];
            let to = states[transition.to.index()];
            let old = row[read.index()];
            let new = row[action.write.index()];
            match action.shift {
                Shift::Right => add(Simulate, &[from, old], &[new, to])?,
                Shift::Stay => add(Simulate, &[from, old], &[to, new])?,
                Shift::Left => {
                    add(Simulate, &[left, from, old], &[left, to, fresh_cell, new])?;
                    for &before in rows.iter().flatten() {
                        { add(Simulate, &[before, from, old], &[to, before, new]) }?;
                    }
                }
            }
        }
    }
    builder.build(start)
}

impl Pcp {
    /// A new symbol to stand for each tile: its number if that is one free digit, or else a letter.
    pub fn index_symbols(&self) -> Vec<Symbol> {
        let alphabet = self.alphabet();
        let count = self.tiles().len();
        let digits: Vec<Symbol> = ('1'..='9').take(count).map(Symbol::from).collect();
        let letters: Vec<Symbol> = ('a'..='z')
            .map(Symbol::from)
            .filter(|s| !alphabet.contains(s))
            .take(count)
            .collect();
        let fits = |symbols: &Vec<Symbol>| {
            symbols.len() == count && !symbols.iter().any(|s| alphabet.contains(s))
        };
        let numbered =
            |number| unused_symbol(&format!("t{number}"), |symbol| alphabet.contains(symbol));
        [digits, letters]
            .into_iter()
            .find(fits)
            .unwrap_or_else(|| (1..=count).map(numbered).collect())
    }
}

/// A context-free grammar that is ambiguous just when `problem` has a match.
///
/// A derives the tops of a row and then its [`index_symbols`](Pcp::index_symbols) backwards, and B
/// does the same with the bottoms. A modified problem first goes through [`to_pcp`].
pub fn to_ambiguous_grammar(problem: &Pcp, budget: &Budget) -> Result<Grammar> {
    let problem = if problem.is_modified() {
        &to_pcp(problem, budget)?
    } else {
        problem
    };
    let indices = problem.index_symbols();
    let terminals = problem
        .alphabet()
        .union(&indices.iter().cloned().collect::<Alphabet>());
    let spelled = |word: &[Symbol]| {
        terminals
            .encode(word)
            .unwrap_or_default()
            .into_iter()
            .map(Letter::Terminal)
    };
    let mut builder = GrammarBuilder::new(terminals.clone(), budget);
    let start = builder.fresh("S");
    let tops = builder.fresh("A");
    let bottoms = builder.fresh("B");
    for half in [tops, bottoms] {
        builder.rule(start, [Letter::Variable(half)])?;
        for inner in [Some(Letter::Variable(half)), None] {
            for (tile, index) in problem.tiles().iter().zip(&indices) {
                let word = if half == tops {
                    &tile.top
                } else {
                    &tile.bottom
                };
                builder.rule(
                    half,
                    spelled(word)
                        .chain(inner)
                        .chain(spelled(std::slice::from_ref(index))),
                )?;
            }
        }
    }
    builder.build(start)
}
