//! The edits of a pushdown automaton: a final state, or one field of one move.

use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::{Alphabet, Budget, Result, Word};

use super::edit::{Edit, Editable, variations};

impl Editable for Pda {
    const MOST_EDITS: usize = 1;
    const MOST_TRIES: usize = 1_000;

    fn size(&self) -> usize {
        self.states().len() + 2 * self.moves().len()
    }

    fn widen(&self, alphabet: &Alphabet, _: &Budget) -> Result<Self> {
        Ok(self.clone().widened(alphabet, self.stack_alphabet()))
    }

    fn neighbours(&self, _: &Word, budget: &Budget) -> Result<Vec<(Edit, Self)>> {
        let mut found = Vec::new();
        if let Acceptance::FinalStates(finals) = self.acceptance() {
            for state in self.states().ids() {
                let is_final = !finals.contains(&state);
                let mut finals = finals.clone();
                finals.retain(|other| *other != state);
                finals.extend(is_final.then_some(state));
                let next = rebuilt(self, Acceptance::FinalStates(finals), self.moves().to_vec())?;
                found.push((Edit::Final { state, is_final }, next));
            }
        }

        let mut changes: Vec<(Option<&Move>, Option<Move>)> = Vec::new();
        changes.extend(self.moves().iter().map(|step| (Some(step), None)));
        for step in self.moves() {
            changes.extend(
                like(self, step)
                    .into_iter()
                    .map(|new| (Some(step), Some(new))),
            );
        }
        for step in self.moves() {
            changes.extend(like(self, step).into_iter().map(|new| (None, Some(new))));
        }
        changes.retain(|(_, new)| new.as_ref().is_none_or(|new| !self.moves().contains(new)));
        changes.truncate(Self::MOST_TRIES);

        for (old, new) in changes {
            budget.tick()?;
            let kept = self.moves().iter().filter(|step| Some(*step) != old);
            let moves = kept.chain(&new).cloned().collect();
            let next = rebuilt(self, self.acceptance().clone(), moves)?;
            let old = old.cloned();
            found.push((Edit::StackMove { old, new }, next));
        }
        Ok(found)
    }
}

/// The moves that differ from `step` in one field.
fn like(pda: &Pda, step: &Move) -> Vec<Move> {
    let mut found = Vec::new();
    let mut add = |change: &dyn Fn(&mut Move)| {
        let mut copy = step.clone();
        change(&mut copy);
        found.push(copy);
    };
    for state in pda.states().ids() {
        add(&|copy| copy.to = state);
        add(&|copy| copy.from = state);
    }
    for read in pda.alphabet().symbols().iter().map(Some).chain([None]) {
        add(&|copy| copy.read = read.cloned());
    }
    let stack = pda.stack_alphabet().symbols();
    for push in variations(&step.push, stack) {
        add(&|copy| copy.push = push.clone().into());
    }
    for pop in variations(&step.pop, stack) {
        if pop.len() <= step.pop.len().max(1) {
            add(&|copy| copy.pop = pop.clone().into());
        }
    }
    found
}

fn rebuilt(pda: &Pda, acceptance: Acceptance, moves: Vec<Move>) -> Result<Pda> {
    let bottom = pda.bottom().cloned();
    let next = Pda::new(pda.states().clone(), pda.start(), bottom, acceptance, moves)?;
    Ok(next.widened(pda.alphabet(), pda.stack_alphabet()))
}
