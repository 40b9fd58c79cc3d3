//! Splits a description into finite-state cases. A variable with few values may be used any number
//! of times, because each of its values can be a case: so `{ a^n b^n | n <= 3 }` is regular.

use super::linear::eliminate;
use super::plan::{Case, plan};
use crate::language::description::choices::Choices;
use crate::language::description::evaluate::Scope;
use crate::language::description::range::Range;
use crate::language::description::syntax::{Cond, Form, Head, Item, Mentions, Variable};
use crate::{Budget, Result};

/// The values of bounded variables that are looked at, and so the most cases there can be.
const MOST_VALUES: usize = 10_000;
const LARGEST_BOUND: usize = 1_024;

/// Cases whose union is the language, if it is finite-state.
pub fn cases(form: &Form, budget: &Budget) -> Result<Option<Vec<Case>>> {
    let mut all = Vec::new();
    for head in &form.heads {
        let Some(cases) = cases_of(head, form, budget)? else {
            return Ok(None);
        };
        all.extend(cases);
    }
    Ok(Some(all))
}

fn cases_of(head: &Head, form: &Form, budget: &Budget) -> Result<Option<Vec<Case>>> {
    let scope = Scope::new(form, budget);
    let used = head.pattern.variables();
    let mut conditions: Vec<Cond> = form.conditions(head).into_iter().cloned().collect();
    for index in (0..form.numbers.len()).filter(|&index| !used.contains(&Variable::Number(index))) {
        eliminate(&mut conditions, index, &scope)?;
    }
    if let Some(case) = plan(&head.pattern, &conditions, &scope)? {
        return Ok(Some(vec![case]));
    }
    let bounded = bounds(&conditions, scope.clone())?;
    let is_repeated = |(variable, _): &(Variable, usize)| {
        used.iter().filter(|other| *other == variable).count() != 1
    };
    let repeated: Vec<_> = bounded.iter().copied().filter(is_repeated).collect();
    // Fixing only the variables that are not read just once gives fewer cases, so try that first.
    for fixed in [&repeated, &bounded]
        .into_iter()
        .filter(|fixed| !fixed.is_empty())
    {
        let mut split = Split {
            pattern: &head.pattern,
            conditions: &conditions,
            scope: scope.clone(),
            choices: Choices::default(),
            values: 0,
            cases: Vec::new(),
        };
        if split.over(fixed)? {
            return Ok(Some(split.cases));
        }
    }
    Ok(None)
}

/// The variables whose value or length the conditions keep below a bound, with that bound.
fn bounds(conditions: &[Cond], mut scope: Scope) -> Result<Vec<(Variable, usize)>> {
    let numbers = (0..scope.numbers.len()).map(Variable::Number);
    let mut open: Vec<Variable> = numbers
        .chain((0..scope.words.len()).map(Variable::Word))
        .collect();
    open.retain(|variable| !scope.form.quantified.contains(variable));
    let mut bounded = Vec::new();
    let mut at = 0;
    while let Some(&variable) = open.get(at) {
        let mut is_beyond = |size: usize| {
            *scope.size_mut(variable) = Range::from(size as i128);
            Ok(scope.all(conditions)? == Some(false))
        };
        if !is_beyond(LARGEST_BOUND)? {
            *scope.size_mut(variable) = Range::NATURAL;
            at += 1;
            continue;
        }
        // Halve the gap between a size that may be possible and one that is not.
        let mut within = 0;
        let mut beyond = LARGEST_BOUND;
        while beyond - within > 1 {
            let middle = usize::midpoint(within, beyond);
            if is_beyond(middle)? {
                beyond = middle;
            } else {
                within = middle;
            }
        }
        *scope.size_mut(variable) = Range::new(0, within as i128);
        bounded.push((open.remove(at), beyond));
        // This bound may give one to a variable already passed over.
        at = 0;
    }
    Ok(bounded)
}

struct Split<'s, 'f> {
    pattern: &'s [Item],
    conditions: &'s [Cond],
    scope: Scope<'f>,
    choices: Choices,
    values: usize,
    cases: Vec<Case>,
}

impl Split<'_, '_> {
    /// Plans a case for each choice of values for `variables`, and says whether all succeed.
    fn over(&mut self, variables: &[(Variable, usize)]) -> Result<bool> {
        self.values += 1;
        if self.values > MOST_VALUES {
            return Ok(false);
        }
        if self.scope.all(self.conditions)? == Some(false) {
            return Ok(true);
        }
        let Some((&(variable, bound), rest)) = variables.split_first() else {
            let case = plan(self.pattern, self.conditions, &self.scope)?;
            let is_planned = case.is_some();
            self.cases.extend(case);
            return Ok(is_planned);
        };
        for size in 0..bound {
            *self.scope.size_mut(variable) = Range::of(size);
            let planned = match variable {
                Variable::Number(_) => self.over(rest)?,
                Variable::Word(index) => self.over_words(index, size, rest)?,
            };
            if !planned {
                return Ok(false);
            }
        }
        *self.scope.size_mut(variable) = Range::NATURAL;
        Ok(true)
    }

    fn over_words(
        &mut self,
        index: usize,
        length: usize,
        rest: &[(Variable, usize)],
    ) -> Result<bool> {
        if self.scope.all(self.conditions)? == Some(false) {
            return Ok(true);
        }
        for word in self
            .choices
            .of(self.scope.form, index, length, self.scope.budget)?
        {
            self.scope.words[index] = Some(word);
            if !self.over(rest)? {
                return Ok(false);
            }
        }
        self.scope.words[index] = None;
        Ok(true)
    }
}
