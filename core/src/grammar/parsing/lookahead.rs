//! FIRST and FOLLOW.

use fixedbitset::FixedBitSet;

use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Recorder, Result, SymbolId};

/// The FIRST and FOLLOW sets of a grammar's variables. Their members are terminals in order, and
/// last `None`: ε in FIRST, and the end of the input in FOLLOW.
#[derive(Clone, Debug)]
pub struct Lookaheads {
    first: Vec<FixedBitSet>,
    follow: Vec<FixedBitSet>,
    /// The bit that stands for `None`.
    mark: usize,
}

/// A set grows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LookaheadStep {
    /// The pass over the rules, counted from 1 for FIRST and again for FOLLOW.
    pub round: usize,
    /// The index of the rule.
    pub rule: usize,
    /// `None` if FIRST of the rule's head grows; otherwise the place on its right side of the
    /// variable whose FOLLOW grows.
    pub place: Option<usize>,
    /// The new members.
    pub added: Vec<Option<SymbolId>>,
}

impl Lookaheads {
    /// Goes through the rules until no set grows.
    pub fn new(
        grammar: &Grammar,
        budget: &Budget,
        working: &mut Recorder<LookaheadStep>,
    ) -> Result<Self> {
        grammar.require_context_free()?;
        let mark = grammar.terminals.len();
        budget.reserve(grammar.names.len().saturating_mul(mark / 4))?;
        let empty = vec![FixedBitSet::with_capacity(mark + 1); grammar.names.len()];
        let mut sets = Self {
            first: empty.clone(),
            follow: empty,
            mark,
        };
        sets.find_first(grammar, budget, working)?;
        sets.find_follow(grammar, budget, working)?;
        Ok(sets)
    }

    /// For each rule `A → α`, FIRST(A) takes in FIRST(α).
    fn find_first(
        &mut self,
        grammar: &Grammar,
        budget: &Budget,
        working: &mut Recorder<LookaheadStep>,
    ) -> Result<()> {
        for round in 1.. {
            let mut grew = false;
            for (index, rule) in grammar.rules.iter().enumerate() {
                budget.tick()?;
                let offered = self.first_bits(&rule.right);
                let gained = take_in(&mut self.first[grammar.head(index).index()], offered);
                if !gained.is_clear() {
                    grew = true;
                    working.record(|| LookaheadStep {
                        round,
                        rule: index,
                        place: None,
                        added: self.members(&gained),
                    });
                }
            }
            if !grew {
                break;
            }
        }
        Ok(())
    }

    /// The end of the input follows the start variable. For each rule `A → αBβ`, FOLLOW(B) takes
    /// in the terminals of FIRST(β), and also FOLLOW(A) if β derives ε.
    fn find_follow(
        &mut self,
        grammar: &Grammar,
        budget: &Budget,
        working: &mut Recorder<LookaheadStep>,
    ) -> Result<()> {
        self.follow[grammar.start.index()].insert(self.mark);
        for round in 1.. {
            let mut grew = false;
            for (index, rule) in grammar.rules.iter().enumerate() {
                for (at, letter) in rule.right.iter().enumerate() {
                    let Letter::Variable(variable) = letter else {
                        continue;
                    };
                    budget.tick()?;
                    let offered = self.predicting(&rule.right[at + 1..], grammar.head(index));
                    let gained = take_in(&mut self.follow[variable.index()], offered);
                    if !gained.is_clear() {
                        grew = true;
                        working.record(|| LookaheadStep {
                            round,
                            rule: index,
                            place: Some(at),
                            added: self.members(&gained),
                        });
                    }
                }
            }
            if !grew {
                break;
            }
        }
        Ok(())
    }

    /// FIRST of a form: that of each letter in turn, for as long as those before it derive ε.
    fn first_bits(&self, form: &[Letter]) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(self.mark + 1);
        for letter in form {
            match letter {
                Letter::Terminal(terminal) => bits.insert(terminal.index()),
                Letter::Variable(variable) => bits.union_with(&self.first[variable.index()]),
            }
            if !bits.contains(self.mark) {
                return bits;
            }
            bits.remove(self.mark);
        }
        bits.insert(self.mark);
        bits
    }

    /// What can come next when `rest` is all that is left of a `head`.
    fn predicting(&self, rest: &[Letter], head: VariableId) -> FixedBitSet {
        let mut bits = self.first_bits(rest);
        if bits.contains(self.mark) {
            bits.remove(self.mark);
            bits.union_with(&self.follow[head.index()]);
        }
        bits
    }

    fn members(&self, bits: &FixedBitSet) -> Vec<Option<SymbolId>> {
        bits.ones()
            .map(|bit| (bit < self.mark).then(|| SymbolId::new(bit)))
            .collect()
    }

    /// The terminals that can start what `form` derives, and `None` if it derives ε.
    pub fn first(&self, form: &[Letter]) -> Vec<Option<SymbolId>> {
        self.members(&self.first_bits(form))
    }

    /// The terminals that can come straight after `variable`, and `None` if the end can.
    pub fn follow(&self, variable: VariableId) -> Vec<Option<SymbolId>> {
        self.members(&self.follow[variable.index()])
    }

    /// The next symbols on which a top-down parser chooses `head → body`.
    pub fn predict(&self, head: VariableId, body: &[Letter]) -> Vec<Option<SymbolId>> {
        self.members(&self.predicting(body, head))
    }
}

/// Adds `offered` to `set`, and gives the members that are new.
fn take_in(set: &mut FixedBitSet, mut offered: FixedBitSet) -> FixedBitSet {
    offered.difference_with(set);
    set.union_with(&offered);
    offered
}
