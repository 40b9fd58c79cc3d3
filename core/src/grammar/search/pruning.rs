//! Proofs that a sentential form cannot lead to the wanted words.
//!
//! Each rests on something that no rule can undo. A form may already weigh more than the word,
//! under weights that no rule lowers. Its fixed front or back may differ from the word's. Or its
//! letters that no rule rewrites may not occur in the word in that order.

use hashbrown::HashSet;

use crate::grammar::{Grammar, Letter, Rule};
use crate::{Budget, Result};

/// A letter as one number: the terminals, then the variables.
pub type Code = u32;

pub fn code(grammar: &Grammar, letter: Letter) -> Code {
    match letter {
        Letter::Terminal(terminal) => terminal.index() as Code,
        Letter::Variable(variable) => (grammar.terminals.len() + variable.index()) as Code,
    }
}

/// Whether each rule has a left side that holds a variable and can overlap no other left side, nor
/// itself shifted. Once it appears in a form, it stays until one of its own rules is applied, and
/// no step elsewhere can depend on it; so the search need not try the other orders.
pub fn urgent_rules(grammar: &Grammar, budget: &Budget) -> Result<Vec<bool>> {
    const LONGEST_LEFT_SIDE: usize = 32;
    fn inner_parts(side: &[Letter]) -> impl Iterator<Item = &[Letter]> {
        (1..side.len()).flat_map(|len| side.windows(len))
    }
    let sides: HashSet<&[Letter]> = grammar.rules.iter().map(Rule::left).collect();
    if sides.iter().any(|side| side.len() > LONGEST_LEFT_SIDE) {
        return Ok(vec![false; grammar.rules.len()]);
    }
    let mut fronts = HashSet::new();
    let mut backs = HashSet::new();
    let mut parts = HashSet::new();
    for side in &sides {
        budget.tick()?;
        fronts.extend((1..side.len()).map(|cut| &side[..cut]));
        backs.extend((1..side.len()).map(|cut| &side[cut..]));
        parts.extend(inner_parts(side));
    }
    let stands_alone = |side: &[Letter]| {
        side.iter().any(|letter| letter.variable().is_some())
            && !parts.contains(side)
            && !inner_parts(side).any(|part| sides.contains(part))
            && !(1..side.len())
                .any(|cut| backs.contains(&side[..cut]) || fronts.contains(&side[cut..]))
    };
    grammar
        .rules
        .iter()
        .map(|rule| budget.tick().map(|()| stands_alone(&rule.left)))
        .collect()
}

/// A weight for each letter such that no rule makes a form lighter, and the most that a wanted word
/// weighs.
struct Measure {
    weights: Vec<usize>,
    most: usize,
}

/// No weight is raised beyond this.
const HEAVIEST: usize = 4;
/// Only this many terminals get a measure of their own, since each slows the test of every form.
const MOST_TERMINALS_WEIGHED: usize = 12;

/// Changes `weights` until no rule loses weight. A weight of 0 stays 0, so this ends.
fn balance(
    grammar: &Grammar,
    mut weights: Vec<usize>,
    may_raise: bool,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let index = |letter: &Letter| code(grammar, *letter) as usize;
    let surplus = |side: &[Letter], other: &[Letter], letter: &Letter| {
        side.iter().filter(|l| *l == letter).count() > other.iter().filter(|l| *l == letter).count()
    };
    loop {
        let mut changed = false;
        for Rule { left, right } in &grammar.rules {
            budget.tick()?;
            let weigh = |side: &[Letter]| {
                side.iter()
                    .map(|letter| weights[index(letter)])
                    .sum::<usize>()
            };
            if weigh(left) <= weigh(right) {
                continue;
            }
            changed = true;
            // The rule loses weight. Make a letter that it gains heavier, or else stop counting one
            // that it loses.
            let light =
                |letter: &&Letter| may_raise && (1..HEAVIEST).contains(&weights[index(letter)]);
            if let Some(gained) = right
                .iter()
                .filter(light)
                .find(|letter| surplus(right, left, letter))
            {
                weights[index(gained)] += 1;
                continue;
            }
            // Variables sort first: the terminals are what the weights should go on counting.
            let lost = left
                .iter()
                .filter(|letter| weights[index(letter)] > 0 && surplus(left, right, letter))
                .min();
            if let Some(lost) = lost {
                weights[index(lost)] = 0;
            }
        }
        if !changed {
            return Ok(weights);
        }
    }
}

pub struct Pruning {
    measures: Vec<Measure>,
    target: Option<Vec<Code>>,
    terminals: Code,
    /// The letters that stand in no left side.
    permanent: Vec<bool>,
    /// Whether no rule changes the terminals at the front of a form.
    keeps_front: bool,
    /// Likewise at its back.
    keeps_back: bool,
}

impl Pruning {
    /// For `target` alone, or without one for all words of at most `max_len` symbols.
    pub fn new(
        grammar: &Grammar,
        target: Option<Vec<Code>>,
        max_len: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let terminals = grammar.terminals.len();
        let letters = grammar.terminals.len() + grammar.names.len();
        let mut all = vec![
            balance(grammar, vec![1; letters], false, budget)?,
            balance(grammar, vec![1; letters], true, budget)?,
        ];
        if target.is_some() {
            // Count one terminal, and the variables that are bound to turn into it.
            for counted in 0..terminals.min(MOST_TERMINALS_WEIGHED) {
                let mut weights = vec![0; letters];
                weights[counted] = 1;
                weights[terminals..].fill(1);
                all.push(balance(grammar, weights, false, budget)?);
            }
        }
        all.sort_unstable();
        all.dedup();
        let measure = |weights: Vec<usize>| {
            let most = match &target {
                Some(word) => word.iter().map(|&letter| weights[letter as usize]).sum(),
                None => {
                    max_len.saturating_mul(weights[..terminals].iter().copied().max().unwrap_or(0))
                }
            };
            Measure { weights, most }
        };
        let mut permanent = vec![true; letters];
        for &letter in grammar.rules.iter().flat_map(Rule::left) {
            permanent[code(grammar, letter) as usize] = false;
        }
        let is_variable = |letter: &Letter| letter.variable().is_some();
        let keeps_front = |Rule { left, right }: &Rule| {
            left.iter()
                .position(is_variable)
                .is_some_and(|at| right.starts_with(&left[..at]))
        };
        let keeps_back = |Rule { left, right }: &Rule| {
            left.iter()
                .rposition(is_variable)
                .is_some_and(|at| right.ends_with(&left[at + 1..]))
        };

        Ok(Self {
            measures: all.into_iter().map(measure).collect(),
            target,
            terminals: terminals as Code,
            permanent,
            keeps_front: grammar.rules.iter().all(keeps_front),
            keeps_back: grammar.rules.iter().all(keeps_back),
        })
    }

    /// False only if `form` cannot lead to a wanted word.
    pub fn allows(&self, form: &[Code]) -> bool {
        let fits = |m: &Measure| {
            form.iter()
                .map(|&letter| m.weights[letter as usize])
                .sum::<usize>()
                <= m.most
        };
        if !self.measures.iter().all(fits) {
            return false;
        }
        let mut lasting = form
            .iter()
            .filter(|&&letter| self.permanent[letter as usize]);
        let Some(target) = &self.target else {
            return lasting.all(|&letter| letter < self.terminals);
        };
        let settled = |letter: Code, end_is_kept: bool| {
            letter < self.terminals && (end_is_kept || self.permanent[letter as usize])
        };
        let front = form
            .iter()
            .take_while(|&&letter| settled(letter, self.keeps_front))
            .count();
        let back = form
            .iter()
            .rev()
            .take_while(|&&letter| settled(letter, self.keeps_back))
            .count();
        // Each `any` goes on where the last stopped, so it tests for a subsequence.
        let mut rest = target.iter();
        target.starts_with(&form[..front])
            && target.ends_with(&form[form.len() - back..])
            && lasting.all(|letter| rest.any(|wanted| wanted == letter))
    }
}
