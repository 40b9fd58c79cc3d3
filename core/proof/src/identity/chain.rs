//! Searches for a chain of laws from both of its ends, always going on from a term that is small
//! and near to its end, until the two searches meet.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use deltahat_core::Result;
use deltahat_core::regex::Term;

use super::moves::{LINE, Moves};
use super::normal::multiplied_out;
use super::proof::{Reason, Step};

/// How much a symbol or operator counts against a term, where a line counts [`LINE`].
const SIZE_WEIGHT: usize = 3;
/// The least effort that is spent on looking for a shorter chain than the first.
const POLISHING: usize = 1_500;

struct Reached {
    cost: usize,
    /// The term before it, and the law between them.
    from: Option<(Term, Rc<Reason>)>,
    is_expanded: bool,
}

/// The search from one end.
#[derive(Default)]
struct Front {
    reached: HashMap<Term, Reached>,
    /// Priorities, each with an index into `queued`.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    queued: Vec<Term>,
}

impl Front {
    fn starting_at(term: &Term) -> Self {
        let mut front = Self::default();
        front.reach(term, 0, None);
        front
    }

    fn cost(&self, term: &Term) -> Option<usize> {
        self.reached.get(term).map(|reached| reached.cost)
    }

    fn reach(&mut self, term: &Term, cost: usize, from: Option<(Term, Rc<Reason>)>) {
        let reached = Reached {
            cost,
            from,
            is_expanded: false,
        };
        self.reached.insert(term.clone(), reached);
        self.queue.push(Reverse((
            cost + SIZE_WEIGHT * term.size(),
            self.queued.len(),
        )));
        self.queued.push(term.clone());
    }

    /// The most promising term that has not been gone on from, with its cost.
    fn take(&mut self) -> Option<(Term, usize)> {
        loop {
            let Reverse((_, index)) = self.queue.pop()?;
            let term = &self.queued[index];
            let reached = self.reached.get_mut(term)?;
            if !std::mem::replace(&mut reached.is_expanded, true) {
                return Some((term.clone(), reached.cost));
            }
        }
    }

    /// The steps from `term` back to this end.
    fn way_back(&self, term: &Term) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut at = term;
        while let Some((earlier, reason)) = &self.reached[at].from {
            steps.push(Step {
                before: at.clone(),
                after: earlier.clone(),
                reason: reason.clone(),
            });
            at = earlier;
        }
        steps
    }
}

/// A chain from `start` to `end`, if one is found with about so much `effort`.
pub fn between(
    start: &Term,
    end: &Term,
    effort: usize,
    moves: &mut Moves,
) -> Result<Option<Vec<Step>>> {
    if start == end {
        return Ok(Some(Vec::new()));
    }
    let largest = 2 * start.size().max(end.size()) + 10;
    let mut fronts = [Front::starting_at(start), Front::starting_at(end)];
    let effort_before = moves.effort();
    let mut looked_at = 0;
    let mut allowed = effort;
    let mut meeting = None;
    let mut least_cost = usize::MAX;
    while fronts.iter().any(|front| !front.queue.is_empty()) && least_cost > LINE {
        moves.budget.tick()?;
        let spent = looked_at / 2 + moves.effort() - effort_before;
        if spent > allowed {
            break;
        }
        for (own, other) in [(0, 1), (1, 0)] {
            let Some((term, cost)) = fronts[own].take() else {
                continue;
            };
            if cost + LINE >= least_cost {
                continue;
            }
            for next in moves.of(&term)?.iter() {
                looked_at += 1;
                let cost = cost + next.cost;
                let is_no_better = fronts[own]
                    .cost(&next.result)
                    .is_some_and(|old| old <= cost);
                if is_no_better || next.result.size() > largest {
                    continue;
                }
                fronts[own].reach(
                    &next.result,
                    cost,
                    Some((term.clone(), next.reason.clone())),
                );
                if let Some(rest) = fronts[other].cost(&next.result)
                    && cost + rest < least_cost
                {
                    least_cost = cost + rest;
                    meeting = Some(next.result.clone());
                    allowed = allowed.min(2 * spent + POLISHING);
                }
            }
        }
    }
    Ok(meeting.map(|middle| {
        let first_half = fronts[0]
            .way_back(&middle)
            .into_iter()
            .rev()
            .map(turned_round);
        merged(first_half.chain(fronts[1].way_back(&middle)))
    }))
}

fn turned_round(step: Step) -> Step {
    Step {
        before: step.after,
        after: step.before,
        reason: step.reason,
    }
}

/// Makes one line of two distributions that both multiply out, or that both take out factors.
fn merged(steps: impl Iterator<Item = Step>) -> Vec<Step> {
    let growth = |step: &Step| {
        let is_distribution = matches!(*step.reason, Reason::Distribution(..));
        is_distribution.then(|| step.after.size() > step.before.size())
    };
    let mut lines: Vec<Step> = Vec::new();
    for step in steps {
        if let Some(last) = lines.last_mut()
            && growth(last).is_some_and(|grows| growth(&step) == Some(grows))
            && let Some(expanded) = multiplied_out(&last.before)
            && multiplied_out(&step.after) == Some(expanded)
        {
            last.reason = Rc::new(Reason::Distribution(
                last.before.clone(),
                step.after.clone(),
            ));
            last.after = step.after;
        } else {
            lines.push(step);
        }
    }
    lines
}
