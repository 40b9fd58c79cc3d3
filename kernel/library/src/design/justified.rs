//! A context-free grammar together with the argument that it is right.

use deltahat_core::grammar::Grammar;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Result, Word};
use deltahat_design::blocks;
use deltahat_lang::{Call, Operand};

use super::check::check;
use super::context_free::planned;
use super::view::{self, Answer};
use crate::language::Described;

/// The smallest grammar that one of the exact constructions gives for `language`.
pub fn grammar(call: &Call, language: &Operand) -> Result<Option<(Grammar, Answer)>> {
    let mut designs = Vec::new();
    designs.extend(attempt(of_blocks(call, language))?.flatten());
    designs.extend(attempt(of_plan(call, language))?);
    let size = |(grammar, ..): &(Grammar, _, _)| grammar.rules().len();
    let Some((grammar, answer, trials)) = designs.into_iter().min_by_key(size) else {
        return Ok(None);
    };
    // The construction is the proof. This guards against a slip in carrying it out.
    let wanted = language.language(call)?;
    let passed = attempt(check(call, &grammar, wanted.as_ref(), &trials))?;
    Ok(passed.map(|()| (grammar, answer)))
}

/// With long words to try it on.
type Design = (Grammar, Answer, Vec<Word>);

fn of_blocks(call: &Call, language: &Operand) -> Result<Option<Design>> {
    let budget = call.budget();
    let Some(described) = language.value.get::<Described>() else {
        return Ok(None);
    };
    let description = described.description();
    let Some(design) = blocks::grammar(description, budget)? else {
        return Ok(None);
    };
    let answer = view::blocks::grammar(language.label(), description, &design, None, budget)?;
    let trials = blocks::samples(description, budget)?.trials;
    Ok(Some((design.grammar, answer, trials)))
}

fn of_plan(call: &Call, language: &Operand) -> Result<Design> {
    let (plan, design) = planned(call, language)?;
    let answer = view::context_free::grammar(language.label(), &plan, &design, call.budget())?;
    Ok((design.grammar, answer, design.trials))
}
