//! Rules for a condition on letter counts.
//!
//! Follow the running total along a word. Each rule cuts the word at a letter where that total
//! first crosses a level, or last leaves one, so the pieces have totals that are known and small.

use std::collections::BTreeMap;

use deltahat_core::{Budget, Limit, Result, Symbol};

use super::draft::{Draft, Side, Sign, Variable};
use crate::context_free::agenda::Agenda;
use crate::context_free::meaning::{Meaning, Notation};
use crate::context_free::plan::{Count, Extra};
use crate::context_free::totals::{Totals, alphabet_text};

/// How the total of a variable's words compares with its target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Aim {
    Exactly,
    AtLeast,
    AtMost,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Goal {
    aim: Aim,
    total: i64,
    /// How far below zero the total of a prefix may go, if that is limited.
    depth: Option<i64>,
}

pub fn rules(count: &Count, budget: &Budget) -> Result<Draft> {
    let mut draft = Draft::new();
    let mut by_weight: BTreeMap<i64, Vec<Symbol>> = BTreeMap::new();
    for (symbol, weight) in count.choices().0 {
        by_weight.entry(weight).or_default().push(symbol);
    }
    let mut letters: Vec<_> = by_weight.iter().collect();
    letters.sort_by_key(|(_, symbols)| *symbols);
    let letters: Vec<_> = letters
        .into_iter()
        .map(|(weight, symbols)| (*weight, draft.one_of(symbols)))
        .collect();
    let mut builder = Builder {
        draft,
        agenda: Agenda::new(),
    };

    let goals = goals(count);
    builder.draft.variables[0].sides = goals
        .into_iter()
        .map(|goal| vec![builder.sign(goal)])
        .collect();
    while let Some((goal, index)) = builder.agenda.take() {
        budget.check(Limit::Rules, index)?;
        let mut sides = match goal.depth {
            None => builder.free_sides(goal, &letters),
            Some(depth) => builder.floored_sides(goal.aim, depth, depth + goal.total, &letters),
        };
        if let Extra::SuffixFloor(_) = count.extra {
            for side in &mut sides {
                side.reverse();
            }
        }
        builder.draft.variables[index] = Variable {
            meaning: meaning(goal, count),
            sides,
        };
    }
    Ok(builder.draft)
}

/// Goals whose words together are those of `count`.
fn goals(count: &Count) -> Vec<Goal> {
    let floor = match count.extra {
        Extra::PrefixFloor(least) | Extra::SuffixFloor(least) => Some(least),
        Extra::Nothing | Extra::UpTo(_) => None,
    };
    let goal = |aim, total| Goal {
        aim,
        total,
        depth: floor.map(|least| -least),
    };
    let mut goals = Vec::new();
    for (least, most) in count.totals.ranges() {
        match (least.max(floor), most) {
            (Some(least), Some(most)) => {
                goals.extend((least..=most).map(|total| goal(Aim::Exactly, total)))
            }
            (Some(least), None) => goals.push(goal(Aim::AtLeast, least)),
            (None, Some(most)) => goals.push(goal(Aim::AtMost, most)),
            (None, None) => goals.extend([goal(Aim::AtLeast, 0), goal(Aim::AtMost, 0)]),
        }
    }
    goals
}

struct Builder {
    draft: Draft,
    agenda: Agenda<Goal>,
}

impl Builder {
    fn sign(&mut self, goal: Goal) -> Sign {
        Sign::Variable(self.agenda.place(goal, &mut self.draft.variables))
    }

    fn free_sides(&mut self, goal: Goal, letters: &[(i64, Sign)]) -> Vec<Side> {
        let mut worth = |total| self.sign(Goal { total, ..goal });
        let mut sides = Vec::new();
        let direction = goal.total.signum();
        for (weight, letter) in letters {
            if direction == 0 {
                sides.push(vec![letter.clone(), worth(-weight)]);
            }
            // This letter is the first to take the total past zero, towards the target.
            for shortfall in 0..weight * direction {
                let before = -direction * shortfall;
                sides.push(vec![
                    worth(before),
                    letter.clone(),
                    worth(goal.total - before - weight),
                ]);
            }
        }
        match (goal.aim, direction) {
            (_, 0) => sides.push(Vec::new()),
            (Aim::AtLeast, -1) | (Aim::AtMost, 1) => sides.push(vec![worth(0)]),
            _ => {}
        }
        sides
    }

    /// For the words that lead from one height to another, and never below height 0.
    fn floored_sides(
        &mut self,
        aim: Aim,
        start: i64,
        end: i64,
        letters: &[(i64, Sign)],
    ) -> Vec<Side> {
        let mut path = |from: i64, to: i64| {
            self.sign(Goal {
                aim,
                total: to - from,
                depth: Some(from),
            })
        };
        let mut sides = Vec::new();
        for (weight, letter) in letters {
            match (start, end, *weight) {
                (0, 0, rise @ 0..) => sides.push(vec![letter.clone(), path(rise, 0)]),
                // The letter that first reaches height 0.
                (1.., 0, fall @ ..0) => {
                    sides.push(vec![path(start - 1, -fall - 1), letter.clone(), path(0, 0)])
                }
                // The letter that last leaves it.
                (0, 1.., rise @ 1..) => {
                    sides.push(vec![path(0, 0), letter.clone(), path(rise - 1, end - 1)])
                }
                _ => {}
            }
        }
        match (start, end) {
            (0, 0) => sides.push(Vec::new()),
            (1.., 0) if aim == Aim::AtLeast => sides.push(vec![path(start - 1, 0)]),
            (1.., 1..) => sides.extend([
                vec![path(start - 1, end - 1)],
                vec![path(start, 0), path(0, end)],
            ]),
            _ => {}
        }
        sides
    }
}

fn meaning(goal: Goal, count: &Count) -> Meaning {
    let at_least = |least: i64| Totals::passing(vec![least], |total| total >= least);
    let at_most = |most: i64| at_least(-most).negated();
    let word = &count.word;
    let weights = &count.weights;
    let mut conditions = match (&count.extra, goal.aim) {
        (Extra::UpTo(highest), _) => vec![
            weights.condition(word, &at_most(goal.total)),
            highest.condition(word, &at_least(goal.total)),
        ],
        (_, Aim::Exactly) => vec![weights.condition(word, &Totals::only(goal.total))],
        (_, Aim::AtLeast) if goal.depth == Some(-goal.total) => Vec::new(),
        (_, Aim::AtLeast) => vec![weights.condition(word, &at_least(goal.total))],
        (_, Aim::AtMost) => vec![weights.condition(word, &at_most(goal.total))],
    };
    if let Some(depth) = goal.depth {
        let parts = if matches!(count.extra, Extra::SuffixFloor(_)) {
            "suffixes"
        } else {
            "prefixes"
        };
        let piece = if word == "x" { "u" } else { "x" };
        let floor = weights.condition(piece, &at_least(-depth));
        conditions.push(format!("for all {parts} {piece} of {word}: {floor}"));
    }
    let pattern = format!("{word} ∈ {}*", alphabet_text(&weights.alphabet()));
    Meaning::Set(Notation {
        pattern,
        members: Vec::new(),
        conditions,
    })
}
