//! A language value as the designer of Turing machines needs it: by how it is put together.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::{
    Alphabet, Class, Error, ErrorKind, Language, Limit, Result, StateId, StateNames, Word,
};
use deltahat_design::turing::{Target, check_description, long_words};
use deltahat_lang::{Argument, Call, Operand, Value};

use crate::language::combined::{Combined, Sign};
use crate::language::described::Described;

/// Also collects long words on which to check a machine for it.
pub fn target(call: &Call, value: &Value, long: &mut Vec<Word>) -> Result<Arc<Target>> {
    let budget = call.budget();
    let language = value.language(&Alphabet::default())?;
    if let Some(described) = value.get::<Described>() {
        long.extend(long_words(described.description(), budget)?);
    }
    let direct = match language.class() {
        Class::Regular => Ok(Target::Regular(Arc::new(language.to_dfa(budget)?))),
        Class::ContextFree => Ok(Target::Generated(Arc::new(language.to_grammar(budget)?))),
        _ => match (value.get::<Described>(), value.get::<Combined>()) {
            (Some(described), _) => by_routines(call, described.shared()),
            (_, Some(combined)) => by_operation(call, &combined, language.as_ref(), long),
            _ => {
                let reason = format!(
                    "it is given by {}, which need not be decidable",
                    value.description()
                );
                return Err(
                    Error::new(reason).with_hint("to_tm(…) gives a machine that need not halt")
                );
            }
        },
    };
    match direct {
        Err(refusal) if refusal.kind == ErrorKind::Invalid => {
            by_grammar(call, value)?.ok_or(refusal)
        }
        other => other.map(Arc::new),
    }
}

fn by_routines(call: &Call, description: Arc<Description>) -> Result<Target> {
    check_description(&description, call.budget())?;
    Ok(Target::Described(description))
}

/// The last resort, for a language for which a context-free grammar can be designed.
fn by_grammar(call: &Call, value: &Value) -> Result<Option<Arc<Target>>> {
    let operand = Operand::new(&Argument::computed(value.clone()));
    let designed =
        call.without_remarks(|| call.quietly(|| super::context_free::grammar(call, &operand)));
    match designed {
        Ok(grammar) => {
            let grammar = grammar
                .get::<Grammar>()
                .filter(|grammar| grammar.is_context_free());
            Ok(grammar.map(|grammar| Arc::new(Target::Generated(grammar))))
        }
        Err(error) if error.kind == ErrorKind::Invalid => Ok(None),
        Err(error) => Err(error),
    }
}

fn by_operation(
    call: &Call,
    combined: &Combined,
    language: &dyn Language,
    long: &mut Vec<Word>,
) -> Result<Target> {
    let mut operands = Vec::new();
    for operand in combined.operands() {
        operands.push(target(call, operand, long)?);
    }
    let first = operands[0].clone();
    let last = operands[operands.len() - 1].clone();
    let not = |target: &Arc<Target>| {
        Arc::new(Target::Complement(
            target.clone(),
            language.alphabet().clone(),
        ))
    };
    let only = |one: &Arc<Target>, other: &Arc<Target>| Target::Both(one.clone(), not(other));
    Ok(match combined.sign() {
        Sign::Complement => Target::Complement(first, language.alphabet().clone()),
        Sign::Between { typed: "|", .. } => Target::Either(first, last),
        Sign::Between { typed: "&", .. } => Target::Both(first, last),
        Sign::Between { typed: "-", .. } => only(&first, &last),
        Sign::Between { typed: ".", .. } => Target::Concat(first, last),
        Sign::Between { .. } => {
            Target::Either(Arc::new(only(&first, &last)), Arc::new(only(&last, &first)))
        }
        Sign::Raised(sign) => match (sign.as_str(), sign.parse::<usize>()) {
            ("*", _) => Target::Star(first),
            ("+", _) => Target::Concat(first, Arc::new(Target::Star(last))),
            (_, Ok(0)) => Target::Regular(Arc::new(only_empty_word()?)),
            (_, Ok(times)) => {
                call.budget().check(Limit::Nesting, times)?;
                (1..times).fold((*first).clone(), |rest, _| {
                    Target::Concat(first.clone(), Arc::new(rest))
                })
            }
            _ => {
                return Err(Error::new("it is a reversal").with_hint("write the pattern backwards"));
            }
        },
    })
}

fn only_empty_word() -> Result<Dfa> {
    Dfa::new(
        Alphabet::default(),
        StateNames::numbered(1),
        StateId::new(0),
        |_| true,
        |_, _| None,
    )
}
