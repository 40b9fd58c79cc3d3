//! Short regular expressions.
//!
//! State elimination alone gives long ones. So the language is also taken apart in the ways that
//! a person would try, from the front and from the back, and the shortest result is kept.

use std::collections::{BTreeMap, HashMap};

use deltahat_core::finite::{self, Dfa};
use deltahat_core::language::Topic;
use deltahat_core::regex::{Regex, Term, TermKind, eliminate_states, simplify};
use deltahat_core::{Budget, Language, Limit, Recorder, Result, StateId, Word};

use crate::sentences::Formula;
use crate::sentences::automata::{
    concat, is_dead, is_within, minimal, minus, of_length, onward_from, reversed, unless_too_large,
};
use crate::sentences::search::Search;

const DEEPEST: usize = 3;
/// Trying a language takes the square of its number of states from this.
const EFFORT: usize = 1_200;
const MOST_STATES_SPLIT: usize = 40;
const MOST_STATES_BUILT: usize = 400;
const LARGEST_TRIAL: usize = 200;
/// A star inside a star is as hard to read as this much more length.
const WEIGHT_OF_NESTING: usize = 4;
/// A factor that is repeated this often is written as a power.
const SHORTEST_POWER: usize = 4;

/// A short expression for the language of the minimal `dfa`.
pub fn regex(dfa: &Dfa, topics: &[Topic], budget: &Budget) -> Result<Regex> {
    let mut found = Vec::from_iter(short_term(dfa, DEEPEST, budget)?);
    let mut search = Search::around(dfa, topics, budget)?;
    if let Some(Formula::Any(parts)) = search.exactly(dfa)? {
        let mut terms = Vec::new();
        for part in &parts {
            if let Some(part) = search.automaton(part)? {
                terms.extend(short_term(&part, DEEPEST, budget)?);
            }
        }
        if terms.len() == parts.len() {
            found.insert(0, simplified(Term::union(terms), budget)?);
        }
    }
    let term = match found.into_iter().min_by_key(difficulty) {
        Some(term) => term,
        None => eliminated(dfa, budget)?,
    };
    Ok(Regex::new(tidied(&term), dfa.alphabet().clone()))
}

/// As [`regex`], with less effort, and only if it has at most `largest` symbols and operators.
pub fn quick_regex(dfa: &Dfa, largest: usize, budget: &Budget) -> Result<Option<Regex>> {
    if dfa.states().len() > largest + 2 {
        return Ok(None);
    }
    let term = short_term(dfa, 1, budget)?.filter(|term| term.size() <= largest);
    Ok(term.map(|term| Regex::new(tidied(&term), dfa.alphabet().clone())))
}

fn short_term(dfa: &Dfa, deepest: usize, budget: &Budget) -> Result<Option<Term>> {
    // A large DFA must still be reversed, which may make it small.
    let budget = budget.narrowed(Limit::States, MOST_STATES_BUILT + 2 * dfa.states().len());
    let mut designer = Designer {
        budget: &budget.narrowed(Limit::RegexSize, LARGEST_TRIAL),
        known: HashMap::new(),
        effort_left: EFFORT,
    };
    let mut best = None;
    // Deepening by steps gives every way of splitting its turn before the effort runs out.
    for depth in 1..=deepest {
        best = designer.shortest(dfa, depth)?;
    }
    Ok(best)
}

/// How many stars have another star inside.
pub fn nested_stars(term: &Term) -> usize {
    fn has_star(term: &Term) -> bool {
        matches!(term.kind(), TermKind::Star(_)) || term.operands().iter().any(has_star)
    }
    let is_nested = matches!(term.kind(), TermKind::Star(body) if has_star(body));
    usize::from(is_nested) + term.operands().iter().map(nested_stars).sum::<usize>()
}

fn difficulty(term: &Term) -> usize {
    term.weight() + WEIGHT_OF_NESTING * nested_stars(term)
}

fn eliminated(dfa: &Dfa, budget: &Budget) -> Result<Term> {
    let regex = eliminate_states(&dfa.to_nfa(budget)?, &[], budget, &mut Recorder::off())?;
    Ok(regex.term().clone())
}

fn simplified(term: Term, budget: &Budget) -> Result<Term> {
    let regex = Regex::new(term.clone(), term.symbols());
    let shorter = unless_too_large(simplify(&regex, budget, &mut Recorder::off()))?;
    Ok(shorter.map_or(term, |regex| regex.term().clone()))
}

/// Which states are final, and the moves. Two minimal DFAs have the same if they are equivalent.
type Table = (Vec<StateId>, Vec<StateId>);

struct Designer<'b> {
    budget: &'b Budget,
    /// The best term so far for each language, and how deeply it was split.
    known: HashMap<Table, (Option<Term>, usize)>,
    effort_left: usize,
}

impl Designer<'_> {
    fn shortest(&mut self, dfa: &Dfa, depth: usize) -> Result<Option<Term>> {
        self.budget.tick()?;
        if is_dead(dfa, dfa.start()) {
            return Ok(Some(Term::empty()));
        }
        let table: Table = (
            dfa.accepting().collect(),
            dfa.edges().map(|edge| edge.to).collect(),
        );
        let known = self.known.get(&table).cloned();
        if let Some((term, done)) = &known
            && (*done >= depth || self.effort_left == 0)
        {
            return Ok(term.clone());
        }
        if self.effort_left == 0 {
            return Ok(None);
        }
        let is_new = known.is_none();
        let mut found = Vec::from_iter(known.and_then(|(term, _)| term));
        let states = dfa.states().len();
        self.effort_left = self
            .effort_left
            .saturating_sub(states.saturating_mul(states));
        let backwards = unless_too_large(reversed(dfa, self.budget))?;
        for (machine, is_reversed) in [(Some(dfa), false), (backwards.as_ref(), true)] {
            let Some(machine) = machine.filter(|own| own.states().len() <= MOST_STATES_SPLIT)
            else {
                continue;
            };
            let mut trials = Vec::new();
            if depth > 0 && self.effort_left > 0 {
                trials.push(self.by_free_ends(machine, false, depth - 1));
                if !is_reversed {
                    trials.push(self.by_free_ends(machine, true, depth - 1));
                }
                trials.push(self.by_opening_loop(machine, depth - 1));
                trials.push(self.by_first_symbol(machine, depth - 1));
            }
            if is_new {
                trials.push(eliminated(machine, self.budget).map(Some));
            }
            for trial in trials {
                if let Some(term) = unless_too_large(trial)?.flatten() {
                    let term = if is_reversed { term.reversed() } else { term };
                    found.push(simplified(term, self.budget)?);
                }
            }
        }
        let best = found.into_iter().min_by_key(difficulty);
        self.known.insert(table, (best.clone(), depth));
        Ok(best)
    }

    /// `R + Σ*K`, or `R + Σ*KΣ*` if `both`: K has the least words that settle the matter.
    fn by_free_ends(&mut self, dfa: &Dfa, both: bool, depth: usize) -> Result<Option<Term>> {
        let budget = self.budget;
        let others = finite::complement(dfa, budget)?.to_nfa(budget)?;
        let doubtful = match both {
            true => finite::substrings(&others, budget, &mut Recorder::off())?,
            false => finite::suffixes(&others, budget, &mut Recorder::off())?,
        };
        let settled = finite::complement(&minimal(&doubtful, budget)?, budget)?;
        if settled.accepting().next().is_none() {
            return Ok(None);
        }
        let symbol = of_length(1, dfa)?;
        let mut least = minus(&settled, &concat(&symbol, &settled, budget)?, budget)?;
        if both {
            least = minus(&least, &concat(&settled, &symbol, budget)?, budget)?;
        }
        let Some(least) = self.shortest(&least, depth)? else {
            return Ok(None);
        };
        let symbols = dfa.alphabet().symbols().iter().cloned();
        let anything = Term::union(symbols.map(Term::symbol)).star();
        let mut factors = vec![anything.clone(), least];
        factors.extend(both.then_some(anything));
        let rest = self.shortest(&minus(dfa, &settled, budget)?, depth)?;
        Ok(rest.map(|rest| Term::union([rest, Term::concat(factors)])))
    }

    /// `X*R`, where X has the least words that can be put before any word of the language.
    fn by_opening_loop(&mut self, dfa: &Dfa, depth: usize) -> Result<Option<Term>> {
        let budget = self.budget;
        let nfa = dfa.to_nfa(budget)?;
        let mut is_as_good = Vec::new();
        for state in dfa.states().ids() {
            is_as_good.push(is_within(dfa, &onward_from(&nfa, state, budget)?, budget)?);
        }
        let harmless = dfa.with_accepting(|state| is_as_good[state.index()]);
        let harmless = minus(&harmless, &of_length(0, dfa)?, budget)?;
        if is_dead(&harmless, harmless.start()) {
            return Ok(None);
        }
        let turn = minus(&harmless, &concat(&harmless, &harmless, budget)?, budget)?;
        let rest = minus(dfa, &concat(&harmless, dfa, budget)?, budget)?;
        let turn = self.shortest(&turn, depth)?;
        let rest = self.shortest(&rest, depth)?;
        Ok(turn
            .zip(rest)
            .map(|(turn, rest)| Term::concat([turn.star(), rest])))
    }

    /// `aA + bB`, after any symbols that every word must begin with.
    fn by_first_symbol(&mut self, dfa: &Dfa, depth: usize) -> Result<Option<Term>> {
        if dfa.edges().any(|edge| edge.to == dfa.start()) {
            return Ok(None);
        }
        let nfa = dfa.to_nfa(self.budget)?;
        let mut alternatives = Vec::new();
        if dfa.is_accepting(dfa.start()) {
            alternatives.push(Term::epsilon());
        }
        for (mut state, symbols) in live_moves(dfa, dfa.start()) {
            let mut factors = vec![symbols];
            while !dfa.is_accepting(state)
                && let [(next, symbols)] = &live_moves(dfa, state)[..]
            {
                self.budget.tick()?;
                factors.push(symbols.clone());
                state = *next;
            }
            let Some(rest) = self.shortest(&onward_from(&nfa, state, self.budget)?, depth)? else {
                return Ok(None);
            };
            factors.push(rest);
            alternatives.push(Term::concat(factors));
        }
        Ok(Some(Term::union(alternatives)))
    }
}

/// Each live state that `from` leads to, with the symbols that lead there.
fn live_moves(dfa: &Dfa, from: StateId) -> Vec<(StateId, Term)> {
    let mut moves: BTreeMap<StateId, Vec<Term>> = BTreeMap::new();
    for edge in dfa.edges_from(from).filter(|edge| !is_dead(dfa, edge.to)) {
        let symbol = edge.symbol.map(|id| dfa.alphabet().symbol(id).clone());
        moves
            .entry(edge.to)
            .or_default()
            .extend(symbol.map(Term::symbol));
    }
    moves
        .into_iter()
        .map(|(to, symbols)| (to, Term::union(symbols)))
        .collect()
}

/// With short alternatives first, and long runs of one factor as powers.
fn tidied(term: &Term) -> Term {
    let mut operands: Vec<Term> = term.operands().iter().map(tidied).collect();
    match term.kind() {
        TermKind::Union(_) => {
            operands.sort_by_cached_key(|part| (!part.is_epsilon(), part.size(), part.to_string()));
            Term::union(operands)
        }
        TermKind::Concat(_) => {
            let mut factors = Vec::new();
            for run in operands.chunk_by(|one, other| one == other) {
                if run.len() >= SHORTEST_POWER && run[0].size() * run.len() > 6 {
                    factors.push(run[0].clone().power(run.len()));
                } else {
                    factors.extend_from_slice(run);
                }
            }
            Term::concat(factors)
        }
        _ if operands.is_empty() => term.clone(),
        _ => term.with_operands(operands),
    }
}

/// A factor of an expression, and the part of a word that it matches.
pub struct Piece {
    pub term: Term,
    pub word: Word,
}

/// How `word` is shared among the factors of one alternative of `regex`.
pub fn example_pieces(regex: &Regex, word: &Word, budget: &Budget) -> Result<Vec<Piece>> {
    let matches = |term: Term, part: &[deltahat_core::Symbol]| -> Result<bool> {
        let regex = Regex::new(term, regex.alphabet().clone());
        Ok(regex.contains(&Word::from(part), budget)?.proved() == Some(true))
    };
    let is_symbol = |term: &Term| matches!(term.kind(), TermKind::Symbol(_));
    for alternative in regex.term().alternatives() {
        if !matches(alternative.clone(), word)? {
            continue;
        }
        let runs = alternative
            .factors()
            .chunk_by(|one, other| is_symbol(one) && is_symbol(other));
        let factors: Vec<Term> = runs.map(|run| Term::concat(run.to_vec())).collect();
        let mut pieces = Vec::new();
        let mut rest = &word[..];
        for (at, factor) in factors.iter().enumerate() {
            let later = Term::concat(factors[at + 1..].to_vec());
            for cut in (0..=rest.len()).rev() {
                if matches(factor.clone(), &rest[..cut])? && matches(later.clone(), &rest[cut..])? {
                    pieces.push(Piece {
                        term: factor.clone(),
                        word: Word::from(&rest[..cut]),
                    });
                    rest = &rest[cut..];
                    break;
                }
            }
        }
        return Ok(pieces);
    }
    Ok(Vec::new())
}
