//! Words of a grammar of type 0 or 1, by random derivations.
//!
//! Many such derivations get stuck, because one rule was applied before another had finished its
//! work. So each derivation gives the rules weights of its own, which differ greatly: some then
//! happen to keep the order that the grammar needs, and others to break it in a way that still
//! ends in a word.

use std::collections::BTreeSet;

use deltahat_core::grammar::{Grammar, Letter, Rule};
use deltahat_core::{Budget, Random, Result, Word};

const DERIVATIONS: usize = 600;
/// A form is made to grow until it has some length up to this.
const LONGEST_GOAL: usize = 24;
const WEIGHTS: [usize; 4] = [1, 16, 256, 4_096];

/// Adds to `words` until enough derivations have been tried, or `budget` is spent.
pub fn derive(grammar: &Grammar, words: &mut BTreeSet<Word>, budget: &Budget) -> Result<()> {
    let mut random = Random::new(2);
    for _ in 0..DERIVATIONS {
        // Short derivations are cheaper, and more of them end.
        let goal = 2 + random.below(LONGEST_GOAL).min(random.below(LONGEST_GOAL));
        words.extend(derivation(grammar, goal, &mut random, budget)?);
    }
    Ok(())
}

fn derivation(
    grammar: &Grammar,
    goal: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Word>> {
    let rules = grammar.rules();
    let lasting: Vec<bool> = rules.iter().map(keeps_growing).collect();
    let mut weights = Vec::new();
    let mut form = vec![Letter::from(grammar.start())];
    for step in 0..4 * goal * goal + 50 {
        if form.len() > 4 * goal + 10 {
            break;
        }
        if let Some(ids) = form
            .iter()
            .map(|one| one.terminal())
            .collect::<Option<Vec<_>>>()
        {
            return Ok(Some(grammar.alphabet().decode(&ids)));
        }
        // Two heavy rules may undo each other for ever, so the weights do not last.
        if step % (3 * goal + 10) == 0 {
            weights = rules.iter().map(|_| *random.pick(&WEIGHTS)).collect();
        }
        let is_short = form.len() < goal;
        let mut total = 0;
        let mut chosen = None;
        for (index, rule) in rules.iter().enumerate() {
            budget.tick()?;
            let weight = match (lasting[index], is_short) {
                (true, true) => weights[index] * WEIGHTS[2],
                (true, false) => 1,
                (false, _) => weights[index] * WEIGHTS[1],
            };
            let left = rule.left();
            for at in (0..form.len()).filter(|&at| form[at] == left[0]) {
                if form[at..].starts_with(left) {
                    // Each match so far ends up chosen in proportion to its weight.
                    total += weight;
                    if random.below(total) < weight {
                        chosen = Some((rule, at));
                    }
                }
            }
        }
        let Some((rule, at)) = chosen else {
            break;
        };
        form.splice(at..at + rule.left().len(), rule.right().iter().copied());
    }
    Ok(None)
}

/// Whether `rule` makes a form longer, and keeps the variables that let it do so again.
fn keeps_growing(rule: &Rule) -> bool {
    let mut variables = rule.left().iter().filter(|one| one.variable().is_some());
    rule.right().len() > rule.left().len() && variables.all(|one| rule.right().contains(one))
}
