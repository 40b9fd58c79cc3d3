//! Ambiguity is undecidable, so it is searched for; some grammars are proved free of it.

use super::enumerate::Enumerator;
use super::parsing::is_lr1;
use super::{
    Finiteness, Grammar, Ll1Table, Lookaheads, ParseTree, SlrTable, finiteness, parse_trees,
    remove_useless,
};
use crate::{Budget, ErrorKind, Limit, Recorder, Result, Word};

const DEFAULT_LENGTH: usize = 20;
/// With no length asked for, the search stops at the first length that takes it past this many
/// words.
const DEFAULT_EFFORT: usize = 20_000;
const MOST_RULES_FOR_TABLES: usize = 2_000;
const MOST_LR_STATES: usize = 2_000;

/// What is known about a grammar's ambiguity.
#[derive(Clone, Debug)]
pub enum Ambiguity {
    /// The first word with more than one parse tree, and two of its trees.
    Ambiguous(Word, Vec<ParseTree>),
    /// No word has two trees.
    Unambiguous(Unambiguous),
    /// No word of at most this length has two trees; longer ones were not tried.
    Unknown(usize),
}

/// Why no word has two trees. The tables are those of the grammar without its useless variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unambiguous {
    /// The LL(1) table has no conflict.
    Ll1,
    /// The SLR(1) table has no conflict.
    Slr,
    /// The canonical LR(1) table has no conflict.
    Lr1,
    /// The language is finite, and every word was tried.
    Exhausted,
}

/// Looks for the first word with two parse trees, up to `max_len` symbols or as far as is quick.
/// The working is the number of words of each length that was cleared.
pub fn ambiguity(
    grammar: &Grammar,
    max_len: Option<usize>,
    budget: &Budget,
    working: &mut Recorder<usize>,
) -> Result<Ambiguity> {
    let reduced = remove_useless(grammar, budget, &mut Recorder::off())?;
    if let Some(proof) = unless_too_large(table_without_conflict(&reduced, budget))?.flatten() {
        return Ok(Ambiguity::Unambiguous(proof));
    }
    let most = max_len.unwrap_or(DEFAULT_LENGTH);
    let mut enumerator = Enumerator::new(&reduced, most, budget)?;
    for length in 0..=most {
        let Some(level) = unless_too_large(enumerator.next_length(budget))? else {
            return Ok(Ambiguity::Unknown(length.saturating_sub(1)));
        };
        let Some(words) = level else { break };
        if let Some((word, _)) = words.iter().find(|(_, trees)| *trees > 1) {
            let word = grammar.terminals.decode(word);
            let trees = parse_trees(grammar, &word, 2, budget)?;
            return Ok(Ambiguity::Ambiguous(word, trees));
        }
        working.record(|| words.count());
        if max_len.is_none() && enumerator.stored > DEFAULT_EFFORT && length < most {
            return Ok(Ambiguity::Unknown(length));
        }
    }
    Ok(match finiteness(&reduced)? {
        Finiteness::Finite(longest) if longest <= Some(most) => {
            Ambiguity::Unambiguous(Unambiguous::Exhausted)
        }
        _ => Ambiguity::Unknown(most),
    })
}

/// The first short word but ε that has two parse trees, and two of them.
#[doc(hidden)]
pub fn nonempty_ambiguity(
    grammar: &Grammar,
    budget: &Budget,
) -> Result<Option<(Word, Vec<ParseTree>)>> {
    let reduced = remove_useless(grammar, budget, &mut Recorder::off())?;
    let mut enumerator = Enumerator::new(&reduced, DEFAULT_LENGTH, budget)?;
    while enumerator.stored <= DEFAULT_EFFORT
        && let Some(words) = unless_too_large(enumerator.next_length(budget))?.flatten()
    {
        if let Some((word, _)) = words
            .iter()
            .find(|(word, trees)| *trees > 1 && !word.is_empty())
        {
            let word = grammar.terminals.decode(word);
            let trees = parse_trees(grammar, &word, 2, budget)?;
            return Ok(Some((word, trees)));
        }
    }
    Ok(None)
}

fn unless_too_large<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind, ErrorKind::Limit(Limit::States | Limit::Words)) => {
            Ok(None)
        }
        other => other.map(Some),
    }
}

fn table_without_conflict(grammar: &Grammar, budget: &Budget) -> Result<Option<Unambiguous>> {
    if grammar.rules.len() > MOST_RULES_FOR_TABLES {
        return Ok(None);
    }
    let sets = Lookaheads::new(grammar, budget, &mut Recorder::off())?;
    let budget = &budget.narrowed(Limit::States, MOST_LR_STATES);
    Ok(
        if Ll1Table::new(grammar, &sets, budget)?
            .conflicts()
            .next()
            .is_none()
        {
            Some(Unambiguous::Ll1)
        } else if SlrTable::new(grammar, &sets, budget)?
            .conflicts()
            .next()
            .is_none()
        {
            Some(Unambiguous::Slr)
        } else {
            is_lr1(grammar, &sets, budget)?.then_some(Unambiguous::Lr1)
        },
    )
}
