//! From a language as it was given to a plan.

mod cases;
mod clause;
mod context;
mod count;
mod ends;
mod measure;
mod mirrors;
mod normal;
mod print;
mod reader;
mod rewrite;
mod substitute;
mod sum;

use std::sync::Arc;

use clause::as_variable;
use context::Context;
use deltahat_core::finite::Dfa;
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{Cond, Mentions};
use deltahat_core::{
    Alphabet, Budget, Class, Error, Language, Recorder, Result, Span, grammar, pushdown,
};
use normal::conjuncts;
use reader::Reader;

use super::meaning::Meaning;
use super::plan::{Plan, Shape};
use super::regular::{self, Paths, reduced};
use super::source::Source;

/// The plan for `source`, or an error that says why there is none.
pub fn plan(source: &Source, budget: &Budget) -> Result<Plan> {
    plan_turned(source, false, budget)
}

fn refusal(reason: &str) -> Error {
    Error::new(format!("no design is known for this language: {reason}")).with_hint(
        "designs cover blocks with linear conditions, one comparison of letter counts, mirror \
         images, equal lengths and balanced prefixes, with regular side conditions, and their \
         unions, concatenations and stars; this refusal does not show that the language is not \
         context-free",
    )
}

/// A reversal is passed down to the leaves, so that each is designed in its final direction.
fn plan_turned(source: &Source, reversed: bool, budget: &Budget) -> Result<Plan> {
    budget.tick()?;
    let each = |sources: &[Source]| -> Result<Vec<Plan>> {
        sources
            .iter()
            .map(|source| plan_turned(source, reversed, budget))
            .collect()
    };
    let meanings = |parts: &[Plan]| parts.iter().map(|part| part.meaning.clone()).collect();
    let turned = |dfa: &Dfa| {
        if reversed {
            regular::reversed(dfa, budget)
        } else {
            reduced(dfa, budget)
        }
    };
    let called = |name: &String| {
        if reversed {
            format!("{name}^R")
        } else {
            name.clone()
        }
    };
    Ok(match source {
        Source::Unsupported(reason) => return Err(refusal(reason)),
        Source::Complement(inner, alphabet) => {
            let opposite = opposite(inner, alphabet, budget)?;
            let reason = "the context-free languages are not closed under complement";
            plan_turned(&opposite.ok_or_else(|| refusal(reason))?, reversed, budget)?
        }
        Source::Reverse(inner) => plan_turned(inner, !reversed, budget)?,
        Source::Regular(dfa) => Plan::regular(turned(dfa)?),
        Source::Described(description, _) if description.class() == Class::Regular => {
            Plan::regular(turned(&description.to_dfa(budget)?)?)
        }
        Source::Described(description, named) => described(description, named, reversed, budget)?,
        Source::Regex(regex) => {
            let regex = if reversed {
                regex.reversed()
            } else {
                regex.clone()
            };
            let meaning = Meaning::Term(regex.term().clone());
            Plan::new(Shape::Regex(regex), meaning)
        }
        Source::Grammar(given, name) => {
            let given = if reversed {
                Arc::new(grammar::reverse(given, budget)?)
            } else {
                given.clone()
            };
            Plan::new(
                Shape::Grammar(given, called(name)),
                Meaning::Named(called(name)),
            )
        }
        Source::Pda(given, name) => {
            let given = if reversed {
                Arc::new(pushdown::reverse(given, budget, &mut Recorder::off())?)
            } else {
                given.clone()
            };
            Plan::new(
                Shape::Pda(given, called(name)),
                Meaning::Named(called(name)),
            )
        }
        Source::Union(sources) => {
            let parts = each(sources)?;
            let meaning = Meaning::Union(meanings(&parts));
            Plan::new(Shape::Union(parts), meaning)
        }
        Source::Concat(sources) => {
            let mut parts = each(sources)?;
            if reversed {
                parts.reverse();
            }
            let meaning = Meaning::Concat(meanings(&parts));
            Plan::new(Shape::Concat(parts), meaning)
        }
        Source::Star(inner) | Source::Plus(inner) => {
            let body = Box::new(plan_turned(inner, reversed, budget)?);
            let may_be_absent = matches!(source, Source::Star(_));
            let meaning = Meaning::Raised(
                Box::new(body.meaning.clone()),
                if may_be_absent { "*" } else { "+" },
            );
            Plan::new(
                Shape::Repeat {
                    body,
                    may_be_absent,
                },
                meaning,
            )
        }
        Source::Within(inner, dfa) => {
            let inner = Box::new(plan_turned(inner, reversed, budget)?);
            let dfa = turned(dfa)?;
            let meaning = Meaning::Within(
                Box::new(inner.meaning.clone()),
                Paths::onward(&dfa, dfa.start()),
            );
            Plan::new(Shape::Within(inner, dfa), meaning)
        }
    })
}

fn described(
    description: &Description,
    named: &[(Span, Source)],
    reversed: bool,
    budget: &Budget,
) -> Result<Plan> {
    let plan_named = |language: usize, reversed: bool| {
        let span = &description.form().languages[language].span;
        match named.iter().find(|(known, _)| known == span) {
            Some((_, source)) => plan_turned(source, reversed, budget),
            None => Err(refusal("it names a language whose form is not known")),
        }
    };
    let context = Context::new(description.form(), budget);
    Reader::new(context, &plan_named)
        .read(reversed)?
        .map_err(refusal)
}

/// The complement of `{ w | … }` has the opposite condition.
fn opposite(source: &Source, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Source>> {
    let Source::Described(description, named) = source else {
        return Ok(None);
    };
    let mut form = description.form().clone();
    let [head] = &form.heads[..] else {
        return Ok(None);
    };
    let condition = Cond::All(form.conditions(head).into_iter().cloned().collect());
    let spelled = head.pattern.variables();
    let has_others = condition
        .variables()
        .iter()
        .any(|used| !spelled.contains(used));
    if as_variable(&head.pattern).is_none() || has_others || form.alphabet != *alphabet {
        return Ok(None);
    }
    // What the variable's letters already ensure must not become a case.
    let condition = Cond::All(conjuncts(&condition, false, &form));
    form.clauses = vec![(String::new(), condition.negated_if(true))];
    let opposite = Description::unwritten(Context::new(&form, budget).form, budget)?;
    Ok(Some(Source::Described(Arc::new(opposite), named.clone())))
}
