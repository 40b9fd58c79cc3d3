//! Groups of symbols that the rules and moves of both sides treat alike, as most treat the digits.
//!
//! They only steer the choice of words, so a wrong guess here cannot make a verdict wrong.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Budget, Random, Result};

use super::words::spelled;
use crate::subject::{Form, Node, Rules, Subject};

/// Stands for the symbol in question, in the description of one of its uses.
const HOLE: usize = usize::MAX;

/// Each use of a symbol, as numbers that are equal when the uses are alike.
type Uses = BTreeSet<Vec<usize>>;

pub struct Groups {
    /// The symbols of each group, in order.
    members: Vec<Vec<Node>>,
    /// Whether each symbol is the first of its group.
    leads: Vec<bool>,
}

impl Groups {
    pub fn new(subjects: &[&Subject], alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        let mut sides = Vec::new();
        for subject in subjects {
            if let Some(grammar) = subject.context_free(budget)? {
                sides.push(uses_in_rules(
                    &Rules::new(grammar, alphabet, budget)?,
                    budget,
                )?);
            } else if let Form::Machine(machine) = &subject.form {
                sides.push(uses_in_moves(machine, alphabet, budget)?);
            }
        }
        if sides.is_empty() {
            let own = |symbol| Uses::from([vec![symbol]]);
            sides.push((0..alphabet.len()).map(own).collect());
        }
        let mut by_uses: BTreeMap<Vec<&Uses>, Vec<Node>> = BTreeMap::new();
        for symbol in 0..alphabet.len() {
            let uses = sides.iter().map(|side| &side[symbol]).collect();
            by_uses.entry(uses).or_default().push(symbol);
        }
        let mut members: Vec<Vec<Node>> = by_uses.into_values().collect();
        members.sort_unstable();
        let mut leads = vec![false; alphabet.len()];
        for group in &members {
            leads[group[0]] = true;
        }
        Ok(Self { members, leads })
    }

    /// The first symbol of each group.
    pub fn leaders(&self) -> Vec<Node> {
        self.members.iter().map(|group| group[0]).collect()
    }

    /// Whether `side` has no terminal but the first of each group.
    pub fn has_only_leaders(&self, side: &[Node]) -> bool {
        let is_follower = |&node: &Node| self.leads.get(node) == Some(&false);
        !side.iter().any(is_follower)
    }

    /// A symbol, with the same chance for each group. The alphabet must not be empty.
    pub fn pick(&self, random: &mut Random) -> Node {
        let group = random.pick(&self.members);
        *random.pick(group)
    }

    pub fn with_several(&self, alphabet: &Alphabet) -> Vec<Alphabet> {
        let several = self.members.iter().filter(|group| group.len() > 1);
        several
            .map(|group| spelled(group, alphabet).iter().cloned().collect())
            .collect()
    }
}

fn uses_in_rules(rules: &Rules, budget: &Budget) -> Result<Vec<Uses>> {
    let mut uses = vec![Uses::new(); rules.terminals];
    for (head, side) in rules.all() {
        for (at, &node) in side.iter().enumerate() {
            budget.tick()?;
            if rules.is_terminal(node) {
                let around = [&[head], &side[..at], &[HOLE], &side[at + 1..]];
                uses[node].insert(around.concat());
            }
        }
    }
    Ok(uses)
}

fn uses_in_moves(machine: &Tm, alphabet: &Alphabet, budget: &Budget) -> Result<Vec<Uses>> {
    let mut uses = vec![Uses::new(); alphabet.len()];
    for transition in machine.transitions() {
        budget.tick()?;
        for read in transition.reads() {
            let Some(symbol) = alphabet.id(machine.symbol(read)) else {
                continue;
            };
            let mut around = vec![transition.from.index(), transition.to.index()];
            for action in &transition.actions {
                let tape = [action.read, action.write];
                around.extend(tape.map(|id| if id == read { HOLE } else { id.index() }));
                around.push(action.shift as usize);
            }
            uses[symbol.index()].insert(around);
        }
    }
    Ok(uses)
}
