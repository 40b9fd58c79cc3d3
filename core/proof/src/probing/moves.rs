//! Which pairs of moves a Turing machine has made one after the other, on the words so far.

use std::collections::BTreeSet;

use deltahat_core::language::listing::attempt;
use deltahat_core::turing::{RunOptions, Tm, Transition, run};
use deltahat_core::{Alphabet, Budget, Result};

use super::words::spelled;
use crate::subject::{Form, Node, Subject};

/// The ticks for all runs together, and for one.
const ALLOWANCE: usize = 30_000;
const MOST_PER_RUN: usize = 1_000;

pub struct MovePairs<'a> {
    machine: &'a Tm,
    /// Moves are told apart by their addresses, which decide nothing else.
    seen: BTreeSet<[*const Transition; 2]>,
    left: usize,
}

impl<'a> MovePairs<'a> {
    pub fn of(subject: &'a Subject) -> Option<Self> {
        let Form::Machine(machine) = &subject.form else {
            return None;
        };
        Some(Self {
            machine,
            seen: BTreeSet::new(),
            left: ALLOWANCE,
        })
    }

    /// Whether the run on `word` has a pair that no earlier run had.
    pub fn finds_new(
        &mut self,
        word: &[Node],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<bool> {
        if self.left == 0 {
            return Ok(false);
        }
        let budget = budget.rationed(2 * MOST_PER_RUN);
        let options = RunOptions::default().steps(MOST_PER_RUN);
        let found = run(self.machine, &spelled(word, alphabet), options, &budget);
        self.left = self.left.saturating_sub(budget.spent());
        let Some(found) = attempt(found)? else {
            return Ok(false);
        };
        let before = self.seen.len();
        let mut replay = found.replay(self.machine);
        let mut last = [std::ptr::null(); 2];
        while let Some(transition) = replay.step() {
            let pair = [last[1], std::ptr::from_ref(transition)];
            // A sweep along the tape makes one pair many times over.
            if pair != last {
                self.seen.insert(pair);
            }
            last = pair;
        }
        Ok(self.seen.len() > before)
    }
}
