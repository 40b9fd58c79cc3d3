//! A grammar that follows a plan.

mod count;
mod draft;
mod pair;
mod regular;
mod samples;
mod tidy;
mod within;

use deltahat_core::grammar::{Grammar, VariableId};
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Alphabet, Budget, Error, Language, Limit, Result, Word};
use draft::{Draft, Sign};
use tidy::tidy;

use super::meaning::Meaning;
use super::plan::{Plan, Shape};
use crate::blocks;

/// A construction is given up when it passes this many rules, before tidying.
const MOST_RULES: usize = 5_000;

/// A grammar, with what explains it.
#[derive(Clone, Debug)]
pub struct GrammarDesign {
    /// The grammar, whose first variable is its start.
    pub grammar: Grammar,
    /// What each variable derives, in order.
    pub meanings: Vec<Meaning>,
    /// Members and near misses, to check a design on.
    pub trials: Vec<Word>,
    /// A short member.
    pub example: Option<Word>,
}

/// A grammar over `alphabet` for the language of `plan`.
pub fn grammar(plan: &Plan, alphabet: &Alphabet, budget: &Budget) -> Result<GrammarDesign> {
    let draft = match &plan.shape {
        Shape::Regular(dfa) => regular::right_linear(dfa),
        _ => rules(plan, budget)?,
    };
    let draft = tidy(draft, budget)?;
    let members = samples::members(&draft, budget)?;
    Ok(GrammarDesign {
        grammar: draft.to_grammar(alphabet, budget)?,
        meanings: draft
            .variables
            .into_iter()
            .map(|variable| variable.meaning)
            .collect(),
        trials: samples::with_near_misses(&members, alphabet),
        example: samples::example(&members),
    })
}

fn rules(plan: &Plan, budget: &Budget) -> Result<Draft> {
    let mut draft = by_shape(&plan.shape, budget)?;
    if let Some(description) = &plan.blocks
        && !matches!(plan.shape, Shape::Blocks(_))
        && let Ok(other) = of_blocks(description, budget)
    {
        draft = smaller(other, draft, budget)?;
    }
    draft.variables[0].meaning = plan.meaning.clone();
    Ok(draft)
}

/// Tidied; the first if they are the same size.
fn smaller(one: Draft, other: Draft, budget: &Budget) -> Result<Draft> {
    let one = tidy(one, budget)?;
    let other = tidy(other, budget)?;
    Ok(if other.size().0 < one.size().0 {
        other
    } else {
        one
    })
}

fn by_shape(shape: &Shape, budget: &Budget) -> Result<Draft> {
    budget.tick()?;
    let mut draft = Draft::new();
    let mut start_of = |part: &Plan| Ok::<_, Error>(draft.include(rules(part, budget)?));
    let sides = match shape {
        Shape::Regular(dfa) => return regular::smallest(dfa, budget),
        Shape::Regex(regex) => return regular::by_structure(regex.term(), budget),
        Shape::Count(count) => return count::rules(count, budget),
        Shape::Blocks(description) => return of_blocks(description, budget),
        Shape::Grammar(given, name) => return Ok(of_given(given, name)),
        Shape::Pda(given, name) => {
            return Ok(of_given(
                &given.to_grammar(budget)?,
                &format!("to_grammar({name})"),
            ));
        }
        Shape::Pair(pair) => {
            let middle = rules(&pair.middle, budget)?;
            return match &pair.totals {
                None => Ok(pair::mirror(pair, middle)),
                Some(totals) => pair::compared(pair, totals, middle, budget),
            };
        }
        Shape::Within(inner, dfa) => {
            // Short rules give a small product, but few variables may give a smaller one.
            let narrow = budget.narrowed(Limit::Rules, MOST_RULES);
            let loose = rules(inner, budget)?;
            let compact = tidy(loose.clone(), budget)?;
            let one = attempt(within::within(&compact, dfa, &narrow))?;
            let other = attempt(within::within(&loose, dfa, &narrow))?;
            return match (one, other) {
                (Some(one), Some(other)) => smaller(one, other, budget),
                (one, other) => one.or(other).ok_or_else(too_large),
            };
        }
        Shape::Union(parts) => parts
            .iter()
            .map(|part| Ok(vec![start_of(part)?]))
            .collect::<Result<_>>()?,
        Shape::Concat(parts) => vec![parts.iter().map(start_of).collect::<Result<_>>()?],
        Shape::Repeat {
            body,
            may_be_absent,
        } => {
            let once = start_of(body)?;
            let last = if *may_be_absent {
                Vec::new()
            } else {
                vec![once.clone()]
            };
            vec![vec![once, Sign::Variable(0)], last]
        }
    };
    draft.variables[0].sides = sides;
    Ok(draft)
}

fn too_large() -> Error {
    Error::new(format!(
        "with its side conditions, the grammar would have over {MOST_RULES} rules"
    ))
    .with_hint("try fewer side conditions, or smaller numbers in them")
}

fn of_given(given: &Grammar, name: &str) -> Draft {
    Draft::of_grammar(given, |variable| match variable == given.start() {
        true => Meaning::Named(name.to_owned()),
        false => Meaning::Derived(given.name(variable).to_owned(), name.to_owned()),
    })
}

fn of_blocks(description: &Description, budget: &Budget) -> Result<Draft> {
    let design =
        blocks::grammar(description, budget)?.ok_or_else(|| Error::new("these are not blocks"))?;
    let meaning = |variable: VariableId| {
        let sets = variable
            .index()
            .checked_sub(1)
            .map(|at| design.meanings[at].clone());
        Meaning::Union(sets.into_iter().flatten().map(Meaning::Written).collect())
    };
    // The start has no meaning of its own here, so it gives way to the new start.
    let mut draft = Draft::of_grammar(&design.grammar, meaning);
    draft.variables.remove(0);
    for variable in &mut draft.variables {
        variable.renumber(|used| used - 1);
    }
    Ok(draft)
}
