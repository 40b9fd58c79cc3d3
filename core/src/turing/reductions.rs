//! The reductions from acceptance to Post's correspondence problem.

use std::collections::HashSet;

use super::builder::unused_symbol;
use super::{Pcp, Shift, Tile, Tm, single_tape};
use crate::{Budget, Error, Limit, Recorder, Result, Symbol, Word};

/// Why [`to_mpcp`] has a tile: the working gives one of these for each tile, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TileRole {
    /// Puts the first configuration on the bottom.
    Start,
    /// Copies a symbol into the next configuration.
    Copy,
    /// Makes a move.
    Move,
    /// Lets an accept state swallow a neighbour.
    Shrink,
    /// Lets the top catch up.
    Close,
}

/// A modified problem that has a match just when `machine` accepts `input`.
///
/// A match spells the configurations of the run, each as `⊢ α q β #`, with the bottom always one
/// configuration ahead. The mark at the left tells a move when it needs a new blank there.
pub fn to_mpcp(
    machine: &Tm,
    input: &Word,
    budget: &Budget,
    working: &mut Recorder<TileRole>,
) -> Result<Pcp> {
    let machine = single_tape(machine, budget, &mut Recorder::off())?;
    if let Some(foreign) = input.iter().find(|symbol| !machine.admits(symbol)) {
        return Err(Error::new(format!(
            "{foreign} is not an input symbol of the machine"
        )));
    }
    let mut taken: HashSet<Symbol> = machine.symbols.symbols().iter().cloned().collect();
    let mut fresh = |name: &str| {
        let symbol = unused_symbol(name, |symbol| taken.contains(symbol));
        taken.insert(symbol.clone());
        symbol
    };
    // The start tile has a mark of its own, so that it cannot be used again and lead the search
    // astray.
    let begin = &fresh("@");
    let open = &fresh("⊢");
    let close = &fresh("#");
    let states: Vec<Symbol> = machine
        .names
        .ids()
        .map(|state| fresh(machine.names.get(state)))
        .collect();
    let symbols = machine.symbols.symbols();
    let blank = machine.symbol(machine.blank);
    let mut tiles = Vec::new();
    let mut add = |role, top: &[&Symbol], bottom: &[&Symbol]| {
        let [top, bottom] = [top, bottom].map(|half| half.iter().copied().cloned().collect());
        tiles.push(Tile { top, bottom });
        working.record(|| role);
        budget.check(Limit::Rules, tiles.len())
    };
    let first: Vec<&Symbol> = [begin, open, &states[machine.start.index()]]
        .into_iter()
        .chain(input.iter())
        .chain([close])
        .collect();
    add(TileRole::Start, &[begin], &first)?;
    for symbol in symbols.iter().chain([open, close]) {
        add(TileRole::Copy, &[symbol], &[symbol])?;
    }
    for transition in machine.groups().flatten() {
        let action = transition.actions[0];
        let from = &states[transition.from.index()];
        let to = &states[transition.to.index()];
        let read = machine.symbol(action.read);
        let write = machine.symbol(action.write);
        let windows: Vec<(Vec<&Symbol>, Vec<&Symbol>)> = match action.shift {
            Shift::Right => vec![(vec![from], vec![write, to])],
            Shift::Stay => vec![(vec![from], vec![to, write])],
            Shift::Left => (symbols
                .iter()
                .map(|before| (vec![before, from], vec![to, before, write])))
            .chain([(vec![open, from], vec![open, to, blank, write])])
            .collect(),
        };
        for (top, bottom) in windows {
            add(TileRole::Move, &[&top[..], &[read]].concat(), &bottom)?;
            if read == blank {
                add(
                    TileRole::Move,
                    &[&top[..], &[close]].concat(),
                    &[&bottom[..], &[close]].concat(),
                )?;
            }
        }
    }
    for accept in machine
        .names
        .ids()
        .filter(|&state| machine.is_accepting(state))
        .map(|state| &states[state.index()])
    {
        for symbol in symbols {
            add(TileRole::Shrink, &[symbol, accept], &[accept])?;
            add(TileRole::Shrink, &[accept, symbol], &[accept])?;
        }
        add(TileRole::Close, &[open, accept, close, close], &[close])?;
    }
    Ok(Pcp::new(tiles)?.with_modified(true))
}

/// A plain problem that has a match just when `problem` has one that starts with its first tile.
///
/// Its tiles are a start tile, each tile of `problem` that is not empty with `*` woven in, and an
/// end tile.
pub fn to_pcp(problem: &Pcp, budget: &Budget) -> Result<Pcp> {
    let alphabet = problem.alphabet();
    let star = unused_symbol("*", |symbol| alphabet.contains(symbol));
    let end = unused_symbol("$", |symbol| alphabet.contains(symbol));
    let begin = unused_symbol("¢", |symbol| alphabet.contains(symbol));
    let woven = |tile: &Tile| Tile {
        top: tile
            .top
            .iter()
            .flat_map(|symbol| [symbol, &star])
            .cloned()
            .collect(),
        bottom: tile
            .bottom
            .iter()
            .flat_map(|symbol| [&star, symbol])
            .cloned()
            .collect(),
    };
    // A tile with an empty half could stand before the start tile, were that not marked on both
    // halves.
    let has_empty_half = problem
        .tiles()
        .iter()
        .any(|tile| tile.top.is_empty() || tile.bottom.is_empty());
    let lead: Word = has_empty_half.then_some(begin).into_iter().collect();
    let first = woven(&problem.tiles()[0]);
    let mut tiles = vec![Tile {
        top: lead.concat(std::slice::from_ref(&star)).concat(&first.top),
        bottom: lead.concat(&first.bottom),
    }];
    for tile in problem
        .tiles()
        .iter()
        .filter(|tile| !tile.top.is_empty() || !tile.bottom.is_empty())
    {
        budget.check(Limit::Rules, tiles.len())?;
        tiles.push(woven(tile));
    }
    tiles.push(Tile {
        top: vec![end.clone()].into(),
        bottom: vec![star.clone(), end].into(),
    });
    Pcp::new(tiles)
}
