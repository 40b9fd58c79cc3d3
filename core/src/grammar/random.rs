//! Random grammars, for tests and practice problems.

use super::{Grammar, GrammarBuilder, Letter};
use crate::{Alphabet, Budget, Limit, Random, Result, SymbolId};

/// A context-free grammar with this many variables (at least one), each with one to three rules of
/// up to four symbols. Nothing is avoided: it may have ε-rules, unit cycles, left recursion,
/// useless variables or no words at all.
pub fn random_grammar(
    variables: usize,
    terminals: &Alphabet,
    random: &mut Random,
    budget: &Budget,
) -> Result<Grammar> {
    budget.check(Limit::Rules, variables)?;
    let mut builder = GrammarBuilder::new(terminals.clone(), budget);
    let variables = builder.lettered(variables.max(1));
    for &head in &variables {
        for alternative in 0..*random.pick(&[1, 2, 2, 2, 3, 3]) {
            // An alternative of mostly terminals lets most derivations end.
            let (lengths, percent): (&[usize], _) = if alternative == 1 {
                (&[0, 1, 1, 2], 80)
            } else {
                (&[1, 2, 2, 3, 3, 4], 45)
            };
            let length = *random.pick(lengths);
            let letter = |_| match !terminals.is_empty() && random.chance(percent) {
                true => Letter::from(SymbolId::new(random.below(terminals.len()))),
                false => Letter::from(*random.pick(&variables)),
            };
            builder.rule(head, (0..length).map(letter))?;
        }
    }
    builder.build(variables[0])
}
