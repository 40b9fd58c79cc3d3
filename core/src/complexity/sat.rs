//! The SAT solver, under a budget.

use std::cell::RefCell;
use std::collections::HashMap;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};

use super::{Assignment, Formula, tseitin};
use crate::{Budget, Error, Limit, Result};

/// Above this many literals, "at most one" takes a chain of new variables and not every pair.
const MOST_PAIRED: usize = 8;

/// Stops the solver when the budget says so. Each clause that it learns counts as a candidate.
struct Watch<'b> {
    budget: &'b Budget,
    learnt: usize,
    refusal: RefCell<Option<Error>>,
}

impl Callbacks for Watch<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.learnt += 1;
        }
    }

    fn stop(&self) -> bool {
        let mut refusal = self.refusal.borrow_mut();
        if refusal.is_none() {
            *refusal = self.budget.check(Limit::Search, self.learnt).err();
        }
        refusal.is_some()
    }
}

pub(super) struct Solver<'b> {
    inner: batsat::Solver<Watch<'b>>,
    budget: &'b Budget,
}

impl<'b> Solver<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        let watch = Watch {
            budget,
            learnt: 0,
            refusal: RefCell::new(None),
        };
        Self {
            inner: batsat::Solver::new(SolverOpts::default(), watch),
            budget,
        }
    }

    /// So many new variables.
    pub fn fresh(&mut self, count: usize) -> Result<Vec<Lit>> {
        self.budget.check(
            Limit::Search,
            (self.inner.num_vars() as usize).saturating_add(count),
        )?;
        let mut literals = Vec::new();
        for _ in 0..count {
            self.budget.tick()?;
            literals.push(Lit::new(self.inner.new_var_default(), true));
        }
        Ok(literals)
    }

    pub fn require(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<()> {
        self.inner
            .add_clause_reuse(&mut clause.into_iter().collect());
        self.budget.tick()
    }

    pub fn at_most_one(&mut self, literals: &[Lit]) -> Result<()> {
        if literals.len() <= MOST_PAIRED {
            for (index, &one) in literals.iter().enumerate() {
                for &other in &literals[..index] {
                    self.require([!one, !other])?;
                }
            }
            return Ok(());
        }
        // `so_far[i]` holds if any literal up to i does, and then forbids the next literal.
        let so_far = self.fresh(literals.len())?;
        for (index, &literal) in literals.iter().enumerate() {
            self.require([!literal, so_far[index]])?;
            if let Some(&before) = so_far[..index].last() {
                self.require([!before, so_far[index]])?;
                self.require([!before, !literal])?;
            }
        }
        Ok(())
    }

    pub fn exactly_one(&mut self, literals: &[Lit]) -> Result<()> {
        self.require(literals.iter().copied())?;
        self.at_most_one(literals)
    }

    /// Whether the clauses can be satisfied. More may be added afterwards.
    pub fn solve(&mut self) -> Result<bool> {
        let answer = self.inner.solve_limited(&[]);
        match self.inner.cb_mut().refusal.take() {
            Some(refusal) => Err(refusal),
            None if answer == lbool::UNDEF => {
                Err(Error::new("the SAT solver stopped without an answer"))
            }
            None => Ok(answer == lbool::TRUE),
        }
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.inner.value_lit(literal) == lbool::TRUE
    }

    /// The index of the first true literal of a row that has one.
    pub fn chosen(&self, row: &[Lit]) -> usize {
        row.iter()
            .position(|&literal| self.is_true(literal))
            .unwrap_or(0)
    }
}

pub(super) fn satisfy(formula: &Formula, budget: &Budget) -> Result<Option<Assignment>> {
    let clausal = if formula.clauses().is_some() {
        formula.clone()
    } else {
        tseitin::to_clauses(formula, budget)?.0
    };
    let mut solver = Solver::new(budget);
    let names = clausal.variables();
    let literals: HashMap<_, _> = names.iter().zip(solver.fresh(names.len())?).collect();
    for clause in clausal.clauses().unwrap_or_default() {
        solver.require(
            clause
                .iter()
                .filter_map(Formula::literal)
                .map(|(name, sign)| literals[name].apply_sign(sign)),
        )?;
    }
    if !solver.solve()? {
        return Ok(None);
    }
    // A variable that is in no clause may as well be false.
    let with_value = |name| {
        let value = literals
            .get(&name)
            .is_some_and(|&literal| solver.is_true(literal));
        (name, value)
    };
    Ok(Some(
        formula.variables().into_iter().map(with_value).collect(),
    ))
}
