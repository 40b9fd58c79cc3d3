//! The words of a dictionary that are close to a given word.

use crate::finite::Dfa;
use crate::{Budget, Limit, Result, StateId, SymbolId, Word};

/// Copying this many numbers counts as one more candidate.
const CELLS_PER_CANDIDATE: usize = 64;

/// The words of `dictionary` within `distance` insertions, deletions and replacements of `word`,
/// each with its distance, nearest first.
pub fn nearby_words(
    dictionary: &Dfa,
    word: &Word,
    distance: usize,
    budget: &Budget,
) -> Result<Vec<(usize, Word)>> {
    let alphabet = dictionary.alphabet();
    let target: Vec<Option<SymbolId>> = word.iter().map(|symbol| alphabet.id(symbol)).collect();
    // Each path carries its distance from every prefix of the word: a row of the usual table.
    let mut pending: Vec<(StateId, Vec<SymbolId>, Vec<usize>)> =
        vec![(dictionary.start(), Vec::new(), (0..=word.len()).collect())];
    let mut found = Vec::new();
    let mut visited = 0;
    let mut symbols = 0;
    while let Some((state, path, row)) = pending.pop() {
        visited += 1 + (path.len() + row.len()) / CELLS_PER_CANDIDATE;
        budget.check(Limit::Search, visited)?;
        if dictionary.is_accepting(state) && row[word.len()] <= distance {
            found.push((row[word.len()], alphabet.decode(&path)));
            symbols += path.len();
            budget.check(Limit::WordLength, symbols)?;
            budget.check(Limit::Words, found.len())?;
        }
        for symbol in alphabet.ids() {
            budget.tick()?;
            let Some(next) = dictionary
                .next(state, symbol)
                .filter(|&next| !is_trap(dictionary, next))
            else {
                continue;
            };
            let below = next_row(&row, symbol, &target);
            if below.iter().any(|&edits| edits <= distance) {
                pending.push((next, [path.as_slice(), &[symbol]].concat(), below));
            }
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// Given the distances of a path from each prefix of `target`, those of the path with `symbol`
/// added.
fn next_row(row: &[usize], symbol: SymbolId, target: &[Option<SymbolId>]) -> Vec<usize> {
    let mut below = vec![row[0] + 1];
    for (column, &wanted) in target.iter().enumerate() {
        let kept_or_replaced = if wanted == Some(symbol) {
            row[column]
        } else {
            row[column] + 1
        };
        let inserted = row[column + 1] + 1;
        let deleted = below[column] + 1;
        below.push(kept_or_replaced.min(inserted).min(deleted));
    }
    below
}

fn is_trap(dfa: &Dfa, state: StateId) -> bool {
    !dfa.is_accepting(state)
        && dfa
            .alphabet()
            .ids()
            .all(|symbol| dfa.next(state, symbol).is_none_or(|to| to == state))
}
