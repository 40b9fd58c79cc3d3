//! A grammar from rules that name their symbols.

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::{Alphabet, Budget, Result, Symbol, Word};

/// The grammar whose terminals are `declared` and every symbol of `rules` that is not among
/// `variables`.
pub fn grammar(
    rules: &[(Word, Word)],
    start: &str,
    variables: &[Symbol],
    declared: &Alphabet,
    budget: &Budget,
) -> Result<Grammar> {
    let known: Alphabet = variables.iter().cloned().collect();
    let used = rules
        .iter()
        .flat_map(|(left, right)| left.iter().chain(right.iter()))
        .chain(declared.symbols());
    let terminals: Alphabet = used
        .filter(|symbol| !known.contains(symbol))
        .cloned()
        .collect();
    let mut builder = GrammarBuilder::new(terminals.clone(), budget);
    let start = builder.variable(start);
    for variable in variables {
        builder.variable(variable.as_str());
    }
    for (left, right) in rules {
        let mut letter = |symbol: &Symbol| {
            terminals
                .id(symbol)
                .map_or_else(|| builder.variable(symbol.as_str()).into(), Letter::from)
        };
        let [left, right] =
            [left, right].map(|side| side.iter().map(&mut letter).collect::<Vec<_>>());
        builder.general_rule(left, right)?;
    }
    builder.build(start)
}
