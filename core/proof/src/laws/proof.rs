//! Proving a law: its logic is broken into cases, and each case comes down to one statement.
//!
//! Every law that uses only ∪, ·, * and reversal, and every law that uses only Boolean operations,
//! is proved if it is true. The rules prove some of the others.

use deltahat_core::{Budget, Result};

use super::rules::{self, Rule};
use super::term::{Constant, Formula, Law, Operation, Statement, Term};
use super::venn::{self, TruthTable};
use super::{closure, letters};

const MOST_CASES: usize = 64;
/// The search gives up after this many inclusions, and looks this many rules deep.
const MOST_ATTEMPTS: usize = 400;
const DEEPEST: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    Same,
    Assumed,
    /// With these parts read as letters, the sides are regular languages, and were compared.
    Letters(Vec<Term>),
    Venn(TruthTable),
    /// It follows by this rule from the steps at these places.
    Rule(&'static str, Vec<usize>),
    Closure,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub statement: Statement,
    pub reason: Reason,
}

/// If all of `assumed` hold and none of `denied` does, then each step holds.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub assumed: Vec<Statement>,
    pub denied: Vec<Statement>,
    pub steps: Vec<Step>,
}

/// If all of `assumed` hold, so does one of `goals`. No statement in it is an equality.
#[derive(Clone, Default)]
struct Clause {
    assumed: Vec<Statement>,
    goals: Vec<Statement>,
}

/// A proof of `law`, if one is found. `None` says nothing about whether it is true.
pub fn prove(law: &Law, budget: &Budget) -> Result<Option<Vec<Case>>> {
    let Some(clauses) = clauses(&law.formula, true) else {
        return Ok(None);
    };
    let mut cases: Vec<Case> = Vec::new();
    for clause in clauses {
        let Some(case) = prove_clause(&clause, &law.constants, budget)? else {
            return Ok(None);
        };
        match cases.last_mut() {
            Some(last) if last.assumed == case.assumed && last.denied == case.denied => {
                last.continue_with(case.steps)
            }
            _ => cases.push(case),
        }
    }
    Ok(Some(cases))
}

/// Clauses that together imply `formula`, or its negation; `None` if there are too many.
fn clauses(formula: &Formula, is_affirmed: bool) -> Option<Vec<Clause>> {
    let (one, other, is_conjunction) = match formula {
        Formula::Known(holds) if *holds == is_affirmed => return Some(Vec::new()),
        // Nothing can be proved of it, nor from it.
        Formula::Known(_) | Formula::Opaque => return Some(vec![Clause::default()]),
        Formula::Not(inner) => return clauses(inner, !is_affirmed),
        Formula::Holds(Statement::Equal(left, right)) => {
            let forwards = Formula::within(left.clone(), right.clone());
            let backwards = Formula::within(right.clone(), left.clone());
            return clauses(&forwards.and(backwards), is_affirmed);
        }
        Formula::Holds(statement) => {
            let mut clause = Clause::default();
            match is_affirmed {
                true => clause.goals.push(statement.clone()),
                false => clause.assumed.push(statement.clone()),
            }
            return Some(vec![clause]);
        }
        Formula::And(one, other) => (one, other, is_affirmed),
        Formula::Or(one, other) => (one, other, !is_affirmed),
    };
    let first = clauses(one, is_affirmed)?;
    let second = clauses(other, is_affirmed)?;
    let mut all = Vec::new();
    if is_conjunction {
        all = [first, second].concat();
    } else {
        for one in &first {
            all.extend(second.iter().map(|other| Clause {
                assumed: [&one.assumed[..], &other.assumed].concat(),
                goals: [&one.goals[..], &other.goals].concat(),
            }));
        }
    }
    (all.len() <= MOST_CASES).then_some(all)
}

fn prove_clause(clause: &Clause, constants: &[Constant], budget: &Budget) -> Result<Option<Case>> {
    // The conclusion of an implication comes last.
    for (place, goal) in clause.goals.iter().enumerate().rev() {
        let mut denied = clause.goals.clone();
        denied.remove(place);
        let mut prover = Prover::new(&clause.assumed, &denied, constants, budget);
        if prover.prove(goal)? {
            let steps = prover.steps;
            return Ok(Some(Case {
                assumed: clause.assumed.clone(),
                denied,
                steps,
            }));
        }
    }
    Ok(None)
}

impl Case {
    /// Adds later steps. Two inclusions with one reason become an equality.
    fn continue_with(&mut self, steps: Vec<Step>) {
        if let ([first], [second]) = (&mut self.steps[..], &steps[..])
            && let Statement::Within(left, right) = first.statement.clone()
            && second.statement == Statement::Within(right.clone(), left.clone())
            && let Some(reason) = common_reason(&first.reason, &second.reason)
        {
            first.reason = reason;
            first.statement = Statement::Equal(left, right);
            return;
        }
        let offset = self.steps.len();
        for mut step in steps {
            if let Reason::Rule(_, premises) = &mut step.reason {
                premises.iter_mut().for_each(|premise| *premise += offset);
            }
            self.steps.push(step);
        }
    }
}

/// One reason for an equality, given those for its two inclusions.
fn common_reason(forwards: &Reason, backwards: &Reason) -> Option<Reason> {
    let shows_both = |reason: &&Reason| match reason {
        Reason::Venn(table) => table.regions.iter().all(|row| row.in_left == row.in_right),
        _ => false,
    };
    match (forwards, backwards) {
        (Reason::Letters(_), Reason::Letters(_)) => Some(forwards.clone()),
        _ => [forwards, backwards]
            .into_iter()
            .find(shows_both)
            .or((forwards == backwards).then_some(forwards))
            .cloned(),
    }
}

struct Prover<'a> {
    assumed: Vec<Statement>,
    lacking_epsilon: Vec<&'a Term>,
    constants: &'a [Constant],
    budget: &'a Budget,
    steps: Vec<Step>,
    /// Each inclusion that could not be proved, with how deep the search for it went.
    failed: Vec<(Statement, usize)>,
    attempts: usize,
}

impl<'a> Prover<'a> {
    fn new(
        assumed: &[Statement],
        denied: &'a [Statement],
        constants: &'a [Constant],
        budget: &'a Budget,
    ) -> Self {
        let mut assumed = assumed.to_vec();
        let mut lacking_epsilon = Vec::new();
        for statement in denied {
            if let Statement::Within(Term::Epsilon, term) = statement {
                let outside = Operation::Complement.of([term.clone()]);
                assumed.push(Statement::Within(Term::Epsilon, outside));
                lacking_epsilon.push(term);
            }
        }
        Self {
            assumed,
            lacking_epsilon,
            constants,
            budget,
            steps: Vec::new(),
            failed: Vec::new(),
            attempts: 0,
        }
    }

    fn prove(&mut self, goal: &Statement) -> Result<bool> {
        match goal {
            Statement::Within(left, right) => {
                // Searching a little deeper each time finds a short proof first.
                for depth in 0..=DEEPEST {
                    if self.within(left, right, depth)?.is_some() {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Statement::Is(wanted, term) => {
                let family = closure::family(term, &self.assumed, self.constants);
                self.add(goal.clone(), Reason::Closure);
                Ok(family.is_some_and(|family| family <= *wanted))
            }
            Statement::Equal(..) => Ok(false),
        }
    }

    fn add(&mut self, statement: Statement, reason: Reason) -> usize {
        self.steps.push(Step { statement, reason });
        self.steps.len() - 1
    }

    /// The place of a step that says `left` ⊆ `right`, if one follows within `depth` rules.
    fn within(&mut self, left: &Term, right: &Term, depth: usize) -> Result<Option<usize>> {
        self.budget.tick()?;
        let goal = Statement::Within(left.clone(), right.clone());
        if let Some(place) = self.steps.iter().position(|step| step.statement == goal) {
            return Ok(Some(place));
        }
        let tried = self.failed.iter().rfind(|(failed, _)| *failed == goal);
        match tried.map(|(_, tried_depth)| *tried_depth) {
            Some(tried_depth) if tried_depth >= depth => return Ok(None),
            Some(_) => {}
            None if self.attempts == MOST_ATTEMPTS => return Ok(None),
            None => {
                self.attempts += 1;
                if let Some(reason) = self.decide(left, right)? {
                    return Ok(Some(self.add(goal, reason)));
                }
            }
        }
        self.failed.push((goal.clone(), depth));
        let Some(deeper) = depth.checked_sub(1) else {
            return Ok(None);
        };
        for rule in self.rules(left, right) {
            let before = self.steps.len();
            if let Some(premises) = self.premises(&rule, deeper)? {
                return Ok(Some(self.add(goal, Reason::Rule(rule.reason, premises))));
            }
            self.steps.truncate(before);
        }
        Ok(None)
    }

    fn premises(&mut self, rule: &Rule, depth: usize) -> Result<Option<Vec<usize>>> {
        let mut places = Vec::new();
        for (left, right) in &rule.premises {
            // That a language is within itself needs no line.
            if left != right {
                match self.within(left, right, depth)? {
                    Some(place) => places.push(place),
                    None => return Ok(None),
                }
            }
        }
        Ok(Some(places))
    }

    fn decide(&self, left: &Term, right: &Term) -> Result<Option<Reason>> {
        if left == right {
            return Ok(Some(Reason::Same));
        }
        if self
            .assumed
            .contains(&Statement::Within(left.clone(), right.clone()))
        {
            return Ok(Some(Reason::Assumed));
        }
        if let Some(parts) = letters::within(left, right, self.constants, self.budget)? {
            return Ok(Some(Reason::Letters(parts)));
        }
        for assumed in [&[], &self.assumed[..]] {
            if let Some(table) = venn::within(left, right, assumed, self.budget)? {
                return Ok(Some(Reason::Venn(table)));
            }
        }
        Ok(None)
    }

    fn rules(&self, left: &Term, right: &Term) -> Vec<Rule> {
        let mut rules = Vec::new();
        let mut restate = |new_left: Term, new_right: Term, reason| {
            if new_left != *left || new_right != *right {
                let premises = vec![(new_left, new_right)];
                rules.push(Rule { premises, reason });
            }
        };
        restate(
            left.with_reversals_inside(false),
            right.with_reversals_inside(false),
            "reading every word backwards moves each reversal inside",
        );
        for statement in &self.assumed {
            let Statement::Within(smaller, larger) = statement else {
                continue;
            };
            const REASON: &str = "the assumption makes these sides equal to those";
            let both = [smaller.clone(), larger.clone()];
            if self
                .assumed
                .contains(&Statement::Within(larger.clone(), smaller.clone()))
            {
                restate(
                    left.replacing(smaller, larger),
                    right.replacing(smaller, larger),
                    REASON,
                );
                continue;
            }
            let widened = Operation::Union.of(both.clone());
            restate(left.clone(), right.replacing(larger, &widened), REASON);
            let narrowed = Operation::Intersection.of(both);
            restate(left.replacing(smaller, &narrowed), right.clone(), REASON);
        }
        let mut all = rules::towards(left, right, &self.lacking_epsilon);
        all.append(&mut rules);
        all
    }
}
