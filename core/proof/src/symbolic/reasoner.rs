//! What all symbolic work shares: new variables, and a limit on effort.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use deltahat_core::arithmetic::LinearSet;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Error, Result, Word};

use super::claim::{Atom, Claim, Facts};
use super::linear::{Feasibility, feasibility};
use super::sum::Sum;

/// The variables below this are for callers to name.
pub const FIRST_FRESH: usize = 64;
const TICKS_IN_A_STEP: usize = 8;
const USUAL_ALLOWANCE: usize = 200_000;

/// The alternatives that a piece of work splits into, each with the facts that hold in it. Those
/// begin with the facts that were known before.
pub type Ways<T> = Vec<(Facts, T)>;

/// For the address of a grammar and the units of a word: the exponents that it generates.
type Exponents = HashMap<(usize, Vec<Word>), Option<Rc<[LinearSet]>>>;

/// Effort is counted in steps and not in time, so that every run gives the same answer.
pub struct Reasoner<'b> {
    pub budget: &'b Budget,
    next_variable: Cell<usize>,
    spent: Cell<usize>,
    allowed: Cell<usize>,
    pub(super) exponents: RefCell<Exponents>,
}

impl<'b> Reasoner<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self {
            budget,
            next_variable: Cell::new(FIRST_FRESH),
            spent: Cell::new(0),
            allowed: Cell::new(USUAL_ALLOWANCE),
            exponents: RefCell::default(),
        }
    }

    /// The steps taken so far.
    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// The result of `work`, or `None` if it fails or takes more than `steps`.
    pub fn within<T>(&self, steps: usize, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let before = self.allowed.replace(self.spent() + steps);
        let result = work();
        self.allowed.set(before);
        attempt(result)
    }

    /// The result of work that is done elsewhere, or `None` if it fails or takes more than `ticks`.
    pub fn rationed<T>(
        &self,
        ticks: usize,
        work: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        self.spend(1)?;
        let ration = self.budget.rationed(ticks);
        let result = attempt(work(&ration));
        self.spent
            .set(self.spent() + ration.spent() / TICKS_IN_A_STEP);
        result
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        self.budget.tick()?;
        self.spent.set(self.spent() + steps);
        if self.spent() > self.allowed.get() {
            return Err(Error::new("this argument has too many cases"));
        }
        Ok(())
    }

    pub fn fresh(&self) -> Sum {
        Sum::variable(self.next_variable.replace(self.mark() + 1))
    }

    /// The variables made from now on are at least this.
    pub(super) fn mark(&self) -> usize {
        self.next_variable.get()
    }

    /// That `claim` holds for some values of the variables made since `mark`.
    pub(super) fn close(&self, mark: usize, claim: &Claim) -> Claim {
        let atoms = claim.atoms();
        let mut variables: Vec<usize> = atoms.iter().flat_map(|it| it.sum.variables()).collect();
        variables.retain(|&variable| variable >= mark);
        variables.sort_unstable();
        variables.dedup();
        claim.for_some(&variables)
    }

    pub(super) fn feasibility(&self, facts: &[Atom]) -> Result<Feasibility> {
        self.spend(1)?;
        Ok(feasibility(facts))
    }

    /// `facts` and then `more`, unless a quick test shows that they cannot all hold.
    pub fn assume(&self, facts: &[Atom], more: &[Atom]) -> Result<Option<Facts>> {
        let mut news = Vec::new();
        for atom in more {
            if atom.sum.is_lost() {
                return Err(Error::new("the numbers in this argument are too large"));
            }
            match atom.evident() {
                Some(false) => return Ok(None),
                None if !facts.contains(atom) => news.push(atom.clone()),
                _ => {}
            }
        }
        let all = [facts, &news].concat();
        let is_possible = news.is_empty() || self.feasibility(&all)? != Feasibility::Impossible;
        Ok(is_possible.then_some(all))
    }
}

/// What is in `later` and was not yet in `earlier`.
pub fn since(earlier: &[Atom], later: &[Atom]) -> Claim {
    Claim::of_facts(&later[earlier.len()..])
}
