//! Keeps those words of a grammar that a DFA accepts, by putting its states into the variables.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::{Budget, Limit, Result, StateId};

use super::draft::{Draft, Side, Sign, Variable};
use crate::context_free::agenda::Agenda;
use crate::context_free::meaning::Meaning;
use crate::context_free::regular::{Paths, States, step};

/// Where a word can leave the DFA; `None` is off it.
type Ends = std::collections::BTreeSet<Option<StateId>>;

/// An old variable, with the state at which its words start and those at which they must end.
/// There are no states where every word of the variable would do.
type Key = (usize, Option<(StateId, States)>);

pub fn within(old: &Draft, dfa: &Arc<Dfa>, budget: &Budget) -> Result<Draft> {
    let mut product = Product {
        dfa,
        ends: Vec::new(),
        agenda: Agenda::new(),
        draft: Draft::default(),
        rules: 0,
        budget,
    };
    product.find_ends(old)?;
    product.variable(0, dfa.start(), dfa.accepting().collect());
    while let Some(((variable, states), index)) = product.agenda.take() {
        let variable = &old.variables[variable];
        let mut new = Variable {
            meaning: variable.meaning.clone(),
            sides: Vec::new(),
        };
        for side in &variable.sides {
            match &states {
                Some((from, to)) => new.sides.extend(product.sides(side, *from, to)?),
                None => new
                    .sides
                    .push(side.iter().map(|sign| product.unchanged(sign)).collect()),
            }
        }
        if let Some((from, to)) = states {
            new.meaning = Meaning::Within(Box::new(new.meaning), Paths::new(dfa, from, to));
        }
        product.draft.variables[index] = new;
    }
    Ok(product.draft)
}

struct Product<'a> {
    dfa: &'a Dfa,
    /// By old variable and state.
    ends: Vec<Vec<Ends>>,
    agenda: Agenda<Key>,
    draft: Draft,
    rules: usize,
    budget: &'a Budget,
}

impl Product<'_> {
    fn find_ends(&mut self, old: &Draft) -> Result<()> {
        self.ends = vec![vec![Ends::new(); self.dfa.states().len()]; old.variables.len()];
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (index, variable) in old.variables.iter().enumerate().rev() {
                for from in self.dfa.states().ids() {
                    self.budget.tick()?;
                    let ends: Ends = variable
                        .sides
                        .iter()
                        .flat_map(|side| self.ends_of(side, from))
                        .collect();
                    let known = &mut self.ends[index][from.index()];
                    grew |= ends.len() > known.len();
                    *known = ends;
                }
            }
        }
        Ok(())
    }

    fn ends_of(&self, signs: &[Sign], from: StateId) -> Ends {
        let mut ends = Ends::from([Some(from)]);
        for sign in signs {
            let mut next = Ends::new();
            for end in ends {
                match (end, sign) {
                    (None, _) => next.extend([None]),
                    (Some(state), Sign::Terminal(symbol)) => {
                        next.extend([step(self.dfa, state, symbol)])
                    }
                    (Some(state), Sign::Variable(used)) => {
                        next.extend(&self.ends[*used][state.index()])
                    }
                }
            }
            ends = next;
        }
        ends
    }

    fn unchanged(&mut self, sign: &Sign) -> Sign {
        match sign {
            Sign::Variable(old) => {
                Sign::Variable(self.agenda.place((*old, None), &mut self.draft.variables))
            }
            Sign::Terminal(_) => sign.clone(),
        }
    }

    fn variable(&mut self, old: usize, from: StateId, mut to: States) -> Sign {
        let ends = &self.ends[old][from.index()];
        to.retain(|state| ends.contains(&Some(*state)));
        let states = (to.len() < ends.len()).then_some((from, to));
        Sign::Variable(self.agenda.place((old, states), &mut self.draft.variables))
    }

    /// The new right sides for the words of `signs` that lead from `from` into `to`.
    fn sides(&mut self, signs: &[Sign], from: StateId, to: &States) -> Result<Vec<Side>> {
        let mut partial = vec![(Side::new(), from)];
        for (at, sign) in signs.iter().enumerate() {
            let rest = &signs[at + 1..];
            let mut longer = Vec::new();
            for (side, state) in partial {
                let can_finish = |next: &StateId| {
                    self.ends_of(rest, *next)
                        .iter()
                        .flatten()
                        .any(|end| to.contains(end))
                };
                let nexts = self.ends_of(&signs[at..=at], state).into_iter().flatten();
                let nexts: States = nexts.filter(can_finish).collect();
                // Only terminals follow the last variable, so it need not choose among the states.
                let is_last = rest.iter().all(|later| later.variable().is_none());
                for &next in nexts.iter().take(if is_last { 1 } else { nexts.len() }) {
                    let new = match sign {
                        Sign::Variable(old) if is_last => self.variable(*old, state, nexts.clone()),
                        Sign::Variable(old) => self.variable(*old, state, [next].into()),
                        Sign::Terminal(_) => sign.clone(),
                    };
                    longer.push(([&side[..], &[new]].concat(), next));
                }
                self.budget.check(Limit::Rules, self.rules + longer.len())?;
            }
            partial = longer;
        }
        partial.retain(|(_, end)| to.contains(end));
        self.rules += partial.len();
        Ok(partial.into_iter().map(|(side, _)| side).collect())
    }
}
