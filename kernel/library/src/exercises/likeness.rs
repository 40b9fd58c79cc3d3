//! Telling which answers have the same language, without comparing every pair.

use deltahat_core::finite::{minimize, trim_dfa};
use deltahat_core::{Alphabet, Budget, Class, Language, Limit, Recorder, Result, Word};
use deltahat_lang::Value;

const LONGEST_LISTED: usize = 12;
const MOST_LISTED: usize = 1_000;
const MOST_CANDIDATES: usize = 20_000;

/// Text that is the same for equivalent answers. Regular ones share it only if they are
/// equivalent, and others if they have the same short words.
pub fn likeness(answer: &Value, budget: &Budget) -> Result<String> {
    let as_written = || Ok(answer.json("X", budget)?.to_string());
    let Ok(language) = answer.language(&Alphabet::default()) else {
        return as_written();
    };
    if language.class() == Class::Regular {
        return smallest_dfa(language.as_ref(), budget);
    }
    let budget = budget
        .narrowed(Limit::Words, MOST_LISTED)
        .narrowed(Limit::Search, MOST_CANDIDATES);
    let lists = (0..=LONGEST_LISTED).map_while(|length| language.words(length, &budget).ok());
    match lists.last() {
        Some(words) => Ok(words.iter().map(Word::text).collect::<Vec<_>>().join("\n")),
        None => as_written(),
    }
}

/// The minimal DFA without a trap, with its states numbered in the order of a search.
fn smallest_dfa(language: &dyn Language, budget: &Budget) -> Result<String> {
    let dfa = minimize(&language.to_dfa(budget)?, budget, &mut Recorder::off())?;
    let dfa = trim_dfa(&dfa, budget)?;
    let mut numbers = vec![None; dfa.states().len()];
    numbers[dfa.start().index()] = Some(0);
    let mut order = vec![dfa.start()];
    let mut rows = Vec::new();
    while let Some(&state) = order.get(rows.len()) {
        budget.tick()?;
        let mut row = dfa.is_accepting(state).to_string();
        for symbol in dfa.alphabet().ids() {
            let Some(next) = dfa.next(state, symbol) else {
                continue;
            };
            let number = *numbers[next.index()].get_or_insert(order.len());
            if number == order.len() {
                order.push(next);
            }
            row += &format!(" {} {number}", dfa.alphabet().symbol(symbol));
        }
        rows.push(row);
    }
    Ok(rows.join("\n"))
}
