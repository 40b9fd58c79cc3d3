//! Recognises two ends of a pattern that mirror each other, or whose sizes are compared.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{Cond, Item, Mentions, Num, Relation};

use super::clause::{Clause, as_variable};
use super::context::Context;
use super::measure::{Measure, simple_exponent};
use super::print;
use crate::context_free::plan::End;
use crate::context_free::regular::reversed;
use crate::context_free::totals::{Totals, Weights};

pub struct Ends {
    pub left: End,
    pub right: End,
    /// As in a [`Pair`](crate::context_free::plan::Pair).
    pub totals: Option<Totals>,
}

/// The items of `clause` before `cut` and the rest, if they are tied in a way that a stack can
/// check.
pub fn ends(clause: &Clause, cut: usize, context: &mut Context) -> Result<Option<Ends>> {
    let (left, right) = clause.pattern.split_at(cut);
    let texts = [left, right].map(|items| print::pattern(items, &context.form));
    if let (Some(first), Some(second)) = (as_variable(left), as_variable(right))
        && first == (second.0, !second.1)
    {
        let Some(dfa) = context.dfa(&Clause::new(left, clause.conditions.clone()))? else {
            return Ok(None);
        };
        let name = &context.form.words[first.0].name;
        let end = |text: &String, dfa| End {
            text: text.clone(),
            name: name.clone(),
            dfa,
            weights: Weights(Vec::new()),
        };
        let right = end(&texts[1], reversed(&dfa, context.budget)?);
        return Ok(Some(Ends {
            left: end(&texts[0], dfa),
            right,
            totals: None,
        }));
    }

    let mut clause = with_own_exponents(clause, context);
    let mut ties = Vec::new();
    for group in clause.groups() {
        if group.items.first().is_some_and(|&at| at < cut)
            && group.items.last().is_some_and(|&at| at >= cut)
        {
            ties.extend(group.conditions);
        }
    }
    clause
        .conditions
        .retain(|condition| !ties.contains(condition));
    let form = &context.form;
    let Some(measure) = Measure::of(&Cond::All(ties), &clause, form) else {
        return Ok(None);
    };
    let (Some((gains, gained)), Some((losses, lost)), Some((left, right))) = (
        measure.weights_in(0..cut, &clause, form),
        measure.weights_in(cut..clause.pattern.len(), &clause, form),
        clause.separated(0..cut),
    ) else {
        return Ok(None);
    };
    let losses = losses.negated();
    if gains
        .0
        .iter()
        .chain(&losses.0)
        .any(|(_, weight)| *weight < 0)
    {
        return Ok(None);
    }
    measure.refuse_if_large()?;
    let [left_text, right_text] = texts;
    let (Some(left), Some(right)) = (
        end(&left, left_text, gains, context)?,
        end(&right, right_text, losses, context)?,
    ) else {
        return Ok(None);
    };
    Ok(Some(Ends {
        left,
        right,
        totals: Some(measure.totals.after(-gained - lost)),
    }))
}

fn end(
    clause: &Clause,
    text: String,
    weights: Weights,
    context: &mut Context,
) -> Result<Option<End>> {
    let Some(dfa) = context.dfa(clause)? else {
        return Ok(None);
    };
    let name = if let Some((_, false)) = as_variable(&clause.pattern) {
        text.clone()
    } else {
        let stand_in = context.new_word("xyuvz", &[]);
        print::pattern(&stand_in, &context.form)
    };
    Ok(Some(End {
        text,
        name,
        dfa,
        weights,
    }))
}

/// `a^n b^n` as `a^n b^m` with `m = n`, so that all that ties two items is a condition.
fn with_own_exponents(clause: &Clause, context: &mut Context) -> Clause {
    let mut clause = clause.clone();
    let mut seen = Vec::new();
    for item in &mut clause.pattern {
        let Item::Repeat(_, exponent) = item else {
            continue;
        };
        match simple_exponent(exponent) {
            _ if exponent.variables().is_empty() => {}
            Some((variable, ..)) if !seen.contains(&variable) => seen.push(variable),
            _ => {
                let own = Num::Variable(context.form.numbers.len());
                context.form.numbers.push(String::new());
                let old = std::mem::replace(exponent, own.clone());
                clause
                    .conditions
                    .push(Cond::Compare(own, Relation::EQUAL, old));
            }
        }
    }
    clause
}
