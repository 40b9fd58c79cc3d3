//! Proofs that a deterministic run never halts.
//!
//! Between two moments a head stays within some stretch of its tape. If at the second moment the
//! state is the same, and that stretch and everything beyond it in the direction the head has
//! drifted is the same but for the drift, then the same moves follow again, and so for ever.

use std::cmp::Ordering;

use super::engine::Engine;
use super::{Configuration, Ending, TapeKind, Tm};
use crate::{Budget, Result};

/// Cells that may be compared for each step watched, so that watching stays linear.
const COMPARISONS_PER_STEP: usize = 16;
/// A loop that starts later than this is not traced back to its first round.
const LATEST_TRACED_BACK: usize = 1 << 12;

/// Makes up to `window` moves, comparing each configuration with the one it started from. A loop
/// in which the heads move along the tape is looked for only if `drifts`.
pub(super) fn watch(
    engine: &mut Engine,
    window: usize,
    drifts: bool,
    budget: &Budget,
) -> Result<Option<Ending>> {
    let then = engine.now.clone();
    let since = engine.steps;
    let mut watch = Watch {
        machine: engine.machine,
        reach: then
            .heads
            .iter()
            .map(|&position| (position, position))
            .collect(),
        allowance: window
            .saturating_mul(COMPARISONS_PER_STEP)
            .saturating_add(2 * then.space()),
        then,
    };
    for _ in 0..window {
        budget.progress(engine.steps, "steps")?;
        if engine.step().is_none() {
            break;
        }
        for (reach, &position) in watch.reach.iter_mut().zip(&engine.now.heads) {
            *reach = (reach.0.min(position), reach.1.max(position));
        }
        if engine.now.state != watch.then.state {
            continue;
        }
        let in_place = engine.now.heads == watch.then.heads;
        if !in_place && !drifts {
            continue;
        }
        if (0..engine.machine.tapes).all(|tape| watch.recurs(&engine.now, tape)) {
            let ending = if in_place {
                Ending::Repeats { since }
            } else {
                Ending::Drifts { since }
            };
            return Ok(Some(ending));
        }
    }
    Ok(None)
}

struct Watch<'m> {
    machine: &'m Tm,
    then: Configuration,
    /// The leftmost and rightmost position of each head since then.
    reach: Vec<(isize, isize)>,
    /// How many more cells may be compared. Once it is spent, no loop is claimed.
    allowance: usize,
}

impl Watch<'_> {
    /// Whether the heads on `tape` will see from now on what they have seen since then.
    fn recurs(&mut self, now: &Configuration, tape: usize) -> bool {
        // Either all the heads share one tape, or each has its own.
        let heads = if self.machine.tapes == 1 {
            0..self.machine.heads
        } else {
            tape..tape + 1
        };
        // Heads that drift apart do not see the same cells again.
        let drift = now.heads[tape] - self.then.heads[tape];
        if heads
            .clone()
            .any(|head| now.heads[head] - self.then.heads[head] != drift)
        {
            return false;
        }
        let widest =
            |all: (isize, isize), one: &(isize, isize)| (all.0.min(one.0), all.1.max(one.1));
        let (low, high) = self.reach[heads].iter().fold(self.reach[tape], widest);
        let old = &self.then.tapes[tape];
        let new = &now.tapes[tape];
        let allowance = &mut self.allowance;
        let same = |position: isize| {
            *allowance = allowance.saturating_sub(1);
            *allowance > 0 && old.get(position) == new.get(position + drift)
        };
        // Far ends are compared first: a head that sweeps over equal symbols differs only there.
        match (drift.cmp(&0), self.machine.kind) {
            (Ordering::Equal, _) => (low..=high).all(same),
            (_, TapeKind::Bounded) => false,
            // A head that has touched the end of a one-way tape may have been held back by it.
            (Ordering::Greater, kind) if kind == TapeKind::TwoWay || low > 0 => {
                (low..=*new.used().end()).rev().all(same)
            }
            (Ordering::Less, TapeKind::TwoWay) => (*new.used().start()..=high).all(same),
            _ => false,
        }
    }
}

/// Takes `engine`, whose configuration is that of step `since`, back to the first repetition of
/// the run, and gives the step that it repeats.
pub(super) fn first_repetition(
    engine: &mut Engine,
    initial: &Configuration,
    since: usize,
    budget: &Budget,
) -> Result<usize> {
    if since > LATEST_TRACED_BACK {
        return Ok(since);
    }
    // Two copies of the run, one round of the loop apart, first agree where the loop begins.
    let mut behind = Engine::new(engine.machine, initial.clone());
    let mut ahead = Engine::new(engine.machine, initial.clone());
    ahead.advance_to(engine.steps - since, budget)?;
    while behind.steps < since && !behind.now.same_as(&ahead.now) {
        budget.tick()?;
        behind.step();
        ahead.step();
    }
    if behind.steps < since {
        *engine = ahead;
    }
    Ok(behind.steps)
}
