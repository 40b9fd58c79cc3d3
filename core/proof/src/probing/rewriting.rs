//! Words of a grammar of type 0 or 1, by random derivations.
//!
//! Many such derivations get stuck, because one rule was applied before another had finished its
//! work. So each derivation gives the rules weights of its own, which differ greatly: some then
//! happen to keep the order that the grammar needs, and others to break it in a way that still
//! ends in a word.

use std::collections::BTreeSet;

use deltahat_core::grammar::{Grammar, Letter, Rule};
use deltahat_core::{Budget, Random, Result, Word};

const DERIVATIONS: usize = 400;
/// A form is made to grow until it has some length up to this…
const LONGEST_GOAL: usize = 20;
/// …or up to this, with weights that have already given a long word.
const LONGEST_REPEAT: usize = 100;
const WEIGHTS: [u64; 4] = [1, 1 << 5, 1 << 12, 1 << 24];
/// A rule that keeps a form growing is so much likelier than others while the form is too short,
/// and less likely than any after that.
const EAGERNESS: u64 = 1 << 10;
/// So many comparisons of a letter take about as long as a tick elsewhere.
const LETTERS_PER_TICK: usize = 64;

/// How one derivation chooses its rules.
#[derive(Clone)]
struct Habit {
    weights: Vec<u64>,
    /// Two heavy rules may undo each other for ever, unless the weights change now and then.
    is_fickle: bool,
}

impl Habit {
    fn random(grammar: &Grammar, is_fickle: bool, random: &mut Random) -> Self {
        let weights = grammar.rules().iter().map(|_| *random.pick(&WEIGHTS));
        Self {
            weights: weights.collect(),
            is_fickle,
        }
    }
}

/// Adds to `words` until enough derivations have been tried, or `budget` is spent.
pub fn derive(grammar: &Grammar, words: &mut BTreeSet<Word>, budget: &Budget) -> Result<()> {
    let mut random = Random::new(2);
    let mut best = Habit::random(grammar, false, &mut random);
    for round in 0..DERIVATIONS {
        let longest = words.last().map_or(0, |word| word.len());
        let mut habit = Habit::random(grammar, random.chance(50), &mut random);
        // Short derivations are cheaper, and more of them end.
        let mut goal = 2 + random.below(LONGEST_GOAL).min(random.below(LONGEST_GOAL));
        if round % 16 == 15 && longest < LONGEST_REPEAT {
            habit = best.clone();
            goal = longest + longest / 3 + 2;
        }
        if let Some(word) = derivation(grammar, goal, habit.clone(), &mut random, budget)? {
            if word.len() > longest {
                best = habit;
            }
            words.insert(word);
        }
    }
    Ok(())
}

fn derivation(
    grammar: &Grammar,
    goal: usize,
    mut habit: Habit,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Word>> {
    let rules = grammar.rules();
    let lasting: Vec<bool> = rules.iter().map(keeps_growing).collect();
    let mut form = vec![Letter::from(grammar.start())];
    for step in 1..2 * goal * goal + 50 {
        if form.len() > 4 * goal + 10 {
            break;
        }
        if form.iter().all(|letter| letter.terminal().is_some()) {
            let ids: Vec<_> = form.iter().filter_map(|letter| letter.terminal()).collect();
            return Ok(Some(grammar.alphabet().decode(&ids)));
        }
        (0..=rules.len() * form.len() / LETTERS_PER_TICK).try_for_each(|_| budget.tick())?;
        if habit.is_fickle && step % (2 * goal) == 0 {
            habit = Habit::random(grammar, true, random);
        }
        let is_short = form.len() < goal;
        let mut total = 0;
        let mut chosen = None;
        for (index, rule) in rules.iter().enumerate() {
            let weight = match (lasting[index], is_short) {
                (true, true) => habit.weights[index] * EAGERNESS * EAGERNESS,
                (true, false) => 1,
                (false, _) => habit.weights[index] * EAGERNESS,
            };
            let left = rule.left();
            for at in (0..form.len()).filter(|&at| form[at] == left[0]) {
                if form[at..].starts_with(left) {
                    // Each match so far ends up chosen in proportion to its weight.
                    total = weight.saturating_add(total);
                    if random.bits() % total < weight {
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
