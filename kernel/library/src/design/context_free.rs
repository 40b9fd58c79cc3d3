//! Grammars and PDAs from a description: chooses the method that gives the best answer.

use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::{Pda, clashes};
use deltahat_core::regex::Regex;
use deltahat_core::{Class, ErrorKind, Result};
use deltahat_design::blocks as block_methods;
use deltahat_design::context_free::{self, GrammarDesign, Plan};
use deltahat_lang::types::ALanguage;
use deltahat_lang::{Arg, Call, Operand, Value};

use super::check::check;
use super::source::Sources;
use super::view::{self, Answer};
use super::{Accept, blocks, finite};
use crate::language::Described;

/// `design(grammar, L)`.
pub fn grammar(call: &Call, language: &Operand) -> Result<Value> {
    context_free_grammar(call, language)
        .or_else(|refusal| super::turing::noncontracting(call, language, refusal))
}

fn context_free_grammar(call: &Call, language: &Operand) -> Result<Value> {
    if language.value.is_language_of(Class::Regular) && !language.value.is::<Regex>() {
        return for_regular(call, language);
    }
    let is_grammar = language
        .value
        .get::<Grammar>()
        .is_some_and(|given| given.is_context_free());
    if is_grammar || language.value.is::<Pda>() {
        return call.delegate("to_grammar", &[language]);
    }
    let budget = call.budget();
    let (plan, design) = match planned(call, language) {
        Ok(found) => found,
        Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
        Err(error) => return blocks::grammar(call, language)?.ok_or(error),
    };
    if let Some(described) = not_regular(language)
        && let Ok(Some(other)) = block_methods::grammar(described.description(), budget)
        && other.grammar.rules().len() <= design.grammar.rules().len()
        && let Some(answer) = blocks::grammar(call, language)?
    {
        return Ok(answer);
    }
    check(
        call,
        &design.grammar,
        language.language(call)?.as_ref(),
        &design.trials,
    )?;
    let write = || view::context_free::grammar(language.label(), &plan, &design, budget);
    Answer::give(call, Value::new(design.grammar.clone()), write)
}

/// `design(pda, L)`.
pub fn pda(call: &Call, language: &Operand, accept: Accept) -> Result<Value> {
    let is_grammar =
        language.value.is::<Grammar>() && language.value.class() == Some(Class::ContextFree);
    if is_grammar || language.value.is::<Pda>() {
        return converted(call, language, accept);
    }
    let budget = call.budget();
    let wanted = language.language(call)?;
    let mode = match accept {
        Accept::FinalState => block_methods::Accept::FinalState,
        Accept::EmptyStack => block_methods::Accept::EmptyStack,
    };
    // The grammar is made for its sample words.
    let found = planned(call, language).and_then(|(plan, grammar)| {
        let design = context_free::pda(&plan, wanted.alphabet(), mode, budget)
            .map_err(|error| language.blame(error))?;
        Ok((plan, grammar, design))
    });
    let (plan, grammar, design) = match found {
        Ok(found) => found,
        Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
        Err(error) => return blocks::pda(call, language, accept)?.ok_or(error),
    };
    if let Some(described) = not_regular(language)
        && let Ok(Some(other)) = block_methods::pda(described.description(), mode, budget)
        && (plan.has_blocks() || cost(&other.pda) <= cost(&design.pda))
        && let Some(answer) = blocks::pda(call, language, accept)?
    {
        return Ok(answer);
    }
    check(call, &design.pda, wanted.as_ref(), &grammar.trials)?;
    let example = grammar.example.as_ref();
    let write = || view::context_free::pda(language.label(), &plan, &design, example, budget);
    Answer::give(call, Value::new(design.pda.clone()), write)
}

/// `to_grammar(L)`, where no conversion applies.
pub fn to_grammar(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    grammar(call, &language)
}

/// `to_pda(L)`, where no conversion applies.
pub fn to_pda(call: &Call, language: Arg<ALanguage>) -> Result<Value> {
    pda(call, &language, Accept::FinalState)
}

/// A right-linear grammar, unless that would be large and the language is made of blocks.
fn for_regular(call: &Call, language: &Operand) -> Result<Value> {
    if !finite::has_few_states(call, language)?
        && let Some(grammar) = blocks::grammar(call, language)?
    {
        return Ok(grammar);
    }
    finite::grammar(call, language)
}

pub(super) fn planned(call: &Call, language: &Operand) -> Result<(Plan, GrammarDesign)> {
    let budget = call.budget();
    let wanted = language.language(call)?;
    let alphabet = wanted.alphabet();
    let design = || {
        let source = Sources { alphabet, budget }.of(&language.value, &language.label().plain())?;
        let plan = context_free::plan(&source, budget)?;
        let design = context_free::grammar(&plan, alphabet, budget)?;
        Ok((plan, design))
    };
    design().map_err(|error| language.blame(error))
}

/// A regular description needs no stack, even if it has blocks.
fn not_regular(language: &Operand) -> Option<std::sync::Arc<Described>> {
    language
        .value
        .get()
        .filter(|_| language.value.class() != Some(Class::Regular))
}

/// A deterministic machine is better than any other. Then fewer states are better.
fn cost(pda: &Pda) -> (bool, usize) {
    (clashes(pda).next().is_some(), pda.states().len())
}

/// A grammar or PDA has no description to design from, so the usual conversions apply.
fn converted(call: &Call, language: &Operand, accept: Accept) -> Result<Value> {
    let conversion = match accept {
        Accept::FinalState => "by_final_state",
        Accept::EmptyStack => "by_empty_stack",
    };
    call.delegate(conversion, &[language])
}
