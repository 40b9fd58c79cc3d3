//! The position automaton: a state for each place in the expression where a symbol is read.
//!
//! For each subexpression we find the positions at which its words may begin and end. A move is
//! needed wherever one word can follow another: from the ends of R to the beginnings of S in RS,
//! and to the beginnings of R itself in R*. No ε-moves arise.

use super::{Regex, Term, TermKind, thompson};
use crate::finite::{Edge, Nfa};
use crate::{Budget, Limit, Recorder, Result, StateId, StateNames, Symbol};

/// Thompson's automaton is used once there would be this many moves, and so many more for each
/// symbol and operator.
const MOVES_ALWAYS_ALLOWED: usize = 10_000;
const MOVES_PER_NODE: usize = 8;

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

/// The positions at which the words of a subexpression may begin and end.
#[derive(Default)]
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
        if term.is_nullable() {
            positions.last.push(0);
        }
        Some(positions)
    }

    /// Lets each of `targets` follow each of `sources`.
    fn link(&mut self, sources: &[usize], targets: &[usize]) -> Option<()> {
        let moves: usize = targets
            .iter()
            .map(|&target| self.symbols[target].len())
            .sum();
        self.moves_left = self
            .moves_left
            .checked_sub(moves.max(1).checked_mul(sources.len())?)?;
        for &source in sources.iter() {
            self.follow[source].extend(targets);
        }
        Some(())
    }

    fn new_position(&mut self) -> usize {
        self.symbols.push(Vec::new());
        self.follow.push(Vec::new());
        self.symbols.len() - 1
    }

    /// Adds the positions of `term` and the moves among them.
    fn visit(&mut self, term: &Term) -> Option<Ends> {
        match term.kind() {
            TermKind::Empty | TermKind::Epsilon => Some(Ends::default()),
            TermKind::Symbol(_) | TermKind::Union(_) => self.choice(term.alternatives()),
            TermKind::Concat(factors) => self.sequence(factors.iter()),
            TermKind::Power(body, times) => self.sequence(std::iter::repeat_n(body, *times)),
            TermKind::Optional(body) => self.visit(body),
            TermKind::Star(body) | TermKind::Plus(body) => {
                let ends = self.visit(body)?;
                self.link(&ends.last, &ends.first)?;
                Some(ends)
            }
        }
    }

    /// R + S begins and ends where either does.
    fn choice(&mut self, alternatives: &[Term]) -> Option<Ends> {
        let mut whole = Ends::default();
        // The one position of all the alternatives that are single symbols.
        let mut shared = None;
        for part in alternatives {
            if let TermKind::Symbol(symbol) = part.kind() {
                let position = *shared.get_or_insert_with(|| self.new_position());
                self.symbols[position].push(symbol.clone());
            } else {
                let Ends { first, last } = self.visit(part)?;
                whole.first.extend(first);
                whole.last.extend(last);
            }
        }
        if let Some(position) = shared {
            whole.first.push(position);
            whole.last.push(position);
        }
        Some(whole)
    }

    /// RS begins where R does, and also where S does if R can be empty; likewise at its end.
    fn sequence<'t>(&mut self, factors: impl Iterator<Item = &'t Term>) -> Option<Ends> {
        let mut whole = Ends::default();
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
    let most_moves = MOVES_ALWAYS_ALLOWED + MOVES_PER_NODE * regex.term().size();
    let Some(positions) = Positions::of(regex.term(), most_moves) else {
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
