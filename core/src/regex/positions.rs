//! The position automaton: a state for each place in the expression where a symbol is read.

use super::{Regex, Term, TermKind, thompson};
use crate::finite::{Edge, Nfa};
use crate::{Budget, Limit, Recorder, Result, StateId, StateNames, Symbol};

/// Position 0 is the start. A choice among single symbols, such as `(a+b)`, is one position.
pub(super) struct Positions {
    /// The symbols on which each position is entered.
    pub symbols: Vec<Vec<Symbol>>,
    /// The positions that may come straight after each, perhaps with repeats.
    pub follow: Vec<Vec<usize>>,
    /// The positions at which a word may end.
    pub last: Vec<usize>,
    moves_left: usize,
}

struct Ends {
    first: Vec<usize>,
    last: Vec<usize>,
}

impl Positions {
    /// `None` if there would be more than `most_moves` moves, which bounds the work too.
    pub fn of(term: &Term, most_moves: usize) -> Option<Self> {
        let symbols = vec![Vec::new()];
        let follow = vec![Vec::new()];
        let mut positions = Self {
            symbols,
            follow,
            last: Vec::new(),
            moves_left: most_moves,
        };
        let Ends { first, last } = positions.visit(term)?;
        positions.link(&[0], &first)?;
        positions.last = last;
        positions.last.extend(term.is_nullable().then_some(0));
        Some(positions)
    }

    fn link(&mut self, sources: &[usize], targets: &[usize]) -> Option<()> {
        let moves: usize = targets
            .iter()
            .map(|&target| self.symbols[target].len())
            .sum();
        self.moves_left = self
            .moves_left
            .checked_sub(moves.max(1).checked_mul(sources.len())?)?;
        sources
            .iter()
            .for_each(|&source| self.follow[source].extend(targets));
        Some(())
    }

    fn visit(&mut self, term: &Term) -> Option<Ends> {
        let mut ends = Ends {
            first: Vec::new(),
            last: Vec::new(),
        };
        match term.kind() {
            TermKind::Empty | TermKind::Epsilon => {}
            TermKind::Symbol(_) | TermKind::Union(_) => {
                let mut choice = None;
                for part in term.alternatives() {
                    if let TermKind::Symbol(symbol) = part.kind() {
                        let position = *choice.get_or_insert(self.symbols.len());
                        self.symbols
                            .resize(self.symbols.len().max(position + 1), Vec::new());
                        self.follow.resize(self.symbols.len(), Vec::new());
                        self.symbols[position].push(symbol.clone());
                    } else {
                        let Ends { first, last } = self.visit(part)?;
                        ends.first.extend(first);
                        ends.last.extend(last);
                    }
                }
                ends.first.extend(choice);
                ends.last.extend(choice);
            }
            TermKind::Concat(factors) => ends = self.sequence(factors.iter())?,
            TermKind::Power(body, times) => {
                ends = self.sequence(std::iter::repeat_n(body, *times))?
            }
            TermKind::Optional(body) => ends = self.visit(body)?,
            TermKind::Star(body) | TermKind::Plus(body) => {
                ends = self.visit(body)?;
                self.link(&ends.last, &ends.first)?;
            }
        }
        Some(ends)
    }

    fn sequence<'t>(&mut self, factors: impl Iterator<Item = &'t Term>) -> Option<Ends> {
        let mut whole = Ends {
            first: Vec::new(),
            last: Vec::new(),
        };
        let mut nullable = true;
        for factor in factors {
            let Ends { first, last } = self.visit(factor)?;
            self.link(&whole.last, &first)?;
            if nullable {
                whole.first.extend(first);
            }
            if !factor.is_nullable() {
                nullable = false;
                whole.last.clear();
            }
            whole.last.extend(last);
        }
        Some(whole)
    }
}

/// The position automaton; or Thompson's, whose size is linear, where that has far fewer moves.
pub(super) fn automaton(regex: &Regex, budget: &Budget) -> Result<Nfa> {
    let Some(positions) = Positions::of(regex.term(), 10_000 + 8 * regex.term().size()) else {
        return thompson(regex, budget, &mut Recorder::off());
    };
    budget.check(Limit::States, positions.symbols.len())?;
    let mut edges = Vec::new();
    for (from, targets) in positions.follow.iter().enumerate() {
        budget.tick()?;
        for &to in targets {
            let edge = |symbol| Edge {
                from: StateId::new(from),
                symbol: regex.alphabet().id(symbol),
                to: StateId::new(to),
            };
            edges.extend(positions.symbols[to].iter().map(edge));
        }
    }
    let names = StateNames::numbered(positions.symbols.len());
    let accepting = positions.last.into_iter().map(StateId::new);
    Nfa::build(
        regex.alphabet().clone(),
        names,
        StateId::new(0),
        accepting,
        edges,
        budget,
    )
}
