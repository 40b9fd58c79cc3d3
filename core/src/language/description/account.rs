//! Why a word is, or is not, in a described language.

use super::evaluate::Scope;
use super::range::Range;
use super::search::{Fit, Search};
use super::syntax::{Cond, Form, Head, Letter, Variable};
use crate::{Budget, Result};

/// One way of reading a word as a description's pattern: one that meets the conditions, if any
/// does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The pattern, as typed.
    pub pattern: String,
    /// The variables, and the lengths, counts and values that the conditions use, each with its
    /// value.
    pub values: Vec<(String, String)>,
    /// The conditions as typed, each with whether it holds, if these values settle that.
    pub conditions: Vec<(String, Option<bool>)>,
}

pub fn reading(form: &Form, word: &[Letter], budget: &Budget) -> Result<Option<Reading>> {
    let is_range = |condition: &&Cond| matches!(condition, Cond::Over(..));
    for all_conditions in [true, false] {
        for head in &form.heads {
            let conditions = match all_conditions {
                true => form.conditions(head),
                false => head
                    .guards
                    .iter()
                    .chain(form.conditions(head).into_iter().filter(is_range))
                    .collect(),
            };
            if let Fit::Yes(scope) =
                Search::new(form, conditions, budget).fit(&head.pattern, word)?
            {
                return describe(head, *scope, all_conditions).map(Some);
            }
        }
    }
    Ok(None)
}

fn describe(head: &Head, mut scope: Scope, succeeded: bool) -> Result<Reading> {
    let form = scope.form;
    let mut values = Vec::new();
    for (index, name) in form.numbers.iter().enumerate() {
        if form.quantified.contains(&Variable::Number(index)) {
            continue;
        }
        let range = &mut scope.numbers[index];
        if succeeded {
            *range = Range::point(range.low);
        }
        values.extend(
            range
                .value()
                .filter(|_| !name.is_empty())
                .map(|value| (name.clone(), value.to_string())),
        );
    }
    for (word, variable) in scope
        .words
        .iter()
        .zip(&form.words)
        .filter(|(_, variable)| variable.name != head.text)
    {
        values.extend(
            word.as_ref()
                .map(|word| (variable.name.clone(), form.word(word).to_string())),
        );
    }
    for (text, measure) in &form.measures {
        values.extend(
            scope
                .exact(measure)?
                .map(|value| (text.clone(), value.to_string())),
        );
    }
    let conditions = form
        .clauses
        .iter()
        .map(|(text, condition)| Ok((text.clone(), scope.truth(condition)?)));
    Ok(Reading {
        pattern: head.text.clone(),
        values,
        conditions: conditions.collect::<Result<_>>()?,
    })
}
