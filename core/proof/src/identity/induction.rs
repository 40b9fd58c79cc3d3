//! Searches for the proof of an inclusion that is not evident, backwards from the goal: by cases,
//! by rewriting a side, and by induction on the number of times that a star repeats. Automata
//! tell which goals are false, so that no time is spent on those.

use std::collections::HashMap;
use std::rc::Rc;

use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Budget, Language, Result, finite};

use super::moves::Moves;
use super::normal::{multiplied_out, product};
use super::proof::{Fact, Reason, Rule, Side, Step};

/// The most inductions, splits and laws on the way from the goal to an evident inclusion.
const DEEPEST: usize = 4;
const EFFORT: usize = 8_000;
/// What it costs to put a question to automata, in the units of [`Moves::effort`].
const EFFORT_OF_AUTOMATA: usize = 6;

/// An inclusion, with its inner side first.
type Goal = (Term, Term);

/// A rule that would give the goal, and what it needs.
struct Plan {
    rule: Rule,
    needs: Vec<Goal>,
    /// Whether it counts towards the depth. Taking a union apart does not.
    is_counted: bool,
}

#[derive(Default)]
pub struct Inductions {
    truths: HashMap<Goal, bool>,
    /// The greatest depth at which each goal has failed.
    failures: HashMap<Goal, usize>,
    own_effort: usize,
    effort_allowed: usize,
}

impl Inductions {
    /// Whether `inner` ⊆ `outer`, by automata.
    pub fn holds(&mut self, inner: &Term, outer: &Term, budget: &Budget) -> Result<bool> {
        if inner.is_nullable() && !outer.is_nullable() {
            return Ok(false);
        }
        let goal = (inner.clone(), outer.clone());
        if let Some(&known) = self.truths.get(&goal) {
            return Ok(known);
        }
        self.own_effort += EFFORT_OF_AUTOMATA;
        let automaton = |term: &Term| Regex::new(term.clone(), term.symbols()).to_nfa(budget);
        let verdict = finite::subset(&automaton(inner)?, &automaton(outer)?, budget)?;
        let holds = verdict.proved() == Some(true);
        self.truths.insert(goal, holds);
        Ok(holds)
    }

    /// A shallowest proof that `inner` ⊆ `outer`, unless none is found.
    pub fn derive(
        &mut self,
        inner: &Term,
        outer: &Term,
        moves: &mut Moves,
    ) -> Result<Option<Rc<Fact>>> {
        if !self.holds(inner, outer, moves.budget)? {
            return Ok(None);
        }
        self.failures.clear();
        self.effort_allowed = self.own_effort + moves.effort() + EFFORT;
        for depth in 0..=DEEPEST {
            if let Some(fact) = self.within(&(inner.clone(), outer.clone()), depth, moves)? {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    fn within(&mut self, goal: &Goal, depth: usize, moves: &mut Moves) -> Result<Option<Rc<Fact>>> {
        moves.budget.tick()?;
        self.own_effort += 1;
        let (inner, outer) = goal;
        let has_failed = self
            .failures
            .get(goal)
            .is_some_and(|&failed| failed >= depth);
        if has_failed || self.own_effort + moves.effort() > self.effort_allowed {
            return Ok(None);
        }
        if let Some(fact) = moves.evident.inclusion(inner, outer) {
            return Ok(Some(fact));
        }
        for plan in plans(inner, outer, depth, moves)? {
            if let Some(premises) = self.carry_out(&plan, depth, moves)? {
                return Ok(Some(Fact::new(inner, outer, plan.rule, premises)));
            }
        }
        self.failures.insert(goal.clone(), depth);
        Ok(None)
    }

    fn carry_out(
        &mut self,
        plan: &Plan,
        depth: usize,
        moves: &mut Moves,
    ) -> Result<Option<Vec<Rc<Fact>>>> {
        let depth = depth - usize::from(plan.is_counted);
        let may_be_false = matches!(
            plan.rule,
            Rule::Alternative | Rule::Factors | Rule::Induction(_)
        );
        if may_be_false && depth > 0 {
            for (inner, outer) in &plan.needs {
                if !self.holds(inner, outer, moves.budget)? {
                    return Ok(None);
                }
            }
        }
        let mut premises = Vec::new();
        for goal in &plan.needs {
            let Some(fact) = self.within(goal, depth, moves)? else {
                return Ok(None);
            };
            premises.push(fact);
        }
        Ok(Some(premises))
    }
}

/// The ways to go on from a goal, with the most natural first.
fn plans(inner: &Term, outer: &Term, depth: usize, moves: &mut Moves) -> Result<Vec<Plan>> {
    let in_outer = |part: &Term| (part.clone(), outer.clone());
    let free = |rule, needs| Plan {
        rule,
        needs,
        is_counted: false,
    };
    match (inner.kind(), outer.kind()) {
        (TermKind::Union(parts), _) => {
            return Ok(vec![free(
                Rule::Cases,
                parts.iter().map(in_outer).collect(),
            )]);
        }
        (TermKind::Star(body), TermKind::Star(_)) => {
            return Ok(vec![free(Rule::Repeats, vec![in_outer(body)])]);
        }
        _ => {}
    }
    let mut plans = Vec::new();
    if let Some(step) = multiplying_out(inner) {
        let needs = vec![in_outer(&step.after)];
        plans.push(free(Rule::InnerRewritten(step), needs));
    }
    if depth == 0 {
        return Ok(plans);
    }
    let mut add = |rule, needs| {
        plans.push(Plan {
            rule,
            needs,
            is_counted: true,
        });
    };
    for side in [Side::Left, Side::Right] {
        let (end, rest) = side.split(inner);
        if let TermKind::Star(body) = end.kind() {
            let needs = vec![in_outer(&rest), in_outer(&side.join(body, outer))];
            add(Rule::Induction(side), needs);
        }
    }
    if let TermKind::Union(parts) = outer.kind() {
        for part in parts {
            add(Rule::Alternative, vec![(inner.clone(), part.clone())]);
        }
    }
    if let Some(needs) = without_common_ends(inner, outer) {
        add(Rule::Factors, needs);
    }
    for step in rewritings(inner, moves)? {
        let needs = vec![in_outer(&step.after)];
        add(Rule::InnerRewritten(step), needs);
    }
    for step in rewritings(outer, moves)? {
        let needs = vec![(inner.clone(), step.after.clone())];
        add(Rule::OuterRewritten(step), needs);
    }
    Ok(plans)
}

fn multiplying_out(term: &Term) -> Option<Step> {
    let after = multiplied_out(term).filter(|after| after != term)?;
    Some(Step {
        before: term.clone(),
        reason: Rc::new(Reason::Distribution(term.clone(), after.clone())),
        after,
    })
}

/// The steps by a law with no condition, with the smallest results first.
fn rewritings(term: &Term, moves: &mut Moves) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for next in moves.of(term)?.iter() {
        if next.reason.conditions().is_empty() {
            steps.push(Step {
                before: term.clone(),
                after: next.result.clone(),
                reason: next.reason.clone(),
            });
        }
    }
    steps.sort_by_key(|step| step.after.size());
    Ok(steps)
}

/// For PRQ ⊆ PSQ, the goals P ⊆ P, R ⊆ S and Q ⊆ Q.
fn without_common_ends(inner: &Term, outer: &Term) -> Option<Vec<Goal>> {
    let is_same = |(one, other): &(&Term, &Term)| one == other;
    let start = inner
        .factors()
        .iter()
        .zip(outer.factors())
        .take_while(is_same)
        .count();
    let (prefix, inner) = inner.factors().split_at(start);
    let outer = &outer.factors()[start..];
    let end = inner
        .iter()
        .rev()
        .zip(outer.iter().rev())
        .take_while(is_same)
        .count();
    let (inner, suffix) = inner.split_at(inner.len() - end);
    let outer = &outer[..outer.len() - end];
    let goal =
        |(inner, outer): (&[Term], &[Term])| (product(inner.to_vec()), product(outer.to_vec()));
    (start + end > 0).then(|| {
        [(prefix, prefix), (inner, outer), (suffix, suffix)]
            .map(goal)
            .into()
    })
}
